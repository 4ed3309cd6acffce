//! Craig interpolants for every cut of a sequence of parts, from one resolution graph.
//!
//! Cut `k` has the parts up to `k` on its side A, and the others on its side B. Each clause `C`
//! gets a partial interpolant `I` for each cut, over symbols that both sides have, such that A and
//! the negation of `C`'s literals of A imply `I`, while B and the negation of its literals of B
//! contradict `I`. For the empty clause that is an interpolant. The rules are those of D'Silva,
//! Kroening, Purandare and Weissenbacher, "Interpolant Strength".

mod connect;
mod farkas;
mod parts;

use hashbrown::{HashMap, HashSet};

use crate::limits::{Limits, UnknownReason};
use crate::options::{InterpolationOptions, Labelling};
use crate::proof::{Clause, Graph, NodeId, Origin, Rule};
use crate::term::{Term, TermError, Terms};
use connect::{conjoin, disjoin};
use parts::{Parts, Span};

/// Why there are no interpolants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InterpolationError {
    /// The refutation has an atom that no one part can state.
    Mixed,
    Limit(UnknownReason),
}

impl From<UnknownReason> for InterpolationError {
    fn from(reason: UnknownReason) -> Self {
        Self::Limit(reason)
    }
}

impl From<TermError> for InterpolationError {
    fn from(_: TermError) -> Self {
        Self::Limit(UnknownReason::Memory)
    }
}

/// A refutation, and which of so many `parts` each of its premises belongs to.
pub(crate) struct Task<'a> {
    pub(crate) graph: &'a Graph,
    /// It denies some of the assumptions.
    pub(crate) root: NodeId,
    /// The conjuncts and the assumptions.
    pub(crate) premises: HashMap<Term, usize>,
    pub(crate) parts: usize,
}

/// One interpolant for each cut. Each, with the part after its cut, implies the next.
pub(crate) fn interpolate(
    task: &Task<'_>,
    options: &InterpolationOptions,
    terms: &mut Terms,
    limits: &Limits,
) -> Result<Vec<Term>, InterpolationError> {
    let order = task.graph.postorder(task.root);
    let mut parts = Parts::new(&task.premises, terms);
    let mut homes = HashMap::new();
    for &node in &order {
        if let Clause { literals, rule: Rule::Input(origin) } = &task.graph.clauses[node] {
            let home = match origin {
                Origin::Conjunct(conjunct) => task.premises[conjunct],
                _ => parts.home_of_definition(literals, terms)?,
            };
            parts.note_clause(literals, home);
            homes.insert(node, home);
        }
    }
    let denied = &task.graph.clauses[task.root].literals;
    denied.iter().for_each(|&literal| parts.note_clause(&[literal], task.premises[&!literal]));

    let mut builder = Builder { parts, cuts: task.parts - 1, options, terms };
    let mut partial: HashMap<NodeId, Vec<Term>> = HashMap::new();
    for &node in &order {
        limits.check()?;
        let Clause { literals, rule } = &task.graph.clauses[node];
        let interpolants = match rule {
            Rule::Input(_) => builder.input(literals, homes[&node])?,
            Rule::Lemma(weights) => {
                let mut premises = Vec::new();
                for (&literal, weight) in literals.iter().zip(weights) {
                    let span = builder.parts.span(literal, builder.terms)?;
                    let part =
                        if options.labelling == Labelling::Dual { span.first } else { span.last };
                    premises.push((!literal, weight, part));
                }
                let Builder { parts, cuts, terms, .. } = &mut builder;
                farkas::interpolate(&premises, *cuts, options.summation, parts, terms)?
            }
            Rule::Resolvent(chain) => {
                let premise =
                    |node: &NodeId| (&task.graph.clauses[*node].literals[..], &partial[node][..]);
                builder.resolve(&chain.iter().map(premise).collect::<Vec<_>>())?
            }
        };
        partial.insert(node, interpolants);
    }

    let mut units = Vec::new();
    for &literal in denied {
        units.push(([!literal], builder.input(&[!literal], task.premises[&!literal])?));
    }
    let mut chain = vec![(&denied[..], &partial[&task.root][..])];
    chain.extend(units.iter().map(|(unit, interpolants)| (&unit[..], &interpolants[..])));
    let interpolants = builder.resolve(&chain)?;
    Ok(connect::flatten(&interpolants, terms, limits)?)
}

/// Which side of a cut a literal counts for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Label {
    A,
    B,
    Both,
}

struct Builder<'a> {
    parts: Parts,
    cuts: usize,
    options: &'a InterpolationOptions,
    terms: &'a mut Terms,
}

impl Builder<'_> {
    fn label(&self, Span { first, last }: Span, cut: usize) -> Label {
        match self.options.labelling {
            _ if last <= cut => Label::A,
            _ if first > cut => Label::B,
            Labelling::McMillan => Label::B,
            Labelling::Pudlak => Label::Both,
            Labelling::Dual => Label::A,
        }
    }

    /// A clause of one side contributes those of its literals that count for the other.
    fn input(&mut self, literals: &[Term], home: usize) -> Result<Vec<Term>, InterpolationError> {
        let spans = literals.iter().map(|&literal| self.parts.span(literal, self.terms));
        let spans = spans.collect::<Result<Vec<_>, _>>()?;
        let cuts = 0..self.cuts;
        let interpolant = |cut| {
            let other = if home <= cut { Label::B } else { Label::A };
            let foreign =
                literals.iter().zip(&spans).filter(|pair| self.label(*pair.1, cut) == other);
            let foreign: Vec<Term> = foreign.map(|pair| *pair.0).collect();
            disjoin(foreign, self.terms).negate_if(home > cut)
        };
        Ok(cuts.map(interpolant).collect())
    }

    /// Resolves a chain of clauses, each given with its partial interpolants.
    fn resolve(&mut self, chain: &[(&[Term], &[Term])]) -> Result<Vec<Term>, InterpolationError> {
        let mut resolvent: HashSet<Term> = chain[0].0.iter().copied().collect();
        let mut steps = Vec::new();
        for &(literals, interpolants) in &chain[1..] {
            for &literal in literals {
                match resolvent.remove(&!literal) {
                    true => {
                        steps.push((literal, self.parts.span(literal, self.terms)?, interpolants))
                    }
                    false => drop(resolvent.insert(literal)),
                }
            }
        }
        let cuts = 0..self.cuts;
        let interpolant = |cut: usize| {
            // Steps in a row with one label make one long conjunction or disjunction.
            let (mut operands, mut label) = (vec![chain[0].1[cut]], Label::B);
            let close = |operands: Vec<Term>, label, terms: &mut Terms| match label {
                Label::A => disjoin(operands, terms),
                _ => conjoin(operands, terms),
            };
            for &(pivot, span, interpolants) in &steps {
                let next = self.label(span, cut);
                if next != label || next == Label::Both {
                    operands = vec![close(operands, label, self.terms)];
                    label = next;
                }
                operands.push(interpolants[cut]);
                if next == Label::Both {
                    operands[0] = disjoin(vec![!pivot, operands[0]], self.terms);
                    operands[1] = disjoin(vec![pivot, operands[1]], self.terms);
                }
            }
            close(operands, label, self.terms)
        };
        Ok(cuts.map(interpolant).collect())
    }
}
