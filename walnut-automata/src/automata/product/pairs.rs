//! The states of a product, which are pairs packed into a `u64`, and their transitions.
//!
//! An operand that meets a missing transition is *dead*, and its half of the pair becomes
//! [`StateId::NONE`]. Whether such a pair still matters depends on the operation, which
//! [`Survival`] records. An intersection is lost as soon as either operand dies, a union when both
//! do, and an implication becomes true for good when its left operand dies.
//!
//! Pairs that can never accept are not generated. So an intersection loops over the transitions
//! that exist, and only operations such as implication have to loop over the whole alphabet.

use super::join::Join;
use super::truth::Truth;
use crate::automata::explore_packed::PackedRow;
use crate::automata::intern::KeyTable;
use crate::automata::{Dfa, Edge, Label, StateId, Symbol, tuning};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::{narrow, saturating_usize};

/// About what a transition takes while its row is built: packed, as an edge, and as a new key.
const BYTES_PER_ROW_ENTRY: usize = 32;

/// Which pairs may still accept, and so have to be followed.
#[derive(Clone, Copy)]
pub(super) struct Survival {
    without_left: bool,
    without_right: bool,
    without_both: bool,
    /// A right state with which no pair accepts again, or [`StateId::NONE`].
    hopeless_right: StateId,
}

impl Survival {
    pub const NEEDS_BOTH: Survival = Survival {
        without_left: false,
        without_right: false,
        without_both: false,
        hopeless_right: StateId::NONE,
    };

    pub const NEEDS_EITHER: Survival = Survival {
        without_left: true,
        without_right: true,
        ..Survival::NEEDS_BOTH
    };

    /// A dead operand says false for ever, so the pair matters only if `truth` can hold with that.
    pub fn under(truth: Truth, right: &Dfa) -> Survival {
        let without_both = truth.of(false, false);
        // Once the right side of a difference accepts everything, nothing is left of the left.
        let hopeless_right = match truth {
            Truth::AND_NOT => accepting_sink(right).unwrap_or(StateId::NONE),
            _ => StateId::NONE,
        };
        Survival {
            without_left: without_both || truth.of(false, true),
            without_right: without_both || truth.of(true, false),
            without_both,
            hopeless_right,
        }
    }
}

/// An accepting state that every symbol leads back to.
fn accepting_sink(dfa: &Dfa) -> Option<StateId> {
    dfa.state_ids().find(|&state| {
        let row = dfa.row(state);
        let is_full = row.len() == dfa.alphabet.size() as usize;
        is_full && dfa.label(state) != 0 && row.iter().all(|edge| edge.target == state)
    })
}

/// How the transitions of a pair are listed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Walk {
    /// The left operand must live: take each of its transitions.
    LeftEdges,
    /// One operand must live, and both read the same symbols: take those that either row has.
    BothRows,
    /// Otherwise take every left symbol.
    LeftAlphabet,
}

/// All that the threads of one product share.
pub(super) struct Pairs<'a> {
    left: &'a Dfa,
    right: &'a Dfa,
    join: &'a Join,
    survival: Survival,
    walk: Walk,
    /// The width of the low part of a pair, which holds the right state.
    right_bits: u32,
}

impl<'a> Pairs<'a> {
    pub fn new(left: &'a Dfa, right: &'a Dfa, join: &'a Join, survival: Survival) -> Self {
        let walk = if !survival.without_left {
            Walk::LeftEdges
        } else if !survival.without_both && join.is_identity(&left.alphabet) {
            Walk::BothRows
        } else {
            Walk::LeftAlphabet
        };
        Pairs {
            left,
            right,
            join,
            survival,
            walk,
            right_bits: right.state_bits(),
        }
    }

    /// Announces the memory that an exploration takes at once, and returns a table of pairs that
    /// holds the start.
    pub fn begin(&self, meter: &Meter) -> MeteredResult<KeyTable> {
        if self.walk != Walk::BothRows {
            meter.reserve(self.longest_row().saturating_mul(BYTES_PER_ROW_ENTRY))?;
        }
        let bound = (self.left.states() as u64 + 1).saturating_mul(1 << self.right_bits);
        let edges = (self.left.transitions() + self.right.transitions()) as u64;
        let mut table = if bound <= tuning::MOST_DIRECT_SLOTS_PER_EDGE as u64 * edges {
            meter.reserve_each(saturating_usize(bound), size_of::<u32>())?;
            KeyTable::direct(narrow::<usize>(bound))
        } else {
            KeyTable::below(bound)
        };
        table.intern(self.pack(StateId::START, StateId::START));
        Ok(table)
    }

    /// A bound on the transitions of one pair.
    fn longest_row(&self) -> usize {
        let left_symbols = if self.survival.without_left {
            self.left.alphabet.size() as usize
        } else {
            longest_row_of(self.left)
        };
        let mut right_symbols = self.join.symbols_per_key as usize;
        if !self.survival.without_right {
            right_symbols = right_symbols.min(longest_row_of(self.right));
        }
        left_symbols.saturating_mul(right_symbols)
    }

    /// Each state is stored plus one, which wraps `NONE` round to zero and keeps pairs small.
    #[inline(always)]
    fn pack(&self, left: StateId, right: StateId) -> u64 {
        let left = left.as_u32().wrapping_add(1);
        let right = right.as_u32().wrapping_add(1);
        u64::from(left) << self.right_bits | u64::from(right)
    }

    #[inline(always)]
    fn left_of(&self, pair: u64) -> StateId {
        let stored = narrow::<u32>(pair >> self.right_bits);
        StateId::new(stored.wrapping_sub(1))
    }

    #[inline(always)]
    fn right_of(&self, pair: u64) -> StateId {
        let mask = (1 << self.right_bits) - 1;
        let stored = narrow::<u32>(pair & mask);
        StateId::new(stored.wrapping_sub(1))
    }

    /// Lists the transitions of `pair`, and returns what `label` makes of its two labels.
    #[inline(always)]
    pub fn expand(
        &self,
        pair: u64,
        row: &mut PackedRow,
        label: &impl Fn(Label, Label) -> Label,
    ) -> Label {
        let left = self.left_of(pair);
        let right = self.right_of(pair);
        match self.walk {
            Walk::LeftEdges => self.walk_left_edges(left, right, row),
            Walk::BothRows => self.walk_both_rows(left, right, row),
            Walk::LeftAlphabet => self.walk_left_alphabet(left, right, row),
        }
        label(self.left.label(left), self.right.label(right))
    }

    #[inline(always)]
    fn walk_left_edges(&self, left: StateId, right: StateId, row: &mut PackedRow) {
        for &edge in self.left.row(left) {
            if self.survival.without_right {
                self.pair_with_every_symbol(edge, right, row);
            } else {
                self.pair_with_edges(edge, right, row);
            }
        }
    }

    #[inline(always)]
    fn walk_left_alphabet(&self, left: StateId, right: StateId, row: &mut PackedRow) {
        let mut left_edges = self.left.row(left);
        for symbol in self.left.alphabet.symbols() {
            let target = take_target(&mut left_edges, symbol);
            let right_may_die = if target == StateId::NONE {
                self.survival.without_both
            } else {
                self.survival.without_right
            };
            let edge = Edge { symbol, target };
            if right_may_die {
                self.pair_with_every_symbol(edge, right, row);
            } else {
                self.pair_with_edges(edge, right, row);
            }
        }
    }

    fn walk_both_rows(&self, left: StateId, right: StateId, row: &mut PackedRow) {
        let mut left_edges = self.left.row(left);
        let mut right_edges = self.right.row(right);
        loop {
            let symbol = match (left_edges.first(), right_edges.first()) {
                (Some(left), Some(right)) => left.symbol.min(right.symbol),
                (Some(only), None) | (None, Some(only)) => only.symbol,
                (None, None) => return,
            };
            let left_target = take_target(&mut left_edges, symbol);
            let right_target = take_target(&mut right_edges, symbol);
            if right_target != StateId::NONE || self.survival.without_right {
                row.push((symbol, self.pack(left_target, right_target)));
            }
        }
    }

    /// Pairs a left transition with each transition of `right` that agrees with it.
    ///
    /// A symbol of the product is the left symbol followed by the unshared right digits, `rest`.
    #[inline(always)]
    fn pair_with_edges(&self, left: Edge, right: StateId, row: &mut PackedRow) {
        let key = self.join.key(left.symbol);
        let product_start = left.symbol.as_u32() * self.join.symbols_per_key;
        let right_start = key.as_u32() * self.join.symbols_per_key;
        for edge in self.join.matching(self.right, right, key) {
            let rest = edge.symbol.as_u32() - right_start;
            let symbol = Symbol::new(product_start + rest);
            row.push((symbol, self.pack(left.target, edge.target)));
        }
    }

    /// Like [`Pairs::pair_with_edges`], but also on the symbols on which `right` dies.
    #[inline(always)]
    fn pair_with_every_symbol(&self, left: Edge, right: StateId, row: &mut PackedRow) {
        let key = self.join.key(left.symbol);
        let product_start = left.symbol.as_u32() * self.join.symbols_per_key;
        let right_start = key.as_u32() * self.join.symbols_per_key;
        let mut right_edges = self.join.matching(self.right, right, key);
        for rest in 0..self.join.symbols_per_key {
            let target = take_target(&mut right_edges, Symbol::new(right_start + rest));
            if target == StateId::NONE || target != self.survival.hopeless_right {
                let symbol = Symbol::new(product_start + rest);
                row.push((symbol, self.pack(left.target, target)));
            }
        }
    }
}

/// Takes the first of `edges` if it reads `symbol`, and returns its target; otherwise `NONE`.
#[inline(always)]
fn take_target(edges: &mut &[Edge], symbol: Symbol) -> StateId {
    match *edges {
        [first, rest @ ..] if first.symbol == symbol => {
            *edges = rest;
            first.target
        }
        _ => StateId::NONE,
    }
}

fn longest_row_of(dfa: &Dfa) -> usize {
    let lengths = dfa.offsets.array_windows().map(|[start, end]| end - start);
    lengths.max().unwrap_or(0) as usize
}
