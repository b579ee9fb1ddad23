//! The steps that establish one result: a verdict, or an automaton that the checker computes too.

use std::sync::Arc;

use walnut_automata::numeration::{Automaton, Track};

use super::applying::{call, letter, system_of, variables_for};
use super::files::unplaced;
use super::steps::Step;
use super::tree::{Formula, Predicate, Term};
use super::walnut::starts_like_quantifier;
use super::{Certifier, Outcome};
use crate::algorithms::listing::Value;
use crate::base::diagnostic::{Diagnostic, Result, Span, abridged, fail};
use crate::commands::Report;
use crate::syntax::ast::{Comparison, Quantifier};
use crate::syntax::{ItemKind, Name};

/// Adding one step. Each is evaluated here first.
impl Certifier<'_> {
    /// Adds a sentence, which must be true, under a name like `wish`.
    pub fn sentence(&mut self, wish: &str, sentence: &Predicate) -> Result<()> {
        let predicate = self.for_walnut(sentence, &[])?;
        let name = self.new_name(wish);
        if self.rehearse(&name, &predicate)?.verdict() != Some(true) {
            return Err(self.disagreement(sentence)?);
        }
        self.certificate.names.note(ItemKind::Automaton, &name);
        self.push(Step::Sentence { name, predicate });
        Ok(())
    }

    /// Has the checker compute a predicate under a made-up name, and returns what it will find.
    pub fn definition(&mut self, name: &str, predicate: &Predicate) -> Result<Arc<Automaton>> {
        let predicate = self.for_walnut(predicate, &[])?;
        let automaton = self.rehearse(name, &predicate)?;
        self.define(name, automaton.clone());
        let name = name.to_string();
        self.push(Step::Definition { name, predicate });
        Ok(automaton)
    }

    /// The error for a step that does not come out as the script's result says it must.
    fn disagreement(&mut self, predicate: &Predicate) -> Result<Diagnostic> {
        if !self.is_about_numbers(predicate)? {
            // The translation relies on laws that hold for numbers, and may fail for their digits.
            let reason = "it depends on how numbers are written, and its translation differs";
            return Ok(Diagnostic::error(reason));
        }
        // Either the result or its translation is wrong, so no certificate may be written.
        self.has_contradiction = true;
        let message = format!(
            "the certificate contradicts this result, at {}",
            abridged(&predicate.to_string())
        );
        Ok(Diagnostic::error(message).hinting(
            "this is a fault of the prover: please report it, and compare with `walnut --literal`",
        ))
    }
}

/// The results of commands.
impl Certifier<'_> {
    /// `eval`, `def` or `assert`, whose predicate is at `span`.
    pub fn predicate(&mut self, outcome: &Outcome, span: Span) -> Result<()> {
        let lowered = self.run.lowerer().formula(self.run.text(), span)?;
        let predicate = self.read(&lowered.tree, &[])?;
        let predicate = self.accepted(predicate)?;
        let report = outcome.report;
        if let Some(verdict) = report.verdict() {
            let evidence = report.witness().or(report.counterexample());
            let suffix = if verdict { "holds" } else { "fails" };
            let wish = format!("{}_{suffix}", outcome.name().unwrap_or("it"));
            return self.verdict(&wish, predicate, verdict, evidence);
        }
        let (Some(name), Some(result)) = (outcome.name(), &outcome.automaton) else {
            fail!("a predicate without a name leaves no automaton to compare");
        };
        self.named_predicate(name, predicate, result, report.arguments())
    }

    /// A predicate of the user's, with each saved verdict in place of its call. Fails if Walnut
    /// would misread it.
    pub fn accepted(&mut self, mut predicate: Predicate) -> Result<Predicate> {
        self.put_in_verdicts(&mut predicate.formula)?;
        self.check_formula(&predicate)?;
        Ok(predicate)
    }

    fn put_in_verdicts(&mut self, formula: &mut Formula) -> Result<()> {
        for atom in formula.atoms_mut() {
            if let Formula::Call(call) = atom
                && call.arguments.is_empty()
            {
                // If the script has decided that sentence, it has been checked under another name.
                let names = &self.certificate.names;
                if !names.knows(ItemKind::Automaton, &call.name) {
                    self.leave_unchecked(format!("the saved verdict of ${}", call.name));
                }
                let saved = self.run.predicate(&unplaced(&call.name))?;
                *atom = Formula::truth(saved.verdict() == Some(true));
            }
        }
        Ok(())
    }

    /// `result` has a track for each of the `arguments`, in their order.
    pub fn named_predicate(
        &mut self,
        name: &str,
        mut predicate: Predicate,
        result: &Arc<Automaton>,
        arguments: &[String],
    ) -> Result<()> {
        let parameters = self.in_order_of_names(&mut predicate.formula, arguments);
        let eased = self.eased(predicate.clone())?;
        let tracks: Vec<(&String, &Track)> = parameters.iter().zip(&result.tracks).collect();
        let restated = self.for_walnut(&eased, &tracks)?;
        if self.rehearse(name, &restated)?.dfa != result.dfa {
            return Err(self.disagreement(&eased)?);
        }
        self.push(Step::Definition {
            name: name.to_string(),
            predicate: restated,
        });
        let formula = &predicate.formula;
        if !formula.has_quantifier() && formula.free_variables().len() == parameters.len() {
            let definitions = &mut self.certificate.reusable.definitions;
            definitions.insert(name.to_string(), predicate);
        }
        self.compare_with_ours(name, result, arguments)
    }

    /// Walnut takes the arguments of a definition in the order of their names. If that is not the
    /// order of `arguments`, they are renamed in `formula`. Returns their names after that.
    fn in_order_of_names(&mut self, formula: &mut Formula, arguments: &[String]) -> Vec<String> {
        if arguments.is_sorted() && !arguments.iter().any(|name| starts_like_quantifier(name)) {
            return arguments.to_vec();
        }
        self.comment("The variables are numbered, to keep the order of the arguments.");
        let width = arguments.len().to_string().len();
        let numbered = |(number, name): (usize, &String)| format!("v{number:0width$}_{name}");
        let names: Vec<String> = (1..).zip(arguments).map(numbered).collect();
        *formula = formula.with_values(arguments, names.iter().map(Term::from));
        names
    }

    /// `inf`
    pub fn infinite(&mut self, operand: &Name, report: &Report) -> Result<()> {
        let automaton = self.run.predicate(operand)?;
        if automaton.tracks.is_empty() {
            fail!("${} is a sentence, and no automaton", operand.text);
        }
        let variables = variables_for(&automaton, &[]);
        let body = Box::new(call(&operand.text, &automaton, &variables));
        let sentence = Formula::Quantified(Quantifier::Infinitely, variables, body);
        let sentence = self.accepted(sentence.under(&system_of(&automaton)))?;
        let verdict = report.details.size.as_deref() == Some("infinite");
        self.verdict(&format!("{}_inf", operand.text), sentence, verdict, None)
    }

    /// Says that `sentence` has this verdict. `evidence` is a choice of its leading variables that
    /// settles it.
    pub fn verdict(
        &mut self,
        wish: &str,
        mut sentence: Predicate,
        verdict: bool,
        evidence: Option<&[(String, Value)]>,
    ) -> Result<()> {
        if !verdict {
            self.comment("It is false, so this is its negation.");
            sentence.formula.replace_with(Formula::negated);
        }
        if self.needs_easing(&sentence)? {
            if let Some(evidence) = evidence {
                self.put_in_evidence(&mut sentence, evidence);
            }
            sentence = self.eased(sentence)?;
        }
        self.sentence(wish, &sentence)
    }

    /// Says that what the checker has computed as `name` is our result.
    pub fn compare_with_ours(
        &mut self,
        name: &str,
        ours: &Arc<Automaton>,
        arguments: &[String],
    ) -> Result<()> {
        self.define(name, ours.clone());
        if ours.tracks.is_empty() || self.is_partial(ours)? {
            self.leave_unchecked(format!(
                "that Walnut's {name} is the same as ours; it uses its own"
            ));
            return Ok(());
        }
        let meaning = format!("What the script found for {name}");
        let claimed = self.claim(&format!("{name}_claimed"), ours, meaning)?;
        let variables = variables_for(ours, arguments);
        let same = if ours.is_word {
            self.defined_everywhere(&claimed, ours, &variables)?;
            let [left, right] = [name, &claimed].map(|name| letter(name, ours, &variables));
            // A comparison holds if it does for some padding, so it must also fail for none.
            let differ = Formula::compare(&left, Comparison::Unequal, &right);
            Formula::equal(left, right).and(differ.negated())
        } else {
            call(name, ours, &variables).iff(call(&claimed, ours, &variables))
        };
        self.comment("It is what the script found.");
        let always_same = Formula::for_all(&variables, same).under(&system_of(ours));
        self.sentence(&format!("{name}_agrees"), &always_same)
    }
}
