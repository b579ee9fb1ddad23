//! The texts that `help` prints.

use super::Run;
use crate::base::diagnostic::{Result, fail, nearest};
use crate::syntax::Name;
use crate::syntax::ast::Builtin;
use crate::syntax::command::{self, Entry, Group, Prefix, Topic};

const OPENING: &str = "A command ends in `;`, or in `:` or `::` to show its steps. \
                       `help NAME;` explains one, and `help terms;` what a predicate can calculate.";

const TERMS: &str = "\
Terms, which stand where a number can:
  a+b  a-b  3*a  a/3  a%3    A difference has no value where it would be negative
  a<<3  a>>3  2**64          Shifts by a constant, and powers of constants
  1_000  0xFF  u32::MAX      Constants, as in Rust
  T[n]                       A letter of a word
  $f(a, b)                   The last argument of $f, which is left out
  min{m: P}  max{m: P}       The least and the greatest m with P
  min(a, b)  max(a, b)       The least and the greatest of some terms
  if(P, a, b)                a where P holds, and otherwise b
  abs(a-b)                   The absolute value, of a difference that may be negative
  and(a, b)  or(a, b)  xor(a, b)
                             On binary digits, in a base that is a power of 2

Counts, which are integers and may be multiplied by one another:
  c[n]                       A count that `count` has defined
  digitsum(n)                The sum of the digits of n
  sum{i, j: P: t}            The sum of the term t over the i, j with P
  c[n]/2  c[n]%3             The division must be exact; a remainder is a letter

Real numbers, in a comparison and in `bounds`, where `/` is then exact:
  sqrt(5)                    It must lie in the field of the system
  root(x^3-3*x+1, 2)         The second least real root; without a number the greatest

A comparison is false where one of its terms has no value. One of counts may be undecided.";

pub(super) fn help(run: &mut Run, topic: &Topic) -> Result<()> {
    run.report.say(topic_text(topic)?);
    Ok(())
}

fn topic_text(topic: &Topic) -> Result<String> {
    match topic {
        Topic::Everything => {
            let groups = Group::ALL.map(group_text).join("\n\n");
            Ok(format!("{OPENING}\n\n{groups}"))
        }
        Topic::Group(group) => Ok(group_text(*group)),
        Topic::Command(Name { text: name, span }) => {
            if let Some(entry) = command::entry(name) {
                return Ok(command_text(entry));
            }
            if let Some(prefix) = command::prefix(name) {
                return Ok(prefix_text(prefix));
            }
            if name.eq_ignore_ascii_case("terms") || Builtin::named(name).is_some() {
                return Ok(TERMS.to_string());
            }
            match nearest(name, command::keywords()) {
                Some(near) => {
                    fail!(*span => "there is no command `{name}`; did you mean `{near}`?")
                }
                None => fail!(*span => "there is no command `{name}`; `help;` lists them"),
            }
        }
        Topic::Prefix(Name { text: name, span }) => match command::prefix(name) {
            Some(prefix) => Ok(prefix_text(prefix)),
            None => fail!(*span => "there is no prefix `{name}`; `help Metacommands;` lists them"),
        },
    }
}

fn group_text(group: Group) -> String {
    let mut text = format!("{}:", group.name());
    for entry in command::ENTRIES.iter().filter(|entry| entry.group == group) {
        text += &format!(
            "\n  {:<13} {}",
            entry.names.join(", "),
            first_sentence(entry.text)
        );
    }
    if group == Group::Prefixes {
        for prefix in command::PREFIXES {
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
