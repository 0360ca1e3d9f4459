(define-library (deque list)
  (export list->deque deque->list)
  (import (scheme base) (deque))
  (begin
    (define (list->deque items)
      (let loop ((items items) (deque empty-deque))
        (if (null? items) deque (loop (cdr items) (push-back deque (car items))))))

    (define (deque->list deque)
      (let loop ((deque deque) (items '()))
        (if (deque-empty? deque)
            items
            (loop (pop-back deque) (cons (deque-back deque) items)))))))
