//! What the evaluation of one command needs at hand, and what it has to report.

use std::time::Duration;

use crate::base::platform::Stopwatch;

use super::{PlanCache, Relation, Var};
use crate::automata::{Determinizer, Dfa, Induction, MethodName, Nfa};
use crate::base::diagnostic::{Diagnostic, Span, abridged};
use crate::base::meter::{Meter, MeteredResult};
use crate::library::Library;
use crate::numeration::Track;

/// How quantifiers are eliminated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// No planner, and the subset construction only.
    Literal,
    /// The methods and phrasings of a quantifier take turns, starting on this much fuel.
    Planned { first_fuel: u64 },
    /// For tests: one method, wherever it applies.
    #[cfg(test)]
    Forced(MethodName),
}

impl Default for Strategy {
    fn default() -> Self {
        Strategy::Planned {
            first_fuel: 150_000,
        }
    }
}

pub(crate) struct LogLine {
    pub text: String,
    /// Shown only after `::`.
    pub is_detail: bool,
}

pub(crate) struct Context<'a> {
    pub library: &'a Library,
    pub meter: &'a Meter,
    /// The text that spans refer to.
    pub(super) text: &'a str,
    pub(super) strategy: Strategy,
    pub(super) cache: &'a mut PlanCache,
    /// The name of each variable; empty for a temporary.
    pub(super) names: Vec<String>,
    /// The innermost subformula under way when a limit was reached.
    pub(super) culprit: Option<Span>,
    pub(super) depth: usize,
    pub log: Vec<LogLine>,
    pub warnings: Vec<Diagnostic>,
    exports: Option<Vec<(Vec<Track>, Nfa)>>,
}

/// A generated formula can take more steps than anyone would read.
const MOST_LOG_LINES: usize = 20_000;

impl<'a> Context<'a> {
    pub fn new(
        library: &'a Library,
        meter: &'a Meter,
        text: &'a str,
        strategy: Strategy,
        cache: &'a mut PlanCache,
    ) -> Self {
        let (names, log, warnings) = Default::default();
        Context {
            library,
            meter,
            text,
            strategy,
            cache,
            names,
            culprit: None,
            depth: 0,
            log,
            warnings,
            exports: None,
        }
    }

    /// From now on, keeps each automaton that is about to be determinized.
    pub fn collect_exports(&mut self) {
        // What is remembered would not be determinized again.
        *self.cache = PlanCache::default();
        self.exports = Some(Vec::new());
    }

    pub fn take_exports(&mut self) -> Vec<(Vec<Track>, Nfa)> {
        self.exports.take().unwrap_or_default()
    }

    pub fn variable(&mut self, name: &str) -> Var {
        self.names.push(name.to_string());
        self.names.len() as Var - 1
    }

    pub fn name(&self, variable: Var) -> &str {
        &self.names[variable as usize]
    }

    pub(super) fn quote(&self, span: Span) -> String {
        abridged(&self.text[span.range()])
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        if !self
            .warnings
            .iter()
            .any(|given| given.message() == warning.message())
        {
            self.warnings.push(warning);
        }
    }

    /// Shows `step` as the work in progress.
    pub(super) fn announce(&self, step: &str) -> Stopwatch {
        self.meter.watch().set_activity(step.to_string());
        Stopwatch::start()
    }

    pub(super) fn announced(&self) -> String {
        self.meter.watch().activity()
    }

    pub(super) fn record(&mut self, step: &str, relation: &Relation, elapsed: Duration) {
        self.note(false, || {
            format!(
                "{step}: {} states - {}ms",
                relation.dfa.states(),
                elapsed.as_millis()
            )
        });
    }

    pub(super) fn note(&mut self, is_detail: bool, text: impl FnOnce() -> String) {
        if self.log.len() < MOST_LOG_LINES {
            self.log.push(LogLine {
                text: " ".repeat(2 * self.depth.min(20)) + &text(),
                is_detail,
            });
        }
    }

    pub(super) fn determinizer(
        &mut self,
        tracks: &[Track],
        nfa: Nfa,
        induction: Option<Induction>,
    ) -> MeteredResult<Determinizer> {
        if let Some(exports) = &mut self.exports {
            exports.push((tracks.to_vec(), nfa.clone()));
        }
        Determinizer::new(nfa, induction, self.meter)
    }

    /// Runs a determinizer as the strategy says. If the fuel runs out, it may be resumed.
    pub(super) fn resume(&mut self, determinizer: &mut Determinizer) -> MeteredResult<Dfa> {
        let dfa = match self.strategy {
            _ if determinizer.has_letters() => determinizer.only(MethodName::Subsets, self.meter),
            Strategy::Literal => determinizer.only(MethodName::Subsets, self.meter),
            Strategy::Planned { first_fuel } => determinizer.race(first_fuel, self.meter),
            #[cfg(test)]
            Strategy::Forced(method) => determinizer.only(method, self.meter),
        }?;
        self.note(true, || format!("method: {}", determinizer.summary()));
        Ok(dfa)
    }

    /// The minimal automaton of `nfa`, which reads `tracks`.
    pub fn determinize(&mut self, tracks: &[Track], nfa: Nfa) -> MeteredResult<Dfa> {
        let mut determinizer = self.determinizer(tracks, nfa, None)?;
        self.resume(&mut determinizer)
    }
}
