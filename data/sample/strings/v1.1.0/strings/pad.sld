(define-library (strings pad)
  (export pad-left pad-right)
  (import (scheme base))
  (begin
    (define (filling text width fill)
      (make-string (max 0 (- width (string-length text)))
                   (if (null? fill) #\space (car fill))))

    ;; TEXT made WIDTH wide with spaces, or with the character FILL. It is never cut.
    (define (pad-left text width . fill)
      (string-append (filling text width fill) text))

    (define (pad-right text width . fill)
      (string-append text (filling text width fill)))))
