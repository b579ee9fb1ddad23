//! Gives each compound index a variable and an equation: `W[i+t]=1` is `Eu u=i+t & W[u]=1`.
//!
//! The new variables are left free, so the automaton has more tracks but needs no determinization.
//! It can have far fewer states, which makes it a better teacher for a lemma.

use crate::logic::Variables;
use crate::logic::plan::form::{Affine, Node};

/// A node in more variables, which becomes `node` once those are quantified by `E`. That quantifier
/// passes through `&` and `|`, so negations are first moved in to the atoms.
pub(in crate::logic::plan) fn with_index_tracks(node: &Node, variables: &Variables) -> Node {
    let spread = |part: &Node| with_index_tracks(part, variables);
    match node {
        Node::And(parts) => Node::and(parts.iter().map(spread)),
        Node::Letters(..) => {
            let atom = Indexed::of(node, variables);
            Node::and([atom.equations, atom.plain])
        }
        Node::Not(inner) => match &**inner {
            Node::And(parts) => Node::or(parts.iter().map(|part| spread(&part.clone().negated()))),
            Node::Letters(..) => {
                // An atom is also false where an index does not exist.
                let atom = Indexed::of(inner, variables);
                let fails = Node::and([atom.equations, atom.plain.negated()]);
                Node::or([atom.indices_exist.negated(), fails])
            }
            _ => node.clone(),
        },
        _ => node.clone(),
    }
}

/// A comparison of letters, taken apart.
struct Indexed {
    /// The comparison, with a variable for each index.
    plain: Node,
    equations: Node,
    indices_exist: Node,
}

impl Indexed {
    fn of(atom: &Node, variables: &Variables) -> Indexed {
        let mut equations = Vec::new();
        let mut indices_exist = Vec::new();
        let plain = atom.with_reads(&mut |read| {
            let mut plain = read.clone();
            for (track, index) in plain.arguments.iter_mut().enumerate() {
                if index.as_variable().is_some() {
                    continue;
                }
                let system = read.system(track);
                let name = Affine::variable(variables.temporary());
                equations.push(Node::is_zero(system, &index.minus(&name)));
                indices_exist.push(Node::is_number(system, index));
                *index = name;
            }
            plain
        });
        Indexed {
            plain,
            equations: Node::and(equations),
            indices_exist: Node::and(indices_exist),
        }
    }
}
