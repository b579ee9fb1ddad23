//! Writes a quantifier over a range as a call of a lemma, in the shape that induction can prove.
//!
//! Take `Et 1<=t & t<=b & W[i+t]!=W[(i+n+t)-b]`, where `b<=n` is known.
//!
//! 1. The counter is shifted to start at 0, which gives `Et t<b & W[i+1+t]!=W[(i+n+1-b)+t]`.
//! 2. What is added to the counter in each index becomes a variable, and so does the length of the
//!    range. That gives the lemma `D(x,y,l) = Et t<l & W[x+t]!=W[y+t]`.
//! 3. The quantifier is the *instance* `D(i+1, i+n+1-b, b)`.
//!
//! The lemma has simpler sums than the instance, and many different quantifiers come to the same
//! one.
//!
//! A call is false where an argument is negative, while the quantifier need not be. So an offset
//! becomes a variable only if the facts show that it is a number whenever the range is not empty.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Signed};
use walnut_automata::numeration::System;

use super::facts::Facts;
use crate::logic::plan::form::{Affine, Block, Interval, Node, Role, describe_sum};
use crate::logic::{Var, Variables};

/// `E counter. counter < limit & step`, where `limit` is not in `step`.
pub(in crate::logic::plan) struct Lemma {
    pub system: Arc<System>,
    pub counter: Var,
    pub limit: Var,
    pub step: Node,
}

/// A block, as `guard & lemma` with `values` put for the variables of the lemma.
pub(in crate::logic::plan) struct Instance {
    pub lemma: Lemma,
    /// Where this and the facts hold, each value is a number. Elsewhere the range is empty.
    pub guard: Node,
    /// The sum that each variable of the lemma stands for. A variable that is not listed stands for
    /// itself.
    values: Vec<(Var, Affine)>,
    /// Where the length of the range is not a sum, as for `2*t<n`, the limit is quantified, and
    /// this is the condition on it.
    pub limit_condition: Option<Node>,
    /// Whether the lemma's counter has other values than the block's.
    is_shifted: bool,
}

impl Lemma {
    pub fn node(&self) -> Node {
        let room = Affine::variable(self.limit).minus(&Affine::variable(self.counter));
        let below = Node::linear(&self.system, &room, &Interval::at_least(1));
        let body = Node::and([below, self.step.clone()]);
        Node::exists(vec![self.counter], body, None)
    }
}

impl Instance {
    /// The instance that equals `block` wherever the `facts` hold, which must not mention the
    /// block's variable. `None` if the block is not one variable that runs over natural numbers.
    pub fn of(block: &Block, facts: &Facts, variables: &Variables) -> Option<Instance> {
        let old_counter = block.only_variable()?;
        let system = block.body().system_of(old_counter)?.clone();
        if system.has_negatives() || block.has_equation_for(old_counter) {
            return None;
        }
        let sweep = Sweep::of(block, old_counter, facts);
        let counter = stand_in(&Affine::variable(old_counter), variables);
        let position = sweep
            .first
            .plus_multiple(&sweep.stride.into(), &Affine::variable(counter));
        let step = sweep.step.substituted(old_counter, &position);
        if !step.mentions(counter) {
            return None;
        }

        let mut values = Vec::new();
        let limit;
        let limit_condition;
        match &sweep.end {
            Some(end) if end.scale.is_one() => {
                let length = end.most.shifted(1);
                limit = stand_in(&length, variables);
                limit_condition = None;
                values.push((limit, length));
            }
            Some(end) => {
                limit = variables.named("length");
                limit_condition = Some(end.has_length(limit, &system));
            }
            // Without an upper bound, some value fits exactly if some value below some limit does.
            None => {
                limit = variables.named("length");
                limit_condition = Some(Node::TRUE);
            }
        }

        // The guard says that the length is at least 0, or else that it is at least 1. The first is
        // preferred, but an offset may be sure to exist only where the range is not empty.
        let guards = match &sweep.end {
            Some(end) => [end.most.shifted(end.scale.clone()), end.most.clone()],
            None => [Affine::default(), Affine::default()],
        };
        let general = General::of(&step, counter, variables).and_then(|general| {
            let guard = guards.iter().find(|guard| general.exists(guard, facts))?;
            Some((general, guard))
        });
        let (step, guard) = match general {
            Some((general, guard)) => {
                values.extend(general.offsets);
                (general.step, guard)
            }
            None => (step, &guards[0]),
        };
        let guard = if facts.imply(guard) {
            Node::TRUE
        } else {
            Node::at_least_zero(&system, guard)
        };
        Some(Instance {
            lemma: Lemma {
                system,
                counter,
                limit,
                step,
            },
            guard,
            values,
            limit_condition,
            is_shifted: position.as_variable().is_none(),
        })
    }

    pub fn value_of(&self, variable: Var) -> Affine {
        match self.values.iter().find(|(other, _)| *other == variable) {
            Some((_, value)) => value.clone(),
            None => Affine::variable(variable),
        }
    }

    /// Whether the lemma is the block itself, up to names.
    pub fn is_renaming(&self) -> bool {
        let mut names = Vec::new();
        for variable in self.lemma.node().free_variables() {
            match self.value_of(variable).as_variable() {
                Some(name) if !names.contains(&name) => names.push(name),
                _ => return false,
            }
        }
        self.limit_condition.is_none() && !self.is_shifted
    }
}

/// A new variable, which the log shows as the sum that it stands for.
fn stand_in(value: &Affine, variables: &Variables) -> Var {
    let text = describe_sum(value, variables);
    match value.as_variable() {
        Some(_) => variables.named(&text),
        None => variables.named(&format!("({text})")),
    }
}

/// The range of a counter, as the values `first + stride * k` for `k` from 0 to its end.
struct Sweep {
    first: Affine,
    /// 1 or -1.
    stride: i64,
    end: Option<End>,
    /// The conjuncts, without the two bounds that the sweep stands for.
    step: Node,
}

/// `scale * k <= most`
struct End {
    scale: BigInt,
    most: Affine,
}

impl End {
    /// Says that `length` values of `k` fit: it is `(most + scale) / scale`, rounded down.
    fn has_length(&self, length: Var, system: &Arc<System>) -> Node {
        let dividend = self.most.shifted(self.scale.clone());
        let remainder = dividend.minus(&Affine::variable(length).times(&self.scale));
        Node::linear(system, &remainder, &Interval::between(0, &self.scale - 1))
    }
}

impl Sweep {
    fn of(block: &Block, counter: Var, facts: &Facts) -> Sweep {
        // A start below zero would bring in values that the counter does not take.
        let start_of = |bound: &Affine| bound.without(counter).negated();
        let is_start =
            |bound: &Affine| bound.coefficient(counter).is_one() && facts.imply(&start_of(bound));
        let lower = block.bounds(counter).find(is_start);
        let start = lower.as_ref().map(start_of).unwrap_or_default();

        let upper_bounds = block
            .bounds(counter)
            .filter(|bound| bound.coefficient(counter).is_negative());
        let upper = upper_bounds.min_by_key(|bound| bound.terms.len());
        let step = without_bounds(block, &[&lower, &upper]);
        let mut sweep = Sweep {
            first: start.clone(),
            stride: 1,
            end: None,
            step,
        };
        if let Some(upper) = upper {
            let scale = -upper.coefficient(counter);
            // The same values from the other end, so that most places are read upwards.
            if scale.is_one() && mostly_descends(&sweep.step, counter) {
                sweep.first = upper.without(counter);
                sweep.stride = -1;
            }
            let most = upper.substituted(counter, &start);
            sweep.end = Some(End { scale, most });
        }
        sweep
    }
}

fn without_bounds(block: &Block, dropped: &[&Option<Affine>]) -> Node {
    let mut kept = Vec::new();
    for conjunct in &block.conjuncts {
        let Node::Linear(linear) = conjunct else {
            kept.push(conjunct.clone());
            continue;
        };
        for side in linear.inequalities() {
            if !dropped.iter().any(|bound| bound.as_ref() == Some(&side)) {
                kept.push(Node::at_least_zero(&linear.system, &side));
            }
        }
    }
    Node::and(kept)
}

fn mostly_descends(step: &Node, counter: Var) -> bool {
    let mut balance = BigInt::ZERO;
    step.for_each_sum(&mut |sum, _, role| {
        if role == Role::Argument {
            balance += sum.coefficient(counter).signum();
        }
    });
    balance.is_negative()
}

/// A step in which each argument that moves has a variable for its offset.
struct General {
    step: Node,
    offsets: Vec<(Var, Affine)>,
}

impl General {
    /// `None` if the general step would have more variables than `step` has.
    fn of(step: &Node, counter: Var, variables: &Variables) -> Option<General> {
        let offsets = offsets(step, counter).into_iter();
        let offsets: Vec<(Var, Affine)> = offsets
            .map(|offset| (stand_in(&offset, variables), offset))
            .collect();
        let general = step.map_sums(|sum, role| {
            let terms = sum.without(counter).terms;
            match offsets.iter().find(|(_, offset)| offset.terms == terms) {
                Some((name, offset)) if role == Role::Argument && sum.has(counter) => {
                    sum.minus(offset).plus(&Affine::variable(*name))
                }
                _ => sum.clone(),
            }
        });
        let is_no_wider = general.free_variables().len() <= step.free_variables().len();
        is_no_wider.then_some(General {
            step: general,
            offsets,
        })
    }

    /// Whether each offset is a number wherever `guard` is at least zero.
    fn exists(&self, guard: &Affine, facts: &Facts) -> bool {
        let known = facts.assuming(guard);
        self.offsets.iter().all(|(_, offset)| known.imply(offset))
    }
}

/// The sums that are added to the counter in the arguments. Of several that differ by a constant,
/// only the least is listed.
fn offsets(step: &Node, counter: Var) -> Vec<Affine> {
    let mut offsets: Vec<Affine> = Vec::new();
    step.for_each_sum(&mut |sum, _, role| {
        let mut offset = sum.without(counter);
        if role != Role::Argument || !sum.has(counter) || offset.terms.is_empty() {
            return;
        }
        // A place that descends is counted from just past its end, as the `i+n` of `(i+n)-(t+1)`.
        // That is a number even if the range is empty.
        if sum.coefficient(counter).is_negative() {
            offset = offset.shifted(1);
        }
        match offsets.iter_mut().find(|known| known.terms == offset.terms) {
            Some(known) => known.constant = offset.constant.min(known.constant.clone()),
            None => offsets.push(offset),
        }
    });
    offsets
}
