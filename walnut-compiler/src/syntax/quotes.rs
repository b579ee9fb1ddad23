//! The marks that open and close a quotation, as keyboards and word processors type them.

pub(crate) fn is_quote(character: char) -> bool {
    matches!(character, '"' | '“' | '”' | '„')
}
