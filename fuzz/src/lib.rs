//! What must hold of a run on any input, in any format.

use smt_lra::{ErrorKind, Format, Options, Origin, Script, Solver};

/// Seconds for one check. The targets are after faults, not hard formulas.
const TIMEOUT: f64 = 0.05;

/// Runs the input, and panics if the solver does, if an answer fails certification, or if an
/// error is not one well-formed line that says where it is.
pub fn run(input: &[u8], format: Format) {
    // The length picks the mode, so that a saved input is still a plain file of its format.
    let certify = input.len() & 1 == 0;
    let origin = if input.len() & 2 == 0 { Origin::default() } else { Origin::Terminal };
    let mut options = Options::new();
    options.set("timeout", TIMEOUT).and_then(|o| o.set("certify", certify)).expect("known options");
    let mut solver = Solver::with_options(options).expect("the options agree");
    let script = Script::new(input).format(format).origin(origin);
    let mut replies = Vec::new();
    if let Err(error) = solver.run(script, &mut replies) {
        assert_eq!(error.kind(), ErrorKind::Input, "{error}");
        let (line, column) = error.place().expect("an error in the input has a place");
        let start = format!("(error \"script:{line}:{column}: ");
        let replies = String::from_utf8_lossy(&replies);
        let mut causes =
            replies.lines().filter_map(|r| r.strip_prefix(&start)?.strip_suffix("\")"));
        assert!(causes.any(|cause| !cause.contains('"')), "{replies}");
    }
}
