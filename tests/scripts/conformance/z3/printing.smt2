(declare-const x Real)
(assert (= (* 3 x) -1))
(echo "a ""b""") ; => a "b"
(check-sat) ; => sat
(get-info :reason-unknown) ; => (:reason-unknown "")
(set-option :pp.decimal true)
(eval x) ; => (- 0.3333333333?)
(set-option :pp.decimal-precision 2)
(get-value (x)) ; => ((x (- 0.33?)))
(set-option :pp.decimal false)
(eval x) ; => (- (/ 1.0 3.0))
(set-option :smtlib2_compliant true) ; => success
(echo "a") ; => "a"
