//! The literal meaning of comparisons and calls.
//!
//! An automaton can read only variables. So each compound term gets a *temporary* variable, and a
//! relation that defines it: `T[i+k]=1` is evaluated as `Et t=i+k & T[t]=1`. Where a term has no
//! value, such as `1-x` for large `x`, no value of the temporary fits, and the atom is false.

use std::sync::Arc;

use num_bigint::{BigInt, Sign};
use walnut_automata::automata::Truth;
use walnut_automata::meter::MeteredResult;
use walnut_automata::numeration::{Direction, System, Track};

use super::{Adder, Letters, Operations};
use crate::base::diagnostic::{At, Diagnostic, Result, counted, fail};
use crate::logic::formula::{Application, FormulaKind, TermKind};
use crate::logic::{Argument, Formula, Relation, Term, Var};
use crate::syntax::ast::{Arithmetic, Comparison, Connective};

/// Evaluates a predicate that stands as an argument, as in `$f(x=3)`.
pub(in crate::logic) type EvaluateArgument<'a> = &'a dyn Fn(&Formula) -> Result<Relation>;

/// Relates two distinct variables, and perhaps the temporary for their result.
type BinaryRelation<'a> = &'a dyn Fn(Var, Var) -> MeteredResult<Relation>;

pub(super) struct Atoms<'a> {
    pub operations: Operations<'a>,
    pub evaluate_argument: EvaluateArgument<'a>,
}

/// Temporaries, and the relations that say what they are.
#[derive(Default)]
struct Definitions {
    relations: Vec<Relation>,
    temporaries: Vec<Var>,
}

impl Definitions {
    fn add(&mut self, temporary: Var, definition: Relation) {
        self.temporaries.push(temporary);
        self.relations.push(definition);
    }

    fn append(&mut self, other: Definitions) {
        self.temporaries.extend(other.temporaries);
        self.relations.extend(other.relations);
    }
}

/// A term as automata.
enum EvaluatedTerm {
    Variable(Var),
    /// A temporary and its definition.
    Temporary(Var, Relation),
    /// A term of letters, with the definitions of its indices. A constant is such a term with no
    /// index.
    Letters(Letters, Definitions),
}

impl Atoms<'_> {
    pub fn evaluate(&self, atom: &Formula) -> Result<Relation> {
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
            } => self.compare(self.term(left)?, *comparison, self.term(right)?, system),
            _ => unreachable!("the other kinds are not atoms"),
        }
    }

    pub fn letter_values(&self, term: &Term) -> Result<Option<Vec<BigInt>>> {
        if term.has_numbers() {
            return Ok(None);
        }
        match self.term(term)? {
            EvaluatedTerm::Letters(letters, _) => Ok(Some(letters.values)),
            _ => Ok(None),
        }
    }

    fn compare(
        &self,
        left: EvaluatedTerm,
        comparison: Comparison,
        right: EvaluatedTerm,
        system: &Arc<System>,
    ) -> Result<Relation> {
        match (left, right) {
            (
                EvaluatedTerm::Letters(left, left_indices),
                EvaluatedTerm::Letters(right, right_indices),
            ) => {
                self.operations
                    .check_systems(&left.relation, &right.relation)?;
                let relation = left.compare(comparison, &right, self.operations.meter())?;
                self.define_both_sides(relation, left_indices, right_indices)
            }
            (left, right) => {
                let adder = self.operations.adder(system);
                self.relate(left, right, adder, &|x, y| adder.compare(x, comparison, y))
            }
        }
    }

    /// `E temporaries. relation & definitions`
    fn define(&self, mut relation: Relation, definitions: Definitions) -> Result<Relation> {
        for definition in &definitions.relations {
            relation = self
                .operations
                .connect(&relation, Connective::And, definition)?;
        }
        Ok(self
            .operations
            .exists(&relation, &definitions.temporaries)?)
    }

    /// [`Atoms::define`] for a relation that has read an automaton or a word. Its padding is
    /// repaired even if there is no temporary to quantify, as in Walnut.
    fn define_after_reading(
        &self,
        relation: Relation,
        definitions: Definitions,
    ) -> Result<Relation> {
        let relation = self.define(relation, definitions)?;
        Ok(self.operations.projector.with_padding_repaired(relation)?)
    }

    /// Both sides of a comparison of letters are read with one padding. Where padding does not
    /// matter, they are quantified in turn, which needs fewer tracks at once. That is wrong where
    /// it does: the repair after the left index would let `V[a+1]=W[b+1]` read `V` at one length
    /// and `W` at another.
    fn define_both_sides(
        &self,
        relation: Relation,
        mut left: Definitions,
        right: Definitions,
    ) -> Result<Relation> {
        let mut parts = std::iter::once(&relation)
            .chain(&left.relations)
            .chain(&right.relations);
        if parts.any(|part| part.automaton().depends_on_padding()) {
            left.append(right);
            return self.define_after_reading(relation, left);
        }
        let relation = self.define(relation, left)?;
        self.define_after_reading(relation, right)
    }

    /// Binds an automaton to its arguments, with a temporary for each that is not a new variable.
    fn apply(&self, application: &Application) -> Result<(Relation, Definitions)> {
        let mut variables = Vec::new();
        let mut definitions = Definitions::default();
        for (argument, track) in application
            .arguments
            .iter()
            .zip(&application.automaton.tracks)
        {
            let mut variable = self.argument(argument, &mut definitions)?;
            // The variables of a relation are distinct, so the second `x` of `$f(x,x)` is a copy.
            if variables.contains(&variable) {
                let copy = self.operations.variables.temporary();
                let track = track_of_copy(argument, track);
                definitions.add(
                    copy,
                    Relation::same(variable, copy, &track, self.operations.meter())?,
                );
                variable = copy;
            }
            variables.push(variable);
        }
        let relation = Relation::of(&application.automaton, variables);
        for definition in &mut definitions.relations {
            self.operations
                .check_arguments(&application.name, &relation, definition)?;
            // The automaton's systems win, so the clash is not reported again.
            for (&variable, track) in definition.variables.iter().zip(&mut definition.tracks) {
                if let Some(expected @ Track::Number(_)) = relation.track(variable) {
                    *track = expected.clone();
                }
            }
        }
        Ok((relation, definitions))
    }

    fn argument(&self, argument: &Argument, definitions: &mut Definitions) -> Result<Var> {
        match argument {
            Argument::Term(term, system) => {
                let evaluated = self.term(term)?;
                self.as_variable(evaluated, self.operations.adder(system), definitions)
                    .at(term.span)
            }
            Argument::Formula(formula) => {
                let relation = (self.evaluate_argument)(formula)?;
                let &[variable] = &relation.variables[..] else {
                    let found = counted(relation.variables.len(), "free variable");
                    fail!(formula.span =>
                        "a predicate as an argument needs exactly one free variable, \
                         but this has {found}");
                };
                // The predicate only constrains its variable, which stays free.
                definitions.relations.push(relation);
                Ok(variable)
            }
        }
    }

    fn as_variable(
        &self,
        term: EvaluatedTerm,
        adder: Adder,
        definitions: &mut Definitions,
    ) -> Result<Var> {
        match term {
            EvaluatedTerm::Variable(variable) => Ok(variable),
            EvaluatedTerm::Temporary(temporary, definition) => {
                definitions.add(temporary, definition);
                Ok(temporary)
            }
            EvaluatedTerm::Letters(letters, indices) => {
                let temporary = self.operations.variables.temporary();
                let has_value = |value: &BigInt| Ok(adder.constant(temporary, value)?);
                definitions.add(
                    temporary,
                    self.cases(&letters, indices, adder.system, &has_value)?,
                );
                Ok(temporary)
            }
        }
    }

    /// The union, over the values of `letters`, of where it has the value and what `case` makes of
    /// that. As in Walnut, every letter of a word counts, whatever the index: `n/T[1]` is refused
    /// because `T` has the letter 0.
    fn cases(
        &self,
        letters: &Letters,
        indices: Definitions,
        system: &System,
        case: &dyn Fn(&BigInt) -> Result<Relation>,
    ) -> Result<Relation> {
        let meter = self.operations.meter();
        // A term that is nowhere defined still has its tracks, which one case supplies. That case
        // holds nowhere, and its value 1 is neither negative nor a zero divisor.
        let any_value = [BigInt::from(1)];
        let values = if letters.values.is_empty() {
            &any_value[..]
        } else {
            &letters.values
        };
        let mut union: Option<Relation> = None;
        for (index, value) in values.iter().enumerate() {
            check_is_number(value, system)?;
            let consequence = case(value)?;
            let has_value = letters.level(index, meter)?;
            let part = self
                .operations
                .connect(&has_value, Connective::And, &consequence)?;
            union = Some(match union {
                Some(union) => union.combine(Truth::OR, &part, meter)?,
                None => part,
            });
        }
        let union = union
            .expect("there is at least one value")
            .only_valid(meter)?;
        if letters.is_constant() {
            Ok(union)
        } else {
            self.define_after_reading(union, indices)
        }
    }

    /// Relates two terms as numbers of the adder's system.
    fn relate(
        &self,
        left: EvaluatedTerm,
        right: EvaluatedTerm,
        adder: Adder,
        relation: BinaryRelation,
    ) -> Result<Relation> {
        match (left, right) {
            (EvaluatedTerm::Letters(letters, indices), number) if !letters.is_constant() => {
                self.relate_letters(&letters, indices, number, adder, relation)
            }
            (number, EvaluatedTerm::Letters(letters, indices)) if !letters.is_constant() => {
                self.relate_letters(&letters, indices, number, adder, &|y, x| relation(x, y))
            }
            (left, right) => self.relate_numbers(left, right, adder, relation),
        }
    }

    /// Each letter is related to the number as a constant. A track for the letters would need room
    /// for their digits, and so read a word that depends on padding with more zeros than the
    /// formula asks for: in `W[n]<n` at `n = 1`, a letter 2 would make `W` read `01` and never `1`.
    fn relate_letters(
        &self,
        letters: &Letters,
        indices: Definitions,
        number: EvaluatedTerm,
        adder: Adder,
        relation: BinaryRelation,
    ) -> Result<Relation> {
        self.cases_with(number, letters, indices, adder, &|number, letter| {
            let constant = self.operations.variables.temporary();
            let is_letter = adder.constant(constant, letter)?;
            let related = relation(constant, number)?;
            Ok(adder.projector.through(constant, &related, &is_letter)?)
        })
    }

    fn relate_numbers(
        &self,
        left: EvaluatedTerm,
        right: EvaluatedTerm,
        adder: Adder,
        relation: BinaryRelation,
    ) -> Result<Relation> {
        let mut left_definitions = Definitions::default();
        let mut right_definitions = Definitions::default();
        let x = self.as_variable(left, adder, &mut left_definitions)?;
        let mut y = self.as_variable(right, adder, &mut right_definitions)?;
        if x == y {
            y = self.operations.variables.temporary();
            right_definitions.add(y, adder.compare(x, Comparison::Equal, y)?);
        }
        let related = self.define(relation(x, y)?, left_definitions)?;
        self.define(related, right_definitions)
    }

    fn term(&self, term: &Term) -> Result<EvaluatedTerm> {
        match &term.kind {
            TermKind::Constant(value) => Ok(EvaluatedTerm::Letters(
                Letters::constant(value.clone()),
                Definitions::default(),
            )),
            TermKind::Variable(variable) => Ok(EvaluatedTerm::Variable(*variable)),
            TermKind::Letter(application) => {
                let (word, indices) = self.apply(application).at(term.span)?;
                Ok(EvaluatedTerm::Letters(
                    Letters::of_word(&word, self.operations.meter())?,
                    indices,
                ))
            }
            TermKind::Chain(first, steps) => {
                let mut left = self.term(first)?;
                for step in steps {
                    let right = self.term(&step.operand)?;
                    let adder = self.operations.adder(&step.system);
                    let span = first.span.to(step.operand.span);
                    left = self.calculate(left, step.operator, right, adder).at(span)?;
                }
                Ok(left)
            }
        }
    }

    fn calculate(
        &self,
        left: EvaluatedTerm,
        operator: Arithmetic,
        right: EvaluatedTerm,
        adder: Adder,
    ) -> Result<EvaluatedTerm> {
        use EvaluatedTerm::Letters;
        let result = self.operations.variables.temporary();
        let definition = match (left, operator, right) {
            (Letters(left, mut indices), _, Letters(right, more_indices)) => {
                self.operations
                    .check_systems(&left.relation, &right.relation)?;
                indices.append(more_indices);
                let letters = left.calculate(operator, &right, self.operations.meter())?;
                return Ok(Letters(letters, indices));
            }
            (left, Arithmetic::Add, right) => {
                self.relate(left, right, adder, &|x, y| adder.sum(x, y, result))?
            }
            (left, Arithmetic::Subtract, right) => {
                self.relate(left, right, adder, &|x, y| adder.sum(y, result, x))?
            }
            (Letters(factor, indices), Arithmetic::Multiply, number)
            | (number, Arithmetic::Multiply, Letters(factor, indices)) => {
                self.cases_with(number, &factor, indices, adder, &|number, factor| {
                    Ok(adder.multiple(factor, number, result)?)
                })?
            }
            (number, Arithmetic::Divide | Arithmetic::Remainder, Letters(divisor, indices)) => self
                .cases_with(number, &divisor, indices, adder, &|number, divisor| {
                    if *divisor == BigInt::ZERO {
                        fail!("division by zero");
                    }
                    Ok(match operator {
                        Arithmetic::Divide => adder.quotient(number, divisor, result)?,
                        _ => adder.remainder(number, divisor, result)?,
                    })
                })?,
            (_, Arithmetic::Multiply, _) => {
                let hint = "one factor must be a constant or a letter; \
                            with full multiplication nothing would be decidable";
                return Err(Diagnostic::error("two variables cannot be multiplied").hinting(hint));
            }
            (_, Arithmetic::Divide | Arithmetic::Remainder, _) => {
                let error = Diagnostic::error("nothing can be divided by a variable");
                return Err(error.hinting("the divisor must be a constant or a letter"));
            }
        };
        Ok(EvaluatedTerm::Temporary(result, definition))
    }

    /// [`Atoms::cases`] where each case also speaks of `number`, which `by_value` gets as a
    /// variable.
    fn cases_with(
        &self,
        number: EvaluatedTerm,
        letters: &Letters,
        indices: Definitions,
        adder: Adder,
        by_value: &dyn Fn(Var, &BigInt) -> Result<Relation>,
    ) -> Result<Relation> {
        let mut definitions = Definitions::default();
        let number = self.as_variable(number, adder, &mut definitions)?;
        let union = self.cases(letters, indices, adder.system, &|value| {
            by_value(number, value)
        })?;
        self.define(union, definitions)
    }
}

/// A copy is made in the system in force, if that has the digits of the automaton's `track`.
fn track_of_copy(argument: &Argument, track: &Track) -> Track {
    match argument {
        Argument::Term(_, system) if system.digits() == track.digits() => {
            Track::Number(system.clone())
        }
        _ => track.clone(),
    }
}

fn check_is_number(value: &BigInt, system: &System) -> Result<()> {
    if value.sign() != Sign::Minus || system.has_negatives() {
        return Ok(());
    }
    let message = format!(
        "the negative value {value} reaches a variable in {}, which has no negative numbers",
        system.name()
    );
    let signed = match system.direction() {
        Direction::Msd => "msd_neg_2",
        Direction::Lsd => "lsd_neg_2",
    };
    let hint = format!("move it to the other side of the comparison, or work in `?{signed}`");
    Err(Diagnostic::error(message).hinting(hint))
}
