use walnut::walnut;

walnut! {
    def small "n < 3"
    fn is_small(n: u64) = "$small(n)";
}

walnut! {
    fn is_one(n: u64) = "n = 1"
    fn is_two(n: u64) = "n = 2";
}

walnut! {
    reverse R T
    static WORD = word R;
}

walnut! {
    def small "n < 3"
    const SMALL: walnut::Predicate<1> = "$small(n)";
}

walnut! {
    def small "n < 3"
    def large "n > 3";
}

walnut! { fn unknown(n: u64) = "$nothing_like_it(n)"; }

fn main() {}
