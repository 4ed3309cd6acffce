//! Translates a system to gates: the value of each term, and how far each formula is from true.
//!
//! Every term gets its gates. Linking then keeps those that the goals need.

use hashbrown::HashMap;

use super::circuit::{Gate, Operation, Wire};
use crate::index::IdVec;
use crate::piecewise::system::{Case, Definition, Rule, System};
use crate::term::{Atom, Node, Relation, Sort, Sum, Term, Terms};

/// A wire, and whether the term is its negation. That spares a gate for most negations.
type Signed = (Wire, bool);

#[derive(Default)]
pub(super) struct Gates {
    pub(super) gates: IdVec<Wire, Gate>,
    /// The value of each constant; zero for the other wires.
    pub(super) start: IdVec<Wire, f32>,
    /// The inputs, with their wires.
    pub(super) inputs: Vec<(Term, Wire)>,
    /// The cost of each formula, with its sign: zero if it is true, else positive.
    pub(super) costs: HashMap<Term, Wire>,
    values: HashMap<Term, Signed>,
    /// The Boolean terms that depend on a comparison, and so can be nearly true.
    graded: hashbrown::HashSet<Term>,
    known: HashMap<Gate, Wire>,
    constants: HashMap<u32, Wire>,
}

impl Gates {
    pub(super) fn new(system: &System, terms: &Terms) -> Self {
        let mut gates = Self::default();
        for &term in &system.order {
            let definition = system.definitions.get(&term);
            let value = gates.value_of(term, definition, terms);
            gates.values.insert(term, value);
            if terms.sort(term) == Sort::Bool {
                gates.add_costs(term, definition, terms);
            }
        }
        gates
    }

    fn source(&mut self, start: f32) -> Wire {
        self.start.push(start);
        self.gates.add(Gate { operation: Operation::Source, arguments: Vec::new() })
    }

    fn constant(&mut self, value: f64) -> Wire {
        let value = value as f32;
        let wire = self.constants.get(&value.to_bits()).copied();
        let wire = wire.unwrap_or_else(|| self.source(value));
        self.constants.insert(value.to_bits(), wire);
        wire
    }

    fn gate(&mut self, operation: Operation, arguments: &[Wire]) -> Wire {
        let mut gate = Gate { operation, arguments: arguments.to_vec() };
        if matches!(operation, Operation::Add | Operation::Min | Operation::Max) {
            gate.arguments.sort_unstable();
        }
        *self.known.entry(gate).or_insert_with_key(|gate| {
            self.start.push(0.0);
            self.gates.add(gate.clone())
        })
    }

    fn fold(&mut self, operation: Operation, wires: Vec<Wire>) -> Wire {
        let folded = wires.into_iter().reduce(|a, b| self.gate(operation, &[a, b]));
        folded.expect("a connective has arguments")
    }

    fn signed(&self, term: Term) -> Signed {
        let (wire, negated) = self.values[&term.positive()];
        (wire, negated != term.is_negated())
    }

    fn value(&mut self, term: Term) -> Wire {
        let (wire, negated) = self.signed(term);
        if !negated {
            return wire;
        }
        let arguments = [self.constant(1.0), wire, self.constant(-1.0)];
        self.gate(Operation::AddProduct, &arguments)
    }

    fn select(&mut self, condition: Term, then: Wire, otherwise: Wire) -> Wire {
        match self.signed(condition) {
            _ if condition == Term::TRUE => then,
            (wire, false) => self.gate(Operation::Select, &[wire, then, otherwise]),
            (wire, true) => self.gate(Operation::Select, &[wire, otherwise, then]),
        }
    }

    fn value_of(&mut self, term: Term, definition: Option<&Definition>, terms: &Terms) -> Signed {
        let wire = match (terms.node(term), definition) {
            (_, Some(definition)) if definition.cases.len() == 1 => {
                return self.signed(definition.cases[0].value);
            }
            (_, Some(definition)) => self.choose(definition),
            (Node::True, _) => self.constant(1.0),
            (Node::And(parts), _) => {
                let negated = 2 * parts.iter().filter(|&&part| self.signed(part).1).count();
                let negated = negated > parts.len();
                let wires = parts.iter().map(|&part| self.value(part.negate_if(negated))).collect();
                let operation = if negated { Operation::Max } else { Operation::Min };
                return (self.fold(operation, wires), negated);
            }
            (Node::Xor(a, b), _) => {
                let (then, otherwise) = (self.value(!b), self.value(b));
                self.select(a, then, otherwise)
            }
            (Node::Ite(condition, then, otherwise), _) => {
                let (then, otherwise) = (self.value(then), self.value(otherwise));
                self.select(condition, then, otherwise)
            }
            (Node::Atom(atom), _) => {
                let sides = self.inequalities(atom, terms);
                let wires = sides.iter().map(|sides| self.gate(Operation::AtMost, sides)).collect();
                self.fold(Operation::Min, wires)
            }
            (Node::Sum(sum), _) => {
                let (wire, factor) = self.scaled_sum(sum);
                if factor == 1.0 && sum.constant.is_zero() {
                    return (wire, false);
                }
                let arguments = [self.constant(sum.constant.to_f64()), wire, self.constant(factor)];
                match sum.terms {
                    [] => arguments[0],
                    _ => self.gate(Operation::AddProduct, &arguments),
                }
            }
            (Node::Apply(..) | Node::Distinct(_), _) => unreachable!("no system has one"),
            (Node::Variable(_), _) => {
                let wire = self.source(0.0);
                self.inputs.push((term, wire));
                wire
            }
        };
        (wire, false)
    }

    fn choose(&mut self, Definition { cases, rule, .. }: &Definition) -> Wire {
        let (operation, absent) = match rule {
            Rule::Least => (Operation::Min, f64::INFINITY),
            Rule::Greatest => (Operation::Max, f64::NEG_INFINITY),
            Rule::First => {
                let last = self.value(cases[cases.len() - 1].value);
                return cases.iter().rev().skip(1).fold(last, |otherwise, case| {
                    let then = self.value(case.value);
                    self.select(case.guard, then, otherwise)
                });
            }
        };
        let absent = self.constant(absent);
        let masked = |&Case { guard, value }: &Case| {
            let value = self.value(value);
            self.select(guard, value, absent)
        };
        let wires = cases.iter().map(masked).collect();
        self.fold(operation, wires)
    }

    /// The monomials of a sum as a wire times a factor. Multiples of a sum share the wire.
    fn scaled_sum(&mut self, sum: Sum<'_>) -> (Wire, f64) {
        let Some(first) = sum.coefficients.first() else { return (self.constant(0.0), 0.0) };
        let largest = sum.coefficients.iter().map(|c| c.to_f64().abs()).fold(0.0, f64::max);
        let factor = if first.is_negative() { -largest } else { largest };
        let mut arguments = Vec::new();
        for (term, coefficient) in sum.monomials() {
            arguments.extend([self.value(term), self.constant(coefficient.to_f64() / factor)]);
        }
        let one = self.constant(1.0);
        let wire = match arguments[..] {
            [only, _] => only,
            [a, p, b, q] if (p, q) == (one, one) => self.gate(Operation::Add, &[a, b]),
            [a, p, b, q] if p == one => self.gate(Operation::AddProduct, &[a, b, q]),
            _ => self.gate(Operation::Dot, &arguments),
        };
        (wire, factor)
    }

    /// The atom as one or two pairs of wires, of which the first is at most the second.
    fn inequalities(&mut self, atom: Atom<'_>, terms: &Terms) -> Vec<[Wire; 2]> {
        let (form, factor) = match terms.node(atom.form) {
            Node::Sum(sum) => self.scaled_sum(sum),
            _ => (self.value(atom.form), 1.0),
        };
        let bound = self.constant(atom.bound.to_f64() / factor);
        match atom.relation {
            Relation::AtMost => vec![[form, bound]],
            Relation::AtLeast => vec![[bound, form]],
            Relation::Equal => vec![[form, bound], [bound, form]],
        }
    }

    /// A conjunction costs the sum of its parts, and a disjunction the least of them.
    fn add_costs(&mut self, term: Term, definition: Option<&Definition>, terms: &Terms) {
        let meaning = definition.map(|definition| definition.cases[0].value);
        let mut parts = terms.arguments(term).iter().chain(&meaning);
        let is_graded = matches!(terms.node(term), Node::Atom(_))
            || parts.any(|part| self.graded.contains(&part.positive()));
        self.graded.extend(is_graded.then_some(term));
        for negated in [false, true] {
            let formula = term.negate_if(negated);
            let cost = |part: Term| self.costs[&part.negate_if(negated)];
            let combination = if negated { Operation::Min } else { Operation::Add };
            let wire = match (terms.node(term), meaning) {
                (_, Some(meaning)) if is_graded => cost(meaning),
                (Node::And(parts), _) => {
                    let wires = parts.iter().map(|&part| cost(part)).collect();
                    self.fold(combination, wires)
                }
                (Node::Ite(condition, then, otherwise), _) if is_graded => {
                    let (then, otherwise) = (cost(then), cost(otherwise));
                    self.select(condition, then, otherwise)
                }
                (Node::Atom(atom), _) => {
                    let sides = self.inequalities(atom, terms);
                    let miss = |[low, high]: [Wire; 2]| match negated {
                        false => self.gate(Operation::Miss, &[low, high]),
                        true => self.gate(Operation::StrictMiss, &[high, low]),
                    };
                    let wires = sides.into_iter().map(miss).collect();
                    self.fold(combination, wires)
                }
                _ => self.value(!formula),
            };
            self.costs.insert(formula, wire);
        }
    }
}
