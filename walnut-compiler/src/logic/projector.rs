//! Erases tracks from a relation, which is how the quantifier `E` is evaluated.
//!
//! An automaton for `P(x, y)` with the track of `y` erased accepts `x` if some `y` leads to
//! acceptance. It is nondeterministic, so it has to be determinized, and that is where nearly all
//! the time of a hard formula goes. The [`Strategy`] says which methods may be used for it.

use std::sync::Arc;

use walnut_automata::automata::{Determinizer, Dfa, FIRST_FUEL, Induction, MethodName, Nfa};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{Track, valid_on_each};

use super::{Log, Relation, Var};

/// How quantifiers are eliminated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// No planner, and the subset construction only. A session also turns off
    /// [`Meter::races_methods`], for the automata that are determinized without a [`Projector`].
    Literal,
    /// The methods and routes of a quantifier take turns, starting on this much fuel.
    Planned { first_fuel: u64 },
    /// For tests: the route of this name wherever it applies, and likewise the method if one is
    /// given.
    #[cfg(test)]
    Forced {
        route: &'static str,
        method: Option<MethodName>,
    },
}

impl Strategy {
    pub(super) fn forced_route(self) -> Option<&'static str> {
        match self {
            #[cfg(test)]
            Strategy::Forced { route, .. } => Some(route),
            _ => None,
        }
    }
}

impl Default for Strategy {
    fn default() -> Self {
        Strategy::Planned {
            first_fuel: FIRST_FUEL,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Projector<'a> {
    pub meter: &'a Meter<'a>,
    pub log: &'a Log,
    pub strategy: Strategy,
}

impl Projector<'_> {
    /// Quantifies existentially. Labels survive if the `forgotten` variables are functions of the
    /// others.
    pub fn project(&self, relation: &Relation, forgotten: &[Var]) -> MeteredResult<Relation> {
        let keep = relation.other_than(forgotten);
        if keep.len() == relation.variables.len() {
            return Ok(relation.clone());
        }
        if keep.is_empty() {
            // Every state is reachable, so any label is that of some string.
            let label = relation.dfa.labels().iter().copied().max().unwrap_or(0);
            return Relation::constant(label != 0).relabelled(self.meter, |_| label);
        }
        self.onto(relation, &keep)
    }

    /// `E temporary. left & right`
    pub fn through(
        &self,
        temporary: Var,
        left: &Relation,
        right: &Relation,
    ) -> MeteredResult<Relation> {
        self.project(&left.and(right, self.meter)?, &[temporary])
    }

    /// Makes the relation accept a string if it accepts some padding of it. A projection does that
    /// too; this is for where no variable is quantified.
    pub(super) fn with_padding_repaired(&self, relation: Relation) -> MeteredResult<Relation> {
        if relation.automaton().depends_on_padding() {
            self.onto(&relation, &relation.other_than(&[]))
        } else {
            Ok(relation)
        }
    }

    fn onto(&self, relation: &Relation, keep: &[usize]) -> MeteredResult<Relation> {
        let projection = relation.projection(keep, self.meter)?;
        let dfa = self.determinize(&projection.tracks, projection.nfa)?;
        Ok(Relation {
            variables: projection.variables,
            tracks: projection.tracks,
            dfa: Arc::new(dfa),
        })
    }

    /// The minimal automaton of `nfa`, which reads `tracks`.
    pub fn determinize(&self, tracks: &[Track], nfa: Nfa) -> MeteredResult<Dfa> {
        let mut determinizer = self.determinizer(tracks, nfa, None)?;
        self.resume(&mut determinizer)
    }

    pub(super) fn determinizer(
        &self,
        tracks: &[Track],
        nfa: Nfa,
        induction: Option<Induction>,
    ) -> MeteredResult<Determinizer> {
        self.log.intermediate(tracks, &nfa);
        Ok(Determinizer::new(nfa, induction, self.meter)?.on_valid_strings(valid_on_each(tracks)))
    }

    /// Runs a determinizer as the strategy says. If the fuel runs out, it may be resumed.
    pub(super) fn resume(&self, determinizer: &mut Determinizer) -> MeteredResult<Dfa> {
        let dfa = match self.strategy {
            Strategy::Literal => determinizer.only(MethodName::Subsets, self.meter),
            Strategy::Planned { first_fuel } => determinizer.race(first_fuel, self.meter),
            #[cfg(test)]
            Strategy::Forced { method, .. } => match method {
                Some(method) => determinizer.only(method, self.meter),
                None => determinizer.race(FIRST_FUEL, self.meter),
            },
        }?;
        self.log
            .detail(|| format!("method: {}", determinizer.summary()));
        Ok(dfa)
    }
}
