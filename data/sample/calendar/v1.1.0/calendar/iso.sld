(define-library (calendar iso)
  (export iso->day day->iso)
  (import (scheme base) (calendar) (strings) (strings pad))
  (begin
    (define (iso->day text)
      (apply date->day (map string->number (split text #\-))))

    (define (day->iso number)
      (join (map (lambda (part width) (pad-left (number->string part) width #\0))
                 (day->date number)
                 '(4 2 2))
            "-"))))
