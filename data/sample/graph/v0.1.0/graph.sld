(define-library (graph)
  (export nodes neighbours reachable)
  (import (scheme base) (queue))
  (begin
    ;; A graph is a list of (NODE NEIGHBOUR ...).
    (define (nodes graph) (map car graph))

    (define (neighbours graph node)
      (cond ((assoc node graph) => cdr) (else '())))

    ;; The nodes that START leads to, the nearest first.
    (define (reachable graph start)
      (define waiting (make-queue))
      (enqueue! waiting start)
      (let loop ((seen '()))
        (if (queue-empty? waiting)
            (reverse seen)
            (let ((node (dequeue! waiting)))
              (unless (member node seen)
                (for-each (lambda (next) (enqueue! waiting next)) (neighbours graph node)))
              (loop (if (member node seen) seen (cons node seen)))))))))
