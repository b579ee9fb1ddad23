//! A formula in the planner's normal form: `~`, `&`, `<=>` and `E` over three kinds of atom.
//!
//! There is no `|`, `=>` or `A`: `P | Q` is `~(~P & ~Q)`, and `Ax P` is `~Ex ~P`. Nodes should be
//! made by the constructors, such as [`Node::and`]. Those remove constants and double negations and
//! flatten nested conjunctions, which the rewrites rely on.

use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Automaton, System};

use super::affine::Affine;
use super::annotation::{Annotation, ByAddress};
use super::interval::Interval;
use super::letter_term::{Applied, LetterTerm};
use super::linear::{Linear, Normalized};
use crate::base::diagnostic::Span;
use crate::logic::{Var, Variables};
use crate::syntax::ast::Comparison;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::logic) enum Node {
    Constant(bool),
    Linear(Linear),
    Call(Applied),
    Letters(Box<[LetterTerm; 2]>, Comparison),
    Not(Box<Node>),
    And(Vec<Node>),
    Iff(Box<[Node; 2]>),
    /// A quantifier, with its place in the text if the user wrote it.
    Exists(Vec<Var>, Box<Node>, Annotation<Option<Span>>),
}

/// Where a sum stands in a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::logic) enum Role {
    Constraint,
    Argument,
}

/// A node with its variables numbered in order of appearance. Formulas that differ only in their
/// names have the same one.
pub(in crate::logic) struct Canonical {
    pub node: Node,
    /// The old variable for each number.
    pub originals: Vec<Var>,
}

impl Node {
    pub const TRUE: Node = Node::Constant(true);
    pub const FALSE: Node = Node::Constant(false);

    /// A finished automaton on distinct variables.
    pub fn leaf(automaton: Arc<Automaton>, variables: &[Var]) -> Node {
        let arguments = variables.iter().copied().map(Affine::variable);
        Node::applied(automaton, arguments.collect())
    }

    pub fn applied(automaton: Arc<Automaton>, arguments: Vec<Affine>) -> Node {
        match automaton.verdict() {
            Some(verdict) => Node::Constant(verdict),
            None => Node::Call(Applied {
                automaton: ByAddress(automaton),
                arguments,
                name: Annotation("".into()),
            }),
        }
    }

    /// `sum` lies in `range`.
    pub fn linear(system: &Arc<System>, sum: &Affine, range: &Interval) -> Node {
        match Linear::normalize(system, sum, range) {
            Normalized::Decided(verdict) => Node::Constant(verdict),
            Normalized::Open(linear) => Node::Linear(linear),
        }
    }

    pub fn at_least_zero(system: &Arc<System>, sum: &Affine) -> Node {
        Node::linear(system, sum, &Interval::at_least(0))
    }

    pub fn is_zero(system: &Arc<System>, sum: &Affine) -> Node {
        Node::linear(system, sum, &Interval::between(0, 0))
    }

    /// Says that `sum` is a number of the system.
    pub fn is_number(system: &Arc<System>, sum: &Affine) -> Node {
        if system.has_negatives() {
            Node::TRUE
        } else {
            Node::at_least_zero(system, sum)
        }
    }

    pub fn negated(self) -> Node {
        match self {
            Node::Constant(verdict) => Node::Constant(!verdict),
            Node::Not(inner) => *inner,
            Node::Linear(linear) if let Some(outside) = linear.range.complement() => {
                Node::linear(&linear.system, &linear.sum, &outside)
            }
            other => Node::Not(Box::new(other)),
        }
    }

    pub fn and(parts: impl IntoIterator<Item = Node>) -> Node {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Node::Constant(true) => {}
                Node::Constant(false) => return part,
                // Taking the vector over keeps a long run of `&` linear.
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

    pub fn iff(left: Node, right: Node) -> Node {
        match (left, right) {
            (Node::Constant(true), other) => other,
            (Node::Constant(false), other) => other.negated(),
            (other, Node::Constant(true)) => other,
            (other, Node::Constant(false)) => other.negated(),
            (left, right) => Node::Iff(Box::new([left, right])),
        }
    }

    pub fn exists(mut variables: Vec<Var>, body: Node, origin: Option<Span>) -> Node {
        let free = body.free_variables();
        variables.retain(|variable| free.binary_search(variable).is_ok());
        if variables.is_empty() {
            return body;
        }
        match body {
            Node::Exists(inner, body, Annotation(inner_origin)) => {
                variables.extend(inner);
                Node::Exists(variables, body, Annotation(origin.or(inner_origin)))
            }
            _ => Node::Exists(variables, Box::new(body), Annotation(origin)),
        }
    }

    pub fn into_conjuncts(self) -> Vec<Node> {
        match self {
            Node::And(parts) => parts,
            Node::Constant(true) => Vec::new(),
            other => vec![other],
        }
    }

    pub fn is_disjunction(&self) -> bool {
        matches!(self, Node::Not(inner) if matches!(**inner, Node::And(_)))
    }

    /// The parts of the node, if it is a disjunction.
    pub fn disjuncts(&self) -> Option<Vec<Node>> {
        let Node::Not(refutation) = self else {
            return None;
        };
        let Node::And(parts) = &**refutation else {
            return None;
        };
        Some(parts.iter().cloned().map(Node::negated).collect())
    }

    pub fn is_linear(&self) -> bool {
        matches!(self, Node::Linear(_))
    }

    pub fn as_linear(&self) -> Option<&Linear> {
        match self {
            Node::Linear(linear) => Some(linear),
            _ => None,
        }
    }

    pub fn has_quantifier(&self) -> bool {
        matches!(self, Node::Exists(..)) || self.children().iter().any(Node::has_quantifier)
    }

    fn children(&self) -> &[Node] {
        match self {
            Node::Not(inner) | Node::Exists(_, inner, _) => std::slice::from_ref(inner),
            Node::And(parts) => parts,
            Node::Iff(sides) => &sides[..],
            _ => &[],
        }
    }

    pub fn for_each_atom<'a>(&'a self, visit: &mut impl FnMut(&'a Node)) {
        match self {
            Node::Linear(_) | Node::Call(_) | Node::Letters(..) => visit(self),
            _ => {
                for child in self.children() {
                    child.for_each_atom(visit);
                }
            }
        }
    }

    /// Visits every call, and every letter of a word.
    pub fn for_each_read<'a>(&'a self, visit: &mut impl FnMut(&'a Applied)) {
        self.for_each_atom(&mut |atom| match atom {
            Node::Call(applied) => visit(applied),
            Node::Letters(sides, _) => {
                for side in sides.iter() {
                    side.for_each_read(visit);
                }
            }
            _ => {}
        });
    }

    /// Every call, and every letter of a word.
    pub fn reads(&self) -> Vec<&Applied> {
        let mut reads = Vec::new();
        self.for_each_read(&mut |read| reads.push(read));
        reads
    }

    /// Visits every sum, with its system.
    pub fn for_each_sum<'a>(&'a self, visit: &mut impl FnMut(&'a Affine, &'a Arc<System>, Role)) {
        self.for_each_atom(&mut |atom| match atom {
            Node::Linear(linear) => visit(&linear.sum, &linear.system, Role::Constraint),
            _ => atom.for_each_read(&mut |read| {
                for (track, sum) in read.arguments.iter().enumerate() {
                    visit(sum, read.system(track), Role::Argument);
                }
            }),
        });
    }

    /// The number of sums in the node, which is a rough measure of its length.
    pub fn sums(&self) -> usize {
        let mut count = 0;
        self.for_each_sum(&mut |_, _, _| count += 1);
        count
    }

    fn collect_bound(&self, bound: &mut Vec<Var>) {
        if let Node::Exists(variables, ..) = self {
            bound.extend(variables);
        }
        for child in self.children() {
            child.collect_bound(bound);
        }
    }

    /// The variables of all its quantifiers, in increasing order.
    pub fn bound_variables(&self) -> Vec<Var> {
        let mut bound = Vec::new();
        self.collect_bound(&mut bound);
        bound.sort_unstable();
        bound
    }

    /// The free variables, in increasing order. No variable is both bound and free in one node.
    pub fn free_variables(&self) -> Vec<Var> {
        let mut variables = Vec::new();
        self.for_each_sum(&mut |sum, _, _| variables.extend(sum.variables()));
        variables.sort_unstable();
        variables.dedup();
        let bound = self.bound_variables();
        variables.retain(|variable| bound.binary_search(variable).is_err());
        variables
    }

    pub fn system_of(&self, variable: Var) -> Option<&Arc<System>> {
        let mut found = None;
        self.for_each_sum(&mut |sum, system, _| {
            if sum.has(variable) {
                found.get_or_insert(system);
            }
        });
        found
    }

    pub fn mentions(&self, variable: Var) -> bool {
        self.system_of(variable).is_some()
    }

    /// Rebuilds the node with every atom changed, and the bound variables renamed by `bind`.
    fn rebuild(
        &self,
        change: &mut impl FnMut(&Node) -> Option<Node>,
        bind: &impl Fn(Var) -> Var,
    ) -> Option<Node> {
        Some(match self {
            Node::Constant(_) => self.clone(),
            Node::Linear(_) | Node::Call(_) | Node::Letters(..) => change(self)?,
            Node::Not(inner) => inner.rebuild(change, bind)?.negated(),
            Node::And(parts) => {
                let parts = parts.iter().map(|part| part.rebuild(change, bind));
                Node::and(parts.collect::<Option<Vec<_>>>()?)
            }
            Node::Iff(sides) => Node::iff(
                sides[0].rebuild(change, bind)?,
                sides[1].rebuild(change, bind)?,
            ),
            Node::Exists(variables, body, Annotation(origin)) => {
                let variables = variables.iter().map(|&variable| bind(variable)).collect();
                Node::exists(variables, body.rebuild(change, bind)?, *origin)
            }
        })
    }

    pub fn map_atoms(&self, mut change: impl FnMut(&Node) -> Node) -> Node {
        let changed = self.try_map_atoms(|atom| Some(change(atom)));
        changed.expect("the change never gives up")
    }

    /// The node with every atom changed, or `None` if `change` gives up on one.
    pub fn try_map_atoms(&self, mut change: impl FnMut(&Node) -> Option<Node>) -> Option<Node> {
        self.rebuild(&mut change, &|variable| variable)
    }

    /// An atom with its calls or letters changed.
    pub fn with_reads(&self, change: &mut impl FnMut(&Applied) -> Applied) -> Node {
        match self {
            Node::Call(applied) => Node::Call(change(applied)),
            Node::Letters(sides, comparison) => {
                let sides = [sides[0].map(change), sides[1].map(change)];
                Node::Letters(Box::new(sides), *comparison)
            }
            _ => self.clone(),
        }
    }

    /// An atom with its sums changed.
    fn with_sums(&self, change: &mut impl FnMut(&Affine, Role) -> Affine) -> Node {
        let Node::Linear(linear) = self else {
            return self.with_reads(&mut |read| read.map(|sum| change(sum, Role::Argument)));
        };
        let sum = change(&linear.sum, Role::Constraint);
        Node::linear(&linear.system, &sum, &linear.range)
    }

    pub fn map_sums(&self, mut change: impl FnMut(&Affine, Role) -> Affine) -> Node {
        self.map_atoms(|atom| atom.with_sums(&mut change))
    }

    pub fn substituted(&self, variable: Var, value: &Affine) -> Node {
        self.map_sums(|sum, _| sum.substituted(variable, value))
    }

    /// Says that these `variables` of the node have these `values`.
    pub fn at_tuple(&self, variables: &[Var], values: Vec<impl Into<BigInt>>) -> Node {
        Node::and(variables.iter().zip(values).map(|(&variable, value)| {
            let system = self.system_of(variable).expect("the node has the variable");
            Node::is_zero(system, &Affine::variable(variable).shifted(-value.into()))
        }))
    }

    /// The node with all its variables renamed. `rename` must keep distinct variables distinct.
    pub fn renamed(&self, rename: &impl Fn(Var) -> Var) -> Node {
        let mut change = |atom: &Node| Some(atom.with_sums(&mut |sum, _| sum.renamed(rename)));
        let renamed = self.rebuild(&mut change, rename);
        renamed.expect("renaming never gives up")
    }

    /// The node with new variables for each quantifier, even if several of them bind the same one.
    pub fn with_new_bound_variables(&self, variables: &Variables) -> Node {
        let renewed = |node: &Node| node.with_new_bound_variables(variables);
        match self {
            Node::Not(inner) => renewed(inner).negated(),
            Node::And(parts) => Node::and(parts.iter().map(renewed)),
            Node::Iff(sides) => Node::iff(renewed(&sides[0]), renewed(&sides[1])),
            Node::Exists(old, body, origin) => {
                let new: Vec<Var> = old.iter().map(|&each| variables.like(each)).collect();
                let rename = |variable: Var| {
                    let place = old.iter().position(|&other| other == variable);
                    place.map_or(variable, |place| new[place])
                };
                let body = renewed(body).renamed(&rename);
                Node::exists(new, body, origin.0)
            }
            atom => atom.clone(),
        }
    }

    pub fn canonical(&self) -> Canonical {
        let mut originals = Vec::new();
        let mut numbers = FxHashMap::default();
        self.for_each_sum(&mut |sum, _, _| {
            for variable in sum.variables() {
                numbers.entry(variable).or_insert_with(|| {
                    originals.push(variable);
                    narrow::<Var>(originals.len()) - 1
                });
            }
        });
        let node = self.renamed(&|variable| numbers.get(&variable).copied().unwrap_or(UNUSED));
        Canonical { node, originals }
    }
}

/// The number of a bound variable that no sum mentions, which [`Node::exists`] then drops.
const UNUSED: Var = Var::MAX;

impl Applied {
    /// Says that each argument is a number of its system.
    pub fn arguments_exist(&self) -> Node {
        let arguments = self.arguments.iter().enumerate();
        Node::and(arguments.map(|(track, sum)| Node::is_number(self.system(track), sum)))
    }
}

impl Canonical {
    /// The number that an original variable has got.
    pub fn number(&self, original: Var) -> Var {
        let position = self
            .originals
            .iter()
            .position(|&variable| variable == original);
        position.map_or(UNUSED, |position| narrow::<Var>(position))
    }
}
