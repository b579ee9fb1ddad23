//! An entry of the OEIS in its internal format, where each line starts with a tag.
//!
//! ```text
//! %S A010060 0,1,1,0,1,0,0,1,
//! %T A010060 1,0,0,1,0,1,1,0
//! %N A010060 Thue-Morse sequence
//! %O A010060 0,1
//! ```

use super::Contents;
use super::fields::File;
use crate::base::diagnostic::{Result, Span, fail};
use crate::formats::lines::lines;

const TERMS: [&str; 3] = ["%S", "%T", "%U"];
/// An older entry has the sizes of its terms under [`TERMS`], and the terms themselves here.
const SIGNED_TERMS: [&str; 3] = ["%V", "%W", "%X"];
/// Its first number is the first index.
const OFFSET: &str = "%O";

impl File<'_> {
    /// `None` if the file is no such entry.
    pub(super) fn oeis_entry(&self) -> Result<Option<Contents>> {
        if !self.text.contains(TERMS[0]) {
            return Ok(None);
        }
        let mut beginnings = self.tagged(&TERMS[..1]);
        if beginnings.next().is_none() {
            return Ok(None);
        }
        if let Some(second) = beginnings.next() {
            fail!(second => "a second entry begins here; give one sequence in a file");
        }
        let is_signed = self.tagged(&SIGNED_TERMS).next().is_some();
        let tags = if is_signed { &SIGNED_TERMS } else { &TERMS };
        let values = self.list(self.tagged(tags))?;
        let offset = self.tagged(&[OFFSET]).next();
        let first = offset.and_then(|line| self.fields(line).next());
        let first = first.map(|field| self.index(field)).transpose()?;
        Ok(Some((first, values)))
    }

    /// What follows the tag and the sequence's number, on each line that has one of these `tags`.
    fn tagged(&self, tags: &[&str]) -> impl Iterator<Item = Span> {
        let has_tag = move |line: &Span| {
            let first = self.text[line.range()].split_whitespace().next();
            first.is_some_and(|first| tags.contains(&first))
        };
        let all = lines(self.text).filter(has_tag);
        all.map(|line| self.without_label(line))
    }
}
