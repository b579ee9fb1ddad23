//! Walks a formula, and decides which parts go to the planner and which are evaluated literally.
//!
//! Walnut's operators act on strings of digits, and not on numbers. The difference shows when an
//! automaton accepts `01` but not `1`, or accepts digits that are no valid number. Then even `~~P`
//! may differ from `P`, and no rewrite is safe.
//!
//! A part is *regular* if none of that can happen in it: all its tracks are numbers in one
//! direction, each variable has one system, and every automaton ignores padding and accepts only
//! valid digits. A regular part is a statement about numbers, so the laws of logic and arithmetic
//! hold for it.
//!
//! The walk goes from the leaves up. It collects each regular part, as large as possible, in a
//! [`Deferred`], and has the planner evaluate it only when it must. Any other part goes to the
//! literal evaluator. If the result of that happens to be regular, it can join a regular part
//! again.

use std::collections::BTreeSet;
use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{Automaton, System, Track, as_letter, label_of};

use super::deferred::Deferred;
use super::formula::FormulaKind;
use super::literal::Shortcut;
use super::lower::leading_system;
use super::plan::{Entry, Node, Wanted, translate};
use super::{Formula, Literal, Piecewise, PlanCache, Relation, Strategy, Term, TermKind, Var};
use crate::base::diagnostic::{At, Result, Span};
use crate::syntax::ast::{Comparison, Connective, Quantifier};

/// The planner recurses, so a deeper part is evaluated before the walk goes on.
const MOST_DEFERRED_DEPTH: usize = 24;
/// What it costs to put one subformula into the planner's form.
const STEPS_PER_SUBFORMULA: usize = 100;
/// Each connective looks at all the loose atoms to its left again.
const STEPS_PER_LOOSE_ATOM: usize = 20;

#[derive(Clone, Copy)]
pub(crate) struct Evaluator<'a> {
    pub literal: Literal<'a>,
    pub cache: &'a PlanCache,
}

pub(crate) struct Outcome {
    pub relation: Relation,
    /// The formula in the planner's form, if it is regular as a whole.
    node: Option<Node>,
}

/// A subformula that the walk has passed.
enum Part<'f> {
    Finished(Relation),
    Deferred(Deferred<'f>),
}

impl Part<'_> {
    fn verdict(&self) -> Option<bool> {
        match self {
            Part::Finished(relation) => relation.verdict(),
            Part::Deferred(_) => None,
        }
    }

    fn has_only_sets_of_symbols(&self) -> bool {
        let is_set = |track: &Track| track.system().is_none();
        match self {
            Part::Finished(relation) => {
                relation.verdict().is_none() && relation.tracks.iter().all(is_set)
            }
            Part::Deferred(_) => false,
        }
    }
}

impl Evaluator<'_> {
    pub fn evaluate(&self, formula: &Formula) -> Result<Relation> {
        Ok(self.outcome(formula)?.relation)
    }

    pub fn outcome(&self, formula: &Formula) -> Result<Outcome> {
        self.cache.inherit_formulas(self.literal.library);
        let part = self.walk(formula)?;
        let node = match &part {
            Part::Deferred(deferred) if deferred.loose.is_empty() => Some(deferred.node.clone()),
            _ => None,
        };
        Ok(Outcome {
            relation: self.finish(part, formula.span)?,
            node,
        })
    }

    /// Like [`Evaluator::outcome`], but the relation has exactly these tracks, in this order. A
    /// track could otherwise be lost: `x=1 | 1=1` is just true.
    pub fn outcome_on(&self, formula: &Formula, variables: &[Var]) -> Result<Outcome> {
        let mut outcome = self.outcome(formula)?;
        let track = Track::Number(self.leading_system(formula)?);
        let wanted = variables.iter().map(|&variable| (variable, &track));
        let relation = outcome.relation.widened(wanted, self.meter())?;
        outcome.relation = relation.ordered(variables, self.meter())?;
        Ok(outcome)
    }

    /// The automaton of an outcome, for later commands to call. The planner keeps its formula.
    pub fn predicate(&self, outcome: &Outcome) -> Arc<Automaton> {
        let automaton = outcome.relation.automaton();
        let Some(node) = &outcome.node else {
            return Arc::new(automaton);
        };
        // A regular formula accepts valid digits only, which saves finding out.
        let automaton = Arc::new(automaton.known_valid());
        self.cache
            .define(&automaton, &outcome.relation.variables, node);
        automaton
    }

    /// The system in force at the first atom, which a variable gets if nothing else gives it one.
    pub fn leading_system(&self, formula: &Formula) -> Result<Arc<System>> {
        leading_system(formula, self.literal.library, self.meter())
    }

    /// The values that a term of letters and constants may take; `None` for any other term.
    pub fn letter_values(&self, term: &Piecewise) -> Result<Option<Vec<BigInt>>> {
        let mut values = Vec::new();
        let mut seen = BTreeSet::new();
        for case in &term.cases {
            let of_case = self
                .literal
                .letter_values(&case.term, &|argument| self.evaluate(argument))?;
            let Some(of_case) = of_case else {
                return Ok(None);
            };
            values.extend(
                of_case
                    .into_iter()
                    .filter(|value| seen.insert(value.clone())),
            );
        }
        Ok(Some(values))
    }

    /// The word whose letters are the values of `term`, if that is plain arithmetic on letters. Then
    /// one product for each operator makes it, where otherwise each value is evaluated apart.
    pub fn word_of(&self, term: &Piecewise, system: &Arc<System>) -> Result<Option<Relation>> {
        let is_arithmetic = |term: &&Term| matches!(term.kind, TermKind::Chain(..));
        let Some(term) = term
            .as_plain()
            .filter(is_arithmetic)
            .filter(|_| self.is_planning())
        else {
            return Ok(None);
        };
        let zero = Term::constant(BigInt::ZERO, term.span);
        let atom = Formula::compare(term.clone(), Comparison::Equal, zero, system);
        let translation = translate(&atom, self.literal.operations.variables, self.meter())?;
        let Some(translation) = translation.filter(|translation| translation.loose.is_empty())
        else {
            return Ok(None);
        };
        let Some(letters) = self.planner().left_letters(&translation.node)? else {
            return Ok(None);
        };
        let labels = letters
            .values
            .iter()
            .map(|value| as_letter(value).map(label_of));
        let Some(labels) = std::iter::once(Some(0))
            .chain(labels)
            .collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let word = letters
            .relation
            .relabelled(self.meter(), |label| labels[label as usize])?;
        let tracks = translation
            .tracks
            .iter()
            .map(|(variable, track)| (*variable, track));
        Ok(Some(word.widened(tracks, self.meter())?))
    }

    /// The witnesses of a true sentence that starts with `E`, or the counterexamples to a false one
    /// that starts with `A`. `None` for any other sentence.
    ///
    /// The relation is on the leading variables, in the order written. It has the first such tuple,
    /// and may lack the others.
    pub fn evidence(&self, sentence: &Formula, verdict: bool) -> Result<Option<Relation>> {
        let mut body = sentence;
        let mut truth = verdict;
        let mut variables = Vec::new();
        // The hidden variable of a term such as `$f(3)` is no choice of the user's.
        let is_written =
            |&variable: &Var| self.literal.operations.variables.name(variable).is_some();
        loop {
            match (&body.kind, truth) {
                (FormulaKind::Not(inner), _) => {
                    body = inner;
                    truth = !truth;
                }
                (FormulaKind::Quantified(Quantifier::Exists, more, inner), true)
                | (FormulaKind::Quantified(Quantifier::All, more, inner), false)
                    if more.iter().all(is_written) =>
                {
                    variables.extend(more);
                    body = inner;
                }
                _ => break,
            }
        }
        if variables.is_empty() {
            return Ok(None);
        }
        let mut part = self.walk(body)?;
        if !truth {
            part = self.negate(part, body.span)?;
        }
        let choices = self.finish_for(part, Wanted::First(&variables), body.span)?;
        if choices.variables.is_empty() {
            return Ok(None);
        }
        Ok(Some(choices.ordered(&variables, self.meter())?))
    }

    /// A relation that has the first tuple of `formula`, with its `variables` in this order. It may
    /// lack the others.
    pub fn first_of(&self, formula: &Formula, variables: &[Var]) -> Result<Relation> {
        self.finish_for(self.walk(formula)?, Wanted::First(variables), formula.span)
    }

    fn meter(&self) -> &Meter<'_> {
        self.literal.operations.meter()
    }

    fn planner(&self) -> Entry<'_> {
        Entry {
            projector: self.literal.operations.projector,
            variables: self.literal.operations.variables,
            cache: self.cache,
        }
    }

    fn is_planning(&self) -> bool {
        self.literal.operations.projector.strategy != Strategy::Literal
    }

    /// Evaluates what must be evaluated now, and leaves the rest deferred.
    fn walk<'f>(&self, formula: &'f Formula) -> Result<Part<'f>> {
        if !self.is_planning() {
            return self.literal.evaluate(formula).map(Part::Finished);
        }
        self.meter().spend(STEPS_PER_SUBFORMULA).at(formula.span)?;
        let part = self.gather(formula).at(formula.span)?;
        self.settle(part, formula.span)
    }

    /// Walks the operands, and applies the outermost operator to their parts.
    fn gather<'f>(&self, formula: &'f Formula) -> Result<Part<'f>> {
        let span = formula.span;
        match &formula.kind {
            FormulaKind::Compare { .. } | FormulaKind::Call(_) => self.atom(formula),
            FormulaKind::Not(operand) => self.negate(self.walk(operand)?, span),
            FormulaKind::Reverse(operand) => {
                let operand = self.evaluate(operand)?;
                self.literal.reversal(&operand, span).map(Part::Finished)
            }
            FormulaKind::Quantified(quantifier, variables, body) => {
                self.quantify(*quantifier, variables, self.walk(body)?, span)
            }
            FormulaKind::Chain(first, links) => self.chain(first, links),
        }
    }

    fn chain<'f>(
        &self,
        first: &'f Formula,
        links: &'f [(Connective, Formula)],
    ) -> Result<Part<'f>> {
        let is_conjunction = links
            .iter()
            .all(|(connective, _)| *connective == Connective::And);
        // A part on sets of symbols waits for the end of a conjunction, by when the other
        // conjuncts may have given its variables their systems. One with a number may not wait,
        // since a variable keeps the system that it has furthest to the left.
        let mut waiting = Vec::new();
        let mut walk = |operand| -> Result<Part> {
            let part = self.walk(operand)?;
            if is_conjunction && part.has_only_sets_of_symbols() {
                waiting.push(part);
                return Ok(Part::Finished(Relation::constant(true)));
            }
            Ok(part)
        };
        let mut left = walk(first)?;
        let mut span = first.span;
        for (connective, operand) in links {
            let right = walk(operand)?;
            span = first.span.to(operand.span);
            left = self.settle(self.connect(left, *connective, right, span)?, span)?;
        }
        for part in waiting {
            left = self.connect(left, Connective::And, part, span)?;
        }
        Ok(left)
    }

    /// Evaluates a part now if it cannot wait. A closed part cannot, because its truth decides
    /// which tracks the result has. A deep one cannot, because the planner recurses.
    fn settle<'f>(&self, part: Part<'f>, span: Span) -> Result<Part<'f>> {
        match &part {
            Part::Deferred(deferred)
                if deferred.is_closed() || deferred.depth > MOST_DEFERRED_DEPTH =>
            {
                self.finish(part, span).map(Part::Finished)
            }
            _ => Ok(part),
        }
    }

    /// Has the planner evaluate a part, if that is still to be done.
    fn finish(&self, part: Part, span: Span) -> Result<Relation> {
        self.finish_for(part, Wanted::All, span)
    }

    fn finish_for(&self, part: Part, mut wanted: Wanted, span: Span) -> Result<Relation> {
        let deferred = match part {
            Part::Finished(relation) => return Ok(relation),
            Part::Deferred(deferred) => deferred,
        };
        // The first tuple of `node` may be one that the loose atoms reject.
        if !deferred.loose.is_empty() {
            wanted = Wanted::All;
        }
        let planned = self.planner().plan(&deferred.node, wanted).at(span)?;
        // The planner drops a variable that does not matter, but the result has its track.
        let written = deferred
            .tracks
            .iter()
            .map(|(variable, track)| (*variable, track));
        let mut relation = planned.widened(written, self.meter()).at(span)?;
        for atom in deferred.loose {
            let atom = self.literal_atom(atom.formula)?;
            relation = atom.and(&relation, self.meter()).at(span)?;
        }
        Ok(relation)
    }

    /// Hands a finished part back to the planner, if it turned out to be regular.
    fn defer<'f>(&self, part: Part<'f>) -> MeteredResult<Part<'f>> {
        let Part::Finished(relation) = &part else {
            return Ok(part);
        };
        let automaton = relation.automaton();
        let is_understood =
            |track: &Track| track.system().is_some_and(|system| system.is_understood());
        let is_regular = self.is_planning()
            && relation.tracks.iter().all(is_understood)
            && automaton.ignores_padding()
            && automaton.loose_tracks(self.meter())?.is_empty();
        if !is_regular {
            return Ok(part);
        }
        let node = Node::leaf(Arc::new(automaton), &relation.variables);
        let tracks = relation
            .columns()
            .map(|(variable, track)| (variable, track.clone()));
        Ok(Part::Deferred(Deferred::new(node, tracks.collect())))
    }

    fn atom<'f>(&self, atom: &'f Formula) -> Result<Part<'f>> {
        match translate(atom, self.literal.operations.variables, self.meter())? {
            Some(translation) => Ok(Part::Deferred(Deferred::atom(atom, translation))),
            None => self.literal_atom(atom).map(Part::Finished),
        }
    }

    fn literal_atom(&self, atom: &Formula) -> Result<Relation> {
        self.literal.atom(atom, &|argument| self.evaluate(argument))
    }

    fn negate<'f>(&self, part: Part<'f>, span: Span) -> Result<Part<'f>> {
        match self.defer(part)? {
            Part::Finished(relation) => self.literal.negation(&relation, span).map(Part::Finished),
            Part::Deferred(deferred) => Ok(Part::Deferred(deferred.negated())),
        }
    }

    fn quantify<'f>(
        &self,
        quantifier: Quantifier,
        variables: &[Var],
        body: Part<'f>,
        span: Span,
    ) -> Result<Part<'f>> {
        if quantifier == Quantifier::All {
            let counterexamples = self.negate(body, span)?;
            let refutable = self.quantify(Quantifier::Exists, variables, counterexamples, span)?;
            return self.negate(refutable, span);
        }
        match self.defer(body)? {
            Part::Deferred(body) if quantifier == Quantifier::Exists && body.loose.is_empty() => {
                Ok(Part::Deferred(body.exists(variables, span)))
            }
            body => {
                let body = self.finish(body, span)?;
                let relation = self
                    .literal
                    .quantified(quantifier, variables, &body, span)?;
                Ok(Part::Finished(relation))
            }
        }
    }

    fn connect<'f>(
        &self,
        left: Part<'f>,
        connective: Connective,
        right: Part<'f>,
        span: Span,
    ) -> Result<Part<'f>> {
        let (shortcut, other) = match (left.verdict(), right.verdict()) {
            (Some(left), _) => (Shortcut::after(left, connective), right),
            (_, Some(right)) => (Shortcut::before(connective, right), left),
            _ => return self.connect_open(left, connective, right, span),
        };
        match shortcut {
            Shortcut::Same => Ok(other),
            Shortcut::Negated => self.negate(other, span),
            Shortcut::Constant(verdict) => Ok(Part::Finished(Relation::constant(verdict))),
        }
    }

    /// Where `part` has a track such as `{0,1}` and its `neighbour` has a system for the same
    /// variable, gives the track that system and drops its invalid digits. Any connective would do
    /// the same, and doing it first may make `part` regular.
    fn beside<'f>(&self, part: Part<'f>, neighbour: &Part) -> MeteredResult<Part<'f>> {
        let (Part::Finished(relation), Part::Deferred(neighbour)) = (&part, neighbour) else {
            return Ok(part);
        };
        let mut tracks = relation.tracks.clone();
        let mut changed = Vec::new();
        for (position, variable) in relation.variables.iter().enumerate() {
            if let Some(track) = neighbour.tracks.get(variable)
                && tracks[position].system().is_none()
                && tracks[position].digits() == track.digits()
            {
                tracks[position] = track.clone();
                changed.push(position);
            }
        }
        if changed.is_empty() {
            return Ok(part);
        }
        let dfa = Automaton::cut_on(
            &tracks,
            &changed,
            relation.dfa.copied(self.meter())?,
            self.meter(),
        )?;
        self.defer(Part::Finished(Relation {
            tracks,
            ..relation.with_dfa(dfa)
        }))
    }

    /// Connects two parts that both have free variables.
    fn connect_open<'f>(
        &self,
        left: Part<'f>,
        connective: Connective,
        right: Part<'f>,
        span: Span,
    ) -> Result<Part<'f>> {
        let left = self.defer(left)?;
        let right = self.defer(right)?;
        if let Part::Deferred(left) = &left {
            self.meter()
                .spend(STEPS_PER_LOOSE_ATOM * left.loose.len())?;
        }
        let left = self.beside(left, &right)?;
        let right = self.beside(right, &left)?;
        match (left, right) {
            (Part::Deferred(left), Part::Deferred(right)) if left.agrees_with(&right) => {
                Ok(Part::Deferred(left.connected(connective, right)))
            }
            (left, right) => {
                let left = self.finish(left, span)?;
                let right = self.finish(right, span)?;
                self.literal
                    .connected(left, connective, right, span)
                    .map(Part::Finished)
            }
        }
    }
}
