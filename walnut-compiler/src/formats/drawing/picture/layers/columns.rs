//! Gives each state a column, such that no arrow joins two states of one column.

use super::Figure;

/// The distance from one column of states to the next, with a column of labels between.
pub(super) const STRIDE: usize = 2;

/// Several assignments of columns to states, each with the start state alone in column 0.
pub(super) fn candidates(figure: &Figure) -> Vec<Vec<usize>> {
    let mut targets = vec![Vec::new(); figure.states.len()];
    for arrow in &figure.arrows {
        targets[arrow.from].push(arrow.to);
    }
    let by_number = (0..targets.len()).collect();
    let lowest_first = depth_first(&targets);
    targets.iter_mut().for_each(|row| row.reverse());
    let highest_first = depth_first(&targets);
    [lowest_first, highest_first, by_number]
        .iter()
        .map(|order| columns_in(order, figure))
        .collect()
}

/// The states in reverse postorder, in which only arrows that close a cycle point back.
fn depth_first(targets: &[Vec<usize>]) -> Vec<usize> {
    let mut is_seen = vec![false; targets.len()];
    let mut order = Vec::new();
    for root in 0..targets.len() {
        let mut finished = Vec::new();
        visit(root, targets, &mut is_seen, &mut finished);
        order.extend(finished.into_iter().rev());
    }
    order
}

fn visit(state: usize, targets: &[Vec<usize>], is_seen: &mut [bool], finished: &mut Vec<usize>) {
    if std::mem::replace(&mut is_seen[state], true) {
        return;
    }
    for &target in &targets[state] {
        visit(target, targets, is_seen, finished);
    }
    finished.push(state);
}

/// Of two states with an arrow between them, the earlier in `order` stands further left.
fn columns_in(order: &[usize], figure: &Figure) -> Vec<usize> {
    let mut position = vec![0; order.len()];
    for (index, &state) in order.iter().enumerate() {
        position[state] = index;
    }
    let mut earlier = vec![Vec::new(); order.len()];
    let mut later = vec![Vec::new(); order.len()];
    for arrow in figure.arrows.iter().filter(|arrow| !arrow.is_loop()) {
        let mut ends = [arrow.from, arrow.to];
        ends.sort_by_key(|&state| position[state]);
        let [left, right] = ends;
        earlier[right].push(left);
        later[left].push(right);
    }

    let mut column = vec![0; order.len()];
    for &state in &order[1..] {
        let last_before = earlier[state].iter().map(|&other| column[other]).max();
        column[state] = last_before.unwrap_or(0) + STRIDE;
    }
    // Moving a state towards most of its neighbours shortens its arrows.
    for &state in order[1..].iter().rev() {
        if later[state].len() > earlier[state].len()
            && let Some(first_after) = later[state].iter().map(|&other| column[other]).min()
        {
            column[state] = first_after - STRIDE;
        }
    }
    column
}
