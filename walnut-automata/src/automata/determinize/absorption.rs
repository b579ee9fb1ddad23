//! Finds the states that settle the language of every set which has them. This is trusted code.
//!
//! Under `Ei`, a prefix often shows already that some `i` will do, whatever digits follow. Then one
//! member of its set accepts every continuation, and the others do not matter. The subset
//! construction would still tell such sets apart, and they can be nearly all that it finds.
//!
//! In Fibonacci no state accepts every string, but only those without `11`. So the work is relative
//! to a *universe*, the deterministic automaton of the valid strings. A string leads the universe to
//! one state `u`, and the automaton to states `q`. A pair `(q, u)` is *full* if `q` simulates `u`, so
//! that it accepts all that `u` does. No member accepts more than that. A state is *absorbing* if it
//! is in just one pair, which is full. All the sets with an absorbing state of one `u` then have the
//! language of `u`, and any one such state can stand for them.

use std::sync::Arc;

use super::classes::SymbolClasses;
use crate::automata::bit_set::{self, BitWord};
use crate::automata::explore_packed::{Explorer, PackedRow, Wanted};
use crate::automata::intern::KeyTable;
use crate::automata::stepper::{Stepper, compact};
use crate::automata::{Dfa, Label, Nfa, StateId, cost, explore, halves};
use crate::meter::{Meter, MeteredResult};

/// The tracks on which not every string is valid, each with the automaton of those that are.
pub type ValidStrings = Vec<(usize, Arc<Dfa>)>;

/// The labels of the pairs.
const MAY_BE_FULL: Label = 1;
const LEAVES_THE_UNIVERSE: Label = 2;

pub(in crate::automata) struct Absorption {
    absorbing: Vec<BitWord>,
    /// For each absorbing state, its state of the universe.
    places: Vec<StateId>,
    /// For each state of the universe that has an absorbing state, the compact set of the first.
    substitutes: Vec<Option<Box<[u64]>>>,
}

impl Absorption {
    /// `None` if no state is absorbing, or if `nfa` accepts strings that are not in the `universe`.
    pub(super) fn of(
        nfa: &Nfa,
        stepper: &Stepper,
        universe: &Dfa,
        meter: &Meter,
    ) -> MeteredResult<Option<Absorption>> {
        let (pairs, rows) = pairs(nfa, universe, meter)?;
        if rows.labels().contains(&LEAVES_THE_UNIVERSE) {
            return Ok(None);
        }
        let mut is_full = Vec::from_iter(rows.labels().iter().map(|&label| label == MAY_BE_FULL));
        let symbols_of = |pair: StateId| universe.row(pairs[pair].1).len();
        keep_the_full(&mut is_full, &rows, symbols_of, meter)?;

        let mut times_paired = vec![0_u32; nfa.states()];
        for &(state, _) in &pairs {
            times_paired[state] += 1;
        }
        let mut absorption = Absorption {
            absorbing: vec![0; stepper.words],
            places: vec![StateId::NONE; nfa.states()],
            substitutes: vec![None; universe.states()],
        };
        for (&(state, place), is_full) in pairs.iter().zip(is_full) {
            if is_full && times_paired[state] == 1 {
                bit_set::insert(&mut absorption.absorbing, state.index());
                absorption.places[state] = place;
                absorption.substitutes[place]
                    .get_or_insert_with(|| stepper.compact_members(&[state.as_u32()]));
            }
        }
        Ok((!bit_set::is_empty(&absorption.absorbing)).then_some(absorption))
    }

    /// A compact set with the language of `set`, which must be reachable.
    #[inline(always)]
    pub fn reduced<'a>(&'a self, set: &'a [u64]) -> &'a [u64] {
        compact::common_member(set, &self.absorbing)
            .and_then(|state| self.substitutes[self.places[state]].as_deref())
            .unwrap_or(set)
    }
}

/// The valid strings, over the classes of symbols. One member stands for each class, which is right
/// since the automaton accepts a string with any member if it does with one.
pub(super) fn universe(
    valid: &ValidStrings,
    classes: &SymbolClasses,
    meter: &Meter,
) -> MeteredResult<Dfa> {
    let (alphabet, examples) = classes.examples();
    let start = vec![StateId::START; valid.len()];
    explore(alphabet.clone(), start, meter, |states, row| {
        meter.spend(examples.len() * cost::lookups(valid.len()))?;
        for (class, &symbol) in alphabet.symbols().zip(&examples) {
            let next = |(&state, (track, strings)): (&StateId, &(usize, Arc<Dfa>))| {
                let target = strings.next(state, classes.digit(symbol, *track));
                (target != StateId::NONE).then_some(target)
            };
            let targets: Option<Vec<StateId>> = states.iter().zip(valid).map(next).collect();
            row.extend(targets.map(|targets| (class, targets)));
        }
        let mut tracks = states.iter().zip(valid);
        let accepts = tracks.all(|(&state, (_, strings))| strings.label(state) != 0);
        Ok(Label::from(accepts))
    })
}

/// The reachable pairs of a state of each automaton, and their rows, which need not be deterministic.
fn pairs(
    nfa: &Nfa,
    universe: &Dfa,
    meter: &Meter,
) -> MeteredResult<(Vec<(StateId, StateId)>, Dfa)> {
    let key = |state: StateId, place: StateId| halves::join(state.as_u32(), place.as_u32());
    let pair = |key| {
        [halves::high(key), halves::low(key)]
            .map(StateId::new)
            .into()
    };
    let symbols = universe.alphabet().size() as usize;
    let targets = universe.dense(meter)?;
    let expand = |packed, row: &mut PackedRow| {
        let (state, place): (StateId, StateId) = pair(packed);
        for edge in nfa.row(state) {
            let target = targets[place.index() * symbols + edge.symbol.index()];
            if target.index() == universe.states() {
                return LEAVES_THE_UNIVERSE;
            }
            row.push((edge.symbol, key(edge.target, target)));
        }
        match (nfa.is_accepting(state), universe.label(place) != 0) {
            (true, false) => LEAVES_THE_UNIVERSE,
            (false, true) => 0,
            _ => MAY_BE_FULL,
        }
    };
    let mut starts = KeyTable::hashed();
    starts.make_room(nfa.starts.len(), meter)?;
    for &start in &nfa.starts {
        starts.intern(key(start, StateId::START));
    }
    let mut explorer = Explorer::new(starts, Wanted::All);
    let mut rows = Dfa::under_construction(universe.alphabet().clone());
    while !explorer.is_finished() {
        explorer.add_rows(&mut rows, meter, &expand)?;
    }
    let pairs = (0..rows.states()).map(|number| pair(explorer.key_of(number)));
    Ok((pairs.collect(), rows))
}

/// Strikes out pairs until each that is left leads to another on all the symbols of its universe.
fn keep_the_full(
    is_full: &mut [bool],
    rows: &Dfa,
    symbols_of: impl Fn(StateId) -> usize,
    meter: &Meter,
) -> MeteredResult<()> {
    let predecessors = rows.predecessors(meter)?;
    let mut is_waiting = is_full.to_vec();
    let mut waiting = Vec::from_iter(rows.state_ids().filter(|&pair| is_full[pair]));
    let mut matched = vec![0; bit_set::words_for(rows.alphabet().size() as usize)];
    while let Some(pair) = waiting.pop() {
        is_waiting[pair] = false;
        meter.spend(cost::VISIT_STATE + matched.len() + rows.row(pair).len())?;
        matched.fill(0);
        for edge in rows.row(pair).iter().filter(|edge| is_full[edge.target]) {
            bit_set::insert(&mut matched, edge.symbol.index());
        }
        if bit_set::size(&matched) == symbols_of(pair) {
            continue;
        }
        is_full[pair] = false;
        for source in predecessors.of(pair) {
            if is_full[source] && !std::mem::replace(&mut is_waiting[source], true) {
                waiting.push(source);
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::super::method::Problem;
    use super::super::subsets::SubsetConstruction;
    use super::*;
    use crate::automata::samples::random_dfa;
    use crate::automata::{Product, Truth, by_subsets};
    use crate::testing::{dfa, seeds};

    /// The sets that the construction takes with absorption and without. Both must give one result.
    fn sets(nfa: Nfa, valid: &ValidStrings) -> MeteredResult<[usize; 2]> {
        let meter = Meter::default();
        let expected = by_subsets(nfa.clone(), &meter)?;
        let problem = Problem::new(nfa, &meter)?;
        let universe = universe(valid, &problem.classes, &meter)?;
        let absorption = Absorption::of(&problem.nfa, &problem.forward, &universe, &meter)?;
        let mut sets = [0; 2];
        for (sets, absorption) in sets.iter_mut().zip([absorption, None]) {
            let mut construction = SubsetConstruction::new(problem.forward.clone());
            if let Some(absorption) = absorption {
                construction.absorb(absorption);
            }
            assert_eq!(problem.widen(construction.run(&meter)?, &meter)?, expected);
            *sets = construction.sets();
        }
        Ok(sets)
    }

    /// A random automaton in which some states accept everything, or all but a little.
    fn generous(rng: &mut Rng, radices: &[u32]) -> MeteredResult<Dfa> {
        let random = random_dfa(rng, radices, 7);
        let mut generous = Dfa::under_construction(random.alphabet().clone());
        for state in random.state_ids() {
            let is_generous = state.index() > 4;
            for symbol in random.alphabet().symbols() {
                let target = random.next(state, symbol);
                if is_generous && rng.u32(..3 * random.alphabet().size()) > 0 {
                    generous.push_edge(symbol, state);
                } else if target != StateId::NONE {
                    generous.push_edge(symbol, target);
                }
            }
            generous.end_state(Label::from(is_generous || random.label(state) != 0))?;
        }
        Ok(generous)
    }

    #[test]
    fn absorption_keeps_the_language_in_any_universe() -> MeteredResult<()> {
        let meter = Meter::default();
        let fibonacci = dfa(&[2], &[(1, &[(0, 0), (1, 1)]), (1, &[(0, 0)])]);
        let mut gains = [0; 3];
        for seed in seeds(900) {
            let mut rng = Rng::with_seed(seed);
            let kind = rng.usize(..gains.len());
            let strings = match kind {
                0 => fibonacci.clone(),
                _ => random_dfa(&mut rng, &[2], 3),
            };
            // The last kind has so many symbols that they are put in classes.
            let mut whole = generous(&mut rng, &[2, if kind == 2 { 17 } else { 1 }, 2])?;
            // Some of the automata are left to accept invalid strings.
            if rng.u32(..8) > 0 {
                whole = Product::new(&whole, &strings, &[Some(0)], &meter)?.boolean(Truth::AND)?;
            }
            let nfa = Nfa::project(&whole, &[1, 0], &meter)?;
            let [fewer, all] = sets(nfa, &vec![(1, Arc::new(strings))])?;
            gains[kind] += usize::from(fewer < all);
        }
        assert!(gains.iter().all(|&gains| gains > 5), "{gains:?}");
        Ok(())
    }
}
