//! Whether a predicate is the graph of a function.

use super::listing::{Tuple, first_tuple};
use crate::base::meter::{Meter, MeteredResult};
use crate::logic::{Relation, Var};
use crate::numeration::Automaton;

/// Arguments at which the last track has more than one value.
pub(crate) struct Ambiguity {
    pub arguments: Tuple,
    pub smaller: String,
    pub larger: String,
}

/// `None` is a proof that the other tracks determine the last, if that is a number.
pub(crate) fn ambiguity(graph: &Automaton, meter: &Meter) -> MeteredResult<Option<Ambiguity>> {
    let last = graph.tracks.len() - 1;
    let Some(system) = graph.tracks[last].system() else {
        return Ok(None);
    };
    let smaller = last as Var;
    let larger = smaller + 1;
    let has_smaller = Relation::on_numbers(graph, (0..=smaller).collect(), meter)?;
    let mut has_larger = has_smaller.clone();
    has_larger.variables[last] = larger;
    let less = Relation::in_system(system, &[smaller, larger], system.less(meter)?);
    let has_both = has_smaller.and(&has_larger, meter)?.and(&less, meter)?;
    let Some(tuple) = first_tuple(&has_both.automaton(), meter)? else {
        return Ok(None);
    };
    Ok(Some(Ambiguity {
        arguments: tuple[..last].to_vec(),
        smaller: tuple[last].clone(),
        larger: tuple[last + 1].clone(),
    }))
}
