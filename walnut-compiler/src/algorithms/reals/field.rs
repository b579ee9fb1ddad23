//! The field that a real algebraic integer generates.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use walnut_automata::meter::{Meter, MeteredResult};

use super::relation::small_relation;
use super::{Number, RealRoot};

/// The first precision at which a sign is tried. Each later one is twice as high.
pub(super) const FIRST_BITS: u64 = 64;

#[derive(Debug)]
pub(crate) struct Field {
    /// Its polynomial is monic and irreducible.
    pub root: RealRoot,
    /// The trace of each power of the root that is below the degree.
    pub(super) traces: Vec<BigInt>,
    /// Those powers, for each precision that has been needed.
    powers: RefCell<Vec<Vec<BigInt>>>,
}

impl Field {
    pub fn new(root: RealRoot) -> Rc<Field> {
        Rc::new(Field {
            traces: root.polynomial.power_sums(root.polynomial.degree() - 1),
            root,
            powers: RefCell::default(),
        })
    }

    pub fn of_rationals() -> Rc<Field> {
        Field::new(RealRoot::zero())
    }

    pub fn degree(&self) -> usize {
        self.traces.len()
    }

    /// The powers of the root, times 2 to the `FIRST_BITS << doublings`. Each is off by less than 2.
    pub(super) fn powers(&self, doublings: usize) -> Ref<'_, [BigInt]> {
        while self.powers.borrow().len() <= doublings {
            let bits = FIRST_BITS << self.powers.borrow().len();
            let powers = self.root.powers(self.degree() - 1, bits);
            self.powers.borrow_mut().push(powers);
        }
        Ref::map(self.powers.borrow(), |powers| &powers[doublings][..])
    }

    pub fn integer(self: &Rc<Self>, value: impl Into<BigInt>) -> Number {
        Number::new(self, vec![value.into()], BigInt::one())
    }

    pub fn zero(self: &Rc<Self>) -> Number {
        self.integer(0)
    }

    pub fn rational(self: &Rc<Self>, value: &BigRational) -> Number {
        Number::new(self, vec![value.numer().clone()], value.denom().clone())
    }

    /// The root, as a number of the field.
    pub fn generator(self: &Rc<Self>) -> Number {
        Number::new(self, vec![BigInt::ZERO, BigInt::one()], BigInt::one())
    }

    /// A simple number that is close to `scaled / 2^bits`.
    pub fn guess(
        self: &Rc<Self>,
        scaled: BigInt,
        bits: u64,
        meter: &Meter,
    ) -> MeteredResult<Option<Number>> {
        let mut numbers = self.root.powers(self.degree() - 1, bits);
        numbers.push(-scaled);
        let mut relation = small_relation(&numbers, meter)?;
        let denominator = relation.pop().filter(|factor| !factor.is_zero());
        Ok(denominator.map(|denominator| Number::new(self, relation, denominator)))
    }

    /// `root` as a number of this field, if it is found to be one. It has its least polynomial.
    pub fn find(self: &Rc<Self>, root: &RealRoot, meter: &Meter) -> MeteredResult<Option<Number>> {
        let (own, other) = (&self.root.polynomial, &root.polynomial);
        if let [constant, factor] = other.coefficients() {
            return Ok(Some(
                self.rational(&BigRational::new(-constant, factor.clone())),
            ));
        }
        if !own.degree().is_multiple_of(other.degree()) {
            return Ok(None);
        }
        // Its coordinates are quotients of determinants in the conjugates of the two.
        let degree = own.degree() as u64;
        let height = other.bits() + other.root_bits() + 2 * degree * degree * (own.root_bits() + 1);
        let bits = 2 * (degree + 1) * height;
        meter.spend(walnut_automata::narrowing::saturating_usize(
            bits * bits * bits / 4096,
        ))?;
        let Some(number) = self.guess(root.ceiling(bits), bits, meter)? else {
            return Ok(None);
        };
        Ok((number.as_root(meter)? == *root).then_some(number))
    }
}
