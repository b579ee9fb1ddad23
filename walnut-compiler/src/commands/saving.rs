//! Writes what a command made, and then defines it.

use std::sync::Arc;

use walnut_automata::meter::Meter;
use walnut_automata::numeration::Automaton;

use super::report::tuple_text;
use super::{Run, Sequel, WriteTiming};
use crate::algorithms::listing::{first_tuple, texts_of};
use crate::algorithms::words::gaps;
use crate::base::diagnostic::{Diagnostic, Result, abridged, counted};
use crate::commands::tuning::MOST_DEFERRED_BYTES;
use crate::formats::{Matrices, MatrixFormat, comment_line, drawing, write_automaton};
use crate::library::{Batch, Item, RESULT};
use crate::syntax::command::Definition;
use crate::syntax::{ItemKind, Verbosity};

/// What is saved beside an automaton.
#[derive(Default)]
pub(super) struct Companions {
    /// For its picture.
    pub caption: String,
    /// Lines of comment for the head of its file.
    pub preface: Vec<String>,
    pub has_logs: bool,
    pub matrices: Option<Matrices>,
}

/// Saves and reports the result of a command that makes one automaton or word.
pub(crate) fn keep(automaton: Automaton, run: &mut Run) -> Result<()> {
    let states = automaton.dfa.states();
    warn_of_missing_letters(run, &automaton, run.name())?;
    let companions = Companions {
        caption: abridged(run.written()),
        preface: Vec::new(),
        has_logs: false,
        matrices: None,
    };
    save_automaton(run, &Arc::new(automaton), companions)?;
    run.report.details.states = Some(states);
    run.report
        .say(format!("{}: {}", run.name(), counted(states, "state")));
    Ok(())
}

/// Saves nothing if the command gives it no name.
pub(super) fn save_automaton(
    run: &mut Run,
    automaton: &Arc<Automaton>,
    companions: Companions,
) -> Result<()> {
    run.report.show(automaton);
    let Some(Definition { kind, name }) = run.definition.clone() else {
        return Ok(());
    };
    if let Some(mut batch) = run.library.disk.batch() {
        let may_defer = run.write_timing == WriteTiming::MayDefer
            && companions.matrices.is_none()
            && automaton.dfa.bytes() <= MOST_DEFERRED_BYTES;
        let files = AutomatonFiles {
            logs: if companions.has_logs {
                log_files(run)
            } else {
                Vec::new()
            },
            name: name.clone(),
            automaton: automaton.clone(),
            companions,
        };
        if may_defer {
            run.sequel = Some(Sequel::WriteFiles(Box::new(move || {
                files.stage(&mut batch, &Meter::default())?;
                batch.commit()
            })));
        } else {
            run.library.write(|batch| files.stage(batch, run.meter))?;
        }
    }
    run.library
        .define(kind, &name, Item::Automaton(automaton.clone()));
    Ok(())
}

/// Saves something that is not an automaton.
pub(super) fn save_text(run: &Run, text: &str, item: Item) -> Result<()> {
    let Some(Definition { kind, name }) = &run.definition else {
        return Ok(());
    };
    let file = format!("{name}.txt");
    run.library.write(|batch| {
        // Walnut keeps this copy, and tools look for it.
        if *kind == ItemKind::Morphism {
            batch.write(RESULT, &file, text)?;
        }
        batch.write(kind.folder(), &file, text)
    })?;
    run.library.define(*kind, name, item);
    Ok(())
}

/// Names an index at which a word has a state but no letter, since other programs will read one
/// from its file.
pub(super) fn warn_of_missing_letters(run: &Run, word: &Automaton, name: &str) -> Result<()> {
    if word.states_without_letter().next().is_none() || !run.library.disk.is_writable() {
        return Ok(());
    }
    if let Some(index) = first_tuple(&gaps(word, run.meter)?, run.meter)? {
        let index = abridged(&tuple_text(&texts_of(&index)));
        let message =
            format!("{name} has no letter at {index}, which Walnut's file format cannot say");
        let hint = "here it stays undefined, but Walnut will read the letter 0 there";
        run.warnings.add(Diagnostic::warning(message).hinting(hint));
    }
    Ok(())
}

struct LogFile {
    name: String,
    text: String,
}

fn log_files(run: &Run) -> Vec<LogFile> {
    let file = |suffix: &str, verbosity| LogFile {
        name: format!("{}_{suffix}.txt", run.name()),
        text: run.log(verbosity),
    };
    let mut files = vec![file("log", Verbosity::Steps)];
    if run.statement.verbosity == Verbosity::Details {
        files.push(file("detailed_log", Verbosity::Details));
    }
    files
}

/// This type owns all that it writes, so that another thread can do that later.
struct AutomatonFiles {
    name: String,
    automaton: Arc<Automaton>,
    logs: Vec<LogFile>,
    companions: Companions,
}

impl AutomatonFiles {
    fn stage(&self, batch: &mut Batch, meter: &Meter) -> Result<()> {
        for log in &self.logs {
            batch.write(RESULT, &log.name, &log.text)?;
        }
        if let Some(matrices) = &self.companions.matrices {
            for (extension, format) in MatrixFormat::ALL {
                let file = format!("{}.{extension}", self.name);
                batch.write(RESULT, &file, &matrices.write(format, meter)?)?;
            }
        }
        write_result(batch, &self.name, &self.automaton, &self.companions, meter)
    }
}

/// Writes a picture, if it is one that anyone could read, and the text into `Result/` and the
/// library.
pub(super) fn write_result(
    batch: &mut Batch,
    name: &str,
    automaton: &Automaton,
    companions: &Companions,
    meter: &Meter,
) -> Result<()> {
    let picture = format!("{name}.gv");
    if drawing::is_viewable(automaton) {
        batch.write(
            RESULT,
            &picture,
            &drawing::graphviz(automaton, &companions.caption),
        )?;
    } else {
        batch.remove(RESULT, &picture);
    }
    let kind = if automaton.is_word {
        ItemKind::Word
    } else {
        ItemKind::Automaton
    };
    let folders = [RESULT, kind.folder()];
    write_copies(
        batch,
        &folders,
        &format!("{name}.txt"),
        &companions.preface,
        automaton,
        meter,
    )
}

/// Writes the text of an automaton under one name into each of `folders`.
pub(super) fn write_copies(
    batch: &mut Batch,
    folders: &[&str],
    file: &str,
    preface: &[String],
    automaton: &Automaton,
    meter: &Meter,
) -> Result<()> {
    for folder in folders {
        batch.create(folder, file)?;
    }
    let comments: Vec<String> = preface.iter().map(|line| comment_line(line)).collect();
    batch.append(folders.len(), &comments)?;
    write_automaton(automaton, meter, &mut |blocks| {
        batch.append(folders.len(), blocks)
    })
}
