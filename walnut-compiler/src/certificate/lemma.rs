//! A lemma says whether a test is passed within `n` steps of some places. Its automaton is given,
//! and sentences pin it down by induction on `n`.

use std::sync::Arc;

use walnut_automata::numeration::Automaton;

use super::Certifier;
use super::block::negation;
use super::printer::{CONJUNCT, Printer};
use super::sweep::moved;
use crate::base::diagnostic::{Result, counted};
use crate::logic::Relation;

/// They and the length `n` are in the order in which Walnut takes arguments.
pub(super) const PLACE_NAMES: [&str; MOST_PLACES] = ["i", "j", "k", "l"];
/// With more, the alphabet of a lemma is too wide to be of use.
pub(super) const MOST_PLACES: usize = 4;

/// Whether a test is passed after fewer than `n` steps, while all its places exist.
pub(super) struct Question {
    pub system: String,
    /// Its variables are the first of [`PLACE_NAMES`].
    pub test: String,
    /// How far each place moves at a step.
    pub strides: Vec<i64>,
}

#[derive(Clone)]
pub(super) struct Lemma {
    pub name: String,
    /// Whether it says that the test is never passed.
    pub is_universal: bool,
}

impl Question {
    fn places(&self) -> &[&'static str] {
        &PLACE_NAMES[..self.strides.len()]
    }

    fn places_after(&self, steps: &str) -> Vec<String> {
        let places = self.places().iter().zip(&self.strides);
        places
            .map(|(place, &stride)| moved(place, stride, steps))
            .collect()
    }

    /// Says that the places which descend still exist after so many `steps`.
    fn existence_after(&self, steps: &str) -> Vec<String> {
        let places = self.places_after(steps).into_iter();
        places
            .filter(|place| place.contains('-'))
            .map(|place| place.replace('-', ">="))
            .collect()
    }
}

impl Certifier<'_> {
    /// Adds the lemma, unless it is there already. `None` if its automaton cannot be found.
    pub(super) fn lemma(&mut self, question: &Question) -> Result<Option<Lemma>> {
        let system = &question.system;
        let range = [vec!["t<n".to_string()], question.existence_after("t")]
            .concat()
            .join(" & ");
        let test = self.test_after(question, "t")?;
        let statement = format!("?{system} Et {range} & {test}");
        if let Some(lemma) = self.certificate.lemmas.get(&statement) {
            return Ok(Some(lemma.clone()));
        }
        let Some(passes) = self
            .planned(&statement)?
            .filter(|own| own.tracks.len() == question.strides.len() + 1)
        else {
            return Ok(None);
        };
        // The fewer tuples an automaton accepts, the less it costs to call.
        let never = Relation::positional(&passes)
            .complement(self.run.meter)?
            .automaton();
        let is_universal = never.dfa.transitions() < passes.dfa.transitions();
        let (automaton, meaning) = match is_universal {
            true => (
                Arc::new(never),
                format!("At ({range}) => {}", negation(test)),
            ),
            false => (passes, format!("Et {range} & {test}")),
        };
        self.certificate.lemmas_so_far += 1;
        let name = self.new_name(&format!("lemma{}", self.certificate.lemmas_so_far));
        let lemma = Lemma { name, is_universal };
        self.pin_down(&lemma, &automaton, &meaning, question)?;
        self.certificate.lemmas.insert(statement, lemma.clone());
        Ok(Some(lemma))
    }

    /// As an operand of `&`.
    fn test_after(&self, question: &Question, steps: &str) -> Result<String> {
        let test = self.parse(&format!("?{} {}", question.system, question.test))?;
        let mut printer = Printer::new(&test, self.run.meter);
        let places = question.places().iter().map(ToString::to_string);
        printer.renames = places.zip(question.places_after(steps)).collect();
        Ok(printer.text(&test.root, CONJUNCT)?)
    }

    fn pin_down(
        &mut self,
        lemma: &Lemma,
        automaton: &Arc<Automaton>,
        meaning: &str,
        question: &Question,
    ) -> Result<()> {
        let Lemma { name, is_universal } = lemma;
        let system = &question.system;
        let places = question.places().join(",");
        let claim = format!("${name}({places},n) says: {meaning}");
        let states = counted(automaton.dfa.states(), "state");
        self.certificate.comment(&format!("LEMMA. {claim}"));
        let given = self.claim(&format!("{name}_given"), automaton, &claim)?;
        self.certificate.comment(&format!(
            "Its automaton has {states}. Only digits that spell numbers are kept."
        ));
        let variables: Vec<String> = question
            .places()
            .iter()
            .chain(&["n"])
            .map(ToString::to_string)
            .collect();
        let are_numbers: String = variables
            .iter()
            .map(|own| format!(" & {own}={own}"))
            .collect();
        let valid = self.definition(
            name,
            &format!("?{system} ${given}({places},n){are_numbers}"),
        )?;
        self.define(name, valid);
        self.closed_under_padding(name, automaton, &variables)?;

        self.certificate
            .comment("It is right at n=0, and at n+1 if it is at n. So it is right, by induction.");
        let at_zero = if *is_universal {
            format!("A{places} ${name}({places},0)")
        } else {
            format!("~(E{places} ${name}({places},0))")
        };
        self.sentence(&format!("{name}_base"), &format!("?{system} {at_zero}"))?;
        let steps = self.steps(lemma, question)?;
        let step = self.cheapest(&steps)?.clone();
        self.sentence(&format!("{name}_step"), &step)
    }

    /// The ways to say the step: by the first test and the rest, or by the last and those before.
    fn steps(&self, lemma: &Lemma, question: &Question) -> Result<Vec<String>> {
        let Lemma { name, is_universal } = lemma;
        let places = question.places().join(",");
        let call = |places: &str, length: &str| format!("${name}({places},{length})");
        // Says that the test is passed, or for a universal lemma that it is not.
        let test_part = |test: String| if *is_universal { negation(test) } else { test };
        let where_places_exist =
            |steps: &str, part: String| match question.existence_after(steps).join(" & ") {
                exist if exist.is_empty() => part,
                exist if *is_universal => format!("(({exist}) => {part})"),
                exist => format!("({exist} & {part})"),
            };
        let first = test_part(self.test_after(question, "0")?);
        let rest = where_places_exist("1", call(&question.places_after("1").join(","), "n"));
        let last = where_places_exist("n", test_part(self.test_after(question, "n")?));
        let connective = if *is_universal { "&" } else { "|" };
        let step = |[left, right]: [String; 2]| {
            format!(
                "?{} A{places},n {} <=> ({left} {connective} {right})",
                question.system,
                call(&places, "n+1")
            )
        };
        Ok([[first, rest], [call(&places, "n"), last]].map(step).into())
    }
}
