//! The operators of the users' terms, and the arguments that each takes.

use crate::term::Sort;

/// An operator of an [`Expression`](crate::Expression).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// `not`, of one formula.
    Not,
    /// `and`, of any number of formulas.
    And,
    /// `or`, of any number of formulas.
    Or,
    /// `xor`, of two formulas.
    Xor,
    /// `=>`, of two formulas.
    Implies,
    /// `ite`, of a formula and two terms of one sort.
    Ite,
    /// `=`, of two terms of one sort.
    Equal,
    /// `distinct`, of one or more terms of one sort.
    Distinct,
    /// `<`, of two reals.
    Less,
    /// `<=`, of two reals.
    AtMost,
    /// `>=`, of two reals.
    AtLeast,
    /// `>`, of two reals.
    Greater,
    /// `+`, of any number of reals.
    Add,
    /// `-`: the first real less the others, or the negation of a single one.
    Subtract,
    /// `*`, of any number of reals.
    Multiply,
    /// `/`, of two reals.
    Divide,
    /// `^`, of two reals. A solver takes as the exponent only an integer or the inverse of one.
    Power,
    /// `pble`, of a bound and then of each weight followed by its formula: the weights of the true
    /// formulas add up to at most the bound. The bound and the weights are constants.
    WeightAtMost,
    /// `pbge`: like [`Operator::WeightAtMost`], for at least the bound.
    WeightAtLeast,
    /// `pbeq`: like [`Operator::WeightAtMost`], for exactly the bound.
    WeightEqual,
}

impl Operator {
    const NAMES: [(Self, &str); 20] = [
        (Self::Add, "+"),
        (Self::Subtract, "-"),
        (Self::Multiply, "*"),
        (Self::Divide, "/"),
        (Self::Power, "^"),
        (Self::Less, "<"),
        (Self::AtMost, "<="),
        (Self::AtLeast, ">="),
        (Self::Greater, ">"),
        (Self::Equal, "="),
        (Self::Distinct, "distinct"),
        (Self::Not, "not"),
        (Self::And, "and"),
        (Self::Or, "or"),
        (Self::Xor, "xor"),
        (Self::Implies, "=>"),
        (Self::Ite, "ite"),
        (Self::WeightAtMost, "pble"),
        (Self::WeightAtLeast, "pbge"),
        (Self::WeightEqual, "pbeq"),
    ];

    /// Its name in SMT-LIB, or in Z3 where SMT-LIB has none.
    pub fn name(self) -> &'static str {
        Self::NAMES.iter().find(|row| row.0 == self).expect("every operator is listed").1
    }

    /// The operator with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|row| row.1 == name).map(|row| row.0)
    }

    /// The comparison between the total weight and the bound, for the pseudo-Boolean operators.
    pub(crate) fn weight_comparison(self) -> Option<Self> {
        match self {
            Self::WeightAtMost => Some(Self::AtMost),
            Self::WeightAtLeast => Some(Self::AtLeast),
            Self::WeightEqual => Some(Self::Equal),
            _ => None,
        }
    }

    /// The sort of an application whose last argument has the given one.
    pub(super) fn sort(self, last: Sort) -> Sort {
        match self {
            Self::Add | Self::Subtract | Self::Multiply | Self::Divide | Self::Power => Sort::Real,
            Self::Ite => last,
            _ => Sort::Bool,
        }
    }

    /// Each argument is given by its sort, and by whether it is a number.
    pub(super) fn accepts(
        self,
        arguments: impl ExactSizeIterator<Item = (Sort, bool)> + Clone,
    ) -> bool {
        let count = arguments.len();
        let sorts = arguments.clone().map(|argument| argument.0);
        let all = |sort: Sort, from: usize| sorts.clone().skip(from).all(|other| other == sort);
        let alike = |from: usize| all(Sort::Bool, from) || all(Sort::Real, from);
        match self {
            Self::Not => count == 1 && all(Sort::Bool, 0),
            Self::And | Self::Or => all(Sort::Bool, 0),
            Self::Xor | Self::Implies => count == 2 && all(Sort::Bool, 0),
            Self::Ite => count == 3 && sorts.clone().next() == Some(Sort::Bool) && alike(1),
            Self::Equal => count == 2 && alike(0),
            Self::Distinct => count > 0 && alike(0),
            Self::Add | Self::Multiply => all(Sort::Real, 0),
            Self::Subtract => count > 0 && all(Sort::Real, 0),
            Self::WeightAtMost | Self::WeightAtLeast | Self::WeightEqual => {
                let is_formula = |at: usize| at > 0 && at.is_multiple_of(2);
                count % 2 == 1
                    && arguments.enumerate().all(|(at, (sort, is_number))| {
                        if is_formula(at) { sort == Sort::Bool } else { is_number }
                    })
            }
            _ => count == 2 && all(Sort::Real, 0),
        }
    }

    /// What [`Operator::accepts`] asks for, in words.
    pub(super) fn signature(self) -> &'static str {
        match self {
            Self::Not => "one formula",
            Self::And | Self::Or => "only formulas",
            Self::Xor | Self::Implies => "two formulas",
            Self::Ite => "a formula and two terms of one sort",
            Self::Equal => "two terms of one sort",
            Self::Distinct => "one or more terms of one sort",
            Self::Add | Self::Multiply => "only reals",
            Self::Subtract => "one or more reals",
            Self::WeightAtMost | Self::WeightAtLeast | Self::WeightEqual => {
                "a constant bound, and then a constant weight before each formula"
            }
            _ => "two reals",
        }
    }
}
