//! The commands that show what there is: `describe`, `export` and `list`.

use super::run::Run;
use super::saving::write_copies;
use crate::automata::{Dfa, Nfa};
use crate::base::diagnostic::{Diagnostic, Result, counted};
use crate::formats::{MatrixFormat, comments, drawing, write_ba};
use crate::library::{RESULT, read_text};
use crate::numeration::{Automaton, Track};
use crate::syntax::{ItemKind, Name, Operand};

/// A picture of more gives nothing that can be read.
const MOST_DRAWN_STATES: usize = 120;
const MOST_DRAWN_TRANSITIONS: usize = 1_500;

fn listed<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items
        .into_iter()
        .map(|item| item.to_string())
        .collect::<Vec<_>>()
        .join(separator)
}

impl Run<'_> {
    fn shown(&self, kind: ItemKind, name: &Name) -> Result<std::sync::Arc<Automaton>> {
        if kind == ItemKind::Automaton {
            self.predicate(name)
        } else {
            self.word(name)
        }
    }

    pub fn describe(&mut self, operand: &Operand) -> Result<()> {
        let library = self.context.library;
        let meter = self.context.meter;
        let name = &operand.name;
        let kind = self.kind_of(operand);
        let (tracks, size): (Vec<Track>, String) = if kind == ItemKind::Count {
            let count = library.count(name, meter)?;
            self.report.details.rank = Some(count.rank());
            (count.tracks.clone(), format!("rank {}", count.rank()))
        } else {
            let automaton = self.shown(kind, name)?;
            self.report.details.states = Some(automaton.dfa.states());
            let letters = if automaton.is_word {
                format!(", letters {}", listed(automaton.letters(), " "))
            } else {
                String::new()
            };
            let size = format!(
                "{}, {}{letters}",
                counted(automaton.dfa.states(), "state"),
                counted(automaton.dfa.transitions(), "transition")
            );
            (
                automaton.tracks.clone(),
                automaton
                    .verdict()
                    .map_or(size, |verdict| format!("always {verdict}")),
            )
        };
        self.report.say(format_args!(
            "{} {}: {size}\ntracks: {}",
            kind.noun(),
            name.text,
            if tracks.is_empty() {
                "none".to_string()
            } else {
                listed(&tracks, " ")
            }
        ));
        match library.file(kind, &name.text) {
            Some(path) => {
                self.report.say(format_args!("file: {}", path.display()));
                let text = if kind == ItemKind::Count {
                    String::new()
                } else {
                    read_text(&path, meter)?
                };
                comments(&text).take(100).for_each(|comment| {
                    self.report
                        .say(format_args!("# {}", comment.replace(char::is_control, " ")))
                });
            }
            None if kind.built_in_names().contains(&name.text.as_str()) => {
                self.report.say("built in")
            }
            None => {}
        }
        Ok(())
    }

    pub fn export(&mut self, operand: &Operand, format: &Name) -> Result<()> {
        let library = self.context.library;
        let meter = self.context.meter;
        let name = &operand.name;
        let kind = self.kind_of(operand);
        let extension = format.text.to_lowercase();
        let file = format!("{}.{extension}", name.text);
        let unknown = |formats: &str| {
            Diagnostic::error(format!(
                "{} cannot be exported as `{}`",
                name.text, format.text
            ))
            .at(format.span)
            .hinting(format!(
                "the formats for this {} are {formats}",
                kind.noun()
            ))
        };
        let text = if kind == ItemKind::Count {
            let format = MatrixFormat::ALL
                .into_iter()
                .find(|known| known.0 == extension)
                .ok_or_else(|| unknown("mpl, m, wl and sage"))?;
            Some(library.count(name, meter)?.write(format.1, meter)?)
        } else {
            let automaton = self.shown(kind, name)?;
            meter.reserve(if extension == "txt" {
                0
            } else {
                4 * automaton.dfa.bytes()
            })?;
            match extension.as_str() {
                "txt" => {
                    self.warn_of_missing_letters(&automaton, &name.text)?;
                    self.write_files(|batch| {
                        write_copies(batch, &[RESULT], &file, &automaton, meter)
                    })
                    .map(|()| None)?
                }
                "gv" => Some(drawing::graphviz(&automaton, &name.text)),
                "ba" if !automaton.is_word => {
                    Some(write_ba(&Nfa::from(Dfa::clone(&automaton.dfa))))
                }
                "svg" | "tikz"
                    if automaton.dfa.states() > MOST_DRAWN_STATES
                        || automaton.dfa.transitions() > MOST_DRAWN_TRANSITIONS =>
                {
                    let error = Diagnostic::error(format!(
                        "{} is too large to draw: the limit is {MOST_DRAWN_STATES} states and {MOST_DRAWN_TRANSITIONS} transitions",
                        name.text
                    ));
                    return Err(error
                        .at(name.span)
                        .hinting("export it as gv, and lay it out with Graphviz"));
                }
                "tikz" => Some(drawing::tikz(&automaton)),
                "svg" if library.disk.batch().is_none() => None,
                #[cfg(feature = "svg")]
                "svg" => Some(drawing::svg(&automaton)),
                #[cfg(not(feature = "svg"))]
                "svg" => {
                    crate::base::diagnostic::fail!(format.span => "this build cannot draw: it lacks the feature `svg` of walnut-compiler")
                }
                _ => {
                    return Err(unknown(if automaton.is_word {
                        "txt, gv, svg and tikz"
                    } else {
                        "txt, gv, svg, tikz and ba"
                    }));
                }
            }
        };
        self.write_files(|batch| {
            text.iter()
                .try_for_each(|text| batch.write(RESULT, &file, text))
        })?;
        if let Some(batch) = library.disk.batch() {
            self.report.say(format_args!(
                "wrote {}",
                batch.place(RESULT, &file).display()
            ));
        }
        Ok(())
    }

    pub fn list(&mut self) {
        for kind in ItemKind::ALL {
            let own = self.context.library.names(kind);
            let mut built_in = kind.built_in_names();
            built_in.retain(|name| !own.contains(*name));
            if kind == ItemKind::System {
                built_in.extend(["2, 3, ...", "neg_2, neg_3, ..."]);
            }
            let plural = if kind == ItemKind::Automaton {
                "automata".to_string()
            } else {
                format!("{}s", kind.noun())
            };
            if !own.is_empty() {
                self.report
                    .say(format_args!("{plural}: {}", listed(&own, " ")));
            }
            if !built_in.is_empty() {
                self.report
                    .say(format_args!("built-in {plural}: {}", built_in.join(" ")));
            }
        }
    }
}
