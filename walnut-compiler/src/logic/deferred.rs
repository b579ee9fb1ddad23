//! A regular part of a formula that has been collected for the planner, and not yet evaluated.
//!
//! The planner does better the more of a formula it sees at once. So the evaluator builds no
//! automaton for a regular subformula. It only grows a [`Deferred`], one operator at a time, until
//! it reaches the top or meets something that is not regular.

use std::collections::BTreeMap;

use walnut_automata::numeration::Track;

use super::plan::{Node, Translation};
use super::{Formula, Var};
use crate::base::diagnostic::Span;
use crate::syntax::ast::Connective;

/// The conjunction of `node` and the `loose` atoms.
pub(super) struct Deferred<'f> {
    pub node: Node,
    /// The variables of `node` as it was written, some of which it may have lost since.
    pub tracks: BTreeMap<Var, Track>,
    pub loose: Vec<LooseAtom<'f>>,
    /// How deep `node` nests.
    pub depth: usize,
}

/// An atom that would be regular, except that it accepts invalid digits for some variables. An
/// example is `W[n]=1` in Fibonacci numeration, if the file of `W` has a letter for `11`, as those
/// of many published words do.
///
/// The atom becomes regular as soon as an operator or another conjunct rules out the invalid
/// digits. If that never happens, only the literal evaluator gives the right strings.
pub(super) struct LooseAtom<'f> {
    pub formula: &'f Formula,
    translation: Translation,
}

impl<'f> Deferred<'f> {
    pub fn new(node: Node, tracks: Vec<(Var, Track)>) -> Self {
        Deferred {
            node,
            tracks: tracks.into_iter().collect(),
            loose: Vec::new(),
            depth: 0,
        }
    }

    pub fn atom(formula: &'f Formula, translation: Translation) -> Self {
        if translation.loose.is_empty() {
            return Deferred::new(translation.node, translation.tracks);
        }
        Deferred {
            loose: vec![LooseAtom {
                formula,
                translation,
            }],
            ..Deferred::new(Node::TRUE, Vec::new())
        }
    }

    fn all_tracks(&self) -> impl Iterator<Item = (&Var, &Track)> {
        self.tracks.iter().chain(self.loose_tracks())
    }

    fn loose_tracks(&self) -> impl Iterator<Item = (&Var, &Track)> {
        let tracks = self.loose.iter().flat_map(|atom| &atom.translation.tracks);
        tracks.map(|(variable, track)| (variable, track))
    }

    fn has(&self, variable: Var) -> bool {
        self.tracks.contains_key(&variable)
    }

    pub fn is_closed(&self) -> bool {
        self.all_tracks().next().is_none()
    }

    /// Whether the two are regular together: all tracks are in one direction, and no variable has
    /// two systems.
    pub fn agrees_with(&self, other: &Deferred) -> bool {
        let direction = self.all_tracks().next().map(|(_, track)| track.direction());
        other.all_tracks().all(|(variable, track)| {
            let loose = self.loose_tracks().filter(|(other, _)| *other == variable);
            let mut shared = loose.chain(self.tracks.get_key_value(variable));
            Some(track.direction()) == direction && shared.all(|(_, known)| known == track)
        })
    }

    /// A complement holds valid strings only, so the loose atoms become regular.
    pub fn negated(mut self) -> Self {
        self.absorb_all();
        self.node = self.node.negated();
        self.depth += 1;
        self
    }

    pub fn exists(mut self, variables: &[Var], span: Span) -> Self {
        debug_assert!(self.loose.is_empty(), "a witness could be invalid digits");
        for variable in variables {
            self.tracks.remove(variable);
        }
        self.node = Node::exists(variables.to_vec(), self.node, Some(span));
        self.depth += 1;
        self
    }

    pub fn connected(mut self, connective: Connective, mut right: Self) -> Self {
        debug_assert!(self.agrees_with(&right));
        if connective != Connective::And {
            // The other connectives remove invalid digits from their result.
            self.absorb_all();
            right.absorb_all();
        }
        // A run of `&`, or of `|`, stays one flat node.
        let stays_flat = match connective {
            Connective::And => true,
            Connective::Or => self.node.is_disjunction(),
            _ => false,
        };
        self.depth = (self.depth + usize::from(!stays_flat)).max(right.depth + 1);
        self.add_tracks(right.tracks);
        self.loose.extend(right.loose);
        self.node = match connective {
            Connective::And => Node::and([self.node, right.node]),
            Connective::Or => Node::or([self.node, right.node]),
            Connective::Implies => Node::or([self.node.negated(), right.node]),
            Connective::Xor => Node::iff(self.node, right.node).negated(),
            Connective::Iff => Node::iff(self.node, right.node),
        };
        self.absorb_guarded();
        self
    }

    /// Moves every loose atom into `node`. This is right only if the next operation removes invalid
    /// digits anyway.
    fn absorb_all(&mut self) {
        for atom in std::mem::take(&mut self.loose) {
            self.absorb(atom);
        }
    }

    /// Moves a loose atom into `node` if `node` has all its loose variables. Since `node` accepts
    /// only valid digits for them, the conjunction does too.
    fn absorb_guarded(&mut self) {
        for atom in std::mem::take(&mut self.loose) {
            if atom
                .translation
                .loose
                .iter()
                .all(|&variable| self.has(variable))
            {
                self.absorb(atom);
            } else {
                self.loose.push(atom);
            }
        }
    }

    fn absorb(&mut self, atom: LooseAtom) {
        let so_far = std::mem::replace(&mut self.node, Node::TRUE);
        self.node = Node::and([so_far, atom.translation.node]);
        self.add_tracks(atom.translation.tracks);
    }

    fn add_tracks(&mut self, tracks: impl IntoIterator<Item = (Var, Track)>) {
        for (variable, track) in tracks {
            self.tracks.entry(variable).or_insert(track);
        }
    }
}
