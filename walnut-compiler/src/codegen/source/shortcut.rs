//! Generates the code that answers by a shortcut, without running the automaton.
//!
//! The code computes the key of its arguments, which `codegen/shortcut` explains, and looks it up
//! in a table. A predicate for which only one key differs from the rest needs no table. For
//! `Ek n=7*k` the key is `n % 7`, and the answer is `key == 0`.

use walnut_runtime::internal::Summary;

use super::code::{Code, Layout};
use super::syntax::{Type, Variable};
use super::walk::{answer, answers};
use crate::codegen::shortcut::{Digest, Shortcut};

/// Writes the statements that the answer needs, and returns its expression.
pub(super) fn by_shortcut(
    code: &mut Code,
    shortcut: &Shortcut,
    arguments: &[Variable],
    output: Type,
) -> String {
    let mut terms = Vec::new();
    let mut weight = shortcut.labels.len();
    for (track, (&digest, argument)) in shortcut.digests.iter().zip(arguments).enumerate() {
        weight /= digest.modulus;
        if digest.modulus == 1 {
            if shortcut.least == 0 {
                code.line(code.syntax.ignore(&argument.name));
            }
            continue;
        }
        let digit = summary(code, digest, argument, track);
        terms.push(match weight {
            1 => digit,
            _ => format!("{} * {digit}", code.number(weight)),
        });
    }
    if terms.is_empty() {
        return answer(code, output, shortcut.labels[0]);
    }
    code.comment("It is proved that the answer depends on nothing else.");
    code.constant("key", Type::Index, &terms.join(" + "));
    if let Some(lone) = shortcut.lone_key().filter(|_| output == Type::Bool) {
        let comparison = if lone.label != 0 { "==" } else { "!=" };
        return format!("key {comparison} {}", code.number(lone.key));
    }
    let layout = Layout {
        suffix: "by_key",
        comment: "The answer for each key.",
        dimensions: &[shortcut.labels.len()],
    };
    answers(code, layout, output, &shortcut.labels).at(&["key"])
}

/// Generates an early return with the shortcut's answer, for the case that the argument is large
/// enough.
pub(super) fn leave_by_shortcut(
    code: &mut Code,
    shortcut: &Shortcut,
    arguments: &[Variable],
    output: Type,
) {
    let is_large = format!("{} >= {}", arguments[0].name, code.number(shortcut.least));
    code.only_if(&is_large, |code| {
        let answer = by_shortcut(code, shortcut, arguments, output);
        code.line(code.syntax.return_value(&answer));
    });
}

/// The expression for the digest of one argument, as an index.
fn summary(code: &mut Code, digest: Digest, argument: &Variable, track: usize) -> String {
    let syntax = code.syntax;
    let name = &argument.name;
    let modulus = code.number(digest.modulus);
    if digest.summary == Summary::Ones {
        let helper_name = code.helper_name(&format!("ones_{track}"));
        let (ones, helper) = syntax.count_ones(name, digest.modulus as u64, &helper_name);
        code.functions.extend(helper);
        return syntax.convert(&ones, Type::U32, Type::Index);
    }
    if argument.kind == Type::I64 {
        return syntax.signed_remainder(name, &modulus);
    }
    syntax.convert(&format!("{name} % {modulus}"), Type::U64, Type::Index)
}
