(define-library (calendar)
  (export date->day day->date weekday leap-year?)
  (import (scheme base))
  (begin
    (define (leap-year? year)
      (zero? (modulo year (if (zero? (modulo year 100)) 400 4))))

    ;; Days since 1 January 1970. Counting from March puts the leap day last.
    (define (date->day year month day)
      (let ((y (if (< month 3) (- year 1) year)) (m (modulo (- month 3) 12)))
        (+ (* 365 y) (floor-quotient y 4) (- (floor-quotient y 100)) (floor-quotient y 400)
           (quotient (+ (* 153 m) 2) 5) day -719469)))

    ;; (YEAR MONTH DAY), found by stepping back from a month that is surely no earlier.
    (define (day->date number)
      (let loop ((year (+ 1971 (floor-quotient (* number 400) 146097))) (month 1))
        (let ((first (date->day year month 1)))
          (cond ((<= first number) (list year month (+ 1 (- number first))))
                ((= month 1) (loop (- year 1) 12))
                (else (loop year (- month 1)))))))

    (define (weekday number)
      (vector-ref '#(thursday friday saturday sunday monday tuesday wednesday)
                  (modulo number 7)))))
