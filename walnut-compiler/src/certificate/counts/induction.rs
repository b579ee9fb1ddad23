//! Finds an induction that defines a tally, and says that an automaton follows it.
//!
//! The induction takes one parameter after another down to 0. Each *law* gives the value, or its change
//! from `n` to `n+1`, in terms of sets that have only a few tuples. That a set has at least two tuples is
//! first order, and so the law is a sentence with a case for each size of each set.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use walnut_automata::numeration::{SystemName, Track};

use super::{NO_COUNTS, Tally};
use crate::base::diagnostic::{Result, fail};
use crate::certificate::Certifier;
use crate::certificate::tree::{Application, Formula, FreshNames, Term};
use crate::certificate::trial::is_true;
use crate::syntax::ast::{Arithmetic, Comparison};

/// A law speaks only of sets that have at most this many tuples.
const MOST_TUPLES: usize = 3;
/// The most cases that one law may have.
const MOST_CASES: usize = 256;

/// The given automaton, by its name.
pub(super) enum Subject<'a> {
    /// Its letters are the values, or their remainders.
    Word(&'a str, Option<BigInt>),
    /// Its values are in this system.
    Function(&'a str, &'a SystemName),
}

pub(super) struct Plan {
    system: SystemName,
    parameters: Vec<String>,
    laws: Vec<Law>,
}

struct Law {
    /// Each is a parameter or 0.
    at: Vec<Term>,
    /// The place of the parameter that grows. Without one, the law gives the value itself.
    growing: Option<usize>,
    sets: Vec<SmallSet>,
}

#[derive(Clone)]
struct SmallSet {
    factor: BigInt,
    counted: Vec<String>,
    members: Formula,
    most_tuples: usize,
}

impl SmallSet {
    /// Says that it has at least so many tuples, which are listed in lexicographic order.
    fn has_at_least(&self, tuples: usize) -> Formula {
        let mut fresh = FreshNames::avoiding(self.members.all_variables());
        let copy = |_| Vec::from_iter(self.counted.iter().map(|_| fresh.like("u")));
        let copies = Vec::from_iter((0..tuples).map(copy));
        let is_member = |copy: &Vec<String>| {
            (self.members).with_values(&self.counted, copy.iter().map(Term::from))
        };
        let in_order = copies.windows(2).map(|pair| precedes(&pair[0], &pair[1]));
        let body = Formula::all_of(copies.iter().map(is_member).chain(in_order));
        Formula::exists(copies.concat(), body)
    }
}

fn precedes(left: &[String], right: &[String]) -> Formula {
    Formula::any_of((0..left.len()).map(|place| {
        let ties = (0..place).map(|earlier| Formula::equal(&left[earlier], &right[earlier]));
        Formula::less(&left[place], &right[place]).given(ties)
    }))
}

impl Certifier<'_> {
    /// Fails if it finds no induction. The `tracks` are those of the parameters.
    pub(super) fn plan_induction(&self, tally: &Tally, tracks: &[Track]) -> Result<Plan> {
        let system = tracks.first().and_then(Track::system);
        let is_shared = tracks.iter().all(|track| *track == tracks[0]);
        let Some(system) = system.filter(|system| is_shared && !system.has_negatives()) else {
            fail!("{NO_COUNTS}, and an induction needs the natural numbers of one system");
        };
        let system = system.name().clone();
        let numbered =
            |stem: &str, count| Vec::from_iter((1..=count).map(|place| format!("{stem}{place}")));
        let parameters = numbered("n", tracks.len());
        let mut sets = Vec::new();
        for set in &tally.sets {
            let counted = numbered("u", set.counted.len());
            let conjuncts = set.members.iter().cloned();
            let members = Formula::all_of(
                conjuncts.map(|each| each.formula.in_system(&each.system, &system)),
            );
            let new_names = parameters.iter().chain(&counted).map(Term::from);
            let members =
                members.with_values(tally.parameters.iter().chain(&set.counted), new_names);
            if !self.is_about_numbers(&members.clone().under(&system))? {
                fail!("{NO_COUNTS}, and an induction needs the natural numbers of one system");
            }
            sets.push(SmallSet {
                factor: set.factor.clone(),
                counted,
                members,
                most_tuples: 0,
            });
        }
        let mut plan = Plan {
            system,
            parameters,
            laws: Vec::new(),
        };
        let mut at = Vec::from_iter(plan.parameters.iter().map(Term::from));
        loop {
            let is_free = |&place: &usize| at[place].has_variable();
            let choices = [None]
                .into_iter()
                .chain((0..at.len()).rev().filter(is_free).map(Some));
            let mut laws = choices.map(|growing| self.law(&plan, &sets, &at, growing));
            let Some(law) = laws.find_map(Result::transpose).transpose()? else {
                fail!("{NO_COUNTS}, and no induction was found, in whose steps few tuples change");
            };
            let growing = law.growing;
            plan.laws.push(law);
            match growing {
                Some(place) => at[place] = Term::number(0),
                None => return Ok(plan),
            }
        }
    }

    /// `None` if its sets are not small.
    fn law(
        &self,
        plan: &Plan,
        sets: &[SmallSet],
        at: &[Term],
        growing: Option<usize>,
    ) -> Result<Option<Law>> {
        let mut small = Vec::new();
        for set in sets {
            let members = |at: &[Term]| plan.members_at(&set.members, at);
            let parts = match growing {
                None => vec![(set.factor.clone(), members(at))],
                Some(place) => {
                    let (before, after) = (members(at), members(&next(at, place)));
                    let gained = after.clone().and(before.clone().negated());
                    let lost = before.and(after.negated());
                    vec![(set.factor.clone(), gained), (-&set.factor, lost)]
                }
            };
            for (factor, members) in parts {
                let mut part = SmallSet {
                    factor,
                    members,
                    ..set.clone()
                };
                while !is_true(self.run, &plan.bound_of(&part).under(&plan.system))? {
                    part.most_tuples += 1;
                    if part.most_tuples > MOST_TUPLES {
                        return Ok(None);
                    }
                }
                small.push(part);
            }
        }
        let sizes = small.iter().map(|set| set.most_tuples + 1);
        Ok(
            (sizes.fold(1, usize::saturating_mul) <= MOST_CASES).then(|| Law {
                at: at.to_vec(),
                growing,
                sets: small,
            }),
        )
    }

    /// `name` is the user's name of the `subject`.
    pub(super) fn state_induction(
        &mut self,
        name: &str,
        plan: Plan,
        subject: &Subject,
    ) -> Result<()> {
        for law in &plan.laws {
            self.comment(match law.growing {
                Some(place) => format!(
                    "The tuples that the count gains or loses as {} grows by 1 are few.",
                    plan.parameters[place]
                ),
                None => "At the start of the induction, the count has few tuples.".to_string(),
            });
            let mut cases = vec![(BigInt::ZERO, Vec::new())];
            for set in &law.sets {
                let is_small = self.eased(plan.bound_of(set).under(&plan.system))?;
                self.sentence(&format!("{name}_few"), &is_small)?;
                let sizes = self.sizes(name, set, &plan.system)?;
                let with_each_size = |(sum, conditions): (BigInt, Vec<Formula>)| {
                    let sizes = sizes.iter().enumerate();
                    Vec::from_iter(sizes.map(|(size, more)| {
                        (&sum + &set.factor * size, [&conditions[..], more].concat())
                    }))
                };
                cases = cases.into_iter().flat_map(with_each_size).collect();
            }
            let mut by_sum: BTreeMap<BigInt, Vec<Formula>> = BTreeMap::new();
            for (sum, conditions) in cases {
                by_sum
                    .entry(sum)
                    .or_default()
                    .push(Formula::all_of(conditions));
            }
            let follows = by_sum.into_iter().map(|(sum, cases)| {
                (subject.follows(law, sum, &plan.system)).assuming([Formula::any_of(cases)])
            });
            let sentence = Formula::for_all(&plan.parameters, Formula::all_of(follows));
            let sentence = self.accepted(sentence.under(&plan.system))?;
            // A remainder has the letter 0 where its count has no value, and that breaks the law.
            if matches!(subject, Subject::Word(_, Some(_))) && !is_true(self.run, &sentence)? {
                fail!("{NO_COUNTS}, and this one has no value at some index");
            }
            self.comment(format!("{name} follows them."));
            let suffix = if law.growing.is_some() {
                "step"
            } else {
                "start"
            };
            self.sentence(&format!("{name}_{suffix}"), &sentence)?;
        }
        Ok(())
    }

    /// For each size that `set` may have, the conditions that say so.
    fn sizes(
        &mut self,
        name: &str,
        set: &SmallSet,
        system: &SystemName,
    ) -> Result<Vec<Vec<Formula>>> {
        let mut sizes = vec![Vec::new()];
        for tuples in 1..=set.most_tuples {
            let mut has_enough = self.eased(set.has_at_least(tuples).under(system))?;
            let free: BTreeSet<String> = has_enough.formula.free_variables();
            if !free.is_empty() {
                // Each variable must keep its track, even where the truth does not depend on it.
                let kept = free.iter().map(Formula::has_value);
                has_enough
                    .formula
                    .replace_with(|formula| formula.given(kept));
                let defined = self.new_name(&format!("{name}_tuples"));
                self.definition(&defined, &has_enough)?;
                has_enough.formula = Formula::call(&defined, &free);
            }
            sizes[tuples - 1].push(has_enough.formula.clone().negated());
            sizes.push(vec![has_enough.formula]);
        }
        Ok(sizes)
    }
}

impl Plan {
    /// A 0 is not put in for its parameter, since a difference of constants could then be negative.
    fn members_at(&self, members: &Formula, at: &[Term]) -> Formula {
        let pairs = self.parameters.iter().zip(at);
        pairs.fold(members.clone(), |members, (parameter, term)| {
            if term.has_variable() {
                members.with_values([parameter], [term.clone()])
            } else {
                Formula::exists(
                    [parameter],
                    members.given([Formula::equal(parameter, term)]),
                )
            }
        })
    }

    /// Says that `set` never has more than its most tuples.
    fn bound_of(&self, set: &SmallSet) -> Formula {
        Formula::exists(&self.parameters, set.has_at_least(set.most_tuples + 1)).negated()
    }
}

fn next(at: &[Term], place: usize) -> Vec<Term> {
    let mut next = at.to_vec();
    next[place] = at[place].clone().plus(Term::number(1));
    next
}

impl Subject<'_> {
    /// Says that its value, or the change of that, is `sum` where the `law` looks.
    fn follows(&self, law: &Law, sum: BigInt, in_force: &SystemName) -> Formula {
        let places = match law.growing {
            Some(place) => vec![next(&law.at, place), law.at.clone()],
            None => vec![law.at.clone()],
        };
        // The first of the `values` is the second, or else 0, plus the sum.
        let differ_by_sum = |values: Vec<Term>, modulus: Option<&BigInt>| {
            let mut values = values.into_iter().chain([Term::number(0)]);
            let [later, earlier] = [(); 2].map(|()| values.next().expect("there are two"));
            let plus = |term: Term, number: BigInt| match number.is_zero() {
                true => term,
                false => term.plus(Term::number(number)),
            };
            let (left, right) = match modulus {
                Some(modulus) => {
                    let right = plus(earlier, sum.mod_floor(modulus));
                    (
                        later,
                        right.then(Arithmetic::Remainder, Term::number(modulus.clone())),
                    )
                }
                None if sum.is_negative() => (plus(later, -&sum), earlier),
                None => (later, plus(earlier, sum.clone())),
            };
            Formula::compare(left, Comparison::Equal, right)
        };
        match self {
            Subject::Word(name, modulus) => {
                let letter = |at| Term::Letter(Application::new(name, at));
                differ_by_sum(places.into_iter().map(letter).collect(), modulus.as_ref())
            }
            Subject::Function(name, system) => {
                let values = &["y", "x"][..places.len()];
                let has_value = |(at, value): (Vec<Term>, &&str)| {
                    let value = Term::from(*value).in_system(system, in_force);
                    Formula::call(name, at.into_iter().chain([value]))
                };
                let differ =
                    differ_by_sum(values.iter().map(|&value| value.into()).collect(), None);
                let calls = places.into_iter().zip(values).map(has_value);
                Formula::exists(values, differ.in_system(system, in_force).given(calls))
            }
        }
    }
}
