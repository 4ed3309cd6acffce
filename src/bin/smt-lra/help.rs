//! The prose of the help. The list of all flags derives from the table of options.

/// What `-h` prints. It fits a screen of 24 lines by 80 columns.
pub(crate) const SHORT: &str = "\
Examples:
  smt-lra problem.smt2                 answer each (check-sat)
  smt-lra --model --decimal 4 lp.mps   print a solution too
  generator | smt-lra --timeout 60     answer commands as they arrive

Usage: smt-lra [OPTIONS] [FILE]
Decides linear real arithmetic (QF_LRA) exactly. Reads SMT-LIB, MPS and .hys,
plain or packed, from the file or from standard input.

  --model             Print the model after each sat
  --decimal DIGITS    Print values as decimals
  --timeout SECONDS   Answer unknown when a check has taken this long
  --memory-limit MB   Answer unknown when the process holds this much memory
  --certify           Check each answer independently before giving it
  --minimal-cores     Shrink each unsat core until no member can be left out
  --dialect z3        Follow Z3 where it departs from the standard
  --stats             Print statistics on standard error at the end
  --verbose           Print lines of progress on standard error
  --help              List all flags
";

pub(crate) const ABOUT: &str = "Decides, exactly, whether Boolean combinations of linear constraints over the \
reals can hold (SMT-LIB's logic QF_LRA). Nonlinear input goes to interval propagation.";

pub(crate) const EPILOGUE: &str = "\
Example:
  $ cat demo.smt2
  (declare-const x Real)
  (declare-const y Real)
  (assert (or (< (+ x y) 0) (= (* 3 x) 1)))
  (assert (and (> x 0) (= y x)))
  (check-sat)
  $ smt-lra --model demo.smt2
  sat
  (
    (define-fun x () Real (/ 1.0 3.0))
    (define-fun y () Real (/ 1.0 3.0))
  )

Each check answers sat (the assertions can hold together), unsat (they cannot) or unknown (a limit \
or Ctrl-C came first, or interval propagation could not tell). Without a file, commands are read \
from standard input and answered as they arrive. A switch is turned off with =false, and a script \
sets a flag with (set-option :NAME VALUE). The flags that tools give Z3 and cvc5 are accepted, \
such as -in, -T:5, smt.random_seed=4 and --tlimit=900.

Exit status: 0 after any answer, 1 after an error in the input, 2 for wrong usage, 3 when \
certification fails.";
