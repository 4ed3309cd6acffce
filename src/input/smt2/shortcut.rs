//! Reads the two kinds of command that make up nearly all of a large file: declarations of
//! constants, and assertions of symbols, numbers, applications, `let` and names. The generated parser's
//! tables and fresh stacks would double the time that it takes to read such a file.
//!
//! Invariant: the grammar defines the language. The shortcut yields exactly what the grammar
//! would, or gives up; every other command and every syntax error is the grammar's.

use super::lexer::{Lexer, Token};
use super::{Command, Names, Span, Step, Syntax, Verb, Word};
use crate::input::ReadError;

/// What the closing parenthesis of an open list will complete.
#[derive(Clone, Copy)]
#[repr(u32)]
enum Closes {
    Assertion,
    Application(Word),
    /// A binding, and how many its `let` has had before.
    Binding(Word, u32),
    /// A `let` with this many bindings.
    Body(u32),
    /// A term with one name, and no other attribute.
    Annotation,
}

/// The lists that are open around the innermost, each with the number of its terms so far.
#[derive(Default)]
pub(super) struct OpenLists(Vec<(Closes, u32)>);

pub(super) struct Shortcut<'a, 'input> {
    pub(super) lexer: Lexer<'a, 'input>,
    pub(super) names: &'a mut Names,
    pub(super) syntax: &'a mut Syntax,
}

impl Shortcut<'_, '_> {
    /// The command and the offset of its end; `None` if it needs the grammar.
    pub(super) fn read(mut self, verb: Verb) -> Result<Option<(Command, u32)>, ReadError> {
        let command = match verb {
            Verb::Assert => self.assertion()?,
            Verb::DeclareConst | Verb::DeclareFun => self.declaration(verb)?,
            _ => None,
        };
        Ok(command.map(|command| (command, self.lexer.at as u32)))
    }

    fn declaration(&mut self, verb: Verb) -> Result<Option<Command>, ReadError> {
        let Some(word) = self.word()? else { return Ok(None) };
        if verb == Verb::DeclareFun && !(self.is(Token::Open)? && self.is(Token::Close)?) {
            return Ok(None);
        }
        let Some(sort) = self.word()? else { return Ok(None) };
        self.syntax.steps.push(Step::Sort(sort, 0));
        Ok(self.is(Token::Close)?.then_some(Command::Declare(word)))
    }

    fn assertion(&mut self) -> Result<Option<Command>, ReadError> {
        self.syntax.open.0.clear();
        let start = self.lexer.next_offset()?;
        let (mut list, mut terms, mut term_end) = (Closes::Assertion, 0, start);
        loop {
            let (at, token, end) = self.lexer.token(self.names)?;
            let step = match token {
                Token::Symbol(name) => Step::Symbol(Word { name, at }),
                Token::Number => Step::Number(Span { start: at, end }),
                Token::Open => {
                    self.syntax.open.0.push((list, terms));
                    let Some(opened) = self.opening(at)? else { return Ok(None) };
                    (list, terms) = (opened, 0);
                    continue;
                }
                Token::Close => {
                    let step = match (list, terms) {
                        (Closes::Application(word), 1..) => Step::Apply(word, terms),
                        (Closes::Body(bindings), 1) => Step::Leave(bindings),
                        (Closes::Binding(word, earlier), 1) => {
                            self.syntax.steps.push(Step::Bind(word));
                            let Some(next) = self.after_bindings(earlier + 1)? else { break };
                            (list, terms) = (next, 0);
                            continue;
                        }
                        (Closes::Assertion, 1) => {
                            self.syntax.items.push(Span { start, end: term_end });
                            return Ok(Some(Command::Assert));
                        }
                        _ => break,
                    };
                    let Some(outer) = self.syntax.open.0.pop() else { break };
                    (list, terms) = outer;
                    step
                }
                Token::Named if matches!((list, terms), (Closes::Annotation, 1)) => {
                    let Some(name) = self.word()? else { break };
                    let Some(outer) = self.syntax.open.0.pop() else { break };
                    if !self.is(Token::Close)? {
                        break;
                    }
                    self.syntax.steps.push(Step::Label(name));
                    (list, terms, term_end) = (outer.0, outer.1 + 1, self.lexer.at as u32);
                    continue;
                }
                _ => break,
            };
            self.syntax.steps.push(step);
            (terms, term_end) = (terms + 1, end);
        }
        Ok(None)
    }

    /// Reads from the opening parenthesis of a term, at `at`, up to its first subterm.
    #[inline(always)]
    fn opening(&mut self, at: u32) -> Result<Option<Closes>, ReadError> {
        match self.lexer.token(self.names)?.1 {
            Token::Symbol(name) => Ok(Some(Closes::Application(Word { name, at }))),
            Token::Annotate => Ok(Some(Closes::Annotation)),
            Token::Let if self.is(Token::Open)? => self.after_bindings(0),
            _ => Ok(None),
        }
    }

    /// Reads up to the term of the next binding, or up to the body.
    #[inline(always)]
    fn after_bindings(&mut self, bindings: u32) -> Result<Option<Closes>, ReadError> {
        match self.lexer.token(self.names)?.1 {
            Token::Open => Ok(self.word()?.map(|word| Closes::Binding(word, bindings))),
            Token::Close if bindings > 0 => {
                self.syntax.steps.push(Step::Enter(bindings));
                Ok(Some(Closes::Body(bindings)))
            }
            _ => Ok(None),
        }
    }

    #[inline(always)]
    fn word(&mut self) -> Result<Option<Word>, ReadError> {
        Ok(match self.lexer.token(self.names)? {
            (at, Token::Symbol(name), _) => Some(Word { name, at }),
            _ => None,
        })
    }

    fn is(&mut self, expected: Token) -> Result<bool, ReadError> {
        Ok(self.lexer.token(self.names)?.1 == expected)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::smt2::{parse_by_grammar, read_head};
    use crate::input::{Origin, Source};

    fn term(random: &mut fastrand::Rng, depth: u32) -> String {
        let count = random.usize(1..4);
        let mut terms = |each: fn(String) -> String| -> String {
            (0..count).map(|_| each(term(random, depth - 1))).collect()
        };
        match (depth, count % 2) {
            (0, _) => ["x", "|y z|", "1.5"][count - 1].into(),
            (2, 0) => format!("( ! {} :named n )", term(random, 1)),
            (_, 0) => {
                let bindings = terms(|term| format!("( v {term} ) "));
                format!("( let ( {bindings}) {} )", term(random, depth / 2))
            }
            _ => format!("( f {})", terms(|term| term + " ")),
        }
    }

    /// What the shortcut and the grammar make of a command, if they accept it.
    fn readings(text: &str) -> [Option<String>; 2] {
        [true, false].map(|short| {
            let source = &mut Source::new(Box::new(text.as_bytes()), Origin::File, <_>::default());
            let (names, syntax) = (&mut Names::default(), &mut Syntax::default());
            let head = read_head(source, 0).ok()??;
            let command = if short {
                let lexer = Lexer::inside(source, head.start, head.end);
                Shortcut { lexer, names, syntax }.read(head.verb).ok()??
            } else {
                parse_by_grammar(source, head, names, syntax).ok()?
            };
            Some(format!("{command:?} {:?} {:?}", syntax.steps, syntax.items))
        })
    }

    #[test]
    fn the_shortcut_agrees_with_the_grammar_on_sound_and_damaged_commands() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..3000 {
            let text = match round % 10 {
                0 => "( declare-fun x ( ) Real )".into(),
                1 => "( declare-const x Real )".into(),
                _ => format!("( assert {} )", term(&mut random, round % 4)),
            };
            let [short, full] = readings(&text);
            assert!(short.is_some() && short == full, "{text}");

            let mut tokens: Vec<_> = text.split(' ').collect();
            let at = random.usize(2..tokens.len());
            let damage = ["", "(", ")", "x", "x x", "( )", "let", "2", ":k"];
            tokens[at] = damage[random.usize(..damage.len())];
            let text = tokens.join(" ") + &")".repeat(random.usize(..2));
            let [short, full] = readings(&text);
            assert!(short.is_none() || short == full, "{text}");
        }
    }
}
