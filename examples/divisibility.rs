//! A `no_std` library for a device that reads a serial number as decimal digits, and has no divide
//! instruction.

#![no_std]
#![forbid(unsafe_code)]

walnut::walnut! {
    /// Valid serial numbers leave 1 when divided by 97, as in an IBAN.
    pub static SERIAL = "?msd_10 n % 97 = 1";
    /// Eight table lookups, and no division.
    pub fn is_multiple_of_seven(n: u64) = "n % 7 = 0";
    pub fn is_leap_year(year: u16) = "year%4 = 0 & (year%100 != 0 | year%400 = 0)";
}

/// Checks a serial number of any length, given as digits from 0 to 9.
pub fn is_valid_serial(digits: &[u8]) -> bool {
    SERIAL.contains_digits([digits])
}

// The functions are `const`, so these are checked while the crate builds.
const _: () = assert!(is_leap_year(2000) && !is_leap_year(2100));
const _: () = assert!(is_multiple_of_seven(u64::MAX - 1));

#[test]
fn a_wrong_digit_is_noticed() {
    let mut digits = b"970000000000000000000098".map(|character| character - b'0');
    assert!(is_valid_serial(&digits));
    digits[11] = 1;
    assert!(!is_valid_serial(&digits));
}
