//! Each command, on an example whose answer is known.

use super::{check, run, seeds, session, stored, transcript};
use crate::syntax::command;

#[test]
fn every_example_in_the_help_runs() {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("definitions.txt"), r#"def one "n=1";"#).unwrap();
    for entry in command::ENTRIES {
        let mut session = crate::Session::new(crate::Options {
            home: Some(home.path().into()),
            ..Default::default()
        });
        let reports = session.run(entry.example);
        assert!(
            reports.iter().all(|report| report.diagnostics().is_empty()),
            "{}",
            transcript(&mut session, entry.example)
        );
        assert!(
            reports
                .iter()
                .any(|report| entry.names.contains(&report.details.command.as_str())),
            "{}",
            entry.example
        );
        assert!(
            transcript(&mut session, &format!("help {};", entry.names[0])).contains(entry.text)
        );
    }
}

#[test]
fn words_are_made_and_moved() {
    check(&[
        (
            r#"morphism m "0->0[10], [10]->[-1]0 [-1]->00"; promote W m; values W 6;"#,
            "0, 10, -1, 0, 0, 0\n",
        ),
        (
            r#"morphism m "0->01; 1->10;"; promote W m; values W 4;"#,
            "0, 1, 1, 0\n",
        ),
        (
            r#"morphism m "0->012 1->210"; image W m F; values W 9;"#,
            "0, 1, 2, 2, 1, 0, 0, 1, 2\n",
        ),
        (
            r#"morphism m "0->01 1->2"; image W m T;"#,
            "must all have one length",
        ),
        (
            r#"def a "Ek n=2*k"; def b "Ek n=3*k"; combine W a b=-7; values W 7;"#,
            "-7, 0, 1, -7, 1, 0, -7\n",
        ),
        (
            r#"join W T[b] VTM[a]; assert "Aa,b W[a][b]=T[b]+(1-T[b])*VTM[a]";"#,
            "TRUE",
        ),
        (
            r#"join W SCA[a][a]; assert "?msd_3 Aa W[a]=CA[a]";"#,
            "TRUE",
        ),
        ("reverse W RF; values W 9;", "0, 0, 1, 0, 0, 1, 1, 0, 1\n"),
        (
            "convert A8 lsd_8 HC; convert W msd_4 A8; assert \"?msd_4 An W[n]=HC[n]\";",
            "TRUE",
        ),
        (
            r#"def a "n<5"; convert $b lsd_4 $a; values $b 9;"#,
            "0, 1, 2, 3, 4\n",
        ),
        (
            "convert W msd_5 T;",
            "both bases must be powers of one number",
        ),
        (
            "alphabet W msd_fib T; assert \"?msd_fib An W[n]=FTM[n]\";",
            "TRUE",
        ),
        (
            "transduce W RUNSUM2 PR; assert \"?lsd_2 An W[n+1]=W[n] <=> PR[n+1]=0\";",
            "TRUE",
        ),
        (
            r#"def a "?msd_pell Ek n=3*k"; transduce W RUNSUM2 $a; values W 8;"#,
            "1, 1, 1, 0, 0, 0, 1, 1\n",
        ),
        ("transduce W RUNSUM2 TR;", "no transition for the letter 2"),
        (
            "rsplit N[-] F; split W N[-]; assert \"?msd_fib An W[n]=F[n]\"; values N 4;",
            "TRUE\n0 -> 0\n1 -> 0\n-1 -> 1\n2 -> 0\n",
        ),
        (
            r#"word G[n] "?msd_fib F[2*n+5] - F[n]"; values G 6;"#,
            "0, -1, 1, 0, -1, 0\n",
        ),
        (
            r#"word G[j][i] "i - 3*(i/3) + T[j]"; eval "G[1][5]=3";"#,
            "TRUE",
        ),
        (r#"word G[n] "T[n-1]";"#, "has no value at n = 0"),
        (r#"word G[n] "n";"#, "infinitely many values"),
    ]);
}

#[test]
fn languages_are_combined() {
    const TWO: &str = r#"reg a {0,1} "01*"; reg b {0,1} "1|011";"#;
    check(&[
        (&format!("{TWO} union c a b; test c 4;"), "0\n1\n01\n011\n"),
        (&format!("{TWO} intersect c a b; test c 1;"), "011\n"),
        (&format!("{TWO} concat c b a; test c 2;"), "10\n101\n"),
        (&format!("{TWO} star c b; test c 4;"), "1\n11\n011\n111\n"),
        (&format!("{TWO} leftquo c a b; regex c;"), "\n1*\n"),
        (&format!("{TWO} rightquo c a b; regex c;"), "\n(01*)?\n"),
        (
            r#"def a "?msd_fib n=1"; star c a; describe $c;"#,
            "tracks: msd_2",
        ),
        (
            r#"reg a lsd_2 "1100"; fixtrailzero c a; test c 1;"#,
            "\n11\n",
        ),
    ]);
}

#[test]
fn answers_are_readable() {
    check(&[
        (r#"eval "An n<6 | n>9";"#, "FALSE\ncounterexample: n = 6\n"),
        (
            r#"eval "?lsd_fib ~En,i n>i+3 & i>1";"#,
            "FALSE\ncounterexample: n = 6, i = 2\n",
        ),
        (
            r#"eval "?lsd_2 Ex x>10 & Ek x=7*k";"#,
            "TRUE\nwitness: x = 14\n",
        ),
        (
            r#"assert "An T[n]=0";"#,
            "this statement is false; counterexample: n = 1",
        ),
        (
            r#"def f(b, a) "a<b & b<100000";"#,
            "finite, 4999950000 values",
        ),
        (r#"def f(b, a) "a=b+1"; eval "$f(1,2)";"#, "TRUE"),
        (
            r#"def a "?lsd_2 n>2"; test a 4; inf a;"#,
            "11\n001\n011\n101\na accepts infinitely many values, among them ",
        ),
        (
            r#"def a "n<9"; inf a;"#,
            "a accepts finitely many values: 9",
        ),
        (r#"def a "Ek n=997*k"; regex a;"#, "would be too long"),
        (
            r#"def a "n=1"; macro m "x"; list;"#,
            "automata: a\nbuilt-in words: T ",
        ),
    ]);
}

#[test]
fn a_printed_regex_reads_back() {
    for seed in seeds(40) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let system = ["msd_2", "lsd_3", "msd_12", "msd_fib"][seed as usize % 4];
        let mut session = session();
        let (tracks, predicate) = match rng.u8(..3) {
            0 => (1, format!("Ek n={}*k+{}", rng.u8(1..3), rng.u8(..9))),
            1 => (1, format!("n>{} & n<{}", rng.u8(..9), rng.u8(..40))),
            _ => (2, format!("x+{}<y", rng.u8(..2))),
        };
        run(&mut session, &format!("def a \"?{system} {predicate}\";"));
        let pattern = transcript(&mut session, "regex a;");
        run(
            &mut session,
            &format!("reg b {} \"{pattern}\";", vec![system; tracks].join(" ")),
        );
        assert!(
            stored(&session, "a").dfa == stored(&session, "b").dfa,
            "{predicate} in {system}: {pattern}"
        );
    }
}

#[test]
fn counts_are_exact() {
    const FACTORS: &str =
        r#"def same "At t<n => T[i+t]=T[j+t]"; count c n "Aj j<i => ~$same(i,j,n)";"#;
    check(&[
        (
            &format!("{FACTORS} values c 9;"),
            "c(n): rank 5\n1, 2, 4, 6, 10, 12, 16, 20, 22\n",
        ),
        (
            &format!(r#"{FACTORS} count d n "i<2*n | i=0"; equal c d;"#),
            "FALSE\ncounterexample: n = 4\nthere c is 10 and d is 8\n",
        ),
        (
            r#"count c n "?lsd_fib i<n & j<n"; values c 6;"#,
            "0, 1, 4, 9, 16, 25\n",
        ),
        (
            r#"count c n "?lsd_2 i<9*n+2"; count d n "i<=9*n+1"; equal c d;"#,
            "TRUE",
        ),
        (
            r#"count c a b "a<=i & i<b"; values c 3;"#,
            "(0, 0) -> 0\n(0, 1) -> 1\n(1, 0) -> 0\n",
        ),
        (r#"count c n "i<n & i>n"; values c 2;"#, "rank 0\n0, 0\n"),
        (
            r#"count c n "i<n | n=5";"#,
            "this count is infinite at n = 5",
        ),
        (
            r#"count c n "n<=i & i<n+3 & T[i]=1"; word W c; assert "An W[n]=T[n]+T[n+1]+T[n+2]";"#,
            "TRUE",
        ),
        (
            r#"count c n "i<n"; word W c;"#,
            "seems to take infinitely many values",
        ),
    ]);
}

#[test]
fn new_systems_add() {
    check(&[
        (
            r#"ost o [0 3 1] [1 2]; def a "?msd_o n=25"; test a 1;"#,
            "\n100000\n",
        ),
        (
            r#"ost o [] [1]; def a "?lsd_o n=12"; test a 1;"#,
            "\n10101\n",
        ),
        (
            r#"morphism m "0->01 1->02 2->0"; numeration s m; values s 8; eval "?msd_s Ex 2*x=26";"#,
            "0, 1, 0, 2, 0, 1, 0, 0\nTRUE\nwitness: x = 13",
        ),
        (
            r#"morphism m "0->01 1->21 2->0"; numeration s m; values s 7;"#,
            "0, 1, 2, 1, 0, 2, 1\n",
        ),
        (r#"morphism m "0->0111 1->0"; numeration s m;"#, "not Pisot"),
        (r#"morphism m "0->01 1->1"; numeration s m;"#, "not Pisot"),
        ("ost o [0 1] [];", "cannot be empty"),
    ]);
}

#[test]
fn help_takes_walnuts_groups() {
    let help = |topic: &str| transcript(&mut session(), &format!("help {topic};"));
    for (group, member, stranger) in [
        ("Automata", "reg", "promote"),
        ("Morphisms And Word Automata", "promote", "reg"),
        ("Walnut", "load", "reg"),
        ("Metacommands", "[strategy", "load"),
    ] {
        let text = help(group);
        assert!(
            text.starts_with(&format!("{group}:\n")) && help("").contains(&text),
            "{text}"
        );
        assert!(
            text.contains(&format!("\n  {member} ")) && !text.contains(&format!("\n  {stranger} ")),
            "{text}"
        );
    }
    assert_eq!(help("Automata reg"), help("reg"));
    assert!(help("Metacommands [export]").starts_with("[export N FORMAT] COMMAND\n"));
}
