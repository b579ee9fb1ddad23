//! Reduces each comparison and call to the order, the adder, and the automata of words and predicates.
//!
//! An operation inside an atom gets a variable: `T (i+k) = 1` is `∃ z, z = i+k ∧ T z = 1`. A letter that stands for a number
//! is split by its values. What is left is pure arithmetic on variables, which `omega` restates.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::checks::Relation;
use super::integers::on_naturals;
use super::prover::{Fact, Prover, Reading};
use super::syntax::{
    Domain, Formula, Function, SystemId, Term, Variable, WordId, distinct, terms_of,
};
use crate::base::diagnostic::{Result, fail};
use crate::syntax::ast::{Arithmetic, Comparison};

const BY_OMEGA: &str = "by omega";
/// Two letters stay together under one operation if their automata have at most so many pairs of states.
const MOST_PAIRED_STATES: usize = 100;

/// What has to be taken out of an atom next.
enum Obstacle<'a> {
    /// A constant, or an operation on variables and constants, whose value is in this system.
    Operation(&'a Term, SystemId),
    /// A letter, which is split by its values.
    Letter(&'a Term),
}

fn is_simple(term: &Term) -> bool {
    matches!(term, Term::Variable(_) | Term::Number(_))
}

/// Whether it is a constant, or an operation on variables and constants.
fn is_operation(term: &Term) -> bool {
    matches!(
        term,
        Term::Number(_) | Term::Apply(..) | Term::Function(Function::Bitwise(_), _)
    ) && term.operands().iter().all(is_simple)
}

/// The letters that stand outside every index.
fn letters_of(term: &Term) -> Vec<&Term> {
    match term {
        Term::Letter(..) => vec![term],
        _ => term.operands().iter().flat_map(letters_of).collect(),
    }
}

impl Prover<'_> {
    pub fn atom(&mut self, atom: &Formula) -> Result<Fact> {
        let (domain, plain) = (atom.domain(), atom.folded());
        if plain != *atom {
            return self.restated(atom, &plain, "Iff.rfl");
        }
        if let Formula::Compare(comparison, _, [left, right]) = atom
            && let [Some(left), Some(right)] =
                [left, right].map(|side| side.value(domain, &|_| None))
        {
            let holds = comparison.holds(&left, &right);
            let rule = if holds { "always_iff" } else { "never_iff" };
            return Ok(self.fact(
                atom,
                Prover::constant(holds),
                &format!("Automaton.{rule} (by decide +kernel)"),
            ));
        }
        if let Formula::Compare(comparison, Domain::Integers, sides) = atom
            && sides.iter().any(|side| side.number_variable().is_some())
        {
            return match sides.iter().flat_map(letters_of).next() {
                Some(letter) => self.by_letters(atom, letter),
                None => self.restated(atom, &on_naturals(*comparison, sides)?, BY_OMEGA),
            };
        }
        match self.obstacle(atom) {
            Some(Obstacle::Operation(term, system)) => self.named(atom, term, system),
            Some(Obstacle::Letter(letter)) => self.by_letters(atom, letter),
            None => self.flat(atom),
        }
    }

    fn obstacle<'f>(&self, atom: &'f Formula) -> Option<Obstacle<'f>> {
        let sides = match atom {
            Formula::Call(predicate, arguments) => {
                return self.in_arguments(
                    arguments,
                    &self.proof.symbols.predicates[*predicate].systems,
                );
            }
            _ => atom.terms(),
        };
        if let Some(Variable { system, .. }) = sides.iter().find_map(Term::number_variable) {
            let is_graph = |[result, operation]: [&Term; 2]| {
                result.as_variable().is_some() && is_operation(operation)
            };
            if let Formula::Compare(Comparison::Equal, _, [left, right]) = atom
                && (is_graph([left, right]) || is_graph([right, left]))
            {
                return None;
            }
            return self.in_arguments(sides, &[system; 2]);
        }
        let letters = distinct(sides.iter().flat_map(letters_of));
        let inside = letters.iter().find_map(|letter| self.in_indices(letter));
        // Each letter alone has fewer tracks and states, and removing a sum from a pair of them would multiply their sets.
        let states = |letter: &Term| match letter {
            Term::Letter(word, _) => self.table(self.proof.symbols.words[*word].table).out.len(),
            _ => 1,
        };
        if let [first, second] = letters[..]
            && inside.is_some()
            && (letters
                .iter()
                .all(|letter| self.in_indices(letter).is_some())
                || states(first) * states(second) > MOST_PAIRED_STATES)
        {
            return Some(Obstacle::Letter(first));
        }
        inside.or(letters.get(2).map(|letter| Obstacle::Letter(letter)))
    }

    /// Later arguments tend to have more variables. Taking them out first puts them in last.
    fn in_arguments<'f>(
        &self,
        arguments: &'f [Term],
        systems: &[SystemId],
    ) -> Option<Obstacle<'f>> {
        arguments
            .iter()
            .zip(systems)
            .rev()
            .find_map(|(argument, &system)| self.in_number(argument, system))
    }

    fn in_indices<'f>(&self, letter: &'f Term) -> Option<Obstacle<'f>> {
        let Term::Letter(word, indices) = letter else {
            return None;
        };
        self.in_arguments(indices, &self.proof.symbols.words[*word].systems)
    }

    fn in_number<'f>(&self, term: &'f Term, system: SystemId) -> Option<Obstacle<'f>> {
        match term {
            Term::Variable(_) => None,
            Term::Letter(..) => self.in_indices(term).or(Some(Obstacle::Letter(term))),
            _ if is_operation(term) => Some(Obstacle::Operation(term, system)),
            _ => term
                .operands()
                .iter()
                .filter(|operand| !is_simple(operand))
                .find_map(|operand| self.in_number(operand, system)),
        }
    }

    /// Gives `term` a variable, wherever it is a number in this `system`.
    fn named(&mut self, atom: &Formula, term: &Term, system: SystemId) -> Result<Fact> {
        let variable = atom.fresh(system);
        let body = match term {
            Term::Number(_) => self.with_constant_named(atom, term, variable),
            _ => atom.replaced(std::slice::from_ref(term), &[variable.into()]),
        };
        let (named, proof) = self.by_value(variable, term, body);
        self.restated(atom, &named, &proof)
    }

    /// `∃ variable, variable = term ∧ body`, and the proof that it says what `body` does of `term`.
    pub fn by_value(&self, variable: Variable, term: &Term, body: Formula) -> (Formula, String) {
        let proof = format!(
            "by_value {} {}",
            self.printer().function(&[variable], &body),
            self.argument(term)
        );
        (
            Formula::equal(variable, term).and(body).exists(&[variable]),
            proof,
        )
    }

    /// The same `constant` may also be a factor, a letter, or a number in another system.
    fn with_constant_named(&self, atom: &Formula, constant: &Term, variable: Variable) -> Formula {
        let systems = match atom {
            Formula::Call(predicate, _) => {
                self.proof.symbols.predicates[*predicate].systems.clone()
            }
            _ => {
                let first = atom.terms().iter().find_map(Term::number_variable);
                first.map_or(Vec::new(), |first| vec![first.system; 2])
            }
        };
        atom.with_terms(self.each_named(atom.terms(), &systems, constant, variable))
    }

    /// The `terms` are numbers in the `systems`, if there are any.
    fn each_named(
        &self,
        terms: &[Term],
        systems: &[SystemId],
        old: &Term,
        new: Variable,
    ) -> Vec<Term> {
        let inside = |part: &Term| match part {
            Term::Letter(word, indices) => {
                let systems = &self.proof.symbols.words[*word].systems;
                Some(Term::Letter(
                    *word,
                    self.each_named(indices, systems, old, new),
                ))
            }
            _ => None,
        };
        let named = |(place, term): (usize, &Term)| {
            if term == old && systems.get(place) == Some(&new.system) {
                new.into()
            } else {
                term.mapped(&inside)
            }
        };
        terms.iter().enumerate().map(named).collect()
    }

    /// Says that the `letter` of a `word` has this value.
    fn has_letter(&self, word: WordId, letter: &Term, value: i32) -> Formula {
        let domain = self.proof.symbols.words[word].domain();
        Formula::Compare(
            Comparison::Equal,
            domain,
            [letter.clone(), Term::Number(value.into())],
        )
    }

    fn by_letters(&mut self, atom: &Formula, letter: &Term) -> Result<Fact> {
        let &Term::Letter(word, ref indices) = letter else {
            unreachable!("it is a letter")
        };
        let of_word = &self.proof.symbols.words[word];
        let (values, kind) = (of_word.letters.clone(), of_word.domain().type_name());
        let variables = Prover::variables(of_word.systems.clone());
        let anywhere = Term::Letter(word, terms_of(&variables));
        let is_listed = Formula::one_of(
            values
                .iter()
                .map(|&value| self.has_letter(word, &anywhere, value)),
        );
        let is_listed = self.establish(&is_listed.for_all(&variables))?;
        let with = |value: Term| atom.replaced(std::slice::from_ref(letter), &[value]);
        let cases = Formula::one_of(values.iter().map(|&value| {
            self.has_letter(word, letter, value)
                .and(with(Term::Number(value.into())))
        }));
        let indices = String::from_iter(
            indices
                .iter()
                .map(|index| format!(" {}", self.argument(index))),
        );
        let property = self.text(&with(Term::Bound("letter".to_string())));
        let proof = format!(
            "by_letters (fun letter : {kind} => {property}) {} {values:?} ({is_listed}{indices})",
            self.argument(letter)
        );
        self.restated(atom, &cases, &proof)
    }

    /// An atom whose arguments are all variables, or the graph of one operation.
    fn flat(&mut self, atom: &Formula) -> Result<Fact> {
        let letters = distinct(atom.terms().iter().flat_map(letters_of));
        if !letters.is_empty() {
            return self.of_letters(atom, &letters);
        }
        // The rules are for distinct variables.
        let used = Vec::from_iter(atom.all_terms().filter_map(Term::as_variable));
        if used.len() > atom.variables().len() {
            let apart = Prover::variables(used.iter().map(|variable| variable.system));
            let next = std::cell::RefCell::new(apart.iter());
            let general = atom.mapped(&|term| {
                term.as_variable()
                    .and_then(|_| next.borrow_mut().next())
                    .map(|&variable| variable.into())
            });
            return Ok(self.compile(&general)?.at(&apart, &used));
        }
        let (comparison, left, right) = match atom {
            Formula::Compare(comparison, _, [left, right]) => (*comparison, left, right),
            Formula::Call(predicate, arguments) => {
                let (parameters, body) = self.proof.symbols.predicates[*predicate]
                    .definition
                    .clone()
                    .expect("the others have their facts");
                let arguments = Vec::from_iter(arguments.iter().filter_map(Term::as_variable));
                let fact = self.eased_fact(&body)?.at(&parameters, &arguments);
                let proof = self.cite(&fact);
                return Ok(self.fact(atom, fact.reading, &proof));
            }
            _ => unreachable!("it is an atom"),
        };
        let [below, above] = [Formula::less(left, right), Formula::less(right, left)];
        let other = match (comparison, left.as_variable(), right.as_variable()) {
            (Comparison::Less, Some(left), Some(right)) => return self.order(atom, [left, right]),
            (Comparison::Equal, Some(result), None) => return self.graph(atom, result, right),
            (Comparison::Equal, None, _) => Formula::equal(right, left),
            (Comparison::Equal, _, _) => below.or(above).not(),
            (Comparison::Unequal, _, _) => Formula::equal(left, right).not(),
            (Comparison::AtLeast, _, _) => below.not(),
            (Comparison::AtMost, _, _) => above.not(),
            (Comparison::Greater | Comparison::Less, _, _) => above,
        };
        self.restated(atom, &other, BY_OMEGA)
    }

    /// An atom of constants and one or two `letters`.
    fn of_letters(&mut self, atom: &Formula, letters: &[&Term]) -> Result<Fact> {
        let Formula::Compare(comparison, domain, sides) = atom else {
            unreachable!("a call has no letter by now")
        };
        let mut readings = [true; 2].map(Prover::constant);
        let (mut outputs, mut rewrites, mut offsets) = (Vec::new(), Vec::new(), Vec::new());
        for ((letter, reading), output) in letters.iter().zip(&mut readings).zip(["a", "b"]) {
            let Term::Letter(word, indices) = letter else {
                unreachable!("it is a letter")
            };
            let word = &self.proof.symbols.words[*word];
            (reading.table, reading.tracks) = (
                word.table,
                indices.iter().filter_map(Term::as_variable).collect(),
            );
            outputs.push(Term::Bound(super::words::letter_text(output, word.offset)));
            rewrites.push(format!(
                "{}{}",
                word.theorem,
                self.printer().variables(&reading.tracks)
            ));
            offsets.push(word.offset);
        }
        let holds = |a: usize, b: usize| {
            let letter = |term: &Term| {
                letters
                    .iter()
                    .position(|letter| *letter == term)
                    .map(|place| BigInt::from([a, b][place]) + offsets[place])
            };
            let [left, right] = sides.each_ref().map(|side| side.value(*domain, &letter));
            comparison.holds(&left, &right)
        };
        let text =
            self.text(&atom.replaced(&Vec::from_iter(letters.iter().copied().cloned()), &outputs));
        let (reading, step) = self.product(
            [&readings[0], &readings[1]],
            &Relation {
                holds: &holds,
                text,
            },
            None,
        )?;
        Ok(self.fact(
            atom,
            reading,
            &format!("by rewrite [{}]; exact {step}", rewrites.join(", ")),
        ))
    }

    /// The fact for `atom`, which is `result = operation`.
    fn graph(&mut self, atom: &Formula, result: Variable, operation: &Term) -> Result<Fact> {
        let helper = atom.fresh(result.system);
        let [z, y] = [result, helper].map(Term::from);
        // The helper is a `part` of the value, and then the `rest` is arithmetic with fewer or smaller constants.
        let by_way_of = |prover: &mut Self, part: Term, rest: Formula| {
            let proof = format!(
                "⟨fun _ => ⟨{}, rfl, by omega⟩, fun ⟨_, _, _⟩ => by omega⟩",
                prover.argument(&part)
            );
            prover.restated(
                atom,
                &Formula::equal(helper, part).and(rest).exists(&[helper]),
                &proof,
            )
        };
        // An even multiple is a double, and an odd one is one more.
        let by_halves = |prover: &mut Self,
                         factor: &BigInt,
                         multiple: &dyn Fn(BigInt) -> Term,
                         unit: &Term| match factor.is_even() {
            true => by_way_of(
                prover,
                multiple(factor / 2),
                Formula::equal(result, y.clone().plus(helper)),
            ),
            false => by_way_of(
                prover,
                multiple(factor - 1),
                Formula::equal(result, y.clone().plus(unit)),
            ),
        };
        let (operator, left, right) = match operation {
            Term::Number(value) if value.is_zero() => {
                return self.restated(
                    atom,
                    &Formula::less(helper, result).exists(&[helper]).not(),
                    "eq_zero_iff _",
                );
            }
            Term::Number(value) => return by_halves(self, value, &Term::Number, &1.into()),
            Term::Apply(operator, operands) => (*operator, &operands[0], &operands[1]),
            Term::Function(Function::Bitwise(bitwise), operands) => {
                if let [Term::Variable(left), Term::Variable(right)] = operands[..] {
                    return self.bitwise(atom, *bitwise, [result, left, right]);
                }
                let constant = operands
                    .iter()
                    .find(|operand| operand.as_variable().is_none())
                    .expect("there is one");
                let (named, proof) = self.by_value(
                    helper,
                    constant,
                    atom.replaced(std::slice::from_ref(constant), &[y]),
                );
                return self.restated(atom, &named, &proof);
            }
            _ => unreachable!("it is an operation"),
        };
        let other = match (operator, left, right) {
            (Arithmetic::Add, &Term::Variable(left), &Term::Variable(right)) => {
                return self.sum(atom, [result, left, right]);
            }
            (Arithmetic::Add, Term::Number(_), _) => {
                Formula::equal(result, right.clone().plus(left))
            }
            (Arithmetic::Add, _, Term::Number(value)) if value.is_zero() => {
                Formula::equal(result, left)
            }
            (Arithmetic::Add, _, Term::Number(value)) if value.is_one() => {
                let gap = Formula::less(left, helper)
                    .and(Formula::less(helper, result))
                    .exists(&[helper]);
                return self.restated(
                    atom,
                    &Formula::less(left, result).and(gap.not()),
                    "eq_succ_iff _ _",
                );
            }
            (Arithmetic::Add, _, _) => {
                return by_way_of(
                    self,
                    right.clone(),
                    Formula::equal(result, left.clone().plus(helper)),
                );
            }
            (Arithmetic::Subtract, _, _) => Formula::equal(left, z.plus(right))
                .or(Formula::less(left, right).and(Formula::equal(result, 0))),
            (Arithmetic::Multiply, _, Term::Number(_)) => {
                Formula::equal(result, right.clone().times(left))
            }
            (Arithmetic::Multiply, Term::Number(factor), _) if factor.is_zero() => {
                Formula::equal(result, 0)
            }
            (Arithmetic::Multiply, Term::Number(factor), _) if factor.is_one() => {
                Formula::equal(result, right)
            }
            (Arithmetic::Multiply, Term::Number(factor), _) if *factor == BigInt::from(2) => {
                Formula::equal(result, right.clone().plus(right))
            }
            (Arithmetic::Multiply, Term::Number(factor), _) => {
                return by_halves(
                    self,
                    factor,
                    &|factor| Term::Number(factor).times(right),
                    right,
                );
            }
            (Arithmetic::Divide, _, Term::Number(divisor)) if !divisor.is_zero() => {
                let rest = Formula::compare(helper, Comparison::AtMost, left)
                    .and(Formula::less(left, y.clone().plus(right)));
                return by_way_of(self, right.clone().times(result), rest);
            }
            (Arithmetic::Remainder, _, Term::Number(divisor)) if !divisor.is_zero() => {
                let multiple = right
                    .clone()
                    .times(left.clone().then(Arithmetic::Divide, right));
                return by_way_of(self, multiple, Formula::equal(left, y.clone().plus(result)));
            }
            _ => fail!("it multiplies or divides by a variable, or divides by 0"),
        };
        self.restated(atom, &other, BY_OMEGA)
    }

    /// The reading of an automaton that Lean's library has for any radix.
    pub fn of_library(
        &mut self,
        name: &str,
        table: super::tables::Table,
        tracks: &[Variable],
    ) -> Reading {
        let table = self.known_table(format!("(Automaton.{name} {})", table.radices[0]), table);
        Reading {
            table,
            tracks: tracks.to_vec(),
            is_negated: false,
        }
    }
}
