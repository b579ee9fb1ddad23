//! The commands that show what there is: `describe` and `list`.

use walnut_automata::numeration::Automaton;

use super::Run;
use crate::base::diagnostic::{Result, counted};
use crate::formats::comments;
use crate::library::read_text;
use crate::syntax::ItemKind;
use crate::syntax::command::Operand;

/// A generated file may have a comment on every state.
const MOST_COMMENTS: usize = 100;

pub(super) fn describe(run: &mut Run, operand: &Operand) -> Result<()> {
    let name = &operand.name;
    let kind = run.kind_of(operand);
    let (tracks, size) = if kind == ItemKind::Count {
        let count = run.library.count(name, run.meter)?;
        run.report.details.rank = Some(count.rank());
        (spaced(&count.tracks), format!("rank {}", count.rank()))
    } else {
        let automaton = run.automaton(kind, name)?;
        run.report.show(&automaton);
        run.report.details.states = Some(automaton.dfa.states());
        (spaced(&automaton.tracks), size_text(&automaton))
    };
    let tracks = if tracks.is_empty() { "none" } else { &tracks };
    run.report
        .say(format_args!("{} {}: {size}", kind.noun(), name.text));
    run.report.say(format_args!("tracks: {tracks}"));
    describe_origin(run, kind, &name.text)
}

fn size_text(automaton: &Automaton) -> String {
    if let Some(verdict) = automaton.verdict() {
        return format!("always {verdict}");
    }
    let states = counted(automaton.dfa.states(), "state");
    let transitions = counted(automaton.dfa.transitions(), "transition");
    let mut text = format!("{states}, {transitions}");
    if automaton.is_word {
        text += &format!(", letters {}", spaced(automaton.letters()));
    }
    text
}

fn describe_origin(run: &mut Run, kind: ItemKind, name: &str) -> Result<()> {
    let Some(path) = run.library.file(kind, name) else {
        if kind.built_in_names().contains(&name) {
            run.report.say("built in");
        }
        return Ok(());
    };
    run.report.say(format_args!("file: {}", path.display()));
    if kind == ItemKind::Count {
        return Ok(());
    }
    for comment in comments(&read_text(&path, run.meter)?).take(MOST_COMMENTS) {
        // A file must not be able to drive the terminal.
        let comment = comment.replace(char::is_control, " ");
        run.report.say(format_args!("# {comment}"));
    }
    Ok(())
}

pub(super) fn list(run: &mut Run) -> Result<()> {
    for kind in ItemKind::ALL {
        let defined = run.library.names(kind);
        let mut built_in = kind.built_in_names();
        built_in.retain(|name| !defined.contains(*name));
        if kind == ItemKind::System {
            built_in.extend(["2, 3, ...", "neg_2, neg_3, ..."]);
        }
        let plural = match kind {
            ItemKind::Automaton => "automata".to_string(),
            _ => format!("{}s", kind.noun()),
        };
        if !defined.is_empty() {
            run.report
                .say(format_args!("{plural}: {}", spaced(defined)));
        }
        if !built_in.is_empty() {
            run.report
                .say(format_args!("built-in {plural}: {}", spaced(built_in)));
        }
    }
    Ok(())
}

fn spaced<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let texts: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(" ")
}
