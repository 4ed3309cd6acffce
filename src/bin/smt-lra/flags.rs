//! The flags and the help. All but a few derive from the library's table of options.

use std::fmt::Display;
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, Command, value_parser};
use smt_lra::{Format, OptionInfo, Options};

use crate::stats::Style;

/// Flags of other solvers that clients pass out of habit. They ask for what happens anyway.
const HABITS: [&str; 3] = ["-in", "-smt2", "--incremental"];

const ABOUT: &str = "Decides, exactly, whether Boolean combinations of linear constraints over the \
reals can hold (SMT-LIB's logic QF_LRA). Nonlinear input goes to interval propagation.";

const SHORT_EPILOGUE: &str = "Run with --help for an example and for all flags.";

const EPILOGUE: &str = "\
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
sets a flag with (set-option :NAME VALUE). -in, -smt2 and --incremental are accepted and change \
nothing.

Exit status: 0 after any answer, 1 after an error in the input, 2 for wrong usage, 3 when \
certification fails.";

pub(crate) struct Flags {
    /// `None` for standard input.
    pub(crate) file: Option<PathBuf>,
    pub(crate) format: Option<Format>,
    pub(crate) stats: Option<Style>,
    pub(crate) verbose: bool,
    pub(crate) options: Options,
}

impl Flags {
    /// Exits after `--help`, `--version` or wrong usage.
    pub(crate) fn parse() -> Self {
        let words = std::env::args_os().filter(|word| HABITS.iter().all(|habit| word != habit));
        let matches = command().get_matches_from(words);
        let text = |name: &str| matches.get_one::<String>(name).cloned();
        let verbosity = Some(matches.get_count("verbose")).filter(|&count| count > 0);
        let verbosity = verbosity.map(|count| count.to_string()).or(text("verbosity"));
        let mut options = Options::new();
        for name in Options::list().map(|option| option.name()) {
            let value = if name == "verbosity" { verbosity.clone() } else { text(name) };
            if let Some(Err(error)) = value.map(|value| options.set(name, value)) {
                exit_with_usage_error(&format!("--{error}"));
            }
        }
        Self {
            file: matches
                .get_one::<PathBuf>("file")
                .filter(|path| path.as_os_str() != "-")
                .cloned(),
            format: text("input-format").and_then(|name| Format::from_name(&name)),
            stats: text("stats")
                .map(|style| if style == "json" { Style::Json } else { Style::Text }),
            verbose: verbosity.is_some_and(|level| level != "0"),
            options,
        }
    }
}

pub(crate) fn exit_with_usage_error(message: &dyn Display) -> ! {
    command().error(ErrorKind::InvalidValue, message).exit()
}

fn command() -> Command {
    let file = Arg::new("file")
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .help("The input; standard input if absent or -. A .gz file is unpacked");
    let format = Arg::new("input-format")
        .long("input-format")
        .value_name("FORMAT")
        .value_parser(PossibleValuesParser::new(Format::names()))
        .help("The language of the input; by default from the extension, else smt2");
    let stats = optional_value(Arg::new("stats").long("stats"), "text")
        .value_name("STYLE")
        .value_parser(["text", "json"])
        .help("Print statistics on standard error at the end");
    let verbose = Arg::new("verbose")
        .short('v')
        .long("verbose")
        .action(ArgAction::Count)
        .help("Print lines of progress on standard error; -vv prints them more often");
    Command::new("smt-lra")
        .version(env!("CARGO_PKG_VERSION"))
        .about(ABOUT)
        .after_help(SHORT_EPILOGUE)
        .after_long_help(EPILOGUE)
        .max_term_width(100)
        .args_override_self(true)
        .args([file, format, stats, verbose])
        .args(Options::list().map(flag))
}

/// The value needs an `=`, or the flag would swallow the name of the file.
fn optional_value(flag: Arg, implied: &'static str) -> Arg {
    flag.num_args(0..=1).require_equals(true).default_missing_value(implied)
}

fn flag(option: OptionInfo) -> Arg {
    let flag = Arg::new(option.name())
        .long(option.name())
        .help_heading(option.group())
        .hide_short_help(option.group().contains("ablation"));
    let flag = match option.placeholder() {
        Some(placeholder) => flag.value_name(placeholder).allow_negative_numbers(true),
        None => optional_value(flag, "true").value_name("BOOL"),
    };
    let default = option.default_value();
    let default = default.filter(|value| option.placeholder().is_some() || value != "false");
    let default = default.map_or(String::new(), |value| format!(" [default: {value}]"));
    let names: Vec<_> = option.choices().map(|choice| choice.0).collect();
    if names.is_empty() {
        return flag.help(format!("{}{default}", option.help()));
    }
    let meaning = |(name, help)| {
        let names = [&[name], option.aliases(name)].concat().join(", ");
        format!("\n- {names}: {help}")
    };
    let meanings: String = option.choices().map(meaning).collect();
    flag.help(format!("{}: {}{default}", option.help(), names.join(", ")))
        .long_help(format!("{}{default}{meanings}", option.help()))
}
