//! Guards against cliffs. Work is counted in the meter's steps, which no machine changes.

use walnut_automata::testing::seeds;

use super::generator::{Generator, RangeGenerator, Reach, SETTINGS, home_for, range_definitions};
use super::harness::{Home, run, session, stored, with_times_masked};
use crate::Session;
use crate::logic::Strategy;

/// About 20 ms.
const SLACK: u64 = 6_000_000;
/// About a third of a second. Without its rewrite, each script below takes ten times that or more.
const MOST_STEPS: u64 = 100_000_000;

/// Runs the commands of a script, each on at most [`MOST_STEPS`]. Returns the steps of them all.
#[track_caller]
fn steps_in(session: &mut Session, script: &str) -> u64 {
    session.fuel = MOST_STEPS;
    let mut steps = 0;
    for command in script.split_inclusive(';') {
        run(session, command);
        steps += session.steps;
    }
    steps
}

const SAME: &str = r#"def same "?msd_trib At t<n => TR[i+t]=TR[j+t]";"#;

#[test]
fn a_property_written_out_costs_about_what_the_experts_phrasing_does() {
    let pairs = [
        [
            "Ek k+m<=n & $same(i,j+k,m)",
            "Ek k+m<=n & At t<m => TR[i+t]=TR[j+k+t]",
        ],
        [
            "n>=1 & Ei Ab (b>=1 & b<n) => ~$same(i,(i+n)-b,b)",
            "n>=1 & Ei Ab (b>=1 & b<n) => Et t<b & TR[i+t]!=TR[(i+n+t)-b]",
        ],
        [
            "Es s<=n & $same(i+s,j,n-s) & $same(i,(j+n)-s,s)",
            "Es s<=n & (At t+s<n => TR[i+s+t]=TR[j+t]) & (At t<s => TR[i+t]=TR[(j+n+t)-s])",
        ],
        ["$same(i,j,n)", "At t<n => Eu,v u=i+t & v=j+t & TR[u]=TR[v]"],
        [
            "$same(i,i+n,n) & $same(i,i+2*n,n)",
            "At,u (t<n & (u=t+n | u=t+2*n)) => TR[i+t]=TR[i+u]",
        ],
        [
            "$same(i,j,n) & $same(i,k,n)",
            "Au,v,w (u>=i & u<i+n & u+j=v+i & u+k=w+i) => (TR[u]=TR[v] & TR[u]=TR[w])",
        ],
    ];
    for [named, written_out] in pairs {
        let definition = |formula| format!(r#"def p "?msd_trib {formula}";"#);
        let expert = steps_in(&mut session(), &format!("{SAME}{}", definition(named)));
        let obvious = steps_in(&mut session(), &definition(written_out));
        assert!(
            obvious <= 3 * expert + SLACK,
            "{obvious} against {expert}: {written_out}"
        );
    }
}

#[test]
fn no_route_is_needed_from_the_user() {
    for script in [
        // Definitions.
        r#"def window "?msd_trib u>=i & u<i+n & v+i=u+j"; def eq "?msd_trib TR[a]=TR[b]";
           def p "?msd_trib Au,v $window(i,j,n,u,v) => $eq(u,v)";"#,
        // A constraint from outside.
        r#"def p "?msd_pisot4 n<=1 & Et t<2*n & t>2*a & PI[b+t]=PI[a+t]";"#,
        // A small witness, about a word of 300 states.
        r#"word G[n] "T[101*n]"; assert "Ei,n n>=3 & At t<2*n => G[i+t]=G[i+n+t]";"#,
        // The other direction.
        r#"reverse L TR; def p "?lsd_trib At t<n => L[i+t]=L[j+t]";"#,
        // The terms of a sum, where solving the equation would only do harm.
        r#"def p "?msd_trib Ex,y,z n=x+y+z & x<y & y<z & TR[x]=@2 & TR[y]=@2 & TR[z]=@2";"#,
        // A counter that must not go first.
        r#"def p "?msd_trib Et i<=t & t<j & Ed d>0 & TR[t]=TR[t+d] & TR[t]=TR[t+2*d]";"#,
        // An adder of 5,226 states.
        r#"morphism m "0->01 1->02 2->03 3->04 4->0"; numeration q m;
           def p "?msd_q At t<n => q[i+t]=q[j+t]";
           def p "?msd_q Ei At t<n => q[i+t]=q[(i+n)-(t+1)]";"#,
        // A range with holes.
        r#"assert "?msd_fib Aa,b,c,d,e,f,g (a<b & b<c & c<d & d<e & e<f & f<g &
           At (a<t & t<g & t!=b & t!=c & t!=d & t!=e & t!=f) => F[t]!=@1) => g<=a+18";"#,
    ] {
        steps_in(&mut session(), script);
    }
}

#[test]
fn a_word_on_a_set_of_symbols_is_planned() {
    let tribonacci = "{0,1}\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 0\n1 -> 2\n2 2\n0 -> 0\n";
    let home = Home::empty().with_file("Word Automata Library/W.txt", tribonacci);
    let expert = steps_in(&mut session(), SAME);
    for formula in [
        "At t<n => W[i+t]=W[j+t]",
        "Au (u>=i & u<i+n) => W[u]=W[(u+j)-i]",
        "~Eu,v W[u]!=W[v] & u>=i & u<i+n & u+j=v+i",
    ] {
        let script = format!(r#"def p "?msd_trib {formula}";"#);
        let steps = steps_in(&mut home.reading_session(), &script);
        assert!(
            steps <= 3 * expert + SLACK,
            "{steps} against {expert}: {formula}"
        );
    }
}

#[test]
fn planning_takes_at_most_twice_the_steps_of_the_literal_evaluator() {
    let mut cases = 0;
    let mut compared = 0;
    let mut losses = Vec::new();
    for setting in SETTINGS {
        let system = setting.system;
        let home = home_for(setting);
        let mut commands = Vec::new();
        for seed in seeds(6) {
            let formula = Generator::new(seed, setting, Reach::Everything).formula(2, 3);
            commands.push(format!(r#"def p "?{system} {formula}";"#));
        }
        let mut literal = home.reading_session();
        let mut planned = home.reading_session();
        if ["2", "fib"].contains(&setting.family()) {
            literal.try_run(&range_definitions(system)).unwrap();
            planned.try_run(&range_definitions(system)).unwrap();
            for seed in seeds(20) {
                let formula = RangeGenerator::new(seed, setting.words).formula();
                commands.push(format!(r#"def p "?{system} {formula}";"#));
            }
        }
        literal.strategy = Strategy::Literal;
        literal.fuel = MOST_STEPS / 2;
        cases += commands.len();
        for command in commands {
            if literal.run(&command)[0].failed() {
                continue;
            }
            compared += 1;
            planned.fuel = 2 * literal.steps + SLACK;
            if planned.run(&command)[0].failed() {
                losses.push(format!("{} steps literally: {command}", literal.steps));
            }
        }
    }
    assert!(10 * compared >= 8 * cases, "{compared} of {cases}");
    assert!(losses.is_empty(), "{}", losses.join("\n"));
}

/// The lines that the trace of a script has for the first race that `winner` wins. The numbers of
/// steps are masked, since the snapshot of the benchmarks keeps those.
fn race_won_by(winner: &str, script: &str) -> Vec<String> {
    let trace = with_times_masked(&run(&mut session(), script));
    let start = trace.find(&format!("route: {winner}")).unwrap();
    let mut lines = trace[start..].lines();
    let mut race = vec![lines.next().unwrap().to_string()];
    for line in lines.take_while(|line| line.contains("): ") && line.contains(". ")) {
        race.push(match line.split_once(" after ") {
            Some((start, _)) => format!("{start} after _ steps"),
            None => line.to_string(),
        });
    }
    race
}

#[test]
fn the_trace_ranks_the_routes_of_a_race_with_their_reasons() {
    let script = r#"eval "b<n & At t<b => T[i+t]=T[(i+n+t)-b]"::"#;
    assert_eq!(
        race_won_by("through a lemma", script),
        [
            "route: through a lemma, for Et t<b & ~T[t+i]=T[n+t+i-b] - _ms",
            "  1. through a lemma (good: a long range is read at a distance): won",
            "  2. on its indices (plain: the arguments have fewer additions): had no turn",
            "  3. as written (plain: it needs no rewrite): had no turn",
            "  4. within its context (poor: the context may only enlarge the product): had no turn",
        ]
    );
}

#[test]
fn the_trace_shows_how_an_outsider_beat_the_favourite() {
    let script = r#"word G[n] "T[37*n]"; assert "Ei,n n>=3 & At t<2*n => G[i+t]=G[i+n+t]"::"#;
    assert_eq!(
        race_won_by("by trying small values", script)[1..],
        [
            "  1. in the given direction (plain: it always applies): lost after _ steps",
            "  2. in the other direction (poor: nothing suggests smaller automata there): \
             lost after _ steps",
            "  3. by trying small values (poor: there may be no small witness): won after _ steps",
        ]
    );
}

#[test]
fn a_nondeterministic_file_and_a_pattern_get_the_race() {
    // Both say that the 30th digit from the end is 1, or else it is 0: 2^30 sets, and 31 states.
    const PLACE: usize = 30;
    let mut text = format!("{{0,1}}\n0 0\n* -> 0\n1 -> 1\n0 -> {}\n", PLACE + 1);
    for state in 1..=2 * PLACE {
        text += &match state % PLACE {
            0 => format!("{state} 1\n"),
            _ => format!("{state} 0\n* -> {}\n", state + 1),
        };
    }
    let home = Home::empty().with_file("Automata Library/long.txt", text);
    let mut session = home.reading_session();
    steps_in(
        &mut session,
        r#"def p "$long(x)";reg q {0,1} ".*1.{29}|.*0.{29}";"#,
    );
    assert_eq!(stored(&session, "p").dfa.states(), PLACE + 1);
    assert_eq!(stored(&session, "p").dfa, stored(&session, "q").dfa);
}
