(define-library (strings wrap)
  (export wrap)
  (import (scheme base) (strings))
  (begin
    ;; The lines of TEXT, broken at spaces so that each fits WIDTH where it can.
    (define (wrap text width)
      (let loop ((words (split text #\space)) (lines '()))
        (cond ((null? words) (reverse lines))
              ((string=? (car words) "") (loop (cdr words) lines))
              ((and (pair? lines)
                    (< (+ (string-length (car lines)) (string-length (car words))) width))
               (loop (cdr words)
                     (cons (string-append (car lines) " " (car words)) (cdr lines))))
              (else (loop (cdr words) (cons (car words) lines))))))))
