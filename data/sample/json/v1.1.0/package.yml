description: Read and write JSON as plain Scheme data
license: MIT
keywords: [json, parsing, data-formats]
authors: [The Tagshelf authors]
homepage: https://example.org/json/
dependencies:
  parse: ^1.1
  strings: ^1.1
