(define-library (heap)
  (export make-heap heap? heap-empty? heap-insert heap-min heap-pop)
  (import (scheme base))
  (begin
    ;; A tree is empty, or its least item followed by a list of trees.
    (define-record-type <heap> (make less? tree) heap? (less? order) (tree tree))

    ;; An empty heap that is ordered by LESS?.
    (define (make-heap less?) (make less? '()))

    (define (heap-empty? heap) (null? (tree heap)))

    (define (meld less? a b)
      (cond ((null? a) b)
            ((null? b) a)
            ((less? (car b) (car a)) (cons (car b) (cons a (cdr b))))
            (else (cons (car a) (cons b (cdr a))))))

    (define (meld-pairs less? trees)
      (cond ((null? trees) '())
            ((null? (cdr trees)) (car trees))
            (else (meld less?
                        (meld less? (car trees) (cadr trees))
                        (meld-pairs less? (cddr trees))))))

    (define (heap-insert heap item)
      (make (order heap) (meld (order heap) (tree heap) (list item))))

    (define (heap-min heap) (car (tree heap)))

    ;; HEAP without its least item.
    (define (heap-pop heap)
      (make (order heap) (meld-pairs (order heap) (cdr (tree heap)))))))
