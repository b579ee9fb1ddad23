//! Moves the inputs of a word between a negative base and the positive one.

use num_bigint::BigInt;
use walnut_automata::numeration::{Automaton, Track, label_of};

use crate::base::diagnostic::Result;
use crate::logic::{Adder, Projector, Relation, Var, Variables};
use crate::syntax::command::Sign;

/// The base that the inputs are moved to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Destination {
    Positive,
    Negative,
}

/// How one input is moved.
pub(crate) struct Move {
    pub track: usize,
    /// With `Minus`, the natural number `n` stands for the integer `-n`.
    pub sign: Sign,
    /// Accepts a number in the positive system beside the same number in the negative one.
    pub change: Automaton,
}

impl Destination {
    /// The track of a [`Move::change`] in which the word's present digits are read.
    pub fn source(self, change: &Automaton) -> &Track {
        match self {
            Destination::Negative => &change.tracks[0],
            Destination::Positive => &change.tracks[1],
        }
    }
}

/// In a negative base, the letter is 0 where an input has the other sign.
pub(crate) fn moved(
    word: &Automaton,
    moves: &[Move],
    destination: Destination,
    projector: Projector,
) -> Result<Automaton> {
    let meter = projector.meter;
    let variables = Variables::default();
    let mut inputs = variables.temporaries(word.tracks.len());
    let mut letters = Relation::on_numbers(word, inputs.clone(), meter)?;
    // The new inputs that stand for old ones, whether or not the word has a letter there.
    let mut reached = letters.universe(meter)?;
    for step in moves {
        let old = inputs[step.track];
        let new = variables.temporary();
        let link = match destination {
            Destination::Negative => step.link(old, new, projector, &variables)?,
            Destination::Positive => step.link(new, old, projector, &variables)?,
        };
        // The link is one to one, so the letters survive the projection.
        letters = projector.project(&link.zip(&letters, meter, |_, letter| letter)?, &[old])?;
        reached = projector.project(&link.and(&reached, meter)?, &[old])?;
        inputs[step.track] = new;
    }
    if destination == Destination::Negative {
        let other_sign = reached.complement(meter)?.labelled(label_of(0), meter)?;
        letters = letters.overlay(&other_sign, meter)?.only_valid(meter)?;
    }
    Ok(letters.ordered(&inputs, meter)?.word())
}

impl Move {
    /// `integer = natural`, or `integer = -natural`.
    fn link(
        &self,
        natural: Var,
        integer: Var,
        projector: Projector,
        variables: &Variables,
    ) -> Result<Relation> {
        if self.sign == Sign::Plus {
            return Ok(Relation::of(&self.change, vec![natural, integer]));
        }
        let negative = self.change.tracks[1]
            .system()
            .expect("it relates two systems");
        let magnitude = variables.temporary();
        let zero = variables.temporary();
        let adder = Adder {
            system: negative,
            projector,
            variables,
        };
        let is_zero = adder.constant(zero, &BigInt::ZERO)?;
        let is_opposite =
            projector.through(zero, &adder.sum(integer, magnitude, zero)?, &is_zero)?;
        let is_same = Relation::of(&self.change, vec![natural, magnitude]);
        Ok(projector.through(magnitude, &is_same, &is_opposite)?)
    }
}
