//! Exported pictures. Their layout is free, so these tests count what is drawn.

use crate::harness::Folder;

fn home_after(script: &str) -> Folder {
    let home = Folder::new();
    home.walnut(&[], script).success();
    home
}

#[test]
fn each_state_has_a_circle_and_an_accepting_one_has_two() {
    let home = home_after(r#"def a "Ek n=3*k"; export $a svg; export $a tikz;"#);
    assert_eq!(home.read("Result/a.svg").matches("<circle").count(), 3 + 1);
    assert_eq!(
        home.read("Result/a.tikz").matches(r"\node[state").count(),
        3
    );
}

#[test]
fn a_comment_stays_text_in_the_label() {
    let home = home_after("def a \"Ek n=3*k\n# \" ]; \\\n\"; export $a svg;");
    let graph = home.read("Result/a.gv");
    let label = graph.lines().find(|line| line.starts_with("label"));
    assert_eq!(label, Some(r#"label = "(n): Ek n=3*k # \" ]; \\";"#));
    assert_eq!(home.read("Result/a.svg").matches("<circle").count(), 3 + 1);
}

#[test]
fn a_sentence_and_a_word_are_drawn() {
    let home = home_after(r#"def v "1=1"; export $v svg; export DEJ svg;"#);
    assert_eq!(home.read("Result/v.svg").matches(">TRUE<").count(), 1);
    assert_eq!(home.read("Result/DEJ.svg").matches("<circle").count(), 3);
}

#[test]
fn a_dense_automaton_is_drawn() {
    let home = home_after(r#"def a "?msd_10 Ey x=31*y"; export $a svg;"#);
    let picture = home.read("Result/a.svg");
    assert_eq!(picture.matches("<circle").count(), 31 + 1);
    // Each state has an arrow for each digit, and one more arrow marks the start.
    assert_eq!(picture.matches("marker-end").count(), 31 * 10 + 1);
}
