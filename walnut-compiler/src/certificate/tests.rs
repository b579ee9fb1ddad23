//! The trees of certificates keep their meaning through printing, substitution and restatement.

use std::ops::ControlFlow;

use walnut_automata::testing::seeds;

use super::tree::{Formula, Predicate, Term, read_formula};
use crate::base::diagnostic::{Result, Span};
use crate::commands::Run;
use crate::logic::Application;
use crate::syntax::ast;
use crate::tests::{Generator, Home, Reach, SETTINGS, home_for, terms};
use crate::{DiagnosticKind, Options, Report, Session};

/// The tree of what `syntax` makes of `text`.
fn lowered(
    session: &mut Session,
    text: &str,
    syntax: impl Fn(&Run) -> Result<ast::Predicate> + Sync,
) -> Predicate {
    let read = |run: &mut Run| {
        let formula = run.lowerer().parsed_formula(&syntax(run)?)?.tree;
        let mut name_of = |application: &Application| Ok(application.name.replace('$', ""));
        read_formula(&formula, run.variables, &[], &mut name_of)
    };
    session
        .work_on(text, read)
        .unwrap_or_else(|error| panic!("{error}"))
        .0
}

fn tree_in(session: &mut Session, text: &str) -> Predicate {
    lowered(session, text, |run| {
        run.lowerer().parse(text, run.statement.span)
    })
}

fn tree(text: &str) -> Predicate {
    tree_in(&mut Session::default(), text)
}

#[test]
fn a_printed_tree_is_read_back_the_same() {
    let mut session = Session::default();
    session
        .try_run(r#"def f "a=1"; def g "a<b"; word EVEN[a][b] "a<b";"#)
        .unwrap();
    for text in [
        "a=1 | (b=1 & c=1) => (a=b => b=c) <=> ~~(Ex x=a) & `$f(a)",
        "a-(b-c)=(a-b)-c*(2*3)/(_2) & _(_a)=@-1 & .EVEN[a][_b]!=@-2",
        "?lsd_3 $g(?msd_2 a+1, b) & (?msd_fib Ex x=c) & T[?msd_2 T[a]]=b+(?msd_3 c+1)",
        "a + ?lsd_2 b + c ?msd_3 + d = e",
        "v+min{v: v>a}=abs(a-2*(b-c)/3)+if(Ev v=a, 1, b)",
    ] {
        check_read_back(&mut session, text);
    }
    for setting in SETTINGS {
        let home = home_for(setting);
        let mut session = home.reading_session();
        for seed in seeds(20) {
            let formula = Generator::new(seed, setting, Reach::Everything).formula(2, 3);
            check_read_back(&mut session, &format!("?{} {formula}", setting.system));
        }
    }
}

fn check_read_back(session: &mut Session, text: &str) {
    let original = tree_in(session, text);
    let printed = original.to_string();
    let read_back = tree_in(session, &printed);
    assert_eq!(read_back.to_string(), printed, "{text}");
    let through_syntax = lowered(session, text, |_| Ok(original.to_syntax(Span::default())));
    assert_eq!(read_back, through_syntax, "{text}");
    if original.formula.systems().next().is_none() {
        assert_eq!(read_back, original, "{text}");
    }
}

#[test]
fn substitution_captures_no_variable_and_leaves_bound_ones() {
    let substituted = |text: &str, names: &[&str], values: Vec<Term>| {
        tree(text).formula.with_values(names, values).to_string()
    };
    let t_plus_one = || Term::from("t").plus(Term::number(1));
    assert_eq!(
        substituted("Et t<n", &["n"], vec![t_plus_one()]),
        "Et1 t1<t+1"
    );
    assert_eq!(
        substituted("2*n=m & En n=m", &["n"], vec![t_plus_one()]),
        "2*(t+1)=m & (En n=m)"
    );
    assert_eq!(
        substituted(
            "a<b & Ea,a1 a+a1=b",
            &["a", "b"],
            vec!["b".into(), "a".into()]
        ),
        "b<a & (Ea2,a1 a2+a1=a)"
    );
}

#[test]
fn a_negative_argument_is_not_printed_as_a_letter() {
    let printed = tree("T[_3]=_1 & T[?msd_neg_2 1-2]=0").to_string();
    assert_eq!(printed, "?msd_2 T[_3]=@-1 & T[?msd_neg_2 _1]=@0");
}

#[test]
fn a_quantifier_binds_only_variables_that_occur() {
    let body = tree("x<y").formula;
    assert_eq!(
        Formula::exists(["z", "y", "y"], body.clone()).to_string(),
        "Ey x<y"
    );
    assert_eq!(Formula::for_all(["z"], body.clone()), body);
}

/// The verdicts that the literal evaluator gives to the certificate in `folder`.
fn verdicts_in(folder: &Home) -> Vec<bool> {
    let mut checker = Session::new(Options {
        home: Some(folder.path().into()),
        literal: true,
        ..Options::default()
    });
    let reports = checker.try_run("load check.txt;").unwrap();
    reports.iter().filter_map(Report::verdict).collect()
}

/// The lines of the certificate of `script` that are no comments, and what it leaves unchecked.
#[track_caller]
fn certified(home: &Home, script: &str) -> (String, Vec<String>) {
    let folder = Home::empty();
    let certificate = home.reading_session().certify(script, folder.path());
    let certificate = certificate.unwrap_or_else(|error| panic!("{error}\nin {script}"));
    assert_eq!(
        verdicts_in(&folder),
        vec![true; certificate.sentences()],
        "{script}"
    );
    let text = folder.read("Command Files/check.txt");
    let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with('#')).collect();
    (lines.join("\n"), certificate.unchecked().to_vec())
}

#[test]
fn generated_terms_are_certified() {
    for system in terms::SYSTEMS.into_iter().take(4) {
        let mut trial = Session::default();
        let mut script = terms::definitions(system);
        trial.try_run(&script).unwrap();
        trial.fuel = 1_000_000;
        for seed in seeds(8) {
            let comparison = terms::Comparison::random(seed, system, 2);
            let command = format!("\ndef p{seed} \"?{system} {comparison}\";");
            if trial.try_run(&command).is_ok() {
                script += &command;
            }
        }
        assert!(script.contains("def p"), "{script}");
        assert_eq!(certified(&Home::empty(), &script).1, [""; 0], "{script}");
    }
}

#[test]
fn a_changed_graph_of_bits_fails_its_sentences() {
    let folder = Home::empty();
    let script = r#"eval "Ax,y xor(x, y)=xor(y, x)";"#;
    Session::default().certify(script, folder.path()).unwrap();
    assert!(!verdicts_in(&folder).contains(&false));
    // The graph of `or` is as symmetric.
    let file = "Automata Library/bit_xor.txt";
    let changed = folder.read(file).replace("1 1 0 ->", "1 1 1 ->");
    assert!(verdicts_in(&folder.with_file(file, changed)).contains(&false));
}

#[test]
fn generated_formulas_are_certified_or_named() {
    const FUEL: u64 = 1_000_000;
    let (mut commands, mut unchecked) = (0, 0);
    for setting in SETTINGS.iter().step_by(3) {
        let home = home_for(setting);
        let mut script = String::new();
        for seed in seeds(6) {
            let formula = Generator::new(seed, setting, Reach::Everything).formula(1, 2);
            let command = format!("def p{seed} \"?{} {formula}\";\n", setting.system);
            let mut trial = home.reading_session();
            trial.fuel = FUEL;
            if trial.try_run(&command).is_ok() {
                script += &command;
                commands += 1;
            }
        }
        unchecked += certified(&home, &script).1.len();
    }
    assert!(2 * unchecked < commands, "{unchecked} of {commands}");
}

/// `HOLE` has no transition for a second 1, and `ONE` has a letter on digits that spell no number.
fn odd_home() -> Home {
    Home::empty()
        .with_file(
            "Word Automata Library/HOLE.txt",
            "msd_2\n0 1\n0 -> 0\n1 -> 1\n1 2\n0 -> 1\n",
        )
        .with_file("Word Automata Library/ONE.txt", "msd_fib\n0 1\n* -> 0\n")
}

#[test]
fn what_walnut_would_misread_is_restated() {
    for (script, restated) in [
        (r#"eval "?msd_neg_2 An n<=n";"#, "An n=n"),
        (r#"reg k msd_5 "0*[4-9]";"#, r#""0*(4)""#),
        (
            r#"reg k msd_3 "1{2,3}[^0]7?(01){2,}";"#,
            r#""111?(.&~(0))#?(01)(01)+""#,
        ),
        (r#"def z "0*x=0";"#, "x-x=0"),
        (r#"def z "x%3=1";"#, "x-3*(x/3)=1"),
        (r#"eval "Ai,j j>=3 => ((Et t<0) & i=i)";"#, "<=> i=i"),
        (r#"def f(x,y) "(Et t<0) & x<y";"#, "<=> y=y"),
        (r#"eval "Ex,y y=1";"#, "Ex,y y=1 & x=x"),
        (r#"def far "Ix x>y";"#, "Am Ex x>m & x>y"),
        (r#"eval "En T[T[n]]=1";"#, "Ez z=T[n] & T[z]=@1"),
        (r#"eval "E.END .END=1";"#, "Ev v=1"),
        (r#"def a "RS[n]+T[m]=2";"#, "RS[n]+T[m]=2 & RS[n]+T[m]=2"),
        (r#"def h "3>=2*HOLE[x]";"#, "HOLE[x]=HOLE[x] & 3>="),
        (r#"def z "(T[n]/2)*x=y";"#, "x=x & T[n]/2*x=y"),
        (
            r#"morphism m "0->01 1->11"; minimize AB T; image V m AB;"#,
            "image V m ab",
        ),
        ("join J T[A] T[n];", "join J T[vA] T[vn]"),
        (r#"eval "Em HOLE[3]=m";"#, "HOLE[3]=HOLE[3] & HOLE[3]=m"),
        (r#"eval "?msd_fib En ONE[n]=@0";"#, "En n=n & ONE[n]=@0"),
        (
            r#"reg a msd_fib "0*11+"; eval "?msd_fib In $a(n)";"#,
            "In n=n & $a(n)",
        ),
    ] {
        let (lines, unchecked) = certified(&odd_home(), script);
        assert!(lines.contains(restated), "{script}\n{lines}");
        assert_eq!(unchecked, [""; 0], "{script}");
    }
}

#[test]
fn what_walnut_cannot_check_is_named() {
    for (script, reason) in [
        (
            r#"reg a {0,1} "10"; star b a; fixleadzero c b;"#,
            "leading zeros of b",
        ),
        (
            r#"reg a msd_2 "(10)*"; eval "$a(18)";"#,
            "leading zeros of a",
        ),
        (
            r#"word W[n] "?msd_10 n%2"; convert V msd_1000 W;"#,
            "1000 for a smaller power of 10",
        ),
        (
            r#"reg a msd_fib "1.0*"; def b "?msd_fib $a(x+3)";"#,
            "may repair wrongly",
        ),
        (
            r#"word W[n] "T[n]"; minimize W HOLE; eval "En W[n]=0";"#,
            "earlier meaning of W",
        ),
        ("join J T[b] RS[a];", "first appear"),
        ("join J SCA[x][x];", "repeated index"),
        ("alphabet W msd_2 MW;", "constant word"),
        ("convert C msd_2 T;", "another system"),
        ("rsplit S[] T;", "needs a sign"),
        (
            r#"def a "n=1"; reg b {0,1} "0*"; union c a b;"#,
            "the same systems",
        ),
        (r#"reverse R HOLE;"#, "no letter at some indices"),
        (
            r#"rsplit S[+] HOLE; eval "?msd_neg_2 An S[n]>0";"#,
            "where Walnut reads 0",
        ),
        (r#"eval "An T[n]<5000000000";"#, "in 32 bits"),
    ] {
        let (_, unchecked) = certified(&odd_home(), script);
        let last = unchecked.last().map_or("", String::as_str);
        assert!(last.contains(reason), "{script}\n{unchecked:?}");
    }
}

#[test]
fn a_certificate_leaves_no_made_up_name_in_its_session() {
    let mut session = Session::default();
    let folder = Home::empty();
    let certificate = session.certify(r#"word W[n] "T[2*n]"; def p "W[n]=1";"#, folder.path());
    assert_eq!(certificate.unwrap().reports().len(), 2);
    session.run_each("list;", |report| {
        assert!(!report.output().contains("_claimed") && !report.output().contains("PROBE"));
        ControlFlow::Continue(())
    });
    assert!(session.automaton("$p").is_ok());
}

#[test]
fn a_name_of_the_users_may_be_one_that_was_made_up() {
    let home = Home::empty();
    let (lines, _) = certified(
        &home,
        r#"def Even "n%2=0"; eval "$Even(2)"; def even "n%2=1"; eval "An $Even(2*n)";"#,
    );
    assert!(lines.contains("An $even_2(2*n)"), "{lines}");
    let (lines, _) = certified(
        &home,
        r#"word W[n] "T[n]"; reg a msd_2 "0*1"; concat zeros a a; eval "En $zeros(n) & n=3";
           word PROBE[n] "1-T[n]"; word V[n] "PROBE[n]"; def W_given "n=1";"#,
    );
    assert!(lines.contains("intersect zeros zeros_given"), "{lines}");
}

#[test]
fn a_script_sees_no_name_that_was_made_up() {
    let certify = |script| Session::default().certify(script, Home::empty().path());
    let error = certify(r#"word W[n] "T[n]"; eval "An W_given[n]<2";"#).unwrap_err();
    assert_eq!(error.kind(), DiagnosticKind::Name);
    let script = r#"count PROBE n "i<n & i<2"; word V[n] "T[n]"; word W[n] "PROBE[n]";
                    assert "En W[n]=2";"#;
    assert!(certify(script).is_ok());
}
