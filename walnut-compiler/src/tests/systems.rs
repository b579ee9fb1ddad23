//! Number systems that are defined again, or whose files would collide.

use super::harness::{Home, check_in, run, session};

/// Defines the system `s`, one thing of each kind in it, and one automaton in another system.
const DEFINITIONS: &str = r#"
    ost s [0] [2];
    def a "?lsd_s n=5";
    word W[n] "?msd_s n=5";
    count c n "?msd_s i<n";
    def other "n=5";"#;
const REDEFINITION: &str = "ost s [0 2] [1 2];";
const USES: &str = "values $a; values W 6; values c 3; values $other;";
const HINT_IN_THE_SAME_RUN: &str = "hint: define it again; its digits would now mean other numbers";

#[test]
fn what_was_made_in_a_redefined_system_is_an_error() {
    let home = Home::empty();
    for mut session in [session(), home.session()] {
        run(&mut session, &format!("{DEFINITIONS} {REDEFINITION}"));
        check_in(
            &mut session,
            USES,
            &[
                "error: the automaton `a` was made before lsd_s was redefined",
                HINT_IN_THE_SAME_RUN,
                "error: the word `W` was made before msd_s was redefined",
                HINT_IN_THE_SAME_RUN,
                "error: the count `c` was made before msd_s was redefined",
                HINT_IN_THE_SAME_RUN,
                "5",
            ],
        );
    }
}

#[test]
fn it_stays_an_error_in_later_runs_until_one_of_the_two_is_defined_again() {
    const HINT: &str =
        "hint: define it again, or delete this line to read its digits in the new system";
    let home = Home::empty();
    run(
        &mut home.session(),
        &format!("{DEFINITIONS} {REDEFINITION}"),
    );
    check_in(
        &mut home.session(),
        USES,
        &[
            "error: `a` was made before lsd_s was redefined",
            HINT,
            "error: `W` was made before msd_s was redefined",
            HINT,
            "error: `c` was made before msd_s was redefined",
            HINT,
            "5",
        ],
    );
    for (repair, value) in [
        ("ost s [0] [2];", "5"),
        (r#"ost s [] [3]; def a "?msd_s n=6";"#, "6"),
    ] {
        let mut session = home.session();
        run(&mut session, repair);
        check_in(&mut session, "values $a;", &[value]);
    }
}

#[test]
fn the_same_system_may_be_defined_again() {
    let home = Home::empty();
    let mut without_files = session();
    let mut with_files = home.session();
    run(&mut without_files, DEFINITIONS);
    run(&mut with_files, DEFINITIONS);
    for mut session in [without_files, with_files, home.session()] {
        run(&mut session, "ost s [0 2] [2];");
        check_in(
            &mut session,
            r#"assert "?msd_s En W[n]=1 & n=5"; assert "?lsd_s $a(5)";"#,
            &["TRUE", "witness: n = 5", "TRUE"],
        );
    }
}

#[test]
fn a_file_that_does_not_name_its_origin_gets_a_warning_after_a_redefinition() {
    const NEW_PELL: &str = "ost pell [0 2] [1 2];";
    let home = Home::empty();
    let mut session = home.session();
    run(
        &mut session,
        &format!(r#"def a "?msd_pell n=5"; {NEW_PELL}"#),
    );
    check_in(
        &mut session,
        "values $a;",
        &[
            "error: the automaton `a` was made before msd_pell was redefined",
            HINT_IN_THE_SAME_RUN,
        ],
    );
    // Defining the new system once more must not make the warning go away.
    for opening in ["", NEW_PELL, ""] {
        let mut session = home.session();
        run(&mut session, opening);
        // The digits 100 were 5, and the new weights are 1, 2 and 3.
        check_in(
            &mut session,
            "values $a;",
            &[
                "warning: msd_pell has been redefined, and `a` may have been made before that",
                "hint: define it again, unless it was written for the new system",
                "3",
            ],
        );
    }
}

/// Stored files hold these numbers.
#[test]
fn fingerprints_never_change() {
    let home = Home::empty();
    run(&mut home.session(), DEFINITIONS);
    for (file, note) in [
        (
            "Automata Library/a.txt",
            "# walnut: made in lsd_s 091f1bef33309a16",
        ),
        (
            "Count Library/c.txt",
            "# walnut: made in msd_s 7e93fee201388da6",
        ),
    ] {
        assert_eq!(home.read(file).lines().last(), Some(note));
    }
}

#[test]
fn no_system_takes_a_file_of_another() {
    let home = Home::empty();
    let mut session = home.session();
    run(
        &mut session,
        "ost s [] [3]; ost t_addition [] [2]; ost j_less_than [] [2];",
    );
    for (name, file, owner) in [
        ("s_addition", "msd_s_addition.txt", "s"),
        ("s_less_than", "msd_s_less_than.txt", "s"),
        ("fib_addition", "msd_fib_addition.txt", "fib"),
        ("t", "msd_t_addition.txt", "t_addition"),
        ("j", "msd_j_less_than.txt", "j_less_than"),
    ] {
        let error = format!("error: {file} is a file of the system `{owner}`");
        let script = format!("ost {name} [] [4];");
        check_in(
            &mut session,
            &script,
            &[&error, "hint: choose another name"],
        );
    }
    let sums = r#"eval "(?msd_s Ex x+x=14) & (?msd_fib Ex x+x=14) & (?msd_t_addition Ex x+x=14)";"#;
    check_in(&mut home.session(), sums, &["TRUE"]);
}
