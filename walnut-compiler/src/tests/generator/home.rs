//! A home that holds all that the formulas of a setting use, the fixtures among it.
//!
//! Tests start new sessions in it, so everything is tested as it is read back from its file.

use super::fixtures::{WORD_NEEDING_PADDING, WORD_SEEING_PADDING};
use super::settings::Setting;
use crate::tests::harness::Home;

/// A word that is written as a file. It reads the most significant digit first.
struct WordFile {
    name: &'static str,
    states: &'static [State],
}

struct State {
    letter: Option<i32>,
    on_zero: usize,
    on_largest_digit: Option<usize>,
    on_other_digits: Option<usize>,
}

impl State {
    const fn new(letter: Option<i32>, on_zero: usize, on_nonzero: Option<usize>) -> State {
        State {
            letter,
            on_zero,
            on_largest_digit: on_nonzero,
            on_other_digits: on_nonzero,
        }
    }

    const fn on_largest_digit(mut self, target: usize) -> State {
        self.on_largest_digit = Some(target);
        self
    }
}

const WORD_FILES: [WordFile; 5] = [
    // The number of digits that are not 0, with no transition for a third.
    WordFile {
        name: "PART",
        states: &[
            State::new(Some(0), 0, Some(1)),
            State::new(Some(1), 1, Some(2)),
            State::new(Some(2), 2, None),
        ],
    },
    // That number modulo 3, with no letter for 2.
    WordFile {
        name: "HOLE",
        states: &[
            State::new(Some(0), 0, Some(1)),
            State::new(Some(1), 1, Some(2)),
            State::new(None, 2, Some(0)),
        ],
    },
    // Whether the largest digit occurs twice in a row.
    WordFile {
        name: "TWIN",
        states: &[
            State::new(Some(0), 0, Some(0)).on_largest_digit(1),
            State::new(Some(0), 0, Some(0)).on_largest_digit(2),
            State::new(Some(1), 2, Some(2)),
        ],
    },
    // After a leading 0, the parity of the number of digits that are not 0.
    WordFile {
        name: WORD_NEEDING_PADDING,
        states: &[
            State::new(None, 1, None),
            State::new(Some(0), 1, Some(2)),
            State::new(Some(1), 2, Some(1)),
        ],
    },
    // 2 if the first digit is not 0.
    WordFile {
        name: WORD_SEEING_PADDING,
        states: &[
            State::new(Some(0), 1, Some(2)),
            State::new(Some(0), 1, Some(1)),
            State::new(Some(2), 2, Some(2)),
        ],
    },
];

pub fn home_for(setting: &Setting) -> Home {
    let mut home = Home::empty();
    let mut script = format!("{} {}", setting.setup, automaton_commands(setting));
    // The fixtures' words are defined by greedy digits, which negative numbers do not have.
    if !setting.is_signed() {
        for word in &WORD_FILES {
            let name = format!("Word Automata Library/{}.txt", word.name);
            home = home.with_file(&name, word.text(setting));
        }
        script += &word_commands(setting);
    }
    // These definitions are odd on purpose, so they may get warnings.
    for report in home.session().run(&script) {
        assert!(!report.failed(), "{report:?}\nin {script}");
    }
    home
}

fn automaton_commands(setting: &Setting) -> String {
    let system = setting.system;
    let [roomy, bare, longer] = if setting.is_msd() {
        ["00.*1", "1.*", "[0,1].*"]
    } else {
        ["1.*00", ".*1", ".*[0,1]"]
    };
    format!(
        r#"def less "?{system} x<y";
        def third "?{system} Ek x=3*k";
        reg any {system} "0*1.*0*";
        reg roomy {system} "{roomy}";
        reg bare {system} "{bare}";
        reg longer {system} {system} "{longer}";"#
    )
}

fn word_commands(setting: &Setting) -> String {
    let system = setting.system;
    let mut commands = String::new();
    if !setting.is_msd() {
        for WordFile { name, .. } in WORD_FILES {
            commands += &format!("reverse {name} {name};");
        }
    }
    commands += &format!(
        r#"morphism pairs "0->12 1->23";
        image DOUBLED pairs HOLE;
        def all "?{system} x=x";
        combine THIRDS all third;"#
    );
    commands
}

impl WordFile {
    fn text(&self, setting: &Setting) -> String {
        let largest_digit = setting.largest_digit();
        let mut text = format!("msd_{}\n", setting.family());
        let mut notes = String::new();
        for (number, state) in self.states.iter().enumerate() {
            text += &format!("{number} {}\n", state.letter.unwrap_or(0));
            if state.letter.is_none() {
                notes += &format!("# walnut: no letter in states {number}\n");
            }
            for digit in 0..=largest_digit {
                let target = match digit {
                    0 => Some(state.on_zero),
                    _ if digit == largest_digit => state.on_largest_digit,
                    _ => state.on_other_digits,
                };
                if let Some(target) = target {
                    text += &format!("{digit} -> {target}\n");
                }
            }
        }
        text + &notes
    }
}
