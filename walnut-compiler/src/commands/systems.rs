//! `ost`, and what all commands share that define a number system. A system is saved only once its adder is proved.

use std::sync::Arc;

use walnut_automata::automata::{Dfa, StateId, explore};
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{
    Automaton, ContinuedFraction, Direction, NAMED_SYSTEMS, System, SystemFiles, SystemName, Track,
    label_of,
};

use super::Run;
use super::saving::{Companions, write_copies, write_result};
use crate::base::diagnostic::{Result, abridged, counted, fail};
use crate::formats::Notes;
use crate::library::{Batch, Item, NewSystem, SystemPart};
use crate::syntax::ItemKind;

pub(super) fn ost(run: &mut Run, preperiod: &[u32], period: &[u32]) -> Result<()> {
    let fraction = ContinuedFraction::new(preperiod, period)?;
    let system = proved(run, run.name(), fraction.system(run.meter)?)?;
    let new = named(run, run.name(), system)?;
    let mut word = None;
    if may_name_a_sturmian_word(run, run.name())? {
        word = Some(by_last_digit(
            &new.system,
            fraction.sturmian_rule(),
            run.meter,
        )?);
    }
    run.report.details.states = Some(new.system.adder(run.meter)?.states());
    save(run, vec![new], word.map(|word| (word, "the Sturmian word")))
}

/// The word that has the letter where a number ends in the digit, and the other of 0 and 1 elsewhere.
fn by_last_digit(
    system: &Arc<System>,
    (letter, digit): (i32, u32),
    meter: &Meter,
) -> Result<Automaton> {
    let valid = system.numbers();
    let dfa = explore(
        valid.alphabet().clone(),
        (StateId::START, false),
        meter,
        |&(state, is_last), row| {
            let edges = valid.row(state).iter();
            row.extend(
                edges.map(|edge| (edge.symbol, (edge.target, edge.symbol.as_u32() == digit))),
            );
            Ok(valid.label(state) * label_of(if is_last { letter } else { letter ^ 1 }))
        },
    )?;
    Ok(Automaton::word(
        vec![Track::Number(system.clone())],
        dfa.minimized(meter)?,
    ))
}

/// Walnut's `ost` defines no word, so its scripts may have their own of the same name. That one stays.
pub(crate) fn may_name_a_sturmian_word(run: &Run, name: &str) -> Result<bool> {
    let library = run.library;
    if !library.has(ItemKind::Word, name) {
        return Ok(!library.has(ItemKind::Count, name));
    }
    let Ok(Item::Automaton(old)) = library.get(ItemKind::Word, name, run.meter) else {
        return Ok(false);
    };
    let Some(system) = old
        .tracks
        .first()
        .and_then(Track::system)
        .filter(|system| system.name().family == name)
    else {
        return Ok(false);
    };
    let last_digits = system.numbers().row(StateId::START).to_vec();
    for rule in last_digits
        .iter()
        .flat_map(|edge| [0, 1].map(|letter| (letter, edge.symbol.as_u32())))
    {
        if by_last_digit(system, rule, run.meter)?.dfa == old.dfa {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The msd system of these `files`, with `family` as its own name.
pub(super) fn proved(run: &Run, family: &str, files: SystemFiles) -> Result<Arc<System>> {
    check_name(run, family)?;
    let system = System::from_files(&SystemName::new(Direction::Msd, family), files, run.meter)?;
    if !system.is_understood() {
        fail!("no adder could be proved for this system");
    }
    Ok(Arc::new(system))
}

pub(super) fn check_name(run: &Run, family: &str) -> Result<()> {
    if family.starts_with("neg_") {
        fail!("a name that starts with `neg_` is kept for systems with negative numbers");
    }
    run.library
        .check_files_are_free(&SystemName::new(Direction::Msd, family))
}

/// Prepares to give an msd `system` the name `family`. Its result must then be used in place of `system`.
pub(super) fn named(run: &Run, family: &str, system: Arc<System>) -> Result<NewSystem> {
    check_name(run, family)?;
    let name = SystemName::new(Direction::Msd, family);
    let mut new = run.library.compare_with_current(name, system, run.meter)?;
    // Files made in a built-in system have no note. So its name keeps a system of its own, whose results do have one.
    if NAMED_SYSTEMS.contains(&family) && new.system.name().family != family {
        let files = SystemFiles {
            digits: new.system.digits().into(),
            valid: Some(Dfa::clone(&new.system.numbers())),
            adder: Dfa::clone(&*new.system.adder(run.meter)?),
            less: None,
        };
        new.system = proved(run, family, files)?;
    }
    Ok(new)
}

/// Saves and reports some systems, and a `result` in the last of them. That comes with what it is, and has the name of the command.
pub(super) fn save(
    run: &mut Run,
    systems: Vec<NewSystem>,
    result: Option<(Automaton, &str)>,
) -> Result<()> {
    let (meter, name) = (run.meter, run.name().to_string());
    let companions = Companions {
        caption: abridged(run.written()),
        ..Companions::default()
    };
    run.library.write(|batch| {
        for new in &systems {
            write_system(batch, new, meter)?;
        }
        match &result {
            Some((automaton, _)) => write_result(batch, &name, automaton, &companions, meter),
            None => Ok(()),
        }
    })?;
    for new in systems {
        let system = &new.system;
        let description = if *system.name() == new.name {
            let states = counted(system.adder(meter)?.states(), "state");
            format!(
                "digits 0 to {}, and a proved adder of {states}",
                system.radix() - 1
            )
        } else {
            format!("another name for {}", system.name())
        };
        run.report.say(format_args!("{}: {description}", new.name));
        run.library.define_system(new);
    }
    let Some((automaton, meaning)) = result else {
        return Ok(());
    };
    let states = counted(automaton.dfa.states(), "state");
    let (kind, line) = match automaton.is_word {
        true => (
            ItemKind::Word,
            format!("{name}: {meaning}, a word of {states}"),
        ),
        false => (
            ItemKind::Automaton,
            format!("{name}(n, value): {meaning}, a function of {states}"),
        ),
    };
    run.report.say(line);
    let automaton = Arc::new(automaton);
    if run
        .definition
        .as_ref()
        .is_some_and(|definition| definition.kind == kind)
    {
        run.report.details.states = Some(automaton.dfa.states());
        run.report.show(&automaton);
    }
    run.library.define(kind, &name, Item::Automaton(automaton));
    Ok(())
}

fn write_system(batch: &mut Batch, new: &NewSystem, meter: &Meter) -> Result<()> {
    let system = &new.system;
    let parts: [(_, Arc<Dfa>); 2] = [
        (SystemPart::Valid, system.numbers()),
        (SystemPart::Adder, system.adder(meter)?),
    ];
    for (part, dfa) in parts {
        let file = format!("{}.txt", part.file_name(&new.name));
        write_copies(
            batch,
            &[ItemKind::System.folder()],
            &file,
            &[],
            &system.part(dfa),
            meter,
        )?;
    }
    // These go at the end of the adder, which was the last.
    let notes = Notes {
        is_redefinition: new.is_redefinition,
        stands_for: (*system.name() != new.name).then(|| system.name().to_string()),
        ..Notes::default()
    };
    batch.append(1, &[notes.to_text()])
}
