//! An image and a conversion both map the places of one word to those of another. That map is given as a function, and is
//! pinned down by induction: it takes 0 to 0, and moves on by the length of each block.

use std::sync::Arc;

use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Automaton, Direction, Paths, System, Track};

use crate::algorithms::morphic::{images_of, same_number};
use crate::base::diagnostic::{Result, fail};
use crate::certificate::applying::{call, letter, variables_for};
use crate::certificate::tree::{Application, Formula, Term};
use crate::certificate::{Certifier, Outcome};
use crate::commands::Run;
use crate::commands::conversions::{converter, names_a_system};
use crate::commands::morphic::{source, uniform_source};
use crate::syntax::Name;
use crate::syntax::command::Operand;

pub(in crate::certificate) fn is_uniform_image(run: &Run, morphism: &Name, word: &Name) -> bool {
    let morphism = run.library.morphism(morphism, run.meter);
    morphism.is_ok_and(|morphism| !matches!(uniform_source(run, &morphism, word), Ok(None)))
}

/// A given function from the place `i` in one system to the place `n` in another. The first system is in force.
struct Map {
    name: String,
    systems: [Arc<System>; 2],
}

impl Map {
    fn takes(&self, from: impl Into<Term>, to: impl Into<Term>) -> Formula {
        Formula::call(&self.name, [from.into(), self.in_second(to.into())])
    }

    fn in_second(&self, term: Term) -> Term {
        term.in_system(self.systems[1].name(), self.systems[0].name())
    }

    /// Says that the next place is so much further on.
    fn moves_by(&self, length: usize) -> Formula {
        self.takes(Term::from("i").plus(Term::number(1)), after(length))
    }
}

fn after(offset: usize) -> Term {
    match offset {
        0 => "n".into(),
        _ => Term::from("n").plus(Term::number(offset)),
    }
}

impl Certifier<'_> {
    fn map(&mut self, wish: &str, graph: Arc<Automaton>, meaning: String) -> Result<Map> {
        let name = self.claim(wish, &graph, meaning)?;
        self.is_a_function(&name, &graph, &[])?;
        let systems = [0, 1].map(|track| {
            graph.tracks[track]
                .system()
                .expect("it is a number")
                .clone()
        });
        let map = Map { name, systems };
        self.comment("It takes 0 to 0.");
        let starts = map.takes(Term::number(0), Term::number(0));
        self.sentence(
            &format!("{}_start", map.name),
            &starts.under(map.systems[0].name()),
        )?;
        Ok(map)
    }

    /// Says that the `claim` holds wherever the `map` takes `i` to `n`.
    fn along(&mut self, map: &Map, suffix: &str, claim: Formula) -> Result<()> {
        let always = Formula::for_all(["i", "n"], claim.assuming([map.takes("i", "n")]));
        let always = self.accepted(always.under(map.systems[0].name()))?;
        self.sentence(&format!("{}_{suffix}", map.name), &always)
    }

    pub(in crate::certificate) fn growing_image(
        &mut self,
        outcome: &Outcome,
        morphism: &Name,
        old: &Name,
    ) -> Result<()> {
        let (run, (name, word)) = (self.run, outcome.result());
        let system = word.tracks[0].system().expect("it has one index");
        self.proved_system(system)?;
        let (source, morphism) = (
            source(run, old)?,
            run.library.morphism(morphism, run.meter)?,
        );
        let Some(old_system) = source.system else {
            fail!("a fixed point that is no word has no system in which to speak of it");
        };
        let old_word = run.word(old)?;
        if old_word.tracks[0].direction() != Some(Direction::Msd) {
            fail!(
                "one automaton cannot read {} and its image, whose directions differ",
                old.text
            );
        }
        let lengths = images_of(&source.tree, &morphism)
            .into_iter()
            .map(|image| narrow(image.len()));
        let blocks = Paths {
            tree: &source.tree,
            weights: lengths.collect(),
        };
        let tracks = [&old_system, system].map(|system| Track::Number(system.clone()));
        let starts = Automaton::predicate(tracks.into(), same_number(&blocks, system, run.meter)?);

        let given = self.claim(&format!("{name}_given"), word, format!("The word {name}"))?;
        self.well_formed(&given, word, &variables_for(word, &[]))?;
        let meaning = format!(
            "Where in {name} the image of each letter of {} starts",
            old.text
        );
        let map = self.map(&format!("{name}_starts"), Arc::new(starts), meaning)?;
        self.comment("Each letter has its image there, and the next image starts where that ends.");
        for old_letter in old_word.letters() {
            let image = morphism.image(old_letter)?;
            let has_letter = |(offset, &new): (usize, &i32)| {
                let at = Term::Letter(Application::new(&given, [map.in_second(after(offset))]));
                Formula::equal(at, Term::number(new))
            };
            let block = map
                .moves_by(image.len())
                .given(image.iter().enumerate().map(has_letter));
            let is_old = Formula::equal(
                letter(&old.text, &old_word, &["i".to_string()]),
                Term::number(old_letter),
            );
            self.along(&map, "block", block.assuming([is_old]))?;
        }
        self.comment("The images cover all places.");
        let is_beyond = Formula::less("m", "n").in_system(system.name(), old_system.name());
        let covers = Formula::for_all(
            ["m"],
            Formula::exists(["i", "n"], map.takes("i", "n").and(is_beyond)),
        );
        self.sentence(&format!("{name}_covered"), &covers.under(old_system.name()))?;
        self.copy(name, &given, word.clone());
        Ok(())
    }

    /// Whether Walnut lacks this `convert`.
    pub(in crate::certificate) fn is_beyond_bases(
        &self,
        outcome: &Outcome,
        old: &Operand,
    ) -> Result<bool> {
        if names_a_system(self.run, old) {
            return Ok(true);
        }
        let old = self.run.automaton(old.kind(), &old.name)?;
        let mut systems = old
            .tracks
            .iter()
            .chain(&outcome.result().1.tracks)
            .filter_map(Track::system);
        Ok(systems.any(|system| system.base().is_none()))
    }

    pub(in crate::certificate) fn conversion(
        &mut self,
        outcome: &Outcome,
        operand: &Operand,
    ) -> Result<()> {
        let (run, (name, new)) = (self.run, outcome.result());
        let old = match names_a_system(run, operand) {
            true => None,
            false => Some(run.automaton(operand.kind(), &operand.name)?),
        };
        let same = match &old {
            None => new.clone(),
            Some(old) if old.is_word != new.is_word => {
                fail!("Walnut has no such conversion, and it changes the kind")
            }
            Some(old) => Arc::new(converter(
                run,
                [old, new].map(|each| each.tracks[0].system().expect("it is a number")),
            )?),
        };
        let map = self.map(
            &format!("{name}_same"),
            same,
            "One number in two systems".to_string(),
        )?;
        self.comment("It takes the next number to the next.");
        self.along(&map, "step", map.moves_by(1))?;
        let Some(old) = old else {
            self.copy(name, &map.name, new.clone());
            return Ok(());
        };
        let given = self.claim(&format!("{name}_given"), new, format!("The result {name}"))?;
        self.well_formed(&given, new, &variables_for(new, &[]))?;
        let (old_name, index, moved) = (
            &operand.name.text,
            ["i".to_string()],
            [map.in_second("n".into())],
        );
        let agrees = match new.is_word {
            true => Formula::equal(
                letter(old_name, &old, &index),
                Term::Letter(Application::new(&given, moved)),
            ),
            false => call(old_name, &old, &index).iff(Formula::call(&given, moved)),
        };
        self.along(&map, "agrees", agrees)?;
        self.copy(name, &given, new.clone());
        Ok(())
    }
}
