; A proof by induction that a tank's level stays between 1 and 9. The plain claim is not inductive;
; it becomes so with what the controller guarantees about the pump.
(set-logic QF_LRA)
(declare-const level Real)
(declare-const pump Bool)
(declare-const next-level Real)
(declare-const next-pump Bool)
(define-fun safe ((l Real)) Bool (<= 1 l 9))
(define-fun controlled ((l Real) (p Bool)) Bool (ite p (< l 7) (> l 3)))

; One step: the level moves by up to 2, and the controller looks at the new level.
(assert (ite pump (<= 0 (- next-level level) 2) (<= 0 (- level next-level) 2)))
(assert (= next-pump (or (<= next-level 3) (and pump (< next-level 7)))))
(assert (safe level))

(push 1)
(assert (not (safe next-level)))
(set-info :status sat)
(check-sat)
(get-value (level pump next-level))
(pop 1)

(assert (controlled level pump))
(assert (not (and (safe next-level) (controlled next-level next-pump))))
(set-info :status unsat)
(check-sat)
