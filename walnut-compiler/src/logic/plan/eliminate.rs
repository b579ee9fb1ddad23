//! Eliminates a block of existential quantifiers.
//!
//! Variables go as early as they can, each with just the conjuncts that mention it. Where a quantifier can be phrased
//! in two ways, the two take turns on growing amounts of fuel.

use std::sync::Arc;

use super::Node;
use super::affine::Affine;
use super::cache::{Known, Suspended};
use super::join::MaybeNegated;
use super::rephrase::{Block, Bounded, with_index_tracks};
use crate::automata::{Induction, outsiders_fuel};
use crate::base::meter::{MeteredResult, Stop};
use crate::logic::{Context, Relation, Strategy, Var};
use crate::numeration::{Automaton, Track, valid_words};

/// A sentence is decided by one search, with no projection at all, while it has at most this many symbols.
const MOST_SEARCHED_SYMBOLS: u64 = 1 << 13;
/// A disjunction of up to this many parts is split under a quantifier.
const MOST_BRANCHES: usize = 16;
/// Sets of this many states are already as fast as any.
const FEW_STATES: usize = 128;

impl Context<'_> {
    pub(super) fn eliminate(
        &mut self,
        variables: &[Var],
        body: &Node,
    ) -> MeteredResult<MaybeNegated> {
        let mut block = Block::flattened(variables, body);
        for conjunct in &mut block.conjuncts {
            *conjunct = self.without_quantifiers(conjunct)?;
        }
        block = block.simplified(false);
        if block.is_one_quantifier() {
            return self.bucket(block);
        }
        let mut scopes: Vec<Vec<Var>> = block.conjuncts.iter().map(Node::free_variables).collect();
        while !block.variables.is_empty() {
            self.meter.spend(8 * scopes.len())?;
            if block
                .symbols_if_closed(&scopes)
                .is_some_and(|symbols| symbols <= MOST_SEARCHED_SYMBOLS)
            {
                break;
            }
            let bucket = block.take_bucket(&mut scopes);
            let result = if block.conjuncts.is_empty() && block.variables.is_empty() {
                return self.bucket(bucket);
            } else {
                self.remembered(&bucket.node(), |context, node| {
                    context.bucket(Block::of(node))
                })?
                .node()
            };
            scopes.push(result.free_variables());
            block.conjuncts.push(result);
        }
        if block.variables.is_empty() {
            self.conjunction(&block.conjuncts)
        } else {
            self.bucket(block)
        }
    }

    /// Replaces the inner quantifiers by their results, so that no phrasing of the outer one repeats their work.
    fn without_quantifiers(&mut self, node: &Node) -> MeteredResult<Node> {
        Ok(match node {
            Node::Exists(..) => self.known(node)?.node(),
            Node::Not(inner) => self.without_quantifiers(inner)?.negated(),
            Node::And(parts) => Node::and(
                parts
                    .iter()
                    .map(|part| self.without_quantifiers(part))
                    .collect::<MeteredResult<Vec<_>>>()?,
            ),
            Node::Iff(sides) => Node::iff(
                self.without_quantifiers(&sides[0])?,
                self.without_quantifiers(&sides[1])?,
            ),
            atom => atom.clone(),
        })
    }

    /// Eliminates all the variables of `block` at once.
    fn bucket(&mut self, block: Block) -> MeteredResult<MaybeNegated> {
        if let Some(branches) = block.branches(MOST_BRANCHES) {
            return self.maybe_negated(&Node::or(branches));
        }
        let direct = block.on_indices();
        if block.node().free_variables().is_empty() {
            let operands = self.operands(&direct.conjuncts)?;
            self.note(true, || "method: search".to_string());
            return Ok(Relation::constant(self.satisfiable(operands)?).into());
        }
        let Some(bounded) = block.bounded(&mut || self.variable("")) else {
            return self.directly(&direct);
        };
        let mut fuel = match self.strategy {
            Strategy::Planned { first_fuel } => first_fuel.saturating_mul(48),
            #[cfg(test)]
            Strategy::Forced(crate::automata::MethodName::Induction) => {
                return self.by_induction(&bounded);
            }
            _ => return self.directly(&direct),
        };
        if bounded.is_as_written {
            return self.by_induction(&bounded);
        }
        // Letters at a distance are what explodes, and learning is the better bet unless its alphabet is much wider.
        let favours_learning =
            bounded.step.reads_letters() && bounded.symbols() / direct.symbols().max(1) <= 4;
        let meter = self.meter;
        let mut failed = None;
        loop {
            for (learns, share) in [
                (favours_learning, fuel),
                (!favours_learning, outsiders_fuel(fuel) / 4 + 1),
            ] {
                if failed == Some(learns) {
                    continue;
                }
                match meter.attempt(share, || {
                    if learns {
                        self.by_induction(&bounded)
                    } else {
                        self.directly(&direct)
                    }
                }) {
                    Ok(Some(result)) => {
                        self.cache.suspended.remove(&direct.node());
                        return Ok(result);
                    }
                    Ok(None) => {}
                    Err(Stop::Memory | Stop::TooLarge(_)) if failed.is_none() => {
                        failed = Some(learns)
                    }
                    Err(stop) => return Err(stop),
                }
            }
            fuel = fuel.saturating_mul(2);
        }
    }

    /// Joins the conjuncts and projects once.
    fn directly(&mut self, block: &Block) -> MeteredResult<MaybeNegated> {
        self.suspendable(block.node(), |context| {
            let joined = context
                .conjunction(&block.conjuncts)?
                .positive(context.meter)?;
            let keep = joined.other_than(&block.variables);
            Ok((joined, keep, None))
        })
    }

    /// Projects the relation that `prepare` returns onto the tracks it lists. If the fuel runs out, the next call with
    /// the same `key` goes on from there.
    fn suspendable(
        &mut self,
        key: Node,
        prepare: impl FnOnce(&mut Self) -> MeteredResult<(Relation, Vec<usize>, Option<Induction>)>,
    ) -> MeteredResult<MaybeNegated> {
        let meter = self.meter;
        let mut work = match self.cache.suspended.remove(&key) {
            Some(work) => work,
            None => {
                let (relation, keep, induction) = prepare(self)?;
                if keep.is_empty() || keep.len() == relation.variables.len() {
                    return Ok(if keep.is_empty() {
                        Relation::constant(!relation.dfa.is_empty())
                    } else {
                        relation
                    }
                    .into());
                }
                meter.finish(|| {
                    let (variables, tracks, nfa) = relation.projection(&keep, meter)?;
                    Ok(Suspended {
                        determinizer: self.determinizer(&tracks, nfa, induction)?,
                        variables,
                        tracks,
                    })
                })?
            }
        };
        self.announce(&super::display::describe(&key, &self.names));
        match self.resume(&mut work.determinizer) {
            Ok(dfa) => Ok(Relation {
                variables: work.variables,
                tracks: work.tracks,
                dfa: Arc::new(dfa),
            }
            .into()),
            Err(Stop::OutOfFuel) => {
                self.cache.suspended.insert(key, work);
                Err(Stop::OutOfFuel)
            }
            Err(stop) => Err(stop),
        }
    }

    /// Finds the predicate with a bare variable for its bound, which can be proved by induction, and substitutes.
    fn by_induction(&mut self, bounded: &Bounded) -> MeteredResult<MaybeNegated> {
        let node = Node::exists(
            vec![bounded.counter],
            Node::and([bounded.guard(), bounded.step.clone()]),
            None,
        );
        let known = match &node {
            Node::Exists(variables, body, _)
                if variables.len() == 1 && matches!(**body, Node::And(_)) =>
            {
                self.remembered(&node, Self::below)?
            }
            _ => self.known(&node)?,
        };
        self.instantiate(&known, bounded)
    }

    /// Evaluates `E counter. counter < limit & step`.
    fn below(&mut self, node: &Node) -> MeteredResult<MaybeNegated> {
        let meter = self.meter;
        let Block {
            variables,
            mut conjuncts,
        } = Block::of(node);
        let Node::Linear(guard) = conjuncts.remove(0) else {
            unreachable!("the guard comes first")
        };
        let counter = variables[0];
        let step = Node::and(conjuncts);
        let system = &guard.system;
        let limit = guard.sum.without(counter).terms[0].0;
        // The key must differ from that of the same node taken directly.
        self.suspendable(node.clone().negated(), |context| {
            let less = Relation::in_system(system, &[counter, limit], system.less(meter)?);
            let relation = context
                .maybe_negated(&step)?
                .positive(meter)?
                .widened([(counter, &Track::Number(system.0.clone()))], meter)?;
            let teacher = context
                .smaller_teacher(&step, &relation)?
                .unwrap_or_else(|| relation.clone())
                .and(&less, meter)?;
            // The bound takes the counter's place among the tracks.
            let keep = relation
                .variables
                .iter()
                .filter_map(|&variable| {
                    teacher.position(if variable == counter { limit } else { variable })
                })
                .collect();
            let valid = valid_words(&relation.tracks, meter)?;
            let track = relation.position(counter).unwrap_or(0);
            let induction = Induction {
                valid,
                step: relation.dfa,
                track,
                successor: system.successor(meter)?,
                is_promising: step.reads_letters(),
            };
            Ok((teacher, keep, Some(induction)))
        })
    }

    /// `step` with its indices left as tracks of their own, if that has fewer states. The learner works on sets of
    /// these states, and determinizing the indices first makes them sets of sets.
    fn smaller_teacher(
        &mut self,
        step: &Node,
        relation: &Relation,
    ) -> MeteredResult<Option<Relation>> {
        let states = relation.dfa.states();
        let Some(spread) = (states > FEW_STATES)
            .then(|| with_index_tracks(step, true, &mut || self.variable("")))
            .flatten()
        else {
            return Ok(None);
        };
        let meter = self.meter;
        let teacher = meter.attempt(16 * relation.dfa.transitions() as u64 + 100_000, || {
            self.maybe_negated(&spread)?.positive(meter)?.widened(
                relation.variables.iter().copied().zip(&relation.tracks),
                meter,
            )
        });
        Ok(if let Err(Stop::TooLarge(_)) = teacher {
            None
        } else {
            teacher?
        }
        .filter(|teacher| 3 * teacher.dfa.states() < 2 * states))
    }

    fn instantiate(&mut self, known: &Known, bounded: &Bounded) -> MeteredResult<MaybeNegated> {
        let value = |variable: &Var| {
            bounded
                .values
                .iter()
                .find(|entry| entry.0 == *variable)
                .map_or(Affine::variable(*variable), |entry| entry.1.clone())
        };
        let automaton = match known.negated {
            true => known
                .maybe_negated()
                .positive(self.meter)
                .map(|relation| Arc::new(Automaton::predicate(relation.tracks, relation.dfa)))?,
            false => known.automaton.clone(),
        };
        let call = Node::applied(automaton, known.variables.iter().map(value).collect());
        match &bounded.quotient {
            None => self.maybe_negated(&call),
            Some(definition) => self.directly(&Block {
                variables: vec![bounded.limit],
                conjuncts: vec![definition.clone(), call],
            }),
        }
    }
}
