//! What word processors and PDFs put in place of plain characters. Commands are often pasted from
//! papers, so these are read as what they stand for.

/// White space, and the characters that show as nothing.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || is_invisible(character)
}

fn is_invisible(character: char) -> bool {
    const BYTE_ORDER_MARK: char = '\u{feff}';
    const ZERO_WIDTH_SPACE: char = '\u{200b}';
    const RIGHT_TO_LEFT_MARK: char = '\u{200f}';
    const JOINER: char = '\u{2060}';
    const SOFT_HYPHEN: char = '\u{ad}';
    const DOS_END_OF_FILE: char = '\u{1a}';
    match character {
        BYTE_ORDER_MARK | JOINER | SOFT_HYPHEN | DOS_END_OF_FILE => true,
        _ => (ZERO_WIDTH_SPACE..=RIGHT_TO_LEFT_MARK).contains(&character),
    }
}

/// Whether it opens or closes a quotation, as keyboards and word processors type one.
pub fn is_quote(character: char) -> bool {
    matches!(character, '"' | '“' | '”' | '„')
}

/// The ASCII spelling of a typographic character.
pub(super) fn ascii_spelling(character: char) -> Option<&'static str> {
    Some(match character {
        '˜' | '∼' | '¬' | '～' | '\u{303}' => "~",
        '−' | '–' | '‐' | '‑' => "-",
        '∀' => "A",
        '∃' => "E",
        '∧' => "&",
        '∨' | '∣' => "|",
        '⇒' | '⟹' => "=>",
        '⇔' | '⟺' => "<=>",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "!=",
        '→' | '↦' | '⟶' => "->",
        '∗' | '×' | '·' | '⋅' => "*",
        'ˆ' => "^",
        '‘' => "`",
        _ if is_quote(character) => "\"",
        _ => return None,
    })
}

/// The letters of a ligature, such as a PDF makes of the start of `fib`.
pub(super) fn ligature(character: char) -> Option<&'static str> {
    Some(match character {
        '\u{fb00}' => "ff",
        '\u{fb01}' => "fi",
        '\u{fb02}' => "fl",
        '\u{fb03}' => "ffi",
        '\u{fb04}' => "ffl",
        _ => return None,
    })
}
