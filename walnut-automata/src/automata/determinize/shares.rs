//! Decides how much fuel each method gets in one round of the race. This affects speed only.
//!
//! The method with the best [`Outlook`] is the *favourite*, and gets the full fuel of the round.
//! The others, the *outsiders*, share a smaller amount in proportions that depend on their
//! outlooks. How much smaller depends on whether the lead is *contested*, which means that another
//! method's outlook is about as good.
//!
//! For example, take a round of 1,000,000 steps in which all three methods are `Open`. The subset
//! construction is first in line, so it gets 1,000,000. The lead is contested, so the outsiders
//! share a quarter as much. Learning with a proof by inclusion sits out so short a round, and
//! double reversal gets all 250,000.
//!
//! The numbers are in [`tuning`].

use super::method::{MethodName, Outlook};
use crate::automata::tuning;
use crate::schedule::Schedule;

/// What a method reports before a round.
#[derive(Clone, Copy)]
pub(super) struct MethodStatus {
    pub name: MethodName,
    pub outlook: Outlook,
    pub bytes: usize,
}

pub(super) struct Shares {
    pub schedule: Schedule,
    /// The number of transitions of the nondeterministic automaton.
    transitions: u64,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Round {
    /// The fuel of each method.
    pub fuel: Vec<u64>,
    pub threading: Threading,
}

/// How a round uses the threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Threading {
    /// The methods run one after another, and each may use all the threads.
    Sequential,
    /// The favourite runs on half of the threads, while the others take turns on the rest.
    Parallel { favourite: usize },
}

impl Shares {
    pub fn new(transitions: usize) -> Shares {
        let transitions = transitions as u64;
        Shares {
            schedule: Schedule {
                fuel: tuning::FIRST_FUEL_PER_EDGE * transitions,
                advantage: tuning::CONTESTED_ADVANTAGE,
            },
            transitions,
        }
    }

    /// Plans the next round. The favourite is the first of the `methods` with the best outlook.
    pub fn round(&self, methods: &[MethodStatus], threads: usize) -> Round {
        let outlooks = methods.iter().map(|method| method.outlook);
        let best = outlooks.clone().min().expect("a method is left");
        let favourite = outlooks
            .clone()
            .take_while(|&outlook| outlook != best)
            .count();
        let earned_bytes = usize::try_from(self.schedule.fuel / tuning::STEPS_PER_OUTSIDER_BYTE);
        let most_bytes = tuning::OUTSIDER_BYTES
            .max(methods[favourite].bytes)
            .max(earned_bytes.unwrap_or(usize::MAX));
        let is_rival = |method: &&MethodStatus| {
            let is_close = best == Outlook::Open && method.outlook == Outlook::Fading;
            (method.outlook == best || is_close) && method.bytes <= most_bytes
        };
        let is_contested = methods.iter().filter(is_rival).count() > 1;
        let mut schedule = self.schedule;
        if !is_contested {
            schedule.advantage = tuning::CLEAR_ADVANTAGE;
        }
        // A clear favourite keeps all the threads.
        let runs_in_parallel =
            is_contested && threads > 1 && schedule.fuel >= tuning::PARALLEL_FUEL;
        let shared = if runs_in_parallel {
            schedule.fuel
        } else {
            schedule.outsiders_fuel()
        };

        let is_too_short = |name| {
            shared <= tuning::SETUP_FUEL_PER_EDGE * self.transitions
                || (name == MethodName::Inclusion && shared < tuning::LEAST_INCLUSION_FUEL)
        };
        let weight = |(index, method): (usize, &MethodStatus)| {
            if index == favourite || is_too_short(method.name) || method.bytes > most_bytes {
                0
            } else {
                weight_of(method.outlook)
            }
        };
        let weights: Vec<u64> = methods.iter().enumerate().map(weight).collect();
        let unit = shared / weights.iter().sum::<u64>().max(1);
        let mut fuel: Vec<u64> = weights.iter().map(|weight| weight * unit).collect();
        fuel[favourite] = schedule.fuel;
        let threading = if runs_in_parallel {
            Threading::Parallel { favourite }
        } else {
            Threading::Sequential
        };
        Round { fuel, threading }
    }
}

/// The outsiders share their fuel in these proportions.
fn weight_of(outlook: Outlook) -> u64 {
    match outlook {
        Outlook::Promising => tuning::PROMISING_WEIGHT,
        Outlook::Open => tuning::OPEN_WEIGHT,
        Outlook::Fading => tuning::FADING_WEIGHT,
        Outlook::Doubtful => tuning::DOUBTFUL_WEIGHT,
    }
}

#[cfg(test)]
mod tests {
    use Outlook::{Doubtful, Fading, Open, Promising};

    use super::*;

    const LONG: u64 = 40 << 24;

    fn round(fuel: u64, outlooks: [Outlook; 3], threads: usize) -> Round {
        round_with(fuel, outlooks, [0; 3], threads)
    }

    fn round_with(fuel: u64, outlooks: [Outlook; 3], bytes: [usize; 3], threads: usize) -> Round {
        let names = [
            MethodName::Subsets,
            MethodName::DoubleReversal,
            MethodName::Inclusion,
        ];
        let methods = [0, 1, 2].map(|index| MethodStatus {
            name: names[index],
            outlook: outlooks[index],
            bytes: bytes[index],
        });
        let mut shares = Shares::new(10);
        shares.schedule.fuel = fuel;
        shares.round(&methods, threads)
    }

    #[test]
    fn the_outsiders_join_as_the_rounds_grow() {
        assert_eq!(round(300, [Open; 3], 1).fuel, [300, 0, 0]);
        assert_eq!(round(1600, [Open; 3], 1).fuel, [1600, 400, 0]);
        assert_eq!(round(LONG, [Open; 3], 1).fuel, [LONG, LONG / 2, LONG / 2]);
    }

    #[test]
    fn a_fading_method_yields_the_lead_and_keeps_a_share() {
        let fuel = round(LONG, [Fading, Fading, Open], 1).fuel;
        assert_eq!(fuel, [LONG / 2, LONG / 2, LONG]);
    }

    #[test]
    fn an_outsider_holds_no_more_memory_than_the_favourite_or_a_long_race_allows() {
        const GIGABYTE: usize = 1 << 30;
        let has_turn = |fuel, favourite_bytes| {
            let bytes = [GIGABYTE, 0, favourite_bytes];
            round_with(fuel, [Fading, Fading, Open], bytes, 1).fuel[0] > 0
        };
        assert!(!has_turn(LONG, 0));
        assert!(has_turn(LONG, GIGABYTE));
        assert!(has_turn(100 * LONG, 0));
    }

    #[test]
    fn a_clear_favourite_has_most_of_the_fuel_and_all_the_threads() {
        let expected = Round {
            fuel: vec![LONG / 10, LONG / 40, LONG],
            threading: Threading::Sequential,
        };
        assert_eq!(round(LONG, [Open, Doubtful, Promising], 2), expected);
        let contested = round(LONG, [Open, Promising, Promising], 2);
        assert_eq!(contested.threading, Threading::Parallel { favourite: 1 });
    }
}
