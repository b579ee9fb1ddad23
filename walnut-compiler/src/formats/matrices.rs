//! Linear representations: a row vector, a matrix for each symbol, and a column vector.
//!
//! They are written for four algebra systems, and in a text format of ours that keeps a count between runs.

use std::fmt::Write;

use num_bigint::BigInt;

use super::automaton_reader::{header, lines};
use crate::automata::End;
use crate::base::diagnostic::{At, Result, Span, counted, fail};
use crate::base::limits;
use crate::base::meter::{Meter, MeteredResult};
use crate::numeration::{Track, alphabet_of, padding_of};
use crate::syntax::{Cursor, TrackName};

/// The non-zero entries of a row, by column.
pub(crate) type Row = Vec<(u32, BigInt)>;

/// The value of a word is `initial`, times the matrix of each symbol in turn, times `terminal`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Matrices {
    pub variables: Vec<String>,
    pub tracks: Vec<Track>,
    pub initial: Vec<BigInt>,
    pub matrices: Vec<Vec<Row>>,
    pub terminal: Vec<BigInt>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum MatrixFormat {
    Maple,
    Octave,
    Wolfram,
    Sage,
}

impl MatrixFormat {
    pub const ALL: [(&'static str, MatrixFormat); 4] = [
        ("mpl", MatrixFormat::Maple),
        ("m", MatrixFormat::Octave),
        ("wl", MatrixFormat::Wolfram),
        ("sage", MatrixFormat::Sage),
    ];
}

const HEADER: &str = "count 1";

/// A row of `size` entries.
fn spread(row: &[(u32, BigInt)], size: usize, separator: &str) -> String {
    let mut text = String::new();
    let mut entries = row.iter().peekable();
    for column in 0..size as u32 {
        text.push_str(if column == 0 { "" } else { separator });
        match entries.next_if(|entry| entry.0 == column) {
            Some((_, entry)) => text += &entry.to_string(),
            None => text.push('0'),
        }
    }
    text
}

pub(crate) fn sparse(vector: &[BigInt]) -> Row {
    (0..)
        .zip(vector.iter().cloned())
        .filter(|(_, entry)| *entry != BigInt::ZERO)
        .collect()
}

impl Matrices {
    pub fn rank(&self) -> usize {
        self.initial.len()
    }

    fn digits(&self, symbol: usize) -> Vec<i32> {
        let alphabet = alphabet_of(&self.tracks).into_iter();
        let positions: Vec<u32> = alphabet
            .flat_map(|alphabet| alphabet.digits(symbol as u32).collect::<Vec<_>>())
            .collect();
        positions
            .iter()
            .zip(&self.tracks)
            .map(|(&position, track)| track.digits()[position as usize])
            .collect()
    }

    /// `M_i_n_0_1`. No language allows `-` in a name, and Wolfram's allows no `_`.
    fn matrix_name(&self, symbol: usize, format: MatrixFormat) -> String {
        let digits = self
            .digits(symbol)
            .into_iter()
            .map(|digit| digit.to_string().replace('-', "m"));
        let name = ["M".to_string()]
            .into_iter()
            .chain(self.variables.iter().cloned())
            .chain(digits)
            .collect::<Vec<_>>()
            .join("_");
        if format == MatrixFormat::Wolfram {
            name.replace('_', "$")
        } else {
            name
        }
    }

    pub fn write(&self, format: MatrixFormat, meter: &Meter) -> MeteredResult<String> {
        use MatrixFormat::{Maple, Octave, Sage, Wolfram};
        // Programs that read the Maple file need a matrix to span lines; a dead state changes no value.
        let size = self.rank().max(if format == Maple { 2 } else { 1 });
        let comment = |text: &str| match format {
            Wolfram => format!("(* {text} *)\n"),
            Octave => format!("% {text}\n"),
            Maple | Sage => format!("# {text}\n"),
        };
        let matrix = |name: &str, rows: &[Row], height: usize, width: usize| {
            let rows = (0..height).map(|row| {
                spread(
                    rows.get(row).map_or(&[], Vec::as_slice),
                    width,
                    if format == Octave { " " } else { "," },
                )
            });
            let rows: Vec<String> = rows.collect();
            match format {
                Maple if height == 1 => format!("{name} := Vector[row]([{}]);\n\n", rows[0]),
                Maple if width == 1 => {
                    format!("{name} := Vector[column]([{}]);\n\n", rows.join(","))
                }
                Maple => format!("{name} := Matrix([[{}]]);\n\n", rows.join("],\n[")),
                Octave => format!("{name} = [{}];\n\n", rows.join("; ")),
                Wolfram => format!("{name} = {{{{{}}}}};\n\n", rows.join("},{")),
                Sage => format!(
                    "{name} = matrix(ZZ, {height}, {width}, [[{}]])\n\n",
                    rows.join("],[")
                ),
            }
        };
        let mut text = String::from(if format == Maple {
            "with(ArrayTools):\n"
        } else {
            ""
        });
        text += &comment(
            "The value of an input is v, times the matrix of each of its symbols in turn, times w.",
        );
        text += &matrix("v", &[sparse(&self.initial)], 1, size);
        for (symbol, rows) in self.matrices.iter().enumerate() {
            meter.reserve(6 * size * size)?;
            meter.spend(size * size)?;
            text += &matrix(&self.matrix_name(symbol, format), rows, size, size);
        }
        text += &matrix(
            "w",
            &self
                .terminal
                .iter()
                .map(|entry| sparse(std::slice::from_ref(entry)))
                .collect::<Vec<_>>(),
            size,
            1,
        );
        let Some(zero) = (0..self.matrices.len())
            .find(|&symbol| self.digits(symbol).iter().all(|&digit| digit == 0))
        else {
            return Ok(text);
        };
        let zero = self.matrix_name(zero, format);
        text += &comment("Padding with zeros lets the other variables be longer than the input.");
        let pads_behind = padding_of(&self.tracks).is_some_and(|(_, end)| end == End::Back);
        let times = match format {
            Maple | Wolfram => ".",
            Octave | Sage => " * ",
        };
        let (vector, product) = if pads_behind {
            ("w", format!("{zero}{times}w"))
        } else {
            ("v", format!("v{times}{zero}"))
        };
        Ok(text
            + &match format {
                Maple => format!("for i from 1 to Size(v)[2] do {vector} := {product}; od;\n"),
                Octave => format!("for i = 1:size(v, 2), {vector} = {product}; end\n"),
                Wolfram => format!("Do[{vector} = {product}, {{{size}}}];\n"),
                Sage => format!("for _ in range(v.ncols()):\n    {vector} = {product}\n"),
            })
    }

    /// The form in which a count is stored; see `docs/formats.md`.
    pub fn to_text(&self) -> String {
        let tracks: Vec<String> = self.tracks.iter().map(Track::to_string).collect();
        let mut text = format!(
            "{HEADER}\n{}\n{}\nrank {}\n",
            tracks.join(" "),
            self.variables.join(" "),
            self.rank()
        );
        let _ = writeln!(text, "{}", spread(&sparse(&self.initial), self.rank(), " "));
        for (symbol, rows) in self.matrices.iter().enumerate() {
            let _ = writeln!(text, "# {}", self.matrix_name(symbol, MatrixFormat::Maple));
            rows.iter()
                .for_each(|row| text += &(spread(row, self.rank(), " ") + "\n"));
        }
        text + "# w\n" + &spread(&sparse(&self.terminal), self.rank(), " ") + "\n"
    }

    pub fn parse(text: &str, resolve: &dyn Fn(&TrackName) -> Result<Track>) -> Result<Matrices> {
        let mut body = lines(text);
        let mut line = || match body.next() {
            Some(line) => Ok(line),
            None => {
                fail!(Span::new(text.trim_end().len(), text.len()) => "this count ends too early")
            }
        };
        let first = line()?;
        if text[first.range()].split_whitespace().ne(HEADER.split(' ')) {
            fail!(first => "a count starts with `{HEADER}`; this file is something else, or from a later version");
        }
        let second = line()?;
        let tracks = header(text, Some(second), resolve)?;
        let mut cursor = Cursor::new(text, line()?);
        let variables = tracks
            .iter()
            .map(|_| Ok(cursor.name("a variable")?.text))
            .collect::<Result<_>>()?;
        let mut cursor = Cursor::new(text, line()?);
        cursor.expect("rank")?;
        let rank = cursor.natural("the rank")? as usize;
        let symbols = alphabet_of(&tracks).at(second)?.size() as usize;
        if rank.max(1).saturating_pow(2).saturating_mul(symbols) > limits::MATRIX_ENTRIES / 16
            || padding_of(&tracks).is_none()
        {
            fail!(second => "this count is too large, or its tracks are not numbers in one direction");
        }
        let mut vector = || -> Result<Vec<BigInt>> {
            if rank == 0 {
                return Ok(Vec::new());
            }
            let line = line()?;
            match text[line.range()]
                .split_whitespace()
                .map(|entry| entry.parse().ok())
                .collect::<Option<Vec<_>>>()
            {
                Some(entries) if entries.len() == rank => Ok(entries),
                _ => fail!(line => "expected {}", counted(rank, "integer")),
            }
        };
        let initial = vector()?;
        let matrices = (0..symbols)
            .map(|_| (0..rank).map(|_| Ok(sparse(&vector()?))).collect())
            .collect::<Result<_>>()?;
        Ok(Matrices {
            variables,
            tracks,
            initial,
            matrices,
            terminal: vector()?,
        })
    }
}
