//! Conjunctions, joined in the order that keeps them small.
//!
//! Negation is a flag until the end, so a sparse automaton is subtracted and never complemented.

use super::atoms::MOST_JOINT_SYMBOLS;
use super::node::{Applied, Node};
use crate::automata::Truth;
use crate::base::meter::{Meter, MeteredResult};
use crate::logic::{Context, Relation};

const COSTLY: usize = 100;

pub(super) struct MaybeNegated {
    pub relation: Relation,
    pub negated: bool,
}

impl From<Relation> for MaybeNegated {
    fn from(relation: Relation) -> MaybeNegated {
        MaybeNegated {
            relation,
            negated: false,
        }
    }
}

impl MaybeNegated {
    pub fn positive(self, meter: &Meter) -> MeteredResult<Relation> {
        if self.negated {
            self.relation.complement(meter)
        } else {
            Ok(self.relation)
        }
    }

    fn verdict(&self) -> Option<bool> {
        let verdict = if self.relation.dfa.is_empty() {
            Some(false)
        } else {
            self.relation.verdict()
        };
        verdict.map(|verdict| verdict != self.negated)
    }

    fn truth(&self) -> Truth {
        if self.negated {
            Truth::AND_NOT
        } else {
            Truth::AND
        }
    }

    /// The symbols that joining it to `relation` multiplies the alphabet by.
    fn widening(&self, relation: &Relation) -> u64 {
        let added = self
            .relation
            .variables
            .iter()
            .zip(&self.relation.tracks)
            .filter(|(variable, _)| relation.position(**variable).is_none());
        added.fold(1, |symbols, (_, track)| {
            symbols.saturating_mul(track.digits().len() as u64)
        })
    }
}

/// `relation`, ready to be joined with `other`: a subtraction needs the valid words of every track to subtract from.
fn prepared(relation: Relation, other: &MaybeNegated, meter: &Meter) -> MeteredResult<Relation> {
    let tracks = other
        .relation
        .variables
        .iter()
        .copied()
        .zip(&other.relation.tracks);
    relation.widened(
        tracks.filter(|(_, track)| {
            other.negated
                && track
                    .system()
                    .is_some_and(|system| system.valid().is_some())
        }),
        meter,
    )
}

/// A rough size for the automaton that substitutes the arguments.
fn substitution_size(applied: &Applied) -> usize {
    applied
        .arguments
        .iter()
        .fold(applied.automaton.dfa.states(), |size, argument| {
            size.saturating_mul(argument.terms.len().max(1))
        })
}

/// A call, perhaps negated, whose substitution is worth doing within the other conjuncts.
fn costly_call(node: &Node) -> Option<(&Applied, bool)> {
    match node {
        Node::Not(inner) => costly_call(inner).map(|(applied, negated)| (applied, !negated)),
        Node::Call(applied) => (substitution_size(applied)
            > COSTLY.max(applied.automaton.dfa.states()))
        .then_some((applied, false)),
        _ => None,
    }
}

fn is_context_for(context: &Relation, applied: &Applied) -> bool {
    let temporaries = applied
        .arguments
        .iter()
        .enumerate()
        .filter(|(_, argument)| argument.as_variable().is_none());
    let symbols = temporaries.fold(
        u64::from(context.dfa.alphabet().size()),
        |symbols, (track, _)| symbols.saturating_mul(applied.system(track).radix().into()),
    );
    let covers = applied
        .arguments
        .iter()
        .flat_map(|argument| &argument.terms)
        .all(|term| context.position(term.0).is_some());
    covers
        && symbols <= MOST_JOINT_SYMBOLS
        && context.dfa.states() <= applied.automaton.dfa.states()
}

impl Context<'_> {
    pub(super) fn operands(&mut self, parts: &[Node]) -> MeteredResult<Vec<MaybeNegated>> {
        let mut operands = Vec::new();
        // Constraints are cheap, and one that is false spares the rest.
        for part in parts
            .iter()
            .filter(|part| part.is_linear())
            .chain(parts.iter().filter(|part| !part.is_linear()))
        {
            let operand = self.maybe_negated(part)?;
            match operand.verdict() {
                Some(false) => return Ok(vec![Relation::constant(false).into()]),
                Some(true) => {}
                None => operands.push(operand),
            }
        }
        Ok(operands)
    }

    pub(super) fn conjunction(&mut self, parts: &[Node]) -> MeteredResult<MaybeNegated> {
        let (mut costly, mut rest): (Vec<Node>, Vec<Node>) = parts
            .iter()
            .cloned()
            .partition(|part| costly_call(part).is_some());
        costly.sort_by_key(|part| {
            costly_call(part).map(|(applied, negated)| (negated, substitution_size(applied)))
        });
        // Constraints alone make no narrow context.
        if rest.iter().all(Node::is_linear) && !costly.is_empty() {
            rest.push(costly.remove(0));
        }
        let operands = self.operands(&rest)?;
        let mut joined = self.join(operands)?;
        for part in &costly {
            joined = match costly_call(part) {
                Some((applied, negated))
                    if !joined.negated && is_context_for(&joined.relation, applied) =>
                {
                    let both = self.substitute_within(&joined.relation, applied)?;
                    if negated {
                        joined.relation.combine(Truth::AND_NOT, &both, self.meter)?
                    } else {
                        both
                    }
                    .into()
                }
                _ if joined.verdict() == Some(false) => break,
                _ => self
                    .operands(std::slice::from_ref(part))
                    .and_then(|operand| {
                        self.join(std::iter::once(joined).chain(operand).collect())
                    })?,
            };
        }
        Ok(joined)
    }

    pub(super) fn join(&mut self, mut operands: Vec<MaybeNegated>) -> MeteredResult<MaybeNegated> {
        let meter = self.meter;
        let same_tracks = |a: &Relation, b: &Relation| {
            a.variables.len() == b.variables.len()
                && a.variables
                    .iter()
                    .all(|&variable| b.position(variable).is_some())
        };
        if operands.len() > 1
            && operands.iter().all(|operand| {
                operand.negated && same_tracks(&operand.relation, &operands[0].relation)
            })
        {
            // Pairwise, so that a long disjunction costs `n log n`.
            while operands.len() > 1 {
                let unite = |pair: &[MaybeNegated]| {
                    pair[1..]
                        .iter()
                        .try_fold(pair[0].relation.clone(), |union, next| {
                            union.combine(Truth::OR, &next.relation, meter)
                        })
                };
                operands = operands
                    .chunks(2)
                    .map(|pair| {
                        Ok(MaybeNegated {
                            relation: unite(pair)?,
                            negated: true,
                        })
                    })
                    .collect::<MeteredResult<_>>()?;
            }
        }
        match self.join_all_but_last(operands)? {
            (None, last) => Ok(last),
            (Some(rest), last) => Ok(rest.combine(last.truth(), &last.relation, meter)?.into()),
        }
    }

    /// Whether the operands have a common solution. The last product is only searched.
    pub(super) fn satisfiable(&mut self, operands: Vec<MaybeNegated>) -> MeteredResult<bool> {
        match self.join_all_but_last(operands)? {
            (None, last) => Ok(!last.positive(self.meter)?.dfa.is_empty()),
            (Some(rest), last) => rest
                .pair(&last.relation, self.meter)?
                .satisfiable(last.truth()),
        }
    }

    fn join_all_but_last(
        &mut self,
        mut operands: Vec<MaybeNegated>,
    ) -> MeteredResult<(Option<Relation>, MaybeNegated)> {
        let meter = self.meter;
        if operands.len() < 2 {
            return Ok((
                None,
                operands
                    .pop()
                    .unwrap_or_else(|| Relation::constant(true).into()),
            ));
        }
        let least = |operands: &[MaybeNegated],
                     cost: &dyn Fn(&MaybeNegated) -> (u64, bool, usize)| {
            (0..operands.len())
                .min_by_key(|&index| cost(&operands[index]))
                .unwrap_or(0)
        };
        let first = least(&operands, &|operand| {
            (
                u64::from(operand.negated),
                false,
                operand.relation.dfa.transitions(),
            )
        });
        let mut joined = operands.remove(first).positive(meter)?;
        loop {
            meter.spend(4 * operands.len())?;
            let next = operands.remove(least(&operands, &|operand| {
                (
                    operand.widening(&joined),
                    operand.negated,
                    operand.relation.dfa.transitions(),
                )
            }));
            joined = prepared(joined, &next, meter)?;
            if operands.is_empty() {
                return Ok((Some(joined), next));
            }
            joined = joined.combine(next.truth(), &next.relation, meter)?;
            self.note(true, || {
                format!(
                    "joined {} tracks: {} states",
                    joined.variables.len(),
                    joined.dfa.states()
                )
            });
            if joined.dfa.is_empty() {
                return Ok((None, Relation::constant(false).into()));
            }
        }
    }

    pub(super) fn equivalence(&mut self, sides: &[Node; 2]) -> MeteredResult<MaybeNegated> {
        let left = self.maybe_negated(&sides[0])?;
        let right = self.maybe_negated(&sides[1])?;
        let differ = left
            .relation
            .combine(Truth::XOR, &right.relation, self.meter)?
            .only_valid(self.meter)?;
        Ok(MaybeNegated {
            relation: differ,
            negated: left.negated == right.negated,
        })
    }
}
