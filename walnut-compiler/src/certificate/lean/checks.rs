//! Writes the products, projections and reversals that Lean's kernel checks.

use super::packing::{grid, list, machine};
use super::printer::list_text;
use super::prover::{ALWAYS, Fact, Prover, Reading};
use super::symbols::TableId;
use super::syntax::{Connective, Formula, Variable, distinct};
use super::tables::Table;
use crate::base::diagnostic::Result;
use crate::certificate::tuning::TRANSITIONS_PER_THEOREM;

/// What a projection calls the code of the string that it removes, which need not spell a number.
const CODE: &str = "code";

/// A relation between the outputs `a` and `b` of two automata, for us and for Lean.
pub(super) struct Relation<'a> {
    pub holds: &'a dyn Fn(usize, usize) -> bool,
    pub text: String,
}

impl Prover<'_> {
    /// Declares an automaton that reads the most significant digits first.
    pub fn add_table(&mut self, table: Table, is_given: bool) -> TableId {
        let name = self.next_name("table");
        let text = format!(
            "noncomputable def {name} : Automaton where\n{}  padded := by decide +kernel\n",
            machine(&table)
        );
        if is_given {
            self.give(text);
            return self.known_table(format!("Given.{name}"), table);
        }
        self.declare(text);
        self.known_table(name, table)
    }

    /// An automaton that Lean has already.
    pub fn known_table(&mut self, name: String, table: Table) -> TableId {
        self.proof.tables.push((name, table));
        self.proof.tables.len() - 1
    }

    /// Declares a `witness` of some `kind`, and that all its rows pass, given the cost of each. Returns the names of both.
    fn checked(
        &mut self,
        kind: &str,
        fields: &str,
        costs: impl Iterator<Item = usize>,
    ) -> [String; 2] {
        let witness = self.next_name("witness");
        self.declare(format!(
            "noncomputable def {witness} : {kind} where\n{fields}"
        ));
        let (mut earlier, mut done) = ("Checked.none".to_string(), 0_usize);
        let (mut costs, mut rows, mut cost) = (costs.peekable(), 0_usize, 0);
        while let Some(more) = costs.next() {
            (rows, cost) = (rows + 1, cost + more);
            if cost >= TRANSITIONS_PER_THEOREM || costs.peek().is_none() {
                done += rows;
                earlier = self.theorem(
                    &format!(" : Checked {witness}.row {done}"),
                    &format!("Checked.more {earlier} {rows} (by decide +kernel)"),
                );
                self.proof
                    .declarations
                    .last_mut()
                    .expect("it has been added")
                    .cost = cost;
                (rows, cost) = (0, 0);
            }
        }
        [witness, earlier]
    }

    fn radices(&self, tracks: &[Variable]) -> Vec<usize> {
        tracks
            .iter()
            .map(|track| self.proof.symbols.systems[track.system].system.radix() as usize)
            .collect()
    }

    /// The numerals of the `tracks`, where that of the variable `coded` is given by its code.
    fn coded_numerals(&self, tracks: &[Variable], coded: Option<Variable>) -> String {
        let numeral = |&track: &Variable| match Some(track) == coded {
            true => format!(
                "{}.numeral {CODE}",
                self.proof.symbols.systems[track.system].name
            ),
            false => self.spelt(track),
        };
        list_text(tracks.iter().map(numeral))
    }

    /// The automaton that accepts where the outputs of two have a `relation`, and Lean's proof of that. A `coded` variable is its first track.
    pub fn product(
        &mut self,
        sides: [&Reading; 2],
        relation: &Relation,
        coded: Option<Variable>,
    ) -> Result<(Reading, String)> {
        let tracks = distinct(
            coded
                .iter()
                .chain(&sides[0].tracks)
                .chain(&sides[1].tracks)
                .copied(),
        );
        let place = |track: &Variable| {
            tracks
                .iter()
                .position(|other| other == track)
                .expect("all are listed")
        };
        let places = sides.map(|side| Vec::from_iter(side.tracks.iter().map(place)));
        let radices = self.radices(&tracks);
        let pairs = Table::product(
            [0, 1].map(|side| (self.table(sides[side].table), &places[side][..])),
            &radices,
            relation.holds,
            self.run.meter,
        )?;
        let symbols = pairs.result.symbols();
        let table = self.add_table(pairs.result, false);
        let name = |table: TableId| &self.proof.tables[table].0;
        let fields = [
            ("radices", format!("{radices:?}")),
            ("left", name(sides[0].table).clone()),
            ("right", name(sides[1].table).clone()),
            ("result", name(table).clone()),
            ("leftTracks", format!("{:?}", places[0])),
            ("rightTracks", format!("{:?}", places[1])),
            ("holds", format!("fun a b => {}", relation.text)),
            ("last", (pairs.states.len() - 1).to_string()),
            ("leftState", list(pairs.states.iter().map(|pair| pair[0]))),
            ("rightState", list(pairs.states.iter().map(|pair| pair[1]))),
            ("resultState", list(pairs.classes)),
            ("next", grid(&pairs.next, symbols)),
        ];
        let [witness, rows] = self.checked(
            "Product",
            &fields_text(&fields),
            pairs.states.iter().map(|_| symbols + 1),
        );
        let proof = format!(
            "{witness}.sound {rows} {} rfl",
            self.coded_numerals(&tracks, coded)
        );
        Ok((
            Reading {
                table,
                tracks,
                is_negated: false,
            },
            proof,
        ))
    }

    /// The same for a connective. The proof comes with its statement, in parentheses.
    pub fn connected(
        &mut self,
        connective: Connective,
        sides: [&Reading; 2],
        coded: Option<Variable>,
    ) -> Result<(Reading, String)> {
        let holds = |a: usize, b: usize| {
            let [left, right] = [
                (a != 0) != sides[0].is_negated,
                (b != 0) != sides[1].is_negated,
            ];
            match connective {
                Connective::And => left && right,
                Connective::Or => left || right,
                Connective::Implies => !left || right,
                Connective::Iff => left == right,
            }
        };
        let sign = connective.sign();
        let [left, right] = sides.map(|side| if side.is_negated { "¬ " } else { "" });
        let relation = Relation {
            holds: &holds,
            text: format!("{left}a ≠ 0 {sign} {right}b ≠ 0"),
        };
        let (reading, proof) = self.product(sides, &relation, coded)?;
        let [whole, left, right] = [&reading, sides[0], sides[1]]
            .map(|each| self.accepting(each, &self.coded_numerals(&each.tracks, coded)));
        Ok((
            reading,
            format!("({proof} : {whole} ↔ ({left} {sign} {right}))"),
        ))
    }

    /// The fact for `formula`, which is `∃ variable, body`.
    pub fn projected(
        &mut self,
        formula: &Formula,
        variable: Variable,
        body: &Formula,
    ) -> Result<Fact> {
        let system = &self.proof.symbols.systems[variable.system];
        let (lists, coded) = (system.lists.clone(), Some(variable));
        let valid = Reading {
            table: system.valid,
            tracks: vec![variable],
            is_negated: false,
        };
        // Only valid strings may be removed. It is cheapest to demand that of the smaller side of a conjunction.
        let (source, restriction, facts) = match body {
            Formula::Joined(Connective::And, operands) => {
                let facts = vec![self.compile(&operands[0])?, self.compile(&operands[1])?];
                let [left, right] = [&facts[0].reading, &facts[1].reading];
                let size = |side: &Reading| {
                    (
                        !side.tracks.contains(&variable),
                        self.table(side.table).next.len(),
                    )
                };
                let is_left = size(left) <= size(right);
                let (smaller, first) = self.connected(
                    Connective::And,
                    [if is_left { left } else { right }, &valid],
                    coded,
                )?;
                let (source, second) = self.connected(
                    Connective::And,
                    if is_left {
                        [&smaller, right]
                    } else {
                        [left, &smaller]
                    },
                    coded,
                )?;
                let rule = if is_left {
                    "restrict_left"
                } else {
                    "restrict_right"
                };
                (source, format!("{rule} {first} {second}"), facts)
            }
            _ => {
                let fact = self.compile(body)?;
                let (source, step) =
                    self.connected(Connective::And, [&fact.reading, &valid], coded)?;
                (source, step, vec![fact])
            }
        };
        let (reading, step) = self.projection(&source)?;
        let of_numeral = |fact: &Fact| {
            let numeral = |&track: &Variable| {
                if track == variable {
                    "numeral".to_string()
                } else {
                    self.spelt(track)
                }
            };
            self.accepting(
                &fact.reading,
                &list_text(fact.reading.tracks.iter().map(numeral)),
            )
        };
        let property = Vec::from_iter(facts.iter().map(of_numeral)).join(" ∧ ");
        let meaning = match &facts[..] {
            [left, right] => format!("and_congr {} {}", self.cite(left), self.cite(right)),
            _ => self.cite(&facts[0]),
        };
        let proof = format!(
            "{lists}.project (fun numeral => {property})\n    {step}\n    (fun {CODE} => {restriction})\n    fun x{} => {meaning}",
            variable.number
        );
        Ok(self.fact(formula, reading, &proof))
    }

    /// Removes the first track.
    fn projection(&mut self, source: &Reading) -> Result<(Reading, String)> {
        let whole = self.table(source.table);
        let (mut sets, first_set) = (whole.projection(self.run.meter)?, whole.first_set());
        let (radices, states) = (whole.radices.clone(), whole.out.len());
        sets.states[0] = first_set
            .iter()
            .map(|member| walnut_automata::narrowing::narrow(member.0))
            .collect();
        let symbols = sets.result.symbols();
        let table = self.add_table(sets.result, false);
        let sizes = Vec::from_iter(sets.states.iter().map(Vec::len));
        let starts = sizes.iter().scan(0, |start, size| {
            Some(std::mem::replace(start, *start + size))
        });
        let members = list(sets.states.iter().flatten().map(|&state| state as usize));
        let name = |table: TableId| &self.proof.tables[table].0;
        let fields = [
            ("radix", radices[0].to_string()),
            ("radices", format!("{:?}", &radices[1..])),
            ("source", name(source.table).clone()),
            ("result", name(table).clone()),
            ("last", (sizes.len() - 1).to_string()),
            ("size", list(sizes.iter().copied())),
            (
                "member",
                format!("Table.slices ({}) ({members})", list(starts)),
            ),
            ("resultState", list(sets.classes)),
            ("next", grid(&sets.next, symbols)),
            (
                "parent",
                list(first_set[1..].iter().map(|member| member.1[0])),
            ),
            (
                "digit",
                list(first_set[1..].iter().map(|member| member.1[1])),
            ),
        ];
        // The bits of a large automaton take memory too. The successors of each member are found once in each theorem.
        let weight = 1 + states * symbols / (1 << 16);
        let cost = |(size, row): (&usize, &[usize])| {
            weight
                * (symbols + 2 * size + row.iter().map(|&target| sizes[target]).sum::<usize>() / 2)
        };
        let [witness, rows] = self.checked(
            "Projection",
            &fields_text(&fields),
            sizes.iter().zip(sets.next.chunks(symbols)).map(cost),
        );
        let reading = Reading {
            table,
            tracks: source.tracks[1..].to_vec(),
            is_negated: false,
        };
        let [numerals, all] = [&reading, source]
            .map(|each| self.coded_numerals(&each.tracks, Some(source.tracks[0])));
        let statement = format!(
            "{} ↔ ∃ {CODE}, {}",
            self.accepting(&reading, &numerals),
            self.accepting(source, &all)
        );
        Ok((
            reading,
            format!("({witness}.sound (by decide) {rows} {numerals} rfl : {statement})"),
        ))
    }

    /// Declares a `table` that reads the least significant digits first, and the automaton for the other order. Returns the
    /// name of the first, the second, and a proof that takes numerals and `rfl`, and says that their outputs are equal.
    pub fn reversed(&mut self, table: &Table) -> Result<(String, TableId, String)> {
        let (result, outputs) = table.reversal(self.run.meter)?;
        let source = self.next_name("table");
        let text = format!(
            "noncomputable def {source} : Machine where\n{}",
            machine(table)
        );
        self.give(text);
        let (source, result) = (format!("Given.{source}"), self.add_table(result, false));
        let fields = [
            ("radices", format!("{:?}", table.radices)),
            ("source", source.clone()),
            ("result", self.proof.tables[result].0.clone()),
            ("sourceLast", (table.out.len() - 1).to_string()),
            ("last", (outputs.len() - 1).to_string()),
            ("output", grid(&outputs.concat(), table.out.len())),
        ];
        let [witness, rows] = self.checked(
            "Reversal",
            &fields_text(&fields),
            outputs.iter().map(|_| table.next.len()),
        );
        Ok((source, result, format!("{witness}.sound {rows}")))
    }

    /// The reading of a sentence with this truth.
    pub fn constant(holds: bool) -> Reading {
        Reading {
            table: ALWAYS,
            tracks: Vec::new(),
            is_negated: !holds,
        }
    }
}

fn fields_text(fields: &[(&str, String)]) -> String {
    fields
        .iter()
        .map(|(name, value)| format!("  {name} := {value}\n"))
        .collect()
}
