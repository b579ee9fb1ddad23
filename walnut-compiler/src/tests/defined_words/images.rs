//! `image`, `numeration`, `convert` and `ost`.

use fastrand::Rng;
use walnut_automata::testing::seeds;

use super::{prefix, refusal};
use crate::tests::harness::{Home, run, session, session_after, stored, transcript};

const LENGTH: usize = 300;

fn rules(images: &[Vec<i32>]) -> String {
    let rule = |(letter, image): (usize, &Vec<i32>)| {
        format!(
            "{letter}->{},",
            String::from_iter(image.iter().map(i32::to_string))
        )
    };
    Vec::from_iter(images.iter().enumerate().map(rule)).join(" ")
}

fn random_images(rng: &mut Rng, letters: i32, longest: usize) -> Vec<Vec<i32>> {
    let image = |_| Vec::from_iter((0..rng.usize(..=longest)).map(|_| rng.i32(0..letters)));
    (0..letters).map(image).collect()
}

fn applied(images: &[Vec<i32>], word: &[i32]) -> Vec<i32> {
    word.iter()
        .flat_map(|&letter| images[letter as usize].clone())
        .collect()
}

#[test]
fn images_of_words_have_the_letters_of_their_blocks() {
    let mut made = 0;
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let old = rng
            .choice(["F", "T", "TR", "VTM", "KP", "MW", "BACK", "root"])
            .unwrap();
        let images = random_images(rng, 3, 3);
        let mut session = session_after("reverse BACK F; ost root [] [1 2];");
        let script = format!(r#"morphism g "{}"; image W g {old};"#, rules(&images));
        let expected = applied(&images, &prefix(&session, old, LENGTH));
        match session.try_run(&script) {
            Ok(_) => assert_eq!(prefix(&session, "W", expected.len()), expected, "{script}"),
            Err(error) => {
                // Only these have eigenvalues that an image can bring out.
                assert!(
                    ["VTM", "MW"].contains(&old) || expected.is_empty(),
                    "{script}: {error}"
                );
                continue;
            }
        }
        made += 1;
    }
    assert!(made > 30, "{made}");
}

#[test]
fn fixed_points_and_their_images_are_those_of_iteration() {
    let mut made = 0;
    for seed in seeds(80) {
        let rng = &mut Rng::with_seed(seed);
        let letters = rng.i32(2..=3);
        let [outer, mut inner] = [2, 2].map(|longest| random_images(rng, letters, longest));
        inner[0] = vec![0, rng.i32(0..letters)];
        let mut fixed_point = vec![0];
        for _ in 0..40 {
            fixed_point = applied(&inner, &fixed_point);
            fixed_point.truncate(LENGTH);
        }
        let morphisms = format!(
            r#"morphism g "{}"; morphism h "{}";"#,
            rules(&outer),
            rules(&inner)
        );
        for (command, expected) in [
            ("image W g h;", applied(&outer, &fixed_point)),
            ("numeration W h;", fixed_point),
        ] {
            let mut session = session_after(&morphisms);
            if session.try_run(command).is_ok() {
                assert_eq!(
                    prefix(&session, "W", expected.len()),
                    expected,
                    "{morphisms} {command}"
                );
                made += 1;
            }
        }
    }
    assert!(made > 30, "{made}");
}

#[test]
fn the_system_is_a_known_one_where_that_serves() {
    for (script, system) in [
        (
            r#"morphism h "0->012 1->02 2->1"; numeration W h;"#,
            "msd_2",
        ),
        (
            r#"morphism h "0->01 1->02 2->0"; numeration W h;"#,
            "msd_trib",
        ),
        (
            r#"morphism g "0->0 1->01 2->011"; morphism h "0->01 1->02 2->022"; image W g h;"#,
            "msd_pell",
        ),
        (r#"morphism g "0->0 1->011"; image W g T;"#, "msd_2"),
        (r#"morphism g "0->011 1->0 2->01"; image W g PI;"#, "msd_W"),
    ] {
        let mut session = session_after(script);
        assert_eq!(
            stored(&session, "W").tracks[0].to_string(),
            system,
            "{script}"
        );
        let both = r#"reverse B W; assert "?msd_W W[5]=W[5]"; assert "?lsd_W B[5]=B[5]";"#;
        run(&mut session, both);
    }
}

#[test]
fn a_word_without_a_system_is_refused_with_the_reason() {
    for (script, reason) in [
        (
            r#"morphism g "0->0 1->011"; image W g PD;"#,
            "eigenvalue of size 1.0000",
        ),
        (r#"morphism g "0->, 1->"; image W g T;"#, "finite"),
        (
            r#"morphism g "0->0 1->01"; image W g TR;"#,
            "no rule for the letter 2",
        ),
        (
            "convert $c msd_2 msd_fib;",
            "no automaton can keep them in step",
        ),
    ] {
        assert!(refusal(script).contains(reason), "{}", refusal(script));
    }
}

#[test]
fn a_conversion_keeps_numbers_and_letters() {
    let mut session = session_after(
        r#"morphism g "0->011 1->0 2->01"; image W g TR; convert $same msd_trib msd_W;
           convert V lsd_trib W; def odd "?msd_W n%2=1"; convert $moved msd_trib $odd;
           assert "?msd_trib $same(1000, ?msd_W 1000) & An $moved(n) <=> n%2=1";"#,
    );
    assert_eq!(prefix(&session, "V", LENGTH), prefix(&session, "W", LENGTH));
    run(
        &mut session,
        r#"assert "?msd_trib ~$same(1000, ?msd_W 1001)";"#,
    );
}

#[test]
fn another_name_for_a_system_lasts_until_either_name_changes() {
    let home = Home::empty();
    let own = r#"morphism g "0->011 1->0 2->01"; image W g TR; def old "?msd_W n=7";"#;
    run(&mut home.session(), own);
    run(
        &mut home.session(),
        r#"morphism g "0->0 1->01"; image W g F; beatty b "sqrt(3)";"#,
    );
    run(
        &mut home.session(),
        r#"assert "?msd_W En W[n]=F[n]"; assert "?lsd_b Ex x=3"; assert "?msd_sqrt3 $b(2,3)";"#,
    );
    let stale = home.session().try_run(r#"eval "$old(n)";"#).unwrap_err();
    assert!(
        stale
            .message()
            .contains("was made before msd_W was redefined"),
        "{stale}"
    );

    let mut session = home.session();
    run(&mut session, r#"beatty b "sqrt(3)"; ost sqrt3 [] [5];"#);
    assert!(session.try_run(r#"eval "?msd_b Ex x=3";"#).is_err());
    // Its files still hold the old system.
    run(
        &mut home.session(),
        r#"reg three msd_b "0*10"; assert "?msd_b $three(3)";"#,
    );
}

#[test]
fn a_system_that_an_earlier_release_has_saved_for_a_fixed_point_stays() {
    let morphism = r#"morphism h "0->012 1->02 2->1";"#;
    let tree = crate::formats::Morphism::parse(
        "0->012 1->02 2->1",
        crate::base::diagnostic::Span::new(0, 17),
    );
    let meter = &walnut_automata::meter::Meter::default();
    let files =
        walnut_automata::numeration::dumont_thomas(&tree.unwrap().tree(0, meter).unwrap(), meter)
            .unwrap();
    let text = |dfa: &walnut_automata::automata::Dfa| {
        let mut text = format!("{}\n", "{0,1,2} ".repeat(dfa.alphabet().tracks()));
        for state in dfa.state_ids() {
            text += &format!("{} {}\n", state.index(), dfa.label(state));
            for edge in dfa.row(state) {
                let digits = String::from_iter(
                    dfa.alphabet()
                        .digits(edge.symbol)
                        .map(|digit| format!("{digit} ")),
                );
                text += &format!("{digits}-> {}\n", edge.target.index());
            }
        }
        text
    };
    let home = Home::empty()
        .with_file("Custom Bases/msd_s.txt", text(&files.valid.unwrap()))
        .with_file("Custom Bases/msd_s_addition.txt", text(&files.adder));
    let mut session = home.session();
    run(
        &mut session,
        &format!(r#"{morphism} numeration s h; reg two msd_s "0*2"; assert "?msd_s $two(2)";"#),
    );
}

#[test]
fn ost_defines_the_sturmian_word_unless_the_name_is_taken() {
    for seed in seeds(20) {
        let rng = &mut Rng::with_seed(seed);
        let [before, period] =
            [0, 1].map(|least| Vec::from_iter((0..rng.usize(least..3)).map(|_| rng.u32(1..4))));
        let quotients = Vec::from_iter(before.iter().chain(period.iter().cycle()).take(40));
        let slope = quotients
            .iter()
            .rev()
            .fold(0.0, |rest, &&quotient| 1.0 / (f64::from(quotient) + rest));
        let floor = |n: usize| (n as f64 * slope).floor() as i32;
        let session = session_after(&format!("ost s [] [7]; ost s {before:?} {period:?};"));
        let expected = Vec::from_iter((0..LENGTH).map(|n| floor(n + 2) - floor(n + 1)));
        assert_eq!(
            prefix(&session, "s", LENGTH),
            expected,
            "{before:?} {period:?}"
        );
    }
    let script = r#"word s[n] "7"; ost s [] [2]; ost T [] [2]; assert "s[1]=7 & T[1]=1 & T[3]=0";"#;
    run(&mut session(), script);
}

#[test]
fn a_sturmian_word_of_any_period_has_images() {
    for (fraction, rules) in [
        ("[] [3 3 2]", ["1", "21"]),
        ("[2] [1 2]", ["011", "0"]),
        ("[1 3] [1 1 2 1]", ["", "10"]),
    ] {
        let [zero, one] = rules;
        let session = session_after(&format!(
            r#"ost S {fraction}; morphism g "0->{zero}, 1->{one}"; image W g S;"#
        ));
        let image_of = |letter: i32| {
            rules[usize::from(letter == 1)]
                .bytes()
                .map(|digit| i32::from(digit - b'0'))
        };
        let expected = Vec::from_iter(prefix(&session, "S", LENGTH).into_iter().flat_map(image_of));
        assert_eq!(
            prefix(&session, "W", expected.len()),
            expected,
            "{fraction}"
        );
    }
}

#[test]
fn a_file_without_notes_gets_a_warning_once_its_system_is_another_name() {
    let one = |system: &str| format!("{system}\n\n0 0\n0 -> 0\n1 -> 1\n\n1 1\n");
    for (system, before, redefinition) in [
        ("msd_fib", "", r#"beatty fib "sqrt(2)";"#),
        (
            "msd_fib",
            "",
            r#"morphism t "0->01 1->10"; numeration fib t;"#,
        ),
        ("msd_s", "ost s [] [3];", r#"beatty s "sqrt(2)";"#),
    ] {
        let home = Home::empty().with_file("Automata Library/old.txt", one(system));
        run(&mut home.session(), before);
        let mut session = home.session();
        run(&mut session, redefinition);
        for session in [&mut session, &mut home.session()] {
            let said = transcript(session, &format!(r#"eval "?{system} En $old(n)";"#));
            assert!(said.contains("has been redefined"), "{redefinition} {said}");
        }
    }
}
