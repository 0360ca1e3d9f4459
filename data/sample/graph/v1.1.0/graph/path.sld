(define-library (graph path)
  (export shortest-path)
  (import (scheme base) (graph) (heap))
  (begin
    ;; (COST NODE ...) for the cheapest way from START to GOAL, or #f if there is none.
    ;; (COST FROM TO) prices one edge.
    (define (shortest-path graph cost start goal)
      (define (cheaper? a b) (< (car a) (car b)))
      (let loop ((routes (heap-insert (make-heap cheaper?) (list 0 start))) (settled '()))
        (and (not (heap-empty? routes))
             (let* ((best (heap-min routes)) (node (cadr best)) (rest (heap-pop routes)))
               (define (extend! next)
                 (let ((total (+ (car best) (cost node next))))
                   (set! rest (heap-insert rest (cons total (cons next (cdr best)))))))
               (cond ((equal? node goal) (cons (car best) (reverse (cdr best))))
                     ((member node settled) (loop rest settled))
                     (else (for-each extend! (neighbours graph node))
                           (loop rest (cons node settled))))))))))
