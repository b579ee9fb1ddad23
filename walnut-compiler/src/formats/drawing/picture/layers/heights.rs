//! Gives each cell a height, such that arrows are as level as their order allows.

use walnut_automata::meter::{Meter, MeteredResult};

use super::grid::Grid;

/// The room between two cells of a column.
const SPACING: f64 = 16.0;
const SWEEPS: usize = 60;
const STEPS_PER_CELL: usize = 10;
/// A kink in a long arrow looks worse than a slope at its end.
const WEIGHT_BETWEEN_ARROWS: f64 = 3.0;
/// A pull weakens with distance beyond this, so that one large bend wins over many small ones.
const SLACK: f64 = 2.0;
/// The weight of a cell's present height, which keeps a cell without neighbours where it is.
const INERTIA: f64 = 1e-6;

pub(super) fn of(grid: &Grid, meter: &Meter) -> MeteredResult<Vec<f64>> {
    let mut heights = vec![0.0; grid.cells.len()];
    let mut columns: Vec<&Vec<usize>> = grid.columns.iter().collect();
    for sweep in 0..SWEEPS {
        meter.spend(STEPS_PER_CELL * grid.cells.len())?;
        // The first half finds a balanced shape, and the second straightens it.
        let straightens = 2 * sweep >= SWEEPS;
        for column in &columns {
            let pull_on = |&cell: &usize| pull(cell, grid, &heights, straightens);
            let pulls: Vec<Pull> = column.iter().map(pull_on).collect();
            settle(column, &pulls, grid, &mut heights);
        }
        columns.reverse();
    }
    Ok(heights)
}

/// A weighted sum of the heights at which something would like to be.
#[derive(Clone, Copy, Default)]
struct Pull {
    weight: f64,
    moment: f64,
}

impl Pull {
    fn add(&mut self, height: f64, weight: f64) {
        self.weight += weight;
        self.moment += height * weight;
    }

    fn height(self) -> f64 {
        self.moment / self.weight
    }
}

fn pull(cell: usize, grid: &Grid, heights: &[f64], straightens: bool) -> Pull {
    let mut pull = Pull::default();
    pull.add(heights[cell], INERTIA);
    for &other in grid.cells[cell].left.iter().chain(&grid.cells[cell].right) {
        let mut weight = 1.0;
        if !grid.is_state(cell) && !grid.is_state(other) {
            weight = WEIGHT_BETWEEN_ARROWS;
        }
        if straightens {
            weight /= SLACK + (heights[other] - heights[cell]).abs();
        }
        pull.add(heights[other], weight);
    }
    pull
}

/// Puts the cells of a column as near to their pulls as they can be without overlap. Cells that
/// would collide move as one block.
fn settle(column: &[usize], pulls: &[Pull], grid: &Grid, heights: &mut [f64]) {
    // The heights if all were packed from 0 down. A block shifts them by its pull.
    let mut packed = Vec::new();
    let mut bottom = 0.0;
    // The first row of each block.
    let mut blocks: Vec<(usize, Pull)> = Vec::new();
    for (row, &cell) in column.iter().enumerate() {
        let cell = &grid.cells[cell];
        packed.push(bottom + cell.above);
        bottom += cell.above + cell.below + SPACING;
        let mut first = row;
        let mut shift = Pull::default();
        shift.add(pulls[row].height() - packed[row], pulls[row].weight);
        while let Some((above, its)) = blocks.pop_if(|(_, its)| its.height() > shift.height()) {
            first = above;
            shift.add(its.height(), its.weight);
        }
        blocks.push((first, shift));
    }
    let mut end = column.len();
    for (first, shift) in blocks.into_iter().rev() {
        for row in first..end {
            heights[column[row]] = packed[row] + shift.height();
        }
        end = first;
    }
}
