//! Writes derivations as Farkas lemmas and clauses that follow by unit propagation.

use hashbrown::HashMap;

use super::branching::Split;
use super::facts::{Derivation, Fact, Lemma, Premise, Subject};
use super::network::{Network, Real, Slot, UPPER};
use crate::number::Rational;
use crate::piecewise::system::System;
use crate::term::{Comparison, Node, Relation, Term, Terms};

/// Why some literals cannot hold together, beside the formulas that the system was read from.
#[derive(Default)]
pub(crate) struct Argument {
    /// A real `ite`, if the argument needs the clauses that tie it to its two branches.
    pub(crate) ite: Option<Term>,
    /// Inequalities with their Farkas coefficients.
    pub(crate) lemmas: Vec<Vec<(Term, Rational)>>,
    /// Each in turn, together with the `conflict`, is refuted by unit propagation.
    pub(crate) cases: Vec<Vec<Term>>,
    /// Then so are these alone.
    pub(crate) conflict: Vec<Term>,
}

/// Gives facts their atoms.
#[derive(Default)]
pub(super) struct Recorder {
    /// That of a fact from an abandoned branch is replaced before it is used again.
    atoms: HashMap<Fact, Term>,
}

/// What premises refer to.
pub(super) struct Scene<'a> {
    pub(super) system: &'a System,
    pub(super) network: &'a Network,
    pub(super) splits: &'a [Split],
}

impl Scene<'_> {
    fn literal(&self, split: &Split, terms: &mut Terms) -> Term {
        let input = self.network.reals[split.input].0;
        terms.atom(input, Relation::AtMost, split.at.exact.clone()).negate_if(split.side != UPPER)
    }

    /// The decisions that lead to the box at this depth.
    pub(super) fn decisions(&self, depth: usize, terms: &mut Terms) -> Vec<Term> {
        self.splits[..depth].iter().map(|split| self.literal(split, terms)).collect()
    }

    fn end(&self, depth: usize, input: Slot, side: usize, terms: &mut Terms) -> Term {
        let split = self.splits[..depth].iter().rfind(|s| (s.input, s.side) == (input, side));
        match (split, &self.network.reals[input].1) {
            (Some(split), _) => self.literal(split, terms),
            (None, Real::Input(ends)) => self.system.conjuncts[ends[side].1].formula,
            (None, Real::Unit(_)) => unreachable!("only inputs have ends"),
        }
    }
}

impl Recorder {
    pub(super) fn atom(&self, fact: Fact) -> Term {
        self.atoms[&fact]
    }

    /// The argument against the fact's negation, in its box. Its premises have been recorded.
    pub(super) fn argue(
        &mut self,
        fact: Fact,
        Derivation { mut form, lemmas }: Derivation,
        scene: &Scene<'_>,
        terms: &mut Terms,
    ) -> Argument {
        let atom = terms.compare_with_zero(&mut form, Comparison::AtMost);
        self.atoms.insert(fact, atom);
        let mut literals = |lemma: Lemma| {
            let literal = |(premise, weight)| match premise {
                Premise::Literal(literal) => (literal, weight),
                Premise::Fact(fact) => (self.atom(fact), weight),
                Premise::End(input, side) => (scene.end(fact.depth, input, side, terms), weight),
                Premise::Denial => (!atom, weight),
            };
            lemma.into_iter().map(literal).collect()
        };
        let mut argument = Argument {
            lemmas: lemmas.into_iter().map(&mut literals).collect(),
            ..Argument::default()
        };
        argument.conflict = scene.decisions(fact.depth, terms);
        argument.conflict.push(!atom);
        if let Subject::Line(slot) = fact.subject
            && let (term, Real::Unit(unit)) = &scene.network.reals[slot]
        {
            let clashes = unit.cubes.clashes.iter();
            argument.lemmas.extend(clashes.map(|pair| pair.map(|l| (l, Rational::ONE)).to_vec()));
            argument
                .cases
                .extend(unit.cubes.outline.iter().filter(|path| !path.is_empty()).cloned());
            argument.ite = matches!(terms.node(*term), Node::Ite(..)).then_some(*term);
        }
        argument
    }
}
