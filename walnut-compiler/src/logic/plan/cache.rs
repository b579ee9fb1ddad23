//! Evaluates each distinct node once, however its variables are named, and remembers the result across commands.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Node;
use super::affine::Affine;
use super::display::describe;
use super::join::MaybeNegated;
use crate::automata::Determinizer;
use crate::base::meter::{MeteredResult, Stop};
use crate::logic::{Context, Relation, Var};
use crate::numeration::{Automaton, Track};

/// Past this, everything is forgotten before the next command.
const MOST_BYTES: usize = 32 << 20;
/// What an entry costs beside its automaton.
const ENTRY_BYTES: usize = 512;

/// A node's automaton, on the node's variables.
#[derive(Clone)]
pub(super) struct Known {
    pub automaton: Arc<Automaton>,
    pub variables: Vec<Var>,
    pub negated: bool,
}

impl Known {
    pub fn maybe_negated(&self) -> MaybeNegated {
        MaybeNegated {
            relation: Relation::of(&self.automaton, self.variables.clone()),
            negated: self.negated,
        }
    }

    /// A node that stands for the result, and is equal to every other that does.
    pub fn node(&self) -> Node {
        let leaf = Node::leaf(self.automaton.clone(), &self.variables);
        if self.negated { leaf.negated() } else { leaf }
    }
}

/// A determinization that ran out of fuel, and may get more.
pub(super) struct Suspended {
    pub variables: Vec<Var>,
    pub tracks: Vec<Track>,
    pub determinizer: Determinizer,
}

#[derive(Default)]
pub(crate) struct PlanCache {
    known: FxHashMap<Node, Known>,
    bytes: usize,
    pub(super) suspended: FxHashMap<Node, Suspended>,
}

impl PlanCache {
    /// Call between commands.
    pub fn trim(&mut self) {
        self.suspended.clear();
        if self.bytes > MOST_BYTES {
            *self = PlanCache::default();
        }
    }
}

impl Context<'_> {
    /// The relation of a regular formula.
    pub(in crate::logic) fn plan(&mut self, node: &Node) -> MeteredResult<Relation> {
        let signed = self.maybe_negated(node)?;
        self.cache.suspended.clear();
        signed.positive(self.meter)
    }

    pub(super) fn maybe_negated(&mut self, node: &Node) -> MeteredResult<MaybeNegated> {
        self.known(node).map(|known| known.maybe_negated())
    }

    pub(super) fn known(&mut self, node: &Node) -> MeteredResult<Known> {
        match node {
            Node::Constant(verdict) => Ok(Known {
                automaton: Arc::new(Automaton::constant(*verdict)),
                variables: Vec::new(),
                negated: false,
            }),
            Node::Not(inner) => self.known(inner).map(|known| Known {
                negated: !known.negated,
                ..known
            }),
            Node::Call(applied) if let Some(variables) = distinct_variables(&applied.arguments) => {
                Ok(Known {
                    automaton: applied.automaton.0.clone(),
                    variables,
                    negated: false,
                })
            }
            _ => self.remembered(node, Self::compute),
        }
    }

    /// Runs `compute` on the canonical form of `node`, unless its result is known.
    pub(super) fn remembered(
        &mut self,
        node: &Node,
        compute: impl FnOnce(&mut Self, &Node) -> MeteredResult<MaybeNegated>,
    ) -> MeteredResult<Known> {
        let (canonical, originals) = node.canonical();
        self.meter.spend(40 * originals.len() + 40)?;
        if let Some(known) = self.cache.known.get(&canonical) {
            return Ok(restored(known, &originals));
        }
        let names = originals
            .iter()
            .map(|&variable| self.name(variable).to_string())
            .collect();
        let outer_names = std::mem::replace(&mut self.names, names);
        let step = describe(&canonical, &self.names);
        let outer_step = self.announced();
        let started = self.announce(&step);
        self.depth += 1;
        let result = compute(self, &canonical);
        self.depth -= 1;
        self.names = outer_names;
        if let (Err(stop), Node::Exists(_, _, origin)) = (&result, node)
            && *stop != Stop::OutOfFuel
        {
            self.culprit = self.culprit.or(origin.0);
        }
        let MaybeNegated { relation, negated } = result?;
        self.announce(&outer_step);
        self.record(&step, &relation, started.elapsed());
        self.cache.bytes += relation.dfa.bytes() + ENTRY_BYTES;
        let is_word = matches!(node, Node::Call(applied) if applied.automaton.is_word);
        let known = Known {
            automaton: Arc::new(Automaton::new(relation.tracks, relation.dfa, is_word)),
            variables: relation.variables,
            negated,
        };
        Ok(restored(
            self.cache.known.entry(canonical).or_insert(known),
            &originals,
        ))
    }

    fn compute(&mut self, node: &Node) -> MeteredResult<MaybeNegated> {
        match node {
            Node::Linear(linear) => self.linear(linear).map(MaybeNegated::from),
            Node::Call(applied) => self.substitute(applied).map(MaybeNegated::from),
            Node::Letters(sides, comparison) => self
                .compare_letters(sides, *comparison)
                .map(MaybeNegated::from),
            Node::And(parts) => self.conjunction(parts),
            Node::Iff(sides) => self.equivalence(sides),
            Node::Exists(variables, body, _) => self.eliminate(variables, body),
            Node::Constant(_) | Node::Not(_) => self.maybe_negated(node),
        }
    }
}

fn restored(known: &Known, originals: &[Var]) -> Known {
    Known {
        variables: known
            .variables
            .iter()
            .map(|&number| originals[number as usize])
            .collect(),
        ..known.clone()
    }
}

fn distinct_variables(arguments: &[Affine]) -> Option<Vec<Var>> {
    let variables: Vec<Var> = arguments
        .iter()
        .map(Affine::as_variable)
        .collect::<Option<_>>()?;
    (1..variables.len())
        .all(|index| !variables[..index].contains(&variables[index]))
        .then_some(variables)
}
