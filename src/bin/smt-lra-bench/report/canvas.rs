//! The drawing surface and the axes that all plots share, so that they look alike in print.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// In CSS pixels from the top left.
pub type Point = (f64, f64);

/// Plotters rounds to whole units, so we draw this many times larger and scale down at the end.
const ZOOM: f64 = 10.0;

const FONT: &str = "Helvetica, Arial, sans-serif";
const FONT_SIZE: f64 = 16.0;

/// A generous mean width of a character, to leave room for labels.
const CHARACTER_WIDTH: f64 = 7.0;

/// Longer labels lose their middle.
const LONGEST_LABEL: usize = 52;

pub const INK: RGBColor = RGBColor(26, 26, 26);
pub const GREY: RGBColor = RGBColor(130, 130, 130);
pub const FAINT: RGBColor = RGBColor(230, 230, 230);

/// Okabe and Ito's colours, which colour-blind readers can tell apart, without their pale yellow;
/// then two darker ones.
pub const PALETTE: [RGBColor; 9] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
    RGBColor(136, 34, 85),
    RGBColor(153, 153, 51),
];

/// Shapes tell series apart in black and white.
#[derive(Clone, Copy)]
pub enum Marker {
    Circle,
    Triangle,
    Square,
    Diamond,
    Wedge,
}

pub struct Canvas<'a>(DrawingArea<SVGBackend<'a>, Shift>);

/// Returns the SVG of what `paint` draws.
pub fn render(width: f64, height: f64, paint: impl FnOnce(&Canvas)) -> String {
    let mut svg = String::new();
    let (inner_width, inner_height) = zoom((width, height));
    let backend = SVGBackend::with_string(&mut svg, (inner_width as u32, inner_height as u32));
    let canvas = Canvas(backend.into_drawing_area());
    canvas.fill((0.0, 0.0), (width, height), WHITE);
    paint(&canvas);
    drop(canvas);
    svg.replacen(
        &format!("width=\"{inner_width}\" height=\"{inner_height}\""),
        &format!("width=\"{width:.0}\" height=\"{height:.0}\" stroke-linejoin=\"round\""),
        1,
    )
}

fn zoom((x, y): Point) -> (i32, i32) {
    ((x * ZOOM).round() as i32, (y * ZOOM).round() as i32)
}

pub fn label_width<'a>(labels: impl Iterator<Item = &'a str>) -> f64 {
    let longest = labels.map(|label| label.chars().count()).max().unwrap_or(0);
    (longest.min(LONGEST_LABEL) + 2) as f64 * CHARACTER_WIDTH
}

fn shorten(label: &str) -> String {
    let characters: Vec<char> = label.chars().collect();
    if characters.len() <= LONGEST_LABEL {
        return label.to_owned();
    }
    let (head, tail) = (LONGEST_LABEL / 2 - 1, characters.len() - LONGEST_LABEL / 2);
    characters[..head].iter().chain(&['…']).chain(&characters[tail..]).collect()
}

impl Canvas<'_> {
    pub fn line(&self, points: &[Point], color: RGBColor, width: f64) {
        let points: Vec<_> = points.iter().copied().map(zoom).collect();
        let style = color.stroke_width((width * ZOOM) as u32);
        self.0.draw(&PathElement::new(points, style)).expect("drawing into memory succeeds");
    }

    /// A line that is drawn and left out in turn, for the lengths in `pattern`. Empty means solid.
    pub fn dashed(&self, points: &[Point], color: RGBColor, width: f64, pattern: &[f64]) {
        let (Some(&first), Some(&start)) = (pattern.first(), points.first()) else {
            return self.line(points, color, width);
        };
        let (mut piece, mut number, mut left, mut from) = (vec![start], 0, first, start);
        for &to in points {
            let mut distance = (to.0 - from.0).hypot(to.1 - from.1);
            while distance > left {
                let share = left / distance;
                from = (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share);
                piece.push(from);
                if number % 2 == 0 {
                    self.line(&piece, color, width);
                }
                (piece, number, distance) = (vec![from], number + 1, distance - left);
                left = pattern[number % pattern.len()];
            }
            piece.push(to);
            (left, from) = (left - distance, to);
        }
        if number % 2 == 0 {
            self.line(&piece, color, width);
        }
    }

    pub fn fill(&self, from: Point, to: Point, color: RGBColor) {
        let rectangle = Rectangle::new([zoom(from), zoom(to)], color.filled());
        self.0.draw(&rectangle).expect("drawing into memory succeeds");
    }

    pub fn marker(&self, (x, y): Point, marker: Marker, radius: f64, color: RGBAColor) {
        let corners: &[Point] = match marker {
            Marker::Circle => {
                let circle = Circle::new(zoom((x, y)), (radius * ZOOM) as i32, color.filled());
                return self.0.draw(&circle).expect("drawing into memory succeeds");
            }
            Marker::Triangle => &[(0.0, -1.3), (1.2, 0.8), (-1.2, 0.8)],
            Marker::Square => &[(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
            Marker::Diamond => &[(0.0, -1.3), (1.3, 0.0), (0.0, 1.3), (-1.3, 0.0)],
            Marker::Wedge => &[(0.0, 1.3), (1.2, -0.8), (-1.2, -0.8)],
        };
        let corners = corners.iter().map(|(dx, dy)| zoom((x + dx * radius, y + dy * radius)));
        let polygon = Polygon::new(corners.collect::<Vec<_>>(), color.filled());
        self.0.draw(&polygon).expect("drawing into memory succeeds");
    }

    pub fn text(&self, at: Point, align: HPos, text: &str) {
        self.write(at, align, FontTransform::None, text);
    }

    fn write(&self, at: Point, align: HPos, turn: FontTransform, text: &str) {
        let font = (FONT, FONT_SIZE * ZOOM).into_font().transform(turn);
        let style = font.color(&INK).pos(Pos::new(align, VPos::Center));
        self.0.draw_text(&shorten(text), &style, zoom(at)).expect("drawing into memory succeeds");
    }

    /// Grid lines across `(top, bottom)`, with their labels and the title below.
    pub fn x_axis(&self, axis: &Axis, (top, bottom): (f64, f64), title: &str) {
        for &tick in &axis.ticks {
            let x = axis.place(tick);
            self.line(&[(x, top), (x, bottom)], FAINT, 0.8);
            self.text((x, bottom + 13.0), HPos::Center, &tick.to_string());
        }
        self.text(((axis.start + axis.end) / 2.0, bottom + 34.0), HPos::Center, title);
    }

    /// Grid lines across `(left, right)`, with their labels and the title to the left.
    pub fn y_axis(&self, axis: &Axis, (left, right): (f64, f64), title: &str) {
        for &tick in &axis.ticks {
            let y = axis.place(tick);
            self.line(&[(left, y), (right, y)], FAINT, 0.8);
            self.text((left - 6.0, y), HPos::Right, &tick.to_string());
        }
        let middle = (axis.start + axis.end) / 2.0;
        self.write((11.0, middle), HPos::Center, FontTransform::Rotate270, title);
    }

    pub fn frame(&self, (left, top): Point, (right, bottom): Point) {
        let corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)];
        self.line(&corners, INK, 0.8);
    }
}

/// Maps values from `low` to `high` onto positions from `start` to `end`.
pub struct Axis {
    scale: fn(f64) -> f64,
    low: f64,
    high: f64,
    start: f64,
    end: f64,
    ticks: Vec<f64>,
}

impl Axis {
    /// From zero to a round count of at least `most`.
    pub fn counts(most: f64, (start, end): (f64, f64)) -> Self {
        let step = round_numbers(0..12, &[1, 2, 5]).find(|step| most / step <= 8.0).unwrap_or(most);
        let steps = (most / step).ceil().max(1.0);
        let ticks = (0..=steps as u32).map(|n| f64::from(n) * step).collect();
        Self { scale: |count| count, low: 0.0, high: steps * step, start, end, ticks }
    }

    /// Logarithmic, with the finest round ticks that leave room for their labels.
    pub fn logarithmic(low: f64, high: f64, (start, end): (f64, f64)) -> Self {
        let decades = (high / low).log10();
        let ticks: Vec<f64> = match decades {
            ..0.35 => (1..25).map(|tenths| f64::from(tenths) / 10.0).collect(),
            ..1.2 => round_numbers(-9..10, &[10, 15, 20, 30, 50, 70]).collect(),
            ..2.2 => round_numbers(-9..10, &[1, 2, 5]).collect(),
            _ => round_numbers(-9..10, &[1]).collect(),
        };
        let ticks = ticks.into_iter().filter(|tick| (low..=high).contains(tick)).collect();
        Self { scale: f64::ln, low, high, start, end, ticks }
    }

    /// Logarithmic, from a round number below `fastest` up to `slowest`.
    pub fn times(fastest: f64, slowest: f64, span: (f64, f64)) -> Self {
        // No process starts and ends in less than 0.1 ms.
        let floor = fastest.max(1e-4).min(slowest / 10.0);
        let low = round_numbers(-9..10, &[1, 2, 5]).take_while(|&time| time <= floor).last();
        Self::logarithmic(low.unwrap_or(floor), slowest, span)
    }

    /// Values beyond the axis land on its ends.
    pub fn place(&self, value: f64) -> f64 {
        let [low, high, value] =
            [self.low, self.high, value.max(self.low).min(self.high)].map(self.scale);
        self.start + (self.end - self.start) * (value - low) / (high - low)
    }
}

/// Each digit times each power of ten, in order. Dividing makes 0.001 print as such.
fn round_numbers(exponents: std::ops::Range<i32>, digits: &[u8]) -> impl Iterator<Item = f64> {
    exponents.flat_map(move |exponent| {
        let power = 10u64.pow(exponent.unsigned_abs()) as f64;
        let digits = digits.iter().map(|&digit| f64::from(digit));
        digits.map(move |digit| if exponent < 0 { digit / power } else { digit * power })
    })
}
