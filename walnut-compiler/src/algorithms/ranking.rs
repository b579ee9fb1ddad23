//! The members of a set of integers by their rank, for integers of any size.
//!
//! Numbers that are padded to one length compare as their digits do, from the most significant
//! place. So the members below a number are counted by following its digits, and adding up at each
//! place the strings that branch off to a smaller digit. The member of a given rank is found by the
//! same walk, choosing each digit by those counts. In a system with negative numbers every other
//! place has a negative weight, and there the larger digit makes the smaller number.
//!
//! An lsd automaton is walked against its transitions, since its reverse could be far larger. One
//! digit can then lead to several states, so the walk keeps a set of them.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use walnut_automata::automata::{Dfa, StateId};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Direction, System};

/// What it costs to add two small counts.
const STEPS_PER_SUM: usize = 4;

/// A transition as the walk takes it, away from the most significant place.
#[derive(Clone, Copy)]
struct Step {
    digit: u32,
    target: StateId,
}

/// Where the strings with one digit at the next place lead, and how many are accepted.
struct Branch {
    digit: u32,
    states: Vec<StateId>,
    members: BigUint,
}

pub(crate) struct Ranking {
    system: Arc<System>,
    /// For each state, its steps.
    steps: Vec<Vec<Step>>,
    /// The states before the most significant place.
    roots: Vec<StateId>,
    /// For each number of places and each state, the ways to finish a member with so many places.
    /// It grows as longer numbers are asked for.
    endings: Vec<Vec<BigUint>>,
}

impl Ranking {
    /// `dfa` must ignore padding and accept only valid strings, and the `system` must have a codec.
    pub fn new(dfa: &Dfa, system: Arc<System>, meter: &Meter) -> MeteredResult<Ranking> {
        meter.reserve_each(dfa.states(), size_of::<Vec<Step>>())?;
        let mut steps = vec![Vec::new(); dfa.states()];
        for state in dfa.state_ids() {
            meter.spend(STEPS_PER_SUM * dfa.row(state).len())?;
            for edge in dfa.row(state) {
                let (source, target) = match system.direction() {
                    Direction::Msd => (state, edge.target),
                    Direction::Lsd => (edge.target, state),
                };
                let digit = edge.symbol.as_u32();
                steps[source].push(Step { digit, target });
            }
        }
        let start = vec![StateId::START];
        let accepting = dfa.state_ids().filter(|&state| dfa.label(state) != 0);
        let (roots, leaves) = match system.direction() {
            Direction::Msd => (start, accepting.collect()),
            Direction::Lsd => (accepting.collect(), start),
        };
        let mut without_places = vec![BigUint::ZERO; dfa.states()];
        for leaf in leaves {
            without_places[leaf] = 1u8.into();
        }
        Ok(Ranking {
            system,
            steps,
            roots,
            endings: vec![without_places],
        })
    }

    /// How many members have at most so many digits.
    pub fn members_within(&mut self, places: usize, meter: &Meter) -> MeteredResult<BigUint> {
        self.extend_to(places, meter)?;
        let counts = self.roots.iter().map(|&root| &self.endings[places][root]);
        Ok(counts.sum())
    }

    /// How many members are less than the number with these `digits`, and have no more digits. The
    /// most significant comes first.
    pub fn members_before(&mut self, digits: &[u32], meter: &Meter) -> MeteredResult<BigUint> {
        self.extend_to(digits.len(), meter)?;
        let mut count = BigUint::ZERO;
        let mut states = self.roots.clone();
        for (place, &digit) in digits.iter().rev().enumerate().rev() {
            let bound = self.order_of(digit, place);
            for branch in self.branches(&std::mem::take(&mut states), place, meter)? {
                if branch.digit == digit {
                    states = branch.states;
                } else if self.order_of(branch.digit, place) < bound {
                    count += branch.members;
                }
            }
        }
        Ok(count)
    }

    /// Among the members with at most so many digits, the one that has `rank` smaller ones.
    pub fn member(
        &mut self,
        mut rank: BigUint,
        places: usize,
        meter: &Meter,
    ) -> MeteredResult<Option<BigInt>> {
        if rank >= self.members_within(places, meter)? {
            return Ok(None);
        }
        let mut digits = Vec::new();
        let mut states = self.roots.clone();
        for place in (0..places).rev() {
            for branch in self.branches(&states, place, meter)? {
                if rank < branch.members {
                    digits.push(branch.digit);
                    states = branch.states;
                    break;
                }
                rank -= branch.members;
            }
        }
        self.system.decode(&digits, meter)
    }

    /// A key that increases with the number, for the digits at one place. Place 0 is the least
    /// significant.
    fn order_of(&self, digit: u32, place: usize) -> u32 {
        let has_negative_weight = self.system.has_negatives() && place % 2 == 1;
        if has_negative_weight { !digit } else { digit }
    }

    /// The digits that can stand at `place` after `states`, from that of the least numbers on.
    fn branches(
        &self,
        states: &[StateId],
        place: usize,
        meter: &Meter,
    ) -> MeteredResult<Vec<Branch>> {
        let steps_of = |&state: &StateId| &self.steps[state];
        let mut steps: Vec<Step> = states.iter().flat_map(steps_of).copied().collect();
        steps.sort_unstable_by_key(|step| self.order_of(step.digit, place));
        let mut branches = Vec::new();
        // The automaton is deterministic, so no state is reached twice by one digit.
        for alike in steps.chunk_by(|one, other| one.digit == other.digit) {
            branches.push(Branch {
                digit: alike[0].digit,
                states: alike.iter().map(|step| step.target).collect(),
                members: sum_over(alike, &self.endings[place], meter)?,
            });
        }
        Ok(branches)
    }

    fn extend_to(&mut self, places: usize, meter: &Meter) -> MeteredResult<()> {
        while self.endings.len() <= places {
            meter.reserve_each(self.steps.len(), size_of::<BigUint>())?;
            let shorter = &self.endings[self.endings.len() - 1];
            let longer = self
                .steps
                .iter()
                .map(|steps| sum_over(steps, shorter, meter));
            self.endings.push(longer.collect::<MeteredResult<_>>()?);
        }
        Ok(())
    }
}

fn sum_over(steps: &[Step], counts: &[BigUint], meter: &Meter) -> MeteredResult<BigUint> {
    let sum: BigUint = steps.iter().map(|step| &counts[step.target]).sum();
    let limbs = narrow::<usize>(sum.bits() / u64::from(u64::BITS));
    meter.spend(1 + steps.len() * (STEPS_PER_SUM + limbs))?;
    Ok(sum)
}
