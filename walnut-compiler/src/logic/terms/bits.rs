//! `and`, `or` and `xor` on the binary digits of numbers.
//!
//! In a base that is a power of 2, each digit of the result depends only on the digits at its
//! place. So the graph of the operation is an automaton with one state.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Signed;
use walnut_automata::automata::{Dfa, StateId};
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, System, Track, alphabet_of};

use super::{Case, Piecewise, TermBuilder};
use crate::base::diagnostic::{Diagnostic, Result, fail};
use crate::logic::formula::{Application, FormulaKind, Role, Step, TermKind};
use crate::logic::{Argument, Formula};
use crate::syntax::ast::Arithmetic::{Divide, Multiply};
use crate::syntax::ast::Bitwise;

/// Accepts `(x, y, z)` if `z` is the result of the `operation` on `x` and `y`.
pub(in crate::logic) fn graph_of_bitwise(
    operation: Bitwise,
    system: &Arc<System>,
    meter: &Meter,
) -> Result<Arc<Automaton>> {
    let Some(base) = system.base().filter(|base| base.is_power_of_two()) else {
        let message = format!(
            "`{}` works on binary digits, but the system here is {}",
            operation.name(),
            system.name()
        );
        let hint = "use a base that is a power of 2, such as `?msd_2`";
        return Err(Diagnostic::error(message).hinting(hint));
    };
    let tracks = vec![Track::Number(system.clone()); 3];
    let alphabet = alphabet_of(&tracks)?;
    let mut dfa = Dfa::under_construction(alphabet.clone());
    for x in 0..base {
        meter.spend(base as usize)?;
        for y in 0..base {
            dfa.push_edge(alphabet.symbol([x, y, operation.of(x, y)]), StateId::START);
        }
    }
    dfa.end_state(1)?;
    dfa.sort_rows();
    Ok(Arc::new(Automaton::predicate(tracks, dfa).known_valid()))
}

impl TermBuilder<'_> {
    /// `graph` gives the automaton of [`graph_of_bitwise`], which letters and constants do without.
    pub(in crate::logic) fn bitwise(
        &self,
        operation: Bitwise,
        [mut left, mut right]: [Piecewise; 2],
        graph: impl FnOnce(&Arc<System>) -> Result<Arc<Automaton>>,
    ) -> Result<Piecewise> {
        if !left.has_numbers() && !right.has_numbers() {
            return self.on_values(left, right, |left, right| {
                let least = left.min(right);
                if least.is_negative() {
                    fail!(
                        "`{}` takes no negative number, and is given {least}",
                        operation.name()
                    );
                }
                Ok(operation.of(left.clone(), right.clone()))
            });
        }
        if left.as_constant().is_some() {
            std::mem::swap(&mut left, &mut right);
        }
        // A long shift alone has a huge automaton, so the mask is shifted in its place:
        // `and(x>>24, 255)` is `and(x, 255<<24)>>24`.
        let mut shifts = Vec::new();
        while operation == Bitwise::And
            && let Some(mask) = right.as_constant().filter(|mask| !mask.is_negative())
            && let Some(shift) = self.take_shift(&mut left)
        {
            let opposite = if shift.operator == Divide {
                Multiply
            } else {
                Divide
            };
            right = self
                .constant(mask.clone())
                .then(opposite, shift.operand.clone(), self.system)?
                .into();
            shifts.push(shift);
        }
        let mut result = self.applied(operation, [left, right], graph(self.system)?)?;
        for shift in shifts.into_iter().rev() {
            result = self.calculate(result, shift.operator, shift.operand.into())?;
        }
        Ok(result)
    }

    /// Removes the last step of `term`, if that multiplies or divides it by a power of 2.
    fn take_shift(&self, term: &mut Piecewise) -> Option<Step> {
        let [Case { term, .. }] = &mut term.cases[..] else {
            return None;
        };
        let TermKind::Chain(first, steps) = &mut term.kind else {
            return None;
        };
        let is_power_of_two =
            |value: &BigInt| value.is_positive() && value.magnitude().count_ones() == 1;
        let shift = steps.pop_if(|step| {
            matches!(step.operator, Multiply | Divide)
                && Arc::ptr_eq(&step.system, self.system)
                && step.operand.as_constant().is_some_and(is_power_of_two)
        })?;
        if steps.is_empty() {
            *term = (**first).clone();
        }
        Some(shift)
    }

    /// For each case of the operands, the hidden variable that `graph` relates to them.
    fn applied(
        &self,
        operation: Bitwise,
        [left, right]: [Piecewise; 2],
        graph: Arc<Automaton>,
    ) -> Result<Piecewise> {
        let (shared, pairs) = self.pairs(left, right, 1)?;
        let mut cases = Vec::new();
        for (guard, [left, right]) in pairs {
            let result = self.hidden(|value| {
                let kind = FormulaKind::Call(Application {
                    name: operation.name().to_string(),
                    automaton: graph.clone(),
                    arguments: [left, right, value.clone()]
                        .map(|term| Argument::Term(term, self.system.clone()))
                        .into(),
                    role: Role::Bitwise(operation),
                });
                let span = self.span;
                Ok(guard.and(Formula { kind, span }))
            })?;
            cases.extend(result.whole_cases());
        }
        Ok(Piecewise::new(shared, cases))
    }
}
