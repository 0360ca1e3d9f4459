(define-library (parse lists)
  (export many1 separated token)
  (import (scheme base) (scheme char) (parse))
  (begin
    (define (many1 parser) (seq cons parser (many parser)))

    ;; Any number of ITEM, with SEPARATOR between them.
    (define (separated item separator)
      (alt (seq cons item (many (seq (lambda (skipped value) value) separator item)))
           (seq list)))

    ;; PARSER, with any white space around it.
    (define (token parser)
      (let ((blanks (many (satisfy char-whitespace?))))
        (seq (lambda (before value after) value) blanks parser blanks)))))
