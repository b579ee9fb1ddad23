//! Number systems that are defined again, or whose files would collide.

use std::fs;

use super::{errors, home_with, printed, session, session_in, warnings};

const MADE_IN_S: &str = r#"ost s [0] [2]; def a "?lsd_s n=5"; word W[n] "?msd_s n=5"; count c n "?msd_s i<n"; def other "n=5";"#;
const USES: &str = "values $a; values W 6; values c 3; values $other;";

#[test]
fn what_was_made_in_a_redefined_system_is_an_error() {
    let home = home_with(&[]);
    for mut session in [session(), session_in(home.path())] {
        assert_eq!(
            errors(
                &mut session,
                &format!("{MADE_IN_S} ost s [0 2] [1 2]; {USES}")
            ),
            [
                "the automaton `a` was made before lsd_s was redefined",
                "the word `W` was made before msd_s was redefined",
                "the count `c` was made before msd_s was redefined",
            ]
        );
    }
    assert_eq!(
        errors(&mut session_in(home.path()), USES),
        [
            "`a` was made before lsd_s was redefined",
            "`W` was made before msd_s was redefined",
            "`c` was made before msd_s was redefined",
        ]
    );
    assert_eq!(
        printed(&mut session_in(home.path()), "ost s [0] [2]; values $a;"),
        "5\n"
    );
    assert_eq!(
        printed(
            &mut session_in(home.path()),
            r#"ost s [] [3]; def a "?msd_s n=6"; values $a;"#
        ),
        "6\n"
    );
}

#[test]
fn the_same_system_may_be_defined_again() {
    let home = home_with(&[]);
    let again = r#"ost s [0 2] [2]; assert "?msd_s En W[n]=1 & n=5"; assert "?lsd_s $a(5)";"#;
    for mut session in [session(), session_in(home.path())] {
        assert!(warnings(&mut session, &format!("{MADE_IN_S} {again}")).is_empty());
    }
    assert!(warnings(&mut session_in(home.path()), again).is_empty());
}

#[test]
fn a_file_that_does_not_name_its_origin_gets_a_warning_after_a_redefinition() {
    let home = home_with(&[]);
    let script = r#"def a "?msd_pell n=5"; ost pell [0 2] [1 2]; values $a;"#;
    assert_eq!(
        errors(&mut session_in(home.path()), script),
        ["the automaton `a` was made before msd_pell was redefined"]
    );
    for script in [
        "values $a;",
        "ost pell [0 2] [1 2]; values $a;",
        "values $a;",
    ] {
        assert_eq!(
            warnings(&mut session_in(home.path()), script),
            ["msd_pell has been redefined, and `a` may have been made before that"]
        );
    }
}

/// Stored files hold these numbers.
#[test]
fn fingerprints_never_change() {
    let home = home_with(&[]);
    printed(&mut session_in(home.path()), MADE_IN_S);
    let last_line = |file: &str| {
        fs::read_to_string(home.path().join(file))
            .unwrap()
            .lines()
            .last()
            .unwrap()
            .to_string()
    };
    assert_eq!(
        last_line("Automata Library/a.txt"),
        "# walnut: made in lsd_s 091f1bef33309a16"
    );
    assert_eq!(
        last_line("Count Library/c.txt"),
        "# walnut: made in msd_s 7e93fee201388da6"
    );
}

#[test]
fn no_system_takes_a_file_of_another() {
    let home = home_with(&[]);
    let script = r#"ost s [] [3]; ost s_addition [] [2]; ost s_less_than [] [2]; ost fib_addition [] [2];
        ost t_addition [] [2]; ost t [] [3]; ost j_less_than [] [2]; ost j [] [3];"#;
    let found = errors(&mut session_in(home.path()), script);
    assert_eq!(
        found,
        [
            "msd_s_addition.txt is a file of the system `s`",
            "msd_s_less_than.txt is a file of the system `s`",
            "msd_fib_addition.txt is a file of the system `fib`",
            "msd_t_addition.txt is a file of the system `t_addition`",
            "msd_j_less_than.txt is a file of the system `j_less_than`",
        ]
    );
    let sums = r#"eval "(?msd_s Ex x+x=14) & (?msd_fib Ex x+x=14) & (?msd_t_addition Ex x+x=14)";"#;
    assert_eq!(printed(&mut session_in(home.path()), sums), "TRUE\n");
}
