//! Walks a formula, gathering its regular parts for the planner and evaluating the rest literally.
//!
//! A part is *regular* if all its tracks are numbers in one direction, each variable has one system, and every
//! automaton in it ignores padding and accepts only valid digits. Then it speaks of numbers, and may be rewritten.

use std::sync::Arc;

use super::formula::FormulaKind;
use super::plan::{Node, translate};
use super::{Context, Formula, Relation, Strategy, Var};
use crate::base::diagnostic::{At, Diagnostic, Result, Span};
use crate::base::meter::MeteredResult;
use crate::numeration::Track;
use crate::syntax::ast::{Connective, Quantifier};

/// The planner recurses, so a deeper part is evaluated before the walk goes on.
const MOST_DEFERRED_DEPTH: usize = 24;

enum Value<'f> {
    Done(Relation),
    Deferred(Deferred<'f>),
}

/// The conjunction of `node` and the `loose` atoms.
struct Deferred<'f> {
    node: Node,
    /// The variables of `node` as it was written, some of which it may have lost since.
    tracks: Vec<(Var, Track)>,
    loose: Vec<Loose<'f>>,
    depth: usize,
}

/// An atom that would be regular if it did not accept invalid digits for `variables`. It becomes so as soon as an
/// operator or a neighbour removes them, which is how most published words are used.
struct Loose<'f> {
    atom: &'f Formula,
    node: Node,
    tracks: Vec<(Var, Track)>,
    variables: Vec<Var>,
}

impl<'f> Deferred<'f> {
    fn all_tracks(&self) -> impl Iterator<Item = &(Var, Track)> + Clone {
        self.tracks
            .iter()
            .chain(self.loose.iter().flat_map(|loose| &loose.tracks))
    }

    fn agrees_with(&self, other: &Deferred) -> bool {
        let direction = self.all_tracks().next().map(|(_, track)| track.direction());
        other.all_tracks().all(|(variable, track)| {
            Some(track.direction()) == direction
                && self
                    .all_tracks()
                    .all(|(own, own_track)| own != variable || own_track == track)
        })
    }

    fn and(&mut self, node: Node, tracks: Vec<(Var, Track)>) {
        self.node = Node::and([std::mem::replace(&mut self.node, Node::TRUE), node]);
        for entry in tracks {
            if !self.tracks.iter().any(|own| own.0 == entry.0) {
                self.tracks.push(entry);
            }
        }
    }

    /// Absorbs the loose atoms: all if invalid words are about to be removed, or else those that cannot show any.
    fn tighten(mut self, all: bool) -> Self {
        for loose in std::mem::take(&mut self.loose) {
            if all
                || loose
                    .variables
                    .iter()
                    .all(|variable| self.tracks.iter().any(|own| own.0 == *variable))
            {
                self.and(loose.node, loose.tracks);
            } else {
                self.loose.push(loose);
            }
        }
        self
    }
}

impl Value<'_> {
    fn verdict(&self) -> Option<bool> {
        if let Value::Done(relation) = self {
            relation.verdict()
        } else {
            None
        }
    }
}

impl Context<'_> {
    pub fn evaluate(&mut self, formula: &Formula) -> Result<Relation> {
        self.evaluate_checked(formula).map(|(relation, _)| relation)
    }

    /// Also says whether the result is known to accept valid words only.
    pub fn evaluate_checked(&mut self, formula: &Formula) -> Result<(Relation, bool)> {
        let value = self.walk(formula)?;
        let is_valid = matches!(&value, Value::Deferred(deferred) if deferred.loose.is_empty());
        Ok((self.force(value, formula.span)?, is_valid))
    }

    /// Like [`Context::evaluate_checked`], but with exactly these tracks, even if a closed part absorbs a variable.
    pub fn evaluate_on(
        &mut self,
        formula: &Formula,
        variables: &[Var],
    ) -> Result<(Relation, bool)> {
        let (relation, is_valid) = self.evaluate_checked(formula)?;
        let track = Track::Number(self.leading_system(formula)?);
        let relation = relation.widened(
            variables.iter().map(|&variable| (variable, &track)),
            self.meter,
        )?;
        Ok((relation.ordered(variables, self.meter)?, is_valid))
    }

    /// For a sentence that one choice of its leading variables settles: all such choices, in the order written.
    pub fn evidence(&mut self, sentence: &Formula, verdict: bool) -> Result<Option<Relation>> {
        let mut body = sentence;
        let mut wanted = verdict;
        let mut variables = Vec::new();
        loop {
            match &body.kind {
                FormulaKind::Not(inner) => (body, wanted) = (inner, !wanted),
                FormulaKind::Quantified(
                    quantifier @ (Quantifier::Exists | Quantifier::All),
                    more,
                    inner,
                ) if (*quantifier == Quantifier::Exists) == wanted => {
                    variables.extend(more);
                    body = inner;
                }
                _ => break,
            }
        }
        if variables.is_empty() {
            return Ok(None);
        }
        let value = self.walk(body)?;
        let value = if wanted {
            value
        } else {
            self.negate(value, body.span)?
        };
        let relation = self
            .force(value, body.span)?
            .ordered(&variables, self.meter)?;
        Ok((!relation.variables.is_empty()).then_some(relation))
    }

    fn walk<'f>(&mut self, formula: &'f Formula) -> Result<Value<'f>> {
        let span = formula.span;
        let value = match &formula.kind {
            FormulaKind::Compare { .. } | FormulaKind::Call(_) => self.atom(formula),
            FormulaKind::Not(operand) => self
                .walk(operand)
                .and_then(|operand| self.negate(operand, span)),
            FormulaKind::Reverse(operand) => self
                .evaluate(operand)
                .and_then(|operand| self.step(span, |context| context.reverse(&operand))),
            FormulaKind::Quantified(quantifier, variables, body) => self
                .walk(body)
                .and_then(|body| self.quantify(*quantifier, variables, body, span)),
            FormulaKind::Chain(first, links) => {
                links
                    .iter()
                    .try_fold(self.walk(first)?, |left, (connective, operand)| {
                        let right = self.walk(operand)?;
                        let span = first.span.to(operand.span);
                        self.combine(left, *connective, right, span)
                            .and_then(|value| self.settle(value, span))
                    })
            }
        };
        self.settle(value.at(span)?, span)
    }

    /// A closed part collapses to its verdict at once, since that decides which tracks the result has.
    fn settle<'f>(&mut self, value: Value<'f>, span: Span) -> Result<Value<'f>> {
        match &value {
            Value::Deferred(deferred)
                if deferred.all_tracks().next().is_none()
                    || deferred.depth > MOST_DEFERRED_DEPTH =>
            {
                self.force(value, span).map(Value::Done)
            }
            _ => Ok(value),
        }
    }

    /// Runs and logs one literal operation.
    fn step<'f>(
        &mut self,
        span: Span,
        operation: impl FnOnce(&mut Self) -> Result<Relation>,
    ) -> Result<Value<'f>> {
        let text = self.quote(span);
        let warned = self.warnings.len();
        let started = self.announce(&text);
        let relation = operation(self).at(span)?;
        self.record(&text, &relation, started.elapsed());
        let placed: Vec<Diagnostic> = self
            .warnings
            .drain(warned..)
            .map(|warning| warning.at(span))
            .collect();
        self.warnings.extend(placed);
        Ok(Value::Done(relation))
    }

    fn force(&mut self, value: Value, span: Span) -> Result<Relation> {
        let deferred = match value {
            Value::Done(relation) => return Ok(relation),
            Value::Deferred(deferred) => deferred,
        };
        self.culprit = None;
        let planned = self.plan(&deferred.node).and_then(|relation| {
            relation.widened(
                deferred
                    .tracks
                    .iter()
                    .map(|(variable, track)| (*variable, track)),
                self.meter,
            )
        });
        let mut relation = planned.at(self.culprit.unwrap_or(span))?;
        for loose in deferred.loose {
            let atom = self.step(loose.atom.span, |context| context.literal_atom(loose.atom))?;
            relation = self
                .force(atom, span)?
                .and(&relation, self.meter)
                .at(span)?;
        }
        Ok(relation)
    }

    /// Hands a finished part back to the planner, if it turned out to be regular.
    fn defer<'f>(&mut self, value: Value<'f>) -> MeteredResult<Value<'f>> {
        let Value::Done(relation) = &value else {
            return Ok(value);
        };
        let automaton = relation.automaton();
        let understood = relation
            .tracks
            .iter()
            .all(|track| track.system().is_some_and(|system| system.is_understood()));
        if self.strategy == Strategy::Literal
            || !understood
            || !automaton.ignores_padding()
            || !automaton.loose_tracks(self.meter)?.is_empty()
        {
            return Ok(value);
        }
        let tracks = relation
            .variables
            .iter()
            .copied()
            .zip(relation.tracks.iter().cloned())
            .collect();
        Ok(Value::Deferred(Deferred {
            node: Node::leaf(Arc::new(automaton), &relation.variables),
            tracks,
            loose: Vec::new(),
            depth: 0,
        }))
    }

    fn atom<'f>(&mut self, atom: &'f Formula) -> Result<Value<'f>> {
        let translation = if self.strategy == Strategy::Literal {
            None
        } else {
            translate(self, atom)?
        };
        let Some((node, tracks, variables)) = translation else {
            return self.step(atom.span, |context| context.literal_atom(atom));
        };
        Ok(Value::Deferred(match variables.is_empty() {
            true => Deferred {
                node,
                tracks,
                loose: Vec::new(),
                depth: 0,
            },
            false => Deferred {
                node: Node::TRUE,
                tracks: Vec::new(),
                loose: vec![Loose {
                    atom,
                    node,
                    tracks,
                    variables,
                }],
                depth: 0,
            },
        }))
    }

    fn negate<'f>(&mut self, value: Value<'f>, span: Span) -> Result<Value<'f>> {
        match self.defer(value)? {
            Value::Done(relation) => {
                self.step(span, |context| Ok(relation.complement(context.meter)?))
            }
            Value::Deferred(deferred) => {
                let deferred = deferred.tighten(true);
                Ok(Value::Deferred(Deferred {
                    node: deferred.node.negated(),
                    depth: deferred.depth + 1,
                    ..deferred
                }))
            }
        }
    }

    fn quantify<'f>(
        &mut self,
        quantifier: Quantifier,
        variables: &[Var],
        body: Value<'f>,
        span: Span,
    ) -> Result<Value<'f>> {
        if quantifier == Quantifier::All {
            let refuted = self.negate(body, span)?;
            let refutable = self.quantify(Quantifier::Exists, variables, refuted, span)?;
            return self.negate(refutable, span);
        }
        match self.defer(body)? {
            Value::Deferred(mut body)
                if quantifier == Quantifier::Exists && body.loose.is_empty() =>
            {
                body.tracks
                    .retain(|(variable, _)| !variables.contains(variable));
                Ok(Value::Deferred(Deferred {
                    node: Node::exists(variables.to_vec(), body.node, Some(span)),
                    depth: body.depth + 1,
                    ..body
                }))
            }
            body => {
                let body = self.force(body, span)?;
                self.step(span, |context| {
                    if quantifier == Quantifier::Exists {
                        Ok(context.exists(&body, variables)?)
                    } else {
                        context.infinitely_many(&body, variables)
                    }
                })
            }
        }
    }

    fn combine<'f>(
        &mut self,
        left: Value<'f>,
        connective: Connective,
        right: Value<'f>,
        span: Span,
    ) -> Result<Value<'f>> {
        let truth = connective.truth();
        let (outcomes, other) = match (left.verdict(), right.verdict()) {
            (Some(left), _) => ([false, true].map(|right| truth.of(left, right)), right),
            (_, Some(right)) => ([false, true].map(|left| truth.of(left, right)), left),
            _ => return self.combine_open(left, connective, right, span),
        };
        match outcomes {
            [false, true] => Ok(other),
            [true, false] => self.negate(other, span),
            [verdict, _] => Ok(Value::Done(Relation::constant(verdict))),
        }
    }

    fn combine_open<'f>(
        &mut self,
        left: Value<'f>,
        connective: Connective,
        right: Value<'f>,
        span: Span,
    ) -> Result<Value<'f>> {
        let (mut left, right) = match (self.defer(left)?, self.defer(right)?) {
            (Value::Deferred(left), Value::Deferred(right)) if left.agrees_with(&right) => {
                (left, right)
            }
            (left, right) => {
                let left = self.force(left, span)?;
                let right = self.force(right, span)?;
                return self.step(span, |context| context.connect(&left, connective, &right));
            }
        };
        if connective == Connective::And {
            left.and(right.node, right.tracks);
            left.loose.extend(right.loose);
            return Ok(Value::Deferred(Deferred {
                depth: left.depth.max(right.depth + 1),
                ..left.tighten(false)
            }));
        }
        let mut left = left.tighten(true);
        let right = right.tighten(true);
        // A run of `|` stays one flat node.
        let deepens = usize::from(connective != Connective::Or || !left.node.is_disjunction());
        left.and(Node::TRUE, right.tracks);
        let node = match connective {
            Connective::Or => Node::or([left.node, right.node]),
            Connective::Implies => Node::or([left.node.negated(), right.node]),
            Connective::Xor => Node::iff(left.node, right.node).negated(),
            _ => Node::iff(left.node, right.node),
        };
        Ok(Value::Deferred(Deferred {
            node,
            depth: (left.depth + deepens).max(right.depth + 1),
            ..left
        }))
    }
}
