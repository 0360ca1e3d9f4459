(define-library (strings)
  (export split join trim starts-with?)
  (import (scheme base) (scheme char))
  (begin
    ;; The pieces of TEXT between each SEPARATOR, a character. Empty pieces count.
    (define (split text separator)
      (let loop ((start 0) (at 0) (pieces '()))
        (cond ((= at (string-length text))
               (reverse (cons (substring text start at) pieces)))
              ((char=? (string-ref text at) separator)
               (loop (+ at 1) (+ at 1) (cons (substring text start at) pieces)))
              (else (loop start (+ at 1) pieces)))))

    ;; PIECES as one string, with the string GLUE between them.
    (define (join pieces glue)
      (if (null? pieces)
          ""
          (apply string-append
                 (car pieces)
                 (map (lambda (piece) (string-append glue piece)) (cdr pieces)))))

    ;; TEXT without the white space at its ends.
    (define (trim text)
      (define (blank? at) (char-whitespace? (string-ref text at)))
      (let loop ((start 0) (end (string-length text)))
        (cond ((= start end) "")
              ((blank? start) (loop (+ start 1) end))
              ((blank? (- end 1)) (loop start (- end 1)))
              (else (substring text start end)))))

    (define (starts-with? text prefix)
      (and (<= (string-length prefix) (string-length text))
           (string=? prefix (substring text 0 (string-length prefix)))))))
