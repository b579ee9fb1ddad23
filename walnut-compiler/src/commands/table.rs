//! `eval i=0..3 j=3..0 "T[i+j]";` prints a table, and `eval "T[5]";` one value.

use num_bigint::BigInt;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::encoded;

use super::Run;
use super::counts::combination;
use super::formulas::index_variables;
use crate::algorithms::counts;
use crate::algorithms::functions::completed;
use crate::base::diagnostic::{At, Diagnostic, Result, Span, fail};
use crate::base::limits;
use crate::logic::{Bounds, Case, Expression, Lowered, Point, Pointwise, Relation, Var};
use crate::syntax::Name;
use crate::syntax::command::VariableRange;

/// What it costs to write one number of a cell, for each limb of it.
const STEPS_PER_LIMB: usize = 200;
/// Each variable's slices are indented by this much more than the last one's.
const INDENT: &str = "  ";

/// The value at a tuple, if there is one.
type Function<'a> = &'a dyn Fn(&[BigInt]) -> Result<Option<BigInt>>;

pub(super) fn table(run: &mut Run, ranges: &[VariableRange], span: Span) -> Result<()> {
    check_size(ranges)?;
    let names: Vec<Name> = ranges.iter().map(|range| range.variable.clone()).collect();
    check_all_have_ranges(run, &names, span)?;
    if run.lowerer().is_counted(run.text(), span)? {
        let count = combination(run, &names, span)?;
        let meter = run.meter;
        return print(run, ranges, &|tuple| {
            let input = encoded(&count.tracks, tuple, meter)?;
            let value = input.map(|input| counts::value(&count, &input, meter));
            Ok(value.transpose()?)
        });
    }
    let Lowered { tree, free } = run.lowerer().table_entry(run.text(), span)?;
    let variables = index_variables(run, &names, &free, span)?;
    let bounds_of = |(variable, range): (_, &VariableRange)| Bounds {
        variable,
        least: (&range.first).min(&range.last).clone(),
        most: (&range.first).max(&range.last).clone(),
        span: range.variable.span,
    };
    let bounds: Vec<Bounds> = variables.into_iter().zip(ranges).map(bounds_of).collect();
    let pointwise = Pointwise::new(run.evaluator, &bounds);
    let point_at = |tuple: &[BigInt]| -> Vec<(Var, BigInt)> {
        let variables = bounds.iter().map(|bounds| bounds.variable);
        variables.zip(tuple.iter().cloned()).collect()
    };
    match tree {
        Expression::Formula(formula) => {
            let formula = pointwise.restricted(formula)?;
            print(run, ranges, &|tuple| {
                let holds = pointwise.holds(&formula, &point_at(tuple))?;
                Ok(Some(u8::from(holds).into()))
            })
        }
        Expression::Term(term, system) => {
            let mut cases = Vec::new();
            for Case { guard, term } in term.whole_cases() {
                let conditions = run.terms(&system, span).conditions(&guard)?;
                let relation =
                    |conditions| pointwise.relation_on_numbers(&pointwise.restricted(conditions)?);
                cases.push((
                    conditions.map_or(Ok(Relation::constant(true)), relation)?,
                    term,
                ));
            }
            let meter = run.meter;
            print(run, ranges, &|tuple| {
                for (guard, term) in &cases {
                    if let Some(point) = extended(&point_at(tuple), guard, meter).at(span)? {
                        return pointwise.term(term, &point);
                    }
                }
                Ok(None)
            })
        }
    }
}

/// `point` with the values that `guard` gives to its hidden variables. `None` if the guard fails.
fn extended(point: &Point, guard: &Relation, meter: &Meter) -> Result<Option<Vec<(Var, BigInt)>>> {
    let value_of = |variable: &Var| point.iter().find(|(other, _)| other == variable);
    let known: Vec<Option<&BigInt>> = guard
        .variables
        .iter()
        .map(|variable| Some(&value_of(variable)?.1))
        .collect();
    let values = completed(&guard.automaton(), &known, meter)?;
    Ok(values.map(|values| {
        point
            .iter()
            .cloned()
            .chain(guard.variables.iter().copied().zip(values))
            .collect()
    }))
}

fn check_size(ranges: &[VariableRange]) -> Result<()> {
    if let Some(range) = ranges.get(limits::TRACKS) {
        fail!(range.variable.span => "a table may have at most {} variables", limits::TRACKS);
    }
    let mut cells = BigInt::from(1);
    for range in ranges {
        cells *= BigInt::from((&range.last - &range.first).magnitude() + 1_u8);
        if cells > limits::LISTED.into() {
            fail!(range.variable.span => "a table may have at most {} cells", limits::LISTED);
        }
    }
    Ok(())
}

fn check_all_have_ranges(run: &Run, names: &[Name], span: Span) -> Result<()> {
    let predicate = run.lowerer().parse(run.text(), span)?;
    let has_range = |free: &&str| names.iter().any(|name| name.text == *free);
    let free = predicate.root.free_variables();
    match free.into_iter().find(|free| !has_range(free)) {
        Some(free) => {
            let error = Diagnostic::error(format!("the free variable `{free}` has no range"));
            Err(error
                .at(span)
                .hinting(format!("give it one, as in `{free}=0..9`")))
        }
        None => Ok(()),
    }
}

fn print(run: &mut Run, ranges: &[VariableRange], function: Function) -> Result<()> {
    let mut printer = Printer {
        run,
        function,
        tuple: Vec::new(),
        lines: Vec::new(),
        rows: Vec::new(),
    };
    match ranges {
        [] => _ = printer.cell()?,
        _ => printer.slices(ranges)?,
    }
    let Printer { lines, rows, .. } = printer;
    match &rows[..] {
        [only] => run.report.say(&only[ranges.len()]),
        _ => run.report.say(lines.join("\n")),
    }
    let names = ranges.iter().map(|range| range.variable.text.clone());
    run.report.details.arguments = names.collect();
    run.report.details.values = rows;
    Ok(())
}

struct Printer<'a> {
    run: &'a Run<'a>,
    function: Function<'a>,
    /// The values of the variables whose slice is being written.
    tuple: Vec<BigInt>,
    lines: Vec<String>,
    /// For each cell its tuple, and then its value.
    rows: Vec<Vec<String>>,
}

impl Printer<'_> {
    /// The part of the table in which only these variables still vary.
    fn slices(&mut self, ranges: &[VariableRange]) -> Result<()> {
        let (range, inner) = ranges.split_first().expect("a table has a variable");
        let indent = INDENT.repeat(self.tuple.len());
        let name = &range.variable.text;
        let mut header = format!("{indent}{name}:");
        let mut cells = " ".repeat(header.len());
        for value in values_of(range) {
            let label = value.to_string();
            self.tuple.push(value);
            if inner.is_empty() {
                let cell = self.cell()?;
                let width = label.len().max(cell.len());
                header += &format!(" {label:>width$}");
                cells += &format!(" {cell:>width$}");
            } else {
                self.lines.push(format!("{indent}{name}={label}:"));
                self.slices(inner)?;
            }
            self.tuple.pop();
        }
        if inner.is_empty() {
            self.lines.extend([header, cells]);
        }
        Ok(())
    }

    fn cell(&mut self) -> Result<String> {
        let value = (self.function)(&self.tuple)?;
        let numbers = self.tuple.iter().chain(&value);
        let limbs: usize = numbers
            .map(|number| number.iter_u64_digits().len() + 1)
            .sum();
        self.run.meter.spend(STEPS_PER_LIMB * limbs)?;
        let text = value.map_or("?".to_string(), |value| value.to_string());
        let tuple = self.tuple.iter().map(BigInt::to_string);
        self.rows.push(tuple.chain([text.clone()]).collect());
        Ok(text)
    }
}

fn values_of(range: &VariableRange) -> impl Iterator<Item = BigInt> {
    let step = if range.first <= range.last { 1 } else { -1 };
    let next = move |value: &BigInt| (*value != range.last).then(|| value + step);
    std::iter::successors(Some(range.first.clone()), next)
}
