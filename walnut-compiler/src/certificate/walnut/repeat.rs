//! The commands that Walnut has too, and that it can simply repeat.

use walnut_automata::numeration::SystemName;

use super::pattern::pattern_text;
use crate::base::diagnostic::{Result, fail};
use crate::certificate::files::kind_of;
use crate::certificate::steps::Step;
use crate::certificate::{Certifier, Outcome};
use crate::formats::{Morphism, tracks_text};
use crate::syntax::command::{Command, Operand, Sign};
use crate::syntax::{ItemKind, Name, TrackName, parse_pattern};

impl Certifier<'_> {
    /// Has Walnut run the same command, and compares the results.
    pub(in crate::certificate) fn repeat(&mut self, outcome: &Outcome) -> Result<()> {
        let (name, result) = outcome.result();
        self.check_command(outcome)?;
        let text = self.command_text(outcome.command, name, kind_of(result))?;
        self.provide_systems_of(&result.tracks)?;
        self.push(Step::Command(text));
        self.compare_with_ours(name, result, &[])
    }

    /// The text of `command`, which defines `name` as an item of this `kind`. Walnut gets its
    /// operands.
    fn command_text(&mut self, command: &Command, name: &str, kind: ItemKind) -> Result<String> {
        use ItemKind::{Automaton, Morphism, Transducer, Word};
        Ok(match command {
            Command::Reg { tracks, pattern } => {
                let pattern = parse_pattern(self.run.text(), *pattern, &mut Vec::new())?;
                let pattern = pattern_text(&pattern, &self.run.tracks(tracks)?, self.run.meter)?;
                format!("reg {name} {} \"{pattern}\"", self.tracks(tracks)?)
            }
            Command::Promote(morphism) => {
                format!("promote {name} {}", self.operand(Morphism, morphism)?)
            }
            Command::Image { morphism, word } => {
                let morphism = self.operand(Morphism, morphism)?;
                format!("image {name} {morphism} {}", self.indexable(word)?)
            }
            Command::Combine(parts) => {
                let mut text = format!("combine {name}");
                for part in parts {
                    text += &format!(" {}={}", self.operand(Automaton, &part.name)?, part.letter);
                }
                text
            }
            Command::Join(parts) => {
                let mut text = format!("join {name}");
                for part in parts {
                    text += &format!(" {}", self.indexable(&part.name)?);
                    // One prefix keeps the order of the names, and none then starts like a quantifier.
                    text.extend(
                        part.indices
                            .iter()
                            .map(|index| format!("[v{}]", index.text)),
                    );
                }
                text
            }
            Command::Minimize(word) => format!("minimize {name} {}", self.operand(Word, word)?),
            Command::Reverse(old) => format!("reverse {name} {}", self.either(old)?),
            Command::Convert { system, old } => {
                let dollar = if kind == Automaton { "$" } else { "" };
                format!(
                    "convert {dollar}{name} {} {}",
                    self.run
                        .library
                        .system(&SystemName::parse(&system.text), self.run.meter)?
                        .name(),
                    self.either(old)?
                )
            }
            Command::Alphabet { tracks, old } => format!(
                "alphabet {name} {} {}",
                self.tracks(tracks)?,
                self.either(old)?
            ),
            Command::Transduce { transducer, old } => {
                format!(
                    "transduce {name} {} {}",
                    self.operand(Transducer, transducer)?,
                    self.either(old)?
                )
            }
            Command::Split { word, signs } => format!(
                "split {name} {}{}",
                self.signed_word(word, signs)?,
                signs_text(signs)
            ),
            Command::ReverseSplit { word, signs } => format!(
                "rsplit {name}{} {}",
                signs_text(signs),
                self.signed_word(word, signs)?
            ),
            Command::Union(parts) => self.on_automata("union", name, parts)?,
            Command::Intersect(parts) => self.on_automata("intersect", name, parts)?,
            Command::Star(part) => self.on_automata("star", name, [part])?,
            Command::LeftQuotient { whole, prefixes } => {
                self.on_automata("leftquo", name, [whole, prefixes])?
            }
            Command::RightQuotient { whole, suffixes } => {
                self.on_automata("rightquo", name, [whole, suffixes])?
            }
            Command::FixLeadingZeros(part) => self.on_automata("fixleadzero", name, [part])?,
            Command::FixTrailingZeros(part) => self.on_automata("fixtrailzero", name, [part])?,
            _ => unreachable!("Walnut does not repeat the other commands"),
        })
    }

    fn operand<'n>(&mut self, kind: ItemKind, name: &'n Name) -> Result<&'n str> {
        match kind {
            ItemKind::Morphism => _ = rules_of(&*self.run.library.morphism(name, self.run.meter)?)?,
            ItemKind::Automaton if self.run.predicate(name)?.tracks.is_empty() => {
                fail!("${} is a sentence, and no automaton", name.text)
            }
            ItemKind::Word if self.is_partial(&*self.run.word(name)?)? => {
                fail!(
                    "{} has no letter at some indices, where Walnut makes one up",
                    name.text
                )
            }
            _ => {}
        }
        self.provide(kind, &name.text)?;
        Ok(&name.text)
    }

    /// A name for an operand that Walnut's command puts into a formula, where it has no dot.
    fn indexable(&mut self, word: &Name) -> Result<String> {
        let name = self.operand(ItemKind::Word, word)?;
        self.usable_name(ItemKind::Word, name)
    }

    fn either(&mut self, operand: &Operand) -> Result<String> {
        let dollar = if operand.has_dollar { "$" } else { "" };
        Ok(format!(
            "{dollar}{}",
            self.operand(operand.kind(), &operand.name)?
        ))
    }

    fn on_automata<'n>(
        &mut self,
        keyword: &str,
        name: &str,
        operands: impl IntoIterator<Item = &'n Name>,
    ) -> Result<String> {
        let mut text = format!("{keyword} {name}");
        for operand in operands {
            text += &format!(" {}", self.operand(ItemKind::Automaton, operand)?);
        }
        Ok(text)
    }

    fn signed_word<'n>(&mut self, word: &'n Name, signs: &[Option<Sign>]) -> Result<&'n str> {
        let automaton = self.run.word(word)?;
        for (track, _) in automaton
            .tracks
            .iter()
            .zip(signs)
            .filter(|(_, sign)| sign.is_some())
        {
            if let Some(system) = track.system() {
                self.provide_change_of_sign(system.name())?;
            }
        }
        self.operand(ItemKind::Word, word)
    }

    fn tracks(&mut self, names: &[TrackName]) -> Result<String> {
        let tracks = self.run.tracks(names)?;
        self.provide_systems_of(&tracks)?;
        Ok(tracks_text(&tracks))
    }
}

fn signs_text(signs: &[Option<Sign>]) -> String {
    let text_of = |sign: &Option<Sign>| match sign {
        Some(Sign::Plus) => "[+]",
        Some(Sign::Minus) => "[-]",
        None => "[]",
    };
    signs.iter().map(text_of).collect()
}

/// The rules of a morphism, on one line.
pub(in crate::certificate) fn rules_of(morphism: &Morphism) -> Result<String> {
    let mut rules = Vec::new();
    for (letter, image) in &morphism.images {
        if !image
            .iter()
            .chain([letter])
            .all(|letter| (0..=9).contains(letter))
        {
            fail!("the morphisms of Walnut 7 have only the letters 0 to 9");
        }
        let image: String = image.iter().map(i32::to_string).collect();
        rules.push(format!("{letter}->{image}"));
    }
    Ok(rules.join(" "))
}
