//! What each name means, and how to forget the meanings that a scope gave.
//!
//! Invariant: a symbol or sort that the script defined is never defined again while it lasts,
//! except after [`Symbols::allow_redeclaration`].

use hashbrown::HashMap;

use crate::index::{Id, IdVec};
use crate::input::ReadError;
use crate::input::smt2::{Name, Names, Word, show};
use crate::term::{Function, Operator, Sort, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub(super) enum Meaning {
    Unknown,
    Term(Term),
    /// Bound by `let` or as a parameter. The number tells apart the binders that are open.
    Bound(Term, u32),
    Operator(Operator),
    /// An operator that QF_LRA lacks, so that a script may give the name another meaning.
    Extension(Operator),
    /// Declared with a sort or by a command that is not supported. Any use is an error.
    Unsupported,
    /// An index into [`Symbols::macros`].
    Macro(u32),
}

/// A function with parameters, which stand in its body as variables.
pub(super) struct Macro {
    pub(super) parameters: Vec<Term>,
    pub(super) body: Term,
}

/// What a sort expression comes down to.
#[derive(Clone, Copy, Debug)]
pub(super) enum SortValue {
    Known(Sort),
    Parameter(u32),
    /// It may be named, but no term can have it. With the offset at which it was last named.
    Unsupported(OtherSort, u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum OtherSort {
    /// From `declare-sort`.
    Uninterpreted,
    Indexed,
    Unknown(Name),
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
    meaning: Meaning,
    previous: Meaning,
    is_global: bool,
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
    /// The meanings that a new declaration may hide.
    replaceable: HashMap<Name, Meaning>,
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
            replaceable: HashMap::new(),
            kept: Mark::default(),
        };
        let constants = [("true", Term::TRUE), ("false", Term::FALSE)];
        let constants = constants.map(|(word, term)| (word, Meaning::Term(term)));
        let functions = Function::NAMED.map(|row| (row.0, Operator::Function(row.1)));
        let standard = Operator::STANDARD.iter().map(|row| (row.0, Meaning::Operator(row.1)));
        let extensions = Operator::EXTENSIONS.iter().chain(&functions);
        let extensions = extensions.map(|row| (row.0, Meaning::Extension(row.1)));
        for (word, meaning) in standard.chain(extensions).chain(constants) {
            let name = symbols.names.intern(word.as_bytes());
            symbols.admit_new_names();
            symbols.meanings[name] = meaning;
        }
        for (word, sort) in [("Bool", Sort::Bool), ("Real", Sort::Real)] {
            let definition = SortDefinition { parameters: 0, value: SortValue::Known(sort) };
            symbols.sorts.insert(symbols.names.intern(word.as_bytes()), definition);
        }
        symbols.kept = symbols.mark();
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
        matches!(self.meanings[name], Meaning::Unknown | Meaning::Extension(_))
            || self.replaceable.get(&name) == Some(&self.meanings[name])
    }

    /// Lets every name that is not global be declared once more, while it keeps its meaning until
    /// then. This serves both the clients that expect `reset-assertions` to drop it, and Z3's.
    pub(super) fn allow_redeclaration(&mut self) {
        let local = self.entries.iter().filter(|e| !e.is_global && e.role != Role::Sort);
        self.replaceable = local.map(|entry| (entry.name, entry.meaning)).collect();
    }

    /// Gives a meaning to a name that [`Symbols::is_free`].
    pub(super) fn define(&mut self, name: Name, role: Role, meaning: Meaning) {
        let previous = std::mem::replace(&mut self.meanings[name], meaning);
        self.entries.push(Entry { name, role, meaning, previous, is_global: false });
    }

    pub(super) fn define_macro(&mut self, name: Name, definition: Macro) {
        self.define(name, Role::Defined, Meaning::Macro(self.macros.len() as u32));
        self.macros.push(definition);
    }

    pub(super) fn define_sort(&mut self, name: Name, definition: SortDefinition) {
        self.sorts.insert(name, definition);
        self.entries.push(Entry {
            name,
            role: Role::Sort,
            meaning: Meaning::Unknown,
            previous: Meaning::Unknown,
            is_global: false,
        });
    }

    /// The constants of one role, oldest first.
    pub(super) fn constants(&self, role: Role) -> impl Iterator<Item = (&[u8], Term)> {
        let entries = self.entries.iter().filter(move |entry| entry.role == role);
        entries.filter_map(|entry| match self.meanings[entry.name] {
            Meaning::Term(term) if entry.meaning == Meaning::Term(term) => {
                Some((self.names.spelling(entry.name), term))
            }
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

    /// Protects the meanings given since the mark from [`Symbols::truncate`] and
    /// [`Symbols::keep_only_global`]. No scope that is open may hold any other meaning.
    pub(super) fn make_global(&mut self, since: Mark) {
        self.entries[since.entries..].iter_mut().for_each(|entry| entry.is_global = true);
        self.kept = self.mark();
    }

    pub(super) fn keep_only_global(&mut self) {
        self.truncate(Mark::default());
        self.replaceable.clear();
        for entry in self.entries.extract_if(.., |entry| !entry.is_global) {
            match entry.role {
                Role::Sort => _ = self.sorts.remove(&entry.name),
                _ => self.meanings[entry.name] = entry.previous,
            }
        }
        self.kept = self.mark();
    }

    /// The newest term that a symbol needs.
    pub(super) fn newest_term(&self) -> Option<Term> {
        let constants = self.entries.iter().filter_map(|entry| match entry.meaning {
            Meaning::Term(term) => Some(term),
            _ => None,
        });
        let macros = self.macros.iter().flat_map(|m| m.parameters.iter().chain([&m.body]));
        constants.chain(macros.copied()).max()
    }

    /// An error about a name, which the predicate completes.
    #[cold]
    pub(super) fn refuse(&self, word: Word, predicate: &str) -> ReadError {
        let name = match self.names.spelling(word.name) {
            b"" => "||".into(),
            spelling => show(spelling),
        };
        ReadError::refuse(word.at, format!("{name} {predicate}"))
    }

    pub(super) fn expect_free(&self, word: Word) -> Result<(), ReadError> {
        self.is_free(word.name)
            .then_some(())
            .ok_or_else(|| self.refuse(word, "is already declared"))
    }

    /// Refuses an application unless its number of arguments is from the least to the most.
    #[inline]
    pub(super) fn expect_count(
        &self,
        word: Word,
        (least, most): (usize, usize),
        found: usize,
    ) -> Result<(), ReadError> {
        if (least..=most).contains(&found) {
            return Ok(());
        }
        let range = if least == most { "" } else { "at least " };
        let plural = if least == 1 { "" } else { "s" };
        Err(self.refuse(word, &format!("takes {range}{least} argument{plural}, not {found}")))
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
