//! Writes the tree of a regular expression for Walnut's `reg`.
//!
//! Walnut has no counted repetition, and misreads a class or a symbol that leaves the alphabet. So
//! repetitions are written out, a class becomes a choice, and a foreign symbol becomes `#`, which
//! matches nothing.

use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::Track;

use crate::syntax::{Pattern, Symbols};

const NOTHING: &str = "#";

pub(super) fn pattern_text(
    pattern: &Pattern,
    tracks: &[Track],
    meter: &Meter,
) -> MeteredResult<String> {
    PatternPrinter { tracks, meter }.text(pattern)
}

struct PatternPrinter<'a> {
    tracks: &'a [Track],
    meter: &'a Meter<'a>,
}

impl PatternPrinter<'_> {
    fn text(&self, pattern: &Pattern) -> MeteredResult<String> {
        Ok(match pattern {
            Pattern::Symbols(symbols, _) => self.symbols(symbols),
            Pattern::Sequence(parts) if parts.is_empty() => "()".to_string(),
            Pattern::Sequence(parts) => self.joined(parts, "")?,
            Pattern::Choice(parts) if parts.is_empty() => NOTHING.to_string(),
            Pattern::Choice(parts) => format!("({})", self.joined(parts, "|")?),
            Pattern::Intersection(parts) => format!("({})", self.joined(parts, "&")?),
            Pattern::Complement(inner) => format!("(~{})", self.operand(inner)?),
            Pattern::Repeat {
                pattern,
                least,
                most,
            } => self.repetition(&self.operand(pattern)?, *least as usize, *most)?,
        })
    }

    /// The text of a pattern that `*` or `~` is to apply to.
    fn operand(&self, pattern: &Pattern) -> MeteredResult<String> {
        let text = self.text(pattern)?;
        Ok(match pattern {
            Pattern::Sequence(_) | Pattern::Repeat { .. } => format!("({text})"),
            _ => text,
        })
    }

    fn joined(&self, parts: &[Pattern], separator: &str) -> MeteredResult<String> {
        let texts = parts.iter().map(|part| self.text(part));
        Ok(texts.collect::<MeteredResult<Vec<_>>>()?.join(separator))
    }

    /// `a{2,4}` is `aaa?a?`, and `a{2,}` is `aa+`.
    fn repetition(&self, operand: &str, least: usize, most: Option<u32>) -> MeteredResult<String> {
        let copies = most.map_or(least, |most| most as usize);
        self.meter.reserve_each(copies, operand.len() + 1)?;
        self.meter.spend(copies)?;
        Ok(match most {
            Some(0) => "()".to_string(),
            Some(_) => operand.repeat(least) + &format!("{operand}?").repeat(copies - least),
            None if least == 0 => format!("{operand}*"),
            None => operand.repeat(least) + "+",
        })
    }

    fn symbols(&self, symbols: &Symbols) -> String {
        match symbols {
            Symbols::Any => ".".to_string(),
            Symbols::Tuple(digits) => self.tuple(digits).unwrap_or(NOTHING.to_string()),
            Symbols::Class { negated, ranges } => {
                let digits = ranges.iter().flat_map(|&(first, last)| first..=last);
                let listed: Vec<String> = digits.filter_map(|digit| self.tuple(&[digit])).collect();
                let choice = match &listed[..] {
                    [] => NOTHING.to_string(),
                    _ => format!("({})", listed.join("|")),
                };
                if *negated {
                    format!("(.&~{choice})")
                } else {
                    choice
                }
            }
        }
    }

    /// `None` if a track lacks its digit.
    fn tuple(&self, digits: &[i32]) -> Option<String> {
        for (track, &digit) in self.tracks.iter().zip(digits) {
            track.position(digit)?;
        }
        let texts: Vec<String> = digits.iter().map(i32::to_string).collect();
        Some(match digits {
            [0..=9] => texts.concat(),
            _ => format!("[{}]", texts.join(",")),
        })
    }
}
