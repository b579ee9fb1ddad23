//! The image of a word in that word's own system, whatever its recurrence.
//!
//! The place where the image of letter `i` starts is a count. If that is a function, it is learned and proved. The letter
//! at `start(i) + j` is then letter `j` of that image.

use num_bigint::BigInt;
use walnut_automata::numeration::{Automaton, label_of};

use super::counts::arithmetic::{linear_combination, zero};
use super::counts::{self, functions};
use super::words::{Level, stacked};
use crate::base::diagnostic::{Result, Span};
use crate::formats::Morphism;
use crate::logic::{Evaluator, Formula, Relation, Term, TermBuilder};
use crate::syntax::ast::{Arithmetic, Comparison, Connective};

/// It may run until the meter stops it. The `word` is in an msd system, and has a letter with a rule at each index.
pub(crate) fn image(
    morphism: &Morphism,
    word: &Automaton,
    evaluator: Evaluator,
    span: Span,
) -> Result<Option<Automaton>> {
    let operations = evaluator.literal.operations;
    let (projector, meter) = (operations.projector, operations.projector.meter);
    let system = word.tracks[0].system().expect("it has one index");
    let [block, earlier, start, position] =
        std::array::from_fn(|_| operations.variables.temporary());
    let has_letter = |variable, letter: i32| {
        Relation::of(word, vec![variable])
            .relabelled(meter, |label| (label == label_of(letter)).into())
    };
    let names = ["n".to_string(), "i".to_string()];
    let is_earlier =
        Relation::in_system(system, &[earlier, block], system.less(meter)?).only_valid(meter)?;
    let mut lengths = Vec::new();
    for letter in word.letters() {
        let occurrences = is_earlier
            .and(&has_letter(earlier, letter)?, meter)?
            .ordered(&[block, earlier], meter)?;
        let count = counts::paths(&occurrences.automaton(), &names, 1, meter)?;
        lengths.push((BigInt::from(morphism.images[&letter].len()), count));
    }
    let starts = linear_combination(zero(&names[..1], &word.tracks, meter)?, &lengths);
    let Some(starts) = functions::graph(&counts::minimized(&starts, meter)?, system, projector)?
    else {
        return Ok(None);
    };
    let terms = TermBuilder::new(operations.variables, meter, system, span);
    let mut levels = Vec::new();
    for old in word.letters() {
        let blocks =
            Relation::of(&starts, vec![block, start]).and(&has_letter(block, old)?, meter)?;
        let starts = projector.project(&blocks, &[block])?;
        for (offset, &letter) in morphism.images[&old].iter().enumerate() {
            let sum = Term::variable(start, span).then(
                Arithmetic::Add,
                Term::constant(offset.into(), span),
                system,
            )?;
            let is_position = Formula::compare(
                Term::variable(position, span),
                Comparison::Equal,
                sum,
                system,
            );
            let formula =
                Formula::joined(Connective::And, [terms.holding(&starts, ""), is_position]);
            let relation = evaluator
                .outcome_on(&formula.exists(vec![start]), &[position])?
                .relation;
            levels.push(Level { letter, relation });
        }
    }
    let image = stacked(&levels, meter)?;
    // A finite image has no letter from some place on.
    let is_infinite = image.verdict().is_none() && image.without_label(meter)?.dfa.is_empty();
    Ok(is_infinite.then(|| image.word()))
}
