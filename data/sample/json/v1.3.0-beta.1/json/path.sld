(define-library (json path)
  (export json-ref)
  (import (scheme base))
  (begin
    ;; Follows STEPS into VALUE: a string into an object, a number into an array.
    (define (json-ref value . steps)
      (cond ((null? steps) value)
            ((vector? value) (apply json-ref (vector-ref value (car steps)) (cdr steps)))
            ((assoc (car steps) value)
             => (lambda (entry) (apply json-ref (cdr entry) (cdr steps))))
            (else (error "no such key" (car steps)))))))
