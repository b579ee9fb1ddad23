//! Invariant polytopes, after Guglielmi and Protasov. If each matrix takes each vertex into the symmetric hull of the
//! vertices, then all products are bounded on their span.

use walnut_automata::meter::{Meter, MeteredResult};

use crate::algorithms::reals::{Matrix, Number, Subspace, Vector, add_multiple};

/// A search is given up at so many vertices, beyond this many for each dimension.
const EXTRA_VERTICES: usize = 24;
const VERTICES_PER_DIMENSION: usize = 4;

/// The vertices of an invariant polytope that holds the `seeds`, if one is found.
pub(super) fn invariant(
    matrices: &[Matrix],
    mut vertices: Vec<Vector>,
    meter: &Meter,
) -> MeteredResult<Option<Vec<Vector>>> {
    let most = EXTRA_VERTICES + VERTICES_PER_DIMENSION * matrices[0].0.len();
    let mut done = 0;
    while let Some(vertex) = vertices.get(done).cloned() {
        for matrix in matrices {
            let image = matrix.image(&vertex, meter)?;
            if !is_in_hull(&image, &vertices, meter)? {
                vertices.push(image);
            }
        }
        if vertices.len() > most {
            return Ok(None);
        }
        done += 1;
    }
    Ok(Some(vertices))
}

/// Whether `point` is a combination of the `vertices` whose factors add up to at most 1 in size. This is the simplex
/// method with Bland's rule. A vertex may enter with either sign, so any basis is feasible.
fn is_in_hull(point: &[Number], vertices: &[Vector], meter: &Meter) -> MeteredResult<bool> {
    if point.iter().all(Number::is_zero) || vertices.iter().any(|vertex| vertex == point) {
        return Ok(true);
    }
    let (field, last) = (point[0].field(), vertices.len());
    let equations = Matrix([vertices, &[point.to_vec()]].concat()).transposed();
    let mut rows = Subspace::spanned(equations.0, meter)?.rows;
    if rows.iter().any(|(pivot, _)| *pivot == last) {
        return Ok(false);
    }
    for (_, row) in rows.iter_mut().filter(|(_, row)| row[last].sign().is_lt()) {
        row.iter_mut().for_each(|entry| *entry = -&*entry);
    }
    let one = field.integer(1);
    loop {
        meter.spend(rows.len() * last * one.cost())?;
        let total = |column: usize| {
            rows.iter()
                .fold(field.zero(), |sum, (_, row)| &sum + &row[column])
        };
        if total(last) <= one {
            return Ok(true);
        }
        let Some(entering) = (0..last).find(|&column| total(column).abs() > one) else {
            return Ok(false);
        };
        let sign = if total(entering).is_positive() {
            one.clone()
        } else {
            -&one
        };
        let ratio = |place: usize| {
            let (basic, row) = &rows[place];
            let entry = &row[entering] * &sign;
            entry
                .is_positive()
                .then(|| (row[last].over(&entry), *basic, place))
        };
        let (_, _, leaving) = (0..rows.len())
            .filter_map(ratio)
            .min()
            .expect("the total is positive");
        let inverse = (&rows[leaving].1[entering] * &sign).inverse();
        let pivot_row = Vec::from_iter(rows[leaving].1.iter().map(|entry| entry * &inverse));
        for (_, row) in &mut rows {
            let factor = -&(&row[entering] * &sign);
            add_multiple(row, &factor, &pivot_row, meter)?;
        }
        rows[leaving] = (entering, pivot_row);
    }
}
