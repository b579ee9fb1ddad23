//! Adds up a long sum two terms at a time.
//!
//! In `Ea,b,c,d n=a+b+c+d & P(a) & P(b) & P(c) & P(d)` every bucket has all five tracks. With
//! `u=a+b`, `v=u+c` and `n=v+d`, none has more than three. Each partial sum has exactly one value,
//! and its terms have one sign, so that value is a number.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::logic::plan::form::{Affine, Block, Node};
use crate::logic::{Var, Variables};

/// A sum of so many variables is left as it is.
pub(in crate::logic::plan) const MOST_IN_SHORT_SUM: usize = 3;

/// The block with partial sums of its own variables in the constraint at `place`.
pub(in crate::logic::plan) fn with_partial_sums(
    block: &Block,
    place: usize,
    variables: &Variables,
) -> Block {
    let linear = block.conjuncts[place]
        .as_linear()
        .expect("it is a constraint");
    let mut sum = linear.sum.clone();
    let mut conjuncts = block.conjuncts.clone();
    // The variables are listed in the order in which they can go.
    let mut order = Vec::new();
    for sign in [1, -1].map(BigInt::from) {
        let is_addend = |&variable: &Var| linear.sum.coefficient(variable).signum() == sign;
        let mut addends = block.variables.iter().copied().filter(is_addend);
        let Some(mut total) = addends.next() else {
            continue;
        };
        order.push(total);
        for addend in addends {
            order.push(addend);
            if sum.terms.len() <= MOST_IN_SHORT_SUM {
                continue;
            }
            let rest = sum.without(total).without(addend);
            total = variables.temporary();
            let named = rest.plus_multiple(&sign, &Affine::variable(total));
            conjuncts.push(Node::is_zero(&linear.system, &sum.minus(&named)));
            order.push(total);
            sum = named;
        }
    }
    conjuncts[place] = Node::linear(&linear.system, &sum, &linear.range);
    order.extend(
        block
            .variables
            .iter()
            .filter(|&&each| !linear.sum.has(each)),
    );
    Block {
        variables: order,
        conjuncts,
    }
}
