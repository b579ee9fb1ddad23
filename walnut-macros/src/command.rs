//! A Walnut command written in Rust tokens, turned back into text.

use proc_macro2::{Delimiter, Span, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{Error, LitStr, Result, Token};

pub struct Command {
    pub text: String,
    /// Where each token begins in the text, in characters.
    tokens: Vec<(usize, Span)>,
}

impl Parse for Command {
    fn parse(input: ParseStream) -> Result<Command> {
        let mut command = Command {
            text: String::new(),
            tokens: Vec::new(),
        };
        while !input.is_empty() && !input.peek(Token![;]) && !input.peek(Token![:]) {
            command.push(input.parse()?)?;
        }
        while input.parse::<Option<Token![:]>>()?.is_some() {}
        command.text.push(';');
        Ok(command)
    }
}

impl Command {
    fn put(&mut self, text: &str, span: Span) {
        let is_in_path = self.text.starts_with("load ") && self.tokens.len() > 1;
        let is_attached = self.text.ends_with(['$', '(', '[', '{', '=', '-'])
            || text.starts_with([')', ']', '}', ',', '=', '(']);
        if !self.text.is_empty() && !is_in_path && !is_attached {
            self.text.push(' ');
        }
        self.tokens.push((self.text.chars().count(), span));
        self.text.push_str(text);
    }

    fn push(&mut self, token: TokenTree) -> Result<()> {
        match &token {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::None => {
                        return group
                            .stream()
                            .into_iter()
                            .try_for_each(|token| self.push(token));
                    }
                };
                self.put(open, group.span_open());
                group
                    .stream()
                    .into_iter()
                    .try_for_each(|token| self.push(token))?;
                self.put(close, group.span_close());
            }
            TokenTree::Punct(mark) if matches!(mark.as_char(), ';' | ':' | '#') => {
                return Err(Error::new(
                    mark.span(),
                    "this cannot stand inside a command",
                ));
            }
            _ => match syn::parse2::<LitStr>(token.clone().into()).map(|literal| literal.value()) {
                Ok(text) if text.contains(['"', '“', '”', '„']) => {
                    return Err(Error::new(
                        token.span(),
                        "a string in a command cannot contain a quote",
                    ));
                }
                Ok(text) => self.put(&format!("\"{text}\""), token.span()),
                Err(_) => self.put(token.to_string().trim_start_matches("r#"), token.span()),
            },
        }
        Ok(())
    }

    /// The token at a line and column of the text; without one, its last, which is usually its string.
    pub fn span_at(&self, place: Option<(usize, usize)>) -> Span {
        let offset = |(line, column): (usize, usize)| {
            self.text
                .split('\n')
                .take(line - 1)
                .map(|line| line.chars().count() + 1)
                .sum::<usize>()
                + column
                - 1
        };
        let offset = place.map_or(usize::MAX, offset);
        self.tokens
            .iter()
            .rfind(|token| token.0 <= offset)
            .map_or_else(Span::call_site, |token| token.1)
    }
}
