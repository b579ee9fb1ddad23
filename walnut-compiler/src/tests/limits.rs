//! What is beyond a limit is refused with a message, and what is just below one works.

use super::harness::{check, session};
use crate::internal::FrontEnd;

/// What is printed for a predicate that means `n=1`.
const ONLY_ONE: &[&str] = &["(n): 2 states, finite, 1 value", "  1"];

/// Evaluates `n=1` inside `depth` copies of `opening` and of `closing`.
fn nested(opening: &str, depth: usize, closing: &str) -> String {
    let openings = opening.repeat(depth);
    let closings = closing.repeat(depth);
    format!(r#"eval "{openings}n=1{closings}";"#)
}

/// For `<` and 2 links this is `x0<x1 & x1<x2`.
fn chain(comparison: &str, links: usize) -> String {
    let link = |index| format!("x{index}{comparison}x{}", index + 1);
    let links: Vec<String> = (0..links).map(link).collect();
    links.join(" & ")
}

#[test]
fn nesting_is_limited() {
    let too_deep = ["error: this predicate is nested more than 2000 deep"];
    check(&nested("(", 1_000_000, ")"), &too_deep);
    check(&nested("~", 1_000_000, ""), &too_deep);

    let pattern = "(".repeat(100_000) + "1" + &")".repeat(100_000);
    let too_deep = "error: malformed regular expression: exceed the maximum number of nested \
                    parentheses/brackets (2000)";
    check(&format!(r#"reg r msd_2 "{pattern}";"#), &[too_deep]);
}

#[test]
fn nesting_below_the_limit_works() {
    check(&nested("n=1 & ~~(", 600, ")"), ONLY_ONE);
    check(&nested("T[", 1990, "]=1"), ONLY_ONE);
}

#[test]
fn a_chain_of_connectives_is_no_nesting() {
    check(&nested("n=0 <=> n=0 <=> ", 3000, ""), ONLY_ONE);
}

#[test]
fn only_free_variables_are_limited_in_number() {
    let bound: Vec<String> = (0..200).map(|index| format!("x{index}")).collect();
    check(
        &format!(r#"eval "E{} {}";"#, bound.join(","), chain("<", 200)),
        &[
            "(x200): 13 states, infinite",
            "  200, 201, 202, 203, 204, 205, 206, 207, 208, 209, ...",
        ],
    );
    let too_large = "error: this automaton is too large to build: its tracks together have 2^32 \
                     symbols or more";
    check(&format!(r#"eval "{}";"#, chain("=", 70)), &[too_large]);
}

#[test]
fn macros_cannot_expand_without_end() {
    check(
        r##"macro m "#m(%0)"; eval "#m(1)";"##,
        &[
            "error: macros call one another more than 64 deep, at #m, in the expansion of #m",
            "hint: a macro cannot call itself",
        ],
    );
    check(
        r##"macro m "#m(%0%0%0)"; eval "#m(1)";"##,
        &["error: the macros of this predicate expand to more than 4 MB, in the expansion of #m"],
    );
}

#[test]
fn bases_and_constants_are_limited() {
    check(
        r#"eval "?msd_4000000000 n=1";"#,
        &["error: the base of a system must be from 2 to 65536, not 4000000000"],
    );
    check(
        &format!(r#"eval "n={}";"#, "9".repeat(20_001)),
        &["error: a constant may have at most 20000 digits"],
    );
}

#[test]
fn shared_fuel_is_used_up_by_one_command_after_another() {
    const SCRIPT: &str = r#"eval "Ek n=1001*k"; eval "Ek n=1003*k";"#;
    let failures = |fuel| {
        let mut session = super::harness::session();
        session.settings().shared_fuel = Some(fuel);
        let failed: Vec<bool> = session
            .run(SCRIPT)
            .iter()
            .map(|report| report.failed())
            .collect();
        (failed, fuel - session.settings().shared_fuel.unwrap())
    };
    let (failed, needed) = failures(u64::MAX);
    assert_eq!(failed, [false, false]);
    assert_eq!(failures(needed), (failed, needed));
    assert_eq!(failures(needed / 2).0, [false, true]);
}

#[test]
fn a_query_outside_its_session_can_be_cancelled() {
    let mut session = crate::Session::default();
    let numbers = session.automaton_without_tables("?msd_fib n=n").unwrap();
    let below = session.count(&["n"], "i<n").unwrap();
    session.monitor().cancel();
    let long = [crate::BigInt::from(1) << 1_000_000];
    let errors = [
        numbers.first(usize::MAX).unwrap_err(),
        numbers.output_at(&long).unwrap_err(),
        below.value(&long).unwrap_err(),
    ];
    assert_eq!(
        errors.map(|error| error.severity()),
        [crate::Severity::Cancelled; 3]
    );
}

#[test]
fn a_long_constant_does_not_hold_up_the_race() {
    let mut session = session();
    session.fuel = 200_000_000;
    let report = session
        .run(&format!(r#"def a "n>{}";"#, "9".repeat(2000)))
        .remove(0);
    assert!(report.states() > Some(6000), "{:?}", report.diagnostics());
}

#[test]
fn a_long_formula_spends_from_the_budget() {
    let repeated = |piece: &str| format!("n{}=1", piece.repeat(20_000));
    for formula in [repeated("%7"), repeated("=1^n"), chain("<", 20_000)] {
        let mut session = session();
        session.fuel = 1_000_000;
        let report = session.run(&format!(r#"def a "{formula}";"#)).remove(0);
        assert_eq!(
            report.diagnostics()[0].severity(),
            crate::Severity::OverBudget
        );
    }
}
