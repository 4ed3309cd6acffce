//! The log-log scatter plot of two solvers, with a point for each file.

use plotters::style::text_anchor::HPos;
use plotters::style::{Color, RGBColor};

use super::canvas::{self, Axis, GREY, Marker, PALETTE};
use crate::results::Answer;
use crate::score::Matrix;

const LEFT: f64 = 68.0;
const TOP: f64 = 28.0;
const SIDE: f64 = 370.0;

/// The width of the strips beyond the limit, where unsolved files lie.
const STRIP: f64 = 20.0;
const STRIP_COLOR: RGBColor = RGBColor(242, 242, 242);

const KINDS: [(Option<Answer>, &str, Marker, RGBColor); 3] = [
    (Some(Answer::Sat), "sat", Marker::Circle, PALETTE[0]),
    (Some(Answer::Unsat), "unsat", Marker::Triangle, PALETTE[1]),
    (None, "unknown", Marker::Square, GREY),
];

pub fn plot(matrix: &Matrix, [across, up]: [usize; 2]) -> String {
    let (right, bottom) = (LEFT + SIDE, TOP + SIDE);
    let (inner_right, inner_top) = (right - STRIP, TOP + STRIP);
    let (fastest, limit) = (matrix.fastest(), matrix.limit());
    let x = Axis::times(fastest, limit, (LEFT, inner_right));
    let y = Axis::times(fastest, limit, (bottom, inner_top));
    let title = |solver: usize| format!("{} (s)", matrix.solvers[solver]);

    canvas::render(right + 12.0, bottom + 48.0, |canvas| {
        canvas.fill((LEFT, TOP), (right, inner_top), STRIP_COLOR);
        canvas.fill((inner_right, TOP), (right, bottom), STRIP_COLOR);
        canvas.x_axis(&x, (inner_top, bottom), &title(across));
        canvas.y_axis(&y, (LEFT, inner_right), &title(up));
        canvas.line(
            &[(LEFT, inner_top), (inner_right, inner_top), (inner_right, bottom)],
            GREY,
            0.8,
        );
        canvas.line(&[(LEFT, bottom), (inner_right, inner_top)], GREY, 1.0);
        let decade = x.place(limit) - x.place(limit / 10.0);
        canvas.line(&[(LEFT + decade, bottom), (inner_right, inner_top + decade)], GREY, 0.4);
        canvas.line(&[(LEFT, bottom - decade), (inner_right - decade, inner_top)], GREY, 0.4);
        canvas.frame((LEFT, TOP), (right, bottom));
        canvas.text((LEFT - 4.0, TOP + STRIP / 2.0 - 3.0), HPos::Right, "unsolved");
        canvas.text((right, TOP / 2.0), HPos::Right, &format!("limit, {limit} s"));

        for file in &matrix.files {
            let [a, b] = [across, up].map(|solver| file.cells[solver].score.par2);
            let at = (
                if a > limit { right - STRIP / 2.0 } else { x.place(a) },
                if b > limit { TOP + STRIP / 2.0 } else { y.place(b) },
            );
            for (_, _, marker, color) in KINDS.iter().filter(|kind| kind.0 == file.status) {
                canvas.marker(at, *marker, 3.0, color.mix(0.65));
            }
        }
        let shown =
            KINDS.iter().filter(|kind| matrix.files.iter().any(|file| file.status == kind.0));
        for (column, (_, name, marker, color)) in shown.enumerate() {
            let left = LEFT + 6.0 + 64.0 * column as f64;
            canvas.marker((left, TOP / 2.0), *marker, 3.6, color.to_rgba());
            canvas.text((left + 9.0, TOP / 2.0), HPos::Left, name);
        }
    })
}
