//! The flags and the help. All but a few derive from the library's table of options.

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, Command, value_parser};
use clap_complete::Shell;
use smt_lra::{Format, OptionInfo, Options};

use crate::foreign::{self, Foreign};
use crate::help;
use crate::stats::Style;

pub(crate) struct Flags {
    /// `None` for standard input.
    pub(crate) file: Option<PathBuf>,
    pub(crate) format: Option<Format>,
    pub(crate) proof: Option<PathBuf>,
    pub(crate) stats: Option<Style>,
    pub(crate) verbose: bool,
    pub(crate) options: Options,
    pub(crate) foreign: Foreign,
}

impl Flags {
    /// Exits after `--help`, `--version` or wrong usage.
    pub(crate) fn parse() -> Self {
        let takes_value = |word: &str| {
            word.starts_with("--")
                && find_flag(&command_for(&[word.into()]), word).is_some_and(|flag| {
                    flag.get_action().takes_values() && !flag.is_require_equals_set()
                })
        };
        let (words, foreign) = foreign::translate(std::env::args_os(), takes_value)
            .unwrap_or_else(|cause| exit_with_usage_error(&cause));
        let brief = command_for(&words);
        refuse_detached_values(&brief, &words);
        // The help, and the hints after a mistake, need every flag.
        let matches = brief
            .try_get_matches_from(&words)
            .unwrap_or_else(|_| command().get_matches_from(&words));
        if matches.get_flag("short-help") {
            exit_after_printing(help::SHORT.as_bytes());
        }
        if let Some(&shell) = matches.get_one::<Shell>("completions") {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut command_with_choices(), "smt-lra", &mut script);
            exit_after_printing(&script);
        }
        if matches.get_flag("manual") {
            let mut page = Vec::new();
            _ = clap_mangen::Man::new(command()).render(&mut page);
            exit_after_printing(&page);
        }
        let files: Vec<&PathBuf> = matches.get_many("file").into_iter().flatten().collect();
        if let [first, second, ..] = files[..] {
            let (first, second) = (first.display(), second.display());
            exit_with_usage_error(&format!(
                "one file at a time: run smt-lra once for {first} and once for {second}, or join \
                 the parts of one script with `cat {first} {second} | smt-lra`"
            ));
        }
        let text = |name: &str| matches.try_get_one::<String>(name).ok().flatten().cloned();
        let verbosity = Some(matches.get_count("verbose")).filter(|&count| count > 0);
        let verbosity = verbosity.map(|count| count.to_string()).or(text("verbosity"));
        let mut options = Options::new();
        for name in Options::list().map(|option| option.name()) {
            let value = if name == "verbosity" { verbosity.clone() } else { text(name) };
            if let Some(Err(error)) = value.map(|value| options.set(name, value)) {
                exit_with_usage_error(&format!("--{error}"));
            }
        }
        for (name, unit) in [("timeout", "time"), ("memory-limit", "memory")] {
            let is_zero = text(name).is_some_and(|value| value.parse() == Ok(0.0));
            if is_zero && !matches!(text("warnings").as_deref(), Some("false" | "off")) {
                _ = writeln!(
                    io::stderr(),
                    "; warning: --{name} 0 allows no {unit}, so every check gives up at once: for \
                     no limit, leave the flag out"
                );
            }
        }
        let proof = matches.get_one::<PathBuf>("proof").cloned();
        if proof.is_some() {
            options.set("produce-proofs", true).expect("it is a switch");
        }
        Self {
            proof,
            file: files.first().copied().filter(|path| path.as_os_str() != "-").cloned(),
            format: text("input-format").and_then(|name| Format::from_name(&name)),
            stats: text("stats")
                .map(|style| if style == "json" { Style::Json } else { Style::Text }),
            verbose: verbosity.is_some_and(|level| level != "0"),
            options,
            foreign,
        }
    }
}

pub(crate) fn exit_with_usage_error(message: &dyn Display) -> ! {
    command().error(ErrorKind::InvalidValue, message).exit()
}

fn exit_after_printing(text: &[u8]) -> ! {
    let mut output = io::stdout();
    _ = output.write_all(text).and_then(|()| output.flush());
    std::process::exit(0)
}

fn find_flag<'a>(command: &'a Command, word: &str) -> Option<&'a Arg> {
    let name = word.strip_prefix("--")?;
    command.get_arguments().find(|flag| flag.get_long() == Some(name))
}

/// In `--stats json`, the value would be taken for the file.
fn refuse_detached_values(command: &Command, words: &[OsString]) {
    for pair in words.windows(2) {
        let (Some(flag), Some(value)) = (pair[0].to_str(), pair[1].to_str()) else { continue };
        if matches!(value, "true" | "false" | "on" | "off" | "text" | "json")
            && find_flag(command, flag).is_some_and(Arg::is_require_equals_set)
            && !Path::new(value).is_file()
        {
            exit_with_usage_error(&format!(
                "this value needs an equals sign: write {flag}={value}"
            ));
        }
    }
}

fn command() -> Command {
    own_flags().args(Options::list().map(flag))
}

/// With only the options that these words name. Describing all of them takes longer than solving a
/// small file.
fn command_for(words: &[OsString]) -> Command {
    let flags = words.iter().filter_map(|word| word.as_encoded_bytes().strip_prefix(b"--"));
    let names: Vec<_> = flags.filter_map(|flag| flag.split(|&byte| byte == b'=').next()).collect();
    let named = Options::list().filter(|option| names.contains(&option.name().as_bytes()));
    own_flags().args(named.map(flag))
}

/// The flags that are not in the table of options.
fn own_flags() -> Command {
    let file = Arg::new("file")
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .action(ArgAction::Append)
        .help("The one input; standard input if absent or -. It may be packed with gzip, zstd, xz or bzip2");
    let format = Arg::new("input-format")
        .long("input-format")
        .value_name("FORMAT")
        .value_parser(PossibleValuesParser::new(Format::names()))
        .help(
            "The language of the input; by default from its first words, else from the extension",
        );
    let proof = Arg::new("proof")
        .long("proof")
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .help("After unsat, write a proof in Alethe to this file");
    let stats = optional_value(Arg::new("stats").long("stats"), "text")
        .value_name("STYLE")
        .value_parser(["text", "json"])
        .help("Print statistics on standard error at the end");
    let verbose = Arg::new("verbose")
        .short('v')
        .long("verbose")
        .action(ArgAction::Count)
        .help("Print lines of progress on standard error; -vv prints them more often");
    let completions = Arg::new("completions")
        .long("completions")
        .value_name("SHELL")
        .value_parser(value_parser!(Shell))
        .help("Print a script that completes these flags in a shell");
    let manual =
        Arg::new("manual").long("manual").action(ArgAction::SetTrue).help("Print the manual page");
    let short_help =
        Arg::new("short-help").short('h').action(ArgAction::SetTrue).help("Print a summary");
    let long_help =
        Arg::new("help").long("help").action(ArgAction::HelpLong).help("Print this help");
    Command::new("smt-lra")
        .version(env!("CARGO_PKG_VERSION"))
        .about(help::ABOUT)
        .override_usage("smt-lra [OPTIONS] [FILE]")
        .after_long_help(help::EPILOGUE)
        .disable_help_flag(true)
        .max_term_width(100)
        .args_override_self(true)
        .args([file, format, proof, stats, verbose, completions, manual, short_help, long_help])
}

/// For completion. Parsing leaves the values to the table, which also knows their aliases.
fn command_with_choices() -> Command {
    Options::list().fold(command(), |command, option| {
        let mut names: Vec<_> = option.choices().map(|choice| choice.0).collect();
        if option.placeholder().is_none() {
            names = vec!["true", "false"];
        }
        match names.is_empty() {
            true => command,
            false => command.mut_arg(option.name(), |flag| flag.value_parser(names)),
        }
    })
}

/// The value needs an `=`, or the flag would swallow the name of the file.
fn optional_value(flag: Arg, implied: &'static str) -> Arg {
    flag.num_args(0..=1).require_equals(true).default_missing_value(implied)
}

fn flag(option: OptionInfo) -> Arg {
    let flag = Arg::new(option.name()).long(option.name()).help_heading(option.group());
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
