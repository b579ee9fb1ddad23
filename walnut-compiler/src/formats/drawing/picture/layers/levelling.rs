//! Takes the small steps out of long arrows.

use super::grid::Grid;

/// Two cells of a column may come this near, if that makes an arrow level.
const LEAST_SPACING: f64 = 9.0;
/// An arrow that has moved makes room for others.
const LEVELLING_ROUNDS: usize = 4;

/// Gives each stretch of an arrow one height, where its neighbours leave room for that.
pub(super) fn level_arrows(grid: &Grid, heights: &mut [f64]) {
    let mut rows = vec![0; grid.cells.len()];
    for column in &grid.columns {
        for (row, &cell) in column.iter().enumerate() {
            rows[cell] = row;
        }
    }
    for _ in 0..LEVELLING_ROUNDS {
        for chain in grid.chains.iter().flatten() {
            let mut rest = &chain.cells[1..chain.cells.len() - 1];
            while !rest.is_empty() {
                let mut shared = room(rest[0], rows[rest[0]], grid, heights);
                let mut length = 1;
                while let Some(&cell) = rest.get(length)
                    && let Some(less) = shared.within(room(cell, rows[cell], grid, heights))
                {
                    shared = less;
                    length += 1;
                }
                let stretch = rest.split_off(..length).unwrap_or_default();
                let height = heights[stretch[length / 2]]
                    .max(shared.top)
                    .min(shared.bottom);
                stretch.iter().for_each(|&cell| heights[cell] = height);
            }
        }
    }
}

/// The heights that a cell may take.
#[derive(Clone, Copy)]
struct Room {
    top: f64,
    bottom: f64,
}

impl Room {
    fn within(self, other: Room) -> Option<Room> {
        let top = self.top.max(other.top);
        let bottom = self.bottom.min(other.bottom);
        (top <= bottom).then_some(Room { top, bottom })
    }
}

fn room(index: usize, row: usize, grid: &Grid, heights: &[f64]) -> Room {
    let cell = &grid.cells[index];
    let column = &grid.columns[cell.column];
    let below = |&upper: &usize| heights[upper] + grid.cells[upper].below + LEAST_SPACING;
    let above = |&lower: &usize| heights[lower] - grid.cells[lower].above - LEAST_SPACING;
    Room {
        top: column[..row].last().map_or(f64::MIN, below) + cell.above,
        bottom: column.get(row + 1).map_or(f64::MAX, above) - cell.below,
    }
}
