//! The Boolean operations by which a product combines two automata.
//!
//! An operation is a truth table and not a closure, because the product also asks it what happens
//! once an operand rejects for good.

/// A Boolean function of two verdicts, as its truth table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Truth {
    /// Indexed by the left verdict and then the right.
    table: [[bool; 2]; 2],
}

impl Truth {
    pub const AND: Truth = Truth::new([[false, false], [false, true]]);
    pub const AND_NOT: Truth = Truth::new([[false, false], [true, false]]);
    pub const OR: Truth = Truth::new([[false, true], [true, true]]);
    pub const XOR: Truth = Truth::new([[false, true], [true, false]]);
    pub const IMPLIES: Truth = Truth::new([[true, true], [false, true]]);
    pub const IFF: Truth = Truth::new([[true, false], [false, true]]);

    const fn new(table: [[bool; 2]; 2]) -> Truth {
        Truth { table }
    }

    pub fn of(self, left: bool, right: bool) -> bool {
        self.table[usize::from(left)][usize::from(right)]
    }
}
