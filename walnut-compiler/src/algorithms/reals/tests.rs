use std::rc::Rc;

use fastrand::Rng;
use num_bigint::BigInt;
use walnut_automata::meter::Meter;

use super::*;

fn polynomial(coefficients: &[i32]) -> Polynomial {
    Polynomial::new(coefficients.iter().map(|&each| each.into()).collect())
}

fn field(coefficients: &[i32]) -> Rc<Field> {
    Field::new(
        RealRoot::greatest_of(&polynomial(coefficients), &Meter::default())
            .unwrap()
            .unwrap(),
    )
}

fn random_number(field: &Rc<Field>, rng: &mut Rng) -> Number {
    let coordinates = (0..field.degree()).map(|_| BigInt::from(rng.i32(-9..10)));
    Number::new(field, coordinates.collect(), rng.i32(1..7).into())
}

#[test]
fn arithmetic_and_order_agree_with_floats_and_a_number_is_found_from_its_polynomial() {
    let meter = &Meter::default();
    let fields = [
        &[-3, 1][..],
        &[-1, -1, 1],
        &[-3, -3, 1],
        &[-1, -1, -1, 1],
        &[1, -1, -2, 1],
        &[-1, -1, -1, -1, 1],
    ];
    for (seed, field) in (0..120).zip(fields.map(field).iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let [left, right] = [0, 1].map(|_| random_number(field, rng));
        let [x, y] = [&left, &right].map(Number::roughly);
        let is_near = |number: Number, float: f64| {
            (number.roughly() - float).abs() < 1e-9 * (1.0 + float.abs())
        };
        assert!(
            is_near(&left + &right, x + y)
                && is_near(&left - &right, x - y)
                && is_near(&left * &right, x * y)
        );
        assert!(right.is_zero() || &left.over(&right) * &right == left);
        assert_eq!(left.cmp(&right), x.total_cmp(&y));
        assert_eq!(left.floor(), BigInt::from(x.floor() as i64));
        assert_eq!(
            field.find(&left.as_root(meter).unwrap(), meter).unwrap(),
            Some(left)
        );
    }
}

#[test]
fn a_sign_is_right_where_floats_cancel() {
    let golden = field(&[-1, -1, 1]).generator();
    let conjugate = &golden.trace() - &golden;
    assert!(conjugate.power(400).is_positive() && !conjugate.power(401).is_positive());
    assert!(
        conjugate
            .power(100)
            .decimal(4, Rounding::Nearest)
            .ends_with("0001263")
    );
}

#[test]
fn roots_get_their_least_polynomials() {
    let meter = &Meter::default();
    // This is x^2 * (2*x - 1) * (x^2 - 2) * (x^3 - 3*x + 1).
    let product = [&[0, 0, 1][..], &[-1, 2], &[-2, 0, 1], &[1, -3, 0, 1]]
        .iter()
        .fold(vec![1], |product, factor| {
            let term = |power: usize| {
                (0..=power)
                    .map(|low| {
                        product.get(low).unwrap_or(&0) * factor.get(power - low).unwrap_or(&0)
                    })
                    .sum()
            };
            Vec::from_iter((0..product.len() + factor.len()).map(term))
        });
    let text = |root: &RealRoot| {
        root.with_least_polynomial(meter)
            .unwrap()
            .unwrap()
            .text(meter)
            .unwrap()
    };
    let texts = Vec::from_iter(
        RealRoot::all_of(&polynomial(&product), meter)
            .unwrap()
            .iter()
            .map(text),
    );
    let cubic = "root(x^3 - 3*x + 1";
    let expected = format!("{cubic}, 1); -sqrt(2); 0; {cubic}, 2); 1/2; sqrt(2); {cubic})");
    assert_eq!(texts.join("; "), expected);
}

#[test]
fn a_number_outside_a_field_is_not_found_in_it() {
    let root = field(&[-2, 0, 1]).root.clone();
    for other in [&[-1, -1, 1][..], &[-1, -1, -1, 1], &[-2, 1]] {
        assert_eq!(field(other).find(&root, &Meter::default()).unwrap(), None);
    }
}
