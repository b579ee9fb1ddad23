//! A script says the same if each command runs in a session of its own, as the macro's items do.

use std::sync::Arc;

use super::harness::{run, session, transcript};
use crate::Session;
use crate::internal::{FrontEnd, Scope};

/// Does `work` in a new session that inherits `scope`, and adds its definitions to that.
fn apart<T>(scope: &mut Scope, work: impl FnOnce(&mut Session) -> T) -> T {
    let mut session = session();
    session.inherit(Arc::new(scope.clone()));
    let result = work(&mut session);
    scope.apply(&session.trace().changes);
    result
}

#[test]
fn every_kind_of_definition_is_inherited() {
    let script = r##"
        def same "Ak k<n => T[i+k]=T[j+k]";
        def mixed "(x<y <=> T[x]+1>2*RS[y]) & ~$same(x,y,2)";
        eval "$mixed(x+1,y) & y<9";
        def yes "1=1";
        eval "$yes()";
        reg signs {-1,1} "1*";
        describe $signs;
        reg loose msd_fib "0*11?";
        eval "?msd_fib $loose(n)";
        macro below "%0<%1";
        eval "#below(n,3)";
        morphism silver "0->001 1->0";
        numeration S silver;
        eval "?msd_S S[n]=1";
        def small "?lsd_S n<4";
        eval "?lsd_S $small(2*n)";
        word PART[n] "n-2 = 0";
        values PART 4;
        count c n "i<n & T[i]=1";
        count d[n] "c[n]-3*n";
        values d 8;
        numeration S silver;
        eval "?lsd_S $small(n)";
        ost S [0 3] [1];
        eval "?lsd_S $small(n)";
        def same "n=";
        eval "$same(1,2,3)";
        ost S [0];
        eval "?msd_S n=1";
        list;"##;
    let mut together = session();
    let mut scope = Scope::default();
    for command in script.lines() {
        let found = apart(&mut scope, |session| transcript(session, command));
        assert_eq!(found, transcript(&mut together, command), "{command}");
    }
}

#[test]
fn the_planner_sees_through_an_inherited_definition() {
    let definitions = [
        r#"def window "u>=i & u<i+n";"#,
        r#"def differ "T[a]!=T[b]";"#,
    ];
    let question = r#"eval "At $window(i,n,t) => ~$differ(t,t+p)"::"#;
    let routes = |log: String| -> Vec<String> {
        let lines = log.lines().map(str::trim);
        let routes = lines.filter_map(|line| line.strip_prefix("route: ")?.split(',').next());
        routes.map(String::from).collect()
    };
    let mut together = session();
    let mut scope = Scope::default();
    for definition in definitions {
        run(&mut together, definition);
        apart(&mut scope, |session| run(session, definition));
    }
    let found = routes(apart(&mut scope, |session| run(session, question)));
    assert!(
        found.iter().any(|route| route.contains("open")),
        "{found:?}"
    );
    assert_eq!(found, routes(run(&mut together, question)));
}
