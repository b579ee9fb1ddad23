//! Equality, order and successor, built from strings alone. They need no arithmetic, so they
//! serve custom systems, and the proof of an adder can rest on them.

use super::direction::{Direction, oriented};
use crate::automata::{Alphabet, Dfa, Label, Nfa, Product, Symbol, Truth, determinize, explore};
use crate::meter::{Meter, MeteredResult};

/// Room for a symbol in the row that is being listed, and in both rows of the result.
const BYTES_PER_SYMBOL: usize = 32;

/// How the digits of `x` read so far compare with those of `y`. A greater `x` has no state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Prefixes {
    Equal,
    Less,
}

/// Accepts `(x, y)` if `x` has the smaller digit at the most significant place where they differ.
pub(super) fn radix_order(radix: u32, direction: Direction, meter: &Meter) -> MeteredResult<Dfa> {
    let alphabet = Alphabet::new(vec![radix; 2])?;
    let symbols = alphabet.size() as usize;
    meter.reserve_each(symbols, BYTES_PER_SYMBOL)?;
    let msd = explore(alphabet, Prefixes::Equal, meter, |&prefixes, row| {
        for symbol in Symbol::first(symbols) {
            let x_digit = symbol.as_u32() / radix;
            let y_digit = symbol.as_u32() % radix;
            if prefixes == Prefixes::Less || x_digit < y_digit {
                row.push((symbol, Prefixes::Less));
            } else if x_digit == y_digit {
                row.push((symbol, Prefixes::Equal));
            }
        }
        Ok(Label::from(prefixes == Prefixes::Less))
    })?;
    oriented(msd, direction, meter)
}

/// Accepts `(s, s)` for each string `s` of a one-track automaton.
pub fn diagonal(strings: &Dfa, meter: &Meter) -> MeteredResult<Dfa> {
    let radix = strings.alphabet().size();
    let pairs = Alphabet::new(vec![radix; 2])?;
    strings.map_symbols(pairs, meter, |symbol| {
        let digit = symbol.as_u32();
        Some(Symbol::new(digit * radix + digit))
    })
}

/// Accepts `(x, z)` if `x` is less than `z` and no string `y` of their length lies between.
pub(super) fn successor(less: &Dfa, meter: &Meter) -> MeteredResult<Dfa> {
    // The tracks are x, y, z.
    let two_steps = Product::new(less, less, &[Some(1), None], meter)?.boolean(Truth::AND)?;
    let has_between = determinize(Nfa::project(&two_steps, &[0, 2], meter)?, meter)?;
    let adjacent = Product::aligned(less, &has_between, meter)?.boolean(Truth::AND_NOT)?;
    adjacent.minimized(meter)
}
