//! Proves that a guess is the automaton for `E(x, y, n) = At t<n => M(x+t, y+t)`, with no adder.
//!
//! `M` says that two letters match, so `E` says that two factors do. By induction on `n`, `E` is
//! the only predicate that satisfies both
//!
//! - the base: `E(x, y, 0)` holds, and
//! - the step: `E(x, y, n+1)` holds exactly if `M(x, y)` and `E(x+1, y+1, n)` do.
//!
//! Both can be checked with products and the successor relation. If the second factor is read
//! downwards, `y` goes to `y-1` instead, and stays at 0. The idea is Khodier, Schaeffer and
//! Shallit's (arXiv:2507.19717).
//!
//! Nothing checks this code's verdict, so a fault here could give a wrong theorem.

use std::sync::Arc;

use walnut_automata::automata::{Dfa, End, Symbol, Truth, Unpadded};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{System, padding_of};

use crate::logic::{Relation, Var, tuning};

/// The tracks of a guess.
const BEFORE: [Var; 3] = [0, 1, 2];
/// The tracks of the guess after one step: `x` and `y` have moved on, and `n` is one less.
const AFTER: [Var; 3] = [3, 4, 5];

pub(super) struct ShiftProof {
    system: Arc<System>,
    /// The valid `(x, y, 0)`.
    bases: Relation,
    /// The tuples [`BEFORE`] and [`AFTER`] a step.
    steps: Relation,
    /// The steps before which `M` holds.
    matching_steps: Relation,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Finding {
    Proved,
    /// The proof has failed. The guess is probably wrong on some of these strings. They only guide
    /// the learner, and there may be none.
    Unproved(Vec<Vec<Symbol>>),
}

impl ShiftProof {
    /// `matches` is `M`, on the tracks `x` and `y`.
    pub fn new(
        system: &Arc<System>,
        matches: Arc<Dfa>,
        y_descends: bool,
        meter: &Meter,
    ) -> MeteredResult<ShiftProof> {
        let [x, y, n] = BEFORE;
        let [next_x, next_y, next_n] = AFTER;
        let successor = system.successor(meter)?;
        let follows = |from, to| Relation::in_system(system, &[from, to], successor.clone());
        let zero = Arc::new(system.spelling(&[], meter)?);
        let is_zero = |variable| Relation::in_system(system, &[variable], zero.clone());
        let is_number = |variable| Relation::in_system(system, &[variable], system.numbers());

        let y_steps = if y_descends {
            let stays = is_zero(y).and(&is_zero(next_y), meter)?;
            follows(next_y, y).combine(Truth::OR, &stays, meter)?
        } else {
            follows(y, next_y)
        };
        let steps = follows(x, next_x).and(&y_steps, meter)?;
        let steps = steps.and(&follows(next_n, n), meter)?.only_valid(meter)?;
        let pairs = is_number(x).and(&is_number(y), meter)?;
        Ok(ShiftProof {
            system: system.clone(),
            bases: pairs.and(&is_zero(n), meter)?,
            matching_steps: steps.and(&Relation::in_system(system, &[x, y], matches), meter)?,
            steps,
        })
    }

    pub fn check(&self, guess: &Arc<Dfa>, meter: &Meter) -> MeteredResult<Finding> {
        let before = Relation::in_system(&self.system, &BEFORE, guess.clone());
        // The base and the step speak of numbers. They say nothing of invalid strings, and a step
        // may need one more digit than the string that it starts from.
        let automaton = before.automaton();
        if !automaton.ignores_padding() || !automaton.loose_tracks(meter)?.is_empty() {
            return Ok(Finding::Unproved(Vec::new()));
        }
        let after = Relation::in_system(&self.system, &AFTER, guess.clone());
        let failed_bases = self.bases.combine(Truth::AND_NOT, &before, meter)?;
        let claimed = self.steps.and(&before, meter)?;
        let required = self.matching_steps.and(&after, meter)?;
        let failed_steps = claimed.combine(Truth::XOR, &required, meter)?;

        if failed_bases.dfa.is_empty() && failed_steps.dfa.is_empty() {
            return Ok(Finding::Proved);
        }
        let mut suspects = first_strings(&failed_bases, &[BEFORE], meter)?;
        suspects.extend(first_strings(&failed_steps, &[BEFORE, AFTER], meter)?);
        Ok(Finding::Unproved(suspects))
    }
}

/// What the first strings of `failures` read on each of the `tuples` of tracks.
fn first_strings(
    failures: &Relation,
    tuples: &[[Var; 3]],
    meter: &Meter,
) -> MeteredResult<Vec<Vec<Symbol>>> {
    let padding = padding_of(&failures.tracks);
    let strings =
        Unpadded::new(&failures.dfa, padding, meter)?.first(tuning::MOST_MISTAKES, End::Front)?;
    let mut parts = Vec::new();
    for tuple in tuples {
        let tracks: Vec<usize> = tuple
            .iter()
            .filter_map(|&variable| failures.position(variable))
            .collect();
        let (_, selection) = failures.dfa.alphabet().select(&tracks);
        let part_of = |string: &Vec<Symbol>| {
            string
                .iter()
                .map(|&symbol| selection.apply(symbol))
                .collect()
        };
        parts.extend(strings.iter().map(part_of));
    }
    Ok(parts)
}

#[cfg(test)]
mod tests {
    use walnut_automata::numeration::Automaton;
    use walnut_automata::testing::wrong_neighbours;

    use super::*;
    use crate::tests::{session_after, stored};

    #[test]
    fn the_answer_is_proved_and_each_wrong_neighbour_is_refuted() -> MeteredResult<()> {
        let meter = Meter::default();
        for (system, left, right, y_descends) in [
            ("msd_2", "PD[x+t]", "PD[y+t]", false),
            ("msd_fib", "F[x+t]", "F[(y-1)-t]", true),
            ("msd_3", "CA[x+t]", "@0 & y=y", false),
        ] {
            let session = session_after(&format!(
                r#"def m "?{system} Et t=0 & {left}={right}";
                   def e "?{system} At t<z => {left}={right}";"#
            ));
            let answer = stored(&session, "e");
            let system = answer.tracks[0].system().unwrap();
            let matches = stored(&session, "m").dfa.clone();
            let proof = ShiftProof::new(system, matches, y_descends, &meter)?;
            assert_eq!(proof.check(&answer.dfa, &meter)?, Finding::Proved);
            let mut refuted = 0;
            for guess in wrong_neighbours(&answer.dfa).into_iter().step_by(7) {
                let guess = Arc::new(guess.minimized(&meter)?);
                if guess == answer.dfa {
                    continue;
                }
                let Finding::Unproved(suspects) = proof.check(&guess, &meter)? else {
                    panic!("a wrong guess was proved in {system:?}");
                };
                let predicate = Automaton::predicate(answer.tracks.clone(), guess.clone());
                if !predicate.ignores_padding() || !predicate.loose_tracks(&meter)?.is_empty() {
                    continue;
                }
                let is_mistake = |string: &Vec<Symbol>| {
                    guess.run(string.iter().copied()) != answer.dfa.run(string.iter().copied())
                };
                assert!(suspects.iter().any(is_mistake));
                refuted += 1;
            }
            assert!(refuted > 20, "{refuted}");
        }
        Ok(())
    }
}
