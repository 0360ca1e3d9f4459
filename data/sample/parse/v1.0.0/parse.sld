(define-library (parse)
  (export run-parser satisfy literal seq alt many)
  (import (scheme base))
  (begin
    ;; A parser takes a text and a position, and gives (VALUE . NEXT-POSITION) or #f.

    ;; The value that PARSER makes of the whole of TEXT. Anything less is an error.
    (define (run-parser parser text)
      (let ((result (parser text 0)))
        (if (and result (= (cdr result) (string-length text)))
            (car result)
            (error "cannot parse" text))))

    (define (satisfy wanted?)
      (lambda (text at)
        (and (< at (string-length text))
             (wanted? (string-ref text at))
             (cons (string-ref text at) (+ at 1)))))

    (define (literal word)
      (lambda (text at)
        (let ((end (+ at (string-length word))))
          (and (<= end (string-length text))
               (string=? word (substring text at end))
               (cons word end)))))

    ;; Runs PARSERS in turn, and gives their values to COMBINE.
    (define (seq combine . parsers)
      (lambda (text at)
        (let loop ((parsers parsers) (at at) (found '()))
          (if (null? parsers)
              (cons (apply combine (reverse found)) at)
              (let ((result ((car parsers) text at)))
                (and result (loop (cdr parsers) (cdr result) (cons (car result) found))))))))

    ;; The first of PARSERS that matches.
    (define (alt . parsers)
      (lambda (text at)
        (let loop ((parsers parsers))
          (and (pair? parsers) (or ((car parsers) text at) (loop (cdr parsers)))))))

    (define (many parser)
      (lambda (text at)
        (let loop ((at at) (found '()))
          (let ((result (parser text at)))
            (if (and result (> (cdr result) at))
                (loop (cdr result) (cons (car result) found))
                (cons (reverse found) at))))))))
