//! A program that uses each public item of the release, and each form of the macro.

use std::fmt::{Debug, Display};
use std::iter::FusedIterator;
use std::path::PathBuf;
use std::time::Duration;

use walnut::{Iter, Predicate, PredicateRef, Word, WordRef, walnut};
use walnut_compiler::{Automaton, Diagnostic, Options, Report, Session, Severity};

const EVEN: Predicate<1> = walnut!("Ek n = 2*k");
const ABOVE: Predicate<2> = walnut!(|b, a| "a < b");
const THUE: Word<1> = walnut!(word T);
const IS_TRUE: bool = walnut!("An T[2*n] = T[n]");

walnut! {
    home "tests/releases/f6383ed/home";
    timeout "2m";
    max_memory "1G";
    def double "y = 2*x";
    theorem overlap_free = "~Ei,n n>0 & $same(i, i+n, n+1)";
    /// Attributes pass through.
    #[inline]
    pub fn is_square(i: u64, n: u8) = "n > 0 & $same(i, i+n, n)";
    pub(crate) const fn is_negative(x: i32) -> bool = "?msd_neg_2 x < 0";
    fn twice(x: usize) -> Option<u128> = |y| "$double(x, y)";
    pub static ORDERS = |n| "n > 0 & Ei $same(i, i+n, n)";
    const FIVE: Predicate<1> = "?msd_root $five(n)";
    static STEPS = word STEP;
}

const _: () = {
    assert!(
        IS_TRUE
            && EVEN.contains([4])
            && ABOVE.contains_u128([2, 1])
            && !ABOVE.contains_i128([1, 2])
    );
    assert!(is_square(1, 1) && is_negative(-1) && matches!(twice(4), Some(8)));
    assert!(
        matches!(EVEN.next_from(3), Some(4))
            && EVEN.count_below(5) == 3
            && matches!(FIVE.nth(0), Some(5))
    );
    assert!(THUE.at([7]) == 1 && matches!(THUE.get([3]), Some(0)));
    assert!(matches!(THUE.get_u128([1 << 100]), Some(1)) && THUE.get_i128([-1]).is_none());
};

fn is_shareable<T: Send + Sync + Debug + Clone>() {}

#[test]
fn the_types_keep_their_traits() {
    fn is_copy<T: Copy>() {}
    fn is_equatable<T: Eq>() {}
    fn is_default<T: Default>() {}
    fn is_error<T: std::error::Error + Display + 'static>() {}
    fn is_iterator<T: FusedIterator<Item = [u64; 2]>>() {}
    fn is_sendable<T: Send>() {}
    is_shareable::<(PredicateRef<'_, 2>, WordRef<'_, 2>, Iter<'_, 2>)>();
    is_shareable::<(Automaton, Diagnostic, Options, Report, Severity)>();
    is_copy::<(PredicateRef<'_, 2>, WordRef<'_, 2>, Severity)>();
    is_equatable::<(Diagnostic, Severity)>();
    is_default::<(Options, Report)>();
    is_error::<Diagnostic>();
    is_iterator::<Iter<'_, 2>>();
    is_sendable::<Session>();
    let report: Report = Session::new(Options::default())
        .automaton("n=")
        .unwrap_err()
        .into();
    assert!(report.failed());
}

#[test]
fn predicates_and_words_answer() {
    assert!(EVEN.contains_digits([&[1u8, 0]]) && EVEN.contains_limbs([&[0, 1]]));
    assert_eq!(
        EVEN.contains_decimal(["12345678901234567890123"]),
        Some(false)
    );
    let mut results = [false; 2];
    EVEN.contains_batch(&[[1], [2]], &mut results);
    assert_eq!(results, [false, true]);
    assert_eq!(
        ORDERS.iter().take(5).collect::<Vec<[u64; 1]>>(),
        [[1], [2], [3], [4], [6]]
    );
    assert_eq!((&FIVE).into_iter().collect::<Vec<_>>(), [[5]]);

    assert_eq!(THUE.get_digits([&[1u32, 1, 1]]), Some(1));
    assert_eq!(THUE.get_limbs([&[1, 1]]), Some(0));
    assert_eq!(THUE.get_decimal(["18446744073709551616"]), Some(1));
    let mut letters = [0i32; 3];
    assert_eq!(STEPS.fill(0, &mut letters), 3usize);
    assert_eq!(letters, [1, 0, -1]);
}

#[test]
fn a_session_runs_scripts_and_builds_automata() -> Result<(), Diagnostic> {
    let folder = tempfile::tempdir().unwrap();
    let mut options = Options::default();
    options.home = Some(PathBuf::from(folder.path()));
    options.output = options.home.clone();
    options.read_only = false;
    options.timeout = Some(Duration::from_secs(600));
    options.max_memory = Some(u64::MAX);
    options.threads = Some(1usize);
    options.literal = true;
    let mut session = Session::new(options);

    let reports: Vec<Report> =
        session.run("def odd \"Ek n=2*k+1\"; eval \"$odd(3)\";\neval \"$od(3)\";");
    assert_eq!(
        (
            reports[1].verdict(),
            reports[1].output(),
            reports[1].failed()
        ),
        (Some(true), "TRUE\n", false)
    );
    assert!(folder.path().join("Automata Library/odd.txt").exists());
    let error: &Diagnostic = &reports[2].diagnostics()[0];
    assert!(error.is_failure() && error.message().contains("`od`") && error.hint().is_some());
    assert_eq!(
        (error.severity(), error.location()),
        (Severity::Error, Some(("<script>", 2, 7)))
    );
    assert!(
        ![
            Severity::Note,
            Severity::Warning,
            Severity::OverBudget,
            Severity::Cancelled
        ]
        .contains(&error.severity())
    );

    let odd: Automaton = session.automaton("$odd(n)")?;
    let arguments: &[String] = odd.arguments();
    assert_eq!((arguments, odd.states()), (&["n".to_string()][..], 2));
    assert!(odd.predicate::<1>()?.contains([3]) && odd.word::<1>().is_err());
    assert_eq!(session.word("F")?.word::<1>()?.at([1]), 1);
    Ok(())
}
