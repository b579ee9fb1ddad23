//! Guesses from terms that a program has at hand.

use num_bigint::BigInt;

use super::Session;
use super::compile::statement;
use crate::base::diagnostic::{Diagnostic, Result, Span};
use crate::commands::{Report, guess_from_terms};
use crate::formats::{Terms, Values};
use crate::syntax::command::Definition;
use crate::syntax::{Cursor, ItemKind, Name};

/// The name to define, and the systems in which to look.
struct Head {
    definition: Definition,
    systems: Vec<Name>,
}

impl Head {
    fn parse(text: &str) -> Result<Head> {
        let mut cursor = Cursor::new(text, Span::new(0, text.len()));
        let kind = if cursor.eat("$") {
            ItemKind::Automaton
        } else {
            ItemKind::Word
        };
        let name = cursor.name("a name that starts with a letter")?.text;
        let mut systems = Vec::new();
        while !cursor.at_end() {
            systems.push(cursor.name("a number system")?);
        }
        let definition = Definition { kind, name };
        Ok(Head {
            definition,
            systems,
        })
    }
}

impl Session {
    /// Does what the command `guess` does, with the `terms` from the index `first` on in place of
    /// a file. The `head` is what follows the keyword there: `W`, `$f` or `$f msd_fib`.
    ///
    /// The result is a guess, not a theorem.
    ///
    /// ```
    /// let mut session = walnut_compiler::Session::default();
    /// let terms: Vec<i64> = (0..200).map(|n| n / 3).collect();
    /// session.guess("$third msd_2", 0, &terms)?;
    /// assert_eq!(session.decide("An $third(n, n/3)")?.verdict(), Some(true));
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the head is faulty or no automaton is found; if it passes a budget, or is cancelled.
    pub fn guess(&mut self, head: &str, first: usize, terms: &[i64]) -> Result<Report> {
        self.guess_from(head, first, Values::Short(terms.to_vec()))
    }

    /// Like [`guess`](Self::guess), for terms of any size.
    ///
    /// ```
    /// use walnut_compiler::{BigInt, Session};
    ///
    /// // The binary digits of n, read in base 100.
    /// let term = |n: u32| (0..12).map(|place| BigInt::from(100).pow(place) * (n >> place & 1)).sum();
    /// let report = Session::default().guess_long("$f msd_2 msd_100", 0, (0..4000).map(term))?;
    /// assert_eq!(report.states(), Some(1));
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`guess`](Self::guess).
    pub fn guess_long(
        &mut self,
        head: &str,
        first: usize,
        terms: impl IntoIterator<Item = BigInt>,
    ) -> Result<Report> {
        self.guess_from(head, first, terms.into_iter().collect())
    }

    fn guess_from(&mut self, head: &str, first: usize, values: Values) -> Result<Report> {
        let place = |error: Diagnostic| statement(head).place(error.of_syntax());
        let Head {
            definition,
            systems,
        } = Head::parse(head).map_err(place)?;
        let terms = Terms { first, values };
        let outcome = self.report_on(head, |run| {
            run.report.details.command = "guess".to_string();
            run.report.details.name = Some(definition.name.clone());
            run.definition = Some(definition.clone());
            guess_from_terms(run, &systems, &terms, "a list")
        });
        match &outcome {
            Ok(report) => self.note_arguments(&definition, report.arguments()),
            Err(_) => self.mark_failed(&[definition]),
        }
        outcome
    }
}
