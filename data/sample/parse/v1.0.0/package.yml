description: Parser combinators: build a parser from small procedures
license: MIT
keywords: [parsing, text]
authors: [The Tagshelf authors]
