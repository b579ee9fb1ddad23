//! The pieces that the arguments of commands are made of.

use num_bigint::BigInt;
use walnut_automata::narrowing::narrow;

use super::topic::{Group, Topic};
use crate::base::diagnostic::{Result, Span, fail};
use crate::base::limits;
use crate::syntax::cursor::is_quoted_comment;
use crate::syntax::tokens::{SIGNS, number};
use crate::syntax::{Cursor, ItemKind, Name, TrackName, is_blank, is_quote};

/// A name that a command gives to what it makes.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub kind: ItemKind,
    pub name: String,
}

/// `$name` or `name`.
pub(crate) struct Operand {
    pub name: Name,
    pub has_dollar: bool,
}

impl Operand {
    /// What it is to a command that takes a word or an automaton.
    pub fn kind(&self) -> ItemKind {
        if self.has_dollar {
            ItemKind::Automaton
        } else {
            ItemKind::Word
        }
    }
}

/// `a=7`
pub(crate) struct LetteredAutomaton {
    pub name: Name,
    pub letter: i32,
}

/// `W[a][b]`
pub(crate) struct IndexedWord {
    pub name: Name,
    pub indices: Vec<Name>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sign {
    Plus,
    Minus,
}

/// `n=3..0`, which may descend, or `n=3`.
pub(crate) struct VariableRange {
    pub variable: Name,
    pub first: BigInt,
    pub last: BigInt,
}

pub(crate) enum Plotted {
    Named(Operand),
    Expression {
        /// That of its file.
        name: Option<Name>,
        expression: Span,
        predicate: Option<Span>,
    },
}

/// Where `guess` gets its terms.
pub(crate) enum GuessSource {
    /// With the index of the first, if that is given.
    File(Name, Option<usize>),
    Count(Name),
}

/// Reads what follows a keyword. Where a method takes `what`, an error says "expected `what`".
pub(super) struct Arguments<'a> {
    pub cursor: Cursor<'a>,
    pub definitions: Vec<Definition>,
}

impl Arguments<'_> {
    /// The name that the command defines.
    pub fn new_name(&mut self, kind: ItemKind) -> Result<()> {
        let name = self.name("a name that starts with a letter")?.text;
        self.definitions.push(Definition { kind, name });
        Ok(())
    }

    /// The new name also gets something of another kind.
    pub fn same_name(&mut self, kind: ItemKind) {
        let name = self.definitions[0].name.clone();
        self.definitions.push(Definition { kind, name });
    }

    /// A new name, which is that of an automaton if it has a `$`.
    pub fn new_word_or_automaton(&mut self) -> Result<()> {
        if self.cursor.eat("$") {
            self.new_name(ItemKind::Automaton)
        } else {
            self.new_name(ItemKind::Word)
        }
    }

    /// An operand that decides whether the new name is that of a word or of an automaton.
    pub fn operand_of_same_kind(&mut self) -> Result<Operand> {
        let operand = self.operand()?;
        self.definitions[0].kind = operand.kind();
        Ok(operand)
    }

    pub fn sees_name(&mut self) -> bool {
        self.cursor.sees_name()
    }

    pub fn sees_quote(&self) -> bool {
        self.cursor.sees("\"")
    }

    pub fn name(&mut self, what: &str) -> Result<Name> {
        self.cursor.name(what)
    }

    /// As many as follow, if any.
    pub fn names(&mut self) -> Result<Vec<Name>> {
        let mut names = Vec::new();
        while self.sees_name() {
            names.push(self.name("a name")?);
        }
        Ok(names)
    }

    /// `(a, b)`, if a parenthesis follows.
    pub fn parameters(&mut self) -> Result<Option<Vec<Name>>> {
        if !self.cursor.eat("(") {
            return Ok(None);
        }
        if self.cursor.eat(")") {
            return Ok(Some(Vec::new()));
        }
        let mut names = vec![self.name("a variable")?];
        while self.cursor.eat(",") {
            names.push(self.name("a variable")?);
        }
        self.cursor.expect(")")?;
        Ok(Some(names))
    }

    pub fn sees_range(&self) -> bool {
        let mut ahead = self.cursor.clone();
        ahead.identifier().is_some()
            && ahead.eat("=")
            && ahead.peek().is_some_and(|next| !is_quote(next))
    }

    /// `i=0..3 j=5`, perhaps with commas.
    pub fn ranges(&mut self) -> Result<Vec<VariableRange>> {
        let mut ranges = Vec::new();
        while ranges.is_empty() || self.cursor.eat(",") || self.sees_name() {
            let variable = self.name("a variable")?;
            self.cursor.expect("=")?;
            let first = self.signed_constant()?;
            let last = match self.cursor.eat("..") {
                true => self.signed_constant()?,
                false => first.clone(),
            };
            ranges.push(VariableRange {
                variable,
                first,
                last,
            });
        }
        Ok(ranges)
    }

    /// `64` or `2^6`, and where it stands.
    pub fn modulus(&mut self) -> Result<(BigInt, Span)> {
        let start = self.cursor.skip();
        let mut modulus = BigInt::from(self.cursor.natural("a modulus")?);
        if self.cursor.eat("^") || self.cursor.eat("**") {
            // Any larger exponent is refused as this one is.
            modulus = modulus.pow(self.cursor.natural("an exponent")?.min(u32::BITS));
        }
        Ok((modulus, self.cursor.since(start)))
    }

    /// To the end of the command, perhaps with commas.
    pub fn signed_constants(&mut self) -> Result<Vec<BigInt>> {
        let mut constants = Vec::new();
        while !self.cursor.at_end() {
            constants.push(self.signed_constant()?);
            self.cursor.eat(",");
        }
        Ok(constants)
    }

    fn signed_constant(&mut self) -> Result<BigInt> {
        let sign = self.cursor.eat_one_of(&SIGNS).unwrap_or(1);
        // In `i=0b1=2`, the `b1` is the variable of the next range.
        let mut ahead = self.cursor.clone();
        if ahead.eat("0") && ahead.sees_name() && ahead.identifier().is_some() && ahead.sees("=") {
            self.cursor.eat("0");
            return Ok(BigInt::ZERO);
        }
        Ok(number(&mut self.cursor)? * sign)
    }

    /// `[a][b]`
    pub fn indices(&mut self) -> Result<Vec<Name>> {
        self.bracketed(|cursor| cursor.name("a variable"))
    }

    /// `[+][-][]`
    pub fn signs(&mut self) -> Result<Vec<Option<Sign>>> {
        self.bracketed(|cursor| {
            if cursor.eat("+") {
                return Ok(Some(Sign::Plus));
            }
            Ok(cursor.eat("-").then_some(Sign::Minus))
        })
    }

    /// One or more items, each in square brackets.
    fn bracketed<T>(&mut self, item: impl Fn(&mut Cursor) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while items.is_empty() || self.cursor.sees("[") {
            self.cursor.expect("[")?;
            items.push(item(&mut self.cursor)?);
            self.cursor.expect("]")?;
        }
        Ok(items)
    }

    pub fn operand(&mut self) -> Result<Operand> {
        Ok(Operand {
            has_dollar: self.cursor.eat("$"),
            name: self.name("the name of an automaton")?,
        })
    }

    /// A name, with or without its `$`.
    pub fn automaton(&mut self) -> Result<Name> {
        Ok(self.operand()?.name)
    }

    /// To the end of the command, and at `least` so many.
    pub fn automata(&mut self, least: usize) -> Result<Vec<Name>> {
        let mut names = Vec::new();
        while names.len() < least || !self.cursor.at_end() {
            names.push(self.automaton()?);
        }
        Ok(names)
    }

    /// `a b=7`. An automaton without a letter gets its position, counted from 1.
    pub fn lettered_automata(&mut self) -> Result<Vec<LetteredAutomaton>> {
        let mut parts = Vec::new();
        while parts.is_empty() || !self.cursor.at_end() {
            let name = self.automaton()?;
            let letter = if self.cursor.eat("=") {
                self.cursor.integer("a letter")?
            } else {
                narrow(parts.len() + 1)
            };
            parts.push(LetteredAutomaton { name, letter });
        }
        Ok(parts)
    }

    /// `V[a] W[a][b]`
    pub fn indexed_words(&mut self) -> Result<Vec<IndexedWord>> {
        let mut words = Vec::new();
        while words.is_empty() || !self.cursor.at_end() {
            words.push(IndexedWord {
                name: self.name("a word")?,
                indices: self.indices()?,
            });
        }
        Ok(words)
    }

    pub fn system(&mut self) -> Result<Name> {
        self.cursor
            .identifier()
            .ok_or_else(|| self.cursor.expected("a number system"))
    }

    pub fn tracks_before_quote(&mut self) -> Result<Vec<TrackName>> {
        let mut tracks = vec![self.cursor.track()?];
        while !self.cursor.at_end() && !self.sees_quote() {
            tracks.push(self.cursor.track()?);
        }
        Ok(tracks)
    }

    /// Leaves the last name of the command, which is not a track.
    pub fn tracks_before_operand(&mut self) -> Result<Vec<TrackName>> {
        let mut tracks = vec![self.cursor.track()?];
        loop {
            let mut ahead = self.cursor.clone();
            let is_system = ahead.identifier().is_some() && !ahead.at_end();
            if !is_system && !self.cursor.sees("{") {
                return Ok(tracks);
            }
            tracks.push(self.cursor.track()?);
        }
    }

    /// `msd_2 "terms.txt" from 1`, or `msd_2 count`.
    pub fn systems_and_source(&mut self) -> Result<(Vec<Name>, GuessSource)> {
        let mut names = Vec::new();
        while let Some(name) = self.cursor.identifier() {
            names.push(name);
        }
        if self.cursor.at_end()
            && let Some(count) = names.pop()
        {
            return Ok((names, GuessSource::Count(count)));
        }
        if !self.sees_quote() {
            return Err(self.cursor.expected("a file name in quotes, or a count"));
        }
        let file = self.path()?;
        let mut first = None;
        if self.cursor.eat("from") {
            first = Some(self.cursor.natural("the first index")? as usize);
        }
        Ok((names, GuessSource::File(file, first)))
    }

    /// `[1 2]` or `[1, 2]`: terms of a continued fraction.
    pub fn partial_quotients(&mut self) -> Result<Vec<u32>> {
        self.cursor.expect("[")?;
        let mut terms = Vec::new();
        while !self.cursor.eat("]") {
            terms.push(self.cursor.natural("a term or `]`")?);
            self.cursor.eat(",");
        }
        Ok(terms)
    }

    pub fn how_many(&mut self) -> Result<usize> {
        let start = self.cursor.skip();
        let count = self.cursor.natural("how many to list")? as usize;
        if count > limits::LISTED {
            fail!(self.cursor.since(start) => "at most {} results can be listed", limits::LISTED);
        }
        Ok(count)
    }

    pub fn optional_how_many(&mut self) -> Result<Option<usize>> {
        if self.cursor.at_end() {
            return Ok(None);
        }
        self.how_many().map(Some)
    }

    /// A further pair of quotes, if one follows.
    pub fn optional_quoted(&mut self, what: &str) -> Result<Option<Span>> {
        self.sees_quote().then(|| self.quoted(what)).transpose()
    }

    /// `T`, or `name "n/p" "p>0"` without the first or the last.
    pub fn plotted(&mut self) -> Result<Plotted> {
        let operand = (!self.sees_quote()).then(|| self.operand()).transpose()?;
        match operand {
            Some(operand) if !self.sees_quote() => Ok(Plotted::Named(operand)),
            _ => Ok(Plotted::Expression {
                name: operand.map(|operand| operand.name),
                expression: self.quoted("an expression")?,
                predicate: self.optional_quoted("a predicate")?,
            }),
        }
    }

    /// The inside of a pair of quotes.
    pub fn quoted(&mut self, what: &str) -> Result<Span> {
        let touches_name = self.cursor.follows_identifier();
        let start = self.cursor.skip();
        if !self.cursor.eat("\"") {
            return Err(self.cursor.expected(&format!("{what} in quotes")));
        }
        let opening = self.cursor.since(start);
        if touches_name {
            fail!(opening => "a space must separate the name from the quote");
        }
        let Some(length) = closing_quote(self.cursor.rest()) else {
            fail!(opening => "this quote is never closed");
        };
        self.cursor.position += length;
        let inside = self.cursor.since(opening.end);
        self.cursor.expect("\"")?;
        Ok(inside)
    }

    /// In quotes, or else the rest of the line.
    pub fn path(&mut self) -> Result<Name> {
        let start = self.cursor.skip();
        let rest = self.cursor.rest();
        let span = if self.sees_quote() {
            self.quoted("a file name")?
        } else {
            let line = rest.split(['\n', '#']).next().unwrap_or_default();
            self.cursor.position += line.trim_end_matches(is_blank).len();
            self.cursor.since(start)
        };
        match &rest[span.start - start..span.end - start] {
            "" => Err(self.cursor.expected("a file name")),
            path => Ok(Name {
                text: path.to_string(),
                span,
            }),
        }
    }

    pub fn topic(&mut self) -> Result<Topic> {
        let mut names = self.names()?;
        if self.cursor.eat("[") {
            let name = self.name("the name of a prefix")?;
            self.cursor.expect("]")?;
            return Ok(Topic::Prefix(name));
        }
        let texts: Vec<&str> = names.iter().map(|name| name.text.as_str()).collect();
        let phrase = texts.join(" ");
        let mut groups = Group::ALL.into_iter();
        if let Some(group) = groups.find(|group| group.name().eq_ignore_ascii_case(&phrase)) {
            return Ok(Topic::Group(group));
        }
        // A group before a command adds nothing.
        Ok(names.pop().map_or(Topic::Everything, Topic::Command))
    }
}

/// Where the first quote is that does not stand in a comment line.
fn closing_quote(text: &str) -> Option<usize> {
    let mut line_start = 0;
    for line in text.split_inclusive('\n') {
        let is_comment = line_start > 0 && is_quoted_comment(line.trim_start_matches(is_blank));
        if !is_comment && let Some(offset) = line.find(is_quote) {
            return Some(line_start + offset);
        }
        line_start += line.len();
    }
    None
}
