//! Edits a block, and checks which items run again, and that the cache changes no result.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use super::{Cache, Place};
use crate::evaluate::evaluate;
use crate::input::Input;
use crate::job::Job;
use crate::outcome::Results;

/// A crate whose folder is also its home.
struct Project(TempDir);

impl Project {
    fn new() -> Project {
        Project(tempfile::tempdir().unwrap())
    }

    fn write(&self, name: &str, contents: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    fn results(&self, block: &str, cache_folder: &Path) -> Results {
        let mut input: Input = syn::parse_str(&format!("walnut; {block}")).unwrap();
        input.settings.crate_folder = self.0.path().into();
        input.settings.home = Some(self.0.path().into());
        let mut cache = Cache::at(Place {
            folder: cache_folder.into(),
            is_writable: true,
        });
        evaluate(&Job::new(&input), &mut cache)
    }

    /// A letter for each item: `c` if it was cached, `r` if it ran, and `F` if it ran and failed.
    /// The results must be those of a build without a cache, down to the steps.
    #[track_caller]
    fn build(&self, block: &str) -> String {
        let warm = self.results(block, &self.0.path().join("cache"));
        let cold = self.results(block, &self.0.path().join("no such folder/cache"));
        assert_eq!(warm.paths, cold.paths);
        let mut letters = String::new();
        for (index, outcome) in warm.outcomes.iter().enumerate() {
            assert_eq!(*outcome, cold.outcomes[index]);
            let steps = warm.steps[index];
            assert!(steps.is_none() || steps == cold.steps[index]);
            letters.push(match steps {
                None => 'c',
                Some(_) if outcome.errors.is_empty() => 'r',
                Some(_) => 'F',
            });
        }
        letters
    }

    #[track_caller]
    fn first_error(&self, block: &str) -> String {
        let results = self.results(block, &self.0.path().join("cache"));
        let mut errors = results.outcomes.iter().flat_map(|outcome| &outcome.errors);
        errors.next().unwrap().message.clone()
    }
}

/// Builds `block` with its `EDIT` replaced by each text in turn, and expects these letters.
#[track_caller]
fn check_edits(block: &str, edits: &[(&str, &str)]) {
    let project = Project::new();
    for (text, expected) in edits {
        let found = project.build(&block.replace("EDIT", text));
        assert_eq!(found, *expected, "with `{text}`");
    }
}

#[test]
fn an_edited_item_runs_without_what_it_calls() {
    let block = r#"
        def same "Ak k<n => T[i+k]=T[j+k]";
        fn square(i: u64, n: u64) = "n>0 & $same(i,i+n,n)";
        theorem t = "Ei $square(i,EDIT)";
        static OTHER = "n<3";"#;
    let edits = [("1", "rrrr"), ("1", "cccc"), ("2", "ccrc"), ("5", "ccFc")];
    check_edits(block, &edits);
}

#[test]
fn a_new_meaning_reruns_what_rests_on_it_and_a_new_wording_does_not() {
    let block = r#"def a "EDIT"; def b "Ek $a(k) & n=k+1"; theorem t = "$b(3)"; def c "n=1";"#;
    let edits = [
        ("Ek n=2*k", "rrrr"),
        ("Ek n=3*k", "rrFc"),
        ("Ek n=2*k", "cccc"),
        ("Em n=m+m", "rccc"),
        ("n=", "FFFc"),
    ];
    check_edits(block, &edits);
}

#[test]
fn every_kind_of_definition_is_a_dependency() {
    let changes = |block: &str, right: &str, wrong: &str| {
        let items = block.matches(';').count();
        let failure = "r".repeat(items - 1) + "F";
        let (ran, cached) = ("r".repeat(items), "c".repeat(items));
        check_edits(block, &[(right, &ran), (wrong, &failure), (right, &cached)]);
    };
    changes(r##"macro m "%0<EDIT"; assert "#m(3)";"##, "4", "3");
    changes(r#"reg r {0,1} "0*EDIT"; assert "$r(2)";"#, "10", "11");
    changes(r#"word W[n] "n%EDIT"; assert "W[3]=0";"#, "3", "2");
    changes(r#"fn f(n: u8) = "n=EDIT"; assert "$f(1)";"#, "1", "2");
    let morphism = r#"morphism m "0->01 1->EDIT"; promote W m; assert "W[3]=0";"#;
    changes(morphism, "10", "11");
    let count = r#"count c n "i<EDIT & i<n"; word W c; assert "W[9]=2";"#;
    changes(count, "2", "3");
    let system = r#"ost s [0 EDIT] [1]; reg r lsd_s "010*"; assert "?lsd_s $r(3)";"#;
    changes(system, "3", "4");
}

#[test]
fn a_name_that_was_absent_is_a_dependency() {
    let word = [("", "r"), (r#"word T[n] "1+n%2";"#, "rF"), ("", "c")];
    check_edits(r#"EDIT assert "T[0]=0";"#, &word);
    let system = [("", "rr"), ("ost fib [0 3] [1];", "rrF"), ("", "cc")];
    check_edits(
        r#"EDIT reg r msd_fib "0*10"; assert "?msd_fib $r(2)";"#,
        &system,
    );
    // A `def` takes precedence over a `fn`, and two `fn`s leave the name without a meaning.
    let offers = [
        ("", "rr"),
        (r#"def f "n=2";"#, "rrF"),
        (r#"fn f(n: u16) = "n=1";"#, "rrF"),
        ("", "cc"),
    ];
    check_edits(r#"EDIT fn f(n: u8) = "n=1"; assert "$f(1)";"#, &offers);
}

#[test]
fn a_constant_is_a_dependency_of_the_items_that_can_read_it() {
    let project = Project::new();
    project.write("facts.txt", r#"assert "N=1";"#);
    let block = r##"macro m "N=1"; assert "N=1"; assert "#m()"; load facts.txt; assert "1=1";"##;
    let with = |constant: &str| project.build(&format!("{constant} {block}"));
    assert_eq!(with("const N: u8 = 1;"), "rrrrrr");
    assert_eq!(with("const N: u8 = 2;"), "crFFFc");
    assert_eq!(with("use N = 3 - 2;"), "cccccc");
    assert_eq!(with(""), "rFFFc");
}

#[test]
fn the_settings_are_a_dependency() {
    let edits = [("", "r"), (r#"max_memory "1G";"#, "r"), ("", "c")];
    check_edits(r#"EDIT def a "n=1";"#, &edits);
}

#[test]
fn a_redefined_system_outdates_what_was_made_in_it() {
    let block = r#"ost s [0 3] [1]; def a "?msd_s n=3"; EDIT assert "?msd_s $a(3)";"#;
    let (same, other) = ("ost s [0 3] [1];", "ost s [0 4] [1];");
    check_edits(block, &[("", "rrr"), (same, "ccrc"), (other, "ccrF")]);

    let project = Project::new();
    let outdated = "the automaton `a` was made before msd_s was redefined";
    let error = project.first_error(&block.replace("EDIT", other));
    assert!(error.starts_with(outdated), "{error}");
    project.write("again.txt", &format!(r#"{other} assert "?msd_s $a(3)";"#));
    let error = project.first_error(r#"ost s [0 3] [1]; def a "?msd_s n=3"; load again.txt;"#);
    assert!(error.starts_with(outdated), "{error}");
}

#[test]
fn a_file_that_appears_changes_or_goes_is_noticed() {
    let project = Project::new();
    let block = r#"def zero "T[n]=0"; assert "$zero(0)"; def other "n=1";"#;
    let word = "Word Automata Library/T.txt";
    assert_eq!(project.build(block), "rrr");
    project.write(word, "msd_2\n0 1\n* -> 0");
    assert_eq!(project.build(block), "rFc");
    assert_eq!(project.build(block), "cFc");
    project.write(word, "msd_2\n0 0\n* -> 0");
    assert_eq!(project.build(block), "rrc");
    fs::remove_file(project.0.path().join(word)).unwrap();
    assert_eq!(project.build(block), "rcc");
}

#[test]
fn a_script_and_a_listed_folder_are_dependencies() {
    let project = Project::new();
    let block = r#"load defs.txt; assert "$a(1)"; assert "$b(2)";"#;
    project.write("defs.txt", r#"def a "n=1"; def b "n=2";"#);
    assert_eq!(project.build(block), "rrr");
    project.write("defs.txt", r#"def a "n=1"; def b "n=3";"#);
    assert_eq!(project.build(block), "rcF");

    project.write("Macro Library/first.txt", "1=1");
    assert_eq!(project.build("list;"), "r");
    assert_eq!(project.build("list;"), "c");
    project.write("Macro Library/second.txt", "1=1");
    assert_eq!(project.build("list;"), "r");
}

#[test]
fn one_text_in_several_scopes_has_an_entry_for_each() {
    let block = r#"def a "n<EDIT"; assert "$a(0)";"#;
    check_edits(block, &[("1", "rr"), ("2", "rr"), ("1", "cc"), ("2", "cc")]);
}

#[test]
fn a_damaged_cache_is_no_obstacle() {
    let project = Project::new();
    let block = r#"def a "n=1"; assert "$a(1)";"#;
    assert_eq!(project.build(block), "rr");
    for file in fs::read_dir(project.0.path().join("cache")).unwrap() {
        fs::write(file.unwrap().path(), [0xff; 40]).unwrap();
    }
    assert_eq!(project.build(block), "rr");
    assert_eq!(project.build(block), "cc");
}

#[test]
fn an_item_that_cfg_may_drop_cannot_keep_the_others_from_being_checked() {
    let project = Project::new();
    let block = r#"timeout "1ms";
        #[cfg(any())] fn endless(n: u64) = "Ei T[1000003*n+i]!=RS[999983*i+n]";
        theorem wrong = "1=2";"#;
    let results = project.results(block, &project.0.path().join("cache"));
    assert!(results.outcomes.iter().all(|item| !item.errors.is_empty()));
}
