(define-library (planner)
  (export plan)
  (import (scheme base) (scheme cxr) (graph order) (calendar iso))
  (begin
    ;; TASKS are (NAME DAYS NEEDED ...). Gives (NAME FIRST-DAY LAST-DAY) for each,
    ;; begun as early as it can be from START, an ISO date.
    (define (plan start tasks)
      (define (needs task) (cons (car task) (cddr task)))
      (define (dated entry) (cons (car entry) (map day->iso (cdr entry))))
      (let loop ((names (topological-order (map needs tasks))) (planned '()))
        (if (null? names)
            (reverse (map dated planned))
            (let* ((task (or (assoc (car names) tasks) (error "no such task" (car names))))
                   (after (lambda (name) (+ 1 (caddr (assoc name planned)))))
                   (first (apply max (iso->day start) (map after (cddr task)))))
              (loop (cdr names)
                    (cons (list (car task) first (+ first (cadr task) -1)) planned))))))))
