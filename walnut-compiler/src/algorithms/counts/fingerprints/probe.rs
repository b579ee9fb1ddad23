//! A random combination of the columns that all suffixes make, modulo each of some random primes.

use rustc_hash::FxHashMap;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::parallel::fill_chunks;

use super::primes::{MOST_PRODUCTS, Modulus, Unpredictable};
use super::{Fingerprint, PRIME_BITS, PRIMES, Small};

/// Fewer entries than this are not worth a thread for one round.
const LEAST_PARALLEL_ENTRIES: usize = 1 << 15;

pub(super) struct Probe {
    pub moduli: [Modulus; PRIMES],
    pub column: Vec<Fingerprint>,
}

/// The entries of all the matrices, and of the identity as one more.
struct Entries {
    /// The matrices and values that the entries have. Each pair is a *kind*.
    kinds: Vec<(usize, i32)>,
    /// For each coordinate, the kind and the column of each entry in its rows.
    rows: Vec<Vec<(u32, u32)>>,
}

impl Entries {
    fn of(count: &Small) -> Entries {
        let mut kinds = Vec::new();
        let mut numbers = FxHashMap::default();
        let mut kind = |matrix: usize, value: i32| {
            *numbers.entry((matrix, value)).or_insert_with(|| {
                kinds.push((matrix, value));
                narrow::<u32>(kinds.len() - 1)
            })
        };
        let mut rows = Vec::new();
        for (place, of_symbols) in (0..).zip(&count.rows) {
            let mut listed = vec![(kind(count.symbols, 1), place)];
            for (symbol, row) in of_symbols {
                listed.extend(
                    row.iter()
                        .map(|&(column, value)| (kind(symbol.index(), value), column)),
                );
            }
            rows.push(listed);
        }
        Entries { kinds, rows }
    }
}

impl Probe {
    pub fn of(count: &Small, meter: &Meter) -> MeteredResult<Probe> {
        let mut random = Unpredictable::default();
        let moduli: [Modulus; PRIMES] = std::array::from_fn(|_| Modulus::random(&mut random));
        let residues = |entry: i32| moduli.map(|modulus| modulus.residue(entry.into()));
        let Entries { kinds, rows } = Entries::of(count);
        let entries: usize = rows.iter().map(Vec::len).sum();
        let threads = meter.threads_for(entries, LEAST_PARALLEL_ENTRIES);
        let mut column = Vec::from_iter(count.terminal.iter().copied().map(residues));
        let mut longer = column.clone();
        // Each round multiplies the column by a random combination of the identity and the matrices.
        // Suffixes that are longer than the rank add nothing to the span of the columns.
        for _ in 0..rows.len() {
            meter.spend((entries + kinds.len()) * PRIMES / 2)?;
            let mut of_matrices: FxHashMap<usize, Fingerprint> = FxHashMap::default();
            let factor = |&(matrix, value): &(usize, i32)| -> Fingerprint {
                let weights = of_matrices
                    .entry(matrix)
                    .or_insert_with(|| std::array::from_fn(|_| random.next(PRIME_BITS - 1)));
                let value = residues(value);
                std::array::from_fn(|lane| moduli[lane].product(weights[lane], value[lane]))
            };
            let factors = Vec::from_iter(kinds.iter().map(factor));
            fill_chunks(&mut longer, threads, |first, part| {
                for (entry, row) in part.iter_mut().zip(&rows[first..]) {
                    *entry = row_times(row, &factors, &column, &moduli);
                }
            });
            std::mem::swap(&mut column, &mut longer);
        }
        Ok(Probe { moduli, column })
    }
}

/// The reduction also divides by 2^64, which does no harm, since it does so to every entry.
fn row_times(
    row: &[(u32, u32)],
    factors: &[Fingerprint],
    column: &[Fingerprint],
    moduli: &[Modulus; PRIMES],
) -> Fingerprint {
    let mut result = [0; PRIMES];
    for part in row.chunks(MOST_PRODUCTS) {
        let mut sums = [0_u128; PRIMES];
        for &(kind, place) in part {
            let (factors, entries) = (&factors[kind as usize], &column[place as usize]);
            for lane in 0..PRIMES {
                let product = u128::from(factors[lane]).wrapping_mul(entries[lane].into());
                sums[lane] = sums[lane].wrapping_add(product);
            }
        }
        for lane in 0..PRIMES {
            result[lane] = moduli[lane].plus_reduced(result[lane], sums[lane]);
        }
    }
    result
}
