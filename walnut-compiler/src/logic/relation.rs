//! An automaton whose tracks belong to variables, and the operations of logic on it.

use std::sync::Arc;

use super::{Context, Var};
use crate::automata::{Alphabet, Dfa, Label, Nfa, Product, Truth};
use crate::base::meter::{Meter, MeteredResult};
use crate::numeration::{Automaton, System, Track, alphabet_of, repair_padding};

/// The variables are distinct and in no particular order. Without any, it is a verdict.
#[derive(Clone, Debug)]
pub(crate) struct Relation {
    pub variables: Vec<Var>,
    pub tracks: Vec<Track>,
    pub dfa: Arc<Dfa>,
}

impl Relation {
    pub fn constant(verdict: bool) -> Relation {
        Relation::of(&Automaton::constant(verdict), Vec::new())
    }

    pub fn of(automaton: &Automaton, variables: Vec<Var>) -> Relation {
        Relation {
            variables,
            tracks: automaton.tracks.clone(),
            dfa: automaton.dfa.clone(),
        }
    }

    /// An automaton whose tracks are all in one system.
    pub fn in_system(
        system: &Arc<System>,
        variables: &[Var],
        dfa: impl Into<Arc<Dfa>>,
    ) -> Relation {
        Relation {
            variables: variables.to_vec(),
            tracks: vec![Track::Number(system.clone()); variables.len()],
            dfa: dfa.into(),
        }
    }

    /// Every valid word of one track.
    pub fn anything(variable: Var, track: &Track) -> Relation {
        let dfa = track.system().map_or_else(
            || {
                Arc::new(Dfa::everything(Alphabet::single(
                    track.digits().len() as u32
                )))
            },
            |system| system.numbers(),
        );
        Relation {
            variables: vec![variable],
            tracks: vec![track.clone()],
            dfa,
        }
    }

    pub fn automaton(&self) -> Automaton {
        Automaton::predicate(self.tracks.clone(), self.dfa.clone())
    }

    pub fn word(&self) -> Automaton {
        Automaton::word(self.tracks.clone(), self.dfa.clone())
    }

    pub fn verdict(&self) -> Option<bool> {
        self.variables.is_empty().then(|| !self.dfa.is_empty())
    }

    pub fn position(&self, variable: Var) -> Option<usize> {
        self.variables.iter().position(|&other| other == variable)
    }

    pub fn with_dfa(&self, dfa: Dfa) -> Relation {
        Relation {
            dfa: Arc::new(dfa),
            ..self.clone()
        }
    }

    /// The product with `other`, which must have the same digits on the variables they share.
    pub(super) fn pair<'a>(
        &'a self,
        other: &'a Relation,
        meter: &'a Meter,
    ) -> MeteredResult<Product<'a>> {
        let shared: Vec<Option<usize>> = other
            .variables
            .iter()
            .map(|&variable| self.position(variable))
            .collect();
        Product::new(&self.dfa, &other.dfa, &shared, meter)
    }

    /// Names the tracks of a product. A variable keeps its system from the left, if it has one there.
    pub(super) fn paired(&self, other: &Relation, dfa: Dfa) -> MeteredResult<Relation> {
        let mut result = self.with_dfa(dfa);
        for (&variable, track) in other.variables.iter().zip(&other.tracks) {
            match self.position(variable) {
                Some(position) if self.tracks[position].system().is_none() => {
                    result.tracks[position] = track.clone()
                }
                Some(_) => {}
                None => {
                    result.variables.push(variable);
                    result.tracks.push(track.clone());
                }
            }
        }
        alphabet_of(&result.tracks).map(|_| result)
    }

    /// The product under `truth`, on digit strings: invalid words are not removed.
    pub fn combine(
        &self,
        truth: Truth,
        other: &Relation,
        meter: &Meter,
    ) -> MeteredResult<Relation> {
        self.paired(
            other,
            self.pair(other, meter)?.boolean(truth)?.minimized(meter)?,
        )
    }

    pub fn and(&self, other: &Relation, meter: &Meter) -> MeteredResult<Relation> {
        self.combine(Truth::AND, other, meter)
    }

    /// Keeps its labels where `other` accepts. Not minimized, for a projection that follows.
    pub(super) fn restricted_to(&self, other: &Relation, meter: &Meter) -> MeteredResult<Relation> {
        self.paired(
            other,
            self.pair(other, meter)?
                .labelled(|label, holds| label * holds)?
                .trimmed(meter)?,
        )
    }

    /// The product that combines labels, where both have one.
    pub fn zip(
        &self,
        other: &Relation,
        meter: &Meter,
        label: impl Fn(Label, Label) -> Label + Sync,
    ) -> MeteredResult<Relation> {
        let both = |left, right| {
            if left == 0 || right == 0 {
                0
            } else {
                label(left, right)
            }
        };
        self.paired(
            other,
            self.pair(other, meter)?.labelled(both)?.minimized(meter)?,
        )
    }

    /// The product that combines labels, where at least one has one.
    pub fn either(
        &self,
        other: &Relation,
        meter: &Meter,
        label: impl Fn(Label, Label) -> Label + Sync,
    ) -> MeteredResult<Relation> {
        self.paired(
            other,
            self.pair(other, meter)?
                .labelled_union(label)?
                .minimized(meter)?,
        )
    }

    /// The product that takes the label of `other` where it has one, and otherwise its own.
    pub fn overlay(&self, other: &Relation, meter: &Meter) -> MeteredResult<Relation> {
        self.either(
            other,
            meter,
            |under, over| if over == 0 { under } else { over },
        )
    }

    /// Gives `label` to each valid word that has none, and drops the invalid words.
    pub fn filled_with(&self, label: Label, meter: &Meter) -> MeteredResult<Relation> {
        self.universe(meter)?.either(self, meter, |valid, own| {
            if own == 0 { valid * label } else { valid * own }
        })
    }

    /// Drops a track that only repeats another.
    pub fn without_track(&self, variable: Var, meter: &Meter) -> MeteredResult<Relation> {
        let keep = self.other_than(&[variable]);
        let (variables, tracks) = keep
            .iter()
            .map(|&position| (self.variables[position], self.tracks[position].clone()))
            .unzip();
        Ok(Relation {
            variables,
            tracks,
            dfa: Arc::new(self.dfa.permuted(&keep, meter)?.minimized(meter)?),
        })
    }

    pub fn relabelled(
        &self,
        meter: &Meter,
        label: impl FnMut(Label) -> Label,
    ) -> MeteredResult<Relation> {
        meter.reserve(self.dfa.bytes())?;
        Ok(self.with_dfa(Dfa::clone(&self.dfa).map_labels(label).minimized(meter)?))
    }

    pub fn only_valid(self, meter: &Meter) -> MeteredResult<Relation> {
        if self
            .tracks
            .iter()
            .all(|track| track.system().is_none_or(|system| system.valid().is_none()))
        {
            return Ok(self);
        }
        Ok(self.with_dfa(Automaton::cut_to_valid(
            &self.tracks,
            Dfa::clone(&self.dfa),
            meter,
        )?))
    }

    /// Every valid word of these tracks.
    pub fn universe(&self, meter: &Meter) -> MeteredResult<Relation> {
        let alphabet = self.dfa.alphabet();
        meter.reserve(alphabet.size() as usize * 8)?;
        Ok(self.with_dfa(
            crate::numeration::valid_words(&self.tracks, meter)?
                .unwrap_or_else(|| Dfa::everything(alphabet.clone())),
        ))
    }

    /// The valid words that are not accepted.
    pub fn complement(&self, meter: &Meter) -> MeteredResult<Relation> {
        match self.verdict() {
            Some(verdict) => Ok(Relation::constant(!verdict)),
            None => self.universe(meter)?.combine(Truth::AND_NOT, self, meter),
        }
    }

    /// Adds an unconstrained track for each of the variables that it lacks.
    pub fn widened<'t>(
        mut self,
        wanted: impl IntoIterator<Item = (Var, &'t Track)>,
        meter: &Meter,
    ) -> MeteredResult<Relation> {
        for (variable, track) in wanted {
            if self.position(variable).is_none() {
                self = self.zip(&Relation::anything(variable, track), meter, |label, _| {
                    label
                })?;
            }
        }
        Ok(self)
    }

    /// The same relation with its tracks in the order of `variables`, canonically numbered.
    pub fn ordered(&self, variables: &[Var], meter: &Meter) -> MeteredResult<Relation> {
        let order: Vec<usize> = variables
            .iter()
            .filter_map(|&variable| self.position(variable))
            .collect();
        if order.is_sorted() {
            return Ok(self.clone());
        }
        meter.reserve(2 * self.dfa.bytes())?;
        let tracks = order
            .iter()
            .map(|&position| self.tracks[position].clone())
            .collect();
        let variables = order
            .iter()
            .map(|&position| self.variables[position])
            .collect();
        Ok(Relation {
            variables,
            tracks,
            dfa: Arc::new(self.dfa.permuted(&order, meter)?.canonical(meter)?),
        })
    }

    /// The positions of the tracks that are not `forgotten`.
    pub(super) fn other_than(&self, forgotten: &[Var]) -> Vec<usize> {
        (0..self.variables.len())
            .filter(|&position| !forgotten.contains(&self.variables[position]))
            .collect()
    }

    /// The tracks at `keep`, and the nondeterministic automaton on them with its padding repaired.
    pub(super) fn projection(
        &self,
        keep: &[usize],
        meter: &Meter,
    ) -> MeteredResult<(Vec<Var>, Vec<Track>, Nfa)> {
        let tracks: Vec<Track> = keep
            .iter()
            .map(|&position| self.tracks[position].clone())
            .collect();
        let mut nfa = Nfa::project(&self.dfa, keep, meter)?;
        repair_padding(&mut nfa, &tracks);
        Ok((
            keep.iter()
                .map(|&position| self.variables[position])
                .collect(),
            tracks,
            nfa,
        ))
    }
}

impl Context<'_> {
    /// The repair that follows a quantifier, with no variable quantified.
    pub(super) fn with_padding_repaired(&mut self, relation: Relation) -> MeteredResult<Relation> {
        if !relation.automaton().depends_on_padding() {
            return Ok(relation);
        }
        let (variables, tracks, nfa) =
            relation.projection(&relation.other_than(&[]), self.meter)?;
        Ok(Relation {
            dfa: Arc::new(self.determinize(&tracks, nfa)?),
            variables,
            tracks,
        })
    }

    /// Quantifies existentially. Labels survive if the `forgotten` variables are functions of the others.
    pub fn project(&mut self, relation: &Relation, forgotten: &[Var]) -> MeteredResult<Relation> {
        let keep = relation.other_than(forgotten);
        if keep.len() == relation.variables.len() {
            return Ok(relation.clone());
        }
        if keep.is_empty() {
            let label = relation.dfa.labels().iter().copied().max().unwrap_or(0);
            return Relation::constant(label != 0).relabelled(self.meter, |_| label);
        }
        let (variables, tracks, nfa) = relation.projection(&keep, self.meter)?;
        Ok(Relation {
            dfa: Arc::new(self.determinize(&tracks, nfa)?),
            variables,
            tracks,
        })
    }
}
