//! Evaluates a count, from its matrices or from a closed form.
//!
//! The sums on the way may be negative, or far larger than the count. So all arithmetic is modulo a
//! power of `2^64`, which the compiler has chosen to exceed every final sum.

mod limbs;
mod matrices;
mod waves;

use crate::integer::{Integer, Width};
use crate::reader::Reader;
use matrices::Matrices;
use waves::Waves;

/// A count of `N` arguments in tables. Its vectors have `RANK` entries of `LIMBS` words each, which
/// is at least 2.
#[derive(Clone, Copy)]
pub struct Count<'a, const N: usize, const RANK: usize, const LIMBS: usize> {
    form: Form<'a, N, RANK, LIMBS>,
}

#[derive(Clone, Copy)]
enum Form<'a, const N: usize, const RANK: usize, const LIMBS: usize> {
    Matrices(Matrices<'a, N, RANK, LIMBS>),
    /// Only for one argument, which is never negative.
    Waves(Waves<'a>),
}

impl<'a, const N: usize, const RANK: usize, const LIMBS: usize> Count<'a, N, RANK, LIMBS> {
    pub const fn from_tables(bytes: &'a [u8]) -> Self {
        let mut reader = Reader::new(bytes);
        let form = if reader.flag() {
            Form::Waves(Waves::read(&mut reader))
        } else {
            Form::Matrices(Matrices::read(&mut reader))
        };
        Count { form }
    }

    /// `width` must be the one that the tables were made for. `None` if the count needs more than
    /// 128 bits.
    #[inline(always)]
    pub const fn value(&self, arguments: &[Integer], width: Width) -> Option<Integer> {
        let count: [u64; LIMBS] = match &self.form {
            Form::Matrices(matrices) => matrices.value(arguments, width),
            Form::Waves(waves) => waves.value(arguments[0].bits),
        };
        limbs::within_128_bits(&count)
    }
}
