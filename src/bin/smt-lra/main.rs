//! The command line: flags in, replies out, and an exit status.

mod flags;
mod interrupt;
mod live;
mod stats;

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use flags::Flags;
use flate2::read::MultiGzDecoder;
use smt_lra::{ErrorKind, Format, Origin, Script, Solver};

const INPUT_ERROR: u8 = 1;
const CERTIFICATION_FAILED: u8 = 3;

fn main() -> ExitCode {
    let start = Instant::now();
    env_logger::Builder::from_env(env_logger::Env::default().default_filter_or("off")).init();
    let flags = Flags::parse();
    let mut solver = Solver::with_options(flags.options.clone())
        .unwrap_or_else(|error| flags::exit_with_usage_error(&error));
    interrupt::on_ctrl_c(solver.interrupter());
    let status = run(&mut solver, &flags);
    if let Some(style) = flags.stats {
        _ = io::stderr().write_all(stats::render(style, &solver.statistics(), start).as_bytes());
    }
    // The system takes the memory back faster than freeing it piece by piece would.
    std::mem::forget(solver);
    ExitCode::from(status)
}

fn run(solver: &mut Solver, flags: &Flags) -> u8 {
    let script = match &flags.file {
        None => standard_input(),
        Some(path) => match open(path) {
            Ok(script) => script,
            Err(error) => {
                let message = format!("{}: cannot read the file: {error}", path.display());
                let message = message.replace('"', "'").replace(char::is_control, " ");
                _ = writeln!(io::stdout(), "(error \"{message}\")");
                return INPUT_ERROR;
            }
        },
    };
    let script = match flags.format {
        Some(format) => script.format(format),
        None => script,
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

fn standard_input() -> Script<'static> {
    let origin = if io::stdin().is_terminal() { Origin::Terminal } else { Origin::Pipe };
    Script::new(io::stdin().lock()).name("stdin").origin(origin)
}

fn open(path: &Path) -> io::Result<Script<'static>> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let (reader, inner_path): (Box<dyn Read>, _) = match path.extension() {
        Some(extension) if extension.eq_ignore_ascii_case("gz") => {
            (Box::new(MultiGzDecoder::new(file)), path.with_extension(""))
        }
        _ => (Box::new(file), path.to_owned()),
    };
    Ok(Script::new(reader)
        .name(path.to_string_lossy())
        .format(Format::from_path(&inner_path).unwrap_or_default())
        .origin(if metadata.is_file() { Origin::File } else { Origin::Pipe }))
}
