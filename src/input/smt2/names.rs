//! Gives each distinct symbol a small number, so that its meaning is one array access away.
//!
//! Invariant: numbers are handed out in order, and the reserved words have the first.

use std::hash::{BuildHasher, Hasher};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::Token;
use crate::index::{Id, id_type};

id_type! {
    /// A symbol. `x` and `|x|` are the same one.
    Name
}

/// The words that are not symbols unless they are quoted.
pub(super) const RESERVED: [(&str, Token); 8] = [
    ("let", Token::Let),
    ("!", Token::Annotate),
    ("as", Token::As),
    ("_", Token::Index),
    ("forall", Token::Binder),
    ("exists", Token::Binder),
    ("match", Token::Binder),
    ("lambda", Token::Binder),
];

#[derive(Clone, Copy)]
struct Entry {
    start: usize,
    length: u32,
    hash: u32,
}

pub(crate) struct Names {
    spellings: Vec<u8>,
    entries: Vec<Entry>,
    table: HashTable<Name>,
    hasher: DefaultHashBuilder,
}

/// The table wants entropy in both the high and the low bits.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Self {
            spellings: Vec::new(),
            entries: Vec::new(),
            table: HashTable::with_capacity(100),
            hasher: DefaultHashBuilder::default(),
        };
        for (word, _) in RESERVED {
            names.intern(word.as_bytes());
        }
        names
    }
}

impl Names {
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub(crate) fn spelling(&self, name: Name) -> &[u8] {
        let entry = &self.entries[name.index()];
        &self.spellings[entry.start..][..entry.length as usize]
    }

    pub(crate) fn find(&self, spelling: &[u8]) -> Option<Name> {
        self.find_hashed(spelling, self.hash(spelling))
    }

    #[inline]
    pub(crate) fn intern(&mut self, spelling: &[u8]) -> Name {
        let hash = self.hash(spelling);
        self.find_hashed(spelling, hash).unwrap_or_else(|| self.add(spelling, hash))
    }

    /// Forgets the names made since [`Names::len`] was `length`.
    pub(crate) fn truncate(&mut self, length: usize) {
        while self.len() > length {
            let Some(entry) = self.entries.pop() else { break };
            let name = Name::from_index(self.len());
            if let Ok(slot) = self.table.find_entry(spread(entry.hash), |&other| other == name) {
                slot.remove();
            }
            self.spellings.truncate(entry.start);
        }
    }

    #[inline]
    fn hash(&self, spelling: &[u8]) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(spelling);
        hasher.finish() as u32
    }

    #[inline]
    fn find_hashed(&self, spelling: &[u8], hash: u32) -> Option<Name> {
        self.table.find(spread(hash), |&name| self.spelling(name) == spelling).copied()
    }

    fn add(&mut self, spelling: &[u8], hash: u32) -> Name {
        let name = Name::from_index(self.len());
        self.entries.push(Entry {
            start: self.spellings.len(),
            length: spelling.len() as u32,
            hash,
        });
        self.spellings.extend_from_slice(spelling);
        let entries = &self.entries;
        self.table.insert_unique(spread(hash), name, |name| spread(entries[name.index()].hash));
        name
    }
}
