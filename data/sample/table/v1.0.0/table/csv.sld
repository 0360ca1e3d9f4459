(define-library (table csv)
  (export csv->table)
  (import (scheme base) (csv))
  (begin
    ;; The rows of TEXT, with numbers as numbers so that they align to the right.
    (define (csv->table text)
      (map (lambda (row) (map (lambda (field) (or (string->number field) field)) row))
           (string->rows text)))))
