//! The strongly connected components of a graph, by Tarjan's algorithm.

/// Each component comes after all those that it leads to.
pub(super) fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // For each open node, the least place on the stack that it is known to reach. Places count from 1.
    let mut lowest = vec![UNSEEN; successors.len()];
    let (mut stack, mut found) = (Vec::new(), Vec::new());
    for root in 0..successors.len() {
        let mut calls = Vec::from_iter((lowest[root] == UNSEEN).then_some((root, 0, stack.len())));
        while let Some((node, next, below)) = calls.pop() {
            if lowest[node] == UNSEEN {
                stack.push(node);
                lowest[node] = stack.len();
            }
            match successors[node].get(next) {
                Some(&target) if lowest[target] == UNSEEN => {
                    calls.extend([(node, next, below), (target, 0, stack.len())])
                }
                Some(&target) => {
                    lowest[node] = lowest[node].min(lowest[target]);
                    calls.push((node, next + 1, below));
                }
                None if lowest[node] == below + 1 => {
                    let component = stack.split_off(below);
                    component.iter().for_each(|&member| lowest[member] = DONE);
                    found.push(component);
                }
                None => {}
            }
        }
    }
    found
}
