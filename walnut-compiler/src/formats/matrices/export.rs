//! Writes a linear representation as a script for an algebra system. All scripts have the same
//! parts, so [`MatrixFormat`] holds only the syntax in which they differ.

use walnut_automata::automata::Symbol;
use walnut_automata::meter::{Meter, MeteredResult, Stop};

use super::representation::{Matrices, Row, row_text, sparse};
use crate::base::limits;

/// Most entries are a digit and a separator, which are held three times: in the text of a row, in
/// that of the matrix, and in the script.
const BYTES_PER_ENTRY: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum MatrixFormat {
    Maple,
    Octave,
    Wolfram,
    Sage,
}

impl MatrixFormat {
    /// Every format, with the extension of its files.
    pub const ALL: [(&'static str, MatrixFormat); 4] = [
        ("mpl", MatrixFormat::Maple),
        ("m", MatrixFormat::Octave),
        ("wl", MatrixFormat::Wolfram),
        ("sage", MatrixFormat::Sage),
    ];

    /// Smaller matrices are filled up with zeros, which add a dead state and change no value.
    fn least_size(self) -> usize {
        match self {
            // Programs that read the Maple file need a matrix to span lines.
            Self::Maple => 2,
            Self::Octave | Self::Wolfram | Self::Sage => 1,
        }
    }

    fn preamble(self) -> &'static str {
        match self {
            Self::Maple => "with(ArrayTools):\n",
            Self::Octave | Self::Wolfram | Self::Sage => "",
        }
    }

    fn comment(self, text: &str) -> String {
        match self {
            Self::Maple | Self::Sage => format!("# {text}\n"),
            Self::Octave => format!("% {text}\n"),
            Self::Wolfram => format!("(* {text} *)\n"),
        }
    }

    fn identifier(self, name: String) -> String {
        match self {
            // In this language, `_` would make a pattern.
            Self::Wolfram => name.replace('_', "$"),
            Self::Maple | Self::Octave | Self::Sage => name,
        }
    }

    /// Defines `name` as a matrix of this shape. Rows that are missing from `rows` are zero.
    fn definition(self, name: &str, rows: &[Row], height: usize, width: usize) -> String {
        let separator = if self == Self::Octave { " " } else { "," };
        let mut texts: Vec<String> = Vec::with_capacity(height);
        for row in rows {
            texts.push(row_text(row, width, separator));
        }
        texts.resize_with(height, || row_text(&[], width, separator));
        let rows = |between: &str| texts.join(between);
        match self {
            Self::Maple if height == 1 => format!("{name} := Vector[row]([{}]);\n\n", texts[0]),
            Self::Maple if width == 1 => format!("{name} := Vector[column]([{}]);\n\n", rows(",")),
            Self::Maple => format!("{name} := Matrix([[{}]]);\n\n", rows("],\n[")),
            Self::Octave => format!("{name} = [{}];\n\n", rows("; ")),
            Self::Wolfram => format!("{name} = {{{{{}}}}};\n\n", rows("},{")),
            Self::Sage => {
                let rows = rows("],[");
                format!("{name} = matrix(ZZ, {height}, {width}, [[{rows}]])\n\n")
            }
        }
    }

    fn product(self, left: &str, right: &str) -> String {
        match self {
            Self::Maple | Self::Wolfram => format!("{left}.{right}"),
            Self::Octave | Self::Sage => format!("{left} * {right}"),
        }
    }

    /// Assigns `value` to `vector` once for each of the `size` entries of `v`.
    fn repeated_assignment(self, vector: &str, value: &str, size: usize) -> String {
        match self {
            Self::Maple => format!("for i from 1 to Size(v)[2] do {vector} := {value}; od;\n"),
            Self::Octave => format!("for i = 1:size(v, 2), {vector} = {value}; end\n"),
            Self::Wolfram => format!("Do[{vector} = {value}, {{{size}}}];\n"),
            Self::Sage => format!("for _ in range(v.ncols()):\n    {vector} = {value}\n"),
        }
    }
}

impl Matrices {
    /// A script that defines the row vector `v`, the matrices, and the column vector `w`.
    pub fn write(&self, format: MatrixFormat, meter: &Meter) -> MeteredResult<String> {
        let size = self.rank().max(format.least_size());
        if size.saturating_pow(2).saturating_mul(self.matrices.len()) > limits::MATRIX_ENTRIES {
            return Err(Stop::TooLarge("its matrices have more than 2^28 entries"));
        }
        let mut text = format.preamble().to_string();
        text += &format.comment(
            "The value of an input is v, times the matrix of each of its symbols in turn, times w.",
        );
        text += &format.definition("v", &[sparse(&self.initial)], 1, size);
        for (symbol, rows) in self.symbols().zip(&self.matrices) {
            meter.reserve_each(size.saturating_mul(size), BYTES_PER_ENTRY)?;
            meter.spend(size * size)?;
            let name = format.identifier(self.matrix_name(symbol));
            text += &format.definition(&name, rows, size, size);
        }
        let column: Vec<Row> = self.terminal.chunks(1).map(sparse).collect();
        text += &format.definition("w", &column, size, 1);
        if let Some(zero) = self.zero_symbol() {
            text += &self.padding_loop(zero, format, size);
        }
        Ok(text)
    }

    /// The symbol with 0 on every track, if each has that digit.
    fn zero_symbol(&self) -> Option<Symbol> {
        let is_zero = |&symbol: &Symbol| self.digits(symbol).iter().all(|&digit| digit == 0);
        self.symbols().find(is_zero)
    }

    /// Multiplies the vector at the padded end by the matrix of `zero`, once for each state. A path
    /// any longer repeats a state, and so adds nothing to a count that is finite.
    fn padding_loop(&self, zero: Symbol, format: MatrixFormat, size: usize) -> String {
        let matrix = format.identifier(self.matrix_name(zero));
        let assignment = if self.reads_lsd() {
            format.repeated_assignment("w", &format.product(&matrix, "w"), size)
        } else {
            format.repeated_assignment("v", &format.product("v", &matrix), size)
        };
        let reason = "Padding with zeros lets the other variables be longer than the input.";
        format.comment(reason) + &assignment
    }
}
