//! `plot`: the first values of a word, a function, a count or an expression, as a drawing.

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use walnut_automata::numeration::{Automaton, Track, encoded, letter_of};

use super::Run;
use super::counts::pointwise;
use super::limits::{Found, Fraction, Reader, found, over_tuples};
use crate::algorithms::counts;
use crate::algorithms::functions::{completed, prove_function};
use crate::algorithms::limits::{Form, Scale};
use crate::algorithms::listing::{Value, decoded, next_accepted};
use crate::algorithms::reals::Field;
use crate::base::diagnostic::{At, Diagnostic, Result, Severity, Span, abridged, counted, fail};
use crate::formats::drawing::{Cells, Plot, Points};
use crate::library::RESULT;
use crate::logic::{RealExpression, Relation};
use crate::syntax::ItemKind;
use crate::syntax::command::{Operand, Plotted};

const DEFAULT_LETTERS: usize = 128;
const DEFAULT_POINTS: usize = 2_000;
const DEFAULT_SIDE: usize = 64;
/// Larger drawings make browsers slow, and show no more.
const MOST_POINTS: usize = 100_000;
const LONGEST_SIDE: usize = 512;
const STEPS_PER_POINT: usize = 500;

pub(super) fn plot(run: &mut Run, what: &Plotted, most: Option<usize>) -> Result<()> {
    if most.is_some_and(|most| !(1..=MOST_POINTS).contains(&most)) {
        fail!("a plot has from 1 to {MOST_POINTS} points");
    }
    let (name, plot) = match what {
        Plotted::Named(operand) => (Some(&operand.name), of_name(run, operand, most)?),
        Plotted::Expression {
            name,
            expression,
            predicate,
        } => (
            name.as_ref(),
            of_expression(run, *expression, *predicate, most.unwrap_or(DEFAULT_POINTS))?,
        ),
    };
    let svg = plot.svg();
    let file = name.map_or("plot.svg".to_string(), |name| {
        format!("{}_plot.svg", name.text)
    });
    run.library
        .write(|batch| batch.write(RESULT, &file, &svg))?;
    run.report.say(match &plot {
        Plot::Points(points) => format!(
            "{}: {}",
            points.title,
            counted(points.points.len(), "point")
        ),
        Plot::Cells(cells) => format!("{0}: {1} by {1} cells", cells.title, cells.rows.len()),
    });
    if let Some(batch) = run.library.disk.batch() {
        run.report.say(format_args!(
            "wrote {}",
            batch.place(RESULT, &file).display()
        ));
    }
    run.report.details.plot = Some(svg);
    Ok(())
}

/// The value at some indices, if there is one.
type Function<'a> = Box<dyn Fn(&[BigInt]) -> Result<Option<BigInt>> + 'a>;

fn of_name(run: &Run, operand: &Operand, most: Option<usize>) -> Result<Plot> {
    let (name, meter, kind) = (&operand.name, run.meter, run.kind_of(operand));
    let (tracks, has_letters, function): (Vec<Track>, bool, Function) = if kind == ItemKind::Count {
        let count = run.library.count(name, meter)?;
        let tracks = count.tracks.clone();
        let value = move |indices: &[BigInt]| {
            let input = encoded(&count.tracks, indices, meter)?;
            Ok(input
                .map(|input| counts::value(&count, &input, meter))
                .transpose()?)
        };
        (tracks, false, Box::new(value))
    } else {
        let automaton = run.automaton(kind, name)?;
        let tracks = automaton.tracks.clone();
        if is_function(run, &automaton)? {
            let value = move |indices: &[BigInt]| {
                let known = Vec::from_iter(indices.iter().map(Some).chain([None]));
                Ok(completed(&automaton, &known, meter)?.and_then(|mut tuple| tuple.pop()))
            };
            (tracks[..tracks.len() - 1].to_vec(), false, Box::new(value))
        } else {
            let letter = move |indices: &[BigInt]| {
                let label = encoded(&automaton.tracks, indices, meter)?
                    .map_or(0, |input| automaton.dfa.run(input));
                Ok(if automaton.is_word {
                    letter_of(label).map(BigInt::from)
                } else {
                    Some(label.into())
                })
            };
            (tracks, true, Box::new(letter))
        }
    };
    if !tracks
        .iter()
        .all(|track| track.system().is_some_and(|system| system.has_codec()))
    {
        fail!(name.span => "{} must be in systems whose digits are known to spell numbers", name.text);
    }
    let at = |indices: &[usize]| -> Result<Option<f64>> {
        meter.spend(STEPS_PER_POINT)?;
        Ok(
            function(&Vec::from_iter(indices.iter().map(|&index| index.into())))?
                .and_then(|value| value.to_f64()),
        )
    };
    let title = name.text.clone();
    match (tracks.len(), most) {
        (1, _) => {
            let mut points = Vec::new();
            for index in 0..most.unwrap_or(if has_letters {
                DEFAULT_LETTERS
            } else {
                DEFAULT_POINTS
            }) {
                points.extend(at(&[index])?.map(|value| (index as f64, value)));
            }
            Ok(Plot::Points(Points {
                title,
                axis: "n".to_string(),
                points,
                levels: Vec::new(),
                is_logarithmic: false,
            }))
        }
        (2, Some(side)) if side > LONGEST_SIDE => {
            fail!(name.span => "a picture has at most {LONGEST_SIDE} cells on a side")
        }
        (2, _) => {
            let side = most.unwrap_or(DEFAULT_SIDE);
            let rows = (0..side).map(|row| (0..side).map(|column| at(&[row, column])).collect());
            Ok(Plot::Cells(Cells {
                title,
                rows: rows.collect::<Result<_>>()?,
            }))
        }
        (indices, _) => {
            fail!(name.span => "a plot has one index or two, and {} has {indices}", name.text)
        }
    }
}

/// Whether it is a predicate whose last number is determined by the others.
fn is_function(run: &Run, automaton: &Automaton) -> Result<bool> {
    if automaton.is_word || automaton.tracks.len() < 2 {
        return Ok(false);
    }
    match prove_function(automaton, "", run.meter) {
        Err(error) if error.stop().is_some() => Err(error),
        proof => Ok(proof.is_ok()),
    }
}

/// A quotient is drawn over its denominator, and anything else over its first variable.
fn of_expression(run: &Run, span: Span, predicate: Option<Span>, most: usize) -> Result<Plot> {
    let meter = run.meter;
    let (expression, tuples) = over_tuples(run, span, predicate, "nothing to plot")?;
    let (region, atoms) = pointwise(run, &expression.atoms, tuples.clone()).at(span)?;
    let system = region.tracks[0].system().expect("counts read numbers");
    let field =
        Scale::of(system, meter).map_or_else(|_| Field::of_rationals(), |scale| scale.field);
    let Fraction {
        numerator,
        denominator,
    } = Reader {
        run,
        field: &field,
        system,
        atoms: atoms.len(),
    }
    .fraction(&expression.tree)?;
    let first_atom = expression
        .atoms
        .iter()
        .find_map(|atom| region.position(atom.as_variable()?));
    let track = first_atom.unwrap_or(0);
    let mut points = Vec::new();
    for input in next_accepted(&region.automaton(), None, most, meter)? {
        meter.spend(STEPS_PER_POINT)?;
        let values = atoms.iter().map(|atom| counts::value(atom, &input, meter));
        let values = values.collect::<std::result::Result<Vec<_>, _>>()?;
        let at = |form: &Form| form.at(&values).roughly();
        points.extend(
            match (
                &denominator,
                &decoded(&region.tracks, &input, meter)?[track],
            ) {
                (Some(denominator), _) => {
                    Some((at(denominator).abs(), at(&numerator) / at(denominator)))
                }
                (None, Value::Number(number)) => {
                    number.to_f64().map(|number| (number, at(&numerator)))
                }
                (None, Value::Digits(_)) => None,
            },
        );
    }
    points.retain(|(x, y)| x.is_finite() && y.is_finite());
    let axis = match denominator {
        Some(_) => "the denominator".to_string(),
        None => run.variables.names(&region.variables).swap_remove(track),
    };
    Ok(Plot::Points(Points {
        title: abridged(&run.text()[span.range()]),
        levels: levels(run, expression, tuples)?,
        is_logarithmic: denominator.is_some(),
        axis,
        points,
    }))
}

/// The finite bounds, each with its label. Equal ones share it.
fn levels(run: &Run, expression: RealExpression, tuples: Relation) -> Result<Vec<(f64, String)>> {
    let note = |reason: &str| {
        run.warnings.add(Diagnostic::new(
            Severity::Note,
            format!("this plot has no bounds: {reason}"),
        ))
    };
    let bounds = match found(run, expression, tuples) {
        Ok(Found::Bounds(findings)) => findings.bounds,
        Err(error) if error.stop().is_some() => return Err(error),
        other => {
            note(other.as_ref().err().map_or(
                "no automaton was found for a count in it",
                Diagnostic::message,
            ));
            return Ok(Vec::new());
        }
    };
    let named = Vec::from_iter(
        bounds
            .named()
            .into_iter()
            .filter_map(|(name, bound)| Some((name, bound?))),
    );
    let mut levels = Vec::new();
    for equal in named.chunk_by(|left, right| left.1.decimal == right.1.decimal) {
        let names = Vec::from_iter(equal.iter().map(|(name, _)| *name)).join(" = ");
        let (bound, height) = (equal[0].1, equal[0].1.float);
        let label = match bound
            .exact
            .as_ref()
            .filter(|exact| !exact.starts_with("root") && exact.len() < 30)
        {
            Some(exact) => format!("{names} = {exact}"),
            None => format!("{names} = {height:.6}..."),
        };
        levels.extend(f64::is_finite(height).then_some((height, label)));
    }
    Ok(levels)
}
