//! Shrinks a large alphabet by merging the symbols that the automaton treats alike.
//!
//! The *column* of a symbol is the set of all the transitions on it, as pairs of source and target.
//! Symbols with equal columns take every set of states to the same set, so a method needs to follow
//! only one symbol of each *class*. Regular expression engines do the same with bytes.
//!
//! For example, suppose that only the symbols 3, 7 and 39 have transitions, and that 7 and 39 both
//! have the column `{0 -> 1}`. The methods then work on an alphabet of two symbols, for `{7, 39}`
//! and `{3}`. [`SymbolClasses::widen`] translates their result back.

use crate::automata::intern::{KeyTable, SliceTable};
use crate::automata::{Alphabet, Dfa, Edge, Nfa, StateId, Symbol, cost, halves, tuning};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;

/// A transition is held in its column, and again in the table of distinct columns.
const BYTES_PER_EDGE: usize = 2 * size_of::<u64>();

/// The order of the fields sorts these by symbol.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Member {
    symbol: Symbol,
    class: Symbol,
}

struct Column {
    symbol: Symbol,
    /// Each has its source in the high half and its target in the low half.
    transitions: Vec<u64>,
}

pub(super) struct SymbolClasses {
    alphabet: Alphabet,
    /// The symbols that have transitions, in order. `None` if the alphabet is kept as it is.
    members: Option<Vec<Member>>,
}

impl SymbolClasses {
    /// Returns the classes, and `nfa` over them.
    pub fn of(nfa: Nfa, meter: &Meter) -> MeteredResult<(SymbolClasses, Nfa)> {
        let mut classes = SymbolClasses {
            alphabet: nfa.alphabet.clone(),
            members: None,
        };
        if nfa.alphabet.size() <= tuning::NARROW_ALPHABET {
            return Ok((classes, nfa));
        }
        meter.reserve_each(nfa.transitions(), BYTES_PER_EDGE)?;
        let mut distinct = SliceTable::new();
        let mut members = Vec::new();
        for mut column in columns(&nfa, meter)? {
            meter.spend(cost::lookups(column.transitions.len()))?;
            // The stable sort is fast on a column that is already in the order of its sources.
            column.transitions.sort();
            column.transitions.dedup();
            distinct.make_room(1, meter)?;
            members.push(Member {
                symbol: column.symbol,
                class: Symbol::new(distinct.intern(&column.transitions)),
            });
        }
        members.sort_unstable();
        classes.members = Some(members);
        Ok((classes, with_columns(nfa, &distinct)))
    }

    /// The alphabet of the classes, and a symbol of each.
    pub fn examples(&self) -> (Alphabet, Vec<Symbol>) {
        let mut examples = match &self.members {
            None => return (self.alphabet.clone(), self.alphabet.symbols().collect()),
            Some(members) => members.clone(),
        };
        examples.sort_unstable_by_key(|member| member.class);
        examples.dedup_by_key(|member| member.class);
        let symbols = examples.iter().map(|member| member.symbol).collect();
        (Alphabet::single(narrow(examples.len().max(1))), symbols)
    }

    /// What one track has in a `symbol` of the whole alphabet.
    pub fn digit(&self, symbol: Symbol, track: usize) -> Symbol {
        Symbol::new(self.alphabet.digit(symbol, track))
    }

    /// The classes of the symbols of `string`; `None` if no transition reads one of them.
    pub fn narrow(&self, string: &[Symbol]) -> Option<Vec<Symbol>> {
        let Some(members) = &self.members else {
            return Some(string.to_vec());
        };
        let class_of = |symbol: &Symbol| {
            let found = members.binary_search_by_key(symbol, |member| member.symbol);
            Some(members[found.ok()?].class)
        };
        string.iter().map(class_of).collect()
    }

    /// Translates an automaton over the classes back to the whole alphabet. If it was canonically
    /// numbered, so is the result.
    pub fn widen(&self, dfa: Dfa, meter: &Meter) -> MeteredResult<Dfa> {
        let alphabet = self.alphabet.clone();
        let Some(members) = &self.members else {
            return Ok(Dfa { alphabet, ..dfa });
        };
        let mut wide = Dfa::under_construction(alphabet);
        let mut target_of_class = vec![StateId::NONE; dfa.alphabet.size() as usize];
        for state in dfa.state_ids() {
            meter.spend(cost::light_pass(members.len()))?;
            target_of_class.fill(StateId::NONE);
            for edge in dfa.row(state) {
                target_of_class[edge.symbol] = edge.target;
            }
            for member in members {
                let target = target_of_class[member.class];
                if target != StateId::NONE {
                    wide.push_edge(member.symbol, target);
                }
            }
            wide.end_state(dfa.label(state))?;
        }
        // Classes are not in the order of their symbols, which the numbering depends on.
        wide.canonical(meter)
    }
}

/// The column of each symbol that some transition reads.
fn columns(nfa: &Nfa, meter: &Meter) -> MeteredResult<Vec<Column>> {
    let symbols = nfa.alphabet.size() as usize;
    let mut used = if symbols <= tuning::MOST_DIRECT_SLOTS_PER_EDGE * nfa.transitions() {
        KeyTable::direct(symbols)
    } else {
        KeyTable::hashed()
    };
    let mut columns = Vec::new();
    for source in nfa.state_ids() {
        let row = nfa.row(source);
        meter.spend(cost::lookups(row.len()))?;
        used.make_room(row.len(), meter)?;
        for &Edge { symbol, target } in row {
            let index = used.intern(symbol.as_u32().into()) as usize;
            if index == columns.len() {
                columns.push(Column {
                    symbol,
                    transitions: Vec::new(),
                });
            }
            columns[index]
                .transitions
                .push(halves::join(source.as_u32(), target.as_u32()));
        }
    }
    Ok(columns)
}

/// The states of `nfa`, with one symbol for each of `columns`.
fn with_columns(nfa: Nfa, columns: &SliceTable) -> Nfa {
    let classes = narrow::<u32>(columns.len());
    let mut rows = vec![Vec::new(); nfa.states()];
    for class in 0..classes {
        for &transition in columns.get(class) {
            rows[halves::high(transition) as usize].push(Edge {
                symbol: Symbol::new(class),
                target: StateId::new(halves::low(transition)),
            });
        }
    }
    let mut offsets = vec![0];
    let mut end = 0;
    for row in &rows {
        end += narrow::<u32>(row.len());
        offsets.push(end);
    }
    Nfa {
        // An alphabet is never empty, even if there are no transitions.
        alphabet: Alphabet::single(classes.max(1)),
        offsets,
        edges: rows.concat(),
        ..nfa
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::samples::string;
    use crate::testing::dfa;

    #[test]
    fn symbols_that_act_alike_share_a_class() {
        let meter = Meter::default();
        let wide = dfa(
            &[5, 8],
            &[(0, &[(7, 1), (20, 0), (39, 1)]), (1, &[(3, 1), (20, 1)])],
        );
        let (classes, nfa) = SymbolClasses::of(wide.clone().into(), &meter).unwrap();
        let narrow = dfa(&[3], &[(0, &[(0, 1), (1, 0)]), (1, &[(1, 1), (2, 1)])]);
        assert_eq!(
            nfa.with_one_start(&meter),
            Nfa::from(narrow.clone()).with_one_start(&meter)
        );
        assert_eq!(
            classes.narrow(&string([7, 39, 20, 3])),
            Some(string([0, 0, 1, 2]))
        );
        assert_eq!(classes.narrow(&string([7, 8])), None);
        assert_eq!(classes.widen(narrow, &meter), Ok(wide));
    }

    #[test]
    fn a_narrow_alphabet_is_kept() {
        let nfa = dfa(&[4, 8], &[(1, &[(0, 0), (1, 0)])]).into();
        let (classes, nfa) = SymbolClasses::of(nfa, &Meter::default()).unwrap();
        assert_eq!(nfa.alphabet().radices(), [4, 8]);
        assert_eq!(classes.narrow(&string([1, 31])), Some(string([1, 31])));
    }

    #[test]
    fn an_automaton_without_transitions_keeps_one_symbol() {
        let nfa = Dfa::nothing(Alphabet::single(100)).into();
        let (_, nfa) = SymbolClasses::of(nfa, &Meter::default()).unwrap();
        assert_eq!(nfa.alphabet().radices(), [1]);
    }
}
