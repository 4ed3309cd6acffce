#| Not a command: (assert false) | ) "
   nor this |#
(declare-const x Real)
(assert (= x #|)||# 2))
(check-sat) ; => sat
(get-value ((+ x #| one
  more |# 1))) ; => (((+ x 1) 3.0))
