const ALIGN: u64 = 4096;
const SIZE: u64 = 10;

walnut::walnut! {
    theorem quantifier = "Ax x+ALIGN > x";
    fn variable(n: u64) = "n < SIZE";
    def small "n < SIZE";
    fn caller(n: u64) = "$small(n)";
    const TWICE: u64 = 2 * SIZE;
    const UNTYPED = 3;
    #[cfg(any())]
    const MAYBE: u8 = 1;
    use ALIGN;
}

fn main() {}
