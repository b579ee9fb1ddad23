use walnut::walnut;

const TYPO: bool = walnut!("An RSS[n] = 1");

walnut! {
    theorem small = "An n < 6 | n > 9";
    theorem open = "n < 6";
    def unclosed "T[n = 1";
    evl "1 = 1";
}

#[deny(deprecated)]
fn main() {
    walnut!("?lsd_2 T[n] = 1");
}
