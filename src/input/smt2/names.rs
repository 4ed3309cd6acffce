//! Gives each distinct symbol a small number, so that its meaning is one array access away.
//!
//! Invariant: numbers are handed out in order, and the reserved words have the first.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::Token;
use crate::hash::{mix, spread};
use crate::index::{Id, id_type};

id_type! {
    /// A symbol. `x` and `|x|` are the same one.
    Name
}

/// The words that are not symbols unless they are quoted.
pub(super) const RESERVED: [(&str, Token); 7] = [
    ("let", Token::Let),
    ("!", Token::Annotate),
    ("as", Token::As),
    ("_", Token::Index),
    ("forall", Token::Binder),
    ("exists", Token::Binder),
    ("match", Token::Binder),
];

/// A spelling of at most this many bytes is its own key, so finding it compares no text.
const SHORT: usize = 7;

#[derive(Clone, Copy)]
struct Slot {
    key: u64,
    hash: u32,
    name: Name,
}

pub(crate) struct Names {
    spellings: Vec<u8>,
    /// Where each spelling starts, and where the last one ends.
    bounds: Vec<usize>,
    table: HashTable<Slot>,
    seed: u64,
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Self {
            spellings: Vec::new(),
            bounds: vec![0],
            table: HashTable::with_capacity(100),
            seed: DefaultHashBuilder::default().hash_one(0),
        };
        for (word, _) in RESERVED {
            names.intern(word.as_bytes());
        }
        names
    }
}

impl Names {
    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub(crate) fn spelling(&self, name: Name) -> &[u8] {
        &self.spellings[self.bounds[name.index()]..self.bounds[name.index() + 1]]
    }

    pub(crate) fn find(&self, spelling: &[u8]) -> Option<Name> {
        self.find_by_key(spelling, self.key(spelling))
    }

    #[inline(always)]
    pub(crate) fn intern(&mut self, spelling: &[u8]) -> Name {
        let key = self.key(spelling);
        self.find_by_key(spelling, key).unwrap_or_else(|| self.add(spelling, key))
    }

    /// Forgets the names made since [`Names::len`] was `length`.
    pub(crate) fn truncate(&mut self, length: usize) {
        while self.len() > length {
            let name = Name::from_index(self.len() - 1);
            let hash = self.hash(self.key(self.spelling(name)));
            if let Ok(slot) = self.table.find_entry(spread(hash), |slot| slot.name == name) {
                slot.remove();
            }
            self.bounds.pop();
            self.spellings.truncate(self.bounds[name.index()]);
        }
    }

    /// The bytes of a short spelling under its length; the hash of a long one under a set top bit.
    #[inline]
    fn key(&self, spelling: &[u8]) -> u64 {
        let length = spelling.len();
        if let Some(last) = spelling.last_chunk::<{ SHORT + 1 }>() {
            let words = spelling.as_chunks().0.iter().chain([last]);
            let hash = words.fold(self.seed, |hash, word| mix(hash, u64::from_le_bytes(*word)));
            return hash | 1 << 63;
        }
        let bytes = match (spelling.first_chunk(), spelling.last_chunk()) {
            (Some(first), Some(last)) => {
                let word = |half: &[u8; 4]| u64::from(u32::from_le_bytes(*half));
                word(first) | word(last) << (8 * (length - 4))
            }
            _ => spelling.iter().fold(0, |bytes, &byte| bytes << 8 | u64::from(byte)),
        };
        bytes | (length as u64) << 56
    }

    #[inline]
    fn hash(&self, key: u64) -> u32 {
        mix(self.seed, key) as u32
    }

    #[inline]
    fn find_by_key(&self, spelling: &[u8], key: u64) -> Option<Name> {
        let matches = |slot: &Slot| {
            slot.key == key && (spelling.len() <= SHORT || self.spelling(slot.name) == spelling)
        };
        self.table.find(spread(self.hash(key)), matches).map(|slot| slot.name)
    }

    #[inline(never)]
    fn add(&mut self, spelling: &[u8], key: u64) -> Name {
        let slot = Slot { key, hash: self.hash(key), name: Name::from_index(self.len()) };
        self.spellings.extend_from_slice(spelling);
        self.bounds.push(self.spellings.len());
        self.table.insert_unique(spread(slot.hash), slot, |slot| spread(slot.hash));
        slot.name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_that_differ_in_one_byte_or_in_length_get_their_own_names() {
        let mut spellings = Vec::new();
        for length in 0..20 {
            spellings.push(vec![0; length]);
            spellings
                .extend((0..length).map(|at| (0..length).map(|i| u8::from(i == at)).collect()));
        }
        let mut names = Names::default();
        let before = names.len();
        let interned: Vec<_> = spellings.iter().map(|spelling| names.intern(spelling)).collect();
        assert_eq!(names.len(), before + spellings.len());
        names.truncate(before + 100);
        for (at, (spelling, name)) in spellings.iter().zip(interned).enumerate() {
            assert_eq!(names.find(spelling), (at < 100).then_some(name));
        }
    }
}
