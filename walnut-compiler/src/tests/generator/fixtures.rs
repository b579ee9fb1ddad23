//! Words and automata that are more than functions of numbers: they are partial, depend on padding, or read digits that
//! spell no number. Each is given twice, as a file or command and as a function of the digits.

use super::Setting;
use crate::tests::built_in;

/// A number as an automaton is given it.
pub struct Input {
    pub value: u64,
    /// Most significant first, with the padding.
    pub digits: Vec<u64>,
    pub weights: std::rc::Rc<[u64]>,
}

impl Input {
    /// Padded to `length` digits, if it has fewer.
    pub fn new(value: u64, length: usize, weights: &std::rc::Rc<[u64]>) -> Input {
        let places = weights
            .partition_point(|&weight| weight <= value)
            .max(length);
        let mut rest = value;
        let digit = |weight: &u64| {
            let digit = rest / weight;
            rest %= weight;
            digit
        };
        Input {
            value,
            digits: weights[..places].iter().rev().map(digit).collect(),
            weights: weights.clone(),
        }
    }

    fn nonzero_digits(&self) -> i64 {
        self.digits.iter().filter(|&&digit| digit != 0).count() as i64
    }
}

/// Words that no padding changes.
pub const STEADY_WORDS: [&str; 5] = ["PART", "HOLE", "DOUBLED", "THIRDS", "TWIN"];
/// It has a letter only if there is padding, so that its repair ignores padding in either direction.
pub const ROOMY_WORD: &str = "ROOM";
/// In lsd its repair still depends on padding, and integers cannot say what a formula around it means.
pub const TIGHT_WORD: &str = "LEAD";

pub fn letter(word: &str, input: &Input, largest_digit: u64) -> Option<i64> {
    let count = input.nonzero_digits();
    match word {
        "PART" => (count < 3).then_some(count),
        "HOLE" => (count % 3 != 2).then_some(count % 3),
        "DOUBLED" => {
            let source = letter(
                "HOLE",
                &Input::new(input.value / 2, 0, &input.weights),
                largest_digit,
            )?;
            Some([[1, 2], [2, 3]][source as usize][input.value as usize % 2])
        }
        "THIRDS" => Some(if input.value.is_multiple_of(3) { 2 } else { 1 }),
        "TWIN" => Some(
            input
                .digits
                .windows(2)
                .any(|pair| pair == [largest_digit; 2])
                .into(),
        ),
        "ROOM" => (input.digits.first() == Some(&0)).then_some(count % 2),
        "LEAD" => Some(if input.digits.first().is_some_and(|&digit| digit != 0) {
            2
        } else {
            0
        }),
        built_in => Some(built_in::letter(built_in, input.value).into()),
    }
}

/// The automata that depend on padding, with their arities. The last two are like [`TIGHT_WORD`].
pub const PADDED_AUTOMATA: [(&str, usize); 3] = [("roomy", 1), ("bare", 1), ("longer", 2)];

pub fn accepts(automaton: &str, inputs: &[Input]) -> bool {
    let digits = &inputs[0].digits;
    match automaton {
        "roomy" => digits.starts_with(&[0, 0]) && digits.ends_with(&[1]),
        "bare" => digits.starts_with(&[1]),
        "longer" => digits.starts_with(&[0]) && inputs[1].digits.starts_with(&[1]),
        _ => panic!("{automaton} has no definition here"),
    }
}

/// A state's output, and where it goes on 0, on the largest digit, and on the others.
type Row = (i32, [Option<usize>; 3]);

const fn row(output: i32, on_zero: usize, otherwise: usize) -> Row {
    (output, [Some(on_zero), Some(otherwise), Some(otherwise)])
}

/// The files read the most significant digit first.
pub fn files(setting: &Setting) -> Vec<(String, String)> {
    if setting.is_signed() {
        return Vec::new();
    }
    let twin = [
        (0, [Some(0), Some(1), Some(0)]),
        (0, [Some(0), Some(2), Some(0)]),
        row(1, 2, 2),
    ];
    let room = [(0, [Some(1), None, None]), row(0, 1, 2), row(1, 2, 1)];
    let words: [(&str, &[Row], &str); 5] = [
        (
            "PART",
            &[row(0, 0, 1), row(1, 1, 2), (2, [Some(2), None, None])],
            "",
        ),
        (
            "HOLE",
            &[row(0, 0, 1), row(1, 1, 2), row(0, 2, 0)],
            "# walnut: no letter in states 2\n",
        ),
        ("TWIN", &twin, ""),
        ("ROOM", &room, "# walnut: no letter in states 0\n"),
        ("LEAD", &[row(0, 1, 2), row(0, 1, 1), row(2, 2, 2)], ""),
    ];
    let file = |(name, rows, notes): (&str, &[Row], &str)| {
        (
            format!("Word Automata Library/{name}.txt"),
            word_text(setting, rows) + notes,
        )
    };
    words.map(file).into()
}

fn word_text(setting: &Setting, rows: &[Row]) -> String {
    let mut text = format!("msd_{}\n", setting.family());
    for (state, (output, [on_zero, on_largest, on_others])) in rows.iter().enumerate() {
        text += &format!("{state} {output}\n");
        for digit in 0..=setting.largest_digit() {
            let target = match digit {
                0 => on_zero,
                digit if digit == setting.largest_digit() => on_largest,
                _ => on_others,
            };
            text.extend(target.map(|target| format!("{digit} -> {target}\n")));
        }
    }
    text
}

pub fn commands(setting: &Setting) -> String {
    let system = setting.system;
    let [roomy, bare, longer] = if setting.is_msd() {
        ["00.*1", "1.*", "[0,1].*"]
    } else {
        ["1.*00", ".*1", ".*[0,1]"]
    };
    let mut commands = format!(
        r#"def less "?{system} x<y"; def third "?{system} Ek x=3*k"; reg any {system} "0*1.*0*";
        reg roomy {system} "{roomy}"; reg bare {system} "{bare}"; reg longer {system} {system} "{longer}";"#
    );
    if setting.is_signed() {
        return commands;
    }
    if !setting.is_msd() {
        commands.extend(
            ["PART", "HOLE", "TWIN", "ROOM", "LEAD"].map(|word| format!("reverse {word} {word};")),
        );
    }
    commands
        + &format!(
            r#"morphism pairs "0->12 1->23"; image DOUBLED pairs HOLE; def all "?{system} x=x"; combine THIRDS all third;"#
        )
}
