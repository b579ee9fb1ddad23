//! The grammar of `walnut!`.
//!
//! Whatever does not start like one of the macro's own items is taken for a Walnut command, and is
//! left to the compiler's parser. So every command works in the macro without being named here.

use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, Lit, LitStr, Result, Token, Visibility};
use walnut_compiler::internal::{TableSize, parse_duration, parse_size};

use crate::input::{
    Constant, Input, Item, ItemForm, PredicateOrWord, Settings, Theorem, is_lint_level,
    may_be_condition,
};
use crate::integer::{Integer, Integers};
use crate::recovery::{attempt, missing_semicolon};

/// So that a predicate that explodes fails the build, and does not bring down the machine.
const DEFAULT_MAX_MEMORY: u64 = 2 << 30;

const SETTING_NAMES: [&str; 4] = ["home", "timeout", "max_memory", "tables"];

impl Parse for Input {
    fn parse(tokens: ParseStream) -> Result<Input> {
        let mut input = Input {
            library: tokens.parse()?,
            settings: default_settings(),
            items: Vec::new(),
        };
        tokens.parse::<Token![;]>()?;
        if is_expression(tokens) {
            let form = ItemForm::Expression(tokens.parse()?);
            input.items.push(Item::bare(form));
            tokens.parse::<Option<Token![,]>>()?;
            return Ok(input);
        }
        let mut integers = Integers::default();
        while !tokens.is_empty() {
            if tokens.peek(Token![;]) {
                tokens.parse::<Token![;]>()?;
            } else if SETTING_NAMES.iter().any(|name| next_is(tokens, name)) {
                let setting = attempt(tokens, |tokens| parse_setting(tokens, &mut input));
                input.items.extend(setting.err().map(Item::from));
            } else {
                match attempt(tokens, |tokens| parse_item(tokens, &mut integers)) {
                    Ok(item) => {
                        let mistake = missing_semicolon(&item, tokens);
                        input.items.push(item);
                        input.items.extend(mistake.map(Item::from));
                    }
                    Err(mistake) => input.items.push(mistake.into()),
                }
            }
        }
        Ok(input)
    }
}

fn default_settings() -> Settings {
    let crate_folder = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    Settings {
        crate_folder: crate_folder.into(),
        home: None,
        timeout: None,
        max_memory: DEFAULT_MAX_MEMORY,
        table_size: TableSize::Fast,
    }
}

/// Whether the next token is this identifier.
pub fn next_is(tokens: ParseStream, identifier: &str) -> bool {
    match tokens.cursor().ident() {
        Some((next, _)) => next == identifier,
        None => false,
    }
}

fn is_expression(tokens: ParseStream) -> bool {
    if tokens.peek(LitStr) || tokens.peek(Token![|]) {
        return true;
    }
    // `word` is also a command, so `word NAME` is an expression only if nothing follows.
    let ahead = tokens.fork();
    ahead.parse::<PredicateOrWord>().is_ok() && ahead.is_empty()
}

/// One of the [`SETTING_NAMES`] and a literal.
fn parse_setting(tokens: ParseStream, input: &mut Input) -> Result<()> {
    let name: Ident = tokens.parse()?;
    let literal_span = tokens.span();
    let text = match tokens.parse()? {
        Lit::Str(string) => string.value(),
        other => other.to_token_stream().to_string(),
    };
    let settings = &mut input.settings;
    if name == "timeout" {
        let timeout = parse_duration(&text);
        settings.timeout = Some(timeout.map_err(|cause| Error::new(literal_span, cause))?);
    } else if name == "tables" {
        settings.table_size = match text.as_str() {
            "fast" => TableSize::Fast,
            "small" => TableSize::Small,
            _ => return Err(Error::new(literal_span, r#"expected "small" or "fast""#)),
        };
    } else if name == "max_memory" {
        let max_memory = parse_size(&text);
        settings.max_memory = max_memory.map_err(|cause| Error::new(literal_span, cause))?;
    } else {
        let is_mistake = |item: &Item| matches!(item.form, ItemForm::Mistake(_));
        if settings.home.is_some() || !input.items.iter().all(is_mistake) {
            let message = "`home` is given once, before the definitions";
            return Err(Error::new(name.span(), message));
        }
        let home = settings.crate_folder.join(&text);
        if !home.is_dir() {
            let message =
                format!("there is no folder {text:?}, relative to the crate's Cargo.toml");
            return Err(Error::new(literal_span, message));
        }
        settings.home = Some(home);
    }
    Ok(())
}

/// An item, up to its semicolon.
fn parse_item(tokens: ParseStream, integers: &mut Integers) -> Result<Item> {
    let attributes = tokens.call(Attribute::parse_outer)?;
    let visibility = tokens.parse()?;
    let is_plain = can_precede_command(&attributes, &visibility);
    let form = if Integer::is_defined_next(tokens) || (is_plain && tokens.peek(Token![use])) {
        parse_integer(tokens, &attributes, integers)?
    } else if let Some(form) = parse_own_form(tokens)? {
        form
    } else if is_plain {
        ItemForm::Command(tokens.parse()?)
    } else {
        return Err(tokens.error("expected `fn`, `static`, `const` or `theorem`"));
    };
    Ok(Item {
        attributes,
        visibility,
        form,
    })
}

fn parse_integer(
    tokens: ParseStream,
    attributes: &[Attribute],
    integers: &mut Integers,
) -> Result<ItemForm> {
    let integer: Integer = tokens.parse()?;
    if attributes.iter().any(may_be_condition) {
        let message = "a macro cannot tell whether `cfg` keeps this constant; \
                       put the `cfg` on the whole block";
        return Err(Error::new(integer.name.span(), message));
    }
    let value = integers.define(&integer);
    Ok(ItemForm::Integer(Box::new(integer), value))
}

/// `None` if the tokens do not start like one of the macro's own items.
fn parse_own_form(tokens: ParseStream) -> Result<Option<ItemForm>> {
    let is_const_fn = tokens.peek(Token![const]) && tokens.peek2(Token![fn]);
    Ok(Some(if is_const_fn || tokens.peek(Token![fn]) {
        ItemForm::Function(tokens.parse()?)
    } else if tokens.peek(Token![static]) || tokens.peek(Token![const]) {
        ItemForm::Constant(tokens.parse()?)
    } else if next_is(tokens, "theorem") {
        ItemForm::Theorem(tokens.parse()?)
    } else {
        return Ok(None);
    }))
}

/// Whether an attribute or a whole item of the macro's own comes next. No command has either in it,
/// though its names may be `fn` or `static`.
pub fn own_item_is_next(tokens: ParseStream) -> bool {
    let ahead = tokens.fork();
    if tokens.peek(Token![#]) && tokens.peek2(syn::token::Bracket) {
        return true;
    }
    ahead.parse::<Visibility>().is_ok()
        && (Integer::is_defined_next(&ahead) || matches!(parse_own_form(&ahead), Ok(Some(_))))
}

/// A command leaves no Rust item, so only the levels of its warnings may stand before it, and doc
/// comments, which are dropped.
fn can_precede_command(attributes: &[Attribute], visibility: &Visibility) -> bool {
    let is_allowed =
        |attribute: &Attribute| attribute.path().is_ident("doc") || is_lint_level(attribute);
    matches!(visibility, Visibility::Inherited) && attributes.iter().all(is_allowed)
}

impl Parse for Theorem {
    fn parse(tokens: ParseStream) -> Result<Theorem> {
        let _keyword: Ident = tokens.parse()?;
        let name = tokens.call(Ident::parse_any)?;
        tokens.parse::<Token![=]>()?;
        let sentence = tokens.parse()?;
        Ok(Theorem { name, sentence })
    }
}

impl Parse for Constant {
    fn parse(tokens: ParseStream) -> Result<Constant> {
        let keyword = tokens.call(Ident::parse_any)?;
        let name = tokens.parse()?;
        let mut declared_type = None;
        if tokens.peek(Token![:]) {
            tokens.parse::<Token![:]>()?;
            declared_type = Some(tokens.parse()?);
        }
        tokens.parse::<Token![=]>()?;
        if tokens.peek(syn::LitInt) {
            let message = format!(
                "an integer constant has a primitive type, as in `const {name}: u64 = 4096;`"
            );
            return Err(tokens.error(message));
        }
        Ok(Constant {
            keyword,
            name,
            declared_type,
            definition: tokens.parse()?,
        })
    }
}

impl Parse for PredicateOrWord {
    fn parse(tokens: ParseStream) -> Result<PredicateOrWord> {
        if next_is(tokens, "word") {
            let _keyword: Ident = tokens.parse()?;
            let name = tokens.call(Ident::parse_any)?;
            return Ok(PredicateOrWord::Word(name));
        }
        Ok(PredicateOrWord::Predicate {
            argument_order: parse_names_in_bars(tokens)?,
            text: tokens.parse()?,
        })
    }
}

/// `|a, b|`, if it comes next.
pub fn parse_names_in_bars(tokens: ParseStream) -> Result<Option<Vec<Ident>>> {
    if !tokens.peek(Token![|]) {
        return Ok(None);
    }
    tokens.parse::<Token![|]>()?;
    let mut names = Vec::new();
    while !tokens.peek(Token![|]) {
        names.push(tokens.call(Ident::parse_any)?);
        if !tokens.peek(Token![|]) {
            tokens.parse::<Token![,]>()?;
        }
    }
    tokens.parse::<Token![|]>()?;
    Ok(Some(names))
}
