//! The systems that need no file: integer bases, negative bases, and the named recurrences.

use super::direction::oriented;
use super::name::SystemName;
use super::recurrence::Recurrence;
use super::system::{Rule, System};
use crate::limits;
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;
use crate::numeration::error::{Error, Result};

impl System {
    /// The built-in system of this name, if there is one.
    pub fn built_in(name: &SystemName, meter: &Meter) -> Result<Option<System>> {
        let recurrence = match base_in(name)? {
            Some(base) if name.has_negatives() => Recurrence::negative_base(base),
            Some(base) => return Ok(Some(System::of_base(name, base))),
            None => match Recurrence::named(&name.family, meter)? {
                Some(recurrence) => recurrence,
                None => return Ok(None),
            },
        };
        Ok(Some(System::of_recurrence(name, recurrence, meter)?))
    }

    fn of_base(name: &SystemName, base: u32) -> System {
        let digits = (0..narrow::<i32>(base)).collect();
        System::new(name, digits, Rule::Base(base), None)
    }

    fn of_recurrence(
        name: &SystemName,
        recurrence: Recurrence,
        meter: &Meter,
    ) -> MeteredResult<System> {
        let digits = (0..narrow::<i32>(recurrence.radix)).collect();
        let valid = match &recurrence.valid {
            Some(valid) => Some(oriented(valid.clone(), name.direction, meter)?),
            None => None,
        };
        let rule = Rule::Recurrence(recurrence);
        Ok(System::new(name, digits, rule, valid))
    }
}

/// The `k` of a name such as `msd_k` or `lsd_neg_k`; `None` if the family is not a number.
fn base_in(name: &SystemName) -> Result<Option<u32>> {
    let family = name.without_negatives().family;
    let is_number = !family.is_empty() && family.bytes().all(|byte| byte.is_ascii_digit());
    if !is_number {
        return Ok(None);
    }
    match family.parse() {
        Ok(base @ 2..=limits::BASE) => Ok(Some(base)),
        _ => Err(Error::UnsupportedBase(family)),
    }
}
