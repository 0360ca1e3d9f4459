description: Build a parser from small procedures, with combinators
license: MIT
keywords: [parsing, text]
authors: [The Tagshelf authors]
