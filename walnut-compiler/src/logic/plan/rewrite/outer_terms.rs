//! Gives a large term a name outside the quantifiers that it does not depend on.
//!
//! In `Ei,p At 1000*t<=2618*p => W[i+t]=W[i+p+t]` the large constraint stands under `At`, where
//! nothing restricts `t` or `p`, so it would be built whole. With `l` for `2618*p/1000` the formula is
//! `Ei,p,l l=2618*p/1000 & At t<=l => ...`. Now the inner quantifier has no large coefficient, and
//! the definition of `l` can be stepped beside its result.
//!
//! A name has exactly one value, which is a natural number. So `P(term)` and `El l=term & P(l)`
//! agree under any connective.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;
use walnut_automata::numeration::System;

use crate::logic::plan::form::{
    Affine, Applied, Block, Interval, Linear, Node, Role, saturated_size,
};
use crate::logic::{Var, Variables, tuning};

/// Says whether a constraint with this coefficient is worth avoiding in a system.
pub(in crate::logic::plan) type IsLarge<'a> = &'a dyn Fn(&BigInt, &System) -> bool;

/// A formula that means the same; `None` if it has no term to name.
pub(in crate::logic::plan) fn with_outer_terms_named(
    formula: &Node,
    is_large: IsLarge,
    variables: &Variables,
) -> Option<Node> {
    let mut has_large = false;
    let mut uses = FxHashMap::default();
    formula.for_each_sum(&mut |sum, system, role| {
        for term in sum.terms.iter().filter(|term| is_large(&term.1, system)) {
            has_large = true;
            *uses.entry(term.clone()).or_default() += usize::from(role == Role::Argument);
        }
        has_large |= role == Role::Argument && is_far(sum, system);
    });
    if !has_large {
        return None;
    }
    let mut namer = Namer {
        is_large,
        variables,
        uses,
        depths: FxHashMap::default(),
        scopes: Vec::new(),
        has_named: false,
    };
    let (names, body) = namer.in_scope(formula, &[]);
    namer.has_named.then(|| Node::exists(names, body, None))
}

/// Whether `argument` shifts a variable by so much that the carries of the shift are many. In a base
/// they never are.
fn is_far(argument: &Affine, system: &System) -> bool {
    let is_natural_recurrence = system.base().is_none() && !system.has_negatives();
    let is_large = saturated_size(&argument.constant) > tuning::MOST_CARRIED;
    is_natural_recurrence && is_large && !argument.terms.is_empty()
}

/// The `dividend` divided by the `divisor`, rounded down. No number in either is negative.
#[derive(PartialEq)]
struct Term {
    dividend: Affine,
    divisor: BigInt,
}

struct Name {
    term: Term,
    system: Arc<System>,
    variable: Var,
    definition: Node,
}

/// The whole formula, or a quantifier block in it.
struct Scope {
    names: Vec<Name>,
    has_reads: bool,
}

struct Namer<'a> {
    is_large: IsLarge<'a>,
    variables: &'a Variables,
    /// In how many arguments each large multiple of a variable stands.
    uses: FxHashMap<(Var, BigInt), usize>,
    /// The place among the scopes of each bound variable. The free ones belong to the first.
    depths: FxHashMap<Var, usize>,
    /// The scopes around the present node, the outermost first.
    scopes: Vec<Scope>,
    has_named: bool,
}

impl Namer<'_> {
    /// The variables that a quantifier of the `bound` ones has with its names, and its new `body`.
    fn in_scope(&mut self, body: &Node, bound: &[Var]) -> (Vec<Var>, Node) {
        let depth = self.scopes.len();
        self.depths.extend(bound.iter().map(|&each| (each, depth)));
        self.scopes.push(Scope {
            names: Vec::new(),
            has_reads: !body.reads().is_empty(),
        });
        let mut conjuncts = vec![self.rewritten(body)];
        let mut variables = bound.to_vec();
        for name in self.scopes.pop().expect("it was pushed").names {
            variables.push(name.variable);
            conjuncts.push(name.definition);
        }
        (variables, Node::and(conjuncts))
    }

    fn rewritten(&mut self, node: &Node) -> Node {
        match node {
            Node::Constant(_) => node.clone(),
            Node::Not(inner) => self.rewritten(inner).negated(),
            Node::And(parts) => Node::and(parts.iter().map(|part| self.rewritten(part))),
            Node::Iff(sides) => Node::iff(self.rewritten(&sides[0]), self.rewritten(&sides[1])),
            Node::Exists(_, _, origin) => {
                let block = Block::of(node);
                let (variables, body) = self.in_scope(&block.body(), &block.variables);
                Node::exists(variables, body, origin.0)
            }
            Node::Linear(linear) => self.constraint(linear).unwrap_or_else(|| node.clone()),
            Node::Call(_) | Node::Letters(..) => node.with_reads(&mut |read| self.read(read)),
        }
    }

    /// Names each large multiple in an argument that belongs to an outer scope, or is used again. Under a
    /// quantifier, a far shift gets a name too.
    fn read(&mut self, read: &Applied) -> Applied {
        let mut read = read.clone();
        for track in 0..read.arguments.len() {
            let system = read.system(track).clone();
            for term in read.arguments[track].terms.clone() {
                let is_outer = self.depth(term.0) + 1 < self.scopes.len();
                let is_wanted = self
                    .uses
                    .get(&term)
                    .is_some_and(|&uses| is_outer || uses > 1);
                if !is_wanted || system.has_negatives() {
                    continue;
                }
                let (variable, coefficient) = term;
                let multiple = Term {
                    dividend: Affine::variable(variable).times(&coefficient.abs()),
                    divisor: BigInt::one(),
                };
                let name = self.name(multiple, &system);
                let others = read.arguments[track].without(variable);
                read.arguments[track] = others.plus_multiple(&coefficient.signum(), &name);
            }
            let argument = &mut read.arguments[track];
            if self.scopes.len() > 1 && is_far(argument, &system) {
                let (name, value) = self.name_near(&argument.constant.abs(), &system);
                *argument =
                    argument.plus_multiple(&argument.constant.signum(), &name.shifted(-value));
            }
        }
        read
    }

    /// Writes the sum as `divisor*small - outer`, where `small` has the variables of the present scope
    /// and no large coefficient. Then each bound of the sum is a bound of `small` by a quotient.
    fn constraint(&mut self, linear: &Linear) -> Option<Node> {
        let system = &linear.system;
        let is_large = |coefficient: &BigInt| (self.is_large)(coefficient, system);
        let depth = self.scopes.len() - 1;
        // A block of constraints alone gains nothing from being built first.
        if system.has_negatives() || !self.scopes[depth].has_reads {
            return None;
        }
        let mut inner = linear.sum.clone();
        inner.terms.retain(|term| self.depth(term.0) == depth);
        if inner.terms.is_empty() || !linear.sum.coefficients().any(is_large) {
            return None;
        }
        let divisor = inner.common_factor();
        let mut small = linear.sum.clone();
        let is_small =
            |each: &BigInt| each.is_multiple_of(&divisor) && !is_large(&(each / &divisor));
        small.terms.retain(|term| is_small(&term.1));
        let outer = small.minus(&linear.sum);
        if outer.terms.is_empty() || outer.variables().any(|each| inner.has(each)) {
            return None;
        }
        let mut small = small.divided(&divisor);
        let (mut low, mut high) = (linear.range.low.clone(), linear.range.high.clone());
        let outer = if outer.is_natural() {
            outer
        } else {
            small = small.negated();
            (low, high) = (high.map(|high| -high), low.map(|low| -low));
            Some(outer.negated()).filter(Affine::is_natural)?
        };
        // The lower bound rounds up. Two bounds can share a name if they differ by a multiple.
        let low = low.map(|low| (low + &divisor - 1u32).div_mod_floor(&divisor));
        let high = high.map(|high| high.div_mod_floor(&divisor));
        let (_, remainder) = low.as_ref().or(high.as_ref())?;
        if high.as_ref().is_some_and(|(_, other)| other != remainder) {
            return None;
        }
        let dividend = outer.shifted(remainder.clone());
        let name = self.name(Term { dividend, divisor }, system);
        let range = Interval {
            low: low.map(|(whole, _)| whole),
            high: high.map(|(whole, _)| whole),
        };
        Some(Node::linear(system, &small.minus(&name), &range))
    }

    /// A name for a constant that is near to `constant`, and its value. Shifts by `c` and by `c+1` thus
    /// share a track.
    fn name_near(&mut self, constant: &BigInt, system: &Arc<System>) -> (Affine, BigInt) {
        let dividends = self.scopes[0].names.iter().map(|name| &name.term.dividend);
        let mut values = dividends.filter_map(|sum| sum.terms.is_empty().then_some(&sum.constant));
        let is_near =
            |value: &&BigInt| saturated_size(&(*value - constant)) <= tuning::MOST_CARRIED;
        let value = values.find(is_near).unwrap_or(constant).clone();
        let term = Term {
            dividend: Affine::constant(value.clone()),
            divisor: BigInt::one(),
        };
        (self.name(term, system), value)
    }

    /// The name of `term`, in the outermost scope that has all its variables.
    fn name(&mut self, term: Term, system: &Arc<System>) -> Affine {
        self.has_named = true;
        let depth = term.dividend.variables().map(|each| self.depth(each)).max();
        let names = &mut self.scopes[depth.unwrap_or(0)].names;
        if let Some(name) = names
            .iter()
            .find(|name| name.term == term && Arc::ptr_eq(&name.system, system))
        {
            return Affine::variable(name.variable);
        }
        let variable = self.variables.temporary();
        let name = Affine::variable(variable);
        let remainder = term.dividend.minus(&name.times(&term.divisor));
        let range = Interval::between(0, &term.divisor - 1);
        names.push(Name {
            definition: Node::linear(system, &remainder, &range),
            term,
            system: system.clone(),
            variable,
        });
        name
    }

    fn depth(&self, variable: Var) -> usize {
        self.depths.get(&variable).copied().unwrap_or(0)
    }
}
