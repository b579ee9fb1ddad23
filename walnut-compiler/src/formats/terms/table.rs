//! Tells a table from a list, and reads it.
//!
//! The worst mistake is to read the columns of a table as one list, which may well have an
//! automaton too. So the first rows decide. If they look like a table, then every later row must
//! fit, and one that does not is an error.

use super::fields::File;
use super::{Contents, Values};
use crate::base::diagnostic::{Diagnostic, Result, Span, fail};
use crate::formats::lines::lines;

/// So many rows decide whether a file is a table.
const FIRST_ROWS: usize = 16;
/// Fewer rows count up too often by chance.
const LEAST_ROWS: usize = 3;
/// One wrong index spoils the steps before and after it.
const MOST_WRONG_STEPS: usize = 2;
/// Wider rows are more likely a list that has been wrapped.
const MOST_COLUMNS: usize = 4;
/// A wider row is not looked at any further.
const MOST_FIELDS: usize = 64;
/// The length of `index`, the longest name that a column of indices is expected to have.
const LONGEST_NAME_OF_AN_INDEX: usize = 5;
/// What a spreadsheet puts between the names of columns.
const DELIMITERS: [char; 3] = [',', ';', '\t'];

/// The numbers of a row; `None` for a field that is no small integer.
type Numbers = Vec<Option<i64>>;

impl File<'_> {
    /// `None` if the file does not start as a table.
    pub(super) fn table(&self) -> Result<Option<Contents>> {
        let row = |line| (line, self.fields(line).take(MOST_FIELDS));
        if self.starts_with_rows()? {
            return self.pairs(self.body().map(row)).map(Some);
        }
        if !self.starts_with_tuples()? {
            return Ok(None);
        }
        let mut fields = self.body().flat_map(|line| self.fields(line));
        let pairs = std::iter::from_fn(|| {
            let (index, term) = (fields.next()?, fields.next());
            Some((index, [index].into_iter().chain(term)))
        });
        self.pairs(pairs).map(Some)
    }

    fn numbers(&self, line: Span) -> Numbers {
        let fields = self.fields(line).take(MOST_FIELDS);
        fields.map(|field| self.index(field).ok()).collect()
    }

    /// Whether each line is a row.
    fn starts_with_rows(&self) -> Result<bool> {
        let all_rows = || {
            self.body()
                .map(|line| self.numbers(line))
                .filter(|row| !row.is_empty())
        };
        let rows: Vec<Numbers> = all_rows().take(FIRST_ROWS).collect();
        let mut widths: Vec<usize> = rows.iter().map(Vec::len).collect();
        widths.sort_unstable();
        let Some(&widest @ 2..) = widths.last() else {
            // The column of terms may be empty, and then the indices are no list.
            return Ok(self.named_columns() == Some(2) && counts(&rows, 0));
        };
        let usual_width = widths[widths.len() / 2];
        let counting: Vec<usize> = (0..widest)
            .filter(|&column| counts(&rows, column))
            .collect();
        let index_column = counting.first().copied();
        // In a list, a pattern that one column has is in all the others too. The digit sums, ten
        // to a line, count up in every column for a while.
        let is_long = rows.len() == FIRST_ROWS;
        let is_table = if self.named_columns() == Some(widest) || begins_to_ascend(&rows) {
            true
        } else if usual_width <= MOST_COLUMNS {
            let is_even = |column| has_one_step(&rows, column);
            index_column.is_some() || (is_long && is_even(0) && !(1..widest).all(is_even))
        } else {
            is_long && (1..=widest / 2).contains(&counting.len())
        };
        if !is_table || (usual_width <= 2 && index_column.is_none_or(|column| column == 0)) {
            return Ok(is_table);
        }
        Err(self.other_shape(usual_width, index_column))
    }

    /// Whether it is like `[(0, 5), (1, 7), ...]`, `{0: 5, 1: 7, ...}` or `0 5; 1 7; ...`, on lines
    /// of any length.
    fn starts_with_tuples(&self) -> Result<bool> {
        let fields = self.body().flat_map(|line| self.fields(line));
        let fields: Vec<Span> = fields.take(LEAST_ROWS * MOST_COLUMNS).collect();
        let numbers: Numbers = fields.iter().map(|&field| self.index(field).ok()).collect();
        let between = |[left, right]: &[Span; 2]| self.text[left.end..right.start].trim();
        let separators: Vec<&str> = fields.array_windows().map(between).collect();
        for width in 2..=MOST_COLUMNS {
            let tuples = numbers.chunks_exact(width).take(LEAST_ROWS);
            let rows: Vec<Numbers> = tuples.map(<[_]>::to_vec).collect();
            // What stands after each of the first two tuples is not what stands inside one.
            let is_boundary = |tuple: usize| {
                let after = separators.get(tuple * width - 1);
                after.is_some_and(|after| *after != separators[0] && !after.is_empty())
            };
            if rows.len() < LEAST_ROWS || !(1..LEAST_ROWS).all(is_boundary) {
                continue;
            }
            match (0..width).find(|&column| counts(&rows, column)) {
                None if begins_to_ascend(&rows) => return Ok(true),
                None => {}
                Some(0) if width == 2 => return Ok(true),
                column => return Err(self.other_shape(width, column)),
            }
        }
        Ok(false)
    }

    /// How many columns the last heading names, if it has a spreadsheet's delimiters and does not
    /// begin like a title.
    fn named_columns(&self) -> Option<usize> {
        let heading = lines(self.text)
            .take_while(|&line| self.is_heading(line))
            .last()?;
        let names = self.text[heading.range()].split(DELIMITERS);
        let names: Vec<&str> = names.map(|name| name.trim_matches([' ', '"'])).collect();
        let is_title = names[0].len() > LONGEST_NAME_OF_AN_INDEX;
        (!is_title).then(|| names.iter().filter(|name| !name.is_empty()).count())
    }

    fn other_shape(&self, width: usize, index_column: Option<usize>) -> Diagnostic {
        let mut message = format!("this seems to be a table of {width} columns");
        if let Some(column) = index_column {
            message += &format!(", with the index in column {}", column + 1);
        }
        let error = Diagnostic::error(message).at(self.body().next().unwrap_or_default());
        error.hinting("give just the index and then the term; or several indices before it, for all the cells of a box")
    }

    /// Reads rows, each with its place and its fields. The indices may count up or down.
    fn pairs(
        &self,
        rows: impl Iterator<Item = (Span, impl Iterator<Item = Span>)>,
    ) -> Result<Contents> {
        let mut values = Values::default();
        let mut first = None;
        let mut previous: Option<i64> = None;
        let mut step = None;
        for (row, mut fields) in rows {
            let (index_field, term) = match [(); 3].map(|()| fields.next()) {
                [None, ..] => continue,
                [Some(index), Some(term), None] => (index, term),
                _ => fail!(row => "each row of this table must be an index and its term"),
            };
            let index = self.index(index_field)?;
            if let Some(previous) = previous {
                let step = *step.get_or_insert(if index < previous { -1 } else { 1 });
                let expected = i128::from(previous).strict_add(step);
                if i128::from(index) != expected {
                    let direction = if step > 0 { "up" } else { "down" };
                    fail!(index_field =>
                        "the indices must count {direction} by one, so {expected} belongs here");
                }
            }
            first.get_or_insert(index);
            previous = Some(index);
            values.push(self.number(term)?);
        }
        if previous < first {
            values.reverse();
        }
        Ok((first.min(previous), values))
    }
}

/// Whether the first rows are pairs whose first numbers increase. A list in two columns could begin
/// so only by chance.
fn begins_to_ascend(rows: &[Numbers]) -> bool {
    let first_rows = &rows[..LEAST_ROWS.min(rows.len())];
    first_rows.iter().all(|row| matches!(row[..], [Some(_), _]))
        && first_rows.is_sorted_by(|row, next| row[0] < next[0])
}

/// How much a column grows from each row to the next.
fn steps(rows: &[Numbers], column: usize) -> Vec<Option<i64>> {
    let step = |[row, next]: &[Numbers; 2]| (*next.get(column)?)?.checked_sub((*row.get(column)?)?);
    rows.array_windows().map(step).collect()
}

/// Whether a column always grows by the same amount, as one of every second index does.
fn has_one_step(rows: &[Numbers], column: usize) -> bool {
    let mut steps = steps(rows, column);
    steps.dedup();
    matches!(steps[..], [Some(1..)])
}

/// Whether a column counts up or down by one, but for a slip.
fn counts(rows: &[Numbers], column: usize) -> bool {
    let steps = steps(rows, column);
    [1, -1].into_iter().any(|unit| {
        let wrong = steps.iter().filter(|&&step| step != Some(unit)).count();
        let right = steps.len() - wrong;
        wrong <= MOST_WRONG_STEPS && right >= (LEAST_ROWS - 1).max(3 * wrong)
    })
}
