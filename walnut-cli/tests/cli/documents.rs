//! What the documents and examples promise.

use crate::harness::{Folder, repository, text_of};

fn document(name: &str) -> String {
    std::fs::read_to_string(repository().join(name)).unwrap()
}

#[test]
#[cfg(unix)]
fn the_tutorial_prints_what_it_says() {
    /// With fewer than this, the examples have probably been marked in some other way.
    const FEWEST_EXAMPLES: usize = 6;
    let home = Folder::new();
    let tutorial = document("docs/tutorial.md");
    let mut examples = 0;
    for rest in tutorial.split("```console\n").skip(1) {
        let (example, _) = rest.split_once("```").unwrap();
        check_console_example(example, &home);
        examples += 1;
    }
    assert!(examples >= FEWEST_EXAMPLES);
}

#[test]
#[cfg(unix)]
fn the_tutorial_on_guessing_prints_what_it_says() {
    let home = Folder::new();
    let tutorial = document("docs/from-terms.md");
    for name in ["terms.txt", "proof.txt"] {
        home.write(name, &document(&format!("examples/hofstadter/{name}")));
    }
    let examples = tutorial.split("```console\n").skip(1);
    for (example, _) in examples.filter_map(|rest| rest.split_once("```")) {
        check_console_example(example, &home);
    }
    assert!(home.read("certificate/README.md").contains("proof.txt"));
}

#[test]
#[cfg(unix)]
fn the_recipes_print_what_they_say() {
    let recipes = document("docs/words.md");
    let examples = recipes.split("```console\n").skip(1);
    for (example, _) in examples.filter_map(|rest| rest.split_once("```")) {
        check_console_example(example, &Folder::new());
    }
}

/// `[Walnut]$ ` starts a command and `$ ` a line for the shell. The rest is what they print.
#[cfg(unix)]
fn check_console_example(example: &str, home: &Folder) {
    let mut script = String::new();
    let mut printed = String::new();
    let mut expected = String::new();
    for line in example.split_inclusive('\n') {
        if let Some(command) = line.strip_prefix("[Walnut]$ ") {
            script += command;
        } else if let Some(command) = line.strip_prefix("$ ") {
            let outcome = home.shell(&format!(r#"walnut() {{ "$0" "$@"; }}; {command}"#), "");
            printed += &outcome.stderr;
            printed += &outcome.stdout;
        } else {
            expected += line;
        }
    }
    let outcome = home.walnut(&[], script);
    printed += &outcome.stderr.replace("<stdin>", "<prompt>");
    printed += &outcome.stdout;
    assert_eq!(printed, expected);
}

fn run_example(name: &str) -> String {
    let script = repository().join("examples").join(name);
    let outcome = Folder::new().walnut(&[script.to_str().unwrap()], "");
    outcome.success()
}

#[test]
fn the_readme_shows_what_its_example_prints() {
    let printed = run_example("thue_morse.txt");
    assert!(!printed.is_empty());
    assert!(document("README.md").contains(&printed), "{printed}");
}

#[test]
fn the_readme_shows_the_critical_exponent_that_its_command_finds() {
    let readme = document("README.md");
    let (_, example) = readme.split_once("[Walnut]$ ").unwrap();
    let (example, _) = example.split_once("```").unwrap();
    let (command, last_line) = example.split_once("\n...\n").unwrap();
    let printed = Folder::new().walnut(&[], command).success();
    assert!(printed.ends_with(last_line), "{printed}");
}

#[test]
fn the_complexity_of_the_tribonacci_word_is_proved() {
    let expected = text_of(&[
        "same(i, j, n): 26 states, infinite",
        "  (0, 0, 0), (0, 0, 1), (0, 1, 0), (1, 0, 0), (1, 1, 0), ...",
        "factors(n): rank 12",
        "odd(n): rank 12",
        "1, 3, 5, 7, 9, 11, 13, 15",
        "TRUE",
    ]);
    assert_eq!(run_example("tribonacci_complexity.txt"), expected);
}

#[test]
fn the_abelian_complexity_of_the_tribonacci_word_is_a_word() {
    let printed = run_example("tribonacci_abelian.txt");
    assert!(
        printed.contains("\n1, 3, 3, 4, 3, 4, 4, 4, 3, 4, 4, "),
        "{printed}"
    );
    assert!(
        printed.ends_with("TRUE\nTRUE\nwitness: n = 3914\n"),
        "{printed}"
    );
}

#[test]
fn the_k_abelian_complexity_of_the_fibonacci_word_is_proved() {
    let printed = run_example("k_abelian.txt");
    assert!(printed.ends_with(" 7 8 8 8  8  8\nTRUE\n"), "{printed}");
}

#[test]
fn the_additive_cubes_of_the_tribonacci_word_have_the_published_automaton() {
    let script = document("examples/additive_powers.txt");
    // The fourth powers take too long for a test.
    let (up_to_cubes, _) = script.split_once("def fourth_powers").unwrap();
    let printed = Folder::new().walnut(&[], up_to_cubes).success();
    assert!(printed.contains("TRUE\ncubes(n): 4927 states"), "{printed}");
}

#[test]
fn every_command_is_in_the_reference() {
    let reference = document("docs/commands.md");
    let help = Folder::new().walnut(&[], "help;").success();
    let rows: Vec<&str> = help
        .lines()
        .filter_map(|line| line.strip_prefix("  "))
        .collect();
    assert!(!rows.is_empty(), "{help}");
    for row in rows {
        let keyword = row.split([' ', ',']).next().unwrap();
        assert!(reference.contains(&format!("`{keyword}")), "{keyword}");
    }
}
