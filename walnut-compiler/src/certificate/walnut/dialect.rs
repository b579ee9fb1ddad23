//! Restates a predicate without the forms that Walnut 7 lacks, or reads otherwise.
//!
//! | Form | Becomes | Why |
//! |---|---|---|
//! | `a%b` | `a-b*(a/b)` | Walnut has no remainder. |
//! | `0*t` | `t-t` | Walnut drops `t`, with its variables and the need for it to have a value. |
//! | `x<=x`, `x<x` | `x=x`, `x!=x` | In a negative base, Walnut finds `x<=x` false. |
//! | `T[T[i]]=1` | `Ez z=T[i] & T[z]=1` | Walnut allows no letter in an argument. |
//! | `Ix x>y` | `Am Ex x>m & x>y` | Walnut's `I` counts the free variables too. |
//! | `E.END .END=1` | `Ev v=1` | No variable of Walnut's starts with `A`, `E` or `I`. |

use num_traits::Zero;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::SystemName;

use super::printer::starts_like_quantifier;
use crate::certificate::tree::{Formula, FreshNames, Predicate, Substitution, Term};
use crate::syntax::ast::{Arithmetic, Comparison, Quantifier};

/// What it costs to copy one node of a term.
const STEPS_PER_NODE: usize = 20;

pub(super) fn restate(predicate: &mut Predicate, meter: &Meter) -> MeteredResult<()> {
    let mut dialect = Dialect {
        fresh: FreshNames::avoiding(predicate.formula.all_variables()),
        meter,
    };
    let mut free: Vec<String> = predicate.formula.free_variables().into_iter().collect();
    dialect.rename_unusable(&mut free, &mut predicate.formula);
    dialect.formula(&mut predicate.formula, &predicate.system)
}

struct Dialect<'a> {
    fresh: FreshNames,
    meter: &'a Meter<'a>,
}

/// The new variables that an atom needs for its arguments, and the equations that define them.
#[derive(Default)]
struct Hoisted {
    variables: Vec<String>,
    equations: Vec<Formula>,
}

impl Dialect<'_> {
    fn formula(&mut self, formula: &mut Formula, in_force: &SystemName) -> MeteredResult<()> {
        match formula {
            Formula::Compare(..) | Formula::Call(_) => return self.atom(formula, in_force),
            Formula::InSystem(system, inner) => return self.formula(inner, system),
            Formula::Quantified(_, variables, body) => self.rename_unusable(variables, body),
            _ => {}
        }
        for operand in formula.operands_mut() {
            self.formula(operand, in_force)?;
        }
        if matches!(formula, Formula::Quantified(Quantifier::Infinitely, ..))
            && !formula.free_variables().is_empty()
            && let Formula::Quantified(_, variables, body) = formula
        {
            *formula = self.unbounded(variables, body, in_force);
        }
        Ok(())
    }

    /// Renames those of the `variables` of `body` that Walnut would refuse: a name that starts like
    /// a quantifier, and the first `x` of `Ex,x`, which the second hides.
    fn rename_unusable(&mut self, variables: &mut [String], body: &mut Formula) {
        let mut renames = Substitution::new();
        for position in 0..variables.len() {
            let is_hidden = variables[position + 1..].contains(&variables[position]);
            if is_hidden || starts_like_quantifier(&variables[position]) {
                let new_name = self.fresh.like("v");
                let old_name = std::mem::replace(&mut variables[position], new_name.clone());
                if !is_hidden {
                    renames.insert(old_name, Term::Variable(new_name));
                }
            }
        }
        if !renames.is_empty() {
            body.substitute(&renames);
        }
    }

    /// Infinitely many tuples satisfy `body` exactly if some lie beyond every bound.
    fn unbounded(
        &mut self,
        variables: &[String],
        body: &Formula,
        in_force: &SystemName,
    ) -> Formula {
        if let Formula::InSystem(system, inner) = body {
            let unbounded = self.unbounded(variables, inner, system);
            return unbounded.in_system(system, in_force);
        }
        let bound = self.fresh.like("m");
        let mut beyond = Vec::new();
        for variable in variables {
            beyond.push(Formula::compare(variable, Comparison::Greater, &bound));
            if in_force.has_negatives() {
                beyond.push(Formula::less(
                    Term::from(variable).plus(&bound),
                    Term::number(0),
                ));
            }
        }
        let is_far = Formula::any_of(beyond).and(body.clone());
        Formula::for_all([&bound], Formula::exists(variables, is_far))
    }

    fn atom(&mut self, atom: &mut Formula, in_force: &SystemName) -> MeteredResult<()> {
        if let Formula::Compare(Term::Variable(left), comparison, Term::Variable(right)) = atom
            && left == right
        {
            let holds = comparison.holds(left, right);
            *comparison = if holds {
                Comparison::Equal
            } else {
                Comparison::Unequal
            };
        }
        let is_call = matches!(atom, Formula::Call(_));
        let mut hoisted = Hoisted::default();
        for term in atom.terms_mut() {
            self.arithmetic(term)?;
            self.hoist(term, is_call, [in_force, in_force], &mut hoisted);
        }
        // An atom is false where an argument has no value, so the new variables are bound by `E`.
        if !hoisted.variables.is_empty() {
            let Hoisted {
                variables,
                equations,
            } = hoisted;
            atom.replace_with(|atom| Formula::exists(variables, atom.given(equations)));
        }
        Ok(())
    }

    /// Puts a new variable for each argument in `term` that has a letter, from the inside out.
    fn hoist(
        &mut self,
        term: &mut Term,
        is_argument: bool,
        [of_atom, in_force]: [&SystemName; 2],
        hoisted: &mut Hoisted,
    ) {
        if let Term::InSystem(system, inner) = term {
            return self.hoist(inner, is_argument, [of_atom, system], hoisted);
        }
        let has_arguments = matches!(term, Term::Letter(_));
        for operand in term.operands_mut() {
            self.hoist(operand, has_arguments, [of_atom, in_force], hoisted);
        }
        if is_argument && term.has_letter() {
            let variable = self.fresh.like("z");
            let value = std::mem::replace(term, Term::from(&variable));
            let equation = Formula::equal(&variable, value);
            hoisted
                .equations
                .push(equation.in_system(in_force, of_atom));
            hoisted.variables.push(variable);
        }
    }

    /// Removes the remainders from `term`, and the products with 0.
    fn arithmetic(&self, term: &mut Term) -> MeteredResult<()> {
        for operand in term.operands_mut() {
            self.arithmetic(operand)?;
        }
        let Term::Chain(first, links) = term else {
            return Ok(());
        };
        if matches!(links[0].0, Arithmetic::Add | Arithmetic::Subtract) {
            return Ok(());
        }
        let is_zero = |term: &Term| term.constant().is_some_and(|value| value.is_zero());
        let mut left = std::mem::replace(&mut **first, Term::number(0));
        for (operator, right) in std::mem::take(links) {
            left = match operator {
                Arithmetic::Remainder => {
                    let quotient = self
                        .copy(&left)?
                        .then(Arithmetic::Divide, self.copy(&right)?);
                    left.minus(right.times(quotient))
                }
                Arithmetic::Multiply if is_zero(&right) && left.has_variable() => {
                    self.copy(&left)?.minus(left)
                }
                Arithmetic::Multiply if right.has_variable() && is_zero(&left) => {
                    self.copy(&right)?.minus(right)
                }
                _ => left.then(operator, right),
            };
        }
        *term = left;
        Ok(())
    }

    /// Each remainder doubles its dividend, so a long chain of them must meet the budgets.
    fn copy(&self, term: &Term) -> MeteredResult<Term> {
        let nodes = term.parts().count();
        self.meter
            .reserve_each(nodes, size_of::<(Arithmetic, Term)>())?;
        self.meter.spend(nodes.saturating_mul(STEPS_PER_NODE))?;
        Ok(term.clone())
    }
}
