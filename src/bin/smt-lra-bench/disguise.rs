//! `disguise`: benchmarks again as the programs that drive a solver would send them.
//!
//! Invariant: every check keeps its answer. Text is only added, so all else stays as it was written.

use std::path::{Component, Path, PathBuf};

use crate::corpus::{self, Benchmark};
use crate::error::{Locate, Result};
use crate::exit::Exit;
use crate::results::Answer;
use crate::text::{self, tell};
use crate::tokens;

#[derive(clap::Args)]
#[command(after_help = "\
Example:
  smt-lra-bench disguise scoped benchmarks/race.txt --root FOLDER --output scoped")]
pub struct Args {
    /// What to add
    disguise: Disguise,

    /// The folder to write to, under the files' own names
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    #[command(flatten)]
    corpus: corpus::Args,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Disguise {
    /// Everything is asserted inside one scope
    Scoped,
    /// Each check-sat has one assumption, a fresh Boolean
    Assumed,
    /// Unsat cores are on, and each assertion has a name
    Named,
}

pub fn main(args: &Args) -> Result<Exit> {
    let benchmarks = corpus::load(&args.corpus)?;
    let mut targets = Vec::new();
    for Benchmark { path, name, .. } in &benchmarks {
        let parts =
            Path::new(name).components().filter(|part| matches!(part, Component::Normal(_)));
        let target = text::without_gz(&args.output.join(parts.collect::<PathBuf>()));
        if target.extension().is_none_or(|extension| !extension.eq_ignore_ascii_case("smt2")) {
            return Err("only .smt2 files can be disguised").in_file(path);
        }
        if target.exists() || targets.contains(&target) {
            return Err("the name is taken; choose an empty --output").in_file(&target);
        }
        targets.push(target);
    }
    for (benchmark, target) in benchmarks.iter().zip(&targets) {
        let script = args.disguise.apply(&text::read(&benchmark.path)?, benchmark.expected);
        let script = script.ok_or("its parentheses do not match").in_file(&benchmark.path)?;
        let folder = target.parent().unwrap_or(&args.output);
        std::fs::create_dir_all(folder).in_file(folder)?;
        std::fs::write(target, script).in_file(target)?;
    }
    tell!("Wrote {} in {}.", text::count(targets.len(), "file"), args.output.display());
    Ok(Exit::Success)
}

impl Disguise {
    fn apply(self, script: &str, expected: Option<Answer>) -> Option<String> {
        let fresh = (0..).map(|n| format!("disguise{n}!")).find(|stem| !script.contains(stem))?;
        let named = self == Self::Named;
        let mut out =
            String::from(if named { "(set-option :produce-unsat-cores true)\n" } else { "" });
        let (mut copied, mut pushed, mut checked) = (0, false, false);
        for (number, range) in tokens::items(script)?.into_iter().enumerate() {
            out += &script[copied..range.start];
            copied = range.end;
            let command = &script[range];
            let name = format!("{fresh}{number}");
            match (self, tokens::members(command).unwrap_or_default().as_slice()) {
                // Before the script's own first scope, so that none of its pops ends ours.
                (Self::Scoped, ["assert" | "push", ..]) if !pushed => {
                    out += &format!("(push 1)\n{command}");
                    pushed = true;
                }
                (Self::Assumed, ["check-sat"]) => {
                    out += &format!("(declare-const {name} Bool)\n(check-sat-assuming ({name}))");
                }
                (Self::Named, ["assert", term]) => {
                    out += &format!("(assert (! {term} :named {name}))")
                }
                (Self::Named, ["check-sat"]) if !checked => {
                    out += command;
                    if expected != Some(Answer::Sat) {
                        out += "\n(get-unsat-core)";
                    }
                    checked = true;
                }
                _ => out += command,
            }
        }
        Some(out + &script[copied..])
    }
}
