//! `and`, `or` and `xor` on the binary digits of numbers.
//!
//! In a base that is a power of 2, each digit of the result depends only on the digits at its
//! place. So the graph of the operation is an automaton with one state.

use std::sync::Arc;

use num_traits::Signed;
use walnut_automata::automata::{Dfa, StateId};
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, System, Track, alphabet_of};

use super::{Piecewise, TermBuilder};
use crate::base::diagnostic::{Diagnostic, Result, fail};
use crate::logic::formula::{Application, FormulaKind, Role};
use crate::logic::{Argument, Formula};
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
        [left, right]: [Piecewise; 2],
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
        self.hidden(|value| {
            let (mut guard, left) = self.with_one_case(left)?;
            let (of_right, right) = self.with_one_case(right)?;
            guard.append(of_right);
            let arguments = [left, right, value.clone()];
            let kind = FormulaKind::Call(Application {
                name: operation.name().to_string(),
                automaton: graph(self.system)?,
                arguments: arguments
                    .map(|term| Argument::Term(term, self.system.clone()))
                    .into(),
                role: Role::Bitwise(operation),
            });
            Ok(guard.and(Formula {
                kind,
                span: self.span,
            }))
        })
    }
}
