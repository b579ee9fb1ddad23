use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::Signed;

use super::integers::integer_point;
use super::polyhedron::Polyhedron;
use super::*;
use crate::algebra::lattice::dot;
use crate::meter::Meter;
use crate::testing::seeds;

/// The generated systems keep each variable between this and its negative.
const REACH: i64 = 5;

fn form(coefficients: &[i64], constant: i64) -> Form {
    Form {
        coefficients: coefficients.iter().map(|&each| each.into()).collect(),
        constant: constant.into(),
    }
}

/// `0 <= form <= width`
fn slab(form: Form, width: i64) -> [Form; 2] {
    [form.negated().shifted(width.into()), form]
}

fn holds(system: &[Form], point: &[BigInt]) -> bool {
    let value = |form: &Form| dot(&form.coefficients, point) + &form.constant;
    system.iter().all(|form| !value(form).is_negative())
}

fn random_system(rng: &mut Rng, variables: usize) -> Vec<Form> {
    let mut system = Vec::new();
    for _ in 0..rng.usize(1..=3) {
        let coefficients: Vec<i64> = (0..variables).map(|_| rng.i64(-20..=20)).collect();
        let sides = slab(form(&coefficients, rng.i64(-30..=30)), rng.i64(0..8));
        system.extend(sides.into_iter().skip(rng.usize(0..4) / 3));
    }
    system
}

fn in_box(mut system: Vec<Form>, variables: usize) -> Vec<Form> {
    for index in 0..variables {
        let variable = Form::variable(index, variables);
        system.extend(slab(variable.shifted(REACH.into()), 2 * REACH));
    }
    system
}

fn points(variables: usize) -> impl Iterator<Item = Vec<BigInt>> {
    let side = 2 * REACH + 1;
    let places = 0..variables as u32;
    (0..side.pow(places.end)).map(move |number| {
        let coordinate = |place| (number / side.pow(place) % side - REACH).into();
        places.clone().map(coordinate).collect()
    })
}

/// The answers with and without branch and bound. Each solution is checked.
fn are_solvable(system: &[Form], variables: usize) -> [bool; 2] {
    let meter = Meter::default().with_fuel(50_000_000);
    let by_reduction = integer_point(Polyhedron::new(system, variables), 0, &meter);
    [integer_solution(system, variables, &meter), by_reduction].map(|found| {
        let found = found.unwrap();
        assert!(found.iter().all(|point| holds(system, point)), "{system:?}");
        found.is_some()
    })
}

#[test]
fn bounded_systems_agree_with_brute_force() {
    let mut solvable = 0;
    for seed in seeds(400) {
        let mut rng = Rng::with_seed(seed);
        let variables = rng.usize(1..=3);
        let system = in_box(random_system(&mut rng, variables), variables);
        let expected = points(variables).any(|point| holds(&system, &point));
        assert_eq!(
            are_solvable(&system, variables),
            [expected; 2],
            "{system:?}"
        );
        solvable += u64::from(expected);
    }
    let cases = seeds(400).end;
    assert!((cases / 5..cases * 4 / 5).contains(&solvable), "{solvable}");
}

/// A variable that no inequality has is added, and then the variables are mixed by large factors.
/// That keeps the answer, but makes the polyhedron unbounded, thin and slanted.
#[test]
fn a_change_of_variables_keeps_the_answer() {
    let meter = Meter::default();
    for seed in seeds(150) {
        let mut rng = Rng::with_seed(seed);
        let system = in_box(random_system(&mut rng, 3), 3);
        let expected = points(3).any(|point| holds(&system, &point));
        let mut mixed = Polyhedron::new(&system, 4);
        for _ in 0..8 {
            let target = rng.usize(0..4);
            let source = (target + rng.usize(1..4)) % 4;
            let factor = rng.i64(-1000..1000).into();
            mixed.subtract(target, &factor, source, &meter).unwrap();
        }
        assert_eq!(
            are_solvable(&mixed.inequalities, 4),
            [expected; 2],
            "{seed}"
        );
    }
}

#[test]
fn an_unbounded_system_with_a_small_solution_is_solved() {
    for seed in seeds(200) {
        let system = random_system(&mut Rng::with_seed(seed), 3);
        let [first, second] = are_solvable(&system, 3);
        assert_eq!(first, second, "{system:?}");
        assert!(first || !points(3).any(|point| holds(&system, &point)));
    }
}

#[test]
fn a_contradiction_names_inequalities_that_suffice_for_it() {
    let meter = Meter::default();
    let solve = |system: &[Form]| {
        let mut tableau = Tableau::new(3);
        for form in system {
            tableau.add(form, &meter).unwrap();
        }
        tableau.solve(&meter).unwrap()
    };
    let mut contradictions = 0;
    for seed in seeds(200) {
        let mut rng = Rng::with_seed(seed);
        let mut system = random_system(&mut rng, 3);
        system.extend(in_box(random_system(&mut rng, 3), 3));
        if let Feasibility::Infeasible(places) = solve(&system) {
            let core: Vec<Form> = places.iter().map(|&place| system[place].clone()).collect();
            assert!(core.len() <= 4 && matches!(solve(&core), Feasibility::Infeasible(_)));
            contradictions += 1;
        }
    }
    assert!(contradictions > 20);
}

#[test]
fn the_maximum_is_rounded_down_or_absent() {
    let meter = Meter::default();
    let mut tableau = Tableau::new(2);
    // 2x + 3y <= 7 and y >= 0.
    for inequality in [form(&[-2, -3], 7), form(&[0, 1], 0)] {
        tableau.add(&inequality, &meter).unwrap();
    }
    assert!(matches!(tableau.solve(&meter), Ok(Feasibility::Feasible)));
    assert_eq!(
        tableau.maximum(&form(&[1, 0], 0), &meter),
        Ok(Some(3.into()))
    );
    assert_eq!(tableau.maximum(&form(&[0, 1], 0), &meter), Ok(None));
    assert_eq!(
        tableau.maximum(&form(&[1, 1], -9), &meter),
        Ok(Some((-6).into()))
    );
}

/// The largest amount that coins of coprime values `a` and `b` cannot pay is `ab - a - b`.
#[test]
fn large_coefficients_cost_only_their_digits() {
    let (a, b) = (1_000_000_007, 998_244_353);
    for (excess, expected) in [(0, false), (1, true)] {
        let mut system = vec![form(&[1, 0], 0), form(&[0, 1], 0)];
        system.extend(slab(form(&[a, b], -(a * b - a - b + excess)), 0));
        assert_eq!(are_solvable(&system, 2), [expected; 2]);
    }
}
