//! Writes numbers for people: exactly, in a form that a predicate reads back, and in decimals.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use walnut_automata::meter::{Meter, MeteredResult};

use super::root::RootCounter;
use super::{Number, RealRoot};
use crate::algorithms::quadratic::Quadratic;

#[derive(Clone, Copy)]
pub(crate) enum Rounding {
    Down,
    Nearest,
    Up,
}

/// `3*x^2 - x + (1 + sqrt(5))/2`, from the text of each factor and of what it multiplies. That may be empty.
pub(crate) fn sum_text(terms: impl IntoIterator<Item = (String, String)>) -> String {
    let mut text = String::new();
    for (factor, rest) in terms.into_iter().filter(|(factor, _)| factor != "0") {
        let is_sum = is_sum(&factor);
        let size = factor
            .strip_prefix('-')
            .filter(|_| !is_sum || rest.is_empty());
        text += match (size.is_some(), text.is_empty()) {
            (false, true) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (true, false) => " - ",
        };
        text += &match size.unwrap_or(&factor) {
            size if rest.is_empty() => size.to_string(),
            "1" => rest,
            size if is_sum => format!("({size})*{rest}"),
            size => format!("{size}*{rest}"),
        };
    }
    if text.is_empty() {
        "0".to_string()
    } else {
        text
    }
}

/// `x^3`, or `x`, or nothing for the exponent 0.
pub(crate) fn power_text(base: &str, exponent: usize) -> String {
    match exponent {
        0 => String::new(),
        1 => base.to_string(),
        _ => format!("{base}^{exponent}"),
    }
}

/// `2^k` or `(1 + sqrt(2))^k`, or nothing for the base 1.
pub(crate) fn exponential_text(base: &str) -> String {
    match base {
        "1" => String::new(),
        _ if base.contains(['+', '-', '*', '/']) && !base.starts_with("root") => {
            format!("({base})^k")
        }
        _ => format!("{base}^k"),
    }
}

/// The `factors` that are not empty, with the `sign` between them.
pub(crate) fn product_text(factors: [String; 2], sign: &str) -> String {
    Vec::from_iter(factors.into_iter().filter(|factor| !factor.is_empty())).join(sign)
}

/// The same as an order of growth.
pub(crate) fn order_text(factors: [String; 2]) -> String {
    match product_text(factors, " * ") {
        product if product.is_empty() => "1".to_string(),
        product => product,
    }
}

/// Whether it has a space outside all parentheses, which only `+` and `-` bring.
fn is_sum(text: &str) -> bool {
    let mut depth = 0_usize;
    text.chars().any(|letter| {
        depth = depth + usize::from(letter == '(') - usize::from(letter == ')');
        letter == ' ' && depth == 0
    })
}

impl RealRoot {
    /// `None` unless its polynomial is quadratic, with a discriminant that is small enough to factor.
    pub fn as_quadratic(&self) -> Option<Quadratic> {
        let [constant, linear, square] = self.polynomial.coefficients() else {
            return None;
        };
        let root = Quadratic::from(linear * linear - constant * square * 4)
            .square_root()
            .ok()?;
        let root = if self.place == 0 {
            root.negated()
        } else {
            root
        };
        let half = BigRational::new(1.into(), square * 2);
        Some(root.minus(&linear.clone().into()).times(&half.into()))
    }

    /// `root(P)` is the greatest real root of `P`, and `root(P, 1)` the least.
    pub fn text(&self, meter: &Meter) -> MeteredResult<String> {
        if let [constant, factor] = self.polynomial.coefficients() {
            return Ok(BigRational::new(-constant, factor.clone()).to_string());
        }
        if let Some(quadratic) = self.as_quadratic() {
            return Ok(quadratic.to_string());
        }
        Ok(match self.place + 1 {
            last if last == RootCounter::new(&self.polynomial, meter)?.all() => {
                format!("root({})", self.polynomial)
            }
            place => format!("root({}, {place})", self.polynomial),
        })
    }
}

impl Number {
    /// As a fraction, with a square root, or as a root of its least polynomial.
    pub fn text(&self, meter: &Meter) -> MeteredResult<String> {
        if let Some(rational) = self.as_rational() {
            return Ok(rational.to_string());
        }
        match (self.parts(), self.field().root.as_quadratic()) {
            (([whole, factor], denominator), Some(root)) => {
                let [whole, factor] =
                    [whole, factor].map(|part| BigRational::new(part.clone(), denominator.clone()));
                Ok(root.times(&factor.into()).plus(&whole.into()).to_string())
            }
            _ => self.as_root(meter)?.text(meter),
        }
    }

    /// With so many `places` after the point, or more where it begins with zeros.
    pub fn decimal(&self, mut places: usize, rounding: Rounding) -> String {
        let shifted = |places: usize| self.times(&num_traits::pow(BigInt::from(10), places));
        if !self.is_zero() {
            let is_small = |zeros: &usize| shifted(zeros + 1).abs().floor().is_zero();
            places += (0..).take_while(is_small).count();
        }
        let digits = match rounding {
            Rounding::Down => shifted(places).floor(),
            Rounding::Nearest => (&shifted(places) + &self.field().integer(1).halved(1)).floor(),
            Rounding::Up => -(-&shifted(places)).floor(),
        };
        let sign = if digits.is_negative() { "-" } else { "" };
        let digits = digits.magnitude().to_string();
        let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - places);
        format!("{sign}{whole}.{fraction}")
    }
}
