//! The prompt, driven through a pseudo-terminal: edited for a person, and plain for a front end.

use crate::harness::{EXPLOSION, Folder, text_of, with_states_masked};
use crate::terminal::{PROMPT, Terminal, visible};

const CONTINUATION_PROMPT: &str = "      ... ";
const CTRL_D: &str = "\x04";
const BACKSPACE: &str = "\x7f";
const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";

/// The arguments that a person gives.
const EDITED: &[&str] = &[];
/// The arguments that a notebook gives to what it takes for `java`.
const PLAIN: &[&str] = &["-Xmx1g", "-jar", "walnut.jar"];

#[test]
fn a_line_can_be_edited() {
    let home = Folder::new();
    let mut terminal = Terminal::start(&home, EDITED);
    let keys = format!(r#"eval "1=2";{LEFT}{LEFT}{BACKSPACE}1"#);
    assert_eq!(terminal.answer(&keys), "TRUE\n");
}

#[test]
fn an_unfinished_command_gets_the_continuation_prompt() {
    let home = Folder::new();
    let mut terminal = Terminal::start(&home, EDITED);
    for line in [r#"eval "An"#, "n<3"] {
        terminal.enter(line);
        assert_eq!(visible(&terminal.read_past(CONTINUATION_PROMPT)), "");
    }
    assert_eq!(terminal.answer(r#"";"#), "FALSE\ncounterexample: n = 3\n");
}

#[test]
fn tab_completes_keywords_and_names() {
    let home = Folder::new();
    let mut terminal = Terminal::start(&home, EDITED);
    assert_eq!(terminal.answer("val\t VT\t 4;"), "2, 1, 0, 2\n");
    terminal.answer(r#"def seven "?msd_fib n=7";"#);
    assert_eq!(terminal.answer("eval \"?msd_fi\t $se\t(7)\";"), "TRUE\n");
}

#[test]
fn a_second_tab_lists_the_candidates() {
    let home = Folder::new();
    let mut terminal = Terminal::start(&home, EDITED);
    terminal.press("fix\t\t");
    terminal.read_past("\n");
    let list = visible(&terminal.read_past(PROMPT));
    let candidates: Vec<&str> = list.split_whitespace().collect();
    assert_eq!(candidates, ["fixleadzero", "fixtrailzero"]);
}

#[test]
fn up_recalls_earlier_commands() {
    let home = Folder::new();
    let mut terminal = Terminal::start(&home, EDITED);
    assert_eq!(terminal.answer("values T 2;"), "0, 1\n");
    assert_eq!(terminal.answer("values T 3;"), "0, 1, 1\n");
    assert_eq!(terminal.answer(&UP.repeat(2)), "0, 1\n");
}

#[test]
fn the_next_run_recalls_a_command_of_two_lines_as_one() {
    let home = Folder::new();
    let mut first_run = Terminal::start(&home, EDITED);
    first_run.enter("values T");
    first_run.read_past(CONTINUATION_PROMPT);
    assert_eq!(first_run.answer("4;"), "0, 1, 1, 0\n");
    // It is killed, so the history must have been saved already.
    drop(first_run);
    assert_eq!(home.entries("walnut"), ["history"]);

    let mut next_run = Terminal::start(&home, EDITED);
    next_run.press(UP);
    next_run.read_past("values T");
    assert_eq!(next_run.read_past("4;"), "\n");
    assert_eq!(next_run.answer(""), "0, 1, 1, 0\n");
}

#[test]
fn ctrl_c_drops_an_unfinished_command() {
    let home = Folder::new();
    let mut terminal = Terminal::start(&home, EDITED);
    terminal.enter(r#"eval "1=2 &"#);
    terminal.read_past(CONTINUATION_PROMPT);
    terminal.press("half a line");
    terminal.read_past("half a line");
    terminal.press_ctrl_c();
    assert_eq!(visible(&terminal.read_past(PROMPT)), "\n");
    assert_eq!(terminal.answer(r#"eval "1=1";"#), "TRUE\n");
}

#[test]
fn ctrl_c_cancels_a_running_command_and_keeps_the_session() {
    let home = Folder::new();
    let mut terminal = Terminal::start(&home, EDITED);
    terminal.answer(r#"def one "n=1";"#);
    // A Ctrl-C for a later command must not count as a second one, which would end the process.
    // After a cancellation the lines are counted afresh.
    for line_number in [2, 1] {
        terminal.enter(EXPLOSION);
        // This is in the progress line, which shows that the command is running.
        terminal.read_past(" MB, ");
        terminal.press_ctrl_c();
        let report = visible(&terminal.read_past(PROMPT));
        let expected = text_of(&[
            "error: cancelled at _ states, in .*1.{40}",
            &format!(" --> <prompt>:{line_number}:14"),
            &format!("{line_number} | {EXPLOSION}"),
            "  |              ^^^^^^^^",
        ]);
        assert_eq!(with_states_masked(&report), expected);
    }
    assert_eq!(terminal.answer("values $one;"), "1\n");
    terminal.press(CTRL_D);
    assert_eq!(terminal.exit_status(), Some(0));
}

#[test]
fn ctrl_d_ends_with_success_and_restores_the_terminal() {
    for arguments in [EDITED, PLAIN] {
        let home = Folder::new();
        let mut terminal = Terminal::start(&home, arguments);
        let report = terminal.answer("walnut;");
        let error = "error: there is no command `walnut`";
        assert_eq!(report.lines().next(), Some(error));
        assert!(!terminal.is_in_ordinary_mode());
        terminal.press(CTRL_D);
        assert_eq!(terminal.exit_status(), Some(0));
        assert!(terminal.is_in_ordinary_mode());
    }
}

#[test]
fn help_and_exit_need_no_semicolon() {
    for arguments in [EDITED, PLAIN] {
        let home = Folder::new();
        let help = home.walnut(&[], "help star;").success();
        let mut terminal = Terminal::start(&home, arguments);
        assert_eq!(terminal.answer("help star"), help);
        terminal.press("exit\n");
        assert_eq!(terminal.exit_status(), Some(0));
    }
}

#[test]
fn a_notebook_gets_one_prompt_and_no_escape_sequence() {
    let home = Folder::new();
    let mut notebook = Terminal::start(&home, PLAIN);
    notebook.press("eval \"1=1 &\n");
    assert_eq!(notebook.read_past(PROMPT), "eval \"1=1 &\n");
    notebook.press("2=2\";\n");
    assert_eq!(notebook.read_past(PROMPT), "2=2\";\nTRUE\n");
}

#[test]
fn a_notebook_survives_a_missing_quote() {
    let home = Folder::new();
    let mut notebook = Terminal::start(&home, PLAIN);
    let report = notebook.answer(r#"eval "1=1;"#);
    let error = "error: this quote is never closed";
    assert_eq!(report.lines().next(), Some(error));
    assert_eq!(notebook.answer(r#"eval "1=2";"#), "FALSE\n");
}

#[test]
fn a_plain_line_may_be_long_and_have_a_character_erased() {
    let home = Folder::new();
    let mut notebook = Terminal::start(&home, PLAIN);
    let long_line = format!(r#"eval "{}1=2";"#, "1=1 & ".repeat(3000));
    assert_eq!(notebook.answer(&long_line), "FALSE\n");
    let corrected_line = format!(r#"eval "1=∀{BACKSPACE}1";"#);
    assert_eq!(notebook.answer(&corrected_line), "TRUE\n");
}
