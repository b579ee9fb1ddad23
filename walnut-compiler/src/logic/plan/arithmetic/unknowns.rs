//! The unknowns of a claim. Each is either an integer that may have any value, or a quotient.
//!
//! A quotient is a function of earlier unknowns, so it needs no quantifier and may stand under a
//! negation. Equal quotients are one unknown: `x/7` and `x%7` share theirs.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;
use walnut_automata::narrowing::narrow;

use crate::logic::Var;
use crate::logic::plan::form::Affine;

/// These are numbered apart from the variables of the formula, in the order in which they are made.
pub(super) type Unknown = Var;

/// The dividend divided by the divisor, rounded down. The divisor is at least 2.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Quotient {
    pub dividend: Affine,
    pub divisor: BigInt,
}

struct Entry {
    quotient: Option<Quotient>,
    /// The last unknown on which it depends that is no function of others. That may be itself.
    depends_on: Unknown,
}

#[derive(Default)]
pub(super) struct Unknowns {
    entries: Vec<Entry>,
    quotients: FxHashMap<Quotient, Unknown>,
}

impl Unknowns {
    /// The number that the next unknown will get.
    pub fn next(&self) -> Unknown {
        narrow::<Unknown>(self.entries.len())
    }

    pub fn add_integer(&mut self) -> Unknown {
        let unknown = self.next();
        self.entries.push(Entry {
            quotient: None,
            depends_on: unknown,
        });
        unknown
    }

    /// An integer that stands for a function of the `operands`, and so is bound only where they are.
    pub fn add_function_of(&mut self, operands: &[Affine]) -> Unknown {
        let unknown = self.next();
        let variables = operands.iter().flat_map(Affine::variables);
        let depends_on = variables.map(|each| self.depends_on(each)).max();
        self.entries.push(Entry {
            quotient: None,
            depends_on: depends_on.unwrap_or(unknown),
        });
        unknown
    }

    /// A sum that equals `dividend / divisor`, rounded down. The divisor is positive.
    pub fn divide(&mut self, dividend: &Affine, divisor: &BigInt) -> Affine {
        // Multiples of the divisor come out whole, so that `(x+7)/7` is `x/7+1`.
        let mut whole = dividend.clone();
        whole.terms.retain(|(_, each)| each.is_multiple_of(divisor));
        let whole = whole.divided(divisor);
        let rest = dividend.plus_multiple(&-divisor, &whole);
        let Some(depends_on) = rest.variables().map(|each| self.depends_on(each)).max() else {
            return whole;
        };
        let factor = rest.common_factor().gcd(divisor);
        let quotient = Quotient {
            dividend: rest.divided(&factor),
            divisor: divisor / factor,
        };
        debug_assert!(!quotient.divisor.is_one() && !quotient.divisor.is_zero());
        // A quotient of a quotient is one quotient, so that `(x/256)/256` is `x/65536`.
        if let [(inner, factor)] = &quotient.dividend.terms[..]
            && factor.is_one()
            && let Some(Quotient { dividend, divisor }) = self.quotient(*inner).cloned()
        {
            let dividend = dividend.shifted(&divisor * &quotient.dividend.constant);
            return whole.plus(&self.divide(&dividend, &(divisor * quotient.divisor)));
        }
        let next = self.next();
        let unknown = *self.quotients.entry(quotient.clone()).or_insert(next);
        if unknown == next {
            self.entries.push(Entry {
                quotient: Some(quotient),
                depends_on,
            });
        }
        whole.plus(&Affine::variable(unknown))
    }

    pub fn quotient(&self, unknown: Unknown) -> Option<&Quotient> {
        self.entries[unknown as usize].quotient.as_ref()
    }

    /// Sums that are at least zero exactly where a quotient has its value. Others have none.
    pub fn definition(&self, unknown: Unknown) -> Vec<Affine> {
        let Some(Quotient { dividend, divisor }) = self.quotient(unknown) else {
            return Vec::new();
        };
        let remainder = dividend.plus_multiple(&-divisor, &Affine::variable(unknown));
        vec![remainder.opposite().shifted(divisor.clone()), remainder]
    }

    /// Whether the unknowns that were made before `first` determine this one.
    pub fn precedes(&self, unknown: Unknown, first: Unknown) -> bool {
        self.depends_on(unknown) < first
    }

    fn depends_on(&self, unknown: Unknown) -> Unknown {
        self.entries[unknown as usize].depends_on
    }
}
