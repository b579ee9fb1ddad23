//! The systems in which `guess` looks.

use std::sync::Arc;

use num_traits::Signed;
use walnut_automata::numeration::{Direction, NAMED_SYSTEMS, System, SystemName};

use super::Run;
use crate::algorithms::guess::Systems;
use crate::base::diagnostic::{At, Diagnostic, Result, fail};
use crate::formats::Terms;
use crate::syntax::Name;

/// A power of a base has the same words and functions as that base.
const BASES: [u32; 14] = [2, 3, 5, 6, 7, 10, 11, 12, 13, 14, 15, 17, 18, 19];
/// A function may have its index in one of these bases, and its value in another.
const MIXED_BASES: std::ops::RangeInclusive<u32> = 2..=10;

/// What the user has chosen, each as its msd system.
pub(super) struct Choice {
    pub index: Option<Arc<System>>,
    pub value: Option<Arc<System>>,
    pub is_function: bool,
    pub direction: Direction,
}

impl Choice {
    /// `names` are that of the index and that of the value, as far as they are given.
    pub fn new(run: &Run, names: &[Name], is_function: bool) -> Result<Choice> {
        let mut systems = Vec::new();
        let direction_of = |name: &Name| SystemName::parse(&name.text).direction;
        let direction = names.first().map_or(Direction::Msd, direction_of);
        for name in names {
            if systems.len() > usize::from(is_function) {
                let error = Diagnostic::error("this is one system too many").at(name.span);
                return Err(error.hinting("a word has one, and a function `$f` up to two"));
            }
            if direction_of(name) != direction {
                fail!(name.span => "the index and the value must be read in one direction");
            }
            let system = msd_system(run, &SystemName::parse(&name.text).family).at(name.span)?;
            if systems.is_empty() && system.has_negatives() {
                fail!(name.span => "the index of a term cannot be in a system with negative numbers");
            }
            systems.push(system);
        }
        Ok(Choice {
            index: systems.first().cloned(),
            value: systems.get(1).cloned(),
            is_function,
            direction,
        })
    }

    /// A function with negative `terms` gets values in a system that has them.
    pub fn candidates(&self, run: &Run, terms: &Terms) -> Result<Vec<Systems>> {
        let [least, _] = terms.values.extremes(0..terms.values.len());
        let is_signed = self.is_function && least.is_negative();
        let families: Vec<String> = match &self.index {
            Some(index) => vec![index.name().family.clone()],
            None => {
                let named = NAMED_SYSTEMS
                    .iter()
                    .filter(|family| !family.starts_with("neg_"));
                BASES
                    .iter()
                    .map(u32::to_string)
                    .chain(named.map(ToString::to_string))
                    .collect()
            }
        };
        if let Some(value) = &self.value {
            if is_signed && !value.has_negatives() {
                let error = Diagnostic::error(format!(
                    "some terms are negative, and {} has no such numbers",
                    value.name()
                ));
                return Err(error.hinting("give the values a system such as msd_neg_2"));
            }
            let index = msd_system(run, &families[0])?;
            return Ok(vec![Systems {
                index,
                value: self.value.clone(),
            }]);
        }

        let pair = |index: &str, value: &str| -> Result<Option<Systems>> {
            let index = msd_system(run, index)?;
            let value = match (self.is_function, is_signed) {
                (false, _) => None,
                (true, false) => Some(msd_system(run, value)?),
                (true, true) => match msd_system(run, &format!("neg_{value}")) {
                    Err(error) if error.stop().is_none() => return Ok(None),
                    signed => Some(signed?),
                },
            };
            Ok(Some(Systems { index, value }))
        };
        let mut candidates = Vec::new();
        for family in &families {
            candidates.extend(pair(family, family)?);
        }
        let index_bases: Vec<u32> = match &self.index {
            _ if !self.is_function => Vec::new(),
            Some(index) => index.base().into_iter().collect(),
            None => MIXED_BASES.collect(),
        };
        for index in index_bases {
            for value in MIXED_BASES.filter(|&value| value != index) {
                candidates.extend(pair(&index.to_string(), &value.to_string())?);
            }
        }
        Ok(candidates)
    }
}

fn msd_system(run: &Run, family: &str) -> Result<Arc<System>> {
    let name = SystemName::new(Direction::Msd, family);
    let system = run.library.system(&name, run.meter)?;
    if !system.is_understood() {
        fail!("it is not known which numbers the digits of {name} spell");
    }
    Ok(system)
}
