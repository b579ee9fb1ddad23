//! `export`, and the prefix `[export N FORMAT]`.

use walnut_automata::automata::Nfa;
use walnut_automata::numeration::Automaton;

use super::Run;
use super::picture::{Drawing, TEXT_BYTES_PER_BYTE, check_drawable, draw};
use super::saving::{warn_of_missing_letters, write_copies};
use crate::base::diagnostic::{At, Diagnostic, Result, fail};
use crate::formats::{MatrixFormat, drawing, write_ba};
use crate::library::RESULT;
use crate::logic::Intermediate;
use crate::syntax::command::{ExportRequest, Operand};
use crate::syntax::{ItemKind, Name};

struct Export<'a> {
    kind: ItemKind,
    name: &'a Name,
    format: &'a Name,
    extension: String,
}

pub(super) fn export(run: &mut Run, operand: &Operand, format: &Name) -> Result<()> {
    let name = &operand.name;
    let export = Export {
        kind: run.kind_of(operand),
        name,
        format,
        extension: format.text.to_lowercase(),
    };
    let file = format!("{}.{}", name.text, export.extension);
    if export.kind == ItemKind::Count {
        let text = export.count_text(run)?;
        run.library
            .write(|batch| batch.write(RESULT, &file, &text))?;
    } else {
        let automaton = run.automaton(export.kind, name)?;
        if export.extension == "txt" {
            // This one may be huge, and is written as it is made.
            warn_of_missing_letters(run, &automaton, &name.text)?;
            run.library
                .write(|batch| write_copies(batch, &[RESULT], &file, &[], &automaton, run.meter))?;
        } else {
            run.meter
                .reserve_each(automaton.dfa.bytes(), TEXT_BYTES_PER_BYTE)?;
            let text = export.automaton_text(run, &automaton)?;
            run.library
                .write(|batch| batch.write(RESULT, &file, &text))?;
        }
    }
    if let Some(batch) = run.library.disk.batch() {
        run.report.say(format_args!(
            "wrote {}",
            batch.place(RESULT, &file).display()
        ));
    }
    Ok(())
}

impl Export<'_> {
    fn count_text(&self, run: &Run) -> Result<String> {
        let mut formats = MatrixFormat::ALL.into_iter();
        let Some((_, format)) = formats.find(|(extension, _)| *extension == self.extension) else {
            return Err(self.unknown_format("mpl, m, wl and sage"));
        };
        let count = run.library.count(self.name, run.meter)?;
        Ok(count.write(format, run.meter)?)
    }

    fn automaton_text(&self, run: &Run, automaton: &Automaton) -> Result<String> {
        match self.extension.as_str() {
            "gv" => Ok(drawing::graphviz(automaton, &self.name.text)),
            "ba" if !automaton.is_word => Ok(write_ba(
                &Nfa::from(automaton.dfa.copied(run.meter)?),
                run.meter,
            )?),
            "tikz" => self.picture(run, automaton, Drawing::Tikz),
            "svg" => self.picture(run, automaton, Drawing::Svg),
            _ if automaton.is_word => Err(self.unknown_format("txt, gv, svg and tikz")),
            _ => Err(self.unknown_format("txt, gv, svg, tikz and ba")),
        }
    }

    fn picture(&self, run: &Run, automaton: &Automaton, format: Drawing) -> Result<String> {
        check_drawable(automaton, &self.name.text).at(self.name.span)?;
        // A session that writes nothing has no use for the layout.
        if !run.library.disk.is_writable() {
            return Ok(String::new());
        }
        let picture = draw(automaton, &self.name.text, format, run.meter)?;
        if let Some(note) = picture.note {
            run.warnings.add(note);
        }
        Ok(picture.text)
    }

    fn unknown_format(&self, formats: &str) -> Diagnostic {
        let message = format!(
            "{} cannot be exported as `{}`",
            self.name.text, self.format.text
        );
        let hint = format!("the formats for this {} are {formats}", self.kind.noun());
        Diagnostic::error(message)
            .at(self.format.span)
            .hinting(hint)
    }
}

/// Call before the command that the `requests` stand in front of.
pub(super) fn prepare_intermediates(run: &Run, requests: &[ExportRequest]) -> Result<()> {
    for ExportRequest { format, .. } in requests {
        if !["ba", "gv", "txt"].contains(&format.text.to_lowercase().as_str()) {
            fail!(format.span => "intermediate automata are exported as BA, GV or TXT");
        }
    }
    if !requests.is_empty() {
        // What is cached would not be determinized again.
        run.evaluator.cache.clear();
        run.projector.log.keep_intermediates();
    }
    Ok(())
}

/// Writes what was asked for, as `NAME_pre_N`.
pub(super) fn write_intermediates(run: &Run, requests: &[ExportRequest]) -> Result<()> {
    let name = if run.name().is_empty() {
        "eval"
    } else {
        run.name()
    };
    for (number, intermediate) in (0..).zip(run.projector.log.take_intermediates()) {
        for request in requests {
            if request.step.is_none_or(|step| step == number) {
                let extension = request.format.text.to_lowercase();
                let file = format!("{name}_pre_{number}.{extension}");
                write_intermediate(run, &intermediate, &file, &extension)?;
            }
        }
    }
    Ok(())
}

fn write_intermediate(
    run: &Run,
    intermediate: &Intermediate,
    file: &str,
    extension: &str,
) -> Result<()> {
    run.library.write(|batch| {
        if extension == "ba" {
            return batch.write(RESULT, file, &write_ba(&intermediate.nfa, run.meter)?);
        }
        let rows = intermediate.nfa.with_one_start(run.meter)?;
        let automaton = Automaton::predicate(intermediate.tracks.clone(), rows);
        match extension {
            "gv" => batch.write(RESULT, file, &drawing::graphviz(&automaton, file)),
            _ => write_copies(batch, &[RESULT], file, &[], &automaton, run.meter),
        }
    })
}
