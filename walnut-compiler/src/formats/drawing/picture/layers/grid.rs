//! The cells that states, labels and passing arrows take up.

use super::Figure;
use crate::formats::drawing::picture::placement::{radius, text_size};

/// How far a loop rises above the rim of its state.
pub(super) const LOOP_HEIGHT: f64 = 22.0;
/// The room between a label and the arrow below it.
pub(super) const LABEL_GAP: f64 = 2.0;

#[derive(Default)]
pub(super) struct Cell {
    pub column: usize,
    pub width: f64,
    // The room that it takes on each side of its height, which is that of its centre or its arrow.
    pub above: f64,
    pub below: f64,
    // The cells that arrows join it to, in the columns on either side.
    pub left: Vec<usize>,
    pub right: Vec<usize>,
}

/// The cells of an arrow that is no loop.
pub(super) struct Chain {
    /// From left to right, with the two states.
    pub cells: Vec<usize>,
    pub label: usize,
}

pub(super) struct Grid {
    /// All the cells. The first ones are the states.
    pub cells: Vec<Cell>,
    pub states: usize,
    /// The cells of each column, from the top down.
    pub columns: Vec<Vec<usize>>,
    /// For each arrow; `None` for a loop.
    pub chains: Vec<Option<Chain>>,
}

impl Grid {
    pub fn new(figure: &Figure, column_of_state: &[usize]) -> Grid {
        let last_column = column_of_state.iter().max().unwrap_or(&0);
        let mut grid = Grid {
            cells: Vec::new(),
            states: figure.states.len(),
            columns: vec![Vec::new(); last_column + 1],
            chains: Vec::new(),
        };
        for (state, &column) in figure.states.iter().zip(column_of_state) {
            let radius = radius(&state.text);
            grid.add(Cell {
                column,
                width: 2.0 * radius,
                above: radius,
                below: radius,
                ..Cell::default()
            });
        }
        for arrow in &figure.arrows {
            let chain = (!arrow.is_loop()).then(|| grid.add_chain([arrow.from, arrow.to]));
            let labelled = match &chain {
                Some(chain) => &mut grid.cells[chain.label],
                None => &mut grid.cells[arrow.from],
            };
            let label = text_size(&arrow.label);
            labelled.width = labelled.width.max(label.width);
            labelled.above += label.height + LABEL_GAP;
            if arrow.is_loop() {
                labelled.above += LOOP_HEIGHT;
            }
            grid.chains.push(chain);
        }
        grid
    }

    fn add(&mut self, cell: Cell) -> usize {
        let index = self.cells.len();
        self.columns[cell.column].push(index);
        self.cells.push(cell);
        index
    }

    fn add_chain(&mut self, mut ends: [usize; 2]) -> Chain {
        ends.sort_by_key(|&state| self.cells[state].column);
        let [left, right] = ends;
        let mut cells = vec![left];
        for column in self.cells[left].column + 1..self.cells[right].column {
            cells.push(self.add(Cell {
                column,
                ..Cell::default()
            }));
        }
        cells.push(right);
        for &[left, right] in cells.array_windows() {
            self.cells[left].right.push(right);
            self.cells[right].left.push(left);
        }
        // The odd positions are in columns of labels.
        let label = cells[((cells.len() - 2) / 2) | 1];
        Chain { cells, label }
    }

    pub fn is_state(&self, cell: usize) -> bool {
        cell < self.states
    }
}
