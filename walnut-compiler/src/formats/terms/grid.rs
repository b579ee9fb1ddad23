//! A table with several indices before each value: `0 0 1`, `0 1 0`, ...
//!
//! A list that has been wrapped into rows must not be taken for one. So the indices must all differ, and fill a good
//! part of a box.

use rustc_hash::FxHashSet;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::as_letter;

use super::fields::File;
use crate::base::diagnostic::{Diagnostic, Result, Span, abridged, fail};

const INDICES: std::ops::RangeInclusive<usize> = 2..=4;
const SHORTEST_SIDE: usize = 4;

/// The letters in a box of indices that starts at 0.
#[derive(Debug)]
pub(crate) struct Grid {
    /// How many values each index has.
    pub sides: Vec<usize>,
    /// The last index changes fastest.
    pub cells: Vec<i32>,
    /// So many cells had no row, and are 0.
    pub unlisted: usize,
}

impl Grid {
    /// `None` if the text is no such table.
    pub fn parse(text: &str, meter: &Meter) -> Result<Option<Grid>> {
        let file = File { text, meter };
        let mut rows: Vec<(Vec<usize>, Span)> = Vec::new();
        let mut listed = FxHashSet::default();
        let mut fault = None;
        for line in file.body() {
            let mut fields = Vec::from_iter(file.fields(line).take(INDICES.end() + 2));
            let Some(value) = fields.pop() else {
                continue;
            };
            meter.spend(line.range().len())?;
            // No automaton has a cell there. A list of terms drops such rows too.
            let is_negative = |&field: &Span| file.index(field).is_ok_and(|index| index < 0);
            if fields.iter().any(is_negative) {
                continue;
            }
            let natural = |&field: &Span| usize::try_from(file.index(field).ok()?).ok();
            let indices: Option<Vec<usize>> = fields.iter().map(natural).collect();
            let width = rows.first().map_or(fields.len(), |row| row.0.len());
            match indices.filter(|indices| indices.len() == width && INDICES.contains(&width)) {
                Some(indices) if listed.insert(indices.clone()) => rows.push((indices, value)),
                Some(_) => {
                    fault = Some(Diagnostic::error("these indices have had a row already").at(line))
                }
                None => {
                    fault = Some(
                        Diagnostic::error(format!(
                            "each row of this table must be {width} indices from 0 up, and a value"
                        ))
                        .at(line),
                    )
                }
            }
            if fault.is_some() {
                break;
            }
        }
        let indices = rows.first().map_or(0, |row| row.0.len());
        let side = |index: usize| {
            rows.iter()
                .map(|row| row.0[index].saturating_add(1))
                .max()
                .unwrap_or(0)
        };
        let sides = Vec::from_iter((0..indices).map(side));
        let volume = sides.iter().copied().fold(1, usize::saturating_mul);
        // A triangle of k indices has one in k! of the cells.
        let sparsest = (1..=indices).product::<usize>() + 1;
        if indices == 0
            || sides.iter().any(|&side| side < SHORTEST_SIDE)
            || volume > sparsest * rows.len()
        {
            return Ok(None);
        }
        if let Some(fault) = fault {
            return Err(fault);
        }
        let mut grid = Grid {
            cells: vec![0; volume],
            unlisted: volume - rows.len(),
            sides,
        };
        for (indices, field) in rows {
            let value = file.number(field)?;
            let Some(letter) = as_letter(&value) else {
                fail!(field => "the value {} is too large for a letter", abridged(&value.to_string()));
            };
            let place = grid.place(indices);
            grid.cells[place] = letter;
        }
        Ok(Some(grid))
    }

    /// That of a cell among the `cells`.
    pub fn place(&self, indices: impl IntoIterator<Item = usize>) -> usize {
        indices
            .into_iter()
            .zip(&self.sides)
            .fold(0, |place, (index, side)| place * side + index)
    }
}
