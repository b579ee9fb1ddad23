//! The planner's normal form: conjunction, negation, equivalence and `E` over three kinds of atom.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_bigint::BigInt;

use super::affine::{Affine, Linear, Shared};
use crate::base::diagnostic::Span;
use crate::logic::Var;
use crate::numeration::{Automaton, Range, System};
use crate::syntax::ast::{Arithmetic, Comparison};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::logic) enum Node {
    Constant(bool),
    Linear(Linear),
    Call(Applied),
    Letters(Box<[Letter; 2]>, Comparison),
    Not(Box<Node>),
    And(Vec<Node>),
    Iff(Box<[Node; 2]>),
    Exists(Vec<Var>, Box<Node>, Annotation<Option<Span>>),
}

/// An automaton or word on arguments. An atom is false where an argument is not a number of its system.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::logic) struct Applied {
    pub automaton: Shared<Automaton>,
    pub arguments: Vec<Affine>,
    pub name: Annotation<Arc<str>>,
}

/// A term of letters and constants.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::logic) enum Letter {
    Constant(BigInt),
    Read(Applied),
    Chain(Box<Letter>, Vec<(Arithmetic, Letter)>),
}

/// For messages only: two nodes that differ just in this are equal.
#[derive(Clone, Debug)]
pub(in crate::logic) struct Annotation<T>(pub T);

impl<T> PartialEq for Annotation<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Annotation<T> {}

impl<T> Hash for Annotation<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl Applied {
    pub fn system(&self, track: usize) -> &Arc<System> {
        self.automaton.tracks[track]
            .system()
            .expect("the tracks of a regular automaton are numbers")
    }

    fn map(&self, change: &mut impl FnMut(&Affine) -> Option<Affine>) -> Option<Applied> {
        Some(Applied {
            arguments: self.arguments.iter().map(change).collect::<Option<_>>()?,
            automaton: self.automaton.clone(),
            name: self.name.clone(),
        })
    }
}

impl Letter {
    fn map(&self, change: &mut impl FnMut(&Affine) -> Option<Affine>) -> Option<Letter> {
        Some(match self {
            Letter::Constant(_) => self.clone(),
            Letter::Read(read) => Letter::Read(read.map(change)?),
            Letter::Chain(first, steps) => {
                let first = Box::new(first.map(change)?);
                Letter::Chain(
                    first,
                    steps
                        .iter()
                        .map(|(operator, operand)| Some((*operator, operand.map(change)?)))
                        .collect::<Option<_>>()?,
                )
            }
        })
    }

    fn for_each_read<'a>(&'a self, visit: &mut impl FnMut(&'a Applied)) {
        match self {
            Letter::Constant(_) => {}
            Letter::Read(read) => visit(read),
            Letter::Chain(first, steps) => std::iter::once(&**first)
                .chain(steps.iter().map(|step| &step.1))
                .for_each(|part| part.for_each_read(visit)),
        }
    }
}

/// Where a sum stands in a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Constraint,
    Argument,
}

impl Node {
    pub const TRUE: Node = Node::Constant(true);

    /// A finished automaton on distinct variables.
    pub fn leaf(automaton: Arc<Automaton>, variables: &[Var]) -> Node {
        Node::applied(
            automaton,
            variables.iter().copied().map(Affine::variable).collect(),
        )
    }

    pub(super) fn applied(automaton: Arc<Automaton>, arguments: Vec<Affine>) -> Node {
        automaton.verdict().map_or_else(
            || {
                Node::Call(Applied {
                    automaton: Shared(automaton),
                    arguments,
                    name: Annotation("".into()),
                })
            },
            Node::Constant,
        )
    }

    pub fn negated(self) -> Node {
        match self {
            Node::Constant(verdict) => Node::Constant(!verdict),
            Node::Not(inner) => *inner,
            Node::Linear(Linear {
                system,
                sum,
                range: Range { low, high },
            }) if low.is_none() || high.is_none() => Linear::node(
                &system,
                &sum,
                Range {
                    low: high.map(|high| high + 1),
                    high: low.map(|low| low - 1),
                },
            ),
            other => Node::Not(Box::new(other)),
        }
    }

    pub fn and(parts: impl IntoIterator<Item = Node>) -> Node {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Node::Constant(true) => {}
                Node::Constant(false) => return part,
                Node::And(more) if flat.is_empty() => flat = more,
                Node::And(more) => flat.extend(more),
                other => flat.push(other),
            }
        }
        if flat.len() > 1 {
            Node::And(flat)
        } else {
            flat.pop().unwrap_or(Node::TRUE)
        }
    }

    pub fn or(parts: impl IntoIterator<Item = Node>) -> Node {
        Node::and(parts.into_iter().map(Node::negated)).negated()
    }

    pub fn is_disjunction(&self) -> bool {
        matches!(self, Node::Not(inner) if matches!(**inner, Node::And(_)))
    }

    pub fn iff(left: Node, right: Node) -> Node {
        match (left, right) {
            (Node::Constant(same), other) | (other, Node::Constant(same)) => {
                if same {
                    other
                } else {
                    other.negated()
                }
            }
            (left, right) => Node::Iff(Box::new([left, right])),
        }
    }

    pub fn exists(mut variables: Vec<Var>, body: Node, origin: Option<Span>) -> Node {
        let free = body.free_variables();
        variables.retain(|variable| free.binary_search(variable).is_ok());
        match body {
            _ if variables.is_empty() => body,
            Node::Exists(inner, body, own) => Node::Exists(
                [variables, inner].concat(),
                body,
                Annotation(origin.or(own.0)),
            ),
            _ => Node::Exists(variables, Box::new(body), Annotation(origin)),
        }
    }

    pub(super) fn into_conjuncts(self) -> Vec<Node> {
        match self {
            Node::And(parts) => parts,
            Node::Constant(true) => Vec::new(),
            other => vec![other],
        }
    }

    pub(super) fn is_linear(&self) -> bool {
        matches!(self, Node::Linear(_))
    }

    pub(super) fn reads_letters(&self) -> bool {
        matches!(self, Node::Letters(..)) || self.children().iter().any(Node::reads_letters)
    }

    fn children(&self) -> &[Node] {
        match self {
            Node::Not(inner) | Node::Exists(_, inner, _) => std::slice::from_ref(inner),
            Node::And(parts) => parts,
            Node::Iff(sides) => &sides[..],
            _ => &[],
        }
    }

    /// Visits every sum, with its system.
    pub(super) fn for_each_sum<'a>(
        &'a self,
        visit: &mut impl FnMut(&'a Affine, &'a Arc<System>, Role),
    ) {
        let mut arguments = |applied: &'a Applied| {
            applied
                .arguments
                .iter()
                .enumerate()
                .for_each(|(track, sum)| visit(sum, applied.system(track), Role::Argument))
        };
        match self {
            Node::Call(applied) => arguments(applied),
            Node::Letters(sides, _) => sides
                .iter()
                .for_each(|side| side.for_each_read(&mut arguments)),
            Node::Linear(linear) => visit(&linear.sum, &linear.system, Role::Constraint),
            _ => self
                .children()
                .iter()
                .for_each(|child| child.for_each_sum(visit)),
        }
    }

    fn collect_bound(&self, bound: &mut Vec<Var>) {
        if let Node::Exists(variables, ..) = self {
            bound.extend(variables);
        }
        self.children()
            .iter()
            .for_each(|child| child.collect_bound(bound));
    }

    /// Sorted. No variable is both bound and free in one node.
    pub(super) fn free_variables(&self) -> Vec<Var> {
        let mut variables = Vec::new();
        let mut bound = Vec::new();
        self.for_each_sum(&mut |sum, _, _| variables.extend(sum.terms.iter().map(|term| term.0)));
        self.collect_bound(&mut bound);
        variables.sort_unstable();
        variables.dedup();
        bound.sort_unstable();
        variables.retain(|variable| bound.binary_search(variable).is_err());
        variables
    }

    pub(super) fn system_of(&self, variable: Var) -> Option<&Arc<System>> {
        let mut found = None;
        self.for_each_sum(&mut |sum, system, _| {
            found = found.or((sum.coefficient(variable) != 0).then_some(system))
        });
        found
    }

    pub(super) fn mentions(&self, variable: Var) -> bool {
        self.system_of(variable).is_some()
    }

    /// Rebuilds the node with every sum changed, and the bound variables renamed by `bind`.
    fn rebuild(
        &self,
        change: &mut impl FnMut(&Affine, Role) -> Option<Affine>,
        bind: &impl Fn(Var) -> Var,
    ) -> Option<Node> {
        let mut argument = |sum: &Affine| change(sum, Role::Argument);
        Some(match self {
            Node::Constant(_) => self.clone(),
            Node::Call(applied) => Node::Call(applied.map(&mut argument)?),
            Node::Letters(sides, comparison) => Node::Letters(
                Box::new([sides[0].map(&mut argument)?, sides[1].map(&mut argument)?]),
                *comparison,
            ),
            Node::Linear(linear) => Linear::node(
                &linear.system,
                &change(&linear.sum, Role::Constraint)?,
                linear.range,
            ),
            Node::Not(inner) => inner.rebuild(change, bind)?.negated(),
            Node::And(parts) => Node::and(
                parts
                    .iter()
                    .map(|part| part.rebuild(change, bind))
                    .collect::<Option<Vec<_>>>()?,
            ),
            Node::Iff(sides) => Node::iff(
                sides[0].rebuild(change, bind)?,
                sides[1].rebuild(change, bind)?,
            ),
            Node::Exists(variables, body, origin) => Node::exists(
                variables.iter().map(|&variable| bind(variable)).collect(),
                body.rebuild(change, bind)?,
                origin.0,
            ),
        })
    }

    /// `None` if `change` gives up on some sum.
    pub(super) fn map_sums(
        &self,
        mut change: impl FnMut(&Affine, Role) -> Option<Affine>,
    ) -> Option<Node> {
        self.rebuild(&mut change, &|variable| variable)
    }

    pub(super) fn substituted(&self, variable: Var, value: &Affine) -> Option<Node> {
        self.map_sums(|sum, _| sum.substituted(variable, value))
    }

    /// The node with its variables numbered in order of appearance, and the old variable for each number.
    /// Formulas that differ only in their names have the same canonical form.
    pub(super) fn canonical(&self) -> (Node, Vec<Var>) {
        let mut order = Vec::new();
        let mut numbers = rustc_hash::FxHashMap::default();
        self.for_each_sum(&mut |sum, _, _| {
            for &(variable, _) in &sum.terms {
                numbers.entry(variable).or_insert_with(|| {
                    order.push(variable);
                    order.len() as Var - 1
                });
            }
        });
        let number = |variable: Var| numbers.get(&variable).copied().unwrap_or(Var::MAX);
        let renamed = self.rebuild(&mut |sum, _| Some(sum.renamed(&mut { number })), &number);
        (renamed.expect("renaming never gives up"), order)
    }
}
