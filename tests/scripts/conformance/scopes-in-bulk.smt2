(push 4000000000)
(declare-const x Real)
(assert (< x x))
(check-sat) ; => unsat
(pop 3999999999)
(declare-const x Bool)
(assert x)
(check-sat) ; => sat
(pop 01)
