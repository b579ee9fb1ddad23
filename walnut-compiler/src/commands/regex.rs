//! `regex`: an expression for an automaton, by eliminating its states, the cheapest first.

use std::collections::{BTreeMap, BTreeSet};

use super::run::Run;
use crate::automata::StateId;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::meter::{Meter, MeteredResult};
use crate::formats::symbol_text;
use crate::numeration::Automaton;
use crate::syntax::Name;

/// Also keeps the nesting within what `reg` reads.
const MOST_LENGTH: usize = 20_000;
const MOST_DEPTH: usize = 400;

/// Alternatives, each a sequence, of which one may be empty.
#[derive(Clone, Default)]
struct Expression {
    alternatives: BTreeSet<String>,
    /// Whether it is a single symbol or group, to which an operator can be attached.
    is_atom: bool,
}

impl Expression {
    fn of(text: String, is_atom: bool) -> Self {
        Expression {
            alternatives: BTreeSet::from([text]),
            is_atom,
        }
    }

    fn add(&mut self, other: Expression) {
        self.is_atom = if self.filled().count() == 0 {
            other.is_atom
        } else {
            self.is_atom && other.filled().count() == 0
        };
        self.alternatives.extend(other.alternatives);
    }

    fn filled(&self) -> impl Iterator<Item = &str> {
        self.alternatives
            .iter()
            .map(String::as_str)
            .filter(|text| !text.is_empty())
    }

    fn length(&self) -> usize {
        self.alternatives.iter().map(|text| text.len() + 1).sum()
    }

    /// The non-empty alternatives, with `operator` attached.
    fn with(&self, operator: &str) -> String {
        let text = self.filled().collect::<Vec<_>>().join("|");
        match self.filled().count() {
            0 => text,
            1 if self.is_atom || operator.is_empty() => text + operator,
            _ => format!("({text}){operator}"),
        }
    }

    fn as_factor(&self) -> String {
        self.with(if self.alternatives.contains("") {
            "?"
        } else {
            ""
        })
    }
}

/// `None` if it would be too long.
fn expression(automaton: &Automaton, meter: &Meter) -> MeteredResult<Option<String>> {
    let dfa = &automaton.dfa;
    if dfa.is_empty() || dfa.transitions() > MOST_LENGTH {
        return Ok(dfa.is_empty().then(|| "~(.*)".to_string()));
    }
    let entry = dfa.states();
    let exit = dfa.states() + 1;
    let mut arrows = vec![BTreeMap::<usize, Expression>::new(); exit + 1];
    let mut sources = vec![BTreeSet::new(); exit + 1];
    let link = |arrows: &mut Vec<BTreeMap<usize, Expression>>,
                sources: &mut Vec<BTreeSet<usize>>,
                from: usize,
                to: usize,
                label| {
        arrows[from].entry(to).or_default().add(label);
        sources[to].extend((from != to).then_some(from));
        arrows[from][&to].length() <= MOST_LENGTH
    };
    link(
        &mut arrows,
        &mut sources,
        entry,
        0,
        Expression::of(String::new(), false),
    );
    for state in 0..entry {
        for edge in dfa.row(state as StateId) {
            link(
                &mut arrows,
                &mut sources,
                state,
                edge.target as usize,
                Expression::of(symbol_text(automaton, edge.symbol), true),
            );
        }
        if dfa.label(state as StateId) != 0 {
            link(
                &mut arrows,
                &mut sources,
                state,
                exit,
                Expression::of(String::new(), false),
            );
        }
    }
    let mut remaining: Vec<usize> = (0..entry).collect();
    while !remaining.is_empty() {
        let growth = |state: usize| {
            let into = sources[state].len();
            let out = arrows[state].keys().filter(|&&to| to != state).count();
            let leaving = arrows[state].iter().map(|(&to, label)| {
                label.length() * (if to == state { into * out } else { into }).saturating_sub(1)
            });
            leaving
                .chain(
                    sources[state]
                        .iter()
                        .map(|&from| arrows[from][&state].length() * out.saturating_sub(1)),
                )
                .sum::<usize>()
        };
        let weighed = remaining.len().saturating_sub(500)..remaining.len();
        meter.spend(40 * weighed.len())?;
        let state = remaining.remove(
            weighed
                .rev()
                .min_by_key(|&index| growth(remaining[index]))
                .unwrap_or(0),
        );
        let mut leaving = std::mem::take(&mut arrows[state]);
        let repeated = leaving.remove(&state).unwrap_or_default();
        for &to in leaving.keys() {
            sources[to].remove(&state);
        }
        for from in std::mem::take(&mut sources[state]) {
            let before = arrows[from].remove(&state).unwrap_or_default();
            for (&to, after) in &leaving {
                let label = match (before.as_factor(), repeated.with("*"), after.as_factor()) {
                    (first, middle, _) if first.is_empty() && middle.is_empty() => after.clone(),
                    (_, middle, last) if middle.is_empty() && last.is_empty() => before.clone(),
                    (first, _, last) if first == repeated.as_factor() && !first.is_empty() => {
                        Expression::of(repeated.with("+") + &last, false)
                    }
                    (first, middle, last) => Expression::of(first + &middle + &last, false),
                };
                meter.spend(label.length())?;
                if !link(&mut arrows, &mut sources, from, to, label) {
                    return Ok(None);
                }
            }
        }
    }
    let whole = arrows[entry].remove(&exit).unwrap_or_default();
    let text = if whole.alternatives.contains("") {
        whole.as_factor()
    } else {
        whole.filled().collect::<Vec<_>>().join("|")
    };
    let depths = text.chars().scan(0, |depth, character| {
        Some(std::mem::replace(
            depth,
            *depth + usize::from(character == '(') - usize::from(character == ')'),
        ))
    });
    Ok((depths.max().unwrap_or(0) <= MOST_DEPTH).then(|| {
        if text.is_empty() {
            "()".to_string()
        } else {
            text
        }
    }))
}

impl Run<'_> {
    pub fn regex(&mut self, name: &Name) -> Result<()> {
        let automaton = self.predicate(name)?;
        if automaton.verdict().is_some() {
            crate::base::diagnostic::fail!(name.span => "{} is a verdict, and has no strings to describe", name.text);
        }
        let Some(text) = expression(&automaton, self.context.meter)? else {
            let error = Diagnostic::error(format!(
                "an expression for {} would be too long: over {MOST_LENGTH} characters",
                name.text
            ));
            return Err(error.at(name.span).hinting(format!(
                "`values ${0} 20;` and `export ${0} gv;` show it in other ways",
                name.text
            )));
        };
        self.report.say(text);
        Ok(())
    }
}
