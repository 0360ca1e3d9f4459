description: A mutable first-in, first-out queue
license: MIT
keywords: [data-structures, queue]
authors: [The Tagshelf authors]
