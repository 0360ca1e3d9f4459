description: Write numbers as Roman numerals
license: MIT
keywords: [numbers, formatting]
authors: [The Tagshelf authors]
