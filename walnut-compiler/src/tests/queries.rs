//! The runtime's answers against arithmetic and against the engine, out to the ends of each integer
//! type.

use std::collections::BTreeSet;

use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, Direction};
use walnut_automata::testing::seeds;
use walnut_runtime::PredicateRef;

use super::generator::{Generator, OWN_SYSTEM, Reach, SETTINGS, Setting, home_for};
use super::harness::{session, session_after, stored};
use super::tally::Tally;

/// Systems that are queried too, though no formulas are generated in them.
const MORE_SETTINGS: &[Setting] = &[
    Setting::new("msd_4"),
    Setting::new("lsd_8"),
    Setting::new("msd_10"),
    Setting::new("lsd_10"),
    Setting::new("msd_300"),
    Setting::new("lsd_trib"),
    Setting::new("msd_neg_10"),
    Setting::new("msd_own").after(OWN_SYSTEM),
];

/// The ends of `u64`, numbers of full length, and numbers of every length.
fn samples(rng: &mut Rng) -> Vec<u64> {
    let mut samples = vec![0, 1, u64::MAX - 1, u64::MAX];
    for unused_bits in 0..u64::BITS {
        samples.push(rng.u64(..));
        samples.push(rng.u64(..) >> unused_bits);
    }
    samples
}

#[test]
fn remainders_are_right_in_every_system() {
    let mut rng = Rng::with_seed(1);
    for setting in SETTINGS.iter().chain(MORE_SETTINGS) {
        let system = setting.system;
        let mut session = session_after(setting.setup);
        let predicate = format!("?{system} Ek n=3*k+1 & (k>=0 | k<0)");
        let automaton = session.automaton(&predicate).unwrap();
        let set = OneModuloThree {
            tables: automaton.predicate().unwrap(),
            setting,
        };
        set.check_first_members();
        for n in samples(&mut rng) {
            set.check_64_bits(n);
            let low_half = if n.is_even() { n } else { u64::MAX };
            set.check_128_bits(u128::from(n) << u64::BITS | u128::from(low_half));
        }
        // The powers of 7 that are used here have from one digit to four limbs.
        for exponent in [1, 2, 19, 40, 90] {
            let mut power = BigInt::from(7).pow(exponent);
            if setting.is_signed() && exponent.is_even() {
                power = -power;
            }
            for offset in 0..3 {
                set.check_any_length(&(&power + offset));
            }
        }

        let everything = session.automaton(&format!("?{system} n=n")).unwrap();
        let last = everything.predicate().unwrap().nth(u64::MAX);
        assert_eq!(last, Some(u64::MAX), "{system}");
    }
}

/// The numbers that leave 1 when they are divided by 3.
struct OneModuloThree<'a> {
    tables: PredicateRef<'a, 1>,
    setting: &'a Setting,
}

impl OneModuloThree<'_> {
    fn check_first_members(&self) {
        const MEMBERS: u64 = 300;
        let found: Vec<[u64; 1]> = self.tables.iter().take(MEMBERS as usize).collect();
        let expected: Vec<[u64; 1]> = (0..MEMBERS).map(|k| [3 * k + 1]).collect();
        assert_eq!(found, expected, "{}", self.setting.system);
    }

    fn check_64_bits(&self, n: u64) {
        let case = format!("{n} in {}", self.setting.system);
        assert_eq!(self.tables.contains([n]), n % 3 == 1, "{case}");

        let next = (n..=u64::MAX).find(|candidate| candidate % 3 == 1);
        assert_eq!(self.tables.next_from(n), next, "{case}");

        let count = n / 3 + u64::from(n % 3 == 2);
        assert_eq!(self.tables.count_below(n), count, "{case}");

        let nth = u64::try_from(3 * u128::from(n) + 1).ok();
        assert_eq!(self.tables.nth(n), nth, "{case}");
    }

    /// Reads the bits as an unsigned number, and then as a signed one.
    fn check_128_bits(&self, bits: u128) {
        let case = format!("{bits} in {}", self.setting.system);
        assert_eq!(self.tables.contains_u128([bits]), bits % 3 == 1, "{case}");

        let signed = bits.cast_signed();
        let is_in_system = self.setting.is_signed() || signed >= 0;
        let expected = is_in_system && signed.rem_euclid(3) == 1;
        assert_eq!(self.tables.contains_i128([signed]), expected, "{case}");
    }

    fn check_any_length(&self, n: &BigInt) {
        let case = format!("{n} in {}", self.setting.system);
        let is_member = |n: &BigInt| n.mod_floor(&3.into()) == 1.into();
        let found = self.tables.contains_decimal([&n.to_string()]);
        assert_eq!(found, Some(is_member(n)), "{case}");

        // Limbs have no sign.
        let magnitude = n.magnitude();
        let found = self.tables.contains_limbs([&magnitude.to_u64_digits()]);
        assert_eq!(found, is_member(&magnitude.clone().into()), "{case}");
    }
}

#[test]
fn iteration_ends_at_the_largest_u64() {
    for system in ["msd_2", "lsd_10", "msd_fib", "msd_neg_2"] {
        let mut session = session();
        let mut pairs = |predicate: &str| -> Vec<[u64; 2]> {
            let automaton = session.automaton(&format!("?{system} {predicate}"));
            automaton.unwrap().predicate().unwrap().iter().collect()
        };
        let last_pairs = pairs("x>=18446744073709551614 & y=x+1");
        assert_eq!(last_pairs, [[u64::MAX - 1, u64::MAX]], "{system}");
        assert!(pairs("x>18446744073709551620 & y<x").is_empty(), "{system}");
    }
}

#[test]
fn an_lsd_set_whose_reversal_explodes_is_still_counted() {
    let mut session = session_after(r#"reg bit40 lsd_2 ".{40}1.*";"#);
    let automaton = session.automaton("?lsd_2 $bit40(n)").unwrap();
    let set = automaton.predicate().unwrap();
    assert_eq!(set.nth(5), Some((1 << 40) + 5));
    assert_eq!(set.count_below(1 << 50), 1 << 49);
}

#[test]
fn tables_agree_with_the_engine() {
    /// The steps that one formula may take. This bounds the time of the test.
    const FUEL: u64 = 30_000_000;
    let mut tally = Tally::new("the engine", FUEL);
    for setting in SETTINGS {
        let system = setting.system;
        let home = home_for(setting);
        let mut session = home.reading_session();
        for (seed, depth) in seeds(4).zip([0, 1].into_iter().cycle()) {
            let formula = Generator::new(seed, setting, Reach::Decidable).formula(2, depth);
            let command = format!(r#"def p(a, b) "?{system} a=a & b=b & {formula}";"#);
            if tally.attempt(&mut session, system, &command).is_none() {
                continue;
            }
            let engine = stored(&session, "p");
            let automaton = session.automaton(&format!("?{system} $p(a,b)")).unwrap();
            let tables = automaton.predicate().unwrap();
            let pairs = sample_pairs(seed);
            let in_batch = answers_in_batch(&tables, &pairs);
            for (pair, in_batch) in pairs.into_iter().zip(in_batch) {
                let expected = accepts(&engine, pair);
                assert_eq!(tables.contains(pair), expected, "{command} at {pair:?}");
                assert_eq!(in_batch, expected, "{command} at {pair:?}, in a batch");
            }
            check_first_pairs_are_distinct_members(&tables, &command);
        }
    }
    tally.assert_few_were_skipped();
}

/// Half of the pairs are close together, since many formulas are constant on the others.
fn sample_pairs(seed: u64) -> Vec<[u64; 2]> {
    let mut rng = Rng::with_seed(seed);
    let mut pairs = Vec::new();
    for a in samples(&mut rng) {
        let b = if rng.bool() {
            a.wrapping_add(rng.u64(..3))
        } else {
            rng.u64(..)
        };
        pairs.push([a, b]);
    }
    pairs
}

/// What the engine's automaton says, on digits from the engine's own encoder.
fn accepts(automaton: &Automaton, pair: [u64; 2]) -> bool {
    // These have the least significant digit first, so that they are padded at the end.
    let mut spellings = Vec::new();
    for (track, number) in automaton.tracks.iter().zip(pair) {
        let system = track.system().unwrap();
        let encoded = system.encode(&number.into(), &Meter::default());
        let mut digits = encoded.unwrap().unwrap();
        digits.reverse();
        spellings.push(digits);
    }
    let length = spellings.iter().map(Vec::len).max().unwrap();
    for digits in &mut spellings {
        digits.resize(length, 0);
    }
    let mut string = Vec::new();
    for place in 0..length {
        let column = spellings.iter().map(|digits| digits[place]);
        string.push(automaton.dfa.alphabet().symbol(column));
    }
    if automaton.tracks[0].direction() == Some(Direction::Msd) {
        string.reverse();
    }
    automaton.dfa.run(string) != 0
}

fn answers_in_batch<const N: usize>(tables: &PredicateRef<N>, inputs: &[[u64; N]]) -> Vec<bool> {
    let mut answers = vec![false; inputs.len()];
    tables.contains_batch(inputs, &mut answers);
    answers
}

fn check_first_pairs_are_distinct_members(tables: &PredicateRef<2>, command: &str) {
    const PAIRS: usize = 40;
    let mut seen = BTreeSet::new();
    for pair in tables.iter().take(PAIRS) {
        assert!(tables.contains(pair), "{command} lists {pair:?}");
        assert!(seen.insert(pair), "{command} lists {pair:?} twice");
    }
}

#[test]
fn batches_agree_with_single_queries() {
    // A remainder alone would have a shortcut, and so no batch.
    for system in ["msd_2", "lsd_2", "msd_neg_2", "lsd_neg_2"] {
        for modulus in [2, 3, 7, 29] {
            check_batch::<1>(&format!("?{system} n%{modulus}=1 & n>1000000"));
        }
        check_batch::<1>(&format!("?{system} Ex x=n & n>=5000000000000000000"));
        check_batch::<2>(&format!("?{system} a<b ^ (a+b)%2=0"));
        check_batch::<3>(&format!("?{system} a<b ^ b<c ^ c%2=0"));
    }
    for predicate in [
        "RS[n]=1",
        "T[3*n]=1",
        "PD[n]=T[n]",
        "?msd_fib FTM[n]=1",
        "?msd_3 MW[n]=1",
        "T[331*n]=1",
        "?msd_251 n%3=1 ^ n>7777777777777777777",
    ] {
        check_batch::<1>(predicate);
    }
    for system in [
        "msd_3",
        "lsd_10",
        "msd_8",
        "msd_neg_3",
        "lsd_neg_4",
        "msd_neg_8",
        "lsd_trib",
        "msd_neg_fib",
    ] {
        check_batch::<1>(&format!("?{system} n%11=1 ^ n>7777777777777777777"));
        check_batch::<2>(&format!("?{system} a<b ^ a%2=0"));
    }
}

fn check_batch<const N: usize>(predicate: &str) {
    /// It is odd, so some inputs are left over after the last full vector.
    const INPUTS: usize = 333;
    let automaton = session().automaton(predicate).unwrap();
    let tables = automaton.predicate::<N>().unwrap();
    let mut rng = Rng::with_seed(2);
    let mut inputs = vec![[0; N]; INPUTS];
    // The last is the largest number that has 64 digits in base -2.
    let edges = [0, u64::MAX, 3_u64.pow(40), 10_u64.pow(19), u64::MAX / 3];
    inputs.as_flattened_mut().fill_with(|| match rng.u8(..8) {
        0 => edges[rng.usize(..edges.len())].wrapping_add_signed(rng.i64(-1..=1)),
        1 => rng.u64(..) >> rng.u32(..u64::BITS),
        _ => rng.u64(..),
    });

    let singly: Vec<bool> = inputs.iter().map(|&input| tables.contains(input)).collect();
    assert_eq!(answers_in_batch(&tables, &inputs), singly, "{predicate}");
    assert!(singly.contains(&true), "{predicate} held for no input");
}

#[test]
fn a_filled_slice_has_the_letters() {
    const LENGTH: usize = 1500;
    let mut session = session_after(&format!("reverse LF F; rsplit N[+] RS; {OWN_SYSTEM}"));
    for name in ["T", "PR", "LE", "F", "LF", "NA", "N", "own"] {
        let automaton = session.word(name).unwrap();
        let word = automaton.word::<1>().unwrap();
        let mut letters = [-1; LENGTH];
        for (start, filled) in [(0, LENGTH), (12_345_678_901, LENGTH), (u64::MAX - 99, 100)] {
            assert_eq!(
                word.fill(start, &mut letters),
                filled,
                "{name} from {start}"
            );
            for (index, &letter) in (start..=u64::MAX).zip(&letters) {
                assert_eq!(letter, word.at([index]), "{name}[{index}]");
            }
        }
    }
}

#[test]
fn filling_stops_at_an_undefined_letter() {
    let mut session = session_after("alphabet PART msd_2 F;");
    let automaton = session.word("PART").unwrap();
    let mut letters = [-1; 9];
    assert_eq!(automaton.word().unwrap().fill(0, &mut letters), 3);
    assert_eq!(letters[..3], [0, 1, 0]);
}
