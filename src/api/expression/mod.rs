//! Terms that the library's users build and own, apart from any solver's store. So they need no
//! solver to be combined, they keep the shape in which they were written, and they are freed when
//! their last owner drops them.
//!
//! Invariant: the arguments of every node have the number and the sorts that its operator takes.

mod numeral;
mod operator;
mod print;
mod walk;

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use hashbrown::HashSet;
use num_rational::BigRational;

use super::error::{Error, ErrorKind};
use crate::number::Rational;
use crate::term::{Sort, Value};
pub(super) use numeral::parse_numeral;
pub use operator::Operator;
pub(super) use walk::Memo;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    /// The same variable in every solver. A script's names need not be UTF-8.
    Named(Box<[u8]>),
    /// A variable of the store of the solver that made it.
    Owned { solver: u64, number: u32 },
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Head {
    Truth(bool),
    Number(Rational),
    Variable(Sort, Identity),
    Apply(Operator),
}

struct Node {
    head: Head,
    arguments: Vec<Expression>,
    sort: Sort,
    /// A hash of the whole term.
    fingerprint: u64,
}

/// The derived drop would recurse as deep as the term is.
impl Drop for Node {
    fn drop(&mut self) {
        while let Some(argument) = self.arguments.pop() {
            if let Some(mut node) = Arc::into_inner(argument.0) {
                self.arguments.append(&mut node.arguments);
            }
        }
    }
}

/// A [`Real`](crate::Real) or a [`Bool`](crate::Bool) whose sort is known only at run time, for
/// programs that take terms apart or translate them from another language. Cloning is cheap.
///
/// `==` and hashing go by structure. It displays as SMT-LIB, with `let` for what is shared.
///
/// ```
/// use smt_lra::{Bool, Expression, Operator, Real, Shape};
///
/// let x = Expression::from(Real::variable("x"));
/// let atom = Expression::apply(Operator::Less, [x, Real::from(3).into()])?;
/// assert_eq!(atom.to_string(), "(< x 3.0)");
/// assert!(matches!(atom.shape(), Shape::Application(Operator::Less, [_, _])));
/// assert!(Bool::try_from(atom).is_ok());
/// # Ok::<(), smt_lra::Error>(())
/// ```
#[derive(Clone)]
pub struct Expression(Arc<Node>);

/// The top of an [`Expression`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape<'a> {
    /// True or false.
    Truth(bool),
    /// A real constant.
    Number(BigRational),
    /// A variable, with its name if it has one.
    Variable(Option<Cow<'a, str>>),
    /// An operator with its arguments.
    Application(Operator, &'a [Expression]),
}

impl Expression {
    /// Fails unless the arguments have the number and the sorts that the operator takes. An empty
    /// conjunction, disjunction, sum or product is its neutral constant.
    pub fn apply(operator: Operator, arguments: impl Into<Vec<Self>>) -> Result<Self, Error> {
        let arguments = arguments.into();
        let sorts = arguments.iter().map(|argument| (argument.sort(), argument.number().is_some()));
        if !operator.accepts(sorts) {
            let cause = format!("{} takes {}", operator.name(), operator.signature());
            return Err(Error::new(ErrorKind::Input, cause));
        }
        Ok(Self::node(operator, arguments))
    }

    /// Whether this is a formula, and not a term with a real value.
    pub fn is_bool(&self) -> bool {
        self.sort() == Sort::Bool
    }

    /// What the term is at its top.
    pub fn shape(&self) -> Shape<'_> {
        match self.head() {
            Head::Truth(truth) => Shape::Truth(*truth),
            Head::Number(value) => Shape::Number(value.into()),
            Head::Variable(_, Identity::Named(name)) => {
                Shape::Variable(Some(String::from_utf8_lossy(name)))
            }
            Head::Variable(_, Identity::Owned { .. }) => Shape::Variable(None),
            Head::Apply(operator) => Shape::Application(*operator, self.arguments()),
        }
    }

    /// [`Expression::apply`], for arguments that are known to fit.
    pub(super) fn node(operator: Operator, arguments: impl Into<Vec<Self>>) -> Self {
        let arguments = arguments.into();
        match (operator, arguments.last()) {
            (Operator::And, None) => Self::leaf(Head::Truth(true)),
            (Operator::Or, None) => Self::leaf(Head::Truth(false)),
            (Operator::Add, None) => Self::leaf(Head::Number(Rational::ZERO)),
            (_, None) => Self::leaf(Head::Number(Rational::ONE)),
            (_, Some(last)) => {
                Self::new(Head::Apply(operator), operator.sort(last.sort()), arguments)
            }
        }
    }

    pub(super) fn leaf(head: Head) -> Self {
        let sort = match head {
            Head::Truth(_) => Sort::Bool,
            Head::Variable(sort, _) => sort,
            Head::Number(_) | Head::Apply(_) => Sort::Real,
        };
        Self::new(head, sort, Vec::new())
    }

    pub(super) fn named(sort: Sort, name: &[u8]) -> Self {
        Self::leaf(Head::Variable(sort, Identity::Named(name.into())))
    }

    pub(super) fn constant(value: Value) -> Self {
        Self::leaf(match value {
            Value::Bool(truth) => Head::Truth(truth),
            Value::Real(value) => Head::Number(value),
        })
    }

    fn new(head: Head, sort: Sort, arguments: Vec<Self>) -> Self {
        let mut hasher = DefaultHasher::new();
        (&head, &arguments).hash(&mut hasher);
        Self(Arc::new(Node { head, arguments, sort, fingerprint: hasher.finish() }))
    }

    pub(super) fn head(&self) -> &Head {
        &self.0.head
    }

    pub(super) fn arguments(&self) -> &[Self] {
        &self.0.arguments
    }

    pub(super) fn sort(&self) -> Sort {
        self.0.sort
    }

    pub(super) fn number(&self) -> Option<&Rational> {
        match self.head() {
            Head::Number(value) => Some(value),
            _ => None,
        }
    }

    /// Equal for clones of one term, and different for any other that is alive.
    pub(super) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }
}

impl PartialEq for Expression {
    fn eq(&self, other: &Self) -> bool {
        // Each pair is opened once: written out, a term may be exponentially large.
        let mut opened = HashSet::new();
        let mut pending = Vec::new();
        let mut next = Some((self, other));
        while let Some((a, b)) = next {
            if a.address() != b.address() {
                if a.0.fingerprint != b.0.fingerprint
                    || a.head() != b.head()
                    || a.arguments().len() != b.arguments().len()
                {
                    return false;
                }
                if !a.arguments().is_empty() && opened.insert((a.address(), b.address())) {
                    pending.extend(a.arguments().iter().zip(b.arguments()));
                }
            }
            next = pending.pop();
        }
        true
    }
}

impl Eq for Expression {}

impl Hash for Expression {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.fingerprint);
    }
}
