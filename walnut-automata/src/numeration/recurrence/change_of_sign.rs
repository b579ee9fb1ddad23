//! Converts between a system with alternating signs and the positive system of the same name.
//!
//! For example, 6 is `110` in base 2 and `11010` in base -2. The conversion is an equation whose
//! two tracks have different weights. The sign of a digit on the second track depends on how many
//! digits follow, so the automaton guesses whether that number is odd, and is then determinized.

use super::terms::Terms;
use super::weights::{Recurrence, Signs};
use crate::automata::{Dfa, Label, Nfa, StateId, determinize, explore};
use crate::meter::{Meter, MeteredResult};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Parity {
    Even,
    Odd,
}

impl Parity {
    fn opposite(self) -> Parity {
        match self {
            Parity::Even => Parity::Odd,
            Parity::Odd => Parity::Even,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Guess {
    /// The state in the automaton of valid strings.
    validity: StateId,
    /// What the first track exceeds the second by so far, for each number of digits to come.
    difference: Terms,
    /// The parity of the number of digits to come. The start state has not guessed it yet.
    parity: Option<Parity>,
}

/// Accepts a number in the positive system beside the same number in `system`.
pub(in crate::numeration) fn change_of_sign(
    system: &Recurrence,
    meter: &Meter,
) -> MeteredResult<Dfa> {
    debug_assert!(system.signs == Signs::Alternating);
    let valid = system.valid_tuples(2, meter)?;
    let positive_weights = positive_weights(system);
    // The digits to come spell at most one weight on each track, so they cannot undo more.
    let reach = positive_weights + system.weights;
    let is_too_large = |difference: Terms| system.stays_at_least(difference - reach, &1);

    let start = Guess {
        validity: StateId::START,
        difference: Terms::zero(),
        parity: None,
    };
    let guesses = explore(valid.alphabet().clone(), start, meter, |guess, row| {
        let earlier = system.shifted(guess.difference);
        for edge in valid.row(guess.validity) {
            let first = positive_weights * i64::from(edge.symbol.as_u32() / system.radix);
            let second = system.weights * i64::from(edge.symbol.as_u32() % system.radix);
            // The place of a digit is the number of digits after it.
            for place in [Parity::Odd, Parity::Even] {
                let fits_guess = guess.parity.is_none_or(|parity| parity == place.opposite());
                let difference = match place {
                    Parity::Even => earlier + first - second,
                    Parity::Odd => earlier + first + second,
                };
                if fits_guess && !is_too_large(difference) && !is_too_large(-difference) {
                    let next = Guess {
                        validity: edge.target,
                        difference,
                        parity: Some(place),
                    };
                    row.push((edge.symbol, next));
                }
            }
        }
        // At the end no digit is to come, and zero is even.
        let may_end = valid.label(guess.validity) != 0 && guess.parity != Some(Parity::Odd);
        Ok(Label::from(may_end && *guess.difference.first() == 0))
    })?;
    determinize(Nfa::from(guesses), meter)
}

/// The weights of the system of the same name that has no negative numbers.
fn positive_weights(system: &Recurrence) -> Terms {
    let is_negative_base = system.valid.is_none();
    if is_negative_base {
        system.weights
    } else {
        // Negafibonacci's 1, 1, 2, 3, ... start one place before Zeckendorf's 1, 2, 3, ...
        system.shifted(system.weights)
    }
}
