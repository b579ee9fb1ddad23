//! The moves of Hilbert's curve.
//!
//! The curve crosses the four quarters of a square by moving up, right and down. The first quarter
//! holds a transposed copy of the curve, the last holds one that is also given a half turn, and the
//! middle two hold plain copies. Each digit in base 4 picks a quarter, down to a single point, and
//! the letter is the move out of that point.
//!
//! For the curve of each order to begin with that of the order below, each digit also transposes
//! the whole picture, which cancels the transposition of the first quarter.

use super::maker::DigitRule;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Move {
    Up = 0,
    Right = 1,
    Down = 2,
    Left = 3,
}

impl Move {
    /// With the two axes exchanged.
    fn transposed(self) -> Move {
        match self {
            Move::Up => Move::Right,
            Move::Right => Move::Up,
            Move::Down => Move::Left,
            Move::Left => Move::Down,
        }
    }

    /// After a half turn.
    fn turned(self) -> Move {
        match self {
            Move::Up => Move::Down,
            Move::Right => Move::Left,
            Move::Down => Move::Up,
            Move::Left => Move::Right,
        }
    }
}

/// The square that the digits so far have picked.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct HilbertSquare {
    is_transposed: bool,
    is_turned: bool,
    /// The move by which the curve leaves it.
    exit: Move,
}

impl HilbertSquare {
    pub const WHOLE: Self = HilbertSquare {
        is_transposed: false,
        is_turned: false,
        exit: Move::Up,
    };

    /// Where a move of the plain curve goes in this square.
    fn oriented(self, mut step: Move) -> Move {
        if self.is_transposed {
            step = step.transposed();
        }
        if self.is_turned {
            step = step.turned();
        }
        step
    }
}

impl DigitRule for HilbertSquare {
    fn after(self, [quarter]: [i32; 1]) -> Self {
        let exit = match quarter {
            0 => self.oriented(Move::Up),
            1 => self.oriented(Move::Right),
            2 => self.oriented(Move::Down),
            // The last quarter is left as the whole square is.
            _ => self.exit.transposed(),
        };
        HilbertSquare {
            is_transposed: self.is_transposed ^ matches!(quarter, 1 | 2),
            is_turned: self.is_turned ^ (quarter == 3),
            exit,
        }
    }

    fn letter(self) -> i32 {
        self.exit as i32
    }
}
