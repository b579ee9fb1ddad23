//! What is read from a home and written into it.

use std::fs;

use super::{home_with, run, session_in, transcript};
use crate::{Options, Session};

/// One text as different editors save it.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let wide =
        |text: String, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let commented = format!("# Erdős’ note\n\n{}", text.replace('\n', "\t# more\n\n"));
    vec![
        text.into(),
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\t ").into(),
        text.replace(' ', "\u{a0}")
            .replace("->", "→")
            .replace('-', "−")
            .into(),
        wide(format!("\u{feff}{commented}"), u16::to_le_bytes),
        wide(format!("\u{feff}{text}"), u16::to_be_bytes),
        wide(text.into(), u16::to_le_bytes),
        [b"# caf\xe9 \x93quoted\x94\n", text.as_bytes()].concat(),
        commented.into(),
    ]
}

#[test]
fn files_are_read_however_they_were_saved() {
    let texts = [
        "msd_2\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 1\n1 -> 0\n",
        "0 -> 01\n1 -> [-1]0\n",
        "{-1, 0, 1}\n0\n* -> 1 / 5\n1\n-1 -> 0 / -1\n0 -> 0 / 0\n1 -> 0 / 1\n",
        "image V m W;\ntransduce U t V;\nvalues U 6;\n",
    ];
    let forms = texts.map(as_saved);
    for (form, _) in forms[0].iter().enumerate() {
        let names = [
            "Word Automata Library/W.txt",
            "Morphism Library/m.txt",
            "Transducer Library/t.txt",
            "Command Files/s.txt",
        ];
        let home = home_with(&std::array::from_fn::<_, 4, _>(|file| {
            (names[file], &forms[file][form][..])
        }));
        let said = transcript(&mut session_in(home.path()), "load s.txt;");
        assert!(
            said.ends_with("5, 1, 5, 0, 5, 0\n") && !said.contains("Warning"),
            "form {form}: {said}"
        );
    }
}

#[test]
fn a_malformed_file_gets_its_name_line_and_cause() {
    for (text, place, cause) in [
        ("", "1:1", "this file is empty"),
        ("msd_2\n0 1\n2 -> 0\n", "3:1", "2 is not a digit of msd_2"),
        (
            "msd_2\n0 1\n0 -> 0\n1 -> 7\n",
            "4:1",
            "state 7 is never declared",
        ),
        ("msd_2\n0 1\n\n0 0\n", "4:1", "state 0 is declared twice"),
        ("msd_2\n0 -> 0\n", "2:1", "before any state"),
        (
            "msd_2 msd_2\n0 1\n0 -> 0\n",
            "3:1",
            "the automaton has 2 tracks",
        ),
        (
            "msd_2\n1000000000000000000 1\n",
            "2:1",
            "too large for a state",
        ),
        (
            "msd_2\n0 1\n* -> 0\n1 -> 1\n1 0\n",
            "4:1",
            "must be deterministic",
        ),
        (
            "msd_2\n0 1\n0 -> 0\n1 -> 0 1\n1 0\n",
            "4:1",
            "must be deterministic",
        ),
        ("msd_2\n0 1\n0 -> 0 3\n", "3:1", "state 3 is never declared"),
        ("msd_fob\n0 1\n", "1:1", "no number system `fob`"),
    ] {
        let home = home_with(&[("Word Automata Library/W.txt", text.as_bytes())]);
        let said = transcript(&mut session_in(home.path()), r#"eval "W[n]=1";"#);
        assert!(
            said.contains(&format!("W.txt:{place}")) && said.contains(cause),
            "{said}"
        );
    }
}

#[test]
fn the_first_state_starts_and_a_users_file_wins() {
    let home = home_with(&[
        (
            "Automata Library/a.txt",
            b"{0,1}\n5 0\n1 -> 5\n1 -> 0\n0 0\n0 -> 2\n2 1\n",
        ),
        ("Word Automata Library/T.txt", b"msd_2\n0 7\n* -> 0\n"),
        ("Command Files/loop.txt", b"load loop.txt; load loop.txt;"),
    ]);
    let said = transcript(
        &mut session_in(home.path()),
        "reverse b $a; test b 2; values T 2; load loop;",
    );
    assert!(
        said.contains("01\n011\n7, 7\n") && said.matches("loads itself").count() == 2,
        "{said}"
    );
}

/// A word that accepts invalid digits is taken as it is, wherever nothing removes them.
#[test]
fn loose_words_are_planned_as_they_are_evaluated() {
    let home = home_with(&[(
        "Word Automata Library/W.txt",
        b"msd_fib\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 1\n1 -> 0\n",
    )]);
    for predicate in [
        "W[a]=0",
        "W[a]=W[b] & a<9",
        "W[a]=W[b+1]",
        "Ea W[a]=0 & W[b]=1",
        "~W[a]=0",
        "Au (u<a) => W[u]<=W[b]",
        "W[a]=0 | 1=2",
        "W[a]=b",
    ] {
        let [planned, literal] = [false, true].map(|literal| {
            let mut session = Session::new(Options {
                home: Some(home.path().into()),
                literal,
                ..Options::default()
            });
            run(&mut session, &format!("def p \"?msd_fib {predicate}\";"));
            super::stored(&session, "p").dfa.clone()
        });
        assert!(planned == literal, "{predicate}");
    }
}

#[test]
fn what_is_saved_opens_in_the_next_run() {
    let home = home_with(&[]);
    let script = r#"def a "b=a+1"; eval m a "b=a+1":: macro k "%0=1"; morphism h "0->001 1->01"; numeration s h; ost o [] [2];
        word W[n] "0-T[n]"; count c n "?lsd_fib i<2*n"; count z n "i<0 & n=n"; export c sage; export $a ba; [export * txt] def e "Ey x=3*y";"#;
    run(&mut session_in(home.path()), script);
    let read = |name: &str| fs::read_to_string(home.path().join(name)).unwrap();
    assert_eq!(
        read("Automata Library/a.txt"),
        "msd_2 msd_2\n\n0 0\n0 0 -> 0\n0 1 -> 1\n1 1 -> 0\n\n1 1\n1 0 -> 1\n"
    );
    assert_eq!(read("Result/a.txt"), read("Automata Library/a.txt"));
    assert_eq!(
        read("Result/a.ba"),
        "0\n0,0->0\n2,0->1\n3,0->0\n1,1->1\n1\n"
    );
    assert!(read("Result/m.mpl").contains(
        "v := Vector[row]([1,0]);\n\nM_a_0 := Matrix([[1,1],\n[0,0]]);\n\nM_a_1 := Matrix([[1,0],\n[0,1]]);"
    ));
    assert!(
        read("Result/m.wl").contains("M$a$0 = {{1,1},{0,0}};")
            && read("Result/m.m").contains("w = [0; 1];")
    );
    assert!(
        read("Result/a.gv").contains("0 -> 0 [label = \"[0,0], [1,1]\"];")
            && read("Result/m_detailed_log.txt").contains("total")
    );
    assert!(
        read("Result/e_pre_0.txt").starts_with("msd_2\n")
            && read("Result/c.sage").contains("w = M_n_0 * w")
    );
    let again = r##"eval "$a(1,2) & #k(1) & W[1]=_1 & (?lsd_s 2+2=4 & Ex x+x=8) & ?msd_o Ex 3*x=9"; values c 4; values z 1; values s 5;"##;
    assert_eq!(
        transcript(&mut session_in(home.path()), again),
        "TRUE\n0, 2, 4, 6\n0\n0, 0, 1, 0, 0\n"
    );
}

/// This is format 1, and must open in every later release.
#[test]
fn a_stored_count_opens() {
    let home = home_with(&[(
        "Count Library/c.txt",
        b"count 1\nmsd_2\nn\nrank 2\n1 0\n1 0\n0 2\n1 1\n0 2\n0 1\n",
    )]);
    assert_eq!(
        transcript(&mut session_in(home.path()), "values c 5;"),
        "0, 1, 2, 3, 4\n"
    );
}

#[test]
fn a_wrong_adder_is_noticed() {
    let home = home_with(&[(
        "Custom Bases/msd_xor_addition.txt",
        b"{0,1} {0,1} {0,1}\n0 1\n0 0 0 -> 0\n0 1 1 -> 0\n1 0 1 -> 0\n1 1 0 -> 0\n",
    )]);
    let mut session = session_in(home.path());
    assert!(
        transcript(&mut session, r#"eval "?msd_xor Ax x+x=0";"#)
            .contains("does not agree with the order")
    );
    assert!(
        session
            .automaton("?msd_xor x=x")
            .unwrap_err()
            .message()
            .contains("no way to encode")
    );
}

#[test]
fn a_transition_may_list_several_targets() {
    let home = home_with(&[(
        "Automata Library/odd.txt",
        b"msd_2\n0 0\n0 -> 0\n1 -> 0 1\n1 1\n",
    )]);
    assert_eq!(
        transcript(&mut session_in(home.path()), "values $odd 4;"),
        "1, 3, 5, 7\n"
    );
}

#[test]
fn building_an_automaton_neither_hides_nor_uses_up_a_warning() {
    let adder = b"{0,1} {0,1} {0,1}\n0 1\n0 0 0 -> 0\n0 1 1 -> 0\n1 0 1 -> 0\n1 1 0 -> 0\n";
    let home = home_with(&[("Custom Bases/msd_xor_addition.txt", adder)]);
    let mut session = session_in(home.path());
    for (predicate, start) in [
        ("?lsd_2 T[n]=1", "T reads its input in"),
        ("?msd_xor Ax x+x=0", "the adder of msd_xor"),
    ] {
        let built = |session: &mut Session| {
            session.automaton(predicate).unwrap().warnings()[0]
                .message()
                .to_string()
        };
        let warning = built(&mut session);
        assert!(warning.starts_with(start), "{warning}");
        assert_eq!(
            super::warnings(&mut session, &format!("eval \"{predicate}\";")),
            [warning.as_str()]
        );
        assert_eq!(built(&mut session), warning);
    }
}

#[test]
fn the_default_options_load_no_script() {
    let home = home_with(&[("s.txt", b"eval \"1=1\";")]);
    let script = format!("load \"{}\";", home.path().join("s.txt").display());
    assert_eq!(
        super::errors(&mut Session::new(Options::default()), &script),
        ["this session reads no files"]
    );
    assert_eq!(transcript(&mut session_in(home.path()), &script), "TRUE\n");
}
