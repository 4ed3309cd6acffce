//! What each name means, and how to forget the meanings that a scope gave.
//!
//! Invariant: a symbol or sort that the script defined is never defined again while it lasts.

use hashbrown::HashMap;

use crate::index::{Id, IdVec};
use crate::input::smt2::{Name, Names};
use crate::term::{Function, Operator, Sort, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub(super) enum Meaning {
    Unknown,
    Term(Term),
    /// Bound by `let` or as a parameter. The number tells apart the binders that are open.
    Bound(Term, u32),
    Operator(Operator),
    /// An index into [`Symbols::macros`].
    Macro(u32),
}

/// A function with parameters, which stand in its body as variables.
pub(super) struct Macro {
    pub(super) parameters: Vec<Term>,
    pub(super) body: Term,
}

/// With only two sorts, any sort expression comes down to one of them or to a parameter.
#[derive(Clone, Copy, Debug)]
pub(super) enum SortValue {
    Known(Sort),
    Parameter(u32),
}

#[derive(Clone, Copy)]
pub(super) struct SortDefinition {
    pub(super) parameters: u32,
    pub(super) value: SortValue,
}

/// How a name got its meaning.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Declared,
    Defined,
    Label,
    Sort,
}

struct Entry {
    name: Name,
    role: Role,
    previous: Meaning,
}

/// A state of the table to return to.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    names: usize,
    entries: usize,
}

pub(super) struct Symbols {
    pub(super) names: Names,
    /// May be shorter than `names` until [`Symbols::admit_new_names`].
    pub(super) meanings: IdVec<Name, Meaning>,
    pub(super) macros: Vec<Macro>,
    pub(super) sorts: HashMap<Name, SortDefinition>,
    entries: Vec<Entry>,
    /// [`Symbols::truncate`] keeps at least this much.
    kept: Mark,
}

impl Default for Symbols {
    fn default() -> Self {
        let mut symbols = Self {
            names: Names::default(),
            meanings: IdVec::default(),
            macros: Vec::new(),
            sorts: HashMap::new(),
            entries: Vec::new(),
            kept: Mark::default(),
        };
        let constants = [("true", Term::TRUE), ("false", Term::FALSE)];
        let constants = constants.map(|(word, term)| (word, Meaning::Term(term)));
        let functions = Function::NAMED.map(|row| (row.0, Operator::Function(row.1)));
        let operators =
            Operator::ALL.iter().chain(&functions).map(|row| (row.0, Meaning::Operator(row.1)));
        for (word, meaning) in operators.chain(constants) {
            let name = symbols.names.intern(word.as_bytes());
            symbols.admit_new_names();
            symbols.meanings[name] = meaning;
        }
        for (word, sort) in [("Bool", Sort::Bool), ("Real", Sort::Real)] {
            let definition = SortDefinition { parameters: 0, value: SortValue::Known(sort) };
            symbols.sorts.insert(symbols.names.intern(word.as_bytes()), definition);
        }
        symbols.keep_all();
        symbols
    }
}

impl Symbols {
    pub(super) fn admit_new_names(&mut self) {
        self.meanings.resize(self.names.len(), Meaning::Unknown);
    }

    /// The term that a constant of the script stands for.
    pub(super) fn find(&self, spelling: &[u8]) -> Option<Term> {
        match self.meanings.get(self.names.find(spelling)?.index())? {
            Meaning::Term(term) => Some(*term),
            _ => None,
        }
    }

    pub(super) fn is_free(&self, name: Name) -> bool {
        match self.meanings[name] {
            Meaning::Unknown => true,
            Meaning::Operator(operator) => operator.is_extension(),
            _ => false,
        }
    }

    /// Gives a meaning to a name that [`Symbols::is_free`].
    pub(super) fn define(&mut self, name: Name, role: Role, meaning: Meaning) {
        let previous = std::mem::replace(&mut self.meanings[name], meaning);
        self.entries.push(Entry { name, role, previous });
    }

    pub(super) fn define_macro(&mut self, name: Name, definition: Macro) {
        self.define(name, Role::Defined, Meaning::Macro(self.macros.len() as u32));
        self.macros.push(definition);
    }

    pub(super) fn define_sort(&mut self, name: Name, definition: SortDefinition) {
        self.sorts.insert(name, definition);
        self.entries.push(Entry { name, role: Role::Sort, previous: Meaning::Unknown });
    }

    /// The constants of one role, oldest first.
    pub(super) fn constants(&self, role: Role) -> impl Iterator<Item = (&[u8], Term)> {
        let entries = self.entries.iter().filter(move |entry| entry.role == role);
        entries.filter_map(|entry| match self.meanings[entry.name] {
            Meaning::Term(term) => Some((self.names.spelling(entry.name), term)),
            _ => None,
        })
    }

    /// The number of names that scripts have given a meaning.
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { names: self.names.len(), entries: self.entries.len() }
    }

    /// Whether any name has been given a meaning since the mark.
    pub(super) fn has_grown(&self, since: Mark) -> bool {
        self.entries.len() > since.entries
    }

    /// Protects every name and meaning so far from [`Symbols::truncate`].
    pub(super) fn keep_all(&mut self) {
        self.kept = self.mark();
    }

    pub(super) fn truncate(&mut self, mark: Mark) {
        for entry in self.entries.drain(mark.entries.max(self.kept.entries)..).rev() {
            if entry.role == Role::Sort {
                self.sorts.remove(&entry.name);
            } else if let Meaning::Macro(index) =
                std::mem::replace(&mut self.meanings[entry.name], entry.previous)
            {
                self.macros.truncate(index as usize);
            }
        }
        self.names.truncate(mark.names.max(self.kept.names));
        self.meanings.truncate(self.names.len());
    }
}
