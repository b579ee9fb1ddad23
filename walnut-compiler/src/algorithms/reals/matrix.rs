//! Small dense matrices over a field. They act on rows from the right.

use std::rc::Rc;

use walnut_automata::meter::{Meter, MeteredResult};

use super::{Field, Number};

pub(crate) type Vector = Vec<Number>;

#[derive(Clone)]
pub(crate) struct Matrix(pub Vec<Vector>);

/// Adds a multiple of `other` to `vector`.
pub(crate) fn add_multiple(
    vector: &mut [Number],
    factor: &Number,
    other: &[Number],
    meter: &Meter,
) -> MeteredResult<()> {
    meter.spend(vector.len())?;
    for (entry, other) in vector
        .iter_mut()
        .zip(other)
        .filter(|(_, other)| !factor.is_zero() && !other.is_zero())
    {
        *entry = (&*entry + &(factor * other)).cancelled();
        meter.spend(4 * entry.cost())?;
    }
    Ok(())
}

impl Matrix {
    pub fn identity(field: &Rc<Field>, size: usize) -> Matrix {
        let row =
            |row| Vec::from_iter((0..size).map(|column| field.integer(u8::from(row == column))));
        Matrix((0..size).map(row).collect())
    }

    pub fn transposed(&self) -> Matrix {
        let column = |column: usize| Vec::from_iter(self.0.iter().map(|row| row[column].clone()));
        Matrix(
            (0..self.0.first().map_or(0, Vec::len))
                .map(column)
                .collect(),
        )
    }

    pub fn scaled(&self, factor: &Number) -> Matrix {
        Matrix(
            self.0
                .iter()
                .map(|row| row.iter().map(|entry| entry * factor).collect())
                .collect(),
        )
    }

    /// This square matrix, with `amount` taken from its diagonal.
    pub fn shifted(mut self, amount: &Number) -> Matrix {
        for (place, row) in self.0.iter_mut().enumerate() {
            row[place] = &row[place] - amount;
        }
        self
    }

    /// `vector` times this square matrix.
    pub fn image(&self, vector: &[Number], meter: &Meter) -> MeteredResult<Vector> {
        let mut image = Vec::from_iter(vector.iter().map(|entry| entry.field().zero()));
        for (factor, row) in vector.iter().zip(&self.0) {
            add_multiple(&mut image, factor, row, meter)?;
        }
        Ok(image)
    }

    pub fn times(&self, other: &Matrix, meter: &Meter) -> MeteredResult<Matrix> {
        let rows = self.0.iter().map(|row| other.image(row, meter));
        rows.collect::<MeteredResult<_>>().map(Matrix)
    }

    /// A basis of the combinations of its rows that are zero.
    pub fn kernel(&self, meter: &Meter) -> MeteredResult<Vec<Vector>> {
        let columns = Subspace::spanned(self.transposed().0, meter)?;
        let combination = |free: usize| {
            let field = self.0[0][0].field();
            let mut vector = vec![field.zero(); self.0.len()];
            vector[free] = field.integer(1);
            columns
                .rows
                .iter()
                .for_each(|(pivot, row)| vector[*pivot] = -&row[free]);
            vector
        };
        Ok(columns
            .free(self.0.len())
            .into_iter()
            .map(combination)
            .collect())
    }
}

/// A basis in reduced echelon form.
#[derive(Default)]
pub(crate) struct Subspace {
    /// Each row has 1 in its pivot, where all others have 0.
    pub rows: Vec<(usize, Vector)>,
}

impl Subspace {
    pub fn spanned(
        vectors: impl IntoIterator<Item = Vector>,
        meter: &Meter,
    ) -> MeteredResult<Subspace> {
        let mut subspace = Subspace::default();
        vectors
            .into_iter()
            .try_for_each(|vector| subspace.add(vector, meter))?;
        Ok(subspace)
    }

    /// The vector that differs from this one by a member, and is 0 in the pivots.
    pub fn reduced(&self, mut vector: Vector, meter: &Meter) -> MeteredResult<Vector> {
        for (pivot, row) in &self.rows {
            let factor = -&vector[*pivot];
            add_multiple(&mut vector, &factor, row, meter)?;
        }
        Ok(vector)
    }

    pub fn add(&mut self, vector: Vector, meter: &Meter) -> MeteredResult<()> {
        let vector = self.reduced(vector, meter)?;
        let Some(pivot) = vector.iter().position(|entry| !entry.is_zero()) else {
            return Ok(());
        };
        let inverse = vector[pivot].inverse();
        let vector = Vec::from_iter(vector.iter().map(|entry| (entry * &inverse).cancelled()));
        for (_, row) in &mut self.rows {
            let factor = -&row[pivot];
            add_multiple(row, &factor, &vector, meter)?;
        }
        self.rows.push((pivot, vector));
        Ok(())
    }

    /// The columns below `width` that are no pivots.
    fn free(&self, width: usize) -> Vec<usize> {
        (0..width)
            .filter(|&column| self.rows.iter().all(|(pivot, _)| *pivot != column))
            .collect()
    }

    /// How a square `matrix` acts modulo this subspace, which it keeps.
    pub fn quotient(&self, matrix: &Matrix, meter: &Meter) -> MeteredResult<Matrix> {
        let free = self.free(matrix.0.len());
        let row = |&place: &usize| {
            let reduced = self.reduced(matrix.0[place].clone(), meter)?;
            Ok(free.iter().map(|&column| reduced[column].clone()).collect())
        };
        free.iter()
            .map(row)
            .collect::<MeteredResult<_>>()
            .map(Matrix)
    }
}
