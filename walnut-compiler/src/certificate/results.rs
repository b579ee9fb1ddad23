//! The sentences that establish one result: a verdict, or an automaton that Walnut computes too.

use std::collections::BTreeMap;
use std::sync::Arc;

use walnut_automata::numeration::{Automaton, Track};

use super::Certifier;
use super::commands::Outcome;
use super::files::unplaced;
use super::printer::{Printer, quantified, starts_like_quantifier, word_name};
use crate::algorithms::listing::Value;
use crate::base::diagnostic::{Diagnostic, Result, Span, abridged, fail};
use crate::logic::Relation;
use crate::syntax::ast::{ExprKind, Predicate};
use crate::syntax::{ItemKind, Name};

/// A predicate without quantifiers, whose calls may be written out.
#[derive(Clone)]
pub(super) struct Definition {
    pub parameters: Vec<String>,
    pub text: String,
}

/// `names`, if there is one for each track.
pub(super) fn variables_for(automaton: &Automaton, names: &[String]) -> Vec<String> {
    match automaton.tracks.len() {
        tracks if tracks == names.len() => names.to_vec(),
        1 => vec!["n".to_string()],
        tracks => (1..=tracks).map(|track| format!("n{track}")).collect(),
    }
}

/// `?system `, for that of the first number.
pub(super) fn system_prefix(automaton: &Automaton) -> String {
    let system = automaton.tracks.iter().find_map(Track::system);
    system.map_or(String::new(), |system| format!("?{} ", system.name()))
}

/// The `variables`, each with its system if that is not the first.
pub(super) fn arguments_for(automaton: &Automaton, variables: &[String]) -> Vec<String> {
    let first = automaton
        .tracks
        .iter()
        .find(|track| track.system().is_some());
    let argument = |(track, variable): (&Track, &String)| match track {
        Track::Number(_) if Some(track) != first => format!("?{track} {variable}"),
        _ => variable.clone(),
    };
    automaton
        .tracks
        .iter()
        .zip(variables)
        .map(argument)
        .collect()
}

/// `$name(a,b)` or `name[a][b]`
pub(super) fn applied(name: &str, automaton: &Automaton, variables: &[String]) -> String {
    let arguments = arguments_for(automaton, variables);
    if automaton.is_word {
        format!("{}[{}]", word_name(name), arguments.join("]["))
    } else {
        format!("${name}({})", arguments.join(","))
    }
}

/// `?system ` and the rest.
pub(super) fn split_system(text: &str) -> (&str, &str) {
    let start = if text.starts_with('?') {
        text.find(' ').map_or(0, |space| space + 1)
    } else {
        0
    };
    text.split_at(start)
}

impl Certifier<'_> {
    /// Adds a sentence, which must be true.
    pub(super) fn sentence(&mut self, wish: &str, text: &str) -> Result<()> {
        let name = self.new_name(wish);
        if self.rehearse(&name, text)?.verdict() != Some(true) {
            return Err(self.disagreement(text));
        }
        self.certificate.sentences += 1;
        self.certificate.command(&format!("eval {name} \"{text}\""));
        self.certificate.known.insert((ItemKind::Automaton, name));
        Ok(())
    }

    /// Either the script's result or its translation is wrong, so no certificate may be written.
    fn disagreement(&mut self, text: &str) -> Diagnostic {
        self.has_disagreement = true;
        let message = format!(
            "the certificate contradicts this result, at {}",
            abridged(text)
        );
        Diagnostic::error(message).hinting(
            "this is a fault of the prover: please report it, and compare with `walnut --literal`",
        )
    }

    /// Has Walnut compute a predicate, and returns what it will find.
    pub(super) fn definition(&mut self, name: &str, text: &str) -> Result<Arc<Automaton>> {
        let automaton = self.rehearse(name, text)?;
        self.certificate.command(&format!("def {name} \"{text}\""));
        Ok(automaton)
    }

    /// The same predicate for Walnut, which gets all that it names.
    pub(super) fn in_walnut_7(
        &mut self,
        predicate: &Predicate,
        renames: BTreeMap<String, String>,
    ) -> Result<String> {
        self.provide_for(predicate)?;
        let mut printer = Printer::new(predicate, self.run.meter);
        printer.renames = renames;
        for part in predicate.root.parts() {
            match &part.kind {
                // If the script has decided that sentence, it has been checked under another name.
                ExprKind::Call(name, arguments) if arguments.is_empty() => {
                    if !self
                        .certificate
                        .known
                        .contains(&(ItemKind::Automaton, name.text.clone()))
                    {
                        self.certificate
                            .unchecked
                            .push(format!("the saved verdict of ${}", name.text));
                    }
                    let holds = self.run.predicate(name)?.verdict() == Some(true);
                    printer.replace(part, if holds { "0=0" } else { "0=1" }.to_string());
                }
                ExprKind::Call(name, _)
                    if !printer.renames.contains_key(&format!("${}", name.text)) =>
                {
                    printer.renames.insert(
                        format!("${}", name.text),
                        format!("${}", self.callable(&name.text)?),
                    );
                }
                ExprKind::Number(value) if i32::try_from(value).is_err() => {
                    let remark = format!(
                        "by Walnut 7, the constant {}; Walnut 8 takes it",
                        abridged(&value.to_string())
                    );
                    self.certificate.unchecked.push(remark);
                }
                _ => {}
            }
        }
        Ok(printer.whole()?)
    }

    /// A name by which Walnut can call the predicate `name`.
    pub(super) fn callable(&mut self, name: &str) -> Result<String> {
        if !starts_like_quantifier(name) {
            return Ok(name.to_string());
        }
        let alias = self.new_name(name);
        self.certificate
            .comment(&format!("A copy, since Walnut cannot call ${name}."));
        self.certificate.command(&format!("union {alias} {name}"));
        self.define(&alias, self.run.predicate(&unplaced(name))?);
        Ok(alias)
    }

    /// `eval`, `def` or `assert`.
    pub(super) fn predicate(
        &mut self,
        outcome: &Outcome,
        order: Option<&[Name]>,
        span: Span,
    ) -> Result<()> {
        let predicate = self.run.lowerer().parse(self.run.text(), span)?;
        let report = outcome.report;
        let renames = self.renames_for(order.unwrap_or_default());
        let text = self.in_walnut_7(&predicate, renames)?;
        if let Some(verdict) = report.verdict() {
            let evidence = report.witness().or(report.counterexample());
            let suffix = if verdict { "holds" } else { "fails" };
            return self.verdict(
                &format!("{}_{suffix}", outcome.name().unwrap_or("it")),
                &text,
                verdict,
                evidence,
            );
        }
        let (Some(name), Some(result)) = (outcome.name(), &outcome.automaton) else {
            fail!("a predicate without a name leaves no automaton to compare");
        };
        let eased = self.eased(&text)?;
        let found = self.definition(name, &eased)?;
        if found.dfa != result.dfa {
            return Err(self.disagreement(&eased));
        }
        let tree = self.parse(&text)?;
        let parameters: Vec<String> = tree.root.free_names();
        if !tree.root.has_quantifier() && parameters.len() == result.tracks.len() {
            self.certificate
                .definitions
                .insert(name.to_string(), Definition { parameters, text });
        }
        self.compare_with_ours(name, result, report.arguments())
    }

    /// Walnut takes the arguments in the order of their names.
    fn renames_for(&mut self, order: &[Name]) -> BTreeMap<String, String> {
        if order.is_sorted_by_key(|name| &name.text) {
            return BTreeMap::new();
        }
        self.certificate
            .comment("The variables are numbered, to keep the order of the arguments.");
        let width = order.len().to_string().len();
        let renamed = |(number, name): (usize, &Name)| {
            (
                name.text.clone(),
                format!("v{number:0width$}_{}", name.text),
            )
        };
        (1..).zip(order).map(renamed).collect()
    }

    /// `evidence` is a choice of its leading variables that settles it.
    pub(super) fn verdict(
        &mut self,
        wish: &str,
        text: &str,
        verdict: bool,
        evidence: Option<&[(String, Value)]>,
    ) -> Result<()> {
        let mut text = text.to_string();
        if let Some(evidence) = evidence
            && !self.is_cheap(&text)?
        {
            text = self.with_evidence(&text, evidence)?.unwrap_or(text);
        }
        let mut text = self.eased(&text)?;
        if !verdict {
            self.certificate
                .comment("It is false, so this is its negation.");
            let (system, rest) = split_system(&text);
            text = format!("{system}~({rest})");
        }
        self.sentence(wish, &text)
    }

    /// Says that what Walnut has computed as `name` is our result.
    pub(super) fn compare_with_ours(
        &mut self,
        name: &str,
        ours: &Arc<Automaton>,
        variables: &[String],
    ) -> Result<()> {
        self.define(name, ours.clone());
        if ours.tracks.is_empty() || self.is_partial(ours)? {
            let remark = format!("that Walnut's {name} is the same as ours; it uses its own");
            self.certificate.unchecked.push(remark);
            return Ok(());
        }
        let claimed = self.claim(
            &format!("{name}_claimed"),
            ours,
            &format!("What the script found for {name}"),
        )?;
        let own = if ours.is_word {
            name.to_string()
        } else {
            self.callable(name)?
        };
        let variables = variables_for(ours, variables);
        let [left, right] = [&own, &claimed].map(|name| applied(name, ours, &variables));
        let same = if ours.is_word {
            // A comparison holds if it does for some padding, so it must also fail for none.
            self.defined_everywhere(&claimed, ours, &variables)?;
            format!("{left}={right} & ~({left}!={right})")
        } else {
            format!("{left} <=> {right}")
        };
        let same = quantified('A', &variables, &same);
        self.certificate.comment("It is what the script found.");
        self.sentence(&format!("{name}_agrees"), &(system_prefix(ours) + &same))
    }

    fn is_partial(&self, automaton: &Automaton) -> Result<bool> {
        if !automaton.is_word {
            return Ok(false);
        }
        let undefined = Relation::positional(automaton).without_label(self.run.meter)?;
        Ok(!undefined.dfa.is_empty())
    }
}
