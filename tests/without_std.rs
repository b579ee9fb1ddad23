//! The forms that need neither `std` nor `alloc`, together in one block.

#![no_std]
#![deny(warnings)]

walnut::walnut! {
    pub const ALIGN: u64 = 1 << 12;
    theorem rounds_up = "Ax x+ALIGN <= 2**32 => and(x+ALIGN-1, 2**32-ALIGN) >= x";
    fn split(a: u64, b: u64) -> Option<(u64, u64)> = |x, y| "x+y=a & x=2*b";
    fn near(x: i32, y: i32) = "abs(x-y) <= 3";
    fn gray(n: u32) -> u32 = |g| "g = xor(n, n>>1)";
}

#[test]
fn a_block_needs_only_core() {
    assert_eq!(split(ALIGN, 48), Some((96, 4000)));
    assert_eq!(split(3, 2), None);
    assert!(near(-1, 2) && !near(-2, 2));
    assert_eq!(gray(u32::MAX), 1 << 31);
}
