description: Search, order and find shortest paths in directed graphs
license: MIT
keywords: [graphs, algorithms, data-structures]
authors: [The Tagshelf authors]
homepage: https://example.org/graph/
dependencies:
  deque: ^1.0
