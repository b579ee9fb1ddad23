//! A learner that needs only membership queries, for a language that has no automaton to inspect.
//!
//! This is the textbook form of the algorithm that [`learner`](super::learner) specializes:
//! Angluin's, with Kearns and Vazirani's discrimination tree and Rivest and Schapire's binary
//! search of a counterexample. Prefixes and suffixes are plain strings here, and the teacher is any
//! function from a string to `bool`.
//!
//! Each state has an *access string* that leads to it. To find its successor on a symbol, that
//! string with the symbol appended is sifted down the tree: each inner node appends its suffix and
//! asks the teacher which way to go. The caller finds counterexamples and passes them to `correct`,
//! which splits leaves until the guess is right on them.
//!
//! The result is only a guess, which the caller has to prove.

use crate::automata::{Alphabet, Dfa, Label, StateId, Symbol};
use crate::meter::MeteredResult;

/// An index of `QueryLearner::nodes`.
type NodeIndex = usize;

const ROOT: NodeIndex = 0;

enum Node {
    /// Prefixes that are rejected with `suffix` go to the first child, the others to the next node.
    Test {
        suffix: Vec<Symbol>,
        first_child: NodeIndex,
    },
    Leaf(StateId),
}

struct State {
    /// The access string: a string that leads to this state.
    prefix: Vec<Symbol>,
    is_accepting: bool,
    leaf: NodeIndex,
    /// For each symbol, how far down the tree the prefix with that symbol has come.
    successors: Vec<NodeIndex>,
}

/// Learns an automaton from a `Teacher`, which says whether a string is in the language.
pub struct QueryLearner<Teacher> {
    alphabet: Alphabet,
    teacher: Teacher,
    nodes: Vec<Node>,
    states: Vec<State>,
}

impl<Teacher: Fn(&[Symbol]) -> MeteredResult<bool>> QueryLearner<Teacher> {
    pub fn new(alphabet: Alphabet, teacher: Teacher) -> MeteredResult<Self> {
        let mut learner = QueryLearner {
            alphabet,
            teacher,
            nodes: vec![Node::Leaf(StateId::START)],
            states: Vec::new(),
        };
        learner.add_state(Vec::new(), ROOT)?;
        Ok(learner)
    }

    pub fn guess(&mut self) -> MeteredResult<Dfa> {
        let mut dfa = Dfa::under_construction(self.alphabet.clone());
        for state in StateId::first(self.states.len()) {
            for symbol in self.alphabet.symbols() {
                dfa.push_edge(symbol, self.next(state, symbol)?);
            }
            dfa.end_state(Label::from(self.states[state].is_accepting))?;
        }
        Ok(dfa)
    }

    /// Adds states until the guess is right on `string`. Returns whether it was wrong.
    pub fn correct(&mut self, string: &[Symbol]) -> MeteredResult<bool> {
        let truth = (self.teacher)(string)?;
        let states_before = self.states.len();
        loop {
            let mut path = vec![StateId::START];
            for (position, &symbol) in string.iter().enumerate() {
                path.push(self.next(path[position], symbol)?);
            }
            if self.states[path[string.len()]].is_accepting == truth {
                return Ok(self.states.len() > states_before);
            }
            // Replace the first `i` symbols by the access string of the state that they lead to,
            // and ask the teacher. The answer is `truth` for `i = 0`, and the opposite for the
            // whole string. A binary search finds a symbol at which it changes.
            let mut right = 0;
            let mut wrong = string.len();
            while right + 1 < wrong {
                let middle = right.midpoint(wrong);
                if self.ask(path[middle], &[&string[middle..]])? == truth {
                    right = middle;
                } else {
                    wrong = middle;
                }
            }
            let prefix = [&self.states[path[right]].prefix, &string[right..wrong]].concat();
            self.split(path[wrong], prefix, &string[wrong..], truth)?;
        }
    }

    /// Makes `prefix` a new state, separate from `state`. Followed by `suffix`, the teacher gives
    /// `answer` for `prefix` and the opposite for the access string of `state`.
    fn split(
        &mut self,
        state: StateId,
        prefix: Vec<Symbol>,
        suffix: &[Symbol],
        answer: bool,
    ) -> MeteredResult<()> {
        let first_child = self.nodes.len();
        self.nodes.extend([Node::Leaf(state), Node::Leaf(state)]);
        self.nodes[self.states[state].leaf] = Node::Test {
            suffix: suffix.to_vec(),
            first_child,
        };
        self.states[state].leaf = first_child + usize::from(!answer);
        self.add_state(prefix, first_child + usize::from(answer))
    }

    fn add_state(&mut self, prefix: Vec<Symbol>, leaf: NodeIndex) -> MeteredResult<()> {
        self.nodes[leaf] = Node::Leaf(StateId::from_index(self.states.len()));
        self.states.push(State {
            is_accepting: (self.teacher)(&prefix)?,
            prefix,
            leaf,
            successors: vec![ROOT; self.alphabet.size() as usize],
        });
        Ok(())
    }

    fn next(&mut self, state: StateId, symbol: Symbol) -> MeteredResult<StateId> {
        loop {
            match &self.nodes[self.states[state].successors[symbol]] {
                Node::Leaf(target) => return Ok(*target),
                Node::Test {
                    suffix,
                    first_child,
                } => {
                    let child = first_child + usize::from(self.ask(state, &[&[symbol], suffix])?);
                    self.states[state].successors[symbol] = child;
                }
            }
        }
    }

    /// Asks the teacher about the access string of `state` followed by `parts`.
    fn ask(&self, state: StateId, parts: &[&[Symbol]]) -> MeteredResult<bool> {
        let mut string = self.states[state].prefix.clone();
        string.extend(parts.iter().copied().flatten());
        (self.teacher)(&string)
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::automata::samples::{accepts, random_dfa, strings};
    use crate::meter::Meter;
    use crate::testing::seeds;

    #[test]
    fn corrections_lead_to_the_minimal_automaton() -> MeteredResult<()> {
        let meter = Meter::default();
        let strings = strings(2, 10);
        for seed in seeds(30) {
            let answer = random_dfa(&mut Rng::with_seed(seed), &[2], 5).minimized(&meter)?;
            let teacher = |string: &[Symbol]| Ok(accepts(&answer, string));
            let mut learner = QueryLearner::new(Alphabet::single(2), teacher)?;
            let mut has_learned = true;
            while std::mem::take(&mut has_learned) {
                for string in &strings {
                    has_learned |= learner.correct(string)?;
                }
            }
            let guess = learner.guess()?;
            // One more, for the sink.
            assert!(guess.states() <= answer.states() + 1);
            assert_eq!(guess.minimized(&meter)?, answer);
        }
        Ok(())
    }
}
