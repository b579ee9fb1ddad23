//! What the documents and examples promise.

use std::fs;

use crate::{WALNUT, finish, folder, repository, start, walnut};

/// In a `console` block, `[Walnut]$ ` starts a command and `$ ` a shell line; the rest is what they print.
#[test]
#[cfg(unix)]
fn the_tutorial_prints_what_it_says() {
    let home = folder();
    let tutorial = fs::read_to_string(repository().join("docs/tutorial.md")).unwrap();
    let blocks: Vec<&str> = tutorial
        .split("```console\n")
        .skip(1)
        .filter_map(|rest| rest.split("```").next())
        .collect();
    assert!(blocks.len() > 5);
    for block in blocks {
        let mut script = String::new();
        let mut printed = String::new();
        let mut expected = String::new();
        for line in block.lines() {
            if let Some(command) = line.strip_prefix("[Walnut]$ ") {
                script += &format!("{command}\n");
            } else if let Some(command) = line.strip_prefix("$ ") {
                let ran = finish(
                    start(
                        "sh",
                        home.path(),
                        &[
                            "-c",
                            &format!("walnut() {{ \"$0\" \"$@\"; }}; {command}"),
                            WALNUT,
                        ],
                    ),
                    "",
                );
                printed += &(ran.err + &ran.out);
            } else {
                expected += &format!("{line}\n");
            }
        }
        let ran = walnut(home.path(), &[], script);
        assert_eq!(
            printed + &ran.err.replace("<stdin>", "<prompt>") + &ran.out,
            expected
        );
    }
}

#[test]
fn the_example_scripts_prove_their_theorems() {
    let run = |name: &str| {
        walnut(
            folder().path(),
            &[repository().join("examples").join(name).to_str().unwrap()],
            "",
        )
        .out
    };
    assert!(
        fs::read_to_string(repository().join("README.md"))
            .unwrap()
            .contains(&run("thue_morse.txt"))
    );
    assert!(run("tribonacci_complexity.txt").ends_with("1, 3, 5, 7, 9, 11, 13, 15\nTRUE\n"));
}

#[test]
fn every_command_is_in_the_reference() {
    let reference = fs::read_to_string(repository().join("docs/commands.md")).unwrap();
    let help = walnut(folder().path(), &[], "help;").out;
    for keyword in help
        .lines()
        .filter_map(|line| line.strip_prefix("  ")?.split([' ', ',']).next())
    {
        assert!(reference.contains(&format!("`{keyword}")), "{keyword}");
    }
}
