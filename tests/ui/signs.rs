walnut::walnut! {
    fn payable(n: u32) -> i8 = |r| "r = if(Ex,y n=4*x+7*y, 1, _1)";
    fn is_negative(x: i32) = "x<0";
    theorem misread = "$is_negative(2)";
    fn also_misread(n: u32) = "$is_negative(n+1)";
    theorem sound = "?msd_neg_2 $is_negative(_2)";
}

walnut::walnut! {
    #[cfg_attr(all(), cfg(any()))]
    const DROPPED: u64 = 8;
}

fn main() {}
