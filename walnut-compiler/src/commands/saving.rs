//! Writes what a command made, and then defines it.

use std::sync::Arc;

use super::answers::{first_tuples, tuple_text};
use super::run::Run;
use super::scribe::Scribe;
use crate::automata::{Dfa, Label};
use crate::base::diagnostic::{Diagnostic, Result, abridged, counted};
use crate::base::meter::Meter;
use crate::formats::{Matrices, MatrixFormat, drawing, write_automaton, write_ba};
use crate::library::{Batch, Item, RESULT};
use crate::numeration::Automaton;
use crate::syntax::{ItemKind, Name, Verbosity};

/// A larger automaton is written before its command ends, under that command's budgets.
const MOST_DEFERRED_BYTES: usize = 1 << 20;

/// Writes the text of an automaton under one name into each of `folders`.
pub(super) fn write_copies(
    batch: &mut Batch,
    folders: &[&str],
    file: &str,
    automaton: &Automaton,
    meter: &Meter,
) -> Result<()> {
    folders
        .iter()
        .try_for_each(|folder| batch.create(folder, file))?;
    write_automaton(automaton, meter, &mut |blocks| {
        batch.append(folders.len(), blocks, meter.threads())
    })
}

/// Writes a picture, if it is one that anyone could read, and the text into `Result/` and the library.
pub(super) fn write_result(
    batch: &mut Batch,
    name: &str,
    automaton: &Automaton,
    caption: &str,
    meter: &Meter,
) -> Result<()> {
    if drawing::is_viewable(automaton) {
        batch.write(
            RESULT,
            &format!("{name}.gv"),
            &drawing::graphviz(automaton, caption),
        )?;
    } else {
        batch.remove(RESULT, &format!("{name}.gv"));
    }
    let kind = if automaton.is_word {
        ItemKind::Word
    } else {
        ItemKind::Automaton
    };
    write_copies(
        batch,
        &[RESULT, kind.folder()],
        &format!("{name}.txt"),
        automaton,
        meter,
    )
}

impl Run<'_> {
    /// The name being defined.
    pub fn name(&self) -> &str {
        self.defines.as_ref().map_or("", |(_, name)| &name.text)
    }

    /// Saves the result of a command that makes one automaton or word.
    pub fn keep(&mut self, automaton: Automaton) -> Result<()> {
        let automaton = Arc::new(automaton);
        let name = self.name().to_string();
        self.warn_of_missing_letters(&automaton, &name)?;
        self.save(
            &automaton,
            abridged(&self.text()[self.statement.span.range()]),
            None,
        )?;
        self.report.details.states = Some(automaton.dfa.states());
        self.report.say(format!(
            "{}: {}",
            self.name(),
            counted(automaton.dfa.states(), "state")
        ));
        Ok(())
    }

    /// Names an index at which a word has a state but no letter, since other programs will read one from its file.
    pub fn warn_of_missing_letters(&mut self, word: &Automaton, name: &str) -> Result<()> {
        if word.states_without_letter().next().is_none()
            || self.context.library.disk.batch().is_none()
        {
            return Ok(());
        }
        let meter = self.context.meter;
        let gaps = Dfa::clone(&word.dfa)
            .map_labels(|label| Label::from(label == 0))
            .minimized(meter)?;
        let gaps = Automaton::predicate(word.tracks.clone(), gaps);
        if let Some(index) = first_tuples(&gaps, 1, meter)?.pop() {
            let message = format!(
                "{name} has no letter at {}, which Walnut's file format cannot say",
                abridged(&tuple_text(&index))
            );
            let hint = "here it stays undefined, but Walnut will read the letter 0 there";
            self.context
                .warn(Diagnostic::warning(message).hinting(hint));
        }
        Ok(())
    }

    /// Writes the files that `stage` makes, all or none, after those of the commands before.
    pub fn write_files(&self, stage: impl FnOnce(&mut Batch) -> Result<()>) -> Result<()> {
        let disk = &self.context.library.disk;
        let Some(mut batch) = disk.batch() else {
            return Ok(());
        };
        self.scribe.iter().for_each(|scribe| scribe.wait());
        stage(&mut batch)?;
        for note in batch.commit()? {
            self.context.library.warnings.add(note);
        }
        disk.note_written(&batch);
        Ok(())
    }

    /// `evaluated` marks a predicate, whose logs are saved too, and holds its matrices if any were asked for.
    pub fn save(
        &mut self,
        automaton: &Arc<Automaton>,
        caption: String,
        evaluated: Option<Option<Matrices>>,
    ) -> Result<()> {
        let (Some((kind, Name { text: name, .. })), library) =
            (&self.defines, self.context.library)
        else {
            return Ok(());
        };
        if let Some(mut batch) = library.disk.batch() {
            let kinds = [
                ("log", Verbosity::Steps),
                ("detailed_log", Verbosity::Details),
            ];
            let wanted = kinds.into_iter().filter(|kind| {
                evaluated.is_some() && kind.1 <= self.statement.verbosity.max(Verbosity::Steps)
            });
            let logs: Vec<_> = wanted
                .map(|(kind, verbosity)| (format!("{name}_{kind}.txt"), self.log(verbosity)))
                .collect();
            let name = name.clone();
            let automaton = automaton.clone();
            let matrices = evaluated.flatten();
            let can_wait = self.scribe.is_some_and(Scribe::is_trusted)
                && matrices.is_none()
                && automaton.dfa.bytes() <= MOST_DEFERRED_BYTES;
            let stage = move |batch: &mut Batch, meter: &Meter| {
                logs.iter()
                    .try_for_each(|(file, text)| batch.write(RESULT, file, text))?;
                for (matrices, (extension, format)) in
                    matrices.iter().cycle().zip(MatrixFormat::ALL)
                {
                    batch.write(
                        RESULT,
                        &format!("{name}.{extension}"),
                        &matrices.write(format, meter)?,
                    )?;
                }
                write_result(batch, &name, &automaton, &caption, meter)
            };
            if can_wait {
                self.unwritten = Some(Box::new(move || {
                    stage(&mut batch, &Meter::default()).and_then(|()| batch.commit())
                }));
            } else {
                self.write_files(|batch| stage(batch, self.context.meter))?;
            }
        }
        library.define(*kind, name, Item::Automaton(automaton.clone()));
        Ok(())
    }

    /// Saves something that is not an automaton.
    pub fn save_text(&mut self, text: &str, item: Item) -> Result<()> {
        let Some((kind, name)) = &self.defines else {
            return Ok(());
        };
        let folders = (*kind == ItemKind::Morphism)
            .then_some(RESULT)
            .into_iter()
            .chain([kind.folder()]);
        self.write_files(|batch| {
            folders
                .into_iter()
                .try_for_each(|folder| batch.write(folder, &format!("{}.txt", name.text), text))
        })?;
        self.context.library.define(*kind, &name.text, item);
        Ok(())
    }

    /// Writes what `[export N FORMAT]` asked for, as `NAME_pre_N`.
    pub fn export_intermediates(&mut self, requests: &[(Option<u32>, Name)]) -> Result<()> {
        let meter = self.context.meter;
        let collected = self.context.projector.log.take_intermediates();
        for (number, crate::logic::Intermediate { tracks, nfa }) in (0..).zip(collected) {
            for (_, format) in requests
                .iter()
                .filter(|(wanted, _)| wanted.is_none_or(|wanted| wanted == number))
            {
                let extension = format.text.to_lowercase();
                let file = format!(
                    "{}_pre_{number}.{extension}",
                    if self.name().is_empty() {
                        "eval"
                    } else {
                        self.name()
                    }
                );
                let rows = || {
                    nfa.with_one_start(meter)
                        .map(|rows| Automaton::predicate(tracks.clone(), rows))
                };
                self.write_files(|batch| match extension.as_str() {
                    "ba" => batch.write(RESULT, &file, &write_ba(&nfa)),
                    "gv" => batch.write(RESULT, &file, &drawing::graphviz(&rows()?, &file)),
                    _ => write_copies(batch, &[RESULT], &file, &rows()?, meter),
                })?;
            }
        }
        Ok(())
    }
}
