//! Random comparisons of terms, with their text and their truth on integers.

use std::fmt::{self, Display};

use fastrand::Rng;
use num_integer::Integer;

pub(crate) const SYSTEMS: [&str; 6] = ["msd_2", "lsd_2", "msd_fib", "msd_neg_2", "msd_4", "lsd_3"];
/// A binder looks at the numbers from 0 up to this one.
const END_OF_SEARCH: i64 = 9;
/// `m` is the variable of the innermost binder.
const VARIABLES: [&str; 3] = ["a", "b", "m"];
const COMPARISONS: [&str; 6] = ["=", "!=", "<", "<=", ">", ">="];

/// What the generated terms call. `$half` has a value only at even numbers.
pub(crate) fn definitions(system: &str) -> String {
    format!(
        r#"def half(n, h) "?{system} n=2*h"; def mean(x, y, z) "?{system} z=(x+y)/2";
           word BIT[n] "?{system} n%2"; word THIRD[n] "?{system} n%3"; word SIGN[n] "?{system} THIRD[n]-1";"#
    )
}

enum Term {
    Constant(i64),
    Variable(usize),
    Letter(&'static str, Box<Term>),
    Infix(Box<Term>, &'static str, Box<Term>),
    Function(&'static str, Vec<Term>),
    If(Box<Comparison>, Box<[Term; 2]>),
    Extreme(&'static str, Box<Comparison>),
}

pub(crate) struct Comparison(Term, &'static str, Term);

struct Generator {
    rng: Rng,
    has_bits: bool,
    variables: usize,
}

impl Generator {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn comparison(&mut self, depth: u32) -> Comparison {
        let other_depth = self.rng.u32(..=depth / 2);
        Comparison(
            self.term(depth),
            self.pick(&COMPARISONS),
            self.term(other_depth),
        )
    }

    fn leaf(&mut self) -> Term {
        let variable = Term::Variable(self.rng.usize(..self.variables));
        match self.rng.u32(..6) {
            0 => Term::Constant(self.rng.i64(0..6)),
            1 => Term::Letter(self.pick(&["BIT", "THIRD", "SIGN"]), Box::new(variable)),
            2 => Term::Letter("THIRD", Box::new(variable)),
            _ => variable,
        }
    }

    fn terms(&mut self, count: usize, depth: u32) -> Vec<Term> {
        let operand = |_| {
            let depth = self.rng.u32(depth.saturating_sub(2)..depth);
            self.term(depth)
        };
        (0..count).map(operand).collect()
    }

    fn term(&mut self, depth: u32) -> Term {
        if depth == 0 {
            return self.leaf();
        }
        let mut operand = || Box::new(self.terms(1, depth).remove(0));
        let (left, right) = (operand(), operand());
        match self.rng.u32(..14) {
            0..=2 => Term::Infix(left, self.pick(&["+", "-", "-"]), right),
            3 | 4 => {
                let constant = Term::Constant(self.rng.i64(1..4));
                Term::Infix(
                    left,
                    self.pick(&["*", "/", "%", "<<", ">>"]),
                    Box::new(constant),
                )
            }
            5 => Term::Function("$half", vec![*left]),
            6 => Term::Function("$mean", vec![*left, *right]),
            7 => {
                let count = self.rng.usize(2..5);
                Term::Function(self.pick(&["min", "max"]), self.terms(count, depth))
            }
            8 | 9 => {
                let mut argument = Term::Infix(left, "-", right);
                if self.rng.bool() {
                    let constant = Term::Constant(self.pick(&[-3, -2, 2, 3]));
                    argument = Term::Infix(
                        Box::new(argument),
                        self.pick(&["*", "/", "%"]),
                        Box::new(constant),
                    );
                }
                Term::Function("abs", vec![argument])
            }
            10 if self.has_bits => {
                Term::Function(self.pick(&["and", "or", "xor"]), vec![*left, *right])
            }
            11 => {
                let outer = std::mem::replace(&mut self.variables, VARIABLES.len());
                let property = Box::new(self.comparison(depth - 1));
                self.variables = outer;
                Term::Extreme(self.pick(&["min", "max"]), property)
            }
            12 => Term::Letter("THIRD", left),
            _ => Term::If(
                Box::new(self.comparison(depth - 1)),
                Box::new([*left, *right]),
            ),
        }
    }
}

/// The values of the variables, and how to calculate with them.
#[derive(Clone, Copy)]
struct Point {
    values: [i64; VARIABLES.len()],
    is_signed: bool,
    over_integers: bool,
}

impl Term {
    /// Whether it is calculated in the number system, and not over the integers.
    fn is_number(&self) -> bool {
        match self {
            Term::Constant(_) | Term::Letter(..) => false,
            Term::Variable(_) | Term::Extreme(..) => true,
            Term::Infix(left, _, right) => left.is_number() || right.is_number(),
            Term::Function(name, arguments) => {
                name.starts_with('$') || arguments.iter().any(Term::is_number)
            }
            Term::If(_, branches) => branches.iter().any(Term::is_number),
        }
    }

    fn if_it_exists(&self, value: i64, point: Point) -> Option<i64> {
        let may_be_negative = point.is_signed || point.over_integers || !self.is_number();
        (may_be_negative || value >= 0).then_some(value)
    }

    fn value(&self, point: Point) -> Option<i64> {
        let outside = Point {
            over_integers: false,
            ..point
        };
        match self {
            Term::Constant(value) => Some(*value),
            Term::Variable(variable) => Some(point.values[*variable]),
            Term::Letter(word, index) => {
                let index = index.value(outside)?;
                Some(match *word {
                    "BIT" => index.rem_euclid(2),
                    "THIRD" => index.rem_euclid(3),
                    _ => index.rem_euclid(3) - 1,
                })
            }
            Term::Infix(left, operator, right) => {
                let (left, right) = (left.value(point)?, right.value(point)?);
                let result = match *operator {
                    "+" => left + right,
                    "-" => left - right,
                    "*" => left * right,
                    "/" => Integer::div_floor(&left, &right),
                    "%" => left.mod_floor(&right),
                    "<<" => left << right,
                    _ => left >> right,
                };
                self.if_it_exists(result, point)
            }
            Term::Function(name, arguments) => {
                let inside = match *name {
                    "abs" | "min" | "max" => Point {
                        over_integers: true,
                        ..point
                    },
                    _ => outside,
                };
                let values = arguments.iter().map(|argument| argument.value(inside));
                let values: Vec<i64> = values.collect::<Option<_>>()?;
                let result = match (*name, &values[..]) {
                    ("$half", [n]) => (n % 2 == 0).then_some(n / 2),
                    ("$mean", [x, y]) => Some((x + y).div_euclid(2)),
                    ("abs", [x]) => Some(x.abs()),
                    ("and", [x, y]) => Some(x & y),
                    ("or", [x, y]) => Some(x | y),
                    ("xor", [x, y]) => Some(x ^ y),
                    ("min", _) => values.into_iter().min(),
                    _ => values.into_iter().max(),
                };
                self.if_it_exists(result?, point)
            }
            Term::If(condition, branches) => {
                branches[usize::from(!condition.holds_at(outside))].value(point)
            }
            Term::Extreme(name, property) => {
                let [a, b, _] = point.values;
                let mut found = (0..END_OF_SEARCH).filter(|&m| {
                    property.holds_at(Point {
                        values: [a, b, m],
                        ..outside
                    })
                });
                if *name == "min" {
                    found.next()
                } else {
                    found.next_back()
                }
            }
        }
    }
}

impl Comparison {
    pub fn random(seed: u64, system: &str, depth: u32) -> Comparison {
        let has_bits = ["msd_2", "lsd_2", "msd_4"].contains(&system);
        Generator {
            rng: Rng::with_seed(seed),
            has_bits,
            variables: 2,
        }
        .comparison(depth)
    }

    pub fn holds(&self, system: &str, [a, b]: [i64; 2]) -> bool {
        self.holds_at(Point {
            values: [a, b, 0],
            is_signed: system.contains("neg"),
            over_integers: false,
        })
    }

    fn holds_at(&self, point: Point) -> bool {
        let Some((left, right)) = self.0.value(point).zip(self.2.value(point)) else {
            return false;
        };
        match self.1 {
            "=" => left == right,
            "!=" => left != right,
            "<" => left < right,
            "<=" => left <= right,
            ">" => left > right,
            _ => left >= right,
        }
    }
}

impl Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}{}", self.0, self.1, self.2)
    }
}

impl Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Constant(value) if *value < 0 => write!(out, "_{}", -value),
            Term::Constant(value) => write!(out, "{value}"),
            Term::Variable(variable) => out.write_str(VARIABLES[*variable]),
            Term::Letter(word, index) => write!(out, "{word}[{index}]"),
            Term::Infix(left, operator, right) => write!(out, "({left}{operator}{right})"),
            Term::Function(name, arguments) => {
                let arguments: Vec<String> = arguments.iter().map(Term::to_string).collect();
                write!(out, "{name}({})", arguments.join(","))
            }
            Term::If(condition, branches) => {
                write!(out, "if({condition},{},{})", branches[0], branches[1])
            }
            Term::Extreme(name, property) => {
                write!(out, "{name}{{m: m>=0 & m<{END_OF_SEARCH} & {property}}}")
            }
        }
    }
}
