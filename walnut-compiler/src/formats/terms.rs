//! Files of terms: a b-file of the OEIS, or a plain list. See "Terms" in `docs/formats.md`.

use super::lines::lines;
use crate::base::diagnostic::{Diagnostic, Result, Span, abridged, fail};
use crate::base::meter::Meter;
use crate::syntax::{is_blank, is_quote};

/// So many lines of an index and a term make a file a table.
const LINES_OF_A_TABLE: usize = 3;
/// A file of nothing but runs of this many digits has a term in each digit.
const LEAST_RUN_OF_LETTERS: usize = 20;
/// So many fields tell whether a line is a heading.
const FIELDS_OF_A_HEADING: usize = 20;
/// Those of a table that is taken for a mistake.
const MOST_COLUMNS: usize = 4;
const OPENERS: [char; 3] = ['(', '[', '{'];
/// What it costs to read one number.
const STEPS_PER_NUMBER: usize = 10;

/// The terms of a sequence from some index on.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Terms {
    pub first: usize,
    pub values: Vec<i64>,
}

impl Terms {
    #[inline]
    pub fn at(&self, index: usize) -> i64 {
        self.values[index - self.first]
    }

    /// A list begins at `first`, or else at 0. Terms at negative indices are left out.
    pub fn parse(text: &str, first: Option<usize>, meter: &Meter) -> Result<Terms> {
        let file = File { text, meter };
        let body = || {
            let all = lines(text).skip_while(|&line| file.is_heading(line));
            all.map(|line| file.without_label(line))
        };
        let with_own_indices = |table: Terms| match first {
            Some(_) => fail!("this file has its own indices, so `from` does not apply"),
            None => Ok(table),
        };
        if file.is_table(body()) {
            return with_own_indices(file.table(body())?);
        }
        let values = if file.is_run_of_letters(body()) {
            let digits = body().flat_map(|line| text[line.range()].chars());
            digits
                .filter_map(|digit| digit.to_digit(10))
                .map(i64::from)
                .collect()
        } else {
            let values = file.list(body())?;
            if let Some(pairs) = file.as_pairs(&values, body())? {
                return with_own_indices(pairs);
            }
            values
        };
        let first = first.unwrap_or(0);
        Ok(Terms { first, values })
    }
}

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

struct File<'a> {
    text: &'a str,
    meter: &'a Meter<'a>,
}

impl File<'_> {
    /// What stands between the separators of a line, other than dots that say it goes on.
    fn fields(&self, line: Span) -> impl Iterator<Item = Span> {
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
    fn is_heading(&self, line: Span) -> bool {
        let is_number = |&field: &Span| {
            self.text[field.range()]
                .trim_start_matches(['-', '−', '–', '+'])
                .starts_with(char::is_numeric)
        };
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

    fn is_table(&self, body: impl Iterator<Item = Span>) -> bool {
        let index_of = |line| {
            let fields: Vec<Span> = self.fields(line).take(3).collect();
            self.number(fields[..].first().copied().filter(|_| fields.len() == 2)?)
                .ok()
        };
        let indices: Option<Vec<i64>> = body.take(LINES_OF_A_TABLE).map(index_of).collect();
        // A list in two columns could begin so only by chance.
        indices.is_some_and(|indices| !indices.is_empty() && indices.is_sorted_by(|a, b| a < b))
    }

    fn is_run_of_letters(&self, mut body: impl Iterator<Item = Span>) -> bool {
        let content = |line: Span| {
            self.text[line.range()].trim_matches(|own| is_separator(own) || own == '.')
        };
        let is_digits = |line| content(line).bytes().all(|byte| byte.is_ascii_digit());
        let is_long = |first| is_digits(first) && content(first).len() >= LEAST_RUN_OF_LETTERS;
        body.next().is_some_and(is_long) && body.all(is_digits)
    }

    fn table(&self, body: impl Iterator<Item = Span>) -> Result<Terms> {
        let mut terms = Terms {
            first: 0,
            values: Vec::new(),
        };
        let mut expected = None;
        for line in body {
            self.meter.spend(2 * STEPS_PER_NUMBER)?;
            let mut fields = self.fields(line);
            let (index_field, term) = match [(); 3].map(|()| fields.next()) {
                [None, ..] => continue,
                [Some(index), Some(term), None] => (index, term),
                _ => fail!(line => "each line of this table must be an index and its term"),
            };
            let index = self.number(index_field)?;
            if let Some(expected) = expected.filter(|&expected| expected != index) {
                fail!(index_field => "the indices must count up by one, so {expected} belongs here");
            }
            expected = index.checked_add(1);
            if let Ok(index) = usize::try_from(index) {
                if terms.values.is_empty() {
                    terms.first = index;
                }
                terms.values.push(self.number(term)?);
            }
        }
        Ok(terms)
    }

    fn list(&self, body: impl Iterator<Item = Span>) -> Result<Vec<i64>> {
        let mut values = Vec::new();
        for field in body.flat_map(|line| self.fields(line)) {
            self.meter.spend(STEPS_PER_NUMBER)?;
            values.push(self.number(field)?);
        }
        Ok(values)
    }

    /// Takes a list such as `[(0, 5), (1, 7)]` for the table that it is. A table of any other shape
    /// is an error, since its columns would be read as one.
    fn as_pairs(&self, values: &[i64], body: impl Iterator<Item = Span>) -> Result<Option<Terms>> {
        let (mut rows, mut groups) = (0, 0);
        for line in body {
            rows += 1;
            groups += self.text[line.range()].matches(OPENERS).count();
        }
        for columns in 2..=MOST_COLUMNS {
            let tuples = values.len() / columns;
            let has_that_shape = tuples >= LINES_OF_A_TABLE
                && values.len().is_multiple_of(columns)
                && (rows == tuples || groups >= tuples);
            let column = |own: usize| values.iter().skip(own).step_by(columns).copied();
            let counts_up =
                |&own: &usize| column(own).is_sorted_by(|a, b| a.checked_add(1) == Some(*b));
            match (0..columns).find(counts_up).filter(|_| has_that_shape) {
                None => {}
                Some(0)
                    if columns == 2
                        && let Ok(first) = usize::try_from(values[0]) =>
                {
                    let values = column(1).collect();
                    return Ok(Some(Terms { first, values }));
                }
                Some(own) => {
                    let message = format!(
                        "this seems to be a table of {columns} columns, with the index in column {}",
                        own + 1
                    );
                    return Err(
                        Diagnostic::error(message).hinting("give just the index and then the term")
                    );
                }
            }
        }
        Ok(None)
    }

    /// Takes off `terms =`, `array(`, `%S A005206`, or the `[31]` that R prints.
    fn without_label(&self, line: Span) -> Span {
        let mut rest = &self.text[line.range()];
        if let Some((position, after)) = rest
            .strip_prefix('[')
            .and_then(|inner| inner.split_once("] "))
            && position.parse::<u32>().is_ok()
        {
            rest = after;
        }
        while rest.starts_with(|first: char| first.is_alphabetic() || first == '%') {
            let Some((label, after)) = rest.split_once(|own: char| is_separator(own)) else {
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

    #[expect(
        clippy::cast_possible_truncation,
        reason = "the float is a small integer"
    )]
    fn number(&self, field: Span) -> Result<i64> {
        let text = &self.text[field.range()];
        if let Ok(number) = text.parse() {
            return Ok(number);
        }
        // As a spreadsheet or a paper may write it.
        let plain = text.replace(['−', '–'], "-");
        if let Ok(number) = plain.parse::<f64>()
            && number.fract() == 0.0
            && number.abs() < (1_u64 << f64::MANTISSA_DIGITS) as f64
            && is_exact(&plain)
        {
            return Ok(number as i64);
        }
        plain.parse().map_err(|error: std::num::ParseIntError| {
            let message = match error.kind() {
                std::num::IntErrorKind::InvalidDigit => {
                    format!("`{}` is not an integer", abridged(text))
                }
                _ => "this term does not fit 64 bits; an automaton's values cannot grow so fast"
                    .to_string(),
            };
            Diagnostic::error(message).at(field)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<Terms> {
        Terms::parse(text, None, &Meter::default())
    }

    #[test]
    fn a_list_may_be_written_in_many_ways() {
        for text in [
            "5, -1, 0, 7",
            "[5, −1,\r\n 0, 7, ...]\r\n",
            "My sequence\n\n5\n-1\n0\n7.0\n",
            "terms := {5; -1; 0; 7};",
            "a = [5,\n -1,\n 0,\n 7]",
            "x = np.array([5, -1,\n0, 7])",
            "First 4 terms from 0 in base 2\nOffset: 0\n5.000e+00\n-1.000e+00\n0\n7",
            "[1] 5 -1 0\n[4] 7",
            "A000001 ,5,-1,0,7,",
            "%S A000001 5,-1,0,\n%T A000001 7",
            "# four terms\n5\t-1 0 7.",
        ] {
            let values = vec![5, -1, 0, 7];
            assert_eq!(parse(text), Ok(Terms { first: 0, values }), "{text}");
        }
        assert_eq!(
            parse("01101001100101101001\n0110").unwrap().values.len(),
            24
        );
    }

    #[test]
    fn a_table_has_its_own_first_index() {
        for text in [
            "# b-file\n2 5\n3 -1\n4 0\n\n",
            "a(2) = 5\na(3) = -1\na(4) = 0",
            "[(2, 5), (3, -1), (4, 0)]",
            "2: 5\n3: -1\n4: 0",
            "n,a(n)\n2,5\n3,-1\n4,0\n,\n",
            "\"n\";\"a\"\n\"2\";\"5\"\n\"3\";\"-1\"\n\"4\";\"0\"",
        ] {
            let values = vec![5, -1, 0];
            assert_eq!(parse(text), Ok(Terms { first: 2, values }), "{text}");
        }
        assert_eq!(
            parse("-1 9\n0 5\n1 6"),
            Ok(Terms {
                first: 0,
                values: vec![5, 6]
            })
        );
    }

    #[test]
    fn a_table_of_another_shape_is_refused() {
        for text in ["a,n\n1,1\n1,2\n2,3", ",n,a\n0,1,5\n1,2,7\n2,3,7"] {
            assert!(
                parse(text)
                    .unwrap_err()
                    .message()
                    .starts_with("this seems to be a table")
            );
        }
    }

    #[test]
    fn a_fault_is_shown_where_it_stands() {
        for (text, culprit) in [
            ("0 1\n1 1\n2 0\n4 1", "4"),
            ("0 1\n1 1\n2 0\n3", "3"),
            ("1, 2, 3, x4", "x4"),
            ("1, 2.5, 3", "2.5"),
            ("1, 99999999999999999999", "99999999999999999999"),
        ] {
            let span = parse(text).unwrap_err().span().unwrap();
            assert_eq!(&text[span.range()], culprit);
        }
    }
}
