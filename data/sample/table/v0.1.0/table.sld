(define-library (table)
  (export table-lines print-table)
  (import (scheme base) (strings) (strings pad))
  (begin
    (define (cell->string cell)
      (cond ((number? cell) (number->string cell))
            ((symbol? cell) (symbol->string cell))
            (else cell)))

    (define (column-width . cells)
      (apply max (map (lambda (cell) (string-length (cell->string cell))) cells)))

    (define (align cell width)
      ((if (number? cell) pad-left pad-right) (cell->string cell) width))

    ;; The lines of a table whose first row is its heading.
    (define (table-lines rows)
      (let* ((widths (apply map column-width rows))
             (rule (map (lambda (width) (make-string width #\-)) widths)))
        (map (lambda (row) (join (map align row widths) "  "))
             (cons (car rows) (cons rule (cdr rows))))))

    (define (print-table rows)
      (for-each (lambda (line) (write-string line) (newline)) (table-lines rows)))))
