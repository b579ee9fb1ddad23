//! The words and transducers that need no file, each generated from its definition when it is first
//! used. `words` lists the definitions.

mod digit_rules;
mod hilbert;
mod maker;
mod paperfolding;
mod words;

use std::sync::Arc;

use maker::WordMaker;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::NAMED_SYSTEMS;
use words::WORDS;

use super::{Item, Library};
use crate::base::diagnostic::Result;
use crate::formats::Transducer;
use crate::syntax::ItemKind;

/// The transducers, each with its modulus.
const RUNNING_SUMS: [(&str, i32); 3] = [("RUNSUM2", 2), ("RUNSUM3", 3), ("RUNSUM4", 4)];

pub(super) fn names(kind: ItemKind) -> Vec<&'static str> {
    match kind {
        ItemKind::Word => WORDS.map(|(name, _)| name).to_vec(),
        ItemKind::Transducer => RUNNING_SUMS.map(|(name, _)| name).to_vec(),
        ItemKind::System => NAMED_SYSTEMS.to_vec(),
        _ => Vec::new(),
    }
}

/// The built-in word or transducer of this name, if there is one.
pub(super) fn item(
    kind: ItemKind,
    name: &str,
    library: &Library,
    meter: &Meter,
) -> Result<Option<Item>> {
    if kind == ItemKind::Word
        && let Some(definition) = look_up(&WORDS, name)
    {
        let word = definition(&WordMaker { library, meter })?;
        return Ok(Some(Item::Automaton(Arc::new(word))));
    }
    if kind == ItemKind::Transducer
        && let Some(modulus) = look_up(&RUNNING_SUMS, name)
    {
        let transducer = Transducer::running_sum(modulus);
        return Ok(Some(Item::Transducer(Arc::new(transducer))));
    }
    Ok(None)
}

fn look_up<Entry: Copy>(table: &[(&str, Entry)], name: &str) -> Option<Entry> {
    let &(_, entry) = table.iter().find(|&&(known, _)| known == name)?;
    Some(entry)
}
