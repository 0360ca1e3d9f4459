(define-library (deque)
  (export empty-deque deque? deque-empty? deque-front deque-back
          push-front push-back pop-front pop-back)
  (import (scheme base))
  (begin
    ;; BACK is reversed. With two items or more, neither list is empty.
    (define-record-type <deque> (make front back) deque? (front front) (back back))

    (define empty-deque (make '() '()))

    (define (deque-empty? deque) (and (null? (front deque)) (null? (back deque))))

    (define (flip deque) (make (back deque) (front deque)))

    (define (balance front back)
      (cond ((and (null? front) (pair? back) (pair? (cdr back)))
             (let move ((left (quotient (length back) 2)) (rest back) (kept '()))
               (if (zero? left)
                   (make (reverse rest) (reverse kept))
                   (move (- left 1) (cdr rest) (cons (car rest) kept)))))
            ((and (null? back) (pair? front) (pair? (cdr front))) (flip (balance back front)))
            (else (make front back))))

    (define (deque-front deque)
      (when (deque-empty? deque) (error "the deque is empty"))
      (car (if (null? (front deque)) (back deque) (front deque))))

    (define (push-front deque item) (balance (cons item (front deque)) (back deque)))

    (define (pop-front deque)
      (when (deque-empty? deque) (error "the deque is empty"))
      (if (null? (front deque)) empty-deque (balance (cdr (front deque)) (back deque))))

    (define (deque-back deque) (deque-front (flip deque)))
    (define (push-back deque item) (flip (push-front (flip deque) item)))
    (define (pop-back deque) (flip (pop-front (flip deque))))))
