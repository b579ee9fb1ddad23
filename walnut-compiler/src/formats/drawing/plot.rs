//! Plots in SVG: points on two axes, or a square of coloured cells.

use std::fmt::Write;

const WIDTH: f64 = 640.0;
const HEIGHT: f64 = 320.0;
/// The room around the frame, for its title and its numbers.
const LEFT: f64 = 70.0;
const TOP: f64 = 32.0;
const RIGHT: f64 = 30.0;
const BOTTOM: f64 = 46.0;
const LINE_HEIGHT: f64 = 14.0;
const LETTER_WIDTH: f64 = 6.5;
const TICKS: u8 = 6;
/// The side of a picture of cells, and the width of its legend.
const SIDE: f64 = 512.0;
const LEGEND: f64 = 110.0;
const INK: &str = "#0072b2";
const LEVEL_INK: &str = "#b34700";
/// After Okabe and Ito, whose colours stay apart under colour blindness. The first is for the least value.
const PALETTE: [&str; 8] = [
    "#f4f4f4", INK, "#e69f00", "#009e73", "#d55e00", "#56b4e9", "#cc79a7", "#000000",
];
const NO_VALUE: &str = "#bbbbbb";

pub(crate) enum Plot {
    Points(Points),
    Cells(Cells),
}

/// All its numbers are finite.
pub(crate) struct Points {
    pub title: String,
    /// What the first coordinate is.
    pub axis: String,
    pub points: Vec<(f64, f64)>,
    /// Horizontal lines with their labels, from the lowest up.
    pub levels: Vec<(f64, String)>,
    /// Whether the first coordinate has that scale. It is then positive.
    pub is_logarithmic: bool,
}

pub(crate) struct Cells {
    pub title: String,
    pub rows: Vec<Vec<Option<f64>>>,
}

impl Plot {
    pub fn svg(&self) -> String {
        let (title, [width, height], body) = match self {
            Plot::Points(points) => (
                &points.title,
                [
                    LEFT + WIDTH + RIGHT + points.label_width(),
                    TOP + HEIGHT + BOTTOM,
                ],
                points.body(),
            ),
            Plot::Cells(cells) => (
                &cells.title,
                [LEFT + SIDE + LEGEND, TOP + SIDE + BOTTOM],
                cells.body(),
            ),
        };
        let heading = text([LEFT, TOP - 12.0], "start", title);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"sans-serif\" font-size=\"12\" role=\"img\">\n<title>{}</title>\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n<g font-size=\"14\">{heading}</g>\n{body}</svg>\n",
            in_xml(title)
        )
    }
}

fn text([x, y]: [f64; 2], anchor: &str, content: &str) -> String {
    format!(
        "<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{}</text>\n",
        in_xml(content)
    )
}

/// Users' text stays text. XML has no way to write most control characters.
fn in_xml(text: &str) -> String {
    let plain = text.replace(
        |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'),
        " ",
    );
    plain
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

fn frame(width: f64, height: f64) -> String {
    format!(
        "<rect x=\"{LEFT}\" y=\"{TOP}\" width=\"{width}\" height=\"{height}\" fill=\"none\" stroke=\"#666\"/>\n"
    )
}

fn number_text(number: f64) -> String {
    // This drops the rounding errors of a tick, and the sign of zero.
    let rounded = format!("{number:.9e}").parse().unwrap_or(number) + 0.0;
    match rounded == 0.0 || (1e-4..1e7).contains(&f64::abs(rounded)) {
        true => format!("{rounded}"),
        false => format!("{rounded:e}"),
    }
}

/// The values that one side of the frame spans.
struct Axis {
    low: f64,
    high: f64,
    is_whole: bool,
}

impl Axis {
    fn around(values: impl Iterator<Item = f64> + Clone, margin: f64) -> Axis {
        let low = values.clone().reduce(f64::min).unwrap_or(0.0);
        let high = values.clone().reduce(f64::max).unwrap_or(0.0);
        let margin = if high > low {
            high * margin - low * margin
        } else {
            (low.abs() * margin).max(1.0)
        };
        Axis {
            low: low - margin,
            high: high + margin,
            is_whole: values.clone().all(|value| value.fract() == 0.0),
        }
    }

    fn share(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }

    /// Round values: the multiples of 1, 2 or 5 times a power of ten.
    fn ticks(&self) -> impl Iterator<Item = f64> {
        let least =
            ((self.high - self.low) / f64::from(TICKS)).max(if self.is_whole { 1.0 } else { 0.0 });
        let power = 10_f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .into_iter()
            .map(|factor| factor * power)
            .find(|step| *step >= least)
            .unwrap_or(10.0 * power);
        let first = (self.low / step).ceil();
        (0..=TICKS)
            .map(move |count| (first + f64::from(count)) * step)
            .filter(|tick| *tick <= self.high)
    }
}

impl Points {
    fn label_width(&self) -> f64 {
        let letters = self.levels.iter().map(|(_, label)| label.len()).max();
        letters.unwrap_or(0) as f64 * LETTER_WIDTH
    }

    fn body(&self) -> String {
        let scaled = |x: f64| if self.is_logarithmic { x.log2() } else { x };
        let mut across = Axis::around(self.points.iter().map(|point| scaled(point.0)), 0.01);
        across.is_whole |= self.is_logarithmic;
        let up = Axis::around(
            self.points
                .iter()
                .map(|point| point.1)
                .chain(self.levels.iter().map(|level| level.0)),
            0.08,
        );
        let (x_of, y_of) = (
            |x: f64| LEFT + WIDTH * across.share(x),
            |y: f64| TOP + HEIGHT * (1.0 - up.share(y)),
        );
        let mut body = frame(WIDTH, HEIGHT);
        for tick in across.ticks() {
            let _ = writeln!(
                body,
                "<path d=\"M{:.1} {TOP}v{HEIGHT}\" stroke=\"#e4e4e4\"/>",
                x_of(tick)
            );
            let value = if self.is_logarithmic {
                tick.exp2()
            } else {
                tick
            };
            body += &text(
                [x_of(tick), TOP + HEIGHT + LINE_HEIGHT + 2.0],
                "middle",
                &number_text(value),
            );
        }
        for tick in up.ticks() {
            let _ = writeln!(
                body,
                "<path d=\"M{LEFT} {:.1}h{WIDTH}\" stroke=\"#e4e4e4\"/>",
                y_of(tick)
            );
            body += &text([LEFT - 6.0, y_of(tick) + 4.0], "end", &number_text(tick));
        }
        body += &text(
            [LEFT + WIDTH / 2.0, TOP + HEIGHT + 2.5 * LINE_HEIGHT],
            "middle",
            &self.axis,
        );
        // A segment of no length, with round ends, is the shortest way to write a dot.
        let dots = String::from_iter(
            self.points
                .iter()
                .map(|&(x, y)| format!("M{:.1} {:.1}h0", x_of(scaled(x)), y_of(y))),
        );
        let size = (60.0 / (self.points.len() as f64).sqrt()).clamp(3.0, 5.0);
        let _ = writeln!(
            body,
            "<path d=\"{dots}\" stroke=\"{INK}\" stroke-width=\"{size:.1}\" stroke-linecap=\"round\"/>"
        );
        let mut lowest_free = f64::INFINITY;
        for (height, label) in &self.levels {
            let y = y_of(*height);
            let _ = writeln!(
                body,
                "<path d=\"M{LEFT} {y:.1}h{WIDTH}\" stroke=\"{LEVEL_INK}\" stroke-dasharray=\"6 4\"/>"
            );
            let baseline = lowest_free.min(y + 4.0);
            lowest_free = baseline - LINE_HEIGHT;
            let label = text([LEFT + WIDTH + 6.0, baseline], "start", label);
            let _ = writeln!(body, "<g fill=\"{LEVEL_INK}\">{label}</g>");
        }
        body
    }
}

impl Cells {
    /// The first index runs down, as in a matrix.
    fn body(&self) -> String {
        let mut values = Vec::from_iter(self.rows.iter().flatten().flatten().copied());
        values.sort_by(f64::total_cmp);
        values.dedup();
        let has_few = values.len() <= PALETTE.len();
        let colour = |value: Option<f64>| match value {
            None => NO_VALUE.to_string(),
            Some(value) if has_few => {
                PALETTE[values.partition_point(|other| *other < value)].to_string()
            }
            Some(value) => {
                let share = (value - values[0]) / (values[values.len() - 1] - values[0]);
                format!("hsl(202,80%,{:.0}%)", 96.0 - 81.0 * share)
            }
        };
        let mut strokes = std::collections::BTreeMap::<String, String>::new();
        for (index, row) in self.rows.iter().enumerate() {
            let mut start = 0;
            for run in row.chunk_by(|left, right| left == right) {
                let _ = write!(
                    strokes.entry(colour(run[0])).or_default(),
                    "M{start} {index}.5h{}",
                    run.len()
                );
                start += run.len();
            }
        }
        let cell = SIDE / self.rows.len() as f64;
        let mut body = format!(
            "<g transform=\"translate({LEFT} {TOP}) scale({cell})\" shape-rendering=\"crispEdges\">\n"
        );
        for (colour, path) in strokes {
            let _ = writeln!(body, "<path d=\"{path}\" stroke=\"{colour}\"/>");
        }
        body += &format!("</g>\n{}", frame(SIDE, SIDE));
        for tick in (Axis {
            low: 0.0,
            high: (self.rows.len() - 1) as f64,
            is_whole: true,
        })
        .ticks()
        {
            let middle = (tick + 0.5) * cell;
            body += &text(
                [LEFT + middle, TOP + SIDE + LINE_HEIGHT + 2.0],
                "middle",
                &number_text(tick),
            );
            body += &text([LEFT - 6.0, TOP + middle + 4.0], "end", &number_text(tick));
        }
        body += &text(
            [LEFT + SIDE / 2.0, TOP + SIDE + 2.5 * LINE_HEIGHT],
            "middle",
            "the second index",
        );
        let shown = if has_few {
            values.clone()
        } else {
            vec![values[0], values[values.len() - 1]]
        };
        for (line, value) in (0_u8..).zip(shown) {
            let (x, y) = (
                LEFT + SIDE + 14.0,
                TOP + 1.5 * LINE_HEIGHT * f64::from(line),
            );
            let _ = writeln!(
                body,
                "<rect x=\"{x}\" y=\"{y}\" width=\"14\" height=\"14\" fill=\"{}\" stroke=\"#666\"/>",
                colour(Some(value))
            );
            body += &text([x + 20.0, y + 11.0], "start", &number_text(value));
        }
        body
    }
}
