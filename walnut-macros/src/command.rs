//! A Walnut command written in Rust tokens, turned back into text.
//!
//! A macro does not see the white space between tokens, so this puts spaces where a command may
//! have them. It also notes where each token went, so that an error in the text finds its token.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{Error, LitStr, Result, Token};
use walnut_compiler::internal::is_quote;

use crate::outcome::Position;
use crate::parse::own_item_is_next;

/// These would end the command or start a comment.
const FORBIDDEN_MARKS: [char; 3] = [';', ':', '#'];
const NO_SPACE_AFTER: [char; 6] = ['$', '(', '[', '{', '=', '-'];
const NO_SPACE_BEFORE: [char; 6] = [')', ']', '}', ',', '=', '('];

#[derive(Default)]
pub struct Command {
    pub text: String,
    tokens: Vec<PlacedToken>,
    /// Then it needs no semicolon.
    pub ends_in_colon: bool,
}

struct PlacedToken {
    /// Where it begins in the text, in characters.
    offset: usize,
    span: Span,
}

impl Parse for Command {
    fn parse(tokens: ParseStream) -> Result<Command> {
        let mut command = Command::default();
        while !tokens.is_empty() && !tokens.peek(Token![;]) && !tokens.peek(Token![:]) {
            if !command.text.is_empty() && own_item_is_next(tokens) {
                break;
            }
            command.push_token(tokens.parse()?)?;
        }
        // In Walnut, final colons ask for a log. A macro has nowhere to show one.
        while tokens.peek(Token![:]) {
            tokens.parse::<Token![:]>()?;
            command.ends_in_colon = true;
        }
        command.text.push(';');
        Ok(command)
    }
}

impl Command {
    /// The token at a position in the text. Without one, the last, which is usually the string.
    pub fn span_at(&self, position: Option<Position>) -> Span {
        let offset = match position {
            Some(position) => self.offset_of(position),
            None => usize::MAX,
        };
        match self.tokens.iter().rfind(|token| token.offset <= offset) {
            Some(token) => token.span,
            None => Span::call_site(),
        }
    }

    fn offset_of(&self, position: Position) -> usize {
        let earlier_lines = self.text.split_inclusive('\n').take(position.line - 1);
        let line_start: usize = earlier_lines.map(|line| line.chars().count()).sum();
        line_start + position.column - 1
    }

    fn push_token(&mut self, token: TokenTree) -> Result<()> {
        if let TokenTree::Group(group) = &token {
            return self.push_group(group);
        }
        let span = token.span();
        if let TokenTree::Punct(mark) = &token
            && FORBIDDEN_MARKS.contains(&mark.as_char())
        {
            return Err(Error::new(span, "this cannot stand inside a command"));
        }
        match syn::parse2::<LitStr>(token.clone().into()) {
            Ok(string) => self.push_string(&string.value(), span)?,
            // A raw identifier lets a name be a keyword of Rust.
            Err(_) => self.push_text(token.to_string().trim_start_matches("r#"), span),
        }
        Ok(())
    }

    fn push_group(&mut self, group: &Group) -> Result<()> {
        let (open, close) = match group.delimiter() {
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace => ("{", "}"),
            // What another macro has substituted comes in an invisible group.
            Delimiter::None => return self.push_stream(group.stream()),
        };
        self.push_text(open, group.span_open());
        self.push_stream(group.stream())?;
        self.push_text(close, group.span_close());
        Ok(())
    }

    fn push_stream(&mut self, stream: TokenStream) -> Result<()> {
        for token in stream {
            self.push_token(token)?;
        }
        Ok(())
    }

    fn push_string(&mut self, contents: &str, span: Span) -> Result<()> {
        // A quote would end the string, since Walnut's strings have no escapes.
        if contents.contains(is_quote) {
            let message = "a string in a command cannot contain a quote";
            return Err(Error::new(span, message));
        }
        self.push_text(&format!("\"{contents}\""), span);
        Ok(())
    }

    fn push_text(&mut self, text: &str, span: Span) {
        if self.needs_space_before(text) {
            self.text.push(' ');
        }
        let offset = self.text.chars().count();
        self.tokens.push(PlacedToken { offset, span });
        self.text.push_str(text);
    }

    fn needs_space_before(&self, next: &str) -> bool {
        // The path in `load a/b.txt` is many tokens.
        let is_in_path = self.text.starts_with("load ") && self.tokens.len() > 1;
        let is_attached = self.text.ends_with(NO_SPACE_AFTER) || next.starts_with(NO_SPACE_BEFORE);
        !self.text.is_empty() && !is_in_path && !is_attached
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text_of(tokens: &str) -> String {
        match syn::parse_str::<Command>(tokens) {
            Ok(command) => command.text,
            Err(error) => error.to_string(),
        }
    }

    #[test]
    fn spaces_go_where_a_command_may_have_them() {
        assert_eq!(text_of(r#"def a ( r#in ) "x"::"#), r#"def a(in) "x";"#);
        assert_eq!(text_of("combine C a = - 3 $ b"), "combine C a=-3 $b;");
        assert_eq!(text_of("load a / b . txt"), "load a/b.txt;");
    }

    #[test]
    fn nothing_can_end_the_command_early() {
        assert_eq!(text_of("a (b; c)"), "this cannot stand inside a command");
        let message = "a string in a command cannot contain a quote";
        assert_eq!(text_of(r#"eval "\"""#), message);
    }
}
