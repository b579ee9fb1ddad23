//! Puts a lemma for a quantifier whose places all move in step along a range.
//!
//! The range is solved by plain algebra. Nothing rests on that: a sentence of pure arithmetic
//! says that the places are the same before and after, and Walnut checks it.

use std::collections::BTreeSet;

use super::Certifier;
use super::arithmetic::Arithmetic;
use super::block::{Block, Literal, Place, negation};
use super::easing::Assumption;
use super::lemma::{Lemma, MOST_PLACES, PLACE_NAMES, Question};
use super::printer::{CONJUNCT, LOOSEST, Printed, Printer, quantified};
use super::range::{Case, Solved, cases};
use super::sums::always_exists;
use crate::base::diagnostic::Result;
use crate::syntax::ast::{ExprKind, Predicate};

/// Definitions are written out to this depth.
const MOST_UNFOLDINGS: usize = 4;

/// A block as cases of one question, with the sentences that show it.
struct Sweep {
    question: Question,
    cases: Vec<Case>,
    /// The variables of the block that are still to be quantified.
    outer: Vec<String>,
    /// The conjuncts that have only those, and free ones.
    beside: Vec<String>,
    /// The ways to pass the test by a place that is missing.
    missing: Vec<String>,
    /// Each with its comment.
    sentences: Vec<(String, String)>,
}

impl Certifier<'_> {
    /// A formula without the quantifier of `text` that is the same under the `assumptions`.
    pub(super) fn by_lemma(
        &mut self,
        text: &str,
        assumptions: &[Assumption],
    ) -> Result<Option<String>> {
        let predicate = self.unfolded(text)?;
        let Some(block) = Block::of(&predicate.root) else {
            return Ok(None);
        };
        // One search of one track decides this, and a lemma would only be wider.
        if block.sums.0.len() == 1 {
            return Ok(None);
        }
        let mut assumptions = assumptions.to_vec();
        assumptions.retain(|own| {
            block
                .variables
                .iter()
                .all(|name| !own.variables.contains(name))
        });
        for counter in block.variables.iter().rev() {
            let arithmetic = Arithmetic {
                certifier: self,
                assumptions: &assumptions,
            };
            if let Some(sweep) = sweep(&predicate, &block, counter, &arithmetic)?
                && let Some(lemma) = self.lemma(&sweep.question)?
            {
                let original =
                    Printer::new(&predicate, self.run.meter).text(&predicate.root, LOOSEST)?;
                self.certificate.comment(&format!("Now to `{original}`."));
                for (comment, sentence) in &sweep.sentences {
                    self.certificate.comment(comment);
                    self.sentence(&format!("{}_places", lemma.name), sentence)?;
                }
                let replacement = sweep.replacement(&lemma, block.is_negated);
                self.certificate
                    .comment(&format!("So it may be replaced by `{replacement}`."));
                return Ok(Some(replacement));
            }
        }
        Ok(None)
    }

    /// With each call of a definition written out, where its arguments always exist.
    fn unfolded(&self, text: &str) -> Result<Predicate> {
        let mut predicate = self.parse(text)?;
        for _ in 0..MOST_UNFOLDINGS {
            let mut printer = Printer::new(&predicate, self.run.meter);
            for part in predicate.root.parts() {
                let ExprKind::Call(name, arguments) = &part.kind else {
                    continue;
                };
                let Some(definition) = self.certificate.definitions.get(&name.text) else {
                    continue;
                };
                let body = self.parse(&definition.text)?;
                let mut inner = Printer::new(&body, self.run.meter);
                for (parameter, argument) in definition.parameters.iter().zip(arguments) {
                    inner
                        .renames
                        .insert(parameter.clone(), printer.text(argument, LOOSEST)?);
                }
                if arguments.iter().all(always_exists)
                    && self.is_about_numbers(&body, printer.system())?
                {
                    printer.replace(part, inner.text(&body.root, LOOSEST)?);
                }
            }
            predicate = self.parse(&printer.whole()?)?;
        }
        Ok(predicate)
    }
}

impl Sweep {
    fn replacement(&self, lemma: &Lemma, is_negated: bool) -> String {
        let call =
            |case: &Case| format!("${}({},{})", lemma.name, case.starts.join(","), case.length);
        let has_only_cases =
            self.missing.is_empty() && self.beside.is_empty() && self.outer.is_empty();
        if is_negated
            && lemma.is_universal
            && has_only_cases
            && let [case] = &self.cases[..]
            && !case.guard.is_empty()
        {
            return format!("({}) => {}", case.guard.join(" & "), call(case));
        }
        let mut ways = self.missing.clone();
        for case in &self.cases {
            let passes = if lemma.is_universal {
                negation(call(case))
            } else {
                call(case)
            };
            ways.push([&case.guard[..], &[passes]].concat().join(" & "));
        }
        let mut text = disjunction(ways);
        if !self.beside.is_empty() {
            text = format!(
                "{} & {}",
                self.beside.join(" & "),
                Printed::any(text).within(CONJUNCT)
            );
        }
        text = some(&self.outer, &text);
        if is_negated { negation(text) } else { text }
    }
}

fn disjunction(mut ways: Vec<String>) -> String {
    match ways.len() {
        1 => ways.remove(0),
        _ => format!("({})", ways.join(") | (")),
    }
}

/// `None` if the block is not of this shape.
fn sweep(
    predicate: &Predicate,
    block: &Block,
    counter: &str,
    arithmetic: &Arithmetic,
) -> Result<Option<Sweep>> {
    let meter = arithmetic.certifier.run.meter;
    let printer = &mut Printer::new(predicate, meter);
    let Some(mut solved) = Solved::new(block, counter) else {
        return Ok(None);
    };
    let moves = |literal: &Literal| {
        literal
            .expr
            .free_variables()
            .iter()
            .any(|&name| solved.inner.iter().any(|own| own == name))
    };
    let (test, beside): (Vec<Literal>, Vec<Literal>) = block.test.iter().copied().partition(moves);
    let places = block.places(&test, printer)?.unwrap_or_default();
    if places.is_empty() || places.len() > MOST_PLACES {
        return Ok(None);
    }
    let mut texts = |literals: &[Literal]| {
        literals
            .iter()
            .map(|own| own.text(printer))
            .collect::<std::result::Result<Vec<_>, _>>()
    };
    let (range, beside) = (texts(&block.range)?, texts(&beside)?);

    let Some(Gaps {
        mut sentences,
        missing,
    }) = gaps(&places, (&range, &test), &mut solved, arithmetic)?
    else {
        return Ok(None);
    };

    let positions: Vec<_> = places
        .iter()
        .map(|place| solved.substituted(&place.sum.value))
        .collect();
    let strides = positions
        .iter()
        .map(|own| i64::try_from(own.coefficient(solved.counter)));
    let Ok(strides) = strides.collect::<Result<Vec<_>, _>>() else {
        return Ok(None);
    };
    let Some(cases) = cases(&solved, &positions, &block.sums, arithmetic)? else {
        return Ok(None);
    };
    for Case {
        guard,
        starts,
        length,
    } in &cases
    {
        let differences = starts
            .iter()
            .chain([length])
            .filter(|own| own.contains('-'));
        let exist: Vec<String> = differences.map(|own| format!("{own}={own}")).collect();
        if !exist.is_empty() {
            sentences.push((
                "The arguments of the lemma exist.".to_string(),
                arithmetic.sentence(guard, &exist.join(" & "))?,
            ));
        }
    }
    sentences.push(same_places(
        printer,
        (&solved.inner, &range, &places),
        (&cases, &strides),
        arithmetic,
    )?);
    for (_, sentence) in &sentences {
        if !arithmetic.certifier.is_true(sentence)? {
            return Ok(None);
        }
    }

    let mut outer = block.variables.clone();
    outer.retain(|name| !solved.inner.contains(name));
    Ok(Some(Sweep {
        question: question(predicate, &test, &places, strides, arithmetic)?,
        cases,
        outer,
        beside,
        missing,
        sentences,
    }))
}

/// What follows from the differences in the places.
#[derive(Default)]
struct Gaps {
    sentences: Vec<(String, String)>,
    missing: Vec<String>,
}

/// Each place either exists throughout the range, or narrows `solved` to where it does. `None` if
/// it is not clear what the test says without it.
fn gaps(
    places: &[Place],
    (range, test): (&[String], &[Literal]),
    solved: &mut Solved,
    arithmetic: &Arithmetic,
) -> Result<Option<Gaps>> {
    let mut gaps = Gaps::default();
    for place in places.iter().filter(|own| !own.sum.differences.is_empty()) {
        let text = &place.text;
        let exists = format!("{text}={text}");
        if arithmetic.implies(range, &exists)? {
            let comment = format!("In its range, {text} exists.");
            gaps.sentences
                .push((comment, arithmetic.sentence(range, &exists)?));
            continue;
        }
        let Some(passes_without) = place.truth_without(test) else {
            return Ok(None);
        };
        if passes_without {
            let is_missing = [range, &[negation(exists)]].concat().join(" & ");
            gaps.missing.push(some(&solved.inner, &is_missing));
        }
        solved.bounds.extend(place.sum.differences.iter().cloned());
    }
    Ok(Some(gaps))
}

/// `E variables. formula`, without the variables that it lacks, which Walnut would refuse.
fn some(variables: &[String], formula: &str) -> String {
    let is_in_name = |own: char| own.is_alphanumeric() || own == '_';
    let names: BTreeSet<&str> = formula.split(|own| !is_in_name(own)).collect();
    let mut used = variables.to_vec();
    used.retain(|own| names.contains(own.as_str()));
    quantified('E', &used, formula)
}

/// `start`, moved `steps` times by `stride`.
pub(super) fn moved(start: &str, stride: i64, steps: &str) -> String {
    let distance = match (stride.abs(), steps) {
        (size, "1") => size.to_string(),
        (1, _) => steps.to_string(),
        (size, _) => format!("{size}*{steps}"),
    };
    match stride.signum() {
        _ if stride == 0 || steps == "0" => start.to_string(),
        1 => format!("{start}+{distance}"),
        _ => format!("{start}-{distance}"),
    }
}

/// The sentence that the block and the cases have the same tuples of places, with its comment.
fn same_places(
    printer: &mut Printer,
    (variables, range, places): (&[String], &[String], &[Place]),
    (cases, strides): (&[Case], &[i64]),
    arithmetic: &Arithmetic,
) -> Result<(String, String)> {
    let mut new_variable = |stem| loop {
        let name = printer.new_variable(stem);
        if arithmetic
            .assumptions
            .iter()
            .all(|own| !own.variables.contains(&name))
        {
            break name;
        }
    };
    let names: Vec<String> = places.iter().map(|_| new_variable("p")).collect();
    let step = new_variable("t");
    let are_at = |positions: Vec<String>| {
        names
            .iter()
            .zip(positions)
            .map(|(name, position)| format!("{name}={position}"))
            .collect::<Vec<_>>()
    };
    let written: Vec<String> = places.iter().map(|place| place.text.clone()).collect();
    let before = quantified(
        'E',
        variables,
        &[range.to_vec(), are_at(written.clone())]
            .concat()
            .join(" & "),
    );

    let mut ways = Vec::new();
    let mut descriptions = Vec::new();
    for Case {
        guard,
        starts,
        length,
    } in cases
    {
        let positions: Vec<String> = starts
            .iter()
            .zip(strides)
            .map(|(start, &stride)| moved(start, stride, &step))
            .collect();
        let condition = if guard.is_empty() {
            String::new()
        } else {
            format!(" if {}", guard.join(" & "))
        };
        descriptions.push(format!(
            "({}) for {step}<{length}{condition}",
            positions.join(", ")
        ));
        let conjuncts = [
            guard.clone(),
            vec![format!("{step}<{length}")],
            are_at(positions),
        ]
        .concat();
        ways.push(format!("E{step} {}", conjuncts.join(" & ")));
    }
    let comment = format!(
        "Its places ({}) run through exactly {}.",
        written.join(", "),
        descriptions.join(", and ")
    );
    Ok((
        comment,
        arithmetic.sentence(&[], &format!("({before}) <=> ({})", disjunction(ways)))?,
    ))
}

/// The test, with a name for each place.
fn question(
    predicate: &Predicate,
    test: &[Literal],
    places: &[Place],
    strides: Vec<i64>,
    arithmetic: &Arithmetic,
) -> Result<Question> {
    let mut printer = Printer::new(predicate, arithmetic.certifier.run.meter);
    // Only the test's own bound variables are left.
    printer.renames = predicate
        .root
        .variables()
        .into_iter()
        .map(|name| (name.to_string(), format!("own_{name}")))
        .collect();
    for (place, name) in places.iter().zip(PLACE_NAMES) {
        for occurrence in &place.occurrences {
            printer.replace(occurrence, name.to_string());
        }
    }
    let mut conjuncts = Vec::new();
    for literal in test {
        conjuncts.push(literal.text(&mut printer)?);
    }
    Ok(Question {
        system: printer.system().to_string(),
        test: conjuncts.join(" & "),
        strides,
    })
}
