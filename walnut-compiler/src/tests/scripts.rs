//! Where commands end, also when a quote or a terminator is missing.

use super::session;

/// For each command its verdict, `ok`, or the message of its error.
fn outcomes(script: &str) -> Vec<String> {
    let outcome = |report: crate::Report| {
        let error = report
            .diagnostics()
            .iter()
            .find(|diagnostic| diagnostic.is_failure());
        match (error, report.verdict()) {
            (Some(error), _) => error.message().to_string(),
            (None, Some(verdict)) => verdict.to_string(),
            (None, None) => "ok".to_string(),
        }
    };
    session().run(script).into_iter().map(outcome).collect()
}

#[test]
fn a_missing_closing_quote_costs_one_command() {
    for faulty in [
        "eval a \"1=1;\n",
        "eval a \"1=1::\n",
        "eval a “1=1;  \n\n",
        "eval a \"1=1 &\n 2=2;\n",
        "eval a \"1=1; # a note\n",
        "eval a \"1=1; a note\n",
        "eval a \"1=1; ",
        "eval a \"1=1\n",
        "reg a msd_2 \"0*;\n",
        "macro a \"%0=1;\n",
        "load \"a.txt;\n",
        "morphism m \"0->01\n1->10;\n",
        "morphism m \"0->01; 1->10; ",
    ] {
        let script = format!("{faulty}eval \"1=2\";\neval \"1=1 &\n2=2\";");
        assert_eq!(
            outcomes(&script),
            ["this quote is never closed", "false", "true"],
            "{faulty}"
        );
    }
}

#[test]
fn a_missing_opening_quote_costs_one_command() {
    let expected = ["expected a predicate in quotes, found `1`", "false"];
    assert_eq!(outcomes("eval a 1=1\";\neval \"1=2\";"), expected);
}

#[test]
fn what_only_looks_like_an_end_is_none() {
    let morphism = "morphism m \"0->01; 1->10\n\";\npromote W m; eval \"An W[n]=T[n]\";";
    assert_eq!(outcomes(morphism), ["ok", "ok", "true"]);
    assert_eq!(
        outcomes("eval \"Etest,list\ntest=1 &\n# eval \"1=2\";\nlist=2\";"),
        ["true"]
    );
    assert_eq!(
        outcomes("eval \"Ex: x=1\"; eval \"1=1\";"),
        ["expected a term or an operator, found `:`", "true"]
    );
}

#[test]
fn a_misspelt_command_after_another_is_an_error() {
    assert_eq!(
        outcomes(r#"eval "1=1"; asert "1=2";"#),
        ["true", "there is no command `asert`"]
    );
}
