//! A certificate must hold even if the prover is wrong. So each file that it gives to Walnut is
//! changed, and some sentence must be false wherever that changes the meaning.

use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use walnut_automata::automata::Dfa;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::Automaton;
use walnut_automata::testing::seeds;

use super::harness::Home;
use crate::internal::FrontEnd;
use crate::library::Item;
use crate::syntax::ItemKind;
use crate::{Options, Session};

const CHANGES_PER_FILE: u64 = 12;

/// Each guess is pinned down by a sentence, since nothing else is claimed of it.
const SCRIPTS: [&str; 13] = [
    r#"guess W DIR_2 "parity.txt"; assert "?DIR_2 An W[2*n]=W[n] & W[2*n+1]=1-W[n] & W[0]=0";"#,
    r#"guess $f DIR_fib "halves.txt"; assert "?DIR_fib An $f(n, n/2)";"#,
    r#"word L[n] "?DIR_2 n%3"; word G[x][y] "?DIR_2 x<y";"#,
    r#"word L[n] "?DIR_fib n%2"; minimize M L;"#,
    r#"def p "?DIR_3 x+1<2*y"; def q "?DIR_fib Ek n=3*k";"#,
    r#"reg r DIR_2 "0*10*10*"; combine C r;"#,
    r#"count c n "?DIR_2 u<n & u%2=1"; word W[n] "?DIR_2 2*c[n]-n";"#,
    r#"count c n "?DIR_fib Ek u=3*k & u<n"; guess $f c;"#,
    r#"word W[i][n] "?DIR_2 sum{u: i<=u & u<i+n: u%2} % 3";"#,
    r#"beatty b "(1+sqrt(5))/2" "1/2";"#,
    r#"series B DIR_2 4 "(1+x)/(1-x-x*y)";"#,
    r#"word V[n] "n%2"; morphism g "0->0 1->011"; image W g V;"#,
    r#"ost s [] [1]; word V[n] "?DIR_s n%2"; convert W DIR_fib V;"#,
];

fn literal_session(home: &Path) -> Session {
    Session::new(Options {
        home: Some(home.into()),
        literal: true,
        threads: Some(1),
        ..Options::default()
    })
}

/// The home has the certificate in its folder `proof`.
fn certified(script: &str) -> Home {
    let terms = |term: fn(u32) -> u32| format!("{:?}", (0..2000).map(term).collect::<Vec<_>>());
    let home = Home::empty()
        .with_file("script.txt", script)
        .with_file("parity.txt", terms(|n| n.count_ones() % 2))
        .with_file("halves.txt", terms(|n| n / 2));
    let [script, proof] = ["script.txt", "proof"].map(|name| home.path().join(name));
    let sink = &mut |report: crate::Report| {
        assert!(!report.failed(), "{report:?}");
        ControlFlow::Continue(())
    };
    let report = home.reading_session().certify_file(
        &script,
        &proof,
        crate::internal::Checker::Walnut,
        sink,
    );
    let output = report
        .unwrap()
        .output()
        .replace("not checked: the matrices", "");
    assert!(!output.contains("not checked"), "{output}");
    home
}

fn is_accepted(proof: &Path) -> bool {
    let mut is_refuted = false;
    let until_false = &mut |report: crate::Report| {
        assert!(!report.failed(), "{report:?}");
        is_refuted |= report.verdict() == Some(false);
        match is_refuted {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    };
    _ = literal_session(proof).run_script("check", "load check.txt;", until_false);
    !is_refuted
}

fn given_files(proof: &Path) -> Vec<PathBuf> {
    let folders = ["Automata Library", "Word Automata Library"];
    let entries = folders
        .iter()
        .flat_map(|own| fs::read_dir(proof.join(own)).unwrap());
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

/// The text of an automaton with one output changed, or one transition redirected, removed or added.
fn changed(text: &str, rng: &mut Rng) -> String {
    let is_body = |line: &&str| line.starts_with(|first: char| first.is_ascii_digit());
    let head: Vec<&str> = text.lines().take_while(|line| !is_body(line)).collect();
    let mut body: Vec<String> = text.lines().filter(is_body).map(String::from).collect();
    let states = body.iter().filter(|line| !line.contains("->")).count();
    let position = rng.usize(..body.len());
    let line = body[position].clone();
    match line.split_once(" -> ") {
        Some(_) if rng.usize(..3) == 0 => drop(body.remove(position)),
        Some((symbol, _)) => body[position] = format!("{symbol} -> {}", rng.usize(..states)),
        None => {
            let (state, output) = line.split_once(' ').unwrap();
            let symbols = body.iter().filter_map(|line| line.split_once(" -> "));
            let symbols: Vec<&str> = symbols.map(|(symbol, _)| symbol).collect();
            let added = format!("{} -> ", rng.choice(symbols).unwrap());
            let mut row = body[position + 1..]
                .iter()
                .take_while(|line| line.contains("->"));
            if row.any(|line| line.starts_with(&added)) {
                body[position] = format!("{state} {}", u8::from(output == "0"));
            } else {
                body.insert(position + 1, format!("{added}{}", rng.usize(..states)));
            }
        }
    }
    format!("{}\n{}\n", head.join("\n"), body.join("\n"))
}

/// What later sentences can see of a file. A claimed result is only compared, on valid digits.
fn meaning(proof: &Path, name: &str) -> (Dfa, bool) {
    let meter = &Meter::default();
    let is_word = proof
        .join(format!("Word Automata Library/{name}.txt"))
        .exists();
    let kind = if is_word {
        ItemKind::Word
    } else {
        ItemKind::Automaton
    };
    // One certificate makes this system by a command, and has files in it.
    let mut session = literal_session(proof);
    session.try_run("ost s [] [1];").unwrap();
    let Ok(Item::Automaton(automaton)) = session.library.get(kind, name, meter) else {
        panic!("{name} cannot be read");
    };
    let has_invalid = !automaton.loose_tracks(meter).unwrap().is_empty();
    let on_numbers = match automaton.is_word {
        true => {
            Automaton::cut_to_valid(&automaton.tracks, (*automaton.dfa).clone(), meter).unwrap()
        }
        false => (*automaton.on_numbers(meter).unwrap()).clone(),
    };
    (on_numbers, has_invalid && !name.ends_with("_claimed"))
}

#[test]
fn a_file_with_another_meaning_gives_false() {
    for (script, direction) in SCRIPTS.iter().flat_map(|own| [(own, "msd"), (own, "lsd")]) {
        if direction == "lsd" && !script.contains("DIR") {
            continue;
        }
        let script = script.replace("DIR", direction);
        let home = certified(&script);
        let proof = home.path().join("proof");
        assert!(is_accepted(&proof), "{script}");
        for file in given_files(&proof) {
            let name = file.file_stem().unwrap().to_str().unwrap();
            let text = fs::read_to_string(&file).unwrap();
            let original = meaning(&proof, name);
            let mut refuted = 0;
            for seed in seeds(CHANGES_PER_FILE) {
                let other = changed(&text, &mut Rng::with_seed(seed));
                fs::write(&file, &other).unwrap();
                if meaning(&proof, name) != original {
                    assert!(!is_accepted(&proof), "{script}\n{name}:\n{other}");
                    refuted += 1;
                }
            }
            assert!(refuted > 0, "{script}: {name}");
            fs::write(&file, text).unwrap();
        }
    }
}

#[test]
fn a_word_with_two_letters_or_none_at_some_length_gives_false() {
    let home = certified(r#"guess W msd_2 "parity.txt"; assert "An W[n]=T[n]";"#);
    let proof = home.path().join("proof");
    let parity_of_length = "msd_2\n0 0\n* -> 1\n1 1\n* -> 0\n";
    // The right letters, but none after an odd number of leading zeros.
    let even_padding =
        "msd_2\n0 0\n0 -> 3\n1 -> 1\n1 1\n0 -> 1\n1 -> 2\n2 0\n0 -> 2\n1 -> 1\n3 0\n0 -> 0\n";
    for word in [parity_of_length, even_padding] {
        fs::write(proof.join("Word Automata Library/W.txt"), word).unwrap();
        assert!(!is_accepted(&proof), "{word}");
    }
}
