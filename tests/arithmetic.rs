//! Random functions that are given by terms: their generated arithmetic, built by `rustc` and `cc`,
//! against their tables.

use std::fmt::Write;
use std::process::Command;

use fastrand::Rng;
use walnut::internal::{Function, Integer, Width};
use walnut_compiler::internal::{FrontEnd, LOCAL_PREFIX, Signature, Subject, Variable};
use walnut_compiler::{Language, Session};

const FUNCTIONS: u64 = 60;
/// The arguments on which each function is called.
const CALLS: usize = 40;
/// A function whose automaton takes more steps is passed over.
const FUEL: u64 = 2_000_000;

/// Writes terms in `a` and `b`.
struct Generator {
    rng: Rng,
    is_signed: bool,
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn term(&mut self, depth: u32) -> String {
        if depth == 0 {
            return self
                .pick(&["a", "b", "a", "b", "a", "b", "1", "7", "0xFF"])
                .to_string();
        }
        let lower = self.rng.u32(..depth);
        let mut operands = [self.term(depth - 1), self.term(lower)];
        self.rng.shuffle(&mut operands);
        let [x, y] = operands;
        let small = if self.is_signed {
            self.pick(&["2", "3", "_2", "_3"])
        } else {
            self.pick(&["1", "2", "3", "4"])
        };
        match self.rng.u8(..13) {
            0 => format!("({x} + {y})"),
            1 | 2 => format!("({x} - {y})"),
            3 => format!("({small} * {x})"),
            4 => format!("({x} / {small})"),
            5 => format!("({x} % {small})"),
            6 => format!("({x} {} 1)", self.pick(&["<<", ">>"])),
            7 => format!("abs({x} - {y})"),
            8 => {
                let taken = self.pick(&["0", "7", "b"]);
                format!("{}({x} - {taken}, {y})", self.pick(&["min", "max"]))
            }
            9 => format!("if({}, {x}, {y})", self.comparison(lower)),
            _ if self.is_signed => format!("(_{x})"),
            _ => format!("{}({x}, {y})", self.pick(&["and", "or", "xor"])),
        }
    }

    fn comparison(&mut self, depth: u32) -> String {
        let comparison = self.pick(&["<", "<=", "=", "!=", ">", ">="]);
        format!("{} {comparison} {}", self.term(depth), self.term(0))
    }

    /// A predicate that determines `m`.
    fn function(&mut self) -> String {
        let system = if self.is_signed {
            "?msd_neg_2"
        } else {
            "?msd_2"
        };
        let depth = self.rng.u32(1..=2);
        let term = self.term(depth);
        let result = self.pick(&["m", "m", "m", "m", "m + b", "2*m - 1", "a - m"]);
        let connective = self.pick(&["&", "|", "^", "=>", "<=>"]);
        let mut guard = "a=a & b=b".to_string();
        if self.rng.u8(..4) == 0 {
            guard += &format!(
                " & (~{} {connective} {})",
                self.comparison(1),
                self.comparison(0)
            );
        }
        format!("{system} {guard} & {result} = {term}")
    }

    /// Mostly near zero or an end of the type.
    fn argument(&mut self, variable: &Variable) -> i128 {
        let (least, most) = ends(variable);
        let near = [
            0,
            0,
            least,
            most,
            most / 2,
            most / 3,
            255,
            self.rng.i128(least..=most),
        ];
        (near[self.rng.usize(..near.len())] + self.rng.i128(-4..=4)).clamp(least, most)
    }
}

fn ends(variable: &Variable) -> (i128, i128) {
    let end = 1 << (variable.bits.unwrap() - u32::from(variable.is_signed));
    (if variable.is_signed { -end } else { 0 }, end - 1)
}

/// A function, with what its tables answer for some arguments.
struct Case {
    text: String,
    signature: Signature,
    calls: Vec<([i128; 2], Option<i128>)>,
}

impl Case {
    fn draw(seed: u64, widths: &[u32]) -> Option<Case> {
        let mut rng = Rng::with_seed(seed);
        let is_signed = rng.u8(..3) == 0;
        let [a, b, m] = ["a", "b", "m"].map(|name| Variable {
            name: name.to_string(),
            is_signed: is_signed && (widths.len() == 1 || rng.u8(..4) > 0),
            bits: Some(widths[rng.usize(..widths.len())]),
        });
        let (least, most) = ends(&m);
        let signature = Signature {
            parameters: vec![a, b],
            results: vec![m],
            is_total: false,
        };
        let mut generator = Generator { rng, is_signed };
        let text = generator.function();

        let mut session = Session::default();
        session.settings().shared_fuel = Some(FUEL);
        session.settings().table_size = walnut_compiler::internal::TableSize::Small;
        let subject = Subject::Function(signature.clone());
        // The quantifier calls for tables.
        let tables = session
            .compile(&format!("{text} & Ez z=0"), &subject, None)
            .1?
            .tables;
        let function = Function::<3>::from_tables(&tables);
        let call = |_| {
            let arguments = [0, 1].map(|index| generator.argument(&signature.parameters[index]));
            let value = function.value(&arguments.map(Integer::signed), Width::Bits64);
            let value = value.and_then(Integer::to_signed);
            (
                arguments,
                value.filter(|value| (least..=most).contains(value)),
            )
        };
        let calls = (0..CALLS).map(call).collect();
        Some(Case {
            text,
            signature,
            calls,
        })
    }
}

fn cases(widths: &[u32]) -> Vec<Case> {
    let rounds = std::env::var("WALNUT_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let seeds = (0..FUNCTIONS * rounds).map(|seed| 2 * seed + u64::from(widths.len() == 1));
    let cases: Vec<Case> = seeds.filter_map(|seed| Case::draw(seed, widths)).collect();
    assert!(
        2 * cases.len() as u64 > FUNCTIONS * rounds,
        "only {} are left",
        cases.len()
    );
    cases
}

/// The program must build without a warning, and print nothing.
fn build_and_run(file: &str, source: &str, compiler: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(file), source).unwrap();
    let mut build = Command::new(compiler[0]);
    build.args(&compiler[1..]).args([file, "-o", "program"]);
    for mut command in [build, Command::new(folder.path().join("program"))] {
        let output = command.current_dir(&folder).output().unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(output.status.success() && printed.is_empty(), "{printed}");
    }
}

#[test]
fn the_arithmetic_of_the_macro_agrees_with_the_tables() {
    let cases = cases(&[8, 16, 32, 64]);
    let (mut source, mut calculated) = ("fn main() {\n".to_string(), 0);
    for Case {
        text,
        signature,
        calls,
    } in &cases
    {
        let subject = Subject::Function(signature.clone());
        let arithmetic = Session::default()
            .compile(text, &subject, None)
            .1
            .unwrap()
            .arithmetic;
        if arithmetic.is_empty() {
            continue;
        }
        calculated += 1;
        // One long function would take rustc far longer.
        writeln!(source, "case_{calculated}(); fn case_{calculated}() {{").unwrap();
        let [a, b] = [0, 1].map(|index| {
            let Variable {
                is_signed, bits, ..
            } = signature.parameters[index];
            let sign = if is_signed { 'i' } else { 'u' };
            format!(
                "let {LOCAL_PREFIX}argument_{index} = arguments[{index}] as {sign}{};",
                bits.unwrap()
            )
        });
        writeln!(
            source,
            "let calls: [([i128; 2], Option<i128>); {CALLS}] = {calls:?};"
        )
        .unwrap();
        writeln!(source, "for (arguments, expected) in calls {{ {a} {b}").unwrap();
        writeln!(source, "let (holds, m) = {{ {arithmetic} }};").unwrap();
        let check = "assert_eq!(holds.then_some(m as i128), expected";
        writeln!(source, "{check}, \"{text} at {{arguments:?}}\"); }} }}").unwrap();
    }
    assert!(10 * calculated > 8 * cases.len(), "{calculated}");
    build_and_run(
        "program.rs",
        &(source + "}"),
        &["rustc", "--edition=2021", "-Dwarnings"],
    );
}

#[test]
fn the_arithmetic_in_c_agrees_with_the_tables() {
    let cases = cases(&[64]);
    let (mut source, mut main) = ("#include <stdio.h>\n".to_string(), String::new());
    let mut calculated = 0;
    for (
        index,
        Case {
            text,
            signature,
            calls,
        },
    ) in cases.iter().enumerate()
    {
        let item = format!("f{index}(a, b) -> m: {text}");
        let file = Session::default()
            .standalone(Language::C, &[&item])
            .unwrap();
        if file.code().contains("static const") {
            continue;
        }
        calculated += 1;
        source += file.code();
        let kind = if signature.results[0].is_signed {
            "int64_t"
        } else {
            "uint64_t"
        };
        let literal = |value: i128| format!("({kind})UINT64_C({})", value as u64);
        for &([a, b], expected) in calls {
            let call = format!("f{index}({}, {}, &m)", literal(a), literal(b));
            let is_wrong = match expected {
                Some(value) => format!("!{call} || m != {}", literal(value)),
                None => call,
            };
            writeln!(
                main,
                "{{ {kind} m; if ({is_wrong}) puts(\"{text} at {a}, {b}\"); }}"
            )
            .unwrap();
        }
    }
    assert!(2 * calculated > cases.len(), "{calculated}");
    let compiler = [
        "cc",
        "-std=c99",
        "-Wall",
        "-Wextra",
        "-Wconversion",
        "-Werror",
    ];
    build_and_run(
        "program.c",
        &format!("{source}int main(void) {{\n{main}}}\n"),
        &compiler,
    );
}
