description: Persistent priority queues, as pairing heaps
license: MIT OR Apache-2.0
keywords: [data-structures, queue, sorting]
authors: [The Tagshelf authors]
