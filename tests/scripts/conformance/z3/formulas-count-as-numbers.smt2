(declare-const a Bool)
(declare-const b Bool)
(declare-const unused Int)
(declare-fun also-unused (Real) Real)
(assert (= (+ a (* 2 b)) 2))
(assert (let () b))
(check-sat) ; => sat
(get-value (a b)) ; => ((a false) (b true))
