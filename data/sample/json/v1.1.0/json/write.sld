(define-library (json write)
  (export json->string escape)
  (import (scheme base) (strings) (strings pad))
  (begin
    (define (escape c)
      (cond ((memv c '(#\" #\\)) (string #\\ c))
            ((char<? c #\space)
             (string-append "\\u" (pad-left (number->string (char->integer c) 16) 4 #\0)))
            (else (string c))))

    (define (enclose open pieces glue close) (string-append open (join pieces glue) close))

    (define (entry->string entry)
      (string-append (json->string (car entry)) ":" (json->string (cdr entry))))

    (define (json->string value)
      (cond ((boolean? value) (if value "true" "false"))
            ((eq? value 'null) "null")
            ((exact-integer? value) (number->string value))
            ((rational? value) (number->string (inexact value)))
            ((string? value) (enclose "\"" (map escape (string->list value)) "" "\""))
            ((vector? value) (enclose "[" (map json->string (vector->list value)) "," "]"))
            ((list? value) (enclose "{" (map entry->string value) "," "}"))
            (else (error "JSON has no such value" value))))))
