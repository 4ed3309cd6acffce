//! The command line: flags in, replies out, and an exit status.

mod archive;
mod flags;
mod foreign;
mod help;
mod interrupt;
mod live;
mod stats;
mod unpack;

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use flags::Flags;
use foreign::Foreign;
use smt_lra::{ErrorKind, Format, Origin, Script, Solver};
use stats::Style;
use unpack::Unpacker;

const INPUT_ERROR: u8 = 1;
const CERTIFICATION_FAILED: u8 = 3;

fn main() -> ExitCode {
    let start = Instant::now();
    env_logger::Builder::from_env(env_logger::Env::default().default_filter_or("off")).init();
    let flags = Flags::parse();
    let mut solver = Solver::with_options(flags.options.clone())
        .unwrap_or_else(|error| flags::exit_with_usage_error(&error));
    interrupt::on_ctrl_c(solver.interrupter());
    interrupt::on_termination(solver.interrupter());
    configure(&mut solver, &flags.foreign)
        .unwrap_or_else(|cause| flags::exit_with_usage_error(&cause));
    let status = run(&mut solver, &flags);
    if flags.foreign.statistics {
        _ = io::stdout()
            .write_all(stats::render(Style::List, &solver.statistics(), start).as_bytes());
    }
    if let Some(style) = flags.stats {
        _ = io::stderr().write_all(stats::render(style, &solver.statistics(), start).as_bytes());
    }
    // The system takes the memory back faster than freeing it piece by piece would.
    std::mem::forget(solver);
    ExitCode::from(status)
}

/// Applies those of other solvers' flags that the table of options has no place for.
fn configure(solver: &mut Solver, foreign: &Foreign) -> Result<(), String> {
    for (name, is_on) in &foreign.switches {
        solver.set_option(name, is_on).map_err(|error| error.to_string())?;
    }
    for (name, value) in &foreign.parameters {
        let command = format!("(set-option :{name} \"{}\")", value.replace('"', "\"\""));
        match solver.run_str(&command) {
            Ok(reply) if reply.starts_with("unsupported") => {
                return Err(format!("{name}={value} is neither a file nor a parameter of Z3"));
            }
            Ok(_) => {}
            Err(_) => return Err(format!("the parameter {name} cannot be {value}")),
        }
    }
    if let Some(time) = foreign.deadline {
        interrupt::stop_after(time, solver.interrupter());
    }
    Ok(())
}

fn run(solver: &mut Solver, flags: &Flags) -> u8 {
    let script = match &flags.file {
        None => standard_input(),
        Some(path) => match open(path) {
            Ok(script) => script,
            Err(error) => return report(path, "read", &error),
        },
    };
    let script = match &flags.proof {
        None => script,
        Some(path) => match create_proof_file(path, flags.file.as_deref()) {
            Ok(file) => script.write_proofs_to(file),
            Err(error) => return report(path, "write", &error),
        },
    };
    let script = match flags.format {
        Some(format) => script.format(format),
        None => script.detect_format(true),
    };
    let script = script.allow_redirection(true);
    let result = if io::stderr().is_terminal() && !flags.verbose {
        let output = live::show_progress(solver, io::stdout());
        solver.run(script, output)
    } else {
        solver.run(script, io::stdout())
    };
    match result {
        Ok(()) => 0,
        Err(error) if error.kind() == ErrorKind::Certification => CERTIFICATION_FAILED,
        Err(error) => {
            if error.kind() == ErrorKind::Output {
                _ = writeln!(io::stderr(), "smt-lra: {error}");
            }
            INPUT_ERROR
        }
    }
}

fn report(path: &Path, verb: &str, error: &io::Error) -> u8 {
    let message = format!("{}: cannot {verb} the file: {error}", path.display());
    let message = message.replace('"', "'").replace(char::is_control, " ");
    _ = writeln!(io::stdout(), "(error \"{message}\")");
    INPUT_ERROR
}

/// Creating the file empties it, so a slip must not make it the input.
fn create_proof_file(path: &Path, input: Option<&Path>) -> io::Result<File> {
    let resolved = |path: &Path| path.canonicalize().ok().filter(|path| path.is_file());
    let is_input = resolved(path).is_some_and(|path| Some(path) == input.and_then(resolved));
    let is_script = input.is_none() && Format::from_path(path).is_some() && path.is_file();
    if is_input || is_script {
        flags::exit_with_usage_error(&format!("--proof would overwrite {}", path.display()));
    }
    File::create(path)
}

fn standard_input() -> Script<'static> {
    let origin = if io::stdin().is_terminal() { Origin::Terminal } else { Origin::Pipe };
    Script::new(Unpacker::new(io::stdin().lock())).name("stdin").origin(origin)
}

fn open(path: &Path) -> io::Result<Script<'static>> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let is_packing = |extension: &OsStr| {
        archive::EXTENSIONS.iter().any(|packing| extension.eq_ignore_ascii_case(packing))
    };
    let inner_path =
        if path.extension().is_some_and(is_packing) { &path.with_extension("") } else { path };
    Ok(Script::new(Unpacker::new(file))
        .name(path.to_string_lossy())
        .format(Format::from_path(inner_path).unwrap_or_default())
        .origin(if metadata.is_file() { Origin::File } else { Origin::Pipe }))
}
