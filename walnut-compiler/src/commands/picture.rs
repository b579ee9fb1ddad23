//! Draws an automaton, with Graphviz's layout where that is installed and otherwise with ours.

use std::io::ErrorKind;

use walnut_automata::meter::Meter;
use walnut_automata::numeration::Automaton;

use crate::base::diagnostic::{Diagnostic, Result, Severity, counted};
use crate::base::platform;
use crate::formats::drawing;

/// A picture of more gives nothing that can be read.
const MOST_STATES: usize = 120;
const MOST_TRANSITIONS: usize = 1_500;
/// Up to this many states, our own layout is as good.
const FEW_STATES: usize = 8;

/// The format of a [`Picture`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Drawing {
    /// Source for Graphviz, of an automaton of any size.
    Graphviz,
    /// An SVG file.
    Svg,
    /// A figure for LaTeX.
    Tikz,
}

/// A drawing of an automaton; see [`Automaton::draw`](crate::Automaton::draw).
#[derive(Clone, Debug)]
pub struct Picture {
    pub(super) text: String,
    pub(super) note: Option<Diagnostic>,
}

impl Picture {
    /// The text of its file.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Why it is less clear than Graphviz's `dot` would have made it.
    pub fn note(&self) -> Option<&Diagnostic> {
        self.note.as_ref()
    }
}

/// Why it is too large to draw, if it is.
pub(super) fn obstacle_to_picture(automaton: &Automaton) -> Option<String> {
    let (states, transitions) = (automaton.dfa.states(), automaton.dfa.transitions());
    let (count, noun, limit) = if states > MOST_STATES {
        (states, "state", MOST_STATES)
    } else if transitions > MOST_TRANSITIONS {
        (transitions, "transition", MOST_TRANSITIONS)
    } else {
        return None;
    };
    let size = counted(count, noun);
    Some(format!(
        "it has {size}, and more than {limit} cannot be read"
    ))
}

/// An error calls the automaton by this `name`.
pub(super) fn check_drawable(automaton: &Automaton, name: &str) -> Result<()> {
    let Some(obstacle) = obstacle_to_picture(automaton) else {
        return Ok(());
    };
    let message = format!("{name} is too large to draw: {obstacle}");
    Err(Diagnostic::error(message).hinting("its Graphviz source, the format gv, has no limit"))
}

/// Roughly how much larger a text that is built in memory is than the tables.
pub(super) const TEXT_BYTES_PER_BYTE: usize = 4;

pub(crate) fn draw(
    automaton: &Automaton,
    caption: &str,
    format: Drawing,
    meter: &Meter,
) -> Result<Picture> {
    if format == Drawing::Graphviz {
        meter.reserve_each(automaton.dfa.bytes(), TEXT_BYTES_PER_BYTE)?;
        let text = drawing::graphviz_for_layout(automaton, caption);
        return Ok(Picture { text, note: None });
    }
    check_drawable(automaton, "this automaton")?;
    laid_out(automaton, caption, format, meter)
}

#[cfg(not(feature = "pictures"))]
fn laid_out(_: &Automaton, _: &str, _: Drawing, _: &Meter) -> Result<Picture> {
    let error = Diagnostic::error("this build cannot draw SVG or TikZ");
    Err(error.hinting("turn on the feature `pictures` of walnut-compiler"))
}

#[cfg(feature = "pictures")]
fn laid_out(
    automaton: &Automaton,
    caption: &str,
    format: Drawing,
    meter: &Meter,
) -> Result<Picture> {
    let figure = drawing::Figure::of(automaton);
    let is_svg = format == Drawing::Svg;
    let source = drawing::graphviz_for_layout(automaton, caption);
    let printed = platform::graphviz(if is_svg { "svg" } else { "plain" }, &source, meter)?;
    let shortfall = match printed {
        None => None,
        Some(Ok(printed)) => {
            let text = if is_svg {
                printed.contains("</svg>").then_some(printed)
            } else {
                drawing::read_plain(&printed, &figure).map(|places| drawing::tikz(&figure, &places))
            };
            if let Some(text) = text {
                return Ok(Picture { text, note: None });
            }
            Some("`dot` gave no picture, so this one has a simpler layout".to_string())
        }
        Some(Err(error)) if error.kind() != ErrorKind::NotFound => Some(format!(
            "`dot` failed ({error}), so this picture has a simpler layout"
        )),
        Some(Err(_)) if automaton.dfa.states() <= FEW_STATES => None,
        Some(Err(_)) => {
            Some("with Graphviz's `dot` installed, this picture would be clearer".to_string())
        }
    };
    let placement = drawing::in_layers(&figure, meter)?;
    let write = if is_svg { drawing::svg } else { drawing::tikz };
    Ok(Picture {
        text: write(&figure, &placement),
        note: shortfall.map(|message| Diagnostic::new(Severity::Note, message)),
    })
}
