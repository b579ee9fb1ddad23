//! Eliminates a block of existential quantifiers.
//!
//! Variables go as early as they can, each with just the conjuncts that mention it. Where a quantifier can be phrased
//! in two ways, the two take turns on growing amounts of fuel.

use std::sync::Arc;

use super::Node;
use super::affine::{Affine, Linear};
use super::join::Signed;
use super::memory::{Known, Suspended};
use super::rephrase::{Block, Bounded};
use crate::automata::{Halt, Induction, Stop};
use crate::logic::{Context, Relation, Strategy, Var};
use crate::numeration::{Automaton, Range, System, Track, valid_words};

/// A sentence is decided by one search, with no projection at all, while it has at most this many symbols.
const MOST_SEARCHED_SYMBOLS: u64 = 1 << 13;
/// A disjunction of up to this many parts is split under a quantifier.
const MOST_BRANCHES: usize = 16;

impl Context<'_> {
    pub(super) fn eliminate(&mut self, variables: &[Var], body: &Node) -> Halt<Signed> {
        let mut block = Block::flattened(variables, body);
        for conjunct in &mut block.conjuncts {
            *conjunct = self.without_quantifiers(conjunct)?;
        }
        block = block.simplified(false);
        let mut scopes: Vec<Vec<Var>> = block.conjuncts.iter().map(Node::free_variables).collect();
        while !block.variables.is_empty() {
            self.meter.spend(8 * scopes.len())?;
            if block.symbols_if_closed(&scopes).is_some_and(|symbols| symbols <= MOST_SEARCHED_SYMBOLS) {
                break;
            }
            let bucket = block.take_bucket(&mut scopes);
            let result = if block.conjuncts.is_empty() && block.variables.is_empty() {
                return self.bucket(bucket);
            } else {
                self.remembered(&bucket.node(), |context, node| context.bucket(Block::of(node)))?.node()
            };
            scopes.push(result.free_variables());
            block.conjuncts.push(result);
        }
        if block.variables.is_empty() { self.conjunction(&block.conjuncts) } else { self.bucket(block) }
    }

    /// Replaces the inner quantifiers by their results, so that no phrasing of the outer one repeats their work.
    fn without_quantifiers(&mut self, node: &Node) -> Halt<Node> {
        Ok(match node {
            Node::Exists(..) => self.known(node)?.node(),
            Node::Not(inner) => self.without_quantifiers(inner)?.negated(),
            Node::And(parts) => {
                Node::and(parts.iter().map(|part| self.without_quantifiers(part)).collect::<Halt<Vec<_>>>()?)
            }
            Node::Iff(sides) => Node::iff(self.without_quantifiers(&sides[0])?, self.without_quantifiers(&sides[1])?),
            atom => atom.clone(),
        })
    }

    /// Eliminates all the variables of `block` at once.
    fn bucket(&mut self, block: Block) -> Halt<Signed> {
        if let Some(branches) = block.branches(MOST_BRANCHES) {
            return self.signed(&Node::or(branches));
        }
        let direct = block.on_indices();
        if block.node().free_variables().is_empty() {
            let operands = self.operands(&direct.conjuncts)?;
            self.note(true, || "method: search".to_string());
            return Ok(Relation::constant(self.satisfiable(operands)?).into());
        }
        let Some(bounded) = block.bounded(&mut || self.variable("")) else { return self.directly(&direct) };
        let mut fuel = match self.strategy {
            Strategy::Planned { first_fuel } => first_fuel,
            #[cfg(test)]
            Strategy::Forced(crate::automata::Method::Induction) => return self.by_induction(&bounded),
            _ => return self.directly(&direct),
        };
        if bounded.is_as_written {
            return self.by_induction(&bounded);
        }
        let is_learned =
            self.recall(&bounded.step).is_some_and(|step| self.recall(&below_node(&step, &bounded)).is_some());
        // Learning is the safer bet, unless it needs a much wider alphabet.
        let widening = bounded.symbols() / direct.symbols().max(1);
        let shares = [
            if is_learned {
                0
            } else if widening > 4 {
                16
            } else {
                2
            },
            if widening > 4 { 1 } else { 8 },
        ];
        let (meter, mut failures) = (self.meter, [None; 2]);
        for (round, phrasing) in (0..).flat_map(|round| [(round, 0), (round, 1)]) {
            let share = if round > 3 { shares[phrasing].max(1) } else { shares[phrasing] };
            if failures[phrasing].is_none() && share > 0 {
                match meter.attempt(fuel.saturating_mul(share) / 2, || {
                    if phrasing == 0 { self.directly(&direct) } else { self.by_induction(&bounded) }
                }) {
                    Ok(Some(result)) => {
                        self.memory.suspended.remove(&direct.node());
                        return Ok(result);
                    }
                    Ok(None) => {}
                    Err(stop @ (Stop::Memory | Stop::TooLarge(_))) if failures[1 - phrasing].is_none() => {
                        failures[phrasing] = Some(stop)
                    }
                    Err(stop) => return Err(stop),
                }
            }
            fuel = fuel.saturating_add(fuel * phrasing as u64);
        }
        unreachable!("the fuel grows until a phrasing finishes or a limit is reached")
    }

    /// Joins the conjuncts and projects once.
    fn directly(&mut self, block: &Block) -> Halt<Signed> {
        self.suspendable(block.node(), |context| {
            let joined = context.conjunction(&block.conjuncts)?.positive(context.meter)?;
            let keep = joined.other_than(&block.variables);
            Ok((joined, keep, None))
        })
    }

    /// Projects the relation that `prepare` returns onto the tracks it lists. If the fuel runs out, the next call with
    /// the same `key` goes on from there.
    fn suspendable(
        &mut self,
        key: Node,
        prepare: impl FnOnce(&mut Self) -> Halt<(Relation, Vec<usize>, Option<Induction>)>,
    ) -> Halt<Signed> {
        let meter = self.meter;
        let mut work = match self.memory.suspended.remove(&key) {
            Some(work) => work,
            None => {
                let (relation, keep, induction) = prepare(self)?;
                if keep.is_empty() || keep.len() == relation.variables.len() {
                    return Ok(
                        if keep.is_empty() { Relation::constant(!relation.dfa.is_empty()) } else { relation }.into()
                    );
                }
                meter.finish(|| {
                    let (variables, tracks, nfa) = relation.projection(&keep, meter)?;
                    Ok(Suspended { determinizer: self.determinizer(&tracks, nfa, induction)?, variables, tracks })
                })?
            }
        };
        self.announce(&super::display::describe(&key, &self.names));
        match self.resume(&mut work.determinizer) {
            Ok(dfa) => Ok(Relation { variables: work.variables, tracks: work.tracks, dfa: Arc::new(dfa) }.into()),
            Err(Stop::OutOfFuel) => {
                self.memory.suspended.insert(key, work);
                Err(Stop::OutOfFuel)
            }
            Err(stop) => Err(stop),
        }
    }

    /// Finds the predicate with a bare variable for its bound, which can be proved by induction, and substitutes.
    fn by_induction(&mut self, bounded: &Bounded) -> Halt<Signed> {
        let step = self.known(&bounded.step)?;
        let node = below_node(&step, bounded);
        if step.variables.is_empty() {
            let known = self.known(&node)?;
            return self.instantiate(&known, bounded);
        }
        let known = self.remembered(&node, |context, node| {
            let Block { variables, conjuncts } = Block::of(node);
            let counter = variables[0];
            let (limit, system) = match &conjuncts[1] {
                Node::Linear(guard) => (guard.sum.without(counter).terms[0].0, guard.system.0.clone()),
                _ => unreachable!("the guard comes second"),
            };
            context.suspendable(Node::and([node.clone(), node.clone()]), |context| {
                context.below(&conjuncts[0], counter, limit, &system)
            })
        })?;
        self.instantiate(&known, bounded)
    }

    fn below(
        &mut self,
        step: &Node,
        counter: Var,
        limit: Var,
        system: &Arc<System>,
    ) -> Halt<(Relation, Vec<usize>, Option<Induction>)> {
        let meter = self.meter;
        let step = self.signed(step)?.positive(meter)?.widened([(counter, &Track::Number(system.clone()))], meter)?;
        let track = step.position(counter).unwrap_or(0);
        let joined = step.and(&Relation::in_system(system, &[counter, limit], system.less(meter)?), meter)?;
        // The bound takes the counter's place among the tracks.
        let keep = (0..step.variables.len())
            .map(|position| if position == track { step.variables.len() } else { position })
            .collect();
        let induction = Induction {
            valid: valid_words(&step.tracks, meter)?,
            step: step.dfa,
            track,
            successor: system.successor(meter)?,
        };
        Ok((joined, keep, Some(induction)))
    }

    fn instantiate(&mut self, known: &Known, bounded: &Bounded) -> Halt<Signed> {
        let value = |variable: &Var| {
            bounded
                .values
                .iter()
                .find(|entry| entry.0 == *variable)
                .map_or(Affine::variable(*variable), |entry| entry.1.clone())
        };
        let automaton = match known.negated {
            true => known
                .signed()
                .positive(self.meter)
                .map(|relation| Arc::new(Automaton::predicate(relation.tracks, relation.dfa)))?,
            false => known.automaton.clone(),
        };
        let call = Node::applied(automaton, known.variables.iter().map(value).collect());
        match &bounded.quotient {
            None => self.signed(&call),
            Some(definition) => {
                self.directly(&Block { variables: vec![bounded.limit], conjuncts: vec![definition.clone(), call] })
            }
        }
    }
}

/// `E counter. step & counter < limit`
fn below_node(step: &Known, bounded: &Bounded) -> Node {
    let difference = Affine { terms: vec![(bounded.counter, 1), (bounded.limit, -1)], constant: 0 };
    Node::exists(
        vec![bounded.counter],
        Node::and([step.node(), Linear::node(&bounded.system, &difference, Range::NEGATIVE)]),
        None,
    )
}
