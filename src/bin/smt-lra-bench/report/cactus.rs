//! The cactus plot: how many files each solver solves if each may take a given time.

use plotters::style::text_anchor::HPos;
use plotters::style::{Color, RGBColor, WHITE};

use super::canvas::{self, Axis, Canvas, GREY, INK, Marker, PALETTE, Point};
use super::portfolio::{self, VIRTUAL_BEST};
use crate::score::{Cell, File, Matrix};
use crate::table::tally;

const LEFT: f64 = 68.0;
const RIGHT: f64 = 560.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = 352.0;
const LEGEND_STEP: f64 = 20.0;

/// The time axis ends at this multiple of the limit, so that the limit stands clear of the frame.
const HEADROOM: f64 = 1.5;

/// Pixels along a curve between its markers.
const MARKER_GAP: f64 = 48.0;

/// Each is used filled and hollow. With the dashes, twenty curves differ without their colours.
const MARKERS: [Marker; 5] =
    [Marker::Circle, Marker::Triangle, Marker::Square, Marker::Diamond, Marker::Wedge];

const DASHES: [&[f64]; 4] = [&[], &[8.0, 3.0], &[2.0, 2.5], &[8.0, 2.5, 2.0, 2.5]];

struct Curve {
    label: String,
    /// Files solved, and the time that this takes on each at most.
    points: Vec<Point>,
    color: RGBColor,
    marker: Option<Marker>,
    hollow: bool,
    dashes: &'static [f64],
}

impl Curve {
    /// Each of a file's runs counts for its share of the file.
    fn new<'a>(name: &str, cells: impl Iterator<Item = &'a Cell>) -> Self {
        let mut points: Vec<Point> = Vec::new();
        for cell in cells {
            let solved = cell.runs.iter().filter(|run| run.is_solved());
            points.extend(solved.map(|run| (1.0 / cell.runs.len() as f64, run.cpu)));
        }
        points.sort_by(|a, b| a.1.total_cmp(&b.1));
        let mut solved = 0.0;
        for (share, _) in &mut points {
            solved += *share;
            *share = solved;
        }
        Self {
            label: format!("{name} ({})", tally(solved)),
            points,
            color: GREY,
            marker: None,
            hollow: false,
            dashes: &[],
        }
    }

    fn solved(&self) -> f64 {
        self.points.last().map_or(0.0, |point| point.0)
    }

    fn mark(&self, canvas: &Canvas, at: Point) {
        if let Some(marker) = self.marker {
            canvas.marker(at, marker, 4.0, self.color.to_rgba());
            if self.hollow {
                canvas.marker(at, marker, 2.4, WHITE.to_rgba());
            }
        }
    }

    fn draw(&self, canvas: &Canvas, points: &[Point]) {
        let width = if self.marker.is_some() { 1.6 } else { 0.9 };
        canvas.dashed(points, self.color, width, self.dashes);
    }
}

pub fn plot(matrix: &Matrix, files: &[&File]) -> String {
    let mut curves: Vec<Curve> = (matrix.solvers.iter().enumerate())
        .map(|(solver, name)| Curve {
            color: PALETTE[solver % PALETTE.len()],
            marker: Some(MARKERS[solver % MARKERS.len()]),
            hollow: solver % 2 == 1,
            dashes: DASHES[solver % DASHES.len()],
            ..Curve::new(name, files.iter().map(|file| &file.cells[solver]))
        })
        .collect();
    if curves.len() > 1 {
        let best = files.iter().filter_map(|file| portfolio::best(file, None));
        curves.insert(0, Curve::new(VIRTUAL_BEST, best));
    }
    curves.sort_by(|a, b| b.solved().total_cmp(&a.solved()));

    let x = Axis::counts(curves[0].solved(), (LEFT, RIGHT));
    let limit = matrix.limit();
    let y = Axis::times(matrix.fastest(), limit * HEADROOM, (BOTTOM, TOP));
    let width = RIGHT + 76.0 + canvas::label_width(curves.iter().map(|curve| &*curve.label));
    let height = (BOTTOM + 48.0).max(TOP + LEGEND_STEP * (curves.len() + 1) as f64);
    canvas::render(width, height, |canvas| {
        canvas.x_axis(&x, (TOP, BOTTOM), "files solved");
        canvas.y_axis(&y, (LEFT, RIGHT), "CPU seconds for each file");
        canvas.frame((LEFT, TOP), (RIGHT, BOTTOM));
        let level = y.place(limit);
        canvas.dashed(&[(LEFT, level), (RIGHT, level)], INK, 0.8, &[4.0, 4.0]);
        canvas.text((LEFT + 6.0, level + 11.0), HPos::Left, &format!("limit, {limit} s"));
        for (row, curve) in curves.iter().enumerate() {
            let points: Vec<Point> =
                curve.points.iter().map(|&(count, time)| (x.place(count), y.place(time))).collect();
            curve.draw(canvas, &points);
            for point in spaced(&points) {
                curve.mark(canvas, point);
            }
            let level = TOP + LEGEND_STEP * (row as f64 + 0.5);
            curve.draw(canvas, &[(RIGHT + 14.0, level), (RIGHT + 70.0, level)]);
            curve.mark(canvas, (RIGHT + 42.0, level));
            canvas.text((RIGHT + 76.0, level), HPos::Left, &curve.label);
        }
    })
}

/// The last point, and earlier ones at least [`MARKER_GAP`] apart.
fn spaced(points: &[Point]) -> Vec<Point> {
    let mut chosen: Vec<Point> = points.iter().rev().copied().collect();
    chosen.dedup_by(|next, kept| (next.0 - kept.0).hypot(next.1 - kept.1) < MARKER_GAP);
    chosen
}
