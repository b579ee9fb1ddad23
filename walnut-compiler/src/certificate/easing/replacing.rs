//! Puts calls of a lemma in the place of a quantifier.

use num_bigint::Sign;
use walnut_automata::numeration::SystemName;

use super::arithmetic::Arithmetic;
use super::block::QuantifierBlock;
use super::lemma::Lemma;
use super::not_about;
use super::range::Case;
use super::sweep::Sweep;
use crate::base::diagnostic::Result;
use crate::certificate::Certifier;
use crate::certificate::tree::{Formula, Predicate, Term};
use crate::certificate::tuning::MOST_UNFOLDINGS;
use crate::syntax::ast;

impl Certifier<'_> {
    /// A formula without the outermost quantifier of `predicate`, which says the same under the
    /// `assumptions`. `None` if no lemma serves.
    pub(super) fn by_lemma(
        &mut self,
        predicate: Predicate,
        assumptions: &[Formula],
    ) -> Result<Option<Formula>> {
        let Predicate {
            system,
            mut formula,
        } = predicate;
        self.unfold(&mut formula, &system, MOST_UNFOLDINGS)?;
        let Some(block) = QuantifierBlock::of(&formula) else {
            return Ok(None);
        };
        // One search of one track decides this, and a lemma would only be wider.
        if block.sums.variables.len() == 1 {
            return Ok(None);
        }
        let assumptions = not_about(&block.variables, assumptions);
        for counter in block.variables.iter().rev() {
            let arithmetic = Arithmetic {
                run: self.run,
                assumptions: &assumptions,
            };
            if let Some(sweep) = Sweep::find(&block, counter, &system, &arithmetic)?
                && let Some(lemma) = self.lemma(&sweep.question)?
            {
                self.comment(format!("Now to `{formula}`."));
                for (comment, sentence) in &sweep.sentences {
                    self.comment(comment);
                    self.sentence(&format!("{}_places", lemma.name), sentence)?;
                }
                let replacement = replacement(sweep, &lemma, block.is_negated);
                self.comment(format!("So it may be replaced by `{replacement}`."));
                return Ok(Some(replacement));
            }
        }
        Ok(None)
    }

    /// Writes out the calls of definitions that have no quantifier, to this `depth`.
    fn unfold(&self, formula: &mut Formula, system: &SystemName, depth: usize) -> Result<()> {
        if let Formula::Call(call) = formula
            && depth > 0
            && let Some(definition) = self.certificate.reusable.definitions.get(&call.name)
            && definition.system == *system
            && call.arguments.iter().all(acts_as_variable)
            && self.is_about_numbers(definition)?
        {
            let body = &definition.formula;
            self.run.meter.spend(body.all_terms().count())?;
            *formula = body.with_values(body.free_variables(), call.arguments.clone());
            return self.unfold(formula, system, depth - 1);
        }
        for operand in formula.operands_mut() {
            self.unfold(operand, system, depth)?;
        }
        Ok(())
    }
}

/// Whether `term` may be put for a variable. It must have a value whatever its variables are. It
/// must also have a variable, since differences of constants can be negative.
fn acts_as_variable(term: &Term) -> bool {
    let grows = |(operator, _): &(ast::Arithmetic, Term)| {
        matches!(operator, ast::Arithmetic::Add | ast::Arithmetic::Multiply)
    };
    let is_plain = |part: &Term| match part {
        Term::Number(value) => value.sign() != Sign::Minus,
        Term::Variable(_) => true,
        Term::Chain(_, links) => links.iter().all(grows),
        _ => false,
    };
    term.parts().all(is_plain) && term.has_variable()
}

/// What the block of `sweep` says, in terms of the `lemma` that answers its question.
fn replacement(sweep: Sweep, lemma: &Lemma, is_negated: bool) -> Formula {
    let call = |case: &Case| lemma.call(&case.starts, case.length.clone());
    let has_only_cases =
        sweep.missing.is_empty() && sweep.beside.is_empty() && sweep.outer.is_empty();
    // The commonest shape reads better, and costs less, without its two negations.
    if is_negated
        && lemma.is_universal
        && has_only_cases
        && let [case] = &sweep.cases[..]
    {
        return call(case).assuming(case.guard.clone());
    }
    let mut ways = sweep.missing;
    for case in &sweep.cases {
        let passes = if lemma.is_universal {
            call(case).negated()
        } else {
            call(case)
        };
        ways.push(passes.given(case.guard.clone()));
    }
    let is_passed = Formula::exists(sweep.outer, Formula::any_of(ways).given(sweep.beside));
    if is_negated {
        is_passed.negated()
    } else {
        is_passed
    }
}
