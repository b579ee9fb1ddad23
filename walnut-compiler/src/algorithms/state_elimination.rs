//! From an automaton to a regular expression, by eliminating its states, the cheapest first.

use std::collections::{BTreeMap, BTreeSet};

use walnut_automata::automata::StateId;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::Automaton;

use super::tuning;
use crate::formats::symbol_text;

/// Expressions can grow exponentially, and nobody reads one longer than this.
pub(crate) const MOST_LENGTH: usize = 20_000;
/// Keeps the nesting within what `reg` reads.
const MOST_DEPTH: usize = 400;
const STEPS_PER_WEIGHING: usize = 40;

/// An expression that `reg` reads back to `predicate`; `None` if it would be too long.
pub(crate) fn expression(predicate: &Automaton, meter: &Meter) -> MeteredResult<Option<String>> {
    let dfa = &predicate.dfa;
    if dfa.is_empty() {
        return Ok(Some("~(.*)".to_string()));
    }
    if dfa.transitions() > MOST_LENGTH {
        return Ok(None);
    }
    let mut graph = Graph::of(predicate);
    let mut remaining: Vec<usize> = (0..dfa.states()).collect();
    while !remaining.is_empty() {
        let weighed = remaining.len().saturating_sub(tuning::MOST_STATES_WEIGHED)..remaining.len();
        meter.spend(STEPS_PER_WEIGHING * weighed.len())?;
        let cheapest = weighed
            .rev()
            .min_by_key(|&index| graph.growth(remaining[index]));
        let state = remaining.remove(cheapest.expect("a state remains"));
        if graph.eliminate(state, meter)? > MOST_LENGTH {
            return Ok(None);
        }
    }
    let text = graph.arrows[graph.entry][&graph.exit].as_whole();
    Ok((depth(&text) <= MOST_DEPTH).then_some(text))
}

/// The states of an automaton, and two more where every path begins and ends.
struct Graph {
    /// For each state, the label of its arrow to each other.
    arrows: Vec<BTreeMap<usize, Expression>>,
    /// For each state, the other states that have an arrow to it.
    sources: Vec<BTreeSet<usize>>,
    entry: usize,
    exit: usize,
}

impl Graph {
    fn of(predicate: &Automaton) -> Graph {
        let dfa = &predicate.dfa;
        let states = dfa.states() + 2;
        let mut graph = Graph {
            arrows: vec![BTreeMap::new(); states],
            sources: vec![BTreeSet::new(); states],
            entry: dfa.states(),
            exit: dfa.states() + 1,
        };
        graph.link(
            graph.entry,
            StateId::START.index(),
            Expression::empty_string(),
        );
        for state in dfa.state_ids() {
            for edge in dfa.row(state) {
                let label = Expression::symbol(symbol_text(predicate, edge.symbol));
                graph.link(state.index(), edge.target.index(), label);
            }
            if dfa.label(state) != 0 {
                graph.link(state.index(), graph.exit, Expression::empty_string());
            }
        }
        graph
    }

    /// Adds an alternative to an arrow, and returns the length of its label.
    fn link(&mut self, from: usize, to: usize, label: Expression) -> usize {
        if from != to {
            self.sources[to].insert(from);
        }
        let arrow = self.arrows[from].entry(to).or_default();
        arrow.add(label);
        arrow.length()
    }

    /// How much text eliminating `state` would add: each label is copied once for each path.
    fn growth(&self, state: usize) -> usize {
        let entering = self.sources[state].len();
        let leaving = self.arrows[state].keys().filter(|&&to| to != state).count();
        let mut growth = 0;
        for (&to, label) in &self.arrows[state] {
            let copies = if to == state {
                entering * leaving
            } else {
                entering
            };
            growth += label.length() * copies.saturating_sub(1);
        }
        for &from in &self.sources[state] {
            growth += self.arrows[from][&state].length() * leaving.saturating_sub(1);
        }
        growth
    }

    /// Replaces each path through `state` by an arrow, and returns the length of the longest label
    /// made. It gives up as soon as that is too long.
    fn eliminate(&mut self, state: usize, meter: &Meter) -> MeteredResult<usize> {
        let mut leaving = std::mem::take(&mut self.arrows[state]);
        let repeated = leaving.remove(&state).unwrap_or_default();
        for &to in leaving.keys() {
            self.sources[to].remove(&state);
        }
        let mut longest = 0;
        for from in std::mem::take(&mut self.sources[state]) {
            let before = self.arrows[from].remove(&state).unwrap_or_default();
            for (&to, after) in &leaving {
                let label = Expression::path(&before, &repeated, after);
                meter.spend(label.length())?;
                longest = longest.max(self.link(from, to, label));
                if longest > MOST_LENGTH {
                    return Ok(longest);
                }
            }
        }
        Ok(longest)
    }
}

/// Alternatives, each a sequence, of which one may be empty.
#[derive(Clone, Default)]
struct Expression {
    alternatives: BTreeSet<String>,
    /// Whether it is a single symbol, to which an operator can be attached.
    is_symbol: bool,
}

impl Expression {
    fn empty_string() -> Self {
        Expression::sequence(String::new())
    }

    fn sequence(text: String) -> Self {
        Expression {
            alternatives: BTreeSet::from([text]),
            is_symbol: false,
        }
    }

    fn symbol(text: String) -> Self {
        Expression {
            is_symbol: true,
            ..Expression::sequence(text)
        }
    }

    /// `before repeated* after`
    fn path(before: &Expression, repeated: &Expression, after: &Expression) -> Self {
        let first = before.as_factor();
        let middle = repeated.with("*");
        let last = after.as_factor();
        if first.is_empty() && middle.is_empty() {
            after.clone()
        } else if middle.is_empty() && last.is_empty() {
            before.clone()
        } else if !first.is_empty() && first == repeated.as_factor() {
            Expression::sequence(repeated.with("+") + &last)
        } else {
            Expression::sequence(first + &middle + &last)
        }
    }

    fn add(&mut self, other: Expression) {
        self.is_symbol = match (self.non_empty().count(), other.non_empty().count()) {
            (0, _) => other.is_symbol,
            (_, 0) => self.is_symbol,
            _ => false,
        };
        self.alternatives.extend(other.alternatives);
    }

    fn non_empty(&self) -> impl Iterator<Item = &str> {
        self.alternatives
            .iter()
            .map(String::as_str)
            .filter(|text| !text.is_empty())
    }

    fn is_optional(&self) -> bool {
        self.alternatives.contains("")
    }

    fn length(&self) -> usize {
        self.alternatives.iter().map(|text| text.len() + 1).sum()
    }

    fn choice(&self) -> String {
        self.non_empty().collect::<Vec<_>>().join("|")
    }

    /// The non-empty alternatives, with `operator` attached.
    fn with(&self, operator: &str) -> String {
        let text = self.choice();
        match self.non_empty().count() {
            0 => text,
            1 if self.is_symbol || operator.is_empty() => text + operator,
            _ => format!("({text}){operator}"),
        }
    }

    /// As a part of a sequence.
    fn as_factor(&self) -> String {
        self.with(if self.is_optional() { "?" } else { "" })
    }

    fn as_whole(&self) -> String {
        match self.non_empty().count() {
            0 => "()".to_string(),
            _ if self.is_optional() => self.as_factor(),
            _ => self.choice(),
        }
    }
}

/// How deep its parentheses nest.
fn depth(text: &str) -> usize {
    let mut depth = 0;
    let mut deepest = 0;
    for character in text.chars() {
        match character {
            '(' => depth += 1,
            ')' => depth -= 1,
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}
