//! Reads a user's formula, and adds the sentences about the functions that its terms call.

use std::sync::Arc;

use walnut_automata::numeration::{Automaton, Track};

use super::Certifier;
use super::applying::{call, system_of, variables_for};
use super::counts::NO_COUNTS;
use super::tree::{Formula, Predicate, Term, read_formula};
use crate::base::diagnostic::{Result, fail};
use crate::logic::{self, Role, with_systems_of};
use crate::syntax::ast::{Arithmetic, Bitwise, Comparison};

impl Certifier<'_> {
    /// `formula` as a tree, in which no hidden variable has one of the names that are `taken`.
    pub fn read(&mut self, formula: &logic::Formula, taken: &[String]) -> Result<Predicate> {
        let variables = self.run.variables;
        read_formula(formula, variables, taken, &mut |application| {
            let name = application.name.trim_start_matches('$');
            match application.role {
                Role::Written => {}
                Role::Counted => fail!("{NO_COUNTS}"),
                Role::Bitwise(operation) => return self.bitwise(operation, &application.automaton),
                Role::Function => {
                    let function = with_systems_of(&application.arguments, &application.automaton);
                    self.at_most_one_value(name, &function)?;
                }
            }
            Ok(name.to_string())
        })
    }

    /// Says that the other tracks of the predicate `name` determine its last, which is a number.
    pub fn at_most_one_value(&mut self, name: &str, function: &Automaton) -> Result<()> {
        let system = system_of(function);
        let [x, y] = ["x", "y"].map(String::from);
        let mut arguments = variables_for(function, &[]);
        arguments.pop();
        let has = |value: &String| {
            call(
                name,
                function,
                &[&arguments, std::slice::from_ref(value)].concat(),
            )
        };
        // A comparison keeps invalid digits from a variable, and gives it its system.
        let in_system_of = |formula: Formula, track: &Track| match track.system() {
            Some(of_track) => formula.in_system(of_track.name(), &system),
            None => formula,
        };
        let mut twice = has(&x).and(has(&y));
        for (argument, track) in arguments.iter().zip(&function.tracks) {
            if track.system().is_some() {
                twice = twice.and(in_system_of(Formula::has_value(argument), track));
            }
        }
        let twice = twice.and(in_system_of(
            Formula::less(&x, &y),
            &function.tracks[arguments.len()],
        ));
        let never = Formula::exists(arguments.iter().chain([&x, &y]), twice)
            .negated()
            .under(&system);
        if self.certificate.functions.get(&never) == Some(&function.dfa) {
            return Ok(());
        }
        let accepted = self.accepted(never.clone())?;
        self.comment(format!("${name} has at most one value for any arguments."));
        self.sentence(&format!("{name}_unique"), &accepted)?;
        self.certificate
            .functions
            .insert(never, function.dfa.clone());
        Ok(())
    }

    /// The name of a given file that is proved to be the `graph` of an operation on bits.
    fn bitwise(&mut self, operation: Bitwise, graph: &Arc<Automaton>) -> Result<String> {
        let system = system_of(graph);
        let key = (operation, system.clone());
        if let Some(name) = self.certificate.reusable.bit_graphs.get(&key) {
            return Ok(self.reuse(name.clone()));
        }
        let meaning = format!("z = {}(x, y)", operation.name());
        let name = self.claim(&format!("bit_{}", operation.name()), graph, meaning)?;
        let variables = ["x", "y", "z"].map(String::from);
        self.well_formed(&name, graph, &variables)?;

        let by_two =
            |variable: &String, operator| Term::from(variable).then(operator, Term::number(2));
        let is_odd = |variable| {
            Formula::compare(
                by_two(variable, Arithmetic::Remainder),
                Comparison::Equal,
                Term::number(1),
            )
        };
        let [x, y, z] = variables.each_ref().map(is_odd);
        let last_bit = match operation {
            Bitwise::And => x.and(y),
            Bitwise::Or => x.or(y),
            Bitwise::Xor => x.iff(y).negated(),
        };
        let of_halves = Formula::call(
            &name,
            variables
                .each_ref()
                .map(|variable| by_two(variable, Arithmetic::Divide)),
        );
        let step = Formula::call(&name, &variables).iff(z.iff(last_bit).and(of_halves));
        let of_zeros = Formula::call(&name, [0; 3].map(Term::number));
        self.comment(format!(
            "By induction on the bits, only `{}` has these properties.",
            operation.name()
        ));
        let laws = of_zeros.and(Formula::for_all(&variables, step));
        self.sentence(&format!("{name}_bits"), &laws.under(&system))?;
        self.certificate
            .reusable
            .bit_graphs
            .insert(key, name.clone());
        Ok(name)
    }
}
