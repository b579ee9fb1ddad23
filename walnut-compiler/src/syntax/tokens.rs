//! Splits a predicate into tokens.
//!
//! Macros are expanded on the way, so the parser never sees one. Their text is not in the source,
//! so their tokens and errors point at the call.

mod constants;
mod macros;

pub(crate) use constants::Constants;
pub(super) use constants::number;
use macros::Expander;
pub(super) use macros::Templates;
use num_bigint::BigInt;

use super::ast::{Operator, Quantifier};
use super::cursor::Cursor;
use crate::base::diagnostic::{Diagnostic, Result, Span};
use crate::base::limits;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(BigInt),
    /// A variable or a word.
    Name(String),
    /// `$name`
    Automaton(String),
    /// `?name`
    System(String),
    Quantifier(Quantifier),
    Operator(Operator),
    /// One of [`MARKS`].
    Mark(char),
    End,
}

#[derive(Clone)]
pub(super) struct SpannedToken {
    pub token: Token,
    pub span: Span,
}

const QUANTIFIERS: [(&str, Quantifier); 3] = [
    ("E", Quantifier::Exists),
    ("A", Quantifier::All),
    ("I", Quantifier::Infinitely),
];

/// Punctuation, and the operators that stand before their operand.
const MARKS: [(&str, char); 11] = [
    ("{", '{'),
    ("}", '}'),
    (":", ':'),
    ("(", '('),
    (")", ')'),
    ("[", '['),
    ("]", ']'),
    (",", ','),
    ("~", '~'),
    ("_", '_'),
    ("`", '`'),
];

/// What may stand before the digits of a letter, or of the end of a range.
pub(super) const SIGNS: [(&str, i32); 3] = [("+", 1), ("-", -1), ("_", -1)];

/// The tokens of the part `span` of `text`. The last one is [`Token::End`].
pub(super) fn tokenize(
    text: &str,
    span: Span,
    templates: Templates,
    constants: &Constants,
) -> Result<Vec<SpannedToken>> {
    let mut tokenizer = Tokenizer {
        tokens: Vec::new(),
        expander: Expander::new(templates),
        constants,
    };
    tokenizer.scan(Cursor::quoted(text, span), None)?;
    tokenizer.tokens.push(SpannedToken {
        token: Token::End,
        span: Span::new(span.end, span.end),
    });
    Ok(tokenizer.tokens)
}

struct Tokenizer<'a> {
    tokens: Vec<SpannedToken>,
    expander: Expander<'a>,
    constants: &'a Constants,
}

/// Where the text of a macro came from.
#[derive(Clone, Copy)]
struct Expansion {
    /// The only call of the chain that is in the source.
    outermost_call: Span,
    /// The number of calls in the chain.
    depth: usize,
}

impl Tokenizer<'_> {
    /// Reads all of the source, or all of an expansion.
    fn scan(&mut self, mut cursor: Cursor, within: Option<Expansion>) -> Result<()> {
        while !cursor.at_end() {
            let start = cursor.position;
            if cursor.eat("#") {
                self.macro_call(&mut cursor, start, within)?;
                continue;
            }
            let token = token(&mut cursor, self.constants)?;
            let span = match within {
                Some(expansion) => expansion.outermost_call,
                None => cursor.since(start),
            };
            self.tokens.push(SpannedToken { token, span });
        }
        Ok(())
    }

    /// Reads the rest of the call whose `#` is at `start`, and then its expansion.
    fn macro_call(
        &mut self,
        cursor: &mut Cursor,
        start: usize,
        within: Option<Expansion>,
    ) -> Result<()> {
        let name = cursor.name("the name of a macro")?;
        let arguments = macros::arguments(cursor, start)?;
        let text = self.expander.expand(&name, &arguments)?;
        let mut expansion = within.unwrap_or(Expansion {
            outermost_call: cursor.since(start),
            depth: 0,
        });
        expansion.depth += 1;
        if expansion.depth > limits::MACRO_DEPTH {
            let message = format!(
                "macros call one another more than {} deep, at #{}",
                limits::MACRO_DEPTH,
                name.text
            );
            return Err(Diagnostic::error(message).hinting("a macro cannot call itself"));
        }
        let expanded = Cursor::quoted(&text, Span::new(0, text.len()));
        match self.scan(expanded, Some(expansion)) {
            Err(error) if within.is_none() => {
                Err(error.in_expansion(expansion.outermost_call, &name.text))
            }
            scanned => scanned,
        }
    }
}

fn token(cursor: &mut Cursor, constants: &Constants) -> Result<Token> {
    if cursor.sees_digit() {
        return Ok(Token::Number(number(cursor)?));
    }
    if let Some(value) = constants::named(cursor, constants)? {
        return Ok(Token::Number(value));
    }
    // Quantifiers come before names, so that `Ex` is two tokens. A dot keeps `.EVEN` whole.
    if let Some(quantifier) = cursor.eat_one_of(&QUANTIFIERS) {
        return Ok(Token::Quantifier(quantifier));
    }
    let start = cursor.position;
    if cursor.sees_name() || cursor.eat(".") {
        if cursor.sees_digit() {
            let error = Diagnostic::error("a number here cannot have a decimal point")
                .at(cursor.since(start));
            return Err(
                error.hinting("beside `sqrt` and in `bounds`, write a fraction such as `49/100`")
            );
        }
        return Ok(Token::Name(cursor.name("the name of a word")?.text));
    }
    if let Some(mark) = cursor.eat_one_of(&MARKS) {
        return Ok(Token::Mark(mark));
    }
    if let Some(operator) = cursor.eat_one_of(&Operator::SPELLINGS) {
        return Ok(Token::Operator(operator));
    }
    if cursor.eat("$") {
        let name = cursor.name("the name of an automaton")?;
        return Ok(Token::Automaton(name.text));
    }
    if cursor.eat("?") {
        return match cursor.identifier() {
            Some(name) => Ok(Token::System(name.text)),
            None => Err(cursor.expected("a number system")),
        };
    }
    if cursor.eat("@") {
        let sign = cursor.eat_one_of(&SIGNS).unwrap_or(1);
        return Ok(Token::Number(number(cursor)? * sign));
    }
    Err(stray_character(cursor))
}

/// The error for a character that starts no token, with a hint if it is a habit from elsewhere.
fn stray_character(cursor: &mut Cursor) -> Diagnostic {
    let character = cursor.peek();
    let error = cursor.expected("a term or an operator");
    match character {
        Some('!') => error.hinting("negation is `~`, and inequality is `!=`"),
        Some(';') => error.hinting("is a closing quote missing before this?"),
        _ => error,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::ast::{Comparison, Connective};
    use crate::syntax::cursor::Name;

    fn template(name: &Name) -> Result<String> {
        let template = match name.text.as_str() {
            "less" => "%0 < %1",
            "tens" => "%10",
            _ => "#again()",
        };
        Ok(template.to_string())
    }

    fn spanned(text: &str) -> Result<Vec<SpannedToken>> {
        tokenize(text, Span::new(0, text.len()), &template, &Constants::new())
    }

    fn tokens(text: &str) -> Vec<Token> {
        let spanned = spanned(text).unwrap();
        spanned.into_iter().map(|each| each.token).collect()
    }

    fn error(text: &str) -> String {
        spanned(text).err().unwrap().message().to_string()
    }

    #[test]
    fn each_kind_of_token_is_read() {
        let expected = [
            Token::System("lsd_2".into()),
            Token::Quantifier(Quantifier::Exists),
            Token::Name("x".into()),
            Token::Name("EVEN".into()),
            Token::Operator(Operator::Comparison(Comparison::AtMost)),
            Token::Number(BigInt::from(-1)),
            Token::Operator(Operator::Connective(Connective::Iff)),
            Token::Mark('~'),
            Token::Automaton("f".into()),
            Token::End,
        ];
        assert_eq!(tokens("?lsd_2 Ex .EVEN<=@-1<=>~$f"), expected);
    }

    #[test]
    fn typography_and_comments_change_nothing() {
        assert_eq!(tokens("∀n n≥1 ⇒ $\u{fb01}b"), tokens("An n>=1 => $fib"));
        assert_eq!(tokens("x\n  # not #less(a)\n= 1"), tokens("x = 1"));
    }

    #[test]
    fn macros_paste_their_arguments() {
        assert_eq!(tokens("#less($f(a,b), T[i])"), tokens("$f(a,b) < T[i]"));
        assert_eq!(tokens("#tens(1, 2)"), tokens("20"));
        assert_eq!(tokens("#tens(0,1,2,3,4,5,6,7,8,9,x)"), tokens("x"));
    }

    #[test]
    fn the_tokens_of_a_macro_point_at_its_call() {
        let spanned = spanned("~#less(#tens(1,2),y)").unwrap();
        let spans: Vec<_> = spanned.iter().map(|each| each.span.range()).collect();
        assert_eq!(spans, [0..1, 1..20, 1..20, 1..20, 20..20]);
    }

    #[test]
    fn faulty_calls_are_errors() {
        assert_eq!(error("#less(x)"), "#less uses %1, but is given 1 argument");
        assert_eq!(error("#less(x, (y)"), "this `(` is never closed");
        assert_eq!(
            error("#again()"),
            "macros call one another more than 64 deep, at #again, in the expansion of #again"
        );
    }
}
