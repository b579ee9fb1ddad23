//! What each command adds to the statement. An error says why Lean cannot have it.

use std::sync::Arc;

use walnut_automata::numeration::{Automaton, Direction, mirrored};

use super::blocks::leading_block;
use super::definitions::{Definition, comment, directions_of};
use super::printer::Names;
use super::prover::Prover;
use super::statement::Origin;
use super::syntax::{Formula, SystemId, Term, Variable, terms_of};
use super::translation::Translator;
use super::{NO_COUNTS, Writer};
use crate::algorithms::listing::Value;
use crate::base::diagnostic::{Result, Span, abridged, fail};
use crate::certificate::Outcome;
use crate::commands::may_name_a_sturmian_word;
use crate::syntax::command::{Command, GuessSource};
use crate::syntax::{ItemKind, Name};

impl Writer<'_> {
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn command(&mut self, outcome: &Outcome) -> Result<()> {
        let run = self.prover.run;
        match outcome.command {
            Command::Eval { .. }
                if outcome.automaton.is_none() && outcome.report.details.states.is_none() =>
            {
                fail!("it prints values, and states no theorem")
            }
            Command::Eval { predicate, .. } | Command::Assert(predicate)
                if run.lowerer().has_irrational(run.text(), *predicate)? =>
            {
                fail!("it has a real number")
            }
            Command::Eval { predicate, .. }
            | Command::Assert(predicate)
            | Command::Word {
                expression: predicate,
                ..
            } if run.lowerer().has_count(run.text(), *predicate)? => {
                fail!("{NO_COUNTS}")
            }
            Command::Eval {
                matrices,
                predicate,
                ..
            } => {
                self.statement.unchecked.extend(
                    (!matrices.is_empty())
                        .then(|| format!("the matrices of `{}`", abridged(run.written()))),
                );
                self.formula(outcome, *predicate)
            }
            Command::Assert(sentence) => self.formula(outcome, *sentence),
            Command::Word {
                indices,
                expression,
            } => self.expression_word(outcome, indices, *expression),
            Command::Combine(parts) => self.combine(outcome, parts),
            Command::Minimize(old) => self.same_word(outcome, old),
            Command::Reverse(old) if !old.has_dollar => self.same_word(outcome, &old.name),
            Command::Reverse(old) => {
                self.of_predicates(outcome, std::slice::from_ref(&old.name), Formula::and)
            }
            Command::Intersect(names) => self.of_predicates(outcome, names, Formula::and),
            Command::Union(names) => self.of_predicates(outcome, names, Formula::or),
            Command::Promote(morphism) | Command::Numeration(morphism) => {
                self.fixed_point(outcome, morphism)
            }
            Command::Image { morphism, word } => self.image(outcome, morphism, word),

            Command::Count { .. }
            | Command::Combination { .. }
            | Command::WordOfCount(_)
            | Command::Equal { .. }
            | Command::Recurrence { .. }
            | Command::Guess {
                source: GuessSource::Count(_),
                ..
            } => {
                fail!("{NO_COUNTS}")
            }
            Command::Bounds { .. }
            | Command::Density(_)
            | Command::Beatty { .. }
            | Command::Series { .. } => {
                fail!("Lean without Mathlib has no real numbers and no power series")
            }
            Command::Table { .. }
            | Command::Values { .. }
            | Command::Test { .. }
            | Command::Regex(_)
            | Command::Infinite(_) => fail!("it prints values, and states no theorem"),
            Command::Reg { .. }
            | Command::Join(_)
            | Command::Convert { .. }
            | Command::Alphabet { .. }
            | Command::Transduce { .. }
            | Command::Split { .. }
            | Command::ReverseSplit { .. }
            | Command::Concat(_)
            | Command::Star(_)
            | Command::LeftQuotient { .. }
            | Command::RightQuotient { .. }
            | Command::FixLeadingZeros(_)
            | Command::FixTrailingZeros(_) => {
                fail!("it works on digits, so Lean gets its result only as a table")
            }

            // A system is proved where it is used. Its word matters only if a later command reads it.
            Command::Ostrowski { .. } => {
                let name = outcome.name().expect("a system has a name");
                if may_name_a_sturmian_word(run, name)? {
                    let origin = Origin {
                        command: abridged(run.written()),
                        needs_remark: true,
                    };
                    self.statement
                        .untranslated
                        .insert((ItemKind::Word, name.to_string()), origin);
                }
                Ok(())
            }

            // A guess is no result. The rest define nothing that Lean needs.
            Command::Guess { .. }
            | Command::Morphism(_)
            | Command::Macro(_)
            | Command::Describe(_)
            | Command::Plot { .. }
            | Command::Export { .. }
            | Command::Load(_)
            | Command::List
            | Command::Help(_)
            | Command::Clear
            | Command::Exit => Ok(()),
        }
    }

    pub fn heading(&self) -> String {
        comment(self.prover.run.written())
    }

    fn formula(&mut self, outcome: &Outcome, span: Span) -> Result<()> {
        let run = self.prover.run;
        let predicate = run.lowerer().parse(run.text(), span)?;
        let result = outcome
            .automaton
            .as_ref()
            .filter(|_| outcome.report.verdict().is_none());
        let mut translator = Translator::new(self, &predicate)?;
        let arguments = outcome.report.arguments().iter().map(String::as_str);
        let parameters = result.map_or(Ok(Vec::new()), |result| {
            translator.parameters(arguments, result)
        })?;
        let formula = translator.body(&predicate.root)?;
        let formula = translator.writer.prover.guarded(&formula, &[])?;
        let names = translator.names(&formula);
        // A variable on which the truth does not depend has no track.
        let idle = Vec::from_iter(
            formula
                .free_variables()
                .into_iter()
                .filter(|variable| !parameters.contains(variable)),
        );
        match (outcome.report.verdict(), outcome.name().zip(result)) {
            (Some(verdict), _) => {
                let sentence = match &formula {
                    _ if verdict => formula.clone(),
                    Formula::Not(opposite) => Formula::clone(opposite),
                    _ => formula.clone().not(),
                };
                self.theorem(outcome, &sentence.for_all(&idle), &names)?;
                self.saved = outcome
                    .name()
                    .map(|name| (name.to_string(), (formula.for_all(&idle), names)));
                Ok(())
            }
            (None, Some((name, result))) if idle.is_empty() => {
                self.definition((name, result), &parameters, &formula, &names)
            }
            (None, Some(_)) => fail!("it does not depend on one of its variables"),
            (None, None) => fail!("it lists values, and states no theorem"),
        }
    }

    fn theorem(&mut self, outcome: &Outcome, sentence: &Formula, names: &Names) -> Result<()> {
        let evidence = outcome.report.witness().or(outcome.report.counterexample());
        let proof = match self.by_example(sentence, evidence.unwrap_or_default(), names)? {
            Some(proof) => proof,
            None => match self.prover.prove(sentence)? {
                Some(proof) => proof,
                None => fail!(
                    "it has the other truth on numbers, so it depends on digits that spell none"
                ),
            },
        };
        let numbered = format!(
            "sentence{}",
            self.statement.theorems.len() - self.statement.functions.len() + 1
        );
        let negation = if outcome.report.verdict() == Some(false) {
            "-- It is false, so this is its negation.\n"
        } else {
            ""
        };
        let remark = self.heading() + negation;
        self.state_theorem(
            (outcome.name().unwrap_or(&numbered), &remark),
            sentence,
            names,
            &proof,
        );
        Ok(())
    }

    /// Proves `∃ x, p` or `¬ ∀ x, p` at the values of the `evidence`, which needs far smaller automata.
    fn by_example(
        &mut self,
        sentence: &Formula,
        evidence: &[(String, Value)],
        names: &Names,
    ) -> Result<Option<String>> {
        let (is_negated, block) = if let Formula::Not(block) = sentence {
            (true, &**block)
        } else {
            (false, sentence)
        };
        let (is_universal, variables, body) = leading_block(block);
        let value = |variable: &Variable| match evidence
            .iter()
            .find(|(name, _)| name == names[variable].trim_end_matches('\''))?
        {
            (_, Value::Number(number)) => Some(Term::Number(number.clone())),
            _ => None,
        };
        let values = variables.iter().map(value).collect::<Option<Vec<Term>>>();
        let Some(values) = values.filter(|values| !values.is_empty() && is_negated == is_universal)
        else {
            return Ok(None);
        };
        let instance = body.replaced(&terms_of(&variables), &values);
        let values = Vec::from_iter(values.iter().map(|value| self.prover.argument(value)));
        let proof = self.attempt(|writer| {
            writer
                .prover
                .establish(&if is_negated { instance.not() } else { instance })
        })?;
        Ok(proof.ok().map(|proof| match is_negated {
            true => format!("fun always => {proof} (always {})", values.join(" ")),
            false => format!("⟨{}, {proof}⟩", values.join(", ")),
        }))
    }

    /// Defines a predicate, whose automaton in the script is `result`.
    fn definition(
        &mut self,
        (name, result): (&str, &Arc<Automaton>),
        parameters: &[Variable],
        body: &Formula,
        names: &Names,
    ) -> Result<()> {
        let definition = Definition {
            parameters,
            body,
            names,
        };
        self.define(
            (name, result),
            &self.heading(),
            definition,
            |writer, predicate| {
                // Arithmetic alone cannot depend on digits, and is mostly used as the bounds of a range.
                if body.has_name() || body.has_quantifier() {
                    writer.compare_with(result, predicate, parameters)?;
                }
                Ok(())
            },
        )?;
        Ok(())
    }

    /// Proves an automaton for a `predicate`, and fails unless that is the script's `result`.
    fn compare_with(
        &mut self,
        result: &Automaton,
        predicate: usize,
        parameters: &[Variable],
    ) -> Result<()> {
        let meter = self.prover.run.meter;
        let fact = self
            .prover
            .compile(&Formula::Call(predicate, terms_of(parameters)))?;
        let mut ours =
            Arc::unwrap_or_clone(self.prover.automaton_of(&fact.reading, parameters)?.dfa);
        if result.tracks[0].direction() == Some(Direction::Lsd) {
            ours = mirrored(ours, meter)?;
        }
        if ours != *result.on_numbers(meter)? {
            fail!("it means something else on numbers, so it depends on their digits");
        }
        Ok(())
    }

    /// The indices of the command's result, with names for them.
    pub fn indices(&mut self, outcome: &Outcome) -> Result<(Vec<SystemId>, Vec<Variable>, Names)> {
        let systems = self.systems_of(outcome.result().1, "it")?;
        let indices = Prover::variables(systems.iter().copied());
        let name = |index: &Variable| {
            self.prover.proof.symbols.free_name(
                &if indices.len() == 1 {
                    "n".to_string()
                } else {
                    format!("n{}", index.number + 1)
                },
                &[],
            )
        };
        let names = indices.iter().map(|index| (*index, name(index))).collect();
        Ok((systems, indices, names))
    }

    /// For each of the `names`, says that its predicate accepts the `indices`.
    pub fn calls<'n>(
        &mut self,
        names: impl IntoIterator<Item = &'n Name>,
        indices: &[Variable],
    ) -> Result<Vec<Formula>> {
        let mut calls = Vec::new();
        let mut first_directions = None;
        for name in names {
            let automaton = self.prover.run.predicate(name)?;
            let systems = self.systems_of(&automaton, &name.text)?;
            let directions = directions_of(&automaton);
            if !systems.iter().eq(indices.iter().map(|index| &index.system))
                || *first_directions.get_or_insert_with(|| directions.clone()) != directions
            {
                fail!("its automata are in different systems");
            }
            let predicate = self.predicate(&name.text, &automaton, &systems)?;
            calls.push(Formula::Call(predicate, terms_of(indices)));
        }
        Ok(calls)
    }

    fn of_predicates(
        &mut self,
        outcome: &Outcome,
        operands: &[Name],
        join: fn(Formula, Formula) -> Formula,
    ) -> Result<()> {
        let (_, indices, names) = self.indices(outcome)?;
        if indices.is_empty() {
            fail!("it joins verdicts");
        }
        let body = self
            .calls(operands, &indices)?
            .into_iter()
            .rev()
            .reduce(|rest, call| join(call, rest))
            .expect("there is an operand");
        self.definition(outcome.result(), &indices, &body, &names)
    }
}
