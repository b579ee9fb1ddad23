//! Chooses the default system of a `fn` that has a signed parameter or result.
//!
//! It is compiled as any other item is, with `msd_2` as the default. If that fails, or leaves a
//! signed parameter among the natural numbers, it is compiled again with `msd_neg_2`. So
//! `fn near(x: i32, y: i32)` needs no `?msd_neg_2`, and a `fn` that makes sense in `msd_2` stays there.
//!
//! A signed result alone does not say that the quantifiers should range over negative numbers. So a
//! `fn` with a quantifier is switched only by a signed parameter.

use super::Session;
use super::compile::statement;
use super::items::Attempt;
use super::signature::{Subject, Variable};
use crate::base::diagnostic::Diagnostic;
use crate::logic::MISREAD_DIGITS;

const SIGNED_SYSTEM: &str = "msd_neg_2";
const MIXING_HINT: &str = "with a signed parameter the default system is msd_neg_2, so give a `fn` that it \
                           calls signed parameters too, and write `?msd_neg_2` in a `def`";
const QUANTIFIER_ERROR: &str = "this result needs negative numbers, and then the quantifiers would \
                                range over those too";
const QUANTIFIER_HINT: &str = "start the predicate with `?msd_neg_2`, and write `x>=0` for each bound \
                               variable that must not be negative";

impl Attempt {
    /// The warning that some digits are read in two systems.
    fn misreading(&self) -> Option<&Diagnostic> {
        let mut diagnostics = self.report.diagnostics().iter();
        diagnostics.find(|diagnostic| diagnostic.message().ends_with(MISREAD_DIGITS))
    }

    /// Whether it has succeeded, with negative numbers for each of the signed `parameters`.
    fn serves(&self, parameters: &[Variable]) -> bool {
        self.compiled.as_ref().is_some_and(|compiled| {
            let mut tracks = parameters.iter().zip(&compiled.signed);
            tracks.all(|(parameter, &has_negatives)| has_negatives || !parameter.is_signed)
        })
    }

    fn was_stopped(&self) -> bool {
        let mut diagnostics = self.report.diagnostics().iter();
        diagnostics.any(|diagnostic| diagnostic.stop().is_some())
    }
}

impl Session {
    pub(super) fn attempt_with_signs(&mut self, text: &str, subject: &Subject) -> Attempt {
        let (parameters, results): (&[Variable], &[Variable]) = match subject {
            Subject::Test(parameters) | Subject::Count(parameters) => (parameters, &[]),
            Subject::Function(signature) => (&signature.parameters, &signature.results),
            Subject::Predicate(_) | Subject::Word => (&[], &[]),
        };
        let has_signed =
            |variables: &[Variable]| variables.iter().any(|variable| variable.is_signed);
        let needs_negatives = has_signed(parameters);
        let natural = self.attempt(text, subject);
        if !needs_negatives && !has_signed(results) {
            return natural;
        }
        if natural.was_stopped() || (natural.serves(parameters) && natural.misreading().is_none()) {
            return natural;
        }

        let outer = self
            .settings
            .default_system
            .replace(SIGNED_SYSTEM.to_string());
        let mut signed = self.attempt(text, subject);
        self.settings.default_system = outer;
        if signed.was_stopped() && !natural.serves(parameters) {
            return signed;
        }
        let refusal = |error: Diagnostic| Attempt::failed(statement(text).place(error).into());
        if signed.serves(parameters) && signed.misreading().is_none() {
            if needs_negatives || !signed.has_quantifier {
                let compiled = signed.compiled.as_mut().expect("it serves");
                compiled.has_signed_default = true;
                return signed;
            }
            if !natural.serves(parameters) {
                return refusal(Diagnostic::error(QUANTIFIER_ERROR).hinting(QUANTIFIER_HINT));
            }
        }
        if natural.serves(parameters) || !needs_negatives {
            return natural;
        }
        let Some(misreading) = signed.misreading() else {
            return signed;
        };
        refusal(Diagnostic::error(misreading.message()).hinting(MIXING_HINT))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_signed_function_cannot_call_an_unsigned_one() {
        let mut session = Session::default();
        session.try_run(r#"def even "Ek n=2*k";"#).unwrap();
        let x = Variable {
            name: "x".to_string(),
            is_signed: true,
            bits: Some(32),
        };
        for text in [
            "x>0 & $even(x)",
            "$even(x) & x>0",
            "$even(abs(x))",
            "x>0 & T[x]=1",
        ] {
            let (report, compiled) =
                session.compile_item(text, &Subject::Test(vec![x.clone()]), None);
            assert!(compiled.is_none(), "{text}");
            assert!(
                report.diagnostics()[0].to_string().contains(MIXING_HINT),
                "{text}"
            );
        }
    }
}
