//! A `fn` that is plain arithmetic, and whose automaton would be huge.
//!
//! Its code needs no table. What is usually read off its automaton, that it has one result and that
//! this fits its type, is put as sentences instead, which the planner decides by arithmetic.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use walnut_automata::numeration::Track;

use super::compile::placed;
use super::tuning;
use crate::algorithms::functions::{Ambiguity, Gap};
use crate::algorithms::listing::{Tuple, first_tuple};
use crate::base::diagnostic::{Result, Span};
use crate::codegen::{MachineType, Program};
use crate::commands::{Run, evaluate, parameters, warn_of_underflow};
use crate::library::Unbuilt;
use crate::logic::{Formula, Term, Var};
use crate::syntax::ast::{Comparison, Connective};

pub(super) struct PlainArithmetic {
    pub unbuilt: Unbuilt,
    pub program: Program,
    /// How many of the variables come before the results.
    parameters: usize,
    span: Span,
}

impl PlainArithmetic {
    /// The predicate at `span`, on these variables, of which the last so many are `results`. `typed`
    /// gives the type of the variable at a place. `None` unless it is plain arithmetic, and its
    /// automaton takes long to build.
    pub fn of(
        run: &Run,
        span: Span,
        (names, results): (&[String], usize),
        typed: impl Fn(usize, &Track) -> MachineType,
    ) -> Result<Option<PlainArithmetic>> {
        let text = &run.text()[span.range()];
        // A macro may mean something else by the time of a call.
        if names.is_empty() || text.contains('#') {
            return Ok(None);
        }
        let lowered = run.lowerer().formula(run.text(), span)?;
        let order = placed(names, run);
        parameters(&order, &lowered.free, run.variables, span)?;
        let track = Track::Number(run.evaluator.leading_system(&lowered.tree)?);
        let tracks = vec![track; names.len()];
        let types = tracks
            .iter()
            .enumerate()
            .map(|(place, track)| typed(place, track));
        let variables: Vec<_> = names.iter().map(String::as_str).zip(types).collect();
        let Some(program) = Program::new(
            run.lowerer(),
            (run.text(), span),
            &tracks,
            &variables,
            results,
        )?
        else {
            return Ok(None);
        };
        // If this succeeds, the planner's cache has the result for the usual way.
        let build = || evaluate(run, Some(&order), span);
        if run.extra(tuning::MOST_FUEL_FOR_ARITHMETIC, build).is_some() {
            return Ok(None);
        }
        warn_of_underflow(run, &lowered.tree, &lowered.free);
        let constants = run.lowerer().presets.constants.clone();
        Ok(Some(PlainArithmetic {
            unbuilt: Unbuilt {
                text: text.to_string(),
                constants: constants.into_iter().collect(),
                variables: names.to_vec(),
                tracks,
                is_function: results > 0,
            },
            program,
            parameters: names.len() - results,
            span,
        }))
    }

    /// Arguments at which the result at the place `result` has two values. `None` is a proof that
    /// there are none.
    pub fn ambiguity(&self, run: &Run, result: usize) -> Result<Option<Ambiguity>> {
        let (first, mut variables) = self.formula(run)?;
        let (second, others) = self.formula(run)?;
        let mut conditions = vec![first, second];
        for (&one, &other) in variables.iter().zip(&others).take(self.parameters) {
            conditions.push(self.compare(one, Comparison::Equal, Term::variable(other, self.span)));
        }
        let larger = Term::variable(others[result], self.span);
        conditions.push(self.compare(variables[result], Comparison::Less, larger));
        variables.extend(&others);
        let Some(tuple) = self.first_tuple(run, conditions, variables)? else {
            return Ok(None);
        };
        Ok(Some(Ambiguity {
            arguments: tuple[..self.parameters].to_vec(),
            smaller: tuple[result].clone(),
            larger: tuple[others.len() + result].clone(),
        }))
    }

    /// The first gap of the result at the place `result`. `ranges` are those of the parameters, and
    /// then that of this result. `None` is a proof that there is no gap.
    pub fn first_gap(
        &self,
        run: &Run,
        result: usize,
        ranges: &[RangeInclusive<BigInt>],
    ) -> Result<Option<Gap>> {
        let arguments_fit = |variables: &[Var]| -> Vec<Formula> {
            let pairs = variables.iter().zip(ranges).take(self.parameters);
            pairs
                .map(|(&variable, range)| self.lies_in(variable, range))
                .collect()
        };
        let (formula, mut variables) = self.formula(run)?;
        let mut conditions = arguments_fit(&variables);
        conditions.push(
            formula
                .exists(variables.split_off(self.parameters))
                .negated(),
        );
        if let Some(arguments) = self.first_tuple(run, conditions, variables)? {
            return Ok(Some(Gap::Undefined(arguments)));
        }

        let (formula, variables) = self.formula(run)?;
        let mut conditions = arguments_fit(&variables);
        let fits = self.lies_in(variables[result], &ranges[self.parameters]);
        conditions.extend([formula, fits.negated()]);
        let overflow = self.first_tuple(run, conditions, variables)?;
        Ok(overflow.map(|tuple| {
            Gap::OutOfRange([&tuple[..self.parameters], &tuple[result..=result]].concat())
        }))
    }

    /// The predicate, on new variables.
    fn formula(&self, run: &Run) -> Result<(Formula, Vec<Var>)> {
        run.lowerer().written_out(&self.unbuilt, self.span)
    }

    fn compare(&self, variable: Var, comparison: Comparison, other: Term) -> Formula {
        let variable = Term::variable(variable, self.span);
        Formula::compare(variable, comparison, other, self.unbuilt.system())
    }

    fn lies_in(&self, variable: Var, range: &RangeInclusive<BigInt>) -> Formula {
        let bound = |comparison, end: &BigInt| {
            self.compare(variable, comparison, Term::constant(end.clone(), self.span))
        };
        let mut bounds = vec![bound(Comparison::AtMost, range.end())];
        if self.unbuilt.system().has_negatives() {
            bounds.push(bound(Comparison::AtLeast, range.start()));
        }
        Formula::joined(Connective::And, bounds)
    }

    /// The first values of the `variables` that satisfy all the `conditions`.
    fn first_tuple(
        &self,
        run: &Run,
        conditions: Vec<Formula>,
        variables: Vec<Var>,
    ) -> Result<Option<Tuple>> {
        let formula = Formula::joined(Connective::And, conditions);
        let first = run.evaluator.first_of(&formula, &variables)?;
        if let Some(verdict) = first.verdict().filter(|_| variables.is_empty()) {
            return Ok(verdict.then(Tuple::new));
        }
        let track = &self.unbuilt.tracks[0];
        let columns = variables.iter().map(|&variable| (variable, track));
        let first = first
            .widened(columns, run.meter)?
            .ordered(&variables, run.meter)?;
        Ok(first_tuple(&first.automaton(), run.meter)?)
    }
}
