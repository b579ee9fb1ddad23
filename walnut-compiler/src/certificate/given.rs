//! The sentences about an automaton that Walnut is given, since it lacks the command that made it.

use walnut_automata::numeration::{Automaton, System};

use super::applying::{call, letter, system_of, variables_for};
use super::tree::{Formula, Predicate, Term};
use super::{Certifier, Outcome};
use crate::base::diagnostic::{Result, Span};
use crate::certificate::trial::is_true;
use crate::logic::{self, Expression};
use crate::syntax::ast::Comparison;
use crate::syntax::{ItemKind, Name};

impl Certifier<'_> {
    /// `word W[n] "..."`, whose expression is at `span`.
    pub fn expression_word(
        &mut self,
        outcome: &Outcome,
        indices: &[Name],
        span: Span,
    ) -> Result<()> {
        let (name, word) = outcome.result();
        let expression = self.run.lowerer().expression(self.run.text(), span)?.tree;
        let indices: Vec<String> = indices.iter().map(|index| index.text.clone()).collect();
        // The expression may speak of an earlier word of this name.
        let given = self.claim(&format!("{name}_given"), word, format!("The word {name}"))?;
        self.well_formed(&given, word, &variables_for(word, &indices))?;

        let letter = letter(&given, word, &indices);
        let has_its_letters = self.letters_of((&expression, span), letter, &indices)?;
        let has_its_letters = self.eased(has_its_letters)?;
        self.comment("It has the letters of the expression.");
        self.sentence(&format!("{name}_letters"), &has_its_letters)?;
        self.copy(name, &given, word.clone());
        Ok(())
    }

    /// Says that for all `indices`, `letter` is the value of `expression`. A statement has the value
    /// 1 where it holds, and all else that has no value counts as 0.
    fn letters_of(
        &mut self,
        (expression, span): (&Expression, Span),
        letter: Term,
        indices: &[String],
    ) -> Result<Predicate> {
        let is = |value: u8| Formula::equal(&letter, Term::number(value));
        let (term, system) = match expression {
            Expression::Term(term, system) => (term, system),
            Expression::Formula(formula) => {
                let Predicate { system, formula } = self.read(formula, indices)?;
                let is_its_truth = is(0).or(is(1)).and(is(1).iff(formula));
                return self.accepted(Formula::for_all(indices, is_its_truth).under(&system));
            }
        };
        // No variable of the user's has this name, and the letter takes its place at once.
        const PLACEHOLDER: &str = "(letter)";
        let run = self.run;
        let terms = run.terms(system, span);
        let placeholder = logic::Term::variable(run.variables.named(PLACEHOLDER), span);
        let Predicate { system, formula } =
            self.read(&terms.equation(&placeholder, term)?, indices)?;
        let is_its_value = formula.with_values([PLACEHOLDER], [letter.clone()]);
        let always = |formula| Formula::for_all(indices, formula).under(&system);
        let plain = self.accepted(always(is_its_value.clone()))?;
        if is_true(self.run, &plain)? {
            return Ok(plain);
        }
        let has_value = self.read(&terms.has_value(term)?, indices)?;
        let has_value = has_value.formula.in_system(&has_value.system, &system);
        self.accepted(always(is_its_value.or(has_value.negated().and(is(0)))))
    }

    /// A guess is no result. It is what the later sentences are about.
    pub fn guess(&mut self, outcome: &Outcome) -> Result<()> {
        let (name, guess) = outcome.result();
        self.comment(
            "Nothing is assumed of a guess. The sentences that follow are about its automaton.",
        );
        self.install(name, guess)?;
        if guess.is_word {
            return self.well_formed(
                name,
                guess,
                &variables_for(guess, outcome.report.arguments()),
            );
        }
        self.is_a_function(name, guess, outcome.report.arguments())
    }

    /// Says that a given predicate is well formed, and gives its last track one value for any others.
    pub fn is_a_function(
        &mut self,
        name: &str,
        graph: &Automaton,
        wished: &[String],
    ) -> Result<()> {
        let variables = variables_for(graph, wished);
        self.well_formed(name, graph, &variables)?;
        let (arguments, value) = variables.split_at(variables.len() - 1);
        self.comment("It has a value for any arguments.");
        let has_value = Formula::exists(value, call(name, graph, &variables));
        let total = Formula::for_all(arguments, has_value);
        self.sentence(&format!("{name}_total"), &total.under(&system_of(graph)))?;
        self.at_most_one_value(name, graph)
    }

    /// `numeration`
    pub fn numeration(&mut self, outcome: &Outcome, morphism: &str) -> Result<()> {
        let (name, word) = outcome.result();
        let system = word.tracks[0].system().expect("it is in the new system");
        self.proved_system(system)?;
        self.install(name, word)?;
        self.well_formed(name, word, &variables_for(word, &[]))?;
        self.leave_unchecked(format!(
            "that {} and the word {name} are those of the morphism {morphism}; \
             their files are short",
            system.name()
        ));
        Ok(())
    }

    /// Gives an msd system that a command has chosen. If it is new, its adder is pinned down by induction on its
    /// second argument.
    pub fn proved_system(&mut self, system: &System) -> Result<()> {
        let (msd, name) = (system.name().clone(), &system.name().family);
        if system.has_direct_arithmetic() || self.certificate.has_system(name) {
            return self.provide_system(&msd);
        }
        self.give_system(system)?;
        self.certificate.names.note(ItemKind::System, name);

        self.comment("The next number, by the order of the valid digits alone.");
        let next = self.new_name(&format!("{name}_next"));
        let between = Formula::less("x", "z").and(Formula::less("z", "y"));
        let is_next = Formula::less("x", "y").and(Formula::exists(["z"], between).negated());
        self.definition(&next, &is_next.under(&msd))?;

        self.comment("By induction on y, only addition has these properties.");
        for (suffix, law) in laws_of_addition(&next) {
            self.sentence(&format!("{name}_adds_{suffix}"), &law.under(&msd))?;
        }
        Ok(())
    }
}

/// Three sentences that use only the order and the successor `next`, each with a name.
fn laws_of_addition(next: &str) -> [(&'static str, Formula); 3] {
    let adds = |x: &str, y: &str, z: &str| Formula::equal(Term::from(x).plus(y), z);
    let follows = |earlier: &str, later: &str| Formula::call(next, [earlier, later]);
    let is_zero = |x: &str| Formula::for_all(["w"], Formula::compare(x, Comparison::AtMost, "w"));

    // x + 0 = z exactly if x = z.
    let zero = adds("x", "y", "z").iff(Formula::equal("x", "z"));
    let zero = Formula::for_all(["x", "y", "z"], zero.assuming([is_zero("y")]));
    // x + (y+1) is never 0.
    let sum_is_zero = follows("y", "u").and(is_zero("z")).and(adds("x", "u", "z"));
    let positive = Formula::exists(["x", "y", "u", "z"], sum_is_zero).negated();
    // x + (y+1) = z+1 exactly if x + y = z.
    let later = Formula::exists(["v"], follows("z", "v").and(adds("x", "u", "v")));
    let later = Formula::exists(["u"], follows("y", "u").and(later));
    let step = Formula::for_all(["x", "y", "z"], later.iff(adds("x", "y", "z")));
    [("zero", zero), ("positive", positive), ("step", step)]
}
