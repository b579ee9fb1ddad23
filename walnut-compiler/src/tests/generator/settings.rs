//! The number systems that formulas are generated in.

use crate::tests::definitions::{recurrence, weights};

pub struct Setting {
    pub system: &'static str,
    /// The built-in words that it can index.
    pub words: &'static [&'static str],
    /// Commands that make the system and its words.
    pub setup: &'static str,
}

/// Makes `root`, an Ostrowski system.
const ROOT_SYSTEM: &str = "ost root [0 1] [2 1];";
/// Makes `own`, a Dumont-Thomas system.
pub const OWN_SYSTEM: &str = r#"morphism m "0->001 1->01"; numeration own m;"#;

pub const SETTINGS: &[Setting] = &[
    Setting::new("msd_2").with_words(&["T", "PD", "RS", "VTM"]),
    Setting::new("lsd_2").with_words(&["PR"]),
    Setting::new("msd_3").with_words(&["MW", "SC"]),
    Setting::new("lsd_3"),
    Setting::new("msd_5"),
    Setting::new("msd_fib").with_words(&["F", "FTM"]),
    Setting::new("lsd_fib")
        .with_words(&["F"])
        .after("reverse F F;"),
    Setting::new("msd_trib").with_words(&["TR"]),
    Setting::new("msd_pell"),
    Setting::new("lsd_pell"),
    Setting::new("msd_nara").with_words(&["NA"]),
    Setting::new("msd_kim").with_words(&["KP"]),
    Setting::new("msd_pisot4").with_words(&["PI"]),
    Setting::new("msd_neg_2"),
    Setting::new("lsd_neg_3"),
    Setting::new("msd_neg_fib"),
    Setting::new("lsd_neg_fib"),
    Setting::new("msd_root").after(ROOT_SYSTEM),
    Setting::new("lsd_own").after(OWN_SYSTEM),
];

impl Setting {
    pub const fn new(system: &'static str) -> Setting {
        Setting {
            system,
            words: &[],
            setup: "",
        }
    }

    const fn with_words(self, words: &'static [&'static str]) -> Setting {
        Setting { words, ..self }
    }

    pub const fn after(self, setup: &'static str) -> Setting {
        Setting { setup, ..self }
    }

    pub fn is_signed(&self) -> bool {
        self.system.contains("neg")
    }

    pub fn is_msd(&self) -> bool {
        self.system.starts_with("msd")
    }

    /// The name without the direction.
    pub fn family(&self) -> &'static str {
        &self.system["msd_".len()..]
    }

    /// How many arithmetic operations one formula may have. Each is a product with the adder, so
    /// a system with more digits or a larger adder gets fewer. Then few formulas are too large
    /// to test.
    pub fn most_operations(&self) -> u32 {
        match self.family() {
            "2" | "neg_2" => 6,
            "3" | "neg_3" | "fib" => 4,
            "5" | "pell" | "neg_fib" | "kim" => 3,
            _ => 2,
        }
    }

    /// The weights of the places, the least first. Empty if the system has negative numbers.
    pub fn weights(&self) -> Vec<u64> {
        if self.is_signed() {
            return Vec::new();
        }
        match self.family() {
            "root" => recurrence(&[1, 3, 4, 11], &[0, 4, 0, -1]),
            "own" => recurrence(&[1, 3], &[3, -1]),
            family => weights(family),
        }
    }

    /// Zero if the system has negative numbers.
    pub fn largest_digit(&self) -> u32 {
        let mut largest = 0;
        // A greedy digit times its weight stays below the next weight.
        for &[weight, next_weight] in self.weights().array_windows() {
            largest = largest.max((next_weight - 1) / weight);
        }
        largest as u32
    }
}
