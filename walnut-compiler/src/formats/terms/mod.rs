//! Files of terms: a table such as a b-file of the OEIS, an entry of the OEIS, or a plain list. See
//! "Terms" in `docs/formats.md`.

mod entry;
mod fields;
mod grid;
mod table;
#[cfg(test)]
mod tests;
mod values;

use fields::File;
pub(crate) use grid::Grid;
pub(crate) use values::Values;
use walnut_automata::meter::Meter;

use super::lines::lines;
use crate::base::diagnostic::{Result, Span, fail};

/// The terms of a sequence from some index on.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Terms {
    pub first: usize,
    pub values: Values,
}

impl Terms {
    /// A list begins at `first`, or else where its heading says, or else at 0. Terms at negative
    /// indices are left out.
    pub fn parse(text: &str, first: Option<usize>, meter: &Meter) -> Result<Terms> {
        let file = File { text, meter };
        let (first_in_file, values) = match file.oeis_entry()? {
            Some(entry) => entry,
            None => file.table_or_list()?,
        };
        match first_in_file {
            Some(_) if first.is_some() => {
                fail!("this file has its own indices, so `from` does not apply")
            }
            Some(first) => Ok(Terms::from_index(first, values)),
            None => Ok(match first {
                Some(first) => Terms { first, values },
                None => Terms::from_index(file.offset_in_heading().unwrap_or(0), values),
            }),
        }
    }

    fn from_index(first: i64, mut values: Values) -> Terms {
        let distance = usize::try_from(first.unsigned_abs()).unwrap_or(usize::MAX);
        if first >= 0 {
            return Terms {
                first: distance,
                values,
            };
        }
        values.drop_first(distance);
        Terms { first: 0, values }
    }
}

/// The index of the first term, if the file gives it, and the terms.
type Contents = (Option<i64>, Values);

impl File<'_> {
    /// The lines after the headings, without their labels.
    fn body(&self) -> impl Iterator<Item = Span> {
        let all = lines(self.text).skip_while(|&line| self.is_heading(line));
        all.map(|line| self.without_label(line))
    }

    /// The number of a heading such as `Offset: 1`.
    fn offset_in_heading(&self) -> Option<i64> {
        let mut headings = lines(self.text).take_while(|&line| self.is_heading(line));
        headings.find_map(|line| {
            let mut fields = self.fields(line);
            let is_offset = self.text[fields.next()?.range()].eq_ignore_ascii_case("offset");
            self.index(fields.next().filter(|_| is_offset)?).ok()
        })
    }

    fn table_or_list(&self) -> Result<Contents> {
        if let Some(table) = self.table()? {
            return Ok(table);
        }
        if !self.is_run_of_letters(self.body()) {
            return Ok((None, self.list(self.body())?));
        }
        let characters = self.body().flat_map(|line| self.text[line.range()].chars());
        let digits = characters.filter_map(|digit| digit.to_digit(10));
        Ok((None, Values::Short(digits.map(i64::from).collect())))
    }

    fn list(&self, lines: impl Iterator<Item = Span>) -> Result<Values> {
        let mut values = Values::default();
        for field in lines.flat_map(|line| self.fields(line)) {
            values.push(self.number(field)?);
        }
        Ok(values)
    }
}
