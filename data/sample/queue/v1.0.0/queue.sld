(define-library (queue)
  (export make-queue queue-empty? enqueue! dequeue!)
  (import (scheme base))
  (begin
    ;; A queue is a pair of its list and that list's last pair.
    (define (make-queue) (cons '() '()))

    (define (queue-empty? queue) (null? (car queue)))

    (define (enqueue! queue item)
      (let ((cell (list item)))
        (if (queue-empty? queue) (set-car! queue cell) (set-cdr! (cdr queue) cell))
        (set-cdr! queue cell)))

    (define (dequeue! queue)
      (let ((item (caar queue)))
        (set-car! queue (cdar queue))
        item))))
