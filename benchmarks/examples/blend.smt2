; Blend 100 kg of an alloy with exactly 30% copper from three kinds of scrap. The supplier of
; bronze sells either nothing or at least 20 kg.
(set-logic QF_LRA)
(declare-const brass Real)
(declare-const bronze Real)
(declare-const zinc Real)
(define-fun cost () Real (+ (* 4.2 brass) (* 5.1 bronze) (* 2.3 zinc)))

(assert (and (<= 0 brass 30) (<= 0 zinc)))
(assert (or (= bronze 0) (>= bronze 20)))
(assert (= (+ brass bronze zinc) 100))
(assert (= (+ (* 0.63 brass) (* 0.88 bronze)) 30))
(assert (< cost 350))

(set-info :status sat)
(check-sat)
(get-value (brass bronze zinc cost))
