//! Certificates: evidence for the results of a script, which another program can check.
//!
//! A certificate is a list of `steps`: automata that are given, definitions, and sentences that must
//! all be true. Its formulas are typed trees (`tree`). After each command of the script, `commands`
//! adds the steps that establish its result. Where a quantifier would be too hard for the checker,
//! `easing` replaces it by a lemma that is proved by induction. The planner only supplies automata,
//! and sentences then pin those down.
//!
//! The checker is Walnut. `walnut` restates each formula in the language that Walnut has, and at the
//! end writes all the steps as a folder. `docs/certificates.md` explains the arguments. `lean` makes a project for Lean instead, and
//! `evidence` has what the two share.

mod applying;
mod bounds;
mod commands;
mod counts;
mod easing;
mod evidence;
mod files;
mod functions;
mod given;
mod lean;
mod outcome;
mod results;
mod steps;
#[cfg(test)]
mod tests;
mod tree;
mod trial;
mod tuning;
mod walnut;
mod well_formed;
mod words;

use std::sync::Arc;

pub use evidence::Checker;
pub(crate) use evidence::{Evidence, Written};
use files::Names;
pub(crate) use outcome::Outcome;
use rustc_hash::FxHashMap;
use steps::{Remarks, Step};
use tree::Predicate;
use walnut_automata::automata::Dfa;
use walnut_automata::numeration::SystemName;

use crate::commands::Run;
use crate::formats::Matrices;
use crate::syntax::ItemKind;
use crate::syntax::ast::Bitwise;

#[derive(Default)]
pub(crate) struct Certificate {
    steps: Vec<Step>,
    remarks: Remarks,
    names: Names,
    reusable: Reusable,
    /// The sentences that say of a name that it is a function, each with the automaton that it had.
    functions: FxHashMap<Predicate, Arc<Dfa>>,
    /// Each lemma has a number in its name.
    lemmas_so_far: usize,
    /// What each count of the script counts.
    tallies: Vec<(Arc<Matrices>, counts::Tally)>,
    /// How many variables the tallies have been given.
    unwritable_names: usize,
}

/// What earlier steps have established, and later ones may use again. All of it is forgotten when
/// the script gives a new meaning to a name, be it one of the user's or one that was made up.
#[derive(Default)]
struct Reusable {
    lemmas: FxHashMap<easing::Question, easing::Lemma>,
    /// The predicates that were defined without a quantifier. Their calls may be written out.
    definitions: FxHashMap<String, Predicate>,
    /// For each system, the name of the predicate of its strings that spell no number.
    invalid_digits: FxHashMap<SystemName, String>,
    /// For a predicate or word that Walnut cannot name in a formula, the name of its copy.
    copies: FxHashMap<(ItemKind, String), String>,
    /// For an operation on bits and a system, the name of its graph.
    bit_graphs: FxHashMap<(Bitwise, SystemName), String>,
    /// The name of the word with which `well_formed` reads digits as they are.
    probe: Option<String>,
}

/// Adds the steps of one command to a certificate.
///
/// Steps are never taken back. If the command turns out to be beyond the checker, the steps so far
/// are still true, and the command is named as not checked.
struct Certifier<'a> {
    run: &'a Run<'a>,
    certificate: &'a mut Certificate,
    /// Where this command's entries start in the list of what is not checked.
    first_remark: usize,
    /// Whether the command has been quoted as a heading.
    has_heading: bool,
    /// Whether a step has come out otherwise than the script's result, which is a fault of ours.
    has_contradiction: bool,
}

impl Certifier<'_> {
    fn push(&mut self, step: Step) {
        if !std::mem::replace(&mut self.has_heading, true) {
            let heading = Step::Heading(self.run.written().to_string());
            self.certificate.steps.push(heading);
        }
        self.certificate.steps.push(step);
    }

    fn comment(&mut self, text: impl Into<String>) {
        self.push(Step::Comment(text.into()));
    }

    /// Names something that the certificate takes on trust.
    fn leave_unchecked(&mut self, what: String) {
        let unchecked = &mut self.certificate.remarks.unchecked;
        if !unchecked[self.first_remark..].contains(&what) {
            unchecked.push(what);
        }
    }
}
