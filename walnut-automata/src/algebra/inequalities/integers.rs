//! Finds an integer point of a polyhedron, by Lenstra's method.
//!
//! Branch and bound takes a variable that is a fraction in a rational solution, and tries both sides
//! of it. That is quick on easy systems, so it goes first. But a long, thin and slanted polyhedron,
//! such as `0 <= 2863311531*x - 8589934592*q < 100`, can keep it busy for billions of steps.
//!
//! Lenstra's method looks for a direction in which the polyhedron is flat. It measures each
//! inequality by how much slack that can have, and reduces the lattice of integer points in that
//! measure. After this, either the last variable has few values, or there are integer points near
//! the centre. So its values are tried from the middle outwards, each with one variable less.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::form::Form;
use super::polyhedron::Polyhedron;
use super::reduction::{Change, reducing_changes};
use super::simplex::{Feasibility, Tableau};
use crate::algebra::lattice::Vector;
use crate::meter::{Meter, MeteredResult};
use crate::tuning;

/// Integer values for so many `variables`, at which each of the `inequalities` is at least zero.
pub fn integer_solution(
    inequalities: &[Form],
    variables: usize,
    meter: &Meter,
) -> MeteredResult<Option<Vector>> {
    let cells = (inequalities.len() + variables).saturating_mul(variables);
    meter.reserve_each(cells, size_of::<BigInt>())?;
    let polyhedron = Polyhedron::new(inequalities, variables);
    integer_point(polyhedron, tuning::MOST_BRANCHINGS, meter)
}

/// Branch and bound may split so many times before each reduction.
pub(super) fn integer_point(
    mut polyhedron: Polyhedron,
    branchings: usize,
    meter: &Meter,
) -> MeteredResult<Option<Vector>> {
    if !polyhedron.solve_equations(meter)? {
        return Ok(None);
    }
    let Some(mut tableau) = solved(&polyhedron.inequalities, polyhedron.variables, meter)? else {
        return Ok(None);
    };
    match branch_and_bound(&tableau, branchings, meter)? {
        Branching::Found(point) => return Ok(Some(polyhedron.original_point(&point))),
        Branching::Exhausted => return Ok(None),
        Branching::Unfinished => {}
    }

    let mut widths = Vec::new();
    for (place, form) in polyhedron.inequalities.iter().enumerate() {
        if let Some(most) = tableau.maximum(form, meter)? {
            widths.push(Width { place, most });
        }
    }
    if widths.is_empty() {
        let point = point_of_open_polyhedron(&polyhedron, meter)?;
        return Ok(Some(polyhedron.original_point(&point)));
    }
    if let Some(tight) = widths.iter().find(|width| width.most.is_zero()) {
        let opposite = polyhedron.inequalities[tight.place].negated();
        polyhedron.inequalities.push(opposite);
        return integer_point(polyhedron, branchings, meter);
    }
    flatten(&mut polyhedron, &widths, meter)?;
    slice_by_slice(&polyhedron, branchings, meter)
}

fn solved(
    inequalities: &[Form],
    variables: usize,
    meter: &Meter,
) -> MeteredResult<Option<Tableau>> {
    let mut tableau = Tableau::new(variables);
    for form in inequalities {
        tableau.add(form, meter)?;
    }
    Ok(match tableau.solve(meter)? {
        Feasibility::Feasible => Some(tableau),
        Feasibility::Infeasible(_) => None,
    })
}

enum Branching {
    Found(Vector),
    Exhausted,
    Unfinished,
}

fn branch_and_bound(root: &Tableau, mut splits: usize, meter: &Meter) -> MeteredResult<Branching> {
    let mut pending = vec![root.copied(meter)?];
    while let Some(mut tableau) = pending.pop() {
        if let Feasibility::Infeasible(_) = tableau.solve(meter)? {
            continue;
        }
        let point = tableau.point();
        let floors = point.rounded_down();
        let Some(index) = point.first_fraction() else {
            return Ok(Branching::Found(floors));
        };
        if splits == 0 {
            return Ok(Branching::Unfinished);
        }
        splits -= 1;
        let excess = Form::variable(index, floors.len()).shifted(-&floors[index]);
        let mut above = tableau.copied(meter)?;
        tableau.add(&excess.negated(), meter)?;
        above.add(&excess.shifted((-1).into()), meter)?;
        pending.extend([above, tableau]);
    }
    Ok(Branching::Exhausted)
}

/// The most slack that the inequality at a place has at any integer point.
struct Width {
    place: usize,
    most: BigInt,
}

/// An integer point of a polyhedron in which no inequality has a bound on its slack.
///
/// Such a polyhedron has a point with as much slack as one likes in all of them at once. So there is
/// one that stays inside when its coordinates are rounded down.
fn point_of_open_polyhedron(polyhedron: &Polyhedron, meter: &Meter) -> MeteredResult<Vector> {
    let with_margin = |form: &Form| {
        let margin: BigInt = form.coefficients.iter().map(BigInt::abs).sum();
        form.clone().shifted(-margin)
    };
    let inner: Vec<Form> = polyhedron.inequalities.iter().map(with_margin).collect();
    let tableau = solved(&inner, polyhedron.variables, meter)?;
    Ok(tableau.expect("there is room").point().rounded_down())
}

/// Changes the variables so that the last is bounded, and has about as few values as any could.
fn flatten(polyhedron: &mut Polyhedron, widths: &[Width], meter: &Meter) -> MeteredResult<()> {
    // The variables from `first` on will be those that the bounded inequalities determine.
    let mut first = polyhedron.variables;
    for width in widths {
        if polyhedron.isolate(width.place, first, meter)? {
            first -= 1;
        }
    }
    let widest = widths.iter().map(|width| &width.most).max();
    let widest = widest.expect("an inequality is bounded");
    let column = |variable: usize| {
        let weighted = |width: &Width| {
            &polyhedron.inequalities[width.place].coefficients[variable] * (widest / &width.most)
        };
        widths.iter().map(weighted).collect()
    };
    let basis: Vec<Vector> = (first..polyhedron.variables).map(column).collect();
    for change in reducing_changes(&basis, meter)? {
        match change {
            Change::SwapDown(upper) => polyhedron.swap(first + upper - 1, first + upper),
            Change::Subtract {
                target,
                factor,
                source,
            } => polyhedron.subtract(first + target, &factor, first + source, meter)?,
        }
    }
    Ok(())
}

/// Tries each value of the last variable, which must be bounded.
fn slice_by_slice(
    polyhedron: &Polyhedron,
    branchings: usize,
    meter: &Meter,
) -> MeteredResult<Option<Vector>> {
    let variables = polyhedron.variables;
    let tableau = solved(&polyhedron.inequalities, variables, meter)?;
    let mut tableau = tableau.expect("it had a rational point before the change");
    let last = Form::variable(variables - 1, variables);
    let most = tableau.maximum(&last, meter)?.expect("it is bounded");
    let least = -tableau
        .maximum(&last.negated(), meter)?
        .expect("it is bounded");

    // The middle is rounded down, so the values above it never run out before those below.
    let middle = (&least + &most).div_floor(&2.into());
    let mut value = middle.clone();
    while least <= value && value <= most {
        let mut slice = polyhedron.clone();
        slice.fix_last(&value);
        if let Some(point) = integer_point(slice, branchings, meter)? {
            return Ok(Some(point));
        }
        let mirrored = &middle * 2u8 - &value;
        value = if value <= middle {
            mirrored + 1u8
        } else {
            mirrored
        };
    }
    Ok(None)
}
