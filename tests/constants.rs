//! Integer constants, in each place where a block can stand.

#![deny(warnings)]

use walnut::walnut;

mod memory {
    pub const PAGE: usize = 4 * 1024;
}

const ONLY_STATED: u8 = size_of::<u32>() as u8;
const LOWEST: i16 = -3;

walnut! {
    /// It would otherwise be read as "for all `LIGN`".
    pub const ALIGN: u64 = 1 << 12;
    const MASK: u32 = !(ALIGN as u32 - 1);
    const EVERYTHING: u64 = u32::MAX as u64 + 1;
    use memory::PAGE = 4096;
    use ONLY_STATED = 4;
    use LOWEST = -3;
    const TWO_PAGES: usize = 2 * memory::PAGE;

    theorem rounds_up = "Ax x+ALIGN <= 2**32 => and(x+ALIGN-1, 2**32-ALIGN) >= x";
    theorem values = "MASK + ALIGN = EVERYTHING & TWO_PAGES = 2*PAGE & ONLY_STATED = 4";
    macro aligned "%0 % ALIGN = 0";
    fn is_aligned(x: u64) = "#aligned(x)";
    fn is_low(x: i8) = "?msd_neg_2 x <= LOWEST";

    // A word may share its name with a constant, and a variable may still be a capital.
    const T: u8 = 3;
    const THUE_MORSE = word T;
    const BELOW: walnut::Predicate<1> = "N < T & T[N] = 1";
}

#[test]
fn a_constant_is_one_value_in_rust_and_in_predicates() {
    assert_eq!((ALIGN, MASK, EVERYTHING), (4096, 0xFFFF_F000, 1 << 32));
    assert!(is_aligned(3 * ALIGN) && !is_aligned(ALIGN + 1));
    assert!(is_low(-3) && !is_low(-2));
    assert_eq!(BELOW.iter().collect::<Vec<_>>(), [[1], [2]]);
    assert_eq!(THUE_MORSE.at([T.into()]), 0);
}

#[test]
fn a_constant_may_be_in_an_impl_a_function_or_another_macro() {
    struct Ring;
    impl Ring {
        const SLOTS: u8 = 8;
        walnut! {
            use Self::SLOTS = 8;
            const LAST: u8 = Self::SLOTS - 1;
            fn next(slot: u8) -> u8 = |next| "next = if(slot < LAST, slot+1, 0)";
        }
    }
    assert_eq!((Ring::next(Ring::LAST), Ring::next(2)), (0, 3));

    macro_rules! multiples {
        ($name:ident, $integer:ty, $factor:expr) => {
            walnut! {
                const FACTOR: $integer = 2 * $factor;
                fn $name(n: u64) = "n % FACTOR = 0";
            }
        };
    }
    multiples!(by_six, u8, 1 + 2);
    assert!(by_six(12) && !by_six(4));
}
