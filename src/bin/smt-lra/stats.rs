//! The report of `--stats`.

use std::time::Instant;

use serde_json::Value;
use smt_lra::Statistics;

/// Scripts that read the report may rely on these, even if the search had no use for them.
const ALWAYS: [&str; 3] = ["decisions", "conflicts", "pivots"];

/// Figures that are one count over another. Each is shown if its divisor is there and not zero.
const RATIOS: [(&str, &str, &str); 7] = [
    ("predicates_per_dimension", "predicates", "dimensions"),
    ("consistent_share", "consistent_decisions", "measured_decisions"),
    ("implied_share", "implied_decisions", "consistent_decisions"),
    ("accuracy_false", "right_false", "implied_decisions"),
    ("accuracy_saved", "right_saved", "implied_decisions"),
    ("accuracy_0_pivot", "right_0_pivot", "implied_decisions"),
    ("accuracy_chosen", "right_chosen", "implied_decisions"),
];

/// Raised when a figure of the JSON report changes its name or its meaning.
const JSON_VERSION: f64 = 1.0;

#[derive(Clone, Copy)]
pub(crate) enum Style {
    Text,
    Json,
    /// An attribute list of SMT-LIB, as Z3 prints for `-st`.
    List,
}

pub(crate) fn render(style: Style, statistics: &Statistics, start: Instant) -> String {
    let missing = ALWAYS.into_iter().filter(|name| statistics.get(name).is_none());
    let ratios = RATIOS.into_iter().filter_map(|(name, count, divisor)| {
        let divisor = statistics.get(divisor).filter(|&divisor| divisor > 0.0)?;
        Some((name, statistics.get(count)? / divisor))
    });
    let figures = missing
        .map(|name| (name, 0.0))
        .chain(statistics.iter())
        .chain(ratios)
        .chain([("seconds", start.elapsed().as_secs_f64())]);
    match style {
        Style::Text => figures
            .map(|(name, figure)| format!("{name:<28} {:>14}\n", number(figure).to_string()))
            .collect(),
        Style::List => {
            let attributes = figures
                .map(|(name, figure)| format!(":{} {}", name.replace('_', "-"), number(figure)));
            format!("({})\n", attributes.collect::<Vec<_>>().join("\n "))
        }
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
