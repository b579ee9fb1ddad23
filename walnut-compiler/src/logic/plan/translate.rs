//! Turns a comparison or a call into the planner's form, if it is regular.
//!
//! Whatever is suspect or wrong is left to the literal evaluator, which then gives the warning or
//! the error.

use std::collections::BTreeSet;
use std::sync::Arc;

use num_bigint::{BigInt, Sign};
use walnut_automata::meter::{Meter, MeteredResult, Stop};
use walnut_automata::numeration::{Automaton, Direction, System, Track};

use super::Node;
use super::form::{Affine, Annotation, Applied, ByAddress, Interval, LetterTerm};
use crate::logic::formula::{Application, FormulaKind, MOST_CONSTANT_BITS, TermKind, calculate};
use crate::logic::{Expression, Formula, Term, Var, Variables, tuning};
use crate::syntax::ast::{Arithmetic, Comparison};

/// What it costs to copy one term of a sum.
const STEPS_PER_TERM: usize = 2;

pub(in crate::logic) struct Translation {
    pub node: Node,
    pub tracks: Vec<(Var, Track)>,
    /// The variables on which the atom accepts invalid digits too, although `node` does not.
    pub loose: Vec<Var>,
}

/// `None` if the atom is left to the literal evaluator.
pub(in crate::logic) fn translate(
    atom: &Formula,
    variables: &Variables,
    meter: &Meter,
) -> MeteredResult<Option<Translation>> {
    let mut translator = Translator {
        variables,
        meter,
        direction: None,
        tracks: Vec::new(),
        temporaries: Vec::new(),
        definitions: Vec::new(),
        differences: Vec::new(),
        arguments: Vec::new(),
        loose: Vec::new(),
        presumed: Vec::new(),
    };
    match translator.atom(atom) {
        Ok(node) if translator.has_presumed_rightly() => Ok(Some(translator.finish(node))),
        Ok(_) | Err(Refusal::Irregular) => Ok(None),
        Err(Refusal::Stopped(stop)) => Err(stop),
    }
}

enum Refusal {
    Irregular,
    Stopped(Stop),
}

use Refusal::Irregular;

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Refusal {
        Refusal::Stopped(stop)
    }
}

type Translated<T> = Result<T, Refusal>;

fn require(condition: bool) -> Translated<()> {
    if condition { Ok(()) } else { Err(Irregular) }
}

enum TranslatedTerm {
    /// It takes the system of whatever uses it.
    Variable(Var),
    Sum(Affine, Arc<System>),
    /// With every value that it might take.
    Letters(LetterTerm, BTreeSet<BigInt>),
}

struct Translator<'a> {
    variables: &'a Variables,
    meter: &'a Meter<'a>,
    direction: Option<Direction>,
    tracks: Vec<(Var, Track)>,
    temporaries: Vec<Var>,
    /// What the temporaries are.
    definitions: Vec<Node>,
    /// These exist only where they are not negative.
    differences: Vec<(Affine, Arc<System>)>,
    /// An atom is false anyway where one of these is negative.
    arguments: Vec<Affine>,
    loose: Vec<Var>,
    /// A track such as `{0,1}` gives a bare variable no system. It is read in the one in force, and
    /// something else in the atom has to bear that out.
    presumed: Vec<(Var, Track)>,
}

impl Translator<'_> {
    fn finish(mut self, node: Node) -> Translation {
        let mut parts = std::mem::take(&mut self.definitions);
        for (difference, system) in &self.differences {
            if !self
                .arguments
                .iter()
                .any(|argument| self.is_at_least(difference, argument, system))
            {
                parts.push(Node::at_least_zero(system, difference));
            }
        }
        parts.push(node);
        self.tracks
            .retain(|(variable, _)| !self.temporaries.contains(variable));
        Translation {
            node: Node::exists(self.temporaries, Node::and(parts), None),
            tracks: self.tracks,
            loose: self.loose,
        }
    }

    /// Whether `sum >= argument` for all values: it only adds to the argument, and every variable
    /// is of `system`, which has no negative numbers.
    fn is_at_least(&self, sum: &Affine, argument: &Affine, system: &Arc<System>) -> bool {
        let excess = sum.minus(argument);
        let track = Track::Number(system.clone());
        let mut variables = excess.variables().chain(argument.variables());
        excess.is_natural() && variables.all(|variable| self.track(variable) == Some(&track))
    }

    fn track(&self, variable: Var) -> Option<&Track> {
        let (_, track) = self.tracks.iter().find(|(own, _)| *own == variable)?;
        Some(track)
    }

    fn has_presumed_rightly(&self) -> bool {
        let is_right = |(variable, track): &(Var, Track)| self.track(*variable) == Some(track);
        self.presumed.iter().all(is_right)
    }

    fn atom(&mut self, atom: &Formula) -> Translated<Node> {
        match &atom.kind {
            FormulaKind::Call(application) => match application.automaton.verdict() {
                Some(verdict) => Ok(Node::Constant(verdict)),
                None => self.applied(application).map(Node::Call),
            },
            FormulaKind::Compare {
                left,
                comparison,
                right,
                system,
            } => {
                let left = self.term(left)?;
                let right = self.term(right)?;
                self.comparison(left, *comparison, right, system)
            }
            _ => Err(Irregular),
        }
    }

    fn comparison(
        &mut self,
        left: TranslatedTerm,
        comparison: Comparison,
        right: TranslatedTerm,
        system: &Arc<System>,
    ) -> Translated<Node> {
        let difference = match (left, right) {
            (TranslatedTerm::Letters(left, _), TranslatedTerm::Letters(right, _)) => {
                return Ok(match (left, right) {
                    (LetterTerm::Constant(left), LetterTerm::Constant(right)) => {
                        Node::Constant(comparison.holds(&left, &right))
                    }
                    (left, right) => Node::Letters(Box::new([left, right]), comparison),
                });
            }
            (left, right) => self.sum(left, system)?.minus(&self.sum(right, system)?),
        };
        let lies_in = |range| Node::linear(system, &difference, &range);
        Ok(match comparison {
            Comparison::Equal => Node::is_zero(system, &difference),
            Comparison::Unequal => Node::is_zero(system, &difference).negated(),
            Comparison::Less => lies_in(Interval::at_most(-1)),
            Comparison::AtMost => lies_in(Interval::at_most(0)),
            Comparison::Greater => lies_in(Interval::at_least(1)),
            Comparison::AtLeast => lies_in(Interval::at_least(0)),
        })
    }

    /// Requires that `system` is known to add, and has the direction of the others.
    fn use_system(&mut self, system: &System) -> Translated<()> {
        let direction = *self.direction.get_or_insert(system.direction());
        require(system.is_understood() && system.direction() == direction)
    }

    /// Requires that `variable` has no system but this one.
    fn assign(&mut self, variable: Var, system: &Arc<System>) -> Translated<Affine> {
        let track = Track::Number(system.clone());
        match self.track(variable) {
            Some(own) => require(*own == track)?,
            None => self.tracks.push((variable, track)),
        }
        Ok(Affine::variable(variable))
    }

    fn temporary(&mut self, system: &Arc<System>) -> Translated<Affine> {
        let variable = self.variables.temporary();
        self.temporaries.push(variable);
        self.assign(variable, system)
    }

    fn applied(&mut self, application: &Application) -> Translated<Applied> {
        let mut terms = Vec::new();
        for argument in application.arguments.iter() {
            let Expression::Term(term, ambient) = argument else {
                return Err(Irregular);
            };
            terms.push((self.term(term)?, ambient));
        }
        let numeric = reading_numbers(&application.automaton, &terms)?;
        require(numeric.ignores_padding())?;
        let loose_tracks = numeric.loose_tracks(self.meter)?;
        let mut arguments: Vec<Affine> = Vec::new();
        for (position, (term, ambient)) in terms.into_iter().enumerate() {
            let track = &numeric.tracks[position];
            let system = track.system().expect("it reads numbers");
            if let TranslatedTerm::Variable(variable) = term
                && application.automaton.tracks[position] != *track
            {
                self.presumed.push((variable, track.clone()));
                arguments.push(Affine::variable(variable));
                continue;
            }
            match &term {
                TranslatedTerm::Variable(variable)
                    if !arguments.contains(&Affine::variable(*variable)) =>
                {
                    if loose_tracks.contains(&position) {
                        self.loose.push(*variable);
                    }
                }
                TranslatedTerm::Sum(..) => {}
                // A letter, a constant or a repeated variable is written in the system in force.
                _ => require(Arc::ptr_eq(ambient, system))?,
            }
            let sum = self.sum(term, system)?;
            if !system.has_negatives() {
                self.arguments.push(sum.clone());
            }
            arguments.push(sum);
        }
        let automaton = match loose_tracks {
            [] => numeric.clone(),
            _ => numeric.without_invalid(self.meter)?,
        };
        Ok(Applied {
            automaton: ByAddress(automaton),
            arguments,
            name: Annotation(application.name.as_str().into()),
        })
    }

    /// The term as a sum in `system`.
    fn sum(&mut self, term: TranslatedTerm, system: &Arc<System>) -> Translated<Affine> {
        self.use_system(system)?;
        match term {
            TranslatedTerm::Variable(variable) => self.assign(variable, system),
            TranslatedTerm::Sum(sum, own) => {
                require(Arc::ptr_eq(&own, system))?;
                Ok(sum)
            }
            TranslatedTerm::Letters(LetterTerm::Constant(value), _) => {
                require_number(&value, system)?;
                Ok(Affine::constant(value))
            }
            TranslatedTerm::Letters(letters, values) => {
                self.cases(&letters, &values, system, |result, value| {
                    Ok(Node::is_zero(system, &result.shifted(-value)))
                })
            }
        }
    }

    /// A temporary that `case` defines for each value of `letters`.
    fn cases(
        &mut self,
        letters: &LetterTerm,
        values: &BTreeSet<BigInt>,
        system: &Arc<System>,
        case: impl Fn(&Affine, &BigInt) -> Translated<Node>,
    ) -> Translated<Affine> {
        let result = self.temporary(system)?;
        let mut branches = Vec::new();
        for value in values {
            let has_value = match letters {
                LetterTerm::Constant(_) => Node::TRUE,
                _ => {
                    let sides = [letters.clone(), LetterTerm::Constant(value.clone())];
                    Node::Letters(Box::new(sides), Comparison::Equal)
                }
            };
            require_number(value, system)?;
            branches.push(Node::and([has_value, case(&result, value)?]));
        }
        self.definitions.push(Node::or(branches));
        Ok(result)
    }

    fn term(&mut self, term: &Term) -> Translated<TranslatedTerm> {
        match &term.kind {
            TermKind::Constant(value) => Ok(TranslatedTerm::Letters(
                LetterTerm::Constant(value.clone()),
                BTreeSet::from([value.clone()]),
            )),
            TermKind::Variable(variable) => Ok(TranslatedTerm::Variable(*variable)),
            TermKind::Letter(application) => {
                let read = LetterTerm::Read(self.applied(application)?);
                let values = application
                    .automaton
                    .letters()
                    .into_iter()
                    .map(BigInt::from);
                Ok(TranslatedTerm::Letters(read, values.collect()))
            }
            TermKind::Chain(first, steps) => {
                let mut left = self.term(first)?;
                for step in steps {
                    left = self.narrowed(left)?;
                    let right = self.term(&step.operand)?;
                    let right = self.narrowed(right)?;
                    left = self.calculate(left, step.operator, right, &step.system)?;
                }
                Ok(left)
            }
        }
    }

    /// Gives a sum of several temporaries a temporary of its own, before it becomes an operand.
    ///
    /// `n%7` is `n - 7*q`, and `n%7%7` is `n - 7*q - 7*r`. Without new names each further operator
    /// would add a track to one constraint, and double its alphabet.
    fn narrowed(&mut self, term: TranslatedTerm) -> Translated<TranslatedTerm> {
        let TranslatedTerm::Sum(sum, system) = &term else {
            return Ok(term);
        };
        self.meter
            .spend(STEPS_PER_TERM * (sum.terms.len() + self.tracks.len()))?;
        // Temporaries are made in increasing order.
        let is_temporary = |variable: &Var| self.temporaries.binary_search(variable).is_ok();
        if sum.variables().filter(is_temporary).count() < 2 {
            return Ok(term);
        }
        // The sum is negative only where one of its differences is, and there the atom is false.
        let name = self.temporary(system)?;
        self.definitions
            .push(Node::is_zero(system, &sum.minus(&name)));
        Ok(TranslatedTerm::Sum(name, system.clone()))
    }

    fn calculate(
        &mut self,
        left: TranslatedTerm,
        operator: Arithmetic,
        right: TranslatedTerm,
        system: &Arc<System>,
    ) -> Translated<TranslatedTerm> {
        use Arithmetic::{Add, Divide, Multiply, Remainder, Subtract};
        use TranslatedTerm::Letters;
        let sum = match (left, operator, right) {
            (Letters(left, left_values), _, Letters(right, right_values)) => {
                let values = possible_values(&left_values, operator, &right_values)?;
                return Ok(Letters(left.then(operator, right), values));
            }
            (left, Add, right) => self.sum(left, system)?.plus(&self.sum(right, system)?),
            (left, Subtract, right) => {
                let difference = self.sum(left, system)?.minus(&self.sum(right, system)?);
                if !system.has_negatives() {
                    self.differences.push((difference.clone(), system.clone()));
                }
                difference
            }
            (Letters(factor, values), Multiply, number)
            | (number, Multiply, Letters(factor, values)) => {
                let number = self.sum(number, system)?;
                self.product(&number, &factor, &values, system)?
            }
            (number, Divide, Letters(divisor, values)) => {
                let number = self.sum(number, system)?;
                self.quotient(&number, &divisor, &values, system)?
            }
            (number, Remainder, Letters(divisor, values)) => {
                let number = self.sum(number, system)?;
                let quotient = self.quotient(&number, &divisor, &values, system)?;
                let multiple = self.product(&quotient, &divisor, &values, system)?;
                number.minus(&multiple)
            }
            _ => return Err(Irregular),
        };
        Ok(TranslatedTerm::Sum(sum, system.clone()))
    }

    fn quotient(
        &mut self,
        number: &Affine,
        divisor: &LetterTerm,
        values: &BTreeSet<BigInt>,
        system: &Arc<System>,
    ) -> Translated<Affine> {
        self.cases(divisor, values, system, |quotient, divisor| {
            is_quotient(quotient, number, divisor, system)
        })
    }

    fn product(
        &mut self,
        number: &Affine,
        factor: &LetterTerm,
        values: &BTreeSet<BigInt>,
        system: &Arc<System>,
    ) -> Translated<Affine> {
        if let LetterTerm::Constant(factor) = factor {
            require_number(factor, system)?;
            // A long chain of factors would otherwise make a coefficient of any length.
            let product = number.times(factor);
            require(
                product
                    .coefficients()
                    .all(|own| own.bits() <= MOST_CONSTANT_BITS),
            )?;
            return Ok(product);
        }
        self.cases(factor, values, system, |product, factor| {
            Ok(Node::is_zero(system, &product.minus(&number.times(factor))))
        })
    }
}

/// `automaton`, with each track that is a set of symbols in the system of its argument. Each
/// argument comes with the system in force.
fn reading_numbers(
    automaton: &Arc<Automaton>,
    arguments: &[(TranslatedTerm, &Arc<System>)],
) -> Translated<Arc<Automaton>> {
    let mut tracks = automaton.tracks.clone();
    for (track, (term, ambient)) in tracks.iter_mut().zip(arguments) {
        if let Track::Symbols(symbols) = track {
            let system = match term {
                TranslatedTerm::Sum(_, own) => own,
                _ => ambient,
            };
            require(*system.digits() == **symbols)?;
            *track = Track::Number(system.clone());
        }
    }
    if tracks == automaton.tracks {
        return Ok(automaton.clone());
    }
    Ok(automaton.with_tracks(tracks))
}

/// Division rounds down, so the remainder lies between 0 and the divisor.
fn is_quotient(
    quotient: &Affine,
    number: &Affine,
    divisor: &BigInt,
    system: &Arc<System>,
) -> Translated<Node> {
    let range = match divisor.sign() {
        Sign::Plus => Interval::between(0, divisor - 1),
        Sign::Minus => Interval::between(divisor + 1, 0),
        Sign::NoSign => return Err(Irregular),
    };
    Ok(Node::linear(
        system,
        &number.minus(&quotient.times(divisor)),
        &range,
    ))
}

fn possible_values(
    left: &BTreeSet<BigInt>,
    operator: Arithmetic,
    right: &BTreeSet<BigInt>,
) -> Translated<BTreeSet<BigInt>> {
    require(left.len() * right.len() <= tuning::MOST_LETTER_PAIRS)?;
    let mut values = BTreeSet::new();
    for left in left {
        for right in right {
            values.insert(calculate(left, operator, right).map_err(|_| Irregular)?);
        }
    }
    require(values.len() <= tuning::MOST_LETTER_VALUES)?;
    Ok(values)
}

fn require_number(value: &BigInt, system: &System) -> Translated<()> {
    require(value.sign() != Sign::Minus || system.has_negatives())
}
