//! States in columns from left to right. `layout-rs` places them and the labels; the arrows go through those places.
//!
//! That crate cannot be interrupted, and its time grows with the cube of the boxes it places. So it gets only figures
//! that it finishes in about a quarter of a second.

use layout::adt::dag::NodeHandle;
use layout::backends::svg::SVGWriter;
use layout::core::base::Orientation;
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::canvas::{Canvas, RADIUS, text_size};
use super::figure::{Figure, Link};

/// With its search for fewer crossings, and without.
const MOST_BOXES_UNTANGLED: usize = 300;
const MOST_BOXES: usize = 1_500;
/// Between a label and the arrow below it.
const LABEL_GAP: f64 = 2.0;

/// States are numbered breadth first, so laying each link out from its smaller end leaves no cycle.
fn ends(link: &Link) -> (usize, usize) {
    (link.from.min(link.to), link.from.max(link.to))
}

/// One box for each state, and one for each column that a link crosses. Columns of states and of labels alternate.
fn boxes(figure: &Figure) -> usize {
    let mut links: Vec<(usize, usize)> = figure.links.iter().map(ends).collect();
    links.sort_unstable();
    let mut column = vec![0; figure.states()];
    for &(left, right) in &links {
        column[right] = column[right].max(column[left] + 2);
    }
    let crossings: usize = links
        .iter()
        .map(|&(left, right)| column[right] - column[left] - 1)
        .sum();
    figure.states() + crossings
}

/// Draws the links, and returns the centres of the states. `None` if the figure is too large.
pub(super) fn draw_links(figure: &Figure, canvas: &mut Canvas) -> Option<Vec<Point>> {
    let boxes = boxes(figure);
    if boxes > MOST_BOXES {
        return None;
    }
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let mut add_box = |size: Point| {
        graph.add_node(Element::create(
            ShapeKind::new_box(""),
            StyleAttr::simple(),
            Orientation::TopToBottom,
            size,
        ))
    };
    let state_size = |state: usize| {
        let above = figure.loop_size(state);
        Point::new(above.x.max(2.0 * RADIUS), 2.0 * RADIUS + above.y)
    };
    let states: Vec<NodeHandle> = (0..figure.states())
        .map(state_size)
        .map(&mut add_box)
        .collect();
    let labels: Vec<NodeHandle> = figure
        .links
        .iter()
        .map(|link| add_box(text_size(&link.label)))
        .collect();
    for (link, &label) in figure.links.iter().zip(&labels) {
        let (left, right) = ends(link);
        graph.add_edge(Arrow::default(), states[left], label);
        graph.add_edge(Arrow::default(), label, states[right]);
    }
    let leaves_crossings = boxes > MOST_BOXES_UNTANGLED;
    graph.do_it(false, leaves_crossings, false, &mut SVGWriter::new());

    let centre = |state: usize| {
        graph
            .pos(states[state])
            .center()
            .add(Point::new(0.0, figure.loop_size(state).y / 2.0))
    };
    let centres: Vec<Point> = (0..figure.states()).map(centre).collect();
    for (link, &label) in figure.links.iter().zip(&labels) {
        let (left, right) = ends(link);
        let place = graph.pos(label).center();
        let mut points = vec![centres[left]];
        points.extend(gaps(&graph, label, VisualGraph::preds).into_iter().rev());
        points.push(place.add(Point::new(0.0, text_size(&link.label).y / 2.0 + LABEL_GAP)));
        points.extend(gaps(&graph, label, VisualGraph::succ));
        points.push(centres[right]);
        if link.from > link.to {
            points.reverse();
        }
        canvas.level_arrow(points);
        canvas.label(place, &link.label);
    }
    Some(centres)
}

/// The places that the layout has kept free for a long arrow, from its label on in one direction.
fn gaps(
    graph: &VisualGraph,
    label: NodeHandle,
    next: fn(&VisualGraph, NodeHandle) -> &Vec<NodeHandle>,
) -> Vec<Point> {
    std::iter::successors(Some(label), |&node| next(graph, node).first().copied())
        .skip(1)
        .take_while(|&node| graph.is_connector(node))
        .map(|node| graph.pos(node).center())
        .collect()
}
