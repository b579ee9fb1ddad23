//! The errors of terms.

use crate::tests::harness::{session_after, sole_diagnostic};

#[test]
fn each_mistake_is_named() {
    let mut session = session_after(
        r#"def less "a<b"; def half(n, h) "n=2*h"; reg spread msd_2 msd_3 "([0,0]|[1,1])*";
           reg signs msd_2 {-1,1} "[0,1]*"; reg turned msd_2 lsd_2 "([0,0]|[1,1])*";"#,
    );
    for (predicate, message) in [
        (
            "$less(n)=3",
            "$less is no function: both $less(0, 1) and $less(0, 2) hold",
        ),
        ("$half(n)", "$half takes 2 arguments, but is given 1"),
        (
            "$half(n, h)=1",
            "this is a statement, where a number is needed",
        ),
        (
            "$signs(n)=1",
            "the last track of $signs is {-1, 1}, which are not the digits of msd_2",
        ),
        (
            "T[$spread(n)]=1",
            "this value is in msd_3, but T reads msd_2 here",
        ),
        (
            "$spread(n)=$half(n)",
            "one value here is in msd_3, and another in msd_2",
        ),
        (
            "min(a)=1",
            "`min` takes 2 or more arguments, but is given 1",
        ),
        (
            "if(a, b, c)=1",
            "this is a number, where a statement is needed",
        ),
        ("min{a, b}=1", "expected `:` after the variable, found `,`"),
        ("min{a: a>1", "this `{` is never closed"),
        (
            "?msd_fib xor(a, b)=1",
            "`xor` works on binary digits, but the system here is msd_fib",
        ),
        (
            "and(_1, 3)=1",
            "`and` takes no negative number, and is given -1",
        ),
        ("a & 1 = 0", "`&` is and, and joins statements, not numbers"),
        (
            "$turned(2)=1",
            "an automaton on the tracks msd_2 lsd_2 cannot be used as a function",
        ),
        ("and(a, ~7)=1", "`~` negates statements, not numbers"),
        ("a=1<<b", "nothing can be shifted by a variable"),
        (
            "a=2**b",
            "a power can have only constants and letters in it",
        ),
        (
            "a=2**_1",
            "an exponent or a shift cannot be negative, and this is -1",
        ),
        ("a=9**9**9", "a constant may have at most 20000 digits"),
        ("a=1<<10**30", "a constant may have at most 20000 digits"),
        ("a=usize::MAX", "the size of `usize` depends on the machine"),
        (
            "a=u8::MOST",
            "expected `MAX`, `MIN` or `BITS`, found `MOST`",
        ),
        ("abs(a/T[a])=1", "division by zero"),
        ("abs(a*b)=1", "two variables cannot be multiplied"),
    ] {
        let error = sole_diagnostic(&mut session, &format!(r#"eval "{predicate}";"#));
        assert_eq!(error.message(), message, "{predicate}");
    }
}

#[test]
fn terms_that_grow_when_written_out_meet_a_limit() {
    let mut session = session_after("");
    session.fuel = 5_000_000;
    let nested = format!("{}n{}=1", "min{n: n>".repeat(60), "}".repeat(60));
    let choices: Vec<String> = (0..20)
        .map(|bit| format!("if(n>{bit}, 2**{bit}, 0)"))
        .collect();
    let sum = format!("{}=1", choices.join("+"));
    for predicate in [nested, sum] {
        let error = sole_diagnostic(&mut session, &format!(r#"eval "{predicate}";"#));
        assert!(
            error.stop().is_some() || error.message().contains("cases"),
            "{error}"
        );
    }
}
