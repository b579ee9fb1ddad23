//! How many bytes the tables of a `fn` have.

use super::harness::session;
use crate::codegen::TableSize;
use crate::session::{FrontEnd, Subject, Variable};

fn bytes(predicate: &str, size: TableSize) -> usize {
    let n = Variable {
        name: "n".to_string(),
        is_signed: false,
        bits: Some(u64::BITS),
    };
    let mut session = session();
    session.settings().table_size = size;
    let (_, compiled) = session.compile(predicate, &Subject::Test(vec![n]), None);
    compiled.unwrap().tables.len()
}

#[test]
fn a_shortcut_is_all_that_its_function_carries() {
    let is_leap = "n%4=0 & (n%100!=0 | n%400=0)";
    assert!((400..600).contains(&bytes(is_leap, TableSize::Fast)));
    assert!(bytes("?msd_fib Ek n=7*k", TableSize::Fast) < 200);
}

#[test]
fn small_tables_are_several_times_smaller() {
    for (predicate, most) in [("T[47*n]=1", 700), ("?msd_fib FTM[n]=1", 3000)] {
        let [small, fast] = [TableSize::Small, TableSize::Fast].map(|size| bytes(predicate, size));
        assert!(
            small < most && 5 * small < fast,
            "{predicate}: {small} and {fast}"
        );
    }
}
