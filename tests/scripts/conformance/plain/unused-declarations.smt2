(declare-sort Set 1)
(define-sort Index () Int)
(define-sort Memory (T) (Array (_ BitVec 32) T))
(declare-fun member (Real (Set Real)) Bool)
(declare-sort-parameter T) ; => unsupported
(declare-datatypes ((Unit 0)) (((unit)))) ; => unsupported
(define-fun-rec f ((a Real)) Real (f (abs a))) ; => unsupported
(assert (> (abs -1) 0))
(check-sat) ; => sat
