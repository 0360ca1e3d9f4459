(define-library (roman)
  (export number->roman)
  (import (scheme base))
  (begin
    (define numerals
      '((1000 . "M") (900 . "CM") (500 . "D") (400 . "CD") (100 . "C") (90 . "XC")
        (50 . "L") (40 . "XL") (10 . "X") (9 . "IX") (5 . "V") (4 . "IV") (1 . "I")))

    (define (number->roman number)
      (unless (and (exact-integer? number) (<= 1 number 3999))
        (error "no Roman numeral for" number))
      (let loop ((left number) (numerals numerals))
        (cond ((zero? left) "")
              ((< left (caar numerals)) (loop left (cdr numerals)))
              (else (string-append (cdar numerals) (loop (- left (caar numerals)) numerals))))))))
