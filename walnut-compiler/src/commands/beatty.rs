//! `beatty`: the floor of `n*alpha + beta`, as a function in the system of its field.

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Zero};
use walnut_automata::numeration::{Direction, NAMED_SYSTEMS, System, SystemName};

use super::Run;
use super::systems::{check_name, named, proved, save};
use crate::algorithms::beatty::{Slope, fractional_part};
use crate::algorithms::quadratic::Quadratic;
use crate::base::diagnostic::{At, Diagnostic, Result, Span, fail};
use crate::library::NewSystem;
use crate::logic::{Formula, Relation, Term, TermBuilder, Var};
use crate::syntax::algebra::parse_equation;
use crate::syntax::ast::{Comparison, Connective};

/// `alpha` and `beta`.
pub(crate) fn numbers(run: &Run, slope: Span, offset: Option<Span>) -> Result<[Quadratic; 2]> {
    let number = |span| match parse_equation(run.text(), span)? {
        (expression, None) => Quadratic::of(&expression),
        _ => fail!(span => "a number is needed here, and no equation"),
    };
    let alpha = number(slope)?;
    if alpha.sign() != Ordering::Greater {
        fail!(slope => "the slope of a Beatty sequence must be positive, and this is {alpha}");
    }
    let beta = offset.map_or_else(|| Ok(BigInt::ZERO.into()), number)?;
    alpha.check_field(&beta).at(offset.unwrap_or(slope))?;
    Ok([alpha, beta])
}

pub(super) fn beatty(run: &mut Run, slope: Span, offset: Option<Span>) -> Result<()> {
    check_name(run, run.name())?;
    let numbers = numbers(run, slope, offset)?;
    let [alpha, beta] = &numbers;
    let mut systems = Vec::new();
    let field = match alpha.as_rational() {
        Some(_) => None,
        None => Some(Slope::of_field(alpha.radicand, run.meter).at(slope)?),
    };
    let system = match &field {
        Some(field) => shared_system(run, field, &mut systems)?,
        None => run
            .library
            .system(&SystemName::new(Direction::Msd, 2), run.meter)?,
    };
    let new = named(run, run.name(), system)?;
    let [n, value, lower] = std::array::from_fn(|_| run.variables.temporary());
    let terms = Linear(run.terms(&new.system, slope), slope);
    let formula = match &field {
        None => terms.is_rational_floor(&numbers, [n, value])?,
        Some(field) => {
            let floors = field
                .floors(
                    &[alpha.clone(), fractional_part(beta)],
                    &new.system,
                    run.meter,
                )
                .at(slope)?;
            let is_lower = terms.0.holding(&Relation::of(&floors, vec![n, lower]), "");
            let is_value =
                terms.is_quotient(value, &[(1.into(), lower)], beta.floor(), &1.into())?;
            Formula::joined(Connective::And, [is_lower, is_value]).exists(vec![lower])
        }
    };
    let function = run
        .evaluator
        .outcome_on(&formula, &[n, value])?
        .relation
        .automaton();

    let mut meaning = format!("the floor of {}*n", factor_text(alpha));
    if let Some(offset) = offset {
        meaning += &format!(" + {}", factor_text(beta));
        if beta.sign() == Ordering::Less {
            let first = -beta.times(&alpha.inverse()?).floor();
            let message = format!(
                "the floor is negative before n = {first}, so ${} has no value there",
                run.name()
            );
            run.warnings.add(Diagnostic::warning(message).at(offset));
        }
    }
    run.report.details.arguments = vec!["n".to_string(), "value".to_string()];
    systems.push(new);
    save(run, systems, Some((function, &meaning)))
}

/// The system of all the sequences of a field, so that one formula can speak of several. If it is new, it is added to the `systems`.
fn shared_system(run: &Run, field: &Slope, systems: &mut Vec<NewSystem>) -> Result<Arc<System>> {
    let shared = format!("sqrt{}", field.value.radicand);
    let is_free = !run.library.has_system(&shared) && check_name(run, &shared).is_ok();
    let family = if is_free { &shared } else { run.name() };
    let system = proved(run, family, field.fraction.system(run.meter)?)?;
    let families = NAMED_SYSTEMS.into_iter().chain([shared.as_str()]);
    if let Some(known) = run.library.same_among(&system, families, run.meter)? {
        return Ok(known);
    }
    if family != run.name() {
        systems.push(named(run, family, system.clone())?);
    }
    Ok(system)
}

/// In parentheses unless it is a natural number or a root alone.
fn factor_text(number: &Quadratic) -> String {
    let text = number.to_string();
    if text.contains([' ', '-', '/']) {
        format!("({text})")
    } else {
        text
    }
}

/// Makes the formulas of a floor, which all stand at one place of the text.
pub(crate) struct Linear<'a>(pub TermBuilder<'a>, pub Span);

impl Linear<'_> {
    /// Says that the `constant` plus the multiples of variables has this `comparison` to 0.
    pub fn compare(
        &self,
        multiples: &[(BigInt, Var)],
        constant: BigInt,
        comparison: Comparison,
    ) -> Result<Formula> {
        let multiples = multiples.iter().filter(|(factor, _)| !factor.is_zero());
        let terms = multiples
            .map(|(factor, variable)| (factor.clone(), Term::variable(*variable, self.1).into()));
        let constant = (constant, Term::constant(BigInt::one(), self.1).into());
        self.0
            .linear_comparison(terms.chain([constant]).collect(), comparison)
    }

    /// Says that `value` is the floor of such a sum over the `divisor`.
    pub fn is_quotient(
        &self,
        value: Var,
        multiples: &[(BigInt, Var)],
        constant: BigInt,
        divisor: &BigInt,
    ) -> Result<Formula> {
        let rest = [multiples, &[(-divisor, value)]].concat();
        if divisor.is_one() {
            return self.compare(&rest, constant, Comparison::Equal);
        }
        let upper = self.compare(&rest, &constant - divisor, Comparison::Less)?;
        Ok(Formula::joined(
            Connective::And,
            [self.compare(&rest, constant, Comparison::AtLeast)?, upper],
        ))
    }

    /// Says that `value` is the floor of `n*alpha + beta`, for a rational `alpha`.
    pub fn is_rational_floor(
        &self,
        [alpha, beta]: &[Quadratic; 2],
        [n, value]: [Var; 2],
    ) -> Result<Formula> {
        let (factor, divisor) = (alpha.rational.numer(), alpha.rational.denom());
        self.is_quotient(
            value,
            &[(factor.clone(), n)],
            beta.times(&divisor.clone().into()).floor(),
            divisor,
        )
    }
}
