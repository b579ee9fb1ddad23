//! The most that the last so many digits of an accepted string can add to a form.

use walnut_automata::automata::Symbol;
use walnut_automata::meter::MeteredResult;
use walnut_automata::narrowing::narrow;

use super::{Form, Graph};
use crate::algorithms::reals::Number;

pub(super) struct Completions<'a> {
    graph: &'a Graph<'a>,
    form: &'a Form,
    /// For each place, the most that `level` more digits add, with the constant. `None` if it accepts no such string.
    pub best: Vec<Option<Number>>,
    /// For each lower level, which edge of each place gives that.
    choices: Vec<Vec<u32>>,
}

impl<'a> Completions<'a> {
    pub fn new(graph: &'a Graph<'a>, form: &'a Form) -> Self {
        let best = graph
            .accepts
            .iter()
            .map(|accepts| accepts.then(|| form.constant.clone()));
        Completions {
            graph,
            form,
            best: best.collect(),
            choices: Vec::new(),
        }
    }

    pub fn level(&self) -> usize {
        self.choices.len()
    }

    pub fn rise(&mut self) -> MeteredResult<()> {
        let worths = self.graph.worths(self.form, self.level())?;
        let (mut higher, mut choices) = (Vec::new(), Vec::new());
        for edges in &self.graph.edges {
            let (mut best, mut choice) = (None, 0);
            self.graph.meter.spend(edges.len() + 1)?;
            for (position, edge) in edges.iter().enumerate() {
                let Some(rest) = &self.best[edge.target] else {
                    continue;
                };
                self.graph.meter.spend(2 * rest.cost())?;
                let value = Some(rest + &worths[edge.kind]);
                if value > best {
                    (best, choice) = (value, narrow(position));
                }
            }
            higher.push(best);
            choices.push(choice);
        }
        self.best = higher;
        self.choices.push(choices);
        Ok(())
    }

    /// The string that gives the best value of a `place`.
    pub fn string(&self, mut place: usize) -> Vec<Symbol> {
        let follow = |choices: &Vec<u32>| {
            let edge = self.graph.edges[place][choices[place] as usize];
            place = edge.target;
            edge.symbol
        };
        self.choices.iter().rev().map(follow).collect()
    }
}
