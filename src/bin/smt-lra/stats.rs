//! The report of `--stats`.

use std::time::Instant;

use serde_json::Value;
use smt_lra::Statistics;

/// Scripts that read the report may rely on these, even if the search had no use for them.
const ALWAYS: [&str; 3] = ["decisions", "conflicts", "pivots"];

/// Raised when a figure of the JSON report changes its name or its meaning.
const JSON_VERSION: f64 = 1.0;

#[derive(Clone, Copy)]
pub(crate) enum Style {
    Text,
    Json,
}

pub(crate) fn render(style: Style, statistics: &Statistics, start: Instant) -> String {
    let missing = ALWAYS.into_iter().filter(|name| statistics.get(name).is_none());
    let figures = missing
        .map(|name| (name, 0.0))
        .chain(statistics.iter())
        .chain([("seconds", start.elapsed().as_secs_f64())]);
    match style {
        Style::Text => figures
            .map(|(name, figure)| format!("{name:<28} {:>14}\n", number(figure).to_string()))
            .collect(),
        Style::Json => {
            let members = figures.chain([("version", JSON_VERSION)]);
            format!("{}\n", members.map(|(name, figure)| (name, number(figure))).collect::<Value>())
        }
    }
}

/// A count stays whole; anything else keeps six places.
fn number(figure: f64) -> Value {
    let count = figure as i64;
    if count as f64 == figure { count.into() } else { ((figure * 1e6).round() / 1e6).into() }
}
