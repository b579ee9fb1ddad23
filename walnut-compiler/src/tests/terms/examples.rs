//! What each form means, in each place where a term can stand.

use crate::Session;
use crate::tests::harness::{check, check_in, session, session_after};

const GOLDEN: &str = r#"
    reg shift {0,1} {0,1} "([0,0]|[0,1][1,1]*[1,0])*";
    def a(n, s) "?msd_fib s = if(n=0, 0, $shift(n-1)+1)";
    def g(n, v) "?msd_fib v = $a(n+1)-(n+1)";"#;

#[track_caller]
fn all_hold(session: &mut Session, sentences: &[&str]) {
    for sentence in sentences {
        let report = session
            .decide(sentence)
            .unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(report.verdict(), Some(true), "{sentence}");
        assert!(
            report.diagnostics().is_empty(),
            "{sentence}: {}",
            report.diagnostics()[0]
        );
    }
}

#[test]
fn functions_nest_and_may_lack_a_value() {
    let mut session = session_after(&format!(
        r#"{GOLDEN} def half(n, h) "n=2*h"; def five "n=5";"#
    ));
    all_hold(
        &mut session,
        &[
            "?msd_fib An n>0 => $g(n) = n-$g($g(n-1))",
            "?msd_fib $a(100)=161 & F[$a(7)-1]=0",
            "~($half(7)=3) & ~($half(7)!=3)",
            "$five()+1=6 & $five($half(10))",
        ],
    );
}

#[test]
fn the_value_of_a_function_keeps_its_system() {
    let mut session =
        session_after(r#"reg spread msd_2 msd_3 "([0,0]|[1,1])*"; def next(x, y) "?msd_3 y=x+1";"#);
    all_hold(
        &mut session,
        &[
            "$spread(5)=10 & 2*$spread(5)+1=21 & $next($spread(5)+1)=12",
            "An $spread(n)%3<2",
            "min{k: ?msd_fib F[k]=1 & k>1}+1=5",
        ],
    );
}

#[test]
fn constants_have_the_spellings_of_rust() {
    all_hold(
        &mut session(),
        &[
            "0xFF=255 & 0xfF_fF=65_535 & 0b101=5 & 0o17=15 & 0x1E=30",
            "2**64=u64::MAX+1 & i8::MIN=_128 & i8::MAX=127 & u8::MIN=0 & u128::BITS=128",
            "2**3**2=512 & _2**2=_4 & (_2)**3=_8 & 2*3**2=18 & 0**0=1 & (_1)**(10**30+1)=_1",
            "1<<2+1=8 & 1+7>>1=4 & 64>>1>>2=8 & and(12,10)=8 & or(12,10,1)=15",
            "?msd_fib xor(12,10)=6 & An n<<2=4*n",
        ],
    );
}

#[test]
fn the_names_of_functions_stay_variables() {
    all_hold(
        &mut session(),
        &[
            "Emin,if,and,u8 min+if=and & u8=min(min,if)",
            "Emin (min<3)",
            "Av min{v: v>3}+v = v+4",
        ],
    );
    check(
        "eval i=0b1=2..0x3 \"i+b1\";",
        &["i=0:", "  b1: 2 3", "      2 3"],
    );
}

#[test]
fn letters_and_constants_stay_integers() {
    let mut session = session_after(r#"word S[n] "if(T[n]=0, 1, _1)";"#);
    all_hold(
        &mut session,
        &[
            "An S[n]=(_1)**T[n] & abs(S[n])=1 & max(S[n],0)+n=n+1-T[n]",
            "An,x x*if(T[n]=0, 2, 3)>=2*x & abs(x-S[n])<=x+1",
            "if(0=0, 1, 2)-2<0",
            "~Ex x=0 & if(x>0, x, 1)-2<0",
        ],
    );
}

#[test]
fn only_the_value_of_a_minimum_or_maximum_must_exist() {
    all_hold(
        &mut session(),
        &[
            "Ax,y max(x-y, y-x)=abs(x-y) & max(x-y, 0)+y=max(x, y)",
            "Ax (Ey y=min(x-2, 9)) <=> x>=2",
            "Ax min(x-2, 9)<=9 <=> x>=2",
            "Ax,y max(x-2, y-2)<=x+y <=> (x>=2 | y>=2)",
            "Ax max(x-5+3, _1)>=0 <=> x>=2",
        ],
    );
}

#[test]
fn terms_over_the_integers_grow_linearly() {
    let mut session = session();
    session.fuel = 200_000_000;
    let parts: Vec<String> = (1..=20).map(|bound| format!("min(x-{bound}, 0)")).collect();
    let nested = format!("{}x{}", "abs(".repeat(20), "-1)".repeat(20));
    all_hold(
        &mut session,
        &[
            &format!("Ax abs({})=3 <=> x=18", parts.join("+")),
            &format!("Ax x>=20 => {nested}=x-20"),
        ],
    );
}

#[test]
fn a_mask_is_shifted_in_place_of_its_number() {
    let mut session = session();
    session.fuel = 20_000_000;
    all_hold(
        &mut session,
        &[
            "?lsd_2 Ax and(x>>24, 0xFF)=127 <=> (x>>24)%256=127",
            "Ax and(0xFF, x<<20)=0",
            "Ax,y y=x>>2<<1 => and(x>>2<<1, 0b1101)=and(y, 0b1101)",
        ],
    );
}

#[test]
fn a_closed_term_has_its_value_printed() {
    let mut session = session_after(r#"def half(n, h) "n=2*h"; count below n "k<n";"#);
    check_in(
        &mut session,
        r#"eval "$half(2**70)"; eval "$half(7)"; eval "min{n: T[n]=1 & n>7}-9"; eval "below[12]";"#,
        &["590295810358705651712", "?", "-1", "12"],
    );
}

#[test]
fn a_long_sum_of_choices_has_few_cases() {
    let mut session = session();
    let choices: Vec<String> = (0..40)
        .map(|bound| format!("if(n>{bound}, 1, 0)"))
        .collect();
    let sum = choices.join("+");
    all_hold(
        &mut session,
        &[
            &format!("An {sum}=min(n, 40)"),
            &format!("An n+{sum}=n+min(n, 40)"),
        ],
    );
}

#[test]
fn a_case_that_is_false_keeps_its_tracks() {
    check(
        r#"def never "if(x<y, 1, 2)=3"; def some "if(x=0, 1, if(y=0, 2, 3))=1";"#,
        &[
            "never(x, y): 1 state, empty",
            "some(x, y): 1 state, infinite",
            "  (0, 0), (0, 1), (0, 2), (0, 3), (0, 4), ...",
        ],
    );
}

#[test]
fn terms_stand_in_tables_and_counts() {
    let mut session = session_after(&format!(
        r#"{GOLDEN} def half(n, h) "n=2*h"; count below n "k<max(n, 3)"; count c[n] "below[$half(2*n)]+abs(n-2)";"#
    ));
    check_in(
        &mut session,
        r#"eval n=0..6 "?msd_fib n*$g(n)";"#,
        &["n: 0 1 2 3  4  5  6", "   0 1 2 6 12 15 24"],
    );
    check_in(
        &mut session,
        r#"eval n=0..4 "min($half(n), 1)";"#,
        &["n: 0 1 2 3 4", "   0 ? 1 ? 1"],
    );
    check_in(
        &mut session,
        r#"eval n=0..4 "c[n]";"#,
        &["n: 0 1 2 3 4", "   5 4 3 4 6"],
    );
    check_in(
        &mut session,
        r#"eval n=100000000000000000000 "?msd_fib $a(n)";"#,
        &["161803398874989484820"],
    );
}

#[test]
fn a_colon_after_a_bound_variable_ends_no_command() {
    check("eval \"min{k:\n k>3}=4\";", &["TRUE"]);
}

#[test]
fn a_comma_in_braces_ends_no_argument_of_a_macro() {
    check(
        r##"macro less "%0<%1"; eval "#less(min{k: Ea,b k=a+b}, 1)";"##,
        &["TRUE"],
    );
}
