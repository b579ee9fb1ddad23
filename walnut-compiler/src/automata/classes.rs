//! Shrinks a wide alphabet to one symbol for each way in which symbols act.

use super::intern::{KeyTable, SliceTable};
use super::{Alphabet, Dfa, Edge, NONE, Nfa, StateId, Symbol};
use crate::base::meter::{Meter, MeteredResult};

/// Narrower alphabets are left as they are.
const WIDE: u32 = 32;

pub(super) struct Classes {
    alphabet: Alphabet,
    /// The symbols in use, in order, each with its class; `None` if every symbol is its own class.
    members: Option<Vec<(Symbol, Symbol)>>,
}

impl Classes {
    /// Returns the classes and `nfa` over them.
    pub fn of(nfa: Nfa, meter: &Meter) -> MeteredResult<(Classes, Nfa)> {
        let alphabet = nfa.alphabet.clone();
        if alphabet.size() <= WIDE {
            return Ok((
                Classes {
                    alphabet,
                    members: None,
                },
                nfa,
            ));
        }
        meter.reserve(nfa.transitions() * 16)?;
        let size = alphabet.size() as usize;
        let mut used = if size <= 4 * nfa.transitions() {
            KeyTable::direct(size)
        } else {
            KeyTable::hashed()
        };
        let mut columns: Vec<Vec<u64>> = Vec::new();
        for state in 0..nfa.states() as StateId {
            meter.spend(2 * nfa.row(state).len())?;
            used.make_room(nfa.row(state).len(), meter)?;
            for edge in nfa.row(state) {
                let column = used.intern(edge.symbol.into()) as usize;
                if column == columns.len() {
                    columns.push(Vec::new());
                }
                columns[column].push(u64::from(state) << 32 | u64::from(edge.target));
            }
        }
        let mut distinct = SliceTable::new();
        let mut members = Vec::new();
        for (mut column, &symbol) in columns.into_iter().zip(used.keys()) {
            meter.spend(2 * column.len())?;
            column.sort();
            column.dedup();
            distinct.make_room(1, meter)?;
            members.push((symbol as Symbol, distinct.intern(&column)));
        }
        members.sort_unstable();
        let mut rows = vec![Vec::new(); nfa.states()];
        for class in 0..distinct.len() as Symbol {
            for &step in distinct.get(class) {
                rows[(step >> 32) as usize].push(Edge {
                    symbol: class,
                    target: step as StateId,
                });
            }
        }
        let mut offsets = vec![0];
        rows.iter()
            .for_each(|row| offsets.push(offsets[offsets.len() - 1] + row.len() as u32));
        let narrow = Alphabet::single((distinct.len() as u32).max(1));
        Ok((
            Classes {
                alphabet,
                members: Some(members),
            },
            Nfa {
                alphabet: narrow,
                offsets,
                edges: rows.concat(),
                ..nfa
            },
        ))
    }

    /// `None` for a symbol that no transition reads.
    pub fn class_of(&self, symbol: Symbol) -> Option<Symbol> {
        let Some(members) = &self.members else {
            return Some(symbol);
        };
        members
            .binary_search_by_key(&symbol, |member| member.0)
            .ok()
            .map(|found| members[found].1)
    }

    /// Carries an automaton over the classes back to the whole alphabet.
    pub fn widen(&self, dfa: Dfa, meter: &Meter) -> MeteredResult<Dfa> {
        let Some(members) = &self.members else {
            return Ok(Dfa {
                alphabet: self.alphabet.clone(),
                ..dfa
            });
        };
        let mut wide = Dfa::under_construction(self.alphabet.clone());
        let mut targets = vec![NONE; dfa.alphabet.size() as usize];
        for state in 0..dfa.states() as StateId {
            meter.spend(members.len() / 2)?;
            targets.fill(NONE);
            dfa.row(state)
                .iter()
                .for_each(|edge| targets[edge.symbol as usize] = edge.target);
            let edges = members.iter().map(|&(symbol, class)| Edge {
                symbol,
                target: targets[class as usize],
            });
            wide.edges.extend(edges.filter(|edge| edge.target != NONE));
            wide.end_state(dfa.label(state))?;
        }
        wide.canonical(meter)
    }
}
