//! Reads the text format of automata and words.
//!
//! The lines go straight into the rows of a table, and their places are not kept, since a file can
//! be huge. Only a faulty file needs them, and it is read again to find the line at fault.

use rustc_hash::FxHashSet;
use walnut_automata::automata::{Conflict, Dfa, Label, Nfa, StateId, determinize};
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, AutomatonKind, Track, alphabet_of, label_of};
use walnut_automata::parallel::map_chunks;

use super::automaton_line::{Line, LineReader};
use super::lines::{TrackResolver, first_line, lines, lines_from, next_line_start, read_tracks};
use super::notes::Notes;
use super::plain_lines::PlainLines;
use super::state_numbers::{StateName, StateNumbers};
use crate::base::diagnostic::{At, Result, Span, fail};
use crate::formats::tuning::BYTES_PER_PART;

/// What parsing a transition costs, besides one step for each symbol that it stands for.
const STEPS_PER_TARGET: usize = 12;
/// What reading this many bytes of plain lines costs.
const BYTES_PER_STEP: usize = 4;

pub(crate) fn read_automaton(
    text: &str,
    kind: AutomatonKind,
    resolve: TrackResolver,
    meter: &Meter,
) -> Result<Automaton> {
    let mut body = lines(text);
    let header = first_line(&mut body)?;
    if let Ok(verdict) = text[header.range()].to_lowercase().parse::<bool>() {
        if kind == AutomatonKind::Word {
            fail!(header => "a word has letters, and cannot be just `{verdict}`");
        }
        if let Some(more) = body.next() {
            fail!(more => "nothing may follow `{verdict}`");
        }
        return Ok(Automaton::constant(verdict));
    }

    let tracks = read_tracks(text, header, resolve)?;
    let alphabet = alphabet_of(&tracks).at(header)?;
    let notes = Notes::read(text)?;
    let outputs = match kind {
        AutomatonKind::Predicate => Outputs::Acceptance,
        AutomatonKind::Word => Outputs::Letters {
            without_letter: notes.without_letter.into_iter().collect(),
        },
    };
    let mut reader = BodyReader {
        text,
        header,
        tracks: &tracks,
        outputs,
        open_label: None,
        line: LineReader::new(text, &tracks, &alphabet),
        numbers: StateNumbers::default(),
        meter,
    };
    let mut rows = Dfa::under_construction(alphabet.clone());
    reader.fill(&mut rows)?;
    let dfa = reader.finish(rows)?;
    match kind {
        AutomatonKind::Predicate => Ok(Automaton::predicate(tracks, dfa)),
        AutomatonKind::Word => Ok(Automaton::word(tracks, dfa).without_placeholders(meter)?),
    }
}

/// What the outputs of a file's states mean.
enum Outputs {
    /// Any output but 0 accepts.
    Acceptance,
    Letters {
        /// The states whose output 0 stands for no letter.
        without_letter: FxHashSet<StateName>,
    },
}

impl Outputs {
    fn label(&self, state: StateName, output: i32) -> Label {
        match self {
            Outputs::Acceptance => Label::from(output != 0),
            Outputs::Letters { without_letter } => {
                let is_undefined = output == 0 && without_letter.contains(&state);
                if is_undefined { 0 } else { label_of(output) }
            }
        }
    }
}

/// Reads the lines after the header.
struct BodyReader<'a> {
    text: &'a str,
    header: Span,
    tracks: &'a [Track],
    outputs: Outputs,
    /// The label of the state whose row is being filled.
    open_label: Option<Label>,
    line: LineReader<'a>,
    numbers: StateNumbers,
    meter: &'a Meter<'a>,
}

impl BodyReader<'_> {
    /// Appends a row for each state. Its targets are still names, since they may be declared later.
    fn fill(&mut self, rows: &mut Dfa) -> Result<()> {
        let mut start = next_line_start(self.text, self.header.end);
        while let Some(line) = lines_from(self.text, start).next() {
            self.add_line(line, rows)?;
            start = self.add_plain_lines(next_line_start(self.text, line.end), rows)?;
        }
        let Some(label) = self.open_label else {
            fail!(self.header => "this automaton has no states");
        };
        Ok(rows.end_state(label)?)
    }

    fn add_line(&mut self, line: Span, rows: &mut Dfa) -> Result<()> {
        match self.line.read(line, self.meter)? {
            Line::State { name, output } => self.begin_state(name, output, line, rows)?,
            Line::Transition if self.open_label.is_none() => {
                fail!(line => "this transition comes before any state is declared");
            }
            Line::Transition => {
                let symbols = &self.line.symbols;
                for &target in &self.line.targets {
                    for &symbol in symbols {
                        rows.push_edge(symbol, StateId::new(target));
                    }
                    self.meter.spend(STEPS_PER_TARGET + symbols.len())?;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn begin_state(
        &mut self,
        name: StateName,
        output: i32,
        line: Span,
        rows: &mut Dfa,
    ) -> Result<()> {
        self.numbers.declare(name, line)?;
        if let Some(label) = self.open_label.replace(self.outputs.label(name, output)) {
            rows.end_state(label)?;
        }
        Ok(())
    }

    /// Returns where the first line that is not plain begins.
    fn add_plain_lines(&mut self, mut start: usize, rows: &mut Dfa) -> Result<usize> {
        let BodyReader { text, tracks, .. } = *self;
        // Further threads join once the lines have been plain for a while.
        let mut threads = 1;
        while start < text.len() {
            let first = start;
            let batch = first..text.len().min(first + threads * BYTES_PER_PART);
            let parts = map_chunks(batch, threads, |mut part| {
                if part.start != first {
                    part.start = next_line_start(text, part.start - 1);
                }
                (part.end, PlainLines::read(text.as_bytes(), part, tracks))
            });
            for (part_end, lines) in parts {
                self.add_run(&lines, rows)?;
                self.meter.spend((lines.end - start) / BYTES_PER_STEP)?;
                start = lines.end;
                if start < part_end {
                    return Ok(start);
                }
            }
            threads = self.meter.threads();
        }
        Ok(start)
    }

    fn add_run(&mut self, lines: &PlainLines, rows: &mut Dfa) -> Result<()> {
        let mut added = 0;
        for state in &lines.declarations {
            rows.push_edges(&lines.edges[added..state.edges_before]);
            added = state.edges_before;
            self.begin_state(state.name, state.output, state.line, rows)?;
        }
        rows.push_edges(&lines.edges[added..]);
        Ok(())
    }

    /// The minimal automaton of the filled `rows`.
    fn finish(&mut self, mut rows: Dfa) -> Result<Dfa> {
        if let Err(name) = rows.rename_targets(|name| self.numbers.get(name)) {
            let line = self.first_transition_to(name).unwrap_or(self.header);
            fail!(line => "state {name} is never declared");
        }
        let Some(conflict) = rows.sort_rows() else {
            return Ok(rows.minimized(self.meter)?);
        };
        if let Outputs::Acceptance = self.outputs {
            return Ok(determinize(Nfa::from(rows), self.meter)?);
        }
        let line = self.second_transition(conflict).unwrap_or(self.header);
        fail!(
            line =>
            "a word must be deterministic, but this state has two transitions on these digits"
        )
    }

    fn first_transition_to(&mut self, target: StateName) -> Option<Span> {
        for line in lines(self.text).skip(1) {
            if let Ok(Line::Transition) = self.line.read(line, self.meter)
                && self.line.targets.contains(&target)
            {
                return Some(line);
            }
        }
        None
    }

    /// The line on which the state of `conflict` gets a second target for its symbol.
    fn second_transition(&mut self, conflict: Conflict) -> Option<Span> {
        let Conflict { state, symbol } = conflict;
        let mut is_in_state = false;
        let mut first_target = None;
        for line in lines(self.text).skip(1) {
            match self.line.read(line, self.meter) {
                Ok(Line::State { name, .. }) => is_in_state = self.numbers.get(name) == Some(state),
                Ok(Line::Transition) if is_in_state && self.line.symbols.contains(&symbol) => {
                    let targets = &self.line.targets;
                    let first = *first_target.get_or_insert(targets[0]);
                    if targets.iter().any(|&target| target != first) {
                        return Some(line);
                    }
                }
                _ => {}
            }
        }
        None
    }
}
