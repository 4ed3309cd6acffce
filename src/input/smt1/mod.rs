//! SMT-LIB 1.2 (Ranise and Tinelli, "The SMT-LIB Standard: Version 1.2"): `grammar/smt1.lalrpop`
//! turns a benchmark into the commands of SMT-LIB 2 that mean the same.

mod lexer;

use lalrpop_util::lalrpop_mod;
use lexer::{Lexer, Token};

use super::expectation::refusal;
use super::smt2::{Command, Name, Names, Span, Step, Word};
use super::{ReadError, Source};

lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/smt1.rs"
);

/// A command with its steps, and the text that it comes from.
pub(crate) type Statement = (Command, Vec<Step>, Span);

/// What the parser has gathered so far.
pub(crate) struct Benchmark {
    declarations: Vec<Statement>,
    assertions: Vec<Statement>,
    /// The steps of the term that is being read.
    steps: Vec<Step>,
    has_formula: bool,
    /// The sort of predicates, which the text never spells.
    boolean: Name,
}

impl Benchmark {
    fn push(&mut self, step: Step) {
        self.steps.push(step);
    }

    fn declare(&mut self, name: Word, sort: Option<Word>) {
        let sort = sort.unwrap_or(Word { name: self.boolean, at: name.at });
        let steps = vec![Step::Sort(sort, 0)];
        self.declarations.push((
            Command::Declare(name),
            steps,
            Span { start: name.at, end: sort.at },
        ));
    }

    fn inform(&mut self, keyword: Span, value: Span) {
        self.declarations.push((Command::SetInfo(keyword, value), Vec::new(), keyword));
    }

    fn assume(&mut self, span: Span) {
        self.assertions.push((Command::Assert, std::mem::take(&mut self.steps), span));
    }

    fn formula(&mut self, at: u32, span: Span) -> Result<(), ReadError> {
        if std::mem::replace(&mut self.has_formula, true) {
            return Err(ReadError::refuse(
                at,
                "a benchmark has one :formula; use :assumption for more",
            ));
        }
        self.assume(span);
        Ok(())
    }

    fn finish(&self, at: u32) -> Result<(), ReadError> {
        self.has_formula
            .then_some(())
            .ok_or_else(|| ReadError::refuse(at, "the benchmark has no :formula"))
    }
}

/// The declarations and then the assertions of the whole text: attributes may come in any order.
pub(crate) fn parse(source: &Source<'_>, names: &mut Names) -> Result<Vec<Statement>, ReadError> {
    let mut benchmark = Benchmark {
        declarations: Vec::new(),
        assertions: Vec::new(),
        steps: Vec::new(),
        has_formula: false,
        boolean: names.intern(b"Bool"),
    };
    let name =
        |token: &Token| matches!(token, Token::Value).then_some("a string or a value in braces");
    grammar::FileParser::new()
        .parse(&mut benchmark, Lexer::new(source, names))
        .map_err(|error| refusal(error, source.text(), describe, name))?;
    Ok(benchmark.declarations.into_iter().chain(benchmark.assertions).collect())
}

/// Puts the terminals that the parser would have accepted in the user's words.
fn describe(expected: &[String]) -> String {
    let accepts = |terminal: &str| expected.iter().any(|name| name.trim_matches('"') == terminal);
    let wanted: &[_] = match () {
        () if accepts("benchmark") => &[("benchmark", "benchmark, as SMT-LIB 1.2 begins")],
        () if accepts(":formula") => {
            &[("value", "a value in braces"), (":formula", "an attribute"), (")", ")")]
        }
        () if accepts("number") => &[("number", "a term"), (")", ")")],
        () => &[("name", "the benchmark's name"), ("symbol", "a symbol"), ("(", "("), (")", ")")],
    };
    let wanted: Vec<_> = wanted.iter().filter(|row| accepts(row.0)).map(|row| row.1).collect();
    if wanted.is_empty() { "the end of the file".into() } else { wanted.join(" or ") }
}
