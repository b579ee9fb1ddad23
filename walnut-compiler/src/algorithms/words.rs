//! Words made from predicates, morphisms and other words.

use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::automata::Label;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Automaton, System, label_of, letter_of};

use crate::base::diagnostic::{Result, Span};
use crate::formats::Morphism;
use crate::logic::{Adder, Evaluator, Formula, Operations, Relation, Term, Var};
use crate::syntax::ast::{Arithmetic, Comparison};

/// A predicate as the word with the letters 0 and 1; a word as it is.
pub(crate) fn as_word(automaton: &Automaton, meter: &Meter) -> MeteredResult<Automaton> {
    let relation = Relation::positional(automaton);
    if automaton.is_word {
        return Ok(relation.word());
    }
    let ones = relation.labelled(label_of(1), meter)?;
    Ok(ones.filled_with(label_of(0), meter)?.word())
}

/// A word as the predicate that its letter is not 0; a predicate as it is.
pub(crate) fn as_predicate(automaton: Automaton, meter: &Meter) -> MeteredResult<Automaton> {
    if !automaton.is_word {
        return Ok(automaton);
    }
    let dfa = automaton
        .dfa
        .copied(meter)?
        .map_labels(|label| Label::from(is_nonzero_letter(label)));
    Ok(Automaton::predicate(
        automaton.tracks,
        dfa.minimized(meter)?,
    ))
}

fn is_nonzero_letter(label: Label) -> bool {
    letter_of(label).is_some_and(|letter| letter != 0)
}

/// A letter, and the inputs at which a word has it.
pub(crate) struct Level {
    pub letter: i32,
    pub relation: Relation,
}

/// At each input, the letter of the last level that accepts it. Elsewhere there is none.
pub(crate) fn stacked(levels: &[Level], meter: &Meter) -> MeteredResult<Relation> {
    let mut word = Relation::constant(false);
    for level in levels {
        let labelled = level.relation.labelled(label_of(level.letter), meter)?;
        word = word.overlay(&labelled, meter)?;
    }
    Ok(word)
}

/// The letter of `earlier` where that is not 0 or `later` has none; otherwise that of `later`.
pub(crate) fn first_nonzero(
    earlier: &Relation,
    later: &Relation,
    meter: &Meter,
) -> MeteredResult<Relation> {
    earlier.either(later, meter, |earlier, later| {
        if later == 0 || is_nonzero_letter(earlier) {
            earlier
        } else {
            later
        }
    })
}

/// The inputs at which a word has a state but no letter.
pub(crate) fn gaps(word: &Automaton, meter: &Meter) -> MeteredResult<Automaton> {
    let dfa = word
        .dfa
        .copied(meter)?
        .map_labels(|label| Label::from(label == 0));
    Ok(Automaton::predicate(
        word.tracks.clone(),
        dfa.minimized(meter)?,
    ))
}

/// `morphism` applied to a `word` with one index, in `system`. All images have one length, and each
/// letter of the word has one.
///
/// Position `length * block + offset` has letter `offset` of the image of the letter at `block`.
pub(crate) fn image(
    morphism: &Morphism,
    word: &Automaton,
    system: &Arc<System>,
    evaluator: Evaluator,
    span: Span,
) -> Result<Automaton> {
    let Operations {
        projector,
        variables,
        ..
    } = evaluator.literal.operations;
    let meter = projector.meter;
    let length = morphism.longest_image();
    let [position, block, offset]: [Var; 3] = std::array::from_fn(|_| variables.temporary());
    let adder = Adder {
        system,
        projector,
        variables,
    };

    // The label is one more than the offset, since 0 would reject.
    let mut offsets = Relation::constant(false);
    for value in 0..length {
        let is_value = adder.constant(offset, &BigInt::from(value))?;
        offsets = offsets.overlay(
            &is_value.labelled(narrow::<Label>(value) + 1, meter)?,
            meter,
        )?;
    }
    let term = |variable| Term::variable(variable, span);
    let start =
        Term::constant(length.into(), span).then(Arithmetic::Multiply, term(block), system)?;
    let sum = start.then(Arithmetic::Add, term(offset), system)?;
    let is_position = Formula::compare(term(position), Comparison::Equal, sum, system);
    let is_position = evaluator.evaluate(&is_position)?;
    let letters = Relation::on_numbers(word, vec![block], meter)?;
    let new_label = |offset: Label, old: Label| match letter_of(old) {
        Some(old) => label_of(morphism.images[&old][offset as usize - 1]),
        None => 0,
    };
    let all = offsets
        .wherever(&is_position, meter)?
        .zip(&letters, meter, new_label)?;
    // The position determines the other two, so the letters survive the projection.
    let image = projector.project(&all, &[block, offset])?.word();
    Ok(image.in_blocks_of(word.block_length.saturating_mul(narrow::<u32>(length))))
}
