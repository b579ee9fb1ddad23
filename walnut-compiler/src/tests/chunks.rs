//! Every way to cut integers into chunks and to put them together again, against the encoder for
//! integers of any length. That shares no code with them, and is itself held to the weights.

use std::sync::Arc;

use fastrand::Rng;
use num_bigint::BigInt;
use walnut_automata::automata::{Label, explore};
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, SystemName, Track, alphabet_of, label_of};
use walnut_runtime::internal::{Function, Integer, Width};

use super::harness::session_after;
use crate::internal::FrontEnd;
use crate::library::Item;
use crate::session::{Signature, Subject, Variable};
use crate::syntax::ItemKind;
use crate::{Automaton as Compiled, Session};

/// In `own` the worth of a digit depends on those before it, and `steep` has very uneven ranges.
const DEFINITIONS: &str = r#"
    morphism m "0->010 1->0011"; numeration own m; ost steep [] [1 40]; ost root [0 1] [2 3];"#;

const SYSTEMS: [&str; 19] = [
    "msd_2",
    "lsd_2",
    "msd_8",
    "msd_3",
    "lsd_10",
    "msd_300",
    "msd_neg_2",
    "lsd_neg_2",
    "msd_neg_3",
    "msd_neg_8",
    "lsd_neg_32",
    "lsd_neg_10",
    "msd_fib",
    "lsd_trib",
    "msd_pell",
    "msd_neg_fib",
    "lsd_neg_fib",
    "msd_own",
    "msd_steep",
];

/// A word that is a hash of its digits, so that a single wrong one shows. The more `states` it has,
/// the shorter are the chunks.
fn hash_word(session: &mut Session, systems: &[&str], states: u32) -> Compiled {
    let meter = &Meter::default();
    let track = |name: &&str| {
        let system = session.library.system(&SystemName::parse(name), meter);
        Track::Number(system.unwrap())
    };
    let tracks: Vec<Track> = systems.iter().map(track).collect();
    let alphabet = alphabet_of(&tracks).unwrap();
    let hash = explore(alphabet.clone(), 0, meter, |&state: &u32, row| {
        let next = |symbol: u32| (state * state + 3 * state + symbol) % states;
        row.extend(
            alphabet
                .symbols()
                .map(|symbol| (symbol, next(symbol.as_u32()))),
        );
        Ok::<Label, _>(label_of((state % 5) as i32))
    });
    let word = Automaton::word(tracks, hash.unwrap().minimized(meter).unwrap());
    session
        .library
        .define(ItemKind::Word, "H", Item::Automaton(Arc::new(word)));
    session.word("H").unwrap()
}

/// The ends of each type, and numbers of every length.
fn samples(rng: &mut Rng) -> Vec<u128> {
    let mut samples = vec![0, 1, 2];
    for bits in [63, 64, 127] {
        samples.extend([(1 << bits) - 1, 1 << bits, (1 << bits) + 1]);
    }
    samples.extend([u128::MAX - 1, u128::MAX]);
    samples.extend(
        (0..u128::BITS)
            .step_by(3)
            .map(|unused| rng.u128(..) >> unused),
    );
    samples
}

fn check_word<const N: usize>(automaton: &Compiled, rng: &mut Rng) {
    let word = automaton.word::<N>().unwrap();
    let case = format!(
        "{:?} with {} states",
        automaton.systems(),
        automaton.states()
    );
    let expected = |index: [BigInt; N]| automaton.output_at(&index).unwrap();
    let samples = samples(rng);
    for &first in &samples {
        let mut wide = [first; N];
        wide[1..].fill_with(|| samples[rng.usize(..samples.len())]);
        assert_eq!(
            word.get_u128(wide),
            expected(wide.map(BigInt::from)),
            "{case} at {wide:?}"
        );
        let narrow = wide.map(|bits| bits as u64);
        assert_eq!(
            word.get(narrow),
            expected(narrow.map(BigInt::from)),
            "{case} at {narrow:?}"
        );
        for signed in [
            wide.map(u128::cast_signed),
            wide.map(|bits| !bits.cast_signed()),
        ] {
            assert_eq!(
                word.get_i128(signed),
                expected(signed.map(BigInt::from)),
                "{case} at {signed:?}"
            );
            let texts = signed.map(|value| value.to_string());
            assert_eq!(
                word.get_decimal(texts.each_ref().map(String::as_str)),
                word.get_i128(signed),
                "{case}"
            );
        }
    }
}

#[test]
fn every_width_is_cut_rightly_in_every_system() {
    let mut rng = Rng::with_seed(1);
    let mut session = session_after(DEFINITIONS);
    for system in SYSTEMS {
        for states in [7, 211, 2003] {
            check_word::<1>(&hash_word(&mut session, &[system], states), &mut rng);
        }
    }
}

#[test]
fn tracks_may_be_in_different_systems() {
    let mut rng = Rng::with_seed(2);
    let mut session = session_after(DEFINITIONS);
    for systems in [
        ["msd_2", "msd_8"],
        ["msd_10", "msd_fib"],
        ["msd_root", "msd_neg_2"],
        ["lsd_neg_10", "lsd_2"],
        ["lsd_neg_fib", "lsd_own"],
        ["msd_fib", "msd_fib"],
    ] {
        for states in [7, 211] {
            check_word::<2>(&hash_word(&mut session, &systems, states), &mut rng);
        }
    }
}

/// The tables of `y` as a function of `x`.
fn function_tables(session: &mut Session, predicate: &str, bits: u32) -> Vec<u8> {
    let variable = |name: &str| Variable {
        name: name.to_string(),
        is_signed: false,
        bits: Some(bits),
    };
    let subject = Subject::Function(Signature {
        parameters: vec![variable("x")],
        results: vec![variable("y")],
        is_total: false,
    });
    let (report, compiled) = session.compile(predicate, &subject, None);
    compiled.unwrap_or_else(|| panic!("{report:?}")).tables
}

fn as_big(integer: Integer) -> Option<BigInt> {
    let unsigned = integer.to_unsigned().map(BigInt::from);
    unsigned.or(integer.to_signed().map(BigInt::from))
}

#[test]
fn functions_find_their_results_out_to_the_ends_of_each_width() {
    type Rule = fn(&BigInt) -> BigInt;
    let rules: [(&str, Rule); 3] = [
        ("y = x+1", |x| x + 1),
        ("y = 2*x", |x| x * 2),
        ("y = x/2", |x| x >> 1),
    ];
    let mut rng = Rng::with_seed(3);
    let mut session = session_after(DEFINITIONS);
    for system in SYSTEMS
        .into_iter()
        .filter(|system| !matches!(*system, "msd_300" | "msd_steep"))
    {
        for ((formula, rule), (bits, width)) in rules
            .into_iter()
            .flat_map(|rule| [(rule, (64, Width::Bits64)), (rule, (128, Width::Bits128))])
        {
            // Without a quantifier there would be arithmetic in place of tables.
            let predicate = format!("?{system} {formula} & Ez z=0");
            let tables = function_tables(&mut session, &predicate, bits);
            let function = Function::<2>::from_tables(&tables);
            let least = -(BigInt::from(1) << (bits - 1));
            let fitting = |y: BigInt| (least <= y && y <= width.largest().into()).then_some(y);
            for sample in samples(&mut rng) {
                let sample = sample & width.largest();
                let mut arguments = vec![Integer::unsigned(sample)];
                if system.contains("neg") {
                    arguments.push(Integer::signed(!(sample >> 1).cast_signed()));
                }
                for argument in arguments {
                    let x = as_big(argument).unwrap();
                    let found = function.value(&[argument], width).and_then(as_big);
                    assert_eq!(
                        found.and_then(fitting),
                        fitting(rule(&x)),
                        "{formula} at {x} in {system}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_function_whose_passes_would_explode_is_searched() {
    // The result marks the 21st digit from each end, if both are ones.
    let any = "([0,0]|[1,0])";
    let pattern = format!("[0,0]*[1,0]{any}{{19}}[1,1]{any}*[1,1]{any}{{20}}");
    let mut session = session_after(&format!(r#"reg marks msd_2 msd_2 "{pattern}";"#));
    let tables = function_tables(&mut session, "$marks(x, y)", 64);
    assert!(tables.len() < 2000, "{} bytes", tables.len());
    let function = Function::<2>::from_tables(&tables);
    let mut rng = Rng::with_seed(4);
    for _ in 0..100 {
        let x = rng.u64(1 << 50..);
        let marks = 1 << (x.ilog2() - 20) | 1 << 20;
        let found = function.value(&[Integer::unsigned(x.into())], Width::Bits64);
        assert_eq!(
            found.and_then(Integer::to_unsigned),
            (x & marks == marks).then_some(marks.into())
        );
    }
}
