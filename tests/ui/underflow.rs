#![deny(deprecated)]

walnut::walnut! {
    reg power2 msd_2 "0*10*";
    // In Rust this test takes 0 for a power of two.
    theorem famous_bug = "Ax $power2(x) <=> and(x, x-1) = 0";
    theorem guarded = "Ax $power2(x) <=> (x > 0 & and(x, x-1) = 0)";
}

fn main() {}
