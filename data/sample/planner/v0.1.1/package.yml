description: Turn tasks and what they wait for into a dated plan
license: MIT
keywords: [scheduling, graphs, dates]
authors: [The Tagshelf authors]
dependencies:
  graph: ^1.0
  calendar: ^1.1
