//! Builds the automaton of a conjunction, in an order that keeps the products small.
//!
//! The order is greedy. It starts from the smallest conjunct, and goes on with whichever adds the
//! fewest symbols to the alphabet. A call with sums for arguments can be large when it is built
//! alone, so such calls come last, and are built only on the tuples that the other conjuncts
//! accept.

use walnut_automata::automata::Truth;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::Track;

use super::atoms::widening;
use super::form::Applied;
use super::negation::MaybeNegated;
use super::{Node, Planner};
use crate::logic::{Relation, tuning};

/// What it costs to weigh one operand as the next to join.
const STEPS_PER_OPERAND: usize = 4;

/// A call whose automaton would be large if its arguments were substituted without a context.
struct CostlyCall<'a> {
    conjunct: &'a Node,
    applied: &'a Applied,
    negated: bool,
}

impl<'a> CostlyCall<'a> {
    fn of(conjunct: &'a Node) -> Option<Self> {
        match conjunct {
            Node::Not(inner) => {
                let call = CostlyCall::of(inner)?;
                Some(CostlyCall {
                    conjunct,
                    negated: !call.negated,
                    ..call
                })
            }
            Node::Call(applied) => {
                let call = CostlyCall {
                    conjunct,
                    applied,
                    negated: false,
                };
                let is_costly =
                    call.size() > tuning::COSTLY_CALL_STATES.max(applied.automaton.dfa.states());
                is_costly.then_some(call)
            }
            _ => None,
        }
    }

    /// A rough number of states for the automaton that substitutes the arguments.
    fn size(&self) -> usize {
        let carries = self
            .applied
            .arguments
            .iter()
            .map(|argument| argument.terms.len().max(1));
        carries.fold(self.applied.automaton.dfa.states(), usize::saturating_mul)
    }

    /// Whether `context` constrains all its variables, and is small enough to help.
    fn fits(&self, context: &Relation) -> bool {
        let mut symbols = u64::from(context.dfa.alphabet().size());
        for (track, argument) in self.applied.arguments.iter().enumerate() {
            if !argument.variables().all(|variable| context.has(variable)) {
                return false;
            }
            if argument.as_variable().is_none() {
                symbols = symbols.saturating_mul(self.applied.system(track).radix().into());
            }
        }
        symbols <= tuning::MOST_JOINT_SYMBOLS
            && context.dfa.states() <= self.applied.automaton.dfa.states()
    }
}

/// A conjunction with its last product still to be made, which a caller may only need to search.
enum AlmostJoined {
    Done(MaybeNegated),
    Pending { rest: Relation, last: MaybeNegated },
}

impl Planner<'_> {
    /// The relations of the conjuncts, without those that are always true. If one is always false,
    /// it is returned alone.
    pub(super) fn operands<'n>(
        &self,
        parts: impl IntoIterator<Item = &'n Node>,
    ) -> MeteredResult<Vec<MaybeNegated>> {
        // Constraints are cheap, and if one of them is false the rest need not be built.
        let (constraints, others): (Vec<_>, Vec<_>) =
            parts.into_iter().partition(|part| part.is_linear());
        let mut operands = Vec::new();
        for part in constraints.into_iter().chain(others) {
            let operand = self.maybe_negated(part)?;
            match operand.verdict() {
                Some(false) => return Ok(vec![MaybeNegated::constant(false)]),
                Some(true) => {}
                None => operands.push(operand),
            }
        }
        Ok(operands)
    }

    pub(super) fn conjunction(&self, parts: &[Node]) -> MeteredResult<MaybeNegated> {
        let mut costly = Vec::new();
        let mut context = Vec::new();
        for part in parts {
            match CostlyCall::of(part) {
                Some(call) => costly.push(call),
                None => context.push(part),
            }
        }
        costly.sort_by_key(|call| (call.negated, call.size()));
        // Constraints alone accept too much to be of help, so the cheapest call joins them.
        if context.iter().all(|part| part.is_linear()) && !costly.is_empty() {
            context.push(costly.remove(0).conjunct);
        }
        let mut joined = self.join(self.operands(context)?)?;
        for call in costly {
            if !joined.negated && call.fits(&joined.relation) {
                joined = self.conjoin_within(&joined.relation, &call)?.into();
            } else if joined.verdict() == Some(false) {
                break;
            } else {
                let mut operands = vec![joined];
                operands.extend(self.operands([call.conjunct])?);
                joined = self.join(operands)?;
            }
        }
        Ok(joined)
    }

    /// `context & ~call` is `context & ~(context & call)`.
    fn conjoin_within(&self, context: &Relation, call: &CostlyCall) -> MeteredResult<Relation> {
        let conjoin = |planner: &Self, context: Relation, equation: &Node| {
            context.and(&planner.relation(equation)?, planner.meter)
        };
        let both = self.substitute_within(context, call.applied, conjoin)?;
        if call.negated {
            context.combine(Truth::AND_NOT, &both, self.meter)
        } else {
            Ok(both)
        }
    }

    pub(super) fn join(&self, mut operands: Vec<MaybeNegated>) -> MeteredResult<MaybeNegated> {
        let is_disjunct = |operand: &MaybeNegated| {
            operand.negated && have_same_variables(&operand.relation, &operands[0].relation)
        };
        if operands.iter().all(is_disjunct) {
            // `~a & ~b` is `~(a | b)`. Uniting in pairs makes a long run cost `n log n`.
            while operands.len() > 1 {
                let united = operands.chunks(2).map(|pair| self.unite(pair));
                operands = united.collect::<MeteredResult<_>>()?;
            }
        }
        match self.join_all_but_last(operands)? {
            AlmostJoined::Done(joined) => Ok(joined),
            AlmostJoined::Pending { rest, last } => Ok(rest
                .combine(last.conjunction(), &last.relation, self.meter)?
                .into()),
        }
    }

    fn unite(&self, negated: &[MaybeNegated]) -> MeteredResult<MaybeNegated> {
        let mut union = negated[0].relation.clone();
        for next in &negated[1..] {
            union = union.combine(Truth::OR, &next.relation, self.meter)?;
        }
        Ok(MaybeNegated {
            relation: union,
            negated: true,
        })
    }

    /// Whether the operands have a common solution. The last product is only searched.
    pub(super) fn satisfiable(&self, operands: Vec<MaybeNegated>) -> MeteredResult<bool> {
        match self.join_all_but_last(operands)? {
            AlmostJoined::Done(joined) => Ok(!joined.resolved(self.meter)?.dfa.is_empty()),
            AlmostJoined::Pending { rest, last } => rest
                .pair(&last.relation, self.meter)?
                .satisfiable(last.conjunction()),
        }
    }

    /// Starts from the smallest operand, and goes on with whichever adds the fewest symbols.
    fn join_all_but_last(&self, mut operands: Vec<MaybeNegated>) -> MeteredResult<AlmostJoined> {
        if operands.len() < 2 {
            let only = operands
                .pop()
                .unwrap_or_else(|| MaybeNegated::constant(true));
            return Ok(AlmostJoined::Done(only));
        }
        let size = |operand: &MaybeNegated| (operand.negated, operand.relation.dfa.transitions());
        let mut joined = take_least(&mut operands, size).resolved(self.meter)?;
        loop {
            self.meter.spend(STEPS_PER_OPERAND * operands.len())?;
            let next = take_least(&mut operands, |operand| {
                (widening(&joined, &operand.relation), size(operand))
            });
            joined = ready_for(joined, &next, self.meter)?;
            if operands.is_empty() {
                return Ok(AlmostJoined::Pending {
                    rest: joined,
                    last: next,
                });
            }
            joined = joined.combine(next.conjunction(), &next.relation, self.meter)?;
            let tracks = joined.variables.len();
            let states = joined.dfa.states();
            self.projector
                .log
                .detail(|| format!("joined {tracks} tracks: {states} states"));
            if joined.dfa.is_empty() {
                return Ok(AlmostJoined::Done(MaybeNegated::constant(false)));
            }
        }
    }

    /// The relation of `left <=> right`. It is kept as the tuples on which the sides differ, with a
    /// flag that takes in the negations of both sides.
    pub(super) fn equivalence(&self, sides: &[Node; 2]) -> MeteredResult<MaybeNegated> {
        let left = self.maybe_negated(&sides[0])?;
        let right = self.maybe_negated(&sides[1])?;
        let differ = left
            .relation
            .combine(Truth::XOR, &right.relation, self.meter)?;
        Ok(MaybeNegated {
            relation: differ.only_valid(self.meter)?,
            negated: left.negated == right.negated,
        })
    }
}

fn take_least<Cost: Ord>(
    operands: &mut Vec<MaybeNegated>,
    cost: impl Fn(&MaybeNegated) -> Cost,
) -> MaybeNegated {
    let least = (0..operands.len()).min_by_key(|&index| cost(&operands[index]));
    operands.remove(least.expect("an operand is left"))
}

fn have_same_variables(left: &Relation, right: &Relation) -> bool {
    left.variables.len() == right.variables.len()
        && left.variables.iter().all(|&variable| right.has(variable))
}

/// Prepares `relation` for the product with `next`. If `next` is negated and has a track that
/// `relation` lacks, the product would accept invalid digits on that track. So `relation` first
/// gains the track, with only its valid strings.
fn ready_for(relation: Relation, next: &MaybeNegated, meter: &Meter) -> MeteredResult<Relation> {
    if !next.negated {
        return Ok(relation);
    }
    let has_invalid = |track: &Track| {
        track
            .system()
            .is_some_and(|system| system.valid().is_some())
    };
    let columns = next
        .relation
        .columns()
        .filter(|(_, track)| has_invalid(track));
    relation.widened(columns, meter)
}
