//! Thompson's construction, which builds the automaton of a regular expression from those of its
//! parts.
//!
//! Each part is a [`Fragment`] with one entry state and one exit state. The operators connect
//! fragments by *empty moves* (ε-transitions). For example, `a|b` gets a new entry with empty moves
//! to the entries of `a` and `b`, and a new exit with empty moves from their exits.
//!
//! An operator adds at most two states, so the size stays linear in the expression. An [`Nfa`] has
//! no empty moves, so [`NfaBuilder::finish`] removes them all at the end.

use super::{Alphabet, Dfa, Edge, Label, Nfa, StateId, Symbol, cost, explore};
use crate::meter::{Meter, MeteredResult};

/// A part of the automaton with one way in and one way out.
#[derive(Clone, Copy)]
pub struct Fragment {
    entry: StateId,
    exit: StateId,
}

/// How many times a part may occur.
#[derive(Clone, Copy)]
pub enum Repetition {
    Once,
    /// `a?`
    AtMostOnce,
    /// `a+`
    AtLeastOnce,
    /// `a*`
    AnyNumber,
}

pub struct NfaBuilder<'a> {
    alphabet: Alphabet,
    rows: Vec<Vec<Edge>>,
    empty_moves: Vec<Vec<StateId>>,
    meter: &'a Meter<'a>,
}

impl<'a> NfaBuilder<'a> {
    pub fn new(alphabet: Alphabet, meter: &'a Meter) -> Self {
        NfaBuilder {
            alphabet,
            rows: Vec::new(),
            empty_moves: Vec::new(),
            meter,
        }
    }

    fn new_state(&mut self) -> MeteredResult<StateId> {
        let state = StateId::from_index(self.rows.len());
        self.meter.grow(cost::THOMPSON_STATE, self.rows.len())?;
        self.rows.push(Vec::new());
        self.empty_moves.push(Vec::new());
        Ok(state)
    }

    fn new_fragment(&mut self) -> MeteredResult<Fragment> {
        let entry = self.new_state()?;
        let exit = self.new_state()?;
        Ok(Fragment { entry, exit })
    }

    fn add_empty_move(&mut self, source: StateId, target: StateId) {
        self.empty_moves[source].push(target);
    }

    /// Accepts each of `symbols` as a string of length one.
    pub fn any_of(&mut self, symbols: &[Symbol]) -> MeteredResult<Fragment> {
        let fragment = self.new_fragment()?;
        self.meter.spend(symbols.len())?;
        let to_exit = |&symbol: &Symbol| Edge {
            symbol,
            target: fragment.exit,
        };
        self.rows[fragment.entry] = symbols.iter().map(to_exit).collect();
        Ok(fragment)
    }

    /// A copy of `dfa`.
    pub fn automaton(&mut self, dfa: &Dfa) -> MeteredResult<Fragment> {
        let exit = self.new_state()?;
        // The copies are the next states, in order, so the first is that of the start state.
        let entry = StateId::from_index(exit.index() + 1);
        let copied = |edge: &Edge| Edge {
            symbol: edge.symbol,
            target: StateId::new(entry.as_u32() + edge.target.as_u32()),
        };
        for state in dfa.state_ids() {
            let copy = self.new_state()?;
            let row = dfa.row(state);
            self.meter.spend(row.len())?;
            self.rows[copy] = row.iter().map(copied).collect();
            if dfa.label(state) != 0 {
                self.add_empty_move(copy, exit);
            }
        }
        Ok(Fragment { entry, exit })
    }

    pub fn sequence(&mut self, parts: &[Fragment]) -> MeteredResult<Fragment> {
        let entry = self.new_state()?;
        let mut exit = entry;
        for part in parts {
            self.add_empty_move(exit, part.entry);
            exit = part.exit;
        }
        Ok(Fragment { entry, exit })
    }

    pub fn choice(&mut self, parts: &[Fragment]) -> MeteredResult<Fragment> {
        let whole = self.new_fragment()?;
        for part in parts {
            self.add_empty_move(whole.entry, part.entry);
            self.add_empty_move(part.exit, whole.exit);
        }
        Ok(whole)
    }

    pub fn repeat(&mut self, part: Fragment, times: Repetition) -> MeteredResult<Fragment> {
        let whole = self.choice(&[part])?;
        if matches!(times, Repetition::AtMostOnce | Repetition::AnyNumber) {
            self.add_empty_move(whole.entry, whole.exit);
        }
        if matches!(times, Repetition::AtLeastOnce | Repetition::AnyNumber) {
            self.add_empty_move(part.exit, part.entry);
        }
        Ok(whole)
    }

    /// The automaton of `whole`, with the empty moves removed.
    pub fn finish(&self, whole: Fragment) -> MeteredResult<Nfa> {
        // Each state is expanded once, so it can serve as the mark of its own search.
        let mut reached_from = vec![None; self.rows.len()];
        // A state takes over the transitions of all the states that its empty moves reach.
        let expand = |&state: &StateId, row: &mut Vec<(Symbol, StateId)>| {
            let mut pending = vec![state];
            while let Some(reached) = pending.pop() {
                if reached_from[reached] == Some(state) {
                    continue;
                }
                reached_from[reached] = Some(state);
                self.meter.spend(cost::lookups(1))?;
                let edges = self.rows[reached].iter();
                row.extend(edges.map(|edge| (edge.symbol, edge.target)));
                pending.extend(&self.empty_moves[reached]);
            }
            let reaches_exit = reached_from[whole.exit] == Some(state);
            Ok(Label::from(reaches_exit))
        };
        let rows = explore(self.alphabet.clone(), whole.entry, self.meter, expand)?;
        Ok(rows.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::determinize;
    use crate::testing::dfa;

    #[test]
    fn fragments_combine_as_a_regular_expression_does() -> MeteredResult<()> {
        let meter = Meter::default();
        let mut builder = NfaBuilder::new(Alphabet::single(3), &meter);
        // (0|1)* 2, with the last part given as an automaton.
        let zero = builder.any_of(&[Symbol::new(0)])?;
        let one = builder.any_of(&[Symbol::new(1)])?;
        let either = builder.choice(&[zero, one])?;
        let any_number = builder.repeat(either, Repetition::AnyNumber)?;
        let two = builder.automaton(&dfa(&[3], &[(0, &[(2, 1)]), (1, &[])]))?;
        let whole = builder.sequence(&[any_number, two])?;
        let expected = dfa(&[3], &[(0, &[(0, 0), (1, 0), (2, 1)]), (1, &[])]);
        assert_eq!(determinize(builder.finish(whole)?, &meter)?, expected);
        Ok(())
    }
}
