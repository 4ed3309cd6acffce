//! The theory that the options choose.

use crate::options::{Options, TheoryKind};
use crate::theory::recorder::Recorder;
use crate::theory::simplex::Simplex;
use crate::theory::simplex::lab::Laboratory;
use crate::theory::{Arithmetic, Bpa, Conjunction, Cra, Elimination};

/// The search is compiled once for the simplex, and once for all the others.
pub(super) enum Backend {
    Simplex(Box<Simplex>),
    Other(Box<dyn Arithmetic>),
}

impl Backend {
    pub(super) fn new(options: &Options) -> Self {
        let theory: Box<dyn Arithmetic> = match Self::chosen(options) {
            backend if options.run.hardest == 0 => return backend,
            Self::Simplex(simplex) => simplex,
            Self::Other(other) => other,
        };
        Self::Other(Box::new(Recorder::new(theory, options.run.hardest)))
    }

    /// Whether the options choose [`Backend::Simplex`] for linear formulas.
    pub(super) fn chooses_simplex(options: &Options) -> bool {
        options.search.theory == TheoryKind::Simplex
            && !Laboratory::is_needed(options)
            && options.run.hardest == 0
    }

    fn chosen(options: &Options) -> Self {
        match options.search.theory {
            TheoryKind::Simplex if Laboratory::is_needed(options) => {
                Self::Other(Box::new(Laboratory::new(options)))
            }
            // Interval propagation has a search of its own.
            TheoryKind::Simplex | TheoryKind::Icp => Self::Simplex(Box::new(Simplex::new(options))),
            TheoryKind::Cra => Self::Other(Box::new(Conjunction::<Cra>::new(options))),
            TheoryKind::Bpa => Self::Other(Box::new(Conjunction::<Bpa>::new(options))),
            TheoryKind::FourierMotzkin | TheoryKind::Chernikov => {
                Self::Other(Box::new(Conjunction::<Elimination>::new(options)))
            }
        }
    }

    /// Whether it is the simplex, with no experiment around it.
    pub(super) fn is_plain_simplex(&self) -> bool {
        matches!(self, Self::Simplex(_))
    }

    /// The work of the plain simplex.
    pub(super) fn work(&self) -> u64 {
        match self {
            Self::Simplex(simplex) => simplex.work(),
            Self::Other(_) => 0,
        }
    }

    pub(super) fn get(&self) -> &dyn Arithmetic {
        match self {
            Self::Simplex(simplex) => &**simplex,
            Self::Other(other) => &**other,
        }
    }

    pub(super) fn get_mut(&mut self) -> &mut dyn Arithmetic {
        match self {
            Self::Simplex(simplex) => &mut **simplex,
            Self::Other(other) => &mut **other,
        }
    }
}
