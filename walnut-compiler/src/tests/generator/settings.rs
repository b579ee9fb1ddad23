//! The number systems that formulas are generated in, each with a home to run them in.

use tempfile::TempDir;

use super::fixtures;
use crate::tests::built_in::weights;
use crate::tests::{home_with, printed, session_in};
use crate::{Options, Session};

pub struct Setting {
    pub system: &'static str,
    /// The built-in words that it can index.
    pub words: &'static [&'static str],
    /// Commands that make the system and its words.
    pub setup: &'static str,
}

const fn plain(system: &'static str, words: &'static [&'static str]) -> Setting {
    Setting {
        system,
        words,
        setup: "",
    }
}

const ROOT: &str = "ost root [0 1] [2 1];";
const OWN: &str = "morphism m \"0->001 1->01\"; numeration own m;";

pub const SETTINGS: &[Setting] = &[
    plain("msd_2", &["T", "PD", "RS", "VTM"]),
    plain("lsd_2", &["PR"]),
    plain("msd_3", &["MW", "SC"]),
    plain("lsd_3", &[]),
    plain("msd_5", &[]),
    plain("msd_fib", &["F", "FTM"]),
    Setting {
        system: "lsd_fib",
        words: &["F"],
        setup: "reverse F F;",
    },
    plain("msd_trib", &["TR"]),
    plain("msd_pell", &[]),
    plain("lsd_pell", &[]),
    plain("msd_nara", &["NA"]),
    plain("msd_kim", &["KP"]),
    plain("msd_pisot4", &["PI"]),
    plain("msd_neg_2", &[]),
    plain("lsd_neg_3", &[]),
    plain("msd_neg_fib", &[]),
    plain("lsd_neg_fib", &[]),
    Setting {
        system: "msd_root",
        words: &[],
        setup: ROOT,
    },
    Setting {
        system: "lsd_own",
        words: &[],
        setup: OWN,
    },
];

impl Setting {
    pub fn is_signed(&self) -> bool {
        self.system.contains("neg")
    }

    pub fn is_msd(&self) -> bool {
        self.system.starts_with("msd")
    }

    pub fn family(&self) -> &'static str {
        &self.system["msd_".len()..]
    }

    /// The weights of the places, the least first. None if it has negative numbers.
    pub fn weights(&self) -> Vec<u64> {
        match (self.family(), self.family().parse::<u64>()) {
            _ if self.is_signed() => Vec::new(),
            (_, Ok(base)) => (0..20).map(|place| base.pow(place)).collect(),
            ("root", _) => vec![
                1, 3, 4, 11, 15, 41, 56, 153, 209, 571, 780, 2131, 2911, 7953, 10864, 29681, 40545,
            ],
            ("own", _) => vec![1, 3, 8, 21, 55, 144, 377, 987, 2584, 6765, 17711, 46368],
            (family, _) => weights(family),
        }
    }

    pub fn largest_digit(&self) -> u64 {
        self.weights()
            .windows(2)
            .map(|pair| (pair[1] - 1) / pair[0])
            .max()
            .unwrap_or(1)
    }

    /// Saves what its formulas use.
    pub fn home(&self) -> Home {
        let files = fixtures::files(self);
        let files: Vec<(&str, &[u8])> = files
            .iter()
            .map(|(name, text)| (name.as_str(), text.as_bytes()))
            .collect();
        let folder = home_with(&files);
        printed(
            &mut session_in(folder.path()),
            &format!("{} {}", self.setup, fixtures::commands(self)),
        );
        Home(folder)
    }
}

pub struct Home(TempDir);

impl Home {
    /// A new session, so that everything is tested as it is read back from its file.
    pub fn session(&self) -> Session {
        Session::new(Options {
            home: Some(self.0.path().into()),
            threads: Some(1),
            ..Options::default()
        })
    }
}
