//! Lays a formula out for the search, as nested loops.
//!
//! A block becomes one loop, or *level*, for each variable. Each conjunct is tested in the first
//! level at which all its variables have values, so that a bad choice is dropped early. The
//! constraints also give each loop its bounds.

use num_traits::{Signed, Zero};

use crate::logic::Var;
use crate::logic::plan::form::{Affine, Block, Node};

/// The search recurses once for each variable of a block, so it refuses a block with more than
/// this.
const MOST_LEVELS: usize = 32;

pub(super) enum Test {
    /// A constant, a constraint, a call or a comparison of letters.
    Atom(Node),
    Not(Box<Test>),
    And(Vec<Test>),
    Iff(Box<[Test; 2]>),
    Exists(Vec<Level>),
}

/// One variable of a block.
pub(super) struct Level {
    pub variable: Var,
    /// Sums of this and earlier variables that are at least zero in every solution.
    pub bounds: Vec<Affine>,
    /// The conjuncts in which this variable is the last to get a value.
    pub test: Test,
    /// Whether a solution stays one if the variable goes down to its least value. Then no other
    /// value need be tried. That is so for `n` in `En n>=8 & At t<n => ...`.
    pub is_best_at_least: bool,
}

impl Test {
    /// `None` if the formula is not fit for a search.
    pub fn of(node: &Node) -> Option<Test> {
        Some(match node {
            Node::Not(inner) => Test::Not(Box::new(Test::of(inner)?)),
            Node::And(parts) => Test::all(parts.iter().collect())?,
            Node::Iff(sides) => Test::Iff(Box::new([Test::of(&sides[0])?, Test::of(&sides[1])?])),
            Node::Exists(..) => {
                let block = Block::of(node);
                Test::of_block(&block.variables, &block.conjuncts)?
            }
            atom => {
                // Counting up from zero would miss the negative numbers.
                let mut is_natural = true;
                atom.for_each_sum(&mut |_, system, _| is_natural &= !system.has_negatives());
                is_natural.then(|| Test::Atom(atom.clone()))?
            }
        })
    }

    /// A conjunction, with the conjuncts that are cheapest to test first.
    fn all(mut conjuncts: Vec<&Node>) -> Option<Test> {
        conjuncts.sort_by_key(|conjunct| (conjunct.has_quantifier(), !conjunct.is_linear()));
        let tests = conjuncts.into_iter().map(Test::of);
        Some(Test::And(tests.collect::<Option<_>>()?))
    }

    /// `E variables. conjuncts`
    pub fn of_block(variables: &[Var], conjuncts: &[Node]) -> Option<Test> {
        if variables.len() > MOST_LEVELS {
            return None;
        }
        let conjuncts = Node::and(conjuncts.iter().cloned()).into_conjuncts();
        let mut by_level = vec![Vec::new(); variables.len()];
        for conjunct in &conjuncts {
            let last = variables
                .iter()
                .rposition(|&variable| conjunct.mentions(variable));
            by_level[last.unwrap_or(0)].push(conjunct);
        }
        let mut levels = Vec::new();
        for (index, tested) in by_level.into_iter().enumerate() {
            levels.push(Level {
                variable: variables[index],
                bounds: bounds(variables[index], &variables[index + 1..], &conjuncts),
                test: Test::all(tested)?,
                is_best_at_least: is_best_at_least(
                    variables[index],
                    &variables[index + 1..],
                    &conjuncts,
                ),
            });
        }
        Some(Test::Exists(levels))
    }
}

/// The bounds on `variable` that can be computed before the `later` variables have values. A sum
/// that subtracts a later variable stays at least zero without it. A sum that adds one gives no
/// bound.
fn bounds(variable: Var, later: &[Var], conjuncts: &[Node]) -> Vec<Affine> {
    let constraints = conjuncts.iter().filter_map(Node::as_linear);
    let mut bounds = Vec::new();
    for mut sum in constraints.flat_map(|linear| linear.inequalities()) {
        if sum.has(variable)
            && later
                .iter()
                .all(|&other| !sum.coefficient(other).is_positive())
        {
            sum.terms.retain(|(other, _)| !later.contains(other));
            bounds.push(sum);
        }
    }
    bounds
}

fn is_best_at_least(variable: Var, later: &[Var], conjuncts: &[Node]) -> bool {
    conjuncts.iter().all(|conjunct| {
        // The least value satisfies a constraint without later variables, since that is a bound.
        let is_bound = conjunct.is_linear() && !later.iter().any(|&other| conjunct.mentions(other));
        is_bound || keeps_truth_downwards(conjunct, variable, true)
    })
}

/// Whether `node`, if it has this `truth`, still has it for every lesser value of `variable`.
fn keeps_truth_downwards(node: &Node, variable: Var, truth: bool) -> bool {
    match node {
        Node::Linear(linear) => linear.inequalities().all(|side| {
            let coefficient = side.coefficient(variable);
            coefficient.is_zero() || coefficient.is_negative() == truth
        }),
        Node::Not(inner) => keeps_truth_downwards(inner, variable, !truth),
        Node::And(parts) => parts
            .iter()
            .all(|part| keeps_truth_downwards(part, variable, truth)),
        Node::Exists(_, body, _) => keeps_truth_downwards(body, variable, truth),
        other => !other.mentions(variable),
    }
}
