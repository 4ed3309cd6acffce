//! A solver as the user names it, and the search for its program.

use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::str::FromStr;

use crate::text;

/// Our own solver. A program whose name starts like this is taken to know its flags.
pub const OURS: &str = "smt-lra";

/// `NAME=COMMAND`, as the user wrote it.
#[derive(Clone)]
pub struct Spec {
    pub name: String,
    /// Never empty.
    pub words: Vec<String>,
}

impl FromStr for Spec {
    type Err = String;

    fn from_str(spec: &str) -> Result<Self, String> {
        let named = match spec.split_once('=') {
            Some((name, command)) if is_name(name, command)? => Some((name, command)),
            _ => None,
        };
        let command = named.map_or(spec, |(_, command)| command);
        let words = shlex::split(command).ok_or("a quotation mark is not closed")?;
        let program = words.first().ok_or("the command is empty")?;
        let name = match named {
            Some((name, _)) => name.to_owned(),
            None => [&[file_name(program).to_owned()], &words[1..]].concat().join(" "),
        };
        match text::one_line(&name) {
            name if name.is_empty() => Err("the name is empty".to_owned()),
            name => Ok(Self { name, words }),
        }
    }
}

impl Spec {
    pub fn ours() -> Self {
        Self { name: OURS.to_owned(), words: vec![OURS.to_owned()] }
    }
}

/// Whether the text before the first `=` is a name, as in `my solver=smt-lra`, and not the start
/// of a command, as in `z3 smt.arith.solver=2`.
fn is_name(before: &str, after: &str) -> Result<bool, String> {
    if before.contains(['\'', '"']) {
        return Ok(false);
    }
    let words: Vec<&str> = before.split_whitespace().collect();
    let [first, _, ..] = words[..] else { return Ok(true) };
    let next = shlex::split(after).and_then(|words| words.into_iter().next()).unwrap_or_default();
    match [first, &next].map(|word| find_program(word).is_some()) {
        [false, false] => Err(format!("found no executable {first}, nor {next}")),
        // `z3 old=/opt/z3` has a name, but `z3 model=true` does not call the program `true`.
        [true, true] => Ok(file_name(&next).starts_with(file_name(first))),
        [_, next_is_program] => Ok(next_is_program),
    }
}

pub fn file_name(program: &str) -> &str {
    program.rsplit('/').next().unwrap_or(program)
}

/// Searches as a shell would, but prefers the `smt-lra` that was built along with this tool.
pub fn find_program(name: &str) -> Option<PathBuf> {
    let mut candidates = Vec::new();
    if name == OURS {
        candidates.extend(std::env::current_exe().map(|tool| tool.with_file_name(OURS)));
    }
    // No shell expands the tilde in `name=~/solver` once it is quoted.
    if let Some(rest) = name.strip_prefix("~/") {
        candidates.extend(std::env::home_dir().map(|home| home.join(rest)));
    } else if name.contains('/') {
        candidates.push(name.into());
    } else if let Some(folders) = std::env::var_os("PATH") {
        candidates.extend(std::env::split_paths(&folders).map(|folder| folder.join(name)));
    }
    candidates.into_iter().find(|path| {
        path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
    })
}
