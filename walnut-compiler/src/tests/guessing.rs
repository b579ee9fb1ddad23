//! `guess`, on sequences that are computed here, and on random automata.

use std::fmt::Display;

use fastrand::Rng;
use walnut_automata::testing::seeds;

use super::harness::{Home, check, check_in, run, session_after, stored, transcript};

fn b_file<T: Display>(terms: &[T], first: usize) -> String {
    let lines = terms.iter().enumerate().skip(first);
    lines
        .map(|(index, term)| format!("{index} {term}\n"))
        .collect()
}

fn home_with<T: Display>(terms: &[T], first: usize) -> Home {
    Home::empty().with_file("Command Files/terms.txt", b_file(terms, first))
}

/// `a(n) = n - a(a(...a(n-1)))`, with so many `a`s.
fn hofstadter(depth: usize, terms: usize) -> Vec<usize> {
    let mut values = vec![0];
    for n in 1..terms {
        values.push(n - (0..depth).fold(n - 1, |inner, _| values[inner]));
    }
    values
}

fn thue_morse(terms: usize) -> Vec<u32> {
    (0..terms).map(|n| n.count_ones() % 2).collect()
}

#[test]
fn a_function_says_that_it_is_a_guess() {
    let home = home_with(&hofstadter(2, 200), 0);
    let remarks = [
        "This is a guess, not a theorem.",
        "It was inferred from 16 terms of terms, and confirmed on the other 184.",
        "Its weakest transition is used 45 times.",
        "The terms begin 0, 1, 1, 2, 3, 3 at n = 0.",
        "It is proved to have exactly one value for each n.",
    ];
    let printed = run(&mut home.session(), r#"guess $g "terms";"#);
    assert_eq!(
        printed,
        format!(
            "g(n, value): 5 states in msd_fib\n  {}\n",
            remarks.join("\n  ")
        )
    );
    assert!(
        home.read("Automata Library/g.txt")
            .starts_with(&format!("# {}\n", remarks.join("\n# ")))
    );
    let recurrence = r#"eval "?msd_fib An,x,y ($g(n,x) & $g(x,y)) => $g(n+1,(n+1)-y)";"#;
    check_in(&mut home.session(), recurrence, &["TRUE"]);
}

#[test]
fn a_function_gives_terms_that_it_never_saw() {
    const TERMS: usize = 20_000;
    let sign = |n: usize| {
        if (n & (n >> 1)).count_ones().is_multiple_of(2) {
            1
        } else {
            -1
        }
    };
    let sums = (0..TERMS).scan(0, |sum, n| {
        *sum += sign(n);
        Some(*sum)
    });
    let widened = |terms: Vec<usize>| {
        terms
            .into_iter()
            .map(|term| term as i128)
            .collect::<Vec<_>>()
    };
    let cases = [
        ("", 0, widened(hofstadter(3, TERMS))),
        (
            "lsd_fib",
            1,
            widened((0..TERMS).map(|n| (n + (5 * n * n).isqrt()) / 2).collect()),
        ),
        ("msd_fib", 40, widened(hofstadter(2, TERMS))),
        ("msd_4 msd_2", 0, sums.collect()),
        ("msd_3", 2, (0..TERMS as i128).map(|n| 7 - 2 * n).collect()),
        (
            "msd_pell",
            0,
            (0..TERMS as i128).map(|n| (2 * n * n).isqrt()).collect(),
        ),
    ];
    for (systems, first, terms) in cases {
        let home = home_with(&terms[..2000], first);
        let mut session = home.reading_session();
        session
            .try_run(&format!(r#"guess $f {systems} "terms";"#))
            .unwrap();
        let guess = session.automaton("$f").unwrap();
        for (n, &term) in terms.iter().enumerate().skip(first) {
            assert!(
                guess.predicate().unwrap().contains_i128([n as i128, term]),
                "{systems} at {n}"
            );
        }
    }
}

#[test]
fn random_words_are_found_again() {
    for seed in seeds(20) {
        let mut rng = Rng::with_seed(seed);
        let (system, digits) =
            [("msd_2", 2), ("msd_3", 3), ("msd_fib", 2), ("msd_trib", 2)][rng.usize(..4)];
        let states = rng.usize(1..7);
        let mut file = format!("{system}\n");
        for state in 0..states {
            file += &format!("{state} {}\n", rng.i32(-1..2));
            for digit in 0..digits {
                let target = if state + digit == 0 {
                    0
                } else {
                    rng.usize(..states)
                };
                file += &format!("{digit} -> {target}\n");
            }
        }
        let home = Home::empty().with_file("Word Automata Library/W.txt", &file);
        let word = home.reading_session().word("W").unwrap();
        let first = rng.usize(..3);
        let terms: Vec<i32> = (0..30_000).map(|n| word.word().unwrap().at([n])).collect();
        let home = home.with_file("terms.txt", b_file(&terms, first));
        let mut session = home.reading_session();
        run(&mut session, &format!(r#"guess G {system} "terms.txt";"#));
        let is_same = format!(r#"eval "?{system} An n>={first} => G[n]=W[n+0]";"#);
        assert_eq!(run(&mut session, &is_same), "TRUE\n", "{file}");
    }
}

#[test]
fn a_list_may_begin_at_another_index() {
    let ruler: Vec<String> = (1..200_u32)
        .map(|n| (n.trailing_zeros() % 2).to_string())
        .collect();
    let home = Home::empty().with_file("list.txt", ruler.join(", "));
    let mut session = home.reading_session();
    run(&mut session, r#"guess W "list.txt" from 1;"#);
    assert_eq!(stored(&session, "W").dfa.states(), 3);
    check_in(&mut session, r#"eval "An n>0 => W[2*n]!=W[n]";"#, &["TRUE"]);
}

#[track_caller]
fn refusal<T: Display>(terms: &[T], command: &str) -> String {
    let home = home_with(terms, 0);
    let said = transcript(&mut home.session(), &format!(r#"guess {command} "terms";"#));
    assert!(!home.path().join("Result").exists());
    said
}

#[test]
fn a_wrong_term_is_named() {
    for index in [50, 700, 1999] {
        let mut terms = thue_morse(2000);
        terms[index] ^= 1;
        let expected = format!(
            "error: an automaton of 2 states in msd_2 gives all the terms but at n = {index}\n"
        );
        assert!(refusal(&terms, "W").starts_with(&expected));
    }
}

#[test]
fn a_refusal_says_what_would_help() {
    let mut rng = Rng::with_seed(1);
    let noise: Vec<u8> = (0..2000).map(|_| rng.u8(..2)).collect();
    for (said, expected) in [
        (refusal(&noise, "W"), "give several times as many terms"),
        (
            refusal(&noise, "$f msd_2"),
            "no automaton in msd_2 can be inferred from these 2000 terms",
        ),
        (
            refusal(&thue_morse(9), "W"),
            "there are too few terms: 9\nhint: a guess needs at least 24",
        ),
        (
            refusal(&hofstadter(2, 500), "W msd_fib"),
            "for terms that grow, guess a function",
        ),
        (
            refusal(&[-1; 99], "$f msd_2 msd_2"),
            "give the values a system such as msd_neg_2",
        ),
        (
            refusal(&[1_i64 << 40; 99], "W"),
            "is too large for a letter",
        ),
        (
            refusal(&noise, "$f msd_2 lsd_2"),
            "must be read in one direction",
        ),
        (
            refusal(&noise, "W msd_neg_2"),
            "cannot be in a system with negative numbers",
        ),
    ] {
        assert!(said.contains(expected), "{said}");
    }
}

#[test]
fn a_function_of_a_count_is_a_theorem() {
    let mut session = session_after(r#"count c n "Aj j<i => Et t<n & T[i+t]!=T[j+t]";"#);
    let proved = [
        "f(n, value): 14 states in msd_2",
        "  It is proved equal to the count c at every n.",
    ];
    check_in(&mut session, "guess $f c;", &proved);
    check_in(
        &mut session,
        r#"eval "$f(5,12) & $f(1024,3070)";"#,
        &["TRUE"],
    );

    // Its first 5000 values have a smaller automaton, which the proof must refuse.
    run(
        &mut session,
        r#"count late n "?lsd_2 i<n & i!=5000"; guess $late late;"#,
    );
    check_in(
        &mut session,
        r#"eval "?lsd_2 $late(5000,5000) & $late(5001,5000)";"#,
        &["TRUE"],
    );
    run(&mut session, r#"count d[n] "4*n - 2*c[n]"; guess $d d;"#);
    check_in(&mut session, r#"eval "$d(5, ?msd_neg_2 _4)";"#, &["TRUE"]);
}

#[test]
fn only_a_function_comes_from_a_count() {
    check(
        r#"count c n "i<n"; guess W c;"#,
        &[
            "c(n): rank 2",
            "error: only a function, such as `$f`, is guessed from a count",
            "hint: `word W c;` makes a word of it",
        ],
    );
}

#[test]
fn terms_beyond_64_bits_are_guessed_and_confirmed() {
    // The binary digits of n, read in base 1000.
    let term = |n: u32| {
        let digits = format!("{n:b}").replace('0', "aaa").replace('1', "001");
        digits.replace('a', "0").parse::<crate::BigInt>().unwrap()
    };
    let mut session = crate::Session::default();
    let report = session.guess_long("$f msd_2 msd_1000", 0, (0..600).map(term));
    assert_eq!(report.unwrap().states(), Some(1));
    let with_slip = (0..600).map(|n| term(n) + u8::from(n == 555));
    let error = session.guess_long("$f msd_2 msd_1000", 0, with_slip);
    assert!(error.unwrap_err().message().ends_with("but at n = 555"));
}
