//! The split by position in a block, against the literal evaluator and against integers.

use fastrand::Rng;
use walnut_automata::testing::seeds;

use super::generator::{RangeGenerator, range_definitions};
use super::harness::{are_identical, run, session_after, stored};
use super::routes::forced;
use super::tally::Tally;
use crate::logic::Strategy;

pub(super) const BY_POSITION: &str = "by the position in a block";
const FUEL: u64 = 600_000_000;

/// The images of 0 and 1, and the command that defines `m` by them.
fn random_morphism(seed: u64, length: usize) -> ([Vec<u8>; 2], String) {
    let mut rng = Rng::with_seed(seed);
    let images = [(); 2].map(|()| Vec::from_iter((0..length).map(|_| rng.u8(0..3))));
    let text = |image: &[u8]| String::from_iter(image.iter().map(u8::to_string));
    let command = format!(
        r#"morphism m "0->{} 1->{}";"#,
        text(&images[0]),
        text(&images[1])
    );
    (images, command)
}

#[test]
fn the_split_agrees_with_the_literal_evaluator() {
    // The last source has no letter at odd indices.
    const SOURCES: [(&str, &str); 3] = [
        ("msd_2", "minimize S T;"),
        ("lsd_2", "reverse S PD;"),
        ("msd_2", r#"morphism h "0->01 1->0"; promote S h;"#),
    ];
    let mut tallies = ["the literal evaluator", BY_POSITION].map(|name| Tally::new(name, FUEL));
    let mut splits = 0;
    for (seed, (system, source)) in seeds(36).zip(SOURCES.into_iter().cycle()) {
        let (_, morphism) = random_morphism(seed, 2 + usize::from(seed % 6 == 3));
        let called = format!(r#"def less "?{system} x<y"; def third "?{system} Ek x=3*k";"#);
        let definitions = format!(
            "{source} {morphism} image W m S; minimize HOLE S; {called} {}",
            range_definitions(system)
        );
        let [mut literal, mut splitting] =
            [Strategy::Literal, forced(BY_POSITION, None)].map(|strategy| {
                let mut session = session_after("");
                session.try_run(&definitions).unwrap();
                session.strategy = strategy;
                session
            });
        let formula = RangeGenerator::new(seed, &["W", "W", "S"]).formula();
        let command = format!(r#"def p "?{system} {formula}"::"#);
        if tallies[0].attempt(&mut literal, system, &command).is_some()
            && let Some(report) = tallies[1].attempt(&mut splitting, system, &command)
        {
            let agrees = are_identical(&stored(&splitting, "p"), &stored(&literal, "p"));
            assert!(agrees, "{definitions} {command}");
            splits += u64::from(report.output().contains(&format!("route: {BY_POSITION}")));
        }
    }
    tallies.iter().for_each(Tally::assert_few_were_skipped);
    assert!(2 * splits > seeds(36).end, "{splits}");
}

#[test]
fn the_squares_near_the_start_of_an_image_are_those_of_its_letters() {
    const STARTS: usize = 30;
    const PERIODS: usize = 90;
    let mut fibonacci = vec![0, 1];
    while fibonacci.len() < STARTS + 2 * PERIODS {
        let image = |&letter: &usize| if letter == 0 { vec![0, 1] } else { vec![0] };
        fibonacci = fibonacci.iter().flat_map(image).collect();
    }
    for seed in seeds(4) {
        let (images, morphism) = random_morphism(seed, 4 + (seed % 3) as usize);
        let letters: Vec<u8> = fibonacci
            .iter()
            .flat_map(|&old| images[old].clone())
            .collect();
        let mut session = session_after(&format!("{morphism} image W m F;"));
        session.strategy = forced(BY_POSITION, None);
        let squares = format!("?msd_fib Ei i<{STARTS} & At t<p => W[i+t]=W[i+p+t]");
        let automaton = session.automaton(&squares).unwrap();
        let tables = automaton.predicate::<1>().unwrap();
        for period in 0..PERIODS {
            let is_square =
                |start: usize| letters[start..][..period] == letters[start + period..][..period];
            let expected = (0..STARTS).any(is_square);
            assert_eq!(
                tables.contains([period as u64]),
                expected,
                "{morphism} {period}"
            );
        }
    }
}

#[test]
fn a_word_that_is_made_from_an_image_keeps_its_blocks() {
    let mut session = session_after(r#"morphism m "0->010 1->011"; morphism swap "0->1 1->0";"#);
    run(
        &mut session,
        r#"image W m F; image Twice m W; image Coded swap W; transduce Summed RUNSUM2 W;
           word Shifted[n] "?msd_fib W[n+1]+F[n/2]"; word Plain[n] "?msd_fib F[2*n]";"#,
    );
    let names = ["W", "Twice", "Coded", "Summed", "Shifted", "Plain"];
    assert_eq!(
        names.map(|name| stored(&session, name).block_length),
        [3, 9, 3, 3, 6, 1]
    );
}
