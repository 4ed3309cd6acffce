(declare-const if Real)
(define-fun implies ((a Bool) (b Bool)) Bool (and a b))
(define-fun lambda ((a Real)) Real (+ a 1.5E+1 -5e-1))
(assert (= if (lambda (+))))
(check-sat (and)) ; => sat
(eval if :completion true) ; => (/ 29.0 2.0)
(check-sat (implies false true)) ; => unsat
