//! Reads the parts of a pattern that match one symbol. Brackets hold either a tuple or a class, so
//! the tuple is tried first, and whatever is not one is a class.

use crate::base::diagnostic::{Diagnostic, Result, Span, fail};
use crate::syntax::cursor::Cursor;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbols {
    /// `.`
    Any,
    /// `1`, `[10]` or `[1,-1]`: a digit for each track.
    Tuple(Vec<i32>),
    /// `[0-2]` or `[^13]`
    Class {
        negated: bool,
        /// The first and the last digit of each.
        ranges: Vec<(i32, i32)>,
    },
}

pub(super) fn read_symbols(cursor: &mut Cursor, warnings: &mut Vec<Diagnostic>) -> Result<Symbols> {
    let start = cursor.skip();
    if cursor.eat(".") {
        return Ok(Symbols::Any);
    }
    if !cursor.eat("[") {
        let hint = "symbols are digits, `[10]`, `[-1]`, or tuples such as `[1,0]`";
        let digit = digit(cursor).map_err(|error| error.hinting(hint))?;
        return Ok(Symbols::Tuple(vec![digit]));
    }
    let mut after_tuple = cursor.clone();
    let Some(tuple) = tuple(&mut after_tuple)? else {
        return class(cursor, start);
    };
    let written = cursor.digits().unwrap_or_default();
    *cursor = after_tuple;
    // Nobody writes a number with a leading zero, so `[01]` was probably meant as a class.
    if let [symbol] = tuple[..]
        && written.len() > 1
        && written.starts_with('0')
    {
        let message = format!("`[{written}]` is the one symbol {symbol}, not a choice of digits");
        let warning = Diagnostic::warning(message).at(cursor.since(start));
        warnings.push(warning.hinting("write a choice as `(0|1)` or `[0-1]`"));
    }
    Ok(Symbols::Tuple(tuple))
}

/// The rest of `[1,0]` or `[-1]`; `None` if this is a class.
fn tuple(cursor: &mut Cursor) -> Result<Option<Vec<i32>>> {
    if cursor.sees("^") {
        return Ok(None);
    }
    let mut tuple = vec![cursor.integer("a symbol")?];
    if !cursor.sees(",") && !cursor.sees("]") {
        return Ok(None);
    }
    while cursor.eat(",") {
        tuple.push(cursor.integer("a symbol")?);
    }
    cursor.expect("]")?;
    Ok(Some(tuple))
}

/// The rest of a class whose `[` is at `start`.
fn class(cursor: &mut Cursor, start: usize) -> Result<Symbols> {
    let negated = cursor.eat("^");
    let mut ranges = Vec::new();
    loop {
        if cursor.at_end() {
            fail!(Span::new(start, start + 1) => "this `[` is never closed");
        }
        let first = digit(cursor)?;
        let mut last = first;
        if cursor.eat("-") {
            last = digit(cursor)?;
        }
        ranges.push((first, last));
        if cursor.eat("]") {
            return Ok(Symbols::Class { negated, ranges });
        }
    }
}

fn digit(cursor: &mut Cursor) -> Result<i32> {
    cursor.digit().ok_or_else(|| cursor.expected("a digit"))
}
