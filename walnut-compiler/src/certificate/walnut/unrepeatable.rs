//! The cases in which a command of Walnut's is refused, or gives another result than ours.
//!
//! Each check fails with the reason why its command is not checked. It may err on the safe side.

use walnut_automata::numeration::{Automaton, Track};

use super::obstacles::check_leading_zeros;
use crate::algorithms::conversion::common_root;
use crate::base::diagnostic::{Result, fail};
use crate::certificate::{Certifier, Outcome};
use crate::syntax::Name;
use crate::syntax::command::Command;

impl Certifier<'_> {
    pub(super) fn check_command(&self, outcome: &Outcome) -> Result<()> {
        let (name, result) = outcome.result();
        match outcome.command {
            // Walnut leaves the same letters undefined.
            Command::Promote(_) => return Ok(()),
            Command::FixLeadingZeros(operand) => {
                check_leading_zeros(&operand.text, &*self.run.predicate(operand)?)?;
            }
            Command::Convert { old, .. } => {
                check_conversion(&*self.run.automaton(old.kind(), &old.name)?, result)?;
            }
            Command::Alphabet { .. } if result.is_word && result.letters().len() == 1 => {
                fail!("Walnut's `alphabet` may change the letter of a constant word");
            }
            Command::Union(operands) | Command::Intersect(operands) => {
                self.check_same_tracks(operands)?;
            }
            Command::LeftQuotient { whole, prefixes } => {
                self.check_same_tracks([whole, prefixes])?
            }
            Command::Join(parts) => check_indices(parts.iter().map(|part| &part.indices[..]))?,
            Command::Split { signs, .. } | Command::ReverseSplit { signs, .. }
                if signs.iter().all(Option::is_none) =>
            {
                fail!("Walnut needs a sign for at least one index");
            }
            _ => {}
        }
        if self.is_partial(result)? {
            fail!("{name} has no letter at some indices, where Walnut makes one up");
        }
        Ok(())
    }

    fn check_same_tracks<'n>(&self, operands: impl IntoIterator<Item = &'n Name>) -> Result<()> {
        let automata = operands.into_iter().map(|name| self.run.predicate(name));
        let automata = automata.collect::<Result<Vec<_>>>()?;
        if automata
            .iter()
            .any(|automaton| automaton.tracks != automata[0].tracks)
        {
            fail!("Walnut needs operands that have the same systems");
        }
        Ok(())
    }
}

/// For `join`, whose words have these lists of indices.
fn check_indices<'n>(lists: impl Iterator<Item = &'n [Name]>) -> Result<()> {
    let mut seen: Vec<&str> = Vec::new();
    for indices in lists {
        if Name::check_distinct(indices).is_err() {
            fail!("Walnut gives a word a second track for a repeated index");
        }
        for index in indices {
            if !seen.contains(&index.text.as_str()) {
                seen.push(&index.text);
            }
        }
    }
    if !seen.is_sorted() {
        fail!("Walnut may leave the tracks in the order in which their names first appear");
    }
    Ok(())
}

fn check_conversion(old: &Automaton, new: &Automaton) -> Result<()> {
    if old.tracks == new.tracks || (old.is_word && !new.is_word) {
        fail!("Walnut converts only to another system, and no word to a predicate");
    }
    let radix = |tracks: &[Track]| Some(tracks.first()?.system()?.radix());
    match radix(&old.tracks).zip(radix(&new.tracks)) {
        Some((from, to)) => check_bases(from, to),
        None => Ok(()),
    }
}

/// Walnut finds how many digits of the common root make one digit by a quotient of logarithms, and
/// rounds it down. For 1000 and 10 that quotient is just below 3.
fn check_bases(from: u32, to: u32) -> Result<()> {
    let Some(largest_root) = common_root(from, to) else {
        return Ok(());
    };
    let is_root = |root: &u32| root.pow(largest_root.ilog(*root)) == largest_root;
    for root in (2..=largest_root).filter(is_root) {
        for base in [from, to] {
            let quotient = f64::from(base).ln() / f64::from(root).ln();
            if quotient < f64::from(base.ilog(root)) {
                fail!("Walnut takes {base} for a smaller power of {root}");
            }
        }
    }
    Ok(())
}
