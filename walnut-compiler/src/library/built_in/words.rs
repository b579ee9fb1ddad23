//! The built-in words. Each is the fixed point of a morphism or follows a rule on the digits of its
//! index, whichever is the plainer definition.

use walnut_automata::numeration::{Automaton, Track, fixed_point_in};

use super::digit_rules::{
    BaumSweet, Carpet, CyclicImages, OddOnes, PowerOfTwo, RoteFibonacci, RudinShapiro, SecondBit,
    TernaryThueMorse, TwistedThueMorse,
};
use super::hilbert::HilbertSquare;
use super::maker::WordMaker;
use super::paperfolding::{Folding, RegularLsd, RegularMsd};
use crate::base::diagnostic::Result;

type Definition = fn(&WordMaker) -> Result<Automaton>;

/// In the order in which users are shown them.
pub(super) const WORDS: [(&str, Definition); 27] = [
    // Thue-Morse, and its twisted and ternary forms.
    ("T", |make| make.fixed_point("msd_2", "0->01 1->10", 0)),
    ("TTM", |make| make.by_rule("msd_2", TwistedThueMorse::START)),
    ("VTM", |make| make.by_rule("msd_2", TernaryThueMorse::START)),
    // Period doubling.
    ("PD", |make| make.fixed_point("msd_2", "1->10 0->11", 1)),
    ("RS", |make| make.by_rule("msd_2", RudinShapiro::START)),
    // Regular paperfolding in both directions, and all paperfolding words at once.
    ("P", |make| make.by_rule("msd_2", RegularMsd::START)),
    ("PR", |make| make.by_rule("lsd_2", RegularLsd::BeforeZero)),
    ("PF", |make| paperfolding(make, &[-1, 1])),
    ("FOLD", |make| paperfolding(make, &[-1, 0, 1])),
    ("BS", |make| make.by_rule("msd_2", BaumSweet::START)),
    ("SB", |make| make.by_rule("msd_2", SecondBit::BeforeFirst)),
    ("P2", |make| make.by_rule("msd_2", PowerOfTwo::NoOnes)),
    // Cantor's set.
    ("CA", |make| make.fixed_point("msd_3", "1->101 0->000", 1)),
    // Stewart's choral sequence.
    ("SC", |make| make.fixed_point("msd_3", "0->001 1->011", 0)),
    ("SCA", sierpinski_carpet),
    // The Mephisto waltz.
    ("MW", |make| make.fixed_point("msd_3", "0->001 1->110", 0)),
    ("TH", tower_of_hanoi),
    ("HC", |make| make.by_rule("msd_4", HilbertSquare::WHOLE)),
    ("DEJ", dejean),
    ("LE", leech),
    // Fibonacci, Fibonacci-Thue-Morse and Rote-Fibonacci.
    ("F", |make| make.fixed_point("msd_fib", "0->01 1->0", 0)),
    ("FTM", |make| make.by_rule("msd_fib", OddOnes::START)),
    ("RF", |make| make.by_rule("msd_fib", RoteFibonacci::START)),
    ("TR", tribonacci),
    ("NA", narayana),
    // Kimberling's word.
    ("KP", |make| make.fixed_point("msd_kim", "1->110 0->11", 1)),
    ("PI", ternary_pisot),
];

/// The first index is the list of folds, written with these `instructions`.
fn paperfolding(make: &WordMaker, instructions: &[i32]) -> Result<Automaton> {
    let folds = Track::symbols(instructions.iter().copied());
    make.on_tracks([folds, make.track("lsd_2")?], Folding::BeforeOne)
}

fn sierpinski_carpet(make: &WordMaker) -> Result<Automaton> {
    let coordinate = make.track("msd_3")?;
    make.on_tracks([coordinate.clone(), coordinate], Carpet::Solid)
}

/// Each letter is one of the six moves from a peg to another.
fn tower_of_hanoi(make: &WordMaker) -> Result<Automaton> {
    make.fixed_point("msd_2", "0->03 1->02 2->41 3->40 4->25 5->24", 0)
}

fn dejean(make: &WordMaker) -> Result<Automaton> {
    make.by_rule("msd_19", CyclicImages::of_zero("0120212012102120210"))
}

fn leech(make: &WordMaker) -> Result<Automaton> {
    make.by_rule("msd_13", CyclicImages::of_zero("0121021201210"))
}

fn tribonacci(make: &WordMaker) -> Result<Automaton> {
    make.fixed_point("msd_trib", "0->01 1->02 2->0", 0)
}

fn narayana(make: &WordMaker) -> Result<Automaton> {
    make.fixed_point("msd_nara", "0->01 1->2 2->0", 0)
}

/// The fixed point of `0->01 1->21 2->0`. The numeration system of this morphism is not `pisot4`,
/// but has the same recurrence.
fn ternary_pisot(make: &WordMaker) -> Result<Automaton> {
    let images: [&[usize]; 3] = [&[0, 1], &[2, 1], &[0]];
    let dfa = fixed_point_in("pisot4", &images, make.meter)?;
    Ok(Automaton::word(vec![make.track("msd_pisot4")?], dfa))
}
