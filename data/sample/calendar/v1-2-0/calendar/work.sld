(define-library (calendar work)
  (export working-day?)
  (import (scheme base) (calendar))
  (begin
    (define (working-day? number) (not (memq (weekday number) '(saturday sunday))))))
