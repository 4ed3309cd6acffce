(set-option :smt.random_seed 4)
(declare-const x Real)
(push)
(define-fun above ((a Real)) Bool (> x a))
(assert false)
(reset-assertions)
(assert (above 1))
(check-sat) ; => sat
(check-sat (< x 0)) ; => unsat
(pop)
(declare-const above Bool)
(check-sat (< x 0)) ; => sat
(reset)
(get-option :random-seed) ; => 4
(set-option :no-such-parameter 1) ; => unsupported
