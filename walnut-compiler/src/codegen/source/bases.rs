//! Generates the code that cuts an integer into chunks in a base, positive or negative.
//!
//! In a positive base, the chunks are the remainders of repeated division. A negative base is
//! reduced to that by one addition. In base -2, the chunks of two digits have the values -2, -1, 0
//! and 1. They are numbered 0 to 3 in that order, so a chunk's number is its value plus 2. Adding 2
//! at every place therefore gives a natural number whose digits in base 4 are the chunks' numbers.
//! If a chunk has an odd length, every other place counts downwards, and is flipped. The runtime's
//! `split/base.rs` has the details.
//!
//! If the radix is a power of two, the addition is done on whole words. Otherwise it is done place
//! by place, with a carry.

use walnut_runtime::internal::Base;

use super::code::Code;
use super::syntax::{Mutability, Order, Type};
use crate::codegen::plan::Chunker;

/// Generates a loop that takes the chunks off the variable `rest`, lowest first.
pub(super) fn by_division(code: &mut Code, chunker: &Chunker, places: usize) {
    let radix = code.number(chunker.radix());
    let digit = code
        .syntax
        .convert(&format!("rest % {radix}"), Type::U64, Type::Index);
    let signs = Signs::of(chunker);
    if chunker.is_signed {
        code.comment(
            "The chunks are numbered by value, so that of the zeros is added at each place.",
        );
        code.variable("carry", Type::Index, "0");
        signs.declare(code);
    }
    code.for_symbols(
        (places, Order::Up),
        Mutability::Mutable,
        true,
        |code, symbol| {
            if chunker.is_signed {
                code.constant("digit", Type::Index, &digit);
                code.constant(
                    "plain",
                    Type::Index,
                    &signs.complement_if(code, "is_negative", "digit"),
                );
                code.constant("sum", Type::Index, &signs.plus_zero(code, "plain + carry"));
                code.assign("carry", &format!("sum / {radix}"));
                code.constant(
                    "chunk",
                    Type::Index,
                    &signs.flipped(code, &format!("sum % {radix}")),
                );
                code.append_chunk(symbol, chunker.radix(), "chunk");
                signs.advance(code);
            } else {
                code.append_chunk(symbol, chunker.radix(), &digit);
            }
            code.line(format!("rest /= {radix};"));
        },
    );
}

/// Generates the code that finds the chunks of the constant `bits`, in a negative base whose radix
/// is a power of two.
pub(super) fn by_one_addition(code: &mut Code, chunker: &Chunker, places: usize) {
    let syntax = code.syntax;
    let zero = chunker.chunks.zero();
    let base = Base::new(
        chunker.radix(),
        chunker.is_signed,
        zero,
        chunker.alternates(),
    );
    let chunk_bits = chunker.radix().ilog2() as usize;
    // The sum may need more than 64 bits, so it is made in two words. The low word keeps one bit
    // free for its carry, and the high word has room for all the other digits.
    let low_end = places.min((u64::BITS as usize - 1) / chunk_bits);
    let high_end = places.min(low_end + u64::BITS as usize / chunk_bits);
    let low_bits = low_end * chunk_bits;
    let (low_offset, low_flips) = base.offset_and_flips(0, low_end);
    let (high_offset, high_flips) = base.offset_and_flips(low_end, high_end - low_end);

    code.comment("The chunks are numbered by value, so that of the zeros is added at each place.");
    let all_ones = syntax.number(u64::MAX);
    code.constant(
        "sign",
        Type::U64,
        &syntax.select("is_negative", &all_ones, "0"),
    );
    let low_mask = syntax.bit_pattern((1 << low_bits) - 1);
    let low = format!(
        "((bits ^ sign) & {low_mask}) + {}",
        syntax.bit_pattern(low_offset)
    );
    code.constant("low", Type::U64, &low);
    if high_end > low_end {
        let added = format!("{} + (low >> {low_bits})", syntax.bit_pattern(high_offset));
        code.constant("added", Type::U64, &added);
        let high = syntax.wrapping_sum(&format!("((bits >> {low_bits}) ^ sign)"), "added");
        code.constant("high", Type::U64, &high);
    }
    let zero = code.number(zero);
    code.for_places(high_end..places, Order::Down, |code| {
        code.append_chunk("symbols[place]", chunker.radix(), &zero);
    });
    for (word, flips, places) in [
        ("high", high_flips, low_end..high_end),
        ("low", low_flips, 0..low_end),
    ] {
        let word = match flips {
            0 => word.to_string(),
            _ => format!("({word} ^ {})", syntax.bit_pattern(flips)),
        };
        let place_in_word = match places.start {
            0 => "place".to_string(),
            first => format!("(place - {first})"),
        };
        let shifted = match chunk_bits {
            1 => format!("{word} >> {place_in_word}"),
            _ => format!("{word} >> ({chunk_bits} * {place_in_word})"),
        };
        let chunk = code.masked_index(&shifted, chunker.radix());
        code.for_places(places, Order::Down, |code| {
            code.append_chunk("symbols[place]", chunker.radix(), &chunk);
        });
    }
}

/// Generates the expressions by which a negative base differs from a positive one.
pub(super) struct Signs {
    largest: usize,
    zero: usize,
    /// Whether the chunks at odd places count negatively. The generated code then has a variable
    /// `is_flipped`, which is true at those places.
    alternates: bool,
}

impl Signs {
    pub fn of(chunker: &Chunker) -> Signs {
        Signs {
            largest: chunker.radix() - 1,
            zero: chunker.chunks.zero(),
            alternates: chunker.alternates(),
        }
    }

    pub fn declare(&self, code: &mut Code) {
        if self.alternates {
            code.variable("is_flipped", Type::Bool, "false");
        }
    }

    pub fn advance(&self, code: &mut Code) {
        if self.alternates {
            code.assign("is_flipped", "!is_flipped");
        }
    }

    pub fn complement_if(&self, code: &Code, condition: &str, digit: &str) -> String {
        let complement = format!("{} - {digit}", code.number(self.largest));
        code.syntax.select(condition, &complement, digit)
    }

    pub fn flipped(&self, code: &Code, digit: &str) -> String {
        if self.alternates {
            self.complement_if(code, "is_flipped", digit)
        } else {
            digit.to_string()
        }
    }

    pub fn plus_zero(&self, code: &Code, sum: &str) -> String {
        let syntax = code.syntax;
        let zero = code.number(self.zero);
        let added = match self.largest - self.zero {
            _ if !self.alternates => zero,
            1 if self.zero == 0 => syntax.convert("is_flipped", Type::Bool, Type::Index),
            flipped => {
                let either = syntax.select("is_flipped", &code.number(flipped), &zero);
                syntax.as_index(&either)
            }
        };
        format!("{sum} + {added}")
    }
}
