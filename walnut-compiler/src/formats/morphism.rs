//! Morphisms: `0->01 1->10`.

use std::collections::BTreeMap;
use std::fmt;

use crate::automata::{Alphabet, Dfa, explore};
use crate::base::diagnostic::{Result, Span, fail};
use crate::base::meter::Meter;
use crate::numeration::label_of;
use crate::syntax::Cursor;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Morphism {
    pub images: BTreeMap<i32, Vec<i32>>,
}

fn letter(cursor: &mut Cursor) -> Result<i32> {
    if cursor.eat("[") {
        let letter = cursor.integer("a letter")?;
        return cursor.expect("]").map(|()| letter);
    }
    let digit = cursor.peek().and_then(|digit| digit.to_digit(10));
    let digit = digit.ok_or_else(|| {
        cursor
            .expected("a letter")
            .hinting("letters are digits, or numbers in brackets: `0->01 [10]->[-1]`")
    })?;
    cursor.position += 1;
    Ok(digit as i32)
}

impl Morphism {
    /// Reads the part `span` of `text`.
    pub fn parse(text: &str, span: Span) -> Result<Morphism> {
        let mut cursor = Cursor::new(text, span);
        let mut images = BTreeMap::new();
        while images.is_empty() || !cursor.at_end() {
            let start = cursor.skip();
            let source = letter(&mut cursor)?;
            let mut image = Vec::new();
            let place = cursor.since(start);
            cursor.expect("->").map_err(|error| {
                error.hinting("a rule is `0->01`; a letter above 9 is written `[10]`")
            })?;
            while !cursor.at_end() && !cursor.eat(",") && !cursor.eat(";") {
                let mut ahead = cursor.clone();
                let next = letter(&mut ahead)?;
                if ahead.sees("->") {
                    if !image.is_empty()
                        && !text[..cursor.position].ends_with(crate::syntax::is_blank)
                    {
                        fail!(ahead.since(cursor.position) => "a rule must be set apart from the one before; a letter above 9 is written `[10]`");
                    }
                    break;
                }
                image.push(next);
                cursor = ahead;
            }
            if images.insert(source, image).is_some() {
                fail!(place => "the letter {source} has two rules");
            }
        }
        Ok(Morphism { images })
    }

    pub fn longest_image(&self) -> usize {
        self.images.values().map(Vec::len).max().unwrap_or(0)
    }

    pub fn image(&self, letter: i32) -> Result<&[i32]> {
        match self.images.get(&letter) {
            Some(image) => Ok(image),
            None => fail!("the morphism has no rule for the letter {letter}"),
        }
    }

    /// The word automaton that goes from a letter, on digit `d`, to letter `d` of its image.
    pub fn tree(&self, start: i32, meter: &Meter) -> Result<Dfa> {
        std::iter::once(&start)
            .chain(self.images.values().flatten())
            .try_for_each(|&letter| self.image(letter).map(drop))?;
        let tree = explore(
            Alphabet::single(self.longest_image() as u32),
            start,
            meter,
            |letter, row| {
                row.extend((0..).zip(self.images[letter].iter().copied()));
                Ok(label_of(*letter))
            },
        )?;
        Ok(tree.minimized(meter)?)
    }
}

impl fmt::Display for Morphism {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let spell = |letter: &i32| {
            if (0..10).contains(letter) {
                letter.to_string()
            } else {
                format!("[{letter}]")
            }
        };
        self.images.iter().try_for_each(|(letter, image)| {
            writeln!(
                out,
                "{} -> {}",
                spell(letter),
                image.iter().map(spell).collect::<String>()
            )
        })
    }
}
