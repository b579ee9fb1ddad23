//! `ost` and `numeration`: new number systems, saved only once their adders are proved.

use std::sync::Arc;

use super::run::Run;
use super::saving::{write_copies, write_result};
use crate::base::diagnostic::{At, Diagnostic, Result, counted, fail};
use crate::formats::Notes;
use crate::library::{Item, NewSystem};
use crate::numeration::{
    Automaton, Direction, System, SystemFiles, SystemName, Track, dumont_thomas, ostrowski,
};
use crate::syntax::{ItemKind, Name};

impl Run<'_> {
    pub fn ostrowski(&mut self, preperiod: &[u32], period: &[u32]) -> Result<()> {
        let files = ostrowski(preperiod, period, self.context.meter)?;
        self.save_system(files, None)
    }

    pub fn numeration(&mut self, name: &Name) -> Result<()> {
        let meter = self.context.meter;
        let morphism = self.context.library.morphism(name, meter)?;
        let prolongable = morphism
            .images
            .iter()
            .filter(|(letter, image)| image.len() > 1 && image[0] == **letter);
        let Some(start) = prolongable
            .map(|(&letter, _)| letter)
            .min_by_key(|&letter| (letter != 0, letter))
        else {
            let error = Diagnostic::error(format!(
                "{} has no infinite fixed point: no letter begins its own longer image",
                name.text
            ));
            return Err(error
                .at(name.span)
                .hinting("a power of the morphism may have one"));
        };
        if morphism.images.values().any(Vec::is_empty) {
            fail!(name.span => "{} erases a letter, so it has no Dumont-Thomas system", name.text);
        }
        let tree = morphism.tree(start, meter).at(name.span)?;
        self.save_system(dumont_thomas(&tree, meter).at(name.span)?, Some(tree))
    }

    fn save_system(
        &mut self,
        files: SystemFiles,
        fixed_point: Option<crate::automata::Dfa>,
    ) -> Result<()> {
        let library = self.context.library;
        let meter = self.context.meter;
        let family = self.name().to_string();
        let name = SystemName::new(Direction::Msd, &family);
        if family.starts_with("neg_") {
            fail!("a name that starts with `neg_` is kept for systems with negative numbers");
        }
        library.check_files_are_free(&name)?;
        let system = System::from_files(&name, files, meter)?;
        if !system.is_understood() {
            fail!("no adder could be proved for this system");
        }
        let NewSystem {
            system,
            is_redefinition,
        } = library.compare_with_current(system, meter)?;
        let word = fixed_point
            .map(|tree| Arc::new(Automaton::word(vec![Track::Number(system.clone())], tree)));
        let adder = system.adder(meter)?;
        self.write_files(|batch| {
            for (suffix, dfa) in [("", system.numbers()), ("_addition", adder.clone())] {
                let tracks =
                    vec![Track::symbols(system.digits().iter().copied()); dfa.alphabet().tracks()];
                write_copies(
                    batch,
                    &[ItemKind::System.folder()],
                    &format!("{name}{suffix}.txt"),
                    &Automaton::predicate(tracks, dfa),
                    meter,
                )?;
            }
            batch.append(
                1,
                &[Notes {
                    is_redefinition,
                    ..Notes::default()
                }
                .to_text()],
                1,
            )?;
            word.iter()
                .try_for_each(|word| write_result(batch, &family, word, &family, meter))
        })?;
        self.report.say(format_args!(
            "{name}: digits 0 to {}, and a proved adder of {}",
            system.radix() - 1,
            counted(adder.states(), "state")
        ));
        self.report.details.states = Some(adder.states());
        library.define_system(NewSystem {
            system,
            is_redefinition,
        });
        if let Some(word) = word {
            self.report.say(format_args!(
                "{family}: the fixed point, a word of {}",
                counted(word.dfa.states(), "state")
            ));
            library.define(ItemKind::Word, &family, Item::Automaton(word));
        }
        Ok(())
    }
}
