//! Recognizes a quantifier whose places all move in step along a range.
//!
//! The range is solved by plain algebra. Nothing rests on that: a sentence of pure arithmetic says
//! that the places are the same before and after, and the checker decides it.

use walnut_automata::numeration::SystemName;

use super::arithmetic::Arithmetic;
use super::block::{Place, QuantifierBlock};
use super::question::{MOST_PLACES, PLACE_NAMES, Question, moved};
use super::range::{Case, Solved, cases};
use crate::base::diagnostic::Result;
use crate::certificate::tree::{Formula, FreshNames, Predicate, Term};
use crate::certificate::trial::is_true;
use crate::syntax::ast;

/// A block as cases of one question, with the sentences that show it.
pub(super) struct Sweep {
    pub question: Question,
    pub cases: Vec<Case>,
    /// The variables of the block that are still to be quantified.
    pub outer: Vec<String>,
    /// The conjuncts of the test that have only outer and free variables.
    pub beside: Vec<Formula>,
    /// The ways to pass the test by a place that has no value.
    pub missing: Vec<Formula>,
    /// Each with its comment.
    pub sentences: Vec<(String, Predicate)>,
}

impl Sweep {
    /// The sweep along the variable `counter`; `None` if the block is not of this shape.
    pub fn find(
        block: &QuantifierBlock,
        counter: &str,
        system: &SystemName,
        arithmetic: &Arithmetic,
    ) -> Result<Option<Sweep>> {
        let Some(mut solved) = Solved::new(block, counter) else {
            return Ok(None);
        };
        let moves = |literal: &Formula| {
            let free = literal.free_variables();
            solved.inner.iter().any(|variable| free.contains(variable))
        };
        let (test, beside): (Vec<_>, Vec<_>) = block.test.iter().cloned().partition(moves);
        let test = Formula::all_of(test);
        let places = block.places(&test).unwrap_or_default();
        if places.is_empty() || places.len() > MOST_PLACES {
            return Ok(None);
        }
        let Some(Gaps {
            mut sentences,
            missing,
        }) = gaps(&places, &block.range, &test, &mut solved, arithmetic)?
        else {
            return Ok(None);
        };

        let position = |place: &Place| solved.substituted(&place.sum.value);
        let positions: Vec<_> = places.iter().map(position).collect();
        let strides = positions
            .iter()
            .map(|sum| i64::try_from(sum.coefficient(solved.counter)));
        let Ok(strides) = strides.collect::<Result<Vec<_>, _>>() else {
            return Ok(None);
        };
        let Some(cases) = cases(&solved, &positions, &block.sums, arithmetic)? else {
            return Ok(None);
        };
        sentences.extend(
            cases
                .iter()
                .filter_map(|case| arguments_exist(case, arithmetic)),
        );
        let same_places = SamePlaces::new(block, &places, arithmetic);
        sentences.push(same_places.sentence(&solved.inner, &cases, &strides));
        for (_, sentence) in &sentences {
            if !is_true(arithmetic.run, sentence)? {
                return Ok(None);
            }
        }

        let mut outer = block.variables.clone();
        outer.retain(|name| !solved.inner.contains(name));
        Ok(Some(Sweep {
            question: Question {
                system: system.clone(),
                test: at_named_places(test, &places),
                strides,
            },
            cases,
            outer,
            beside,
            missing,
            sentences,
        }))
    }
}

/// What follows from the differences in the places, which may have no value.
#[derive(Default)]
struct Gaps {
    sentences: Vec<(String, Predicate)>,
    missing: Vec<Formula>,
}

/// Each place either has a value throughout the range, or narrows `solved` to where it has one.
/// `None` if it is not clear what the test says without it.
fn gaps(
    places: &[Place],
    range: &[Formula],
    test: &Formula,
    solved: &mut Solved,
    arithmetic: &Arithmetic,
) -> Result<Option<Gaps>> {
    let mut gaps = Gaps::default();
    for place in places {
        if place.sum.differences.is_empty() {
            continue;
        }
        let exists = Formula::has_value(&place.term);
        let always_exists = arithmetic.sentence(range, exists.clone());
        if is_true(arithmetic.run, &always_exists)? {
            let comment = format!("In its range, {} exists.", place.term);
            gaps.sentences.push((comment, always_exists));
            continue;
        }
        let Some(passes_without) = place.truth_without(test) else {
            return Ok(None);
        };
        if passes_without {
            let is_missing = exists.negated().given(range.to_vec());
            gaps.missing
                .push(Formula::exists(&solved.inner, is_missing));
        }
        solved.bounds.extend(place.sum.differences.iter().cloned());
    }
    Ok(Some(gaps))
}

/// Says that the differences among the arguments of a case have values, if there are any.
fn arguments_exist(case: &Case, arithmetic: &Arithmetic) -> Option<(String, Predicate)> {
    let is_difference = |term: &Term| match term {
        Term::Chain(_, links) => links.iter().any(|link| link.0 == ast::Arithmetic::Subtract),
        _ => false,
    };
    let arguments = case.starts.iter().chain([&case.length]);
    let doubtful = arguments.filter(|argument| argument.parts().any(is_difference));
    let exist = doubtful.map(Formula::has_value).reduce(Formula::and)?;
    let comment = "The arguments of the lemma exist.".to_string();
    Some((comment, arithmetic.sentence(&case.guard, exist)))
}

/// Builds the sentence that a block and its cases have the same tuples of places.
struct SamePlaces<'a> {
    block: &'a QuantifierBlock,
    places: &'a [Place],
    arithmetic: &'a Arithmetic<'a>,
    /// A new variable for each place.
    names: Vec<String>,
    /// A new variable that counts the steps.
    step: String,
}

impl<'a> SamePlaces<'a> {
    fn new(
        block: &'a QuantifierBlock,
        places: &'a [Place],
        arithmetic: &'a Arithmetic<'a>,
    ) -> Self {
        let assumed = arithmetic
            .assumptions
            .iter()
            .flat_map(Formula::free_variables);
        let mut fresh = FreshNames::avoiding(assumed.chain(block.sums.variables.iter().cloned()));
        SamePlaces {
            block,
            places,
            arithmetic,
            names: places.iter().map(|_| fresh.like("p")).collect(),
            step: fresh.like("t"),
        }
    }

    /// With its comment. `inner` are the variables of the block that the cases replace.
    fn sentence(&self, inner: &[String], cases: &[Case], strides: &[i64]) -> (String, Predicate) {
        let written: Vec<Term> = self.places.iter().map(|place| place.term.clone()).collect();
        let before = Formula::exists(inner, self.are_at(self.block.range.clone(), &written));

        let step = Term::from(&self.step);
        let mut ways = Vec::new();
        let mut descriptions = Vec::new();
        for case in cases {
            let position = |(start, &stride): (&Term, &i64)| moved(start.clone(), stride, &step);
            let positions: Vec<Term> = case.starts.iter().zip(strides).map(position).collect();
            let in_range = Formula::less(&step, &case.length);
            let mut description = format!("{} for {in_range}", tuple_text(&positions));
            if !case.guard.is_empty() {
                description += &format!(" if {}", Formula::all_of(case.guard.clone()));
            }
            descriptions.push(description);
            let conditions = [&case.guard[..], &[in_range]].concat();
            ways.push(Formula::exists(
                [&self.step],
                self.are_at(conditions, &positions),
            ));
        }
        let comment = format!(
            "Its places {} run through exactly {}.",
            tuple_text(&written),
            descriptions.join(", and ")
        );
        let are_same = before.iff(Formula::any_of(ways));
        (comment, self.arithmetic.sentence(&[], are_same))
    }

    /// The `conditions`, and that the new variables are at these `positions`.
    fn are_at(&self, conditions: Vec<Formula>, positions: &[Term]) -> Formula {
        let pairs = self.names.iter().zip(positions);
        let equations = pairs.map(|(name, position)| Formula::equal(name, position));
        Formula::all_of(conditions.into_iter().chain(equations))
    }
}

fn tuple_text(terms: &[Term]) -> String {
    let texts: Vec<String> = terms.iter().map(Term::to_string).collect();
    format!("({})", texts.join(", "))
}

/// The test, with one of [`PLACE_NAMES`] for each of its `places`.
fn at_named_places(mut test: Formula, places: &[Place]) -> Formula {
    // A quantifier in the test may bind those names, so the places first get names that are new.
    let mut fresh = FreshNames::avoiding(test.all_variables());
    let names: Vec<String> = places.iter().map(|_| fresh.like("place")).collect();
    for term in test.atoms_mut().into_iter().flat_map(Formula::terms_mut) {
        name_places(term, places, &names);
    }
    test.with_values(&names, PLACE_NAMES.map(Term::from))
}

fn name_places(term: &mut Term, places: &[Place], names: &[String]) {
    match places.iter().position(|place| place.term == *term) {
        Some(position) => *term = Term::from(&names[position]),
        None => {
            for operand in term.operands_mut() {
                name_places(operand, places, names);
            }
        }
    }
}
