//! The words whose letter is a simple property of the digits of its index. Each type holds just
//! what must be remembered to decide that property, reading the most significant digit first.

use walnut_automata::narrowing::narrow;

use super::maker::DigitRule;

/// 1 if the number of 1s is odd. In the Fibonacci system this is the Fibonacci-Thue-Morse word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct OddOnes {
    is_odd: bool,
}

impl OddOnes {
    pub const START: Self = OddOnes { is_odd: false };
}

impl DigitRule for OddOnes {
    fn after(self, [digit]: [i32; 1]) -> Self {
        OddOnes {
            is_odd: self.is_odd ^ (digit == 1),
        }
    }

    fn letter(self) -> i32 {
        i32::from(self.is_odd)
    }
}

/// 1 if the number of 0s is odd, not counting those that lead.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct TwistedThueMorse {
    has_begun: bool,
    has_odd_zeros: bool,
}

impl TwistedThueMorse {
    pub const START: Self = TwistedThueMorse {
        has_begun: false,
        has_odd_zeros: false,
    };
}

impl DigitRule for TwistedThueMorse {
    fn after(mut self, [digit]: [i32; 1]) -> Self {
        if digit == 1 {
            self.has_begun = true;
        } else if self.has_begun {
            self.has_odd_zeros = !self.has_odd_zeros;
        }
        self
    }

    fn letter(self) -> i32 {
        i32::from(self.has_odd_zeros)
    }
}

/// `T[n+1] - T[n] + 1`, where `T` is the Thue-Morse word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct TernaryThueMorse {
    has_odd_ones: bool,
    ends_in_odd_run_of_ones: bool,
}

impl TernaryThueMorse {
    pub const START: Self = TernaryThueMorse {
        has_odd_ones: false,
        ends_in_odd_run_of_ones: false,
    };
}

impl DigitRule for TernaryThueMorse {
    fn after(self, [digit]: [i32; 1]) -> Self {
        TernaryThueMorse {
            has_odd_ones: self.has_odd_ones ^ (digit == 1),
            ends_in_odd_run_of_ones: digit == 1 && !self.ends_in_odd_run_of_ones,
        }
    }

    fn letter(self) -> i32 {
        // Adding 1 replaces the final run of 1s by a single 1, so `T` stays if that run is odd.
        let here = self.has_odd_ones;
        let next = if self.ends_in_odd_run_of_ones {
            here
        } else {
            !here
        };
        i32::from(1 + u8::from(next) - u8::from(here))
    }
}

/// 1 if `11` occurs an odd number of times, counting overlaps.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct RudinShapiro {
    last_digit: i32,
    has_odd_pairs: bool,
}

impl RudinShapiro {
    pub const START: Self = RudinShapiro {
        last_digit: 0,
        has_odd_pairs: false,
    };
}

impl DigitRule for RudinShapiro {
    fn after(self, [digit]: [i32; 1]) -> Self {
        let completes_pair = self.last_digit == 1 && digit == 1;
        RudinShapiro {
            last_digit: digit,
            has_odd_pairs: self.has_odd_pairs ^ completes_pair,
        }
    }

    fn letter(self) -> i32 {
        i32::from(self.has_odd_pairs)
    }
}

/// 1 if no run of 0s has odd length, not counting a run that leads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct BaumSweet {
    has_begun: bool,
    ends_in_odd_run: bool,
    had_odd_run: bool,
}

impl BaumSweet {
    pub const START: Self = BaumSweet {
        has_begun: false,
        ends_in_odd_run: false,
        had_odd_run: false,
    };
}

impl DigitRule for BaumSweet {
    fn after(mut self, [digit]: [i32; 1]) -> Self {
        if digit == 1 {
            self.has_begun = true;
            self.had_odd_run |= self.ends_in_odd_run;
            self.ends_in_odd_run = false;
        } else if self.has_begun {
            self.ends_in_odd_run = !self.ends_in_odd_run;
        }
        self
    }

    fn letter(self) -> i32 {
        i32::from(!self.ends_in_odd_run && !self.had_odd_run)
    }
}

/// The bit after the leading 1, or 0 if there is none.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum SecondBit {
    BeforeFirst,
    AfterFirst,
    Known(i32),
}

impl DigitRule for SecondBit {
    fn after(self, [digit]: [i32; 1]) -> Self {
        match self {
            SecondBit::BeforeFirst if digit == 1 => SecondBit::AfterFirst,
            SecondBit::AfterFirst => SecondBit::Known(digit),
            _ => self,
        }
    }

    fn letter(self) -> i32 {
        match self {
            SecondBit::Known(bit) => bit,
            _ => 0,
        }
    }
}

/// 1 if exactly one bit is 1.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum PowerOfTwo {
    NoOnes,
    SingleOne,
    SeveralOnes,
}

impl DigitRule for PowerOfTwo {
    fn after(self, [digit]: [i32; 1]) -> Self {
        match self {
            _ if digit == 0 => self,
            PowerOfTwo::NoOnes => PowerOfTwo::SingleOne,
            _ => PowerOfTwo::SeveralOnes,
        }
    }

    fn letter(self) -> i32 {
        i32::from(self == PowerOfTwo::SingleOne)
    }
}

/// Sierpinski's carpet: 1 unless some ternary place has the digit 1 in both coordinates.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Carpet {
    Solid,
    Hole,
}

impl DigitRule<2> for Carpet {
    fn after(self, digits: [i32; 2]) -> Self {
        match digits {
            [1, 1] => Carpet::Hole,
            _ => self,
        }
    }

    fn letter(self) -> i32 {
        i32::from(self == Carpet::Solid)
    }
}

/// The fixed point of a morphism on the letters 0, 1 and 2, in which the image of a letter is that
/// of 0 with the letter added throughout, modulo 3.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct CyclicImages {
    image_of_zero: &'static str,
    letter: i32,
}

impl CyclicImages {
    const LETTERS: i32 = 3;

    pub fn of_zero(image_of_zero: &'static str) -> Self {
        CyclicImages {
            image_of_zero,
            letter: 0,
        }
    }
}

impl DigitRule for CyclicImages {
    fn after(mut self, [digit]: [i32; 1]) -> Self {
        let in_image_of_zero = self.image_of_zero.as_bytes()[narrow::<usize>(digit)] - b'0';
        self.letter = self.letter.strict_add(in_image_of_zero.into()) % Self::LETTERS;
        self
    }

    fn letter(self) -> i32 {
        self.letter
    }
}

/// 1 if `F[1..=n]` has an odd number of 0s, where `F` is the Fibonacci word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct RoteFibonacci {
    /// These describe the prefix `F[0..n]`, which stops short of `F[n]`.
    has_odd_zeros: bool,
    has_odd_ones: bool,
    /// `F[n]` is the last digit of `n`.
    last_digit: i32,
}

impl RoteFibonacci {
    pub const START: Self = RoteFibonacci {
        has_odd_zeros: false,
        has_odd_ones: false,
        last_digit: 0,
    };
}

impl DigitRule for RoteFibonacci {
    fn after(self, [digit]: [i32; 1]) -> Self {
        // One more digit applies `0->01 1->0` to the prefix, and the digit 1 then appends a 0.
        RoteFibonacci {
            has_odd_zeros: self.has_odd_zeros ^ self.has_odd_ones ^ (digit == 1),
            has_odd_ones: self.has_odd_zeros,
            last_digit: digit,
        }
    }

    fn letter(self) -> i32 {
        // `F[1..=n]` trades `F[0]`, which is 0, for `F[n]`. That loses a 0 if `F[n]` is 1.
        i32::from(self.has_odd_zeros ^ (self.last_digit == 1))
    }
}
