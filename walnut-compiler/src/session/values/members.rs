//! `nth`, `next_from` and `count_below` as the runtime has them, for integers of any size.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};
use walnut_automata::automata::{Dfa, Product, Size, Truth};
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{self, Range, System};

use crate::algorithms::listing::size;
use crate::algorithms::ranking::Ranking;
use crate::base::diagnostic::{Result, fail};
use crate::base::query_budget::QueryBudget;
use crate::session::Automaton;

/// The members of a predicate with one argument, in increasing order. It keeps its counts, so later
/// queries are faster.
pub struct Members {
    system: Arc<System>,
    /// The members from 0 on.
    natural: Ranking,
    /// How many those are; `None` for infinitely many.
    natural_count: Option<BigUint>,
    /// `None` if the system has no negative numbers.
    negative: Option<Ranking>,
    budget: QueryBudget,
    /// A query fails after so many steps.
    pub fuel: u64,
}

impl Members {
    pub fn of(predicate: &Automaton) -> Result<Members> {
        predicate.check("predicate", 1)?;
        let meter = &predicate.budget.meter();
        let tracks = &predicate.automaton.tracks;
        let Some(system) = tracks[0].system().filter(|system| system.has_codec()) else {
            fail!("the track {} is not known to spell integers", tracks[0]);
        };
        let ranking_of = |dfa: &Dfa| Ranking::new(dfa, system.clone(), meter);
        let mut natural = predicate.automaton.on_numbers(meter)?;
        let mut negative = None;
        if system.has_negatives() {
            let below_zero = system.linear(&[1], Range::NEGATIVE, meter)?;
            let product = Product::aligned(&natural, &below_zero, meter)?;
            negative = Some(ranking_of(&product.boolean(Truth::AND)?.minimized(meter)?)?);
            natural = Arc::new(product.boolean(Truth::AND_NOT)?.minimized(meter)?);
        }
        let from_zero = numeration::Automaton::predicate(tracks.clone(), natural.clone());
        Ok(Members {
            system: system.clone(),
            natural: ranking_of(&natural)?,
            natural_count: match size(&from_zero, meter)? {
                Size::Finite(count) => Some(count),
                Size::Infinite { .. } => None,
            },
            negative,
            budget: predicate.budget.clone(),
            fuel: u64::MAX,
        })
    }

    fn meter(&self) -> Meter<'static> {
        self.budget.meter().with_fuel(self.fuel)
    }

    /// The member that has `rank` smaller ones from 0 on.
    pub fn nth(&mut self, rank: BigUint) -> Result<Option<BigInt>> {
        self.natural_of_rank(rank, &self.meter())
    }

    /// The number of members from 0 up to but not including `bound`.
    pub fn count_below(&mut self, bound: &BigInt) -> Result<BigUint> {
        self.naturals_below(bound, &self.meter())
    }

    /// The least member that is at least `start`.
    pub fn next_from(&mut self, start: &BigInt) -> Result<Option<BigInt>> {
        let meter = &self.meter();
        if let Some(negative) = &mut self.negative
            && start.sign() == Sign::Minus
        {
            // No number between `start` and 0 has more digits than `start`.
            let digits = digits_of(start, &self.system, meter)?;
            let rank = negative.members_before(&digits, meter)?;
            if let Some(member) = negative.member(rank, digits.len(), meter)? {
                return Ok(Some(member));
            }
        }
        let rank = self.naturals_below(start, meter)?;
        self.natural_of_rank(rank, meter)
    }

    fn naturals_below(&mut self, bound: &BigInt, meter: &Meter) -> Result<BigUint> {
        if bound.sign() != Sign::Plus {
            return Ok(BigUint::ZERO);
        }
        let digits = digits_of(bound, &self.system, meter)?;
        Ok(self.natural.members_before(&digits, meter)?)
    }

    fn natural_of_rank(&mut self, rank: BigUint, meter: &Meter) -> Result<Option<BigInt>> {
        if (self.natural_count.as_ref()).is_some_and(|count| rank >= *count) {
            return Ok(None);
        }
        let mut places = 0;
        while self.natural.members_within(places, meter)? <= rank {
            places += 1;
        }
        Ok(self.natural.member(rank, places, meter)?)
    }
}

fn digits_of(number: &BigInt, system: &System, meter: &Meter) -> Result<Vec<u32>> {
    match system.encode(number, meter)? {
        Some(digits) => Ok(digits),
        None => fail!("{number} has too many digits in {}", system.name()),
    }
}
