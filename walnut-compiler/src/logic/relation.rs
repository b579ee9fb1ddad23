//! An automaton whose tracks are named by variables, and the operations of logic on such automata.
//!
//! The names are what lets two automata be combined. The product of a relation on `(x, y)` and one
//! on `(y, z)` reads the shared track `y` once, and is a relation on `(x, y, z)`.
//!
//! A state has a *label*. For a predicate that is 0 or 1, for reject and accept. For a word it
//! stands for a letter, and 0 means that there is none.

use std::sync::Arc;

use walnut_automata::automata::{Dfa, Edge, Label, Nfa, Product, Truth};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{
    Automaton, System, Track, alphabet_of, diagonal, repair_padding, valid_strings,
};

use super::Var;

/// An automaton with a variable for each track. The variables are distinct, and in no particular
/// order. A relation without variables is just true or false.
#[derive(Clone, Debug)]
pub(crate) struct Relation {
    pub variables: Vec<Var>,
    pub tracks: Vec<Track>,
    pub dfa: Arc<Dfa>,
}

/// Some of a relation's tracks, and the nondeterministic automaton that is left on them.
pub(super) struct Projection {
    pub variables: Vec<Var>,
    pub tracks: Vec<Track>,
    pub nfa: Nfa,
}

impl Relation {
    pub fn constant(verdict: bool) -> Relation {
        Relation::of(&Automaton::constant(verdict), Vec::new())
    }

    pub fn of(automaton: &Automaton, variables: Vec<Var>) -> Relation {
        debug_assert_eq!(variables.len(), automaton.tracks.len());
        Relation {
            variables,
            tracks: automaton.tracks.clone(),
            dfa: automaton.dfa.clone(),
        }
    }

    /// The automaton on the variables 0, 1, 2, ..., for work that involves no other relation.
    pub fn positional(automaton: &Automaton) -> Relation {
        Relation::of(
            automaton,
            (0..narrow::<Var>(automaton.tracks.len())).collect(),
        )
    }

    /// What `automaton` says of numbers; see [`Automaton::on_numbers`].
    pub fn on_numbers(
        automaton: &Automaton,
        variables: Vec<Var>,
        meter: &Meter,
    ) -> MeteredResult<Relation> {
        Ok(Relation {
            dfa: automaton.on_numbers(meter)?,
            ..Relation::of(automaton, variables)
        })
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

    /// Every valid string of one track.
    pub fn anything(variable: Var, track: &Track) -> Relation {
        Relation {
            variables: vec![variable],
            tracks: vec![track.clone()],
            dfa: track.strings(),
        }
    }

    /// The same, but it accepts invalid strings too.
    pub fn any_digits(variable: Var, track: &Track) -> MeteredResult<Relation> {
        let tracks = vec![track.clone()];
        Ok(Relation {
            variables: vec![variable],
            dfa: Arc::new(Dfa::everything(alphabet_of(&tracks)?)),
            tracks,
        })
    }

    /// Both variables read the same valid string of `track`.
    pub fn same(first: Var, second: Var, track: &Track, meter: &Meter) -> MeteredResult<Relation> {
        Ok(Relation {
            variables: vec![first, second],
            tracks: vec![track.clone(); 2],
            dfa: Arc::new(diagonal(&track.strings(), meter)?),
        })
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

    pub fn has(&self, variable: Var) -> bool {
        self.variables.contains(&variable)
    }

    pub fn track(&self, variable: Var) -> Option<&Track> {
        self.position(variable)
            .map(|position| &self.tracks[position])
    }

    /// Each variable with its track.
    pub fn columns(&self) -> impl Iterator<Item = (Var, &Track)> {
        self.variables.iter().copied().zip(&self.tracks)
    }

    /// The positions of the tracks that are not `forgotten`.
    pub(super) fn other_than(&self, forgotten: &[Var]) -> Vec<usize> {
        let positions = 0..self.variables.len();
        positions
            .filter(|&position| !forgotten.contains(&self.variables[position]))
            .collect()
    }

    pub fn with_dfa(&self, dfa: Dfa) -> Relation {
        Relation {
            dfa: Arc::new(dfa),
            ..self.clone()
        }
    }

    /// `dfa` on the variables and tracks at `positions`.
    pub(super) fn with_dfa_on(&self, positions: &[usize], dfa: Dfa) -> Relation {
        debug_assert_eq!(positions.len(), dfa.alphabet().tracks());
        Relation {
            variables: picked(&self.variables, positions),
            tracks: picked(&self.tracks, positions),
            dfa: Arc::new(dfa),
        }
    }

    /// The product with `other`, which must have the same digits on the variables they share.
    pub(super) fn pair<'a>(
        &'a self,
        other: &'a Relation,
        meter: &'a Meter<'a>,
    ) -> MeteredResult<Product<'a>> {
        debug_assert!(other.columns().all(|(variable, track)| {
            self.track(variable)
                .is_none_or(|shared| shared.digits().len() == track.digits().len())
        }));
        let shared: Vec<Option<usize>> = other
            .variables
            .iter()
            .map(|&variable| self.position(variable))
            .collect();
        Product::new(&self.dfa, &other.dfa, &shared, meter)
    }

    /// Names the tracks of a product. A variable keeps its system from the left, if it has one
    /// there.
    pub(super) fn paired(&self, other: &Relation, dfa: Dfa) -> MeteredResult<Relation> {
        let mut result = self.with_dfa(dfa);
        for (variable, track) in other.columns() {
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
        // This enforces the limit on tracks.
        alphabet_of(&result.tracks)?;
        Ok(result)
    }

    /// The product under `truth`, on digit strings: invalid ones are not removed.
    pub fn combine(
        &self,
        truth: Truth,
        other: &Relation,
        meter: &Meter,
    ) -> MeteredResult<Relation> {
        let product = self.pair(other, meter)?.boolean(truth)?;
        self.paired(other, product.minimized(meter)?)
    }

    pub fn and(&self, other: &Relation, meter: &Meter) -> MeteredResult<Relation> {
        self.combine(Truth::AND, other, meter)
    }

    /// Keeps the labels where `other` accepts, and rejects elsewhere. The result is not minimized,
    /// since it is meant to be projected next.
    pub(super) fn restricted_to(&self, other: &Relation, meter: &Meter) -> MeteredResult<Relation> {
        let product = self
            .pair(other, meter)?
            .labelled(|label, holds| label * holds)?;
        self.paired(other, product.trimmed(meter)?)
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
        let product = self.pair(other, meter)?.labelled(both)?;
        self.paired(other, product.minimized(meter)?)
    }

    /// Keeps its labels where `condition` accepts.
    pub fn wherever(&self, condition: &Relation, meter: &Meter) -> MeteredResult<Relation> {
        self.zip(condition, meter, |label, _| label)
    }

    /// The product that combines labels, where at least one has one.
    pub fn either(
        &self,
        other: &Relation,
        meter: &Meter,
        label: impl Fn(Label, Label) -> Label + Sync,
    ) -> MeteredResult<Relation> {
        let product = self.pair(other, meter)?.labelled_union(label)?;
        self.paired(other, product.minimized(meter)?)
    }

    /// The product that takes the label of `other` where it has one, and otherwise that of `self`.
    pub fn overlay(&self, other: &Relation, meter: &Meter) -> MeteredResult<Relation> {
        self.either(
            other,
            meter,
            |under, over| if over == 0 { under } else { over },
        )
    }

    /// Gives `label` to each valid string that has none, and drops the invalid ones.
    pub fn filled_with(&self, label: Label, meter: &Meter) -> MeteredResult<Relation> {
        self.universe(meter)?
            .either(self, meter, |valid, present| match (valid, present) {
                (0, _) => 0,
                (_, 0) => label,
                _ => present,
            })
    }

    /// Drops a track that only repeats another, which leaves the automaton deterministic.
    pub fn without_track(&self, variable: Var, meter: &Meter) -> MeteredResult<Relation> {
        let keep = self.other_than(&[variable]);
        let dfa = self.dfa.permuted(&keep, meter)?.minimized(meter)?;
        Ok(self.with_dfa_on(&keep, dfa))
    }

    pub fn relabelled(
        &self,
        meter: &Meter,
        label: impl FnMut(Label) -> Label,
    ) -> MeteredResult<Relation> {
        let dfa = self.dfa.copied(meter)?.map_labels(label);
        Ok(self.with_dfa(dfa.minimized(meter)?))
    }

    /// Gives `label` to the strings that a predicate accepts.
    pub fn labelled(&self, label: Label, meter: &Meter) -> MeteredResult<Relation> {
        self.relabelled(meter, |holds| holds * label)
    }

    pub fn only_valid(self, meter: &Meter) -> MeteredResult<Relation> {
        let mut systems = self.tracks.iter().filter_map(Track::system);
        if systems.all(|system| system.valid().is_none()) {
            return Ok(self);
        }
        let dfa = Automaton::cut_to_valid(&self.tracks, self.dfa.copied(meter)?, meter)?;
        Ok(self.with_dfa(dfa))
    }

    /// Every valid string of these tracks.
    pub fn universe(&self, meter: &Meter) -> MeteredResult<Relation> {
        let alphabet = self.dfa.alphabet();
        meter.reserve_each(alphabet.size() as usize, size_of::<Edge>())?;
        let valid = valid_strings(&self.tracks, meter)?;
        Ok(self.with_dfa(valid.unwrap_or_else(|| Dfa::everything(alphabet.clone()))))
    }

    /// The valid strings that are not accepted.
    pub fn complement(&self, meter: &Meter) -> MeteredResult<Relation> {
        match self.verdict() {
            Some(verdict) => Ok(Relation::constant(!verdict)),
            None => self.universe(meter)?.combine(Truth::AND_NOT, self, meter),
        }
    }

    /// The valid strings on which a word has no letter.
    pub fn without_label(&self, meter: &Meter) -> MeteredResult<Relation> {
        self.relabelled(meter, |label| Label::from(label != 0))?
            .complement(meter)
    }

    /// Adds an unconstrained track for each of the variables that it lacks.
    pub fn widened<'t>(
        mut self,
        wanted: impl IntoIterator<Item = (Var, &'t Track)>,
        meter: &Meter,
    ) -> MeteredResult<Relation> {
        for (variable, track) in wanted {
            if !self.has(variable) {
                self = self.wherever(&Relation::anything(variable, track), meter)?;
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
        // The permuted copy and its renumbering exist at once.
        meter.reserve_each(self.dfa.bytes(), 2)?;
        let dfa = self.dfa.permuted(&order, meter)?.canonical(meter)?;
        Ok(self.with_dfa_on(&order, dfa))
    }

    /// Erases all but the tracks at `keep`.
    ///
    /// An erased number may have more digits than those that stay. Then the automaton accepted them
    /// only with extra zeros. So the result is made to accept a string if it accepts some padding
    /// of it.
    pub(super) fn projection(&self, keep: &[usize], meter: &Meter) -> MeteredResult<Projection> {
        let tracks = picked(&self.tracks, keep);
        let mut nfa = Nfa::project(&self.dfa, keep, meter)?;
        repair_padding(&mut nfa, &tracks);
        Ok(Projection {
            variables: picked(&self.variables, keep),
            tracks,
            nfa,
        })
    }
}

pub(super) fn picked<T: Clone>(items: &[T], positions: &[usize]) -> Vec<T> {
    positions
        .iter()
        .map(|&position| items[position].clone())
        .collect()
}
