walnut::walnut! {
    fn narrow(n: u64) -> u16 = |h| "h = n >> 32";
    fn partial(n: u64) -> u64 = |h| "h = (n >> 32) - 5";
    fn either(n: u64) -> Option<u64> = |h| "h = n >> 32 | h = n >> 33";
    fn agree(a: u64, b: u64) = "a >> 40 = b";
    theorem no_function = "$agree(1) = 0";
    theorem wrong = "An $narrow(n) < 2**20";
}

fn main() {}
