//! The objectives as the user states them. They form a stack, like the assertions.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::number::Rational;
use crate::term::Term;

/// The serial number of the next objective, of whichever solver.
static NEXT_SERIAL: AtomicU64 = AtomicU64::new(0);

/// A formula that costs its weight when it is false.
#[derive(Clone, Debug)]
pub(crate) struct Soft {
    pub(crate) formula: Term,
    pub(crate) weight: Rational,
}

#[derive(Clone, Debug)]
pub(crate) enum Goal {
    Minimize(Term),
    Maximize(Term),
    /// Minimise the weight of those that are false.
    Satisfy(Vec<Soft>),
}

impl Goal {
    pub(crate) fn terms(&self) -> Vec<Term> {
        match self {
            Self::Minimize(term) | Self::Maximize(term) => vec![*term],
            Self::Satisfy(softs) => softs.iter().map(|soft| soft.formula).collect(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Objective {
    /// As `get-objectives` prints it.
    pub(crate) name: Vec<u8>,
    pub(crate) goal: Goal,
    /// No other objective has had it, so a handle cannot outlive its own unnoticed.
    pub(crate) serial: u64,
}

#[derive(Default)]
pub(crate) struct Objectives {
    list: Vec<Objective>,
    /// For each addition, oldest first, the position of the objective that it made or joined.
    additions: Vec<usize>,
}

impl Objectives {
    pub(crate) fn list(&self) -> &[Objective] {
        &self.list
    }

    /// Soft constraints join the group of the same name, if there is one. Returns the objective.
    pub(crate) fn add(&mut self, name: &[u8], goal: Goal) -> &Objective {
        let is_group =
            |other: &Objective| matches!(other.goal, Goal::Satisfy(_)) && other.name == name;
        let group = matches!(goal, Goal::Satisfy(_)).then(|| self.list.iter().rposition(is_group));
        let position = group.flatten().unwrap_or(self.list.len());
        let count = if let Goal::Satisfy(new) = &goal { new.len() } else { 1 };
        self.additions.extend(std::iter::repeat_n(position, count));
        match (self.list.get_mut(position), goal) {
            (Some(Objective { goal: Goal::Satisfy(old), .. }), Goal::Satisfy(new)) => {
                old.extend(new)
            }
            (_, goal) => {
                let serial = NEXT_SERIAL.fetch_add(1, Ordering::Relaxed);
                self.list.push(Objective { name: name.into(), goal, serial });
            }
        }
        &self.list[position]
    }

    /// A size to which the stack can be truncated.
    pub(crate) fn mark(&self) -> usize {
        self.additions.len()
    }

    pub(crate) fn truncate(&mut self, mark: usize) {
        for position in self.additions.drain(mark..).rev() {
            match &mut self.list[position].goal {
                Goal::Satisfy(softs) if softs.len() > 1 => drop(softs.pop()),
                _ => self.list.truncate(position),
            }
        }
    }
}
