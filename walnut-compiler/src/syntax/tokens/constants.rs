//! Reads the constants of a predicate: `1_000`, `0xFF`, `0b101`, `u32::MAX`, and those with a name.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use crate::base::diagnostic::{Diagnostic, Result, fail};
use crate::base::limits;
use crate::syntax::Cursor;

/// Names that stand for integers.
pub(crate) type Constants = BTreeMap<String, BigInt>;

const RADIX_PREFIXES: [(&str, u32); 3] = [("0x", 16), ("0o", 8), ("0b", 2)];
const INTEGER_WIDTHS: [&str; 6] = ["8", "16", "32", "64", "128", "size"];

/// A number in any of its spellings.
pub(in crate::syntax) fn number(cursor: &mut Cursor) -> Result<BigInt> {
    let start = cursor.skip();
    let rest = cursor.rest();
    let prefixed = RADIX_PREFIXES.into_iter().find_map(|(prefix, radix)| {
        let digits = rest.strip_prefix(prefix)?;
        (length_of_digits(digits, radix) > 0).then_some((digits, radix))
    });
    let (unprefixed, radix) = prefixed.unwrap_or((rest, 10));
    let written = &unprefixed[..length_of_digits(unprefixed, radix)];
    if written.is_empty() {
        return Err(cursor.expected("a number"));
    }
    cursor.position += rest.len() - unprefixed.len() + written.len();
    let digits = written.replace('_', "");
    if digits.len() > limits::CONSTANT_DIGITS {
        let most = limits::CONSTANT_DIGITS;
        fail!(cursor.since(start) => "a constant may have at most {most} digits");
    }
    Ok(BigInt::parse_bytes(digits.as_bytes(), radix).expect("these are digits of the radix"))
}

/// The length of the digits at the start of `text`, with the underscores between them.
fn length_of_digits(text: &str, radix: u32) -> usize {
    if text.starts_with('_') {
        return 0;
    }
    let rest = text.trim_start_matches(|next: char| next.is_digit(radix) || next == '_');
    text[..text.len() - rest.len()].trim_end_matches('_').len()
}

/// Takes one of the `constants`, or a constant of a Rust type, if that comes next.
pub(super) fn named(cursor: &mut Cursor, constants: &Constants) -> Result<Option<BigInt>> {
    // A run of quantifiers such as `EEEE` would otherwise be read again for each of its letters.
    let may_be_type = cursor.rest().starts_with(['u', 'i']);
    if constants.is_empty() && !may_be_type {
        return Ok(None);
    }
    let mut ahead = cursor.clone();
    let Some(name) = ahead.identifier() else {
        return Ok(None);
    };
    let value = if may_be_type && INTEGER_WIDTHS.contains(&&name.text[1..]) && ahead.eat("::") {
        of_type(&name.text, &mut ahead).map_err(|error| error.at(name.span))?
    } else {
        match constants.get(&name.text) {
            // A word may have the name of a constant.
            Some(value) if !ahead.sees("[") => value.clone(),
            _ => return Ok(None),
        }
    };
    *cursor = ahead;
    Ok(Some(value))
}

/// Reads the `MAX` of `u32::MAX`.
fn of_type(type_name: &str, cursor: &mut Cursor) -> Result<BigInt> {
    let Ok(bits) = type_name[1..].parse::<u32>() else {
        let message = format!("the size of `{type_name}` depends on the machine");
        return Err(Diagnostic::error(message).hinting("name a type of one size, as in `u64::MAX`"));
    };
    let is_signed = type_name.starts_with('i');
    let end = BigInt::from(1) << (bits - u32::from(is_signed));
    let unknown = cursor.expected("`MAX`, `MIN` or `BITS`");
    match cursor.identifier().as_ref().map(|name| &*name.text) {
        Some("MAX") => Ok(end - 1),
        Some("MIN") if is_signed => Ok(-end),
        Some("MIN") => Ok(BigInt::ZERO),
        Some("BITS") => Ok(bits.into()),
        _ => Err(unknown),
    }
}
