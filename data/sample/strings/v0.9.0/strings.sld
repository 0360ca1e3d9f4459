(define-library (strings)
  (export split join)
  (import (scheme base))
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
                 (map (lambda (piece) (string-append glue piece)) (cdr pieces)))))))
