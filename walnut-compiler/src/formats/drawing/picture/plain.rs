//! Reads a placement from what `dot -Tplain` prints.
//!
//! The text has a line `node NAME X Y ...` for each state, and for each arrow a line
//! `edge FROM TO N X1 Y1 ... XN YN LABEL X Y STYLE COLOUR`. Lengths are inches, and y grows
//! upwards.

use std::collections::BTreeMap;

use super::Figure;
use super::placement::{Placement, Point, Route};

const PIXELS_PER_INCH: f64 = 72.0;

/// `None` unless `text` places all of the figure.
pub(crate) fn read_plain(text: &str, figure: &Figure) -> Option<Placement> {
    let mut centres = BTreeMap::new();
    let mut routes = BTreeMap::new();
    // A backslash continues a long line.
    let text = text.replace("\r\n", "\n").replace("\\\n", "");
    for line in text.lines() {
        let fields: Vec<&str> = line.split_whitespace().collect();
        match fields[..] {
            ["node", name, x, y, ..] => {
                centres.insert(name.to_string(), point(x, y)?);
            }
            ["edge", "start", ..] => {}
            [
                "edge",
                from,
                to,
                points,
                ref rest @ ..,
                x,
                y,
                _style,
                _colour,
            ] => {
                let route = Route {
                    curve: curve(points.parse().ok()?, rest)?,
                    label: point(x, y)?,
                };
                routes.insert((from.parse().ok()?, to.parse().ok()?), route);
            }
            _ => {}
        }
    }
    let mut placement = Placement::default();
    for state in 0..figure.states.len() {
        placement.centres.push(centres.remove(&state.to_string())?);
    }
    for arrow in &figure.arrows {
        placement
            .routes
            .push(routes.remove(&(arrow.from, arrow.to))?);
    }
    Some(placement)
}

fn curve(points: usize, fields: &[&str]) -> Option<Vec<Point>> {
    let (pairs, _) = fields.as_chunks();
    let is_of_cubic_pieces = points % 3 == 1;
    let pairs = pairs.get(..points).filter(|_| is_of_cubic_pieces)?;
    pairs.iter().map(|[x, y]| point(x, y)).collect()
}

fn point(x: &str, y: &str) -> Option<Point> {
    let pixels = |inches: &str| {
        let inches: f64 = inches.parse().ok()?;
        inches.is_finite().then_some(inches * PIXELS_PER_INCH)
    };
    Some(Point::new(pixels(x)?, -pixels(y)?))
}
