# The crawl copies packages' files here. Under push protection, one that looks like it holds a
# secret would block every release. This does not change how their own repositories are scanned.
paths-ignore:
  - 'data/content/**'
  - 'data/mirror/**'
  - 'data/index.json'
