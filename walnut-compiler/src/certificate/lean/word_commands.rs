//! The commands that define a word: by a morphism, or by its letter at any indices.

use super::Writer;
use super::morphisms::{Rules, rules_text};
use super::printer::{Names, Printer};
use super::syntax::{Domain, Formula, Function, Term, Variable, terms_of};
use super::translation::Translator;
use super::values::Premises;
use super::words::Defined;
use crate::base::diagnostic::{Result, Span, fail};
use crate::certificate::Outcome;
use crate::syntax::Name;
use crate::syntax::ast::Comparison;
use crate::syntax::command::LetteredAutomaton;

/// What a word is at its indices.
enum Letter {
    Term(Term),
    /// The number that makes this formula true, which has it as this variable. Without one it is 0.
    Solution(Variable, Formula),
}

impl Writer<'_> {
    pub fn fixed_point(&mut self, outcome: &Outcome, morphism: &Name) -> Result<()> {
        let rules = self.rules(morphism)?;
        self.morphic(outcome, |writer, table| {
            let (function, defined) = writer.prover.fixed_point(&rules, table)?;
            Ok(([function.clone(), function], defined))
        })
    }

    pub fn image(&mut self, outcome: &Outcome, morphism: &Name, source: &Name) -> Result<()> {
        let rules = self.rules(morphism)?;
        let Ok(word) = self.prover.run.word(source) else {
            fail!("a fixed point that is no word has no automaton to tie its image to");
        };
        let systems = self.systems_of(&word, &source.text)?;
        let source = self.word(&source.text, &word, &systems)?;
        self.morphic(outcome, |writer, table| {
            let name = &writer.prover.proof.symbols.words[source].name;
            let functions = [true, false].map(|is_statement| {
                format!("image {} {}", rules_text(&rules), name.text(is_statement))
            });
            Ok((functions, writer.prover.image(&rules, source, table)?))
        })
    }

    fn rules(&self, morphism: &Name) -> Result<Rules> {
        let rules = self
            .prover
            .run
            .library
            .morphism(morphism, self.prover.run.meter)?
            .images
            .clone();
        if rules
            .iter()
            .any(|(letter, image)| image.iter().chain([letter]).any(|letter| *letter < 0))
        {
            fail!("its morphism has negative letters");
        }
        Ok(rules)
    }

    fn morphic(
        &mut self,
        outcome: &Outcome,
        prove: impl FnOnce(&mut Self, usize) -> Result<([String; 2], Defined)>,
    ) -> Result<()> {
        let (name, word) = outcome.result();
        let systems = self.systems_of(word, name)?;
        self.word_by_morphism((name, word, &systems), self.prover.run.written(), prove)
            .map(drop)
    }

    pub fn same_word(&mut self, outcome: &Outcome, old: &Name) -> Result<()> {
        let (systems, indices, names) = self.indices(outcome)?;
        let old = self.word(&old.text, &self.prover.run.word(old)?, &systems)?;
        self.word_by_letter(
            outcome,
            &indices,
            &Letter::Term(Term::Letter(old, terms_of(&indices))),
            &names,
        )
    }

    /// A later predicate takes precedence.
    pub fn combine(&mut self, outcome: &Outcome, parts: &[LetteredAutomaton]) -> Result<()> {
        let (_, indices, names) = self.indices(outcome)?;
        let is_signed = outcome.result().1.letters()[0] < 0;
        let mut letter = Term::from(0);
        let calls = self.calls(parts.iter().map(|part| &part.name), &indices)?;
        for (part, call) in parts.iter().zip(calls) {
            letter = Term::choice(call, Term::Number(part.letter.into()), letter);
        }
        if !is_signed && parts.iter().any(|part| part.letter < 0) {
            letter = Term::Function(Function::ToNat, vec![letter]);
        }
        self.word_by_letter(outcome, &indices, &Letter::Term(letter), &names)
    }

    /// The letter is 0 where the expression has no value.
    pub fn expression_word(
        &mut self,
        outcome: &Outcome,
        written: &[Name],
        span: Span,
    ) -> Result<()> {
        let (run, word) = (self.prover.run, outcome.result().1);
        let predicate = run.lowerer().parse(run.text(), span)?;
        let (root, is_signed) = (&predicate.root, word.letters()[0] < 0);
        let mut translator = Translator::new(self, &predicate)?;
        let indices =
            translator.parameters(written.iter().map(|index| index.text.as_str()), word)?;
        let mut premises = Premises::default();
        let term = if translator.is_term(root)? {
            let system = translator.system_for([root].into_iter(), root.ambient)?;
            translator.term(root, &system, &mut premises)?
        } else {
            Term::choice(translator.formula(root)?, 1.into(), 0.into())
        };
        let number_variable = term.number_variable();
        let (letter, whole) = if premises.hidden.is_empty() {
            let prover = &translator.writer.prover;
            let conditions = premises
                .conditions
                .iter()
                .map(|condition| prover.guarded(condition, &[]));
            let mut guards = conditions.collect::<Result<Vec<_>>>()?;
            let domain = number_variable.map_or(Domain::Integers, |_| Domain::Naturals);
            let mut term = prover.guarded_term((&term, domain), &[], &mut guards)?;
            if !is_signed {
                term = translator.as_number(term);
            }
            if !guards.is_empty() {
                term = Term::choice(Formula::all_of(guards), term, 0.into());
            }
            (Letter::Term(term.clone()), Formula::equal(term, 0))
        } else if is_signed {
            fail!("it has negative letters, and the value of a function in an index");
        } else {
            let value = translator.variable_like("letter", number_variable.unwrap_or(indices[0]));
            let is_letter = premises.around(Formula::equal(value, translator.as_number(term)));
            let is_letter = translator.writer.prover.guarded(&is_letter, &[])?;
            (Letter::Solution(value, is_letter.clone()), is_letter)
        };
        let names = translator.names(&whole);
        self.word_by_letter(outcome, &indices, &letter, &names)
    }

    /// The `indices` are numbered from 0.
    fn word_by_letter(
        &mut self,
        outcome: &Outcome,
        indices: &[Variable],
        letter: &Letter,
        names: &Names,
    ) -> Result<()> {
        let (name, word) = outcome.result();
        let systems = Vec::from_iter(indices.iter().map(|index| index.system));
        let table = self.prover.private_word(word, &systems)?;
        let domain = self.prover.proof.symbols.words[table].domain();
        let ours = Term::Letter(table, terms_of(indices));
        let proof = match letter {
            Letter::Term(term) => self.prover.establish(
                &Formula::Compare(Comparison::Equal, domain, [term.clone(), ours]).for_all(indices),
            )?,
            Letter::Solution(value, formula) => {
                let is_ours = Formula::equal(*value, &ours);
                let only = self.prover.establish(
                    &formula
                        .clone()
                        .implies(is_ours.clone())
                        .for_all(&[indices, &[*value]].concat()),
                )?;
                let found = self.prover.establish(
                    &Formula::equal(ours, 0)
                        .or(formula.clone().exists(&[*value]))
                        .for_all(indices),
                )?;
                let indices = self.prover.printer().variables(indices);
                format!("(fun{indices} => least_eq_or_zero ({only}{indices}) ({found}{indices}))")
            }
        };
        let body = |printer: Printer| match letter {
            Letter::Term(term) => printer.bare(term, domain, 0),
            Letter::Solution(value, formula) => {
                format!("least {}", printer.function(&[*value], formula))
            }
        };
        let ([stated, proved], parameters) = (
            [self.printer(names), self.prover.printer()].map(body),
            self.printer(names).parameters(indices),
        );
        let public = self.prover.proof.symbols.public_name(name);
        let type_name = domain.type_name();
        self.statement.items.push(format!(
            "{}def {}{parameters} : {type_name} :=\n  {stated}\n",
            self.heading(),
            public.in_statement
        ));
        let symbol = self
            .prover
            .defined_word(public, &proved, Defined { table, proof });
        self.keep(name, word, &systems, symbol);
        Ok(())
    }
}
