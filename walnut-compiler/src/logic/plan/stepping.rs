//! Builds a formula only on the tuples that another relation, the *domain*, accepts.
//!
//! A constraint with large coefficients has a huge automaton. If the domain accepts little, it
//! reaches few of those states, so the constraint is stepped beside it and never built. The same goes
//! for the equation behind a call such as `$f(1000*n)`. Each method here returns `domain & formula`.

use num_bigint::BigInt;
use num_traits::Signed;
use walnut_automata::automata::Truth;
use walnut_automata::meter::MeteredResult;
use walnut_automata::numeration::{Range, System, Track};

use super::form::{Affine, Linear, Role, saturated_size};
use super::{Node, Planner};
use crate::logic::{Relation, Var, tuning};

/// The name of the route that steps constraints.
pub(super) const STEPPED: &str = "with its large constraints stepped";

impl Planner<'_> {
    /// Whether some constraint or argument in `node` would have a large automaton.
    pub(super) fn has_large_sum(&self, node: &Node) -> bool {
        let mut has_one = false;
        node.for_each_sum(&mut |sum, system, role| has_one |= self.is_large(sum, system, role));
        has_one
    }

    fn is_large(&self, sum: &Affine, system: &System, role: Role) -> bool {
        // The tests force the route on small coefficients, where the literal evaluator can check it.
        if self.is_forced(STEPPED) {
            return sum.variables().any(|variable| !sum.has_unit(variable));
        }
        // The equation for an argument has one more variable.
        let own = u64::from(role == Role::Argument);
        let size = sum
            .coefficients()
            .map(saturated_size)
            .fold(own, u64::saturating_add);
        size > sum.terms.len() as u64 + own
            && system.states_of_constraint(size) >= tuning::LEAST_STEPPED_STATES
    }

    pub(super) fn within(&self, domain: Relation, node: &Node) -> MeteredResult<Relation> {
        if domain.dfa.is_empty() {
            return Ok(domain);
        }
        if !self.has_large_sum(node) {
            let operands = vec![domain.into(), self.maybe_negated(node)?];
            return self.join(operands)?.resolved(self.meter);
        }
        match node {
            Node::Linear(linear) => self.constraint_within(self.covering(domain, node)?, linear),
            Node::Call(applied) => self.substitute_within(&domain, applied, Planner::within),
            Node::Letters(sides, comparison) => {
                let read = |read: &_| self.substitute_within(&domain, read, Planner::within);
                self.compare_letters(sides, *comparison, &read)
            }
            Node::And(parts) => {
                let mut parts: Vec<&Node> = parts.iter().collect();
                parts.sort_by_cached_key(|part| self.has_large_sum(part));
                (parts.into_iter()).try_fold(domain, |domain, part| self.within(domain, part))
            }
            Node::Not(inner) => {
                let domain = self.covering(domain, inner)?;
                let holds = self.within(domain.clone(), inner)?;
                domain.combine(Truth::AND_NOT, &holds, self.meter)
            }
            Node::Iff(sides) => {
                let domain = self.covering(domain, node)?;
                let left = self.within(domain.clone(), &sides[0])?;
                let right = self.within(domain.clone(), &sides[1])?;
                let differ = left.combine(Truth::XOR, &right, self.meter)?;
                domain.combine(Truth::AND_NOT, &differ, self.meter)
            }
            Node::Constant(_) | Node::Exists(..) => unreachable!("it is a part of a conjunction"),
        }
    }

    /// The domain with a track for each variable of `node`.
    fn covering(&self, mut domain: Relation, node: &Node) -> MeteredResult<Relation> {
        for variable in node.free_variables() {
            let system = node.system_of(variable).expect("it is free");
            domain = domain.widened([(variable, &Track::Number(system.clone()))], self.meter)?;
        }
        Ok(domain)
    }

    /// The domain has all the variables of the constraint.
    fn constraint_within(&self, domain: Relation, linear: &Linear) -> MeteredResult<Relation> {
        let Linear { system, sum, range } = linear;
        let size: BigInt = sum.coefficients().map(BigInt::abs).sum();
        let is_far = |bound: &&BigInt| bound.abs() > &size + tuning::MOST_CARRIED;
        if let Some(bound) = range.bounds().find(is_far) {
            if range.bounds().all(|other| other == bound) {
                return self.with_bound_in_domain(domain, linear, bound);
            }
            let sides = linear.inequalities();
            let sides = sides.map(|side| Node::at_least_zero(system, &side));
            return self.within(domain, &Node::and(sides));
        }
        let position = |variable| domain.position(variable).expect("the domain covers it");
        let tracks: Vec<usize> = sum.variables().map(position).collect();
        let coefficients: Vec<BigInt> = sum.coefficients().cloned().collect();
        let range = Range {
            low: range.low.clone(),
            high: range.high.clone(),
        };
        match system.linear_within(&domain.dfa, &tracks, &coefficients, range, self.meter)? {
            Some(dfa) => Ok(domain.with_dfa(dfa)),
            None => self.with_multiples_in_domain(domain, linear),
        }
    }

    /// A carry would have to count up to a far `bound`. So the domain gains a track that holds it.
    fn with_bound_in_domain(
        &self,
        domain: Relation,
        linear: &Linear,
        bound: &BigInt,
    ) -> MeteredResult<Relation> {
        let temporary = self.variables.temporary();
        let is_bound = self
            .adder(&linear.system)
            .constant(temporary, &bound.abs())?;
        let excess = Affine::variable(temporary)
            .times(&bound.signum())
            .shifted(-bound);
        let moved = Node::linear(&linear.system, &linear.sum.minus(&excess), &linear.range);
        let both = self.within(domain.and(&is_bound, self.meter)?, &moved)?;
        self.projector.project(&both, &[temporary])
    }

    /// For a system that has only its adder. The domain gains a track for each multiple of a
    /// variable, which is made by doubling. That leaves a constraint with no coefficient above 1.
    fn with_multiples_in_domain(
        &self,
        mut domain: Relation,
        linear: &Linear,
    ) -> MeteredResult<Relation> {
        let mut sum = linear.sum.clone();
        let mut multiples: Vec<Var> = Vec::new();
        for (variable, coefficient) in &linear.sum.terms {
            if linear.sum.has_unit(*variable) {
                continue;
            }
            let multiple = self.variables.temporary();
            let adder = self.adder(&linear.system);
            domain = adder.multiples(&domain, *variable, &coefficient.abs(), multiple)?;
            let term = Affine::variable(multiple);
            sum = sum
                .without(*variable)
                .plus_multiple(&coefficient.signum(), &term);
            multiples.push(multiple);
        }
        let both = self.within(domain, &Node::linear(&linear.system, &sum, &linear.range))?;
        self.projector.project(&both, &multiples)
    }
}
