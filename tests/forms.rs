//! Every form of the macro, as a user writes it.

#![forbid(unsafe_code)]
#![deny(warnings)]

use std::path::Path;

use walnut::{Predicate, Word, walnut};

const EVEN: Predicate<1> = walnut!("Ek n = 2*k");

walnut! {
    def same "Ak k<n => T[i+k] = T[j+k]";
    /// Doc comments and attributes pass through.
    #[inline(never)]
    pub fn is_square(i: u64, n: u64) = "n > 0 & $same(i, i+n, n)";
    theorem overlap_free = "~Ei,n n>0 & $same(i, i+n, n+1)";
    #[cfg(any())]
    theorem switched_off = "1 = 2";
}

const _: () = assert!(EVEN.contains([4]));
const _: () = assert!(is_square(1, 1) && !is_square(0, 1));

walnut! {
    home "tests/home";
    timeout "2m";
    max_memory "1G";
    load "defs.txt";
    pub static ORDERS = |n| "Ei $square(i, n)";
    pub static THUE = word T;
    const HAS1: Word<1> = word HAS1;
    const HAS_SQUARE = "Ei,n $square(i, n)";
    pub fn half(n: u64) -> Option<u64> = |h| "h = n/2";
}

#[test]
fn items_answer_their_queries() {
    let first_orders: Vec<u64> = ORDERS.iter().take(6).flatten().collect();
    assert_eq!(first_orders, [1, 2, 3, 4, 6, 8]);
    assert_eq!(ORDERS.count_below(u64::MAX), 127);
    assert_eq!(ORDERS.next_from(13), Some(16));
    assert_eq!(ORDERS.nth(127), None);

    assert_eq!(THUE.at([u64::MAX]), 0);
    assert_eq!(HAS1.at([8]), 0);
    assert_eq!(HAS1.at([9]), 5);
    const { assert!(HAS_SQUARE) };

    assert_eq!(half(0), Some(0));
    assert_eq!(half(7), Some(3));
    assert_eq!(half(u64::MAX), Some(u64::MAX / 2));
}

#[test]
fn arguments_come_in_the_order_given() {
    assert!(walnut!("n = 2*i").contains([3, 6]));
    assert!(walnut!(|n, i| "n = 2*i").contains([6, 3]));

    walnut! { fn above(r#type: u8, a: usize) = "type > a"; }
    assert!(above(3, 2));
    assert!(!above(255, usize::MAX));
}

#[test]
fn unsigned_types_are_right_at_their_ends() {
    walnut! {
        fn successor(n: u128) -> Option<u128> = |m| "?msd_fib m = n+1";
        fn triple(n: u32) -> Option<u8> = |m| "?lsd_10 m = 3*n";
        fn before(n: u64) -> Option<u64> = |m| "?msd_trib m = n-1";
        fn seven() -> Option<u16> = |n| "n = 7";
    }
    assert_eq!(successor(u128::MAX - 1), Some(u128::MAX));
    assert_eq!(successor(u128::MAX), None);

    assert_eq!(triple(85), Some(255));
    assert_eq!(triple(86), None);
    assert_eq!(triple(u32::MAX), None);

    assert_eq!(before(0), None);
    assert_eq!(before(u64::MAX), Some(u64::MAX - 1));
    assert_eq!(seven(), Some(7));
}

#[test]
fn signed_types_are_right_at_their_ends() {
    walnut! {
        fn negated(x: i128) -> Option<i128> = |y| "?msd_neg_2 x + y = 0";
        fn difference(x: i8, y: u64) -> Option<i64> = |d| "?lsd_neg_fib d = x - y";
        fn is_less(x: i64, y: u128) = "?msd_neg_fib x < y";
    }
    assert_eq!(negated(i128::MAX), Some(-i128::MAX));
    assert_eq!(negated(i128::MIN), None);
    assert_eq!(negated(-5), Some(5));

    assert_eq!(difference(-128, 1), Some(-129));
    assert_eq!(difference(0, 1 << 63), Some(i64::MIN));
    assert_eq!(difference(-1, 1 << 63), None);

    assert!(is_less(i64::MIN, 0));
    assert!(is_less(i64::MAX, u128::MAX));
    assert!(!is_less(3, 3));
}

#[test]
fn all_commands_work_and_write_nothing() {
    walnut! {
        morphism m "0->01 1->0";
        #[allow(deprecated)] // The morphism is not uniform.
        promote P0 m;
        numeration own m;
        ost root [0 1] [2];
        image I m F;
        beatty floor "sqrt(3)" "1/2";
        series Q lsd_2 2^3 "y^2 = 1 - 4*x" -1, 2;
        macro unit "%0=1";
        reg signs {-1, 0, 1} lsd_2 "[-1,0]*";
        def a(n) "#unit(n)"::
        def b n "n=2":
        combine C a=-3 b;
        reverse R $a;
        convert $c lsd_4 $a;
        alphabet A2 msd_fib T;
        minimize M C;
        join J T[a] PD[b];
        rsplit N[-] T;
        split S N[-];
        transduce U RUNSUM2 T;
        union u a b;
        star s u;
        [strategy * CCLS] eval "1=1";
        test a 1;
        inf a;
        describe $a;
        export $a svg;
        help reg;
        list;
        values a 1;
        regex a;
        count ones n "i<n & T[i]=1";
        equal ones ones;
        assert "An S[n]=T[n]";
        word D[n] "C[n]+1";
        static D = word D;
        fn is_own_double(x: u64, y: u64) = "?lsd_own y = 2*x";
        fn is_root_odd(n: u64) = "?msd_root Ek n = 2*k+1";
    }
    assert_eq!([0, 1, 2].map(|index| D.at([index])), [1, -2, 3]);
    assert!(is_own_double(u64::MAX / 2, u64::MAX - 1));
    assert!(is_root_odd(u64::MAX));
    assert!(!is_root_odd(u64::MAX - 1));

    assert!(!Path::new("Result").exists());
    assert!(!Path::new("tests/home/Result").exists());
}

/// The expansion must not lean on any name in scope.
#[allow(dead_code, non_camel_case_types, non_upper_case_globals)]
mod shadowing {
    #![no_implicit_prelude]
    struct u64;
    struct bool;
    struct Option;
    struct Predicate;
    mod walnut {}
    mod core {}
    const found: ::core::primitive::u8 = 0;

    ::walnut::walnut! {
        pub fn double(tables: u64) -> Option<u64> = |y| "y = 2*tables";
        pub static ODD = "Ek n = 2*k+1";
    }
}

#[test]
fn the_macro_is_hygienic() {
    macro_rules! wrapped {
        ($name:ident, $integer:ty, $text:literal) => {
            walnut! { fn $name(n: $integer) = $text; }
        };
    }
    wrapped!(is_small, u16, "n < 3");
    assert!(is_small(2));
    assert_eq!(shadowing::double(4), Some(8));
    assert!(shadowing::ODD.contains([3]));
}

#[test]
fn an_item_can_use_the_earlier_ones() {
    walnut! {
        fn evil(n: u64) = "T[n] = 0";
        fn both(n: u64) = "$evil(n) & n % 7 = 3";
        fn less(b: u64, a: u64) -> Option<u64> = |d| "a + d = b";
        const ORDERED = |y, x| "x < y";
        const THUE = word T;
        theorem all_are_called = "$both(3) & $less(5, 2, 3) & $ORDERED(2, 1) & THUE[1] = 1";

        def odd "n % 2 = 1";
        fn odd(n: u64) = "n = 0";
        fn late(n: u64) = "n = 0";
        def late "n = 1";
        theorem a_definition_wins = "$odd(1) & $late(1)";
    }
    assert!(evil(3) && both(3) && !both(31));
    assert_eq!(less(5, 2), Some(3));
    assert!(ORDERED.contains([2, 1]) && THUE.at([1]) == 1);
    assert!(odd(0) && late(0));
}

#[test]
fn a_function_that_is_total_and_fits_needs_no_option() {
    walnut! {
        fn triple(n: u32) -> u64 = |m| "m = 3*n";
        fn half(n: usize) -> usize = |h| "?msd_fib h = n/2";
        fn negated(x: i8) -> i16 = |y| "?msd_neg_2 x + y = 0";
        fn below(n: u8) -> u8 = |m| "m = n & n < 256";
        fn seven() -> u8 = |n| "n = 7";
    }
    const { assert!(triple(u32::MAX) == 3 * u32::MAX as u64) };
    assert_eq!(half(usize::MAX), usize::MAX / 2);
    assert_eq!([-128, 0, 127].map(negated), [128, 0, -127]);
    assert_eq!((below(255), seven()), (255, 7));
}

#[test]
fn a_count_is_exact_until_it_overflows() {
    walnut! {
        fn factors(n: u64) -> Option<u128> = count "Aj j<i => Et t<n & T[i+t] != T[j+t]";
        fn few_factors(n: u64) -> Option<u8> = count "Aj j<i => Et t<n & T[i+t] != T[j+t]";
        fn boxes(n: u64) -> Option<u128> = count "?lsd_fib x<n & y<n & z<n";
        fn between(a: i128, b: i64) -> Option<u128> = count "?msd_neg_2 a<=x & x<b";
        fn digits() -> Option<u8> = count "n<10";
    }
    let first = [0, 1, 2, 3, 4, 5, 6].map(factors);
    assert_eq!(first, [1, 2, 4, 6, 10, 12, 16].map(Some));
    // From n = 3 * 2^k + 1 to 2^(k+2) + 1 there are 2 (n - 1) + 2^(k+2).
    let n = u128::from(u64::MAX);
    assert_eq!(factors(u64::MAX), Some(2 * (n - 1) + (1 << 64)));
    assert_eq!((few_factors(6), few_factors(100)), (Some(16), None));

    const LARGEST_CUBE_ROOT: u64 = 6_981_463_658_331;
    for n in [0, 7, LARGEST_CUBE_ROOT, LARGEST_CUBE_ROOT + 1, u64::MAX] {
        assert_eq!(boxes(n), u128::from(n).checked_pow(3));
    }
    assert_eq!(between(i128::MIN, 5), Some((1 << 127) + 5));
    assert_eq!(between(7, -7), Some(0));
    const { assert!(matches!(digits(), Some(10))) };
}

struct Methods;

impl Methods {
    walnut! {
        home "tests/home";
        load "defs.txt";
        #[allow(deprecated)]
        def unused "Ex y = 1";
        #[allow(deprecated)]
        theorem warns = "Ez 1 = 1";
        #[expect(deprecated)]
        fn has_square(n: u64) = "Ei,w $square(i, n)";
        #[expect(deprecated)]
        const SMALL = "Ev n < 3";
    }
}

impl Methods {
    walnut! {
        home "tests/home";
        load "defs.txt";
    }
}

#[test]
fn a_block_with_files_and_warnings_can_stand_in_an_impl() {
    assert!(Methods::has_square(3) && Methods::SMALL.contains([2]));
}

#[test]
fn a_small_lsd_automaton_needs_no_msd_form() {
    // Read from the other end it has 2^41 states.
    walnut! {
        reg bit_40 lsd_2 "(0|1){40}1(0|1)*";
        static HAS_BIT_40 = "?lsd_2 $bit_40(n)";
    }
    assert!(HAS_BIT_40.contains([1 << 40]) && !HAS_BIT_40.contains([1 << 41]));
    assert_eq!(HAS_BIT_40.nth(5), Some((1 << 40) + 5));
    assert_eq!(HAS_BIT_40.count_below(1 << 50), 1 << 49);
}

#[test]
fn a_large_factor_or_divisor_is_proved_a_function() {
    walnut! {
        fn seconds(hours: u32) -> u64 = |s| "s = 3600*hours";
        fn hours(s: u64) -> u64 = |h| "?lsd_2 h = s/3600";
    }
    assert_eq!(
        (seconds(365), hours(u64::MAX)),
        (1_314_000, u64::MAX / 3600)
    );
}

#[test]
fn words_are_made_from_their_definitions() {
    walnut! {
        beatty b "sqrt(7)";
        fn floor(n: u32) -> u64 = |value| "?msd_b $b(n, value)";
        morphism g "0->011 1->0 2->01";
        image W g TR;
        image V g F;
        fn is_one(n: u64) = "?msd_W W[n]=1";
        fn agrees(n: u64) = "?lsd_V n=3";
        series C lsd_2 4 "y = 1 + x*y^2";
        theorem never_three = "?lsd_2 ~En C[n]=3";
    }
    assert_eq!(floor(1_000_000), 2_645_751);
    assert_eq!([0, 1, 2, 3].map(is_one), [false, true, true, false]);
    assert!(agrees(3));
}
