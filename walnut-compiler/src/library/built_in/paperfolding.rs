//! The creases of a strip of paper that was folded in half again and again.
//!
//! Counting from 1, crease `2^a * (2m + 1)` was made by fold `a`, and is turned over if `m` is odd.
//! So its letter is found at the lowest 1 of its number and the digit above that. The regular word
//! counts from 0, which makes that the lowest 0.

use super::maker::DigitRule;

/// The regular word, most significant digit first: the digit before the last 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct RegularMsd {
    last_digit: i32,
    before_last_zero: i32,
}

impl RegularMsd {
    pub const START: Self = RegularMsd {
        last_digit: 0,
        before_last_zero: 0,
    };
}

impl DigitRule for RegularMsd {
    fn after(mut self, [digit]: [i32; 1]) -> Self {
        if digit == 0 {
            self.before_last_zero = self.last_digit;
        }
        self.last_digit = digit;
        self
    }

    fn letter(self) -> i32 {
        self.before_last_zero
    }
}

/// The regular word, least significant digit first: the digit after the first 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum RegularLsd {
    BeforeZero,
    AfterZero,
    Known(i32),
}

impl DigitRule for RegularLsd {
    fn after(self, [digit]: [i32; 1]) -> Self {
        match self {
            RegularLsd::BeforeZero if digit == 0 => RegularLsd::AfterZero,
            RegularLsd::AfterZero => RegularLsd::Known(digit),
            _ => self,
        }
    }

    fn letter(self) -> i32 {
        match self {
            RegularLsd::Known(letter) => letter,
            // The digits that were left out are zeros.
            _ => 0,
        }
    }
}

/// In a list of folds, this says that there are no more.
const NO_FOLD: i32 = 0;
/// The letter of an index that has no crease.
const NO_CREASE: i32 = 0;

/// Every paperfolding word. The first track lists the folds, each 1 or -1, and the second is the
/// number of a crease, least significant digit first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Folding {
    BeforeOne,
    /// The lowest 1 has just been read, beside this fold.
    AfterOne(i32),
    Known(i32),
    /// The folds have ended. The letter stands as long as only zeros follow on both tracks.
    Ended(i32),
}

impl DigitRule<2> for Folding {
    fn after(self, [fold, digit]: [i32; 2]) -> Self {
        if fold == NO_FOLD && digit == 0 {
            return Folding::Ended(self.letter());
        }
        if fold == NO_FOLD {
            return Folding::Ended(NO_CREASE);
        }
        match self {
            Folding::BeforeOne if digit == 1 => Folding::AfterOne(fold),
            Folding::AfterOne(crease) if digit == 1 => Folding::Known(crease.strict_neg()),
            Folding::AfterOne(crease) => Folding::Known(crease),
            Folding::Ended(_) => Folding::Ended(NO_CREASE),
            Folding::BeforeOne | Folding::Known(_) => self,
        }
    }

    fn letter(self) -> i32 {
        match self {
            Folding::BeforeOne => NO_CREASE,
            Folding::AfterOne(crease) | Folding::Known(crease) | Folding::Ended(crease) => crease,
        }
    }
}
