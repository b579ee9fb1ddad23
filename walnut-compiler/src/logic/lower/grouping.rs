//! Warns where a run of connectives groups otherwise than most readers expect.
//!
//! Walnut gives `&`, `|` and `^` one precedence, and groups every run from the left. Elsewhere
//! `a | b & c` is `a | (b & c)`, and `a => b => c` is `a => (b => c)`.

use crate::base::diagnostic::Diagnostic;
use crate::syntax::ast::{Connective, Link, Operator};

/// Pairs of connectives of which, by the usual rules, the later would be applied first.
const SURPRISING_ORDERS: [(Connective, Connective); 4] = [
    (Connective::Or, Connective::And),
    (Connective::Xor, Connective::And),
    (Connective::Or, Connective::Xor),
    (Connective::Implies, Connective::Implies),
];

/// The warning for the first such pair among `links`, which belong to one chain.
pub(super) fn grouping_warning(links: &[Link]) -> Option<Diagnostic> {
    let is_surprising = |[earlier, later]: &&[Link; 2]| {
        SURPRISING_ORDERS.iter().any(|&(first, second)| {
            earlier.operator == Operator::Connective(first)
                && later.operator == Operator::Connective(second)
        })
    };
    let [earlier, later] = links.array_windows().find(is_surprising)?;
    let [first, second] = [earlier, later].map(|link| link.operator.spelling());
    let message =
        format!("`a {first} b {second} c` is read from the left, as `(a {first} b) {second} c`");
    let hint = format!(
        "write those parentheses if that is meant, and otherwise `a {first} (b {second} c)`"
    );
    Some(Diagnostic::warning(message).at(later.span).hinting(hint))
}
