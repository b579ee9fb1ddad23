//! Moves a formula from msd to lsd, or back.
//!
//! The *mirror* of a system or an automaton reads the same digits from the other end. The mirror of
//! a formula has the mirror of each of its systems and automata, and so holds of the same numbers.
//! Mirrors are cached, because nodes compare systems and automata by address.

use std::sync::Arc;

use walnut_automata::meter::MeteredResult;
use walnut_automata::numeration::{Automaton, System, Track, mirrored};

use super::form::{Applied, ByAddress, Linear};
use super::{Node, Planner};
use crate::logic::literal::reversed_word;

impl Planner<'_> {
    /// `None` if one of its systems has no mirror.
    pub(super) fn mirror_node(&self, node: &Node) -> MeteredResult<Option<Node>> {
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
        for read in atom.reads() {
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

    /// `None` if one of its systems has no mirror.
    pub(super) fn mirror_automaton(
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
            mirrored(automaton.dfa.copied(self.meter)?, self.meter)?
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
