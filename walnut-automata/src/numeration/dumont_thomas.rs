//! Builds the number system of a tree, such as the Dumont-Thomas system of a Pisot morphism.
//!
//! Iterating a morphism from one letter gives a tree, in which the children of a letter are the
//! letters of its image. The number `n` is spelt by the path to the `n`-th node of a level, with
//! the digit `d` for "take child `d`". For `a -> ab, b -> a`, the letter `b` has no child 1, so
//! `11` never occurs, and we get the Fibonacci system. The nodes of some letters may be left out of the count.

use super::custom::SystemFiles;
use super::paths::{Paths, equation};
use crate::automata::{Dfa, Label};
use crate::meter::Meter;
use crate::narrowing::narrow;
use crate::numeration::error::{Result, refuse};

/// The adder follows three letters at once, so its states can grow with the cube of this.
const MOST_LETTERS: usize = 64;

/// The msd system whose valid strings are the paths of `tree` that end at a label. The caller proves
/// the adder.
pub fn dumont_thomas(tree: &Dfa, meter: &Meter) -> Result<SystemFiles> {
    // Letters whose trees have the same shape become one state.
    let valid = tree.clone().map_labels(|label| Label::from(label != 0));
    let valid = valid.minimized(meter)?;
    if valid.states() > MOST_LETTERS {
        refuse!("a morphism of more than {MOST_LETTERS} letters is too large for a number system");
    }
    let number = Paths::counted(&valid);
    let adder = equation(&[(1, &number), (1, &number), (-1, &number)], meter)?;
    Ok(SystemFiles {
        digits: (0..narrow::<i32>(valid.alphabet().size())).collect(),
        adder,
        valid: Some(valid),
        less: None,
    })
}
