//! A program that uses each public item and each form of the macro that the release added.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::ControlFlow;
use std::time::Duration;

use walnut::walnut;
use walnut_compiler::{
    Automaton, BigInt, Count, Diagnostic, Drawing, Iter, Language, Listing, Monitor, Picture,
    PredicateRef, Progress, Report, Session, Severity, Standalone, Transition, Value, WordRef,
};

walnut! {
    home "tests/releases/9442a20/home";
    fn is_leap(year: u32) = "year%400 = 0 | (year%4 = 0 & year%100 != 0)";
    fn half(n: u32) -> u64 = |h| "h = n/2";
    fn ones(n: u64) -> Option<u128> = count "i<n & T[i]=1";
    const BITS = word T;
    theorem items_call_items = "An $half(2*n, n) & BITS[n] = T[n] & $is_leap(400*n)";
    #[allow(deprecated)]
    fn is_foreign(n: u64) = "?lsd_2 T[n] = 1";
}

struct Calendar;

impl Calendar {
    walnut! {
        pub fn is_weekend(day: u8) = "day%7 >= 5";
    }
}

const _: () = {
    assert!(is_leap(2000) && !is_leap(1900) && half(9) == 4 && matches!(ones(8), Some(4)));
    assert!(BITS.at([1]) == 1 && is_foreign(1) && Calendar::is_weekend(13));
};

fn numbers(tuple: &[i32]) -> Vec<Value> {
    tuple.iter().map(|&own| Value::Number(own.into())).collect()
}

#[test]
fn the_types_keep_their_traits() {
    fn is_shareable<T: Send + Sync + Debug + Clone>() {}
    fn is_key<T: Eq + Hash + Display>() {}
    fn is_plain<T: Copy + Eq>() {}
    fn is_sendable<T: Send + Debug>() {}
    is_shareable::<(Count, Monitor, Picture, Progress, Standalone)>();
    is_shareable::<(Transition, Value, Drawing, Language)>();
    is_shareable::<(PredicateRef<'_, 1>, WordRef<'_, 1>, Iter<'_, 1>)>();
    is_key::<Value>();
    is_plain::<(Drawing, Language)>();
    is_sendable::<(Session, Listing)>();
}

#[test]
fn a_report_has_its_facts() -> Result<(), Diagnostic> {
    let mut session = Session::default();
    let mut reports: Vec<Report> = Vec::new();
    session.run_each(
        "\n def less \"b < a\"; eval \"RSS[0]=0\"; list;",
        |report| {
            let has_failed = report.failed();
            reports.push(report);
            match has_failed {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        },
    );
    let [less, faulty] = &reports[..] else {
        panic!("{reports:?}");
    };
    assert_eq!(less.text(), "def less \"b < a\"");
    assert_eq!(less.location(), Some(("<script>", 2, 2)));
    assert_eq!((less.name(), less.states()), (Some("less"), Some(2)));
    assert_eq!(less.arguments(), ["a", "b"]);
    assert!(less.time() < Duration::MAX);
    assert_eq!(less.automaton().map(|own| own.states()), Some(2));
    assert_eq!(faulty.diagnostics()[0].width(), 3);

    let six = [("n".to_string(), Value::Number(BigInt::from(6)))];
    let report = session.decide("An n>5 => Ex,y n=4*x+7*y")?;
    assert_eq!(report.counterexample(), Some(&six[..]));
    assert_eq!(session.decide("En 2*n=12")?.witness(), Some(&six[..]));
    Ok(())
}

#[test]
fn an_automaton_shows_its_parts() -> Result<(), Diagnostic> {
    let mut session = Session::default();
    let pairs: Automaton = session.automaton_without_tables("x + 2*y = 4")?;
    assert!(!pairs.is_word() && pairs.warnings().is_empty());
    assert_eq!(pairs.systems(), ["msd_2", "msd_2"]);
    assert_eq!(pairs.size()?, Some(3.into()));
    assert_eq!(pairs.first(1)?, [numbers(&[0, 2])]);
    let mut listing: Listing = pairs.listing()?;
    listing.take(2)?;
    assert_eq!(listing.take(2)?, [numbers(&[4, 0])]);
    assert_eq!(pairs.output_at(&[2.into(), 1.into()])?, Some(1));

    let thue = session.word_without_tables("T")?;
    let Transition {
        source,
        digits,
        target,
        ..
    } = thue.transitions().nth(1).unwrap();
    assert_eq!((source, digits, target), (0, vec![1], 1));
    assert_eq!(thue.outputs().collect::<Vec<_>>(), [Some(0), Some(1)]);
    for (format, mark) in [
        (Drawing::Graphviz, "digraph"),
        (Drawing::Svg, "</svg>"),
        (Drawing::Tikz, "tikzpicture"),
    ] {
        let picture: Picture = thue.draw(format)?;
        assert!(picture.text().contains(mark) && picture.note().is_none());
    }

    session.run(r#"reg signs {-1,1} "[-1]";"#);
    let signs = session.automaton_without_tables("$signs")?;
    assert_eq!(signs.first(1)?, [[Value::Digits(vec![-1])]]);
    Ok(())
}

#[test]
fn counts_guesses_and_standalone_files_are_made() -> Result<(), Diagnostic> {
    let mut session = Session::default();
    let count: Count = session.count(&["n"], "i<n")?;
    assert_eq!(count.value(&[9.into()])?, 9.into());
    assert_eq!(count.arguments(), ["n"]);
    assert_eq!(count.systems(), ["msd_2"]);
    assert!(count.warnings().is_empty());
    let sizes = [count.rank(), count.initial().len(), count.terminal().len()];
    assert_eq!(sizes, [2; 3]);
    let (digits, rows): (Vec<i32>, Vec<Vec<BigInt>>) = count.matrices().last().unwrap();
    assert_eq!((digits, rows.len()), (vec![1], 2));
    session.run(r#"count c n "i<2*n";"#);
    assert_eq!(session.saved_count("c")?.value(&[4.into()])?, 8.into());

    let terms: Vec<i64> = (0..200).map(|n| n / 3).collect();
    session.guess("$third msd_2", 0, &terms)?;
    assert_eq!(session.decide("An $third(n, n/3)")?.verdict(), Some(true));

    let items = ["is_evil: T[n]=0", "half(n) -> h: h=n/2"];
    let rust: Standalone = session.standalone(Language::Rust, &items)?;
    assert!(rust.code().contains("fn is_evil") && rust.header().is_none());
    let c = session.standalone(Language::C, &items)?;
    assert!(c.header().unwrap().contains("half") && c.warnings().is_empty());
    Ok(())
}

#[test]
fn a_front_end_watches_and_cancels() {
    let mut session = Session::default();
    session.name_budgets("--time", "--memory");
    session.refresh();
    let monitor: Monitor = session.monitor();
    monitor.cancel();
    assert!(monitor.is_cancelled());
    let error = session.decide("1=1").unwrap_err();
    assert_eq!(error.severity(), Severity::Cancelled);
    monitor.resume();
    assert!(session.decide("1=1").is_ok());
    let Progress {
        activity, states, ..
    } = monitor.progress();
    let _: (String, u64) = (activity, states);
}
