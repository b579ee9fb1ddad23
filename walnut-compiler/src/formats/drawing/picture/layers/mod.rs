//! The built-in layout, in columns from left to right, after Sugiyama, Tagawa and Toda.
//!
//! Columns of states alternate with columns of labels. An arrow takes up a cell in each column that
//! it passes, is level there, and bends only between columns. So it never runs through a state or a
//! label.

mod columns;
mod grid;
mod heights;
mod levelling;
mod order;
mod routes;

use grid::Grid;
use walnut_automata::meter::{Meter, MeteredResult};

use super::Figure;
use super::placement::Placement;

pub(crate) fn in_layers(figure: &Figure, meter: &Meter) -> MeteredResult<Placement> {
    if figure.verdict.is_some() {
        return Ok(Placement::default());
    }
    let mut candidates = Vec::new();
    for columns in columns::candidates(figure) {
        let mut grid = Grid::new(figure, &columns);
        let crossings = order::untangle(&mut grid, meter)?;
        candidates.push((crossings, grid));
    }
    let best = candidates
        .into_iter()
        .min_by_key(|(crossings, grid)| (*crossings, grid.cells.len()));
    let (_, grid) = best.expect("there are several candidates");
    let mut heights = heights::of(&grid, meter)?;
    levelling::level_arrows(&grid, &mut heights);
    Ok(routes::placement(figure, &grid, &heights))
}

#[cfg(test)]
mod tests;
