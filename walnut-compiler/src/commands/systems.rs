//! `ost` and `numeration`: new number systems, saved only once their adders are proved.

use std::sync::Arc;

use walnut_automata::automata::Dfa;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{
    Automaton, Direction, System, SystemFiles, SystemName, Track, dumont_thomas, ostrowski,
};

use super::Run;
use super::saving::{Companions, write_copies, write_result};
use crate::base::diagnostic::{At, Diagnostic, Result, counted, fail};
use crate::formats::Notes;
use crate::library::{Batch, Item, NewSystem};
use crate::syntax::{ItemKind, Name};

pub(super) fn ost(run: &mut Run, preperiod: &[u32], period: &[u32]) -> Result<()> {
    let files = ostrowski(preperiod, period, run.meter)?;
    save_system(run, files, None)
}

pub(super) fn numeration(run: &mut Run, name: &Name) -> Result<()> {
    let morphism = run.library.morphism(name, run.meter)?;
    let Name { text: name, span } = name;
    let is_prolongable = |letter: &i32| {
        let image = &morphism.images[letter];
        image.len() > 1 && image[0] == *letter
    };
    let Some(start) = morphism.start_letter(is_prolongable) else {
        let message =
            format!("{name} has no infinite fixed point: no letter begins its own longer image");
        let hint = "a power of the morphism may have one";
        return Err(Diagnostic::error(message).at(*span).hinting(hint));
    };
    if morphism.images.values().any(Vec::is_empty) {
        fail!(*span => "{name} erases a letter, so it has no Dumont-Thomas system");
    }
    let tree = morphism.tree(start, run.meter).at(*span)?;
    let files = dumont_thomas(&tree, run.meter).at(*span)?;
    save_system(run, files, Some(tree))
}

/// The `fixed_point`, if any, becomes a word of the same name.
fn save_system(run: &mut Run, files: SystemFiles, fixed_point: Option<Dfa>) -> Result<()> {
    let meter = run.meter;
    let family = run.name().to_string();
    let new = proved_system(run, files)?;
    let system = new.system.clone();
    let word = fixed_point.map(|tree| Automaton::word(vec![Track::Number(system.clone())], tree));
    let companions = Companions {
        caption: family.clone(),
        ..Companions::default()
    };
    run.library.write(|batch| {
        write_system(batch, &new, meter)?;
        match &word {
            Some(word) => write_result(batch, &family, word, &companions, meter),
            None => Ok(()),
        }
    })?;
    run.library.define_system(new);

    let states = system.adder(meter)?.states();
    run.report.details.states = Some(states);
    run.report.say(format_args!(
        "{}: digits 0 to {}, and a proved adder of {}",
        system.name(),
        system.radix() - 1,
        counted(states, "state")
    ));
    if let Some(word) = word {
        let states = counted(word.dfa.states(), "state");
        run.report.say(format_args!(
            "{family}: the fixed point, a word of {states}"
        ));
        run.library
            .define(ItemKind::Word, &family, Item::Automaton(Arc::new(word)));
    }
    Ok(())
}

fn proved_system(run: &Run, files: SystemFiles) -> Result<NewSystem> {
    if run.name().starts_with("neg_") {
        fail!("a name that starts with `neg_` is kept for systems with negative numbers");
    }
    let name = SystemName::new(Direction::Msd, run.name());
    run.library.check_files_are_free(&name)?;
    let system = System::from_files(&name, files, run.meter)?;
    if !system.is_understood() {
        fail!("no adder could be proved for this system");
    }
    run.library.compare_with_current(system, run.meter)
}

fn write_system(batch: &mut Batch, new: &NewSystem, meter: &Meter) -> Result<()> {
    let system = &new.system;
    for (suffix, dfa) in [("", system.numbers()), ("_addition", system.adder(meter)?)] {
        let file = format!("{}{suffix}.txt", system.name());
        let automaton = system.part(dfa);
        write_copies(
            batch,
            &[ItemKind::System.folder()],
            &file,
            &[],
            &automaton,
            meter,
        )?;
    }
    // These go at the end of the adder, which was the last.
    let notes = Notes {
        is_redefinition: new.is_redefinition,
        ..Notes::default()
    };
    batch.append(1, &[notes.to_text()])
}
