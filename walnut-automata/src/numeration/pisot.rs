//! Checks the Pisot condition: the characteristic polynomial of a recurrence has one root outside
//! the unit circle, and all the others strictly inside.
//!
//! For example, the Fibonacci recurrence has the roots 1.618 and -0.618. Without this condition the
//! search for an adder may never end. Floating point is good enough, since the check only refuses a
//! morphism early, and an adder that is found is still proved.
//!
//! A recurrence may link only every `p`-th term, as that of an Ostrowski system with period `p` does. The condition is then
//! asked of those terms alone.

use std::ops::{Mul, Sub};

use crate::numeration::error::{Error, Result};

/// A root whose size is this close to 1 counts as on the circle, to allow for rounding.
const MARGIN: f64 = 1e-4;
/// How often each root is improved. It is generous, since multiple roots converge slowly.
const ROUNDS: usize = 2000;
/// The first guesses are the powers of this. It is neither real nor a root of unity, so that they
/// are distinct and can reach roots that are not real.
const SEED: Complex = Complex::new(0.4, 0.9);

/// A recurrence of Pisot type, which links every `period`-th term.
#[derive(PartialEq)]
pub struct PisotRecurrence {
    pub period: usize,
    /// Those of the linked terms, the nearest first. The last is not zero.
    pub factors: Vec<i64>,
}

/// In the recurrence, a term is the sum of the ones before it, nearest first, times `factors`.
pub(super) fn check_pisot(factors: &[i64]) -> Result<PisotRecurrence> {
    let period = period_of(factors);
    let mut linked = Vec::from_iter(factors.iter().copied().skip(period - 1).step_by(period));
    while linked.pop_if(|factor| *factor == 0).is_some() {}
    let per_digit = |size: f64| size.powf(1.0 / period as f64);
    let reason = match Vec::from_iter(root_sizes(&linked).into_iter().map(per_digit))[..] {
        [largest, second, ..] if largest > 1.0 + MARGIN && second > 1.0 - MARGIN => format!(
            "beside {largest:.4} it has an eigenvalue of size {second:.4}, which is not below 1"
        ),
        [largest, ..] if largest > 1.0 + MARGIN => {
            return Ok(PisotRecurrence {
                period,
                factors: linked,
            });
        }
        _ => "its images do not grow exponentially".to_string(),
    };
    let hint = "a Dumont-Thomas system has an adder when the lengths of the images grow like the \
                powers of a Pisot number";
    Err(Error::Refused {
        reason: format!("this morphism is not Pisot: {reason}"),
        hint: Some(hint),
    })
}

/// The greatest `p` such that the recurrence links only terms that are a multiple of `p` apart.
fn period_of(factors: &[i64]) -> usize {
    let divides_all = |period: &usize| {
        let mut distances = (1_usize..).zip(factors);
        distances.all(|(distance, &factor)| factor == 0 || distance.is_multiple_of(*period))
    };
    (1..=factors.len()).rfind(divides_all).unwrap_or(1)
}

pub(super) fn largest_root(factors: &[i64]) -> f64 {
    root_sizes(factors).first().copied().unwrap_or(0.0)
}

/// The absolute values of the roots other than 0, largest first, by the Durand-Kerner iteration.
fn root_sizes(mut factors: &[i64]) -> Vec<f64> {
    while let [earlier @ .., 0] = factors {
        factors = earlier;
    }
    let mut roots = Vec::with_capacity(factors.len());
    let mut power = SEED;
    for _ in factors {
        roots.push(power);
        power = power * SEED;
    }
    for _ in 0..ROUNDS {
        for index in 0..roots.len() {
            roots[index] = improved(factors, &roots, index);
        }
    }
    let mut sizes: Vec<f64> = roots.into_iter().map(Complex::size).collect();
    sizes.sort_by(|left, right| right.total_cmp(left));
    sizes
}

/// A step of Newton's method for one root, with the slope estimated from the other roots.
fn improved(factors: &[i64], roots: &[Complex], index: usize) -> Complex {
    let root = roots[index];
    let mut value = Complex::ONE;
    for &factor in factors {
        value = value * root - Complex::new(factor as f64, 0.0);
    }
    let mut slope = Complex::ONE;
    for (other_index, &other) in roots.iter().enumerate() {
        if other_index != index {
            slope = slope * (root - other);
        }
    }
    match slope.inverse() {
        Some(inverse) => root - value * inverse,
        None => root,
    }
}

#[derive(Clone, Copy)]
struct Complex {
    real: f64,
    imaginary: f64,
}

impl Complex {
    const ONE: Complex = Complex::new(1.0, 0.0);

    const fn new(real: f64, imaginary: f64) -> Complex {
        Complex { real, imaginary }
    }

    fn size(self) -> f64 {
        self.real.hypot(self.imaginary)
    }

    fn inverse(self) -> Option<Complex> {
        let norm = self.real * self.real + self.imaginary * self.imaginary;
        (norm > 0.0).then(|| Complex::new(self.real / norm, -self.imaginary / norm))
    }
}

impl Sub for Complex {
    type Output = Complex;

    fn sub(self, other: Complex) -> Complex {
        Complex::new(self.real - other.real, self.imaginary - other.imaginary)
    }
}

impl Mul for Complex {
    type Output = Complex;

    fn mul(self, other: Complex) -> Complex {
        Complex {
            real: self.real * other.real - self.imaginary * other.imaginary,
            imaginary: self.real * other.imaginary + self.imaginary * other.real,
        }
    }
}
