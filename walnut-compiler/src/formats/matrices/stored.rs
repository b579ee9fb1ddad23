//! The file in which a count is kept between runs; see "Counts" in `docs/formats.md`. The format is
//! ours, so it starts with a version, by which a later one can be told from a damaged file.

use std::fmt::Write;

use num_bigint::BigInt;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Track, alphabet_of, padding_of};

use super::representation::{Matrices, Row, row_text, sparse};
use crate::base::diagnostic::{At, Result, Span, counted, fail};
use crate::base::limits;
use crate::formats::lines::{TrackResolver, lines, read_tracks, tracks_text};
use crate::syntax::Cursor;

const HEADER: &str = "count 1";
/// What it costs to read one entry of a matrix.
const STEPS_PER_ENTRY: usize = 8;

impl Matrices {
    pub fn to_text(&self) -> String {
        let rank = self.rank();
        let mut text = format!("{HEADER}\n");
        let _ = writeln!(text, "{}", tracks_text(&self.tracks));
        let _ = writeln!(text, "{}", self.variables.join(" "));
        let _ = writeln!(text, "rank {rank}");
        let _ = writeln!(text, "{}", row_text(&sparse(&self.initial), rank, " "));
        for (symbol, rows) in self.symbols().zip(&self.matrices) {
            let _ = writeln!(text, "# {}", self.matrix_name(symbol));
            for row in rows {
                let _ = writeln!(text, "{}", row_text(row, rank, " "));
            }
        }
        let _ = writeln!(text, "# w");
        let _ = writeln!(text, "{}", row_text(&sparse(&self.terminal), rank, " "));
        text
    }

    pub fn parse(text: &str, resolve: TrackResolver, meter: &Meter) -> Result<Matrices> {
        let mut reader = CountReader {
            text,
            lines: lines(text),
        };
        reader.header()?;
        let tracks_line = reader.line()?;
        let tracks = read_tracks(text, tracks_line, resolve)?;
        let variables = reader.variables(tracks.len())?;
        let rank = reader.rank()?;

        let symbols = alphabet_of(&tracks).at(tracks_line)?.size() as usize;
        let entries = rank.max(1).saturating_pow(2).saturating_mul(symbols);
        if entries > limits::MATRIX_ENTRIES || padding_of(&tracks).is_none() {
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
        let fields = self.text[line.range()].split_whitespace();
        if fields.ne(HEADER.split(' ')) {
            fail!(
                line =>
                "a count starts with `{HEADER}`; \
                 this file is something else, or from a later version"
            );
        }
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
        let initial = self.vector(rank)?;
        let mut matrices = Vec::new();
        for _ in alphabet_of(&tracks)?.symbols() {
            meter.spend(STEPS_PER_ENTRY * rank * rank)?;
            matrices.push(self.matrix(rank)?);
        }
        let terminal = self.vector(rank)?;
        Ok(Matrices {
            variables,
            tracks,
            initial,
            matrices,
            terminal,
        })
    }

    fn vector(&mut self, rank: usize) -> Result<Vec<BigInt>> {
        // An empty vector is written as a blank line, and those have been skipped.
        if rank == 0 {
            return Ok(Vec::new());
        }
        let line = self.line()?;
        let fields = self.text[line.range()].split_whitespace();
        let entries: Result<Vec<BigInt>, _> = fields.map(str::parse).collect();
        match entries {
            Ok(entries) if entries.len() == rank => Ok(entries),
            _ => fail!(line => "expected {}", counted(rank, "integer")),
        }
    }

    fn matrix(&mut self, rank: usize) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        for _ in 0..rank {
            rows.push(sparse(&self.vector(rank)?));
        }
        Ok(rows)
    }
}

#[cfg(test)]
mod tests {
    use walnut_automata::numeration::{System, SystemName};

    use super::*;

    #[test]
    fn a_file_may_have_as_many_entries_as_a_command_may_build() {
        let meter = Meter::default();
        let binary = System::built_in(&SystemName::parse("2"), &meter).unwrap();
        let track = Track::Number(binary.unwrap().into());
        let complaint = |rank: usize| {
            let text = format!("count 1\nmsd_2\nn\nrank {rank}\n");
            let error = Matrices::parse(&text, &|_| Ok(track.clone()), &meter).err();
            error.unwrap().message().to_string()
        };
        let largest_rank = (limits::MATRIX_ENTRIES / 2).isqrt();
        assert_eq!(complaint(largest_rank), "this count ends too early");
        assert_eq!(
            complaint(largest_rank + 1),
            "this count is too large, or its tracks are not numbers in one direction"
        );
    }
}
