walnut::walnut! {
    fn missing(i: u64) = "i < j";
    fn surplus(i: u64, j: u64) = "i < 3";
    fn several(n: u64) -> Option<u64> = |r| "r < n";
    fn overflows(n: u32) -> u32 = |m| "m = 3*n";
    fn partial(n: u8) -> u8 = |m| "m = n-1";
    fn signed(n: i32) = "?msd_2 n < 3";
    reg folds {-1, 1} "1*";
    static FOLDS = "$folds(f)";
}

walnut::walnut! { fn real(x: f64) = "x < 3"; }
walnut::walnut! { fn unnamed(n: u64) -> Option<u64> = "h = n/2"; }
walnut::walnut! { home "nowhere"; }

fn main() {}
