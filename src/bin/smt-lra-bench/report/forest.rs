//! The forest plot: each solver's ratios to the baseline, with their intervals.

use plotters::style::Color;
use plotters::style::text_anchor::HPos;

use super::canvas::{self, Axis, INK, Marker, PALETTE};
use crate::score::Matrix;
use crate::score::bootstrap::Comparison;

const TOP: f64 = 28.0;
const ROW: f64 = 34.0;
const WIDTH: f64 = 460.0;

/// The axis reaches this factor beyond the outermost interval.
const MARGIN: f64 = 1.15;

/// A ratio to a score of zero has no place on a logarithmic axis; it lands here.
const FARTHEST: f64 = 1e4;

pub fn plot(matrix: &Matrix, baseline: usize, comparisons: &[Comparison]) -> String {
    let name = |comparison: &Comparison| matrix.solvers[comparison.solver].as_str();
    let left = 8.0 + canvas::label_width(comparisons.iter().map(name));
    let (right, bottom) = (left + WIDTH, TOP + ROW * comparisons.len() as f64);
    let intervals = || comparisons.iter().flat_map(|each| [each.par2, each.shifted_mean]);
    let low = intervals().map(|interval| interval.low).fold(1.0, f64::min).max(1.0 / FARTHEST);
    let high = intervals().map(|interval| interval.high).fold(1.0, f64::max).min(FARTHEST);
    let x = Axis::logarithmic(low / MARGIN, high * MARGIN, (left, right));
    let looks =
        [("PAR-2", Marker::Circle, PALETTE[0]), ("shifted mean", Marker::Square, PALETTE[1])];

    canvas::render(right + 20.0, bottom + 48.0, |canvas| {
        canvas.x_axis(&x, (TOP, bottom), &format!("ratio to {}", matrix.solvers[baseline]));
        canvas.line(&[(x.place(1.0), TOP), (x.place(1.0), bottom)], INK, 1.0);
        canvas.frame((left, TOP), (right, bottom));
        for (measure, (title, marker, color)) in looks.into_iter().enumerate() {
            let key = left + 6.0 + 76.0 * measure as f64;
            canvas.marker((key, TOP / 2.0), marker, 3.6, color.to_rgba());
            canvas.text((key + 9.0, TOP / 2.0), HPos::Left, title);
            for (row, comparison) in comparisons.iter().enumerate() {
                let interval = [comparison.par2, comparison.shifted_mean][measure];
                let y = TOP + ROW * (row as f64 + (measure + 1) as f64 / 3.0);
                canvas.line(&[(x.place(interval.low), y), (x.place(interval.high), y)], color, 1.6);
                canvas.marker((x.place(interval.ratio), y), marker, 3.6, color.to_rgba());
            }
        }
        for (row, comparison) in comparisons.iter().enumerate() {
            canvas.text(
                (left - 8.0, TOP + ROW * (row as f64 + 0.5)),
                HPos::Right,
                name(comparison),
            );
        }
    })
}
