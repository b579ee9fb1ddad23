//! `recurrence`: the least linear recurrence of a count along the strings `u v^k w`.

use num_bigint::BigInt;
use walnut_automata::automata::Symbol;
use walnut_automata::numeration::{Track, alphabet_of, valid_strings};

use super::Run;
use super::counts::attempt;
use super::limits::{ShownGrowth, power_of_n};
use super::report::tuple_text;
use super::tuning::CLOSED_FORM_EFFORT;
use crate::algorithms::growth::{Order, Recurrence};
use crate::algorithms::limits::Scale;
use crate::algorithms::listing::{decoded, texts_of};
use crate::algorithms::reals::{exponential_text, order_text, power_text, sum_text};
use crate::algorithms::recurrence::{Family, least_recurrence, terms_along};
use crate::base::diagnostic::{Diagnostic, Result, Span, abridged, counted, fail};
use crate::formats::Matrices;
use crate::syntax::{Name, Pattern, Symbols, parse_pattern};

/// So many terms are shown at least, and as many arguments.
const TERMS_SHOWN: usize = 8;

pub(super) fn recurrence(run: &mut Run, name: &Name, pattern: Span) -> Result<()> {
    let count = run.library.count(name, run.meter)?;
    let family = family(run, &count.tracks, pattern)?;
    check_valid(run, &count.tracks, &family, pattern)?;
    // The matrix of the repeated string satisfies a recurrence as long as the rank.
    let terms = terms_along(
        &count,
        &family,
        TERMS_SHOWN.max(2 * count.rank()),
        run.meter,
    )?;
    let factors = least_recurrence(&terms, run.meter)?;

    let mut inputs = Vec::new();
    for (k, term) in terms
        .iter()
        .enumerate()
        .take(TERMS_SHOWN.max(factors.len()))
    {
        let mut row = texts_of(&decoded(&count.tracks, &family.string(k), run.meter)?);
        inputs.push(abridged(&tuple_text(&row)));
        row.push(term.to_string());
        run.report.details.values.push(row);
    }
    let shown: Vec<String> = terms[..inputs.len()]
        .iter()
        .map(BigInt::to_string)
        .collect();
    let arguments = tuple_text(&count.variables);
    let inputs = inputs[..TERMS_SHOWN].join(", ");
    run.report.say(format_args!(
        "a(k) is {} at {arguments} = {inputs}, ...",
        name.text
    ));
    run.report.say(format_args!(
        "a(k) = {} for k >= {}",
        right_side(&factors),
        factors.len()
    ));
    run.report
        .say(format_args!("a(0), a(1), ... = {}, ...", shown.join(", ")));
    run.report.details.recurrence = Some(factors.iter().map(BigInt::to_string).collect());
    let Some(recurrence) = attempt(run, CLOSED_FORM_EFFORT, || {
        Ok(Recurrence::new(&factors, run.meter)?)
    })?
    else {
        run.report
            .say("This recurrence is too long for a closed form.");
        return Ok(());
    };
    let closed_form = attempt(run, CLOSED_FORM_EFFORT, || {
        Ok(Some(recurrence.closed_form(&terms, run.meter)?))
    })?;
    if let Some(closed_form) = &closed_form {
        run.report.say(format_args!(
            "a(k) = {closed_form} for k >= {}",
            recurrence.first
        ));
    }
    run.report.details.closed_form = closed_form;
    match attempt(run, CLOSED_FORM_EFFORT, || Ok(recurrence.order(run.meter)?))? {
        Some(order) => say_order(run, &order, &count, &family),
        None => Ok(()),
    }
}

/// Gives the `order` in `k`, and in the argument of the `count` if it has just one, which grows along the `family`.
fn say_order(run: &mut Run, order: &Order, count: &Matrices, family: &Family) -> Result<()> {
    let factors = [
        power_text("k", order.powers),
        exponential_text(&order.rate.text(run.meter)?),
    ];
    let is_bounded = factors.iter().all(String::is_empty);
    let mut line = format!("Its greatest terms have the order {}", order_text(factors));
    let [once, twice] = [1, 2].map(|k| decoded(&count.tracks, &family.string(k), run.meter));
    if let [Track::Number(system)] = &count.tracks[..]
        && once? != twice?
        && !is_bounded
        && let Ok(scale) = Scale::of(system, run.meter)
    {
        let exponent = order.exponent(family.repeated.len(), &scale, run.meter)?;
        let [text, remark, exponent] = power_of_n(&count.variables[0], &exponent, order.powers);
        line += &format!(", which is {text}{remark}");
        run.report.details.growth = Some(ShownGrowth {
            exponent,
            logarithms: order.powers,
            is_exact: true,
        });
    }
    run.meter.check()?;
    run.report.say(line + ".");
    Ok(())
}

/// `3*a(k-1) - a(k-2)`
fn right_side(factors: &[BigInt]) -> String {
    let terms = (1_usize..).zip(factors);
    sum_text(terms.map(|(back, factor)| (factor.to_string(), format!("a(k-{back})"))))
}

fn family(run: &Run, tracks: &[Track], span: Span) -> Result<Family> {
    let mut warnings = Vec::new();
    let pattern = parse_pattern(run.text(), span, &mut warnings)?;
    warnings
        .into_iter()
        .for_each(|warning| run.warnings.add(warning));
    let parts = flattened(&pattern);
    let repetition = parts
        .iter()
        .enumerate()
        .find_map(|(place, part)| match part {
            Pattern::Repeat {
                pattern,
                least,
                most: None,
            } => Some((place, pattern, *least)),
            _ => None,
        });
    let Some((place, repeated, least)) = repetition else {
        return Err(wrong_shape(span));
    };
    let speller = Speller { run, tracks, span };
    let repeated = speller.string(&flattened(repeated))?;
    let mut before = speller.string(&parts[..place])?;
    speller.append_copies(&mut before, &repeated, least)?;
    Ok(Family {
        before,
        repeated,
        after: speller.string(&parts[place + 1..])?,
    })
}

fn flattened(pattern: &Pattern) -> Vec<&Pattern> {
    match pattern {
        Pattern::Sequence(parts) => parts.iter().flat_map(flattened).collect(),
        other => vec![other],
    }
}

fn wrong_shape(span: Span) -> Diagnostic {
    let message = "this must be digits, of which exactly one run is repeated with `*`";
    Diagnostic::error(message)
        .at(span)
        .hinting("as in \"10*\" or \"1(00)*1\"")
}

/// Spells the parts of a pattern that match just one string.
struct Speller<'a> {
    run: &'a Run<'a>,
    tracks: &'a [Track],
    span: Span,
}

impl Speller<'_> {
    fn string(&self, parts: &[&Pattern]) -> Result<Vec<Symbol>> {
        let mut string = Vec::new();
        for part in parts {
            match part {
                Pattern::Symbols(Symbols::Tuple(digits), span) => {
                    string.push(self.symbol(digits, *span)?)
                }
                Pattern::Repeat {
                    pattern,
                    least,
                    most,
                } if *most == Some(*least) => {
                    self.append_copies(&mut string, &self.string(&flattened(pattern))?, *least)?;
                }
                _ => return Err(wrong_shape(self.span)),
            }
        }
        Ok(string)
    }

    fn append_copies(&self, string: &mut Vec<Symbol>, part: &[Symbol], copies: u32) -> Result<()> {
        for _ in 0..copies {
            self.run.meter.spend(1 + part.len())?;
            string.extend_from_slice(part);
        }
        Ok(())
    }

    fn symbol(&self, digits: &[i32], span: Span) -> Result<Symbol> {
        if digits.len() != self.tracks.len() {
            let arguments = counted(self.tracks.len(), "argument");
            fail!(span => "the count has {arguments}, so each symbol needs as many digits");
        }
        let mut positions = Vec::new();
        for (track, &digit) in self.tracks.iter().zip(digits) {
            match track.position(digit) {
                Some(position) => positions.push(position),
                None => fail!(span => "{digit} is not a digit of {track}"),
            }
        }
        Ok(alphabet_of(self.tracks)?.symbol(positions))
    }
}

fn check_valid(run: &Run, tracks: &[Track], family: &Family, span: Span) -> Result<()> {
    let Some(valid) = valid_strings(tracks, run.meter)? else {
        return Ok(());
    };
    // By then the repeated string has led to every state that it ever will.
    for k in 0..=valid.states() {
        let string = family.string(k);
        run.meter.spend(string.len())?;
        if valid.run(string) == 0 {
            let repetitions = counted(k, "repetition");
            fail!(span => "with {repetitions} these digits spell no number in {}", tracks[0]);
        }
    }
    Ok(())
}
