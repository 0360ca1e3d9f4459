description: The string procedures that R7RS leaves out
license: MIT
keywords: [text, strings]
authors: [The Tagshelf authors]
