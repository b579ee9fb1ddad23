//! The commands that Walnut has too, and that it can simply repeat.

use walnut_automata::numeration::SystemName;

use super::Certifier;
use crate::base::diagnostic::{Result, Span, fail};
use crate::formats::{Morphism, tracks_text};
use crate::syntax::command::{Command, Operand, Sign};
use crate::syntax::{ItemKind, Name, TrackName, is_blank};

impl Certifier<'_> {
    /// The text of `command`, which defines `name`; `None` if it is not one of those. Walnut gets
    /// its operands.
    pub(super) fn reprint(
        &mut self,
        command: &Command,
        name: &str,
        kind: ItemKind,
    ) -> Result<Option<String>> {
        use ItemKind::{Automaton, Morphism, Transducer, Word};
        let text = match command {
            Command::Reg { tracks, pattern } => format!(
                "reg {name} {} \"{}\"",
                self.tracks(tracks)?,
                self.pattern(*pattern)
            ),
            Command::Promote(morphism) => {
                format!("promote {name} {}", self.operand(Morphism, morphism)?)
            }
            Command::Image { morphism, word } => {
                format!(
                    "image {name} {} {}",
                    self.operand(Morphism, morphism)?,
                    self.operand(Word, word)?
                )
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
                    text += &format!(" {}", self.operand(Word, &part.name)?);
                    text.extend(part.indices.iter().map(|index| format!("[{}]", index.text)));
                }
                text
            }
            Command::Minimize(word) => format!("minimize {name} {}", self.operand(Word, word)?),
            Command::Reverse(old) => format!("reverse {name} {}", self.either(old)?),
            Command::Convert { system, old } => {
                let dollar = if kind == Automaton { "$" } else { "" };
                format!(
                    "convert {dollar}{name} {} {}",
                    SystemName::parse(&system.text),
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
            _ => return Ok(None),
        };
        Ok(Some(text))
    }

    fn operand<'n>(&mut self, kind: ItemKind, name: &'n Name) -> Result<&'n str> {
        match kind {
            ItemKind::Morphism => _ = rules_of(&*self.run.library.morphism(name, self.run.meter)?)?,
            ItemKind::Automaton if self.run.predicate(name)?.tracks.is_empty() => {
                fail!("${} is a sentence, and no automaton", name.text)
            }
            _ => {}
        }
        self.provide(kind, &name.text)?;
        Ok(&name.text)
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

    /// On one line, without comments or typography.
    fn pattern(&self, span: Span) -> String {
        let lines = self.run.text()[span.range()].split('\n').enumerate();
        let is_comment = |line: &str| line.trim_start_matches(is_blank).starts_with("# ");
        let kept = lines.filter(|&(number, line)| number == 0 || !is_comment(line));
        let text: String = kept
            .flat_map(|(_, line)| line.chars())
            .filter(|&own| !is_blank(own))
            .collect();
        text.replace(['˜', '∼'], "~")
            .replace('−', "-")
            .replace('∗', "*")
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

/// On one line.
pub(super) fn rules_of(morphism: &Morphism) -> Result<String> {
    let rules = morphism.to_string();
    if rules.contains('[') {
        fail!("the morphisms of Walnut 7 have only the letters 0 to 9");
    }
    Ok(rules
        .lines()
        .collect::<Vec<_>>()
        .join(" ")
        .replace(" -> ", "->"))
}
