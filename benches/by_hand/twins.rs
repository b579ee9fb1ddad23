//! What one would write by hand.

pub fn is_leap(year: u64) -> bool {
    year.is_multiple_of(4) & (!year.is_multiple_of(100) | year.is_multiple_of(400))
}

#[inline]
pub fn rudin_shapiro(n: u128) -> bool {
    (n & n >> 1).count_ones() % 2 == 1
}

/// Schroeppel's way to the digits.
#[inline]
pub fn is_odd_in_base_minus_2(n: i64) -> bool {
    const NEGATIVE_PLACES: i128 = 0xaa_aaaa_aaaa_aaaa_aaaa;
    ((i128::from(n) + NEGATIVE_PLACES) ^ NEGATIVE_PLACES).count_ones() % 2 == 1
}

#[inline]
pub fn has_odd_twos(mut n: u64) -> bool {
    let mut is_odd = false;
    while n > 0 {
        is_odd ^= n % 3 == 2;
        n /= 3;
    }
    is_odd
}

/// 1, 2, 3, 5, and so on for as long as they fit.
const FIBONACCI: [u128; 185] = {
    let mut weights = [1; 185];
    weights[1] = 2;
    let mut place = 2;
    while place < weights.len() {
        weights[place] = weights[place - 1] + weights[place - 2];
        place += 1;
    }
    weights
};

#[inline]
pub fn is_odd_in_fibonacci(mut n: u128) -> bool {
    const PLACES_OF_A_U64: usize = 92;
    let places = if n > u64::MAX.into() {
        FIBONACCI.len()
    } else {
        PLACES_OF_A_U64
    };
    let mut is_odd = false;
    for &weight in FIBONACCI[..places].iter().rev() {
        let fits = n >= weight;
        n -= weight * u128::from(fits);
        is_odd ^= fits;
    }
    is_odd
}

/// The golden ratio times `n`, rounded down, for `n` below `2^62`.
#[inline]
pub fn wythoff(n: u64) -> Option<u64> {
    let n = u128::from(n);
    u64::try_from(n.midpoint((5 * n * n).isqrt())).ok()
}
