//! Has Graphviz draw an automaton, where it is installed.

use std::io::ErrorKind;

use super::Run;
use crate::base::diagnostic::{Diagnostic, Result, Severity};
use crate::base::platform::graphviz;
use crate::formats::drawing;
use crate::numeration::Automaton;

/// Up to this many states, our own layout is as good.
const FEW_STATES: usize = 8;

/// `None` if our own layout has to serve. A note says so where that matters.
pub(super) fn svg_by_dot(
    run: &Run,
    automaton: &Automaton,
    caption: &str,
) -> Result<Option<String>> {
    let source = drawing::graphviz(automaton, caption);
    let Some(outcome) = graphviz("svg", &source, run.meter)? else {
        return Ok(None);
    };
    let message = match outcome {
        Ok(svg) if svg.contains("</svg>") => return Ok(Some(svg)),
        Ok(_) => "`dot` gave no picture, so this one has a simpler layout".to_string(),
        Err(error) if error.kind() != ErrorKind::NotFound => {
            format!("`dot` failed ({error}), so this picture has a simpler layout")
        }
        Err(_) if automaton.dfa.states() <= FEW_STATES => return Ok(None),
        Err(_) => "with Graphviz's `dot` installed, this picture would be clearer".to_string(),
    };
    run.warnings.add(Diagnostic::new(Severity::Note, message));
    Ok(None)
}
