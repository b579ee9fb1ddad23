//! Finds number systems: among the definitions of this run, in `Custom Bases/`, or built in.
//!
//! A definition or a file for one direction serves the other too, by reversal. Each system is
//! loaded once, since tracks compare their systems by identity. A name may stand for the system of another
//! name. Its files are whole even then, and serve by themselves if that other name has changed its meaning.

use std::sync::Arc;

use walnut_automata::automata::Dfa;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{
    Automaton, AutomatonKind, Direction, System, SystemFiles, SystemName, Track, mirrored,
};

use super::Library;
use crate::base::diagnostic::{Diagnostic, DiagnosticKind, Result, Span, counted, fail};
use crate::formats::{Notes, read_automaton};
use crate::syntax::{ItemKind, TrackName};

/// One of the files that define a system; see `docs/formats.md`.
#[derive(Clone, Copy)]
pub(crate) enum SystemPart {
    Valid,
    Adder,
    Less,
    ChangeOfSign,
}

impl SystemPart {
    /// The name of its file, without the extension.
    pub fn file_name(self, system: &SystemName) -> String {
        let suffix = match self {
            SystemPart::Valid => "",
            SystemPart::Adder => "_addition",
            SystemPart::Less => "_less_than",
            SystemPart::ChangeOfSign => "_base_change",
        };
        format!("{system}{suffix}")
    }

    fn tracks(self) -> usize {
        match self {
            SystemPart::Valid => 1,
            SystemPart::Less | SystemPart::ChangeOfSign => 2,
            SystemPart::Adder => 3,
        }
    }
}

/// What the file of a [`SystemPart`] holds.
struct PartFile {
    /// The digits of each track.
    digits: Arc<[i32]>,
    dfa: Dfa,
    /// The system for which the name is said to stand.
    stands_for: Option<String>,
}

fn faulty_files(message: String) -> Diagnostic {
    Diagnostic::error(message).of_kind(DiagnosticKind::File)
}

impl Library {
    pub fn system(&self, name: &SystemName, meter: &Meter) -> Result<Arc<System>> {
        self.check_not_failed(ItemKind::System, &name.family)?;
        self.origins.note_use(ItemKind::System, &name.family);
        self.last_system(name, meter)
    }

    /// What the name stands for, or stood for before a definition that failed.
    pub(super) fn last_system(&self, name: &SystemName, meter: &Meter) -> Result<Arc<System>> {
        match self.systems.borrow().get(name) {
            Some(Some(system)) => {
                self.warnings.repeat(ItemKind::System, name);
                return Ok(system.clone());
            }
            Some(None) => fail!(
                "the files of {name} cannot name that system; \
                 give their digits as a set, such as {{0,1}}"
            ),
            None => {}
        }
        // The entry `None` stops a file that names its own system from being read without end.
        self.systems.borrow_mut().insert(name.clone(), None);
        let load = || self.load_system(name, meter);
        let loaded = self
            .warnings
            .recording(ItemKind::System, &name.to_string(), load);

        let mut systems = self.systems.borrow_mut();
        match &loaded {
            Ok(system) => systems.insert(name.clone(), Some(system.clone())),
            Err(_) => systems.remove(name),
        };
        loaded
    }

    fn load_system(&self, name: &SystemName, meter: &Meter) -> Result<Arc<System>> {
        // Commands define the msd direction.
        let defined = self.defined_systems.borrow().get(&name.family).cloned();
        let inherited = || self.inherited_definition(ItemKind::System, &name.family);
        match (name.direction, defined) {
            (Direction::Msd, Some(defined)) => return Ok(defined),
            (Direction::Msd, None) if let Some(packed) = inherited() => {
                return self.unpack_system(name, &packed, meter);
            }
            (Direction::Lsd, defined) if defined.is_some() || inherited().is_some() => {
                let msd = self.last_system(&name.mirrored(), meter)?;
                if msd.name().family != name.family {
                    return self.system(&msd.name().mirrored(), meter);
                }
                return Ok(Arc::new(in_other_direction(&msd, meter)?));
            }
            _ => {}
        }
        if let Some((files, stands_for)) = self.system_files(name, meter)? {
            let system = self.system_from_files(name, files, meter)?;
            let other = stands_for.map(|other| SystemName::parse(&other).family);
            let same = self.same_among(&system, other.as_deref(), meter)?;
            return Ok(same.unwrap_or_else(|| Arc::new(system)));
        }
        match System::built_in(name, meter)? {
            Some(system) => Ok(Arc::new(system)),
            None => Err(self.missing(ItemKind::System, &name.family)),
        }
    }

    /// The first system of these `families` that has the digits and the adder of `system`.
    pub fn same_among<'f>(
        &self,
        system: &System,
        families: impl IntoIterator<Item = &'f str>,
        meter: &Meter,
    ) -> Result<Option<Arc<System>>> {
        for family in families {
            if let Some(other) =
                self.usable_system(&SystemName::new(system.direction(), family), meter)?
                && !other.has_negatives()
                && (other.digits(), other.numbers()) == (system.digits(), system.numbers())
                && other.adder(meter)? == system.adder(meter)?
            {
                return Ok(Some(other));
            }
        }
        Ok(None)
    }

    /// For a system that the user has not asked for, and so is not told about.
    pub fn usable_system(&self, name: &SystemName, meter: &Meter) -> Result<Option<Arc<System>>> {
        match self.warnings.ignoring(|| self.system(name, meter)) {
            Err(error) if error.stop().is_some() => Err(error),
            found => Ok(found.ok().filter(|system| system.is_understood())),
        }
    }

    /// The files of a system, and what they say that its name stands for; `None` if it has no adder.
    fn system_files(
        &self,
        name: &SystemName,
        meter: &Meter,
    ) -> Result<Option<(SystemFiles, Option<String>)>> {
        let Some(adder) = self.system_part(name, SystemPart::Adder, meter)? else {
            return Ok(None);
        };
        let optional = |part: SystemPart| {
            let Some(file) = self.system_part(name, part, meter)? else {
                return Ok(None);
            };
            if file.digits != adder.digits {
                let file_name = part.file_name(name);
                return Err(faulty_files(format!(
                    "{file_name}.txt and {name}_addition.txt have different digits"
                )));
            }
            Ok(Some(file.dfa))
        };
        let valid = optional(SystemPart::Valid)?;
        let less = optional(SystemPart::Less)?;
        if !(adder.digits.contains(&0) && adder.digits.contains(&1)) {
            return Err(faulty_files(format!(
                "the digits of {name} must include 0 and 1"
            )));
        }
        let files = SystemFiles {
            digits: adder.digits,
            valid,
            adder: adder.dfa,
            less,
        };
        Ok(Some((files, adder.stands_for)))
    }

    /// Files without an order claim that of the digits. This warns if their adder disagrees.
    fn system_from_files(
        &self,
        name: &SystemName,
        files: SystemFiles,
        meter: &Meter,
    ) -> Result<System> {
        let claims_radix_order = files.less.is_none();
        let system = System::from_files(name, files, meter)?;
        if claims_radix_order && !system.has_codec() {
            let message = format!(
                "the adder of {name} does not agree with the order of its valid words, \
                 so results in it may be wrong"
            );
            let hint =
                format!("check {name}_addition.txt, or give the order in {name}_less_than.txt");
            let warning = Diagnostic::warning(message).hinting(hint);
            self.warnings.add(warning);
        }
        Ok(system)
    }

    /// Accepts a number in the positive system of this name beside the same in the negative one.
    pub fn change_of_sign(&self, name: &SystemName, meter: &Meter) -> Result<Automaton> {
        let positive = self.system(&name.without_negatives(), meter)?;
        let negative = self.system(&name.with_negatives(), meter)?;
        let dfa = self.change_of_sign_between(&positive, &negative, meter)?;
        let tracks = vec![Track::Number(positive), Track::Number(negative)];
        Ok(Automaton::predicate(tracks, dfa))
    }

    fn change_of_sign_between(
        &self,
        positive: &System,
        negative: &System,
        meter: &Meter,
    ) -> Result<Dfa> {
        // The built-in automaton is right only if files have replaced neither system.
        if positive.has_direct_arithmetic()
            && let Some(built_in) = negative.change_of_sign(meter)?
        {
            return Ok(built_in);
        }
        let name = negative.name();
        if let Some(file) = self.system_part(name, SystemPart::ChangeOfSign, meter)?
            && *file.digits == *positive.digits()
            && *file.digits == *negative.digits()
        {
            return Ok(file.dfa);
        }
        Err(faulty_files(format!(
            "{name} needs the file {name}_base_change.txt, over the digits of both systems"
        )))
    }

    /// Reads one of a system's files, or else reverses that of the other direction.
    fn system_part(
        &self,
        name: &SystemName,
        part: SystemPart,
        meter: &Meter,
    ) -> Result<Option<PartFile>> {
        if let Some(file) = self.read_system_part(name, part, meter)? {
            return Ok(Some(file));
        }
        let Some(mut file) = self.read_system_part(&name.mirrored(), part, meter)? else {
            return Ok(None);
        };
        file.dfa = mirrored(file.dfa, meter)?;
        Ok(Some(file))
    }

    fn read_system_part(
        &self,
        name: &SystemName,
        part: SystemPart,
        meter: &Meter,
    ) -> Result<Option<PartFile>> {
        let Some(path) = self.file(ItemKind::System, &part.file_name(name)) else {
            return Ok(None);
        };
        let resolve = |track: &TrackName| self.track(track, meter);
        let (automaton, stands_for) = self.read(&path, meter, |text| {
            let automaton = read_automaton(text, AutomatonKind::Predicate, &resolve, meter)?;
            let notes = Notes::read(text)?;
            if notes.is_redefinition {
                let mut redefined = self.redefined_systems.borrow_mut();
                redefined.insert(name.family.clone());
            }
            check_tracks(&automaton.tracks, part)?;
            Ok((automaton, notes.stands_for))
        })?;
        Ok(Some(PartFile {
            digits: automaton.tracks[0].digits().into(),
            dfa: Arc::unwrap_or_clone(automaton.dfa),
            stands_for,
        }))
    }
}

fn check_tracks(tracks: &[Track], part: SystemPart) -> Result<()> {
    let is_like_first = |track: &Track| track.digits() == tracks[0].digits();
    if tracks.len() != part.tracks() || !tracks.iter().all(is_like_first) {
        let needed = counted(part.tracks(), "track");
        fail!(Span::default() => "this file needs {needed} with the same digits");
    }
    Ok(())
}

/// The mirror image of a system that a command has defined. Such systems are all in radix order.
fn in_other_direction(system: &System, meter: &Meter) -> Result<System> {
    let valid = mirrored(Dfa::clone(&system.numbers()), meter)?;
    let adder = system.adder(meter)?;
    let files = SystemFiles {
        digits: system.digits().into(),
        valid: Some(valid),
        adder: mirrored(Dfa::clone(&adder), meter)?,
        less: None,
    };
    Ok(System::from_files(&system.name().mirrored(), files, meter)?)
}
