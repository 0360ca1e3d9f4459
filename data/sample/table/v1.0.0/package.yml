description: Lay out rows as aligned text tables
license: MIT
keywords: [text, formatting, terminal]
authors: [The Tagshelf authors]
dependencies:
  strings: ^1.1
  csv: ^1.0
