//! Goes on after a syntax error, so that an unfinished item costs only itself.

use proc_macro2::TokenTree;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::parse::discouraged::Speculative;
use syn::{Attribute, Ident, Token, Visibility};

use crate::input::{Item, ItemForm, Mistake};
use crate::parse::{next_is, own_item_is_next};

/// One of these before a name is taken for the start of an item, even without a `;` before it.
const KEYWORDS: [&str; 7] = ["pub", "fn", "static", "const", "theorem", "def", "reg"];

impl From<Mistake> for Item {
    fn from(mistake: Mistake) -> Item {
        Item::bare(ItemForm::Mistake(mistake))
    }
}

/// Parses an item or a setting. If that fails, it skips to where the next one seems to begin.
pub fn attempt<T>(
    tokens: ParseStream,
    parse: impl FnOnce(ParseStream) -> syn::Result<T>,
) -> Result<T, Mistake> {
    let ahead = tokens.fork();
    match parse(&ahead) {
        Ok(parsed) => {
            tokens.advance_to(&ahead);
            Ok(parsed)
        }
        Err(error) => {
            let name = skip_head(tokens);
            skip_to_next_item(tokens);
            Err(Mistake { error, name })
        }
    }
}

/// The mistake, if `item` is not followed by its semicolon.
pub fn missing_semicolon(item: &Item, tokens: ParseStream) -> Option<Mistake> {
    let needs_none = matches!(&item.form, ItemForm::Command(command) if command.ends_in_colon);
    if needs_none || tokens.is_empty() || tokens.peek(Token![;]) {
        return None;
    }
    let error = tokens.error("a `;` is missing before this");
    skip_to_next_item(tokens);
    Some(Mistake { error, name: None })
}

/// Skips the attributes, the visibility and the keywords, and at least one token. Returns the name
/// of a `fn`, `static` or `const`.
fn skip_head(tokens: ParseStream) -> Option<Ident> {
    let start = tokens.cursor();
    let ahead = tokens.fork();
    if ahead.call(Attribute::parse_outer).is_ok() && ahead.parse::<Visibility>().is_ok() {
        tokens.advance_to(&ahead);
    }
    if tokens.peek(Token![const]) && tokens.peek2(Token![fn]) {
        skip_token(tokens);
    }
    let has_name = ["fn", "static", "const"]
        .iter()
        .any(|keyword| next_is(tokens, keyword));
    if has_name || tokens.cursor() == start {
        skip_token(tokens);
    }
    if has_name && tokens.peek(Ident) && !seems_to_begin_item(tokens) {
        return tokens.parse().ok();
    }
    // A theorem after attributes must not be taken for the next item.
    if next_is(tokens, "theorem") && !own_item_is_next(tokens) {
        skip_token(tokens);
    }
    None
}

fn skip_to_next_item(tokens: ParseStream) {
    while !tokens.is_empty() && !tokens.peek(Token![;]) && !seems_to_begin_item(tokens) {
        skip_token(tokens);
    }
}

fn seems_to_begin_item(tokens: ParseStream) -> bool {
    let has_keyword = KEYWORDS.iter().any(|keyword| next_is(tokens, keyword));
    (has_keyword && tokens.peek2(Ident::peek_any)) || own_item_is_next(tokens)
}

fn skip_token(tokens: ParseStream) {
    let _ = tokens.parse::<TokenTree>();
}

#[cfg(test)]
mod tests {
    use crate::input::Input;
    use crate::job::{Job, Request};

    /// The title of each item. A mistake is a `?`, with its name if it has one.
    fn items_of(block: &str) -> String {
        let input: Input = syn::parse_str(&format!("walnut; {block}")).unwrap();
        let tasks = Job::new(&input).tasks.into_iter();
        let titles = tasks.map(|task| match task.request {
            Request::Nothing => "?".to_string(),
            Request::Unfinished(name) => format!("?{name}"),
            _ => task.title,
        });
        titles.collect::<Vec<_>>().join(", ")
    }

    #[test]
    fn an_item_may_break_off_anywhere_without_harm_to_the_next() {
        let unfinished = [
            "pub const fn f (n:u8) - > Option < u8 > = | m | \"m=n\"",
            "#[cfg(test)] static P : Predicate < 1 > = | n | \"n=1\"",
            "#[cfg(test)] theorem t = \"1=1\"",
            "def a (n) \"n=1\"",
            "timeout \"5m\"",
        ];
        let siblings = [
            ("fn g(n: u8) = \"n=2\";", "fn g"),
            ("pub(crate) static Q = \"n=2\";", "static Q"),
            ("/** Two. */ const W = word T;", "const W"),
        ];
        for item in unfinished {
            let ends = item.match_indices(' ').map(|(end, _)| end);
            for end in ends.chain([item.len()]) {
                for (sibling, title) in siblings {
                    for separator in [" ", ";"] {
                        let start = item[..end].replace("- >", "->");
                        let block = format!("{start}{separator}{sibling}");
                        assert!(items_of(&block).ends_with(title), "{block}");
                    }
                }
            }
        }
    }

    #[test]
    fn each_mistake_is_found_once() {
        let block = r#"fn a(n: f64) = "n=1"; timeout x; def b "n=1" fn c(n: u8) = "n=1" 7;
            static D = def e "n=1": #[cfg(test)] theorem f; theorem g = "1=1""#;
        let expected = "?a, ?, def b, ?, fn c, ?, ?D, def e, ?, theorem g";
        assert_eq!(items_of(block), expected);
    }

    #[test]
    fn a_keyword_may_still_be_a_name_in_a_command() {
        assert_eq!(items_of("combine C static a=1 fn b;"), "combine C");
    }
}
