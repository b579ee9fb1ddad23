//! `walnut certify`: the literal evaluator, which follows Walnut, checks each certificate.

use crate::harness::{Folder, repository};

const CHECK: &str = "proof/Command Files/check.txt";

/// What `certify` printed, and the folder with its certificate in `proof`.
fn certified(script: &str) -> (String, Folder) {
    let home = Folder::new();
    home.write("script.txt", script);
    let outcome = home.walnut(&["certify", "script.txt", "-o", "proof"], "");
    assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
    (outcome.stdout, home)
}

/// The verdicts of the certificate. A sentence that the textbook method cannot decide fails.
fn verdicts(home: &Folder) -> Vec<String> {
    let arguments = [
        "--literal",
        "--max-memory=1G",
        "--home-dir=proof",
        "--session-dir=scratch",
        "check.txt",
    ];
    let outcome = home.walnut(&arguments, "");
    assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
    let lines = outcome
        .stdout
        .lines()
        .filter(|line| ["TRUE", "FALSE"].contains(line));
    lines.map(String::from).collect()
}

/// Returns its commands, without the comments.
#[track_caller]
fn check(home: &Folder) -> String {
    let script = home.read(CHECK);
    let commands: Vec<&str> = script
        .lines()
        .filter(|line| !line.starts_with('#'))
        .collect();
    let sentences = commands
        .iter()
        .filter(|line| line.starts_with("eval "))
        .count();
    assert!(sentences > 0);
    assert_eq!(verdicts(home), vec!["TRUE"; sentences], "{script}");
    commands.join("\n")
}

const FACTORS: &str = r#"def same "?msd_trib At t<n => TR[i+t]=TR[j+t]";"#;

#[test]
fn hard_quantifiers_become_lemmas() {
    for predicate in [
        "Au,v (u>=i & u<i+n & u+j=v+i) => TR[u]=TR[v]",
        "n>=1 & Ei Ab (b>=1 & b<n) => Et t<b & TR[i+t]!=TR[(i+n+t)-b]",
        "At t<n => TR[i+t]=TR[j-t]",
        "Ak,w (k<n & w+1>0) => TR[i+k]=TR[j+k]",
        "Et t<n & TR[(i+t)-b]!=TR[i+t]",
        "~Ei,n n>0 & At 2*t<=7*n => TR[i+t]=TR[i+n+t]",
        "~Eu,v $window(i,j,n,u,v) & TR[u]!=TR[v]",
    ] {
        let (printed, home) = certified(&format!(
            r#"def window "?msd_trib u>=i & u<i+n & v+i=u+j"; def r "?msd_trib {predicate}";"#
        ));
        assert!(printed.ends_with(" sentences\n"), "{printed}");
        assert!(check(&home).contains("eval lemma1_step"), "{predicate}");
    }
}

#[test]
fn an_altered_lemma_or_result_gives_false() {
    let (_, home) = certified(FACTORS);
    for name in ["lemma1_given", "same_claimed"] {
        let file = format!("proof/Automata Library/{name}.txt");
        let text = home.read(&file);
        let transitions = text
            .lines()
            .enumerate()
            .filter(|(_, line)| line.contains(" -> "));
        for (number, _) in transitions.step_by(20) {
            let mut lines: Vec<&str> = text.lines().collect();
            lines.remove(number);
            home.write(&file, &lines.join("\n"));
            assert!(
                verdicts(&home).contains(&"FALSE".to_string()),
                "{name} without line {number}"
            );
        }
        home.write(&file, &text);
    }
    check(&home);
}

#[test]
fn a_lemma_that_depends_on_padding_gives_false() {
    let (_, home) = certified(r#"word W[n] "?lsd_2 n<1";"#);
    // The letter 1 for the empty string alone.
    let word = "lsd_2\n0 1\n* -> 1\n1 0\n* -> 1\n";
    home.write("proof/Word Automata Library/W_given.txt", word);
    assert!(verdicts(&home).contains(&"FALSE".to_string()));
}

#[test]
fn what_walnut_lacks_is_translated() {
    let (printed, home) = certified(
        r#"def Even "n%2=0"; eval all "An $Even(n) | $Even(n+1)"; eval none "An T[n]=0";
           assert "$all() & ~$none()"; eval "Ex,y y=1"; eval "Ix,y x=3";
           def f(j,i) "j<i & T[T[i]+j]=1"; assert "Ai,j $f(j,i) => j<i"; inf f;
           def many "Ix x>y & x%3=y"; macro next "%0+1"; assert "Ax x<#next(x)";
           word D[n] "T[n+1]-T[n]"; word D[n] "D[n]*D[n]"; assert "An D[n]>=0";
           word EVEN[n] "$Even(n)"; word LATE[n] "T[n-1]"; word M[n] "T[T[n]+n]"; assert "En .EVEN[n]=LATE[n]";
           ost root [0] [1 2]; def small "?lsd_root x<3";
           morphism m "0->01 1->10"; promote P m; transduce S RUNSUM2 P; rsplit N[+] F;
           reg power msd_2 "0*1 0*"; union either power Even; def power "$power(n) & n>4";"#,
    );
    assert!(!printed.contains("not checked"), "{printed}");
    let commands = check(&home);
    for lacking in ["%", "\nword ", "\nassert ", "def f(", "T[T[", "$Even(", "#"] {
        assert!(!commands.contains(lacking), "{lacking} in {commands}");
    }
}

#[test]
fn words_and_functions_of_counts_are_checked_by_induction() {
    for script in [
        r#"count c i n "?msd_fib i<=u & u<i+n & F[u]=1"; word W[i][n] "c[i][n]-c[0][n]";"#,
        r#"count c n "u<n & T[u]=1"; count d[n] "c[2*n+1]-n"; word W d; guess $f c;"#,
        r#"count c n "u<n & T[u]=1"; word W[u] "3*T[u]+2*c[u-2]-u";"#,
        r#"count c[n] "sum{i: i<n: RS[i]}"; word W[n] "c[n]%4";"#,
        r#"count c n "u<n & v<2 & T[u+v]=1"; guess $f c;"#,
    ] {
        let (printed, home) = certified(script);
        let mut unchecked = printed
            .lines()
            .filter(|line| line.starts_with("not checked"));
        assert!(
            unchecked.all(|line| line.contains("the matrices")),
            "{printed}"
        );
        assert!(check(&home).contains("_step"));
    }
}

#[test]
fn words_are_checked_against_their_definitions() {
    for script in [
        r#"morphism g "0->011 1->0 2->01"; image W g TR; assert "?msd_W W[2]=1";"#,
        r#"morphism g "0->0 1->, 2->1"; image W g TR; convert $same msd_W msd_trib;"#,
        r#"beatty a "sqrt(3)"; beatty b "2-sqrt(3)" "3/2*sqrt(3)-3"; beatty c "5/3" "sqrt(2)";"#,
        r#"series F msd_3 9 "x/(1-x-x^2)"; series P lsd_2 8 "3^n";"#,
    ] {
        let (printed, home) = certified(script);
        // Walnut's files cannot say that the inner nodes of an image's tree have no letter.
        let printed = printed.replace("not checked: that no quantifier finds a letter", "");
        assert!(!printed.contains("not checked"), "{printed}");
        check(&home);
    }
}

#[test]
fn a_rational_bound_is_checked_and_the_rest_is_named() {
    let script = r#"bounds "n/p" "p>0 & Ei At t+p<n => T[i+t]=T[i+t+p]"; bounds "(T[n]-3)/(n-9)" "n<9";
        bounds "y/x" "x>0 & y>x"; density "T[n]=1"; eval "?msd_fib An n*sqrt(5)>=2*n";"#;
    let (printed, home) = certified(script);
    for part in [
        "the liminf, the limsup\n",
        "that the inf is approached",
        "a density is a limit",
        "no irrational numbers",
    ] {
        assert!(printed.contains(part), "{printed}");
    }
    let sentences = check(&home);
    for name in ["sup_not_passed", "sup_attained", "inf_not_attained"] {
        assert!(sentences.contains(name), "{sentences}");
    }
}

#[test]
fn a_count_without_an_induction_is_named() {
    for (script, reason) in [
        (
            r#"count c n "u<n & v<n"; word W[n] "c[n]%3";"#,
            "no induction",
        ),
        (r#"count c n "u<n"; word W[n] "(c[n-1]+1)%3";"#, "no value"),
        (
            r#"def p "u<n"; count c n "$p(n,u)"; def p "u<=n"; guess $f c;"#,
            "p has changed",
        ),
    ] {
        let (printed, _) = certified(script);
        assert!(printed.contains(reason), "{printed}");
    }
}

#[test]
fn what_cannot_be_checked_is_named() {
    let (printed, home) = certified(
        r#"morphism m "0->001 1->01"; numeration s m; assert "?msd_s ~En s[n]=1 & s[n+1]=1";
           count c n "i<n & T[i]=1"; word W[n] "digitsum(n)%2"; assert "An W[n]<=1";"#,
    );
    let unchecked: Vec<&str> = printed
        .lines()
        .filter_map(|line| line.strip_prefix("not checked: "))
        .collect();
    assert_eq!(unchecked.len(), 3, "{printed}");
    assert_eq!(
        unchecked[2],
        r#"`word W[n] "digitsum(n)%2"`: Walnut has no counts"#
    );
    let readme = home.read("proof/README.md");
    assert!(unchecked.iter().all(|item| readme.contains(item)));
    assert!(check(&home).contains("eval s_adds_step"));
}

#[test]
fn a_witness_is_put_in() {
    let script = r#"word G[n] "T[47*n]"; eval "Ei,n n>=3 & At t<2*n => G[i+t]=G[i+n+t]";"#;
    let (_, home) = certified(script);
    assert!(
        home.read(CHECK)
            .contains("It is settled by the choice i = ")
    );
    assert!(!check(&home).contains("lemma"));
}

#[test]
fn a_guess_is_certified_with_its_proof() {
    let home = Folder::new();
    let script = repository().join("examples/hofstadter/proof.txt");
    home.walnut(&["certify", script.to_str().unwrap(), "-o", "proof"], "")
        .success();
    assert!(check(&home).contains("eval g_unique"));
    assert_eq!(home.entries(""), ["proof", "scratch"]);
}

#[test]
fn nothing_is_written_after_a_failure_or_over_other_files() {
    let (_, home) = certified(r#"eval "1=1";"#);
    let certify_into = |folder| home.walnut(&["certify", "script.txt", "-o", folder], "");
    certify_into("proof").success();
    home.write("notes/README.md", "mine");
    assert!(certify_into("notes").stderr.contains("is no certificate"));
    assert_eq!(home.read("notes/README.md"), "mine");
    home.write("script.txt", r#"assert "1=2";"#);
    assert_eq!(certify_into("other").status, Some(1));
    assert!(!home.path().join("other").exists());
}

#[test]
fn a_call_is_not_written_out_where_its_argument_may_be_missing() {
    let (_, home) = certified(
        r#"def ne "?msd_trib ~(TR[a]=TR[b])";
           def r "?msd_trib Ek k<n & TR[i+k]!=TR[j+k] & $ne(k-1,1)";"#,
    );
    // The call is false at `k=0`, where its formula would be true.
    assert!(check(&home).contains("& $ne(k,1))"));
}

#[test]
fn no_file_of_an_earlier_certificate_stays_to_be_read() {
    let (_, home) = certified(r#"morphism m "0->001 1->0"; numeration s m;"#);
    home.write("proof/notes.txt", "mine");
    home.write(
        "script.txt",
        r#"ost s [0] [1 2]; assert "?msd_s An n<n+1";"#,
    );
    home.walnut(&["certify", "script.txt", "-o", "proof"], "")
        .success();
    assert_eq!(home.entries("proof/Custom Bases"), [""; 0]);
    assert_eq!(home.read("proof/notes.txt"), "mine");
    check(&home);

    let arguments = ["certify", "script.txt", "-o", "proof", "--home-dir=proof"];
    assert!(home.walnut(&arguments, "").stderr.contains("is the home"));
}
