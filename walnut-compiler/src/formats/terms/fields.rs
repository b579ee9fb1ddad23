//! The pieces of a file of terms: headings, labels, fields and numbers.

use num_bigint::BigInt;
use num_traits::FromPrimitive;
use walnut_automata::meter::Meter;

use crate::base::diagnostic::{Result, Span, abridged, fail};
use crate::base::limits;
use crate::syntax::{is_blank, is_quote};

/// A file of nothing but runs of this many digits has a term in each digit.
const LEAST_RUN_OF_LETTERS: usize = 20;
/// So many lines tell whether they are runs of letters, or long terms.
const LINES_OF_RUNS: usize = 16;
/// What programs write for a missing value. A first line of this is no heading.
const MISSING_VALUES: [&str; 6] = ["na", "n/a", "nan", "none", "null", "?"];
/// So many fields tell whether a line is a heading.
const FIELDS_OF_A_HEADING: usize = 20;
const OPENERS: [char; 3] = ['(', '[', '{'];
/// What it costs to read one number, beside one step for each of its digits.
const STEPS_PER_NUMBER: usize = 10;

fn is_separator(character: char) -> bool {
    matches!(
        character,
        ',' | ';' | ':' | '=' | '[' | ']' | '{' | '}' | '(' | ')' | '…'
    ) || is_blank(character)
        || is_quote(character)
}

/// Whether a float shows all its digits, unlike the `1.2e+07` of a narrow column.
fn is_exact(float: &str) -> bool {
    let Some((mantissa, exponent)) = float.split_once(['e', 'E']) else {
        return true;
    };
    let decimals = mantissa
        .split_once('.')
        .map_or(0, |(_, decimals)| decimals.len());
    exponent
        .parse()
        .is_ok_and(|exponent: usize| exponent <= decimals)
}

pub(super) struct File<'a> {
    pub text: &'a str,
    pub meter: &'a Meter<'a>,
}

impl File<'_> {
    /// What stands between the separators of a line, other than dots that say it goes on.
    pub fn fields(&self, line: Span) -> impl Iterator<Item = Span> {
        let mut start = line.start;
        let pieces = self.text[line.range()].split_inclusive(is_separator);
        pieces.filter_map(move |piece| {
            let field = piece.trim_end_matches(is_separator).trim_end_matches('.');
            let span = Span::new(start, start + field.len());
            start += piece.len();
            (!field.is_empty()).then_some(span)
        })
    }

    /// A title, or the names of columns.
    pub fn is_heading(&self, line: Span) -> bool {
        let is_number = |&field: &Span| {
            let text = self.text[field.range()].trim_start_matches(['-', '−', '–', '+']);
            text.starts_with(char::is_numeric)
        };
        let whole = self.text[line.range()].trim_matches(is_separator);
        if MISSING_VALUES
            .iter()
            .any(|word| word.eq_ignore_ascii_case(whole))
        {
            return false;
        }
        if self
            .fields(line)
            .next()
            .is_some_and(|first| is_number(&first))
        {
            return false;
        }
        let rest = self.without_label(line);
        let (numbers, words): (Vec<Span>, Vec<Span>) = self
            .fields(rest)
            .take(FIELDS_OF_A_HEADING)
            .partition(is_number);
        match (&numbers[..], words.len()) {
            // As in `Offset: 1`, but not in `terms = [1,`.
            ([only], 0) => {
                only.range().len() < LEAST_RUN_OF_LETTERS
                    && !self.text[line.range()].contains(OPENERS)
                    && only.end == line.end
            }
            (_, words) => numbers.len() <= words,
        }
    }

    /// Whether each digit of the `body` is a term. Long terms, one a line, look much the same, but
    /// they increase or begin alike.
    pub fn is_run_of_letters(&self, body: impl Iterator<Item = Span>) -> bool {
        let content = |line: Span| {
            self.text[line.range()]
                .trim_matches(|character| is_separator(character) || character == '.')
        };
        let is_digits = |line: &str| line.bytes().all(|byte| byte.is_ascii_digit());
        let mut lines = body.map(content);
        let first_lines: Vec<&str> = lines.by_ref().take(LINES_OF_RUNS).collect();
        let Some(first) = first_lines
            .first()
            .filter(|run| run.len() >= LEAST_RUN_OF_LETTERS)
        else {
            return false;
        };
        if !first_lines.iter().copied().chain(lines).all(is_digits) {
            return false;
        }
        let increase =
            first_lines.is_sorted_by(|line, next| (line.len(), line) < (next.len(), next));
        let beginning = &first[..first.len() - LEAST_RUN_OF_LETTERS / 2];
        let begin_alike = first_lines.iter().all(|line| line.starts_with(beginning))
            && first_lines.iter().any(|line| line != first);
        first_lines.len() < LINES_OF_RUNS || !(increase || begin_alike)
    }

    /// Takes off `terms =`, `array(`, `%S A005206`, or the `[31]` that R prints.
    pub fn without_label(&self, line: Span) -> Span {
        let mut rest = &self.text[line.range()];
        if let Some((position, after)) = rest
            .strip_prefix('[')
            .and_then(|inner| inner.split_once("] "))
            && position.parse::<u32>().is_ok()
        {
            rest = after;
        }
        while rest.starts_with(|first: char| first.is_alphabetic() || first == '%') {
            let Some((label, after)) = rest.split_once(|character: char| is_separator(character))
            else {
                break;
            };
            let is_of_the_oeis = label.starts_with('%')
                || label
                    .strip_prefix('A')
                    .is_some_and(|digits| digits.parse::<u32>().is_ok());
            let next = rest[label.len()..].trim_start_matches(is_blank);
            if !is_of_the_oeis && !next.starts_with(OPENERS) && !next.starts_with([':', '=']) {
                break;
            }
            rest = after.trim_start_matches(is_separator);
        }
        Span::new(line.end - rest.len(), line.end)
    }

    pub fn number(&self, field: Span) -> Result<BigInt> {
        let text = &self.text[field.range()];
        self.meter.spend(STEPS_PER_NUMBER + text.len())?;
        if let Ok(number) = text.parse::<i64>() {
            return Ok(number.into());
        }
        // As a spreadsheet or a paper may write it.
        let plain = text.replace(['−', '–'], "-");
        if let Ok(number) = plain.parse::<f64>()
            && number.fract() == 0.0
            && number.abs() < (1_u64 << f64::MANTISSA_DIGITS) as f64
            && is_exact(&plain)
            && let Some(number) = BigInt::from_f64(number)
        {
            return Ok(number);
        }
        let digits = plain.strip_prefix(['-', '+']).unwrap_or(&plain);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            fail!(field => "`{}` is not an integer", abridged(text));
        }
        if digits.len() > limits::CONSTANT_DIGITS {
            fail!(field => "a term may have at most {} digits", limits::CONSTANT_DIGITS);
        }
        Ok(plain.parse().expect("it is a sign and digits"))
    }

    pub fn index(&self, field: Span) -> Result<i64> {
        match i64::try_from(self.number(field)?) {
            Ok(index) => Ok(index),
            Err(_) => fail!(field => "this is too large for an index"),
        }
    }
}
