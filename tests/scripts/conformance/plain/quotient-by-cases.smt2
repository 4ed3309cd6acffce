(declare-const a Bool)
(declare-const b Bool)
(declare-const x Real)
(define-const heads Real (+ (ite a 1 0) (ite b 2 0)))
(define-const seats Real (ite a 4 0))
(assert (= (/ x (+ heads 1)) 3))
(assert (= (* heads x heads) 36))
(check-sat) ; => sat
(get-value (x a b)) ; => ((x 9.0) (a false) (b true))
(eval (ite (= heads 0) 0 (/ x heads))) ; => (/ 9.0 2.0)
(check-sat (=> (> seats 0) (< (/ x seats) 0))) ; => sat
(check-sat a (=> (> seats 0) (< (/ x seats) 0))) ; => unsat
