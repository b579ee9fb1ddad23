//! An automaton or a count as texts that need no home; see "Pickles" in `docs/formats.md`.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use walnut_automata::automata::Dfa;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{self, AutomatonKind, System, SystemFiles, SystemName, Track};

use crate::base::diagnostic::{Result, fail};
use crate::formats::{Matrices, read_automaton, write_automaton};
use crate::session::{Automaton, Count, Session};
use crate::syntax::TrackName;

/// The text of a library file, with those of its systems that are not built in.
pub struct Stored {
    pub text: String,
    pub systems: Vec<StoredSystem>,
}

/// The texts of the files that define a system.
pub struct StoredSystem {
    pub name: String,
    pub valid: String,
    pub adder: String,
    pub less: String,
}

impl Stored {
    pub fn of_automaton(automaton: &Automaton) -> Result<Stored> {
        let meter = &automaton.budget.meter();
        Ok(Stored {
            text: text_of(&automaton.automaton, meter)?,
            systems: custom_systems(&automaton.automaton.tracks, meter)?,
        })
    }

    pub fn of_count(count: &Count) -> Result<Stored> {
        Ok(Stored {
            text: count.matrices.to_text(),
            systems: custom_systems(&count.matrices.tracks, &count.budget.meter())?,
        })
    }

    /// The result has the budgets of `session`, and takes nothing else from it.
    pub fn predicate(&self, session: &Session) -> Result<Automaton> {
        self.automaton(AutomatonKind::Predicate, session)
    }

    pub fn word(&self, session: &Session) -> Result<Automaton> {
        self.automaton(AutomatonKind::Word, session)
    }

    fn automaton(&self, kind: AutomatonKind, session: &Session) -> Result<Automaton> {
        let budget = session.query_budget();
        let meter = &budget.meter();
        let automaton = read_automaton(&self.text, kind, &self.resolver(meter), meter)?;
        Ok(Automaton::bare(automaton, &budget))
    }

    pub fn count(&self, has_parameters: bool, session: &Session) -> Result<Count> {
        let budget = session.query_budget();
        let meter = &budget.meter();
        let matrices = if has_parameters {
            Matrices::parse(&self.text, &self.resolver(meter), meter)?
        } else {
            Matrices::parse_constant(&self.text, meter)?
        };
        Ok(Count {
            matrices: Arc::new(matrices),
            warnings: Vec::new(),
            budget,
        })
    }

    /// Makes each system once, since tracks compare their systems by identity.
    fn resolver(&self, meter: &Meter) -> impl Fn(&TrackName) -> Result<Track> {
        let made: RefCell<FxHashMap<SystemName, Arc<System>>> = RefCell::default();
        move |track| {
            let TrackName::System(name) = track else {
                return set_of_digits(track);
            };
            let name = SystemName::parse(&name.text);
            let mut made = made.borrow_mut();
            if !made.contains_key(&name) {
                made.insert(name.clone(), Arc::new(self.system(&name, meter)?));
            }
            Ok(Track::Number(made[&name].clone()))
        }
    }

    fn system(&self, name: &SystemName, meter: &Meter) -> Result<System> {
        let is_wanted = |stored: &&StoredSystem| SystemName::parse(&stored.name) == *name;
        if let Some(stored) = self.systems.iter().find(is_wanted) {
            // The adder is proved again, as it is whenever its file is read.
            return Ok(System::from_files(name, stored.files(meter)?, meter)?);
        }
        match System::built_in(name, meter)? {
            Some(system) => Ok(system),
            None => fail!("it lacks the system {name}"),
        }
    }
}

impl StoredSystem {
    fn of(system: &System, meter: &Meter) -> Result<StoredSystem> {
        let text = |dfa| text_of(&system.part(dfa), meter);
        Ok(StoredSystem {
            name: system.name().to_string(),
            valid: text(system.numbers())?,
            adder: text(system.adder(meter)?)?,
            less: text(system.less(meter)?)?,
        })
    }

    fn files(&self, meter: &Meter) -> Result<SystemFiles> {
        let read = |text| read_automaton(text, AutomatonKind::Predicate, &set_of_digits, meter);
        let valid = read(&self.valid)?;
        let digits: Arc<[i32]> = valid.tracks.first().map_or(&[][..], Track::digits).into();
        let checked = |part: numeration::Automaton, tracks: usize| -> Result<Dfa> {
            let has_tracks = part.tracks == vec![Track::Symbols(digits.clone()); tracks];
            if !(has_tracks && digits.contains(&0) && digits.contains(&1)) {
                fail!("the automata of {} have the wrong tracks", self.name);
            }
            Ok(Arc::unwrap_or_clone(part.dfa))
        };
        Ok(SystemFiles {
            valid: Some(checked(valid, 1)?),
            less: Some(checked(read(&self.less)?, 2)?),
            adder: checked(read(&self.adder)?, 3)?,
            digits,
        })
    }
}

fn set_of_digits(track: &TrackName) -> Result<Track> {
    match track {
        TrackName::Symbols(symbols) => Ok(Track::symbols(symbols.iter().copied())),
        TrackName::System(name) => fail!("expected a set of digits, not {}", name.text),
    }
}

fn custom_systems(tracks: &[Track], meter: &Meter) -> Result<Vec<StoredSystem>> {
    let mut systems: Vec<StoredSystem> = Vec::new();
    for system in tracks.iter().filter_map(Track::system) {
        let name = system.name().to_string();
        let is_built_in = system.has_direct_arithmetic();
        if !is_built_in && systems.iter().all(|stored| stored.name != name) {
            systems.push(StoredSystem::of(system, meter)?);
        }
    }
    Ok(systems)
}

fn text_of(automaton: &numeration::Automaton, meter: &Meter) -> Result<String> {
    let mut text = String::new();
    write_automaton(automaton, meter, &mut |chunks| {
        text.extend(chunks.iter().map(|chunk| String::from_utf8_lossy(chunk)));
        Ok(())
    })?;
    Ok(text)
}
