//! Turns the terms of a store into the user's, each once. They come back in the store's normal
//! form, with negations moved inwards past conjunctions and comparisons.

use hashbrown::HashMap;

use super::error::{Error, ErrorKind};
use super::expression::{Expression, Head, Operator};
use crate::number::Rational;
use crate::term::{Function, Node, Relation, Sort, Term, Terms};

/// `variable` gives the user's term for each variable of the store.
pub(super) fn raise(
    terms: &Terms,
    roots: &[Term],
    mut variable: impl FnMut(Term) -> Result<Expression, Error>,
) -> Result<Vec<Expression>, Error> {
    let mut raised = Raised { terms, known: HashMap::new() };
    for term in terms.subterms(roots, |_| true) {
        let (positive, negative) = match terms.node(term) {
            Node::Sum(_) => continue,
            Node::True => (truth(true), Some(truth(false))),
            Node::Variable(_) => (variable(term)?, None),
            Node::And(conjuncts) => {
                let negated: Vec<_> = conjuncts.iter().map(|&conjunct| !conjunct).collect();
                let disjunction = raised.apply(Operator::Or, &negated)?;
                (raised.apply(Operator::And, conjuncts)?, Some(disjunction))
            }
            Node::Xor(a, b) => {
                let equivalence = raised.apply(Operator::Equal, &[a, b])?;
                (raised.apply(Operator::Xor, &[a, b])?, Some(equivalence))
            }
            Node::Distinct(arguments) => (raised.apply(Operator::Distinct, arguments)?, None),
            Node::Ite(..) => (raised.apply(Operator::Ite, terms.arguments(term))?, None),
            Node::Atom(atom) => {
                let (operator, opposite) = match atom.relation {
                    Relation::AtMost => (Operator::AtMost, Some(Operator::Greater)),
                    Relation::AtLeast => (Operator::AtLeast, Some(Operator::Less)),
                    Relation::Equal => (Operator::Equal, None),
                };
                let sides = [raised.get(atom.form)?, number(atom.bound.clone())];
                let opposite = opposite.map(|opposite| Expression::node(opposite, sides.clone()));
                (Expression::node(operator, sides), opposite)
            }
            Node::Apply(function, arguments) => (raised.function(function, arguments)?, None),
        };
        if terms.sort(term) == Sort::Bool {
            let negation = || Expression::node(Operator::Not, [positive.clone()]);
            raised.known.insert(!term, negative.unwrap_or_else(negation));
        }
        raised.known.insert(term, positive);
    }
    roots.iter().map(|&root| raised.get(root)).collect()
}

struct Raised<'a> {
    terms: &'a Terms,
    known: HashMap<Term, Expression>,
}

impl Raised<'_> {
    /// A sum is raised only here, on demand, so that one within another is opened and not copied.
    fn get(&mut self, term: Term) -> Result<Expression, Error> {
        if let Some(known) = self.known.get(&term) {
            return Ok(known.clone());
        }
        let form = self.terms.flatten(term)?;
        let constant = (!form.constant.is_zero()).then(|| number(form.constant));
        let monomials = form.monomials.into_iter().map(|(leaf, coefficient)| {
            let leaf = self.known[&leaf].clone();
            match coefficient.is_one() {
                true => leaf,
                false => Expression::node(Operator::Multiply, [number(coefficient), leaf]),
            }
        });
        let summands: Vec<_> = constant.into_iter().chain(monomials).collect();
        let sum = match &summands[..] {
            [only] => only.clone(),
            _ => Expression::node(Operator::Add, summands),
        };
        self.known.insert(term, sum.clone());
        Ok(sum)
    }

    fn apply(&mut self, operator: Operator, arguments: &[Term]) -> Result<Expression, Error> {
        let arguments = arguments.iter().map(|&argument| self.get(argument));
        Ok(Expression::node(operator, arguments.collect::<Result<Vec<_>, _>>()?))
    }

    fn function(&mut self, function: Function, arguments: &[Term]) -> Result<Expression, Error> {
        let exponent = match function {
            Function::Multiply => return self.apply(Operator::Multiply, arguments),
            Function::Divide => return self.apply(Operator::Divide, arguments),
            Function::Power(exponent) => Rational::new(exponent.into(), 1),
            Function::Root(degree) => Rational::new(1, degree.into()),
            _ => {
                let cause = "of the nonlinear functions, the library's terms have only products, \
                             quotients, powers and roots";
                return Err(Error::new(ErrorKind::Input, cause));
            }
        };
        Ok(Expression::node(Operator::Power, [self.get(arguments[0])?, number(exponent)]))
    }
}

fn truth(value: bool) -> Expression {
    Expression::leaf(Head::Truth(value))
}

fn number(value: Rational) -> Expression {
    Expression::leaf(Head::Number(value))
}
