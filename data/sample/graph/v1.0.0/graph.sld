(define-library (graph)
  (export nodes neighbours reachable)
  (import (scheme base) (deque))
  (begin
    ;; A graph is a list of (NODE NEIGHBOUR ...).
    (define (nodes graph) (map car graph))

    (define (neighbours graph node)
      (cond ((assoc node graph) => cdr) (else '())))

    ;; The nodes that START leads to, the nearest first.
    (define (reachable graph start)
      (let loop ((waiting (push-back empty-deque start)) (seen '()))
        (cond ((deque-empty? waiting) (reverse seen))
              ((member (deque-front waiting) seen) (loop (pop-front waiting) seen))
              (else
               (let ((node (deque-front waiting)) (rest (pop-front waiting)))
                 (for-each (lambda (next) (set! rest (push-back rest next)))
                           (neighbours graph node))
                 (loop rest (cons node seen)))))))))
