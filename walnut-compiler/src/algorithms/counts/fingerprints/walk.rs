//! Explores the vectors that the row of a count reaches, and tells them apart by their fingerprints.

use rustc_hash::FxHashMap;
use walnut_automata::automata::{Dfa, Label, StateId, Symbol};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{as_letter, label_of};
use walnut_automata::parallel::map_chunks;

use super::primes::Modulus;
use super::{Fingerprint, PRIMES, Probe, Small, Vector};
use crate::algorithms::counts::words::UNBOUNDED;

/// The threads expand so many states between two looks at the meter.
const STATES_PER_BATCH: usize = 1 << 12;
const LEAST_PARALLEL_STATES: usize = 64;
/// What it costs to reduce one fingerprint, and to look it up.
const STEPS_PER_FINGERPRINT: usize = 60;

pub(super) struct Walk<'a> {
    count: &'a Small,
    moduli: [Modulus; PRIMES],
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
    pub fn new(count: &'a Small, probe: &Probe, numbers: Dfa) -> Self {
        let fingerprint = |vector: &Vector| -> Fingerprint {
            std::array::from_fn(|lane| {
                let term = |&(place, entry): &(u32, i32)| {
                    i128::from(entry).strict_mul(probe.column[place as usize][lane].into())
                };
                probe.moduli[lane].residue(vector.iter().map(term).sum())
            })
        };
        let of_rows = |rows: &Vec<(Symbol, Vector)>| {
            rows.iter()
                .map(|row| (row.0, fingerprint(&row.1)))
                .collect()
        };
        Walk {
            count,
            moduli: probe.moduli,
            of_rows: count.rows.iter().map(of_rows).collect(),
            start: fingerprint(&count.initial),
            numbers,
        }
    }

    /// Breadth first, so that only the vectors of two levels are kept. `None` if an entry grows too large.
    pub fn word(&self, most_states: usize, meter: &Meter) -> MeteredResult<Option<Dfa>> {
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
                let threads = meter.threads_for(batch.len(), LEAST_PARALLEL_STATES);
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
            std::array::from_fn(|lane| self.moduli[lane].residue(sums[lane]))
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
