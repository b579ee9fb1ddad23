//! The sentences about an automaton that Walnut is given, since it lacks the command that made it.

use std::collections::BTreeMap;

use walnut_automata::numeration::{Direction, SystemName};

use super::Certifier;
use super::commands::Outcome;
use super::printer::{CONJUNCT, LOOSEST, Printed, Printer, quantified};
use super::results::{applied, system_prefix, variables_for};
use crate::base::diagnostic::{Result, Span};
use crate::syntax::{ItemKind, Name};

impl Certifier<'_> {
    /// `word W[n] "..."`
    pub(super) fn expression_word(
        &mut self,
        outcome: &Outcome,
        indices: &[Name],
        span: Span,
    ) -> Result<()> {
        let (name, word) = outcome.result();
        let expression = self.run.lowerer().parse(self.run.text(), span)?;
        let indices: Vec<String> = indices.iter().map(|index| index.text.clone()).collect();
        // The expression may speak of an earlier word of this name.
        let given = self.claim(&format!("{name}_given"), word, &format!("The word {name}"))?;
        self.well_formed(&given, word, &indices)?;

        let letter = applied(&given, word, &indices);
        self.provide_for(&expression)?;
        let mut printer = Printer::new(&expression, self.run.meter);
        // The whole sentence is translated below.
        printer.keeps_arguments = true;
        let body = if expression.root.is_term() {
            let term = printer.text(&expression.root, CONJUNCT + 1)?;
            let (has_value, is_missing) = (format!("{letter}={term}"), format!("~({term}={term})"));
            let system = printer.system();
            if self.is_true(&format!(
                "?{system} {}",
                quantified('A', &indices, &has_value)
            ))? {
                has_value
            } else {
                format!("{has_value} | ({is_missing} & {letter}=@0)")
            }
        } else {
            let holds = Printed(printer.text(&expression.root, LOOSEST)?, LOOSEST).within(CONJUNCT);
            format!("({letter}=@0 | {letter}=@1) & ({letter}=@1 <=> {holds})")
        };
        let text = format!("?{} {}", printer.system(), quantified('A', &indices, &body));
        let text = self.in_walnut_7(&self.parse(&text)?, BTreeMap::new())?;
        let text = self.eased(&text)?;
        self.certificate
            .comment("It has the letters of the expression.");
        self.sentence(&format!("{name}_letters"), &text)?;
        self.certificate
            .command(&format!("minimize {name} {given}"));
        Ok(())
    }

    /// A guess is no result. It is what the later sentences are about.
    pub(super) fn guess(&mut self, outcome: &Outcome) -> Result<()> {
        let (name, guess) = outcome.result();
        self.certificate.comment(
            "Nothing is assumed of a guess. The sentences that follow are about its automaton.",
        );
        self.install(name, guess)?;
        let variables = variables_for(guess, outcome.report.arguments());
        self.well_formed(name, guess, &variables)?;
        let [_, value_track] = &guess.tracks[..] else {
            return Ok(());
        };
        let callable = self.callable(name)?;
        let call = |value: &str| applied(&callable, guess, &["n".to_string(), value.to_string()]);
        let system = system_prefix(guess);
        self.certificate
            .comment("It has exactly one value for each n.");
        self.sentence(
            &format!("{name}_total"),
            &format!("{system}An Ex {}", call("x")),
        )?;
        let twice = format!("{} & {} & (?{value_track} x<y)", call("x"), call("y"));
        self.sentence(
            &format!("{name}_unique"),
            &format!("{system}~(En,x,y {twice})"),
        )
    }

    /// The adder is pinned down by induction on its second argument.
    pub(super) fn numeration(&mut self, outcome: &Outcome, morphism: &str) -> Result<()> {
        let (name, word) = outcome.result();
        let system = word.tracks[0].system().expect("it is in the new system");
        self.add_system(system)?;
        let msd = SystemName::new(Direction::Msd, name);
        self.certificate
            .known
            .insert((ItemKind::System, name.to_string()));
        self.install(name, word)?;
        self.well_formed(name, word, &variables_for(word, &[]))?;
        let remark = format!(
            "that {msd} and the word {name} are those of the morphism {morphism}; their files are short"
        );
        self.certificate.unchecked.push(remark);

        self.certificate
            .comment("The next number, by the order of the valid digits alone.");
        let next = self.new_name(&format!("{name}_next"));
        let automaton = self.definition(&next, &format!("?{msd} x<y & ~(Ez x<z & z<y)"))?;
        self.define(&next, automaton);
        self.certificate
            .comment("By induction on y, only addition has these properties.");
        for (suffix, text) in [
            ("zero", "Ax,y,z (Au y<=u) => (x+y=z <=> x=z)".to_string()),
            (
                "positive",
                format!("~(Ex,y,u,z ${next}(y,u) & (Av z<=v) & x+u=z)"),
            ),
            (
                "step",
                format!("Ax,y,z (Eu ${next}(y,u) & (Ev ${next}(z,v) & x+u=v)) <=> x+y=z"),
            ),
        ] {
            self.sentence(&format!("{name}_adds_{suffix}"), &format!("?{msd} {text}"))?;
        }
        Ok(())
    }
}
