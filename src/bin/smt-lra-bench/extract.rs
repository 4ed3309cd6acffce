//! `extract`: the conjunctions that cost the theory most while it solved a file, as benchmarks.
//!
//! The solver records them under `--hardest`. This ranks them over all the checks of a script,
//! settles those whose status the theory left open, and names the files.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::error::{Error, Locate, Result};
use crate::exit::Exit;
use crate::run::{Solver, Spec};
use crate::text::{self, tell};

/// How the solver begins each conjunction, up to its effort.
const OPENING: &str = "; conjunction, version 1, effort ";

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  smt-lra-bench extract QF_LRA/sc/sc-14.base.cvc.smt2 --count 5 --output hard
  smt-lra-bench extract model.smt2 --solver 'smt-lra --polarity saved --seed 3'")]
pub struct Args {
    /// The files to solve, in any format that the solver reads
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// The most conjunctions to take from each file
    #[arg(long, value_name = "N", default_value_t = 10)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,

    /// The folder to write to
    #[arg(short, long, value_name = "DIR", default_value = "conjunctions")]
    output: PathBuf,

    /// The limit on each check; what was met until then is still written
    #[arg(short, long, value_name = "SECONDS", default_value_t = 60.0)]
    timeout: f64,

    /// The smt-lra to run, with any flags
    #[arg(short, long, value_name = "COMMAND", default_value = "smt-lra")]
    solver: Spec,
}

struct Conjunction<'a> {
    effort: u64,
    status: &'a str,
    /// From the declarations to the end of the script.
    body: &'a str,
}

impl<'a> Conjunction<'a> {
    /// From the text after [`OPENING`].
    fn parse(text: &'a str) -> Option<Self> {
        let (effort, rest) = text.split_once("\n(set-logic QF_LRA)\n(set-info :status ")?;
        let (status, rest) = rest.split_once(")\n")?;
        Some(Self { effort: effort.parse().ok()?, status, body: rest.split_once("(exit)")?.0 })
    }

    fn script(&self, source: &str) -> String {
        let Self { effort, status, body } = self;
        // Neither character can stand in a quoted symbol.
        let source = text::one_line(source).replace(['|', '\\'], "_");
        format!(
            "{OPENING}{effort}\n\
             (set-info :smt-lib-version 2.6)\n\
             (set-logic QF_LRA)\n\
             (set-info :source |{source}|)\n\
             (set-info :status {status})\n\
             {body}(exit)\n"
        )
    }
}

pub fn main(args: &Args) -> Result<Exit> {
    let limit = ["--timeout".to_owned(), args.timeout.to_string()];
    let solver = Solver::locate(&args.solver)?.variant(args.solver.name.clone(), &limit);
    let recording =
        solver.variant(solver.name.clone(), &["--hardest".into(), args.count.to_string()]);
    recording.check_flags()?;
    let mut stems = HashSet::new();
    for file in &args.files {
        file.metadata().in_file(file)?;
        if !stems.insert(stem(file)) {
            return Err("another file has the same name: give each its own --output").in_file(file);
        }
    }
    std::fs::create_dir_all(&args.output).in_file(&args.output)?;

    let mut exit = Exit::Success;
    for file in &args.files {
        match replies(&recording, file) {
            Ok(replies) => write_hardest(args, &solver, file, &replies)?,
            Err(complaint) => {
                tell!("error: {complaint}");
                exit = Exit::SolverFailed;
            }
        }
    }
    Ok(exit)
}

/// Writes the files for one input, and prints the path, effort and status of each.
fn write_hardest(args: &Args, solver: &Solver, file: &Path, replies: &str) -> Result<()> {
    let mut hardest: Vec<_> =
        replies.split(OPENING).skip(1).filter_map(Conjunction::parse).collect();
    hardest.sort_by_key(|conjunction| Reverse(conjunction.effort));
    let mut seen = HashSet::new();
    hardest.retain(|conjunction| seen.insert(conjunction.body));
    hardest.truncate(args.count as usize);
    if replies.lines().any(|line| line == "unknown") {
        tell!("{}: not solved, so another run may meet other conjunctions.", file.display());
    }
    if hardest.is_empty() {
        tell!("{}: no conjunction cost the theory any effort.", file.display());
    }
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let width = args.count.to_string().len();
    for (rank, mut conjunction) in (1..).zip(hardest) {
        let path = args.output.join(format!("{}-{rank:0width$}.smt2", stem(file)));
        let source = format!("Conjunction {rank}, by effort, of those that smt-lra met in {name}");
        std::fs::write(&path, conjunction.script(&source)).in_file(&path)?;
        if conjunction.status == "unknown"
            && let Some(status) = answer(solver, &path)?
        {
            conjunction.status = status;
            std::fs::write(&path, conjunction.script(&source)).in_file(&path)?;
        }
        let Conjunction { effort, status, .. } = conjunction;
        text::print(&format!("{}\t{effort}\t{status}\n", path.display()))?;
    }
    Ok(())
}

fn answer(solver: &Solver, file: &Path) -> Result<Option<&'static str>> {
    let replies = replies(solver, file)?;
    Ok(["sat", "unsat"].into_iter().find(|&word| replies.lines().next() == Some(word)))
}

/// The solver's standard output, if it ends well.
fn replies(solver: &Solver, file: &Path) -> Result<String> {
    let output = solver.command_line(file, 0).output().in_file(file)?;
    let replies = String::from_utf8_lossy(&output.stdout).into_owned();
    if output.status.success() {
        return Ok(replies);
    }
    match replies.lines().find(|line| line.starts_with("(error ")) {
        Some(error) => {
            Err(Error::Solver { name: solver.name.clone(), cause: text::one_line(error) })
        }
        None => Err(format!("the solver ended with {}", output.status)).in_file(file),
    }
}

/// The file's name without `.gz` and without the extension of its format.
fn stem(file: &Path) -> String {
    text::without_gz(file).file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
