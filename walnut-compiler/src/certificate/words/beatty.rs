//! A Beatty sequence is a formula in `g(m)`, the floor of `m*x` for the slope `x` of its field. That is given as a function.
//!
//! If `g(m+n) - g(m) - g(n)` is always 0 or 1, then `g(m)` lies between `m*y - 1` and `m*y` for some real `y`. If also `g(g(m))` stays
//! near `t*g(m) - k*m`, where `x*x = t*x - k`, then `y` is a root of that equation. It is irrational, so `g` is its floor, and
//! `g(1) = 0` leaves only the root `x`.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Signed;
use walnut_automata::numeration::Automaton;

use crate::algorithms::beatty::Slope;
use crate::base::diagnostic::{Result, Span};
use crate::certificate::tree::{Formula, Term, read_formula};
use crate::certificate::{Certifier, Outcome};
use crate::commands::beatty::{Linear, numbers};
use crate::logic::{self, Relation, Var};
use crate::syntax::ast::{Comparison, Connective};

impl Certifier<'_> {
    pub(in crate::certificate) fn beatty(
        &mut self,
        outcome: &Outcome,
        span: Span,
        offset: Option<Span>,
    ) -> Result<()> {
        let (run, (name, function)) = (self.run, outcome.result());
        let system = function.tracks[0].system().expect("it is a number");
        self.proved_system(system)?;
        let numbers = numbers(run, span, offset)?;
        let variables @ [n, value, ..] =
            ["n", "value", "m", "p"].map(|name| run.variables.named(name));
        let terms = Linear(run.terms(system, span), span);
        let mut floors = String::new();
        let formula = if numbers[0].as_rational().is_some() {
            terms.is_rational_floor(&numbers, [n, value])?
        } else {
            let slope = Slope::of_field(numbers[0].radicand, run.meter)?;
            let multiples = Arc::new(slope.floors(
                &[slope.value.clone(), BigInt::ZERO.into()],
                system,
                run.meter,
            )?);
            let meaning = format!("The floor of m*({})", slope.value);
            floors = self.claim(&format!("{name}_floors"), &multiples, meaning)?;
            self.is_a_function(&floors, &multiples, &[])?;
            self.comment("Only the floor of that multiple has these properties.");
            for (suffix, law) in laws_of_floors(&floors, &slope) {
                self.sentence(&format!("{floors}_{suffix}"), &law.under(system.name()))?;
            }
            by_multiples(&terms, slope.coordinates(&numbers), &multiples, variables)?
        };
        let predicate = read_formula(&formula, run.variables, &[], &mut |_| Ok(floors.clone()))?;
        self.named_predicate(name, predicate, function, outcome.report.arguments())
    }
}

/// Says that `value` is the floor of `(a*n + d + (b*n + e)*x)/c`. The variables `m` and `p` are bound.
fn by_multiples(
    terms: &Linear,
    [a, b, d, e, c]: [BigInt; 5],
    multiples: &Automaton,
    [n, value, m, p]: [Var; 4],
) -> Result<logic::Formula> {
    let mut cases = Vec::new();
    for sign in [1, -1].map(BigInt::from) {
        // The factor `b*n + e` may never have this sign. It counts as positive at 0.
        if (&b * &sign).is_negative() && e.is_negative() != sign.is_negative() {
            continue;
        }
        let mut conjuncts = vec![
            terms.compare(&[(b.clone(), n), (-&sign, m)], e.clone(), Comparison::Equal)?,
            terms.0.holding(&Relation::of(multiples, vec![m, p]), ""),
        ];
        let mut constant = d.clone();
        if sign.is_negative() {
            // Unless `m` is 0, the floor of `-m*x` is one less than minus that of `m*x`.
            conjuncts.push(terms.compare(&[(1.into(), m)], BigInt::ZERO, Comparison::Greater)?);
            constant -= 1;
        }
        conjuncts.push(terms.is_quotient(value, &[(a.clone(), n), (sign, p)], constant, &c)?);
        cases.push(logic::Formula::joined(Connective::And, conjuncts).exists(vec![m, p]));
    }
    Ok(logic::Formula::joined(Connective::Or, cases))
}

fn laws_of_floors(name: &str, slope: &Slope) -> [(&'static str, Formula); 3] {
    let is = |argument: Term, value: Term| Formula::call(name, [argument, value]);
    let parts = [is("m".into(), "a".into()), is("n".into(), "b".into())];
    let of_sum = |carry: u8| {
        is(
            Term::from("m").plus("n"),
            Term::sum_of(["a", "b"].map(|part| (1.into(), part.into())), carry.into()),
        )
    };
    let adds = Formula::for_all(
        ["m", "n", "a", "b"],
        of_sum(0).or(of_sum(1)).assuming(parts),
    );

    // `b - t*a + k*m` is at most `|t| + 2` in size. Each side gets the terms that are positive on it.
    let conjugate = slope.value.conjugate();
    let trace = slope.value.plus(&conjugate).rational.to_integer();
    let norm = slope.value.times(&conjugate).rational.to_integer();
    let side = |sign: i8, constant: BigInt| {
        let terms = [(BigInt::from(1), "b"), (-&trace, "a"), (norm.clone(), "m")];
        let signed = terms
            .into_iter()
            .map(|(factor, variable)| (factor * sign, variable.into()));
        Term::sum_of(signed.filter(|(factor, _)| factor.is_positive()), constant)
    };
    let at_most = |sign: i8| {
        Formula::compare(
            side(sign, BigInt::ZERO),
            Comparison::AtMost,
            side(sign.strict_neg(), trace.abs() + 2),
        )
    };
    let twice = [is("m".into(), "a".into()), is("a".into(), "b".into())];
    let is_root = Formula::for_all(["m", "a", "b"], at_most(1).and(at_most(-1)).assuming(twice));
    [
        ("adds", adds),
        ("root", is_root),
        ("start", is(Term::number(1), Term::number(0))),
    ]
}
