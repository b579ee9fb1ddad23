//! Runs generated cases on limited fuel, and counts those that need more.
//!
//! Now and then a random formula is enormous, so a test must be able to skip one. But a test that
//! skips many proves little while it still passes, so that is made a failure.

use std::collections::BTreeMap;

use walnut_automata::meter::Stop;

use crate::{Report, Session};

/// The share of its cases that a test may skip.
const MOST_SKIPPED_PERCENT: usize = 5;
/// The same for each number system, so that no system goes untested. A system has few cases, and
/// so its share varies more.
const MOST_SKIPPED_PERCENT_IN_ONE_SYSTEM: usize = 25;

pub struct Tally {
    /// What runs the cases.
    name: String,
    /// The steps that one case may take.
    fuel: u64,
    by_system: BTreeMap<&'static str, Counts>,
}

#[derive(Default)]
struct Counts {
    cases: usize,
    skipped: usize,
}

impl Tally {
    pub fn new(name: impl Into<String>, fuel: u64) -> Tally {
        Tally {
            name: name.into(),
            fuel,
            by_system: BTreeMap::new(),
        }
    }

    /// Runs one command. It may run out of fuel, which gives `None`, but fail in no other way.
    #[track_caller]
    pub fn attempt(
        &mut self,
        session: &mut Session,
        system: &'static str,
        command: &str,
    ) -> Option<Report> {
        session.fuel = self.fuel;
        let report = session.run(command).remove(0);
        session.fuel = u64::MAX;

        let counts = self.by_system.entry(system).or_default();
        counts.cases += 1;
        let mut diagnostics = report.diagnostics().iter();
        match diagnostics.find(|diagnostic| diagnostic.is_failure()) {
            None => Some(report),
            Some(failure) if failure.stop() == Some(Stop::OutOfFuel) => {
                counts.skipped += 1;
                None
            }
            Some(failure) => panic!("{failure}\nin {command}"),
        }
    }

    #[track_caller]
    pub fn assert_few_were_skipped(&self) {
        let mut total = Counts::default();
        for (system, counts) in &self.by_system {
            let name = format!("{} in {system}", self.name);
            counts.assert_skipped_at_most(MOST_SKIPPED_PERCENT_IN_ONE_SYSTEM, &name);
            total.cases += counts.cases;
            total.skipped += counts.skipped;
        }
        total.assert_skipped_at_most(MOST_SKIPPED_PERCENT, &self.name);
    }
}

impl Counts {
    #[track_caller]
    fn assert_skipped_at_most(&self, percent: usize, name: &str) {
        let Counts { cases, skipped } = *self;
        assert!(cases > 0, "{name} had no case");
        assert!(
            100 * skipped <= percent * cases,
            "{name} skipped {skipped} of {cases} cases, which is over {percent}%"
        );
    }
}

#[test]
#[should_panic(expected = "a test in msd_2 skipped 1 of 1 cases, which is over 25%")]
fn skipping_many_cases_is_a_failure() {
    let mut session = super::harness::session();
    let mut tally = Tally::new("a test", 1);
    let report = tally.attempt(&mut session, "msd_2", r#"def p "Ek n=99991*k";"#);
    assert!(report.is_none());
    tally.assert_few_were_skipped();
}
