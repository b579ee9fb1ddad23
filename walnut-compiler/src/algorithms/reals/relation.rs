//! Finds a small integer relation among real numbers, by the lattice reduction of Lenstra, Lenstra and Lovász in de
//! Weger's integral form. What it finds is a guess, which callers check exactly.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;
use walnut_automata::algebra::lattice::dot;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;

/// Small factors, not all zero, with which the sum of the `scaled` numbers is small too.
pub(super) fn small_relation(scaled: &[BigInt], meter: &Meter) -> MeteredResult<Vec<BigInt>> {
    let size = scaled.len();
    let row = |place: usize| {
        let unit = (0..size).map(|column| BigInt::from(u8::from(column == place)));
        Vec::from_iter(unit.chain([scaled[place].clone()]))
    };
    let mut basis = Basis::new((0..size).map(row).collect());
    let mut place = 1;
    while place < size {
        let limbs = narrow::<usize>(basis.volumes[place].bits() / u64::from(u64::BITS)) + 4;
        meter.spend(8 * size * limbs * limbs)?;
        basis.shorten(place, place - 1);
        if basis.swap_if_shorter(place) {
            place = (place - 1).max(1);
        } else {
            (0..place - 1)
                .rev()
                .for_each(|earlier| basis.shorten(place, earlier));
            place += 1;
        }
    }
    Ok(basis.rows[0][..size].to_vec())
}

struct Basis {
    rows: Vec<Vec<BigInt>>,
    /// The Gram determinants of the first 0, 1, 2, ... rows.
    volumes: Vec<BigInt>,
    /// The Gram-Schmidt coefficient of row `i` on row `j`, times `volumes[j+1]`.
    shares: Vec<Vec<BigInt>>,
}

impl Basis {
    fn new(rows: Vec<Vec<BigInt>>) -> Basis {
        let mut volumes = vec![BigInt::one()];
        let mut shares: Vec<Vec<BigInt>> = Vec::new();
        for (place, row) in rows.iter().enumerate() {
            let mut own: Vec<BigInt> = Vec::new();
            for (other, other_row) in rows[..=place].iter().enumerate() {
                let of_other = shares.get(other).unwrap_or(&own);
                let mut share = dot(row, other_row);
                for earlier in 0..other {
                    share = (&volumes[earlier + 1] * share - &own[earlier] * &of_other[earlier])
                        / &volumes[earlier];
                }
                own.push(share);
            }
            volumes.extend(own.pop());
            shares.push(own);
        }
        Basis {
            rows,
            volumes,
            shares,
        }
    }

    /// Subtracts the nearest multiple of an `earlier` row.
    fn shorten(&mut self, place: usize, earlier: usize) {
        let volume = &self.volumes[earlier + 1];
        let times = BigInt::div_floor(&(&self.shares[place][earlier] * 2 + volume), &(volume * 2));
        self.shares[place][earlier] -= &times * volume;
        for table in [&mut self.rows, &mut self.shares] {
            let (before, after) = table.split_at_mut(place);
            for (entry, other) in after[0].iter_mut().zip(&before[earlier]) {
                *entry -= &times * other;
            }
        }
    }

    /// Exchanges a row with the one before, if that shrinks their volume to under three quarters.
    fn swap_if_shorter(&mut self, place: usize) -> bool {
        let share = self.shares[place][place - 1].clone();
        let [before, here, after] =
            [place - 1, place, place + 1].map(|place| self.volumes[place].clone());
        let swapped = (before * &after + &share * &share) / &here;
        if &swapped * 4 >= &here * 3 {
            return false;
        }
        self.rows.swap(place - 1, place);
        self.shares[place].pop();
        self.shares.swap(place - 1, place);
        self.shares[place].push(share.clone());
        for later in &mut self.shares[place + 1..] {
            let old = later[place].clone();
            later[place] = (&after * &later[place - 1] - &share * &old) / &here;
            later[place - 1] = (&swapped * old + &share * &later[place]) / &after;
        }
        self.volumes[place] = swapped;
        true
    }
}
