//! The formulas that Walnut gets wrong or refuses, however they are restated.
//!
//! Each check fails with the reason why its command is not checked. A check may err on the safe
//! side, and refuse something that Walnut happens to get right.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use num_traits::Zero;
use walnut_automata::automata::StateId;
use walnut_automata::numeration::{Automaton, Direction, Track, padding_of, zero_symbol};

use crate::algorithms::words::gaps;
use crate::base::diagnostic::{Result, fail};
use crate::certificate::Certifier;
use crate::certificate::files::unplaced;
use crate::certificate::tree::{Application, Formula, Predicate, Term};
use crate::logic::Relation;
use crate::syntax::ast::Arithmetic;

impl Certifier<'_> {
    /// For a predicate that the user has written.
    pub(in crate::certificate) fn check_formula(&self, predicate: &Predicate) -> Result<()> {
        let mut automata = self.automata_in(predicate)?;
        automata.sort_by_key(|(name, automaton)| (*name, automaton.is_word));
        automata.dedup_by_key(|(name, automaton)| (*name, automaton.is_word));
        let mut systems = std::iter::once(&predicate.system).chain(predicate.formula.systems());
        let has_msd = systems.any(|system| system.direction == Direction::Msd);
        for (name, automaton) in automata {
            self.check_letters(name, &automaton)?;
            if !may_be_read_as_msd(&automaton.tracks, has_msd) {
                continue;
            }
            if is_repaired_as_it_is(name, &automaton, &predicate.formula) {
                check_leading_zeros(name, &automaton)?;
            } else if lacks_loop_on_zero(&automaton) {
                fail!("{name} depends on leading zeros, which Walnut may repair wrongly");
            }
        }
        for atom in predicate.formula.parts() {
            self.check_size_of_letters(atom)?;
        }
        Ok(())
    }

    /// Whether a word lacks a letter at some numbers.
    pub(in crate::certificate) fn is_partial(&self, automaton: &Automaton) -> Result<bool> {
        if !automaton.is_word {
            return Ok(false);
        }
        let undefined = Relation::positional(automaton).without_label(self.run.meter)?;
        Ok(!undefined.dfa.is_empty())
    }

    /// A file cannot leave the letter of a state out, so Walnut reads 0 there. A guard hides such
    /// letters only if they are just those of the invalid digits.
    fn check_letters(&self, name: &str, word: &Automaton) -> Result<()> {
        if word.states_without_letter().next().is_none() {
            return Ok(());
        }
        let meter = self.run.meter;
        if !gaps(word, meter)?.on_numbers(meter)?.is_empty()
            || !word.loose_tracks(meter)?.is_empty()
        {
            fail!("{name} has no letter at some indices, where Walnut reads 0");
        }
        Ok(())
    }

    /// Walnut calculates with letters in 32 bits.
    fn check_size_of_letters(&self, atom: &Formula) -> Result<()> {
        let sides = atom.terms();
        let compares_letters = !sides.iter().any(|side| side.has_numbers());
        let mut limited = Vec::new();
        if compares_letters && sides.iter().any(|side| side.has_letter()) {
            limited = sides;
        } else {
            for side in sides {
                add_terms_of_letters(side, &mut limited);
            }
        }
        // The bound of a term says nothing of its indices, which may have letters again.
        for letter in atom
            .terms()
            .into_iter()
            .flat_map(Term::parts)
            .filter_map(Term::as_letter)
        {
            for index in &letter.arguments {
                add_terms_of_letters(index, &mut limited);
            }
        }
        for term in limited {
            if i32::try_from(self.size_bound(term)?).is_err() {
                fail!("Walnut calculates with letters in 32 bits");
            }
        }
        Ok(())
    }

    /// A bound on the absolute value of a term of letters and constants, and of each step in it.
    fn size_bound(&self, term: &Term) -> Result<BigUint> {
        Ok(match term {
            Term::Number(value) => value.magnitude().clone(),
            Term::Variable(_) => BigUint::zero(),
            Term::InSystem(_, inner) => self.size_bound(inner)?,
            Term::Letter(letter) => {
                let letters = self.run.word(&unplaced(&letter.name))?.letters();
                let sizes = letters.into_iter().map(i32::unsigned_abs);
                sizes.max().unwrap_or(0).into()
            }
            Term::Chain(first, links) => {
                let mut bound = self.size_bound(first)?;
                for (operator, operand) in links {
                    let other = self.size_bound(operand)?;
                    bound = match operator {
                        Arithmetic::Multiply => (&bound * &other).max(bound).max(other),
                        _ => bound + other,
                    };
                }
                bound
            }
        })
    }
}

/// Adds the largest parts of `term` that are made of letters and constants.
fn add_terms_of_letters<'t>(term: &'t Term, found: &mut Vec<&'t Term>) {
    if term.has_numbers() {
        for operand in term.operands() {
            add_terms_of_letters(operand, found);
        }
    } else if term.has_letter() {
        found.push(term);
    }
}

/// A plain alphabet takes its direction from the formula around it.
fn may_be_read_as_msd(tracks: &[Track], formula_has_msd: bool) -> bool {
    let mut directions = tracks.iter().filter_map(Track::direction).peekable();
    match directions.peek() {
        Some(_) => directions.any(|direction| direction == Direction::Msd),
        None => formula_has_msd,
    }
}

/// Whether Walnut repairs the padding of this very automaton at each of its calls in `formula`.
/// Otherwise it repairs something that is made of it, whose shape is not known here.
fn is_repaired_as_it_is(name: &str, automaton: &Automaton, formula: &Formula) -> bool {
    let is_direct = |call: &Application| {
        let variables: BTreeSet<&str> = call
            .arguments
            .iter()
            .filter_map(Term::as_variable)
            .collect();
        variables.len() == call.arguments.len() || !call.arguments.iter().any(Term::has_variable)
    };
    !automaton.is_word
        && padding_of(&automaton.tracks).is_some()
        && formula
            .calls()
            .filter(|call| call.name == name)
            .all(is_direct)
}

/// Walnut allows leading zeros by adding a loop on 0 to the start state. If the automaton can come
/// back to that state, zeros are then allowed in the middle of a string too.
pub(super) fn check_leading_zeros(name: &str, automaton: &Automaton) -> Result<()> {
    let dfa = &automaton.dfa;
    let mut edges = dfa.state_ids().flat_map(|state| dfa.row(state));
    if lacks_loop_on_zero(automaton) && edges.any(|edge| edge.target == StateId::START) {
        fail!("Walnut repairs the leading zeros of {name} wrongly");
    }
    Ok(())
}

fn lacks_loop_on_zero(automaton: &Automaton) -> bool {
    let dfa = &automaton.dfa;
    let Some(zero) = zero_symbol(&automaton.tracks) else {
        return false;
    };
    !dfa.is_empty() && dfa.next(StateId::START, zero) != StateId::START
}
