(set-option :produce-assignments true)
(set-option :produce-assertions true)
(declare-const x Real)
(assert (or (! (> x 1) :weight 2 :named big) (! (< (! (* 2 x) :named twice) 0) :named |below 0|)))
(push 1)
(assert (and big ; a label is a name for its term
             (= twice 6)))
(check-sat) ; => sat
(get-assignment) ; => set (big true) (|below 0| false)
(pop 1)
(assert (not
  big))
(get-assertions) ; => ((or (! (> x 1) :weight 2 :named big) (! (< (! (* 2 x) :named twice) 0) :named |below 0|)) (not big))
