//! Finds number systems: in `Custom Bases/`, in either direction, or built in.

use std::sync::Arc;

use super::Library;
use crate::automata::{Dfa, Nfa, determinize};
use crate::base::diagnostic::{Diagnostic, Result, Span, counted, fail};
use crate::base::meter::Meter;
use crate::formats::{Notes, read_automaton};
use crate::numeration::{Automaton, System, SystemFiles, SystemName, Track};
use crate::syntax::{ItemKind, TrackName};

impl Library {
    pub fn system(&self, name: &SystemName, meter: &Meter) -> Result<Arc<System>> {
        self.check_not_failed(ItemKind::System, &name.family)?;
        self.last_system(name, meter)
    }

    /// What the name stands for, or stood for before a definition that failed.
    pub(super) fn last_system(&self, name: &SystemName, meter: &Meter) -> Result<Arc<System>> {
        match self.systems.borrow().get(name) {
            Some(Some(system)) => {
                self.warnings.repeat(ItemKind::System, name);
                return Ok(system.clone());
            }
            Some(None) => {
                fail!(
                    "the files of {name} cannot name that system; give their digits as a set, such as {{0,1}}"
                )
            }
            None => {}
        }
        self.systems.borrow_mut().insert(name.clone(), None);
        let system = self
            .warnings
            .recording(ItemKind::System, &name.to_string(), || {
                self.load_system(name, meter)
            });
        match &system {
            Ok(system) => self
                .systems
                .borrow_mut()
                .insert(name.clone(), Some(system.clone())),
            Err(_) => self.systems.borrow_mut().remove(name),
        };
        system
    }

    fn load_system(&self, name: &SystemName, meter: &Meter) -> Result<Arc<System>> {
        if let Some(system) = self.defined_systems.borrow().get(&name.family) {
            if system.name() == name {
                return Ok(system.clone());
            }
            let valid = Some(mirror(&system.numbers(), meter)?);
            let adder = mirror(&*system.adder(meter)?, meter)?;
            let files = SystemFiles {
                digits: system.digits().into(),
                valid,
                adder,
                less: None,
            };
            return Ok(Arc::new(System::from_files(name, files, meter)?));
        }
        let Some((digits, adder)) = self.system_file(name, "_addition", 3, meter)? else {
            return System::built_in(name, meter)?
                .map(Arc::new)
                .ok_or_else(|| self.missing(ItemKind::System, &name.family));
        };
        let other =
            |suffix: &str, tracks: usize| match self.system_file(name, suffix, tracks, meter)? {
                Some((other, _)) if other != digits => {
                    fail!("{name}{suffix}.txt and {name}_addition.txt have different digits")
                }
                found => Ok(found.map(|(_, dfa)| dfa)),
            };
        let valid = other("", 1)?;
        let less = other("_less_than", 2)?;
        if !(digits.contains(&0) && digits.contains(&1)) {
            fail!("the digits of {name} must include 0 and 1");
        }
        let claims_radix_order = less.is_none();
        let system = System::from_files(
            name,
            SystemFiles {
                digits,
                valid,
                adder,
                less,
            },
            meter,
        )?;
        if claims_radix_order && !system.has_codec() {
            let warning = Diagnostic::warning(format!(
                "the adder of {name} does not agree with the order of its valid words, so results in it may be wrong"
            ));
            self.warnings.add(warning.hinting(format!(
                "check {name}_addition.txt, or give the order in {name}_less_than.txt"
            )));
        }
        Ok(Arc::new(system))
    }

    /// Accepts a number in the positive system of this name beside the same number in the negative one.
    pub fn change_of_sign(&self, name: &SystemName, meter: &Meter) -> Result<Automaton> {
        let positive = self.system(&name.signed(false), meter)?;
        let negative = self.system(&name.signed(true), meter)?;
        let built_in = if positive.has_direct_arithmetic() {
            negative.change_of_sign(meter)?
        } else {
            None
        };
        let dfa = match built_in {
            Some(dfa) => dfa,
            None => match self.system_file(negative.name(), "_base_change", 2, meter)? {
                Some((digits, dfa))
                    if *digits == *positive.digits() && *digits == *negative.digits() =>
                {
                    dfa
                }
                _ => fail!(
                    "{0} needs the file {0}_base_change.txt, over the digits of both systems",
                    negative.name()
                ),
            },
        };
        Ok(Automaton::predicate(
            vec![Track::Number(positive), Track::Number(negative)],
            dfa,
        ))
    }

    /// Reads one of a system's files, or reverses that of the other direction. Returns its digits too.
    fn system_file(
        &self,
        name: &SystemName,
        suffix: &str,
        tracks: usize,
        meter: &Meter,
    ) -> Result<Option<(Arc<[i32]>, Dfa)>> {
        let find = |name: &SystemName| self.file(ItemKind::System, &format!("{name}{suffix}"));
        let own = find(name);
        let Some(path) = own.clone().or_else(|| find(&name.mirrored())) else {
            return Ok(None);
        };
        let automaton = self.read(&path, meter, |text| {
            let automaton = read_automaton(
                text,
                false,
                &|name: &TrackName| self.track(name, meter),
                meter,
            )?;
            if Notes::read(text)?.is_redefinition {
                self.redefined_systems
                    .borrow_mut()
                    .insert(name.family.clone());
            }
            let Automaton { tracks: found, .. } = &automaton;
            if found.len() != tracks
                || found
                    .iter()
                    .any(|track| track.digits() != found[0].digits())
            {
                return Err(Diagnostic::error(format!(
                    "this file needs {} with the same digits",
                    counted(tracks, "track")
                ))
                .at(Span::default()));
            }
            Ok(automaton)
        })?;
        let digits = automaton.tracks[0].digits().into();
        Ok(Some((
            digits,
            if own.is_some() {
                Arc::unwrap_or_clone(automaton.dfa)
            } else {
                mirror(&automaton.dfa, meter)?
            },
        )))
    }
}

fn mirror(dfa: &Dfa, meter: &Meter) -> Result<Dfa> {
    Ok(determinize(Nfa::from(dfa.clone()).reversed(meter)?, meter)?)
}
