(define-library (expect)
  (export expect expect-report)
  (import (scheme base) (scheme write))
  (begin
    (define passed 0)
    (define failed 0)

    (define (record! form actual wanted)
      (if (equal? actual wanted)
          (set! passed (+ passed 1))
          (begin
            (set! failed (+ failed 1))
            (for-each (lambda (label value) (display label) (write value))
                      '("FAIL " " gave " ", not ")
                      (list form actual wanted))
            (newline))))

    ;; Checks that FORM gives a value that is equal? to WANTED.
    (define-syntax expect
      (syntax-rules ()
        ((_ form wanted) (record! 'form form wanted))))

    ;; Prints the totals. True if nothing failed.
    (define (expect-report)
      (for-each display (list passed " passed, " failed " failed\n"))
      (zero? failed))))
