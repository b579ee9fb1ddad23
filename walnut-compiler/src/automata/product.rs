//! The product of two automata, joined on their shared tracks.
//!
//! Only reachable pairs and live symbols are visited. The result has the left tracks and then the other right
//! tracks, an order in which its rows come out sorted.

use std::borrow::Cow;

use super::alphabet::Selection;
use super::{Alphabet, Dfa, Edge, Label, NONE, StateId, Symbol, explore_packed};
use crate::base::meter::{Meter, MeteredResult};

/// A Boolean function of two verdicts, as its truth table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Truth([[bool; 2]; 2]);

impl Truth {
    pub const AND: Truth = Truth([[false, false], [false, true]]);
    pub const AND_NOT: Truth = Truth([[false, false], [true, false]]);
    pub const OR: Truth = Truth([[false, true], [true, true]]);
    pub const XOR: Truth = Truth([[false, true], [true, false]]);
    pub const IMPLIES: Truth = Truth([[true, true], [false, true]]);
    pub const IFF: Truth = Truth([[true, false], [false, true]]);

    pub fn of(self, left: bool, right: bool) -> bool {
        self.0[usize::from(left)][usize::from(right)]
    }
}

pub(crate) struct Product<'a> {
    left: &'a Dfa,
    /// The right automaton with its shared tracks first, so that a row is grouped by them.
    right: Cow<'a, Dfa>,
    alphabet: Alphabet,
    /// From a left symbol to the symbol of the shared tracks.
    key: Selection,
    keys: usize,
    /// The number of symbols of the right tracks that are not shared.
    extra: u32,
    /// Where each key begins in each right row, unless that table would be mostly empty.
    index: Vec<u32>,
    meter: &'a Meter,
}

/// Which operands may have died in a pair that can still accept.
#[derive(Clone, Copy)]
struct Survives {
    without_left: bool,
    without_right: bool,
    without_both: bool,
}

impl<'a> Product<'a> {
    /// `shared[i]` is the left track that right track `i` reads too, if any.
    pub fn new(
        left: &'a Dfa,
        right: &'a Dfa,
        shared: &[Option<usize>],
        meter: &'a Meter,
    ) -> MeteredResult<Self> {
        let mut order: Vec<usize> = (0..shared.len()).collect();
        order.sort_by_key(|&track| shared[track].is_none());
        let key_tracks: Vec<usize> = order.iter().filter_map(|&track| shared[track]).collect();
        let right = if order.is_sorted() {
            Cow::Borrowed(right)
        } else {
            Cow::Owned(right.permuted(&order, meter)?)
        };
        let (key_alphabet, key) = left.alphabet.select(&key_tracks);
        let extra_radices = &right.alphabet.radices()[key_tracks.len()..];
        let alphabet = Alphabet::new([left.alphabet.radices(), extra_radices].concat())?;
        let keys = key_alphabet.size() as usize;
        let extra = extra_radices.iter().product::<u32>();
        let mut index = Vec::new();
        if right.states().saturating_mul(keys) <= (1 << 12) + 24 * right.transitions() {
            meter.reserve(right.states() * keys * 4)?;
            meter.spend(right.states() * keys / 2)?;
            index.reserve(right.states() * keys + 1);
            for state in 0..right.states() {
                let mut position = right.offsets[state];
                let end = right.offsets[state + 1];
                for key in 0..keys as u32 {
                    index.push(position);
                    while position < end
                        && right.edges[position as usize].symbol < (key + 1) * extra
                    {
                        position += 1;
                    }
                }
            }
            index.push(right.transitions() as u32);
        }
        Ok(Product {
            left,
            right,
            alphabet,
            key,
            keys,
            extra,
            index,
            meter,
        })
    }

    /// The product of two automata on the same tracks in the same order.
    pub fn aligned(left: &'a Dfa, right: &'a Dfa, meter: &'a Meter) -> MeteredResult<Self> {
        Product::new(
            left,
            right,
            &(0..right.alphabet.tracks()).map(Some).collect::<Vec<_>>(),
            meter,
        )
    }

    /// The automaton of `truth`, not minimized.
    pub fn boolean(&self, truth: Truth) -> MeteredResult<Dfa> {
        self.run_boolean(truth, false)
    }

    /// Whether `truth` holds on some word; stops at the first.
    pub fn satisfiable(&self, truth: Truth) -> MeteredResult<bool> {
        Ok(!self.run_boolean(truth, true)?.is_empty())
    }

    /// Combines labels by `label`, on the words where both automata are still alive.
    pub fn labelled(&self, label: impl Fn(Label, Label) -> Label + Sync) -> MeteredResult<Dfa> {
        let survives = Survives {
            without_left: false,
            without_right: false,
            without_both: false,
        };
        self.run(survives, NONE, false, label)
    }

    /// Like [`Product::labelled`], but goes on while either automaton is alive.
    pub fn labelled_union(
        &self,
        label: impl Fn(Label, Label) -> Label + Sync,
    ) -> MeteredResult<Dfa> {
        self.run(
            Survives {
                without_left: true,
                without_right: true,
                without_both: false,
            },
            NONE,
            false,
            label,
        )
    }

    fn run_boolean(&self, truth: Truth, until_accepting: bool) -> MeteredResult<Dfa> {
        let without_both = truth.of(false, false);
        let survives = Survives {
            without_left: without_both || truth.of(false, true),
            without_right: without_both || truth.of(true, false),
            without_both,
        };
        // Once the right side of a difference accepts everything, the pair is settled.
        let fatal = if truth == Truth::AND_NOT {
            self.right_sink()
        } else {
            NONE
        };
        self.run(survives, fatal, until_accepting, |left, right| {
            Label::from(truth.of(left != 0, right != 0))
        })
    }

    fn right_sink(&self) -> StateId {
        let is_sink = |&state: &StateId| {
            let row = self.right.row(state);
            let full = row.len() == self.right.alphabet.size() as usize;
            full && self.right.label(state) != 0 && row.iter().all(|edge| edge.target == state)
        };
        (0..self.right.states() as StateId)
            .find(is_sink)
            .unwrap_or(NONE)
    }

    fn run(
        &self,
        survives: Survives,
        fatal: StateId,
        until_accepting: bool,
        label: impl Fn(Label, Label) -> Label + Sync,
    ) -> MeteredResult<Dfa> {
        let left = self.left;
        let right = &*self.right;
        let joiner = Joiner {
            right,
            key: &self.key,
            keys: self.keys,
            extra: self.extra,
            index: &self.index,
            // Adding one makes the absent state zero.
            shift: (right.states() + 1).next_power_of_two().trailing_zeros(),
            fatal,
        };
        let bound = (left.states() as u64 + 1) << joiner.shift;
        let small = bound <= (1 << 14) + 8 * (left.transitions() + right.transitions()) as u64;
        let longest = |dfa: &Dfa| {
            dfa.offsets
                .windows(2)
                .map(|ends| (ends[1] - ends[0]) as usize)
                .max()
                .unwrap_or(0)
        };
        let left_row = if survives.without_left {
            left.alphabet.size() as usize
        } else {
            longest(left)
        };
        let right_row = if survives.without_right {
            usize::MAX
        } else {
            longest(right)
        }
        .min(self.extra as usize);
        let aligned = self.extra == 1
            && (0..left.alphabet.tracks()).all(|track| {
                let stride = left.alphabet.stride(track);
                left.alphabet.radices()[track] == 1 || self.key.apply(stride) == stride
            });
        let merges = aligned && survives.without_left && !survives.without_both;
        if !merges {
            self.meter
                .reserve(left_row.saturating_mul(right_row).saturating_mul(32))?;
        }
        self.meter
            .reserve(if small { bound as usize * 4 } else { 0 })?;
        let start = (joiner.pack(0, 0), small.then_some(bound as usize));
        explore_packed(
            self.alphabet.clone(),
            start,
            until_accepting,
            self.meter,
            |pair, row| {
                let p = ((pair >> joiner.shift) as StateId).wrapping_sub(1);
                let q = ((pair & ((1 << joiner.shift) - 1)) as StateId).wrapping_sub(1);
                if merges {
                    joiner.merge(left.row(p), right.row(q), survives.without_right, row);
                } else if survives.without_left {
                    let mut edges = left.row(p).iter().peekable();
                    for symbol in 0..left.alphabet.size() {
                        let target = edges
                            .next_if(|edge| edge.symbol == symbol)
                            .map_or(NONE, |edge| edge.target);
                        let total = if target == NONE {
                            survives.without_both
                        } else {
                            survives.without_right
                        };
                        joiner.extend(Edge { symbol, target }, q, total, row);
                    }
                } else {
                    left.row(p)
                        .iter()
                        .for_each(|&edge| joiner.extend(edge, q, survives.without_right, row));
                }
                label(left.label(p), right.label(q))
            },
        )
    }
}

/// The part of a product that its threads share.
struct Joiner<'a> {
    right: &'a Dfa,
    key: &'a Selection,
    keys: usize,
    extra: u32,
    index: &'a [u32],
    shift: u32,
    fatal: StateId,
}

impl Joiner<'_> {
    #[inline(always)]
    fn pack(&self, left: StateId, right: StateId) -> u64 {
        u64::from(left.wrapping_add(1)) << self.shift | u64::from(right.wrapping_add(1))
    }

    #[inline(always)]
    fn matching(&self, state: StateId, key: u32) -> &[Edge] {
        if state != NONE && !self.index.is_empty() {
            let cell = state as usize * self.keys + key as usize;
            return &self.right.edges[self.index[cell] as usize..self.index[cell + 1] as usize];
        }
        let row = self.right.row(state);
        let row = &row[row.partition_point(|edge| edge.symbol < key * self.extra)..];
        &row[..row
            .iter()
            .take_while(|edge| edge.symbol < (key + 1) * self.extra)
            .count()]
    }

    /// Pairs one left transition with the right ones that agree with it; if `total`, with the missing ones too.
    #[inline(always)]
    fn extend(&self, left: Edge, state: StateId, total: bool, row: &mut Vec<(Symbol, u64)>) {
        let key = self.key.apply(left.symbol);
        let base = left.symbol * self.extra;
        let first = key * self.extra;
        let mut matching = self.matching(state, key);
        if !total {
            matching.iter().for_each(|edge| {
                row.push((
                    base + (edge.symbol - first),
                    self.pack(left.target, edge.target),
                ))
            });
            return;
        }
        for offset in 0..self.extra {
            let mut target = NONE;
            if let [edge, rest @ ..] = matching
                && edge.symbol == first + offset
            {
                target = edge.target;
                matching = rest;
                if target == self.fatal {
                    continue;
                }
            }
            row.push((base + offset, self.pack(left.target, target)));
        }
    }

    /// The union of two rows over one alphabet, without visiting the symbols that neither has.
    fn merge(&self, left: &[Edge], right: &[Edge], keep_left: bool, row: &mut Vec<(Symbol, u64)>) {
        let mut left = left.iter().peekable();
        let mut right = right.iter().peekable();
        while let Some(symbol) = left
            .peek()
            .into_iter()
            .chain(right.peek())
            .map(|edge| edge.symbol)
            .min()
        {
            let p = left
                .next_if(|edge| edge.symbol == symbol)
                .map_or(NONE, |edge| edge.target);
            let q = right
                .next_if(|edge| edge.symbol == symbol)
                .map_or(NONE, |edge| edge.target);
            if q != NONE || keep_left {
                row.push((symbol, self.pack(p, q)));
            }
        }
    }
}
