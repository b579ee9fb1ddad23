//! A quantifier block, `E x,y,... c1 & c2 & ...`, which is the shape that the rewrites work on.
//!
//! Quantifiers of one kind commute, so the variables of a block may be eliminated in any order. To
//! have the most choice, a quantifier that is itself a conjunct joins the block around it:
//! `Ex P(x) & (Ey Q(x,y))` is the one block `Ex,y P(x) & Q(x,y)`.

use rustc_hash::FxHashMap;

use super::affine::Affine;
use super::node::Node;
use crate::logic::Var;

#[derive(Clone, Debug, PartialEq)]
pub(in crate::logic::plan) struct Block {
    /// The quantified variables, the outermost first.
    pub variables: Vec<Var>,
    pub conjuncts: Vec<Node>,
}

impl Block {
    /// Pulls up the quantifiers that stand directly in the conjunction. No two quantifiers bind the
    /// same variable, so none is captured.
    pub fn of(node: &Node) -> Block {
        let mut block = Block {
            variables: Vec::new(),
            conjuncts: Vec::new(),
        };
        block.absorb(node);
        block
    }

    fn absorb(&mut self, node: &Node) {
        match node {
            Node::Exists(variables, body, _) => {
                self.variables.extend(variables);
                self.absorb(body);
            }
            Node::And(parts) => {
                for part in parts {
                    self.absorb(part);
                }
            }
            Node::Constant(true) => {}
            conjunct => self.conjuncts.push(conjunct.clone()),
        }
    }

    /// The block with the same quantifier over another body. Variables that `body` lacks are
    /// dropped, and constraints on the same sum are merged.
    pub fn with_body(&self, body: Node) -> Block {
        let body = Node::and(merged(body.into_conjuncts()));
        let free = body.free_variables();
        let mut variables = self.variables.clone();
        variables.retain(|variable| free.binary_search(variable).is_ok());
        Block {
            variables,
            conjuncts: body.into_conjuncts(),
        }
    }

    pub fn with_conjuncts(&self, conjuncts: impl IntoIterator<Item = Node>) -> Block {
        self.with_body(Node::and(conjuncts))
    }

    pub fn body(&self) -> Node {
        Node::and(self.conjuncts.iter().cloned())
    }

    pub fn node(&self) -> Node {
        Node::exists(self.variables.clone(), self.body(), None)
    }

    /// The free variables, in increasing order.
    pub fn free_variables(&self) -> Vec<Var> {
        self.node().free_variables()
    }

    /// The quantified variable, if there is just one.
    pub fn only_variable(&self) -> Option<Var> {
        match self.variables[..] {
            [variable] => Some(variable),
            _ => None,
        }
    }

    /// The sums that its constraints say are at least zero, and that have `variable`.
    pub fn bounds(&self, variable: Var) -> impl Iterator<Item = Affine> {
        let constraints = self.conjuncts.iter().filter_map(Node::as_linear);
        let on_variable = constraints.filter(move |linear| linear.sum.has(variable));
        on_variable.flat_map(|linear| linear.inequalities())
    }

    pub fn has_equation_for(&self, variable: Var) -> bool {
        let mut constraints = self.conjuncts.iter().filter_map(Node::as_linear);
        constraints.any(|linear| linear.sum.has(variable) && linear.value().is_some())
    }
}

/// Intersects the constraints that bound the same sum.
fn merged(conjuncts: Vec<Node>) -> Vec<Node> {
    let mut result = Vec::new();
    let mut places = FxHashMap::default();
    for conjunct in conjuncts {
        if let Node::Linear(second) = &conjunct {
            let place = *places.entry(second.sum.clone()).or_insert(result.len());
            if let Some(Node::Linear(first)) = result.get(place) {
                let range = first.range.intersection(&second.range);
                result[place] = Node::linear(&second.system, &second.sum, &range);
                continue;
            }
        }
        result.push(conjunct);
    }
    result
}
