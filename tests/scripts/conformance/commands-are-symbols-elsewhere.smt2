(declare-const reset Bool)
(declare-const push Real)
(declare-const |let| Real)
(declare-const -1 Real)
(define-fun abs ((a Real)) Real (+ a 1))
(assert (and reset (= push (abs (- 3))) (= |let| -2.5) (= -1 7)))
(check-sat) ; => sat
(get-value (reset push |let| -1)) ; => ((reset true) (push (- 2.0)) (|let| (- (/ 5.0 2.0))) (-1 7.0))
