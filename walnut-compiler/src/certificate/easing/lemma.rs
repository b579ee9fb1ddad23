//! A lemma answers a question for all places and lengths. Its automaton is given, and sentences pin
//! it down by induction on the length.

use std::sync::Arc;

use walnut_automata::numeration::Automaton;

use super::question::{LENGTH, Question};
use crate::base::diagnostic::{Result, counted};
use crate::certificate::Certifier;
use crate::certificate::tree::{Formula, Predicate, Term};
use crate::certificate::trial::planned;
use crate::logic::Relation;

/// The variable that counts the steps in the statement of a lemma.
const STEP: &str = "t";

#[derive(Clone)]
pub(in crate::certificate) struct Lemma {
    pub name: String,
    /// Whether it says that the test is never passed, and not that it is passed once.
    pub is_universal: bool,
}

impl Lemma {
    pub(super) fn call(
        &self,
        places: impl IntoIterator<Item: Into<Term>>,
        length: Term,
    ) -> Formula {
        let places = places.into_iter().map(Into::into);
        Formula::call(&self.name, places.chain([length]))
    }
}

impl Certifier<'_> {
    /// Adds the lemma, unless it is there already. `None` if its automaton cannot be found.
    pub(super) fn lemma(&mut self, question: &Question) -> Result<Option<Lemma>> {
        if let Some(lemma) = self.certificate.reusable.lemmas.get(question).cloned() {
            self.reuse(lemma.name.clone());
            return Ok(Some(lemma));
        }
        let step = Term::from(STEP);
        let mut range = vec![Formula::less(STEP, LENGTH)];
        range.extend(question.existence_after(&step));
        let test = question.test_after(&step);
        let is_passed = Formula::exists([STEP], test.clone().given(range.clone()));

        let planned = planned(self.run, &is_passed.clone().under(&question.system))?;
        let parameters = question.parameters();
        let Some(passes) = planned.filter(|found| found.tracks.len() == parameters.len()) else {
            return Ok(None);
        };
        // The fewer tuples an automaton accepts, the less it costs to call.
        let never = Relation::positional(&passes).complement(self.run.meter)?;
        let is_universal = never.dfa.transitions() < passes.dfa.transitions();
        let (automaton, meaning) = if is_universal {
            let is_never_passed = Formula::for_all([STEP], test.negated().assuming(range));
            (Arc::new(never.automaton()), is_never_passed)
        } else {
            (passes, is_passed)
        };

        self.certificate.lemmas_so_far += 1;
        let name = self.new_name(&format!("lemma{}", self.certificate.lemmas_so_far));
        let lemma = Lemma { name, is_universal };
        self.state(&lemma, &automaton, &meaning, question)?;
        self.prove(&lemma, question)?;
        let lemmas = &mut self.certificate.reusable.lemmas;
        lemmas.insert(question.clone(), lemma.clone());
        Ok(Some(lemma))
    }

    /// Gives the automaton, and makes sure that it speaks of numbers.
    fn state(
        &mut self,
        lemma: &Lemma,
        automaton: &Arc<Automaton>,
        meaning: &Formula,
        question: &Question,
    ) -> Result<()> {
        let name = &lemma.name;
        let parameters = question.parameters();
        let claim = format!("{} says: {meaning}", Formula::call(name, &parameters));
        self.comment(format!("LEMMA. {claim}"));
        let given = self.claim(&format!("{name}_given"), automaton, claim)?;
        let states = counted(automaton.dfa.states(), "state");
        self.comment(format!(
            "Its automaton has {states}. Only digits that spell numbers are kept."
        ));
        let are_numbers = parameters.iter().map(Formula::has_value);
        let on_numbers = are_numbers.fold(Formula::call(&given, &parameters), Formula::and);
        self.definition(name, &on_numbers.under(&question.system))?;
        self.closed_under_padding(name, automaton, &parameters)
    }

    fn prove(&mut self, lemma: &Lemma, question: &Question) -> Result<()> {
        self.comment("It is right at n=0, and at n+1 if it is at n. So it is right, by induction.");
        let places = question.places();
        let at_zero = lemma.call(places.iter().copied(), Term::number(0));
        let base = if lemma.is_universal {
            Formula::for_all(places, at_zero)
        } else {
            Formula::exists(places, at_zero).negated()
        };
        self.sentence(
            &format!("{}_base", lemma.name),
            &base.under(&question.system),
        )?;
        let steps = induction_steps(lemma, question);
        let step = self.cheapest(&steps)?;
        self.sentence(&format!("{}_step", lemma.name), step)
    }
}

/// Two ways to say what the lemma is at `n+1`: by the first test and the `n` after it, or by the
/// first `n` tests and the last.
fn induction_steps(lemma: &Lemma, question: &Question) -> [Predicate; 2] {
    let [zero, one, length] = [Term::number(0), Term::number(1), Term::from(LENGTH)];
    let from_start = |length: Term| lemma.call(question.places().iter().copied(), length);
    // Says that the test is passed, or for a universal lemma that it is not.
    let test_after = |steps: &Term| match question.test_after(steps) {
        test if lemma.is_universal => test.negated(),
        test => test,
    };
    let where_places_exist = |steps: &Term, part: Formula| match question.existence_after(steps) {
        exist if lemma.is_universal => part.assuming(exist),
        exist => part.given(exist),
    };
    let rest = lemma.call(question.places_after(&one), length.clone());
    let by_first = [test_after(&zero), where_places_exist(&one, rest)];
    let by_last = [
        from_start(length.clone()),
        where_places_exist(&length, test_after(&length)),
    ];
    [by_first, by_last].map(|parts| {
        let both = if lemma.is_universal {
            Formula::all_of(parts)
        } else {
            Formula::any_of(parts)
        };
        let step = from_start(length.clone().plus(&one)).iff(both);
        Formula::for_all(question.parameters(), step).under(&question.system)
    })
}
