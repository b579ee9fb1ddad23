//! A finite-state transduction of an automatic word is automatic (Dekking).
//!
//! Read from the most significant digit, an index is a path in a tree whose leaves spell the word.
//! Each subtree moves the transducer from state to state, and as a function of depth those moves
//! are eventually periodic. So it is enough to know, for each of finitely many depths, the
//! transducer's state after all the leaves left of the path.

use rustc_hash::FxHashMap;
use walnut_automata::automata::{Dfa, Label, StateId, explore};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{label_of, letter_of};

use crate::formats::Transducer;

type TransducerState = u32;

/// A transducer that meets a letter it has no move for is stuck, and the word is undefined from
/// there on.
const STUCK: TransducerState = TransducerState::MAX;

/// The outputs of `transducer` along `word`, which reads the most significant digit first and
/// ignores padding.
pub(crate) fn transduced(word: &Dfa, transducer: &Transducer, meter: &Meter) -> MeteredResult<Dfa> {
    let Depths {
        effects,
        period_start,
    } = depths(word, transducer, meter)?;
    let start = Place {
        state: StateId::START,
        before: vec![0; effects.len()],
    };
    let result = explore(word.alphabet().clone(), start, meter, |place, row| {
        // Depth `d` below a child is depth `d + 1` below this node.
        let mut before = place.before[1..].to_vec();
        before.push(place.before[period_start]);
        for edge in word.row(place.state) {
            meter.spend(before.len())?;
            row.push((
                edge.symbol,
                Place {
                    state: edge.target,
                    before: before.clone(),
                },
            ));
            // This child is left of the next one.
            for (reached, effect) in before.iter_mut().zip(&effects) {
                *reached = effect.after(edge.target, *reached);
            }
        }
        Ok(output(transducer, place.before[0], word.label(place.state)))
    })?;
    result.minimized(meter)
}

/// A node of the tree.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    state: StateId,
    /// For each depth below it, the transducer's state after all the leaves there that are to its
    /// left.
    before: Vec<TransducerState>,
}

/// Where the leaves at one depth below each state of the word take each state of the transducer.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Effect {
    width: usize,
    table: Vec<TransducerState>,
}

impl Effect {
    fn new(
        word: &Dfa,
        width: usize,
        after: impl Fn(StateId, TransducerState) -> TransducerState,
    ) -> Effect {
        let mut table = Vec::with_capacity(word.states() * width);
        for state in word.state_ids() {
            table.extend((0..narrow::<TransducerState>(width)).map(|from| after(state, from)));
        }
        Effect { width, table }
    }

    fn after(&self, state: StateId, from: TransducerState) -> TransducerState {
        if from == STUCK {
            return STUCK;
        }
        self.table[state.index() * self.width + from as usize]
    }
}

struct Depths {
    /// Each different effect, from depth 0 on.
    effects: Vec<Effect>,
    /// The depth after the last has the same effect as this one.
    period_start: usize,
}

fn depths(word: &Dfa, transducer: &Transducer, meter: &Meter) -> MeteredResult<Depths> {
    let width = transducer.moves.len();
    let mut effect = Effect::new(word, width, |state, from| {
        // Digits that have no letter are no position of the word, and are passed over.
        let Some(letter) = letter_of(word.label(state)) else {
            return from;
        };
        let step = transducer.moves[from as usize].get(&letter);
        step.map_or(STUCK, |step| step.target.as_u32())
    });
    let mut effects = Vec::new();
    let mut seen = FxHashMap::default();
    loop {
        if let Some(period_start) = seen.insert(effect.clone(), effects.len()) {
            return Ok(Depths {
                effects,
                period_start,
            });
        }
        meter.spend(2 * (word.transitions() + word.states()) * width)?;
        let deeper = Effect::new(word, width, |state, from| {
            let children = word.row(state).iter();
            children.fold(from, |reached, edge| effect.after(edge.target, reached))
        });
        effects.push(effect);
        effect = deeper;
    }
}

/// What the transducer writes, in state `from`, for the letter with this label.
fn output(transducer: &Transducer, from: TransducerState, label: Label) -> Label {
    let step = || transducer.moves.get(from as usize)?.get(&letter_of(label)?);
    step().map_or(0, |step| label_of(step.output))
}
