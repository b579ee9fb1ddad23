//! Spreads the columns from left to right, and draws each arrow through its cells.

use super::Figure;
use super::grid::{Chain, Grid, LABEL_GAP, LOOP_HEIGHT};
use crate::formats::drawing::picture::figure::Arrow;
use crate::formats::drawing::picture::placement::{Placement, Point, Route, radius, text_size};

/// The gap between two columns, if all arrows there are level.
const LEAST_GAP: f64 = 20.0;
/// A gap widens by this share of its steepest arrow's rise.
const GAP_PER_RISE: f64 = 0.25;
/// The room on each side of a state, for the heads of arrows.
const CLEARANCE: f64 = 8.0;
/// The most by which two arrows at one side of a state are apart.
const PORT_SPACING: f64 = 13.0;
/// The arrows at one side of a state turn by this share of the way to where they lead.
const TURN: f64 = 0.4;
/// The ends of a loop lie in this direction from the centre, and its mirror image.
const LOOP_END: Point = Point::new(1.0, -2.0);
/// How far sideways the control points of a loop lie, as a share of the radius.
const LOOP_WIDTH: f64 = 1.0;
/// A symmetric cubic curve rises three quarters as far as its control points.
const RISE_OF_CONTROLS: f64 = 4.0 / 3.0;

pub(super) fn placement(figure: &Figure, grid: &Grid, heights: &[f64]) -> Placement {
    let plan = Plan {
        grid,
        heights,
        spans: spans(grid, heights),
    };
    let mut placement = Placement::default();
    for state in 0..figure.states.len() {
        placement.centres.push(plan.centre(state));
    }
    for (arrow, chain) in figure.arrows.iter().zip(&grid.chains) {
        placement.routes.push(match chain {
            Some(chain) => plan.route(arrow, chain),
            None => loop_route(arrow, plan.centre(arrow.from), figure),
        });
    }
    placement
}

/// Where a column begins and ends.
#[derive(Clone, Copy)]
struct Span {
    left: f64,
    right: f64,
}

fn spans(grid: &Grid, heights: &[f64]) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut left = 0.0;
    for column in &grid.columns {
        let mut width: f64 = 0.0;
        let mut rise: f64 = 0.0;
        for &index in column {
            let cell = &grid.cells[index];
            let clearance = if grid.is_state(index) { CLEARANCE } else { 0.0 };
            width = width.max(cell.width + 2.0 * clearance);
            for &next in &cell.right {
                rise = rise.max((heights[next] - heights[index]).abs());
            }
        }
        let right = left + width;
        spans.push(Span { left, right });
        left = right + LEAST_GAP + GAP_PER_RISE * rise;
    }
    spans
}

struct Plan<'a> {
    grid: &'a Grid,
    heights: &'a [f64],
    spans: Vec<Span>,
}

/// Where an arrow crosses the edge of a column.
#[derive(Clone, Copy)]
struct Crossing {
    point: Point,
    slope: f64,
}

impl Crossing {
    /// The point on its tangent that is this far to the right.
    fn control(self, across: f64) -> Point {
        self.point.moved(across, self.slope * across)
    }
}

impl Plan<'_> {
    fn centre(&self, cell: usize) -> Point {
        let Span { left, right } = self.spans[self.grid.cells[cell].column];
        Point::new(left.midpoint(right), self.heights[cell])
    }

    /// Where the arrow from `cell` to `neighbour` leaves the column of `cell`. The arrows of a
    /// state fan out in the order of their neighbours.
    fn crossing(&self, cell: usize, neighbour: usize) -> Crossing {
        let this_cell = &self.grid.cells[cell];
        let span = self.spans[this_cell.column];
        let (x, fellows) = if self.grid.cells[neighbour].column > this_cell.column {
            (span.right, &this_cell.right)
        } else {
            (span.left, &this_cell.left)
        };
        let centre = self.centre(cell);
        if !self.grid.is_state(cell) {
            let point = Point::new(x, centre.y);
            return Crossing { point, slope: 0.0 };
        }
        let is_higher = |&&other: &&usize| self.heights[other] < self.heights[neighbour];
        let higher = fellows.iter().filter(is_higher).count() as f64;
        let count = fellows.len() as f64;
        let room = 2.0 * this_cell.below + CLEARANCE;
        let spacing = PORT_SPACING.min(room / count);
        let mean = fellows
            .iter()
            .map(|&other| self.heights[other])
            .sum::<f64>()
            / count;
        let most_turn = (room - spacing * count).max(0.0) / 2.0;
        let turn = (TURN * (mean - centre.y)).clamp(-most_turn, most_turn);
        let offset = turn + (higher - (count - 1.0) / 2.0) * spacing;
        Crossing {
            point: Point::new(x, centre.y + offset),
            slope: offset / (x - centre.x),
        }
    }

    fn route(&self, arrow: &Arrow, chain: &Chain) -> Route {
        let mut curve: Vec<Point> = Vec::new();
        for &[left, right] in chain.cells.array_windows() {
            let leaving = self.crossing(left, right);
            let arriving = self.crossing(right, left);
            let stays_level = leaving.point.y == arriving.point.y;
            if stays_level && !self.grid.is_state(left) && !self.grid.is_state(right) {
                continue;
            }
            if let Some(&entry) = curve.last() {
                // A straight piece, across the columns since the last bend.
                curve.extend([entry, leaving.point]);
            }
            let half = (arriving.point.x - leaving.point.x) / 2.0;
            curve.extend([leaving.point, leaving.control(half)]);
            curve.extend([arriving.control(-half), arriving.point]);
        }
        if chain.cells[0] != arrow.from {
            curve.reverse();
        }
        let label = label_above(self.centre(chain.label), arrow);
        Route { curve, label }
    }
}

fn loop_route(arrow: &Arrow, centre: Point, figure: &Figure) -> Route {
    let radius = radius(&figure.states[arrow.from].text);
    let top = centre.moved(0.0, -radius - LOOP_HEIGHT);
    let end = |side: f64| {
        let direction = centre.moved(side * LOOP_END.x, LOOP_END.y);
        centre.towards(direction, radius + CLEARANCE)
    };
    let control = |side: f64| {
        let end = end(side);
        let y = end.y + (top.y - end.y) * RISE_OF_CONTROLS;
        Point::new(centre.x + side * LOOP_WIDTH * radius, y)
    };
    Route {
        curve: vec![end(-1.0), control(-1.0), control(1.0), end(1.0)],
        label: label_above(top, arrow),
    }
}

fn label_above(point: Point, arrow: &Arrow) -> Point {
    point.moved(0.0, -LABEL_GAP - text_size(&arrow.label).height / 2.0)
}
