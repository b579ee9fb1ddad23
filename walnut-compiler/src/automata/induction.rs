//! Proves a guess for `P(n, x) = E t. t < n & Q(t, x)` by induction on `n`.
//!
//! `P` is the only predicate with `~P(0, x)` and `P(n + 1, x) <=> P(n, x) | Q(n, x)`. Both are checked on words of
//! every length by a search of polynomial size. The valid words of one length spell an initial segment of the
//! numbers, so the induction runs within each length and needs no argument about padding.
//! The idea of a predicate that verifies itself is Khodier, Schaeffer and Shallit's (arXiv:2507.19717).

use std::sync::Arc;

use super::search::Search;
use super::{Dfa, Product, StateId, Symbol, Truth};
use crate::base::meter::{Meter, MeteredResult, Stop};

/// What the proof needs to know of the predicate.
pub(crate) struct Induction {
    /// `Q(n, x)`, on the tracks of `P`. It accepts valid words only.
    pub step: Arc<Dfa>,
    /// The track of `n`, on which digit 0 spells zero.
    pub track: usize,
    /// Accepts `(n, n + 1)`.
    pub successor: Arc<Dfa>,
    /// The valid words, on the tracks of `P`; `None` if all are.
    pub valid: Option<Dfa>,
    /// Whether learning is expected to beat the subset construction.
    pub is_promising: bool,
}

/// Words, on at least one of which a guess is wrong.
pub(super) type Suspects = Vec<Vec<Symbol>>;

/// A search keeps going for a while after its first violation, to collect more.
const MOST_VIOLATIONS: usize = 256;

impl Induction {
    /// The valid words of `guess`, if they are proved to be `P`. Otherwise what stands against it.
    pub(super) fn prove(
        &self,
        guess: Dfa,
        meter: &Meter,
    ) -> MeteredResult<Result<Dfa, Vec<Suspects>>> {
        let guess = match &self.valid {
            Some(valid) => Product::aligned(&guess, valid, meter)?
                .boolean(Truth::AND)?
                .minimized(meter)?,
            None => guess,
        };
        let mut suspects = self.check_base(&guess, meter)?;
        suspects.extend(self.check_step(&guess, meter)?);
        Ok(if suspects.is_empty() {
            Ok(guess)
        } else {
            Err(suspects)
        })
    }

    fn check_base(&self, guess: &Dfa, meter: &Meter) -> MeteredResult<Vec<Suspects>> {
        let stride = guess.alphabet.stride(self.track);
        let radix = guess.alphabet.radices()[self.track];
        let mut search = Search::new();
        let mut suspects = Vec::new();
        let mut node = 0;
        search.reach(0, 0, 0);
        while node < search.nodes.keys().len() && suspects.len() < MOST_VIOLATIONS {
            let state = search.nodes.keys()[node] as StateId;
            if guess.label(state) != 0 {
                suspects.push(vec![search.path(node)]);
            }
            meter.spend(2 * guess.row(state).len())?;
            search.nodes.make_room(guess.row(state).len(), meter)?;
            for edge in guess
                .row(state)
                .iter()
                .filter(|edge| edge.symbol / stride % radix == 0)
            {
                search.reach(edge.target.into(), node, edge.symbol);
            }
            node += 1;
        }
        Ok(suspects)
    }

    /// Searches the guess at `n`, the guess at `n + 1`, `Q` at `n`, and the successor relation, all at once.
    fn check_step(&self, guess: &Dfa, meter: &Meter) -> MeteredResult<Vec<Suspects>> {
        let width = guess.alphabet.size() as usize;
        let stride = guess.alphabet.stride(self.track);
        let radix = guess.alphabet.radices()[self.track];
        let bits = |dfa: &Dfa| (dfa.states() + 1).next_power_of_two().trailing_zeros();
        let guess_bits = bits(guess);
        let step_bits = bits(&self.step);
        if 2 * guess_bits + step_bits + bits(&self.successor) > 63
            || guess.alphabet.size().checked_mul(radix).is_none()
        {
            return Err(Stop::TooLarge("its proof by induction has too many states"));
        }
        let guess_table = guess.dense(meter)?;
        let step_table = self.step.dense(meter)?;
        let pack = |at: StateId, after: StateId, step: StateId, carry: StateId| {
            ((u64::from(carry) << step_bits | u64::from(step)) << guess_bits | u64::from(after))
                << guess_bits
                | u64::from(at)
        };
        let all_dead = pack(
            guess.states() as StateId,
            guess.states() as StateId,
            self.step.states() as StateId,
            0,
        );
        let holds =
            |dfa: &Dfa, state: usize| dfa.labels.get(state).is_some_and(|&label| label != 0);
        let others: Vec<Symbol> = (0..width as Symbol)
            .filter(|symbol| symbol / stride % radix == 0)
            .collect();
        let mut search = Search::new();
        let mut suspects = Vec::new();
        let mut node = 0;
        let mut give_up = usize::MAX;
        search.reach(0, 0, 0);
        while node < search.nodes.keys().len().min(give_up) && suspects.len() < MOST_VIOLATIONS {
            let mut key = search.nodes.keys()[node];
            let mut field = |bits: u32| {
                let field = key & ((1 << bits) - 1);
                key >>= bits;
                field as usize
            };
            let at = field(guess_bits);
            let after = field(guess_bits);
            let step = field(step_bits);
            let carry = key as StateId;
            if self.successor.label(carry) != 0
                && holds(guess, after) != (holds(guess, at) || holds(&self.step, step))
            {
                // A step is the symbol at `n` with the digit of `n + 1` appended.
                let steps = search.path(node);
                let with_next = |step: &u32| {
                    step / radix - step / radix / stride % radix * stride + step % radix * stride
                };
                suspects.push(vec![
                    steps.iter().map(|step| step / radix).collect(),
                    steps.iter().map(with_next).collect(),
                ]);
                give_up = give_up.min(node + node / 2 + 4 * guess.states());
            } else {
                let at = &guess_table[at * width..][..width];
                let after = &guess_table[after * width..][..width];
                let step = &step_table[step * width..][..width];
                for edge in self.successor.row(carry) {
                    let digit = edge.symbol / radix;
                    let next_digit = edge.symbol % radix;
                    search.nodes.make_room(others.len(), meter)?;
                    meter.spend(3 * others.len())?;
                    for &other in &others {
                        let symbol = (other + digit * stride) as usize;
                        let next = (other + next_digit * stride) as usize;
                        let key = pack(at[symbol], after[next], step[symbol], 0);
                        if key != all_dead {
                            search.reach(
                                key | pack(0, 0, 0, edge.target),
                                node,
                                symbol as u32 * radix + next_digit,
                            );
                        }
                    }
                }
            }
            node += 1;
        }
        Ok(suspects)
    }
}
