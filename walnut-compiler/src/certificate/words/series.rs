//! The coefficients of a rational function obey the recurrence of its denominator, which defines them by induction.

use num_bigint::BigInt;
use walnut_automata::narrowing::narrow;

use crate::algorithms::series::{Coefficients, PrimePower};
use crate::base::diagnostic::{Result, Span, fail};
use crate::certificate::applying::{system_of, variables_for};
use crate::certificate::tree::{Application, Formula, Term};
use crate::certificate::{Certifier, Outcome};
use crate::syntax::algebra::parse_equation;
use crate::syntax::ast::Arithmetic;

/// Each index that is small enough for the recurrence to be incomplete makes a case.
const MOST_CASES: usize = 256;

impl Certifier<'_> {
    pub(in crate::certificate) fn series(
        &mut self,
        outcome: &Outcome,
        modulus: &BigInt,
        expression: Span,
        first_terms: &[BigInt],
    ) -> Result<()> {
        let (run, (name, word)) = (self.run, outcome.result());
        let power = PrimePower::of(narrow(modulus.clone())).expect("the command has succeeded");
        let coefficients = Coefficients::of(
            &parse_equation(run.text(), expression)?,
            first_terms,
            power,
            run.meter,
        )?;
        let Some(recurrence) = coefficients.recurrence(power) else {
            fail!("only a rational series has a recurrence that a first-order sentence can state");
        };
        // From its bound on, an index is a variable plus that bound. Below, it is a constant.
        let bound_of = |index: usize| {
            let of_earlier = recurrence.earlier.iter().map(|term| term.0[index]);
            of_earlier
                .chain(recurrence.added.iter().map(|term| term.0[index] + 1))
                .max()
                .unwrap_or(0)
        };
        let bounds = Vec::from_iter((0..word.tracks.len()).map(bound_of));
        let mut cases: Vec<Vec<u32>> = vec![Vec::new()];
        for &bound in &bounds {
            if cases.len().saturating_mul(bound as usize + 1) > MOST_CASES {
                fail!("its recurrence has more than {MOST_CASES} first cases");
            }
            let extended = |case: &Vec<u32>| {
                Vec::from_iter((0..=bound).map(|index| [&case[..], &[index]].concat()))
            };
            cases = cases.iter().flat_map(extended).collect();
        }
        let given = self.claim(&format!("{name}_given"), word, format!("The word {name}"))?;
        let variables = variables_for(word, &[]);
        self.well_formed(&given, word, &variables)?;
        let law = |case: &Vec<u32>| {
            let letter = |back: &[u32]| -> Option<Term> {
                let index = |place: usize| {
                    let variable = (case[place] == bounds[place])
                        .then(|| (1.into(), Term::from(&variables[place])));
                    Some(Term::sum_of(
                        variable,
                        case[place].checked_sub(back[place])?.into(),
                    ))
                };
                let indices: Option<Vec<Term>> = (0..case.len()).map(index).collect();
                Some(Term::Letter(Application::new(&given, indices?)))
            };
            let added = recurrence
                .added
                .iter()
                .find(|term| term.0 == *case)
                .map_or(0, |term| term.1);
            // Each letter gets a variable, since Walnut would give it new tracks wherever it is repeated.
            let earlier = recurrence
                .earlier
                .iter()
                .filter_map(|(back, factor)| Some((*factor, letter(back)?)));
            let earlier = Vec::from_iter(
                earlier
                    .zip(1..)
                    .map(|((factor, letter), number)| (factor, letter, format!("a{number}"))),
            );
            let multiples = earlier
                .iter()
                .map(|(factor, _, name)| (BigInt::from(*factor), name.into()));
            let sum = Term::sum_of(multiples, added.into());
            let is_remainder = Formula::equal(
                "a",
                sum.then(Arithmetic::Remainder, Term::number(modulus.clone())),
            );
            let here = (
                1,
                letter(&vec![0; case.len()]).expect("no index is negative"),
                "a".to_string(),
            );
            let named =
                earlier
                    .iter()
                    .chain([&here])
                    .fold(is_remainder, |inner, (_, letter, name)| {
                        Formula::exists([name], Formula::equal(letter, name).and(inner))
                    });
            Formula::for_all(&variables, named)
        };
        self.comment("The series times its denominator is its numerator.");
        for case in &cases {
            let sentence = self.accepted(law(case).under(&system_of(word)))?;
            self.sentence(&format!("{name}_recurrence"), &sentence)?;
        }
        self.copy(name, &given, word.clone());
        Ok(())
    }
}
