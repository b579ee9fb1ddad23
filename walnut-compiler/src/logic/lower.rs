//! Resolves the names of a predicate, checks its types and arities, and folds its constants.

use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::formula::{Application, FormulaKind, Step, TermKind, calculate};
use super::{Context, Expression, Formula, Term, Var};
use crate::automata::Dfa;
use crate::base::diagnostic::{At, Diagnostic, Result, Span, counted};
use crate::numeration::{Automaton, System, SystemName, Track};
use crate::syntax::ast::{self, Ambient, Arithmetic, Expr, Link, Operator};
use crate::syntax::{Name, parse_predicate};

impl Context<'_> {
    /// Reads the expression at `span`. Returns it with its free variables, in the order of their names.
    pub fn read(&mut self, span: Span) -> Result<(Expression, Vec<Var>)> {
        let library = self.library;
        let meter = self.meter;
        let predicate = parse_predicate(self.text, span, &|name| {
            library
                .template(name, meter)
                .map(|template| template.to_string())
        })?;
        let system = |name: &Name| {
            library
                .system(&SystemName::parse(&name.text), meter)
                .at(name.span)
        };
        let systems = predicate
            .systems
            .iter()
            .map(system)
            .collect::<Result<_>>()?;
        let mut lowerer = Lowerer {
            context: self,
            systems,
            scopes: FxHashMap::default(),
            free: Vec::new(),
            used: Vec::new(),
        };
        let expression = lowerer.expression(&predicate.root)?;
        let mut free = lowerer.free;
        free.sort_by(|&a, &b| self.name(a).cmp(self.name(b)));
        Ok((expression, free))
    }

    fn default_system(&self) -> Result<Arc<System>> {
        self.library.system(&SystemName::parse("msd_2"), self.meter)
    }

    /// The system in force at the first atom.
    pub fn leading_system(&self, mut formula: &Formula) -> Result<Arc<System>> {
        loop {
            match &formula.kind {
                FormulaKind::Not(inner)
                | FormulaKind::Reverse(inner)
                | FormulaKind::Quantified(_, _, inner)
                | FormulaKind::Chain(inner, _) => formula = inner,
                FormulaKind::Compare { system, .. } => return Ok(system.clone()),
                FormulaKind::Call(call) => match call.arguments.first() {
                    Some(Expression::Term(_, system)) => return Ok(system.clone()),
                    _ => return self.default_system(),
                },
            }
        }
    }

    pub fn read_formula(&mut self, span: Span) -> Result<(Formula, Vec<Var>)> {
        let (expression, free) = self.read(span)?;
        Ok((formula(expression)?, free))
    }
}

fn formula(expression: Expression) -> Result<Formula> {
    match expression {
        Expression::Formula(formula) => Ok(formula),
        Expression::Term(term, _) => {
            let error =
                Diagnostic::error("this is a number, where a statement is needed").at(term.span);
            Err(error.hinting("compare it with something, as in `T[n]=1` or `x+y>0`"))
        }
    }
}

struct Lowerer<'a, 'c> {
    context: &'a mut Context<'c>,
    systems: Vec<Arc<System>>,
    /// For each name, its variables from the outermost to the innermost.
    scopes: FxHashMap<String, Vec<Var>>,
    free: Vec<Var>,
    used: Vec<bool>,
}

impl Lowerer<'_, '_> {
    fn system(&self, ambient: Ambient) -> Result<Arc<System>> {
        match ambient {
            Some(index) => Ok(self.systems[index].clone()),
            None => self.context.default_system(),
        }
    }

    fn formula(&mut self, expr: &Expr) -> Result<Formula> {
        formula(self.expression(expr)?)
    }

    fn term(&mut self, expr: &Expr) -> Result<Term> {
        match self.expression(expr)? {
            Expression::Term(term, _) => Ok(term),
            Expression::Formula(_) => Err(Diagnostic::error(
                "this is a statement, where a number is needed",
            )
            .at(expr.span)),
        }
    }

    fn expression(&mut self, expr: &Expr) -> Result<Expression> {
        let span = expr.span;
        let term = match &expr.kind {
            ast::ExprKind::Number(value) => TermKind::Constant(value.clone()),
            ast::ExprKind::Variable(name) => TermKind::Variable(self.variable(name)),
            ast::ExprKind::Negate(operand) => {
                let step = Step {
                    operator: Arithmetic::Subtract,
                    system: self.system(expr.ambient)?,
                    operand: self.term(operand)?,
                };
                folded(Term::constant(BigInt::ZERO, span), vec![step])?
            }
            ast::ExprKind::Index(name, indices) => {
                TermKind::Letter(self.application(name, indices, true, expr)?)
            }
            ast::ExprKind::Chain(first, links)
                if matches!(links[0].operator, Operator::Arithmetic(_)) =>
            {
                let first = self.term(first)?;
                folded(
                    first,
                    links
                        .iter()
                        .map(|link| self.step(link))
                        .collect::<Result<_>>()?,
                )?
            }
            _ => {
                return Ok(Expression::Formula(Formula {
                    kind: self.statement(expr)?,
                    span,
                }));
            }
        };
        Ok(Expression::Term(
            Term { kind: term, span },
            self.system(expr.ambient)?,
        ))
    }

    fn statement(&mut self, expr: &Expr) -> Result<FormulaKind> {
        Ok(match &expr.kind {
            ast::ExprKind::Call(name, arguments) => {
                FormulaKind::Call(self.application(name, arguments, false, expr)?)
            }
            ast::ExprKind::Not(operand) => FormulaKind::Not(Box::new(self.formula(operand)?)),
            ast::ExprKind::Reverse(operand) => {
                FormulaKind::Reverse(Box::new(self.formula(operand)?))
            }
            ast::ExprKind::Quantified(quantifier, names, body) => {
                let variables: Vec<Var> = names.iter().map(|name| self.bind(&name.text)).collect();
                let body = self.formula(body)?;
                for (name, &variable) in names.iter().zip(&variables) {
                    self.scopes.get_mut(&name.text).and_then(Vec::pop);
                    if !self.used[variable as usize] {
                        let warning = Diagnostic::warning(format!(
                            "`{}` is quantified but never used",
                            name.text
                        ))
                        .at(name.span);
                        self.context.warn(warning.hinting(
                            "remove it, or check its spelling and the reach of the quantifier",
                        ));
                    }
                }
                FormulaKind::Quantified(*quantifier, variables, Box::new(body))
            }
            ast::ExprKind::Chain(first, links) => match (links[0].operator, links.get(1)) {
                (Operator::Comparison(_), Some(second)) => {
                    return Err(Diagnostic::error("comparisons cannot be chained")
                        .at(second.span)
                        .hinting("write `a<b & b<c`"));
                }
                (Operator::Comparison(comparison), None) => FormulaKind::Compare {
                    left: self.term(first)?,
                    comparison,
                    right: self.term(&links[0].operand)?,
                    system: self.system(links[0].ambient)?,
                },
                _ => {
                    let first = Box::new(self.formula(first)?);
                    let link = |link: &Link| match link.operator {
                        Operator::Connective(connective) => {
                            Ok((connective, self.formula(&link.operand)?))
                        }
                        _ => unreachable!("a chain has operators of one kind"),
                    };
                    FormulaKind::Chain(first, links.iter().map(link).collect::<Result<_>>()?)
                }
            },
            _ => unreachable!("the other kinds are terms"),
        })
    }

    fn step(&mut self, link: &Link) -> Result<Step> {
        let Operator::Arithmetic(operator) = link.operator else {
            unreachable!("a chain has operators of one kind")
        };
        Ok(Step {
            operator,
            system: self.system(link.ambient)?,
            operand: self.term(&link.operand)?,
        })
    }

    fn bind(&mut self, name: &str) -> Var {
        let variable = self.context.variable(name);
        self.scopes
            .entry(name.to_string())
            .or_default()
            .push(variable);
        self.used.resize(variable as usize + 1, false);
        variable
    }

    fn variable(&mut self, name: &str) -> Var {
        let variable = self
            .scopes
            .get(name)
            .and_then(|scope| scope.last().copied())
            .unwrap_or_else(|| {
                let variable = self.bind(name);
                self.free.push(variable);
                variable
            });
        self.used[variable as usize] = true;
        variable
    }

    fn application(
        &mut self,
        name: &Name,
        arguments: &[Expr],
        is_word: bool,
        whole: &Expr,
    ) -> Result<Application> {
        let library = self.context.library;
        let meter = self.context.meter;
        let automaton = if is_word {
            library.word(name, meter)?
        } else {
            library.predicate(name, meter)?
        };
        let shown = if is_word {
            name.text.clone()
        } else {
            format!("${}", name.text)
        };
        if automaton.tracks.len() != arguments.len() {
            let takes = match automaton.tracks.len() {
                count if is_word && count > 1 => format!("{count} indices"),
                count => counted(count, if is_word { "index" } else { "argument" }),
            };
            let error = Diagnostic::error(format!(
                "{shown} takes {takes}, but is given {}",
                arguments.len()
            ))
            .at(whole.span);
            let tracks: Vec<String> = automaton.tracks.iter().map(Track::to_string).collect();
            return Err(error.with_hint(
                (!tracks.is_empty()).then(|| format!("its tracks are {}", tracks.join(" "))),
            ));
        }
        if let Some(warning) = self.doubt(&shown, &automaton, arguments)? {
            self.context.warn(warning.at(whole.span));
        }
        let arguments: Arc<[Expression]> = arguments
            .iter()
            .map(|argument| self.expression(argument))
            .collect::<Result<_>>()?;
        let automaton = if is_word {
            self.hiding_invalid_digits(automaton, &arguments)?
        } else {
            automaton
        };
        Ok(Application {
            name: shown,
            automaton,
            arguments,
        })
    }

    /// A quantifier must not find a letter on digits that spell no number, even if the word's file has one there.
    fn hiding_invalid_digits(
        &self,
        word: Arc<Automaton>,
        indices: &[Expression],
    ) -> Result<Arc<Automaton>> {
        let meter = self.context.meter;
        let is_quantified = |&track: &usize| match &indices[track] {
            Expression::Term(
                Term {
                    kind: TermKind::Variable(variable),
                    ..
                },
                _,
            ) => !self.free.contains(variable),
            _ => false,
        };
        let loose = word.loose_tracks(meter)?;
        let hidden: Vec<usize> = loose.iter().copied().filter(is_quantified).collect();
        Ok(match hidden.len() {
            0 => word,
            count if count == loose.len() => word.without_invalid(meter)?,
            _ => {
                let dfa = Automaton::cut_on(&word.tracks, &hidden, Dfa::clone(&word.dfa), meter)?;
                Arc::new(Automaton::word(word.tracks.clone(), dfa))
            }
        })
    }

    /// Why using this automaton here may not mean what was intended.
    fn doubt(
        &self,
        shown: &str,
        automaton: &Automaton,
        arguments: &[Expr],
    ) -> Result<Option<Diagnostic>> {
        if automaton.is_word && automaton.depends_on_padding() {
            return Ok(Some(padded_word_warning(shown)));
        }
        if automaton.is_word {
            // With a term for an index, two systems meet on one track, and that is reported in its own right.
            let clash = |(track, index): (&Track, &Expr)| {
                let own = track.system()?;
                let written = &self.systems[index.ambient?];
                (!Arc::ptr_eq(own, written) && matches!(index.kind, ast::ExprKind::Variable(_)))
                    .then(|| (own.name().clone(), written.name().clone()))
            };
            let clashes: Option<Vec<_>> = automaton
                .tracks
                .iter()
                .zip(arguments)
                .filter(|(track, _)| track.system().is_some())
                .map(clash)
                .collect();
            return Ok(clashes.and_then(|clashes| {
                clashes
                    .first()
                    .map(|(own, written)| mismatch(shown, own, written))
            }));
        }
        let (message, hint) = if automaton.depends_on_padding() {
            (
                format!(
                    "{shown} is not closed under padding: its answer on a number depends on the zeros around it"
                ),
                "allow any number of zeros, as in \"0*10*\" for msd, or repair it with `fixleadzero`",
            )
        } else if let Some(&loose) = automaton.loose_tracks(self.context.meter)?.first() {
            (
                format!(
                    "{shown} accepts digit strings that are not valid in {}, and `E` counts them as values",
                    automaton.tracks[loose]
                ),
                "keep only the valid ones by adding `& n=n` for each argument",
            )
        } else {
            return Ok(None);
        };
        Ok(Some(Diagnostic::warning(message).hinting(hint)))
    }
}

pub(crate) fn padded_word_warning(name: &str) -> Diagnostic {
    let warning = Diagnostic::warning(format!(
        "{name} depends on padding: its letter at a number changes with the zeros around it"
    ));
    warning.hinting(
        "in msd the first state should loop on 0, and in lsd a 0 should never change the letter",
    )
}

/// The warning for an automaton that reads digits written in another system.
pub(super) fn mismatch(shown: &str, own: &SystemName, written: &SystemName) -> Diagnostic {
    let warning = Diagnostic::warning(format!(
        "{shown} reads its input in {own}, but here it is written in {written}, so the same digits mean two different numbers"
    ));
    warning.hinting(format!(
        "write `?{own}` before it, or move it to {written} with `reverse` or `convert`"
    ))
}

/// Folds the steps for as long as they are constant.
fn folded(mut first: Term, steps: Vec<Step>) -> Result<TermKind> {
    let mut steps = steps.into_iter().peekable();
    while let (
        TermKind::Constant(value),
        Some(Step {
            operator,
            operand:
                Term {
                    kind: TermKind::Constant(other),
                    span,
                },
            ..
        }),
    ) = (&first.kind, steps.peek())
    {
        let span = first.span.to(*span);
        first = Term::constant(calculate(value, *operator, other).at(span)?, span);
        steps.next();
    }
    Ok(if steps.peek().is_none() {
        first.kind
    } else {
        TermKind::Chain(Box::new(first), steps.collect())
    })
}
