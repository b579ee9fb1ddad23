//! Random formulas, as text and as a function that decides them on integers with no automaton.

use std::rc::Rc;

use fastrand::Rng;

use super::built_in::letter;

pub struct Setting {
    pub system: &'static str,
    pub words: &'static [&'static str],
    /// Commands that make the system and its words.
    pub setup: &'static str,
}

const fn plain(system: &'static str, words: &'static [&'static str]) -> Setting {
    Setting { system, words, setup: "" }
}

pub const SETTINGS: &[Setting] = &[
    plain("msd_2", &["T", "PD", "RS", "VTM"]),
    plain("lsd_2", &["PR"]),
    plain("msd_3", &["MW", "SC"]),
    plain("lsd_3", &[]),
    plain("msd_5", &[]),
    plain("msd_fib", &["F", "FTM"]),
    Setting { system: "lsd_fib", words: &["F"], setup: "reverse F F;" },
    plain("msd_trib", &["TR"]),
    plain("msd_pell", &[]),
    plain("lsd_pell", &[]),
    plain("msd_nara", &["NA"]),
    plain("msd_kim", &["KP"]),
    plain("msd_pisot4", &["PI"]),
    plain("msd_neg_2", &[]),
    plain("lsd_neg_3", &[]),
    plain("msd_neg_fib", &[]),
    plain("lsd_neg_fib", &[]),
    Setting { system: "msd_root", words: &[], setup: "ost root [0 1] [2 1];" },
    Setting { system: "lsd_own", words: &[], setup: "morphism m \"0->001 1->01\"; numeration own m;" },
];

impl Setting {
    pub fn is_signed(&self) -> bool {
        self.system.contains("neg")
    }
}

/// The values of `a`, `b`, `t` and `u`.
pub type Values = [i64; 4];
const NAMES: [&str; 4] = ["a", "b", "t", "u"];

pub struct Written<T> {
    pub text: String,
    pub value: Rc<dyn Fn(Values) -> T>,
}

fn written<T>(text: String, value: impl Fn(Values) -> T + 'static) -> Written<T> {
    Written { text, value: Rc::new(value) }
}

pub struct Generator<'a> {
    pub rng: Rng,
    pub setting: &'a Setting,
    /// Adds what integers cannot check: unbounded quantifiers, reversal, and automata that are not regular.
    pub is_wild: bool,
}

/// `$less` and `$third` are used by every formula, and the others by wild ones.
pub fn definitions(setting: &Setting) -> String {
    let system = setting.system;
    format!(
        r#"{} def less "?{system} x<y"; def third "?{system} Ek x=3*k"; reg bare {system} "10*1?"; reg any {system} "0*1.*0*";"#,
        setting.setup
    )
}

impl Generator<'_> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn variable(&mut self, scope: usize) -> Written<Option<i64>> {
        // The innermost variable is the most interesting.
        let index = if self.rng.bool() { scope - 1 } else { self.rng.usize(..scope) };
        written(NAMES[index].to_string(), move |values| Some(values[index]))
    }

    /// A term with a variable in it; `None` where a difference does not exist.
    fn term(&mut self, scope: usize, depth: u32) -> Written<Option<i64>> {
        if depth == 0 || self.rng.u8(..4) == 0 {
            return self.variable(scope);
        }
        let (left, operator, is_signed) =
            (self.term(scope, depth - 1), self.pick(&['+', '+', '+', '-', '-', '*', '/']), self.setting.is_signed());
        let size =
            if "*/".contains(operator) { self.pick(&[1, 2, 2, 3]) } else { self.pick(&[0, 1, 1, 2, 5, 12, 300]) };
        let constant = if is_signed && self.rng.bool() { -size } else { size };
        let right = match operator {
            '+' | '-' if self.rng.bool() => self.variable(scope),
            '+' | '-' | '*' if self.rng.u8(..6) == 0 && !self.setting.words.is_empty() => self.letter(scope, 0),
            _ => written(constant.to_string().replace('-', "_"), move |_| Some(constant)),
        };
        let (left, right) = if operator != '/' && self.rng.u8(..4) == 0 { (right, left) } else { (left, right) };
        written(format!("({}{operator}{})", left.text, right.text), move |values| {
            let (left, right) = ((left.value)(values)?, (right.value)(values)?);
            let value = match operator {
                '+' => left + right,
                '-' => left - right,
                '*' => left * right,
                _ => num_integer::Integer::div_floor(&left, &right),
            };
            (is_signed || value >= 0).then_some(value)
        })
    }

    fn letter(&mut self, scope: usize, depth: u32) -> Written<Option<i64>> {
        let (word, index) = (self.pick(self.setting.words), self.term(scope, depth));
        written(format!("{word}[{}]", index.text), move |values| {
            (index.value)(values).map(|index| letter(word, index as u64).into())
        })
    }

    fn atom(&mut self, scope: usize) -> Written<bool> {
        let has_words = !self.setting.words.is_empty();
        let (left, right) = match self.rng.u8(..12) {
            0 if self.is_wild => {
                return written(format!("${}({})", self.pick(&["bare", "any"]), self.term(scope, 1).text), |_| false);
            }
            0 | 1 => {
                let term = self.term(scope, 1);
                return written(format!("$third({})", term.text), move |values| {
                    (term.value)(values).is_some_and(|value| value % 3 == 0)
                });
            }
            2 => {
                let (x, y) = (self.term(scope, 1), self.term(scope, 1));
                return written(format!("$less({},{})", x.text, y.text), move |values| {
                    (x.value)(values).zip((y.value)(values)).is_some_and(|(x, y)| x < y)
                });
            }
            3..7 if has_words => (self.letter(scope, 1), self.letter(scope, 2)),
            7 if has_words => (self.letter(scope, 2), written("@1".into(), |_| Some(1))),
            8 if has_words => (self.letter(scope, 1), self.term(scope, 1)),
            _ => (self.term(scope, 2), self.term(scope, 1)),
        };
        let operator = self.pick(&["=", "=", "!=", "<", "<=", ">", ">="]);
        written(format!("{}{operator}{}", left.text, right.text), move |values| {
            (left.value)(values).zip((right.value)(values)).is_some_and(|(left, right)| match left.cmp(&right) {
                std::cmp::Ordering::Less => matches!(operator, "!=" | "<" | "<="),
                std::cmp::Ordering::Equal => matches!(operator, "=" | "<=" | ">="),
                std::cmp::Ordering::Greater => matches!(operator, "!=" | ">" | ">="),
            })
        })
    }

    fn quantified(&mut self, scope: usize, depth: u32) -> Written<bool> {
        let (name, body, is_all) = (NAMES[scope], self.formula(scope + 1, depth - 1), self.rng.bool());
        if self.is_wild && self.rng.u8(..4) == 0 {
            return written(
                format!("({}{name} {name}={name} & {})", self.pick(&["A", "E", "E", "I"]), body.text),
                |_| false,
            );
        }
        let low = if self.setting.is_signed() || self.rng.u8(..3) == 0 {
            self.term(scope, 1)
        } else {
            written("0".into(), |_| Some(0))
        };
        let (high, scale) = (self.term(scope, 1), self.pick(&[1, 1, 1, 2]));
        let guard = format!("{}<={name} & {scale}*{name}<{}", low.text, high.text);
        let text = if is_all {
            format!("(A{name} ({guard}) => {})", body.text)
        } else {
            format!("(E{name} {guard} & {})", body.text)
        };
        written(text, move |values| {
            let (low, high) = (low.value)(values).zip((high.value)(values)).unwrap_or((0, 0));
            let holds = |value: i64| {
                (body.value)(std::array::from_fn(|index| if index == scope { value } else { values[index] }))
            };
            (low..).take_while(|value| scale * value < high).any(|value| holds(value) != is_all) != is_all
        })
    }

    pub fn formula(&mut self, scope: usize, depth: u32) -> Written<bool> {
        match self.rng.u8(..10) {
            _ if depth == 0 => self.atom(scope),
            0 => {
                let inner = self.formula(scope, depth - 1);
                let operator = if self.is_wild && self.rng.u8(..4) == 0 { "``" } else { "~" };
                written(format!("({operator}{})", inner.text), move |values| !(inner.value)(values))
            }
            1..6 if scope < NAMES.len() => self.quantified(scope, depth),
            _ => {
                let (left, right, operator) = (
                    self.formula(scope, depth - 1),
                    self.formula(scope, depth - 1),
                    self.pick(&["&", "&", "|", "=>", "^", "<=>"]),
                );
                written(format!("({} {operator} {})", left.text, right.text), move |values| {
                    match ((left.value)(values), (right.value)(values)) {
                        (true, true) => operator != "^",
                        (true, false) => matches!(operator, "|" | "^"),
                        (false, true) => matches!(operator, "|" | "^" | "=>"),
                        (false, false) => matches!(operator, "=>" | "<=>"),
                    }
                })
            }
        }
    }
}
