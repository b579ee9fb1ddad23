//! Random predicates `Et t<n & Q(t, x)` in base 2, with their correct automata, for testing the
//! proofs.

use fastrand::Rng;

use crate::automata::samples::{accepts, random_dfa};
use crate::automata::{Dfa, End, Nfa, Product, Symbol, Truth, by_subsets};
use crate::meter::{Meter, MeteredResult};
use crate::testing::{dfa, seeds};

pub(super) struct Example {
    /// `Q`, which is random.
    pub step: Dfa,
    /// The track of `t` in `Q`, and of `n` in the predicate.
    pub track: usize,
    pub successor: Dfa,
    /// The predicate, as the projection gives it.
    pub nfa: Nfa,
    /// The predicate, by the subset construction.
    pub answer: Dfa,
}

/// Accepts `(n, n + 1)`, most significant digit first.
pub(super) fn msd_successor() -> Dfa {
    dfa(&[2, 2], &[(0, &[(0, 0), (1, 1), (3, 0)]), (1, &[(2, 1)])])
}

fn msd_less() -> Dfa {
    let decided = [(0, 1), (1, 1), (2, 1), (3, 1)];
    dfa(&[2, 2], &[(0, &[(0, 0), (1, 1), (3, 0)]), (1, &decided)])
}

/// Two for each order of digits and each track of `n`, none with an answer of only one state.
pub(super) fn examples() -> Vec<Example> {
    let shapes = [
        (End::Front, 0),
        (End::Back, 0),
        (End::Front, 1),
        (End::Back, 1),
    ];
    let mut examples = Vec::new();
    for (seed, &(significant, track)) in seeds(8).zip(shapes.iter().cycle()) {
        let mut rng = Rng::with_seed(seed);
        loop {
            let example = Example::random(&mut rng, significant, track).unwrap();
            if example.answer.states() > 1 {
                examples.push(example);
                break;
            }
        }
    }
    examples
}

impl Example {
    fn random(rng: &mut Rng, significant: End, track: usize) -> MeteredResult<Example> {
        let meter = Meter::default();
        let oriented = |msd: Dfa| match significant {
            End::Front => Ok(msd),
            End::Back => by_subsets(Nfa::from(msd).reversed(&meter)?, &meter),
        };
        let step = random_dfa(rng, &[2, 2], 3).minimized(&meter)?;
        let less = oriented(msd_less())?;
        let below =
            Product::new(&step, &less, &[Some(track), None], &meter)?.boolean(Truth::AND)?;
        // The product has `n` as its last track, which takes the place of `t`.
        let mut keep = [0, 1];
        keep[track] = 2;
        let nfa = Nfa::project(&below, &keep, &meter)?;
        Ok(Example {
            step,
            track,
            successor: oriented(msd_successor())?,
            answer: by_subsets(nfa.clone(), &meter)?,
            nfa,
        })
    }

    pub fn is_mistake(&self, guess: &Dfa, string: &[Symbol]) -> bool {
        accepts(guess, string) != accepts(&self.answer, string)
    }
}
