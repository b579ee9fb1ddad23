//! The trace of an evaluation, which a user sees by ending a command in `:` or `::`.
//!
//! A line is written when its work is finished, so the lines for the parts of a formula come before
//! the line for the whole, and are indented further. The log can also keep each nondeterministic
//! automaton on the way, for an `[export]` request.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use walnut_automata::automata::Nfa;
use walnut_automata::numeration::Track;

use crate::syntax::Verbosity;

/// A generated formula can take more steps than anyone would read.
const MOST_LINES: usize = 20_000;
/// Deeper steps are indented no further, so that they stay on the screen.
const MOST_INDENTS: usize = 20;

#[derive(Default)]
pub(crate) struct Log {
    lines: RefCell<Vec<Line>>,
    depth: Cell<usize>,
    /// The automata that were determinized, or `None` if nobody has asked for them.
    intermediates: RefCell<Option<Vec<Intermediate>>>,
}

struct Line {
    text: String,
    /// The least verbosity that shows it.
    verbosity: Verbosity,
}

/// An automaton as it was before it was determinized.
pub(crate) struct Intermediate {
    pub tracks: Vec<Track>,
    pub nfa: Nfa,
}

impl Log {
    /// Records a finished subformula.
    pub(super) fn step(&self, formula: &str, states: usize, time: Duration) {
        let millis = time.as_millis();
        self.add(Verbosity::Steps, || {
            format!("{formula}: {states} states - {millis}ms")
        });
    }

    /// Records how something was done.
    pub(super) fn detail(&self, text: impl FnOnce() -> String) {
        self.add(Verbosity::Details, text);
    }

    fn add(&self, verbosity: Verbosity, text: impl FnOnce() -> String) {
        let mut lines = self.lines.borrow_mut();
        if lines.len() < MOST_LINES {
            let indent = "  ".repeat(self.depth.get().min(MOST_INDENTS));
            lines.push(Line {
                text: indent + &text(),
                verbosity,
            });
        }
    }

    /// Runs `work`, and indents the lines that it adds.
    pub(super) fn indenting<T>(&self, work: impl FnOnce() -> T) -> T {
        self.depth.update(|depth| depth + 1);
        let result = work();
        self.depth.update(|depth| depth - 1);
        result
    }

    /// An empty log for work that may be thrown away, such as a route in a race. If the work is
    /// kept, [`Log::append`] adds its lines to this log.
    pub(super) fn branch(&self) -> Log {
        let keeps_intermediates = self.intermediates.borrow().is_some();
        Log {
            lines: RefCell::default(),
            depth: self.depth.clone(),
            intermediates: RefCell::new(keeps_intermediates.then(Vec::new)),
        }
    }

    pub(super) fn append(&self, branch: &Log) {
        let mut lines = self.lines.borrow_mut();
        lines.extend(branch.lines.take());
        lines.truncate(MOST_LINES);
        if let Some(kept) = &mut *self.intermediates.borrow_mut() {
            kept.extend(branch.take_intermediates());
        }
    }

    /// Runs `work`, and drops the lines that it adds.
    pub fn ignoring<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.lines.borrow().len();
        let result = work();
        self.lines.borrow_mut().truncate(before);
        result
    }

    pub fn text(&self, verbosity: Verbosity) -> String {
        let lines = self.lines.borrow();
        let shown = lines.iter().filter(|line| line.verbosity <= verbosity);
        shown.flat_map(|line| [&line.text, "\n"]).collect()
    }

    /// From now on, keeps each automaton that is about to be determinized.
    pub fn keep_intermediates(&self) {
        self.intermediates.replace(Some(Vec::new()));
    }

    pub(super) fn intermediate(&self, tracks: &[Track], nfa: &Nfa) {
        if let Some(kept) = &mut *self.intermediates.borrow_mut() {
            kept.push(Intermediate {
                tracks: tracks.to_vec(),
                nfa: nfa.clone(),
            });
        }
    }

    pub fn take_intermediates(&self) -> Vec<Intermediate> {
        self.intermediates.take().unwrap_or_default()
    }
}
