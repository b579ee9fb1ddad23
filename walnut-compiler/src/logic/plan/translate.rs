//! Turns a comparison or a call into the planner's form, if it is regular.
//!
//! Whatever is doubtful or wrong is left to the literal evaluator, which then gives the warning or the error.

use std::collections::BTreeSet;
use std::sync::Arc;

use num_bigint::BigInt;

use super::affine::{AT_LEAST_ZERO, Affine, Linear, MOST_CONSTANT, Shared};
use super::node::{Annotation, Applied, Letter, Node};
use crate::base::meter::{MeteredResult, Stop};
use crate::logic::formula::{Application, FormulaKind, TermKind, calculate};
use crate::logic::{Context, Expression, Formula, Term, Var};
use crate::numeration::{Automaton, Direction, Range, System, Track};
use crate::syntax::ast::{Arithmetic, Comparison};

/// A term of letters with more possible values than this is not split into cases.
const MOST_VALUES: usize = 1 << 10;

/// The node, the track of each variable, and the variables on which the atom accepts invalid digits too.
pub(in crate::logic) type Translation = (Node, Vec<(Var, Track)>, Vec<Var>);

pub(in crate::logic) fn translate(
    context: &mut Context,
    atom: &Formula,
) -> MeteredResult<Option<Translation>> {
    let (tracks, conditions, naturals, arguments, temporaries, loose) = Default::default();
    let mut translator = Translator {
        context,
        direction: None,
        tracks,
        conditions,
        naturals,
        arguments,
        temporaries,
        loose,
        stop: None,
    };
    let node = translator.atom(atom);
    translator
        .stop
        .map_or_else(|| Ok(node.map(|node| translator.finish(node))), Err)
}

enum Value {
    /// A sum, and its system unless it is a bare variable.
    Number(Affine, Option<Arc<System>>),
    /// With every value that it might take.
    Letters(Letter, BTreeSet<BigInt>),
}

struct Translator<'a, 'c> {
    context: &'a mut Context<'c>,
    direction: Option<Direction>,
    tracks: Vec<(Var, Track)>,
    /// The definitions of the temporaries.
    conditions: Vec<Node>,
    /// The differences, which exist only where they are not negative.
    naturals: Vec<(Affine, Arc<System>)>,
    /// The arguments, which an atom checks for itself.
    arguments: Vec<Affine>,
    temporaries: Vec<Var>,
    loose: Vec<Var>,
    stop: Option<Stop>,
}

impl Translator<'_, '_> {
    fn finish(&mut self, node: Node) -> Translation {
        let mut parts = std::mem::take(&mut self.conditions);
        for (difference, system) in &self.naturals {
            if !self.arguments.iter().any(|argument| {
                difference.plus(-1, argument).is_some_and(|excess| {
                    excess.is_natural() && self.is_natural(&excess, argument, system)
                })
            }) {
                parts.push(Linear::node(system, difference, AT_LEAST_ZERO));
            }
        }
        parts.push(node);
        self.tracks
            .retain(|(variable, _)| !self.temporaries.contains(variable));
        let node = Node::exists(
            std::mem::take(&mut self.temporaries),
            Node::and(parts),
            None,
        );
        (
            node,
            std::mem::take(&mut self.tracks),
            std::mem::take(&mut self.loose),
        )
    }

    /// Whether both sums are over variables of `system`, which has no negative numbers.
    fn is_natural(&self, excess: &Affine, argument: &Affine, system: &Arc<System>) -> bool {
        let own = Track::Number(system.clone());
        excess.terms.iter().chain(&argument.terms).all(|term| {
            self.tracks
                .iter()
                .any(|(variable, track)| *variable == term.0 && *track == own)
        })
    }

    fn atom(&mut self, atom: &Formula) -> Option<Node> {
        let (left, comparison, right, system) = match &atom.kind {
            FormulaKind::Call(application) if application.automaton.tracks.is_empty() => {
                return application.automaton.verdict().map(Node::Constant);
            }
            FormulaKind::Call(application) => return self.applied(application).map(Node::Call),
            FormulaKind::Compare {
                left,
                comparison,
                right,
                system,
            } => (self.value(left)?, *comparison, self.value(right)?, system),
            _ => return None,
        };
        let difference = match (left, right) {
            (
                Value::Letters(Letter::Constant(left), _),
                Value::Letters(Letter::Constant(right), _),
            ) => {
                return Some(Node::Constant(comparison.holds(&left, &right)));
            }
            (Value::Letters(left, _), Value::Letters(right, _)) => {
                return Some(Node::Letters(Box::new([left, right]), comparison));
            }
            (left, right) => self
                .number(left, system)?
                .plus(-1, &self.number(right, system)?)?,
        };
        let (low, high) = match comparison {
            Comparison::Equal | Comparison::Unequal => (Some(0), Some(0)),
            Comparison::Less => (None, Some(-1)),
            Comparison::AtMost => (None, Some(0)),
            Comparison::Greater => (Some(1), None),
            Comparison::AtLeast => (Some(0), None),
        };
        let node = Linear::node(system, &difference, Range { low, high });
        Some(if comparison == Comparison::Unequal {
            node.negated()
        } else {
            node
        })
    }

    fn halted<T>(&mut self, result: MeteredResult<T>) -> Option<T> {
        result.map_err(|stop| self.stop = Some(stop)).ok()
    }

    /// Notes that `system` is in use, and that it is the system of `variable`.
    fn assign(&mut self, variable: Option<Var>, system: &Arc<System>) -> Option<()> {
        let track = Track::Number(system.clone());
        let known = self
            .tracks
            .iter()
            .find(|(known, _)| Some(*known) == variable)
            .map(|(_, own)| *own == track);
        if let (Some(variable), None) = (variable, known) {
            self.tracks.push((variable, track));
        }
        (known != Some(false)
            && system.is_understood()
            && *self.direction.get_or_insert(system.direction()) == system.direction())
        .then_some(())
    }

    fn temporary(&mut self, system: &Arc<System>) -> Option<Affine> {
        let variable = self.context.variable("");
        self.temporaries.push(variable);
        self.assign(Some(variable), system)
            .map(|()| Affine::variable(variable))
    }

    fn applied(&mut self, application: &Application) -> Option<Applied> {
        let automaton = &application.automaton;
        if !automaton.ignores_padding() {
            return None;
        }
        let loose = self.halted(automaton.loose_tracks(self.context.meter))?;
        let mut arguments: Vec<Affine> = Vec::new();
        for (position, (argument, track)) in application
            .arguments
            .iter()
            .zip(&automaton.tracks)
            .enumerate()
        {
            let (Expression::Term(term, ambient), Track::Number(system)) = (argument, track) else {
                return None;
            };
            let value = self.value(term)?;
            let is_new_variable =
                matches!(&value, Value::Number(sum, None) if !arguments.contains(sum));
            if !(is_new_variable
                || matches!(value, Value::Number(_, Some(_)))
                || Arc::ptr_eq(ambient, system))
            {
                return None;
            }
            let sum = self.number(value, system)?;
            if is_new_variable && loose.contains(&position) {
                self.loose.extend(sum.as_variable());
            }
            if !system.has_negatives() {
                self.arguments.push(sum.clone());
            }
            arguments.push(sum);
        }
        let automaton = if loose.is_empty() {
            automaton.clone()
        } else {
            self.halted(automaton.without_invalid(self.context.meter))?
        };
        Some(Applied {
            automaton: Shared(automaton),
            arguments,
            name: Annotation(application.name.as_str().into()),
        })
    }

    /// The value as a sum in `system`.
    fn number(&mut self, value: Value, system: &Arc<System>) -> Option<Affine> {
        self.assign(None, system)?;
        match value {
            Value::Number(sum, None) => self.assign(sum.as_variable(), system).map(|()| sum),
            Value::Number(sum, Some(own)) => Arc::ptr_eq(&own, system).then_some(sum),
            Value::Letters(Letter::Constant(value), _) => match small(&value, system) {
                Some(value) => Some(Affine::constant(value)),
                None => {
                    let digits = self.halted(system.encode(&value, self.context.meter))??;
                    let temporary = self.temporary(system)?;
                    let spelling = self.halted(system.spelling(&digits, self.context.meter))?;
                    self.conditions.push(Node::applied(
                        Arc::new(Automaton::predicate(
                            vec![Track::Number(system.clone())],
                            spelling,
                        )),
                        vec![temporary.clone()],
                    ));
                    Some(temporary)
                }
            },
            Value::Letters(letter, values) => {
                self.cases(&letter, &values, system, |result, value| {
                    Some(Linear::node(
                        system,
                        &result.plus(-1, &Affine::constant(value))?,
                        Range::ZERO,
                    ))
                })
            }
        }
    }

    /// A temporary that `case` defines for each value of `letter`.
    fn cases(
        &mut self,
        letter: &Letter,
        values: &BTreeSet<BigInt>,
        system: &Arc<System>,
        case: impl Fn(&Affine, i64) -> Option<Node>,
    ) -> Option<Affine> {
        let result = self.temporary(system)?;
        let branch = |value: &BigInt| {
            let has_value = match letter {
                Letter::Constant(_) => Node::TRUE,
                _ => Node::Letters(
                    Box::new([letter.clone(), Letter::Constant(value.clone())]),
                    Comparison::Equal,
                ),
            };
            Some(Node::and([
                has_value,
                case(&result, small(value, system)?)?,
            ]))
        };
        self.conditions.push(Node::or(
            values.iter().map(branch).collect::<Option<Vec<_>>>()?,
        ));
        Some(result)
    }

    fn value(&mut self, term: &Term) -> Option<Value> {
        match &term.kind {
            TermKind::Constant(value) => Some(Value::Letters(
                Letter::Constant(value.clone()),
                BTreeSet::from([value.clone()]),
            )),
            TermKind::Variable(variable) => Some(Value::Number(Affine::variable(*variable), None)),
            TermKind::Letter(application) => {
                let read = self.applied(application)?;
                Some(Value::Letters(
                    Letter::Read(read),
                    application
                        .automaton
                        .letters()
                        .into_iter()
                        .map(BigInt::from)
                        .collect(),
                ))
            }
            TermKind::Chain(first, steps) => {
                steps.iter().try_fold(self.value(first)?, |left, step| {
                    let right = self.value(&step.operand)?;
                    self.calculate(left, step.operator, right, &step.system)
                })
            }
        }
    }

    fn calculate(
        &mut self,
        left: Value,
        operator: Arithmetic,
        right: Value,
        system: &Arc<System>,
    ) -> Option<Value> {
        let sum = match (left, operator, right) {
            (Value::Letters(left, lefts), _, Value::Letters(right, rights)) => {
                let pairs = (lefts.len() * rights.len() <= 16 * MOST_VALUES).then(|| {
                    lefts
                        .iter()
                        .flat_map(|left| rights.iter().map(move |right| (left, right)))
                })?;
                let values: BTreeSet<BigInt> = pairs
                    .map(|(left, right)| calculate(left, operator, right).ok())
                    .collect::<Option<_>>()?;
                let (first, mut steps) = if let Letter::Chain(first, steps) = left {
                    (first, steps)
                } else {
                    (Box::new(left), Vec::new())
                };
                steps.push((operator, right));
                return (values.len() <= MOST_VALUES)
                    .then_some(Value::Letters(Letter::Chain(first, steps), values));
            }
            (left, Arithmetic::Add, right) => self
                .number(left, system)?
                .plus(1, &self.number(right, system)?)?,
            (left, Arithmetic::Subtract, right) => {
                let difference = self
                    .number(left, system)?
                    .plus(-1, &self.number(right, system)?)?;
                self.naturals.extend(
                    (!system.has_negatives()).then(|| (difference.clone(), system.clone())),
                );
                difference
            }
            (Value::Letters(Letter::Constant(factor), _), Arithmetic::Multiply, number)
            | (number, Arithmetic::Multiply, Value::Letters(Letter::Constant(factor), _)) => self
                .number(number, system)?
                .times(small(&factor, system)?)?,
            (Value::Letters(letter, values), Arithmetic::Multiply, number)
            | (number, _, Value::Letters(letter, values)) => {
                let operand = self.number(number, system)?;
                self.cases(&letter, &values, system, |result, value| match operator {
                    Arithmetic::Multiply => Some(Linear::node(
                        system,
                        &result.plus(-value, &operand)?,
                        Range::ZERO,
                    )),
                    _ if value == 0 => None,
                    _ => Some(Linear::node(
                        system,
                        &operand.plus(-value, result)?,
                        Range {
                            low: Some((value + 1).min(0)),
                            high: Some((value - 1).max(0)),
                        },
                    )),
                })?
            }
            _ => return None,
        };
        Some(Value::Number(sum, Some(system.clone())))
    }
}

/// The value, if it is a number of the system that fits a sum.
fn small(value: &BigInt, system: &System) -> Option<i64> {
    i64::try_from(value).ok().filter(|&value| {
        value.unsigned_abs() <= MOST_CONSTANT as u64 && (value >= 0 || system.has_negatives())
    })
}
