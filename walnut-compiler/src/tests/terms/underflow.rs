//! The warning for a subtraction that goes below zero.

use crate::internal::FrontEnd;
use crate::tests::harness::session_after;

fn warnings(predicate: &str) -> Vec<String> {
    let mut session = session_after(r#"reg pow2 msd_2 "0*10*";"#);
    session.settings().warns_of_underflow = true;
    let reports = session.try_run(&format!(r#"eval "{predicate}";"#)).unwrap();
    let diagnostics = reports[0].diagnostics().iter();
    diagnostics
        .map(|warning| warning.message().to_string())
        .collect()
}

#[test]
fn a_subtraction_that_decides_the_answer_gets_an_example() {
    for (predicate, subtraction, example) in [
        ("Ax $pow2(x) <=> and(x, x-1)=0", "x-1", "x = 0"),
        ("Ax x-1<x", "x-1", "x = 0"),
        ("x-y<3", "x-y", "x = 0, y = 1"),
        ("n>2 & T[n-5]=0", "n-5", "n = 3"),
        ("y=if(x-2<1, 0, 1)", "x-2", "x = 0, y = 0"),
        ("Ek k<n & k-n+9=4", "k-n", "n = 5"),
    ] {
        let expected =
            format!("`{subtraction}` can go below zero, and that decides the answer at {example}");
        assert_eq!(warnings(predicate), [expected], "{predicate}");
    }
}

#[test]
fn a_subtraction_that_is_guarded_or_harmless_gets_none() {
    for predicate in [
        "Ax x>0 => ($pow2(x) <=> and(x, x-1)=0)",
        "n=0 | T[n-1]=1",
        "c=a-b",
        "y=max(x-2, 0)",
        "abs(x-y)<=3",
        "y=if(x>2, x-2, 0)",
        "T[x]-T[y]<0",
        "?msd_neg_2 x-y<3",
    ] {
        assert_eq!(warnings(predicate), [""; 0], "{predicate}");
    }
}
