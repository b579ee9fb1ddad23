//! The modular method against exact elimination.

use fastrand::Rng;

use super::*;
use crate::algebra::lattice::Lattice;
use crate::testing::seeds;

type Dense = Vec<Vec<BigInt>>;

fn times(vector: &[BigInt], matrix: &Dense, width: usize) -> Vec<BigInt> {
    let entry = |column: usize| {
        vector
            .iter()
            .zip(matrix)
            .map(|(factor, row)| factor * &row[column])
            .sum()
    };
    (0..width).map(entry).collect()
}

fn sparse(matrix: &Dense) -> Vec<SparseRow> {
    matrix
        .iter()
        .map(|row| gathered((0..).zip(row.clone()).collect()))
        .collect()
}

fn dense(rows: &[SparseRow], width: usize) -> Dense {
    let mut matrix = vec![vec![BigInt::ZERO; width]; rows.len()];
    for (target, row) in matrix.iter_mut().zip(rows) {
        for (column, entry) in row {
            target[*column as usize] = entry.clone();
        }
    }
    matrix
}

/// A vector and two matrices that keep the first `kept` coordinates, after a random change of basis.
fn disguised(
    rng: &mut Rng,
    size: usize,
    kept: usize,
    most_factor: i64,
) -> (Vec<BigInt>, [Dense; 2]) {
    let mut row = |width: usize| {
        let entry = |column| {
            if column < width && rng.usize(..size) < 4 {
                rng.i64(-2..=2)
            } else {
                0
            }
        };
        Vec::from_iter((0..size).map(entry).map(BigInt::from))
    };
    let mut start = row(kept);
    let mut matrix =
        || Vec::from_iter((0..size).map(|place| row(if place < kept { kept } else { size })));
    let mut matrices = [matrix(), matrix()];
    for _ in 0..3 * size {
        let (from, to) = (rng.usize(..size), rng.usize(..size));
        let factor = if from == to {
            0
        } else {
            rng.i64(-most_factor..=most_factor)
        };
        for row in matrices.iter_mut().flatten().chain([&mut start]) {
            row[to] = &row[to] + &row[from] * factor;
        }
        for matrix in &mut matrices {
            let subtracted = matrix[to].clone();
            for (entry, other) in matrix[from].iter_mut().zip(subtracted) {
                *entry -= other * factor;
            }
        }
    }
    (start, matrices)
}

fn exact_rank(start: &[BigInt], matrices: &[Dense]) -> usize {
    let mut lattice = Lattice::default();
    let mut pending = vec![start.to_vec()];
    while let Some(vector) = pending.pop() {
        if lattice.add(vector.clone(), &Meter::default()).unwrap() {
            pending.extend(
                matrices
                    .iter()
                    .map(|matrix| times(&vector, matrix, start.len())),
            );
        }
    }
    lattice.basis().count()
}

#[test]
fn the_rank_is_that_of_exact_elimination_and_the_matrices_commute_with_the_basis() {
    let mut with_fractions = 0;
    for seed in seeds(150) {
        let mut rng = Rng::with_seed(seed);
        let size = rng.usize(1..=14);
        let kept = rng.usize(..=size);
        let (start, matrices) =
            disguised(&mut rng, size, kept, [1, 3, 1 << 8][(seed % 3) as usize]);
        let rank = exact_rank(&start, &matrices);
        let restriction =
            match reachable(&start, &matrices.each_ref().map(sparse), &Meter::default()).unwrap() {
                Span::Part(restriction) => restriction,
                Span::Everything => {
                    assert_eq!(rank, size, "seed {seed}");
                    continue;
                }
                Span::TooLong | Span::TooHeavy => panic!("seed {seed}"),
            };
        assert_eq!(restriction.basis.len(), rank, "seed {seed}");
        with_fractions += usize::from(restriction.basis.iter().any(|row| row[0].1 != 1.into()));
        let basis = dense(&restriction.basis, size);
        assert_eq!(
            times(&dense(&[restriction.start], rank)[0], &basis, size),
            start
        );
        for (small, large) in restriction.matrices.iter().zip(&matrices) {
            for (image, row) in dense(small, rank).iter().zip(&basis) {
                assert_eq!(
                    times(image, &basis, size),
                    times(row, large, size),
                    "seed {seed}"
                );
            }
        }
    }
    assert!(with_fractions > 20, "{with_fractions}");
}

#[test]
fn a_prime_that_divides_an_entry_is_passed_over() {
    let prime = Field::all().next().unwrap().prime;
    let matrix = vec![vec![(1, BigInt::from(prime))], Vec::new(), Vec::new()];
    let start = [1, 0, 0].map(BigInt::from);
    let Span::Part(restriction) = reachable(&start, &[matrix], &Meter::default()).unwrap() else {
        panic!("the last coordinate is never reached");
    };
    assert_eq!(restriction.basis.len(), 2);
}

#[test]
fn a_column_that_only_looks_settled_is_opened_again() {
    let prime = i64::from(Field::all().next().unwrap().prime);
    for start in [
        [1, 3, 1 << 40],
        [1, prime + 3, 1 << 40],
        [1, prime, 1 << 40],
    ] {
        let start = start.map(BigInt::from);
        let Ok(Span::Part(part)) = reachable(&start, &[], &Meter::default()) else {
            panic!("the span is a line");
        };
        assert_eq!(dense(&part.basis, 3), [start]);
    }
}

#[test]
fn a_changed_basis_fails_its_check() {
    let meter = Meter::default();
    let row = |entries: [i32; 3]| gathered((0..).zip(entries.map(BigInt::from)).collect());
    let matrix = [vec![row([0, 1, 1]), row([1, 0, 0]), row([2, 0, 0])]];
    let start = [1, 0, 0].map(BigInt::from);
    let passes = |rows: &[[i32; 3]]| {
        let basis = Basis::new(rows.iter().copied().map(row).collect(), 3);
        basis.restrict(&start, &matrix, &meter).unwrap().is_some()
    };
    assert!(passes(&[[1, 0, 0], [0, 1, 1]]));
    for wrong in [
        &[[1, 0, 0]][..],
        &[[1, 0, 0], [0, 1, 2]],
        &[[1, 0, 0], [0, 2, 2]],
        &[[1, 0, 1], [0, 1, 1]],
    ] {
        assert!(!passes(wrong), "{wrong:?}");
    }
}

#[test]
fn reduction_agrees_with_division_at_the_extremes() {
    for field in [Field::all().next().unwrap(), Field::all().last().unwrap()] {
        let prime = u64::from(field.prime);
        for number in [
            0,
            prime - 1,
            prime,
            (1 << 23) - 1,
            prime * prime,
            (1 << 54) - 1,
            (1 << 54) / prime * prime,
        ] {
            assert_eq!(u64::from(field.reduced(number)), number % prime);
        }
    }
}

#[test]
fn a_basis_of_very_many_long_numbers_is_given_up() {
    let start =
        Vec::from_iter((0..MOST_RESIDUES / 3 + 1).map(|place| (BigInt::from(1) << 90) + place));
    let span = reachable(&start, &[], &Meter::default());
    assert!(matches!(span, Ok(Span::TooHeavy)));
}
