//! What `plot` draws.

use crate::tests::harness::{Home, run, session, session_after, sole_diagnostic};

fn drawn(definitions: &str, command: &str) -> String {
    let mut reports = session_after(definitions).try_run(command).unwrap();
    reports.remove(0).details.plot.unwrap()
}

/// How far down each dot stands.
fn heights(svg: &str) -> Vec<f64> {
    let dots = svg.lines().find(|line| line.contains("linecap")).unwrap();
    dots.split('M')
        .skip(1)
        .map(|dot| dot.split([' ', 'h']).nth(1).unwrap().parse().unwrap())
        .collect()
}

#[test]
fn each_kind_of_sequence_is_drawn_with_its_values() {
    let definitions = r#"def f(n,y) "y=n%3"; count c n "i<n%3"; word W[n] "?lsd_fib n%3";"#;
    for command in [
        "plot $f 6;",
        "plot c 6;",
        "plot W 6;",
        r#"plot "c[n]" 6;"#,
        r#"plot "$f(n)" "n<6";"#,
    ] {
        let heights = heights(&drawn(definitions, command));
        assert!(
            heights[0] > heights[1] && heights[1] > heights[2] && heights[..3] == heights[3..],
            "{command}"
        );
    }
}

#[test]
fn a_quotient_has_its_bounds_and_its_text_stays_text() {
    let svg = drawn("", r#"plot "if(n<3 & n>0, n, n+1)/(n+1)" 50;"#);
    assert!(
        svg.contains(">inf = 1/2<") && svg.contains(">liminf = limsup = sup = 1<"),
        "{svg}"
    );
    assert!(svg.contains("n&lt;3 &amp; n&gt;0") && !svg.contains("NaN"));
}

#[test]
fn two_indices_give_a_picture_in_a_file() {
    let home = Home::empty();
    run(
        &mut home.session(),
        r#"word P[n][k] "if(and(n,k)=k, 1, 0)"; plot P 4; plot mine "n";"#,
    );
    let picture = home.read("Result/P_plot.svg");
    assert!(
        picture.contains(r#"d="M0 0.5h1M0 1.5h2M0 2.5h1M2 2.5h1M0 3.5h4""#),
        "{picture}"
    );
    assert_eq!(heights(&home.read("Result/mine_plot.svg")).len(), 2000);
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    for (script, reason) in [
        ("plot T 0;", "from 1 to"),
        (r#"def p "x+y<z"; plot $p;"#, "one index or two"),
        (r#"def p "x<y"; plot $p 9999;"#, "cells on a side"),
        (r#"reg r {0,1} "0*"; plot $r;"#, "spell numbers"),
        (r#"plot "n" "n<0";"#, "no tuple"),
    ] {
        assert!(
            sole_diagnostic(&mut session(), script)
                .message()
                .contains(reason),
            "{script}"
        );
    }
}
