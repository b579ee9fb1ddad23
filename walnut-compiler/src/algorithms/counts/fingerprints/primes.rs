//! Random primes of 59 bits, and arithmetic modulo one.

use std::hash::{BuildHasher, RandomState};

use walnut_automata::narrowing::narrow;

use super::PRIME_BITS;

/// So many products of residues add up to less than a prime times 2^64.
pub(super) const MOST_PRODUCTS: usize = 32;

/// SipHash under a key from the operating system.
#[derive(Default)]
pub(super) struct Unpredictable(RandomState, u64);

impl Unpredictable {
    /// A number below 2^`bits`.
    pub fn next(&mut self, bits: u32) -> u64 {
        self.1 = self.1.strict_add(1);
        self.0.hash_one(self.1) >> (u64::BITS - bits)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Modulus {
    pub prime: u64,
    /// Times the prime, this is -1 modulo 2^64.
    inverse: u64,
}

impl Modulus {
    pub fn random(random: &mut Unpredictable) -> Modulus {
        let mut candidates =
            std::iter::repeat_with(|| random.next(PRIME_BITS) | 1 << (PRIME_BITS - 1) | 1);
        let prime = candidates
            .find(|&number| is_prime(number))
            .expect("they never end");
        // Each round of Newton's method doubles the bits that are right.
        let improved =
            |inverse: u64, _| inverse.wrapping_mul(inverse.wrapping_mul(prime).wrapping_add(2));
        let inverse = (0..u64::BITS.ilog2()).fold(1, improved);
        Modulus { prime, inverse }
    }

    pub fn residue(self, number: i128) -> u64 {
        narrow(number.rem_euclid(self.prime.into()))
    }

    pub fn product(self, left: u64, right: u64) -> u64 {
        product(left, right, self.prime)
    }

    /// `residue + sum / 2^64`, by Montgomery's reduction.
    #[inline]
    #[allow(clippy::cast_possible_truncation)]
    pub fn plus_reduced(self, residue: u64, sum: u128) -> u64 {
        let multiple =
            u128::from((sum as u64).wrapping_mul(self.inverse)).wrapping_mul(self.prime.into());
        let reduced = self.below_prime((sum.wrapping_add(multiple) >> u64::BITS) as u64);
        self.below_prime(residue.wrapping_add(reduced))
    }

    /// The `number` is less than twice the prime.
    #[inline]
    fn below_prime(self, number: u64) -> u64 {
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
