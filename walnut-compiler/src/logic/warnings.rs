//! Collects the warnings of one command, and words those that more than one stage can give.

use std::cell::RefCell;

use walnut_automata::numeration::{Automaton, System};

use super::system_hints::SystemOrigins;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::syntax::Name;

/// How each warning ends that finds one string of digits in two systems.
pub const MISREAD_DIGITS: &str = "so the same digits mean two different numbers";

#[derive(Default)]
pub(crate) struct Warnings {
    given: RefCell<Vec<Diagnostic>>,
    pub(super) origins: SystemOrigins,
}

impl Warnings {
    /// Adds a warning, unless one with the same message has been given.
    pub fn add(&self, warning: Diagnostic) {
        let mut given = self.given.borrow_mut();
        if !given
            .iter()
            .any(|other| other.message() == warning.message())
        {
            given.push(warning);
        }
    }

    /// Warns if a word depends on padding. This is for a command that takes the word as a function
    /// of numbers.
    pub fn check_padding(&self, automaton: &Automaton, name: &Name) {
        if automaton.is_word && automaton.depends_on_padding() {
            self.add(padded_word_warning(&name.text).at(name.span));
        }
    }

    /// The warning for an automaton `name` that reads the system `expected`, but is given digits
    /// that are `written` in another.
    pub(super) fn of_foreign_digits(
        &self,
        name: &str,
        expected: &System,
        written: &System,
    ) -> Diagnostic {
        let message = format!(
            "{name} reads its input in {}, but here it is written in {}, {MISREAD_DIGITS}",
            expected.name(),
            written.name()
        );
        Diagnostic::warning(message).hinting(self.origins.hint(expected, written))
    }

    pub fn take(&self) -> Vec<Diagnostic> {
        self.given.take()
    }

    /// Runs `work`, and points the warnings that it adds at `span` unless they have a place.
    pub(super) fn placing_at<T>(&self, span: Span, work: impl FnOnce() -> T) -> T {
        let before = self.given.borrow().len();
        let result = work();
        for warning in &mut self.given.borrow_mut()[before..] {
            *warning = warning.clone().at(span);
        }
        result
    }

    /// Runs `work`, and drops the warnings that it adds.
    pub fn ignoring<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.given.borrow().len();
        let result = work();
        self.given.borrow_mut().truncate(before);
        result
    }
}

pub(super) fn padded_word_warning(name: &str) -> Diagnostic {
    let message = format!(
        "{name} depends on padding: its letter at a number changes with the zeros around it"
    );
    let hint =
        "in msd the first state should loop on 0, and in lsd a 0 should never change the letter";
    Diagnostic::warning(message).hinting(hint)
}
