//! What the SAT core's atoms mean: each is an upper bound on a column, and a column is a real
//! variable of the formula, or a slack variable (a *slack*) that stands for a linear form over
//! such variables. "Variable" alone always means the first kind.
//!
//! The table grows and shrinks like a stack.

use crate::index::{Id, IdVec, id_type};
use crate::number::{DeltaRational, Rational};
use crate::sat::{Lit, Var};

id_type! {
    /// A real variable, or the slack variable that stands for a linear form.
    Column
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    #[inline]
    pub(crate) fn opposite(self) -> Self {
        self.flip_if(true)
    }

    #[inline]
    pub(crate) fn flip_if(self, flip: bool) -> Self {
        if (self == Self::Upper) != flip { Self::Upper } else { Self::Lower }
    }

    /// The side that a literal bounds: an atom is an upper bound, its negation a lower one.
    #[inline]
    pub(crate) fn of(lit: Lit) -> Self {
        Self::Lower.flip_if(lit.is_positive())
    }
}

/// What a literal says. In a Farkas sum, its weight multiplies `column - value <= 0` for an upper
/// bound and `value - column <= 0` for a lower one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bound<'a> {
    pub(crate) column: Column,
    pub(crate) side: Side,
    /// A strict bound is off by one δ, inwards.
    pub(crate) value: &'a DeltaRational,
}

/// A size of the table.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    pub(crate) columns: usize,
    /// Every atom's variable is below this.
    pub(crate) vars: usize,
    pub(crate) disjunctions: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Atoms {
    /// Where each column's definition lies in `monomials`.
    spans: IdVec<Column, (u32, u32)>,
    monomials: Vec<(Column, Rational)>,
    columns: IdVec<Var, Option<Column>>,
    values: IdVec<Lit, DeltaRational>,
    disjunctions: Vec<[Lit; 2]>,
}

impl Atoms {
    pub(crate) fn mark(&self) -> Mark {
        Mark {
            columns: self.spans.len(),
            vars: self.columns.len(),
            disjunctions: self.disjunctions.len(),
        }
    }

    pub(crate) fn truncate(&mut self, mark: Mark) {
        self.spans.truncate(mark.columns);
        self.monomials.truncate(self.spans.last().map_or(0, |span| span.1 as usize));
        self.columns.truncate(mark.vars);
        self.values.truncate(2 * mark.vars);
        self.disjunctions.truncate(mark.disjunctions);
    }

    pub(crate) fn add_variable(&mut self) -> Column {
        self.add_slack([])
    }

    /// A slack for a form of two or more distinct variables with coprime integer coefficients.
    pub(crate) fn add_slack(
        &mut self,
        form: impl IntoIterator<Item = (Column, Rational)>,
    ) -> Column {
        let start = self.monomials.len() as u32;
        self.monomials.extend(form);
        self.spans.add((start, self.monomials.len() as u32))
    }

    /// Makes a new variable mean `column <= bound`, or `column < bound` if it is strict.
    pub(crate) fn add_atom(&mut self, var: Var, column: Column, bound: Rational, strict: bool) {
        debug_assert!(var.index() >= self.columns.len());
        self.columns.resize(var.index(), None);
        self.columns.push(Some(column));
        self.values.resize(2 * var.index(), DeltaRational::ZERO);
        self.values.push(DeltaRational::new(bound.clone(), -i64::from(strict)));
        self.values.push(DeltaRational::new(bound, i64::from(!strict)));
    }

    /// Records an asserted clause if it is a split disjunction `x <= a or x >= b` with `a < b`, as
    /// a 0/1 variable has. The simplex branches on these as an integer programming solver would.
    ///
    /// A disjunction on a difference is left out. It orders two tasks of a schedule, and where the
    /// point lies between its two sides says nothing about which task should come first.
    pub(crate) fn note_clause(&mut self, clause: &[Lit]) {
        if let [a, b] = *clause
            && self.column_of(a.var()).is_some_and(|column| self.column_of(b.var()) == Some(column))
            && let [down, up] = if a.is_positive() { [a, b] } else { [b, a] }
            && Side::of(down) != Side::of(up)
            && self.values[down].real < self.values[up].real
            && self.as_difference(self.bound(a).column).is_none()
        {
            self.disjunctions.push([down, up]);
        }
    }

    /// The split disjunctions: pairs of an upper bound and a higher lower bound on one column.
    pub(crate) fn disjunctions(&self) -> &[[Lit; 2]] {
        &self.disjunctions
    }

    /// The number of columns and of coefficients in their definitions.
    pub(crate) fn size(&self) -> usize {
        self.spans.len() + self.monomials.len()
    }

    pub(crate) fn columns(&self) -> impl DoubleEndedIterator<Item = Column> + use<> {
        self.spans.ids()
    }

    /// The form that a column stands for, in no special order; empty for a variable.
    #[inline]
    pub(crate) fn definition(&self, column: Column) -> &[(Column, Rational)] {
        let (start, end) = self.spans[column];
        &self.monomials[start as usize..end as usize]
    }

    /// A column's definition, with a variable defined as itself.
    #[inline]
    pub(crate) fn monomials(
        &self,
        column: Column,
    ) -> impl Iterator<Item = (Column, &Rational)> + Clone {
        let own = self.is_variable(column).then_some((column, const { &Rational::ONE }));
        self.definition(column).iter().map(|(variable, c)| (*variable, c)).chain(own)
    }

    #[inline]
    pub(crate) fn is_variable(&self, column: Column) -> bool {
        self.definition(column).is_empty()
    }

    /// `[x, y]`, if the column stands for `x - y`.
    pub(crate) fn as_difference(&self, column: Column) -> Option<[Column; 2]> {
        let [(x, a), (y, b)] = self.definition(column) else { return None };
        match (a.as_i64()?, b.as_i64()?) {
            (1, -1) => Some([*x, *y]),
            (-1, 1) => Some([*y, *x]),
            _ => None,
        }
    }

    /// The column that a variable of the SAT core bounds, if it is an atom.
    #[inline]
    pub(crate) fn column_of(&self, var: Var) -> Option<Column> {
        *self.columns.get(var.index())?
    }

    /// The meaning of a literal over an atom.
    #[inline]
    pub(crate) fn bound(&self, lit: Lit) -> Bound<'_> {
        let column = self.columns[lit.var()].expect("the literal is over an atom");
        Bound { column, side: Side::of(lit), value: &self.values[lit] }
    }

    /// The value of a column at a point that gives each variable a value.
    pub(crate) fn evaluate(
        &self,
        column: Column,
        point: &IdVec<Column, DeltaRational>,
    ) -> DeltaRational {
        if self.is_variable(column) {
            return point[column].clone();
        }
        DeltaRational::dot(self.definition(column).iter().map(|(x, factor)| (factor, &point[*x])))
    }
}
