//! A real expression as a quotient of two linear forms in its atoms, and the tracks that spell those.

use std::rc::Rc;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use walnut_automata::numeration::System;

use crate::algorithms::limits::{Form, Scale};
use crate::algorithms::reals::{Field, Number, Polynomial, RealRoot, over_common_denominator};
use crate::base::diagnostic::{At, Diagnostic, Result, Span, abridged, counted, fail};
use crate::commands::Run;
use crate::logic::{Combination, Counter, Formula, Part, Piecewise, Real, RealKind, Term, Var};
use crate::syntax::ast::{Comparison, Connective};

/// No constant is longer, so that arithmetic with it stays quick.
const MOST_BITS: u64 = 1 << 14;

pub(crate) struct Fraction {
    pub numerator: Form,
    /// It is not constant.
    pub denominator: Option<Form>,
}

/// Calculates in one field.
pub(crate) struct Reader<'a> {
    pub run: &'a Run<'a>,
    pub field: &'a Rc<Field>,
    /// The system that has this field.
    pub system: &'a System,
    pub atoms: usize,
}

impl Reader<'_> {
    fn constant(&self, value: Number) -> Fraction {
        Fraction {
            numerator: Form::constant(value, self.atoms),
            denominator: None,
        }
    }

    pub fn fraction(&self, real: &Real) -> Result<Fraction> {
        let integer = |value: i32| self.constant(self.field.integer(value));
        self.run
            .meter
            .spend((self.atoms + 1) * self.field.zero().cost())?;
        match &real.kind {
            RealKind::Integer(value) => Ok(self.constant(self.field.integer(value.clone()))),
            RealKind::Root(coefficients, place) => self
                .root(&Polynomial::of_rationals(coefficients), *place, real.span)
                .map(|root| self.constant(root)),
            RealKind::Atom(place) => {
                let mut fraction = integer(0);
                fraction.numerator.factors[*place] = self.field.integer(1);
                Ok(fraction)
            }
            RealKind::Sum(terms) => {
                terms
                    .iter()
                    .try_fold(integer(0), |sum, (is_subtracted, term)| {
                        sum.plus(self.fraction(term)?.times(integer(if *is_subtracted {
                            -1
                        } else {
                            1
                        }))?)
                    })
            }
            RealKind::Product(factors) => {
                factors
                    .iter()
                    .try_fold(integer(1), |product, (divides, factor)| {
                        let value = self.fraction(factor)?;
                        product.times(if *divides {
                            value.inverse().at(factor.span)?
                        } else {
                            value
                        })
                    })
            }
            RealKind::Power(base, exponent) => {
                let Fraction {
                    numerator,
                    denominator,
                } = self.fraction(base)?;
                let base = || Fraction {
                    numerator: numerator.clone(),
                    denominator: denominator.clone(),
                };
                (0..*exponent).try_fold(integer(1), |power, _| power.times(base()))
            }
        }
        .at(real.span)
    }

    fn root(&self, polynomial: &Polynomial, place: Option<usize>, span: Span) -> Result<Number> {
        let meter = self.run.meter;
        let roots = RealRoot::all_of(polynomial, meter)?;
        let Some(root) = place.map_or(roots.last(), |place| roots.get(place)) else {
            fail!("{polynomial} has {}", counted(roots.len(), "real root"));
        };
        let root = root
            .with_least_polynomial(meter)?
            .expect("its degree is low");
        if let Some(number) = self.field.find(&root, meter)? {
            return Ok(number);
        }
        let field = match self.field.degree() {
            1 => "has only the rational numbers".to_string(),
            _ => format!("is that of {}", self.field.root.text(meter)?),
        };
        let text = abridged(&self.run.text()[span.range()]);
        let message = format!(
            "`{text}` lies outside the field of {}, which {field}",
            self.system.name()
        );
        Err(Diagnostic::error(message).hinting("`bounds` of a quotient finds the constant that fits this system, and `beatty` makes the system of a square root"))
    }
}

fn not_linear() -> Diagnostic {
    Diagnostic::error("this is neither linear nor a quotient of two linear expressions")
}

impl Fraction {
    fn plus(self, other: Fraction) -> Result<Fraction> {
        if self.denominator == other.denominator {
            return Ok(Fraction {
                numerator: self.numerator.plus(&other.numerator),
                ..self
            });
        }
        let (whole, part) = if self.denominator.is_none() {
            (self, other)
        } else {
            (other, self)
        };
        match (
            whole.numerator.as_constant(),
            &whole.denominator,
            &part.denominator,
        ) {
            (Some(constant), None, Some(denominator)) => Ok(Fraction {
                numerator: part.numerator.plus(&denominator.times(constant)),
                ..part
            }),
            _ => Err(not_linear()),
        }
    }

    fn times(self, other: Fraction) -> Result<Fraction> {
        let numerator = match (self.numerator.as_constant(), other.numerator.as_constant()) {
            _ if self.denominator.is_some() && other.denominator.is_some() => {
                return Err(not_linear());
            }
            (Some(constant), _) => other.numerator.times(constant),
            (_, Some(constant)) => self.numerator.times(constant),
            _ => return Err(not_linear()),
        };
        let is_long = |number: &Number| {
            number
                .parts()
                .0
                .iter()
                .chain([number.parts().1])
                .any(|part| part.bits() > MOST_BITS)
        };
        if numerator
            .factors
            .iter()
            .chain([&numerator.constant])
            .any(is_long)
        {
            fail!("this has a constant of more than {MOST_BITS} bits");
        }
        Ok(Fraction {
            numerator,
            denominator: self.denominator.or(other.denominator),
        })
    }

    fn inverse(self) -> Result<Fraction> {
        let constant = |value: Number| Form::constant(value, self.numerator.factors.len());
        match self.numerator.as_constant() {
            _ if self.denominator.is_some() => {
                Err(not_linear().hinting("write it with one division"))
            }
            Some(value) if value.is_zero() => fail!("division by zero"),
            Some(value) => Ok(Fraction {
                numerator: constant(value.inverse()),
                denominator: None,
            }),
            None => Ok(Fraction {
                numerator: constant(self.numerator.field().integer(1)),
                denominator: Some(self.numerator),
            }),
        }
    }
}

/// A variable for each atom.
#[derive(Default)]
pub(crate) struct Columns {
    pub variables: Vec<Var>,
    /// The system in force where each atom stands.
    pub systems: Vec<Arc<System>>,
    /// The variables that stand for terms, and what says so.
    pub hidden: Vec<Var>,
    pub definitions: Vec<Formula>,
    /// An atom is its variable plus this, since letters can be negative.
    offsets: Vec<BigInt>,
}

impl Columns {
    /// Every count among the `atoms` must have an automaton.
    pub fn of(run: &Run, atoms: Vec<Combination>) -> Result<Columns> {
        let mut columns = Columns::default();
        atoms
            .into_iter()
            .try_for_each(|atom| columns.add(run, atom, None))?;
        Ok(columns)
    }

    /// If it is a count, its `term` may have been found already.
    pub fn add(&mut self, run: &Run, mut atom: Combination, term: Option<Piecewise>) -> Result<()> {
        let (span, mut system) = (atom.span, atom.system.clone());
        let mut offset = BigInt::ZERO;
        let variable = match atom.as_variable() {
            Some(variable) => variable,
            None => {
                let term = match term {
                    Some(term) => term,
                    None if atom.has_count() => run.term(atom)?,
                    None => match atom.summands.remove(0).part {
                        Part::Term(term, _) => term,
                        _ => unreachable!("the other parts are counts"),
                    },
                };
                system = term.own_system.clone().unwrap_or(system);
                offset = run
                    .evaluator
                    .letter_values(&term)?
                    .into_iter()
                    .flatten()
                    .fold(offset, BigInt::min);
                let hidden = run.variables.temporary();
                let [variable, constant] = [
                    Term::variable(hidden, span),
                    Term::constant(offset.clone(), span),
                ];
                let parts = vec![
                    (1.into(), variable.into()),
                    (1.into(), constant.into()),
                    ((-1).into(), term),
                ];
                self.definitions.push(
                    run.terms(&system, span)
                        .linear_comparison(parts, Comparison::Equal)?,
                );
                self.hidden.push(hidden);
                hidden
            }
        };
        self.variables.push(variable);
        self.systems.push(system);
        self.offsets.push(offset);
        Ok(())
    }

    /// The scale that all the variables have, and the expression in them.
    pub fn read(&self, run: &Run, tree: &Real, in_force: &System) -> Result<(Scale, Fraction)> {
        let system = self.systems.first().map_or(in_force, |first| first);
        let scale = Scale::of(system, run.meter).at(tree.span)?;
        for other in self
            .systems
            .iter()
            .filter(|other| other.name() != system.name())
        {
            if Scale::of(other, run.meter).at(tree.span)? != scale {
                fail!(tree.span => "this has numbers in {} and in {}, whose places do not grow alike", system.name(), other.name());
            }
        }
        let reader = Reader {
            run,
            field: &scale.field,
            system,
            atoms: self.variables.len(),
        };
        let fraction = self.in_variables(reader.fraction(tree)?);
        Ok((scale, fraction))
    }

    pub fn in_variables(&self, fraction: Fraction) -> Fraction {
        let shifted = |form: Form| Form {
            constant: form.at(&self.offsets),
            ..form
        };
        Fraction {
            numerator: shifted(fraction.numerator),
            denominator: fraction.denominator.map(shifted),
        }
    }

    /// Whether `form` is never negative, as its factors show.
    pub fn is_never_negative(&self, form: &Form) -> bool {
        let mut numbers = form.factors.iter().chain([&form.constant]);
        numbers.all(|number| number.sign().is_ge())
            && self.systems.iter().all(|system| !system.has_negatives())
    }

    /// Says that `form` has this `comparison` to 0, where a formula can: for an equation, and for factors in whole steps.
    pub fn comparison(
        &self,
        run: &Run,
        form: &Form,
        comparison: Comparison,
        (in_force, span): (&Arc<System>, Span),
    ) -> Result<Option<Formula>> {
        let terms = run.terms(self.systems.first().unwrap_or(in_force), span);
        let compared = |factors: Vec<BigInt>, constant: BigInt, comparison| {
            let variables = self
                .variables
                .iter()
                .map(|&variable| Term::variable(variable, span).into());
            let constant = (BigInt::from(1), Term::constant(constant, span).into());
            terms.linear_comparison(
                factors
                    .into_iter()
                    .zip(variables)
                    .chain([constant])
                    .collect(),
                comparison,
            )
        };
        if let Comparison::Equal | Comparison::Unequal = comparison {
            // The powers of the root are independent, so the factor of each must vanish.
            let numbers = Vec::from_iter(form.factors.iter().chain([&form.constant]));
            let mut equations = Vec::new();
            for power in 0..form.field().degree() {
                let coordinate = |number: &&Number| {
                    let (numerators, denominator) = number.parts();
                    BigRational::new(numerators[power].clone(), denominator.clone())
                };
                let (mut factors, _) =
                    over_common_denominator(&Vec::from_iter(numbers.iter().map(coordinate)));
                let constant = factors.pop().expect("it comes last");
                equations.push(compared(factors, constant, Comparison::Equal)?);
            }
            let all = Formula::joined(Connective::And, equations);
            return Ok(Some(if comparison == Comparison::Equal {
                all
            } else {
                all.negated()
            }));
        }
        let Some((step, factors)) = form.in_whole_steps() else {
            return Ok(None);
        };
        let constant = form.constant.over(&step);
        let rounded = match comparison {
            Comparison::Less | Comparison::AtLeast => constant.floor(),
            _ => -(-&constant).floor(),
        };
        compared(factors, rounded, comparison).map(Some)
    }
}
