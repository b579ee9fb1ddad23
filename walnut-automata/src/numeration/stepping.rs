//! Steps a linear constraint beside another automaton, without building the constraint's own.
//!
//! In Tribonacci, `1000*n > 3192*p` has billions of states. But if an automaton of eleven states
//! accepts only a few shapes of `(n, p)`, then their prefixes reach only a few hundred of those. So
//! the product is explored from the start, and a state of the constraint is worked out when the
//! product first needs it.

use std::hash::Hash;

use num_bigint::BigInt;
use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::direction::Direction;
use super::range::Range;
use super::recurrence::{Constraint, Recurrence, digit_sums};
use super::system::{Rule, System};
use crate::automata::{Dfa, Label, StateId, Symbol, ValueTable, explore};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;

/// What it costs to work out one transition of the constraint, for each 64 bits of its numbers.
const STEPS_PER_LIMB: usize = 150;
/// The memory for the weighted sum of one symbol, for each 64 bits of it.
const BYTES_PER_LIMB: usize = 32;
/// The memory for one transition of the constraint in a hash table.
const BYTES_PER_TRANSITION: usize = 20;

impl System {
    /// About how many states the automaton of a constraint has, if the sizes of its coefficients add
    /// up to `size`.
    pub fn states_of_constraint(&self, size: u64) -> u64 {
        // A carry has as many parts as the recurrence of the weights has terms. That is at least two
        // in any system that is not a base.
        let parts = match &self.rule {
            Rule::Base(_) => 1,
            Rule::Recurrence(system) => system.order(),
            Rule::Counted(_) | Rule::Opaque => 2,
        };
        size.saturating_pow(narrow::<u32>(parts))
    }

    /// Accepts what `domain` accepts, if the sum of its `tracks`, weighted by `coefficients`, lies in
    /// `range`. `None` if the system has no carry to step with.
    ///
    /// The `domain` must be minimal, and accept only valid strings on those tracks.
    pub fn linear_within(
        &self,
        domain: &Dfa,
        tracks: &[usize],
        coefficients: &[BigInt],
        range: Range<BigInt>,
        meter: &Meter,
    ) -> MeteredResult<Option<Dfa>> {
        let product = Stepping {
            domain,
            tracks,
            coefficients,
            meter,
        };
        let dfa = match (&self.rule, self.direction()) {
            (Rule::Base(base), Direction::Lsd) => product.least_significant_first(*base, range)?,
            (Rule::Base(base), Direction::Msd) => {
                product.most_significant_first(&Recurrence::base(*base), range)?
            }
            (Rule::Recurrence(system), Direction::Msd) => {
                product.most_significant_first(system, range)?
            }
            _ => return Ok(None),
        };
        dfa.minimized(meter).map(Some)
    }
}

struct Stepping<'a> {
    domain: &'a Dfa,
    tracks: &'a [usize],
    coefficients: &'a [BigInt],
    meter: &'a Meter<'a>,
}

impl Stepping<'_> {
    fn most_significant_first(
        &self,
        system: &Recurrence,
        range: Range<BigInt>,
    ) -> MeteredResult<Dfa> {
        let constraint = Constraint::new(system, self.coefficients, range);
        self.explored(
            constraint.start(),
            |contribution, digit_sum| constraint.step(contribution, digit_sum),
            |contribution| constraint.holds(contribution),
        )
    }

    /// The state is the range in which the weighted sum of the digits still to come must lie.
    fn least_significant_first(&self, base: u32, range: Range<BigInt>) -> MeteredResult<Dfa> {
        let base = BigInt::from(base);
        let step = |range: &Range<BigInt>, digit_sum: &BigInt| {
            let rest = Range {
                low: (range.low.as_ref()).map(|low| (low - digit_sum).div_ceil(&base)),
                high: (range.high.as_ref()).map(|high| (high - digit_sum).div_floor(&base)),
            };
            rest.has_members().then_some(rest)
        };
        self.explored(range, step, |range| range.contains(&BigInt::ZERO))
    }

    /// The product with the automaton that goes from `start` by `step`, and accepts where it `holds`.
    fn explored<State: Eq + Hash>(
        &self,
        start: State,
        step: impl Fn(&State, &BigInt) -> Option<State>,
        holds: impl Fn(&State) -> bool,
    ) -> MeteredResult<Dfa> {
        let Stepping { domain, meter, .. } = *self;
        let (alphabet, selection) = domain.alphabet().select(self.tracks);
        let limbs = self
            .coefficients
            .iter()
            .map(|each| each.iter_u64_digits().len());
        let limbs = limbs.max().unwrap_or(1);
        meter.reserve_each(alphabet.size() as usize, BYTES_PER_LIMB * limbs)?;
        meter.spend((alphabet.size() as usize).saturating_mul(self.tracks.len() * limbs))?;
        let digit_sums = digit_sums(&alphabet, self.coefficients);

        // The states of the constraint get numbers, and each of its transitions is worked out once.
        let mut states = ValueTable::new();
        states.intern(start);
        let mut transitions: FxHashMap<(StateId, Symbol), Option<StateId>> = FxHashMap::default();
        let start = [StateId::START; 2];
        explore(
            domain.alphabet().clone(),
            start,
            meter,
            |&[place, carry], row| {
                for edge in domain.row(place) {
                    let symbol = selection.apply(edge.symbol);
                    let next = match transitions.get(&(carry, symbol)) {
                        Some(&known) => known,
                        None => {
                            meter.spend(STEPS_PER_LIMB * limbs)?;
                            states.make_room(1, meter)?;
                            let next = step(&states.values()[carry], &digit_sums[symbol]);
                            let next = next.map(|next| StateId::new(states.intern(next)));
                            if transitions.len() == transitions.capacity() {
                                meter.reserve_each(2 * transitions.len(), BYTES_PER_TRANSITION)?;
                            }
                            transitions.insert((carry, symbol), next);
                            next
                        }
                    };
                    row.extend(next.map(|next| (edge.symbol, [edge.target, next])));
                }
                meter.spend(domain.row(place).len())?;
                Ok(Label::from(
                    domain.label(place) != 0 && holds(&states.values()[carry]),
                ))
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::automata::{Product, Truth, tuples_of};
    use crate::numeration::SystemName;
    use crate::testing::{random_dfa, seeds};

    #[test]
    fn stepping_gives_the_product_with_the_whole_constraint() -> MeteredResult<()> {
        let meter = &Meter::default();
        let names = [
            "msd_3",
            "lsd_2",
            "msd_fib",
            "msd_trib",
            "msd_neg_2",
            "msd_neg_fib",
        ];
        for (seed, name) in seeds(120).zip(names.into_iter().cycle()) {
            let mut rng = Rng::with_seed(seed);
            let system = System::built_in(&SystemName::parse(name), meter)
                .unwrap()
                .unwrap();
            let valid = tuples_of([&*system.numbers(); 3], meter)?;
            let random = random_dfa(|end| rng.u32(..end), &[system.radix(); 3], 3);
            let domain = Product::aligned(&valid, &random, meter)?.boolean(Truth::AND)?;
            let domain = domain.minimized(meter)?;

            let coefficients = [rng.i64(1..=3), [-3, -2, -1, 2][rng.usize(..4)]];
            let low = rng.i64(-4..=4);
            let (low, high) = [
                (None, Some(low)),
                (Some(low), None),
                (Some(low), Some(low + 1)),
            ][rng.usize(..3)];
            let whole = system.linear(&coefficients, Range { low, high }, meter)?;
            let expected = Product::new(&domain, &whole, &[Some(2), Some(0)], meter)?;
            let expected = expected.boolean(Truth::AND)?.minimized(meter)?;

            let range = Range {
                low: low.map(BigInt::from),
                high: high.map(BigInt::from),
            };
            let coefficients = coefficients.map(BigInt::from);
            let stepped = system.linear_within(&domain, &[2, 0], &coefficients, range, meter)?;
            assert_eq!(stepped, Some(expected), "{name}, seed {seed}");
        }
        Ok(())
    }
}
