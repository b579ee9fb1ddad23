//! What `walnut certify --lean` states, and what it refuses. `walnut-lean/test` has Lean check the proofs.

use crate::harness::{Folder, Outcome};

fn certified(home: &Folder, script: &str, flags: &[&str]) -> (Outcome, String) {
    home.write("script.txt", script);
    let arguments = [&["certify", "script.txt", "--lean", "-o", "project"], flags].concat();
    (
        home.walnut(&arguments, ""),
        home.read("project/Statement.lean"),
    )
}

#[test]
fn a_statement_says_on_the_natural_numbers_what_the_script_says() {
    for (script, expected) in [
        (
            r#"def same(i,j,n) "Ak k<n => T[i+k]=T[j+k]";"#,
            "def same (i j n : Nat) : Prop :=\n  ∀ k : Nat, k < n → T (i + k) = T (j + k)",
        ),
        (r#"eval "?lsd_fib An n+1>n";"#, "∀ n : Nat, n + 1 > n :="),
        (r#"eval "An T[n]=0";"#, "¬ ∀ n : Nat, T n = 0 :="),
        (
            r#"eval "En ~(n-1=n-1)";"#,
            "∃ n : Nat, ¬ (1 ≤ n ∧ n - 1 = n - 1) :=",
        ),
        (
            r#"eval "An n>0 => n-1<n";"#,
            "∀ n : Nat, n > 0 → n - 1 < n :=",
        ),
        (
            r#"eval "Ea,b a-b<5 & a-b<7";"#,
            "(b ≤ a ∧ a - b < 5) ∧ b ≤ a ∧ a - b < 7 :=",
        ),
        (r#"eval "An T[n]-1<1";"#, "(T n - 1 : Int) < 1 :="),
        (
            r#"eval "Ex x=1 | x=2 & x=3 => x=4 => x=5";"#,
            "((x = 1 ∨ x = 2) ∧ x = 3 → x = 4) → x = 5 :=",
        ),
        (
            r#"eval "Ex (Ex x=1) & ~(Ay y<x) ^ x=2";"#,
            "¬ ((∃ x : Nat, x = 1) ∧ ¬ (∀ y : Nat, y < x) ↔ x = 2) :=",
        ),
        (
            r#"eval "Ax,y (x+y)*2-(x+y)/3>=x%2";"#,
            "(x + y) / 3 ≤ (x + y) * 2 ∧ (x + y) * 2 - (x + y) / 3 ≥ x % 2 :=",
        ),
        (
            r#"eval "Ex x=1 | (x=2 & xor(x,and(x,x+1))=0)";"#,
            "x = 1 ∨ (x = 2 ∧ x ^^^ (x &&& (x + 1)) = 0) :=",
        ),
        (r#"eval "An 2**T[n]<=2";"#, "∀ n : Nat, 2 ^ T n ≤ 2 :="),
        (
            r#"eval "7/2=3 & 7%_2<0";"#,
            "7 / 2 = 3 ∧ (Int.fmod (7 : Int) (-2 : Int) : Int) < 0 :=",
        ),
        (
            r#"eval "Ax max(x-2,0)<=x";"#,
            "∀ x : Nat, (max (x - 2) 0 : Int).toNat ≤ x :=",
        ),
        (
            r#"eval "Ex min(x-2,0)=0";"#,
            "(min (x - 2) 0 : Int) ≥ 0 ∧ (min (x - 2) 0 : Int).toNat = 0 :=",
        ),
        (
            r#"eval "Ax,y abs(x-y)<=x+y";"#,
            "(x - y : Int).natAbs ≤ x + y :=",
        ),
        (
            r#"eval "An if(n=0,0,n-1)<=n";"#,
            "∀ n : Nat, (if n = 0 then 0 else n - 1) ≤ n :=",
        ),
        (
            r#"eval "En if(T[n]=0,0,n-1)=2";"#,
            "(¬ (T n = 0) → 1 ≤ n) ∧ (if T n = 0 then 0 else n - 1) = 2 :=",
        ),
        (
            r#"eval "Ax and(x,x)=x<<0";"#,
            "∀ x : Nat, x &&& x = x * 2 ^ 0 :=",
        ),
        (
            r#"word N[n] "if(T[n]=0,1,_1)";"#,
            "def N (n : Nat) : Int :=\n  if T n = 0 then 1 else -1",
        ),
        (r#"word T[n] "1-T[n]";"#, "def T : Nat → Nat := fixedPoint"),
        (r#"word V[n] "T[n-1]";"#, "if 1 ≤ n then T (n - 1) else 0"),
        (
            r#"eval s "1=1"; eval "~$s()";"#,
            "def s' : Prop :=\n  1 = 1",
        ),
        (
            r#"eval "Ix,y x=1";"#,
            "∃ x y : Nat, (bound < x ∨ bound < y) ∧ x = 1 :=",
        ),
        (
            r#"eval "In T[n]=1";"#,
            "∀ bound : Nat, ∃ n : Nat, bound < n ∧ T n = 1 :=",
        ),
        (
            r#"eval end "AT .T[T]<2";"#,
            "theorem end' :\n    ∀ T' : Nat, T T' < 2 :=",
        ),
        (
            r#"eval "?msd_trib TR[3]=2";"#,
            "def TR : Nat → Nat := fixedPoint [(0, [0, 1]), (1, [0, 2]), (2, [0])] 0",
        ),
    ] {
        let (outcome, statement) = certified(&Folder::new(), script, &[]);
        assert_eq!(outcome.status, Some(0), "{outcome:?}");
        assert!(
            statement.contains(expected) && !statement.contains("Given"),
            "{statement}"
        );
    }
}

#[test]
fn what_lean_cannot_have_is_named_and_fails_unless_it_is_allowed() {
    for (script, reason) in [
        (r#"eval "?msd_neg_2 Ex x<0";"#, "negative numbers"),
        (r#"eval "An digitsum(n)%2=T[n]";"#, "a count"),
        (
            r#"eval "Ax abs(x/_2)<=x";"#,
            "a number that may be negative",
        ),
        (r#"eval "Ex `(x=1)";"#, "reverses digits"),
        (
            r#"def m "(?lsd_2 x=1) & (?msd_2 x=2)";"#,
            "one variable in two systems",
        ),
        (r#"eval "Ax PR[x]=P[x]";"#, "one variable in two systems"),
        (r#"eval "min{m: F[m]=1}=1";"#, "in two systems"),
        (r#"eval "Ax PR[x+1]<2";"#, "digits of another system"),
        (
            r#"def m "(?lsd_2 x=1) & (?msd_2 y=2)";"#,
            "depends on their padding",
        ),
        (r#"reg r msd_2 "0*1"; eval "$r(1)";"#, "only as a table"),
        (
            r#"ost s [] [2]; eval "?msd_s s[0]=0";"#,
            "that the table of s is the result of",
        ),
        (
            r#"ost s [] [2]; word s[n] "?msd_s 1-s[n]";"#,
            "that the table of s is the result of",
        ),
        (
            r#"def s "1=1"; eval "$s()"; def s "?msd_neg_2 Ex x<0"; eval "$s()";"#,
            "Lean does not have its sentence",
        ),
        (
            r#"def a "T[n]=1"; def b "?lsd_2 n=0"; union u a b;"#,
            "in different systems",
        ),
        (
            r#"def a "T[n]=1"; def b "?lsd_2 n=0"; combine C a b=2;"#,
            "in different systems",
        ),
        (r#"density "T[n]=0";"#, "no real numbers"),
    ] {
        let (home, script) = (Folder::new(), format!(r#"{script} eval kept "An n>=0";"#));
        let (outcome, statement) = certified(&home, &script, &[]);
        assert!(
            outcome.status == Some(1) && outcome.stdout.contains(reason),
            "{outcome:?}"
        );
        assert!(
            statement.contains("NOT CHECKED") && statement.contains("theorem kept"),
            "{statement}"
        );
        assert_eq!(
            certified(&home, &script, &["--allow-unchecked"]).0.status,
            Some(0)
        );
    }
}

#[test]
fn a_step_before_a_functions_value_is_in_the_system_in_force() {
    for term in [
        "x+1+$g(y)",
        "x+1+min{k: ?lsd_2 k>y}",
        "max(x,3,$g(y))",
        "xor(x,3,$g(y))",
    ] {
        let certified_in = |system: &str| {
            let script = format!(r#"def g "?lsd_2 y=x+1"; eval "?{system} Ex,y {term}=4";"#);
            certified(&Folder::new(), &script, &[]).0
        };
        let mixed = certified_in("msd_2");
        assert!(
            mixed.status == Some(1) && mixed.stdout.contains("one term in two systems"),
            "{mixed:?}"
        );
        assert_eq!(certified_in("lsd_2").status, Some(0), "{term}");
    }
}

#[test]
fn a_table_has_a_definition_for_each_direction_that_it_is_read_in() {
    let home = Folder::new();
    // It accepts 0*110*10*, so 1101 is 13 in msd and 11 in lsd.
    let table = "{0,1}\n0 0\n0 -> 0\n1 -> 1\n1 0\n1 -> 2\n2 0\n0 -> 2\n1 -> 3\n3 1\n0 -> 3\n";
    home.write("Automata Library/r.txt", table);
    let script = r#"eval "?msd_2 $r(13)"; eval "?lsd_2 $r(11)"; eval "?msd_2 $r(25)";"#;
    let (outcome, statement) = certified(&home, script, &[]);
    assert_eq!(outcome.status, Some(0), "{outcome:?}");
    for expected in [" r 13 :=", " r' 11 :=", " r 25 :=", "lsdOutput"] {
        assert!(statement.contains(expected), "{statement}");
    }
}

#[test]
fn a_name_that_is_defined_again_has_its_new_meaning_though_its_automaton_is_the_same() {
    for (script, expected) in [
        (
            r#"def s "1=1"; eval "$s()"; def s "2=2"; eval "$s()";"#,
            ": Prop :=\n  2 = 2",
        ),
        (
            r#"def s "1=1"; def s "$s() & 3=3"; eval "$s()";"#,
            ": Prop :=\n  s' ∧ 3 = 3",
        ),
        (
            r#"def p "n=1"; reg p msd_2 "0*1"; eval "$p(1)";"#,
            "p is given by its table",
        ),
    ] {
        let statement = certified(&Folder::new(), script, &[]).1;
        assert!(statement.contains(expected), "{statement}");
    }
}

#[test]
fn a_project_replaces_only_an_earlier_one() {
    let home = Folder::new();
    certified(&home, r#"eval "1=1";"#, &[]);
    home.write("project/Proof/Part7.lean", "stale");
    assert_eq!(certified(&home, r#"eval "2=2";"#, &[]).0.status, Some(0));
    assert!(!home.path().join("project/Proof/Part7.lean").exists());
    let for_walnut = home.walnut(&["certify", "script.txt", "-o", "project"], "");
    assert!(
        for_walnut.stderr.contains("no certificate for Walnut"),
        "{for_walnut:?}"
    );
}

/// The proof decides the statement anew, and a predicate is refused unless that gives the script's automaton.
#[test]
fn random_terms_mean_in_the_statement_what_they_mean_in_the_script() {
    fn term(rng: &mut fastrand::Rng, depth: usize) -> String {
        if depth == 0 {
            return ["x", "y", "x", "2", "T[x]", "T[y]", "$half(x)"][rng.usize(..7)].to_string();
        }
        let [a, b, c] = [0; 3].map(|_| {
            let depth = rng.usize(..depth);
            term(rng, depth)
        });
        match rng.usize(..10) {
            0 => format!("min({a},{b})"),
            1 => format!("max({a},{b})"),
            2 => format!("abs({a}-{b})"),
            3 => format!("if({c}>1,{a},{b})"),
            4 => format!("({a}/2)"),
            5 => format!("({a}+{b})"),
            6 => format!("T[{a}]"),
            _ => format!("({a}-{b})"),
        }
    }
    let mut stated = 0;
    for seed in 0..60 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (left, right) = (term(rng, 3), term(rng, 1));
        let script =
            format!(r#"def half(n,h) "n=2*h"; def p "x+y>=0 & T[0]=0 & {left}<={right}";"#);
        let home = Folder::new();
        home.write("script.txt", &script);
        let outcome = home.walnut(&["certify", "script.txt", "--lean", "-o", "project"], "");
        assert!(
            !outcome.stdout.contains("not checked"),
            "{script} {outcome:?}"
        );
        stated += usize::from(outcome.status == Some(0));
    }
    assert!(stated > 40, "{stated}");
}

#[test]
fn a_budget_that_the_proof_exhausts_is_said_to_be_its_fault() {
    let home = Folder::new();
    home.write("script.txt", r#"eval "An n%100003<100003";"#);
    let arguments = [
        "certify",
        "script.txt",
        "--lean",
        "-o",
        "project",
        "--max-memory",
        "8M",
    ];
    let outcome = home.walnut(&arguments, "");
    assert!(
        outcome.status == Some(3) && outcome.stderr.contains("its certificate needs more"),
        "{outcome:?}"
    );
}
