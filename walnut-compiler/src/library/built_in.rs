//! The words and transducers that need no file, each generated from its definition when it is first used.

use std::hash::Hash;
use std::sync::Arc;

use super::{Item, Library};
use crate::automata::explore;
use crate::base::diagnostic::{Result, Span};
use crate::base::meter::Meter;
use crate::formats::{Morphism, Transducer};
use crate::numeration::{
    Automaton, NAMED_SYSTEMS, System, SystemName, Track, alphabet_of, label_of,
};
use crate::syntax::ItemKind;

const WORDS: [&str; 27] = [
    "T", "TTM", "VTM", "PD", "RS", "P", "PR", "PF", "FOLD", "BS", "SB", "P2", "CA", "SC", "SCA",
    "MW", "TH", "HC", "DEJ", "LE", "F", "FTM", "RF", "TR", "NA", "KP", "PI",
];
const TRANSDUCERS: [&str; 3] = ["RUNSUM2", "RUNSUM3", "RUNSUM4"];

pub(super) fn names(kind: ItemKind) -> Vec<&'static str> {
    match kind {
        ItemKind::Word => WORDS.to_vec(),
        ItemKind::Transducer => TRANSDUCERS.to_vec(),
        ItemKind::System => NAMED_SYSTEMS.to_vec(),
        _ => Vec::new(),
    }
}

pub(super) fn item(
    kind: ItemKind,
    name: &str,
    library: &Library,
    meter: &Meter,
) -> Result<Option<Item>> {
    Ok(match kind {
        ItemKind::Word => Maker { library, meter }
            .word(name)?
            .map(|word| Item::Automaton(Arc::new(word))),
        ItemKind::Transducer => (2..)
            .zip(TRANSDUCERS)
            .find(|(_, known)| *known == name)
            .map(|(modulus, _)| Item::Transducer(Arc::new(Transducer::running_sum(modulus)))),
        _ => None,
    })
}

/// A paperfolding word, read from the least significant digit: `n = 2^a (2m + 1)` has fold `a`, negated if `m` is odd.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Folding {
    Seeking,
    Found(i32),
    Known(i32),
    /// The instructions have ended; only zeros may follow.
    Ended(i32),
}

impl Folding {
    fn step(self, fold: i32, digit: i32) -> Folding {
        match (self, fold, digit) {
            (state, 0, 0) => Folding::Ended(state.letter()),
            (Folding::Ended(_), _, _) | (_, 0, _) => Folding::Ended(0),
            (Folding::Seeking, _, 1) => Folding::Found(fold),
            (Folding::Found(fold), _, _) => Folding::Known(fold * (1 - 2 * digit)),
            (state, _, _) => state,
        }
    }

    fn letter(self) -> i32 {
        match self {
            Folding::Seeking => 0,
            Folding::Found(letter) | Folding::Known(letter) | Folding::Ended(letter) => letter,
        }
    }
}

struct Maker<'a> {
    library: &'a Library,
    meter: &'a Meter,
}

impl Maker<'_> {
    fn word(&self, name: &str) -> Result<Option<Automaton>> {
        let of = |name: &str| self.system(name).map(Track::Number);
        let folding = |folds: &[i32]| {
            let tracks = vec![Track::symbols(folds.iter().copied()), of("lsd_2")?];
            self.scan(
                tracks,
                Folding::Seeking,
                |state, digits| state.step(digits[0], digits[1]),
                Folding::letter,
            )
        };
        let word = match name {
            // Thue-Morse, period doubling, Stewart's choral sequence, the Mephisto waltz, the Tower of Hanoi.
            "T" => self.fixed_point("msd_2", "0->01 1->10", 0),
            "PD" => self.fixed_point("msd_2", "1->10 0->11", 1),
            "SC" => self.fixed_point("msd_3", "0->001 1->011", 0),
            "MW" => self.fixed_point("msd_3", "0->001 1->110", 0),
            "TH" => self.fixed_point("msd_2", "0->03 1->02 2->41 3->40 4->25 5->24", 0),
            // Cantor's set; Fibonacci, Tribonacci, Narayana; Kimberling's word.
            "CA" => self.fixed_point("msd_3", "1->101 0->000", 1),
            "F" => self.fixed_point("msd_fib", "0->01 1->0", 0),
            "TR" => self.fixed_point("msd_trib", "0->01 1->02 2->0", 0),
            "NA" => self.fixed_point("msd_nara", "0->01 1->2 2->0", 0),
            "KP" => self.fixed_point("msd_kim", "1->110 0->11", 1),
            "PI" => self.ternary_pisot_word(),
            // Dejean's and Leech's words: the image of 0 is given, and those of 1 and 2 are its cyclic shifts.
            "DEJ" => self.cyclic(of("msd_19")?, b"0120212012102120210"),
            "LE" => self.cyclic(of("msd_13")?, b"0121021201210"),
            // The parity of the number of 0s, of 11s, and of 1s in Fibonacci.
            "TTM" => self.digits(
                of("msd_2")?,
                (0, 0),
                |(begun, zeros), digit| (begun | digit, zeros ^ (begun & !digit)),
                |(_, zeros)| zeros,
            ),
            "RS" => self.digits(
                of("msd_2")?,
                (0, 0),
                |(last, pairs), digit| (digit, pairs ^ (last & digit)),
                |(_, pairs)| pairs,
            ),
            "FTM" => self.digits(of("msd_fib")?, 0, |ones, digit| ones ^ digit, |ones| ones),
            // `T[n+1] - T[n] + 1`, from the parities of all 1s and of the final run of 1s.
            "VTM" => self.digits(
                of("msd_2")?,
                (0, 0),
                |(ones, run), digit| (ones ^ digit, digit & !run),
                |(ones, run)| if run == 1 { 1 } else { 2 - 2 * ones },
            ),
            // Regular paperfolding: the digit before the last 0.
            "P" => self.digits(
                of("msd_2")?,
                (0, 0),
                |(last, letter), digit| (digit, if digit == 0 { last } else { letter }),
                |(_, letter)| letter,
            ),
            "PR" => self.digits(
                of("lsd_2")?,
                Folding::Seeking,
                |state, digit| match state {
                    Folding::Seeking if digit == 0 => Folding::Found(0),
                    Folding::Found(_) => Folding::Known(digit),
                    state => state,
                },
                Folding::letter,
            ),
            "PF" => folding(&[-1, 1]),
            "FOLD" => folding(&[-1, 0, 1]),
            // Baum-Sweet: no block of 0s has odd length.
            "BS" => self.digits(
                of("msd_2")?,
                (0, 0, 0),
                |(begun, odd, spoilt), digit| {
                    (begun | digit, begun & !odd & !digit, spoilt | (odd & digit))
                },
                |(_, odd, spoilt)| 1 - (odd | spoilt),
            ),
            // The second bit, and the powers of 2.
            "SB" => self.digits(
                of("msd_2")?,
                0,
                |top, digit| if top < 2 { 2 * top + digit } else { top },
                |top| i32::from(top == 3),
            ),
            "P2" => self.digits(
                of("msd_2")?,
                0,
                |ones, digit| 2.min(ones + digit),
                |ones| i32::from(ones == 1),
            ),
            // Sierpinski's carpet: no place has the digit 1 in both coordinates.
            "SCA" => self.scan(
                vec![of("msd_3")?; 2],
                1,
                |inside, digits| inside & i32::from(digits != [1, 1]),
                |inside| inside,
            ),
            // The moves of Hilbert's curve (up, right, down, left), from the reflection of a square and the move out of it.
            "HC" => {
                let quarter = |(mirror, exit): (i32, i32), digit: i32| {
                    (
                        mirror ^ [0, 1, 1, 2][digit as usize],
                        if digit == 3 { exit ^ 1 } else { digit ^ mirror },
                    )
                };
                self.digits(of("msd_4")?, (0, 0), quarter, |(_, exit)| exit)
            }
            // Rote-Fibonacci: the parity of the 0s in `F[1..=n]`, from those of the 0s and 1s before `n`.
            "RF" => self.digits(
                of("msd_fib")?,
                (0, 0, 0),
                |(zeros, ones, _), digit| (zeros ^ ones ^ digit, zeros, digit),
                |(zeros, _, last)| zeros ^ last,
            ),
            _ => return Ok(None),
        };
        word.map(Some)
    }

    /// The system of that name, unless the user's files have made it another.
    fn system(&self, name: &str) -> Result<Arc<System>> {
        let system = self.library.system(&SystemName::parse(name), self.meter)?;
        if !system.has_direct_arithmetic() {
            let warning = format!(
                "the files of {name} differ from the built-in system, for which this word was made"
            );
            self.library.warnings.add(
                crate::base::diagnostic::Diagnostic::warning(warning)
                    .hinting("remove those files, or give the word a file too"),
            );
        }
        let radix = System::built_in(system.name(), self.meter)?.map(|built_in| built_in.radix());
        if !system
            .digits()
            .iter()
            .copied()
            .eq(0..radix.unwrap_or(0) as i32)
        {
            crate::base::diagnostic::fail!(
                "the files of {name} have other digits than the built-in system, for which this word was made"
            );
        }
        Ok(system)
    }

    fn fixed_point(&self, system: &str, rules: &str, start: i32) -> Result<Automaton> {
        let tree = Morphism::parse(rules, Span::new(0, rules.len()))?.tree(start, self.meter)?;
        Ok(Automaton::word(
            vec![Track::Number(self.system(system)?)],
            tree,
        ))
    }

    /// The fixed point of `0->01 1->21 2->0`. Its own system is not `pisot4`, but has the same recurrence.
    fn ternary_pisot_word(&self) -> Result<Automaton> {
        let images: [&[usize]; 3] = [&[0, 1], &[2, 1], &[0]];
        let word = crate::numeration::fixed_point_in("pisot4", &images, self.meter)?;
        Ok(Automaton::word(
            vec![Track::Number(self.system("msd_pisot4")?)],
            word,
        ))
    }

    fn cyclic(&self, track: Track, image: &[u8]) -> Result<Automaton> {
        self.digits(
            track,
            0,
            |letter, digit| (letter + i32::from(image[digit as usize] - b'0')) % 3,
            |letter| letter,
        )
    }

    fn digits<State: Copy + Eq + Hash>(
        &self,
        track: Track,
        start: State,
        step: impl Fn(State, i32) -> State,
        letter: impl Fn(State) -> i32,
    ) -> Result<Automaton> {
        self.scan(
            vec![track],
            start,
            |state, digits| step(state, digits[0]),
            letter,
        )
    }

    /// The word that `step` and `letter` compute from the digits, on valid representations.
    fn scan<State: Copy + Eq + Hash>(
        &self,
        tracks: Vec<Track>,
        start: State,
        step: impl Fn(State, &[i32]) -> State,
        letter: impl Fn(State) -> i32,
    ) -> Result<Automaton> {
        let alphabet = alphabet_of(&tracks)?;
        let digits = |symbol| {
            alphabet
                .digits(symbol)
                .zip(&tracks)
                .map(|(position, track)| track.digits()[position as usize])
                .collect::<Vec<_>>()
        };
        let word = explore(alphabet.clone(), start, self.meter, |&state, row| {
            row.extend((0..alphabet.size()).map(|symbol| (symbol, step(state, &digits(symbol)))));
            Ok(label_of(letter(state)))
        })?;
        let word = Automaton::cut_to_valid(&tracks, word, self.meter)?;
        Ok(Automaton::word(tracks, word))
    }
}
