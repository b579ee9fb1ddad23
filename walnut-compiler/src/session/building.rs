//! Automata that a program builds from their transitions, and compares.

use std::sync::Arc;

use walnut_automata::automata::{Dfa, Label, Product, StateId};
use walnut_automata::meter::{Meter, Stop};
use walnut_automata::numeration::{self, AutomatonKind, System, Track, alphabet_of, label_of};

use super::compile::{placed, statement};
use super::{Automaton, Session, Transition};
use crate::algorithms::listing::{Value, first_tuple};
use crate::base::diagnostic::{Diagnostic, Result, Span, counted, fail};
use crate::codegen::{self, Queries, TableSize};
use crate::commands::{Run, keep};
use crate::formats::tracks_text;
use crate::logic::Literal;
use crate::syntax::command::Definition;
use crate::syntax::{Cursor, ItemKind, TrackName};

impl Transition {
    /// From the state `source`, reading one of the `digits` on each track, to the state `target`.
    pub fn new(source: usize, digits: impl Into<Vec<i32>>, target: usize) -> Transition {
        Transition {
            source,
            digits: digits.into(),
            target,
        }
    }
}

impl Session {
    /// Defines the predicate `name`, or `$name`, by its automaton, which is then minimized.
    ///
    /// Each of the `systems` is a track, such as `msd_2` or `{-1, 1}`. There is a state for each
    /// entry of `accepting`, and state 0 is the start. A string that lacks a transition is rejected.
    /// The result has tables if its tracks and its size allow that.
    ///
    /// ```
    /// use walnut_compiler::{Session, Transition};
    ///
    /// // The state is the last binary digit.
    /// let moves = [(0, 0, 0), (0, 1, 1), (1, 0, 0), (1, 1, 1)];
    /// let moves = moves.map(|(source, digit, target)| Transition::new(source, [digit], target));
    /// let mut session = Session::default();
    /// let odd = session.define_predicate("odd", &["msd_2"], &[false, true], moves)?;
    /// assert!(odd.predicate()?.contains([7]));
    /// assert_eq!(session.decide("An $odd(2*n + 1)")?.verdict(), Some(true));
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the name or a system is faulty, or a transition has a state or a digit that does not
    /// exist, or two transitions disagree. Also if it passes a budget, or is cancelled.
    pub fn define_predicate(
        &mut self,
        name: &str,
        systems: &[&str],
        accepting: &[bool],
        transitions: impl IntoIterator<Item = Transition>,
    ) -> Result<Automaton> {
        let table = Table {
            kind: AutomatonKind::Predicate,
            outputs: accepting
                .iter()
                .map(|&accepts| accepts.then_some(1))
                .collect(),
            transitions: transitions.into_iter().collect(),
        };
        self.define_by_table(name, systems, table)
    }

    /// Like [`define_predicate`](Self::define_predicate), for a word. Each state has one of the
    /// `letters`, or none.
    ///
    /// ```
    /// let mut session = walnut_compiler::Session::default();
    /// let thue = session.word("T")?;
    /// let signs = [Some(1), Some(-1)];
    /// let word = session.define_word("SIGN", &["msd_2"], &signs, thue.transitions())?;
    /// assert_eq!(word.word()?.at([7]), -1);
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`define_predicate`](Self::define_predicate).
    pub fn define_word(
        &mut self,
        name: &str,
        systems: &[&str],
        letters: &[Option<i32>],
        transitions: impl IntoIterator<Item = Transition>,
    ) -> Result<Automaton> {
        let table = Table {
            kind: AutomatonKind::Word,
            outputs: letters.to_vec(),
            transitions: transitions.into_iter().collect(),
        };
        self.define_by_table(name, systems, table)
    }

    fn define_by_table(&mut self, name: &str, systems: &[&str], table: Table) -> Result<Automaton> {
        let definition = definition_of(name, table.kind)?;
        let built = self.build(&definition, systems, table);
        built.inspect_err(|_| self.mark_failed(&[definition]))
    }

    fn build(
        &mut self,
        definition: &Definition,
        systems: &[&str],
        table: Table,
    ) -> Result<Automaton> {
        let (tracks, mut warnings) = self.tracks_named(systems)?;
        let ((automaton, tables), of_table) = self.work_on(&definition.name, |run| {
            let automaton = table.automaton(tracks, run.meter)?;
            let tables = tables_if_possible(&automaton, run.evaluator.literal)?;
            Ok((kept(automaton, definition, run)?, tables))
        })?;
        self.note_arguments(definition, &[]);
        warnings.extend(of_table);
        Ok(Automaton {
            arguments: Vec::new(),
            automaton,
            warnings,
            tables,
            budget: self.query_budget(),
        })
    }

    /// The tracks that these texts name, with the warnings about their systems.
    pub(super) fn tracks_named(
        &mut self,
        systems: &[impl AsRef<str>],
    ) -> Result<(Vec<Track>, Vec<Diagnostic>)> {
        let mut tracks = Vec::new();
        let mut warnings = Vec::new();
        for system in systems.iter().map(AsRef::as_ref) {
            let name: TrackName = whole(system, Cursor::track)?;
            let (track, of_system) =
                self.work_on(system, |run| run.library.track(&name, run.meter))?;
            // Several tracks in one system would repeat its warnings.
            if !tracks.contains(&track) {
                warnings.extend(of_system);
            }
            tracks.push(track);
        }
        Ok((tracks, warnings))
    }
}

/// The name of a predicate may have its `$`.
pub(super) fn definition_of(name: &str, kind: AutomatonKind) -> Result<Definition> {
    whole(name, |cursor| {
        let kind = match kind {
            AutomatonKind::Predicate => {
                cursor.eat("$");
                ItemKind::Automaton
            }
            AutomatonKind::Word => ItemKind::Word,
        };
        let name = cursor.name("a name that starts with a letter")?.text;
        Ok(Definition { kind, name })
    })
}

/// Saves and defines the automaton, and returns it as the library holds it.
pub(super) fn kept(
    automaton: numeration::Automaton,
    definition: &Definition,
    run: &mut Run,
) -> Result<Arc<numeration::Automaton>> {
    run.definition = Some(definition.clone());
    keep(automaton, run)?;
    run.automaton(definition.kind, &placed(&[&definition.name], run)[0])
}

/// What `read` makes of all of `text`.
fn whole<'t, T>(text: &'t str, read: impl FnOnce(&mut Cursor<'t>) -> Result<T>) -> Result<T> {
    let value = Cursor::new(text, Span::new(0, text.len())).read_all("nothing more", read);
    value.map_err(|error| statement(text).place(error.of_syntax()))
}

fn label_for(letter: Option<i32>) -> Result<Label> {
    match letter {
        None => Ok(0),
        Some(letter) => match numeration::as_letter(&letter.into()) {
            Some(letter) => Ok(label_of(letter)),
            None => fail!("{letter} is too large for a letter"),
        },
    }
}

pub(super) fn tables_if_possible(
    automaton: &numeration::Automaton,
    literal: Literal,
) -> Result<Option<Vec<u8>>> {
    match codegen::tables(automaton, Queries::All, TableSize::Fast, literal) {
        Ok(tables) => Ok(Some(tables)),
        Err(error) => match error.stop() {
            None | Some(Stop::TooLarge(_)) => Ok(None),
            Some(_) => Err(error),
        },
    }
}

/// An automaton as the caller has given it.
struct Table {
    kind: AutomatonKind,
    /// For each state, its letter. A predicate's accepting states have any letter, and the others none.
    outputs: Vec<Option<i32>>,
    transitions: Vec<Transition>,
}

impl Table {
    fn automaton(mut self, tracks: Vec<Track>, meter: &Meter) -> Result<numeration::Automaton> {
        let label = |output: &Option<i32>| match self.kind {
            AutomatonKind::Predicate => Ok(output.is_some().into()),
            AutomatonKind::Word => label_for(*output),
        };
        let labels = self
            .outputs
            .iter()
            .map(label)
            .collect::<Result<Vec<Label>>>()?;
        if tracks.is_empty() || labels.is_empty() {
            fail!("an automaton needs at least one track and one state");
        }
        let alphabet = alphabet_of(&tracks)?;
        self.transitions.sort_by_key(|transition| transition.source);
        let mut dfa = Dfa::under_construction(alphabet.clone());
        for transition in &self.transitions {
            meter.spend(tracks.len())?;
            let positions = positions_of(transition, labels.len(), &tracks)?;
            while dfa.states() < transition.source {
                dfa.end_state(labels[dfa.states()])?;
            }
            dfa.push_edge(
                alphabet.symbol(positions),
                StateId::from_index(transition.target),
            );
        }
        while dfa.states() < labels.len() {
            dfa.end_state(labels[dfa.states()])?;
        }
        if let Some(conflict) = dfa.sort_rows() {
            let state = conflict.state.index();
            fail!("state {state} has two transitions on the same digits, to different states");
        }
        Ok(numeration::Automaton::new(
            tracks,
            dfa.minimized(meter)?,
            self.kind,
        ))
    }
}

/// Where each digit of `transition` stands among those of its track. Fails unless the transition
/// fits an automaton with these `tracks` and so many `states`.
fn positions_of(transition: &Transition, states: usize, tracks: &[Track]) -> Result<Vec<u32>> {
    let Transition {
        source,
        digits,
        target,
    } = transition;
    let faulty = |fault: String| {
        Diagnostic::error(format!(
            "the transition from {source} on {digits:?} to {target} {fault}"
        ))
    };
    if *source.max(target) >= states {
        return Err(faulty(format!("leaves the {}", counted(states, "state"))));
    }
    if digits.len() != tracks.len() {
        return Err(faulty(format!("needs {}", counted(tracks.len(), "digit"))));
    }
    let position = |(track, &digit): (&Track, &i32)| {
        track
            .position(digit)
            .ok_or_else(|| faulty(format!("has a digit that {track} lacks")))
    };
    tracks.iter().zip(digits).map(position).collect()
}

impl Automaton {
    /// The first tuple at which two predicates, or two words, differ. `None` means that they are
    /// equivalent. The order is that of [`first`](Self::first).
    ///
    /// They are compared on numbers and track by track, so the names of their arguments do not
    /// matter. They may come from different sessions.
    ///
    /// ```
    /// let mut session = walnut_compiler::Session::default();
    /// let coins = session.automaton("Ex,y n = 3*x + 5*y")?;
    /// let nearly = session.automaton("m%3 = 0 | m%5 = 0 | m > 8")?;
    /// assert_eq!(coins.first_difference(&nearly)?.unwrap()[0].to_string(), "8");
    /// assert_eq!(coins.first_difference(&coins)?, None);
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If one is a word and the other a predicate, or their tracks have different systems. Also if
    /// it passes a budget of this one's session, or is cancelled.
    pub fn first_difference(&self, other: &Automaton) -> Result<Option<Vec<Value>>> {
        let meter = &self.budget.meter();
        let (left, right) = (&self.automaton, &other.automaton);
        if left.is_word != right.is_word {
            fail!("a word cannot be compared with a predicate");
        }
        check_same_tracks(&left.tracks, &right.tracks, meter)?;
        if let Some((left, right)) = left.verdict().zip(right.verdict()) {
            return Ok((left != right).then(Vec::new));
        }
        let (of_left, of_right) = (left.on_numbers(meter)?, right.on_numbers(meter)?);
        let product = Product::aligned(&of_left, &of_right, meter)?;
        let differ = product.labelled_union(|left, right| Label::from(left != right))?;
        let differ =
            numeration::Automaton::predicate(left.tracks.clone(), differ.minimized(meter)?);
        Ok(first_tuple(&differ, meter)?)
    }
}

fn check_same_tracks(left: &[Track], right: &[Track], meter: &Meter) -> Result<()> {
    let [of_left, of_right] = [left, right].map(tracks_text);
    if of_left != of_right {
        fail!("the tracks `{of_left}` cannot be compared with `{of_right}`");
    }
    check_names_agree(left, right, meter)
}

/// Checks that each name of a system means the same on both sides, which may come from two sessions.
pub(super) fn check_names_agree(left: &[Track], right: &[Track], meter: &Meter) -> Result<()> {
    for left in left.iter().filter_map(Track::system) {
        for right in right.iter().filter_map(Track::system) {
            let name = left.name();
            if name == right.name() && !Arc::ptr_eq(left, right) && !are_alike(left, right, meter)?
            {
                fail!("two different number systems are both called {name}");
            }
        }
    }
    Ok(())
}

/// Whether two systems of one name are the same.
fn are_alike(left: &System, right: &System, meter: &Meter) -> Result<bool> {
    // The name decides a built-in system, whose adder may be too large to build.
    if left.has_direct_arithmetic() || right.has_direct_arithmetic() {
        return Ok(left.has_direct_arithmetic() && right.has_direct_arithmetic());
    }
    Ok(left.digits() == right.digits()
        && left.numbers() == right.numbers()
        && left.adder(meter)? == right.adder(meter)?
        && left.less(meter)? == right.less(meter)?)
}
