(define-library (planner print)
  (export print-plan)
  (import (scheme base) (table))
  (begin
    (define (print-plan plan) (print-table (cons '(task from to) plan)))))
