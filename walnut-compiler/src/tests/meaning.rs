//! What results mean where digit strings and numbers part: padding, invalid digits and undefined
//! letters.

use super::harness::{Home, check, check_in, run, sole_diagnostic, stored};

/// A home with the word `FIRST`, which is 5 if the first digit is 1, padding included.
fn home_with_padded_word() -> Home {
    let first = "msd_2\n0 0\n0 -> 1\n1 -> 2\n1 0\n* -> 1\n2 5\n* -> 2\n";
    Home::empty().with_file("Word Automata Library/FIRST.txt", first)
}

const PADDED_WORD_WARNING: &str =
    "FIRST depends on padding: its letter at a number changes with the zeros around it";

#[test]
fn padding_is_repaired_after_a_call_on_bare_variables() {
    check(
        r#"reg p msd_2 "10*"; eval "En,m $p(n) & $p(m) & n<m";"#,
        &[
            "p: 2 states",
            "warning: $p is not closed under padding: its answer on a number depends on the zeros \
             around it",
            "hint: allow any number of zeros, as in \"0*10*\" for msd, or repair it with \
             `fixleadzero`",
            "TRUE",
            "witness: n = 1, m = 2",
        ],
    );
    check(
        r#"reg p lsd_2 "0*100"; def q "?lsd_2 $p(n)"; regex q;"#,
        &[
            "p: 4 states",
            "warning: $p is not closed under padding: its answer on a number depends on the zeros \
             around it",
            "hint: allow any number of zeros, as in \"0*10*\" for msd, or repair it with \
             `fixleadzero`",
            "q(n): 4 states, infinite",
            "  1, 2, 4, 8, 16, 32, 64, 128, 256, 512, ...",
            "0*1(00?)?",
        ],
    );
}

#[test]
fn padding_is_repaired_after_a_comparison_of_letters() {
    let home = home_with_padded_word();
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
        let mut session = home.session();
        let warning = sole_diagnostic(&mut session, &format!(r#"def a "{predicate}";"#));
        assert_eq!(warning.message(), PADDED_WORD_WARNING);
        run(&mut session, r#"reg power msd_2 "0*10*";"#);
        run(&mut session, &format!(r#"def b "{meaning}";"#));
        let agrees = stored(&session, "a").dfa == stored(&session, "b").dfa;
        assert!(agrees, "{predicate}");
    }
}

#[test]
fn a_word_that_depends_on_padding_gets_a_warning() {
    let home = home_with_padded_word();
    for script in [
        r#"eval "FIRST[n]=5";"#,
        r#"word W[n] "FIRST[n+1]";"#,
        r#"morphism m "0->01 5->23"; image W m FIRST;"#,
        "convert W msd_4 FIRST;",
        "rsplit W[+] FIRST;",
        "values FIRST;",
    ] {
        let warning = sole_diagnostic(&mut home.session(), script);
        assert!(!warning.is_failure(), "{script}");
        assert_eq!(warning.message(), PADDED_WORD_WARNING, "{script}");
    }
}

#[test]
fn a_variable_that_a_closed_part_absorbs_has_infinitely_many_values() {
    check(r#"eval "Ix,y x=0 & (y=1 | 1=1)";"#, &["TRUE"]);
    check(r#"eval "Ix,y x<0 & (y=1 | 1=1)";"#, &["FALSE"]);
    check(r#"eval "Ix,y x=0 & (y=1 | 1=2)";"#, &["FALSE"]);
    check(
        r#"eval "?lsd_fib An n>2 <=> Ix,y x+3=n & (1=2 => y=1)";"#,
        &["TRUE"],
    );
    check(
        r#"eval "Ix,y x=0";"#,
        &[
            "warning: `y` is quantified but never used",
            "hint: remove it, or check its spelling and the reach of the quantifier",
            "TRUE",
        ],
    );
}

/// After `definition`, `question` must print the line `answer`, in the same run and in a later one.
#[track_caller]
fn check_now_and_later(definition: &str, question: &str, answer: &str) {
    let home = Home::empty();
    let mut session = home.session();
    run(&mut session, definition);
    // The comment makes a failure show the definition.
    let question = format!("# after {definition}\n{question}");
    check_in(&mut session, &question, &[answer]);
    check_in(&mut home.session(), &question, &[answer]);
}

#[test]
fn a_stored_word_has_no_letter_on_digits_that_spell_no_number() {
    for (system, setup) in [
        ("msd_pell", ""),
        ("msd_o", "ost o [0 2] [3 1];"),
        ("lsd_o", "ost o [0] [1 2];"),
    ] {
        // Each of these makes a word whose letter is always 1.
        for template in [
            r#"word W[n] "?SYS 1";"#,
            r#"def a "?SYS n=n"; combine W a;"#,
            r#"word V[n] "?SYS 0"; morphism m "0->11"; image W m V;"#,
            r#"count c n "?SYS i=n"; word W c;"#,
            r#"word V[n] "?SYS 1"; reverse U V; reverse W U;"#,
            r#"word V[n] "?SYS 1"; join W V[n];"#,
            r#"word V[n] "?SYS 1"; minimize W V;"#,
            r#"word V[n] "?SYS 0"; transduce U RUNSUM2 V; word W[n] "?SYS U[n]+1";"#,
        ] {
            let definition = format!("{setup} {}", template.replace("SYS", system));
            let question = format!(r#"eval "?{system} 6/W[n]!=6 | W[n]=0";"#);
            check_now_and_later(&definition, &question, "(n): 1 state, empty");
        }
    }
}

#[test]
fn the_placeholder_in_a_file_without_notes_is_no_letter() {
    // Only the digit 2 leads to the letter 0, and no number ends in it.
    let word = "msd_pell\n0 1\n0 -> 0\n1 -> 0\n2 -> 1\n1 0\n0 -> 0\n";
    let home = Home::empty().with_file("Word Automata Library/W.txt", word);
    check_in(
        &mut home.session(),
        r#"def a "?msd_pell W[n]=0"; regex a;"#,
        &["a(n): 1 state, empty", "~(.*)"],
    );
}

/// The letter of `V` is the last binary digit, and there is none if the digits have 11.
const PARTIAL_WORD: &str = "alphabet V msd_2 F;";
const PARTIAL_LETTERS: &str = "0, 1, 0, ?, 0, 1, ?, ?, 0, 1";

#[test]
fn an_undefined_letter_stays_undefined() {
    for (commands, letters) in [
        ("reverse W V;", PARTIAL_LETTERS),
        ("join W V[n] V[n];", PARTIAL_LETTERS),
        ("join W V[n] T[n];", "0, 1, 1, 0, 1, 1, 0, 1, 1, 1"),
        ("convert W lsd_4 V;", PARTIAL_LETTERS),
        ("convert U lsd_8 V; convert W msd_2 U;", PARTIAL_LETTERS),
        (
            r#"morphism m "0->234 1->567"; image U m V; word W[n] "U[n]=2";"#,
            "1, 0, 0, 0, 0, 0, 1, 0, 0, 0",
        ),
        (
            r#"morphism m "0->234 1->567"; image W m V;"#,
            "2, 3, 4, 5, 6, 7, 2, 3, 4, ?",
        ),
    ] {
        let definition = format!("{PARTIAL_WORD} {commands}");
        check_now_and_later(&definition, "values W 10;", letters);
    }
}

#[test]
fn an_undefined_letter_stays_undefined_in_a_negative_base() {
    let home = Home::empty();
    let mut session = home.session();
    run(&mut session, PARTIAL_WORD);
    // Of -3, -6 and -7, the last has the least digits in base -2.
    check_in(
        &mut session,
        "rsplit N[-] V; split MINUS N[-]; split PLUS N[+];",
        &[
            "warning: N has no letter at -7, which Walnut's file format cannot say",
            "hint: here it stays undefined, but Walnut will read the letter 0 there",
            "N: 8 states",
            "MINUS: 2 states",
            "PLUS: 1 state",
        ],
    );
    for mut session in [session, home.session()] {
        check_in(&mut session, "values MINUS 10;", &[PARTIAL_LETTERS]);
        check_in(
            &mut session,
            "values PLUS 10;",
            &["0, 0, 0, 0, 0, 0, 0, 0, 0, 0"],
        );
    }
}

#[test]
fn a_letter_that_the_file_cannot_leave_out_is_named() {
    let home = Home::empty();
    let mut session = home.session();
    // In base 3 the number 5 is 12, and the image of 1 has no letter 2.
    check_in(
        &mut session,
        r#"morphism h "0->012 1->20 2->1"; promote V h; reverse W V;"#,
        &[
            "warning: the images of h differ in length, so in msd_3 V has no letter at 5",
            "hint: if h is of Pisot type, `numeration V h;` makes its fixed point",
            "V: 3 states",
            "warning: W has no letter at 5, which Walnut's file format cannot say",
            "hint: here it stays undefined, but Walnut will read the letter 0 there",
            "W: 19 states",
        ],
    );
    // Digits that spell no number need no letter.
    check_in(
        &mut session,
        r#"word U[n] "?msd_pell 1";"#,
        &["U: 2 states"],
    );
}

#[test]
fn no_quantifier_finds_a_letter_on_invalid_digits() {
    // The letter is 7 once the digits 11 have been read on the first track.
    let one_index = "msd_fib\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 0\n1 -> 2\n2 7\n* -> 2\n";
    let two_indices =
        "msd_fib msd_fib\n0 0\n0 * -> 0\n1 * -> 1\n1 1\n0 * -> 0\n1 * -> 2\n2 7\n* * -> 2\n";
    let home = Home::empty()
        .with_file("Word Automata Library/W.txt", one_index)
        .with_file("Word Automata Library/V.txt", two_indices);
    for (predicate, answer) in [
        ("En W[n]=7", "FALSE"),
        ("In W[n]=7", "FALSE"),
        ("En,m W[n]=W[m]+6", "FALSE"),
        ("En V[n][m]=7", "(m): 1 state, empty"),
    ] {
        let script = format!(r#"eval "?msd_fib {predicate}";"#);
        check_in(&mut home.session(), &script, &[answer]);
    }
}
