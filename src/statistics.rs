//! The one table of statistics, which each stage fills from its own counters.

/// Named figures, in the order in which they were added.
#[derive(Clone, Debug, Default)]
pub struct Statistics(Vec<(&'static str, f64)>);

impl Statistics {
    /// Adds to the figure of this name, which starts at zero.
    pub(crate) fn add(&mut self, name: &'static str, amount: f64) {
        match self.0.iter_mut().find(|entry| entry.0 == name) {
            Some(entry) => entry.1 += amount,
            None => self.0.push((name, amount)),
        }
    }

    /// The figure with a name such as `decisions`, `conflicts` or `pivots`.
    pub fn get(&self, name: &str) -> Option<f64> {
        self.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    /// Every name with its figure. Which there are depends on the options and on the version.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, f64)> {
        self.0.iter().copied()
    }
}

/// Declares a struct of counters whose field names are their names in the table.
macro_rules! counters {
    ($type:ident { $($(#[doc = $about:literal])* $name:ident,)* }) => {
        #[derive(Clone, Debug, Default)]
        pub(crate) struct $type {
            $($(#[doc = $about])* pub(crate) $name: u64,)*
        }

        impl $type {
            pub(crate) fn report(&self, statistics: &mut $crate::statistics::Statistics) {
                $(statistics.add(stringify!($name), self.$name as f64);)*
            }
        }
    };
}

pub(crate) use counters;
