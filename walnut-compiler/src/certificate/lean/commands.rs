//! What each command adds to the statement. An error says why Lean cannot have it.

use std::sync::Arc;

use walnut_automata::numeration::{Automaton, Direction, mirrored};

use super::Writer;
use super::blocks::leading_block;
use super::definitions::comment;
use super::prover::Prover;
use super::syntax::{Domain, Formula, SystemId, Term, Variable, terms_of};
use super::translation::{Translator, guards_of};
use super::words::{Defined, Rules, rules_text};
use crate::algorithms::listing::Value;
use crate::base::diagnostic::{Result, Span, abridged, fail};
use crate::certificate::Outcome;
use crate::commands::may_name_a_sturmian_word;
use crate::logic::{self, Expression, Lowered};
use crate::syntax::ast::Comparison;
use crate::syntax::command::{Command, GuessSource, LetteredAutomaton};
use crate::syntax::{ItemKind, Name};

type Names = rustc_hash::FxHashMap<Variable, String>;

/// What a word is at its indices.
enum Letter {
    Term(Term),
    /// The number that makes this formula true, which has it as this variable. Without one it is 0.
    Solution(Variable, Formula),
}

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
                fail!("it has a count, and the library has no linear algebra")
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
                let rules = self.rules(morphism)?;
                self.morphic(outcome, |writer, table| {
                    let (function, defined) = writer.prover.fixed_point(&rules, table)?;
                    Ok(([function.clone(), function], defined))
                })
            }
            Command::Image { morphism, word } => {
                let (rules, name) = (self.rules(morphism)?, &word.text);
                let Ok(word) = run.word(word) else {
                    fail!("a fixed point that is no word has no automaton to tie its image to");
                };
                let systems = self.systems_of(&word, name)?;
                let source = self.word(name, &word, &systems)?;
                self.morphic(outcome, |writer, table| {
                    let name = &writer.prover.proof.symbols.words[source].name;
                    let functions = [true, false].map(|is_statement| {
                        format!("image {} {}", rules_text(&rules), name.text(is_statement))
                    });
                    Ok((functions, writer.prover.image(&rules, source, table)?))
                })
            }

            Command::Count { .. }
            | Command::Combination { .. }
            | Command::WordOfCount(_)
            | Command::Equal { .. }
            | Command::Recurrence { .. }
            | Command::Guess {
                source: GuessSource::Count(_),
                ..
            } => {
                fail!("the library has no linear algebra")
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
                    self.statement
                        .untranslated
                        .insert((ItemKind::Word, name.to_string()), abridged(run.written()));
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

    fn heading(&self) -> String {
        comment(self.prover.run.written())
    }

    fn formula(&mut self, outcome: &Outcome, span: Span) -> Result<()> {
        let run = self.prover.run;
        let Lowered { tree, free } = run.lowerer().formula(run.text(), span)?;
        let result = outcome
            .automaton
            .as_ref()
            .filter(|_| outcome.report.verdict().is_none());
        let systems = result.map_or(Ok(Vec::new()), |result| self.systems_of(result, "it"))?;
        let mut translator = Translator::new(self);
        let (mut parameters, names) = (Vec::new(), run.variables.names(&free));
        for (argument, &system) in outcome.report.arguments().iter().zip(&systems) {
            let place = names
                .iter()
                .position(|name| name == argument)
                .expect("an argument is a free variable");
            parameters.push(translator.variable(free[place], system)?);
        }
        let formula = translator.formula(&tree)?;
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
                let sentence = match formula {
                    _ if verdict => formula,
                    Formula::Not(opposite) => *opposite,
                    _ => formula.not(),
                };
                self.theorem(outcome, &sentence.for_all(&idle), &names)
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
        self.with_name(name, |writer, public| {
            let predicate = writer
                .prover
                .define_predicate(public.clone(), parameters, body);
            // Arithmetic alone cannot depend on digits, and is mostly used as the bounds of a range.
            if body.has_name() || body.has_quantifier() {
                writer.compare_with(result, predicate, parameters)?;
            }
            let printer = writer.printer(names);
            let item = format!(
                "{}def {}{} : Prop :=\n  {}\n",
                writer.heading(),
                public.in_statement,
                printer.parameters(parameters),
                printer.formula(body)
            );
            writer.statement.items.push(item);
            writer.keep(
                name,
                result,
                &Vec::from_iter(parameters.iter().map(|parameter| parameter.system)),
                predicate,
            );
            Ok(())
        })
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
    fn indices(&mut self, outcome: &Outcome) -> Result<(Vec<SystemId>, Vec<Variable>, Names)> {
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

    /// Says that the predicate of this `name` accepts the `indices`.
    fn call(&mut self, name: &Name, indices: &[Variable]) -> Result<Formula> {
        let automaton = self.prover.run.predicate(name)?;
        let systems = self.systems_of(&automaton, &name.text)?;
        if !systems.iter().eq(indices.iter().map(|index| &index.system)) {
            fail!("its automata are in different systems");
        }
        Ok(Formula::Call(
            self.named_predicate(&name.text, &automaton, &systems)?,
            terms_of(indices),
        ))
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
        let calls = operands
            .iter()
            .map(|name| self.call(name, &indices))
            .collect::<Result<Vec<_>>>()?;
        let body = calls
            .into_iter()
            .rev()
            .reduce(|rest, call| join(call, rest))
            .expect("there is an operand");
        self.definition(outcome.result(), &indices, &body, &names)
    }

    fn rules(&self, morphism: &Name) -> Result<Rules> {
        let rules = self
            .prover
            .run
            .library
            .morphism(morphism, self.prover.run.meter)?
            .images
            .clone();
        if rules
            .iter()
            .any(|(letter, image)| image.iter().chain([letter]).any(|letter| *letter < 0))
        {
            fail!("its morphism has negative letters");
        }
        Ok(rules)
    }

    fn morphic(
        &mut self,
        outcome: &Outcome,
        prove: impl FnOnce(&mut Self, usize) -> Result<([String; 2], Defined)>,
    ) -> Result<()> {
        let (name, word) = outcome.result();
        let systems = self.systems_of(word, name)?;
        self.word_by_morphism((name, word, &systems), self.prover.run.written(), prove)
            .map(drop)
    }

    fn same_word(&mut self, outcome: &Outcome, old: &Name) -> Result<()> {
        let (systems, indices, names) = self.indices(outcome)?;
        let old = self.word(&old.text, &self.prover.run.word(old)?, &systems)?;
        self.word_by_letter(
            outcome,
            &indices,
            &Letter::Term(Term::Letter(old, terms_of(&indices))),
            &names,
        )
    }

    /// A later predicate takes precedence.
    fn combine(&mut self, outcome: &Outcome, parts: &[LetteredAutomaton]) -> Result<()> {
        let (systems, indices, mut names) = self.indices(outcome)?;
        let value = Variable {
            number: indices.len(),
            system: systems[0],
        };
        names.insert(value, self.prover.proof.symbols.free_name("letter", &[]));
        let mut cases: Option<Formula> = None;
        for LetteredAutomaton { name, letter } in parts {
            if *letter < 0 {
                fail!("it has negative letters");
            }
            let holds = self.call(name, &indices)?;
            let here = holds
                .clone()
                .and(Formula::equal(value, Term::Number((*letter).into())));
            cases = Some(cases.into_iter().fold(here, |here, earlier| {
                here.or(holds.clone().not().and(earlier))
            }));
        }
        self.word_by_letter(
            outcome,
            &indices,
            &Letter::Solution(value, cases.expect("there is a part")),
            &names,
        )
    }

    fn expression_word(&mut self, outcome: &Outcome, written: &[Name], span: Span) -> Result<()> {
        let run = self.prover.run;
        let Lowered { tree, free } = run.lowerer().expression(run.text(), span)?;
        let systems = self.systems_of(outcome.result().1, "it")?;
        let (mut translator, free_names) = (Translator::new(self), run.variables.names(&free));
        let mut indices = Vec::new();
        for (index, &system) in written.iter().zip(&systems) {
            indices.push(
                match free_names.iter().position(|name| *name == index.text) {
                    Some(place) => translator.variable(free[place], system)?,
                    None => translator.new_variable(&index.text, system),
                },
            );
        }
        let mut plain = None;
        if let Expression::Term(term, system) = &tree
            && let Some(term) = term.as_plain()
        {
            let term = translator.term(term, system)?;
            let domain = translator.domain(std::slice::from_ref(&term))?;
            let is_signed = outcome.result().1.letters()[0] < 0;
            let is_total = guards_of(&Formula::Compare(
                Comparison::Equal,
                domain,
                [term.clone(), 0.into()],
            ))
            .is_empty();
            plain = (is_total && is_signed == (domain == Domain::Integers)).then_some(term);
        }
        let (letter, whole) = match (plain, &tree) {
            (Some(term), _) => (Letter::Term(term.clone()), Formula::equal(term, 0)),
            (None, _) if outcome.result().1.letters()[0] < 0 => {
                fail!(
                    "a word with negative letters must be one term, without `if`, `min`, `max` or `abs`"
                )
            }
            (None, Expression::Formula(formula)) => {
                let value = translator.new_variable("letter", systems[0]);
                let formula = translator.formula(formula)?.and(Formula::equal(value, 1));
                (Letter::Solution(value, formula.clone()), formula)
            }
            (None, Expression::Term(term, system)) => {
                let (variable, id) = (
                    run.variables.named("letter"),
                    translator.writer.prover.system(system)?,
                );
                let value = translator.variable(variable, id)?;
                let formula = translator.formula(
                    &run.terms(system, span)
                        .equation(&logic::Term::variable(variable, span), term)?,
                )?;
                (Letter::Solution(value, formula.clone()), formula)
            }
        };
        let names = translator.names(&whole);
        self.word_by_letter(outcome, &indices, &letter, &names)
    }

    /// The `indices` are numbered from 0.
    fn word_by_letter(
        &mut self,
        outcome: &Outcome,
        indices: &[Variable],
        letter: &Letter,
        names: &Names,
    ) -> Result<()> {
        let (name, word) = outcome.result();
        let systems = Vec::from_iter(indices.iter().map(|index| index.system));
        let table = self.prover.private_word(word, &systems)?;
        let is_signed = self.prover.proof.symbols.words[table].is_signed();
        let (ours, domain) = (
            Term::Letter(table, terms_of(indices)),
            if is_signed {
                Domain::Integers
            } else {
                Domain::Naturals
            },
        );
        let proof = match letter {
            Letter::Term(term) => self.prover.establish(
                &Formula::Compare(Comparison::Equal, domain, [term.clone(), ours]).for_all(indices),
            )?,
            Letter::Solution(value, formula) => {
                let is_ours = Formula::equal(*value, &ours);
                let only = self.prover.establish(
                    &formula
                        .clone()
                        .implies(is_ours.clone())
                        .for_all(&[indices, &[*value]].concat()),
                )?;
                let found = self.prover.establish(
                    &Formula::equal(ours, 0)
                        .or(formula.clone().exists(&[*value]))
                        .for_all(indices),
                )?;
                let indices = self.prover.printer().variables(indices);
                format!("(fun{indices} => least_eq_or_zero ({only}{indices}) ({found}{indices}))")
            }
        };
        let body = |printer: super::printer::Printer| match letter {
            Letter::Term(term) => printer.term(term, domain, 0),
            Letter::Solution(value, formula) => {
                format!("least {}", printer.function(&[*value], formula))
            }
        };
        let ([stated, proved], parameters) = (
            [self.printer(names), self.prover.printer()].map(body),
            self.printer(names).parameters(indices),
        );
        let public = self.prover.proof.symbols.public_name(name);
        let type_name = if is_signed { "Int" } else { "Nat" };
        self.statement.items.push(format!(
            "{}noncomputable def {}{parameters} : {type_name} :=\n  {stated}\n",
            self.heading(),
            public.in_statement
        ));
        let symbol = self
            .prover
            .defined_word(public, &proved, Defined { table, proof });
        self.keep(name, word, &systems, symbol);
        Ok(())
    }
}
