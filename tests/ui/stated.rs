const ALIGN: u64 = 4096;
const BYTE: u8 = 44;
const ALL_ONES: i128 = -1;

walnut::walnut! {
    use ALIGN = 1 << 11;
    use BYTE = 300;
    use ALL_ONES = u128::MAX;
}

// Nothing uses this `impl`, and its statement is checked all the same.
struct Unused;

impl Unused {
    walnut::walnut! { use ALIGN = 1; }
}

fn main() {}
