//! `guess` from tables, and what it says of its evidence.

use crate::tests::harness::{Home, run, transcript};

fn table(side: usize, cell: impl Fn(usize, usize) -> Option<u32>) -> String {
    let row = |place: usize| {
        let (i, j) = (place / side, place % side);
        cell(i, j).map(|value| format!("{i},{j},{value}\n"))
    };
    (0..side * side).filter_map(row).collect()
}

#[test]
fn the_losing_positions_of_wythoffs_game_are_found_and_proved() {
    let lower = |n: usize| (n + (5 * n * n).isqrt()) / 2;
    let is_losing = |i: usize, j: usize| Some((i.min(j) == lower(i.abs_diff(j))).into());
    let home = Home::empty().with_file("game.csv", table(100, is_losing));
    let script = r#"guess L "game.csv";
        assert "?msd_fib Ax,y L[x][y]=1 <=> ~Ed d>0 & (L[x-d][y]=1 | L[x][y-d]=1 | L[x-d][y-d]=1)";"#;
    run(&mut home.session(), script);
}

#[test]
fn a_triangle_is_filled_with_zeros() {
    let odd = |n: usize, k: usize| (k <= n).then_some((n & k == k).into());
    let home = Home::empty().with_file("pascal.txt", table(32, odd));
    let script = r#"guess B lsd_2 "pascal.txt"; assert "?lsd_2 An,k B[n][k]=1 <=> and(n,k)=k";"#;
    assert!(run(&mut home.session(), script).contains("496 cells that it does not list"));
}

#[test]
fn a_faulty_table_is_refused() {
    let sums = table(16, |i, j| Some(((i + j) % 2) as u32));
    for (text, command, reason) in [
        (format!("{sums}3,3,0\n"), "guess W", "had a row already"),
        (format!("{sums}3,0\n"), "guess W", "must be 2 indices"),
        (
            sums.replace("\n14,3,1\n", "\n14,3,0\n"),
            "guess W",
            "every cell but (14, 3)",
        ),
        (sums.clone(), "guess $f", "only a word"),
        (
            table(16, |i, j| Some((i * j) as u32)),
            "guess W",
            "table of 16 by 16",
        ),
    ] {
        let home = Home::empty().with_file("t.txt", text);
        let error = home
            .session()
            .try_run(&format!(r#"{command} "t.txt";"#))
            .unwrap_err();
        assert!(error.message().contains(reason), "{error}");
    }
}

#[test]
fn a_guess_that_is_still_growing_is_doubted_and_right_terms_are_not_blamed() {
    let mut chacon = vec![0];
    while chacon.len() < 10_000 {
        chacon = chacon
            .iter()
            .flat_map(|&letter| if letter == 0 { &[0, 0, 1, 0][..] } else { &[1] })
            .copied()
            .collect();
    }
    let home = Home::empty().with_file("chacon.txt", format!("{:?}", &chacon[..10_000]));
    let mut session = home.session();
    let said = transcript(&mut session, r#"guess C msd_3 "chacon.txt";"#);
    assert!(
        said.contains("weakest transition is used 12 times")
            && said.contains("had not stopped growing"),
        "{said}"
    );

    run(&mut session, r#"series C msd_2 64 "y = 1 + x*y^2";"#);
    for length in [300, 1000, 2500, 5000, 9000] {
        let terms = Vec::from_iter(
            super::prefix(&session, "C", length)
                .into_iter()
                .map(i64::from),
        );
        if let Err(error) = session.guess("G msd_2", 0, &terms) {
            assert!(
                !error.hint().unwrap().contains("check"),
                "{length}: {error}"
            );
        }
    }
}

#[test]
fn rows_at_negative_indices_are_left_out() {
    let sums = table(16, |i, j| Some(((i + j) % 2) as u32));
    let home = Home::empty().with_file("t.txt", format!("-1,0,7\n0,-1,7\n{sums}"));
    run(
        &mut home.session(),
        r#"guess W "t.txt"; assert "Ai,j W[i][j]=(i+j)%2";"#,
    );
}
