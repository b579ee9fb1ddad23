//! Morphisms, and their text: `0->01 1->10`.
//!
//! Nothing need separate two rules but a blank, and blanks may also stand inside an image. So an
//! image is known to have ended only when the next letter turns out to have an arrow after it.

use std::collections::BTreeMap;
use std::fmt;

use walnut_automata::automata::{Alphabet, Dfa, Symbol, explore};
use walnut_automata::meter::Meter;
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::label_of;

use crate::base::diagnostic::{Result, Span, fail};
use crate::syntax::{Cursor, is_blank};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Morphism {
    pub images: BTreeMap<i32, Vec<i32>>,
}

impl Morphism {
    /// Reads the part `span` of `text`, which must have at least one rule.
    pub fn parse(text: &str, span: Span) -> Result<Morphism> {
        let mut cursor = Cursor::new(text, span);
        let mut images = BTreeMap::new();
        loop {
            let start = cursor.skip();
            let letter = read_letter(&mut cursor)?;
            let letter_span = cursor.since(start);
            let hint = "a rule is `0->01`; a letter above 9 is written `[10]`";
            cursor.expect("->").map_err(|error| error.hinting(hint))?;
            let image = read_image(&mut cursor, text)?;
            if images.contains_key(&letter) {
                fail!(letter_span => "the letter {letter} has two rules");
            }
            images.insert(letter, image);
            if cursor.at_end() {
                return Ok(Morphism { images });
            }
        }
    }

    pub fn longest_image(&self) -> usize {
        self.images.values().map(Vec::len).max().unwrap_or(0)
    }

    /// Where a fixed point starts: 0 if that will do, and otherwise the least letter that will.
    pub fn start_letter(&self, will_do: impl Fn(&i32) -> bool) -> Option<i32> {
        let candidates = self.images.keys().copied().filter(will_do);
        candidates.min_by_key(|&letter| (letter != 0, letter))
    }

    pub fn image(&self, letter: i32) -> Result<&[i32]> {
        match self.images.get(&letter) {
            Some(image) => Ok(image),
            None => fail!("the morphism has no rule for the letter {letter}"),
        }
    }

    /// The word automaton that goes from a letter, on digit `d`, to letter `d` of its image.
    pub fn tree(&self, start: i32, meter: &Meter) -> Result<Dfa> {
        // Every letter that occurs needs a rule, even one that `start` does not lead to.
        self.image(start)?;
        for &letter in self.images.values().flatten() {
            self.image(letter)?;
        }
        let alphabet = Alphabet::single(narrow::<u32>(self.longest_image()));
        let tree = explore(alphabet, start, meter, |letter, row| {
            for (digit, &child) in self.images[letter].iter().enumerate() {
                row.push((Symbol::from_index(digit), child));
            }
            Ok(label_of(*letter))
        })?;
        Ok(tree.minimized(meter)?)
    }
}

/// Reads the letters after an arrow, and the `,` or `;` that may end them.
fn read_image(cursor: &mut Cursor, text: &str) -> Result<Vec<i32>> {
    let mut image = Vec::new();
    while !cursor.at_end() && !cursor.eat(",") && !cursor.eat(";") {
        let mut after_letter = cursor.clone();
        let letter = read_letter(&mut after_letter)?;
        let starts_next_rule = after_letter.sees("->");
        if starts_next_rule {
            // Otherwise `0->1 10->0` would silently be read as `0->11 0->0`.
            let is_set_apart = text[..cursor.position].ends_with(is_blank);
            if !image.is_empty() && !is_set_apart {
                fail!(
                    after_letter.since(cursor.position) =>
                    "a rule must be set apart from the one before; \
                     a letter above 9 is written `[10]`"
                );
            }
            break;
        }
        image.push(letter);
        *cursor = after_letter;
    }
    Ok(image)
}

/// `1`, `[10]` or `[-1]`.
fn read_letter(cursor: &mut Cursor) -> Result<i32> {
    if let Some(digit) = cursor.digit() {
        return Ok(digit);
    }
    if !cursor.eat("[") {
        let hint = "letters are digits, or numbers in brackets: `0->01 [10]->[-1]`";
        return Err(cursor.expected("a letter").hinting(hint));
    }
    let letter = cursor.integer("a letter")?;
    cursor.expect("]")?;
    Ok(letter)
}

fn write_letter(out: &mut fmt::Formatter, letter: i32) -> fmt::Result {
    match letter {
        0..=9 => write!(out, "{letter}"),
        _ => write!(out, "[{letter}]"),
    }
}

/// The form in which a morphism is stored: a rule on each line.
impl fmt::Display for Morphism {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (&letter, image) in &self.images {
            write_letter(out, letter)?;
            out.write_str(" -> ")?;
            for &child in image {
                write_letter(out, child)?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}
