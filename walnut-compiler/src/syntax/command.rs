//! Parses one command. Predicates, patterns and morphisms stay spans of text, for their own parsers.

use super::cursor::{is_blank, is_quoted_comment};
use super::{Cursor, Name, TrackName, is_quote, manual};
use crate::base::diagnostic::{Diagnostic, Result, Span, abridged, fail, nearest};
use crate::base::limits;

/// The kinds of things that have names, each with its own folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum ItemKind {
    Automaton,
    Word,
    Macro,
    Morphism,
    Transducer,
    System,
    Count,
}

/// `$name` or `name`.
#[derive(Clone, Debug)]
pub(crate) struct Operand {
    pub name: Name,
    pub has_dollar: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Plus,
    Minus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Union,
    Intersect,
    Concat,
    Star,
    LeftQuotient,
    RightQuotient,
    FixLeadingZeros,
    FixTrailingZeros,
}

/// `W[a][b]`
#[derive(Clone, Debug)]
pub(crate) struct Join {
    pub word: Name,
    pub indices: Vec<Name>,
}

/// What `help` is asked about.
#[derive(Clone, Debug)]
pub(crate) enum Topic {
    Everything,
    Group(manual::Group),
    Command(Name),
    Prefix(Name),
}

/// The name that a command defines is [`Parsed::defines`].
#[derive(Clone, Debug)]
pub(crate) enum Command {
    Eval {
        order: Option<Vec<Name>>,
        matrices: Vec<Name>,
        predicate: Span,
    },
    Assert(Span),
    Macro(Span),
    Reg(Vec<TrackName>, Span),
    Morphism(Span),
    Promote(Name),
    Image {
        morphism: Name,
        word: Name,
    },
    Combine(Vec<(Name, i32)>),
    Join(Vec<Join>),
    Minimize(Name),
    Reverse(Operand),
    Convert(Name, Operand),
    Alphabet(Vec<TrackName>, Operand),
    Transduce(Name, Operand),
    Split {
        word: Name,
        signs: Vec<Option<Sign>>,
        to_negative: bool,
    },
    Language(Operation, Vec<Name>),
    Ostrowski {
        preperiod: Vec<u32>,
        period: Vec<u32>,
    },
    Numeration(Name),
    Word {
        indices: Vec<Name>,
        term: Span,
    },
    WordOfCount(Name),
    Count {
        parameters: Vec<Name>,
        predicate: Span,
    },
    Equal(Name, Name),
    Test(Name, usize),
    Infinite(Name),
    Values(Operand, usize),
    Regex(Name),
    Describe(Operand),
    Export(Operand, Name),
    Load(Name),
    Help(Topic),
    List,
    Clear,
    Exit,
}

pub(crate) struct Parsed {
    pub keyword: String,
    /// Known even if the rest is malformed, so that the older definition is not used in its place.
    pub defines: Option<(ItemKind, Name)>,
    /// A prefix that tunes Walnut's engine, and has no effect on ours.
    pub tuning: Option<Span>,
    /// From `[export N FORMAT]`: the number, or `None` for `*`, and the format.
    pub exports: Vec<(Option<u32>, Name)>,
    pub command: Result<Command>,
}

pub(crate) fn parse_command(text: &str, span: Span) -> Parsed {
    let parsed = Parsed {
        keyword: String::new(),
        defines: None,
        tuning: None,
        exports: Vec::new(),
        command: Ok(Command::List),
    };
    let mut parser = Parser {
        cursor: Cursor::new(text, span),
        parsed,
    };
    let command = if span.range().len() > limits::COMMAND_BYTES {
        Err(super::script::too_long(span.start))
    } else {
        parser.statement()
    };
    Parsed {
        command,
        ..parser.parsed
    }
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    parsed: Parsed,
}

impl Parser<'_> {
    fn statement(&mut self) -> Result<Command> {
        while self.cursor.sees("[") {
            self.prefix()
                .map_err(|error| error.hinting("`help Metacommands;` lists the prefixes"))?;
        }
        let keyword = self.cursor.name("a command")?;
        let Some(entry) = manual::entry(&keyword.text) else {
            let hint = match nearest(&keyword.text, manual::keywords()) {
                Some(near) => format!("did you mean `{near}`?"),
                None => "`help;` lists the commands".to_string(),
            };
            return Err(
                Diagnostic::error(format!("there is no command `{}`", keyword.text))
                    .at(keyword.span)
                    .hinting(hint),
            );
        };
        self.parsed.keyword = keyword.text.clone();
        let usage = |error: Diagnostic| {
            error.hinting(format!(
                "the form is: {}",
                entry.usage.replace('\n', "  or  ")
            ))
        };
        let command = self.arguments(&keyword.text).map_err(usage)?;
        if self.cursor.at_end() {
            return Ok(command);
        }
        let runs_on = self
            .cursor
            .clone()
            .identifier()
            .is_some_and(|word| manual::entry(&word.text).is_some());
        let error = self.cursor.expected("the end of the command");
        Err(if runs_on {
            error.hinting("is a `;` missing before this?")
        } else {
            usage(error)
        })
    }

    fn prefix(&mut self) -> Result<()> {
        let start = self.cursor.skip();
        self.cursor.expect("[")?;
        let kind = self.cursor.name("the name of a prefix")?;
        match kind.text.as_str() {
            "earlyExistTermination" => {}
            "strategy" => {
                self.step()?;
                self.cursor.name("a strategy")?;
                // Some strategies have a hyphen in their name.
                while self.cursor.eat("-") && self.cursor.identifier().is_some() {}
            }
            "export" => {
                let step = self.step()?;
                let format = self.cursor.name("a format")?;
                self.parsed.exports.push((step, format));
                return self.cursor.expect("]");
            }
            other => fail!(kind.span => "there is no prefix `{}`", abridged(other)),
        }
        self.cursor.expect("]")?;
        self.parsed.tuning = Some(self.cursor.since(start));
        Ok(())
    }

    /// The step that a prefix applies to; `None` for all.
    fn step(&mut self) -> Result<Option<u32>> {
        if self.cursor.eat("*") {
            Ok(None)
        } else {
            self.cursor.natural("a step number or `*`").map(Some)
        }
    }

    fn arguments(&mut self, keyword: &str) -> Result<Command> {
        if let Some(kind) = manual::entry(keyword).and_then(|entry| entry.defines) {
            let has_dollar =
                matches!(keyword, "convert" | "reverse" | "alphabet") && self.cursor.eat("$");
            if !matches!(keyword, "eval" | "def") || !self.cursor.sees("\"") {
                self.parsed.defines = Some((
                    if has_dollar {
                        ItemKind::Automaton
                    } else {
                        kind
                    },
                    self.cursor.name("a name that starts with a letter")?,
                ));
            }
        }
        Ok(match keyword {
            "eval" | "def" => {
                let order = self
                    .cursor
                    .eat("(")
                    .then(|| self.parameters())
                    .transpose()?;
                Command::Eval {
                    order,
                    matrices: self.names()?,
                    predicate: self.quoted("a predicate")?,
                }
            }
            "assert" => Command::Assert(self.quoted("a predicate")?),
            "macro" => Command::Macro(self.quoted("a template")?),
            "morphism" => Command::Morphism(self.quoted("the rules of a morphism")?),
            "reg" => {
                let tracks = self.one_or_more(
                    |cursor| cursor.track(),
                    |cursor| !cursor.at_end() && !cursor.sees("\""),
                )?;
                Command::Reg(tracks, self.quoted("a regular expression")?)
            }
            "promote" => Command::Promote(self.cursor.name("a morphism")?),
            "numeration" => Command::Numeration(self.cursor.name("a morphism")?),
            "image" => Command::Image {
                morphism: self.cursor.name("a morphism")?,
                word: self.cursor.name("a word")?,
            },
            "minimize" => Command::Minimize(self.cursor.name("a word")?),
            "combine" => self.combine()?,
            "join" => Command::Join(self.one_or_more(join, |cursor| !cursor.at_end())?),
            "reverse" => Command::Reverse(self.operand_of_same_kind()?),
            "convert" => Command::Convert(
                self.cursor
                    .identifier()
                    .ok_or_else(|| self.cursor.expected("a number system"))?,
                self.operand()?,
            ),
            "alphabet" => {
                let is_track = |cursor: &mut Cursor| {
                    cursor.sees("{") || {
                        let mut ahead = cursor.clone();
                        ahead.identifier().is_some() && !ahead.at_end()
                    }
                };
                Command::Alphabet(
                    self.one_or_more(|cursor| cursor.track(), is_track)?,
                    self.operand_of_same_kind()?,
                )
            }
            "transduce" => Command::Transduce(self.cursor.name("a transducer")?, self.operand()?),
            "split" => Command::Split {
                word: self.cursor.name("a word")?,
                signs: self.signs()?,
                to_negative: false,
            },
            "rsplit" => Command::Split {
                signs: self.signs()?,
                word: self.cursor.name("a word")?,
                to_negative: true,
            },
            "union" => self.language(Operation::Union, 1, usize::MAX)?,
            "intersect" => self.language(Operation::Intersect, 1, usize::MAX)?,
            "concat" => self.language(Operation::Concat, 2, usize::MAX)?,
            "star" => self.language(Operation::Star, 1, 1)?,
            "leftquo" => self.language(Operation::LeftQuotient, 2, 2)?,
            "rightquo" => self.language(Operation::RightQuotient, 2, 2)?,
            "fixleadzero" => self.language(Operation::FixLeadingZeros, 1, 1)?,
            "fixtrailzero" => self.language(Operation::FixTrailingZeros, 1, 1)?,
            "ost" => Command::Ostrowski {
                preperiod: self.terms()?,
                period: self.terms()?,
            },
            "word" if self.cursor.sees_name() => Command::WordOfCount(self.cursor.name("a count")?),
            "word" => Command::Word {
                indices: indices(&mut self.cursor)?,
                term: self.quoted("an expression")?,
            },
            "count" => {
                let parameters = self.one_or_more(
                    |cursor| cursor.name("a variable"),
                    |cursor| cursor.sees_name(),
                )?;
                Command::Count {
                    parameters,
                    predicate: self.quoted("a predicate")?,
                }
            }
            "equal" => Command::Equal(
                self.cursor.name("a count")?,
                self.cursor.name("a second count")?,
            ),
            "test" => Command::Test(self.operand()?.name, self.how_many()?),
            "inf" => Command::Infinite(self.operand()?.name),
            "values" => Command::Values(
                self.operand()?,
                if self.cursor.at_end() {
                    20
                } else {
                    self.how_many()?
                },
            ),
            "regex" => Command::Regex(self.operand()?.name),
            "describe" => Command::Describe(self.operand()?),
            "export" => Command::Export(self.operand()?, self.cursor.name("a format")?),
            "load" => self.load()?,
            "help" => Command::Help(self.topic()?),
            "list" => Command::List,
            "clear" | "cls" => Command::Clear,
            _ => Command::Exit,
        })
    }

    fn one_or_more<T>(
        &mut self,
        item: impl Fn(&mut Cursor) -> Result<T>,
        more: impl Fn(&mut Cursor) -> bool,
    ) -> Result<Vec<T>> {
        let mut items = vec![item(&mut self.cursor)?];
        while more(&mut self.cursor) {
            items.push(item(&mut self.cursor)?);
        }
        Ok(items)
    }

    fn names(&mut self) -> Result<Vec<Name>> {
        if self.cursor.sees_name() {
            self.one_or_more(|cursor| cursor.name("a name"), |cursor| cursor.sees_name())
        } else {
            Ok(Vec::new())
        }
    }

    fn topic(&mut self) -> Result<Topic> {
        let mut words = self.names()?;
        if self.cursor.eat("[") {
            let name = self.cursor.name("the name of a prefix")?;
            return self.cursor.expect("]").map(|()| Topic::Prefix(name));
        }
        let phrase = words
            .iter()
            .map(|word| word.text.as_str())
            .collect::<Vec<_>>()
            .join(" ");
        if let Some(group) = manual::Group::ALL
            .into_iter()
            .find(|group| group.name().eq_ignore_ascii_case(&phrase))
        {
            return Ok(Topic::Group(group));
        }
        // A group before a command adds nothing.
        Ok(words.pop().map_or(Topic::Everything, Topic::Command))
    }

    fn parameters(&mut self) -> Result<Vec<Name>> {
        if self.cursor.eat(")") {
            return Ok(Vec::new());
        }
        let names =
            self.one_or_more(|cursor| cursor.name("a variable"), |cursor| cursor.eat(","))?;
        self.cursor.expect(")").map(|()| names)
    }

    /// The inside of a pair of quotes.
    fn quoted(&mut self, what: &str) -> Result<Span> {
        let touches_name = self.cursor.follows_identifier();
        let open = self.cursor.skip();
        if !self.cursor.eat("\"") {
            return Err(self.cursor.expected(&format!("{what} in quotes")));
        }
        let quote = self.cursor.since(open);
        let mut end = self.cursor.position;
        if touches_name {
            fail!(quote => "a space must separate the name from the quote");
        }
        for (number, line) in self.cursor.rest().split_inclusive('\n').enumerate() {
            let is_comment = number > 0 && is_quoted_comment(line.trim_start_matches(is_blank));
            if let Some(offset) = line.find(is_quote).filter(|_| !is_comment) {
                self.cursor.position = end + offset;
                return self
                    .cursor
                    .expect("\"")
                    .map(|()| Span::new(quote.end, end + offset));
            }
            end += line.len();
        }
        fail!(quote => "this quote is never closed")
    }

    fn operand(&mut self) -> Result<Operand> {
        operand(&mut self.cursor)
    }

    /// The operand of a command whose result goes on the kind that the operand came from.
    fn operand_of_same_kind(&mut self) -> Result<Operand> {
        let operand = self.operand()?;
        if let Some((kind, _)) = &mut self.parsed.defines {
            *kind = if operand.has_dollar {
                ItemKind::Automaton
            } else {
                ItemKind::Word
            };
        }
        Ok(operand)
    }

    fn how_many(&mut self) -> Result<usize> {
        let start = self.cursor.skip();
        match self.cursor.natural("how many to list")? as usize {
            count if count > limits::LISTED => {
                fail!(self.cursor.since(start) => "at most {} results can be listed", limits::LISTED)
            }
            count => Ok(count),
        }
    }

    fn language(&mut self, operation: Operation, least: usize, most: usize) -> Result<Command> {
        let mut operands = Vec::new();
        while operands.len() < least || (operands.len() < most && !self.cursor.at_end()) {
            operands.push(self.operand()?.name);
        }
        Ok(Command::Language(operation, operands))
    }

    fn combine(&mut self) -> Result<Command> {
        let part = |cursor: &mut Cursor| {
            Ok((
                operand(cursor)?.name,
                cursor
                    .eat("=")
                    .then(|| cursor.integer("a letter"))
                    .transpose()?,
            ))
        };
        let parts = self.one_or_more(part, |cursor| !cursor.at_end())?;
        Ok(Command::Combine(
            parts
                .into_iter()
                .zip(1..)
                .map(|((name, letter), position)| (name, letter.unwrap_or(position)))
                .collect(),
        ))
    }

    fn signs(&mut self) -> Result<Vec<Option<Sign>>> {
        let sign = |cursor: &mut Cursor| {
            cursor.expect("[")?;
            let sign = [("+", Sign::Plus), ("-", Sign::Minus)]
                .into_iter()
                .find(|(spelling, _)| cursor.eat(spelling));
            cursor.expect("]").map(|()| sign.map(|(_, sign)| sign))
        };
        self.one_or_more(sign, |cursor| cursor.sees("["))
    }

    fn terms(&mut self) -> Result<Vec<u32>> {
        self.cursor.expect("[")?;
        let mut terms = Vec::new();
        while !self.cursor.eat("]") {
            terms.push(self.cursor.natural("a term or `]`")?);
            self.cursor.eat(",");
        }
        Ok(terms)
    }

    fn load(&mut self) -> Result<Command> {
        let start = self.cursor.skip();
        let rest = self.cursor.rest();
        let span = if self.cursor.sees("\"") {
            self.quoted("a file name")?
        } else {
            self.cursor.position += rest
                .split(['\n', '#'])
                .next()
                .unwrap_or_default()
                .trim_end_matches(is_blank)
                .len();
            self.cursor.since(start)
        };
        match &rest[span.start - start..span.end - start] {
            "" => Err(self.cursor.expected("a file name")),
            path => Ok(Command::Load(Name {
                text: path.to_string(),
                span,
            })),
        }
    }
}

fn operand(cursor: &mut Cursor) -> Result<Operand> {
    Ok(Operand {
        has_dollar: cursor.eat("$"),
        name: cursor.name("the name of an automaton")?,
    })
}

fn indices(cursor: &mut Cursor) -> Result<Vec<Name>> {
    let mut indices = Vec::new();
    while indices.is_empty() || cursor.sees("[") {
        cursor.expect("[")?;
        indices.push(cursor.name("a variable")?);
        cursor.expect("]")?;
    }
    Ok(indices)
}

fn join(cursor: &mut Cursor) -> Result<Join> {
    Ok(Join {
        word: cursor.name("a word")?,
        indices: indices(cursor)?,
    })
}
