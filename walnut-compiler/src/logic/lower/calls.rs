//! Lowers what applies an automaton: a call `$f(a,b)`, a function's value `$f(a)`, and a letter `T[n]`.

use std::sync::Arc;

use walnut_automata::numeration::{Automaton, System, Track};

use super::Expression;
use super::application::{check_arity, hiding_invalid_digits, shown_name, usage_warning};
use super::tree::TreeWalk;
use crate::base::diagnostic::{At, Diagnostic, Result, Span};
use crate::library::Callee;
use crate::logic::formula::{Application, FormulaKind, Role, TermKind};
use crate::logic::terms::Guard;
use crate::logic::{Argument, Formula, Piecewise, Term};
use crate::syntax::ast::{Comparison, Expr};
use crate::syntax::{ItemKind, Name};

impl TreeWalk<'_> {
    pub fn callee(&self, name: &Name) -> Result<Callee> {
        let callee = self.lowerer.library.callee(name, self.lowerer.meter);
        callee.map_err(|error| self.with_usage(error, ItemKind::Automaton, name))
    }

    /// If `name` is not of the `wanted` kind but of another, says how a predicate uses that.
    fn with_usage(&self, error: Diagnostic, wanted: ItemKind, name: &Name) -> Diagnostic {
        let name = &name.text;
        let hint = match self.lowerer.library.other_kind(wanted, name) {
            Some(ItemKind::Automaton) => {
                format!("`{name}` is an automaton: call it as in `${name}(n)`")
            }
            Some(ItemKind::Word) => format!("`{name}` is a word: index it as in `{name}[n]`"),
            Some(ItemKind::Macro) => format!("`{name}` is a macro: call it as in `#{name}(n)`"),
            _ => return error,
        };
        error.hinting(hint)
    }

    pub fn call(&mut self, name: &Name, arguments: &[Expr], whole: &Expr) -> Result<Formula> {
        let span = whole.span;
        let automaton = match self.callee(name)? {
            Callee::Built(automaton) => automaton,
            Callee::Unbuilt(unbuilt) => {
                return self.unbuilt_call((name, &unbuilt), arguments, span);
            }
        };
        let (guard, call) = self.application(automaton, name, arguments, span)?;
        let call = Formula {
            kind: FormulaKind::Call(call),
            span,
        };
        if guard.conditions.is_empty() {
            return Ok(call);
        }
        let system = self.system(whole.ambient)?;
        self.builder(&system, span)
            .given(&guard, Some(call))
            .at(span)
    }

    pub fn letter(&mut self, name: &Name, indices: &[Expr], whole: &Expr) -> Result<Piecewise> {
        let span = whole.span;
        let word = self.lowerer.library.word(name, self.lowerer.meter);
        let word = word.map_err(|error| self.with_usage(error, ItemKind::Word, name))?;
        let (guard, mut letter) = self.application(word, name, indices, span)?;
        letter.automaton = hiding_invalid_digits(
            letter.automaton,
            &letter.arguments,
            &self.scopes,
            self.lowerer.meter,
        )?;
        let kind = TermKind::Letter(letter);
        Ok(Piecewise::guarded(guard, Term { kind, span }))
    }

    /// `$f(a)` is the hidden `v` with `$f(a,v)`, once it is proved that there is at most one.
    pub fn function_value(
        &mut self,
        name: &Name,
        arguments: &[Expr],
        whole: &Expr,
    ) -> Result<Piecewise> {
        let span = whole.span;
        let automaton = match self.callee(name)? {
            Callee::Built(automaton) => automaton,
            Callee::Unbuilt(unbuilt) => {
                return self.unbuilt_value((name, &unbuilt), arguments, span);
            }
        };
        let name = shown_name(&automaton, name);
        let (mut guard, mut arguments) = self.arguments(&automaton, &name, arguments, span)?;
        let system = self.system_of_value(&automaton, &name, whole)?;
        let value = self.builder(&system, span).hidden(|value| {
            arguments.push(Argument::Term(value.clone(), system.clone()));
            let on_numbers = with_systems_of(&arguments, &automaton);
            (self.lowerer.prove_function)(&on_numbers, &name, self.lowerer.meter)?;
            let numbers = self.only_numbers(&arguments, &automaton)?;
            let kind = FormulaKind::Call(Application {
                name,
                automaton,
                arguments: arguments.into(),
                role: Role::Function,
            });
            guard = guard.and(Formula { kind, span });
            Ok(numbers.into_iter().fold(guard, Guard::and))
        })?;
        Ok(Piecewise {
            own_system: Some(system),
            ..value
        })
    }

    /// That of the last track. A track such as `{0,1}` takes the system in force.
    fn system_of_value(
        &self,
        function: &Automaton,
        name: &str,
        whole: &Expr,
    ) -> Result<Arc<System>> {
        let last = &function.tracks[function.tracks.len() - 1];
        if let Some(system) = last.system() {
            return Ok(system.clone());
        }
        let in_force = self.system(whole.ambient)?;
        if in_force.digits() == last.digits() {
            return Ok(in_force);
        }
        let message = format!(
            "the last track of {name} is {last}, which are not the digits of {}",
            in_force.name()
        );
        Err(Diagnostic::error(message).hinting("the value of a function must be a number"))
    }

    /// `x=x` for each variable to which `function` could give digits that spell no number. On those
    /// it has not been proved a function.
    fn only_numbers(&self, arguments: &[Argument], function: &Automaton) -> Result<Vec<Formula>> {
        let loose = function.loose_tracks(self.lowerer.meter)?;
        let mut conditions = Vec::new();
        for (position, (argument, track)) in arguments.iter().zip(&function.tracks).enumerate() {
            let Argument::Term(
                term @ Term {
                    kind: TermKind::Variable(_),
                    ..
                },
                in_force,
            ) = argument
            else {
                continue;
            };
            let system = match track.system() {
                Some(system) if loose.contains(&position) => system,
                None if in_force.digits() == track.digits() => in_force,
                _ => continue,
            };
            conditions.push(Formula::compare(
                term.clone(),
                Comparison::Equal,
                term.clone(),
                system,
            ));
        }
        Ok(conditions)
    }

    /// `automaton` on all its arguments, and the guard under which those have values.
    fn application(
        &mut self,
        automaton: Arc<Automaton>,
        name: &Name,
        arguments: &[Expr],
        span: Span,
    ) -> Result<(Guard, Application)> {
        let name = shown_name(&automaton, name);
        check_arity(&automaton, &name, arguments.len()).at(span)?;
        let (guard, arguments) = self.arguments(&automaton, &name, arguments, span)?;
        let application = Application {
            name,
            automaton,
            arguments: arguments.into(),
            role: Role::Written,
        };
        Ok((guard, application))
    }

    fn arguments(
        &mut self,
        automaton: &Automaton,
        name: &str,
        written: &[Expr],
        span: Span,
    ) -> Result<(Guard, Vec<Argument>)> {
        let (warnings, meter) = (self.lowerer.warnings, self.lowerer.meter);
        warnings.origins.note_reader(automaton, name);
        if let Some(warning) =
            usage_warning(automaton, name, written, &self.systems, warnings, meter)?
        {
            warnings.add(warning.at(span));
        }
        let mut guard = Guard::default();
        let mut arguments = Vec::new();
        for (argument, track) in written.iter().zip(&automaton.tracks) {
            match self.with_integers(false, |walk| walk.expression(argument))? {
                Expression::Formula(formula) => arguments.push(Argument::Formula(formula)),
                Expression::Term(term, system) => {
                    self.check_own_system(&term, track, name)
                        .at(argument.span)?;
                    let builder = self.builder(&system, argument.span).over_integers(false);
                    let (of_term, term) = builder.with_one_case(term)?;
                    guard.append(of_term);
                    arguments.push(Argument::Term(term, system));
                }
            }
        }
        Ok((guard, arguments))
    }

    /// Fails if `term` is a function's value in another system than the `track` that reads it.
    fn check_own_system(&self, term: &Piecewise, track: &Track, reader: &str) -> Result<()> {
        match term.own_system.as_ref().zip(track.system()) {
            Some((of_value, expected)) if !Arc::ptr_eq(of_value, expected) => {
                let message = format!(
                    "this value is in {}, but {reader} reads {} here",
                    of_value.name(),
                    expected.name()
                );
                let hint = self.lowerer.warnings.origins.hint(expected, of_value);
                Err(Diagnostic::error(message).hinting(hint))
            }
            _ => Ok(()),
        }
    }
}

/// `automaton`, with each track such as `{0,1}` in the system of its argument, if that has its digits.
pub(crate) fn with_systems_of(
    arguments: &[Argument],
    automaton: &Arc<Automaton>,
) -> Arc<Automaton> {
    let systems = arguments.iter().map(|argument| match argument {
        Argument::Term(_, system) => Some(system.clone()),
        Argument::Formula(_) => None,
    });
    in_systems(systems, automaton)
}

/// The same, given the system of each argument that is a term.
pub(crate) fn in_systems(
    systems: impl Iterator<Item = Option<Arc<System>>>,
    automaton: &Arc<Automaton>,
) -> Arc<Automaton> {
    let track_for = |(system, track): (Option<Arc<System>>, &Track)| match (system, track) {
        (Some(system), Track::Symbols(_)) if system.digits() == track.digits() => {
            Track::Number(system)
        }
        _ => track.clone(),
    };
    let tracks: Vec<Track> = systems.zip(&automaton.tracks).map(track_for).collect();
    if tracks == automaton.tracks {
        return automaton.clone();
    }
    automaton.with_tracks(tracks)
}
