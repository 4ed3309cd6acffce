//! Sparse vectors, stored end to end.

#[derive(Default)]
pub(crate) struct Vectors<T> {
    ends: Vec<u32>,
    pub(crate) entries: Vec<(u32, T)>,
}

impl<T> Vectors<T> {
    pub(crate) fn clear(&mut self) {
        self.ends.clear();
        self.entries.clear();
    }

    /// Makes a vector of the entries pushed since the last.
    pub(crate) fn close(&mut self) {
        self.ends.push(self.entries.len() as u32);
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> &[(u32, T)] {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.entries[start as usize..self.ends[index] as usize]
    }
}
