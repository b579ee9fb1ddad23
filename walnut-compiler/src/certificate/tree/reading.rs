//! Converts a predicate as the user wrote it, with its macros expanded, to a typed tree.

use walnut_automata::numeration::SystemName;

use super::{Application, Formula, Predicate, Term};
use crate::base::diagnostic::{Result, fail};
use crate::syntax::Name;
use crate::syntax::ast::{self, Ambient, Expr, ExprKind, Link, Operator};

pub(in crate::certificate) fn read_formula(written: &ast::Predicate) -> Result<Predicate> {
    let mut reader = Reader::new(written);
    let system = reader.first_system();
    Ok(reader.formula(&written.root, &system)?.under(&system))
}

/// A whole text that is a term.
pub(in crate::certificate) struct WrittenTerm {
    pub system: SystemName,
    pub term: Term,
    /// The term has a value only where these hold.
    pub conditions: Vec<Formula>,
}

pub(in crate::certificate) fn read_term(written: &ast::Predicate) -> Result<WrittenTerm> {
    let mut reader = Reader::new(written);
    let system = reader.first_system();
    let term = reader.term(&written.root, &system)?;
    Ok(WrittenTerm {
        conditions: reader.take_conditions(&system),
        system,
        term,
    })
}

struct Reader<'a> {
    written: &'a ast::Predicate,
    /// The formulas that stand as arguments in the atom being read. `T[n<9]=1` means
    /// `n<9 & T[n]=1`, and has the condition `n<9`.
    conditions: Vec<Predicate>,
}

/// Each method gets the system that is `in_force` at the place of its result, and names another
/// only where the text does.
impl<'a> Reader<'a> {
    fn new(written: &'a ast::Predicate) -> Self {
        Reader {
            written,
            conditions: Vec::new(),
        }
    }

    /// The system at the first leaf. In most predicates it is the only one.
    fn first_system(&self) -> SystemName {
        let mut first = &self.written.root;
        while let Some(operand) = first.operands().next() {
            first = operand;
        }
        self.system_at(first.ambient)
    }

    fn system_at(&self, ambient: Ambient) -> SystemName {
        match ambient {
            Some(index) => SystemName::parse(&self.written.systems[index].text),
            None => Predicate::default_system(),
        }
    }

    fn formula(&mut self, expr: &Expr, in_force: &SystemName) -> Result<Formula> {
        let mut boxed = |operand| self.formula(operand, in_force).map(Box::new);
        Ok(match &expr.kind {
            ExprKind::Not(operand) => Formula::Not(boxed(operand)?),
            ExprKind::Reverse(operand) => Formula::Reverse(boxed(operand)?),
            ExprKind::Quantified(quantifier, names, body) => {
                let names = names.iter().map(|name| name.text.clone());
                Formula::Quantified(*quantifier, names.collect(), boxed(body)?)
            }
            ExprKind::Call(name, arguments) => {
                let call = Formula::Call(self.application(name, arguments, in_force)?);
                call.given(self.take_conditions(in_force))
            }
            ExprKind::Chain(first, links) => self.chain(first, links, in_force)?,
            _ => fail!("a number stands where a statement is needed"),
        })
    }

    fn chain(&mut self, first: &Expr, links: &[Link], in_force: &SystemName) -> Result<Formula> {
        if let [link] = links
            && let Operator::Comparison(comparison) = link.operator
        {
            let system = self.system_at(link.ambient);
            let left = self.term(first, &system)?;
            let right = self.term(&link.operand, &system)?;
            let atom = Formula::Compare(left, comparison, right).in_system(&system, in_force);
            return Ok(atom.given(self.take_conditions(in_force)));
        }
        let first = self.formula(first, in_force)?;
        let mut rest = Vec::new();
        for link in links {
            let Operator::Connective(connective) = link.operator else {
                fail!("a number stands where a statement is needed");
            };
            rest.push((connective, self.formula(&link.operand, in_force)?));
        }
        Ok(Formula::Chain(Box::new(first), rest))
    }

    fn take_conditions(&mut self, in_force: &SystemName) -> Vec<Formula> {
        let placed =
            |condition: Predicate| condition.formula.in_system(&condition.system, in_force);
        self.conditions.drain(..).map(placed).collect()
    }

    fn term(&mut self, expr: &Expr, in_force: &SystemName) -> Result<Term> {
        Ok(match &expr.kind {
            ExprKind::Number(value) => Term::Number(value.clone()),
            ExprKind::Variable(name) => Term::from(name),
            ExprKind::Index(name, indices) => {
                Term::Letter(self.application(name, indices, in_force)?)
            }
            ExprKind::Negate(operand) => {
                let system = self.system_at(expr.ambient);
                let operand = self.term(operand, &system)?;
                Term::Negative(Box::new(operand)).in_system(&system, in_force)
            }
            ExprKind::Chain(first, links) => self.calculation(first, links, in_force)?,
            _ => fail!("a statement stands where a number is needed"),
        })
    }

    /// Each operator calculates in the system at its place. A run of operators in one system is one
    /// chain, and is the first operand of the next run.
    fn calculation(&mut self, first: &Expr, links: &[Link], in_force: &SystemName) -> Result<Term> {
        let mut system = self.system_at(links[0].ambient);
        let mut left = self.term(first, &system)?;
        for run in links.chunk_by(|link, next| link.ambient == next.ambient) {
            let run_system = self.system_at(run[0].ambient);
            left = left.in_system(&system, &run_system);
            system = run_system;
            let mut rest = Vec::new();
            for link in run {
                let Operator::Arithmetic(operator) = link.operator else {
                    fail!("a statement stands where a number is needed");
                };
                rest.push((operator, self.term(&link.operand, &system)?));
            }
            left = Term::Chain(Box::new(left), rest);
        }
        Ok(left.in_system(&system, in_force))
    }

    fn application(
        &mut self,
        name: &Name,
        arguments: &[Expr],
        in_force: &SystemName,
    ) -> Result<Application> {
        let mut terms = Vec::new();
        for argument in arguments {
            let system = self.system_at(argument.ambient);
            let term = if argument.is_term() {
                self.term(argument, &system)?
            } else {
                self.condition(argument, &system)?
            };
            terms.push(term.in_system(&system, in_force));
        }
        Ok(Application::new(&name.text, terms))
    }

    /// Keeps a formula that stands as an argument, and returns its variable.
    fn condition(&mut self, argument: &Expr, system: &SystemName) -> Result<Term> {
        let formula = Reader::new(self.written).formula(argument, system)?;
        let mut free = formula.free_variables().into_iter();
        let (Some(variable), None) = (free.next(), free.next()) else {
            fail!("a predicate that is an argument has more than one variable in its text");
        };
        self.conditions.push(formula.under(system));
        Ok(Term::Variable(variable))
    }
}
