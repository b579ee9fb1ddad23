//! A TikZ figure. Its arrows start and end at named states, so they follow one that an author
//! moves.

use std::fmt::Write;

use super::Figure;
use super::placement::{Placement, Point};

/// With this, the fonts of `OPENING` take the room that a layout has left for them.
const CENTIMETRES_PER_PIXEL: f64 = 0.022;
/// TeX refuses a length of 575 cm.
const MOST_CENTIMETRES: f64 = 250.0;

/// The start of the picture. It avoids `>`, which some languages of the package `babel` turn into a
/// command.
const OPENING: &str = r"% Needs \usepackage{tikz} and \usetikzlibrary{automata, babel}.
% To fit a page, add the options `scale=0.5, transform shape`.
\begin{tikzpicture}[-stealth, initial text={}, every initial by arrow/.style={-stealth},
    every state/.style={font=\footnotesize, minimum size=7mm, inner sep=1pt},
    digits/.style={font=\scriptsize, align=center, inner sep=0pt}]
";
const CLOSING: &str = "\\end{tikzpicture}\n";

pub(crate) fn tikz(figure: &Figure, placement: &Placement) -> String {
    let mut text = String::from(OPENING);
    if let Some(verdict) = figure.verdict {
        let _ = writeln!(text, r"  \node[draw] {{{verdict}}};");
    } else {
        let page = Page::of(placement);
        push_states(&mut text, figure, placement, &page);
        push_arrows(&mut text, figure, placement, &page);
    }
    text + CLOSING
}

/// Turns pixels into TikZ's coordinates, with the start state at the origin.
struct Page {
    origin: Point,
    centimetres_per_pixel: f64,
}

impl Page {
    fn of(placement: &Placement) -> Page {
        let origin = placement.centres[0];
        let points = placement.routes.iter().flat_map(|route| &route.curve);
        let distances = points.map(|&point| origin.distance_to(point));
        let farthest = distances.fold(0.0, f64::max);
        Page {
            origin,
            centimetres_per_pixel: CENTIMETRES_PER_PIXEL.min(MOST_CENTIMETRES / farthest),
        }
    }

    fn coordinates(&self, point: Point) -> String {
        let x = (point.x - self.origin.x) * self.centimetres_per_pixel;
        let y = (self.origin.y - point.y) * self.centimetres_per_pixel;
        format!("({x:.2}, {y:.2})")
    }
}

fn push_states(text: &mut String, figure: &Figure, placement: &Placement, page: &Page) {
    for (index, state) in figure.states.iter().enumerate() {
        let mut style = String::from("state");
        if index == 0 {
            style.push_str(", initial");
        }
        if state.is_accepting {
            style.push_str(", accepting");
        }
        let centre = page.coordinates(placement.centres[index]);
        // In braces, the minus of a letter is a sign and not a subtraction.
        let label = state.text.replace('-', "{-}");
        let _ = writeln!(
            text,
            r"  \node[{style}] (q{index}) at {centre} {{${label}$}};"
        );
    }
}

fn push_arrows(text: &mut String, figure: &Figure, placement: &Placement, page: &Page) {
    for (arrow, route) in figure.arrows.iter().zip(&placement.routes) {
        let first = page.coordinates(route.curve[0]);
        let _ = write!(text, r"  \draw (q{}) -- {first}", arrow.from);
        let (pieces, _) = route.curve[1..].as_chunks::<3>();
        for piece in pieces {
            let [leaving, arriving, end] = piece.map(|point| page.coordinates(point));
            let _ = write!(text, "\n    .. controls {leaving} and {arriving} .. {end}");
        }
        let _ = writeln!(text, " -- (q{});", arrow.to);

        let lines: Vec<String> = arrow.label.iter().map(|line| format!("${line}$")).collect();
        let label = lines.join(r" \\ ");
        let centre = page.coordinates(route.label);
        let _ = writeln!(text, r"  \node[digits] at {centre} {{{label}}};");
    }
}
