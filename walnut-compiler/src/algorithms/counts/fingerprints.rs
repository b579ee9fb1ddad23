//! The word of a count of high rank, without reducing the count.
//!
//! Two vectors are the same state if they give the same value with every suffix. That is so if they
//! agree on the columns that the suffixes make, and it is most unlikely that two others agree on a random
//! combination of those columns. A vector's *fingerprint* is its products with four such combinations,
//! each modulo a random prime. `docs/proofs.md` bounds the chance of an error by 2^-100.

use std::hash::{BuildHasher, RandomState};

use num_bigint::BigInt;
use num_integer::Integer;
use rustc_hash::FxHashMap;
use walnut_automata::automata::{Dfa, Label, StateId, Symbol};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{as_letter, label_of};
use walnut_automata::parallel::{fill_chunks, map_chunks};

use super::words::{UNBOUNDED, numbers};
use crate::formats::{Matrices, sparse};

const PRIMES: usize = 4;
/// Each prime has this many bits. Then 32 products add up to less than the prime times 2^64.
const PRIME_BITS: u32 = 59;
const MOST_PRODUCTS: usize = 32;
/// There are more than 2^52 such primes.
const BITS_OF_CHOICE: u32 = 52;
const BITS_OF_CERTAINTY: u32 = 100;
/// The threads expand so many states between two looks at the meter.
const STATES_PER_BATCH: usize = 1 << 12;
/// The same for the entries by which they multiply the columns.
const PRODUCTS_PER_BATCH: usize = 1 << 22;
const LEAST_PARALLEL_STATES: usize = 64;
/// What it costs to reduce one fingerprint, and to look it up.
const STEPS_PER_FINGERPRINT: usize = 60;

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
    let mut probes: [Probe; PRIMES] = std::array::from_fn(|_| Probe::new(small));
    let entries: usize = small.rows.iter().flatten().map(|(_, row)| row.len()).sum();
    // Suffixes that are longer than the rank add nothing to the span of the columns.
    let rounds = (1 + PRODUCTS_PER_BATCH / (entries + 1)).min(count.rank().max(1));
    for _ in (0..count.rank()).step_by(rounds) {
        meter.spend(rounds * entries * PRIMES / 2)?;
        fill_chunks(&mut probes, meter.threads(), |_, probes| {
            for probe in probes {
                (0..rounds).for_each(|_| probe.lengthen());
            }
        });
    }
    Walk::new(small, &probes, numbers(count, meter)?).word(most_states, meter)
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

/// A random combination of the columns that the suffixes up to some length make, modulo a random prime.
struct Probe {
    prime: u64,
    /// Times the prime, this is -1 modulo 2^64.
    inverse: u64,
    column: Vec<u64>,
    /// The symbols and values that the entries have, and the identity's last. Each is a *kind*.
    kinds: Vec<(usize, u64)>,
    /// For each coordinate, the kind and the column of each entry in its rows.
    entries: Vec<Vec<(u32, u32)>>,
    random: Unpredictable,
}

/// SipHash under a key from the operating system.
struct Unpredictable(RandomState, u64);

impl Unpredictable {
    /// A number below 2^`bits`.
    fn next(&mut self, bits: u32) -> u64 {
        self.1 = self.1.strict_add(1);
        self.0.hash_one(self.1) >> (u64::BITS - bits)
    }
}

impl Probe {
    fn new(count: &Small) -> Probe {
        let mut random = Unpredictable(RandomState::new(), 0);
        let mut candidates =
            std::iter::repeat_with(|| random.next(PRIME_BITS) | 1 << (PRIME_BITS - 1) | 1);
        let prime = candidates
            .find(|&number| is_prime(number))
            .expect("they never end");
        let residue = |entry: i32| narrow::<u64>(i128::from(entry).rem_euclid(prime.into()));
        let mut kinds = Vec::new();
        let mut numbers = FxHashMap::default();
        let mut kind = |symbol: usize, value: i32| {
            *numbers.entry((symbol, value)).or_insert_with(|| {
                kinds.push((symbol, residue(value)));
                narrow::<u32>(kinds.len() - 1)
            })
        };
        let mut entries = Vec::new();
        for (place, rows) in (0..).zip(&count.rows) {
            let mut listed = vec![(kind(count.symbols, 1), place)];
            for (symbol, row) in rows {
                listed.extend(
                    row.iter()
                        .map(|&(column, value)| (kind(symbol.index(), value), column)),
                );
            }
            entries.push(listed);
        }
        // Each round of Newton's method doubles the bits that are right.
        let improved =
            |inverse: u64, _| inverse.wrapping_mul(inverse.wrapping_mul(prime).wrapping_add(2));
        Probe {
            prime,
            inverse: (0..u64::BITS.ilog2()).fold(1, improved),
            column: count.terminal.iter().copied().map(residue).collect(),
            kinds,
            entries,
            random,
        }
    }

    /// Multiplies the column by a random combination of the identity and the matrices.
    fn lengthen(&mut self) {
        let mut of_symbols = FxHashMap::default();
        let mut factor = |&(symbol, value): &(usize, u64)| {
            let random = *of_symbols
                .entry(symbol)
                .or_insert_with(|| self.random.next(PRIME_BITS - 1));
            product(random, value, self.prime)
        };
        let factors: Vec<u64> = self.kinds.iter().map(&mut factor).collect();
        let term = |sum: u128, &(kind, column): &(u32, u32)| {
            let factor = u128::from(factors[kind as usize]);
            sum.wrapping_add(factor.wrapping_mul(self.column[column as usize].into()))
        };
        let entry = |entries: &Vec<(u32, u32)>| {
            let parts = entries
                .chunks(MOST_PRODUCTS)
                .map(|part| self.reduced(part.iter().fold(0, term)));
            parts.fold(0, |sum: u64, part| self.below_prime(sum.strict_add(part)))
        };
        self.column = self.entries.iter().map(entry).collect();
    }

    /// Montgomery's reduction. It also divides by 2^64, which does no harm, since it does so to every entry.
    #[allow(clippy::cast_possible_truncation)]
    fn reduced(&self, sum: u128) -> u64 {
        let multiple =
            u128::from((sum as u64).wrapping_mul(self.inverse)).wrapping_mul(self.prime.into());
        self.below_prime((sum.wrapping_add(multiple) >> u64::BITS) as u64)
    }

    /// The `number` is less than twice the prime.
    fn below_prime(&self, number: u64) -> u64 {
        number.min(number.wrapping_sub(self.prime))
    }
}

fn product(left: u64, right: u64, modulus: u64) -> u64 {
    narrow(
        u128::from(left)
            .strict_mul(right.into())
            .strict_rem(modulus.into()),
    )
}

/// The test of Miller and Rabin, with bases that are known to suffice for 64 bits.
fn is_prime(odd: u64) -> bool {
    let before = odd.strict_sub(1);
    let passes = |base: u64| {
        let mut power = 1;
        let mut has_passed = false;
        for bit in (1..u64::BITS).rev() {
            power = product(
                product(power, power, odd),
                if before >> bit & 1 == 1 { base } else { 1 },
                odd,
            );
            let twos = before.trailing_zeros();
            has_passed |= (bit == twos && power == 1) || (bit <= twos && power == before);
        }
        has_passed
    };
    [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37]
        .into_iter()
        .all(passes)
}

struct Walk<'a> {
    count: &'a Small,
    primes: [i128; PRIMES],
    /// For each coordinate, the fingerprint of each of its rows. So a successor of a vector has its
    /// fingerprint without being computed.
    of_rows: Vec<Vec<(Symbol, Fingerprint)>>,
    start: Fingerprint,
    numbers: Dfa,
}

/// A state of the word, as a successor of a vector of the level before.
#[derive(Clone, Copy)]
struct Arrival {
    parent: u32,
    symbol: Symbol,
    /// The state of [`Walk::numbers`].
    place: StateId,
}

struct Expanded {
    vector: Vector,
    /// `None` if the value is too large for a letter.
    label: Option<Label>,
    successors: Vec<(Symbol, StateId, Fingerprint)>,
}

impl<'a> Walk<'a> {
    fn new(count: &'a Small, probes: &[Probe; PRIMES], numbers: Dfa) -> Self {
        let fingerprint = |vector: &Vector| {
            probes.each_ref().map(|probe| {
                let term = |&(place, entry): &(u32, i32)| {
                    i128::from(entry).strict_mul(probe.column[place as usize].into())
                };
                narrow(
                    vector
                        .iter()
                        .map(term)
                        .sum::<i128>()
                        .mod_floor(&probe.prime.into()),
                )
            })
        };
        let of_rows = |rows: &Vec<(Symbol, Vector)>| {
            rows.iter()
                .map(|row| (row.0, fingerprint(&row.1)))
                .collect()
        };
        Walk {
            count,
            primes: probes.each_ref().map(|probe| probe.prime.into()),
            of_rows: count.rows.iter().map(of_rows).collect(),
            start: fingerprint(&count.initial),
            numbers,
        }
    }

    /// Breadth first, so that only the vectors of two levels are kept. `None` if an entry grows too large.
    fn word(&self, most_states: usize, meter: &Meter) -> MeteredResult<Option<Dfa>> {
        let mut dfa = Dfa::under_construction(self.numbers.alphabet().clone());
        let mut states = FxHashMap::from_iter([((StateId::START, self.start), StateId::START)]);
        let mut arrivals = Vec::new();
        let mut vectors = Vec::new();
        let mut add = |expanded: Expanded,
                       vectors: &mut Vec<Vector>,
                       arrivals: &mut Vec<Arrival>| {
            let transitions = expanded.successors.len();
            meter.grow(
                (STEPS_PER_FINGERPRINT + expanded.vector.len()) * transitions,
                states.len(),
            )?;
            if states.len() + transitions > states.capacity() {
                meter.reserve_each(2 * states.capacity(), size_of::<(StateId, Fingerprint)>())?;
            }
            for (symbol, place, fingerprint) in expanded.successors {
                let next = StateId::from_index(states.len());
                let target = *states.entry((place, fingerprint)).or_insert(next);
                if target == next {
                    let parent = narrow(vectors.len());
                    arrivals.push(Arrival {
                        parent,
                        symbol,
                        place,
                    });
                }
                dfa.push_edge(symbol, target);
            }
            vectors.push(expanded.vector);
            dfa.end_state(
                expanded
                    .label
                    .filter(|_| states.len() <= most_states)
                    .ok_or(UNBOUNDED)?,
            )
        };
        add(
            self.expanded(self.count.initial.clone(), StateId::START),
            &mut vectors,
            &mut arrivals,
        )?;
        while !arrivals.is_empty() {
            let parents = std::mem::take(&mut vectors);
            for batch in std::mem::take(&mut arrivals).chunks(STATES_PER_BATCH) {
                let threads = if batch.len() < LEAST_PARALLEL_STATES {
                    1
                } else {
                    meter.threads()
                };
                let parts = map_chunks(0..batch.len(), threads, |part| {
                    let expand = |&Arrival {
                                      parent,
                                      symbol,
                                      place,
                                  }: &Arrival| {
                        Some(self.expanded(self.times(&parents[parent as usize], symbol)?, place))
                    };
                    Vec::from_iter(batch[part].iter().map(expand))
                });
                for expanded in parts.into_iter().flatten() {
                    let Some(expanded) = expanded else {
                        return Ok(None);
                    };
                    add(expanded, &mut vectors, &mut arrivals)?;
                }
            }
        }
        Ok(Some(dfa))
    }

    /// `None` if an entry of the product is too large.
    fn times(&self, vector: &Vector, symbol: Symbol) -> Option<Vector> {
        let mut products: Vec<(u32, i64)> = Vec::new();
        for &(place, factor) in vector {
            let rows = &self.count.rows[place as usize];
            if let Ok(found) = rows.binary_search_by_key(&symbol, |row| row.0) {
                let product = |&(column, entry): &(u32, i32)| {
                    (column, i64::from(factor).strict_mul(entry.into()))
                };
                products.extend(rows[found].1.iter().map(product));
            }
        }
        products.sort_unstable_by_key(|product| product.0);
        let mut sums = Vector::new();
        for same in products.chunk_by(|one, other| one.0 == other.0) {
            let sum: i128 = same.iter().map(|product| i128::from(product.1)).sum();
            if sum != 0 {
                sums.push((same[0].0, sum.try_into().ok()?));
            }
        }
        sums.shrink_to_fit();
        Some(sums)
    }

    fn expanded(&self, vector: Vector, place: StateId) -> Expanded {
        // A product has at most 90 bits, and a vector fewer than 2^32 entries.
        let mut sums = vec![[0_i128; PRIMES]; self.count.symbols];
        let mut value: i128 = 0;
        for &(coordinate, entry) in &vector {
            let add = |sum: i128, factor: i128| sum.wrapping_add(factor.wrapping_mul(entry.into()));
            value = add(value, self.count.terminal[coordinate as usize].into());
            for (symbol, fingerprint) in &self.of_rows[coordinate as usize] {
                for (sum, &residue) in sums[*symbol].iter_mut().zip(fingerprint) {
                    *sum = add(*sum, residue.cast_signed().into());
                }
            }
        }
        let reduced = |sums: &[i128; PRIMES]| {
            std::array::from_fn(|lane| narrow(sums[lane].rem_euclid(self.primes[lane])))
        };
        let edges = self.numbers.row(place).iter();
        let letter = as_letter(&value.into());
        Expanded {
            vector,
            label: letter.map(|letter| label_of(letter) * self.numbers.label(place)),
            successors: edges
                .map(|edge| (edge.symbol, edge.target, reduced(&sums[edge.symbol])))
                .collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primes_are_told_from_strong_pseudoprimes() {
        for odd in (39..3000).step_by(2) {
            assert_eq!(
                is_prime(odd),
                (3..odd).all(|divisor| odd % divisor != 0),
                "{odd}"
            );
        }
        assert!(is_prime((1 << 61) - 1));
        assert!(!is_prime(3_825_123_056_546_413_051));
    }
}
