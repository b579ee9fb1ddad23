//! Hashes any prefix of an automatic word, in time proportional to the number of digits of its
//! length.
//!
//! The hash is Karp and Rabin's: the sum of each letter times a fixed ratio to the power of its
//! place, modulo a prime. The hash of a factor follows from those of two prefixes.
//!
//! The valid strings of one length form a tree whose leaves, from left to right, spell the word.
//! All subtrees with the same state and depth spell the same letters, so their hashes fit in a
//! small table. A prefix consists of the subtrees to the left of one path.

use std::ops::{Add, Mul, Sub};
use std::sync::Arc;

use walnut_automata::automata::{Dfa, StateId, Symbol};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;

/// The modulus is prime. A power of two would not do, since long blocks of the Thue-Morse word
/// collide modulo any of them.
const MODULUS: u64 = (1 << 61) - 1;
/// No more letters than this are hashed, so that the sum of two places fits a `u64`.
const MOST_LEAVES: u64 = 1 << 62;
/// The most digits of a place. Only a system whose numbers grow very slowly reaches this first.
const MOST_DEPTH: usize = 256;

/// A number lies beyond the part of the word that has been hashed.
#[derive(Clone, Copy, Debug)]
pub(super) struct OutOfRange;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Residue(u64);

impl Residue {
    const ZERO: Residue = Residue(0);
    const ONE: Residue = Residue(1);
    /// Any number with irregular digits would do.
    pub const RATIO: Residue = Residue(0x0123_4567_89ab_cdef ^ 0x1e37_79b9_7f4a_7c15);

    /// The multiplicative inverse, by Fermat's little theorem.
    pub fn inverse(self) -> Residue {
        let mut power = Residue::ONE;
        for bit in (0..u64::BITS).rev() {
            power = power * power;
            if (MODULUS - 2) >> bit & 1 == 1 {
                power = power * self;
            }
        }
        power
    }
}

impl Add for Residue {
    type Output = Residue;

    fn add(self, other: Residue) -> Residue {
        let sum = self.0 + other.0;
        Residue(if sum >= MODULUS { sum - MODULUS } else { sum })
    }
}

impl Sub for Residue {
    type Output = Residue;

    fn sub(self, other: Residue) -> Residue {
        self + Residue(MODULUS - other.0)
    }
}

impl Mul for Residue {
    type Output = Residue;

    /// 2^61 is 1, so the high bits of the product are added to the low.
    fn mul(self, other: Residue) -> Residue {
        let product = u128::from(self.0).strict_mul(other.0.into());
        let low = Residue(narrow(product & u128::from(MODULUS)));
        low + Residue(narrow(product >> MODULUS.count_ones()))
    }
}

/// Some letters in a row.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    length: u64,
    pub hash: Residue,
    /// The ratio to the power of the length.
    pub power: Residue,
}

impl Stretch {
    const EMPTY: Stretch = Stretch {
        length: 0,
        hash: Residue::ZERO,
        power: Residue::ONE,
    };

    fn then(self, next: Stretch) -> Stretch {
        Stretch {
            length: self.length.saturating_add(next.length),
            hash: self.hash + self.power * next.hash,
            power: self.power * next.power,
        }
    }
}

pub(super) struct WordHashes {
    word: Arc<Dfa>,
    /// For each depth and state, the leaves that far below it.
    subtrees: Vec<Vec<Stretch>>,
}

impl WordHashes {
    /// `word` reads the most significant digit first, and has a label for just the valid strings.
    pub fn new(word: Arc<Dfa>, ratio: Residue, meter: &Meter) -> MeteredResult<WordHashes> {
        let leaf = |&label: &u32| match label {
            0 => Stretch::EMPTY,
            _ => Stretch {
                length: 1,
                hash: Residue(label.into()),
                power: ratio,
            },
        };
        let mut level: Vec<Stretch> = word.labels().iter().map(leaf).collect();
        let mut subtrees = Vec::new();
        while subtrees.len() < MOST_DEPTH
            && level.iter().all(|subtree| subtree.length <= MOST_LEAVES)
        {
            meter.spend(word.transitions())?;
            let deeper = |state| {
                let children = word.row(state).iter().map(|edge| level[edge.target]);
                children.fold(Stretch::EMPTY, Stretch::then)
            };
            let deeper = word.state_ids().map(deeper).collect();
            subtrees.push(std::mem::replace(&mut level, deeper));
        }
        Ok(WordHashes { word, subtrees })
    }

    /// The number that `digits` spell; `None` if they are not valid.
    pub fn value(
        &self,
        digits: impl ExactSizeIterator<Item = u32>,
    ) -> Result<Option<u64>, OutOfRange> {
        let levels = self.subtrees.get(..digits.len()).ok_or(OutOfRange)?;
        let mut state = StateId::START;
        let mut value = 0;
        for (digit, level) in digits.map(Symbol::new).zip(levels.iter().rev()) {
            for edge in self
                .word
                .row(state)
                .iter()
                .take_while(|edge| edge.symbol < digit)
            {
                value += level[edge.target].length;
                if value > MOST_LEAVES {
                    return Err(OutOfRange);
                }
            }
            state = self.word.next(state, digit);
        }
        Ok((self.word.label(state) != 0).then_some(value))
    }

    /// The first `length` letters.
    pub fn prefix(&self, length: u64) -> Result<Stretch, OutOfRange> {
        let has_enough = |level: &Vec<Stretch>| level[StateId::START].length > length;
        let depth = self
            .subtrees
            .iter()
            .position(has_enough)
            .ok_or(OutOfRange)?;
        let mut prefix = Stretch::EMPTY;
        let mut state = StateId::START;
        for level in self.subtrees[..depth].iter().rev() {
            for edge in self.word.row(state) {
                state = edge.target;
                if prefix.length + level[state].length > length {
                    break;
                }
                prefix = prefix.then(level[state]);
            }
        }
        Ok(prefix)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::{session_after, stored};

    #[test]
    fn a_prefix_hashes_as_its_letters_do_one_by_one() -> MeteredResult<()> {
        let session = session_after(r#"word W[n] "?msd_fib F[n]";"#);
        let word = stored(&session, "W").dfa.clone();
        let hashes = WordHashes::new(word.clone(), Residue::RATIO, &Meter::default())?;
        let mut expected = Stretch::EMPTY;
        for bits in 0..1 << 9 {
            let digits = (0..9).rev().map(|place| bits >> place & 1);
            let Some(value) = hashes.value(digits.clone()).unwrap() else {
                continue;
            };
            assert_eq!(value, expected.length);
            let prefix = hashes.prefix(value).unwrap();
            assert_eq!((prefix.hash, prefix.power), (expected.hash, expected.power));
            expected = expected.then(Stretch {
                length: 1,
                hash: Residue(word.run(digits.map(Symbol::new)).into()),
                power: Residue::RATIO,
            });
        }
        assert_eq!(expected.length, 89);
        Ok(())
    }

    #[test]
    fn the_inverse_undoes_a_multiplication() {
        assert_eq!(Residue::RATIO * Residue::RATIO.inverse(), Residue::ONE);
    }
}
