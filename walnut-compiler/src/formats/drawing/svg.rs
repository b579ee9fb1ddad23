//! An SVG picture. `layout-rs` places the states and the labels; the arrows are drawn through those places.

use std::fmt::Write;

use layout::backends::svg::SVGWriter;
use layout::core::base::Orientation;
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::{arrow_lines, arrows, is_double, state_text};
use crate::automata::StateId;
use crate::numeration::Automaton;

const RADIUS: f64 = 20.0;
const LINE_HEIGHT: f64 = 14.0;
const CHARACTER_WIDTH: f64 = 7.3;
const LOOP_HEIGHT: f64 = 26.0;

/// Only digits and punctuation of ours reach the picture, so nothing needs escaping.
pub(crate) fn svg(automaton: &Automaton) -> String {
    let mut canvas = Canvas::default();
    match automaton.verdict() {
        Some(verdict) => canvas.label(Point::new(0.0, 0.0), &[verdict.to_string().to_uppercase()]),
        None => draw(automaton, &mut canvas),
    }
    let (low, size) = (canvas.low.sub(Point::splat(10.0)), canvas.high.sub(canvas.low).add(Point::splat(20.0)));
    let frame = format!(r#"x="{:.0}" y="{:.0}" width="{:.0}" height="{:.0}""#, low.x, low.y, size.x, size.y);
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{:.0}" height="{:.0}" viewBox="{:.0} {:.0} {0:.0} {1:.0}">
<marker id="head" viewBox="0 0 10 8" refX="10" refY="4" markerWidth="9" markerHeight="7" orient="auto"><path d="M0 0L10 4L0 8z"/></marker>
<rect {frame} fill="white"/>
<g fill="none" stroke="black">
{}</g>
<g font-family="monospace" font-size="12" text-anchor="middle">
{}</g>
</svg>
"#,
        size.x, size.y, low.x, low.y, canvas.lines, canvas.texts
    )
}

fn text_size(lines: &[String]) -> Point {
    Point::new(
        lines.iter().map(String::len).max().unwrap_or(0) as f64 * CHARACTER_WIDTH,
        lines.len() as f64 * LINE_HEIGHT,
    )
}

fn draw(automaton: &Automaton, canvas: &mut Canvas) {
    let states = 0..automaton.dfa.states() as StateId;
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let mut room = |size: Point| {
        graph.add_node(Element::create(ShapeKind::new_box(""), StyleAttr::simple(), Orientation::TopToBottom, size))
    };
    let loop_lines = |state| arrows(automaton, state).get(&state).map(|symbols| arrow_lines(automaton, symbols));
    let above =
        |state| loop_lines(state).map_or(Point::zero(), |lines| text_size(&lines).add(Point::new(0.0, LOOP_HEIGHT)));
    let nodes: Vec<_> = states
        .clone()
        .map(|state| room(Point::new(above(state).x.max(2.0 * RADIUS), 2.0 * RADIUS + above(state).y)))
        .collect();
    let mut steps = Vec::new();
    for (from, (to, symbols)) in
        states.clone().flat_map(|from| arrows(automaton, from).into_iter().map(move |arrow| (from, arrow)))
    {
        let lines = arrow_lines(automaton, &symbols);
        steps.extend((from != to).then(|| (from, to, room(text_size(&lines)), lines)));
    }
    // States are numbered breadth first; laying every arrow out from the smaller number leaves no cycle.
    for &(from, to, label, _) in &steps {
        graph.add_edge(Arrow::default(), nodes[from.min(to) as usize], label);
        graph.add_edge(Arrow::default(), label, nodes[from.max(to) as usize]);
    }
    graph.do_it(false, false, false, &mut SVGWriter::new());

    let place = |node| graph.pos(node).center();
    let centre = |state: StateId| place(nodes[state as usize]).add(Point::new(0.0, above(state).y / 2.0));
    for (from, to, label, lines) in steps {
        // A long arrow goes through the gaps that the layout has kept for it.
        let gaps = |next: &dyn Fn(_) -> Vec<_>| {
            std::iter::successors(Some(label), |&node| next(node).first().copied())
                .skip(1)
                .take_while(|&node| graph.is_connector(node))
                .map(place)
                .collect::<Vec<_>>()
        };
        let under_label = place(label).add(Point::new(0.0, text_size(&lines).y / 2.0 + 2.0));
        let mut points = [
            vec![centre(from.min(to))],
            gaps(&|node| graph.preds(node).clone()).into_iter().rev().collect(),
            vec![under_label],
            gaps(&|node| graph.succ(node).clone()),
            vec![centre(from.max(to))],
        ]
        .concat();
        if from > to {
            points.reverse();
        }
        canvas.arrow(points);
        canvas.label(place(label), &lines);
    }
    for state in states {
        let at = centre(state);
        canvas.circle(at, RADIUS);
        if is_double(automaton, state) {
            canvas.circle(at, RADIUS - 3.0);
        }
        canvas.label(at, &[state_text(automaton, state)]);
        if let Some(lines) = loop_lines(state) {
            canvas.path(format_args!("M{:.1} {:.1}c-14 -36 34 -36 20 0", at.x - 10.0, at.y - 17.3));
            canvas.label(at.sub(Point::new(0.0, RADIUS + LOOP_HEIGHT + text_size(&lines).y / 2.0)), &lines);
        }
    }
    let start = centre(0).sub(Point::new(RADIUS + 25.0, 0.0));
    canvas.cover(start, Point::zero());
    canvas.path(format_args!("M{:.1} {:.1}h25", start.x, start.y));
}

struct Canvas {
    lines: String,
    texts: String,
    low: Point,
    high: Point,
}

impl Default for Canvas {
    fn default() -> Self {
        Canvas { lines: String::new(), texts: String::new(), low: Point::splat(f64::MAX), high: Point::splat(f64::MIN) }
    }
}

impl Canvas {
    fn cover(&mut self, centre: Point, size: Point) {
        self.low = Point::new(self.low.x.min(centre.x - size.x / 2.0), self.low.y.min(centre.y - size.y / 2.0));
        self.high = Point::new(self.high.x.max(centre.x + size.x / 2.0), self.high.y.max(centre.y + size.y / 2.0));
    }

    fn circle(&mut self, at: Point, radius: f64) {
        self.cover(at, Point::splat(2.0 * radius));
        let _ = writeln!(self.lines, r#"<circle cx="{:.1}" cy="{:.1}" r="{radius}" fill="white"/>"#, at.x, at.y);
    }

    fn label(&mut self, centre: Point, lines: &[String]) {
        self.cover(centre, text_size(lines));
        for (index, line) in lines.iter().enumerate() {
            let y = centre.y - text_size(lines).y / 2.0 + (index as f64 + 0.8) * LINE_HEIGHT;
            let _ = writeln!(self.texts, r#"<text x="{:.1}" y="{y:.1}">{line}</text>"#, centre.x);
        }
    }

    fn path(&mut self, steps: impl std::fmt::Display) {
        let _ = writeln!(self.lines, r#"<path d="{steps}" marker-end="url(#head)"/>"#);
    }

    /// A curve from the rim of one state to the rim of another, level at each point between.
    fn arrow(&mut self, mut points: Vec<Point>) {
        let last = points.len() - 1;
        let towards = |from: Point, to: Point, length: f64| from.add(to.sub(from).scale(length / to.distance_to(from)));
        // Aiming short of the neighbour lets the curve level out before it gets there.
        let aim = |end: Point, next: Point| Point::new(end.x + (next.x - end.x) * 0.6, next.y);
        let ends = [(0, 1), (last, last - 1)].map(|(end, next)| {
            [RADIUS, 1.8 * RADIUS].map(|length| towards(points[end], aim(points[end], points[next]), length))
        });
        (points[0], points[last]) = (ends[0][0], ends[1][0]);
        let mut steps = format!("M{:.1} {:.1}", points[0].x, points[0].y);
        for (index, pair) in points.windows(2).enumerate() {
            let pull = Point::new((pair[1].x - pair[0].x) / 2.0, 0.0);
            let (first, second) = (
                if index == 0 { ends[0][1] } else { pair[0].add(pull) },
                if index + 1 == last { ends[1][1] } else { pair[1].sub(pull) },
            );
            let _ = write!(
                steps,
                "C{:.1} {:.1} {:.1} {:.1} {:.1} {:.1}",
                first.x, first.y, second.x, second.y, pair[1].x, pair[1].y
            );
            self.cover(pair[1], Point::zero());
        }
        self.path(steps);
    }
}
