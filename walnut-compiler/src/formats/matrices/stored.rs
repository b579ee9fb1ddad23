//! The file in which a count is kept between runs; see "Counts" in `docs/formats.md`. The format is
//! ours, so it starts with a version, by which a later one can be told from a damaged file.

use std::fmt::Write;

use num_bigint::BigInt;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Track, alphabet_of, padding_of};

use super::representation::{Matrices, Row, dense, row_text, sparse};
use crate::base::diagnostic::{At, Result, Span, counted, fail};
use crate::base::limits;
use crate::formats::lines::{TrackResolver, lines, read_tracks, tracks_text};
use crate::syntax::Cursor;

/// A count of higher rank is written in the sparse version. Any other stays readable by eye, and by
/// earlier releases.
const MOST_DENSE_RANK: usize = 64;
/// What it costs to read one entry of a matrix.
const STEPS_PER_ENTRY: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Version {
    /// A row has all its entries.
    Dense = 1,
    /// A row has how many entries are not zero, and then `column:entry` for each of those.
    Sparse = 2,
}

impl Matrices {
    pub fn to_text(&self) -> String {
        let rank = self.rank();
        let version = if rank <= MOST_DENSE_RANK {
            Version::Dense
        } else {
            Version::Sparse
        };
        let mut text = format!("count {}\n", version as u8);
        let _ = writeln!(text, "{}", tracks_text(&self.tracks));
        let _ = writeln!(text, "{}", self.variables.join(" "));
        let _ = writeln!(text, "rank {rank}");
        let write_row = |text: &mut String, row: &Row| {
            if version == Version::Dense {
                *text += &row_text(row, rank, " ");
            } else {
                let _ = write!(text, "{}", row.len());
                for (column, entry) in row {
                    let _ = write!(text, " {column}:{entry}");
                }
            }
            text.push('\n');
        };
        write_row(&mut text, &sparse(&self.initial));
        for (symbol, rows) in self.symbols().zip(&self.matrices) {
            let _ = writeln!(text, "# {}", self.matrix_name(symbol));
            rows.iter().for_each(|row| write_row(&mut text, row));
        }
        let _ = writeln!(text, "# w");
        write_row(&mut text, &sparse(&self.terminal));
        text
    }

    pub fn parse(text: &str, resolve: TrackResolver, meter: &Meter) -> Result<Matrices> {
        let mut reader = CountReader {
            text,
            lines: lines(text),
            version: Version::Dense,
        };
        reader.header()?;
        let tracks_line = reader.line()?;
        let tracks = read_tracks(text, tracks_line, resolve)?;
        let variables = reader.variables(tracks.len())?;
        let rank = reader.rank()?;

        let symbols = alphabet_of(&tracks).at(tracks_line)?.size() as usize;
        if rank.max(1).saturating_mul(symbols) > limits::MATRIX_ROWS
            || padding_of(&tracks).is_none()
        {
            fail!(
                tracks_line =>
                "this count is too large, or its tracks are not numbers in one direction"
            );
        }

        reader.entries(variables, tracks, rank, meter)
    }

    /// Reads the text of a count without parameters, whose lines of tracks and names are blank. No
    /// library file holds one.
    pub fn parse_constant(text: &str, meter: &Meter) -> Result<Matrices> {
        let mut reader = CountReader {
            text,
            lines: lines(text),
            version: Version::Dense,
        };
        reader.header()?;
        let rank = reader.rank()?;
        reader.entries(Vec::new(), Vec::new(), rank, meter)
    }
}

/// Each method reads the next line or lines.
struct CountReader<'a, Lines> {
    text: &'a str,
    lines: Lines,
    version: Version,
}

impl<Lines: Iterator<Item = Span>> CountReader<'_, Lines> {
    fn line(&mut self) -> Result<Span> {
        let Some(line) = self.lines.next() else {
            let end = Span::new(self.text.trim_end().len(), self.text.len());
            fail!(end => "this count ends too early");
        };
        Ok(line)
    }

    fn header(&mut self) -> Result<()> {
        let line = self.line()?;
        let fields: Vec<&str> = self.text[line.range()].split_whitespace().take(3).collect();
        self.version = match fields[..] {
            ["count", "1"] => Version::Dense,
            ["count", "2"] => Version::Sparse,
            _ => fail!(
                line =>
                "a count starts with `count 1` or `count 2`; \
                 this file is something else, or from a later version"
            ),
        };
        Ok(())
    }

    fn variables(&mut self, count: usize) -> Result<Vec<String>> {
        let mut cursor = Cursor::new(self.text, self.line()?);
        let mut variables = Vec::new();
        for _ in 0..count {
            variables.push(cursor.name("a variable")?.text);
        }
        Ok(variables)
    }

    fn rank(&mut self) -> Result<usize> {
        let mut cursor = Cursor::new(self.text, self.line()?);
        cursor.expect("rank")?;
        Ok(cursor.natural("the rank")? as usize)
    }

    /// The vectors and the matrices.
    fn entries(
        &mut self,
        variables: Vec<String>,
        tracks: Vec<Track>,
        rank: usize,
        meter: &Meter,
    ) -> Result<Matrices> {
        let initial = self.row(rank, meter)?;
        let mut matrices = Vec::new();
        for _ in alphabet_of(&tracks)?.symbols() {
            meter.spend(STEPS_PER_ENTRY)?;
            matrices.push(
                (0..rank)
                    .map(|_| self.row(rank, meter))
                    .collect::<Result<_>>()?,
            );
        }
        let terminal = self.row(rank, meter)?;
        Ok(Matrices {
            variables,
            tracks,
            initial: dense(&initial, rank),
            matrices,
            terminal: dense(&terminal, rank),
            unsigned: None,
            is_reducible: false,
        })
    }

    fn row(&mut self, rank: usize, meter: &Meter) -> Result<Row> {
        // An empty vector is written as a blank line, and those have been skipped.
        if rank == 0 && self.version == Version::Dense {
            return Ok(Vec::new());
        }
        let line = self.line()?;
        let fields: Vec<&str> = self.text[line.range()].split_whitespace().collect();
        meter.spend(STEPS_PER_ENTRY * fields.len())?;
        if self.version == Version::Sparse {
            let Some(row) = sparse_row(&fields, rank) else {
                fail!(line =>
                    "expected a number of entries, and then `column:entry` for each, \
                     with increasing columns below {rank}");
            };
            return Ok(row);
        }
        let entries: Result<Vec<BigInt>, _> = fields.into_iter().map(str::parse).collect();
        match entries {
            Ok(entries) if entries.len() == rank => Ok(sparse(&entries)),
            _ => fail!(line => "expected {}", counted(rank, "integer")),
        }
    }
}

fn sparse_row(fields: &[&str], rank: usize) -> Option<Row> {
    let (length, fields) = fields.split_first()?;
    let entry = |field: &&str| {
        let (column, entry) = field.split_once(':')?;
        Some((column.parse().ok()?, entry.parse().ok()?))
    };
    let mut row: Row = fields.iter().map(entry).collect::<Option<_>>()?;
    let is_ordered = row.is_sorted_by(|one, next| one.0 < next.0);
    let fits = row.last().is_none_or(|last| (last.0 as usize) < rank);
    let is_whole = length.parse() == Ok(row.len());
    row.retain(|(_, entry)| *entry != BigInt::ZERO);
    (is_ordered && fits && is_whole).then_some(row)
}

#[cfg(test)]
mod tests {
    use walnut_automata::numeration::{System, SystemName};

    use super::*;

    #[test]
    fn a_file_may_have_as_many_rows_as_a_command_may_build() {
        let meter = Meter::default();
        let binary = System::built_in(&SystemName::parse("2"), &meter).unwrap();
        let track = Track::Number(binary.unwrap().into());
        let complaint = |rank: usize| {
            let text = format!("count 1\nmsd_2\nn\nrank {rank}\n");
            let error = Matrices::parse(&text, &|_| Ok(track.clone()), &meter).err();
            error.unwrap().message().to_string()
        };
        let largest_rank = limits::MATRIX_ROWS / 2;
        assert_eq!(complaint(largest_rank), "this count ends too early");
        assert_eq!(
            complaint(largest_rank + 1),
            "this count is too large, or its tracks are not numbers in one direction"
        );
    }
}
