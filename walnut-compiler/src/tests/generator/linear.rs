//! Random formulas of linear arithmetic, with coefficients of any size, and their truth on integers.
//!
//! They have no subtraction, so every term has a value.

use std::fmt;

use fastrand::Rng;

/// Each quantifier binds the first of these that is not in scope.
const NAMES: [&str; 5] = ["a", "b", "t", "u", "v"];

pub enum LinearTerm {
    /// Multiples of variables, and a constant.
    Sum(Vec<(i128, usize)>, i128),
    Quotient(Box<LinearTerm>, i128),
    Remainder(Box<LinearTerm>, i128),
    /// `and`, `or` or `xor`
    Bits(&'static str, Box<[LinearTerm; 2]>),
}

pub enum LinearFormula {
    Compare(LinearTerm, &'static str, LinearTerm),
    Connect(Box<LinearFormula>, &'static str, Box<LinearFormula>),
    Not(Box<LinearFormula>),
    /// `E`, over the numbers below the bound if there is one.
    Exists(usize, Option<i128>, Box<LinearFormula>),
}

pub struct LinearGenerator {
    pub rng: Rng,
    pub most_coefficient: i128,
    pub has_division: bool,
    pub has_bits: bool,
    /// The most values that a quantified variable has, if quantifiers are bounded.
    pub bound: Option<i128>,
    pub most_quantifiers: usize,
}

impl LinearGenerator {
    /// A formula whose free variables are among `a` and `b`.
    pub fn formula(&mut self, depth: u32) -> LinearFormula {
        self.formula_in(2, depth)
    }

    fn formula_in(&mut self, scope: usize, depth: u32) -> LinearFormula {
        if depth == 0 {
            let comparison = self.pick(&["=", "!=", "<", "<=", ">", ">="]);
            return LinearFormula::Compare(self.term(scope), comparison, self.term(scope));
        }
        if scope - 2 < self.most_quantifiers && self.rng.bool() {
            let bound = self.bound.map(|bound| self.rng.i128(2..=bound));
            let body = Box::new(self.connection(scope + 1, depth));
            let quantifier = LinearFormula::Exists(scope, bound, body);
            return match self.rng.u8(..3) {
                0 => quantifier,
                _ => LinearFormula::Not(Box::new(quantifier)),
            };
        }
        self.connection(scope, depth)
    }

    fn connection(&mut self, scope: usize, depth: u32) -> LinearFormula {
        let connective = self.pick(&["&", "&", "&", "|", "=>", "<=>"]);
        let left_depth = self.rng.u32(..depth);
        let left = self.formula_in(scope, left_depth);
        let right = self.formula_in(scope, depth - 1);
        LinearFormula::Connect(Box::new(left), connective, Box::new(right))
    }

    fn term(&mut self, scope: usize) -> LinearTerm {
        if self.has_bits && self.rng.u8(..5) < 2 {
            let operation = self.pick(&["and", "or", "xor"]);
            let left = self.plain_term(scope);
            let right = match self.rng.u8(..3) {
                0 => LinearTerm::Sum(Vec::new(), self.rng.i128(0..256)),
                1 => LinearTerm::Sum(vec![(1 << self.rng.u8(..4), self.rng.usize(..scope))], 0),
                _ if self.rng.u8(..4) == 0 => self.term(scope),
                _ => self.plain_term(scope),
            };
            let bits = LinearTerm::Bits(operation, Box::new([left, right]));
            return match self.rng.u8(..4) {
                0 => LinearTerm::Quotient(Box::new(bits), 2 << self.rng.u8(..3)),
                _ => bits,
            };
        }
        self.plain_term(scope)
    }

    fn plain_term(&mut self, scope: usize) -> LinearTerm {
        let mut multiples = Vec::new();
        for _ in 0..self.rng.usize(1..=2) {
            // The innermost variable is the likeliest, so that its quantifier matters.
            let variable = self.rng.usize(..=scope).min(scope - 1);
            multiples.push((self.coefficient(), variable));
        }
        let sum = LinearTerm::Sum(multiples, self.coefficient() * self.rng.i128(0..4));
        match self.rng.u8(..6) {
            0 if self.has_division => LinearTerm::Quotient(Box::new(sum), 1 + self.coefficient()),
            1 if self.has_division => LinearTerm::Remainder(Box::new(sum), 1 + self.coefficient()),
            _ => sum,
        }
    }

    fn coefficient(&mut self) -> i128 {
        self.rng.i128(1..=self.most_coefficient)
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }
}

impl LinearTerm {
    fn value(&self, values: &[i128]) -> i128 {
        match self {
            LinearTerm::Sum(multiples, constant) => {
                let product = |&(factor, variable): &(i128, usize)| factor * values[variable];
                multiples.iter().map(product).sum::<i128>() + constant
            }
            LinearTerm::Quotient(term, divisor) => term.value(values) / divisor,
            LinearTerm::Remainder(term, divisor) => term.value(values) % divisor,
            LinearTerm::Bits(operation, operands) => {
                let [left, right] = operands.each_ref().map(|operand| operand.value(values));
                match *operation {
                    "and" => left & right,
                    "or" => left | right,
                    _ => left ^ right,
                }
            }
        }
    }
}

impl LinearFormula {
    /// Its truth on natural numbers. Its quantifiers must be bounded.
    pub fn holds(&self, values: &[i128]) -> bool {
        match self {
            LinearFormula::Compare(left, comparison, right) => {
                let order = left.value(values).cmp(&right.value(values));
                match *comparison {
                    "=" => order.is_eq(),
                    "!=" => order.is_ne(),
                    "<" => order.is_lt(),
                    "<=" => order.is_le(),
                    ">" => order.is_gt(),
                    _ => order.is_ge(),
                }
            }
            LinearFormula::Connect(left, connective, right) => {
                let (left, right) = (left.holds(values), right.holds(values));
                match *connective {
                    "&" => left && right,
                    "|" => left || right,
                    "=>" => !left || right,
                    _ => left == right,
                }
            }
            LinearFormula::Not(inner) => !inner.holds(values),
            LinearFormula::Exists(_, bound, body) => {
                let mut range = 0..bound.expect("it is bounded");
                range.any(|value| body.holds(&[values, &[value]].concat()))
            }
        }
    }
}

impl fmt::Display for LinearTerm {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            LinearTerm::Sum(multiples, constant) => {
                for &(factor, variable) in multiples {
                    write!(out, "{factor}*{}+", NAMES[variable])?;
                }
                write!(out, "{constant}")
            }
            LinearTerm::Quotient(term, divisor) => write!(out, "({term})/{divisor}"),
            LinearTerm::Remainder(term, divisor) => write!(out, "({term})%{divisor}"),
            LinearTerm::Bits(name, operands) => {
                write!(out, "{name}({}, {})", operands[0], operands[1])
            }
        }
    }
}

impl fmt::Display for LinearFormula {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            LinearFormula::Compare(left, comparison, right) => {
                write!(out, "{left}{comparison}{right}")
            }
            LinearFormula::Connect(left, connective, right) => {
                write!(out, "({left} {connective} {right})")
            }
            LinearFormula::Not(inner) => write!(out, "(~{inner})"),
            LinearFormula::Exists(variable, bound, body) => {
                let name = NAMES[*variable];
                match bound {
                    Some(bound) => write!(out, "(E{name} {name}<{bound} & {body})"),
                    None => write!(out, "(E{name} {name}={name} & {body})"),
                }
            }
        }
    }
}
