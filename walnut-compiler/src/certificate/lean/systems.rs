//! Number systems in Lean. One is given by its valid strings alone: its order and its adder are proved.

use std::sync::Arc;

use walnut_automata::numeration::{Direction, System, SystemName};

use super::prover::{ALWAYS, Fact, Prover};
use super::symbols::NumberSystem;
use super::syntax::{Formula, SystemId, Term, Variable, terms_of};
use super::tables::Table;
use crate::base::diagnostic::{Result, fail};
use crate::syntax::ast::{Arithmetic, Bitwise};

impl Prover<'_> {
    /// The first table is that of [`ALWAYS`].
    pub fn start(&mut self) {
        if self.proof.tables.is_empty() {
            self.known_table(
                "Automaton.always".to_string(),
                Table {
                    radices: Vec::new(),
                    next: vec![0],
                    out: vec![1],
                },
            );
        }
    }

    /// Adds the system unless it is there. Both its directions are one.
    pub fn system(&mut self, system: &Arc<System>) -> Result<SystemId> {
        let (meter, name) = (self.run.meter, system.name());
        if system.has_negatives() {
            fail!("{name} has negative numbers, and a statement is about `Nat`");
        }
        let msd = self
            .run
            .library
            .usable_system(&SystemName::new(Direction::Msd, &name.family), meter)?;
        let Some(msd) = msd.filter(|msd| {
            system.is_understood()
                && (msd.radix(), msd.counted_strings())
                    == (system.radix(), system.counted_strings())
        }) else {
            fail!("the strings of {name} are not proved to spell numbers");
        };
        let is_same = |known: &NumberSystem| {
            (known.system.radix(), known.system.counted_strings())
                == (msd.radix(), msd.counted_strings())
        };
        if let Some(known) = self.proof.symbols.systems.iter().position(is_same) {
            return Ok(known);
        }
        let radix = msd.radix();
        let Some(strings) = msd.counted_strings() else {
            return Ok(self.base(msd));
        };
        let base = System::built_in(&SystemName::new(Direction::Msd, radix), meter)?
            .expect("a base is built in");
        let base = self.base(Arc::new(base));
        let valid = self.add_table(Table::of(strings, meter)?, true);
        let (name, table) = (self.next_name("system"), &self.proof.tables[valid].0);
        let text = format!(
            "-- {}\nnoncomputable def {name} : System := System.counted {radix} {table}\n",
            msd.name()
        );
        self.give(text);
        let name = format!("Given.{name}");
        // There must be a string for every number. That is a sentence about the codes, in their base.
        let is_valid = self.table_predicate(valid, vec![base]);
        let [code, later] = [0, 1].map(|number| Variable {
            number,
            system: base,
        });
        let endless = Formula::less(code, later)
            .and(Formula::Call(is_valid, vec![later.into()]))
            .exists(&[later])
            .for_all(&[code]);
        let proof = format!(
            "System.counted_lists (by decide) {}",
            self.establish(&endless)?
        );
        let lists = self.theorem(
            &format!(" : {name}.Lists {}", self.proof.tables[valid].0),
            &proof,
        );
        self.proof.symbols.systems.push(NumberSystem {
            system: msd,
            name,
            valid,
            lists,
        });
        Ok(self.proof.symbols.systems.len() - 1)
    }

    /// Adds a system in which all strings are valid, unless it is there.
    fn base(&mut self, system: Arc<System>) -> SystemId {
        let (systems, radix) = (&mut self.proof.symbols.systems, system.radix());
        systems
            .iter()
            .position(|known| known.valid == ALWAYS && known.system.radix() == radix)
            .unwrap_or_else(|| {
                systems.push(NumberSystem {
                    system,
                    name: format!("(System.base {radix})"),
                    valid: ALWAYS,
                    lists: format!("(System.base_lists {radix})"),
                });
                systems.len() - 1
            })
    }

    /// The fact for `atom`, which says that the first of the `tracks` is less than the second.
    pub fn order(&mut self, atom: &Formula, tracks: [Variable; 2]) -> Result<Fact> {
        let system = &self.proof.symbols.systems[tracks[0].system];
        let step = |state, digits: &[usize]| match state {
            0 => usize::from(digits[0] != digits[1]) + usize::from(digits[0] > digits[1]),
            decided => decided,
        };
        let table = Table::by_rule(vec![system.system.radix() as usize; 2], 3, 1, step)?;
        let proof = format!("{}.less _ _", system.lists);
        let reading = self.of_library("less", table, &tracks);
        Ok(self.fact(atom, reading, &proof))
    }

    /// The fact for `atom`, which says that the first of the `tracks` is the sum of the others.
    pub fn sum(&mut self, atom: &Formula, tracks: [Variable; 3]) -> Result<Fact> {
        let NumberSystem { system, valid, .. } = &self.proof.symbols.systems[tracks[0].system];
        let (system, radix, meter) = (system.clone(), system.radix() as usize, self.run.meter);
        if *valid == ALWAYS {
            let step = |state: usize, digits: &[usize]| match (digits[0] + state * radix)
                .checked_sub(digits[1] + digits[2])
            {
                Some(ahead) if state < 2 && ahead < 2 => ahead,
                _ => 2,
            };
            let reading = self.of_library(
                "adder",
                Table::by_rule(vec![radix; 3], 3, 0, step)?,
                &tracks,
            );
            return Ok(self.fact(
                atom,
                reading,
                &format!("System.base_adds {radix} (by decide) _ _ _"),
            ));
        }
        let adder = system.adder(meter)?.permuted(&[2, 0, 1], meter)?;
        let table = self.add_table(Table::of(&adder, meter)?, false);
        let adder = self.table_predicate(table, vec![tracks[0].system; 3]);
        let [z, x, y] = tracks;
        let adds = |terms: [Term; 3]| Formula::Call(adder, terms.into());
        let next = |variable: Variable| Term::from(variable).plus(1);
        let is_sum = adds(tracks.map(Term::from));
        let zero = self.establish(
            &adds([z.into(), x.into(), 0.into()])
                .iff(Formula::equal(z, x))
                .for_all(&[z, x]),
        )?;
        let positive =
            self.establish(&adds([0.into(), x.into(), next(y)]).not().for_all(&[x, y]))?;
        let step = self.establish(
            &adds([next(z), x.into(), next(y)])
                .iff(is_sum.clone())
                .for_all(&tracks),
        )?;
        let name = &self.proof.symbols.predicates[adder].name.in_proof;
        let proof = format!("(adds_of_facts (Sum := {name}) {zero} {positive} {step} _ _ _).symm");
        self.restated(atom, &is_sum, &proof)
    }

    /// The fact for `atom`, which says that the first of the `tracks` is what an `operation` makes of the others. Their base
    /// is a power of 2.
    pub fn bitwise(
        &mut self,
        atom: &Formula,
        operation: Bitwise,
        tracks: [Variable; 3],
    ) -> Result<Fact> {
        let radix = self.proof.symbols.systems[tracks[0].system].system.radix() as usize;
        let step = |state, digits: &[usize]| {
            state | usize::from(digits[0] != operation.of(digits[1], digits[2]))
        };
        let table = self.add_table(Table::by_rule(vec![radix; 3], 2, 0, step)?, false);
        let graph = self.table_predicate(table, vec![tracks[0].system; 3]);
        let holds = Formula::Call(graph, terms_of(&tracks));
        let by_two = |operator| tracks.map(|track| Term::from(track).then(operator, 2));
        let [result, left, right] = by_two(Arithmetic::Remainder).map(|bit| Formula::equal(bit, 1));
        let last_bit = match operation {
            Bitwise::And => left.and(right),
            Bitwise::Or => left.or(right),
            Bitwise::Xor => left.iff(right).not(),
        };
        let always = |claim| holds.clone().implies(claim).for_all(&tracks);
        let half = self.establish(&always(Formula::Call(
            graph,
            by_two(Arithmetic::Divide).into(),
        )))?;
        let last = self.establish(&always(result.iff(last_bit)))?;
        let total = self.establish(&holds.clone().exists(&tracks[..1]).for_all(&tracks[1..]))?;
        let name = &self.proof.symbols.predicates[graph].name.in_proof;
        let proof = format!(
            "IsBitwise.{}.of_facts {name} {half} {last} {total} _ _ _",
            operation.name()
        );
        self.restated(atom, &holds, &proof)
    }
}
