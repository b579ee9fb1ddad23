//! What is noted while one atom is translated into a `Node`: the system of each variable, the
//! temporaries, and the conditions under which its terms have values.

use std::sync::Arc;

use walnut_automata::meter::{Meter, Stop};
use walnut_automata::numeration::{Direction, System, Track};

use crate::logic::plan::form::{Affine, Node};
use crate::logic::{Var, Variables};

pub(in crate::logic) struct Translation {
    pub node: Node,
    pub tracks: Vec<(Var, Track)>,
    /// The variables on which the atom accepts invalid digits too, although `node` does not.
    pub loose: Vec<Var>,
}

/// Why an atom has no translation.
pub(super) enum Refusal {
    Irregular,
    Stopped(Stop),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Refusal {
        Refusal::Stopped(stop)
    }
}

pub(super) type Translated<T> = Result<T, Refusal>;

/// Refuses the atom as irregular unless `condition` holds.
pub(super) fn require(condition: bool) -> Translated<()> {
    condition.then_some(()).ok_or(Refusal::Irregular)
}

pub(super) struct Translator<'a> {
    variables: &'a Variables,
    pub meter: &'a Meter<'a>,
    direction: Option<Direction>,
    pub tracks: Vec<(Var, Track)>,
    /// The temporaries, in increasing order.
    pub temporaries: Vec<Var>,
    /// Formulas that say what the temporaries are.
    pub definitions: Vec<Node>,
    /// The results of subtractions. The atom is false where one of them is negative.
    pub differences: Vec<(Affine, Arc<System>)>,
    /// The arguments of reads. A read is false where one is negative, with no further condition.
    pub arguments: Vec<Affine>,
    /// See [`Translation::loose`].
    pub loose: Vec<Var>,
    /// Bare variables on a track such as `{0,1}`, which gives them no system. Each is presumed to
    /// be in the system in force, and something else in the atom has to confirm that.
    pub presumed: Vec<(Var, Track)>,
}

impl<'a> Translator<'a> {
    pub fn new(variables: &'a Variables, meter: &'a Meter<'a>) -> Self {
        Translator {
            variables,
            meter,
            direction: None,
            tracks: Vec::new(),
            temporaries: Vec::new(),
            definitions: Vec::new(),
            differences: Vec::new(),
            arguments: Vec::new(),
            loose: Vec::new(),
            presumed: Vec::new(),
        }
    }

    /// Adds the definitions and conditions to `node`, and quantifies the temporaries.
    pub fn finish(mut self, node: Node) -> Translated<Translation> {
        let is_confirmed = |(variable, track): &(Var, Track)| self.track(*variable) == Some(track);
        require(self.presumed.iter().all(is_confirmed))?;
        let mut parts = std::mem::take(&mut self.definitions);
        for (difference, system) in &self.differences {
            if !self
                .arguments
                .iter()
                .any(|argument| self.is_at_least(difference, argument, system))
            {
                parts.push(Node::at_least_zero(system, difference));
            }
        }
        parts.push(node);
        self.tracks
            .retain(|(variable, _)| !self.temporaries.contains(variable));
        Ok(Translation {
            node: Node::exists(self.temporaries, Node::and(parts), None),
            tracks: self.tracks,
            loose: self.loose,
        })
    }

    /// Whether `sum >= argument` for all values: it only adds to the argument, and every variable
    /// is of `system`, which has no negative numbers.
    fn is_at_least(&self, sum: &Affine, argument: &Affine, system: &Arc<System>) -> bool {
        let excess = sum.minus(argument);
        let track = Track::Number(system.clone());
        let mut variables = excess.variables().chain(argument.variables());
        excess.is_natural() && variables.all(|variable| self.track(variable) == Some(&track))
    }

    fn track(&self, variable: Var) -> Option<&Track> {
        let (_, track) = self.tracks.iter().find(|(other, _)| *other == variable)?;
        Some(track)
    }

    /// Requires that `system` is known to add, and has the direction of the others.
    pub fn use_system(&mut self, system: &System) -> Translated<()> {
        let direction = *self.direction.get_or_insert(system.direction());
        require(system.is_understood() && system.direction() == direction)
    }

    /// Requires that `variable` has no system but this one.
    pub fn assign(&mut self, variable: Var, system: &Arc<System>) -> Translated<Affine> {
        let track = Track::Number(system.clone());
        match self.track(variable) {
            Some(known) => require(*known == track)?,
            None => self.tracks.push((variable, track)),
        }
        Ok(Affine::variable(variable))
    }

    pub fn temporary(&mut self, system: &Arc<System>) -> Translated<Affine> {
        let variable = self.variables.temporary();
        self.temporaries.push(variable);
        self.assign(variable, system)
    }
}
