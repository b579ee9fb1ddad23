//! The grammar of `walnut!`.

use std::path::PathBuf;
use std::time::Duration;

use proc_macro2::{Span, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Ident, Lit, LitStr, Result, Token, Type, Visibility};
use walnut_compiler::internal::{Subject, parse_duration, parse_size};

use crate::command::Command;
use crate::evaluate::{Job, Request};

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(20);
const DEFAULT_MEMORY: u64 = 2 << 30;

pub struct Input {
    /// The path of the `walnut` crate, under whatever name the user knows it.
    pub library: TokenTree,
    home: Option<PathBuf>,
    timeout: Duration,
    max_memory: u64,
    pub items: Vec<Item>,
}

pub struct Item {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub kind: Kind,
}

pub enum Kind {
    Expression(Value),
    /// A `static` or a `const`.
    Named {
        keyword: Ident,
        name: Ident,
        declared: Option<Box<Type>>,
        value: Value,
    },
    Function(Function),
    Theorem(LitStr),
    Command(Command),
}

pub enum Value {
    Predicate(Option<Vec<Ident>>, LitStr),
    Word(Ident),
}

pub struct Function {
    pub name: Ident,
    pub parameters: Vec<(Ident, Integer)>,
    /// The variable that is solved for, and its type.
    pub result: Option<(Ident, Integer)>,
    pub predicate: LitStr,
}

/// The name of a primitive integer type.
pub struct Integer(pub Ident);

impl Integer {
    pub fn is_signed(&self) -> bool {
        self.0.to_string().starts_with('i')
    }

    pub fn is_wide(&self) -> bool {
        self.0.to_string().ends_with("128")
    }
}

impl Parse for Integer {
    fn parse(input: ParseStream) -> Result<Integer> {
        let span = input.span();
        let is_integer = |name: &Ident| {
            name.to_string()
                .strip_prefix(['u', 'i'])
                .is_some_and(|bits| ["8", "16", "32", "64", "128", "size"].contains(&bits))
        };
        input.parse().ok().filter(is_integer).map(Integer).ok_or_else(|| {
            Error::new(span, "expected an integer type: u8 to u128, usize, or in a negative base a signed one")
        })
    }
}

fn sees(input: ParseStream, word: &str) -> bool {
    input
        .cursor()
        .ident()
        .is_some_and(|(ident, _)| ident == word)
}

/// `|a, b|`, if it comes next.
fn closure_names(input: ParseStream) -> Result<Option<Vec<Ident>>> {
    if input.parse::<Option<Token![|]>>()?.is_none() {
        return Ok(None);
    }
    let mut names = Vec::new();
    while input.parse::<Option<Token![|]>>()?.is_none() {
        names.push(input.call(Ident::parse_any)?);
        if !input.peek(Token![|]) {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(Some(names))
}

impl Parse for Value {
    fn parse(input: ParseStream) -> Result<Value> {
        if sees(input, "word") {
            input.parse::<Ident>()?;
            return input.call(Ident::parse_any).map(Value::Word);
        }
        Ok(Value::Predicate(closure_names(input)?, input.parse()?))
    }
}

impl Parse for Function {
    fn parse(input: ParseStream) -> Result<Function> {
        input.parse::<Option<Token![const]>>()?;
        input.parse::<Token![fn]>()?;
        let (name, list): (Ident, _);
        name = input.parse()?;
        syn::parenthesized!(list in input);
        let parameter = |input: ParseStream| {
            Ok((
                input.parse()?,
                input.parse::<Token![:]>().and_then(|_| input.parse())?,
            ))
        };
        let parameters = Punctuated::<_, Token![,]>::parse_terminated_with(&list, parameter)?
            .into_iter()
            .collect();
        let mut returned = None;
        if input.parse::<Option<Token![->]>>()?.is_some() {
            match input.parse::<Ident>()? {
                kind if kind == "bool" => {}
                kind if kind == "Option" => {
                    returned = Some(input.parse::<Token![<]>().and_then(|_| input.parse())?);
                    input.parse::<Token![>]>()?;
                }
                kind => {
                    return Err(Error::new(
                        kind.span(),
                        "a function returns `bool`, or `Option<INTEGER>` with `= |result| \"...\"`",
                    ));
                }
            }
        }
        input.parse::<Token![=]>()?;
        let span = input.span();
        let result = match (closure_names(input)?, returned) {
            (None, None) => None,
            (Some(mut names), Some(kind)) if names.len() == 1 => Some((names.remove(0), kind)),
            _ => {
                return Err(Error::new(
                    span,
                    "a function with a result is written `fn f(n: u64) -> Option<u64> = |result| \"...\"`",
                ));
            }
        };
        Ok(Function {
            name,
            parameters,
            result,
            predicate: input.parse()?,
        })
    }
}

impl Parse for Item {
    fn parse(input: ParseStream) -> Result<Item> {
        let (attributes, visibility): (_, Visibility) =
            (input.call(Attribute::parse_outer)?, input.parse()?);
        let kind =
            if input.peek(Token![fn]) || (input.peek(Token![const]) && input.peek2(Token![fn])) {
                Kind::Function(input.parse()?)
            } else if input.peek(Token![static]) || input.peek(Token![const]) {
                let keyword = input.call(Ident::parse_any)?;
                let name = input.parse()?;
                let declared = input
                    .parse::<Option<Token![:]>>()?
                    .map(|_| input.parse())
                    .transpose()?;
                Kind::Named {
                    keyword,
                    name,
                    declared,
                    value: input.parse::<Token![=]>().and_then(|_| input.parse())?,
                }
            } else if sees(input, "theorem") {
                input.parse::<Ident>()?;
                input.call(Ident::parse_any)?;
                Kind::Theorem(input.parse::<Token![=]>().and_then(|_| input.parse())?)
            } else if matches!(visibility, Visibility::Inherited)
                && attributes
                    .iter()
                    .all(|attribute| attribute.path().is_ident("doc"))
            {
                return Ok(Item {
                    attributes: Vec::new(),
                    visibility,
                    kind: Kind::Command(input.parse()?),
                });
            } else {
                return Err(input.error("expected `fn`, `static`, `const` or `theorem`"));
            };
        if !input.is_empty() {
            input.parse::<Token![;]>()?;
        }
        Ok(Item {
            attributes,
            visibility,
            kind,
        })
    }
}

impl Parse for Input {
    fn parse(input: ParseStream) -> Result<Input> {
        let mut parsed = Input {
            library: input.parse()?,
            home: None,
            timeout: DEFAULT_TIMEOUT,
            max_memory: DEFAULT_MEMORY,
            items: Vec::new(),
        };
        input.parse::<Token![;]>()?;
        let ahead = input.fork();
        if input.peek(LitStr)
            || input.peek(Token![|])
            || (ahead.parse::<Value>().is_ok() && ahead.is_empty())
        {
            parsed.items.push(Item {
                attributes: Vec::new(),
                visibility: Visibility::Inherited,
                kind: Kind::Expression(input.parse()?),
            });
            input.parse::<Option<Token![,]>>()?;
            return Ok(parsed);
        }
        while !input.is_empty() {
            if ["home", "timeout", "max_memory"]
                .into_iter()
                .any(|setting| sees(input, setting))
            {
                parsed.setting(input)?;
            } else if input.parse::<Option<Token![;]>>()?.is_none() {
                parsed.items.push(input.parse()?);
            }
        }
        Ok(parsed)
    }
}

fn crate_folder() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR")
        .unwrap_or_default()
        .into()
}

impl Input {
    fn setting(&mut self, input: ParseStream) -> Result<()> {
        let (setting, span): (Ident, Span) = (input.parse()?, input.span());
        let text = match input.parse()? {
            Lit::Str(text) => text.value(),
            other => quote::ToTokens::to_token_stream(&other).to_string(),
        };
        match setting.to_string().as_str() {
            "timeout" => {
                self.timeout = parse_duration(&text).map_err(|cause| Error::new(span, cause))?
            }
            "max_memory" => {
                self.max_memory = parse_size(&text).map_err(|cause| Error::new(span, cause))?
            }
            _ if self.home.is_some() || !self.items.is_empty() => {
                return Err(Error::new(
                    setting.span(),
                    "`home` is given once, before the definitions",
                ));
            }
            _ if !crate_folder().join(&text).is_dir() => {
                return Err(Error::new(
                    span,
                    format!("there is no folder {text:?}, relative to the crate's Cargo.toml"),
                ));
            }
            _ => self.home = Some(crate_folder().join(text)),
        }
        Ok(())
    }

    pub fn job(&self) -> Job {
        let names = |names: &mut dyn Iterator<Item = &Ident>| {
            names.map(|name| name.unraw().to_string()).collect()
        };
        let request = |item: &Item| match &item.kind {
            Kind::Command(command) => Request::Command(command.text.clone()),
            Kind::Theorem(sentence) => Request::Theorem(sentence.value()),
            Kind::Expression(value) | Kind::Named { value, .. } => match value {
                Value::Word(name) => Request::Tables(name.unraw().to_string(), Subject::Word),
                Value::Predicate(order, text) => Request::Tables(
                    text.value(),
                    Subject::Predicate(order.as_ref().map(|order| names(&mut order.iter()))),
                ),
            },
            Kind::Function(Function {
                parameters,
                result,
                predicate,
                ..
            }) => {
                let subject = if result.is_some() {
                    Subject::Function
                } else {
                    Subject::Test
                };
                Request::Tables(
                    predicate.value(),
                    subject(names(
                        &mut parameters
                            .iter()
                            .chain(result)
                            .map(|parameter| &parameter.0),
                    )),
                )
            }
        };
        let requests = self.items.iter().map(request).collect();
        Job {
            folder: crate_folder(),
            home: self.home.clone(),
            timeout: self.timeout,
            max_memory: self.max_memory,
            requests,
        }
    }
}
