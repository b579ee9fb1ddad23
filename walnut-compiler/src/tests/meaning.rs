//! What results mean where digit strings and numbers part: padding, invalid digits and undefined letters.

use super::{home_with, printed, session, session_in};

/// The first digit, padding included.
const FIRST: (&str, &[u8]) =
    ("Word Automata Library/FIRST.txt", b"msd_2\n0 0\n0 -> 1\n1 -> 2\n1 0\n* -> 1\n2 5\n* -> 2\n");

#[test]
fn padding_is_repaired_after_a_call_on_bare_variables() {
    let script = r#"reg p msd_2 "10*"; eval "En,m $p(n) & $p(m) & n<m";"#;
    assert_eq!(printed(&mut session(), script), "TRUE\nwitness: n = 1, m = 2\n");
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
        ("FIRST[n]>m", "m<5 & Ep $power(p) & p<=n & m<2*p"),
        ("FIRST[n]*m=k & k>0", "k=5*m & m>0 & Ep $power(p) & p<=n & k<2*p"),
    ] {
        let script = format!(r#"reg power msd_2 "0*10*"; def a "{predicate}"; def b "{meaning}";"#);
        let mut session = session_in(home.path());
        printed(&mut session, &script);
        assert!(super::stored(&session, "a").dfa == super::stored(&session, "b").dfa, "{predicate}");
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
        assert_eq!(printed(&mut session(), &format!("eval \"{sentence}\";")), verdict, "{sentence}");
    }
}
