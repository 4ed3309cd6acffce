//! The tool's exit statuses.

pub const STATUSES: &str = "\
Exit status:
  0    all is well; timeouts and `unknown` are no failure
  1    the tool could not do its work
  2    wrong usage
  3    a wrong answer, or two runs disagree
  4    a solver crashed or reported an error
  130  interrupted";

/// How a subcommand that did its work ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Success = 0,
    Unsound = 3,
    SolverFailed = 4,
    Interrupted = 130,
}
