//! The error for a name that stands for nothing, with a guess at what was meant.

use super::Library;
use crate::base::diagnostic::{Diagnostic, abridged, nearest};
use crate::syntax::ItemKind;

impl Library {
    pub(super) fn missing(&self, kind: ItemKind, name: &str) -> Diagnostic {
        let message = format!("there is no {} `{}`", kind.noun(), abridged(name));
        let file = match kind {
            ItemKind::System => format!("msd_{name}_addition.txt"),
            _ => format!("{name}.txt"),
        };
        let error = Diagnostic::error(message).for_lack_of(kind.folder(), &file);
        match self.hint(kind, name) {
            Some(hint) => error.hinting(hint),
            None => error.hinting_at_prompt("`list;` shows what is defined"),
        }
    }

    /// What `name` is, if it is not of the `wanted` kind.
    pub fn other_kind(&self, wanted: ItemKind, name: &str) -> Option<ItemKind> {
        let mut kinds = ItemKind::ALL.into_iter();
        let other = kinds.find(|&kind| kind != ItemKind::System && self.has(kind, name));
        other.filter(|_| !self.has(wanted, name))
    }

    fn hint(&self, kind: ItemKind, name: &str) -> Option<String> {
        if let Some(other) = self.other_kind(kind, name) {
            return Some(conversion(name, other, kind));
        }
        let user_names = self.names(kind);
        let candidates = user_names
            .iter()
            .map(String::as_str)
            .chain(kind.built_in_names());
        nearest(name, candidates).map(|near| format!("did you mean `{near}`?"))
    }
}

/// Says what `name` is, and how to make something of the `wanted` kind from it.
fn conversion(name: &str, kind: ItemKind, wanted: ItemKind) -> String {
    use ItemKind::{Automaton, Count, Morphism, Word};
    let (article, noun) = (if kind == Automaton { "an" } else { "a" }, kind.noun());
    let advice = match (kind, wanted) {
        (Word, Automaton) => format!("`def new \"{name}[n]=1\";` makes an automaton of it"),
        (Automaton, Word) => format!("`combine new {name};` makes a word of it"),
        (Count, Word) => format!("`word new {name};` makes a word of it, if it is bounded"),
        (Morphism, Word) => format!("`promote new {name};` makes a word of it"),
        (Word, Count) => format!("`count new[n] \"{name}[n]\";` makes a count of it"),
        _ => return format!("`{name}` is {article} {noun}"),
    };
    format!("`{name}` is {article} {noun}: for example, {advice}")
}
