//! Says in Lean what a predicate says, as the user has written it. `values` has the terms.
//!
//! Nothing checks this, which is why the statement is short enough to read. It shares no step with lowering, and the proof
//! decides the result anew, so a sentence that the two read differently gets no theorem unless its truth is the same.

use std::sync::Arc;

use walnut_automata::numeration::{Automaton, Direction, System};

use super::Writer;
use super::printer::Names;
use super::syntax::{Formula, SystemId, Term, Variable, distinct};
use super::values::Premises;
use crate::base::diagnostic::{Result, fail};
use crate::logic::in_systems;
use crate::syntax::Name;
use crate::syntax::ast::{self, Ambient, Expr, ExprKind, Operator, Predicate, Quantifier};

const STEPS_PER_EXPRESSION: usize = 100;

pub(super) struct Translator<'w, 'a> {
    pub writer: &'w mut Writer<'a>,
    /// Those that the predicate names.
    systems: Vec<Arc<System>>,
    /// The names in scope, the innermost last. A variable is made at its first use, which tells its system.
    scope: Vec<(String, Option<Variable>)>,
    /// What the user calls each variable, in the order of their numbers.
    wishes: Vec<(Variable, String)>,
    /// That in which the script reads each, in the same order. Lean has one system for both.
    directions: Vec<Direction>,
}

impl<'w, 'a> Translator<'w, 'a> {
    pub fn new(writer: &'w mut Writer<'a>, predicate: &Predicate) -> Result<Self> {
        let free = predicate.root.free_variables().into_iter();
        Ok(Translator {
            systems: writer.prover.run.lowerer().systems_of(predicate)?,
            writer,
            scope: free.map(|name| (name.to_string(), None)).collect(),
            wishes: Vec::new(),
            directions: Vec::new(),
        })
    }

    pub fn system(&self, ambient: Ambient) -> Result<Arc<System>> {
        match ambient {
            Some(place) => Ok(self.systems[place].clone()),
            None => self.writer.prover.run.lowerer().default_system(),
        }
    }

    /// Whether digits mean the same number in both `systems`.
    pub fn are_same(&mut self, systems: [&Arc<System>; 2]) -> Result<bool> {
        let prover = &mut self.writer.prover;
        Ok(systems[0].direction() == systems[1].direction()
            && prover.system(systems[0])? == prover.system(systems[1])?)
    }

    /// A variable that no name means.
    pub fn new_variable(&mut self, wish: &str, system: &Arc<System>) -> Result<Variable> {
        let id = self.writer.prover.system(system)?;
        Ok(self.add_variable(wish, id, system.direction()))
    }

    /// The same in the system of an `other`.
    pub fn variable_like(&mut self, wish: &str, other: Variable) -> Variable {
        self.add_variable(wish, other.system, self.directions[other.number])
    }

    fn add_variable(&mut self, wish: &str, system: SystemId, direction: Direction) -> Variable {
        let variable = Variable {
            number: self.wishes.len(),
            system,
        };
        self.wishes.push((variable, wish.to_string()));
        self.directions.push(direction);
        variable
    }

    /// The variable that `name` means here. If the predicate lacks that name, it is a new one.
    pub fn variable(&mut self, name: &str, system: &Arc<System>) -> Result<Variable> {
        let Some(place) = self.scope.iter().rposition(|(known, _)| known == name) else {
            return self.new_variable(name, system);
        };
        let variable = self.scope[place]
            .1
            .map_or_else(|| self.new_variable(name, system), Ok)?;
        self.scope[place].1 = Some(variable);
        self.check_reading(variable, system)?;
        Ok(variable)
    }

    /// The variables of these `names`, on the tracks of the script's `result`.
    pub fn parameters<'n>(
        &mut self,
        names: impl Iterator<Item = &'n str>,
        result: &Automaton,
    ) -> Result<Vec<Variable>> {
        self.writer.systems_of(result, "it")?;
        let systems = result.tracks.iter().filter_map(|track| track.system());
        names
            .zip(systems)
            .map(|(name, system)| self.variable(name, system))
            .collect()
    }

    /// Fails unless `variable` is in this `system`.
    pub fn check_reading(&mut self, variable: Variable, system: &Arc<System>) -> Result<()> {
        let reading = (self.writer.prover.system(system)?, system.direction());
        if (variable.system, self.directions[variable.number]) != reading {
            fail!("it reads the digits of one variable in two systems");
        }
        Ok(())
    }

    /// The formula of a whole predicate, or of the body of a quantifier. Its variables share one automaton.
    pub fn body(&mut self, expr: &Expr) -> Result<Formula> {
        let formula = self.formula(expr)?;
        let variables = formula.free_variables().into_iter();
        if distinct(variables.map(|variable| self.directions[variable.number])).len() > 1 {
            fail!(
                "it reads one variable in msd and another in lsd, so it depends on their padding"
            );
        }
        Ok(formula)
    }

    /// The names for the statement. Two variables share one only if neither is free where the other is bound.
    pub fn names(&self, formula: &Formula) -> Names {
        let symbols = &self.writer.prover.proof.symbols;
        let mut names: Names = Names::default();
        let with_others = |part: &Formula| Some((part.binder()?, part.free_variables()));
        let bound = Vec::from_iter(formula.parts().filter_map(with_others));
        let free = Vec::from_iter(
            self.wishes
                .iter()
                .map(|wish| wish.0)
                .filter(|variable| bound.iter().all(|other| other.0 != *variable)),
        );
        let in_scope = free.iter().map(|&variable| (variable, free.clone()));
        for (variable, others) in in_scope.chain(bound) {
            let taken = Vec::from_iter(
                others
                    .iter()
                    .filter(|&&other| other != variable)
                    .filter_map(|other| names.get(other).cloned()),
            );
            let name = symbols.free_name(&self.wishes[variable.number].1, &taken);
            names.entry(variable).or_insert(name);
        }
        names
    }

    /// Without the guards of its differences.
    pub fn formula(&mut self, expr: &Expr) -> Result<Formula> {
        self.spend()?;
        let mut premises = Premises::default();
        let formula = match &expr.kind {
            ExprKind::Not(operand) => self.formula(operand)?.not(),
            ExprKind::Reverse(_) => fail!("it reverses digits, and a statement is about numbers"),
            ExprKind::Quantified(quantifier, names, body) => {
                let (variables, body) = self.binding(names, body)?;
                match quantifier {
                    Quantifier::Exists => body.exists(&variables),
                    Quantifier::All => body.for_all(&variables),
                    Quantifier::Infinitely => self.infinitely_many(&variables, body),
                }
            }
            ExprKind::Call(name, arguments) => {
                let automaton = self.writer.prover.run.predicate(name)?;
                let (automaton, systems, arguments) =
                    self.applied((name, &automaton), arguments, None, &mut premises)?;
                Formula::Call(
                    self.writer.predicate(&name.text, &automaton, &systems)?,
                    arguments,
                )
            }
            ExprKind::Chain(left, links)
                if let Operator::Comparison(comparison) = links[0].operator =>
            {
                let sides = [left, &links[0].operand];
                let system = self.system_for(sides.into_iter(), links[0].ambient)?;
                self.comparison(comparison, sides, &system, &mut premises)?
            }
            ExprKind::Chain(_, links) => {
                let operands = expr.operands().map(|operand| self.formula(operand));
                let connectives = links.iter().map(|link| match link.operator {
                    Operator::Connective(connective) => connective,
                    _ => unreachable!("a chain has operators of one kind"),
                });
                chain(
                    operands.collect::<Result<_>>()?,
                    &Vec::from_iter(connectives),
                )
            }
            _ => unreachable!("the other kinds are terms"),
        };
        Ok(premises.around(formula))
    }

    pub fn spend(&self) -> Result<()> {
        Ok(self.writer.prover.run.meter.spend(STEPS_PER_EXPRESSION)?)
    }

    /// New variables for the `names`, and the `body` in which the names mean them.
    pub fn binding(&mut self, names: &[Name], body: &Expr) -> Result<(Vec<Variable>, Formula)> {
        let outside = self.scope.len();
        self.scope
            .extend(names.iter().map(|name| (name.text.clone(), None)));
        let formula = self.body(body)?;
        let mut variables = Vec::new();
        for (name, variable) in self.scope.split_off(outside) {
            variables.push(match variable {
                Some(variable) => variable,
                None => self.new_variable(&name, &self.system(body.ambient)?)?,
            });
        }
        Ok((variables, formula))
    }

    /// Says that the `body` holds with one of the `variables` beyond any bound. Each system has its own.
    fn infinitely_many(&mut self, variables: &[Variable], body: Formula) -> Formula {
        let mut bounds: Vec<Variable> = Vec::new();
        for &variable in variables {
            if bounds.iter().all(|bound| bound.system != variable.system) {
                bounds.push(self.variable_like("bound", variable));
            }
        }
        let is_beyond = |&variable: &Variable| {
            let bound = bounds.iter().find(|bound| bound.system == variable.system);
            Formula::less(*bound.expect("it has been made"), variable)
        };
        let some_is_beyond = variables
            .iter()
            .rev()
            .map(is_beyond)
            .reduce(|rest, one| one.or(rest));
        body.given(some_is_beyond)
            .exists(variables)
            .for_all(&bounds)
    }

    /// The `automaton` with a system on each track, those systems, and the `arguments`. A function has one more track, for
    /// its `value`.
    pub fn applied(
        &mut self,
        (name, automaton): (&Name, &Arc<Automaton>),
        arguments: &[Expr],
        value: Option<Arc<System>>,
        premises: &mut Premises,
    ) -> Result<(Arc<Automaton>, Vec<SystemId>, Vec<Term>)> {
        let mut written = Vec::new();
        for argument in arguments {
            let system = self.system_for([argument].into_iter(), argument.ambient)?;
            written.push(self.is_term(argument)?.then_some(system));
        }
        let automaton = in_systems(written.iter().cloned().chain([value]), automaton);
        let systems = self.writer.systems_of(&automaton, &name.text)?;
        let mut terms = Vec::new();
        let of_tracks = automaton.tracks.iter().filter_map(|track| track.system());
        for ((argument, written), system) in arguments.iter().zip(&written).zip(of_tracks) {
            terms.push(match (&argument.kind, written) {
                (ExprKind::Variable(name), _) => self.variable(name, system)?.into(),
                (_, Some(written)) if self.are_same([written, system])? => {
                    self.number(argument, written, premises)?
                }
                (_, Some(_)) => fail!("it gives {} digits of another system", name.text),
                (_, None) => {
                    let [name] = Vec::from_iter(argument.free_variables())[..] else {
                        fail!(
                            "a predicate that is an argument has more than one variable in its text"
                        );
                    };
                    premises.conditions.push(self.formula(argument)?);
                    self.variable(name, system)?.into()
                }
            });
        }
        Ok((automaton, systems, terms))
    }
}

/// Connectives are applied from the left. A run of `∧` or of `∨` is grouped from the right, where Lean needs no parentheses.
fn chain(mut operands: Vec<Formula>, connectives: &[ast::Connective]) -> Formula {
    let mut right = operands.pop().expect("there is one more than connectives");
    let Some(&last) = connectives.last() else {
        return right;
    };
    let joined = |left: Formula, right: Formula| match last {
        ast::Connective::And => left.and(right),
        ast::Connective::Or => left.or(right),
        ast::Connective::Implies => left.implies(right),
        ast::Connective::Iff => left.iff(right),
        ast::Connective::Xor => left.iff(right).not(),
    };
    let mut earlier = &connectives[..connectives.len() - 1];
    while let [before @ .., same] = earlier
        && *same == last
        && matches!(last, ast::Connective::And | ast::Connective::Or)
    {
        right = joined(operands.pop().expect("it has a left side"), right);
        earlier = before;
    }
    joined(chain(operands, earlier), right)
}
