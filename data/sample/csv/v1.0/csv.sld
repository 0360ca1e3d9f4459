(define-library (csv)
  (export string->rows)
  (import (scheme base))
  (begin
    ;; Reads one field. Gives it, and what ended it: a comma, a newline or the end of the text.
    (define (read-field port)
      (let loop ((quoted? #f) (found '()))
        (let ((c (read-char port)))
          (cond ((or (eof-object? c) (and (not quoted?) (memv c '(#\, #\newline))))
                 (values (list->string (reverse found)) c))
                ((and quoted? (eqv? c #\") (eqv? (peek-char port) #\"))
                 (loop #t (cons (read-char port) found)))
                ((eqv? c #\") (loop (not quoted?) found))
                ((and (eqv? c #\return) (not quoted?)) (loop #f found))
                (else (loop quoted? (cons c found)))))))

    (define (read-row port)
      (let-values (((field end) (read-field port)))
        (cons field (if (eqv? end #\,) (read-row port) '()))))

    ;; The rows of TEXT, each a list of strings.
    (define (string->rows text)
      (let ((port (open-input-string text)))
        (let loop ((rows '()))
          (if (eof-object? (peek-char port))
              (reverse rows)
              (loop (cons (read-row port) rows))))))))
