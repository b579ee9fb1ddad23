//! `series`: the coefficients of a power series, modulo a power of a prime.

use num_bigint::BigInt;
use walnut_automata::numeration::{Automaton, SystemName, Track};

use super::Run;
use crate::algorithms::series::{self, Coefficients, PrimePower};
use crate::base::diagnostic::{At, Diagnostic, Result, Span, fail};
use crate::syntax::Name;
use crate::syntax::algebra::parse_equation;

pub(super) fn series(
    run: &Run,
    system: &Name,
    (modulus, modulus_span): (&BigInt, Span),
    expression: Span,
    first_terms: &[BigInt],
) -> Result<Automaton> {
    let span = system.span;
    let system = run
        .library
        .system(&SystemName::parse(&system.text), run.meter)
        .at(span)?;
    let Some(modulus) = i32::try_from(modulus).ok().filter(|&modulus| modulus > 1) else {
        fail!(modulus_span => "the modulus must be from 2 to 2^31-1, so that the remainders are letters");
    };
    let Some(modulus) = PrimePower::of(modulus.unsigned_abs()) else {
        let message = format!("{modulus} is no power of a prime; {COBHAM}");
        let hint = "make a word for each prime power that divides it, in the base of that prime";
        return Err(Diagnostic::error(message).at(modulus_span).hinting(hint));
    };
    let Some(base) = system
        .base()
        .and_then(PrimePower::of)
        .filter(|base| base.prime == modulus.prime)
    else {
        let (prime, name) = (modulus.prime, system.name());
        let message = format!("{name} is no base that is a power of {prime}; {COBHAM}");
        let hint = format!("use {}", SystemName::new(system.direction(), prime));
        return Err(Diagnostic::error(message).at(span).hinting(hint));
    };
    let parsed = parse_equation(run.text(), expression)?;
    let coefficients = Coefficients::of(&parsed, first_terms, modulus, run.meter)?;
    let dfa = series::word(
        &coefficients,
        modulus,
        (base, system.direction()),
        run.meter,
    )?;
    Ok(Automaton::word(
        vec![Track::Number(system); coefficients.indices.len()],
        dfa,
    ))
}

const COBHAM: &str = "remainders modulo a power of p are automatic in base p, and by Cobham's theorem \
                      in an unrelated base only if they are eventually periodic";
