//! The texts that `help` prints.

use crate::base::diagnostic::{Result, fail, nearest};
use crate::syntax::manual::{self, Entry, Group, Prefix};
use crate::syntax::{Name, Topic};

pub(super) fn help(topic: &Topic) -> Result<String> {
    match topic {
        Topic::Everything => {
            let opening = "A command ends in `;`, or in `:` or `::` to show its steps. `help NAME;` explains one.";
            Ok(format!(
                "{opening}\n\n{}",
                Group::ALL.map(group_text).join("\n\n")
            ))
        }
        Topic::Group(group) => Ok(group_text(*group)),
        Topic::Command(name) => match (manual::entry(&name.text), manual::prefix(&name.text)) {
            (Some(entry), _) => Ok(command_text(entry)),
            (None, Some(prefix)) => Ok(prefix_text(prefix)),
            (None, None) => unknown_command(name),
        },
        Topic::Prefix(name) => match manual::prefix(&name.text) {
            Some(prefix) => Ok(prefix_text(prefix)),
            None => {
                fail!(name.span => "there is no prefix `{}`; `help Metacommands;` lists them", name.text)
            }
        },
    }
}

fn unknown_command(name: &Name) -> Result<String> {
    match nearest(&name.text, manual::keywords()) {
        Some(near) => {
            fail!(name.span => "there is no command `{}`; did you mean `{near}`?", name.text)
        }
        None => fail!(name.span => "there is no command `{}`; `help;` lists them", name.text),
    }
}

fn group_text(group: Group) -> String {
    let mut text = format!("{}:", group.name());
    for entry in manual::ENTRIES.iter().filter(|entry| entry.group == group) {
        text += &format!(
            "\n  {:<13} {}",
            entry.names.join(", "),
            first_sentence(entry.text)
        );
    }
    if group == Group::Prefixes {
        for prefix in manual::PREFIXES {
            text += &format!("\n  {:<24} {}", prefix.usage, first_sentence(prefix.text));
        }
    }
    text
}

fn first_sentence(text: &str) -> String {
    let text = text.replace('\n', " ");
    text.split(". ")
        .next()
        .unwrap_or_default()
        .trim_end_matches('.')
        .to_string()
}

fn command_text(entry: &Entry) -> String {
    format!(
        "{}\n\n{}\n\nExample:\n  {}",
        entry.usage,
        entry.text,
        entry.example.replace('\n', "\n  ")
    )
}

fn prefix_text(prefix: &Prefix) -> String {
    format!("{} COMMAND\n\n{}", prefix.usage, prefix.text)
}
