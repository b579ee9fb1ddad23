//! A rational bound is a sentence: no tuple passes it, and one attains it or none does. No sentence says that it is
//! approached, or what a limit is.

use num_rational::BigRational;

use super::counts::NO_COUNTS;
use super::{Certifier, Outcome};
use crate::algorithms::limits::Form;
use crate::algorithms::reals::Field;
use crate::base::diagnostic::{Result, Span, abridged, fail};
use crate::commands::limits::{Columns, Fraction, Reader};
use crate::logic::{Formula, Lowered};
use crate::syntax::ast::{Comparison, Connective};

impl Certifier<'_> {
    pub(super) fn bounds(
        &mut self,
        outcome: &Outcome,
        expression: Span,
        predicate: Option<Span>,
    ) -> Result<()> {
        let run = self.run;
        let Some(bounds) = &outcome.report.details.bounds else {
            fail!("{NO_COUNTS}");
        };
        let mut unchecked = Vec::new();
        for (name, bound) in bounds.named() {
            let Some(bound) = bound else { continue };
            let value = match bound.root.as_ref().map(|(polynomial, _)| &polynomial[..]) {
                Some([constant, factor]) if !name.starts_with("lim") => {
                    BigRational::new(-constant, factor.clone())
                }
                _ => {
                    unchecked.push(format!("the {name}"));
                    continue;
                }
            };
            let beyond = if name == "sup" {
                Comparison::Greater
            } else {
                Comparison::Less
            };
            let is_attained = bound.attained.is_some();
            let reach = if is_attained {
                "One attains it"
            } else {
                "None attains it"
            };
            let sentences = [
                (beyond, false, "passed"),
                (Comparison::Equal, is_attained, "attained"),
            ];
            for (place, (comparison, verdict, suffix)) in sentences.into_iter().enumerate() {
                let sentence = self.some_tuple((expression, predicate), comparison, &value)?;
                let sentence = self.read(&sentence, &[])?;
                let sentence = self.accepted(sentence)?;
                self.comment(if place == 0 {
                    format!("No tuple passes the {name}, {value}.")
                } else {
                    format!("{reach}.")
                });
                self.verdict(
                    &format!("{name}_{}{suffix}", if verdict { "" } else { "not_" }),
                    sentence,
                    verdict,
                    bound.attained.as_deref().filter(|_| verdict),
                )?;
            }
            unchecked.extend((!is_attained).then(|| format!("that the {name} is approached")));
        }
        if !unchecked.is_empty() {
            self.leave_unchecked(format!(
                "of `{}`: {}",
                abridged(run.written()),
                unchecked.join(", ")
            ));
        }
        Ok(())
    }

    /// Says that the expression has this `comparison` to `value` at some tuple of the predicate.
    fn some_tuple(
        &self,
        (span, predicate): (Span, Option<Span>),
        comparison: Comparison,
        value: &BigRational,
    ) -> Result<Formula> {
        let run = self.run;
        let Lowered {
            tree: (expression, predicate),
            free,
        } = run.lowerer().over_tuples(run.text(), span, predicate)?;
        let mut columns = Columns::of(run, expression.atoms)?;
        let (field, system, atoms) = (
            &Field::of_rationals(),
            &expression.system,
            columns.variables.len(),
        );
        let fraction = Reader {
            run,
            field,
            system,
            atoms,
        }
        .fraction(&expression.tree);
        run.meter.check()?;
        let Ok(fraction) = fraction else {
            fail!("Walnut has no irrational numbers");
        };
        let Fraction {
            numerator,
            denominator,
        } = columns.in_variables(fraction);
        let denominator = denominator.unwrap_or(Form::constant(field.integer(1), atoms));
        let excess = numerator.plus(&denominator.times(&field.rational(&-value)));
        let compared = |form: &Form, comparison| -> Result<Formula> {
            Ok(columns
                .comparison(run, form, comparison, (system, span))?
                .expect("its factors are rational"))
        };
        let mut claim = compared(&excess, comparison)?;
        if !columns.is_never_negative(&denominator) {
            let above = [compared(&denominator, Comparison::AtLeast)?, claim];
            let below = [
                compared(&denominator, Comparison::Less)?,
                compared(&excess, comparison.mirrored())?,
            ];
            claim = Formula::joined(
                Connective::Or,
                [above, below].map(|case| Formula::joined(Connective::And, case)),
            );
        }
        let parts = predicate
            .into_iter()
            .chain(std::mem::take(&mut columns.definitions))
            .chain([claim]);
        Ok(Formula::joined(Connective::And, parts).exists([free, columns.hidden].concat()))
    }
}
