//! Copies formulas, with new variables for their quantifiers.
//!
//! A guard is used in several places, as the `P` of `if(P,a,b)` is. But no two quantifiers may bind
//! one variable: the planner moves them about, and could then confuse the two.

use rustc_hash::FxHashMap;

use super::{Guard, TermBuilder};
use crate::base::diagnostic::{Result, Span, fail};
use crate::base::limits;
use crate::logic::formula::{Application, FormulaKind, Step, TermKind};
use crate::logic::{Argument, Formula, Term, Var};
use crate::syntax::ast::Connective;

/// What it costs to copy one node.
const STEPS_PER_NODE: usize = 20;

impl<'a> TermBuilder<'a> {
    /// `E hidden. conditions & formula`. There must be a condition or a formula.
    pub(in crate::logic) fn given(
        &self,
        guard: &Guard,
        formula: Option<Formula>,
    ) -> Result<Formula> {
        if guard.conditions.is_empty() {
            return Ok(formula.expect("a case without a guard is the only one"));
        }
        let mut copier = self.copier();
        let hidden = copier.bind(&guard.hidden);
        let conditions = guard.conditions.iter().map(|condition| &**condition);
        let conjuncts = conditions
            .chain(&formula)
            .map(|conjunct| copier.formula(conjunct));
        let conjuncts: Vec<Formula> = conjuncts.collect::<Result<_>>()?;
        Ok(Formula::joined(Connective::And, conjuncts).exists(hidden))
    }

    /// The conjunction of the conditions, with the hidden variables free. `None` if there are none.
    pub fn conditions(&self, guard: &Guard) -> Result<Option<Formula>> {
        let unbound = Guard {
            hidden: Vec::new(),
            conditions: guard.conditions.clone(),
        };
        let has_some = !guard.conditions.is_empty();
        has_some.then(|| self.given(&unbound, None)).transpose()
    }

    pub fn copy(&self, formula: &Formula) -> Result<Formula> {
        self.copier().formula(formula)
    }

    /// A copy in which `new` stands for the free variable `old`.
    pub(super) fn renamed(&self, formula: &Formula, old: Var, new: Var) -> Result<Formula> {
        let mut copier = self.copier();
        copier.renames.insert(old, new);
        copier.formula(formula)
    }

    /// A copy with new variables for the `free` ones, and those variables. It may come from another
    /// text, so every part of it is put at this builder's place.
    pub fn transplanted(&self, formula: &Formula, free: &[Var]) -> Result<(Formula, Vec<Var>)> {
        let mut copier = self.copier();
        let new = self.variables.temporaries(free.len());
        copier
            .renames
            .extend(free.iter().copied().zip(new.iter().copied()));
        copier.place = Some(self.span);
        Ok((copier.formula(formula)?, new))
    }

    /// A copy in which `new` stands for the part `old`.
    pub(super) fn replaced(
        &self,
        formula: &Formula,
        old: &Formula,
        new: &Formula,
    ) -> Result<Formula> {
        let mut copier = self.copier();
        copier.replacement = Some((old, new));
        copier.formula(formula)
    }

    fn copier(&self) -> Copier<'a> {
        Copier {
            builder: *self,
            renames: FxHashMap::default(),
            replacement: None,
            place: None,
            depth: 0,
        }
    }
}

struct Copier<'a> {
    builder: TermBuilder<'a>,
    renames: FxHashMap<Var, Var>,
    /// A part of the formula, by its address, and what takes its place.
    replacement: Option<(&'a Formula, &'a Formula)>,
    /// Where every part of the copy stands, if not where its original does.
    place: Option<Span>,
    /// The formulas around the one being copied.
    depth: usize,
}

impl Copier<'_> {
    fn bind(&mut self, variables: &[Var]) -> Vec<Var> {
        let new: Vec<Var> = variables
            .iter()
            .map(|&old| self.builder.variables.like(old))
            .collect();
        self.renames
            .extend(variables.iter().copied().zip(new.iter().copied()));
        new
    }

    fn formula(&mut self, formula: &Formula) -> Result<Formula> {
        if let Some((_, new)) = self
            .replacement
            .take_if(|(old, _)| std::ptr::eq(*old, formula))
        {
            return self.formula(new);
        }
        self.builder.meter.spend(STEPS_PER_NODE)?;
        // Each term that gets a hidden variable nests those before it, even in a flat sum.
        if self.depth == limits::NESTING {
            fail!(self.builder.span => "written out, this term is nested more than {} deep", limits::NESTING);
        }
        self.depth += 1;
        let kind = match &formula.kind {
            FormulaKind::Compare {
                left,
                comparison,
                right,
                system,
            } => FormulaKind::Compare {
                left: self.term(left)?,
                comparison: *comparison,
                right: self.term(right)?,
                system: system.clone(),
            },
            FormulaKind::Call(application) => FormulaKind::Call(self.application(application)?),
            FormulaKind::Not(inner) => FormulaKind::Not(Box::new(self.formula(inner)?)),
            FormulaKind::Reverse(inner) => FormulaKind::Reverse(Box::new(self.formula(inner)?)),
            FormulaKind::Quantified(quantifier, variables, body) => {
                let variables = self.bind(variables);
                FormulaKind::Quantified(*quantifier, variables, Box::new(self.formula(body)?))
            }
            FormulaKind::Chain(first, links) => {
                let first = Box::new(self.formula(first)?);
                let links = links
                    .iter()
                    .map(|(connective, operand)| Ok((*connective, self.formula(operand)?)));
                FormulaKind::Chain(first, links.collect::<Result<_>>()?)
            }
        };
        self.depth -= 1;
        Ok(Formula {
            kind,
            span: self.place.unwrap_or(formula.span),
        })
    }

    fn term(&mut self, term: &Term) -> Result<Term> {
        self.builder.meter.spend(STEPS_PER_NODE)?;
        let kind = match &term.kind {
            TermKind::Constant(value) => TermKind::Constant(value.clone()),
            TermKind::Variable(old) => TermKind::Variable(*self.renames.get(old).unwrap_or(old)),
            TermKind::Letter(application) => TermKind::Letter(self.application(application)?),
            TermKind::Chain(first, steps) => {
                let first = Box::new(self.term(first)?);
                let steps = steps.iter().map(|step| {
                    Ok(Step {
                        operator: step.operator,
                        system: step.system.clone(),
                        operand: self.term(&step.operand)?,
                    })
                });
                TermKind::Chain(first, steps.collect::<Result<_>>()?)
            }
        };
        Ok(Term {
            kind,
            span: self.place.unwrap_or(term.span),
        })
    }

    fn application(&mut self, application: &Application) -> Result<Application> {
        let arguments = application.arguments.iter().map(|argument| {
            Ok(match argument {
                Argument::Formula(formula) => Argument::Formula(self.formula(formula)?),
                Argument::Term(term, system) => Argument::Term(self.term(term)?, system.clone()),
            })
        });
        Ok(Application {
            arguments: arguments.collect::<Result<_>>()?,
            ..application.clone()
        })
    }
}
