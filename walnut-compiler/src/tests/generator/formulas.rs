//! Terms, atoms and formulas, each with the function that evaluates it.

use std::rc::Rc;

use fastrand::Rng;

use super::Setting;
use super::fixtures::{self, Input, PADDED_AUTOMATA, ROOMY_WORD, STEADY_WORDS, TIGHT_WORD};

const NAMES: [&str; 4] = ["a", "b", "t", "u"];
/// The values of the variables in [`NAMES`].
pub type Values = [i64; 4];
/// No fixture tells more zeros than this from this many.
const MOST_PADDING: usize = 3;
/// Each word shows all its letters before this index.
const EARLY: u64 = 200;

pub struct Formula {
    pub text: String,
    pub holds: Rc<dyn Fn(Values) -> bool>,
}

fn formula(text: String, holds: impl Fn(Values) -> bool + 'static) -> Formula {
    Formula {
        text,
        holds: Rc::new(holds),
    }
}

/// A formula that integers cannot decide.
fn wild(text: String) -> Formula {
    formula(text, |_| unreachable!("a wild formula has no oracle"))
}

#[derive(Clone)]
struct Term {
    text: String,
    variables: Vec<usize>,
    /// `None` where a difference or a letter does not exist.
    value: Rc<dyn Fn(Values) -> Option<i64>>,
}

impl Term {
    fn constant(value: i64) -> Term {
        Term {
            text: value.to_string().replace('-', "_"),
            variables: Vec::new(),
            value: Rc::new(move |_| Some(value)),
        }
    }

    fn variable(index: usize) -> Term {
        Term {
            text: NAMES[index].into(),
            variables: vec![index],
            value: Rc::new(move |values| Some(values[index])),
        }
    }
}

/// Which formulas are generated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Those that integers can decide.
    Decidable,
    /// Also unbounded quantifiers, reversal, and anything that depends on padding anywhere.
    Wild,
}

pub struct Generator<'a> {
    rng: Rng,
    setting: &'a Setting,
    reach: Reach,
    weights: Rc<[u64]>,
}

fn compares(operator: &str, left: i64, right: i64) -> bool {
    match left.cmp(&right) {
        std::cmp::Ordering::Less => matches!(operator, "!=" | "<" | "<="),
        std::cmp::Ordering::Equal => matches!(operator, "=" | "<=" | ">="),
        std::cmp::Ordering::Greater => matches!(operator, "!=" | ">" | ">="),
    }
}

impl<'a> Generator<'a> {
    pub fn new(seed: u64, setting: &'a Setting, reach: Reach) -> Self {
        // Each system gets formulas of its own.
        let seed = setting.system.bytes().fold(seed, |seed, byte| {
            Rng::with_seed(seed ^ u64::from(byte)).u64(..)
        });
        Generator {
            rng: Rng::with_seed(seed),
            setting,
            reach,
            weights: setting.weights().into(),
        }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn one_in(&mut self, times: u8) -> bool {
        self.rng.u8(..times) == 0
    }

    fn is_wild(&self) -> bool {
        self.reach == Reach::Wild
    }

    fn has_words(&self) -> bool {
        !self.setting.is_signed()
    }

    /// Whether it may use what still depends on padding after a repair in lsd.
    fn allows_tight(&self) -> bool {
        self.is_wild() || self.setting.is_msd()
    }

    fn variable(&mut self, scope: usize) -> Term {
        // The innermost variable is the most interesting.
        Term::variable(if self.rng.bool() {
            scope - 1
        } else {
            self.rng.usize(..scope)
        })
    }

    /// A term with a variable in it.
    fn term(&mut self, scope: usize, depth: u32) -> Term {
        if depth == 0 || self.one_in(4) {
            return self.variable(scope);
        }
        let mut left = self.term(scope, depth - 1);
        let operator = self.pick(&['+', '+', '+', '-', '-', '*', '/']);
        let is_signed = self.setting.is_signed();
        let size = self.pick(if "*/".contains(operator) {
            &[1, 2, 2, 3]
        } else {
            &[0, 1, 1, 2, 5, 12, 300]
        });
        let mut right = match operator {
            '+' | '-' if self.rng.bool() => self.variable(scope),
            '+' | '-' | '*' if self.has_words() && self.one_in(6) => self.letter(scope, 0),
            _ => Term::constant(if is_signed && self.rng.bool() {
                -size
            } else {
                size
            }),
        };
        if operator != '/' && self.one_in(4) {
            std::mem::swap(&mut left, &mut right);
        }
        let text = format!("({}{operator}{})", left.text, right.text);
        let variables = [left.variables, right.variables].concat();
        let value = move |values| {
            let left = (left.value)(values)?;
            let right = (right.value)(values)?;
            let value = match operator {
                '+' => left + right,
                '-' => left - right,
                '*' => left * right,
                _ => num_integer::Integer::div_floor(&left, &right),
            };
            (is_signed || value >= 0).then_some(value)
        };
        Term {
            text,
            variables,
            value: Rc::new(value),
        }
    }

    fn steady_word(&mut self) -> &'static str {
        if self.setting.words.is_empty() || self.one_in(3) {
            self.pick(&STEADY_WORDS)
        } else {
            self.pick(self.setting.words)
        }
    }

    fn padded_word(&mut self) -> &'static str {
        if self.allows_tight() && self.rng.bool() {
            TIGHT_WORD
        } else {
            ROOMY_WORD
        }
    }

    fn letter(&mut self, scope: usize, depth: u32) -> Term {
        let word = if self.is_wild() && self.one_in(8) {
            self.padded_word()
        } else {
            self.steady_word()
        };
        let index = self.term(scope, depth);
        let weights = self.weights.clone();
        let largest_digit = self.setting.largest_digit();
        let value = move |values| {
            let input = Input::new((index.value)(values)? as u64, 0, &weights);
            fixtures::letter(word, &input, largest_digit)
        };
        Term {
            text: format!("{word}[{}]", index.text),
            variables: index.variables,
            value: Rc::new(value),
        }
    }

    fn comparison(&mut self) -> &'static str {
        self.pick(&["=", "=", "!=", "<", "<=", ">", ">="])
    }

    /// Holds if `test` does with some padding. The `arguments` and the variables in them all get one length.
    fn with_some_padding(
        &self,
        text: String,
        arguments: Vec<Term>,
        test: impl Fn(&[Input]) -> bool + 'static,
    ) -> Formula {
        let weights = self.weights.clone();
        formula(text, move |values| {
            let Some(numbers) = arguments
                .iter()
                .map(|term| (term.value)(values))
                .collect::<Option<Vec<i64>>>()
            else {
                return false;
            };
            let variables = arguments
                .iter()
                .flat_map(|term| &term.variables)
                .map(|&index| values[index]);
            let largest = variables.chain(numbers.iter().copied()).max().unwrap_or(0);
            let shortest = Input::new(largest as u64, 0, &weights).digits.len();
            (shortest..=shortest + MOST_PADDING).any(|length| {
                let inputs: Vec<Input> = numbers
                    .iter()
                    .map(|&number| Input::new(number as u64, length, &weights))
                    .collect();
                test(&inputs)
            })
        })
    }

    fn padded_call(&mut self, scope: usize) -> Formula {
        let (name, arity) = if self.allows_tight() {
            self.pick(&PADDED_AUTOMATA)
        } else {
            PADDED_AUTOMATA[0]
        };
        let arguments: Vec<Term> = (0..arity).map(|_| self.term(scope, 1)).collect();
        let texts: Vec<&str> = arguments
            .iter()
            .map(|argument| argument.text.as_str())
            .collect();
        let text = format!("${name}({})", texts.join(","));
        self.with_some_padding(text, arguments, move |inputs| {
            fixtures::accepts(name, inputs)
        })
    }

    /// A letter that depends on padding, beside another letter, a constant or a variable.
    fn padded_comparison(&mut self, scope: usize) -> Formula {
        let word = self.padded_word();
        let index = self.term(scope, 1);
        let operator = self.comparison();
        let largest_digit = self.setting.largest_digit();
        let left = format!("{word}[{}]{operator}", index.text);
        let test = move |index: &Input, right: Option<i64>| {
            let letter = fixtures::letter(word, index, largest_digit);
            letter
                .zip(right)
                .is_some_and(|(letter, right)| compares(operator, letter, right))
        };
        match self.rng.u8(..3) {
            0 => {
                let constant = self.rng.i64(0..3);
                let text = format!("{left}@{constant}");
                self.with_some_padding(text, vec![index], move |inputs| {
                    test(&inputs[0], Some(constant))
                })
            }
            1 => {
                let variable = self.variable(scope);
                let text = left + &variable.text;
                self.with_some_padding(text, vec![index, variable], move |inputs| {
                    test(&inputs[0], Some(inputs[1].value as i64))
                })
            }
            _ => {
                let other = if self.rng.bool() {
                    self.padded_word()
                } else {
                    self.steady_word()
                };
                let other_index = self.term(scope, 1);
                let text = format!("{left}{other}[{}]", other_index.text);
                self.with_some_padding(text, vec![index, other_index], move |inputs| {
                    test(
                        &inputs[0],
                        fixtures::letter(other, &inputs[1], largest_digit),
                    )
                })
            }
        }
    }

    /// Whether a letter occurs at all. No guard keeps invalid digits from this quantifier.
    fn occurrence(&mut self) -> Formula {
        let word = self.steady_word();
        let letter = self.rng.i64(0..3);
        let largest_digit = self.setting.largest_digit();
        let occurs = (0..EARLY).any(|n| {
            fixtures::letter(word, &Input::new(n, 0, &self.weights), largest_digit) == Some(letter)
        });
        formula(format!("(En {word}[n]=@{letter})"), move |_| occurs)
    }

    fn atom(&mut self, scope: usize) -> Formula {
        let has_words = self.has_words();
        let (left, right) = match self.rng.u8(..16) {
            0 if self.is_wild() => return wild(format!("$any({})", self.term(scope, 1).text)),
            0 | 1 => {
                let term = self.term(scope, 1);
                return formula(format!("$third({})", term.text), move |values| {
                    (term.value)(values).is_some_and(|value| value % 3 == 0)
                });
            }
            2 => {
                let x = self.term(scope, 1);
                let y = self.term(scope, 1);
                return formula(format!("$less({},{})", x.text, y.text), move |values| {
                    (x.value)(values)
                        .zip((y.value)(values))
                        .is_some_and(|(x, y)| x < y)
                });
            }
            3..7 if has_words => (self.letter(scope, 1), self.letter(scope, 2)),
            7 if has_words => (
                self.letter(scope, 2),
                Term {
                    text: "@1".into(),
                    ..Term::constant(1)
                },
            ),
            8 if has_words => (self.letter(scope, 1), self.term(scope, 1)),
            9 if has_words || self.is_wild() => return self.padded_call(scope),
            10 | 11 if has_words => return self.padded_comparison(scope),
            12 if has_words => return self.occurrence(),
            _ => (self.term(scope, 2), self.term(scope, 1)),
        };
        let operator = self.comparison();
        formula(
            format!("{}{operator}{}", left.text, right.text),
            move |values| {
                let sides = (left.value)(values).zip((right.value)(values));
                sides.is_some_and(|(left, right)| compares(operator, left, right))
            },
        )
    }

    fn quantified(&mut self, scope: usize, depth: u32) -> Formula {
        let name = NAMES[scope];
        let body = self.formula(scope + 1, depth - 1);
        if self.is_wild() && self.one_in(4) {
            let quantifier = self.pick(&["A", "E", "E", "I"]);
            let guard = if self.rng.bool() {
                format!("{name}={name} & ")
            } else {
                String::new()
            };
            return wild(format!("({quantifier}{name} {guard}{})", body.text));
        }
        let is_universal = self.rng.bool();
        let low = if self.setting.is_signed() || self.one_in(3) {
            self.term(scope, 1)
        } else {
            Term::constant(0)
        };
        let high = self.term(scope, 1);
        let scale = self.pick(&[1, 1, 1, 2]);
        let guard = format!("{}<={name} & {scale}*{name}<{}", low.text, high.text);
        let text = if is_universal {
            format!("(A{name} ({guard}) => {})", body.text)
        } else {
            format!("(E{name} {guard} & {})", body.text)
        };
        formula(text, move |values| {
            let (low, high) = (low.value)(values)
                .zip((high.value)(values))
                .unwrap_or((0, 0));
            let mut range = (low..).take_while(|value| scale * value < high);
            let holds_at = |value: i64| {
                let mut inner = values;
                inner[scope] = value;
                (body.holds)(inner)
            };
            if is_universal {
                range.all(holds_at)
            } else {
                range.any(holds_at)
            }
        })
    }

    fn connected(&mut self, scope: usize, depth: u32) -> Formula {
        let left = self.formula(scope, depth - 1);
        let right = self.formula(scope, depth - 1);
        let operator = self.pick(&["&", "&", "|", "=>", "^", "<=>"]);
        formula(
            format!("({} {operator} {})", left.text, right.text),
            move |values| match ((left.holds)(values), (right.holds)(values)) {
                (true, true) => operator != "^",
                (true, false) => matches!(operator, "|" | "^"),
                (false, true) => matches!(operator, "|" | "^" | "=>"),
                (false, false) => matches!(operator, "=>" | "<=>"),
            },
        )
    }

    /// A formula in the first `scope` variables.
    pub fn formula(&mut self, scope: usize, depth: u32) -> Formula {
        match self.rng.u8(..10) {
            _ if depth == 0 => self.atom(scope),
            0 => {
                let inner = self.formula(scope, depth - 1);
                if self.is_wild() && self.one_in(4) {
                    return wild(format!("(``{})", inner.text));
                }
                formula(format!("(~{})", inner.text), move |values| {
                    !(inner.holds)(values)
                })
            }
            1..6 if scope < NAMES.len() => self.quantified(scope, depth),
            _ => self.connected(scope, depth),
        }
    }
}
