//! The order of a system whose `n`-th valid word spells `n`, and the proof that an adder agrees with it.

use super::Direction;
use super::system::oriented;
use crate::automata::{Alphabet, Dfa, Label, Nfa, Product, Truth, determinize, explore};
use crate::base::meter::{Meter, MeteredResult};

/// Drops the words of `dfa` that are not `valid` on every track.
pub(super) fn only_valid(mut dfa: Dfa, valid: Option<&Dfa>, meter: &Meter) -> MeteredResult<Dfa> {
    for (valid, track) in valid.into_iter().cycle().zip(0..dfa.alphabet().tracks()) {
        dfa = Product::new(&dfa, valid, &[Some(track)], meter)?.boolean(Truth::AND)?;
    }
    dfa.minimized(meter)
}

/// Accepts `(x, y)` if `x` has the smaller digit at the most significant place where they differ.
pub(super) fn radix_order(radix: u32, direction: Direction, meter: &Meter) -> MeteredResult<Dfa> {
    let alphabet = Alphabet::new(vec![radix; 2])?;
    meter.reserve(alphabet.size() as usize * 32)?;
    let order = explore(alphabet.clone(), false, meter, |&decided, row| {
        let symbols =
            (0..alphabet.size()).filter(|symbol| decided || symbol / radix <= symbol % radix);
        row.extend(symbols.map(|symbol| (symbol, decided || symbol / radix < symbol % radix)));
        Ok(Label::from(decided))
    })?;
    oriented(order, direction, meter)
}

/// Accepts `(w, w)` for the words `w` of a one-track automaton.
pub(crate) fn diagonal(words: &Dfa, meter: &Meter) -> MeteredResult<Dfa> {
    let radix = words.alphabet().size();
    words.map_symbols(Alphabet::new(vec![radix; 2])?, meter, |digit| {
        Some(digit * radix + digit)
    })
}

/// Accepts `(x, y)` if `x` is less than `y` and no word of their length lies between.
pub(super) fn successor(less: &Dfa, meter: &Meter) -> MeteredResult<Dfa> {
    let two_steps = Product::new(less, less, &[Some(1), None], meter)?.boolean(Truth::AND)?;
    let apart = determinize(Nfa::project(&two_steps, &[0, 2], meter)?, meter)?;
    Product::aligned(less, &apart, meter)?
        .boolean(Truth::AND_NOT)?
        .minimized(meter)
}

/// Proves that `adder` accepts exactly the valid `(x, y, z)` whose positions among the valid words add up.
///
/// That relation is the only one with `A(x, 0, z) <=> x = z`, `~A(x, y + 1, 0)` and `A(x, y + 1, z + 1) <=> A(x, y, z)`.
pub(super) fn adds_positions(
    adder: &Dfa,
    valid: &Dfa,
    successor: &Dfa,
    meter: &Meter,
) -> MeteredResult<bool> {
    let and = |left: &Dfa, right: &Dfa, shared: &[Option<usize>]| {
        Product::new(left, right, shared, meter)?
            .boolean(Truth::AND)?
            .minimized(meter)
    };
    let zero = explore(valid.alphabet().clone(), (), meter, |_, row| {
        row.push((0, ()));
        Ok(1)
    })?;
    let adds_zero = and(adder, &zero, &[Some(1)])?
        .permuted(&[0, 2, 1], meter)?
        .minimized(meter)?;
    if adds_zero != and(&diagonal(valid, meter)?, &zero, &[None])? {
        return Ok(false);
    }
    if Product::new(&and(adder, &zero, &[Some(2)])?, &zero, &[Some(1)], meter)?
        .satisfiable(Truth::AND_NOT)?
    {
        return Ok(false);
    }
    // The tracks are y, y + 1, z, z + 1, x.
    let steps = and(successor, successor, &[None, None])?;
    Ok(and(&steps, adder, &[None, Some(0), Some(2)])?
        == and(&steps, adder, &[None, Some(1), Some(3)])?)
}
