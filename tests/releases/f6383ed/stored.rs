//! A home that the release wrote, with a file of every kind.

use std::path::Path;

use walnut_compiler::{Options, Session};

/// What the last command prints. There may be no error and no warning.
fn answer(script: &str) -> String {
    let mut options = Options::default();
    options.home = Some(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/releases/f6383ed/home"));
    let mut reports = Session::new(options).run(script);
    for report in &reports {
        assert_eq!(report.diagnostics(), [], "{script}");
    }
    reports.pop().unwrap().output().to_string()
}

#[test]
fn every_file_opens_whole() {
    for (script, expected) in [
        (
            r#"eval "Ai,j,n $same(i,j,n) <=> Ak k<n => T[i+k]=T[j+k]";"#,
            "TRUE\n",
        ),
        (r#"eval "$sentence()";"#, "TRUE\n"),
        ("values $negative;", "-3\n"),
        ("test signs 2;", "[10]\n[10][-1]\n"),
        (r#"eval "An STEP[n]=T[n+1]-T[n]";"#, "TRUE\n"),
        (r#"eval "?msd_fib Ax,y GRID[x][y]=F[x]+2*F[y]";"#, "TRUE\n"),
        (
            r#"eval "?msd_pell (An ONES[n]=1) & ~En ONES[n]=0";"#,
            "TRUE\n",
        ),
        (r#"eval "An CHANGES[n+1]=1 <=> T[n]!=T[n+1]";"#, "TRUE\n"),
        (r##"eval "#below(1,2) & ~#below(2,2)";"##, "TRUE\n"),
        ("promote W wide; values W 6;", "0, 10, -1, 0, 0, 0\n"),
        (
            "numeration again silver; values again 8;",
            "0, 0, 1, 0, 0, 1, 0, 0\n",
        ),
        ("transduce W changes PD; values W 6;", "1, 1, 1, 0, 0, 1\n"),
        ("values $five;", "5\n"),
        (r#"eval "?msd_root An ODD[n]=1 <=> Ek n=2*k+1";"#, "TRUE\n"),
        ("values own 8;", "0, 0, 1, 0, 0, 1, 0, 0\n"),
        (r#"eval "?lsd_own Ex 3*x=21";"#, "TRUE\nwitness: x = 7\n"),
        (r#"count c n "i<n & T[i]=1"; equal c ones;"#, "TRUE\n"),
        (
            r#"count c a b "?lsd_root a<=i & i<b"; equal c between;"#,
            "TRUE\n",
        ),
        ("ost root [0 1] [2 3]; values $five;", "5\n"),
    ] {
        assert_eq!(answer(script), expected, "{script}");
    }
}
