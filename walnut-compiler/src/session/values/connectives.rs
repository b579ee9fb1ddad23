//! `&`, `|` and `~` on predicates, with the meaning that they have in a formula.

use walnut_automata::automata::Truth;
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::padding_of;

use crate::base::diagnostic::{Diagnostic, Result, counted, fail};
use crate::logic::{Relation, Var};
use crate::session::Automaton;
use crate::session::building::check_names_agree;

pub fn intersection(left: &Automaton, right: &Automaton) -> Result<Automaton> {
    joined(left, Truth::AND, right)
}

pub fn union(left: &Automaton, right: &Automaton) -> Result<Automaton> {
    joined(left, Truth::OR, right)
}

pub fn complement(predicate: &Automaton) -> Result<Automaton> {
    let meter = &predicate.budget.meter();
    let variables = positions(predicate.arity());
    let relation = Relation::on_numbers(&predicate.automaton, variables, meter)?;
    Ok(Automaton {
        arguments: predicate.arguments.clone(),
        ..Automaton::bare(relation.complement(meter)?.automaton(), &predicate.budget)
    })
}

/// The result has the budgets of `left`.
fn joined(left: &Automaton, truth: Truth, right: &Automaton) -> Result<Automaton> {
    let budget = &left.budget;
    let meter = &budget.meter();
    let arguments = joint_arguments(left, right)?;
    let relation_of = |predicate: &Automaton| {
        let variables = variables_of(predicate, &arguments);
        Relation::on_numbers(&predicate.automaton, variables, meter)
    };
    let (left, right) = (relation_of(left)?, relation_of(right)?);
    check_tracks_fit(&left, &right, &arguments)?;
    check_names_agree(&left.tracks, &right.tracks, meter)?;

    let relation = if truth == Truth::AND {
        left.and(&right, meter)?
    } else {
        // Where one side holds, the arguments that only the other has must still be numbers.
        let wide_left = left.clone().widened(right.columns(), meter)?;
        wide_left.combine(truth, &right.widened(left.columns(), meter)?, meter)?
    };
    let relation = relation.ordered(&positions(relation.variables.len()), meter)?;
    Ok(Automaton {
        arguments,
        ..Automaton::bare(relation.automaton(), budget)
    })
}

/// The names of the result: in the order of a side that has them all, or else in the alphabetical
/// order of a formula.
fn joint_arguments(left: &Automaton, right: &Automaton) -> Result<Vec<String>> {
    let arities = [left.arity(), right.arity()];
    let is_named = |side: &Automaton| side.arguments.len() == side.arity();
    let may_differ = (is_named(left) && is_named(right)) || arities.contains(&0);
    if !may_differ && left.arity() != right.arity() {
        let [of_left, of_right] = arities.map(|arity| counted(arity, "argument"));
        let message = format!(
            "one side has {of_left} and the other {of_right}, and there are no names to match"
        );
        let hint = "name them with a call, such as `$p(x, y)`";
        return Err(Diagnostic::error(message).hinting(hint));
    }
    let mut all = [&left.arguments[..], &right.arguments].concat();
    all.sort();
    all.dedup();
    let mut sides = [&left.arguments, &right.arguments].into_iter();
    let with_all = sides.find(|names| names.len() == all.len());
    Ok(with_all.cloned().unwrap_or(all))
}

/// Where each argument of `predicate` stands among the `joint` ones. Without names it stays where
/// it is.
fn variables_of(predicate: &Automaton, joint: &[String]) -> Vec<Var> {
    if predicate.arguments.is_empty() {
        return positions(predicate.arity());
    }
    let position = |name| joint.iter().position(|other| other == name);
    let found = predicate.arguments.iter().filter_map(position);
    found.map(narrow::<Var>).collect()
}

fn positions(count: usize) -> Vec<Var> {
    (0..narrow::<Var>(count)).collect()
}

fn check_tracks_fit(left: &Relation, right: &Relation, arguments: &[String]) -> Result<()> {
    for (variable, on_left) in left.columns() {
        if let Some(on_right) = right.track(variable)
            && on_left.to_string() != on_right.to_string()
        {
            let argument = match arguments.get(variable as usize) {
                Some(name) => format!("`{name}`"),
                None => format!("argument {}", variable + 1),
            };
            fail!("{argument} is in {on_left} on the left, but in {on_right} on the right");
        }
    }
    if let Some((of_left, of_right)) = padding_of(&left.tracks).zip(padding_of(&right.tracks))
        && of_left.end != of_right.end
    {
        fail!("one side reads its digits in msd order, and the other in lsd order");
    }
    Ok(())
}
