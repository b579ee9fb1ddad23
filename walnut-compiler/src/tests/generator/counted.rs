//! Random expressions with counts, and their values on integers.

use std::fmt;

use fastrand::Rng;

/// Defines what the expressions read: `below[n]` counts the `i<n` with an odd sum of digits, and `W` is
/// `n%3`.
pub fn counted_definitions(system: &str) -> String {
    format!(
        r#"word W[n] "?{system} n%3"; word O[n] "?{system} digitsum(n)%2";
           count below n "?{system} i<n & O[i]=1";"#
    )
}

/// Each `sum` binds the first of these that is not in scope.
const NAMES: [&str; 2] = ["n", "i"];

/// A multiple of a variable, and a constant.
pub struct Index(i64, usize, i64);

pub enum Counted {
    Constant(i64),
    Number(Index),
    Letter(Index),
    Below(Index),
    DigitSum(Index),
    Operation(Box<Counted>, char, Box<Counted>),
    /// Over `i` below the index.
    Sum(Index, Box<Counted>),
}

impl Counted {
    /// It has so many variables in `scope`.
    pub fn random(rng: &mut Rng, scope: usize, depth: u32) -> Counted {
        let index = Index(rng.i64(1..=2), rng.usize(..scope), rng.i64(0..3));
        let inner = |rng: &mut Rng, scope| Box::new(Counted::random(rng, scope, depth - 1));
        match rng.u8(if depth == 0 { 0..6 } else { 4..11 }) {
            0 => Counted::Constant(rng.i64(0..5)),
            1 => Counted::Number(index),
            2 => Counted::Letter(index),
            3 | 4 => Counted::DigitSum(index),
            5 => Counted::Below(index),
            6 if scope < NAMES.len() => Counted::Sum(index, inner(rng, scope + 1)),
            7 => {
                let count =
                    Counted::Operation(Counted::DigitSum(index).into(), '-', inner(rng, scope));
                Counted::Operation(count.into(), '%', Counted::Constant(rng.i64(2..5)).into())
            }
            _ => Counted::Operation(
                inner(rng, scope),
                *rng.choice(&['+', '-', '*']).unwrap(),
                inner(rng, scope),
            ),
        }
    }

    /// `weights` are those of the system, in increasing order.
    pub fn value(&self, values: &[i64], weights: &[i64]) -> i64 {
        let at = |&Index(factor, variable, constant): &Index| factor * values[variable] + constant;
        let digit_sum = |mut number: i64| {
            let digit = |weight: &i64| {
                let digit = number / weight;
                number %= weight;
                digit
            };
            weights.iter().rev().map(digit).sum::<i64>()
        };
        match self {
            Counted::Constant(constant) => *constant,
            Counted::Number(index) => at(index),
            Counted::Letter(index) => at(index) % 3,
            Counted::Below(index) => (0..at(index)).map(|i| digit_sum(i) % 2).sum(),
            Counted::DigitSum(index) => digit_sum(at(index)),
            Counted::Sum(end, term) => (0..at(end))
                .map(|i| term.value(&[values, &[i]].concat(), weights))
                .sum(),
            Counted::Operation(left, operator, right) => {
                let [left, right] = [left, right].map(|operand| operand.value(values, weights));
                match operator {
                    '+' => left + right,
                    '-' => left - right,
                    '*' => left * right,
                    _ => left.rem_euclid(right),
                }
            }
        }
    }
}

impl fmt::Display for Index {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Index(1, variable, 0) => write!(out, "{}", NAMES[variable]),
            Index(factor, variable, constant) => {
                write!(out, "{factor}*{}+{constant}", NAMES[variable])
            }
        }
    }
}

impl fmt::Display for Counted {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Counted::Constant(constant) => write!(out, "{constant}"),
            Counted::Number(index) => write!(out, "({index})"),
            Counted::Letter(index) => write!(out, "W[{index}]"),
            Counted::Below(index) => write!(out, "below[{index}]"),
            Counted::DigitSum(index) => write!(out, "digitsum({index})"),
            // A product of terms without counts would subtract in the natural numbers.
            Counted::Operation(left, '*', right) => write!(out, "(({left}+0*below[n])*{right})"),
            Counted::Operation(left, operator, right) => write!(out, "({left}{operator}{right})"),
            Counted::Sum(end, term) => write!(out, "sum{{i: i<{end}: {term}}}"),
        }
    }
}
