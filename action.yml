name: Tagshelf
description: Crawl git tags into a package index, and build its catalogue.
branding:
  icon: package
  color: green

inputs:
  token:
    description: Reads the sources on GitHub. The built-in token sees only public repositories and this one.
    default: ${{ github.token }}
  data:
    description: The data folder, which holds registry.yml and the index.
    default: data
  out:
    description: The folder to build the catalogue in.
    default: _site
  url:
    description: The site's URL, for the feed and the sitemap. Defaults to the url in registry.yml.
    default: ''
  commit:
    description: Commit the data folder when it changes, and push it. Needs permission to write contents.
    default: 'false'
  accept:
    description: Moved tags (NAME@VERSION) or replaced repositories (NAME) to accept, with spaces between.
    default: ''
  refresh:
    description: Reread every release at its pinned commit.
    default: 'false'
  allow-removals:
    description: Go on even if many packages have vanished at once.
    default: 'false'

outputs:
  changed:
    description: Whether the index changed, true or false.
    value: ${{ steps.crawl.outputs.changed }}
  packages:
    description: How many packages the catalogue lists.
    value: ${{ steps.crawl.outputs.packages }}
  new-releases:
    description: How many releases this run added.
    value: ${{ steps.crawl.outputs.new-releases }}
  complete:
    description: Whether everything could be checked, true or false.
    value: ${{ steps.crawl.outputs.complete }}

runs:
  using: composite
  steps:
    - uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
      with:
        node-version: 24
        package-manager-cache: false

    - name: Compile Tagshelf
      id: compile
      shell: bash
      run: cd "$GITHUB_ACTION_PATH" && node scripts/compile.js

    - name: Crawl
      id: crawl
      shell: bash
      run: node "$GITHUB_ACTION_PATH/dist/cli/action/step/main.js"
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        INPUT_DATA: ${{ inputs.data }}
        INPUT_COMMIT: ${{ inputs.commit }}
        INPUT_ACCEPT: ${{ inputs.accept }}
        INPUT_REFRESH: ${{ inputs.refresh }}
        INPUT_ALLOW_REMOVALS: ${{ inputs.allow-removals }}

    - name: Build
      id: build
      shell: bash
      run: node "$GITHUB_ACTION_PATH/dist/cli/main.js" build --data="${INPUT_DATA:-data}" --out="${INPUT_OUT:-_site}" ${INPUT_URL:+"--url=$INPUT_URL"}
      env:
        INPUT_DATA: ${{ inputs.data }}
        INPUT_OUT: ${{ inputs.out }}
        INPUT_URL: ${{ inputs.url }}
