//! The word of a count of high rank, without reducing the count.
//!
//! Two vectors are the same state if they give the same value with every suffix. That is so if they
//! agree on the columns that the suffixes make, and it is most unlikely that two others agree on a random
//! combination of those columns. A vector's *fingerprint* is its products with four such combinations,
//! each modulo a random prime. `docs/proofs.md` bounds the chance of an error by 2^-100.

mod primes;
mod probe;
mod walk;

use num_bigint::BigInt;
use probe::Probe;
use walk::Walk;
use walnut_automata::automata::{Dfa, Symbol};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;

use super::words::numbers;
use crate::formats::{Matrices, sparse};

const PRIMES: usize = 4;
const PRIME_BITS: u32 = 59;
/// There are more than 2^52 primes of so many bits.
const BITS_OF_CHOICE: u32 = 52;
const BITS_OF_CERTAINTY: u32 = 100;

/// A residue for each prime.
type Fingerprint = [u64; PRIMES];
/// The entries that are not zero. They are so small that no sum of products with residues overflows.
type Vector = Vec<(u32, i32)>;

/// A count whose entries fit 32 bits.
struct Small {
    initial: Vector,
    /// For each coordinate, its rows that are not zero.
    rows: Vec<Vec<(Symbol, Vector)>>,
    terminal: Vec<i32>,
    symbols: usize,
}

/// `None` if the method does not apply: an entry is too large, or the chance of an error would be.
pub(crate) fn word_by_fingerprints(
    count: &Matrices,
    most_states: usize,
    meter: &Meter,
) -> MeteredResult<Option<Dfa>> {
    let small = Small::of(count).filter(|small| small.is_certain_enough(most_states));
    let Some(small) = &small else {
        return Ok(None);
    };
    let probe = Probe::of(small, meter)?;
    Walk::new(small, &probe, numbers(count, meter)?).word(most_states, meter)
}

impl Small {
    fn of(count: &Matrices) -> Option<Small> {
        let small = |entry: &BigInt| i32::try_from(entry).ok();
        let vector = |entries: &[(u32, BigInt)]| -> Option<Vector> {
            entries
                .iter()
                .map(|(place, entry)| Some((*place, small(entry)?)))
                .collect()
        };
        let mut rows = vec![Vec::new(); count.rank()];
        for (symbol, matrix) in count.symbols().zip(&count.matrices) {
            for (rows, row) in rows
                .iter_mut()
                .zip(matrix)
                .filter(|(_, row)| !row.is_empty())
            {
                rows.push((symbol, vector(row)?));
            }
        }
        Some(Small {
            initial: vector(&sparse(&count.initial))?,
            rows,
            terminal: count.terminal.iter().map(small).collect::<Option<_>>()?,
            symbols: count.matrices.len(),
        })
    }

    /// The bound of `docs/proofs.md`, with each logarithm rounded against it.
    fn is_certain_enough(&self, most_states: usize) -> bool {
        let bits = |number: u64| number.max(1).ilog2() + 1;
        let norm = |(_, row): &(Symbol, Vector)| {
            row.iter()
                .map(|entry| u64::from(entry.1.unsigned_abs()))
                .sum()
        };
        let growth = bits(self.rows.iter().flatten().map(norm).max().unwrap_or(1));
        let rank = self.rows.len() as u64;
        // Two vectors that differ on some suffix differ on a short one, by a number of so many bits.
        let difference = rank
            .strict_mul(growth.into())
            .strict_add(u64::from(2 * i32::BITS + bits(rank)));
        let bad_primes = difference.div_ceil((PRIME_BITS - 1).into());
        let roots = rank
            .strict_mul(2)
            .div_ceil(1 << (PRIME_BITS - 1 - BITS_OF_CHOICE));
        let of_one_prime = BITS_OF_CHOICE.saturating_sub(bits(bad_primes.strict_add(roots)));
        let pairs = 2 * bits(most_states as u64) + bits(self.symbols as u64);
        narrow::<u32>(PRIMES) * of_one_prime >= BITS_OF_CERTAINTY + pairs
    }
}
