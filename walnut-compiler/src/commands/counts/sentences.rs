//! Sentences with comparisons for which no automaton is found: of counts, as in `An n>=4 => c[n]<=n`, or with irrational numbers.
//!
//! The rest of the sentence is evaluated once for each truth of the open comparisons. That gives the
//! *regions* in which a tuple would be a witness or a counterexample, if the comparisons had those truths
//! there. A search for such a tuple then takes turns with a proof that there is none.

use std::cell::{Cell, RefCell};

use num_bigint::BigInt;
use walnut_automata::automata::Symbol;
use walnut_automata::numeration::{Direction, Track};

use super::parameters::{Parameter, check_tracks, on_columns, read};
use super::terms::{Deferring, Open, Side, attempt, undecided};
use crate::algorithms::counts::signs::{first_input, is_never};
use crate::algorithms::counts::{self, minimized};
use crate::algorithms::listing::{Value, decoded};
use crate::base::diagnostic::{Diagnostic, Result, Span};
use crate::commands::Run;
use crate::commands::limits::{OpenForm, first_in, only_in_sentences};
use crate::commands::tuning::COUNT_EFFORTS;
use crate::formats::Matrices;
use crate::logic::{Formula, FormulaKind, Lowered, Lowerer, Relation, Term, Var};
use crate::syntax::ast::{Comparison, Connective, Quantifier};

/// Each further open comparison doubles the regions.
const MOST_OPEN: usize = 4;

/// The formula at `span`. If it is a sentence that no automaton decides, it is one that has the same truth
/// and the same first witness or counterexample.
pub(crate) fn lowered(run: &Run, span: Span) -> Result<Lowered<Formula>> {
    let searched = Cell::new(0);
    let mut first_open = span;
    for effort in COUNT_EFFORTS {
        let counter = Deferring {
            run,
            effort,
            open: RefCell::default(),
        };
        let lowerer = Lowerer {
            counter: &counter,
            ..run.lowerer()
        };
        let lowered = lowerer.formula(run.text(), span)?;
        let open = counter.open.take();
        let Some(first) = open.first() else {
            return Ok(lowered);
        };
        first_open = first.span;
        let question = if lowered.free.is_empty() {
            Question::of(run, &lowered.tree, &open)?
        } else {
            None
        };
        let real = open.iter().find(|atom| atom.form().is_some());
        let tree = match (question, real) {
            (None, None) => None,
            (None, Some(real)) => return Err(only_in_sentences(run, real.span)),
            (Some(question), None) => question.settled(effort, &searched)?,
            (Some(question), Some(_)) => question.settled_by_bounds(effort)?,
        };
        if let Some(tree) = tree {
            return Ok(Lowered { tree, ..lowered });
        }
        if let Some(real) = real.filter(|_| Some(&effort) == COUNT_EFFORTS.last()) {
            let error = Diagnostic::error(
                "this sentence is undecided: no bound rules out its comparisons, and no small tuple settles it",
            );
            return Err(error.at(real.span).hinting("`bounds` shows the range of each side; a sentence with one such comparison is easiest"));
        }
    }
    let progress = match searched.get() {
        0 | 1 => String::new(),
        length => format!(
            "; no numbers of up to {} digits settle the sentence",
            length - 1
        ),
    };
    Err(undecided(run, first_open, &progress))
}

impl Open {
    fn form(&self) -> Option<&OpenForm> {
        match &self.side {
            Side::Count(_) => None,
            Side::Real(form) => Some(form),
        }
    }

    /// The comparison that holds in the region at `place`, if this is the open one of that `number`.
    fn needed(&self, number: usize, place: usize) -> Comparison {
        if place >> number & 1 == 1 {
            self.comparison
        } else {
            self.comparison.negated()
        }
    }
}

struct Question<'a> {
    run: &'a Run<'a>,
    open: &'a [Open],
    /// The leading variables, in the order written.
    parameters: Vec<Parameter>,
    /// Whether a tuple makes the sentence true.
    is_witness: bool,
    /// Bit `i` of a region's place is the truth of comparison `i`.
    regions: Vec<Relation>,
    span: Span,
}

impl<'a> Question<'a> {
    /// `None` unless the leading quantifiers are of one kind, and bind all that the comparisons read.
    fn of(run: &'a Run<'a>, sentence: &Formula, open: &'a [Open]) -> Result<Option<Self>> {
        let (variables, body, [is_witness, truth]) = leading_block(sentence);
        let used: Vec<Parameter> = open
            .iter()
            .flat_map(|atom| atom.parameters.clone())
            .collect();
        if open.len() > MOST_OPEN
            || used
                .iter()
                .any(|(variable, _)| !variables.contains(variable))
        {
            return Ok(None);
        }
        let mut tuples = run.evaluator.evaluate(body)?;
        if !truth {
            tuples = tuples.complement(run.meter)?;
        }
        let parameter = |&variable: &Var| {
            let of_count = used
                .iter()
                .find(|used| used.0 == variable)
                .map(|used| &used.1);
            Some((variable, tuples.track(variable).or(of_count)?.clone()))
        };
        let parameters: Vec<Parameter> = variables.iter().filter_map(parameter).collect();
        check_tracks(run, &used, &parameters)?;
        let mut regions = vec![tuples];
        for Open {
            flag: (flag, track),
            span,
            ..
        } in open
        {
            let system = track.system().expect("a flag is a number");
            let mut halves = Vec::new();
            for value in [1, 0] {
                let [flag_term, value] = [
                    Term::variable(*flag, *span),
                    Term::constant(value.into(), *span),
                ];
                let has_value = run.evaluator.evaluate(&Formula::compare(
                    flag_term,
                    Comparison::Equal,
                    value,
                    system,
                ))?;
                for region in &regions {
                    halves.push(
                        run.projector
                            .project(&region.and(&has_value, run.meter)?, &[*flag])?,
                    );
                }
            }
            regions = halves;
        }
        let regions = regions
            .iter()
            .map(|region| on_columns(run, region, &parameters, &[]));
        Ok(Some(Question {
            regions: regions.collect::<Result<_>>()?,
            run,
            open,
            parameters,
            is_witness,
            span: sentence.span,
        }))
    }

    /// A sentence without counts that means the same, if this `effort` finds one.
    fn settled(&self, effort: u64, searched: &Cell<usize>) -> Result<Option<Formula>> {
        let meter = self.run.meter;
        let names = self.run.variables.names(&self.regions[0].variables);
        let mut counts = Vec::new();
        for region in &self.regions {
            counts.push(counts::count(
                &region.automaton(),
                &names,
                names.len(),
                meter,
            )?);
        }
        for atom in self.open {
            counts.push(self.within(atom, &Relation::constant(true))?);
        }
        let is_wanted = |values: &[BigInt]| {
            let (regions, of_atoms) = values.split_at(self.regions.len());
            let truths = self
                .open
                .iter()
                .zip(of_atoms)
                .map(|(atom, value)| atom.comparison.holds(value, &BigInt::ZERO));
            let place: usize = truths
                .enumerate()
                .map(|(bit, truth)| usize::from(truth) << bit)
                .sum();
            regions[place] != BigInt::ZERO
        };
        let search = || {
            Ok(Some(first_input(
                (&counts, self.regions.len()),
                is_wanted,
                searched,
                meter,
            )?))
        };
        if let Some(input) = attempt(self.run, effort, search)? {
            return self.sentence(input).map(Some);
        }
        for (place, indicator) in counts[..self.regions.len()].iter().enumerate() {
            if indicator.rank() > 0 && !self.has_no_tuple(place, indicator, effort)? {
                return Ok(None);
            }
        }
        self.sentence(None).map(Some)
    }

    /// The same where the comparisons are with irrational numbers. Beside one of counts, nothing is found.
    fn settled_by_bounds(&self, effort: u64) -> Result<Option<Formula>> {
        let mut tuples = Vec::new();
        let mut is_open = false;
        for (place, region) in self.regions.iter().enumerate() {
            let needs = self
                .open
                .iter()
                .enumerate()
                .map(|(number, atom)| Some((atom.form()?, atom.needed(number, place))));
            let Some(needs) = needs.collect::<Option<Vec<_>>>() else {
                return Ok(None);
            };
            match first_in(self.run, region, &needs, effort)? {
                Some(first) => tuples.extend(first),
                None => is_open = true,
            }
        }
        match tuples
            .into_iter()
            .min_by_key(|tuple| (tuple.len(), tuple.clone()))
        {
            // A region that is still open may have a smaller tuple.
            least if is_open && (least.is_none() || Some(&effort) != COUNT_EFFORTS.last()) => {
                Ok(None)
            }
            least => self.sentence(least).map(Some),
        }
    }

    /// The count of `atom` in `region`, and 0 outside it.
    fn within(&self, atom: &Open, region: &Relation) -> Result<Matrices> {
        let Side::Count(count) = &atom.side else {
            unreachable!("bounds settle the other comparisons")
        };
        let indices: Vec<Var> = atom
            .parameters
            .iter()
            .map(|parameter| parameter.0)
            .collect();
        let count = read(self.run, (count, &indices), (region, &[]), &self.parameters)?;
        Ok(minimized(&count, self.run.meter)?)
    }

    /// Whether some comparison is proved never to have the truth that the region at `place` needs.
    fn has_no_tuple(&self, place: usize, indicator: &Matrices, effort: u64) -> Result<bool> {
        for (bit, atom) in self.open.iter().enumerate() {
            let needed = atom.needed(bit, place);
            let count = self.within(atom, &self.regions[place])?;
            if is_never((&count, needed), indicator, effort, self.run.meter)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The sentence whose only tuple is `input`, which has its most significant digits first.
    fn sentence(&self, input: Option<Vec<Symbol>>) -> Result<Formula> {
        let Relation {
            variables, tracks, ..
        } = &self.regions[0];
        let system = |track: &Track| track.system().expect("a count reads numbers").clone();
        let builder_system = system(&tracks[0]);
        let builder = self.run.terms(&builder_system, self.span);
        let has_tuple = match input {
            None => builder.holding(&Relation::constant(false), ""),
            Some(mut input) => {
                if tracks[0].direction() == Some(Direction::Lsd) {
                    input.reverse();
                }
                let mut equations = Vec::new();
                for ((&variable, track), value) in
                    variables
                        .iter()
                        .zip(tracks)
                        .zip(decoded(tracks, &input, self.run.meter)?)
                {
                    // The digits of a system that is not understood are evidence of nothing that can be shown.
                    let Value::Number(value) = value else {
                        equations = vec![builder.holding(&Relation::constant(true), "")];
                        break;
                    };
                    let [variable, value] = [
                        Term::variable(variable, self.span),
                        Term::constant(value, self.span),
                    ];
                    equations.push(Formula::compare(
                        variable,
                        Comparison::Equal,
                        value,
                        &system(track),
                    ));
                }
                Formula::joined(Connective::And, equations).exists(variables.clone())
            }
        };
        Ok(if self.is_witness {
            has_tuple
        } else {
            has_tuple.negated()
        })
    }
}

/// The variables of the leading quantifiers that act alike, and what they govern. The sentence has the first
/// truth if some values give that body the second, and otherwise the opposite.
fn leading_block(sentence: &Formula) -> (Vec<Var>, &Formula, [bool; 2]) {
    let (mut variables, mut body) = (Vec::new(), sentence);
    let mut is_positive = true;
    let mut is_witness = None;
    loop {
        match &body.kind {
            FormulaKind::Not(inner) => (body, is_positive) = (inner, !is_positive),
            FormulaKind::Quantified(
                quantifier @ (Quantifier::Exists | Quantifier::All),
                more,
                inner,
            ) => {
                let is_existential = (*quantifier == Quantifier::Exists) == is_positive;
                if *is_witness.get_or_insert(is_existential) != is_existential {
                    break;
                }
                variables.extend(more);
                body = inner;
            }
            _ => break,
        }
    }
    let is_witness = is_witness.unwrap_or(true);
    (variables, body, [is_witness, is_witness == is_positive])
}
