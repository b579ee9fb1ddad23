//! Parses a predicate by precedence climbing.
//!
//! A `?system` is not part of the grammar: it may stand between any two tokens, and holds until the
//! bracket or argument that it is in ends. So the parser takes it in while it looks for the next
//! token, and notes in each node which one is in force.

use super::ast::{
    Ambient, Arithmetic, Builtin, Comparison, Connective, Expr, ExprKind, Irrational, Link,
    Operator, Predicate, Quantifier,
};
use super::cursor::Name;
use super::tokens::{Constants, SpannedToken, Templates, Token, tokenize};
use crate::base::diagnostic::{Diagnostic, Result, Span, abridged, fail};
use crate::base::limits;

/// Every operator binds tighter than this.
const BELOW_ALL_OPERATORS: u8 = 0;

#[derive(Clone, Copy)]
struct Brackets {
    open: char,
    close: char,
}

const ROUND: Brackets = Brackets {
    open: '(',
    close: ')',
};
const SQUARE: Brackets = Brackets {
    open: '[',
    close: ']',
};
const CURLY: Brackets = Brackets {
    open: '{',
    close: '}',
};

/// Parses the part `span` of `text`.
pub(crate) fn parse_predicate(
    text: &str,
    span: Span,
    templates: Templates,
    constants: &Constants,
) -> Result<Predicate> {
    whole_predicate(text, span, templates, constants, false).map_err(Diagnostic::of_syntax)
}

/// The same for an expression over the real numbers.
pub(crate) fn parse_real(
    text: &str,
    span: Span,
    templates: Templates,
    constants: &Constants,
) -> Result<Predicate> {
    whole_predicate(text, span, templates, constants, true).map_err(Diagnostic::of_syntax)
}

fn whole_predicate(
    text: &str,
    span: Span,
    templates: Templates,
    constants: &Constants,
    is_real: bool,
) -> Result<Predicate> {
    let mut tokens = tokenize(text, span, templates, constants)?;
    let is_irrational = |pair: &[SpannedToken]| match (&pair[0].token, &pair[1].token) {
        (Token::Name(name), Token::Mark('(')) => Irrational::named(name).is_some(),
        _ => false,
    };
    let has_minus_signs = is_real || tokens.windows(2).any(is_irrational);
    tokens.reverse();
    let mut parser = Parser {
        text,
        tokens,
        previous: span,
        systems: Vec::new(),
        ambient: None,
        depth: 0,
        has_minus_signs,
        is_under_root: false,
    };
    let root = parser.expression()?;
    match *parser.peek() {
        Token::End => Ok(Predicate {
            root,
            systems: parser.systems,
        }),
        Token::Mark(mark @ (')' | ']' | '}')) => {
            fail!(parser.next().span => "this `{mark}` closes nothing")
        }
        _ => Err(parser.missing_operator("an operator")),
    }
}

struct Parser<'a> {
    text: &'a str,
    /// In reverse, so that the next one is popped. [`Token::End`] is never removed.
    tokens: Vec<SpannedToken>,
    /// Where the token last taken stands.
    previous: Span,
    systems: Vec<Name>,
    ambient: Ambient,
    /// Operands inside one another. All recursion passes through one, so this bounds the stack.
    depth: usize,
    /// Whether `-` may stand for `_`. That is so beside real numbers, whose exact texts begin with it.
    has_minus_signs: bool,
    /// There `^` is a power.
    is_under_root: bool,
}

/// Taking tokens.
impl Parser<'_> {
    /// The next token, after any `?system` before it has come into force.
    fn peek(&mut self) -> &Token {
        while let Some(next) = self.tokens.last_mut()
            && let Token::System(text) = &mut next.token
        {
            self.ambient = Some(self.systems.len());
            self.systems.push(Name {
                text: std::mem::take(text),
                span: next.span,
            });
            self.tokens.pop();
        }
        let next = &mut self.tokens.last_mut().expect("the end stays").token;
        if self.is_under_root && *next == Token::Operator(Operator::Connective(Connective::Xor)) {
            *next = Token::Operator(Operator::Power);
        }
        next
    }

    fn next(&mut self) -> SpannedToken {
        let next = if *self.peek() == Token::End {
            self.tokens[0].clone()
        } else {
            self.tokens.pop().expect("a token was just seen")
        };
        self.previous = next.span;
        next
    }

    fn sees(&mut self, mark: char) -> bool {
        *self.peek() == Token::Mark(mark)
    }

    fn eat(&mut self, mark: char) -> bool {
        let is_next = self.sees(mark);
        if is_next {
            self.next();
        }
        is_next
    }
}

/// The grammar.
impl Parser<'_> {
    /// As long an expression as there is.
    fn expression(&mut self) -> Result<Expr> {
        self.tighter_than(BELOW_ALL_OPERATORS)
    }

    /// An expression whose operators all bind tighter than `precedence`.
    fn tighter_than(&mut self, precedence: u8) -> Result<Expr> {
        let mut left = self.operand()?;
        while let Token::Operator(operator) = *self.peek()
            && operator.precedence() > precedence
        {
            let ambient = self.ambient;
            let links = self.links(operator.precedence())?;
            left = Expr {
                span: left.span.to(self.previous),
                ambient,
                kind: ExprKind::Chain(Box::new(left), links),
            };
        }
        Ok(left)
    }

    /// The operators of exactly this `precedence` that come next, each with its right operand.
    fn links(&mut self, precedence: u8) -> Result<Vec<Link>> {
        let mut links = Vec::new();
        while let Token::Operator(operator) = *self.peek()
            && operator.precedence() == precedence
        {
            let span = self.next().span;
            let ambient = self.ambient;
            let operand = self.tighter_than(precedence)?;
            links.push(Link {
                operator,
                span,
                ambient,
                operand,
            });
        }
        Ok(links)
    }

    fn operand(&mut self) -> Result<Expr> {
        let before = self.previous;
        let SpannedToken { token, span } = self.next();
        if self.depth == limits::NESTING {
            fail!(span => "this predicate is nested more than {} deep", limits::NESTING);
        }
        self.depth += 1;
        let mut ambient = self.ambient;
        let kind = match token {
            Token::Number(value) => ExprKind::Number(value),
            Token::Mark('_') => ExprKind::Negate(Box::new(self.operand()?)),
            Token::Operator(Operator::Arithmetic(Arithmetic::Subtract)) if self.has_minus_signs => {
                ExprKind::Negate(Box::new(self.operand()?))
            }
            Token::Mark('~') => ExprKind::Not(Box::new(self.up_to_connective()?)),
            Token::Mark('`') => ExprKind::Reverse(Box::new(self.up_to_connective()?)),
            Token::Mark('(') => {
                // Parentheses make no node; they only widen the span of what is inside.
                let inner = self.enclosed(span, ROUND)?;
                ambient = inner.ambient;
                inner.kind
            }
            Token::Quantifier(quantifier) => self.quantified(quantifier, span)?,
            Token::Automaton(text) => self.call(Name { text, span })?,
            Token::Name(text) => {
                let name = Name { text, span };
                match Builtin::named(&name.text) {
                    Some(Builtin::Extremum(extremum)) if self.eat('{') => {
                        let (variable, body);
                        (variable, ambient, body) = self.set_builder(&name)?;
                        ExprKind::Extreme(extremum, variable, Box::new(body))
                    }
                    None if name.text == "sum" && self.eat('{') => {
                        let kind;
                        (kind, ambient) = self.sum()?;
                        kind
                    }
                    Some(function) if self.sees('(') => self.builtin(function, span)?,
                    None if let Some(function) = Irrational::named(&name.text)
                        && self.sees('(') =>
                    {
                        self.irrational(function, &name)?
                    }
                    _ => self.variable_or_word(name)?,
                }
            }
            token => return Err(self.missing_operand(before, &SpannedToken { token, span })),
        };
        let span = span.to(self.previous);
        let operand = self.power_of(Expr {
            kind,
            span,
            ambient,
        })?;
        self.depth -= 1;
        Ok(operand)
    }

    /// `base` with its exponent, if one follows. So `_2**2` is -4, as on paper.
    fn power_of(&mut self, base: Expr) -> Result<Expr> {
        if *self.peek() != Token::Operator(Operator::Power) {
            return Ok(base);
        }
        let ambient = self.ambient;
        let link = Link {
            operator: Operator::Power,
            span: self.next().span,
            ambient,
            operand: self.operand()?,
        };
        Ok(Expr {
            span: base.span.to(self.previous),
            ambient,
            kind: ExprKind::Chain(Box::new(base), vec![link]),
        })
    }

    /// What `~` applies to: `~x<y & p` is `(~(x<y)) & p`.
    fn up_to_connective(&mut self) -> Result<Expr> {
        let tightest_connective = Operator::Connective(Connective::And);
        self.tighter_than(tightest_connective.precedence())
    }

    /// The expression after the bracket at `opened_at`. A `?system` inside ends with it.
    fn enclosed(&mut self, opened_at: Span, brackets: Brackets) -> Result<Expr> {
        let outer = self.ambient;
        let inner = self.expression()?;
        self.close(opened_at, brackets)?;
        self.ambient = outer;
        Ok(inner)
    }

    fn close(&mut self, opened_at: Span, brackets: Brackets) -> Result<()> {
        let Brackets { open, close } = brackets;
        if *self.peek() == Token::End {
            fail!(opened_at => "this `{open}` is never closed");
        }
        if !self.eat(close) {
            return Err(self.missing_operator(&format!("an operator or `{close}`")));
        }
        Ok(())
    }

    /// The variables and the body after the quantifier at `span`.
    fn quantified(&mut self, quantifier: Quantifier, span: Span) -> Result<ExprKind> {
        let mut variables = vec![self.bound_variable(span)?];
        let first = variables[0].span;
        while self.eat(',') {
            variables.push(self.bound_variable(span)?);
        }
        let lacks_body = matches!(
            self.peek(),
            Token::Operator(_) | Token::Mark(')' | ']' | '}') | Token::End
        );
        if lacks_body && span.end == first.start {
            return Err(self.variable_like_quantifier(span, first));
        }
        let body = self.expression()?;
        Ok(ExprKind::Quantified(quantifier, variables, Box::new(body)))
    }

    fn bound_variable(&mut self, quantifier: Span) -> Result<Name> {
        let next = self.next();
        let is_indexed = next.token == Token::Mark('[') || self.sees('[');
        if is_indexed {
            return Err(self.word_like_quantifier(quantifier, &next));
        }
        let Token::Name(text) = next.token else {
            let hint = "a variable cannot start with A, E or I, which are the quantifiers";
            let error = self.unexpected("a variable after the quantifier", &next);
            return Err(error.hinting(hint));
        };
        let span = next.span;
        Ok(Name { text, span })
    }

    /// The arguments after `$name`.
    fn call(&mut self, name: Name) -> Result<ExprKind> {
        if !self.sees('(') {
            let what = format!("`(` and the arguments of ${}", name.text);
            let found = self.next();
            return Err(self.unexpected(&what, &found));
        }
        Ok(ExprKind::Call(name, self.arguments()?))
    }

    /// The arguments after the name of `function`, which is at `span`.
    fn builtin(&mut self, function: Builtin, span: Span) -> Result<ExprKind> {
        let arguments = self.arguments()?;
        let given = arguments.len();
        let (is_right, wanted) = match function {
            Builtin::Abs | Builtin::DigitSum => (given == 1, "1 argument"),
            Builtin::If => (given == 3, "a statement and 2 numbers"),
            Builtin::Extremum(_) | Builtin::Bitwise(_) => (given >= 2, "2 or more arguments"),
        };
        if !is_right {
            let name = function.name();
            fail!(span.to(self.previous) => "`{name}` takes {wanted}, but is given {given}");
        }
        Ok(ExprKind::Builtin(function, arguments))
    }

    fn irrational(&mut self, function: Irrational, name: &Name) -> Result<ExprKind> {
        let outer = std::mem::replace(&mut self.is_under_root, true);
        let arguments = self.arguments()?;
        self.is_under_root = outer;
        let (most, wanted) = match function {
            Irrational::SquareRoot => (1, "1 argument"),
            Irrational::Root => (2, "a polynomial, and perhaps the number of a root"),
        };
        if !(1..=most).contains(&arguments.len()) {
            fail!(name.span.to(self.previous) => "`{}` takes {wanted}, but is given {}", name.text, arguments.len());
        }
        Ok(ExprKind::Irrational(function, arguments))
    }

    /// A list in parentheses, which comes next. A `?system` inside an argument ends with it.
    fn arguments(&mut self) -> Result<Vec<Expr>> {
        let opened_at = self.next().span;
        let outer = self.ambient;
        let mut arguments = Vec::new();
        if !self.sees(')') {
            arguments.push(self.expression()?);
            while self.eat(',') {
                self.ambient = outer;
                arguments.push(self.expression()?);
            }
        }
        self.close(opened_at, ROUND)?;
        self.ambient = outer;
        Ok(arguments)
    }

    /// The rest of `min{m: p}`: the variable, the system at the start of `p`, and `p`.
    fn set_builder(&mut self, function: &Name) -> Result<(Name, Ambient, Expr)> {
        let (opened_at, outer) = (self.previous, self.ambient);
        let (first, second) = (self.next(), self.next());
        let (Token::Name(text), Token::Mark(':')) = (first.token.clone(), &second.token) else {
            let error = match first.token {
                Token::Name(_) => self.unexpected("`:` after the variable", &second),
                _ => self.unexpected("a variable", &first),
            };
            let name = &function.text;
            return Err(error.hinting(format!("write `{name}{{m: m>n}}`, or `{name}(a, b)`")));
        };
        self.peek();
        let ambient = self.ambient;
        let body = self.enclosed(opened_at, CURLY)?;
        self.ambient = outer;
        let span = first.span;
        Ok((Name { text, span }, ambient, body))
    }

    /// The rest of `sum{i, j: p: t}`, and the system at the start of `p`. That one holds in `t` too.
    fn sum(&mut self) -> Result<(ExprKind, Ambient)> {
        const HINT: &str = "write `sum{i: i<n: T[i]}`, with the variables, their range and a term";
        let (opened_at, outer) = (self.previous, self.ambient);
        let mut variables = Vec::new();
        while variables.is_empty() || self.eat(',') {
            let next = self.next();
            let Token::Name(text) = next.token else {
                return Err(self.unexpected("a variable", &next).hinting(HINT));
            };
            let span = next.span;
            variables.push(Name { text, span });
        }
        let colon = |parser: &mut Self, before: &str| {
            if parser.eat(':') {
                return Ok(());
            }
            let found = parser.next();
            Err(parser
                .unexpected(&format!("`:` and {before}"), &found)
                .hinting(HINT))
        };
        colon(self, "a statement")?;
        self.peek();
        let ambient = self.ambient;
        let range = self.expression()?;
        colon(self, "a term")?;
        self.ambient = ambient;
        let term = self.enclosed(opened_at, CURLY)?;
        self.ambient = outer;
        Ok((ExprKind::Sum(variables, Box::new([range, term])), ambient))
    }

    /// A name is a word if indices follow it.
    fn variable_or_word(&mut self, name: Name) -> Result<ExprKind> {
        let mut indices = Vec::new();
        while self.eat('[') {
            indices.push(self.enclosed(self.previous, SQUARE)?);
        }
        if !indices.is_empty() {
            return Ok(ExprKind::Index(name, indices));
        }
        if self.sees('(') {
            return Err(called_variable(&name));
        }
        Ok(ExprKind::Variable(name.text))
    }
}

/// Errors, with hints for the usual slips.
impl Parser<'_> {
    fn written_at(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    fn unexpected(&self, what: &str, found: &SpannedToken) -> Diagnostic {
        let shown = match found.token {
            Token::End => "the end".to_string(),
            _ => format!("`{}`", abridged(self.written_at(found.span))),
        };
        let error = Diagnostic::error(format!("expected {what}, found {shown}")).at(found.span);
        match found.token {
            Token::Mark('{') => error.hinting("group with parentheses"),
            Token::Mark(':') => error.hinting("is a closing quote missing before this?"),
            _ => error,
        }
    }

    fn missing_operator(&mut self, what: &str) -> Diagnostic {
        let previous = self.written_at(self.previous);
        let follows_number = previous.bytes().all(|byte| byte.is_ascii_digit());
        let found = self.next();
        let error = self.unexpected(what, &found);
        match found.token {
            Token::Name(name) if ["and", "or"].contains(&&*name) => {
                error.hinting("statements are joined by `&` and `|`")
            }
            Token::Name(_) | Token::Mark('(') if follows_number => {
                error.hinting("write a product with `*`, as in `2*n`")
            }
            _ => error,
        }
    }

    /// `before` is the place of the token before the one that was `found`.
    fn missing_operand(&self, before: Span, found: &SpannedToken) -> Diagnostic {
        let error = self.unexpected("a term or a formula", found);
        let Token::Operator(operator) = found.token else {
            return error;
        };
        let before = self.written_at(before);
        let is_doubled = before == self.written_at(found.span);
        match operator {
            Operator::Arithmetic(Arithmetic::Subtract) => {
                error.hinting("a negative number is written `_1`, and a negative letter `@-1`")
            }
            Operator::Comparison(Comparison::Equal) | Operator::Connective(_) if is_doubled => {
                error.hinting("write this operator once")
            }
            Operator::Connective(Connective::Or) => {
                error.hinting("an absolute value is written `abs(a-b)`")
            }
            Operator::Comparison(Comparison::Greater) if before == "-" => {
                error.hinting("implication is `=>`")
            }
            _ => error,
        }
    }

    /// For `x<END`, whose `E` was taken for a quantifier.
    fn variable_like_quantifier(&self, quantifier: Span, variable: Span) -> Diagnostic {
        let both = quantifier.to(variable);
        let [name, letter, rest] =
            [both, quantifier, variable].map(|span| abridged(self.written_at(span)));
        let message = format!(
            "`{name}` is the quantifier `{letter}` of `{rest}`, and no statement follows it"
        );
        let hint = format!(
            "a variable cannot start with A, E or I: write `{}`",
            name.to_lowercase()
        );
        Diagnostic::error(message).at(both).hinting(hint)
    }

    /// For `EVEN[n]` or `E[n]`, whose first letter was taken for a quantifier.
    fn word_like_quantifier(&self, quantifier: Span, next: &SpannedToken) -> Diagnostic {
        let both = quantifier.to(next.span);
        let name = match next.token {
            Token::Name(_) => abridged(self.written_at(both)),
            _ => abridged(self.written_at(quantifier)),
        };
        Diagnostic::error(format!("`{name}` starts like a quantifier"))
            .at(both)
            .hinting(format!("put a dot before such a word: `.{name}[n]`"))
    }
}

fn called_variable(Name { text, span }: &Name) -> Diagnostic {
    let hint = format!(
        "call an automaton as `${text}(...)`, a macro as `#{text}(...)`; \
         index a word as `{text}[...]`"
    );
    Diagnostic::error(format!("`{text}` is a variable, and cannot be called"))
        .at(*span)
        .hinting(hint)
}
