(define-library (graph order)
  (export topological-order)
  (import (scheme base) (graph))
  (begin
    ;; Every node, each after all that it points to. A cycle is an error.
    (define (topological-order graph)
      (define (visit pending path done)
        (cond ((null? pending) done)
              ((member (car pending) done) (visit (cdr pending) path done))
              ((member (car pending) path)
               (error "the graph has a cycle" (reverse (cons (car pending) path))))
              (else
               (let* ((node (car pending))
                      (below (visit (neighbours graph node) (cons node path) done)))
                 (visit (cdr pending) path (cons node below))))))
      (reverse (visit (nodes graph) '() '())))))
