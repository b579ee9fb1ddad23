//! Many queries of one automaton at once, on integers of 64 bits.
//!
//! The stable interface of Python 3.10 has no buffers, so arrays come and go as bytes.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use walnut_compiler::internal::values;
use walnut_compiler::{Automaton, BigInt, Diagnostic, Monitor, WordRef};

use crate::interruptible::{attempt, query};
use crate::tuning::{QUERIES_BEFORE_TABLES, WIDEST_SPACING};

/// One argument of each query.
#[derive(FromPyObject)]
pub enum Column {
    /// Each `i64` in the byte order of this machine.
    Packed(PyBackedBytes),
    /// The first entry, and the step. Python has checked that the last one fits.
    Progression(i64, i64),
}

impl Column {
    fn entries(&self, length: usize) -> Vec<i64> {
        match self {
            Column::Packed(bytes) => {
                let (entries, _) = bytes.as_chunks();
                entries.iter().copied().map(i64::from_ne_bytes).collect()
            }
            Column::Progression(first, step) => (0..length as i64)
                .map(|row| first.wrapping_add(step.wrapping_mul(row)))
                .collect(),
        }
    }
}

/// Stands for no letter, since no letter has this value. An `Option` would double the memory.
pub const MISSING: i32 = i32::MIN;

type Outputs = Vec<i32>;
type Reader = fn(&Automaton, &[Vec<i64>]) -> Result<Outputs, Diagnostic>;

/// For one argument, two, and so on. An automaton with more is asked without tables.
const READERS: [Reader; 4] = [
    from_tables::<1>,
    from_tables::<2>,
    from_tables::<3>,
    from_tables::<4>,
];

/// What the batches of one automaton share.
#[derive(Default)]
pub struct Batches {
    queries: AtomicUsize,
    /// `None` inside if it can have none.
    with_tables: OnceLock<Option<Automaton>>,
}

impl Batches {
    /// The output for each of so many rows. There must be a column for each argument.
    pub fn outputs(
        &self,
        python: Python,
        automaton: &Automaton,
        monitor: &Monitor,
        columns: &[Column],
        length: usize,
    ) -> PyResult<Outputs> {
        let columns: Vec<_> = columns
            .iter()
            .map(|column| column.entries(length))
            .collect();
        let reader = (columns.len().checked_sub(1)).and_then(|index| READERS.get(index));
        let queries = self.queries.fetch_add(length, Relaxed) + length;
        let tables_pay = queries >= QUERIES_BEFORE_TABLES + values::transition_count(automaton);
        if reader.is_some() && tables_pay && self.with_tables.get().is_none() {
            let built = attempt(python, monitor, || values::with_tables(automaton))?;
            self.with_tables.get_or_init(|| built);
        }
        match (reader, self.with_tables.get()) {
            (Some(read), Some(Some(tables))) => {
                query(python, monitor, true, || read(tables, &columns))
            }
            _ => attempt(python, monitor, || one_by_one(automaton, &columns, length)),
        }
    }
}

fn one_by_one(
    automaton: &Automaton,
    columns: &[Vec<i64>],
    length: usize,
) -> Result<Outputs, Diagnostic> {
    let output_at = |row: usize| {
        let arguments: Vec<BigInt> = columns.iter().map(|column| column[row].into()).collect();
        Ok(automaton.output_at(&arguments)?.unwrap_or(MISSING))
    };
    (0..length).map(output_at).collect()
}

fn from_tables<const N: usize>(
    automaton: &Automaton,
    columns: &[Vec<i64>],
) -> Result<Outputs, Diagnostic> {
    let row_at = |row: usize| -> [i64; N] { std::array::from_fn(|track| columns[track][row]) };
    let rows = (0..columns[0].len()).map(row_at);
    // Only the slower queries on 128 bits take a sign.
    let all_bits = columns.iter().flatten().fold(0, |bits, entry| bits | entry);
    let has_negatives = all_bits < 0;
    if automaton.is_word() {
        let word = automaton.word::<N>()?;
        if has_negatives {
            let letters = rows.map(|row| word.get_i128(row.map(i128::from)));
            return Ok(letters.map(|letter| letter.unwrap_or(MISSING)).collect());
        }
        if let [indices] = columns
            && let Some(letters) = from_stretch(automaton.word()?, indices)
        {
            return Ok(letters);
        }
        let letters = rows.map(|row| word.get(row.map(i64::cast_unsigned)));
        return Ok(letters.map(|letter| letter.unwrap_or(MISSING)).collect());
    }
    let predicate = automaton.predicate::<N>()?;
    if has_negatives {
        let truths = rows.map(|row| predicate.contains_i128(row.map(i128::from)));
        return Ok(truths.map(i32::from).collect());
    }
    let inputs: Vec<[u64; N]> = rows.map(|row| row.map(i64::cast_unsigned)).collect();
    let mut truths = vec![false; inputs.len()];
    predicate.contains_batch(&inputs, &mut truths);
    Ok(truths.into_iter().map(i32::from).collect())
}

/// Writes out the stretch of the word that holds these natural `indices`, and picks their letters.
/// `None` if they are too far apart, or the stretch lacks a letter.
fn from_stretch(word: WordRef<1>, indices: &[i64]) -> Option<Outputs> {
    let first = indices.iter().copied().min()?;
    let last = indices.iter().copied().max()?;
    let span = usize::try_from(last - first).ok()?;
    if span / WIDEST_SPACING >= indices.len() {
        return None;
    }
    let mut stretch = vec![0; span + 1];
    if word.fill(first.cast_unsigned(), &mut stretch) < stretch.len() {
        return None;
    }
    let letter_at = |&index: &i64| stretch[(index - first) as usize];
    Some(indices.iter().map(letter_at).collect())
}
