//! Writes a predicate in the language of Walnut 7, on one line.
//!
//! That has no `%`, no letter or call inside an argument, and no quantifier of an unused variable.
//! Its `I` counts the free variables too.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::Sign;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::SystemName;

use crate::syntax::Name;
use crate::syntax::ast::{
    Ambient, Arithmetic, Expr, ExprKind, Link, Operator, Predicate, Quantifier,
};

/// How tightly each kind of text binds, beside the precedences of the operators.
pub(super) const LOOSEST: u8 = 0;
pub(super) const CONJUNCT: u8 = 4;
const SUMMAND: u8 = 6;
const TIGHTEST: u8 = 7;

/// Text with how tightly it binds.
pub(super) struct Printed(pub String, pub u8);

impl Printed {
    /// Text of which nothing is known.
    pub fn any(text: String) -> Printed {
        let is_name = text
            .chars()
            .all(|own| own.is_ascii_alphanumeric() || own == '_');
        let is_call = text.starts_with('$') && !text.contains(' ');
        let binds = if is_name || is_call {
            TIGHTEST
        } else {
            LOOSEST
        };
        Printed(text, binds)
    }

    /// For a place that needs text which binds this tightly.
    pub fn within(self, needed: u8) -> String {
        if self.1 < needed {
            format!("({})", self.0)
        } else {
            self.0
        }
    }
}

pub(super) struct Printer<'a> {
    predicate: &'a Predicate,
    meter: &'a Meter<'a>,
    /// In force at the place being written.
    system: String,
    /// Text for some subexpressions, each known by its address.
    replacements: BTreeMap<*const Expr, String>,
    /// Text for variables, free or bound, and for automata with their `$`.
    pub renames: BTreeMap<String, String>,
    /// Whether arguments stay as they are, for a term that is not yet part of an atom.
    pub keeps_arguments: bool,
    /// The variables that the atom being written needs, and what it must say of them.
    hoisted: (Vec<String>, Vec<String>),
    made_up: BTreeSet<String>,
}

/// Whether Walnut would take its first letter for a quantifier.
pub(super) fn starts_like_quantifier(name: &str) -> bool {
    name.starts_with(['A', 'E', 'I'])
}

pub(super) fn word_name(name: &str) -> String {
    if starts_like_quantifier(name) {
        format!(".{name}")
    } else {
        name.to_string()
    }
}

/// `Ax,y body`, or just the body if there are no variables.
pub(super) fn quantified(quantifier: char, variables: &[String], body: &str) -> String {
    if variables.is_empty() {
        body.to_string()
    } else {
        format!("{quantifier}{} {body}", variables.join(","))
    }
}

impl<'a> Printer<'a> {
    pub fn new(predicate: &'a Predicate, meter: &'a Meter) -> Self {
        let first_leaf = predicate
            .root
            .parts()
            .find(|part| part.operands().next().is_none());
        let mut printer = Printer {
            predicate,
            meter,
            system: String::new(),
            replacements: BTreeMap::new(),
            renames: BTreeMap::new(),
            keeps_arguments: false,
            hoisted: Default::default(),
            made_up: BTreeSet::new(),
        };
        printer.system = printer.system_at(first_leaf.and_then(|leaf| leaf.ambient));
        printer
    }

    /// What must stand before its text.
    pub fn system(&self) -> &str {
        &self.system
    }

    pub fn replace(&mut self, expr: &Expr, text: String) {
        self.replacements.insert(expr, text);
    }

    /// With its system before it.
    pub fn whole(&mut self) -> MeteredResult<String> {
        let text = self.text(&self.predicate.root, LOOSEST)?;
        Ok(format!("?{} {text}", self.system))
    }

    pub fn text(&mut self, expr: &Expr, needed: u8) -> MeteredResult<String> {
        let text = self.print(expr)?.within(needed);
        // A remainder repeats its operands.
        self.meter.spend(text.len())?;
        Ok(text)
    }

    /// A variable that the predicate does not have.
    pub fn new_variable(&mut self, stem: &str) -> String {
        let used = self.predicate.root.variables();
        let mut names = (1..).map(|number| format!("{stem}{number}"));
        let name = names.find(|name| !used.contains(name.as_str()) && !self.made_up.contains(name));
        let name = name.expect("numbers never run out");
        self.made_up.insert(name.clone());
        name
    }

    fn system_at(&self, ambient: Ambient) -> String {
        let written = ambient.map_or("msd_2", |index| &self.predicate.systems[index].text);
        SystemName::parse(written).to_string()
    }

    fn renamed(&self, name: &str) -> String {
        self.renames
            .get(name)
            .map_or(name, String::as_str)
            .to_string()
    }

    fn print(&mut self, expr: &Expr) -> MeteredResult<Printed> {
        if let Some(text) = self.replacements.get(&std::ptr::from_ref(expr)) {
            return Ok(Printed::any(text.clone()));
        }
        Ok(match &expr.kind {
            ExprKind::Number(value) if value.sign() == Sign::Minus => {
                Printed(format!("@{value}"), TIGHTEST)
            }
            ExprKind::Number(value) => Printed(value.to_string(), TIGHTEST),
            ExprKind::Variable(name) => Printed::any(self.renamed(name)),
            ExprKind::Negate(operand) => {
                Printed(format!("_{}", self.text(operand, TIGHTEST)?), SUMMAND)
            }
            ExprKind::Index(name, indices) => {
                let indices = self.arguments(indices)?.join("][");
                Printed(format!("{}[{indices}]", word_name(&name.text)), TIGHTEST)
            }
            ExprKind::Call(name, arguments) => self.atom(|printer| {
                let name = printer.renamed(&format!("${}", name.text));
                Ok(Printed(
                    format!("{name}({})", printer.arguments(arguments)?.join(",")),
                    TIGHTEST,
                ))
            })?,
            ExprKind::Not(operand) => {
                Printed(format!("~{}", self.text(operand, TIGHTEST)?), CONJUNCT)
            }
            ExprKind::Reverse(operand) => {
                Printed(format!("`{}", self.text(operand, TIGHTEST)?), CONJUNCT)
            }
            ExprKind::Quantified(quantifier, names, body) => {
                self.quantifier(expr, *quantifier, names, body)?
            }
            ExprKind::Chain(first, links) => match links[0].operator {
                Operator::Connective(_) => self.chain(first, links)?,
                Operator::Arithmetic(_) => {
                    self.in_system(links[0].ambient, |printer| printer.chain(first, links))?
                }
                Operator::Comparison(_) => self.in_system(links[0].ambient, |printer| {
                    printer.atom(|printer| printer.chain(first, links))
                })?,
            },
        })
    }

    fn in_system(
        &mut self,
        ambient: Ambient,
        print: impl FnOnce(&mut Self) -> MeteredResult<Printed>,
    ) -> MeteredResult<Printed> {
        let own = self.system_at(ambient);
        let outer = std::mem::replace(&mut self.system, own.clone());
        let printed = print(self)?;
        self.system = outer;
        Ok(if own == self.system {
            printed
        } else {
            Printed(format!("?{own} {}", printed.0), LOOSEST)
        })
    }

    fn chain(&mut self, first: &Expr, links: &[Link]) -> MeteredResult<Printed> {
        let precedence = links[0].operator.precedence();
        let mut text = self.text(first, precedence + 1)?;
        for Link {
            operator, operand, ..
        } in links
        {
            let mut right = self.text(operand, precedence + 1)?;
            let is_letter = matches!(
                (&first.kind, operator),
                (ExprKind::Index(..), Operator::Comparison(_))
            );
            if is_letter && right.bytes().all(|byte| byte.is_ascii_digit()) {
                right.insert(0, '@');
            }
            let spelling = operator.spelling();
            text = match operator {
                Operator::Connective(_) => text + &format!(" {spelling} {right}"),
                Operator::Arithmetic(Arithmetic::Remainder) => {
                    self.meter.spend(text.len())?;
                    format!("({text}-{right}*({text}/{right}))")
                }
                _ => text + spelling + &right,
            };
        }
        Ok(Printed(text, precedence))
    }

    /// An atom is false where an argument is missing, so its new variables are bound by `E`.
    fn atom(
        &mut self,
        print: impl FnOnce(&mut Self) -> MeteredResult<Printed>,
    ) -> MeteredResult<Printed> {
        let outer = std::mem::take(&mut self.hoisted);
        let atom = print(self)?;
        let (variables, mut conjuncts) = std::mem::replace(&mut self.hoisted, outer);
        if conjuncts.is_empty() {
            return Ok(atom);
        }
        conjuncts.push(atom.0);
        Ok(Printed(
            quantified('E', &variables, &conjuncts.join(" & ")),
            LOOSEST,
        ))
    }

    fn arguments(&mut self, arguments: &[Expr]) -> MeteredResult<Vec<String>> {
        let mut texts = Vec::new();
        for argument in arguments {
            let system = self.system_at(argument.ambient);
            let outer = std::mem::replace(&mut self.system, system.clone());
            let text = self.argument(argument)?;
            self.system = outer;
            texts.push(if system == self.system {
                text
            } else {
                format!("?{system} {text}")
            });
        }
        Ok(texts)
    }

    fn argument(&mut self, argument: &Expr) -> MeteredResult<String> {
        let text = self.text(argument, LOOSEST)?;
        if self.keeps_arguments {
            return Ok(text);
        }
        let system = self.system.clone();
        if !argument.is_term() {
            self.hoisted.1.push(format!("(?{system} {text})"));
            let variable = argument.free_variables().pop_first().unwrap_or_default();
            return Ok(self.renamed(variable));
        }
        if !argument
            .parts()
            .any(|part| matches!(part.kind, ExprKind::Index(..)))
        {
            return Ok(text);
        }
        let variable = self.new_variable("z");
        self.hoisted.0.push(variable.clone());
        self.hoisted
            .1
            .push(format!("(?{system} {variable}={text})"));
        Ok(variable)
    }

    fn quantifier(
        &mut self,
        whole: &Expr,
        quantifier: Quantifier,
        names: &[Name],
        body: &Expr,
    ) -> MeteredResult<Printed> {
        let mut free: BTreeSet<&str> = body.free_variables();
        let used = names.iter().filter(|name| free.remove(name.text.as_str()));
        let variables: Vec<String> = used.map(|name| self.renamed(&name.text)).collect();
        let letter = match quantifier {
            // A variable that is not used has infinitely many values, if the others have any.
            Quantifier::Infinitely if variables.len() < names.len() => 'E',
            Quantifier::Exists => 'E',
            Quantifier::All => 'A',
            Quantifier::Infinitely if whole.free_variables().is_empty() => 'I',
            Quantifier::Infinitely => {
                return self.in_system(body.ambient, |printer| printer.unbounded(&variables, body));
            }
        };
        // Without parentheses, a system would reach beyond the body.
        let body = self.print(body)?;
        let needed = if body.0.starts_with('?') {
            TIGHTEST
        } else {
            LOOSEST
        };
        Ok(Printed(
            quantified(letter, &variables, &body.within(needed)),
            LOOSEST,
        ))
    }

    /// There are infinitely many exactly if some lie beyond every bound.
    fn unbounded(&mut self, variables: &[String], body: &Expr) -> MeteredResult<Printed> {
        let bound = self.new_variable("m");
        let mut beyond: Vec<String> = variables
            .iter()
            .map(|own| format!("{own}>{bound}"))
            .collect();
        if SystemName::parse(&self.system).has_negatives() {
            beyond.extend(variables.iter().map(|own| format!("{own}+{bound}<0")));
        }
        let inner = format!("({}) & {}", beyond.join(" | "), self.text(body, CONJUNCT)?);
        Ok(Printed(
            format!("A{bound} {}", quantified('E', variables, &inner)),
            LOOSEST,
        ))
    }
}
