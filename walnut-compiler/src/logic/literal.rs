//! The literal meaning of comparisons, calls and connectives: one automaton operation for each operator.

use std::sync::Arc;

use num_bigint::{BigInt, Sign};

use super::arithmetic::Adder;
use super::formula::{Application, FormulaKind, TermKind};
use super::letters::Letters;
use super::lower::mismatch;
use super::{Context, Expression, Formula, Relation, Term, Var};
use crate::automata::Truth;
use crate::base::diagnostic::{At, Diagnostic, Result, Span, counted, fail};
use crate::base::meter::MeteredResult;
use crate::numeration::{System, Track};
use crate::syntax::ast::{Arithmetic, Comparison, Connective};

/// Temporaries, and the relations that say what they are.
#[derive(Default)]
struct Definitions {
    relations: Vec<Relation>,
    temporaries: Vec<Var>,
}

enum Value {
    Variable(Var),
    /// A temporary and its definition.
    Temporary(Var, Relation),
    /// A constant is a term of letters without any.
    Letters(Letters, Definitions),
}

impl Connective {
    pub(super) fn truth(self) -> Truth {
        match self {
            Connective::And => Truth::AND,
            Connective::Or => Truth::OR,
            Connective::Xor => Truth::XOR,
            Connective::Implies => Truth::IMPLIES,
            Connective::Iff => Truth::IFF,
        }
    }
}

/// Relates two variables and the temporary for their result.
type Operation<'a> = &'a dyn Fn(&mut Adder, Var, Var) -> MeteredResult<Relation>;

impl Context<'_> {
    pub(super) fn connect(
        &mut self,
        left: &Relation,
        connective: Connective,
        right: &Relation,
    ) -> Result<Relation> {
        self.check_systems(left, right, None)?;
        let relation = left.combine(connective.truth(), right, self.meter)?;
        Ok(if connective == Connective::And {
            relation
        } else {
            relation.only_valid(self.meter)?
        })
    }

    /// Two systems on one variable are an error if their digits differ, and otherwise a warning.
    /// `applied` names the automaton on the left, if that is what it is.
    pub fn check_systems(
        &mut self,
        left: &Relation,
        right: &Relation,
        applied: Option<&str>,
    ) -> Result<()> {
        for (&variable, other) in right.variables.iter().zip(&right.tracks) {
            let Some(own) = left
                .position(variable)
                .map(|position| &left.tracks[position])
                .filter(|own| *own != other)
            else {
                continue;
            };
            let subject = match (self.name(variable), applied) {
                ("", Some(applied)) => format!("an input of {applied}"),
                ("", None) => "a term".to_string(),
                (name, _) => format!("`{name}`"),
            };
            let systems = own.system().zip(other.system());
            let meant = [own, other]
                .into_iter()
                .filter_map(Track::system)
                .min_by_key(|system| applied.is_none() && system.name().to_string() == "msd_2");
            let hint = meant.filter(|_| systems.is_some()).map(|system| {
                format!(
                    "to work in {0}, start the predicate with `?{0}`",
                    system.name()
                )
            });
            if own.digits() != other.digits() {
                return Err(Diagnostic::error(format!(
                    "{subject} is in both {own} and {other}, whose digits differ"
                ))
                .with_hint(hint));
            }
            let warning = match (systems, applied) {
                (None, _) => continue,
                (Some((own, other)), Some(applied)) => mismatch(applied, own.name(), other.name()),
                _ => Diagnostic::warning(format!(
                    "{subject} is in both {own} and {other}, so the same digits mean two different numbers"
                ))
                .with_hint(hint),
            };
            self.warn(warning);
        }
        Ok(())
    }

    pub(super) fn exists(
        &mut self,
        relation: &Relation,
        variables: &[Var],
    ) -> MeteredResult<Relation> {
        let mut directions = relation.tracks.iter().filter_map(Track::direction);
        let first = directions.next();
        if variables
            .iter()
            .any(|&variable| relation.position(variable).is_some())
            && directions.any(|other| Some(other) != first)
        {
            let warning = Diagnostic::warning(
                "this quantifies over a mix of msd and lsd tracks, where a value that needs more digits than the others can be missed",
            );
            self.warn(warning.hinting("bring the tracks into one direction with `reverse`"));
        }
        self.project(relation, variables)
    }

    /// `E temporaries. relation & definitions`
    fn define(&mut self, mut relation: Relation, definitions: Definitions) -> Result<Relation> {
        for definition in &definitions.relations {
            relation = self.connect(&relation, Connective::And, definition)?;
        }
        Ok(self.exists(&relation, &definitions.temporaries)?)
    }

    /// [`Context::define`] for a relation that has read an automaton or a word. Its padding is repaired even if there
    /// is no temporary to quantify, as in Walnut.
    fn define_after_reading(
        &mut self,
        relation: Relation,
        definitions: Definitions,
    ) -> Result<Relation> {
        let relation = self.define(relation, definitions)?;
        Ok(self.with_padding_repaired(relation)?)
    }

    /// Both sides of a comparison of letters are read with one padding. Where padding does not matter, they are
    /// quantified in turn, which needs fewer tracks at once.
    fn define_both_sides(
        &mut self,
        relation: Relation,
        mut left: Definitions,
        right: Definitions,
    ) -> Result<Relation> {
        let mut parts = std::iter::once(&relation)
            .chain(&left.relations)
            .chain(&right.relations);
        if parts.any(|part| part.automaton().depends_on_padding()) {
            left.relations.extend(right.relations);
            left.temporaries.extend(right.temporaries);
            return self.define_after_reading(relation, left);
        }
        let relation = self.define(relation, left)?;
        self.define_after_reading(relation, right)
    }

    /// A comparison or a call.
    pub(super) fn literal_atom(&mut self, atom: &Formula) -> Result<Relation> {
        match &atom.kind {
            FormulaKind::Call(application) => {
                let (relation, definitions) = self.apply(application)?;
                self.define_after_reading(relation, definitions)
            }
            FormulaKind::Compare {
                left,
                comparison,
                right,
                system,
            } => match (self.value(left)?, self.value(right)?) {
                (Value::Letters(left, first), Value::Letters(right, second)) => {
                    self.check_systems(&left.relation, &right.relation, None)?;
                    let relation = left.compare(*comparison, &right, self.meter)?;
                    self.define_both_sides(relation, first, second)
                }
                (left, right) => self.relate(left, right, system, &|adder, x, y| {
                    adder.compare(x, *comparison, y)
                }),
            },
            _ => unreachable!("the other kinds are not atoms"),
        }
    }

    /// The values that a term of letters and constants may take; `None` for any other term.
    pub fn letter_values(&mut self, term: &Term) -> Result<Option<Vec<BigInt>>> {
        fn has_numbers(term: &Term) -> bool {
            match &term.kind {
                TermKind::Chain(first, steps) => {
                    has_numbers(first) || steps.iter().any(|step| has_numbers(&step.operand))
                }
                kind => matches!(kind, TermKind::Variable(_)),
            }
        }
        match (!has_numbers(term)).then(|| self.value(term)).transpose()? {
            Some(Value::Letters(letters, _)) => Ok(Some(letters.values)),
            _ => Ok(None),
        }
    }

    /// Binds an automaton to its arguments, with a temporary for each that is not a new variable.
    fn apply(&mut self, application: &Application) -> Result<(Relation, Definitions)> {
        let mut variables = Vec::new();
        let mut definitions = Definitions::default();
        for (argument, track) in application
            .arguments
            .iter()
            .zip(&application.automaton.tracks)
        {
            let (mut variable, system) = match argument {
                Expression::Formula(formula) => {
                    let relation = self.evaluate(formula)?;
                    let &[variable] = &relation.variables[..] else {
                        fail!(formula.span => "a predicate as an argument needs exactly one free variable, but this has {}", counted(relation.variables.len(), "free variable"));
                    };
                    definitions.relations.push(relation);
                    (variable, None)
                }
                Expression::Term(term, system) => {
                    let value = self.value(term)?;
                    (
                        self.as_variable(value, system, &mut definitions)
                            .at(term.span)?,
                        Some(system),
                    )
                }
            };
            if variables.contains(&variable) {
                let copy = self.variable("");
                let track = system
                    .filter(|system| system.digits() == track.digits())
                    .map_or(track.clone(), |system| Track::Number(system.clone()));
                let words = Relation::anything(variable, &track).dfa;
                let same = crate::numeration::diagonal(&words, self.meter)?;
                definitions.relations.push(Relation {
                    variables: vec![variable, copy],
                    tracks: vec![track; 2],
                    dfa: Arc::new(same),
                });
                definitions.temporaries.push(copy);
                variable = copy;
            }
            variables.push(variable);
        }
        let relation = Relation::of(&application.automaton, variables);
        for definition in &mut definitions.relations {
            self.check_systems(&relation, definition, Some(&application.name))?;
            // The automaton's systems win, so the clash is not reported again.
            for (&variable, track) in definition.variables.iter().zip(&mut definition.tracks) {
                if let Some(own @ Track::Number(_)) = relation
                    .position(variable)
                    .map(|position| &relation.tracks[position])
                {
                    *track = own.clone();
                }
            }
        }
        Ok((relation, definitions))
    }

    fn as_variable(
        &mut self,
        value: Value,
        system: &Arc<System>,
        definitions: &mut Definitions,
    ) -> Result<Var> {
        let (temporary, definition) = match value {
            Value::Variable(variable) => return Ok(variable),
            Value::Temporary(temporary, definition) => (temporary, definition),
            Value::Letters(letters, inner) => {
                let temporary = self.variable("");
                (
                    temporary,
                    self.cases(&letters, inner, system, &|adder, value| {
                        Ok(adder.constant(temporary, value)?)
                    })?,
                )
            }
        };
        definitions.relations.push(definition);
        definitions.temporaries.push(temporary);
        Ok(temporary)
    }

    /// The union, over the values of `letters`, of where it has the value and what `case` makes of that.
    fn cases(
        &mut self,
        letters: &Letters,
        definitions: Definitions,
        system: &Arc<System>,
        case: &dyn Fn(&mut Adder, &BigInt) -> Result<Relation>,
    ) -> Result<Relation> {
        let mut union: Option<Relation> = None;
        // A term that is nowhere defined still has its tracks.
        let nowhere = [BigInt::from(1)];
        for (index, value) in if letters.values.is_empty() {
            &nowhere[..]
        } else {
            &letters.values
        }
        .iter()
        .enumerate()
        {
            if value.sign() == Sign::Minus && !system.has_negatives() {
                let error = Diagnostic::error(format!(
                    "the negative value {value} reaches a variable in {}, which has no negative numbers",
                    system.name()
                ));
                return Err(error.hinting(format!(
                    "move it to the other side of the comparison, or work in `?{}_neg_2`",
                    &system.name().to_string()[..3]
                )));
            }
            let then = case(
                &mut Adder {
                    context: self,
                    system,
                },
                value,
            )?;
            let part = self.connect(&letters.level(index, self.meter)?, Connective::And, &then)?;
            union = Some(match union {
                Some(union) => union.combine(Truth::OR, &part, self.meter)?,
                None => part,
            });
        }
        let union = union
            .unwrap_or_else(|| Relation::constant(false))
            .only_valid(self.meter)?;
        if letters.is_constant() {
            Ok(union)
        } else {
            self.define_after_reading(union, definitions)
        }
    }

    /// Applies `operation` to two values as numbers of `system`.
    fn relate(
        &mut self,
        left: Value,
        right: Value,
        system: &Arc<System>,
        operation: Operation,
    ) -> Result<Relation> {
        match (left, right) {
            (Value::Letters(letters, inner), number) if !letters.is_constant() => {
                self.relate_letters(&letters, inner, number, system, operation)
            }
            (number, Value::Letters(letters, inner)) if !letters.is_constant() => self
                .relate_letters(&letters, inner, number, system, &|adder, y, x| {
                    operation(adder, x, y)
                }),
            (left, right) => self.relate_numbers(left, right, system, operation),
        }
    }

    /// Each letter is related to the number as a constant. A track for the letters would need room for their digits,
    /// and so read a word that depends on padding with more zeros than the formula asks for.
    fn relate_letters(
        &mut self,
        letters: &Letters,
        inner: Definitions,
        number: Value,
        system: &Arc<System>,
        operation: Operation,
    ) -> Result<Relation> {
        let mut definitions = Definitions::default();
        let x = self.as_variable(number, system, &mut definitions)?;
        let relation = self.cases(letters, inner, system, &|adder, letter| {
            let constant = adder.context.variable("");
            let is_letter = adder.constant(constant, letter)?;
            let related = operation(adder, constant, x)?;
            Ok(adder.through(constant, &related, &is_letter)?)
        })?;
        self.define(relation, definitions)
    }

    fn relate_numbers(
        &mut self,
        left: Value,
        right: Value,
        system: &Arc<System>,
        operation: Operation,
    ) -> Result<Relation> {
        let mut first = Definitions::default();
        let mut second = Definitions::default();
        let x = self.as_variable(left, system, &mut first)?;
        let mut y = self.as_variable(right, system, &mut second)?;
        if x == y {
            y = self.variable("");
            second = Definitions {
                relations: vec![
                    Adder {
                        context: self,
                        system,
                    }
                    .compare(x, Comparison::Equal, y)?,
                ],
                temporaries: vec![y],
            };
        }
        let relation = operation(
            &mut Adder {
                context: self,
                system,
            },
            x,
            y,
        )?;
        let relation = self.define(relation, first)?;
        self.define(relation, second)
    }

    fn value(&mut self, term: &Term) -> Result<Value> {
        match &term.kind {
            TermKind::Constant(value) => Ok(Value::Letters(
                Letters::constant(value.clone()),
                Definitions::default(),
            )),
            TermKind::Variable(variable) => Ok(Value::Variable(*variable)),
            TermKind::Letter(application) => {
                let (word, definitions) = self.apply(application).at(term.span)?;
                Ok(Value::Letters(Letters::of_word(&word), definitions))
            }
            TermKind::Chain(first, steps) => {
                steps.iter().try_fold(self.value(first)?, |left, step| {
                    let right = self.value(&step.operand)?;
                    self.calculate(left, step.operator, right, &step.system)
                        .at(Span::new(first.span.start, step.operand.span.end))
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
    ) -> Result<Value> {
        let result = self.variable("");
        let definition = match (left, operator, right) {
            (Value::Letters(left, mut definitions), _, Value::Letters(right, more)) => {
                self.check_systems(&left.relation, &right.relation, None)?;
                definitions.relations.extend(more.relations);
                definitions.temporaries.extend(more.temporaries);
                return Ok(Value::Letters(
                    left.calculate(operator, &right, self.meter)?,
                    definitions,
                ));
            }
            (left, Arithmetic::Add, right) => {
                self.relate(left, right, system, &|adder, x, y| adder.sum(x, y, result))?
            }
            (left, Arithmetic::Subtract, right) => {
                self.relate(left, right, system, &|adder, x, y| adder.sum(y, result, x))?
            }
            (Value::Letters(factor, inner), Arithmetic::Multiply, number)
            | (number, _, Value::Letters(factor, inner)) => {
                let mut definitions = Definitions::default();
                let x = self.as_variable(number, system, &mut definitions)?;
                let relation =
                    self.cases(&factor, inner, system, &|adder, factor| match operator {
                        Arithmetic::Multiply => Ok(adder.multiple(factor, x, result)?),
                        _ if *factor == BigInt::ZERO => fail!("division by zero"),
                        _ => Ok(adder.quotient(x, factor, result)?),
                    })?;
                self.define(relation, definitions)?
            }
            (_, Arithmetic::Multiply, _) => {
                return Err(Diagnostic::error("two variables cannot be multiplied").hinting(
                    "one factor must be a constant or a letter; with full multiplication nothing would be decidable",
                ));
            }
            _ => {
                return Err(Diagnostic::error("nothing can be divided by a variable")
                    .hinting("the divisor must be a constant or a letter"));
            }
        };
        Ok(Value::Temporary(result, definition))
    }
}
