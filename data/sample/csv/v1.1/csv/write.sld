(define-library (csv write)
  (export rows->string)
  (import (scheme base) (strings))
  (begin
    (define (plain? characters)
      (or (null? characters)
          (and (not (memv (car characters) '(#\, #\" #\newline #\return)))
               (plain? (cdr characters)))))

    (define (field->string field)
      (if (plain? (string->list field))
          field
          (string-append "\"" (join (split field #\") "\"\"") "\"")))

    ;; ROWS, each a list of strings, with quotes only where a field needs them.
    (define (rows->string rows)
      (join (map (lambda (row) (string-append (join (map field->string row) ",") "\n")) rows)
            ""))))
