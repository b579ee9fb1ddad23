//! States in columns from left to right. `layout-rs` places a box for each state and each label,
//! and the arrows are drawn through those places.
//!
//! That crate cannot be interrupted, and its time grows with the cube of the boxes it places. So it
//! gets only figures that it finishes in about a quarter of a second.

use layout::adt::dag::NodeHandle;
use layout::backends::svg::SVGWriter;
use layout::core::base::Orientation;
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::canvas::{Canvas, RADIUS, text_size};
use super::figure::{Figure, Link};

/// What the layout places in that time if it also searches for fewer crossings.
const MOST_BOXES_UNTANGLED: usize = 300;
/// What it places without that search.
const MOST_BOXES: usize = 1_500;
/// Columns of states and of labels alternate.
const COLUMNS_PER_LINK: usize = 2;
/// Between a label and the arrow below it.
const LABEL_GAP: f64 = 2.0;

/// The states of a link, in the order in which they are laid out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ends {
    left: usize,
    right: usize,
}

impl Ends {
    /// The layout allows no cycle, and going from the smaller number to the larger makes none.
    fn of(link: &Link) -> Ends {
        Ends {
            left: link.from.min(link.to),
            right: link.from.max(link.to),
        }
    }
}

/// Draws the links, and returns the centres of the states. `None` if the figure is too large.
pub(super) fn draw_links(figure: &Figure, canvas: &mut Canvas) -> Option<Vec<Point>> {
    let layout = Layout::of(figure)?;
    let mut centres = Vec::new();
    for (state, &node) in layout.states.iter().enumerate() {
        // The box holds the loop too, above the state.
        let offset = Point::new(0.0, figure.loop_size(state).y / 2.0);
        centres.push(layout.centre(node).add(offset));
    }
    for (link, &label) in figure.links.iter().zip(&layout.labels) {
        canvas.level_arrow(layout.route(link, label, &centres));
        canvas.label(layout.centre(label), &link.label);
    }
    Some(centres)
}

/// The boxes that the layout would place: one for each state, and one for each column that a link
/// crosses.
fn count_boxes(figure: &Figure) -> usize {
    let mut links: Vec<Ends> = figure.links.iter().map(Ends::of).collect();
    // In this order, the column of a state is final before any link leaves it.
    links.sort_unstable();
    let mut column = vec![0; figure.states()];
    for &Ends { left, right } in &links {
        column[right] = column[right].max(column[left] + COLUMNS_PER_LINK);
    }
    let mut boxes = figure.states();
    for &Ends { left, right } in &links {
        boxes += column[right] - column[left] - 1;
    }
    boxes
}

/// The placed boxes of a figure.
struct Layout {
    graph: VisualGraph,
    states: Vec<NodeHandle>,
    /// One for each link.
    labels: Vec<NodeHandle>,
}

impl Layout {
    /// `None` if it would take too long.
    fn of(figure: &Figure) -> Option<Layout> {
        let boxes = count_boxes(figure);
        if boxes > MOST_BOXES {
            return None;
        }
        let mut graph = VisualGraph::new(Orientation::LeftToRight);
        let mut states = Vec::new();
        for state in 0..figure.states() {
            let above = figure.loop_size(state);
            let size = Point::new(above.x.max(2.0 * RADIUS), 2.0 * RADIUS + above.y);
            states.push(add_box(&mut graph, size));
        }
        let mut labels = Vec::new();
        for link in &figure.links {
            labels.push(add_box(&mut graph, text_size(&link.label)));
        }
        for (link, &label) in figure.links.iter().zip(&labels) {
            let Ends { left, right } = Ends::of(link);
            graph.add_edge(Arrow::default(), states[left], label);
            graph.add_edge(Arrow::default(), label, states[right]);
        }
        let debugs = false;
        let skips_untangling = boxes > MOST_BOXES_UNTANGLED;
        let skips_layout = false;
        // Only the places are used; the crate's own drawing is thrown away.
        let mut unused = SVGWriter::new();
        graph.do_it(debugs, skips_untangling, skips_layout, &mut unused);
        Some(Layout {
            graph,
            states,
            labels,
        })
    }

    fn centre(&self, node: NodeHandle) -> Point {
        self.graph.pos(node).center()
    }

    /// The points that the arrow of a link passes, from its source to its target.
    fn route(&self, link: &Link, label: NodeHandle, centres: &[Point]) -> Vec<Point> {
        let Ends { left, right } = Ends::of(link);
        let below_label = Point::new(0.0, text_size(&link.label).y / 2.0 + LABEL_GAP);
        let mut points = vec![centres[left]];
        points.extend(self.gaps(label, VisualGraph::preds).into_iter().rev());
        points.push(self.centre(label).add(below_label));
        points.extend(self.gaps(label, VisualGraph::succ));
        points.push(centres[right]);
        if link.from == right {
            points.reverse();
        }
        points
    }

    /// The places that were kept free for a long arrow, from its label on in one direction.
    fn gaps(
        &self,
        label: NodeHandle,
        neighbours: fn(&VisualGraph, NodeHandle) -> &Vec<NodeHandle>,
    ) -> Vec<Point> {
        let mut gaps = Vec::new();
        let mut node = label;
        while let Some(&next) = neighbours(&self.graph, node).first()
            && self.graph.is_connector(next)
        {
            gaps.push(self.centre(next));
            node = next;
        }
        gaps
    }
}

fn add_box(graph: &mut VisualGraph, size: Point) -> NodeHandle {
    let shape = ShapeKind::new_box("");
    let element = Element::create(shape, StyleAttr::simple(), Orientation::TopToBottom, size);
    graph.add_node(element)
}
