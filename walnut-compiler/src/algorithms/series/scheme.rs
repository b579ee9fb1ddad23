//! The linear scheme of a quotient's coefficients, and its word.
//!
//! Write the series as `S/Q^m`. For a large enough `m`, there is a polynomial `H` with `1/Q(x)^m = H(x)/Q(x^p)^m` modulo the
//! prime power. So to take the coefficients whose index ends in the digit `d` is to take those terms of `S*H`, and the result has
//! the same form. That is a linear map on the numerators `S`, which stay within finitely many monomials.

use std::collections::{BTreeMap, VecDeque};

use num_bigint::BigInt;
use num_integer::Integer;
use rustc_hash::FxHashMap;
use walnut_automata::automata::{Alphabet, Dfa, Label, explore};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Direction, label_of};

use super::Coefficients;
use super::module::{Module, PrimePower};
use super::polynomial::{CONSTANT, Monomial, Polynomial, product_of};

/// What it costs to find the monomial of one entry.
const STEPS_PER_ENTRY: usize = 20;

/// The value of a string, least significant digit first, is the row times its matrices times the column.
struct Scheme {
    row: Vec<u32>,
    /// For each symbol, the row, the column and the value of the entries that are not zero, in the order of the rows.
    matrices: Vec<Vec<(u32, u32, u32)>>,
    column: Vec<u32>,
}

/// The minimal word of the `coefficients`, in a `base` that is a power of the prime.
pub(crate) fn word(
    coefficients: &Coefficients,
    modulus: PrimePower,
    (base, direction): (PrimePower, Direction),
    meter: &Meter,
) -> MeteredResult<Dfa> {
    let indices = coefficients.indices.len();
    let small_digits = Alphabet::new(vec![base.prime; indices])?;
    let mut scheme =
        Scheme::of(coefficients, modulus, &small_digits, meter)?.observed(modulus, meter)?;
    let mut places = Vec::from_iter((0..base.exponent).map(|place| base.prime.pow(place)));
    if direction == Direction::Msd {
        scheme = scheme.transposed().observed(modulus, meter)?;
        places.reverse();
    }
    let steps = scheme.matrices.iter().map(Vec::len).max().unwrap_or(0) + scheme.row.len();
    let by_columns = scheme.transposed();
    let alphabet = Alphabet::new(vec![base.value(); indices])?;
    let dfa = explore(
        alphabet.clone(),
        scheme.row.clone(),
        meter,
        |vector, row| {
            for symbol in alphabet.symbols() {
                meter.spend(steps * places.len())?;
                let mut next = vector.clone();
                for place in &places {
                    let small = small_digits.symbol(
                        alphabet
                            .digits(symbol)
                            .map(|digit| digit / place % base.prime),
                    );
                    next = times(&by_columns.matrices[small], &next, modulus);
                }
                row.push((symbol, next));
            }
            let value = modulus.dot(vector.iter().copied().zip(scheme.column.iter().copied()));
            Ok::<Label, _>(label_of(narrow(value)))
        },
    )?;
    dfa.minimized(meter)
}

/// The matrix times the `column`.
fn times(matrix: &[(u32, u32, u32)], column: &[u32], modulus: PrimePower) -> Vec<u32> {
    let mut product = vec![0; column.len()];
    for row in matrix.chunk_by(|one, other| one.0 == other.0) {
        let pairs = row
            .iter()
            .map(|&(_, place, value)| (value, column[place as usize]));
        product[row[0].0 as usize] = modulus.dot(pairs);
    }
    product
}

type Residues = BTreeMap<Monomial, u32>;

/// Polynomials modulo the prime power, with the denominator `Q`.
struct Ring<'a> {
    denominator: &'a Polynomial,
    modulus: PrimePower,
    meter: &'a Meter<'a>,
}

impl Ring<'_> {
    /// The `factor` has few terms, so no squaring would help.
    fn times_power(
        &self,
        polynomial: &Polynomial,
        factor: &Polynomial,
        exponent: u32,
    ) -> MeteredResult<Polynomial> {
        (0..exponent).try_fold(self.reduced(polynomial.clone()), |product, _| {
            Ok(self.reduced(product.times(factor, self.meter)?))
        })
    }

    fn reduced(&self, mut polynomial: Polynomial) -> Polynomial {
        let modulus = BigInt::from(self.modulus.value());
        polynomial.0.retain(|_, coefficient| {
            *coefficient = coefficient.mod_floor(&modulus);
            *coefficient != BigInt::ZERO
        });
        polynomial
    }

    /// An `m` for which `H` is a polynomial. `docs/proofs.md` shows that it is.
    fn order(&self) -> u32 {
        let PrimePower { prime, exponent } = self.modulus;
        (1..)
            .find(|&order: &u32| order - order.div_ceil(prime) >= exponent - 1)
            .expect("it grows")
    }

    /// `H`, which is `Q(x^p)^m / Q^m`.
    fn correction(&self) -> MeteredResult<Residues> {
        let stretched = self.denominator.stretched(narrow(self.modulus.prime))?;
        let power = self.times_power(&Polynomial::constant(1), &stretched, self.order())?;
        (0..self.order()).try_fold(self.residues(&power), |dividend, _| self.quotient(dividend))
    }

    fn residues(&self, polynomial: &Polynomial) -> Residues {
        let terms = polynomial.0.iter();
        terms
            .map(|(monomial, coefficient)| (*monomial, self.modulus.residue(coefficient)))
            .collect()
    }

    /// Long division by `Q`, whose first monomial is its constant term. It must leave no remainder.
    fn quotient(&self, mut rest: Residues) -> MeteredResult<Residues> {
        let modulus = self.modulus;
        let mut divisor = self.residues(self.denominator);
        let inverse = modulus.inverse(divisor.remove(&CONSTANT).expect("it has a constant term"));
        let mut quotient = Vec::new();
        while let Some((monomial, coefficient)) = rest.pop_first() {
            self.meter
                .grow(STEPS_PER_ENTRY * (1 + divisor.len()), quotient.len())?;
            let factor = modulus.dot([(coefficient, inverse)].into_iter());
            if factor == 0 {
                continue;
            }
            quotient.push((monomial, factor));
            for (other, &coefficient) in &divisor {
                let entry = rest.entry(product_of(&monomial, other)?).or_default();
                *entry =
                    modulus.dot([(*entry, 1), (modulus.value() - factor, coefficient)].into_iter());
            }
        }
        Ok(quotient.into_iter().collect())
    }
}

impl Scheme {
    fn of(
        coefficients: &Coefficients,
        modulus: PrimePower,
        alphabet: &Alphabet,
        meter: &Meter,
    ) -> MeteredResult<Scheme> {
        let denominator = &coefficients.denominator;
        let ring = Ring {
            denominator,
            modulus,
            meter,
        };
        let numerator = ring.times_power(&coefficients.numerator, denominator, ring.order() - 1)?;
        let (prime, indices) = (narrow::<i32>(modulus.prime), coefficients.indices.len());
        // Only terms count in which the other variables have multiples of the prime as exponents.
        let class = |monomial: Monomial| -> Monomial {
            std::array::from_fn(|variable| {
                if variable < indices {
                    0
                } else {
                    monomial[variable].rem_euclid(prime)
                }
            })
        };
        let mut by_class: FxHashMap<Monomial, Vec<(Monomial, u32)>> = FxHashMap::default();
        for (monomial, coefficient) in ring.correction()? {
            let terms = by_class
                .entry(class(monomial.map(i32::saturating_neg)))
                .or_default();
            terms.push((monomial, coefficient));
        }
        let mut monomials = Vec::from_iter(numerator.0.keys().copied());
        let mut numbers: FxHashMap<Monomial, u32> = monomials.iter().copied().zip(0..).collect();
        meter.reserve_each(alphabet.size() as usize, size_of::<Vec<u32>>())?;
        let mut matrices = vec![Vec::new(); alphabet.size() as usize];
        let mut source = 0;
        while let Some(&monomial) = monomials.get(source) {
            let terms = by_class
                .get(&class(monomial))
                .map_or(&[][..], Vec::as_slice);
            meter.grow(STEPS_PER_ENTRY * (1 + terms.len()), monomials.len())?;
            for (other, coefficient) in terms {
                let product = product_of(&monomial, other)?;
                let digits = product[..indices]
                    .iter()
                    .map(|exponent| narrow(exponent.rem_euclid(prime)));
                let rest = product.map(|exponent| exponent.div_euclid(prime));
                let target = *numbers.entry(rest).or_insert_with(|| {
                    monomials.push(rest);
                    narrow(monomials.len() - 1)
                });
                matrices[alphabet.symbol(digits)].push((narrow(source), target, *coefficient));
            }
            source += 1;
        }
        // No other monomial of a numerator has its inverse in the expansion of `1/Q^m`.
        let first = BigInt::from(modulus.inverse(modulus.residue(&denominator.constant_term())));
        let first = modulus.residue(&first.pow(ring.order()));
        Ok(Scheme {
            row: monomials
                .iter()
                .map(|monomial| modulus.residue(&numerator.coefficient(monomial)))
                .collect(),
            matrices,
            column: monomials
                .iter()
                .map(|monomial| if *monomial == CONSTANT { first } else { 0 })
                .collect(),
        })
    }

    fn transposed(&self) -> Scheme {
        let transpose = |matrix: &Vec<(u32, u32, u32)>| {
            let mut entries = Vec::from_iter(
                matrix
                    .iter()
                    .map(|&(row, column, value)| (column, row, value)),
            );
            entries.sort_unstable();
            entries
        };
        Scheme {
            row: self.column.clone(),
            matrices: self.matrices.iter().map(transpose).collect(),
            column: self.row.clone(),
        }
    }

    /// The same values from a scheme whose rows are the products of this one's with all the columns that suffixes make. Two
    /// different rows then differ on some suffix, so that they are different states of the minimal automaton.
    fn observed(&self, modulus: PrimePower, meter: &Meter) -> MeteredResult<Scheme> {
        let image = |matrix: &[(u32, u32, u32)], column: &[u32]| {
            meter.spend(matrix.len() + column.len())?;
            Ok(times(matrix, column, modulus))
        };
        let mut columns = Module::new(modulus);
        let mut pending = VecDeque::from([self.column.clone()]);
        columns.add(self.column.clone(), meter)?;
        while let Some(column) = pending.pop_front() {
            for matrix in &self.matrices {
                let next = image(matrix, &column)?;
                if columns.add(next.clone(), meter)? {
                    pending.push_back(next);
                }
            }
        }
        let mut matrices = Vec::new();
        for matrix in &self.matrices {
            let mut entries = Vec::new();
            for (place, column) in (0..).zip(columns.rows()) {
                let factors = (0..).zip(columns.reduce(&mut image(matrix, column)?, meter)?);
                entries.extend(
                    factors
                        .filter(|factor| factor.1 != 0)
                        .map(|(row, factor)| (row, place, factor)),
                );
            }
            entries.sort_unstable();
            matrices.push(entries);
        }
        let with_row =
            |column: &Vec<u32>| modulus.dot(self.row.iter().copied().zip(column.iter().copied()));
        Ok(Scheme {
            row: columns.rows().map(with_row).collect(),
            matrices,
            column: columns.reduce(&mut self.column.clone(), meter)?,
        })
    }
}
