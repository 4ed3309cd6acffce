//! Tells the lines that open a section from lines of data.
//!
//! The first column does not settle it: free files may start data there, or indent everything.

use super::lines::Piece;
use crate::input::ReadError;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    /// Before the first header, and after `NAME`.
    Preamble,
    Sense,
    Objective,
    Rows,
    Columns,
    RightSides,
    Ranges,
    Bounds,
    Quadratic,
    End,
}

const SECTIONS: &[(&str, Section)] = &[
    ("NAME", Section::Preamble),
    ("OBJSENSE", Section::Sense),
    ("OBJSENS", Section::Sense),
    ("OBJNAME", Section::Objective),
    ("ROWS", Section::Rows),
    ("COLUMNS", Section::Columns),
    ("RHS", Section::RightSides),
    ("RANGES", Section::Ranges),
    ("BOUNDS", Section::Bounds),
    ("QUADOBJ", Section::Quadratic),
    ("QMATRIX", Section::Quadratic),
    ("QSECTION", Section::Quadratic),
    ("ENDATA", Section::End),
];

/// The sections of extended MPS, with what they hold.
const UNSUPPORTED: &[(&str, &str)] = &[
    ("QCMATRIX", "quadratic constraints"),
    ("CSECTION", "cones"),
    ("SOS", "special ordered sets"),
    ("SETS", "special ordered sets"),
    ("INDICATORS", "indicator constraints"),
    ("GENCONS", "general constraints"),
    ("PWLOBJ", "a piecewise linear objective"),
    ("LAZYCONS", "lazy constraints"),
    ("USERCUTS", "user cuts"),
    ("SCENARIOS", "scenarios"),
];

/// The section that a line with these words opens, if it is a header.
pub(super) fn opened(
    line: Piece<'_>,
    words: &[Piece<'_>],
    current: Section,
) -> Result<Option<Section>, ReadError> {
    let first = words[0];
    let in_margin = first.at == line.at;
    // Outside the preamble, a line of data has at least two words.
    let alone = words.len() == 1;
    let early = matches!(current, Section::Preamble | Section::Sense | Section::Objective);
    if !(in_margin || alone || early) {
        return Ok(None);
    }
    if let Some(content) = first.among(UNSUPPORTED) {
        return Err(first.refuse(format!("the section {first} ({content}) is not supported")));
    }
    match first.among(SECTIONS) {
        Some(section) if alone || early => Ok(Some(section)),
        Some(section @ (Section::Sense | Section::Objective | Section::Quadratic))
            if words.len() == 2 =>
        {
            Ok(Some(section))
        }
        // One more word is a sequence number, or the name of a set.
        Some(section) if section != current && section != Section::Preamble && words.len() == 2 => {
            Ok(Some(section))
        }
        None if in_margin && alone && !early => {
            Err(first.refuse(format!("{first} is not a section of MPS")))
        }
        _ => Ok(None),
    }
}

/// Whether the line is just the header of a section that constrains the columns.
pub(super) fn opens_constraints(line: Piece<'_>) -> bool {
    use Section::{Bounds, Columns, Ranges, RightSides, Rows};
    matches!(line.among(SECTIONS), Some(Rows | Columns | RightSides | Ranges | Bounds))
        || line.among(UNSUPPORTED).is_some()
}

/// If the line is a marker, whether it begins a run of integer columns rather than ends one.
pub(super) fn marker(words: &[Piece<'_>]) -> Result<Option<bool>, ReadError> {
    let spells = |word: &Piece<'_>, keyword: &[u8]| match word.text {
        [b'\'', inner @ .., b'\''] | [b'"', inner @ .., b'"'] | inner => {
            inner.eq_ignore_ascii_case(keyword)
        }
    };
    match words.windows(2).find(|pair| spells(&pair[0], b"MARKER") && !spells(&pair[1], b"MARKER"))
    {
        Some([_, kind]) if spells(kind, b"INTORG") => Ok(Some(true)),
        Some([_, kind]) if spells(kind, b"INTEND") => Ok(Some(false)),
        Some([marker, kind]) if marker.is("'MARKER'") => {
            Err(kind.refuse(format!("the marker {kind} is not supported")))
        }
        _ => Ok(None),
    }
}
