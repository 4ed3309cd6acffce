; One step of a tank, with one model.
(benchmark tank-1.smt
  :source { Written for this test: (unbalanced "text" \} is fine }
  :notes "a \"quoted\" ; note"
  :status sat
  :logic QF_LRA
  :extrafuns ((level Real) (level' Real :unit { litres }))
  :extrapreds ((open))
  :assumption (= level (~ 1.5))
  :formula
  (let (?next (+ level (ite open (/ 1 3) 0)))
    (flet ($rises (> level' level))
      (and (= level' ?next)
           (iff $rises (not false))
           (implies open (distinct level level' 7))
           (if_then_else open true (xor open $rises) :note { annotated }))))
)
