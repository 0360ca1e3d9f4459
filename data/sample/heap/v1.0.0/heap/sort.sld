(define-library (heap sort)
  (export heap-sort)
  (import (scheme base) (heap))
  (begin
    ;; ITEMS as a new list, the least by LESS? first.
    (define (heap-sort less? items)
      (let fill ((items items) (heap (make-heap less?)))
        (if (pair? items)
            (fill (cdr items) (heap-insert heap (car items)))
            (let drain ((heap heap) (sorted '()))
              (if (heap-empty? heap)
                  (reverse sorted)
                  (drain (heap-pop heap) (cons (heap-min heap) sorted)))))))))
