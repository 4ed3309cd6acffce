//! Prints a linear formula of the store in SMT-LIB, with each shared subterm bound once by `let`.

use hashbrown::HashMap;

use super::print;
use crate::input::smt2::write_symbol;
use crate::number::Rational;
use crate::term::{Node, Relation, Term, Terms, Value};

/// What is still to be written. Pieces wait on a stack, so that depth costs no recursion.
enum Piece {
    Term(Term),
    Text(String),
}

struct Printer<'a> {
    terms: &'a Terms,
    names: &'a HashMap<Term, &'a [u8]>,
    /// The number in the name of each subterm that has been bound.
    bound: HashMap<Term, usize>,
    out: &'a mut Vec<u8>,
}

/// A variable without one of the `names` gets a name of the kind that is reserved for solvers.
pub(super) fn write(out: &mut Vec<u8>, formula: Term, names: &HashMap<Term, &[u8]>, terms: &Terms) {
    let nodes = terms.subterms(&[formula], |_| true);
    let mut uses = HashMap::<Term, u32>::new();
    for argument in nodes.iter().flat_map(|&node| terms.arguments(node)) {
        *uses.entry(argument.positive()).or_default() += 1;
    }
    // Each `let` binds the shared terms that need only those of the ones before.
    let (mut layers, mut heights) = (Vec::<Vec<Term>>::new(), HashMap::<Term, usize>::new());
    for &node in &nodes {
        let below =
            terms.arguments(node).iter().map(|argument| heights[&argument.positive()]).max();
        let is_shared = below.is_some() && uses.get(&node) > Some(&1);
        let height = below.unwrap_or(0);
        if is_shared {
            layers.resize(layers.len().max(height + 1), Vec::new());
            layers[height].push(node);
        }
        heights.insert(node, height + usize::from(is_shared));
    }

    let mut printer = Printer { terms, names, bound: HashMap::new(), out };
    for layer in &layers {
        printer.out.extend(b"(let (");
        for (at, &node) in layer.iter().enumerate() {
            let (number, space) = (printer.bound.len(), if at > 0 { " " } else { "" });
            printer.out.extend(format!("{space}(.i{number} ").bytes());
            printer.write(node);
            printer.out.push(b')');
            printer.bound.insert(node, number);
        }
        printer.out.extend(b") ");
    }
    printer.write(formula);
    out.extend(std::iter::repeat_n(b')', layers.len()));
}

fn number(value: &Rational) -> Piece {
    Piece::Text(print::value(&Value::Real(value.clone()), None))
}

/// The pieces of `(operator argument…)`, where each argument is itself a list of pieces.
fn apply(operator: &str, arguments: impl IntoIterator<Item = Vec<Piece>>) -> Vec<Piece> {
    let mut pieces = vec![Piece::Text(format!("({operator}"))];
    for argument in arguments {
        pieces.push(Piece::Text(" ".into()));
        pieces.extend(argument);
    }
    pieces.push(Piece::Text(")".into()));
    pieces
}

impl Printer<'_> {
    fn write(&mut self, term: Term) {
        let mut pending = vec![Piece::Term(term)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(text) => self.out.extend(text.bytes()),
                Piece::Term(term) => match self.names.get(&term) {
                    Some(name) => write_symbol(self.out, name),
                    None => pending.extend(self.pieces(term).into_iter().rev()),
                },
            }
        }
    }

    /// A negation goes into the operator where there is one for it.
    fn pieces(&self, term: Term) -> Vec<Piece> {
        let (negated, one) = (term.is_negated(), |term: Term| vec![Piece::Term(term)]);
        let (text, all) = (|text: String| vec![Piece::Text(text)], self.terms.arguments(term));
        let of_all = |operator| apply(operator, all.iter().map(|&argument| one(argument)));
        match (self.terms.node(term), self.bound.get(&term.positive())) {
            (_, Some(number)) if negated => text(format!("(not .i{number})")),
            (_, Some(number)) => text(format!(".i{number}")),
            (Node::True, _) => text((!negated).to_string()),
            (Node::And(parts), _) if negated => apply("or", parts.iter().map(|&part| one(!part))),
            (Node::Xor(..), _) => of_all(if negated { "=" } else { "xor" }),
            (Node::Atom(atom), _) => {
                let operators = match atom.relation {
                    Relation::AtMost => ["<=", ">"],
                    Relation::AtLeast => [">=", "<"],
                    Relation::Equal => ["=", "distinct"],
                };
                apply(operators[usize::from(negated)], [one(atom.form), vec![number(atom.bound)]])
            }
            _ if negated => apply("not", [one(!term)]),
            (Node::Variable(number), _) => text(format!(".v{number}")),
            (Node::And(_), _) => of_all("and"),
            (Node::Ite(..), _) => of_all("ite"),
            (Node::Distinct(_), _) => of_all("distinct"),
            (Node::Sum(sum), _) => {
                let monomial = |(leaf, factor): (Term, &Rational)| match factor.as_i64() {
                    Some(1) => one(leaf),
                    Some(-1) => apply("-", [one(leaf)]),
                    _ => apply("*", [vec![number(factor)], one(leaf)]),
                };
                let mut summands: Vec<_> = sum.monomials().map(monomial).collect();
                if summands.is_empty() || !sum.constant.is_zero() {
                    summands.push(vec![number(sum.constant)]);
                }
                if summands.len() == 1 { summands.remove(0) } else { apply("+", summands) }
            }
            (Node::Apply(..), _) => unreachable!("only linear formulas are printed"),
        }
    }
}
