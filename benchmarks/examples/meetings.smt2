; Three meetings in one room. The wishes clash, and the core says which of them.
(set-option :produce-unsat-cores true)
(set-logic QF_LRA)
(declare-const review Real)
(declare-const planning Real)
(declare-const lunch Real)
(define-fun apart ((a Real) (hours-a Real) (b Real) (hours-b Real)) Bool
  (or (<= (+ a hours-a) b) (<= (+ b hours-b) a)))

(assert (and (apart review 2 planning 1.5) (apart review 2 lunch 1) (apart planning 1.5 lunch 1)))
(assert (! (>= review 10) :named review-not-before-ten))
(assert (! (< review planning) :named review-comes-first))
(assert (! (<= 12 lunch 14) :named lunch-around-noon))
(assert (! (<= (+ planning 1.5) 13) :named planning-over-by-one))

(set-info :status unsat)
(check-sat)
(get-unsat-core)
