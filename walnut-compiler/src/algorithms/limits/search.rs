//! The least tuple at which some linear forms are all positive.
//!
//! Strings are tried digit by digit. A beginning is dropped once its best ending would leave one of the forms too small. With
//! a single form the search therefore never turns back.

use std::collections::BTreeMap;

use walnut_automata::automata::{Selection, Symbol};
use walnut_automata::meter::MeteredResult;

use super::completions::Completions;
use super::graph::START;
use super::{Extent, Form, Graph, Linear, Witness};
use crate::algorithms::reals::Number;

const FIRST_LENGTH: usize = 8;

/// Says that a form is positive, or at least not negative.
#[derive(Clone)]
pub(crate) struct Inequality {
    pub form: Form,
    pub is_strict: bool,
}

impl Inequality {
    fn holds(&self, value: &Number) -> bool {
        value.is_positive() || !self.is_strict && value.is_zero()
    }

    /// Whether some tuple satisfies it. `None` if an enclosure does not tell.
    pub fn is_satisfiable(&self, graph: &Graph) -> MeteredResult<Option<bool>> {
        let shows_the_sign = |low: &Number, high: &Number| low.is_positive() || high.sign().is_lt();
        let bound = Linear::new(graph, &self.form)?.supremum_until(&shows_the_sign)?;
        Ok(match (bound.extent, bound.witness) {
            (Extent::Exactly(most), Witness::Attained(_)) => Some(self.holds(&most)),
            (Extent::Exactly(most), _) => Some(most.is_positive()),
            (Extent::Between(low, high), _) => {
                shows_the_sign(&low, &high).then(|| low.is_positive())
            }
            (extent, _) => Some(extent == Extent::Infinity),
        })
    }
}

/// A beginning of a string: its place, and what it has added to each form.
type Beginning = (usize, Vec<Number>);

/// For one form and each level, what each kind of edge is worth, and the best ending of each place.
struct Table<'a> {
    completions: Completions<'a>,
    worths: Vec<Vec<Number>>,
    endings: Vec<Vec<Option<Number>>>,
}

struct Search<'a> {
    graph: &'a Graph<'a>,
    inequalities: &'a [Inequality],
    tables: Vec<Table<'a>>,
    shown: Selection,
}

/// The least solution on the first so many tracks, which determine the others. It is written on those alone, without
/// padding. If there is none among infinitely many tuples, only the meter ends the search.
pub(crate) fn first_solution(
    graph: &Graph,
    inequalities: &[Inequality],
    tracks: usize,
) -> MeteredResult<Option<Vec<Symbol>>> {
    let forms = inequalities.iter().map(|inequality| &inequality.form);
    let tables = forms.map(|form| Table {
        completions: Completions::new(graph, form),
        worths: Vec::new(),
        endings: Vec::new(),
    });
    let mut search = Search {
        graph,
        inequalities,
        tables: tables.collect(),
        shown: graph.alphabet.select(&Vec::from_iter(0..tracks)).1,
    };
    let mut length = FIRST_LENGTH;
    while search.first_of_length(length)?.is_none() {
        if graph.is_finite() && length > graph.edges.len() {
            return Ok(None);
        }
        length += length / 2;
    }
    // A smaller tuple can have longer numbers on the other tracks.
    let first = search.first_of_length(length + search.longest_lag()?)?;
    Ok(first.map(|string| {
        string
            .into_iter()
            .skip_while(|&symbol| symbol == Symbol::FIRST)
            .collect()
    }))
}

impl Search<'_> {
    /// For how many digits the other tracks can run before a shown one begins.
    fn longest_lag(&self) -> MeteredResult<usize> {
        let mut places = vec![START];
        for lag in 0..self.graph.edges.len() {
            let edges = places.iter().flat_map(|&place| &self.graph.edges[place]);
            let silent = edges.filter(|edge| {
                edge.target != START && self.shown.apply(edge.symbol) == Symbol::FIRST
            });
            places = silent.map(|edge| edge.target).collect();
            self.graph.meter.spend(places.len())?;
            places.sort_unstable();
            places.dedup();
            if places.is_empty() {
                return Ok(lag);
            }
        }
        Ok(self.graph.edges.len())
    }

    /// The `length` includes padding.
    fn first_of_length(&mut self, length: usize) -> MeteredResult<Option<Vec<Symbol>>> {
        for (table, inequality) in self.tables.iter_mut().zip(self.inequalities) {
            while table.completions.level() < length {
                table.worths.push(
                    self.graph
                        .worths(&inequality.form, table.completions.level())?,
                );
                table.endings.push(table.completions.best.clone());
                table.completions.rise()?;
            }
        }
        let start = (
            START,
            vec![self.graph.scale.field.zero(); self.tables.len()],
        );
        let mut string = Vec::new();
        let mut untried = vec![self.continuations(&[start], length - 1)?];
        while let Some(options) = untried.last_mut() {
            let Some((symbol, beginnings)) = options.pop_first() else {
                untried.pop();
                string.pop();
                continue;
            };
            string.push(symbol);
            if string.len() == length {
                return Ok(Some(string));
            }
            untried.push(self.continuations(&beginnings, length - string.len() - 1)?);
        }
        Ok(None)
    }

    /// The hopeful ways to add the digits of this `level`, by those that are shown.
    fn continuations(
        &self,
        beginnings: &[Beginning],
        level: usize,
    ) -> MeteredResult<BTreeMap<Symbol, Vec<Beginning>>> {
        let mut options: BTreeMap<Symbol, Vec<Beginning>> = BTreeMap::new();
        for (place, sums) in beginnings {
            for edge in &self.graph.edges[*place] {
                let mut hopeful = Vec::new();
                for ((table, inequality), sum) in
                    self.tables.iter().zip(self.inequalities).zip(sums)
                {
                    self.graph.meter.spend(3 * sum.cost())?;
                    let sum = sum + &table.worths[level][edge.kind];
                    let ending = table.endings[level][edge.target].as_ref();
                    hopeful.extend(
                        ending
                            .is_some_and(|ending| inequality.holds(&(&sum + ending)))
                            .then_some(sum),
                    );
                }
                if hopeful.len() == sums.len() {
                    options
                        .entry(self.shown.apply(edge.symbol))
                        .or_default()
                        .push((edge.target, hopeful));
                }
            }
        }
        Ok(options)
    }
}
