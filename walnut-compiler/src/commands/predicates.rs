//! The commands that evaluate a formula: `eval`, `def`, `assert` and `word`.

use std::sync::Arc;

use num_bigint::BigInt;

use super::answers::{first_tuples, spelt_out};
use super::counting::incidence;
use super::run::Run;
use crate::automata::{Size, Truth, Unpadded};
use crate::base::diagnostic::{At, Diagnostic, Result, Span, abridged, fail};
use crate::base::meter::Stop;
use crate::logic::{Expression, Formula, Relation, Term, Var};
use crate::numeration::{Automaton, System, Track, label_of, padding_of};
use crate::syntax::Name;

/// A word defined by a term may have this many different letters.
const MOST_LETTERS: usize = 1 << 12;

/// An automaton with the names of its arguments.
pub(super) struct Evaluated {
    pub automaton: Arc<Automaton>,
    pub arguments: Vec<String>,
    pub formula: Formula,
}

impl Run<'_> {
    /// The variables among `free` that `names` stand for.
    pub fn variables_named(&self, names: &[Name], free: &[Var]) -> Result<Vec<Var>> {
        let find = |(index, name): (usize, &Name)| {
            if names[..index]
                .iter()
                .any(|earlier| earlier.text == name.text)
            {
                fail!(name.span => "`{}` is listed twice", name.text);
            }
            free.iter()
                .copied()
                .find(|&variable| self.context.name(variable) == name.text)
                .ok_or_else(|| {
                    let hint = if free.is_empty() {
                        "it has none".to_string()
                    } else {
                        format!("those are {}", self.names_of(free).join(", "))
                    };
                    Diagnostic::error(format!(
                        "`{}` is not a free variable of the predicate",
                        name.text
                    ))
                    .at(name.span)
                    .hinting(hint)
                })
        };
        names.iter().enumerate().map(find).collect()
    }

    /// Like [`Run::variables_named`], but every free variable must be named.
    fn all_named(&self, names: &[Name], free: &[Var], span: Span) -> Result<Vec<Var>> {
        let named = self.variables_named(names, free)?;
        if let Some(&missing) = free.iter().find(|variable| !named.contains(variable)) {
            let name = self.context.name(missing);
            let error = Diagnostic::error(format!(
                "the free variable `{name}` is missing from the parameters"
            ))
            .at(span);
            return Err(error.hinting(format!(
                "add it to them, or quantify it with `E{name}` or `A{name}`"
            )));
        }
        Ok(named)
    }

    pub fn names_of(&self, variables: &[Var]) -> Vec<String> {
        variables
            .iter()
            .map(|&variable| self.context.name(variable).to_string())
            .collect()
    }

    /// The automaton of a predicate, with its tracks in the given order or else in that of their names.
    pub fn evaluate(&mut self, order: Option<&[Name]>, predicate: Span) -> Result<Evaluated> {
        let (formula, free) = self.context.read_formula(predicate)?;
        let variables = order.map_or(Ok(free.clone()), |names| {
            self.all_named(names, &free, predicate)
        })?;
        let (relation, is_valid) = if order.is_some() {
            self.context.evaluate_on(&formula, &variables)
        } else {
            self.context.evaluate_checked(&formula)
        }?;
        let Relation {
            variables,
            tracks,
            dfa,
        } = relation.ordered(&variables, self.context.meter)?;
        let automaton = Automaton::predicate(tracks, dfa);
        Ok(Evaluated {
            automaton: Arc::new(if is_valid {
                automaton.known_valid()
            } else {
                automaton
            }),
            arguments: self.names_of(&variables),
            formula,
        })
    }

    pub fn eval(&mut self, order: Option<&[Name]>, listed: &[Name], predicate: Span) -> Result<()> {
        let Evaluated {
            automaton,
            arguments,
            formula,
        } = self.evaluate(order, predicate)?;
        let track = |name: &Name| match arguments.iter().position(|argument| *argument == name.text)
        {
            Some(track)
                if listed
                    .iter()
                    .filter(|other| other.text == name.text)
                    .count()
                    == 1 =>
            {
                Ok(track)
            }
            Some(_) => fail!(name.span => "`{}` is listed twice", name.text),
            None => {
                fail!(name.span => "there are no matrices for `{}`, which is not a free variable of the result", name.text)
            }
        };
        let tracks: Vec<usize> = listed.iter().map(track).collect::<Result<_>>()?;
        let matrices = (!tracks.is_empty())
            .then(|| {
                incidence(
                    &automaton.dfa,
                    &automaton.tracks,
                    &arguments,
                    &tracks,
                    self.context.meter,
                )
            })
            .transpose()?;
        let caption = format!(
            "({}): {}",
            arguments.join(","),
            abridged(&self.text()[predicate.range()])
        );
        self.save(&automaton, caption, Some(matrices))?;
        self.report.details.states = Some(automaton.dfa.states());
        match automaton.verdict() {
            Some(verdict) => self.announce_verdict(&formula, verdict),
            None => self.summarize(&automaton, arguments),
        }
        Ok(())
    }

    pub fn assert(&mut self, sentence: Span) -> Result<()> {
        let Evaluated {
            automaton,
            arguments,
            formula,
        } = self.evaluate(None, sentence)?;
        let Some(verdict) = automaton.verdict() else {
            let error = Diagnostic::error(format!(
                "only a sentence can be true, and this has the free variables {}",
                arguments.join(", ")
            ));
            return Err(error
                .at(sentence)
                .hinting(format!("start it with `A{}`", arguments.join(","))));
        };
        self.announce_verdict(&formula, verdict);
        match (verdict, &self.report.details.counterexample) {
            (true, _) => Ok(()),
            (false, Some(values)) => {
                fail!(sentence => "this statement is false; counterexample: {}", spelt_out(values))
            }
            (false, None) => fail!(sentence => "this statement is false"),
        }
    }

    /// Does work that adds to an answer already found. It gets a fair share of fuel, and may come to nothing.
    pub fn optional<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Option<T> {
        let context = self.context;
        let meter = context.meter;
        let attempt = || {
            meter.attempt(3 * meter.spent() + 50_000_000, || {
                work(self).map_err(|error| error.stop().unwrap_or(Stop::Cancelled))
            })
        };
        context
            .projector
            .log
            .ignoring(|| context.warnings.ignoring(attempt))
            .ok()
            .flatten()
    }

    fn announce_verdict(&mut self, formula: &Formula, verdict: bool) {
        let evidence =
            self.optional(
                |run| match run.context.evaluator.evidence(formula, verdict)? {
                    Some(relation) => run.first_assignment(&relation),
                    None => Ok(None),
                },
            );
        self.state_verdict(verdict, evidence.flatten());
    }

    pub fn state_verdict(&mut self, verdict: bool, evidence: Option<Vec<(String, String)>>) {
        self.report.verdict = Some(verdict);
        self.report.say(if verdict { "TRUE" } else { "FALSE" });
        if let Some(values) = &evidence {
            self.report.say(format_args!(
                "{}: {}",
                if verdict { "witness" } else { "counterexample" },
                spelt_out(values)
            ));
        }
        *(if verdict {
            &mut self.report.details.witness
        } else {
            &mut self.report.details.counterexample
        }) = evidence;
    }

    /// The smallest values that a relation accepts, with the names of their variables.
    pub fn first_assignment(&self, relation: &Relation) -> Result<Option<Vec<(String, String)>>> {
        let first = first_tuples(&relation.automaton(), 1, self.context.meter)?.pop();
        Ok(first.map(|values| {
            self.names_of(&relation.variables)
                .into_iter()
                .zip(values)
                .collect()
        }))
    }

    pub fn define_word(&mut self, indices: &[Name], span: Span) -> Result<Automaton> {
        let meter = self.context.meter;
        let (expression, free) = self.context.read(span)?;
        let mut indices_known: Vec<Var> = free.clone();
        for index in indices
            .iter()
            .filter(|index| !self.names_of(&free).contains(&index.text))
            .collect::<Vec<_>>()
        {
            indices_known.push(self.context.variable(&index.text));
        }
        let variables = self.all_named(indices, &indices_known, span)?;
        let (levels, system) = match expression {
            Expression::Formula(formula) => {
                let holds = self.context.evaluator.evaluate(&formula)?;
                (
                    vec![(0, holds.complement(meter)?), (1, holds)],
                    self.context.evaluator.leading_system(&formula)?,
                )
            }
            Expression::Term(term, system) => (self.levels(&term, &system, &free)?, system),
        };
        let mut word = Relation::constant(false);
        for (letter, level) in &levels {
            word = word.overlay(
                &level.relabelled(meter, |label| label * label_of(*letter))?,
                meter,
            )?;
        }
        let track = Track::Number(system);
        let word = word
            .widened(variables.iter().map(|&variable| (variable, &track)), meter)?
            .ordered(&variables, meter)?;
        let domain = word.universe(meter)?;
        if let Some(values) =
            self.first_assignment(&domain.combine(Truth::AND_NOT, &word, meter)?)?
        {
            let warning = Diagnostic::warning(format!(
                "the expression of {} has no value at {}, so its letter there is 0",
                self.name(),
                spelt_out(&values)
            ));
            self.context.warn(warning.at(span).hinting(
                "a difference has no value where it would be negative, and a partial word none where it has no letter",
            ));
        }
        Ok(word.filled_with(label_of(0), meter)?.word())
    }

    /// For each value of a term, where it has that value.
    fn levels(
        &mut self,
        term: &Term,
        system: &Arc<System>,
        free: &[Var],
    ) -> Result<Vec<(i32, Relation)>> {
        let values = match self.context.evaluator.letter_values(term)? {
            Some(values) => values,
            None => self.numeric_values(term, system, free)?,
        };
        let level = |value: BigInt| {
            let Some(letter) = i32::try_from(&value)
                .ok()
                .filter(|&letter| letter != i32::MIN)
            else {
                fail!(term.span => "the value {value} is too large for a letter")
            };
            Ok((
                letter,
                self.context.evaluator.evaluate(&Formula::equation(
                    term.clone(),
                    Term::constant(value, term.span),
                    system.clone(),
                ))?,
            ))
        };
        values.into_iter().map(level).collect()
    }

    fn numeric_values(
        &mut self,
        term: &Term,
        system: &Arc<System>,
        free: &[Var],
    ) -> Result<Vec<BigInt>> {
        let meter = self.context.meter;
        let value = self.context.variable("");
        let graph = self.context.evaluator.evaluate(&Formula::equation(
            Term::variable(value, term.span),
            term.clone(),
            system.clone(),
        ))?;
        let range = self
            .context
            .project(&graph, free)
            .at(term.span)?
            .automaton();
        let dfa = range.on_numbers(meter)?;
        if !matches!(Unpadded::new(&dfa, padding_of(&range.tracks), meter)?.size()?, Size::Finite(count) if count <= MOST_LETTERS.into())
        {
            let error = Diagnostic::error(format!(
                "this expression takes infinitely many values, or more than {MOST_LETTERS}"
            ))
            .at(term.span);
            return Err(error.hinting(
                "a word has finitely many letters; for a function, define the predicate `y = ...`",
            ));
        }
        let values = first_tuples(&range, MOST_LETTERS, meter)?
            .into_iter()
            .map(|tuple| tuple.concat().parse().ok());
        values
            .collect::<Option<_>>()
            .filter(|_| system.has_codec())
            .ok_or_else(|| {
                Diagnostic::error(format!("the numbers of {} are not known", system.name()))
                    .at(term.span)
            })
    }
}
