//! The error for a name that stands for nothing, with a guess at what was meant.

use super::Library;
use crate::base::diagnostic::{Diagnostic, abridged, nearest};
use crate::syntax::ItemKind;

impl Library {
    pub(super) fn missing(&self, kind: ItemKind, name: &str) -> Diagnostic {
        let message = format!("there is no {} `{}`", kind.noun(), abridged(name));
        let error = Diagnostic::error(message);
        match self.hint(kind, name) {
            Some(hint) => error.hinting(hint),
            None => error.hinting_at_prompt("`list;` shows what is defined"),
        }
    }

    fn hint(&self, kind: ItemKind, name: &str) -> Option<String> {
        let mut kinds = ItemKind::ALL
            .into_iter()
            .filter(|&other| other != ItemKind::System);
        if let Some(other) = kinds.find(|&other| self.has(other, name))
            && other != kind
        {
            return Some(usage(other, name));
        }
        let own = self.names(kind);
        let candidates = own.iter().map(String::as_str).chain(kind.built_in_names());
        nearest(name, candidates).map(|near| format!("did you mean `{near}`?"))
    }
}

fn usage(kind: ItemKind, name: &str) -> String {
    match kind {
        ItemKind::Automaton => {
            format!("`{name}` is an automaton: write `${name}`, and call it as `${name}(...)`")
        }
        ItemKind::Word => {
            format!("`{name}` is a word: write it without `$`, and index it as `{name}[...]`")
        }
        ItemKind::Macro => format!("`{name}` is a macro: write `#{name}(...)`"),
        ItemKind::Count => {
            format!("`{name}` is a count, which only `count d[n] \"...\"` and `word` can index")
        }
        other => format!("`{name}` is a {}", other.noun()),
    }
}
