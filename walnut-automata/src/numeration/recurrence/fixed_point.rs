//! Builds the fixed point of a morphism as a word in a given system, which need not be the
//! morphism's Dumont-Thomas system.
//!
//! Letter `n` of the fixed point is leaf `n` of the morphism's tree, in which the children of a
//! letter are the letters of its image. A nondeterministic automaton guesses the path to that leaf,
//! one level for each digit. It keeps track of the *lead*: the number read so far, minus the number
//! of leaves to the left of the path. The guess was right if the lead ends at 0.

use super::terms::Terms;
use super::weights::Recurrence;
use crate::automata::{Dfa, Nfa, StateId, determinize, explore};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;
use crate::numeration::letter::label_of;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Guess {
    /// The state in the automaton of valid strings.
    validity: StateId,
    /// The letter at the node that the path has reached.
    letter: usize,
    /// For each number of digits to come: what the digits so far are worth, less the number of
    /// leaves to the left of the node.
    lead: Terms,
}

/// The fixed point from the letter 0, as an msd word in the named system `family`. The lengths of
/// the iterated `images` must obey the recurrence of that system.
pub fn fixed_point_in(family: &str, images: &[&[usize]], meter: &Meter) -> MeteredResult<Dfa> {
    let system = Recurrence::named(family, meter)?.expect("the caller names a built-in system");
    let valid = system.valid_tuples(1, meter)?;
    let leaves = leaf_counts(images, system.order());
    // The digits to come add something from 0 up to less than a weight. So the number is past all
    // the leaves of a node if its lead covers them, and short of them if it lags by a whole weight.
    let may_lie_below = |letter: usize, lead: Terms| {
        !system.stays_at_least(lead - leaves[letter], &0)
            && !system.stays_at_least(-lead - system.weights, &0)
    };
    let start = Guess {
        validity: StateId::START,
        letter: 0,
        lead: Terms::zero(),
    };
    let guesses = explore(valid.alphabet().clone(), start, meter, |guess, row| {
        for edge in valid.row(guess.validity) {
            let digit = i64::from(edge.symbol.as_u32());
            let mut lead = system.shifted(guess.lead) + system.weights * digit;
            for &child in images[guess.letter] {
                if may_lie_below(child, lead) {
                    let next = Guess {
                        validity: edge.target,
                        letter: child,
                        lead,
                    };
                    row.push((edge.symbol, next));
                }
                lead = lead - leaves[child];
            }
        }
        // Only the path to the right leaf ends without a lead, so the guesses never disagree.
        let is_right = valid.label(guess.validity) != 0 && *guess.lead.first() == 0;
        let label = label_of(narrow::<i32>(guess.letter));
        Ok(if is_right { label } else { 0 })
    })?;
    determinize(Nfa::from(guesses), meter)
}

/// For each letter, the number of nodes at each depth below it.
fn leaf_counts(images: &[&[usize]], order: usize) -> Vec<Terms> {
    let mut counts = vec![Terms::new(&[1]); images.len()];
    for depth in 1..order {
        for (letter, image) in images.iter().enumerate() {
            let of_children = image.iter().map(|&child| counts[child].values[depth - 1]);
            counts[letter].values[depth] = of_children.sum();
        }
    }
    counts
}
