(define-sort Second (A B) B)
(define-sort Amount () (Second Bool Real))
(declare-const x Amount)
(define-fun times ((a Real) (b (Second Real Amount))) Real (* a b))
(define-fun unless ((p Bool) (a Real)) Real (ite (not p) (times 2 a) (times a 0)))
(assert (= (unless (> x 5) x) 3))
(check-sat) ; => sat
(get-value (x (times x x))) ; => ((x (/ 3.0 2.0)) ((times x x) (/ 9.0 4.0)))
