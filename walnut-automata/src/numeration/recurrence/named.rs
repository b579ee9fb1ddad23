//! The definitions of the systems that have names. Each gives its valid strings by a few forbidden
//! substrings, which are easier to check against the literature than a table would be.

use super::terms::Terms;
use super::weights::{Recurrence, Signs};
use crate::automata::{Alphabet, Dfa, Label, Symbol, explore};
use crate::meter::{Meter, MeteredResult};

pub const NAMED_SYSTEMS: [&str; 7] = ["fib", "neg_fib", "trib", "pell", "nara", "kim", "pisot4"];

/// The parts of a [`Recurrence`] as they are written down.
struct Definition {
    radix: u32,
    signs: Signs,
    first_weights: &'static [i64],
    factors: &'static [i64],
    /// What no valid string contains. `$` stands for the end of the string.
    forbidden: &'static [&'static str],
}

fn definition(family: &str) -> Option<Definition> {
    Some(match family {
        // Zeckendorf: 1, 2, 3, 5, 8, ...
        "fib" => Definition {
            radix: 2,
            signs: Signs::Positive,
            first_weights: &[1, 2],
            factors: &[1, 1],
            forbidden: &["11"],
        },
        // Negafibonacci: 1, -1, 2, -3, 5, ...
        "neg_fib" => Definition {
            radix: 2,
            signs: Signs::Alternating,
            first_weights: &[1, 1],
            factors: &[1, 1],
            forbidden: &["11"],
        },
        // Tribonacci: 1, 2, 4, 7, 13, ...
        "trib" => Definition {
            radix: 2,
            signs: Signs::Positive,
            first_weights: &[1, 2, 4],
            factors: &[1, 1, 1],
            forbidden: &["111"],
        },
        // Pell: 1, 2, 5, 12, 29, ...
        "pell" => Definition {
            radix: 3,
            signs: Signs::Positive,
            first_weights: &[1, 2],
            factors: &[2, 1],
            forbidden: &["21", "22", "2$"],
        },
        // Narayana: 1, 2, 3, 4, 6, 9, ...
        "nara" => Definition {
            radix: 2,
            signs: Signs::Positive,
            first_weights: &[1, 2, 3],
            factors: &[1, 0, 1],
            forbidden: &["11", "101"],
        },
        // For Kimberling's word: 1, 3, 8, 22, 60, ...
        "kim" => Definition {
            radix: 3,
            signs: Signs::Positive,
            first_weights: &[1, 3],
            factors: &[2, 2],
            forbidden: &["22"],
        },
        // 1, 2, 4, 7, 12, 21, ... Its shorter recurrence, 2, -1, 1, has a negative factor.
        "pisot4" => Definition {
            radix: 2,
            signs: Signs::Positive,
            first_weights: &[1, 2, 4, 7],
            factors: &[1, 1, 0, 1],
            forbidden: &["111", "1101"],
        },
        _ => return None,
    })
}

impl Recurrence {
    /// The system of one of [`NAMED_SYSTEMS`].
    pub fn named(family: &str, meter: &Meter) -> MeteredResult<Option<Recurrence>> {
        let Some(definition) = definition(family) else {
            return Ok(None);
        };
        debug_assert_eq!(definition.first_weights.len(), definition.factors.len());
        debug_assert!(definition.factors.iter().all(|&factor| factor >= 0));
        let valid = avoiding(definition.radix, definition.forbidden, meter)?;
        Ok(Some(Recurrence {
            radix: definition.radix,
            signs: definition.signs,
            valid: Some(valid),
            weights: Terms::new(definition.first_weights),
            factors: definition.factors.to_vec(),
        }))
    }
}

/// The strings that contain nothing `forbidden`. The state is the end of what has been read, as far
/// back as it could be the start of something forbidden.
fn avoiding(radix: u32, forbidden: &[&str], meter: &Meter) -> MeteredResult<Dfa> {
    let ends_badly = |recent: &str| forbidden.iter().any(|pattern| recent.ends_with(pattern));
    let alphabet = Alphabet::single(radix);
    let strings = explore(alphabet, String::new(), meter, |recent, row| {
        for digit in 0..radix {
            let longer = format!("{recent}{digit}");
            if !ends_badly(&longer) {
                let risky = longest_risky_suffix(&longer, forbidden);
                row.push((Symbol::new(digit), risky.to_string()));
            }
        }
        let may_end = !ends_badly(&format!("{recent}$"));
        Ok(Label::from(may_end))
    })?;
    strings.minimized(meter)
}

/// The longest suffix of `digits` with which something `forbidden` starts.
fn longest_risky_suffix<'a>(digits: &'a str, forbidden: &[&str]) -> &'a str {
    for start in 0..digits.len() {
        let suffix = &digits[start..];
        if forbidden.iter().any(|pattern| pattern.starts_with(suffix)) {
            return suffix;
        }
    }
    ""
}
