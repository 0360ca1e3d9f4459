description: Unit tests in two macros, with no set-up
license: MIT
keywords: [testing, macros]
authors: [The Tagshelf authors]
