//! Systems whose weights follow a Pisot recurrence, perhaps with alternating signs, and their linear constraints.
//!
//! After a prefix, its contribution to the sum is a sequence in the number of digits still to come. That sequence obeys
//! the recurrence, so a few terms are the state. The Pisot property keeps the states finite once those that can no
//! longer return are merged (Frougny; Carton, Couvreur, Delacourt and Ollinger).

use num_bigint::BigInt;

use super::Range;
use crate::automata::{Alphabet, Dfa, Label, Nfa, Product, StateId, Truth, determinize, explore};
use crate::base::meter::{Meter, MeteredResult};

pub(crate) const NAMED_SYSTEMS: [&str; 7] =
    ["fib", "neg_fib", "trib", "pell", "nara", "kim", "pisot4"];

const MOST_ORDER: usize = 4;
type Terms = [i64; MOST_ORDER];

pub(super) struct Recurrence {
    pub radix: u32,
    /// The first weights, without their signs.
    first: Vec<i64>,
    /// A term is the sum of the ones before it, nearest first, times these. None is negative, so a run of large
    /// terms is followed by large terms for ever.
    factors: Vec<i64>,
    /// Whether the weights at odd places are negative.
    pub alternating: bool,
    /// Most significant digit first.
    pub valid: Option<Dfa>,
}

/// The contribution of a prefix.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sum {
    Open(Terms),
    /// So far above or below the range that no digits to come make a difference.
    Above,
    Below,
}

/// The words without any of the `forbidden` factors, in which `$` is the end of the word.
fn avoiding(radix: u32, forbidden: &[&str], meter: &Meter) -> MeteredResult<Dfa> {
    let allowed = |recent: &str| !forbidden.iter().any(|factor| recent.ends_with(factor));
    let words = explore(
        Alphabet::single(radix),
        String::new(),
        meter,
        |recent, row| {
            for (digit, longer) in (0..radix)
                .map(|digit| (digit, format!("{recent}{digit}")))
                .filter(|(_, longer)| allowed(longer))
            {
                let start = (0..longer.len()).find(|&start| {
                    forbidden
                        .iter()
                        .any(|factor| factor.starts_with(&longer[start..]))
                });
                row.push((digit, longer[start.unwrap_or(longer.len())..].to_string()));
            }
            Ok(Label::from(allowed(&format!("{recent}$"))))
        },
    )?;
    words.minimized(meter)
}

impl Recurrence {
    pub fn negative_base(base: u32) -> Self {
        Recurrence {
            radix: base,
            first: vec![1],
            factors: vec![base.into()],
            alternating: true,
            valid: None,
        }
    }

    pub fn named(family: &str, meter: &Meter) -> MeteredResult<Option<Self>> {
        let (radix, first, factors, forbidden): (u32, &[i64], &[i64], &[&str]) = match family {
            "fib" => (2, &[1, 2], &[1, 1], &["11"]),
            "neg_fib" => (2, &[1, 1], &[1, 1], &["11"]),
            "trib" => (2, &[1, 2, 4], &[1, 1, 1], &["111"]),
            "pell" => (3, &[1, 2], &[2, 1], &["21", "22", "2$"]),
            "nara" => (2, &[1, 2, 3], &[1, 0, 1], &["11", "101"]),
            "kim" => (3, &[1, 3], &[2, 2], &["22"]),
            "pisot4" => (2, &[1, 2, 4, 7], &[1, 1, 0, 1], &["111", "1101"]),
            _ => return Ok(None),
        };
        let valid = Some(avoiding(radix, forbidden, meter)?);
        Ok(Some(Recurrence {
            radix,
            first: first.to_vec(),
            factors: factors.to_vec(),
            alternating: family == "neg_fib",
            valid,
        }))
    }

    /// The weights from the least significant place on, with their signs.
    pub fn weights(&self) -> impl Iterator<Item = BigInt> {
        let mut window: Vec<BigInt> = self.first.iter().map(|&weight| weight.into()).collect();
        (0..).map(move |place: usize| {
            window.push(
                self.factors
                    .iter()
                    .zip(window.iter().rev())
                    .map(|(factor, term)| term * factor)
                    .sum(),
            );
            let weight = window.remove(0);
            if self.alternating && place % 2 == 1 {
                -weight
            } else {
                weight
            }
        })
    }

    /// The same sequence from its second term on.
    #[inline]
    fn shifted(&self, terms: Terms) -> Terms {
        let order = self.factors.len();
        let mut next = [terms[1], terms[2], terms[3], 0];
        next[order - 1] = self
            .factors
            .iter()
            .enumerate()
            .map(|(back, factor)| factor * terms[order - 1 - back])
            .sum();
        next
    }

    /// `scale * terms + digit * first weights`.
    #[inline]
    fn combined(&self, scale: i64, terms: Terms, digit: i64) -> Terms {
        std::array::from_fn(|index| {
            self.first
                .get(index)
                .map_or(0, |weight| scale * terms[index] + digit * weight)
        })
    }

    /// Whether no term of the sequence, however late, is below `least`. `false` is always safe.
    #[inline]
    fn stays_at_least(&self, mut terms: Terms, least: i64) -> bool {
        for _ in 0..24 {
            let lowest = terms[..self.factors.len()]
                .iter()
                .fold(i64::MAX, |lowest, &term| lowest.min(term));
            if lowest < least || lowest >= 0 {
                return lowest >= least;
            }
            terms = self.shifted(terms);
        }
        false
    }

    fn valid_tuples(&self, tracks: usize, meter: &Meter) -> MeteredResult<Dfa> {
        let free = Dfa::everything(Alphabet::single(self.radix));
        (0..tracks).try_fold(Dfa::everything(Alphabet::no_tracks()), |words, _| {
            Product::new(&words, self.valid.as_ref().unwrap_or(&free), &[None], meter)?
                .boolean(Truth::AND)
        })
    }

    /// Most significant digit first, not minimized.
    pub fn linear(&self, coefficients: &[i64], range: Range, meter: &Meter) -> MeteredResult<Dfa> {
        let valid = self.valid_tuples(coefficients.len(), meter)?;
        let alphabet = valid.alphabet();
        meter.reserve(alphabet.size() as usize * 64)?;
        let weigh = |symbol| {
            alphabet
                .digits(symbol)
                .zip(coefficients)
                .map(|(digit, factor)| i64::from(digit) * factor)
                .sum()
        };
        let digit_sums: Vec<i64> = (0..alphabet.size()).map(weigh).collect();
        let positive: i64 = coefficients
            .iter()
            .map(|&coefficient| coefficient.max(0))
            .sum();
        let negative: i64 = coefficients
            .iter()
            .map(|&coefficient| (-coefficient).max(0))
            .sum();
        let top = range.high.map_or(range.low.unwrap_or(0), |high| high + 1);
        let bottom = range.low.map_or(range.high.unwrap_or(0), |low| low - 1);
        // What `n` more digits can take away or add is bounded by a multiple of the `n`-th weight: they spell less
        // than that weight, or with alternating signs at most its size.
        let ((loss, above), (gain, below)) = if self.alternating {
            let margin = (positive + negative, top.abs().max(bottom.abs()));
            (margin, margin)
        } else {
            ((negative, top - negative), (positive, -bottom - positive))
        };
        let settle = |terms: Terms| match () {
            () if self.stays_at_least(self.combined(1, terms, -loss), above) => Sum::Above,
            () if self.stays_at_least(self.combined(-1, terms, -gain), below) => Sum::Below,
            () => Sum::Open(terms),
        };
        let accepts = |sum: Sum| match sum {
            Sum::Open(terms) => range.contains(terms[0]),
            Sum::Above => range.high.is_none(),
            Sum::Below => range.low.is_none(),
        };
        let flipped = |sum: Sum| {
            if self.alternating == (sum == Sum::Above) {
                Sum::Below
            } else {
                Sum::Above
            }
        };
        let sign = if self.alternating { -1 } else { 1 };
        explore(
            alphabet.clone(),
            (0 as StateId, Sum::Open([0; MOST_ORDER])),
            meter,
            |&(state, sum), row| {
                for edge in valid.row(state) {
                    let next = match sum {
                        Sum::Open(terms) => settle(self.combined(
                            sign,
                            self.shifted(terms),
                            digit_sums[edge.symbol as usize],
                        )),
                        settled => flipped(settled),
                    };
                    if matches!(next, Sum::Open(_)) || accepts(next) || accepts(flipped(next)) {
                        row.push((edge.symbol, (edge.target, next)));
                    }
                }
                Ok(valid.label(state) * Label::from(accepts(sum)))
            },
        )
    }

    /// For a system with alternating signs: accepts a number in the positive system beside the same one in this.
    /// Most significant digit first.
    pub fn change_of_sign(&self, meter: &Meter) -> MeteredResult<Dfa> {
        let valid = self.valid_tuples(2, meter)?;
        let own = self.combined(0, [0; MOST_ORDER], 1);
        // Negafibonacci weights start one place before Zeckendorf's.
        let positive = if self.valid.is_some() {
            self.shifted(own)
        } else {
            own
        };
        let add = |terms: Terms, scale: i64| -> Terms {
            std::array::from_fn(|index| terms[index] + scale * positive[index])
        };
        let too_far = |terms: Terms, sign: i64| {
            self.stays_at_least(add(self.combined(sign, terms, -1), -1), 1)
        };
        // The state guesses whether an odd number of digits is to come; it starts with both guesses.
        let guesses = explore(
            valid.alphabet().clone(),
            (0, [0; MOST_ORDER], None),
            meter,
            |&(state, terms, odd), row| {
                for (edge, was_odd) in valid
                    .row(state)
                    .iter()
                    .flat_map(|edge| [(edge, false), (edge, true)])
                {
                    let left = i64::from(edge.symbol / self.radix);
                    let right = i64::from(edge.symbol % self.radix);
                    let next = add(
                        self.combined(1, self.shifted(terms), if was_odd { -right } else { right }),
                        left,
                    );
                    if odd.is_none_or(|odd| odd == was_odd)
                        && !too_far(next, 1)
                        && !too_far(next, -1)
                    {
                        row.push((edge.symbol, (edge.target, next, Some(!was_odd))));
                    }
                }
                Ok(valid.label(state) * Label::from(terms[0] == 0 && odd != Some(true)))
            },
        )?;
        determinize(Nfa::from(guesses), meter)
    }
}

/// The fixed point of a morphism from the letter 0, as an msd word in a named system whose recurrence the lengths of
/// its images obey. The automaton guesses the path to the same position in the morphism's tree.
pub(crate) fn fixed_point_in(
    family: &str,
    images: &[&[usize]],
    meter: &Meter,
) -> MeteredResult<Dfa> {
    let system = Recurrence::named(family, meter)?.expect("the caller names a built-in system");
    let valid = system.valid_tuples(1, meter)?;
    let mut lengths = vec![[1, 0, 0, 0]; images.len()];
    for depth in 1..system.factors.len() {
        for (letter, image) in images.iter().enumerate() {
            lengths[letter][depth] = image.iter().map(|&child| lengths[child][depth - 1]).sum();
        }
    }
    let minus = |terms: Terms, letter: usize| -> Terms {
        std::array::from_fn(|depth| terms[depth] - lengths[letter][depth])
    };
    let guesses = explore(
        valid.alphabet().clone(),
        (0, 0, [0; MOST_ORDER]),
        meter,
        |&(state, letter, terms), row| {
            for edge in valid.row(state) {
                let mut ahead = system.combined(1, system.shifted(terms), edge.symbol.into());
                for &child in images[letter] {
                    if !system.stays_at_least(minus(ahead, child), 0)
                        && !system.stays_at_least(system.combined(-1, ahead, -1), 0)
                    {
                        row.push((edge.symbol, (edge.target, child, ahead)));
                    }
                    ahead = minus(ahead, child);
                }
            }
            Ok(if terms[0] == 0 {
                valid.label(state) * super::label_of(letter as i32)
            } else {
                0
            })
        },
    )?;
    determinize(Nfa::from(guesses), meter)
}
