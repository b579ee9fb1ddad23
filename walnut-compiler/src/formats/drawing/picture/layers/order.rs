//! Orders each column so that few arrows cross.

use walnut_automata::meter::{Meter, MeteredResult};

use super::grid::{Cell, Grid};

/// More sweeps seldom find a better order.
const SWEEPS: usize = 24;
const STEPS_PER_CELL: usize = 30;

type Side = fn(&Cell) -> &[usize];
const LEFT: Side = |cell| &cell.left;
const RIGHT: Side = |cell| &cell.right;

/// Returns how many crossings are left.
pub(super) fn untangle(grid: &mut Grid, meter: &Meter) -> MeteredResult<usize> {
    let mut rows = Rows {
        cells: &grid.cells,
        row: vec![0; grid.cells.len()],
    };
    let mut columns = grid.columns.clone();
    columns.iter().for_each(|column| rows.number(column));
    let mut fewest = usize::MAX;
    for sweep in 0..SWEEPS {
        meter.spend(STEPS_PER_CELL * grid.cells.len())?;
        if sweep % 2 == 0 {
            columns
                .iter_mut()
                .for_each(|column| rows.sort(column, LEFT));
        } else {
            columns
                .iter_mut()
                .rev()
                .for_each(|column| rows.sort(column, RIGHT));
        }
        columns
            .iter_mut()
            .for_each(|column| rows.swap_neighbours(column));
        let crossings = columns
            .iter()
            .map(|column| rows.crossings_after(column))
            .sum();
        if crossings < fewest {
            fewest = crossings;
            grid.columns.clone_from(&columns);
        }
    }
    Ok(fewest)
}

struct Rows<'a> {
    cells: &'a [Cell],
    /// For each cell, its position in its column.
    row: Vec<usize>,
}

impl Rows<'_> {
    fn number(&mut self, column: &[usize]) {
        for (row, &cell) in column.iter().enumerate() {
            self.row[cell] = row;
        }
    }

    fn of_neighbours(&self, cell: usize, side: Side) -> impl Iterator<Item = usize> {
        side(&self.cells[cell]).iter().map(|&other| self.row[other])
    }

    /// Sorts a column by the mean row of each cell's neighbours on one side.
    fn sort(&mut self, column: &mut [usize], side: Side) {
        let mean = |cell: usize| match side(&self.cells[cell]).len() {
            0 => self.row[cell] as f64,
            count => self.of_neighbours(cell, side).sum::<usize>() as f64 / count as f64,
        };
        column.sort_by(|&one, &other| mean(one).total_cmp(&mean(other)));
        self.number(column);
    }

    fn swap_neighbours(&mut self, column: &mut [usize]) {
        for row in 1..column.len() {
            let [upper, lower] = [column[row - 1], column[row]];
            if self.crossings_between(lower, upper) < self.crossings_between(upper, lower) {
                column.swap(row - 1, row);
            }
        }
        self.number(column);
    }

    /// The crossings among the arrows of two cells in one column, if `upper` stands above `lower`.
    fn crossings_between(&self, upper: usize, lower: usize) -> usize {
        let mut crossings = 0;
        for side in [LEFT, RIGHT] {
            for row in self.of_neighbours(upper, side) {
                crossings += self
                    .of_neighbours(lower, side)
                    .filter(|&other_row| other_row < row)
                    .count();
            }
        }
        crossings
    }

    /// The crossings between this column and the next.
    fn crossings_after(&self, column: &[usize]) -> usize {
        let mut crossings = 0;
        // The rows that the arrows from higher cells reach, sorted.
        let mut reached: Vec<usize> = Vec::new();
        for &cell in column {
            let mut rows: Vec<usize> = self.of_neighbours(cell, RIGHT).collect();
            rows.sort_unstable();
            for row in rows {
                let place = reached.partition_point(|&other| other <= row);
                crossings += reached.len() - place;
                reached.insert(place, row);
            }
        }
        crossings
    }
}
