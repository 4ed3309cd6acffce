//! Values, models and lists in SMT-LIB's syntax.

use crate::icp::Candidate;
use crate::input::smt2::write_symbol;
use crate::number::{Integer, Rational};
use crate::term::{Term, Value};

/// Exactly, or as a decimal with at most `digits` after the point.
pub(super) fn value(value: &Value, digits: Option<u64>) -> String {
    let real = match value {
        Value::Bool(truth) => return truth.to_string(),
        Value::Real(real) => real,
    };
    let magnitude = real.abs();
    let text = match digits {
        _ if magnitude.is_integer() => format!("{magnitude}.0"),
        Some(digits) => decimal(&magnitude, digits as usize),
        None => format!("(/ {}.0 {}.0)", magnitude.numerator(), magnitude.denominator()),
    };
    if real.is_negative() { format!("(- {text})") } else { text }
}

/// A positive value that is not an integer. A `?` says that digits were cut off.
fn decimal(value: &Rational, digits: usize) -> String {
    let scaled = value * &Rational::from(Integer::from(10).pow(digits));
    let figures = scaled.floor().to_string();
    let figures = "0".repeat((digits + 1).saturating_sub(figures.len())) + &figures;
    let (whole, fraction) = figures.split_at(figures.len() - digits);
    match (scaled.is_integer(), fraction) {
        (true, _) => format!("{whole}.{}", fraction.trim_end_matches('0')),
        (false, "") => format!("{whole}?"),
        (false, _) => format!("{whole}.{fraction}?"),
    }
}

/// Appends one line of a model.
pub(super) fn definition(
    out: &mut Vec<u8>,
    name: &[u8],
    entry: &Value,
    is_integer: bool,
    digits: Option<u64>,
) {
    let text = value(entry, digits);
    let (sort, text) = match entry {
        Value::Bool(_) => ("Bool", text),
        Value::Real(_) if is_integer => ("Int", text.replace(".0", "")),
        Value::Real(_) => ("Real", text),
    };
    out.extend_from_slice(b"  (define-fun ");
    write_symbol(out, name);
    out.extend_from_slice(format!(" () {sort} {text})\n").as_bytes());
}

/// Lines to follow `unknown`. They are comments, so that no client takes them for a model.
pub(super) fn candidate<'a>(
    variables: impl Iterator<Item = (&'a [u8], Term)>,
    candidate: &Candidate,
) -> Vec<u8> {
    let mut out = b"\n; candidate box, not proved to hold a solution".to_vec();
    for (name, variable) in variables {
        let range = match (candidate.intervals.get(&variable), candidate.truths.get(&variable)) {
            (Some(interval), _) => format!(" in {interval}"),
            (_, Some(truth)) => format!(" is {truth}"),
            _ => " is free".into(),
        };
        let mut symbol = Vec::new();
        write_symbol(&mut symbol, name);
        let symbol = String::from_utf8_lossy(&symbol).replace(char::is_control, " ");
        out.extend(format!("\n;   {symbol}{range}").bytes());
    }
    out
}

/// The items on one line, between parentheses.
pub(super) fn list<T>(
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut Vec<u8>, T),
) -> Vec<u8> {
    let mut out = vec![b'('];
    for item in items {
        if out.len() > 1 {
            out.push(b' ');
        }
        write(&mut out, item);
    }
    out.push(b')');
    out
}

/// The reply for a message, which it keeps to one line and free of double quotes.
pub(super) fn error(message: &str) -> Vec<u8> {
    let plain = message.replace('"', "'").replace(char::is_control, " ");
    format!("(error \"{plain}\")").into()
}
