//! Evaluates a formula with its digits read from the other end, and reverses the result.
//!
//! A regular formula speaks of numbers, so it means the same in both directions. Its automata can
//! differ exponentially in size.

use std::sync::Arc;

use walnut_automata::automata::Unpadded;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{Automaton, Direction, System, Track, mirrored, padding_of};

use super::form::{Applied, ByAddress, Linear, Role, saturated_size};
use super::negation::MaybeNegated;
use super::whole::Wanted;
use super::{Node, Planner};
use crate::logic::literal::reversed_word;
use crate::logic::{Relation, Var};

/// The words of a formula are reversed on this much fuel to see whether they get smaller. One that
/// needs more is unlikely to.
const WEIGHING_FUEL: u64 = 400_000;
/// Where sums carry from place to place in no fixed way, msd is better even for words this many
/// times as large.
const MSD_ADVANTAGE_IN_RECURRENCES: usize = 2;
/// In an integer base, msd has to guess the carry of each sum, and lsd knows it. That outweighs a
/// reversal at the end once the carries of all arguments have this many values together.
const MANY_CARRIES: u64 = 1 << 12;

impl Planner<'_> {
    /// `None` if one of its systems has no mirror.
    pub(super) fn in_other_direction(
        &self,
        node: &Node,
        wanted: Wanted,
    ) -> MeteredResult<Option<MaybeNegated>> {
        let Some(mirror) = self.mirror_node(node)? else {
            return Ok(None);
        };
        let mut result = self.in_own_direction(&mirror)?;
        if let Wanted::First(order) = wanted {
            result = only_first(result, order, self.meter)?;
        }
        let MaybeNegated { relation, negated } = result;
        if relation.verdict().is_some() {
            return Ok(Some(MaybeNegated { relation, negated }));
        }
        let own_track = |&variable| {
            let system = node
                .system_of(variable)
                .expect("the mirror has the same variables");
            Track::Number(system.clone())
        };
        let dfa = mirrored(Arc::unwrap_or_clone(relation.dfa), self.meter)?;
        let relation = Relation {
            tracks: relation.variables.iter().map(own_track).collect(),
            variables: relation.variables,
            dfa: Arc::new(dfa),
        };
        Ok(Some(MaybeNegated { relation, negated }))
    }

    pub(super) fn favours_other_direction(&self, node: &Node) -> MeteredResult<bool> {
        let mut direction = None;
        let mut has_only_bases = true;
        let mut carries: u64 = 1;
        node.for_each_sum(&mut |sum, system, role| {
            direction = Some(system.direction());
            has_only_bases &= system.base().is_some();
            if role == Role::Argument {
                let sizes = sum.coefficients().map(saturated_size);
                let values = sizes.fold(0, u64::saturating_add);
                carries = carries.saturating_mul(values.max(1));
            }
        });
        let has_work = node.has_quantifier() || carries > 1;
        let own = word_states(node);
        let most = match direction {
            Some(Direction::Lsd) if has_work && !has_only_bases => {
                MSD_ADVANTAGE_IN_RECURRENCES * own
            }
            Some(Direction::Lsd) if has_work && own > 0 => own - 1,
            Some(Direction::Msd) if has_only_bases && own > 0 && carries >= MANY_CARRIES => own,
            _ => return Ok(false),
        };
        let other = self
            .meter
            .attempt(WEIGHING_FUEL, || self.mirrored_word_states(node))?;
        Ok(other.flatten().is_some_and(|other| other <= most))
    }

    fn mirrored_word_states(&self, node: &Node) -> MeteredResult<Option<usize>> {
        let mut states = 0;
        for word in reads(node)
            .into_iter()
            .filter(|read| read.automaton.is_word)
        {
            let Some(mirror) = self.mirror_automaton(&word.automaton)? else {
                return Ok(None);
            };
            states += mirror.dfa.states();
        }
        Ok(Some(states))
    }

    fn mirror_node(&self, node: &Node) -> MeteredResult<Option<Node>> {
        let mut failure = None;
        let mirror = node.try_map_atoms(|atom| {
            let mirror = self.mirror_atom(atom);
            mirror.map_err(|stop| failure = Some(stop)).ok()?
        });
        failure.map_or(Ok(mirror), Err)
    }

    fn mirror_atom(&self, atom: &Node) -> MeteredResult<Option<Node>> {
        if let Node::Linear(linear) = atom {
            let in_system = |system| {
                Node::Linear(Linear {
                    system: ByAddress(system),
                    ..linear.clone()
                })
            };
            return Ok(self.mirror_system(&linear.system)?.map(in_system));
        }
        let mut mirrors = Vec::new();
        for read in reads(atom) {
            let Some(mirror) = self.mirror_automaton(&read.automaton)? else {
                return Ok(None);
            };
            mirrors.push(mirror);
        }
        let mut mirrors = mirrors.into_iter();
        Ok(Some(atom.with_reads(&mut |read| Applied {
            automaton: ByAddress(mirrors.next().expect("each read has a mirror")),
            ..read.clone()
        })))
    }

    fn mirror_system(&self, system: &ByAddress<System>) -> MeteredResult<Option<Arc<System>>> {
        let known = self.cache.mirror_systems.borrow().get(system).cloned();
        if known.is_some() {
            return Ok(known);
        }
        let Some(mirror) = system.mirror(self.meter)? else {
            return Ok(None);
        };
        // A rival may have made it meanwhile, and tracks compare their systems by address.
        let mut mirrors = self.cache.mirror_systems.borrow_mut();
        let entry = mirrors.entry(system.clone()).or_insert(Arc::new(mirror));
        Ok(Some(entry.clone()))
    }

    fn mirror_automaton(
        &self,
        automaton: &ByAddress<Automaton>,
    ) -> MeteredResult<Option<Arc<Automaton>>> {
        if let Some(known) = self.cache.mirror(automaton) {
            return Ok(Some(known));
        }
        let mut tracks = Vec::new();
        for system in automaton.tracks.iter().filter_map(Track::system) {
            let Some(mirror) = self.mirror_system(&ByAddress(system.clone()))? else {
                return Ok(None);
            };
            tracks.push(Track::Number(mirror));
        }
        let dfa = if automaton.is_word {
            reversed_word(&automaton.dfa, self.meter)?
        } else {
            mirrored((*automaton.dfa).clone(), self.meter)?
        };
        let mirror = Automaton::new(tracks, dfa, automaton.kind());
        let mirror = self.cache.insert_mirror(automaton, mirror);
        if let Some(body) = self.cache.definitions.body(automaton)
            && let Some(body) = self.mirror_node(&body)?
        {
            let parameters: Vec<_> = (0..).take(mirror.tracks.len()).collect();
            self.cache.define(&mirror, &parameters, &body);
        }
        Ok(Some(mirror))
    }
}

/// Leaves out all but the first tuple, which makes the reversal trivial. That needs the `order` to
/// list every variable of the result.
fn only_first(result: MaybeNegated, order: &[Var], meter: &Meter) -> MeteredResult<MaybeNegated> {
    let mut order = order.to_vec();
    order.retain(|&variable| result.relation.has(variable));
    let is_listed = order.len() == result.relation.variables.len();
    let Some(padding) = padding_of(&result.relation.tracks).filter(|_| is_listed) else {
        return Ok(result);
    };
    let all = result.resolved(meter)?.ordered(&order, meter)?;
    let inputs = Unpadded::new(&all.dfa, Some(padding), meter)?;
    let Some(first) = inputs.first(1, padding.end)?.pop() else {
        return Ok(all.into());
    };
    let only = padding.only(&first, all.dfa.alphabet().clone(), meter)?;
    Ok(all.with_dfa(only).into())
}

fn reads(node: &Node) -> Vec<&Applied> {
    let mut reads = Vec::new();
    node.for_each_read(&mut |read| reads.push(read));
    reads
}

/// The states of its words, counted once for each letter that it reads.
fn word_states(node: &Node) -> usize {
    let words = reads(node)
        .into_iter()
        .filter(|read| read.automaton.is_word);
    words.map(|word| word.automaton.dfa.states()).sum()
}
