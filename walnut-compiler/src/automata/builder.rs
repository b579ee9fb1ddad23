//! Thompson's construction: automata glued together by empty moves.

use super::{Alphabet, Dfa, Edge, Label, Nfa, StateId, Symbol};
use crate::base::meter::{Meter, MeteredResult};

/// A part of the automaton with one way in and one way out.
#[derive(Clone, Copy)]
pub(crate) struct Fragment {
    entry: StateId,
    exit: StateId,
}

pub(crate) struct NfaBuilder<'a> {
    alphabet: Alphabet,
    rows: Vec<Vec<Edge>>,
    empty_moves: Vec<Vec<StateId>>,
    meter: &'a Meter,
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

    fn state(&mut self) -> MeteredResult<StateId> {
        self.meter.grow(16, self.rows.len())?;
        self.rows.push(Vec::new());
        self.empty_moves.push(Vec::new());
        Ok(self.rows.len() as StateId - 1)
    }

    fn fragment(&mut self) -> MeteredResult<Fragment> {
        Ok(Fragment {
            entry: self.state()?,
            exit: self.state()?,
        })
    }

    fn link(&mut self, from: StateId, to: StateId) {
        self.empty_moves[from as usize].push(to);
    }

    pub fn any_of(&mut self, symbols: &[Symbol]) -> MeteredResult<Fragment> {
        let fragment = self.fragment()?;
        self.meter.spend(symbols.len())?;
        self.rows[fragment.entry as usize] = symbols
            .iter()
            .map(|&symbol| Edge {
                symbol,
                target: fragment.exit,
            })
            .collect();
        Ok(fragment)
    }

    pub fn automaton(&mut self, dfa: &Dfa) -> MeteredResult<Fragment> {
        let exit = self.state()?;
        for state in 0..dfa.states() as StateId {
            let copy = self.state()?;
            self.meter.spend(dfa.row(state).len())?;
            self.rows[copy as usize] = dfa
                .row(state)
                .iter()
                .map(|&edge| Edge {
                    target: exit + 1 + edge.target,
                    ..edge
                })
                .collect();
            if dfa.label(state) != 0 {
                self.link(copy, exit);
            }
        }
        Ok(Fragment {
            entry: exit + 1,
            exit,
        })
    }

    pub fn sequence(&mut self, parts: &[Fragment]) -> MeteredResult<Fragment> {
        let entry = self.state()?;
        let exit = parts.iter().fold(entry, |exit, part| {
            self.link(exit, part.entry);
            part.exit
        });
        Ok(Fragment { entry, exit })
    }

    pub fn choice(&mut self, parts: &[Fragment]) -> MeteredResult<Fragment> {
        let whole = self.fragment()?;
        for part in parts {
            self.link(whole.entry, part.entry);
            self.link(part.exit, whole.exit);
        }
        Ok(whole)
    }

    pub fn repeat(
        &mut self,
        part: Fragment,
        optional: bool,
        unbounded: bool,
    ) -> MeteredResult<Fragment> {
        let whole = self.choice(&[part])?;
        if optional {
            self.link(whole.entry, whole.exit);
        }
        if unbounded {
            self.link(part.exit, part.entry);
        }
        Ok(whole)
    }

    /// The automaton of `whole`, with the empty moves removed.
    pub fn finish(&self, whole: Fragment) -> MeteredResult<Nfa> {
        let mut visited_by = vec![usize::MAX; self.rows.len()];
        let mut round = 0;
        let rows = super::explore(
            self.alphabet.clone(),
            whole.entry,
            self.meter,
            |&state, row| {
                let mut pending = vec![state];
                round += 1;
                while let Some(reached) = pending.pop() {
                    if std::mem::replace(&mut visited_by[reached as usize], round) != round {
                        self.meter.spend(2)?;
                        row.extend(
                            self.rows[reached as usize]
                                .iter()
                                .map(|edge| (edge.symbol, edge.target)),
                        );
                        pending.extend(&self.empty_moves[reached as usize]);
                    }
                }
                Ok(Label::from(visited_by[whole.exit as usize] == round))
            },
        )?;
        Ok(rows.into())
    }
}
