//! Replaces a quantifier along a range by a lemma, as the certificate for Walnut does.
//!
//! The lemma says that a test is passed within `n` steps of some places. The planner gives its automaton, and two
//! sentences pin that down by induction on `n`. That the range has just those places is arithmetic, for `omega`.

use std::sync::Arc;

use walnut_automata::numeration::{Automaton, Track};

use super::blocks::Restated;
use super::choosing::Easing;
use super::linear::{bound_from_tree, bound_to_tree, from_tree, is_bound, is_linear, to_tree};
use super::prover::Prover;
use super::syntax::{Formula, PredicateId, SystemId, Term, Variable, distinct, terms_of};
use super::tables::Table;
use crate::base::diagnostic::Result;
use crate::certificate::easing::{MOST_PLACES, segments};
use crate::certificate::tree;
use crate::certificate::trial::planned;
use crate::library::Item;
use crate::logic::Relation;
use crate::syntax::ItemKind;
use crate::syntax::ast::{Arithmetic, Comparison};

/// No script can have this name.
const TEST_NAME: &str = "(test)";
/// What the theorems about any test call it, and the claim about it.
const TEST: &str = "Test";
const CLAIM: &str = "Claim";

/// Where the `guard` holds, the counter runs from `first` for `length` steps, and the places from their `starts`.
struct Case {
    guard: Formula,
    first: Term,
    starts: Vec<Term>,
    length: Term,
}

/// `∃ inner, range ∧ test`, whose places all move in step with the first of the `inner` variables.
pub(super) struct Sweep {
    pub inner: Vec<Variable>,
    /// Each inner variable in terms of the first.
    values: Vec<Term>,
    range: Formula,
    test: Formula,
    places: Vec<Term>,
    strides: Vec<i64>,
    cases: Vec<Case>,
    assumptions: Vec<Formula>,
    lemma: PredicateId,
}

impl Sweep {
    pub fn body(&self) -> Formula {
        self.range.clone().and(self.test.clone())
    }
}

/// The terms of `test` that are sums of its `free` variables, and are part of no greater sum.
fn places_of(test: &Formula, free: &[Variable]) -> Vec<Term> {
    fn collect(term: &Term, free: &[Variable]) -> Vec<Term> {
        let variables = Vec::from_iter(term.parts().into_iter().filter_map(Term::as_variable));
        match term.parts().into_iter().all(is_linear)
            && variables.iter().all(|variable| free.contains(variable))
        {
            true => Vec::from_iter((!variables.is_empty()).then(|| term.clone())),
            false => term
                .operands()
                .iter()
                .flat_map(|operand| collect(operand, free))
                .collect(),
        }
    }
    distinct(
        test.parts()
            .flat_map(Formula::terms)
            .flat_map(|term| collect(term, free)),
    )
}

fn distance(stride: i64, steps: &Term) -> Term {
    match stride.unsigned_abs() {
        1 => steps.clone(),
        size => Term::Number(size.into()).times(steps),
    }
}

/// The places so many `steps` after their `starts`, and that none of them has gone below 0.
fn moved(starts: &[Term], strides: &[i64], steps: &Term) -> (Vec<Term>, Formula) {
    let place = |(start, &stride): (&Term, &i64)| match stride {
        0 => start.clone(),
        1.. => start.clone().plus(distance(stride, steps)),
        ..0 => start
            .clone()
            .then(Arithmetic::Subtract, distance(stride, steps)),
    };
    let descending = starts
        .iter()
        .zip(strides)
        .filter(|(_, stride)| **stride < 0);
    let fits = descending.map(|(start, &stride)| {
        Formula::compare(distance(stride, steps), Comparison::AtMost, start)
    });
    (
        starts.iter().zip(strides).map(place).collect(),
        Formula::all_of(fits.collect()),
    )
}

/// Says that the `test` is passed after fewer than `length` steps, which `step` counts.
fn passes(
    test: impl Fn(Vec<Term>) -> Formula,
    (starts, strides): (&[Term], &[i64]),
    length: &Term,
    step: Variable,
) -> Formula {
    let (places, fits) = moved(starts, strides, &step.into());
    Formula::less(step, length)
        .and(fits.and(test(places)))
        .exists(&[step])
}

fn any_test(places: Vec<Term>) -> Formula {
    Formula::Bound(TEST, places)
}

/// The type of a predicate with so many arguments.
fn predicate_type(arguments: usize) -> String {
    "Nat → ".repeat(arguments) + "Prop"
}

/// Turns the proof `passed` of the test into one at equal places.
fn transported(places: usize) -> String {
    let same = (0..places).fold(format!("(Eq.refl {TEST})"), |same, _| {
        format!("(congr {same} (by omega))")
    });
    format!("Eq.mp {same} passed")
}

impl Prover<'_> {
    /// A range among the `leaves` along which at least two places move, if a lemma is found for it.
    pub fn sweep(
        &mut self,
        variables: &[Variable],
        leaves: &[&Formula],
        assumptions: &[Formula],
        easing: Easing,
    ) -> Result<Option<Sweep>> {
        let (bounds, others): (Vec<&Formula>, Vec<&Formula>) =
            leaves.iter().partition(|leaf| is_bound(leaf));
        let all = Formula::all_of(leaves.iter().copied().cloned().collect());
        let free = all.free_variables();
        if free.len() < 2 {
            return Ok(None);
        }
        for counter in variables.iter().rev() {
            let names = Vec::from_iter(
                variables
                    .iter()
                    .map(|variable| to_tree(&(*variable).into()).to_string()),
            );
            let Some(solved) = segments::Range::new(
                &names,
                &bounds
                    .iter()
                    .map(|bound| bound_to_tree(bound))
                    .collect::<Vec<_>>(),
                &free
                    .iter()
                    .map(|&variable| to_tree(&variable.into()))
                    .collect::<Vec<_>>(),
                &to_tree(&(*counter).into()).to_string(),
            ) else {
                continue;
            };
            let known = distinct(
                free.iter()
                    .copied()
                    .chain(assumptions.iter().flat_map(Formula::variables)),
            );
            let term = |term: &tree::Term| from_tree(term, &known);
            let (inner, values): (Vec<Term>, Vec<Term>) = solved
                .values()
                .iter()
                .map(|(variable, value)| (term(variable), term(value)))
                .unzip();
            let inner = Vec::from_iter(inner.iter().filter_map(Term::as_variable));
            let moves = |leaf: &&Formula| {
                leaf.free_variables()
                    .iter()
                    .any(|variable| inner.contains(variable))
            };
            let test = Formula::all_of(others.iter().copied().filter(moves).cloned().collect());
            let (range, fixed): (Vec<&Formula>, Vec<&Formula>) =
                bounds.iter().copied().partition(moves);
            let places = places_of(&test, &free);
            let range_variables = range.iter().flat_map(|bound| bound.variables());
            let is_in_one_system = test
                .free_variables()
                .into_iter()
                .chain(range_variables)
                .all(|variable| variable.system == counter.system);
            if !test.has_name()
                || range.is_empty()
                || places.len() > MOST_PLACES
                || !is_in_one_system
            {
                continue;
            }
            let assumptions = distinct(assumptions.iter().chain(fixed).cloned());
            let trees = Vec::from_iter(assumptions.iter().map(bound_to_tree));
            let Some((strides, cases)) = solved.segments(
                self.run,
                &Vec::from_iter(places.iter().map(to_tree)),
                &trees,
            )?
            else {
                continue;
            };
            let is_lemma = |part: &Formula| match part {
                Formula::Call(predicate, _) => {
                    self.proof.symbols.predicates[*predicate].has_range()
                }
                _ => false,
            };
            let moving = strides.iter().filter(|stride| **stride != 0).count();
            if easing == Easing::Innermost && (moving < 2 || test.parts().any(is_lemma)) {
                continue;
            }
            let Some(lemma) = self.lemma(&test, &places, &strides, counter.system)? else {
                continue;
            };
            let case = |case: &segments::Case| Case {
                guard: Formula::all_of(
                    case.guard
                        .iter()
                        .map(|bound| bound_from_tree(bound, &known))
                        .collect(),
                ),
                first: term(&case.first),
                starts: case.starts.iter().map(term).collect(),
                length: term(&case.length),
            };
            let (range, cases) = (
                Formula::all_of(range.into_iter().cloned().collect()),
                cases.iter().map(case).collect(),
            );
            return Ok(Some(Sweep {
                inner,
                values,
                range,
                test,
                places,
                strides,
                cases,
                assumptions,
                lemma,
            }));
        }
        Ok(None)
    }

    /// The predicate of the starts and the length that says that `test` is passed. `None` if the planner finds no automaton.
    fn lemma(
        &mut self,
        test: &Formula,
        places: &[Term],
        strides: &[i64],
        system: SystemId,
    ) -> Result<Option<PredicateId>> {
        // The variables that the test binds are numbered after the starts, the length and the step.
        let variables = Prover::variables(vec![system; places.len() + 2]);
        let (parameters, [length, step]) = (
            &variables[..=places.len()],
            [variables[places.len()], variables[places.len() + 1]],
        );
        let starts = terms_of(&variables[..places.len()]);
        let bound = Vec::from_iter(
            test.variables()
                .into_iter()
                .filter(|variable| !test.free_variables().contains(variable)),
        );
        let renumbered = bound
            .iter()
            .zip(variables.len()..)
            .map(|(old, number)| Variable { number, ..*old }.into());
        let test = test.replaced(
            &[places, &terms_of(&bound)].concat(),
            &Vec::from_iter(starts.iter().cloned().chain(renumbered)),
        );
        let meaning = passes(
            |places| test.replaced(&starts, &places),
            (&starts, strides),
            &length.into(),
            step,
        );
        let definition = Some((parameters.to_vec(), meaning.clone()));
        let mut predicates = self.proof.symbols.predicates.iter();
        if let Some(known) = predicates
            .position(|known| known.definition == definition && known.name.in_statement.is_empty())
        {
            return Ok(Some(known));
        }
        let Some(table) = self.planned_table(&test, &variables, strides)? else {
            return Ok(None);
        };
        let table = self.add_table(table, false);
        let claim = self.table_predicate(table, vec![system; parameters.len()]);
        let claim_name = self.proof.symbols.predicates[claim].name.in_proof.clone();

        // The claim is right at 0, and at `n+1` if it is at `n`. These are stated for any test and any claim too.
        let sentences = |claim: &dyn Fn(Vec<Term>) -> Formula, test: Formula| {
            let at = |places: &[Term], length: Term| claim([places, &[length]].concat());
            let (next, fits) = moved(&starts, strides, &1.into());
            let longer = at(&starts, Term::from(length).plus(1))
                .iff(test.or(fits.and(at(&next, length.into()))));
            [
                at(&starts, 0.into())
                    .not()
                    .for_all(&variables[..places.len()]),
                longer.for_all(parameters),
            ]
        };
        let [base, longer] = sentences(&|arguments| Formula::Call(claim, arguments), test.clone());
        let [base, longer] = [self.establish(&base)?, self.establish(&longer)?];
        let [any_base, any_longer] = sentences(
            &|arguments| Formula::Bound(CLAIM, arguments),
            any_test(starts.clone()),
        )
        .map(|each| self.text(&each));
        let conclusion = Formula::Bound(CLAIM, terms_of(parameters)).iff(passes(
            any_test,
            (&starts, strides),
            &length.into(),
            step,
        ));
        let (printer, same) = (self.printer(), transported(places.len()));
        let signature = format!(
            " ({TEST} : {}) ({CLAIM} : {})\n    (base : {any_base})\n    (longer : {any_longer}){} :\n    {}",
            predicate_type(places.len()),
            predicate_type(parameters.len()),
            printer.parameters(parameters),
            self.text(&conclusion)
        );
        let (n, names) = (
            printer.variable(length),
            printer.variables(&variables[..places.len()]),
        );
        let induction = format!(
            "by
  induction {n} generalizing{names} with
  | zero => exact ⟨fun claimed => (base{names} claimed).elim, fun ⟨_, _, _⟩ => by omega⟩
  | succ {n} shorter =>
    rewrite [longer, shorter]
    constructor
    · rintro (passed | ⟨_, t, _, _, passed⟩)
      · exact ⟨0, by omega, by omega, {same}⟩
      · exact ⟨t + 1, by omega, by omega, {same}⟩
    · rintro ⟨t, _, _, passed⟩
      cases t with
      | zero => exact .inl ({same})
      | succ t => exact .inr ⟨by omega, t, by omega, by omega, {same}⟩"
        );
        let applied = format!(
            "{} {claim_name} {base} {longer}{}",
            printer.function(&variables[..places.len()], &test),
            printer.variables(parameters)
        );
        let induction = self.theorem(&signature, &induction);
        let name = self.proof.symbols.private_name("passes");
        let lemma = self.define_predicate(name, parameters, &meaning);
        let [called, claimed] =
            [lemma, claim].map(|predicate| Formula::Call(predicate, terms_of(parameters)));
        let fact = self.restated(&called, &claimed, &format!("({induction} {applied}).symm"))?;
        self.remember(&called, &fact);
        Ok(Some(lemma))
    }

    /// What the planner makes of the lemma. The `variables` are the starts, the length and the step.
    fn planned_table(
        &mut self,
        test: &Formula,
        variables: &[Variable],
        strides: &[i64],
    ) -> Result<Option<Table>> {
        let (run, places) = (self.run, strides.len());
        let fact = self.eased_fact(test)?;
        let automaton = self.automaton_of(&fact.reading, &variables[..places])?;
        let system = automaton.tracks[0]
            .system()
            .expect("it is a number")
            .name()
            .clone();
        let starts = terms_of(&variables[..places]);
        let [length, step] =
            [variables[places], variables[places + 1]].map(|variable| to_tree(&variable.into()));
        let moved = moved(&starts, strides, &variables[places + 1].into()).0;
        let call = tree::Formula::call(TEST_NAME, moved.iter().map(to_tree));
        let question = tree::Formula::exists(
            [step.to_string()],
            tree::Formula::less(&step, length).and(call),
        );
        run.library.define(
            ItemKind::Automaton,
            TEST_NAME,
            Item::Automaton(Arc::new(automaton)),
        );
        let found = planned(run, &question.under(&system));
        run.library.undefine(ItemKind::Automaton, TEST_NAME);
        let Some(passed) = found?.filter(|found| found.tracks.len() == places + 1) else {
            return Ok(None);
        };
        // Invalid digits may go with either answer, and the smaller automaton is cheaper.
        let never = Relation::positional(&passed).complement(run.meter)?;
        if passed.dfa.states() <= never.dfa.states() {
            return Table::of(&passed.dfa, run.meter).map(Some);
        }
        let mut table = Table::of(&never.dfa, run.meter)?;
        table.out.iter_mut().for_each(|out| *out ^= 1);
        Ok(Some(table))
    }

    /// The predicate that a `reading` is on valid digits, with a track for each of the `variables`.
    pub fn automaton_of(
        &self,
        reading: &super::prover::Reading,
        variables: &[Variable],
    ) -> Result<Automaton> {
        let meter = self.run.meter;
        let systems = variables
            .iter()
            .map(|variable| &self.proof.symbols.systems[variable.system].system);
        let radices = Vec::from_iter(systems.clone().map(|system| system.radix() as usize));
        let places = Vec::from_iter(
            reading
                .tracks
                .iter()
                .filter_map(|track| variables.iter().position(|variable| variable == track)),
        );
        let sides = [
            (self.table(reading.table), &places[..]),
            (self.table(super::prover::ALWAYS), &[][..]),
        ];
        let table = Table::product(
            sides,
            &radices,
            |output, _| (output != 0) != reading.is_negated,
            meter,
        )?
        .result;
        let tracks = Vec::from_iter(systems.cloned().map(Track::Number));
        let dfa = Automaton::cut_to_valid(&tracks, table.dfa(meter)?, meter)?.minimized(meter)?;
        Ok(Automaton::predicate(tracks, dfa).known_valid())
    }

    /// Replaces `bucket`, which is the quantifier of the `sweep`, by calls of its lemma.
    pub fn by_lemma(&mut self, sweep: &Sweep, bucket: &Formula) -> Result<Restated> {
        let Sweep {
            inner,
            places,
            strides,
            cases,
            ..
        } = sweep;
        let assumed = Formula::all_of(sweep.assumptions.clone());
        let step = bucket.clone().and(assumed.clone()).fresh(inner[0].system);
        let any_of = |way: &dyn Fn(&Case) -> Formula| {
            let ways = cases
                .iter()
                .rev()
                .map(|case| case.guard.clone().and(way(case)));
            ways.reduce(|rest, way| way.or(rest))
                .expect("there is a case")
        };
        let before = sweep
            .range
            .clone()
            .and(any_test(places.clone()))
            .exists(inner);
        let claim = assumed.implies(before.iff(any_of(&|case| {
            passes(any_test, (&case.starts, strides), &case.length, step)
        })));
        let (printer, same) = (self.printer(), transported(places.len()));
        let parameters = claim.free_variables();
        let guards = Vec::from_iter(
            cases
                .iter()
                .map(|case| format!("({})", self.text(&case.guard))),
        );
        let mut proof = format!(
            "by\n  intro _\n  constructor\n  · rintro ⟨{}, _, passed⟩\n",
            printer.variables(inner).trim_start().replace(' ', ", ")
        );
        proof += &format!(
            "    have covered : {} ∨ False := by omega\n",
            guards.join(" ∨ ")
        );
        proof += &format!(
            "    rcases covered with {}⟨⟨⟩⟩\n",
            "guard | ".repeat(cases.len())
        );
        for (place, case) in cases.iter().enumerate() {
            let steps =
                self.argument(&Term::from(inner[0]).then(Arithmetic::Subtract, &case.first));
            let choice = format!(
                "{}{}",
                ".inr <| ".repeat(place),
                if place + 1 < cases.len() { ".inl " } else { "" }
            );
            proof += &format!("    · exact {choice}⟨guard, {steps}, by omega, by omega, {same}⟩\n");
        }
        proof += &format!(
            "  · rintro ({})",
            vec![format!("⟨_, {}, _, _, passed⟩", printer.variable(step)); cases.len()].join(" | ")
        );
        for case in cases {
            let counter = case.first.clone().plus(step);
            let value = |value: &Term| {
                self.argument(
                    &value.mapped(&|part| (*part == inner[0].into()).then(|| counter.clone())),
                )
            };
            proof += &format!(
                "\n    · exact ⟨{}, by omega, {same}⟩",
                Vec::from_iter(sweep.values.iter().map(value)).join(", ")
            );
        }
        let signature = format!(
            " ({TEST} : {}){} :\n    {}",
            predicate_type(places.len()),
            printer.parameters(&parameters),
            self.text(&claim)
        );
        // The places get names that the test does not have.
        let first_free = sweep
            .test
            .clone()
            .and(claim.clone())
            .fresh(inner[0].system)
            .number;
        let names = Vec::from_iter(
            (first_free..)
                .take(places.len())
                .map(|number| Variable { number, ..inner[0] }),
        );
        let applied = format!(
            "{}{} (by omega)",
            printer.function(&names, &sweep.test.replaced(places, &terms_of(&names))),
            printer.variables(&parameters)
        );
        let theorem = self.theorem(&signature, &proof);
        let calls = any_of(&|case| {
            Formula::Call(
                sweep.lemma,
                [&case.starts[..], std::slice::from_ref(&case.length)].concat(),
            )
        });
        Ok(self.step(bucket, calls, &format!("{theorem} {applied}")))
    }
}
