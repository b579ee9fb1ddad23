//! Proves a guess for `P(n, x) = Et t<n & Q(t, x)` by induction on `n`. This is trusted code.
//!
//! The automaton of `Q` is known, and `x` stands for any number of other variables. By induction on
//! `n`, `P` is the only predicate that satisfies both
//!
//! - the base: `P(0, x)` is false, and
//! - the step: `P(n + 1, x)` holds exactly if `P(n, x)` or `Q(n, x)` does.
//!
//! Neither condition has a quantifier that needs determinization. The base is a search of the
//! guess. The step is a search of the product of four deterministic automata (see [`Position`]).
//! Both take polynomial time, and cover strings of every length.
//!
//! For example, let `Q(t)` be `t = 2`, so that `P(n)` is `n > 2`. The wrong guess `n > 3` passes
//! the base, but fails the step at `n = 2`: `Q(2)` holds, and yet the guess rejects 3. The proof
//! returns the strings of 2 and 3 as [`Suspects`], since the guess must be wrong on one of them.
//!
//! The valid strings of one length spell the numbers from 0 up to some bound. So the induction runs
//! within each length, and needs no argument about padding.
//!
//! The idea of a predicate that verifies itself is Khodier, Schaeffer and Shallit's
//! (arXiv:2507.19717).

use std::sync::Arc;

use super::counterexamples::Counterexamples;
use super::total_dfa::TotalDfa;
use super::verdict::{Suspects, Verdict};
use crate::automata::explore_packed::PackedRow;
use crate::automata::search::Search;
use crate::automata::{Dfa, Label, Product, StateId, Symbol, Truth, cost};
use crate::meter::{Meter, MeteredResult, Stop};
use crate::narrowing::narrow;

/// The bits of a packed [`Position`]. Fewer than 64, so that no shift is by a whole `u64`.
const MOST_KEY_BITS: u32 = 63;

/// What the proof needs to know of the predicate.
pub struct Induction {
    /// `Q(n, x)`, on the tracks of `P`. It accepts valid strings only.
    pub step: Arc<Dfa>,
    /// The track of `n`, on which digit 0 spells zero.
    pub track: usize,
    /// Accepts `(n, n + 1)`.
    pub successor: Arc<Dfa>,
    /// The valid strings, on the tracks of `P`; `None` if all are.
    pub valid: Option<Dfa>,
    /// Whether learning is expected to beat the subset construction.
    pub is_promising: bool,
}

impl Induction {
    /// Whether the valid strings of `guess` are those of `P`. If so, it returns their automaton.
    pub(in crate::automata) fn prove(
        &self,
        mut guess: Dfa,
        meter: &Meter,
    ) -> MeteredResult<Verdict> {
        // The induction says nothing of invalid strings, so the guess is made to reject them.
        if let Some(valid) = &self.valid {
            let on_valid = Product::aligned(&guess, valid, meter)?.boolean(Truth::AND)?;
            guess = on_valid.minimized(meter)?;
        }
        let counter = CounterTrack {
            stride: guess.alphabet.stride(self.track),
            radix: guess.alphabet.radices()[self.track],
        };
        let mut mistakes = check_base(&guess, counter, meter)?;
        mistakes.extend(StepCheck::new(self, &guess, counter, meter)?.run(&guess, meter)?);
        if mistakes.is_empty() {
            Ok(Verdict::Proved(guess))
        } else {
            Ok(Verdict::Refuted(mistakes))
        }
    }
}

/// The place of `n` in a symbol. A symbol is the sum of its digits, each times the stride of its
/// track, so one digit can be read or changed without touching the others.
#[derive(Clone, Copy)]
struct CounterTrack {
    stride: u32,
    radix: u32,
}

impl CounterTrack {
    #[inline(always)]
    fn digit(self, symbol: Symbol) -> u32 {
        symbol.as_u32() / self.stride % self.radix
    }

    /// `symbol` with the digit of `n` set to 0.
    fn cleared(self, symbol: Symbol) -> Symbol {
        Symbol::new(symbol.as_u32() - self.digit(symbol) * self.stride)
    }

    /// `cleared`, in which the digit of `n` is 0, with that digit set to `digit`.
    #[inline(always)]
    fn with_digit(self, cleared: Symbol, digit: u32) -> Symbol {
        Symbol::new(cleared.as_u32() + digit * self.stride)
    }
}

/// The base: no accepting state may be reachable by symbols in which the digit of `n` is 0.
fn check_base(guess: &Dfa, counter: CounterTrack, meter: &Meter) -> MeteredResult<Vec<Suspects>> {
    let expand = |key, row: &mut PackedRow| {
        let state = StateId::new(narrow(key));
        for edge in guess.row(state) {
            if counter.digit(edge.symbol) == 0 {
                row.push((edge.symbol, edge.target.as_u64()));
            }
        }
        guess.label(state)
    };
    let search = Search::new(&[StateId::START.as_u64()], expand, meter)?;
    let strings = Counterexamples::of_search(search, guess, meter)?;
    Ok(strings.into_iter().map(Suspects::only).collect())
}

/// The states of four automata that have read three strings of one length: `n`, `x`, and `m`, which
/// is to be `n + 1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Position {
    /// The guess, on `(n, x)`.
    guess_at_n: StateId,
    /// The guess again, on `(m, x)`.
    guess_at_m: StateId,
    /// `Q`, on `(n, x)`.
    step_at_n: StateId,
    /// The successor relation, on `(n, m)`.
    successor: StateId,
}

/// Puts the four states of a [`Position`] side by side in a key. From the high bits to the low:
/// `successor`, `step_at_n`, `guess_at_m`, `guess_at_n`. Each field has room for every state of its
/// automaton and for the sink, so different positions have different keys.
#[derive(Clone, Copy)]
struct Packing {
    guess_bits: u32,
    step_bits: u32,
}

impl Packing {
    #[inline(always)]
    fn pack(self, position: Position) -> u64 {
        let mut key = position.successor.as_u64();
        key = key << self.step_bits | position.step_at_n.as_u64();
        key = key << self.guess_bits | position.guess_at_m.as_u64();
        key << self.guess_bits | position.guess_at_n.as_u64()
    }

    #[inline(always)]
    fn unpack(self, mut key: u64) -> Position {
        let mut take_low = |bits: u32| {
            let field = key & ((1 << bits) - 1);
            key >>= bits;
            StateId::new(narrow::<u32>(field))
        };
        let guess_at_n = take_low(self.guess_bits);
        let guess_at_m = take_low(self.guess_bits);
        let step_at_n = take_low(self.step_bits);
        Position {
            guess_at_n,
            guess_at_m,
            step_at_n,
            successor: StateId::new(narrow(key)),
        }
    }
}

/// The step: a search of every [`Position`] that some `n`, `m` and `x` lead to.
///
/// Whether the step holds of those strings depends only on their position. So if it holds at each
/// position reached, of which there are finitely many, it holds of strings of every length.
struct StepCheck<'a> {
    guess: TotalDfa<'a>,
    step: TotalDfa<'a>,
    successor: &'a Dfa,
    counter: CounterTrack,
    packing: Packing,
    /// Each way to choose the digits of `x`, as a symbol in which the digit of `n` is 0.
    x_symbols: Vec<Symbol>,
}

impl<'a> StepCheck<'a> {
    fn new(
        induction: &'a Induction,
        guess: &'a Dfa,
        counter: CounterTrack,
        meter: &Meter,
    ) -> MeteredResult<Self> {
        debug_assert_eq!(induction.step.alphabet, guess.alphabet);
        debug_assert_eq!(induction.successor.alphabet.radices(), [counter.radix; 2]);
        let packing = Packing {
            guess_bits: guess.state_bits(),
            step_bits: induction.step.state_bits(),
        };
        let key_bits =
            2 * packing.guess_bits + packing.step_bits + induction.successor.state_bits();
        let symbols = guess.alphabet.size();
        // The search spells its paths in symbols with one more digit: see `list_transitions`.
        let paths_fit = symbols.checked_mul(counter.radix).is_some();
        if key_bits > MOST_KEY_BITS || !paths_fit {
            return Err(Stop::TooLarge("its proof by induction has too many states"));
        }
        Ok(StepCheck {
            guess: TotalDfa::new(guess, meter)?,
            step: TotalDfa::new(&induction.step, meter)?,
            successor: &induction.successor,
            counter,
            packing,
            x_symbols: guess
                .alphabet
                .symbols()
                .filter(|&symbol| counter.digit(symbol) == 0)
                .collect(),
        })
    }

    fn run(&self, guess: &Dfa, meter: &Meter) -> MeteredResult<Vec<Suspects>> {
        let start = self.packing.pack(Position {
            guess_at_n: StateId::START,
            guess_at_m: StateId::START,
            step_at_n: StateId::START,
            successor: StateId::START,
        });
        let expand = |key, row: &mut PackedRow| {
            let position = self.packing.unpack(key);
            let is_mistake = !self.holds_at(position);
            if !is_mistake {
                self.list_transitions(position, row);
            }
            Label::from(is_mistake)
        };
        let search = Search::new(&[start], expand, meter)?;
        let search = search.with_steps_per_node(cost::lookups(self.x_symbols.len()));
        let paths = Counterexamples::of_search(search, guess, meter)?;
        Ok(paths.iter().map(|path| self.suspects(path)).collect())
    }

    /// If `m = n + 1`, then the guess at `m` must be the guess at `n` or `Q` at `n`.
    #[inline(always)]
    fn holds_at(&self, position: Position) -> bool {
        if self.successor.label(position.successor) == 0 {
            return true;
        }
        let required =
            self.guess.accepts(position.guess_at_n) || self.step.accepts(position.step_at_n);
        self.guess.accepts(position.guess_at_m) == required
    }

    /// Lists the positions that one more digit of each of `n`, `m` and `x` leads to.
    ///
    /// Two kinds are left out, beyond which the step cannot fail. If the successor relation has no
    /// transition, `m` will never be `n + 1`. And if the other three automata are all in their
    /// sinks, they reject for ever, so the step reads `false == (false || false)`.
    #[inline(always)]
    fn list_transitions(&self, position: Position, row: &mut PackedRow) {
        let StepCheck {
            counter, packing, ..
        } = *self;
        let guess_targets_at_n = self.guess.targets(position.guess_at_n);
        let guess_targets_at_m = self.guess.targets(position.guess_at_m);
        let step_targets = self.step.targets(position.step_at_n);
        for edge in self.successor.row(position.successor) {
            // The successor relation reads pairs of digits, that of `n` first.
            let n_digit = edge.symbol.as_u32() / counter.radix;
            let m_digit = edge.symbol.as_u32() % counter.radix;
            let all_in_sinks = packing.pack(Position {
                guess_at_n: self.guess.sink(),
                guess_at_m: self.guess.sink(),
                step_at_n: self.step.sink(),
                successor: edge.target,
            });
            for &x_symbol in &self.x_symbols {
                let symbol_at_n = counter.with_digit(x_symbol, n_digit);
                let symbol_at_m = counter.with_digit(x_symbol, m_digit);
                let key = packing.pack(Position {
                    guess_at_n: guess_targets_at_n[symbol_at_n],
                    guess_at_m: guess_targets_at_m[symbol_at_m],
                    step_at_n: step_targets[symbol_at_n],
                    successor: edge.target,
                });
                if key != all_in_sinks {
                    // The path records the symbol of `(n, x)` with the digit of `m` appended.
                    let recorded = symbol_at_n.as_u32() * counter.radix + m_digit;
                    row.push((Symbol::new(recorded), key));
                }
            }
        }
    }

    /// The strings `(n, x)` and `(m, x)` of a path on which the step fails. `P` satisfies the step,
    /// so the guess differs from `P` on at least one of them.
    fn suspects(&self, path: &[Symbol]) -> Suspects {
        let counter = self.counter;
        let mut at_n = Vec::with_capacity(path.len());
        let mut at_m = Vec::with_capacity(path.len());
        for recorded in path {
            let symbol_at_n = Symbol::new(recorded.as_u32() / counter.radix);
            let m_digit = recorded.as_u32() % counter.radix;
            at_n.push(symbol_at_n);
            at_m.push(counter.with_digit(counter.cleared(symbol_at_n), m_digit));
        }
        Suspects {
            strings: vec![at_n, at_m],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::Alphabet;
    use crate::automata::learn::samples::{Example, examples, msd_successor};
    use crate::automata::samples::string;
    use crate::testing::{dfa, wrong_neighbours};

    fn induction_of(example: &Example) -> Induction {
        Induction {
            step: Arc::new(example.step.clone()),
            track: example.track,
            successor: Arc::new(example.successor.clone()),
            valid: None,
            is_promising: true,
        }
    }

    /// `Q` never holds, and there is no `x`.
    fn never(valid: Option<Dfa>) -> Induction {
        Induction {
            step: Arc::new(Dfa::nothing(Alphabet::single(2))),
            track: 0,
            successor: Arc::new(msd_successor()),
            valid,
            is_promising: true,
        }
    }

    #[test]
    fn the_answer_is_proved_and_each_wrong_neighbour_is_refuted() {
        let meter = Meter::default();
        for example in examples() {
            let induction = induction_of(&example);
            let verdict = induction.prove(example.answer.clone(), &meter);
            assert_eq!(verdict, Ok(Verdict::Proved(example.answer.clone())));
            for guess in wrong_neighbours(&example.answer) {
                let Ok(Verdict::Refuted(mistakes)) = induction.prove(guess.clone(), &meter) else {
                    panic!("{guess:?} passes for {:?}", example.answer);
                };
                assert!(!mistakes.is_empty());
                for Suspects { strings } in mistakes {
                    assert!(
                        strings
                            .iter()
                            .any(|string| example.is_mistake(&guess, string))
                    );
                }
            }
        }
    }

    #[test]
    fn a_guess_that_satisfies_the_step_can_fail_the_base() {
        let always = Dfa::everything(Alphabet::single(2));
        let verdict = never(None).prove(always, &Meter::default());
        assert_eq!(verdict, Ok(Verdict::Refuted(vec![Suspects::only(vec![])])));
    }

    #[test]
    fn a_failed_step_names_both_numbers() {
        let only_two = dfa(&[2], &[(0, &[(0, 0), (1, 1)]), (0, &[(0, 2)]), (1, &[])]);
        let verdict = never(None).prove(only_two, &Meter::default());
        let mistakes = [[[0, 1], [1, 0]], [[1, 0], [1, 1]]].map(|strings| Suspects {
            strings: strings.map(string).into(),
        });
        assert_eq!(verdict, Ok(Verdict::Refuted(mistakes.into())));
    }

    #[test]
    fn invalid_strings_are_no_mistake_and_are_left_out() {
        let no_two_ones = dfa(&[2], &[(1, &[(0, 0), (1, 1)]), (1, &[(0, 0)])]);
        let just_two_ones = dfa(&[2], &[(0, &[(1, 1)]), (0, &[(1, 2)]), (1, &[])]);
        let verdict = never(Some(no_two_ones)).prove(just_two_ones, &Meter::default());
        assert_eq!(
            verdict,
            Ok(Verdict::Proved(Dfa::nothing(Alphabet::single(2))))
        );
    }

    #[test]
    fn the_fields_of_a_key_do_not_overlap() {
        let packing = Packing {
            guess_bits: 3,
            step_bits: 2,
        };
        let position = Position {
            guess_at_n: StateId::new(0b111),
            guess_at_m: StateId::new(0b100),
            step_at_n: StateId::new(0b11),
            successor: StateId::new(0b10),
        };
        assert_eq!(packing.pack(position), 0b10_1110_0111);
        assert_eq!(packing.unpack(0b10_1110_0111), position);
    }
}
