//! What the parser makes of one command. All offsets are into the source's window.
//!
//! The enums have tags as wide as their fields, for the reason given at `Token`.

use super::Name;
use super::shortcut::OpenLists;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    #[inline]
    pub(crate) fn of(self, text: &[u8]) -> &[u8] {
        &text[self.start as usize..self.end as usize]
    }
}

/// A symbol, and the offset at which to report a fault in its use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    pub(crate) name: Name,
    pub(crate) at: u32,
}

/// An instruction for a machine with a stack of terms and a stack of sorts.
#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub(crate) enum Step {
    Symbol(Word),
    Number(Span),
    /// Replaces this many terms by the function's value on them.
    Apply(Word, u32),
    /// Starts `((_ name index…) argument…)`. The terms up to the matching `ApplyIndexed` are its
    /// indices and then its arguments.
    Indexed(Word),
    /// Ends it, with this many arguments.
    ApplyIndexed(u32),
    /// Takes a term, to be bound at the next `Enter` of its `let`.
    Bind(Word),
    /// Starts the body of a `let` with this many bindings.
    Enter(u32),
    Leave(u32),
    /// Gives the top term a name, as `:named` does.
    Label(Word),
    /// Takes a sort, which the top term must have.
    Ascribe(u32),
    /// Takes a sort, and binds a parameter of it until the end of the command.
    Parameter(Word),
    /// Replaces this many sorts by the named sort's value on them.
    Sort(Word, u32),
    /// A sort such as `(_ BitVec 8)`.
    IndexedSort(u32),
    SortParameter(Word),
}

/// An attribute of an objective, such as `:weight 3`. Its value has been read as a term.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Attribute {
    pub(crate) keyword: Span,
    pub(crate) value: Span,
    /// The position of that term's last step.
    pub(crate) last_step: usize,
}

/// What a command asks to be done with an objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub(crate) enum Aim {
    Minimize,
    Maximize,
    /// Minimise the largest of several terms.
    MinMax,
    MaxMin,
    /// Satisfy a formula if that is worth it.
    Soft,
}

/// The parts of a command that have no fixed size. The buffers serve one command after another.
#[derive(Default)]
pub(crate) struct Syntax {
    /// The command's terms and sorts, in postfix order.
    pub(crate) steps: Vec<Step>,
    /// The text of its terms, or of its value.
    pub(crate) items: Vec<Span>,
    /// Whether to accept a `let` without bindings, as Z3 does.
    pub(crate) allows_empty_let: bool,
    pub(crate) attributes: Vec<Attribute>,
    pub(super) open: OpenLists,
}

impl Syntax {
    pub(super) fn clear(&mut self) {
        self.steps.clear();
        self.items.clear();
        self.attributes.clear();
    }
}

/// A command, to be read together with its [`Syntax`].
#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub(crate) enum Command {
    Assert,
    /// With or without assumptions.
    CheckSat,
    /// With the text of a tactic.
    CheckSatUsing(Span),
    Declare(Word),
    /// With arguments.
    DeclareFunction(Word),
    DeclareOther,
    DeclareSort(Word),
    Define(Word),
    DefineSort(Word),
    Echo(Span),
    Eval,
    Exit,
    GetAssertions,
    GetAssignment,
    GetInfo(Span),
    GetInterpolants,
    GetModel,
    GetObjectives,
    GetOption(Span),
    GetProof,
    GetUnsatAssumptions,
    GetUnsatCore,
    GetValue,
    GetOther,
    Hint,
    Objective(Aim),
    Pop,
    Push,
    Reset,
    ResetAssertions,
    /// With the keyword and the value.
    SetInfo(Span, Span),
    SetLogic(Span),
    SetOption(Span),
}

/// The first word of a command. Elsewhere these words are ordinary symbols, since models often
/// have a variable such as `reset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub(crate) enum Verb {
    Assert,
    AssertSoft,
    CheckSat,
    CheckSatAssuming,
    CheckSatUsing,
    DeclareConst,
    DeclareFun,
    /// A declaration of the standard that is not supported, such as `declare-datatypes`.
    DeclareOther,
    DeclareSort,
    DefineConst,
    DefineFun,
    DefineSort,
    Echo,
    Eval,
    Exit,
    GetAssertions,
    GetAssignment,
    GetInfo,
    GetInterpolants,
    GetModel,
    GetObjectives,
    GetOption,
    GetProof,
    GetUnsatAssumptions,
    GetUnsatCore,
    GetValue,
    /// A query that is not supported, such as `get-difficulty`.
    GetOther,
    /// A command of Z3 that has no bearing on any answer.
    Hint,
    Maximize,
    MaxMin,
    Minimize,
    MinMax,
    Pop,
    Push,
    Reset,
    ResetAssertions,
    SetInfo,
    SetLogic,
    SetOption,
}

impl Verb {
    pub(super) fn from_word(word: &[u8]) -> Option<Self> {
        Some(match word {
            b"assert" => Self::Assert,
            b"assert-soft" => Self::AssertSoft,
            b"check-sat" => Self::CheckSat,
            b"check-sat-assuming" => Self::CheckSatAssuming,
            b"check-sat-using" => Self::CheckSatUsing,
            b"declare-const" | b"declare-var" => Self::DeclareConst,
            b"declare-datatype"
            | b"declare-datatypes"
            | b"declare-sort-parameter"
            | b"define-fun-rec"
            | b"define-funs-rec" => Self::DeclareOther,
            b"declare-sort" => Self::DeclareSort,
            b"declare-fun" => Self::DeclareFun,
            b"define-const" => Self::DefineConst,
            b"define-fun" => Self::DefineFun,
            b"define-sort" => Self::DefineSort,
            b"echo" => Self::Echo,
            b"eval" => Self::Eval,
            b"exit" => Self::Exit,
            b"get-assertions" => Self::GetAssertions,
            b"get-assignment" => Self::GetAssignment,
            b"get-info" => Self::GetInfo,
            b"get-interpolants" => Self::GetInterpolants,
            b"get-model" => Self::GetModel,
            b"get-objectives" => Self::GetObjectives,
            b"get-option" => Self::GetOption,
            b"get-proof" => Self::GetProof,
            b"get-unsat-assumptions" => Self::GetUnsatAssumptions,
            b"get-unsat-core" => Self::GetUnsatCore,
            b"get-value" => Self::GetValue,
            b"maximize" => Self::Maximize,
            b"maxmin" => Self::MaxMin,
            b"minimize" => Self::Minimize,
            b"minmax" => Self::MinMax,
            b"pop" => Self::Pop,
            b"push" => Self::Push,
            b"reset" => Self::Reset,
            b"reset-assertions" => Self::ResetAssertions,
            b"set-info" => Self::SetInfo,
            b"set-logic" => Self::SetLogic,
            b"set-option" => Self::SetOption,
            b"declare-tactic" | b"model-add" | b"model-del" | b"prefer" | b"reset-preferences"
            | b"set-initial-value" | b"set-simplifier" => Self::Hint,
            b"apply" | b"display" | b"help" | b"help-tactic" | b"labels" | b"simplify" => {
                Self::GetOther
            }
            _ if word.starts_with(b"get-") => Self::GetOther,
            _ => return None,
        })
    }

    pub(crate) fn is_check(self) -> bool {
        matches!(self, Self::CheckSat | Self::CheckSatAssuming | Self::CheckSatUsing)
    }

    /// Whether the command only says which model is best, and not whether there is one.
    pub(crate) fn is_objective(self) -> bool {
        matches!(
            self,
            Self::AssertSoft | Self::Maximize | Self::MaxMin | Self::Minimize | Self::MinMax
        )
    }

    /// Whether the command only asks, and leaves assertions, symbols and options as they are.
    pub(crate) fn is_query(self) -> bool {
        self.is_check()
            || matches!(
                self,
                Self::Echo
                    | Self::Eval
                    | Self::GetAssertions
                    | Self::GetAssignment
                    | Self::GetInfo
                    | Self::GetInterpolants
                    | Self::GetModel
                    | Self::GetObjectives
                    | Self::GetOption
                    | Self::GetProof
                    | Self::GetUnsatAssumptions
                    | Self::GetUnsatCore
                    | Self::GetValue
                    | Self::GetOther
            )
    }
}
