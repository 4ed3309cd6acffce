//! Reads the sections of a file, in one layout, into a [`Program`].

use hashbrown::HashMap;

use super::bounds::BoundKind;
use super::fields::{Fields, KIND, Layout, NAME, PAIRS};
use super::header::{self, Section};
use super::lines::{Piece, lines};
use super::number::{self, Extended};
use super::program::{Column, Program, Row, RowKind};
use super::sets::Sets;
use super::warnings::Warning;
use crate::input::{ReadError, Source};

/// The lines between two looks at the limits.
const POLL_LINES: usize = 64;

const ROW_KINDS: &[(&str, RowKind)] =
    &[("N", RowKind::Free), ("L", RowKind::AtMost), ("G", RowKind::AtLeast), ("E", RowKind::Equal)];

pub(super) struct Reader<'a> {
    source: &'a Source<'a>,
    layout: Layout,
    pub(super) program: Program<'a>,
    /// How far reading has come: the offset of a line, and whether its fields made sense.
    pub(super) reach: (u32, bool),
    rows: HashMap<&'a [u8], usize>,
    columns: HashMap<&'a [u8], usize>,
    last_column: Option<usize>,
    /// Whether the line lies between integer markers.
    is_marked: bool,
    right_sides: Sets<'a>,
    ranges: Sets<'a>,
    bounds: Sets<'a>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(source: &'a Source<'a>, layout: Layout) -> Self {
        Self {
            source,
            layout,
            program: Program::default(),
            reach: (0, false),
            rows: HashMap::new(),
            columns: HashMap::new(),
            last_column: None,
            is_marked: false,
            right_sides: Sets::new("RHS", layout),
            ranges: Sets::new("RANGES", layout),
            bounds: Sets::new("BOUNDS", layout),
        }
    }

    /// Reads up to `ENDATA`. Libraries of problems keep notes after it.
    pub(super) fn read(&mut self) -> Result<(), ReadError> {
        let (mut section, mut words, mut end) = (Section::Preamble, Vec::new(), 0);
        let mut lines = lines(self.source.text());
        for (count, line) in lines.by_ref().enumerate() {
            if count.is_multiple_of(POLL_LINES) {
                self.source.poll()?;
            }
            (self.reach, end) = ((line.at, self.layout == Layout::Free), line.end());
            words.clear();
            words.extend(line.words());
            match header::opened(line, &words, section)? {
                Some(Section::End) => {
                    self.pass_notes(lines);
                    return Ok(());
                }
                Some(Section::Quadratic) => {
                    self.open_quadratic(&words)?;
                    section = Section::Quadratic;
                }
                Some(opened) => {
                    section = opened;
                    if matches!(section, Section::Sense | Section::Objective) && words.len() > 1 {
                        self.read_data(section, line, &words[1..])?;
                    }
                }
                None => self.read_data(section, line, &words)?,
            }
        }
        self.reach = (end, true);
        Err(ReadError::refuse(end, "the file ends without ENDATA"))
    }

    /// Warns if what follows `ENDATA` looks like more of the program.
    fn pass_notes(&mut self, mut notes: impl Iterator<Item = Piece<'a>>) {
        if let Some(line) = notes.find(|&line| header::opens_constraints(line)) {
            let cause = || format!("{line} comes after ENDATA, and is dropped with its lines");
            self.program.warnings.add(Warning::AfterEnd, line.at, cause);
        }
    }

    /// A quadratic objective has no bearing on feasibility, but a quadratic constraint has.
    fn open_quadratic(&mut self, header: &[Piece<'a>]) -> Result<(), ReadError> {
        let row = header.get(1).and_then(|name| self.rows.get(name.text));
        let is_free = row.is_some_and(|&row| self.program.rows[row].kind == RowKind::Free);
        if header[0].is("QSECTION") && !is_free {
            let cause = format!("the section {} (quadratic terms) is not supported", header[0]);
            return Err(header[0].refuse(cause));
        }
        self.program.objective.quadratic_at.get_or_insert(header[0].at);
        Ok(())
    }

    /// The line is only checked, so that a misspelt header cannot hide a section among such lines.
    fn pass_quadratic(&self, fields: &Fields<'a>) -> Result<(), ReadError> {
        fields.forbid(KIND..=KIND)?;
        self.column(fields, NAME)?;
        self.column(fields, 2)?;
        number::finite(fields.require(3, "a number")?).map(drop)
    }

    fn column(&self, fields: &Fields<'a>, index: usize) -> Result<usize, ReadError> {
        let name = fields.require(index, "the name of a column")?;
        let column = self.columns.get(name.text).copied();
        column.ok_or_else(|| name.refuse(format!("the column {name} is not declared in COLUMNS")))
    }

    fn read_data(
        &mut self,
        section: Section,
        line: Piece<'a>,
        words: &[Piece<'a>],
    ) -> Result<(), ReadError> {
        let first = words[0];
        if section == Section::Columns
            && let Some(opens) = header::marker(words)?
        {
            self.is_marked = opens;
            self.program.objective.integer_at.get_or_insert(first.at);
            return Ok(());
        }
        match section {
            Section::Preamble | Section::End => {
                Err(first.refuse(format!("expected a section such as ROWS, found {first}")))
            }
            Section::Sense => self.program.objective.set_sense(first),
            Section::Objective => {
                self.program.objective.chosen = Some(first);
                Ok(())
            }
            _ => {
                let fields = self.cut(section, line, words)?;
                // Short free fields all fall into the columns of a fixed name.
                self.reach.1 |= section == Section::Rows || fields.get(PAIRS[0]).is_some();
                match section {
                    Section::Rows => self.add_row(&fields),
                    Section::Columns => self.add_coefficients(&fields),
                    Section::Bounds => self.add_bound(&fields),
                    Section::Quadratic => self.pass_quadratic(&fields),
                    _ => self.add_sides(section, &fields),
                }
            }
        }
    }

    fn cut(
        &self,
        section: Section,
        line: Piece<'a>,
        words: &[Piece<'a>],
    ) -> Result<Fields<'a>, ReadError> {
        if self.layout == Layout::Fixed {
            return Fields::fixed(line);
        }
        let opens_comment = |word: &Piece<'_>| {
            word.text[0] == b'$'
                && !self.rows.contains_key(word.text)
                && !self.columns.contains_key(word.text)
        };
        let words =
            &words[..(2..words.len()).find(|&at| opens_comment(&words[at])).unwrap_or(words.len())];
        let indices: &[usize] = match section {
            Section::Rows => &[0, 1],
            Section::Bounds if self.names_a_set(words)? => &[0, 1, 2, 3],
            Section::Bounds => &[0, 2, 3],
            // Without the name of a set, the words come in pairs.
            Section::RightSides | Section::Ranges
                if words.len().is_multiple_of(2) && !self.lacks_last_value(words) =>
            {
                &[2, 3, 4, 5]
            }
            _ => &[1, 2, 3, 4, 5],
        };
        Fields::free(line, words, indices)
    }

    /// Whether an even number of words is a set and its pairs, of which the last is cut short.
    fn lacks_last_value(&self, words: &[Piece<'_>]) -> bool {
        !self.rows.contains_key(words[0].text) && self.rows.contains_key(words[1].text)
    }

    /// Whether the second word of a free bound is a set, rather than the column.
    fn names_a_set(&self, words: &[Piece<'_>]) -> Result<bool, ReadError> {
        let is_column = |word: &Piece<'_>| self.columns.contains_key(word.text);
        let needs_value = BoundKind::read(words[0])?.needs_value();
        Ok(match words {
            [_, second, third] if is_column(second) && is_column(third) => !needs_value,
            [_, second, third] => !is_column(second) && (is_column(third) || !needs_value),
            _ => words.len() > 3,
        })
    }

    fn add_row(&mut self, fields: &Fields<'a>) -> Result<(), ReadError> {
        let word = fields.require(KIND, "a type of row")?;
        let kind = word.among(ROW_KINDS).ok_or_else(|| {
            word.refuse(format!("{word} is not a type of row: those are N, L, G and E"))
        })?;
        let name = fields.require(NAME, "the name of a row")?;
        fields.forbid(2..=5)?;
        // Its coefficients would be dropped as comments. The free layout can tell the two apart.
        if self.layout == Layout::Fixed && name.text[0] == b'$' {
            return Err(name.refuse(format!("{name} cannot name a row: $ begins a comment")));
        }
        if self.rows.insert(name.text, self.program.rows.len()).is_some() {
            return Err(name.refuse(format!("the row {name} is already declared")));
        }
        let row = Row {
            name: name.text,
            at: name.at,
            kind,
            entries: Vec::new(),
            right_side: None,
            range: None,
        };
        self.program.rows.push(row);
        Ok(())
    }

    fn add_coefficients(&mut self, fields: &Fields<'a>) -> Result<(), ReadError> {
        let column = match self.last_column {
            Some(column) if fields.get(NAME).is_none() => column,
            _ => {
                let name = fields.require(NAME, "the name of a column")?;
                let (columns, is_marked) = (&mut self.program.columns, self.is_marked);
                *self.columns.entry(name.text).or_insert_with(|| {
                    columns.push(Column {
                        name: name.text,
                        at: name.at,
                        is_marked,
                        ..Column::default()
                    });
                    columns.len() - 1
                })
            }
        };
        self.last_column = Some(column);
        self.for_each_pair(fields, |reader, row, name, value| {
            if !reader.program.rows[row].insert(column, number::finite(value)?) {
                return Err(name.refuse(format!("this column is already in the row {name}")));
            }
            Ok(())
        })
    }

    /// A line of `RHS` or of `RANGES`.
    fn add_sides(&mut self, section: Section, fields: &Fields<'a>) -> Result<(), ReadError> {
        let is_range = section == Section::Ranges;
        let sets = if is_range { &mut self.ranges } else { &mut self.right_sides };
        let counts = sets.selects(fields, &mut self.program.warnings);
        self.for_each_pair(fields, |reader, row, name, word| {
            let (row, value) = (&mut reader.program.rows[row], number::extended(word)?);
            let warnings = &mut reader.program.warnings;
            if is_range && row.kind == RowKind::Free {
                let cause = || format!("the range is dropped, because {name} is an N row");
                warnings.add(Warning::RangeOnFreeRow, name.at, cause);
            }
            if !counts || row.kind == RowKind::Free {
                if counts && !is_range {
                    row.right_side = Some(value);
                }
                return Ok(());
            } else if value.is_huge() {
                let cause =
                    || format!("{word} is read as finite, though HiGHS reads it as infinite");
                warnings.add(Warning::HugeSide, word.at, cause);
            }
            let (slot, what) = match is_range {
                true => (&mut row.range, "a range"),
                false => (&mut row.right_side, "a right-hand side"),
            };
            if slot.replace(value).is_some() {
                return Err(name.refuse(format!("the row {name} already has {what}")));
            }
            match (&row.right_side, row.kind, &row.range) {
                (None | Some(Extended::Finite(_)), ..)
                | (Some(Extended::PlusInfinity), RowKind::AtMost, None)
                | (Some(Extended::MinusInfinity), RowKind::AtLeast, None) => Ok(()),
                _ => Err(word.refuse(format!("the row {name} needs a finite right-hand side"))),
            }
        })
    }

    /// Calls `add` with the index of each row on the line, its name and its value.
    fn for_each_pair(
        &mut self,
        fields: &Fields<'a>,
        mut add: impl FnMut(&mut Self, usize, Piece<'a>, Piece<'a>) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        fields.forbid(KIND..=KIND)?;
        for index in PAIRS {
            if index == PAIRS[0] || fields.get(index).or(fields.get(index + 1)).is_some() {
                let name = fields.require(index, "the name of a row")?;
                let Some(&row) = self.rows.get(name.text) else {
                    return Err(name.refuse(format!("the row {name} is not declared in ROWS")));
                };
                add(self, row, name, fields.require(index + 1, "a number")?)?;
            }
        }
        Ok(())
    }

    fn add_bound(&mut self, fields: &Fields<'a>) -> Result<(), ReadError> {
        let word = fields.require(KIND, "a type of bound")?;
        let kind = BoundKind::read(word)?;
        let column = self.column(fields, 2)?;
        let value =
            if kind.needs_value() { Some(fields.require(3, "a number")?) } else { fields.get(3) };
        fields.forbid(4..=5)?;
        let Program { columns, warnings, objective, .. } = &mut self.program;
        if ["BV", "LI", "UI", "SI"].iter().any(|kind| word.is(kind)) {
            objective.integer_at.get_or_insert(word.at);
        }
        match self.bounds.selects(fields, warnings) {
            true => kind.state(&mut columns[column], word, value, warnings),
            false => kind.apply(&mut Column::default(), value),
        }
    }
}
