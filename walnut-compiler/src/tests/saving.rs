//! What is written into a home, byte for byte, and that the next run can read it.

use super::harness::{Home, check_in, run, text_of, with_times_masked};

/// The sentences that explain a file of matrices.
const HOW_TO_MULTIPLY: &str =
    "The value of an input is v, times the matrix of each of its symbols in turn, times w.";
const WHY_PADDING: &str = "Padding with zeros lets the other variables be longer than the input.";

#[track_caller]
fn home_after(script: &str) -> Home {
    let home = Home::empty();
    run(&mut home.session(), script);
    home
}

#[track_caller]
fn check_file(home: &Home, name: &str, lines: &[&str]) {
    assert_eq!(home.read(name), text_of(lines), "{name}");
}

#[test]
fn an_automaton_is_saved_in_each_format() {
    let home = home_after(r#"def a "b=a+1"; export $a ba;"#);
    let text = "msd_2 msd_2\n\n0 0\n0 0 -> 0\n0 1 -> 1\n1 1 -> 0\n\n1 1\n1 0 -> 1\n";
    assert_eq!(home.read("Automata Library/a.txt"), text);
    assert_eq!(home.read("Result/a.txt"), text);
    check_file(
        &home,
        "Result/a.ba",
        &["0", "0,0->0", "2,0->1", "3,0->0", "1,1->1", "1"],
    );
    check_file(
        &home,
        "Result/a.gv",
        &[
            "digraph G {",
            r#"label = "(a,b): b=a+1";"#,
            "rankdir = LR;",
            "node [shape = circle, fontsize = 12];",
            "start [shape = point];",
            "0;",
            "1 [shape = doublecircle];",
            "start -> 0;",
            r#"0 -> 0 [label = "[0,0], [1,1]"];"#,
            r#"0 -> 1 [label = "[0,1]"];"#,
            r#"1 -> 1 [label = "[1,0]"];"#,
            "}",
        ],
    );
}

#[test]
fn incidence_matrices_are_saved_for_each_algebra_system() {
    let home = home_after(r#"eval m a "b=a+1";"#);
    let maple = format!(
        "with(ArrayTools):\n\
         # {HOW_TO_MULTIPLY}\n\
         v := Vector[row]([1,0]);\n\n\
         M_a_0 := Matrix([[1,1],\n[0,0]]);\n\n\
         M_a_1 := Matrix([[1,0],\n[0,1]]);\n\n\
         w := Vector[column]([0,1]);\n\n\
         # {WHY_PADDING}\n\
         for i from 1 to Size(v)[2] do v := v.M_a_0; od;\n"
    );
    assert_eq!(home.read("Result/m.mpl"), maple);
    let mathematica = format!(
        "(* {HOW_TO_MULTIPLY} *)\n\
         v = {{{{1,0}}}};\n\n\
         M$a$0 = {{{{1,1}},{{0,0}}}};\n\n\
         M$a$1 = {{{{1,0}},{{0,1}}}};\n\n\
         w = {{{{0}},{{1}}}};\n\n\
         (* {WHY_PADDING} *)\n\
         Do[v = v.M$a$0, {{2}}];\n"
    );
    assert_eq!(home.read("Result/m.wl"), mathematica);
    let matlab = format!(
        "% {HOW_TO_MULTIPLY}\n\
         v = [1 0];\n\n\
         M_a_0 = [1 1; 0 0];\n\n\
         M_a_1 = [1 0; 0 1];\n\n\
         w = [0; 1];\n\n\
         % {WHY_PADDING}\n\
         for i = 1:size(v, 2), v = v * M_a_0; end\n"
    );
    assert_eq!(home.read("Result/m.m"), matlab);
}

#[test]
fn the_matrices_of_an_lsd_count_are_padded_at_the_end() {
    let home = home_after(r#"count c n "?lsd_2 i<n"; export c sage;"#);
    let sage = format!(
        "# {HOW_TO_MULTIPLY}\n\
         v = matrix(ZZ, 1, 2, [[1,0]])\n\n\
         M_n_0 = matrix(ZZ, 2, 2, [[2,0],[1,1]])\n\n\
         M_n_1 = matrix(ZZ, 2, 2, [[1,1],[0,2]])\n\n\
         w = matrix(ZZ, 2, 1, [[0],[1]])\n\n\
         # {WHY_PADDING}\n\
         for _ in range(v.ncols()):\n    w = M_n_0 * w\n"
    );
    assert_eq!(home.read("Result/c.sage"), sage);
}

#[test]
fn two_colons_save_the_steps() {
    let home = home_after(r#"eval m "b=a+1"::"#);
    let log = with_times_masked(&home.read("Result/m_detailed_log.txt"));
    assert!(log.starts_with("b=a+1: 2 states - _ms\nroute: "), "{log}");
    assert!(log.ends_with("\ntotal computation time: _ms\n"), "{log}");
}

#[test]
fn a_prefix_exports_what_is_about_to_be_determinized() {
    let home = home_after(r#"[export * txt] def e "Ey x=3*y";"#);
    // State 0 starts, and acts as state 1. The states after it are the remainders 0, 1 and 2.
    let expected = "msd_2\n\n\
                    0 1\n0 -> 1\n1 -> 2\n\n\
                    1 1\n0 -> 1\n1 -> 2\n\n\
                    2 0\n0 -> 3\n1 -> 1\n\n\
                    3 0\n0 -> 2\n1 -> 3\n";
    assert_eq!(home.read("Result/e_pre_0.txt"), expected);
}

#[test]
fn what_is_saved_opens_in_the_next_run() {
    let home = home_after(
        r#"def a "b=a+1";
        macro k "%0=1";
        morphism h "0->001 1->01";
        numeration s h;
        ost o [] [2];
        word W[n] "0-T[n]";
        count c n "?lsd_fib i<2*n";
        count z n "i<0 & n=n";"#,
    );
    check_in(
        &mut home.session(),
        r##"eval "$a(1,2) & #k(1) & W[1]=_1 & (?lsd_s 2+2=4 & Ex x+x=8) & ?msd_o Ex 3*x=9";
        values c 4; values z 1; values s 5;"##,
        &["TRUE", "0, 2, 4, 6", "0", "0, 0, 1, 0, 0"],
    );
}
