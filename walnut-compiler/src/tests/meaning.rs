//! What results mean where digit strings and numbers part: padding, invalid digits and undefined letters.

use super::{home_with, printed, session, session_in, warnings};

/// The first digit, padding included.
const FIRST: (&str, &[u8]) = (
    "Word Automata Library/FIRST.txt",
    b"msd_2\n0 0\n0 -> 1\n1 -> 2\n1 0\n* -> 1\n2 5\n* -> 2\n",
);

#[test]
fn padding_is_repaired_after_a_call_on_bare_variables() {
    let script = r#"reg p msd_2 "10*"; eval "En,m $p(n) & $p(m) & n<m";"#;
    assert_eq!(
        printed(&mut session(), script),
        "TRUE\nwitness: n = 1, m = 2\n"
    );
    let script = r#"reg p lsd_2 "0*100"; def q "?lsd_2 $p(n)"; regex q;"#;
    assert_eq!(printed(&mut session(), script), "0*1(00?)?\n");
}

#[test]
fn padding_is_repaired_after_a_comparison_of_letters() {
    let home = home_with(&[FIRST]);
    for (predicate, meaning) in [
        ("FIRST[n]=5", "n>0"),
        ("FIRST[n]=0", "n=n"),
        ("FIRST[n]>FIRST[m]", "Ep $power(p) & m<p & p<=n"),
        ("FIRST[n/1]>FIRST[m/8]", "Ep $power(p) & m<2*p & p<=n"),
        ("FIRST[n]>m", "m<5 & Ep $power(p) & p<=n & m<2*p"),
        (
            "FIRST[n]*m=k & k>0",
            "k=5*m & m>0 & Ep $power(p) & p<=n & k<2*p",
        ),
    ] {
        let script = format!(r#"reg power msd_2 "0*10*"; def a "{predicate}"; def b "{meaning}";"#);
        let mut session = session_in(home.path());
        printed(&mut session, &script);
        assert!(
            super::stored(&session, "a").dfa == super::stored(&session, "b").dfa,
            "{predicate}"
        );
    }
}

#[test]
fn a_variable_that_a_closed_part_absorbs_has_infinitely_many_values() {
    for (sentence, verdict) in [
        ("Ix,y x=0 & (y=1 | 1=1)", "TRUE\n"),
        ("Ix,y x<0 & (y=1 | 1=1)", "FALSE\n"),
        ("Ix,y x=0 & (y=1 | 1=2)", "FALSE\n"),
        ("Ix,y x=0", "TRUE\n"),
        ("?lsd_fib An n>2 <=> Ix,y x+3=n & (1=2 => y=1)", "TRUE\n"),
    ] {
        assert_eq!(
            printed(&mut session(), &format!("eval \"{sentence}\";")),
            verdict,
            "{sentence}"
        );
    }
}

/// Runs `definition`, and returns what `question` prints then, which a later run must print too.
#[track_caller]
fn now_and_later(definition: &str, question: &str) -> String {
    let home = home_with(&[]);
    let now = printed(
        &mut session_in(home.path()),
        &format!("{definition} {question}"),
    );
    assert_eq!(
        printed(&mut session_in(home.path()), question),
        now,
        "after {definition}"
    );
    now
}

#[test]
fn a_stored_word_has_no_letter_on_digits_that_spell_no_number() {
    for (system, setup) in [
        ("msd_pell", ""),
        ("msd_o", "ost o [0 2] [3 1];"),
        ("lsd_o", "ost o [0] [1 2];"),
    ] {
        for definition in [
            r#"word W[n] "?SYS 1";"#,
            r#"def a "?SYS n=n"; combine W a;"#,
            r#"word V[n] "?SYS 0"; morphism m "0->11"; image W m V;"#,
            r#"count c n "?SYS i=n"; word W c;"#,
            r#"word V[n] "?SYS 1"; reverse U V; reverse W U;"#,
            r#"word V[n] "?SYS 1"; join W V[n];"#,
            r#"word V[n] "?SYS 1"; minimize W V;"#,
            r#"word V[n] "?SYS 0"; transduce U RUNSUM2 V; word W[n] "?SYS U[n]+1";"#,
        ] {
            let definition = format!("{setup} {}", definition.replace("SYS", system));
            let answer = now_and_later(
                &definition,
                &format!("eval \"?{system} 6/W[n]!=6 | W[n]=0\";"),
            );
            assert_eq!(answer, "(n): 1 state, empty\n", "{definition}");
        }
    }
}

#[test]
fn the_placeholder_in_a_file_without_notes_is_no_letter() {
    let home = home_with(&[(
        "Word Automata Library/W.txt",
        b"msd_pell\n0 1\n0 -> 0\n1 -> 0\n2 -> 1\n1 0\n0 -> 0\n",
    )]);
    assert_eq!(
        printed(
            &mut session_in(home.path()),
            r#"def a "?msd_pell W[n]=0"; regex a;"#
        ),
        "~(.*)\n"
    );
}

#[test]
fn an_undefined_letter_stays_undefined() {
    const PARTIAL: &str = r#"morphism h "0->01 1->0"; promote V h;"#;
    for (command, letters) in [
        ("reverse W V;", "0, 1, 0, ?, 0, 1, ?, ?, 0, 1\n"),
        ("join W V[n] V[n];", "0, 1, 0, ?, 0, 1, ?, ?, 0, 1\n"),
        ("join W V[n] T[n];", "0, 1, 1, 0, 1, 1, 0, 1, 1, 1\n"),
        (
            "rsplit N[-] V; split W N[-];",
            "0, 1, 0, ?, 0, 1, ?, ?, 0, 1\n",
        ),
        (
            "rsplit N[-] V; split W N[+];",
            "0, 0, 0, 0, 0, 0, 0, 0, 0, 0\n",
        ),
        ("convert W lsd_4 V;", "0, 1, 0, ?, 0, 1, ?, ?, 0, 1\n"),
        (
            "convert U lsd_8 V; convert W msd_2 U;",
            "0, 1, 0, ?, 0, 1, ?, ?, 0, 1\n",
        ),
        (
            r#"morphism m "0->234 1->567"; image U m V; word W[n] "U[n]=2";"#,
            "1, 0, 0, 0, 0, 0, 1, 0, 0, 0\n",
        ),
        (
            r#"morphism m "0->234 1->567"; image W m V;"#,
            "2, 3, 4, 5, 6, 7, 2, 3, 4, ?\n",
        ),
    ] {
        assert_eq!(
            now_and_later(&format!("{PARTIAL} {command}"), "values W 10;"),
            letters,
            "{command}"
        );
    }
}

#[test]
fn a_letter_that_the_file_cannot_leave_out_is_named() {
    let home = home_with(&[]);
    let script =
        r#"morphism h "0->012 1->20 2->1"; promote V h; reverse W V; word U[n] "?msd_pell 1";"#;
    assert_eq!(
        warnings(&mut session_in(home.path()), script),
        ["W has no letter at 5, which Walnut's file format cannot say"]
    );
}

#[test]
fn no_quantifier_finds_a_letter_on_invalid_digits() {
    // The letter is 7 once the digits 11 have been read.
    let word = b"msd_fib\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 0\n1 -> 2\n2 7\n* -> 2\n";
    let pair =
        b"msd_fib msd_fib\n0 0\n0 * -> 0\n1 * -> 1\n1 1\n0 * -> 0\n1 * -> 2\n2 7\n* * -> 2\n";
    let home = home_with(&[
        ("Word Automata Library/W.txt", word),
        ("Word Automata Library/V.txt", pair),
    ]);
    for (predicate, answer) in [
        ("En W[n]=7", "FALSE\n"),
        ("In W[n]=7", "FALSE\n"),
        ("En,m W[n]=W[m]+6", "FALSE\n"),
        ("En V[n][m]=7", "(m): 1 state, empty\n"),
    ] {
        assert_eq!(
            printed(
                &mut session_in(home.path()),
                &format!("eval \"?msd_fib {predicate}\";")
            ),
            answer
        );
    }
}

#[test]
fn a_word_that_depends_on_padding_gets_a_warning() {
    let home = home_with(&[FIRST]);
    for script in [
        r#"eval "FIRST[n]=5";"#,
        r#"word W[n] "FIRST[n+1]";"#,
        r#"morphism m "0->01 5->23"; image W m FIRST;"#,
        "convert W msd_4 FIRST;",
        "rsplit W[+] FIRST;",
        "values FIRST;",
    ] {
        let expected =
            ["FIRST depends on padding: its letter at a number changes with the zeros around it"];
        assert_eq!(
            warnings(&mut session_in(home.path()), script),
            expected,
            "{script}"
        );
    }
}
