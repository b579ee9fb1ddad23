//! What `bounds` says of a count that has no automaton: its order of growth.

use num_rational::BigRational;
use num_traits::{One, Zero};
use walnut_automata::numeration::{Automaton, alphabet_of};

use super::ShownGrowth;
use crate::algorithms::growth::{Exponent, growth_of};
use crate::algorithms::limits::Scale;
use crate::algorithms::reals::{order_text, power_text};
use crate::base::diagnostic::{At, Result, Span, abridged};
use crate::commands::Run;
use crate::commands::counts::attempt;
use crate::commands::tuning::GROWTH_EFFORT;
use crate::formats::{Matrices, symbol_text};

pub(in crate::commands) struct Finding {
    lines: Vec<String>,
    shown: Option<ShownGrowth>,
    /// The values of an automaton are bounded, or grow as its arguments do, and then they are never much larger.
    pub(super) rules_out_an_automaton: bool,
}

/// `n^2 * log(n)`, what says more of an exponent that is no fraction, and the exponent exactly.
pub(in crate::commands) fn power_of_n(
    variable: &str,
    exponent: &Exponent,
    logarithms: usize,
) -> [String; 3] {
    let (power, remark, exact) = match exponent {
        Exponent::Rational(exponent) => {
            let power = match exponent {
                _ if exponent.is_zero() => None,
                _ if exponent.is_one() => Some(variable.to_string()),
                _ if exponent.is_integer() => Some(format!("{variable}^{exponent}")),
                _ => Some(format!("{variable}^({exponent})")),
            };
            (power, String::new(), exponent.to_string())
        }
        Exponent::Other(exact, rough) => (
            Some(format!("{variable}^e")),
            format!(", where e = {exact} = {rough:.6}"),
            exact.clone(),
        ),
    };
    let logarithm = power_text(&format!("log({variable})"), logarithms);
    [
        order_text([power.unwrap_or_default(), logarithm]),
        remark,
        exact,
    ]
}

/// The order of the greatest size of the `count` that stands at `span`.
pub(super) fn of(run: &Run, count: &Matrices, span: Span) -> Result<Finding> {
    let name = abridged(&run.text()[span.range()]);
    let mut finding = Finding {
        lines: vec![format!(
            "No automaton was found for {name}, so there are no exact bounds. One needs finitely many values, or none below 0."
        )],
        shown: None,
        rules_out_an_automaton: false,
    };
    let scales = count
        .tracks
        .iter()
        .filter_map(|track| Some(Scale::of(track.system()?, run.meter)));
    let scales = scales.collect::<Result<Vec<_>>>().at(span)?;
    let search = || Ok(growth_of(count, GROWTH_EFFORT, run.meter)?);
    let growth = attempt(run, 4 * GROWTH_EFFORT, search)?
        .filter(|_| scales.iter().all(|scale| *scale == scales[0]));
    let Some(growth) = growth else {
        finding.lines.push(format!(
            "Its order of growth could not be proved either; its rank is {}.",
            count.rank()
        ));
        return Ok(finding);
    };
    let (exponent, logarithms) = (
        growth.least.exponent(1, &scales[0], run.meter)?,
        growth.least.powers,
    );
    let is_exact = growth.most_powers == Some(logarithms);
    let (is_plain, is_above_linear) = match &exponent {
        Exponent::Rational(exponent) => (
            exponent.is_zero() || exponent.is_one(),
            *exponent > BigRational::one() || exponent.is_one() && logarithms > 0,
        ),
        Exponent::Other(_, rough) => (false, *rough > 1.0),
    };
    finding.rules_out_an_automaton = is_above_linear || is_exact && (logarithms > 0 || !is_plain);
    if finding.rules_out_an_automaton {
        finding.lines[0] = format!(
            "{name} is not synchronized in {}, so there are no exact bounds.",
            count.tracks[0]
        );
    }
    let limit = if count.variables.iter().any(|variable| variable == "N") {
        "x"
    } else {
        "N"
    };
    let [order, remark, exact] = power_of_n(limit, &exponent, logarithms);
    let subject = format!(
        "Its greatest size for {} <= {limit}",
        count.variables.join(", ")
    );
    finding.lines.push(match growth.most_powers {
        _ if is_exact => format!("{subject} has the order {order}{remark}."),
        Some(most) => format!(
            "{subject} has an order between {order} and {}{remark}; which one is not proved.",
            power_of_n(limit, &exponent, most)[0]
        ),
        None => format!(
            "{subject} has at least the order {order}{remark}; no upper bound could be proved."
        ),
    });
    let reader = Automaton::predicate(
        count.tracks.clone(),
        walnut_automata::automata::Dfa::nothing(alphabet_of(&count.tracks)?),
    );
    let repeated = String::from_iter(
        growth
            .repeated
            .iter()
            .map(|&symbol| symbol_text(&reader, symbol)),
    );
    finding.lines.push(format!(
        "It has the order {order} where the digits {repeated} are repeated."
    ));
    finding.shown = Some(ShownGrowth {
        exponent: exact,
        logarithms,
        is_exact,
    });
    Ok(finding)
}

pub(super) fn report(run: &mut Run, findings: Vec<Finding>) {
    run.report.details.growth = findings[0].shown.clone();
    findings
        .iter()
        .flat_map(|finding| &finding.lines)
        .for_each(|line| run.report.say(line));
}
