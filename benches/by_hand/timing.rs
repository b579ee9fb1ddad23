//! The inputs and the clock. The drivers of the standalone sources do the same.

use std::hint::black_box;
use std::time::Instant;

/// The inputs of one pass: enough to hide the cost of reading the clock.
pub const INPUTS: usize = 1 << 14;
/// The fastest of this many passes counts, since noise only ever adds time.
pub const PASSES: usize = 100;
const SEED: u64 = 7;

pub fn random_bits(bits: u32) -> impl Iterator<Item = u128> {
    let mut rng = fastrand::Rng::with_seed(SEED);
    (0..INPUTS).map(move |_| rng.u128(..) >> (u128::BITS - bits))
}

/// Nanoseconds an input.
pub fn time_each<Input: Copy>(inputs: &[Input], query: impl Fn(Input) -> u64) -> f64 {
    let mut fastest = f64::MAX;
    for _ in 0..PASSES {
        let started = Instant::now();
        let answers = black_box(inputs).iter().map(|&input| query(input));
        black_box(answers.fold(0, u64::wrapping_add));
        fastest = fastest.min(started.elapsed().as_secs_f64());
    }
    fastest * 1e9 / inputs.len() as f64
}
