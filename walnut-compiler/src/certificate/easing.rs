//! Makes a predicate cheap for Walnut, by putting lemmas for its hard quantifiers, from the inside
//! out, or by putting in a witness.

use std::collections::BTreeSet;

use walnut_automata::numeration::{SystemName, Track};

use super::Certifier;
use super::block::{conjuncts, joins_by};
use super::printer::{CONJUNCT, LOOSEST, Printed, Printer};
use super::sums::{Sums, is_arithmetic};
use crate::algorithms::listing::Value;
use crate::base::diagnostic::Result;
use crate::commands::assignment_text;
use crate::syntax::ast::{Connective, Expr, ExprKind, Predicate, Quantifier};

/// Arithmetic that holds wherever a subformula matters, because it stands beside or before it.
#[derive(Clone)]
pub(super) struct Assumption {
    pub text: String,
    pub variables: BTreeSet<String>,
}

impl Certifier<'_> {
    /// `text` is in Walnut 7's language, and so is the result.
    pub(super) fn eased(&mut self, text: &str) -> Result<String> {
        let predicate = self.parse(text)?;
        let mut printer = Printer::new(&predicate, self.run.meter);
        if !self.is_about_numbers(&predicate, printer.system())?
            || !predicate.root.has_quantifier()
            || self.is_cheap(text)?
        {
            return Ok(text.to_string());
        }
        self.ease(&predicate.root, &[], &mut printer)?;
        Ok(printer.whole()?)
    }

    /// Whether all of it speaks of the natural numbers of one system, whatever their digits. Only
    /// then do the laws of arithmetic apply.
    pub(super) fn is_about_numbers(&self, predicate: &Predicate, system: &str) -> Result<bool> {
        let (run, name) = (self.run, SystemName::parse(system));
        let system = run.library.system(&name, run.meter)?;
        let mut is_plain = system.is_understood() && !system.has_negatives();
        is_plain &= predicate
            .systems
            .iter()
            .all(|own| SystemName::parse(&own.text) == name);
        let track = Track::Number(system);
        for part in predicate.root.parts() {
            let automaton = match &part.kind {
                ExprKind::Index(name, _) => run.word(name)?,
                ExprKind::Call(name, _) => run.predicate(name)?,
                ExprKind::Reverse(_) => return Ok(false),
                _ => continue,
            };
            is_plain &=
                automaton.tracks.iter().all(|own| *own == track) && automaton.ignores_padding();
            is_plain &= automaton.is_word || automaton.loose_tracks(run.meter)?.is_empty();
        }
        Ok(is_plain)
    }

    /// Gives the printer a replacement for each hard quantifier in `expr` that has one.
    fn ease(
        &mut self,
        expr: &Expr,
        assumptions: &[Assumption],
        printer: &mut Printer,
    ) -> Result<()> {
        if !expr.has_quantifier() {
            return Ok(());
        }
        let ExprKind::Quantified(quantifier, names, body) = &expr.kind else {
            for (position, operand) in expr.operands().enumerate() {
                let more = assumptions_beside(expr, position, printer)?;
                self.ease(operand, &[assumptions, &more].concat(), printer)?;
            }
            return Ok(());
        };
        let with_system = |printer: &mut Printer| -> Result<String> {
            let text = printer.text(expr, LOOSEST)?;
            Ok(format!("?{} {text}", printer.system()))
        };
        let written = with_system(printer)?;
        if self.is_cheap(&written)? {
            return Ok(());
        }
        let mut assumptions = assumptions.to_vec();
        assumptions.retain(|own| names.iter().all(|name| !own.variables.contains(&name.text)));
        self.ease(body, &assumptions, printer)?;
        let text = with_system(printer)?;
        if *quantifier == Quantifier::Infinitely || (text != written && self.is_cheap(&text)?) {
            return Ok(());
        }
        if let Some(replacement) = self.by_lemma(&text, &assumptions)? {
            printer.replace(
                expr,
                self.with_variables_of(expr, replacement, printer.system())?,
            );
        }
        Ok(())
    }

    /// Walnut needs each variable that is quantified further out, or is an argument.
    fn with_variables_of(
        &self,
        original: &Expr,
        replacement: String,
        system: &str,
    ) -> Result<String> {
        let tree = self.parse(&format!("?{system} {replacement}"))?;
        let kept = tree.root.free_variables();
        let lost = original
            .free_variables()
            .into_iter()
            .filter(|name| !kept.contains(name));
        let mentions: String = lost.map(|name| format!(" & {name}={name}")).collect();
        Ok(if mentions.is_empty() {
            replacement
        } else {
            Printed::any(replacement).within(CONJUNCT) + &mentions
        })
    }

    /// The sentence `text` with these values for its leading variables, if that is plainly the same
    /// as choosing them.
    pub(super) fn with_evidence(
        &mut self,
        text: &str,
        evidence: &[(String, Value)],
    ) -> Result<Option<String>> {
        let predicate = self.parse(text)?;
        let mut printer = Printer::new(&predicate, self.run.meter);
        if !self.is_about_numbers(&predicate, printer.system())? {
            return Ok(None);
        }
        let is_chosen = |name: &str| evidence.iter().any(|(own, _)| own == name);
        let mut negations: usize = 0;
        let mut body = &predicate.root;
        loop {
            body = match &body.kind {
                ExprKind::Not(inner) => {
                    negations += 1;
                    inner
                }
                ExprKind::Quantified(_, names, inner)
                    if names.iter().all(|name| is_chosen(&name.text)) =>
                {
                    inner
                }
                _ => break,
            };
        }
        let binds_again = |part: &Expr| matches!(&part.kind, ExprKind::Quantified(_, names, _) if names.iter().any(|name| is_chosen(&name.text)));
        if body.parts().any(binds_again) {
            return Ok(None);
        }
        printer.renames = evidence
            .iter()
            .map(|(name, value)| (name.clone(), value.to_string()))
            .collect();
        let chosen = printer.text(body, LOOSEST)?;
        let chosen = format!(
            "?{} {}",
            printer.system(),
            if negations.is_multiple_of(2) {
                chosen
            } else {
                format!("~({chosen})")
            }
        );
        // A difference of variables is missing where one of constants would be negative.
        let tree = self.parse(&chosen)?;
        if tree.root.parts().any(Sums::may_be_negative) {
            return Ok(None);
        }
        self.certificate.comment(&format!(
            "It is settled by the choice {}.",
            assignment_text(evidence)
        ));
        Ok(Some(chosen))
    }
}

/// What holds wherever the operand of `expr` at `position` matters.
fn assumptions_beside(
    expr: &Expr,
    position: usize,
    printer: &mut Printer,
) -> Result<Vec<Assumption>> {
    let ExprKind::Chain(first, links) = &expr.kind else {
        return Ok(Vec::new());
    };
    let literals = match position {
        _ if joins_by(links, Connective::And) => conjuncts(expr, true),
        1 if joins_by(links, Connective::Implies) => conjuncts(first, true),
        _ => Vec::new(),
    };
    let mut assumptions = Vec::new();
    for literal in literals
        .into_iter()
        .filter(|literal| is_arithmetic(literal.expr))
    {
        assumptions.push(Assumption {
            text: literal.text(printer)?,
            variables: literal
                .expr
                .free_variables()
                .into_iter()
                .map(String::from)
                .collect(),
        });
    }
    Ok(assumptions)
}
