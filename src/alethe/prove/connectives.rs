//! The clauses that define each operator, and the rules that prove them.
//!
//! The definitions of a node are numbered. For `and` and `or`, number `i` is the binary clause of
//! argument `i`, and the long clause comes last.

use super::Prover;
use super::propagate::Origin;
use crate::alethe::expr::{Expr, Head};
use crate::alethe::steps::{Rule, StepId};
use crate::number::Rational;
use crate::term::{Comparison, Node, Operator, Sort, Term};

/// A rule, and the sign in its clause of the node and of each argument: `+`, `-`, or a blank.
type Pattern = (&'static str, &'static [u8]);

const XOR: &[Pattern] =
    &[("xor_pos1", b"-++"), ("xor_pos2", b"---"), ("xor_neg1", b"++-"), ("xor_neg2", b"+-+")];
const IFF: &[Pattern] = &[
    ("equiv_pos1", b"-+-"),
    ("equiv_pos2", b"--+"),
    ("equiv_neg1", b"+--"),
    ("equiv_neg2", b"+++"),
];
const ITE: &[Pattern] =
    &[("ite_pos1", b"-+ +"), ("ite_pos2", b"--+ "), ("ite_neg1", b"++ -"), ("ite_neg2", b"+-- ")];
const IMPLIES: &[Pattern] =
    &[("implies_pos", b"--+"), ("implies_neg1", b"++ "), ("implies_neg2", b"+ -")];

/// The kinds of node, by the shape of their definitions.
#[derive(Clone, Copy)]
enum Shape {
    Opaque,
    Constant(bool),
    /// `and`, or else `or`.
    Junction {
        is_and: bool,
    },
    Table(&'static [Pattern]),
    /// A formula that stands for this one.
    Alias(Expr),
    Equation,
    RealIte,
}

impl Prover<'_> {
    fn shape(&self, node: Expr) -> Shape {
        let is_real = self.exprs.sort(node) == Sort::Real;
        match self.exprs.head(node) {
            Head::Apply(Operator::Ite) if is_real => Shape::RealIte,
            _ if is_real => Shape::Opaque,
            Head::Constant(value) => Shape::Constant(value),
            Head::Apply(Operator::And) => Shape::Junction { is_and: true },
            Head::Apply(Operator::Or) => Shape::Junction { is_and: false },
            Head::Apply(Operator::Xor) => Shape::Table(XOR),
            Head::Apply(Operator::Ite) => Shape::Table(ITE),
            Head::Apply(Operator::Implies) => Shape::Table(IMPLIES),
            _ if self.exprs.comparison(node) == Some(Comparison::Equal) => Shape::Equation,
            Head::Apply(Operator::Equal) => Shape::Table(IFF),
            _ => self.exprs.expansion(node).map_or(Shape::Opaque, Shape::Alias),
        }
    }

    pub(super) fn count_definitions(&self, node: Expr) -> usize {
        match self.shape(node) {
            Shape::Opaque => 0,
            Shape::Constant(_) => 1,
            Shape::Junction { .. } => self.exprs.arguments(node).len() + 1,
            Shape::Table(patterns) => patterns.len(),
            Shape::Alias(_) | Shape::RealIte => 2,
            Shape::Equation => 3,
        }
    }

    /// Offers all the definitions of a node, whatever its sign.
    pub(super) fn offer_definitions(&mut self, node: Expr) {
        (0..self.count_definitions(node)).for_each(|number| self.offer_definition(node, number));
    }

    /// Offers the definitions of a term's top node.
    pub(super) fn offer_gate(&mut self, term: Term) {
        let node = self.spell(term);
        self.offer_definitions(node);
    }

    pub(super) fn is_conjunction(&self, formula: Term) -> bool {
        !formula.is_negated() && matches!(self.terms.node(formula), Node::And(_))
    }

    pub(super) fn offer_definition(&mut self, node: Expr, number: usize) {
        let mut clause = std::mem::take(&mut self.signed);
        self.signed_definition(node.positive(), number, &mut clause);
        let literals = clause.iter().map(|&(expr, negate)| expr.negate_if(negate));
        self.candidates.offer(self.exprs, literals, Origin::Definition(node.positive(), number));
        self.signed = clause;
    }

    /// The clause of a definition. Each formula comes with whether a `not` is put before it.
    pub(super) fn signed_definition(
        &mut self,
        node: Expr,
        number: usize,
        clause: &mut Vec<(Expr, bool)>,
    ) {
        clause.clear();
        let arguments = self.exprs.arguments(node);
        match self.shape(node) {
            Shape::Opaque => unreachable!("it has no definitions"),
            Shape::Constant(value) => clause.push((node, !value)),
            Shape::Junction { is_and } => match arguments.get(number) {
                Some(&argument) => clause.extend([(node, is_and), (argument, !is_and)]),
                None => {
                    clause.push((node, !is_and));
                    clause.extend(arguments.iter().map(|&argument| (argument, is_and)));
                }
            },
            Shape::Table(patterns) => {
                let signed = [&node].into_iter().chain(arguments).zip(patterns[number].1);
                let present = signed.filter(|(_, sign)| **sign != b' ');
                clause.extend(present.map(|(&expr, &sign)| (expr, sign == b'-')));
            }
            Shape::Alias(body) => clause.extend([(node, number == 0), (body, number == 1)]),
            Shape::Equation => match (self.exprs.halves(node), number) {
                (halves, 0 | 1) => clause.extend([(node, true), (halves[number], false)]),
                ([below, above], _) => clause.extend([(node, false), (below, true), (above, true)]),
            },
            Shape::RealIte => {
                let (condition, branch) = (arguments[0], arguments[1 + number]);
                clause.extend([(condition, number == 0), (self.exprs.equal(node, branch), false)]);
            }
        }
    }

    /// The step for a definition, which is made once.
    pub(super) fn definition(&mut self, node: Expr, number: usize) -> StepId {
        if let Some(&step) = self.definitions.get(&(node, number as u32)) {
            return step;
        }
        let mut signed = Vec::new();
        self.signed_definition(node, number, &mut signed);
        let spell = |(expr, negate)| if negate { self.exprs.not(expr) } else { expr };
        let clause: Vec<Expr> = signed.into_iter().map(spell).collect();
        let step = match self.shape(node) {
            Shape::Opaque => unreachable!("it has no definitions"),
            Shape::Constant(value) => {
                self.steps.by(if value { "true" } else { "false" }, &clause, &[])
            }
            Shape::Junction { is_and } if number < self.exprs.arguments(node).len() => {
                let rule = Rule::Named(if is_and { "and_pos" } else { "or_neg" });
                self.steps.add(rule, &clause, &[], &[(number as i64).into()])
            }
            Shape::Junction { is_and } => {
                self.steps.by(if is_and { "and_neg" } else { "or_pos" }, &clause, &[])
            }
            Shape::Table(patterns) => self.steps.by(patterns[number].0, &clause, &[]),
            Shape::Alias(body) => {
                let equation = self.expansion_step(node, body);
                self.steps.by(["equiv1", "equiv2"][number], &clause, &[equation])
            }
            Shape::Equation if number < 2 => {
                let weights = [[Rational::MINUS_ONE, Rational::ONE][number].clone(), Rational::ONE];
                self.steps.add(Rule::Named("la_generic"), &clause, &[], &weights)
            }
            Shape::Equation => {
                let disjunction = self.exprs.apply(Operator::Or, &clause);
                let axiom = self.steps.by("la_disequality", &[disjunction], &[]);
                self.steps.by("or", &clause, &[axiom])
            }
            Shape::RealIte => {
                let cases = self.ite_cases(node);
                self.steps.by(["ite2", "ite1"][number], &clause, &[cases])
            }
        };
        self.definitions.insert((node, number as u32), step);
        step
    }

    /// `node = body`, for a defined symbol or a `distinct`.
    pub(super) fn expansion_step(&mut self, node: Expr, body: Expr) -> StepId {
        let rule = match self.exprs.head(node) {
            Head::Defined(_) => Rule::Definition,
            _ => Rule::Named("distinct_elim"),
        };
        let equation = self.exprs.equal(node, body);
        *self.axioms.entry(node).or_insert_with(|| self.steps.add(rule, &[equation], &[], &[]))
    }

    /// `(ite c (= node then) (= node else))`, for a real `ite`.
    fn ite_cases(&mut self, node: Expr) -> StepId {
        if let Some(&step) = self.axioms.get(&node) {
            return step;
        }
        let [condition, then, otherwise] = [0, 1, 2].map(|at| self.exprs.arguments(node)[at]);
        let [then, otherwise, trivial] =
            [then, otherwise, node].map(|value| self.exprs.equal(node, value));
        let cases = self.exprs.apply(Operator::Ite, &[condition, then, otherwise]);
        // `ite_intro` adds the cases to a formula in which the `ite` occurs.
        let both = self.exprs.apply(Operator::And, &[trivial, cases]);
        let introduced = self.steps.by("ite_intro", &[self.exprs.equal(trivial, both)], &[]);
        let implication = self.steps.by("equiv1", &[!trivial, both], &[introduced]);
        let reflexive = self.steps.by("eq_reflexive", &[trivial], &[]);
        let both = self.steps.by("resolution", &[both], &[implication, reflexive]);
        let step = self.steps.add(Rule::Named("and"), &[cases], &[both], &[Rational::ONE]);
        self.axioms.insert(node, step);
        step
    }
}
