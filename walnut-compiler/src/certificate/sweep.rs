//! Puts a lemma for a quantifier whose places all move in step along a range.
//!
//! The range is solved here, by plain algebra. Nothing rests on that: a sentence of pure arithmetic
//! says that the places are the same before and after, and Walnut checks it.

use std::collections::BTreeSet;

use super::Certifier;
use super::block::{Block, Literal, Place, negation};
use super::easing::Assumption;
use super::lemma::{Lemma, MOST_PLACES, PLACE_NAMES, Question};
use super::printer::{CONJUNCT, LOOSEST, Printed, Printer, quantified};
use super::sums::Sums;
use crate::base::diagnostic::Result;
use crate::logic::{Affine, Var};
use crate::syntax::ast::{ExprKind, Predicate};

/// Each pair of a lower and an upper bound is a case.
const MOST_CASES: usize = 4;
/// Definitions are written out to this depth.
const MOST_UNFOLDINGS: usize = 4;

/// Where the `guard` holds, the places run from their `starts` for `length` steps.
struct Case {
    guard: Vec<String>,
    starts: Vec<String>,
    length: String,
}

/// The range of a block, in terms of its one variable that is left.
struct Solved {
    counter: Var,
    /// With those that the equations have removed.
    inner: Vec<String>,
    /// Each removed variable with its value, to be put in in this order.
    values: Vec<(Var, Affine)>,
    bounds: Vec<Affine>,
}

impl Solved {
    /// `None` if the equations leave no variable, or cannot be solved in integers.
    fn new(block: &Block, counter: &str) -> Option<Solved> {
        let mut solved = Solved {
            counter: block.sums.variable(counter)?,
            inner: vec![counter.to_string()],
            values: Vec::new(),
            bounds: block.bounds.clone(),
        };
        solved.bounds.push(Affine::variable(solved.counter));
        for equation in &block.equations {
            let equation = solved.substituted(equation)?;
            let is_solvable = |&(own, factor): &(Var, i64)| {
                own != solved.counter
                    && factor.abs() == 1
                    && block.variables.contains(&block.sums.0[own as usize])
            };
            match equation.terms.iter().copied().find(is_solvable) {
                Some((variable, factor)) => {
                    solved
                        .values
                        .push((variable, equation.without(variable).times(-factor)?));
                    solved.inner.push(block.sums.0[variable as usize].clone());
                    solved.bounds.push(Affine::variable(variable));
                }
                None if equation.has(solved.counter) => return None,
                None => solved.bounds.extend([equation.negated(), equation]),
            }
        }
        Some(solved)
    }

    fn substituted(&self, sum: &Affine) -> Option<Affine> {
        let mut values = self.values.iter();
        values.try_fold(sum.clone(), |sum, (variable, value)| {
            sum.substituted(*variable, value)
        })
    }
}

/// Sentences of pure arithmetic, which need hold only under the assumptions.
struct Arithmetic<'a> {
    certifier: &'a Certifier<'a>,
    assumptions: &'a [Assumption],
}

impl Arithmetic<'_> {
    fn sentence(&self, premises: &[String], conclusion: &str) -> Result<String> {
        let assumed = self.assumptions.iter().map(|own| own.text.clone());
        let premises: Vec<String> = assumed.chain(premises.iter().cloned()).collect();
        let body = match premises.is_empty() {
            true => conclusion.to_string(),
            false => format!("({}) => ({conclusion})", premises.join(" & ")),
        };
        let tree = self.certifier.parse(&body)?;
        let variables: Vec<String> = tree
            .root
            .free_variables()
            .into_iter()
            .map(String::from)
            .collect();
        Ok(format!("?msd_2 {}", quantified('A', &variables, &body)))
    }

    fn implies(&self, premises: &[String], conclusion: &str) -> Result<bool> {
        self.certifier
            .is_true(&self.sentence(premises, conclusion)?)
    }

    /// Without those that follow from the others.
    fn pruned(&self, mut bounds: Vec<Affine>, sums: &Sums) -> Result<Vec<Affine>> {
        for position in (0..bounds.len()).rev() {
            let mut others: Vec<String> =
                bounds.iter().map(|bound| sums.bound_text(bound)).collect();
            let own = others.remove(position);
            if self.implies(&others, &own)? {
                bounds.remove(position);
            }
        }
        Ok(bounds)
    }
}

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
                let is_plain = |argument: &String| {
                    !argument.contains('-') && argument.contains(char::is_alphabetic)
                };
                if inner.renames.values().all(is_plain)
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
        text = quantified('E', &self.outer, &text);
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

    let mut sentences = Vec::new();
    let mut missing = Vec::new();
    for place in places
        .iter()
        .filter(|place| !place.sum.differences.is_empty())
    {
        let Place { text, .. } = place;
        let exists = format!("{text}={text}");
        if arithmetic.implies(&range, &exists)? {
            sentences.push((
                format!("In its range, {text} exists."),
                arithmetic.sentence(&range, &exists)?,
            ));
            continue;
        }
        match place.truth_without(&test) {
            None => return Ok(None),
            Some(false) => {}
            Some(true) => missing.push(quantified(
                'E',
                &used(&solved.inner, &range, text),
                &[&range[..], &[negation(exists)]].concat().join(" & "),
            )),
        }
        solved.bounds.extend(place.sum.differences.iter().cloned());
    }

    let Some(positions) = places
        .iter()
        .map(|place| solved.substituted(&place.sum.value))
        .collect::<Option<Vec<_>>>()
    else {
        return Ok(None);
    };
    let strides: Vec<i64> = positions
        .iter()
        .map(|own| own.coefficient(solved.counter))
        .collect();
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

/// Those of `variables` that stand in `range` or in `place`.
fn used(variables: &[String], range: &[String], place: &str) -> Vec<String> {
    let texts = range.iter().map(String::as_str).chain([place]);
    let names: BTreeSet<&str> = texts
        .flat_map(|text| text.split(|own: char| !own.is_alphanumeric() && own != '_'))
        .collect();
    variables
        .iter()
        .filter(|own| names.contains(own.as_str()))
        .cloned()
        .collect()
}

/// `None` if the counter has no end, or bounds that cannot be compared.
fn cases(
    solved: &Solved,
    positions: &[Affine],
    sums: &Sums,
    arithmetic: &Arithmetic,
) -> Result<Option<Vec<Case>>> {
    let counter = solved.counter;
    let Some(bounds) = solved
        .bounds
        .iter()
        .map(|bound| solved.substituted(bound))
        .collect::<Option<Vec<_>>>()
    else {
        return Ok(None);
    };
    let (mut bounds, fixed): (Vec<Affine>, Vec<Affine>) =
        bounds.into_iter().partition(|bound| bound.has(counter));
    bounds = arithmetic.pruned([fixed.clone(), bounds].concat(), sums)?;
    let of_sign = |sign: i64| {
        bounds
            .iter()
            .filter(|bound| bound.coefficient(counter).signum() == sign)
            .cloned()
            .collect::<Vec<_>>()
    };
    let (mut lower, upper) = (of_sign(1), of_sign(-1));
    // Every variable is at least zero, so that bound always seems to follow.
    let at_least_zero = Affine::variable(counter);
    let premises: Vec<String> = fixed.iter().map(|bound| sums.bound_text(bound)).collect();
    let mut has_natural_start = false;
    for bound in &lower {
        has_natural_start |= arithmetic.implies(
            &premises,
            &sums.bound_text(&bound.without(counter).negated()),
        )?;
    }
    if !has_natural_start {
        lower.push(at_least_zero);
    }
    let is_unit = |bound: &Affine| bound.coefficient(counter).abs() == 1;
    let can_compare = lower.iter().all(is_unit) && (upper.len() == 1 || upper.iter().all(is_unit));
    if !can_compare || !(1..=MOST_CASES).contains(&(lower.len() * upper.len())) {
        return Ok(None);
    }

    let mut cases = Vec::new();
    for (from, to) in lower
        .iter()
        .flat_map(|from| upper.iter().map(move |to| (from, to)))
    {
        let scale = -to.coefficient(counter);
        let case = || {
            let start = from.without(counter).negated();
            let at_start = |sum: &Affine| sum.substituted(counter, &start);
            let room = at_start(to)?.shifted(scale);
            let starts = positions.iter().map(at_start).collect::<Option<Vec<_>>>()?;
            let mut guard = [&fixed[..], &starts, std::slice::from_ref(&room)].concat();
            guard.extend(lower.iter().map(at_start).collect::<Option<Vec<_>>>()?);
            guard.extend(
                upper
                    .iter()
                    .map(|other| other.plus(-1, to))
                    .collect::<Option<Vec<_>>>()?,
            );
            Some((guard, starts, room))
        };
        let Some((guard, starts, room)) = case() else {
            return Ok(None);
        };
        let guard = arithmetic.pruned(guard, sums)?;
        let is_negative = |sum: &Affine| sum.terms.is_empty() && sum.constant < 0;
        if guard.iter().any(is_negative) {
            continue;
        }
        cases.push(Case {
            guard: guard.iter().map(|bound| sums.bound_text(bound)).collect(),
            starts: starts.iter().map(|start| sums.text(start)).collect(),
            length: if scale == 1 {
                sums.text(&room)
            } else {
                format!("({})/{scale}", sums.text(&room))
            },
        });
    }
    Ok((!cases.is_empty()).then_some(cases))
}

/// `start`, moved `steps` times by `stride`.
pub(super) fn moved(start: &str, stride: i64, steps: &str) -> String {
    let distance = match (stride.abs(), steps) {
        (size, "1") => size.to_string(),
        (1, _) => steps.to_string(),
        (size, _) => format!("{size}*{steps}"),
    };
    match stride.signum() {
        _ if steps == "0" => start.to_string(),
        0 => start.to_string(),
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
