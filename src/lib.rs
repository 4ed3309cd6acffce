//! An exact, fast SMT solver for quantifier-free linear real arithmetic.
