//! A number system: its digits, its valid words, and the automata for its arithmetic.

use std::fmt;
use std::hash::Hasher;
use std::sync::{Arc, OnceLock};

use super::automaton::ignores_padding;
use super::recurrence::Recurrence;
use super::{addition, integer_base};
use crate::automata::{Alphabet, Dfa, End, Nfa, StateId, determinize};
use crate::base::diagnostic::{Result, fail};
use crate::base::limits;
use crate::base::meter::{Meter, MeteredResult};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Direction {
    Msd,
    Lsd,
}

impl Direction {
    pub fn opposite(self) -> Direction {
        if self == Direction::Msd {
            Direction::Lsd
        } else {
            Direction::Msd
        }
    }

    /// The end of a word where its most significant digit stands.
    pub fn padded_end(self) -> End {
        if self == Direction::Msd {
            End::Front
        } else {
            End::Back
        }
    }
}

/// `msd_fib` is the family `fib` in the direction `Msd`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SystemName {
    pub direction: Direction,
    pub family: String,
}

impl SystemName {
    /// Reads the full and the short forms: `lsd_3`, `msd5`, `lsd`, `3`, `fib`.
    pub fn parse(text: &str) -> SystemName {
        let (direction, rest) = match (text.strip_prefix("msd"), text.strip_prefix("lsd")) {
            (_, Some(rest)) => (Direction::Lsd, rest),
            (rest, _) => (Direction::Msd, rest.unwrap_or(text)),
        };
        let family = rest.strip_prefix('_').unwrap_or(rest);
        SystemName::new(direction, if family.is_empty() { "2" } else { family })
    }

    pub fn new(direction: Direction, family: impl ToString) -> SystemName {
        SystemName {
            direction,
            family: family.to_string(),
        }
    }

    pub fn mirrored(&self) -> SystemName {
        SystemName::new(self.direction.opposite(), &self.family)
    }

    /// The system of the same base with or without negative numbers.
    pub fn signed(&self, negative: bool) -> SystemName {
        let positive = self.family.strip_prefix("neg_").unwrap_or(&self.family);
        SystemName::new(
            self.direction,
            if negative {
                format!("neg_{positive}")
            } else {
                positive.to_string()
            },
        )
    }
}

impl fmt::Display for SystemName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(
            out,
            "{}_{}",
            if self.direction == Direction::Msd {
                "msd"
            } else {
                "lsd"
            },
            self.family
        )
    }
}

/// The integers between two bounds, either of which may be absent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Range {
    pub low: Option<i64>,
    pub high: Option<i64>,
}

impl Range {
    pub const ZERO: Range = Range {
        low: Some(0),
        high: Some(0),
    };
    pub const NEGATIVE: Range = Range {
        low: None,
        high: Some(-1),
    };

    pub fn contains(self, value: i64) -> bool {
        self.low.is_none_or(|low| low <= value) && self.high.is_none_or(|high| value <= high)
    }
}

/// The automata that define a custom system, all in its direction.
pub(crate) struct SystemFiles {
    pub digits: Arc<[i32]>,
    pub valid: Option<Dfa>,
    /// Accepts `(x, y, x + y)`.
    pub adder: Dfa,
    pub less: Option<Dfa>,
}

pub(super) enum Rule {
    Base(u32),
    Recurrence(Recurrence),
    /// The adder was proved to add positions in the list of these words, most significant digit first.
    Counted(Dfa),
    /// Nothing is known beyond the files.
    Opaque,
}

pub(crate) struct System {
    name: SystemName,
    digits: Arc<[i32]>,
    pub(super) rule: Rule,
    valid: Option<Arc<Dfa>>,
    adder: OnceLock<Arc<Dfa>>,
    less: OnceLock<Arc<Dfa>>,
    successor: OnceLock<Arc<Dfa>>,
}

impl fmt::Debug for System {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(&self.name, out)
    }
}

/// Reverses an automaton of an msd system if the system is lsd, and the other way round.
pub(super) fn oriented(dfa: Dfa, direction: Direction, meter: &Meter) -> MeteredResult<Dfa> {
    let dfa = dfa.minimized(meter)?;
    if direction == Direction::Msd {
        Ok(dfa)
    } else {
        determinize(Nfa::from(dfa).reversed(meter)?, meter)
    }
}

fn cached(
    cell: &OnceLock<Arc<Dfa>>,
    build: impl FnOnce() -> MeteredResult<Dfa>,
) -> MeteredResult<Arc<Dfa>> {
    match cell.get() {
        Some(dfa) => Ok(dfa.clone()),
        None => build().map(|dfa| cell.get_or_init(|| Arc::new(dfa)).clone()),
    }
}

impl System {
    fn new(name: &SystemName, digits: Arc<[i32]>, rule: Rule, valid: Option<Dfa>) -> System {
        let (adder, less, successor) = Default::default();
        System {
            name: name.clone(),
            digits,
            rule,
            valid: valid.map(Arc::new),
            adder,
            less,
            successor,
        }
    }

    pub fn built_in(name: &SystemName, meter: &Meter) -> Result<Option<System>> {
        let unsigned = name.signed(false).family;
        let (radix, rule) =
            if !unsigned.is_empty() && unsigned.bytes().all(|byte| byte.is_ascii_digit()) {
                let Some(base) = unsigned
                    .parse()
                    .ok()
                    .filter(|base| (2..=limits::BASE).contains(base))
                else {
                    fail!(
                        "the base of a system must be from 2 to {}, not {}",
                        limits::BASE,
                        crate::base::diagnostic::abridged(&unsigned)
                    );
                };
                (
                    base,
                    if unsigned == name.family {
                        Rule::Base(base)
                    } else {
                        Rule::Recurrence(Recurrence::negative_base(base))
                    },
                )
            } else {
                let Some(recurrence) = Recurrence::named(&name.family, meter)? else {
                    return Ok(None);
                };
                (recurrence.radix, Rule::Recurrence(recurrence))
            };
        let valid = match &rule {
            Rule::Recurrence(Recurrence {
                valid: Some(valid), ..
            }) => Some(oriented(valid.clone(), name.direction, meter)?),
            _ => None,
        };
        Ok(Some(System::new(
            name,
            (0..radix as i32).collect(),
            rule,
            valid,
        )))
    }

    /// The system that `files` define. If they equal a built-in one, that is returned, with its faster methods.
    pub fn from_files(name: &SystemName, files: SystemFiles, meter: &Meter) -> Result<System> {
        let SystemFiles {
            digits,
            valid,
            adder,
            less,
        } = files;
        let everything = Dfa::everything(Alphabet::single(digits.len() as u32));
        let valid = valid.filter(|valid| *valid != everything);
        let adder = addition::only_valid(adder, valid.as_ref(), meter)?;
        let radix_order = addition::only_valid(
            addition::radix_order(digits.len() as u32, name.direction, meter)?,
            valid.as_ref(),
            meter,
        )?;
        let less = less
            .map(|less| addition::only_valid(less, valid.as_ref(), meter))
            .transpose()?;
        let is_radix_ordered = less.as_ref().is_none_or(|less| *less == radix_order);
        let less = less.unwrap_or(radix_order);
        if let Ok(Some(known)) = System::built_in(name, meter)
            && (&known.digits, known.valid.as_deref()) == (&digits, valid.as_ref())
            && *known.adder(meter)? == adder
            && if known.has_negatives() {
                *known.less(meter)? == less
            } else {
                is_radix_ordered
            }
        {
            return Ok(known);
        }
        let mut system = System::new(name, digits, Rule::Opaque, valid);
        system.adder = Arc::new(adder).into();
        system.less = Arc::new(less).into();
        if is_radix_ordered && system.digits[0] == 0 && !system.has_negatives() {
            // Some published systems leave out the empty word, which spells zero all the same.
            let close = |dfa: &Dfa| {
                super::automaton::with_any_padding(dfa, (0, name.direction.padded_end()), meter)
            };
            let valid = close(&system.numbers())?;
            let adder = close(&*system.adder(meter)?)?;
            if valid.label(0) != 0
                && addition::adds_positions(&adder, &valid, &*system.successor(meter)?, meter)?
            {
                system.rule = Rule::Counted(oriented(valid, name.direction, meter)?);
            }
        }
        Ok(system)
    }

    pub fn name(&self) -> &SystemName {
        &self.name
    }

    pub fn direction(&self) -> Direction {
        self.name.direction
    }

    pub fn digits(&self) -> &[i32] {
        &self.digits
    }

    pub fn radix(&self) -> u32 {
        self.digits.len() as u32
    }

    pub fn has_negatives(&self) -> bool {
        self.name.family.starts_with("neg_")
    }

    /// The `k` of `msd_k` and `lsd_k`.
    pub fn base(&self) -> Option<u32> {
        if let Rule::Base(base) = self.rule {
            Some(base)
        } else {
            None
        }
    }

    /// Whether its words are known to spell integers that its automata add and order, so that formulas may be rewritten.
    pub fn is_understood(&self) -> bool {
        self.has_codec()
            && self
                .valid
                .as_ref()
                .is_none_or(|valid| ignores_padding(valid, (0, self.direction().padded_end())))
    }

    /// Whether integers can be written in it and read back.
    pub fn has_codec(&self) -> bool {
        !matches!(self.rule, Rule::Opaque)
    }

    /// The valid representations; `None` if every word is one.
    pub fn valid(&self) -> Option<&Arc<Dfa>> {
        self.valid.as_ref()
    }

    /// Every valid representation, as an automaton.
    pub fn numbers(&self) -> Arc<Dfa> {
        self.valid
            .clone()
            .unwrap_or_else(|| Arc::new(Dfa::everything(Alphabet::single(self.radix()))))
    }

    /// Tells it from another system of the same name. Files store this number, so it must never change.
    pub fn fingerprint(&self, meter: &Meter) -> MeteredResult<u64> {
        let mut hasher = fnv::FnvHasher::default();
        let mut add = |number: u32| hasher.write(&number.to_le_bytes());
        self.digits.iter().for_each(|&digit| add(digit as u32));
        for dfa in [self.numbers(), self.adder(meter)?] {
            meter.spend(4 * dfa.transitions())?;
            for state in 0..dfa.states() as StateId {
                add(dfa.label(state));
                add(dfa.row(state).len() as u32);
                for edge in dfa.row(state) {
                    add(edge.symbol);
                    add(edge.target);
                }
            }
        }
        Ok(hasher.finish())
    }

    /// Whether it is built in, so that [`System::linear`] applies.
    pub fn has_direct_arithmetic(&self) -> bool {
        matches!(self.rule, Rule::Base(_) | Rule::Recurrence(_))
    }

    /// Accepts the tuples whose sum, weighted by `coefficients`, lies in `range`.
    pub fn linear(&self, coefficients: &[i64], range: Range, meter: &Meter) -> MeteredResult<Dfa> {
        match &self.rule {
            Rule::Base(base) => {
                integer_base::linear(*base, self.direction(), coefficients, range, meter)?
                    .minimized(meter)
            }
            Rule::Recurrence(recurrence) => oriented(
                recurrence.linear(coefficients, range, meter)?,
                self.direction(),
                meter,
            ),
            _ => unreachable!("a custom system comes with its automata"),
        }
    }

    /// Accepts `(x, y, x + y)`.
    pub fn adder(&self, meter: &Meter) -> MeteredResult<Arc<Dfa>> {
        cached(&self.adder, || self.linear(&[1, 1, -1], Range::ZERO, meter))
    }

    /// Accepts `(x, y)` if `x < y`.
    pub fn less(&self, meter: &Meter) -> MeteredResult<Arc<Dfa>> {
        cached(&self.less, || self.linear(&[1, -1], Range::NEGATIVE, meter))
    }

    /// Accepts `(x, x)`.
    pub fn equal(&self, meter: &Meter) -> MeteredResult<Dfa> {
        addition::diagonal(&self.numbers(), meter)
    }

    /// Accepts `(x, x + 1)`.
    pub fn successor(&self, meter: &Meter) -> MeteredResult<Arc<Dfa>> {
        cached(&self.successor, || match self.rule {
            Rule::Base(_) => self.linear(
                &[-1, 1],
                Range {
                    low: Some(1),
                    high: Some(1),
                },
                meter,
            ),
            _ => addition::successor(&*self.less(meter)?, meter),
        })
    }

    /// Accepts `(x, x)` with the first track in the positive system of the same name, if this is a built-in negative one.
    pub fn change_of_sign(&self, meter: &Meter) -> MeteredResult<Option<Dfa>> {
        match &self.rule {
            Rule::Recurrence(recurrence) if self.has_negatives() => {
                oriented(recurrence.change_of_sign(meter)?, self.direction(), meter).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Accepts the digits at `positions`, most significant first, with any padding.
    pub fn spelling(&self, positions: &[u32], meter: &Meter) -> MeteredResult<Dfa> {
        let zero = self.digits.partition_point(|&digit| digit < 0) as u32;
        let mut dfa = Dfa::under_construction(Alphabet::single(self.radix()));
        let last = positions.len();
        for state in 0..=last {
            let (pads, digit) = match self.direction() {
                Direction::Msd => (state == 0, positions.get(state)),
                Direction::Lsd => (state == last, positions.iter().rev().nth(state)),
            };
            let mut row: Vec<_> = pads
                .then_some((zero, state))
                .into_iter()
                .chain(digit.map(|&digit| (digit, state + 1)))
                .collect();
            row.sort_unstable();
            row.into_iter()
                .for_each(|(symbol, target)| dfa.push_edge(symbol, target as u32));
            dfa.end_state(u32::from(state == last))?;
        }
        dfa.minimized(meter)
    }
}
