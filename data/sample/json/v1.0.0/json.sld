(define-library (json)
  (export string->json)
  (import (scheme base) (parse) (parse lists))
  (begin
    (define (among characters) (satisfy (lambda (c) (memv c (string->list characters)))))
    (define (mark text) (token (literal text)))
    (define (word text value) (seq (lambda (found) value) (literal text)))
    (define (between open parser close)
      (seq (lambda (before value after) value) open parser close))

    (define number
      (seq (lambda (digits)
             (let ((text (list->string digits)))
               (or (string->number text) (error "not a number" text))))
           (many1 (among "-+.0123456789eE"))))

    (define code-point
      (let ((hex (among "0123456789abcdefABCDEF")))
        (seq (lambda (prefix . digits) (integer->char (string->number (list->string digits) 16)))
             (literal "\\u") hex hex hex hex)))

    (define character
      (alt (satisfy (lambda (c) (not (memv c '(#\" #\\)))))
           (word "\\\"" #\") (word "\\\\" #\\) (word "\\/" #\/) (word "\\b" #\backspace)
           (word "\\f" #\xc) (word "\\n" #\newline) (word "\\r" #\return) (word "\\t" #\tab)
           code-point))

    (define quoted (between (literal "\"") (seq list->string (many character)) (literal "\"")))

    ;; Written as a procedure, because the rules below refer back to it.
    (define (value text at) (any-value text at))

    (define entry (seq (lambda (key colon item) (cons key item)) quoted (mark ":") value))

    (define any-value
      (token (alt (word "true" #t) (word "false" #f) (word "null" 'null) number quoted
                  (between (mark "[") (seq list->vector (separated value (mark ","))) (mark "]"))
                  (between (mark "{") (separated entry (mark ",")) (mark "}")))))

    (define (string->json text) (run-parser value text))))
