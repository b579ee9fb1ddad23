//! Proves that the answer is eventually periodic in one argument.
//!
//! The period is first guessed from samples. The other arguments are fixed, this one runs through
//! consecutive values, and the guess is the least period of the labels. The samples begin at a
//! large value, since a set such as `Ex,y n=4*x+7*y` is irregular at first.
//!
//! A guess `p` is then proved with automata: the label at `x` must equal the label at `x + p` for
//! all `x`, and for all values of the other arguments. If the proof fails, the search goes on with
//! twice as many samples. So a bad guess costs time, but never gives a wrong answer.

use std::sync::Arc;

use walnut_automata::automata::Label;
use walnut_automata::meter::MeteredResult;
use walnut_automata::numeration::{Automaton, System};

use super::sampler::{LARGEST_SAMPLE, Sampler};
use crate::algorithms::listing::{Value, first_tuple};
use crate::codegen::tuning;
use crate::logic::{Adder, Literal, Relation, Variables};
use crate::syntax::ast::Comparison;

pub(super) struct Period {
    pub length: usize,
    /// The period holds from this value on. This is 0 unless there is just one track, without
    /// negative numbers.
    pub least: usize,
}

pub(super) struct PeriodSearch<'a> {
    pub automaton: &'a Automaton,
    pub sampler: &'a Sampler<'a>,
    pub track: usize,
    pub logic: Literal<'a>,
}

impl PeriodSearch<'_> {
    /// Looks for a period of at most `longest`, in a machine with so many `states`.
    pub fn run(&self, states: usize, longest: usize) -> MeteredResult<Option<Period>> {
        let longest =
            longest.min(tuning::LONGEST_CHEAP_PERIOD.max(tuning::PERIOD_PER_STATE * states));
        let mut input = self.fixed_arguments()?;
        let mut label_at = |value: usize| {
            input[self.track] = value as u128;
            self.sampler.label(&input)
        };
        let mut samples = Vec::new();
        let mut refuted = 0;
        while samples.len() < 2 * longest {
            for offset in samples.len()..tuning::FEWEST_SAMPLES.max(2 * samples.len()) {
                samples.push(label_at(tuning::FIRST_SAMPLE + offset)?);
            }
            let length = least_period(&samples);
            if length > longest {
                break;
            }
            if length == refuted || 2 * length > samples.len() {
                continue;
            }
            let mut period = Period { length, least: 0 };
            if self.automaton.tracks.len() == 1 && !self.system().has_negatives() {
                for value in 0..tuning::LONGEST_PREPERIOD {
                    let offset = (value + length - tuning::FIRST_SAMPLE % length) % length;
                    if label_at(value)? != samples[offset] {
                        period.least = value + 1;
                    }
                }
            }
            if self.is_proved(&period)? {
                return Ok(Some(period));
            }
            refuted = length;
        }
        Ok(None)
    }

    fn system(&self) -> &Arc<System> {
        let system = self.automaton.tracks[self.track].system();
        system.expect("the tracks of a machine are numbers")
    }

    /// Chooses the values at which the other tracks are held. They come from an accepted tuple if
    /// possible, since with other values the samples might all be rejected.
    fn fixed_arguments(&self) -> MeteredResult<Vec<u128>> {
        let mut values = vec![0; self.automaton.tracks.len()];
        if values.len() > 1 && !self.automaton.is_word {
            let member = first_tuple(self.automaton, self.logic.operations.meter())?;
            for (value, found) in values.iter_mut().zip(member.into_iter().flatten()) {
                if let Value::Number(number) = found {
                    *value = u128::try_from(number).unwrap_or(0).min(LARGEST_SAMPLE);
                }
            }
        }
        Ok(values)
    }

    /// Whether the labels at `x` and at `x + length` are equal for every `x` from which the period
    /// is claimed.
    fn is_proved(&self, period: &Period) -> MeteredResult<bool> {
        let projector = self.logic.operations.projector;
        let meter = projector.meter;
        let variables = &Variables::default();
        let adder = Adder {
            system: self.system(),
            projector,
            variables,
        };
        let inputs = variables.temporaries(self.automaton.tracks.len());
        let (earlier, later, step) = (
            inputs[self.track],
            variables.temporary(),
            variables.temporary(),
        );
        let is_step = adder.constant(step, &period.length.into())?;
        let mut pairs = projector.through(step, &adder.sum(earlier, step, later)?, &is_step)?;
        if period.least > 0 {
            let is_late =
                adder.compare_constant(earlier, Comparison::AtLeast, &period.least.into())?;
            pairs = pairs.and(&is_late, meter)?;
        }

        let at_earlier = Relation::on_numbers(self.automaton, inputs.clone(), meter)?;
        let mut at_later = at_earlier.clone();
        at_later.variables[self.track] = later;
        // Both automata are minimal and canonically numbered, so they are equal exactly if they
        // give the same labels.
        let order = [&inputs[..], &[later]].concat();
        let on_pairs = |labels: &Relation| labels.wherever(&pairs, meter)?.ordered(&order, meter);
        Ok(on_pairs(&at_earlier)?.dfa == on_pairs(&at_later)?.dfa)
    }
}

/// The least period of `labels`, which must not be empty. It is the length minus that of the
/// longest border, which the failure function of Knuth, Morris and Pratt gives.
fn least_period(labels: &[Label]) -> usize {
    // For each prefix, the length of its longest border: a proper prefix of it that is also a
    // suffix.
    let mut borders = vec![0; labels.len() + 1];
    for (index, label) in labels.iter().enumerate().skip(1) {
        let mut border = borders[index];
        while border > 0 && labels[border] != *label {
            border = borders[border];
        }
        borders[index + 1] = border + usize::from(labels[border] == *label);
    }
    labels.len() - borders[labels.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_period_need_not_divide_the_length() {
        assert_eq!(least_period(&[0, 0, 1, 0, 0, 1, 0, 0]), 3);
        assert_eq!(least_period(&[0, 0, 0]), 1);
        assert_eq!(least_period(&[0, 0, 1]), 3);
    }
}
