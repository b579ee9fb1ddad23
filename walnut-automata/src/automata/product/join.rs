//! Finds the transitions of the right operand that agree with a given symbol of the left one.
//!
//! The digits of a symbol on the shared tracks form its *key*. The right operand has been permuted
//! so that its shared tracks come first. Its symbols are therefore `key * symbols_per_key + rest`,
//! and the transitions with one key are adjacent in a sorted row. For example, if it reads a shared
//! track of 3 digits and then another of 2, the key 2 selects the symbols 4 and 5.
//!
//! An index gives that range at once for each state and key. Where the index would be mostly empty,
//! a binary search of the row is used instead.

use crate::automata::alphabet::Selection;
use crate::automata::{Alphabet, Dfa, Edge, StateId, Symbol, cost, tuning};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;

pub(super) struct Join {
    key_of_left: Selection,
    keys: usize,
    /// The number of symbols of the right tracks that are not shared.
    pub symbols_per_key: u32,
    /// For each right state and key, where its transitions begin among all the edges; and then the
    /// number of edges. Empty if rows are to be searched instead.
    index: Vec<u32>,
}

impl Join {
    /// The first tracks of `right` are the tracks `key_tracks` of `left`.
    pub fn new(
        left: &Alphabet,
        key_tracks: &[usize],
        right: &Dfa,
        meter: &Meter,
    ) -> MeteredResult<Join> {
        let (key_alphabet, key_of_left) = left.select(key_tracks);
        let unshared_radices = &right.alphabet.radices()[key_tracks.len()..];
        let mut join = Join {
            key_of_left,
            keys: key_alphabet.size() as usize,
            symbols_per_key: unshared_radices.iter().product(),
            index: Vec::new(),
        };
        let cells = right.states().saturating_mul(join.keys);
        if cells <= tuning::MOST_JOIN_CELLS_PER_EDGE * right.transitions() {
            meter.reserve_each(cells, size_of::<u32>())?;
            meter.spend(cost::light_pass(cells))?;
            join.index = join.build_index(right);
        }
        Ok(join)
    }

    fn build_index(&self, right: &Dfa) -> Vec<u32> {
        let mut index = Vec::with_capacity(right.states() * self.keys + 1);
        for &[row_start, row_end] in right.offsets.array_windows() {
            let mut position = row_start;
            for key in 0..narrow::<u32>(self.keys) {
                index.push(position);
                let next_key_start = Symbol::new((key + 1) * self.symbols_per_key);
                while position < row_end && right.edges[position as usize].symbol < next_key_start {
                    position += 1;
                }
            }
        }
        index.push(narrow::<u32>(right.transitions()));
        index
    }

    #[inline(always)]
    pub fn key(&self, left_symbol: Symbol) -> Symbol {
        self.key_of_left.apply(left_symbol)
    }

    /// The transitions of `state`, which may be [`StateId::NONE`], that have `key`.
    #[inline(always)]
    pub fn matching<'a>(&self, right: &'a Dfa, state: StateId, key: Symbol) -> &'a [Edge] {
        if state != StateId::NONE && !self.index.is_empty() {
            let cell = state.index() * self.keys + key.index();
            return &right.edges[self.index[cell] as usize..self.index[cell + 1] as usize];
        }
        let key_start = Symbol::new(key.as_u32() * self.symbols_per_key);
        let key_end = Symbol::new(key_start.as_u32() + self.symbols_per_key);
        let row = right.row(state);
        let rest = &row[row.partition_point(|edge| edge.symbol < key_start)..];
        let count = rest.iter().take_while(|edge| edge.symbol < key_end).count();
        &rest[..count]
    }

    /// Whether each left symbol agrees with just one right symbol, which has the same number.
    pub fn is_identity(&self, left: &Alphabet) -> bool {
        // A key is a sum over the tracks, so it is enough to try the digit 1 on each that has one.
        let keeps_its_place = |track: usize| {
            let only_one = Symbol::new(left.stride(track));
            left.radices()[track] == 1 || self.key(only_one) == only_one
        };
        self.symbols_per_key == 1 && (0..left.tracks()).all(keeps_its_place)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::dfa;

    #[test]
    fn the_index_and_the_search_find_the_same_transitions() {
        let right = dfa(&[3, 2], &[(0, &[(0, 1), (4, 0), (5, 1)]), (1, &[(3, 1)])]);
        let indexed = Join::new(&Alphabet::single(3), &[0], &right, &Meter::default()).unwrap();
        assert_eq!(indexed.index, [0, 1, 1, 3, 3, 4, 4]);
        let states = [0, 1].map(StateId::new);
        let keys = [0, 1, 2].map(Symbol::new);
        let check = |join: &Join| {
            assert_eq!(join.matching(&right, states[0], keys[1]), []);
            assert_eq!(
                join.matching(&right, states[0], keys[2]),
                &right.row(states[0])[1..]
            );
            assert_eq!(
                join.matching(&right, states[1], keys[1]),
                right.row(states[1])
            );
            assert_eq!(join.matching(&right, StateId::NONE, keys[0]), []);
        };
        check(&indexed);
        check(&Join {
            index: Vec::new(),
            ..indexed
        });
    }
}
