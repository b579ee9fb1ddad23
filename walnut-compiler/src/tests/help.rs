//! What `help` prints, and that its examples run.

use super::harness::{Home, check, check_in, run, session};
use crate::syntax::ast::Builtin;
use crate::syntax::command::ENTRIES;

#[test]
fn every_example_runs_its_command() {
    // The example of `load` needs this script.
    let home = Home::empty().with_file("definitions.txt", r#"def one "n=1";"#);
    for entry in ENTRIES {
        let example = entry.example;
        let mut runs_its_command = false;
        for report in home.reading_session().run(example) {
            assert_eq!(report.diagnostics(), [], "{example}");
            runs_its_command |= entry.names.contains(&report.details.command.as_str());
        }
        assert!(runs_its_command, "{example}");
    }
}

#[test]
fn every_command_is_explained() {
    for entry in ENTRIES {
        let example = entry.example.replace('\n', "\n  ");
        let expected = [
            entry.usage,
            "",
            entry.text,
            "",
            "Example:",
            &format!("  {example}"),
        ];
        check(&format!("help {};", entry.names[0]), &expected);
    }
}

#[test]
fn every_function_of_the_language_is_explained() {
    let terms = run(&mut session(), "help terms;");
    for (name, _) in Builtin::NAMES {
        assert!(terms.contains(&format!(" {name}(")), "{name}");
        assert_eq!(run(&mut session(), &format!("help {name};")), terms);
    }
}

#[test]
fn a_command_or_a_prefix_may_follow_its_group() {
    let mut session = session();
    let about_reg = run(&mut session, "help reg;");
    assert_eq!(run(&mut session, "help Automata reg;"), about_reg);
    check_in(
        &mut session,
        "help Metacommands [export];",
        &[
            "[export N FORMAT] COMMAND",
            "",
            "Writes the N-th automaton that is about to be determinized, or with * each one, as \
             BA, GV or TXT.",
        ],
    );
}

#[test]
fn the_groups_are_those_of_walnut() {
    let groups = [
        (
            "Automata",
            "eval assert reg combine reverse convert transduce union intersect concat star leftquo \
             rightquo fixleadzero fixtrailzero ost count equal recurrence bounds density plot guess \
             values test inf regex describe",
        ),
        (
            "Morphisms And Word Automata",
            "word morphism promote image join minimize alphabet split rsplit numeration beatty series",
        ),
        ("Walnut", "macro export load list help clear exit"),
        ("Metacommands", "export strategy earlyExistTermination"),
    ];
    let mut overview = String::from(
        "A command ends in `;`, or in `:` or `::` to show its steps. `help NAME;` explains one, \
         and `help terms;` what a predicate can calculate.\n",
    );
    for (group, members) in groups {
        let text = run(&mut session(), &format!("help {group};"));
        let (heading, rows) = text.split_once(":\n").unwrap();
        let keywords: Vec<&str> = rows.lines().map(first_keyword).collect();
        assert_eq!(heading, group);
        assert_eq!(keywords.join(" "), members);
        overview += &format!("\n{text}");
    }
    assert_eq!(run(&mut session(), "help;"), overview);
}

fn first_keyword(row: &str) -> &str {
    let mut pieces = row.split(|character: char| !character.is_alphabetic());
    pieces.find(|piece| !piece.is_empty()).unwrap()
}
