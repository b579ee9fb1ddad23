//! A linear representation in memory. Most entries of its matrices are zero, so rows are sparse.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Signed;
use walnut_automata::automata::{End, Symbol};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Track, alphabet_of, padding_of};

pub(crate) type Row = walnut_automata::algebra::subspace::SparseRow;

/// The value of a string is `initial`, times the matrix of each symbol in turn, times `terminal`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Matrices {
    /// A name for each track.
    pub variables: Vec<String>,
    pub tracks: Vec<Track>,
    pub initial: Vec<BigInt>,
    /// For each symbol, the rows of its matrix.
    pub matrices: Vec<Vec<Row>>,
    pub terminal: Vec<BigInt>,
    /// The same count with no negative entry, where this one has some and such a form is known. It is
    /// not saved in a file.
    pub unsigned: Option<Arc<Matrices>>,
    /// Whether its reduction was given up, since a lower rank would take far longer numbers.
    pub is_reducible: bool,
}

impl Matrices {
    /// Another count on the same tracks.
    pub fn with_entries(
        &self,
        initial: Vec<BigInt>,
        matrices: Vec<Vec<Row>>,
        terminal: Vec<BigInt>,
    ) -> Matrices {
        Matrices {
            variables: self.variables.clone(),
            tracks: self.tracks.clone(),
            initial,
            matrices,
            terminal,
            unsigned: None,
            is_reducible: false,
        }
    }

    pub fn has_no_negative_entry(&self) -> bool {
        let of_matrices = self
            .matrices
            .iter()
            .flatten()
            .flatten()
            .map(|(_, entry)| entry);
        !of_matrices
            .chain(&self.initial)
            .chain(&self.terminal)
            .any(BigInt::is_negative)
    }

    /// The length of its vectors.
    pub fn rank(&self) -> usize {
        self.initial.len()
    }

    /// Whether all its tracks are numbers with the least significant digit first.
    pub fn reads_lsd(&self) -> bool {
        padding_of(&self.tracks).is_some_and(|padding| padding.end == End::Back)
    }

    /// The symbol of each matrix in turn.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        Symbol::first(self.matrices.len())
    }

    /// The digit on each track; none if there are too many tracks for an alphabet.
    pub fn digits(&self, symbol: Symbol) -> Vec<i32> {
        let Ok(alphabet) = alphabet_of(&self.tracks) else {
            return Vec::new();
        };
        let positions = alphabet.digits(symbol);
        positions
            .zip(&self.tracks)
            .map(|(position, track)| track.digits()[position as usize])
            .collect()
    }

    /// `M_i_n_0_1`. No language allows `-` in a name, so the digit -1 is written `m1`.
    pub(super) fn matrix_name(&self, symbol: Symbol) -> String {
        let mut parts = vec!["M".to_string()];
        parts.extend_from_slice(&self.variables);
        for digit in self.digits(symbol) {
            parts.push(digit.to_string().replace('-', "m"));
        }
        parts.join("_")
    }
}

pub(crate) fn sparse(vector: &[BigInt]) -> Row {
    let mut row = Row::new();
    for (column, entry) in vector.iter().enumerate() {
        if *entry != BigInt::ZERO {
            row.push((narrow::<u32>(column), entry.clone()));
        }
    }
    row
}

pub(crate) fn dense(row: &Row, width: usize) -> Vec<BigInt> {
    let mut entries = vec![BigInt::ZERO; width];
    for (column, entry) in row {
        entries[*column as usize] = entry.clone();
    }
    entries
}

/// All `width` entries of a row, the zeros too.
pub(super) fn row_text(row: &[(u32, BigInt)], width: usize, separator: &str) -> String {
    let mut text = String::new();
    let mut entries = row.iter().peekable();
    for column in 0..narrow::<u32>(width) {
        if column > 0 {
            text.push_str(separator);
        }
        match entries.next_if(|(entry_column, _)| *entry_column == column) {
            Some((_, entry)) => text += &entry.to_string(),
            None => text.push('0'),
        }
    }
    text
}
