//! Writes out a call of a predicate that has no automaton.
//!
//! With `h = n>>32` for `$high`, the call `$high(a+b, c)` is `En,h n=a+b & h=c & h=n>>32`.

use super::tree::TreeWalk;
use super::{Lowered, Lowerer, Presets};
use crate::base::diagnostic::{At, Diagnostic, Result, Span, counted, fail};
use crate::library::Unbuilt;
use crate::logic::terms::Guard;
use crate::logic::{Formula, Piecewise, Term, TermBuilder, Var};
use crate::syntax::Name;
use crate::syntax::ast::Expr;

impl Lowerer<'_> {
    /// The formula of `unbuilt`, as if it all stood at `span`, and a new variable for each track.
    pub fn written_out(&self, unbuilt: &Unbuilt, span: Span) -> Result<(Formula, Vec<Var>)> {
        let system = unbuilt.system();
        let lowerer = Lowerer {
            presets: Presets {
                constants: &unbuilt.constants.iter().cloned().collect(),
                default_system: Some(&system.name().to_string()),
            },
            ..*self
        };
        let whole = Span::new(0, unbuilt.text.len());
        let lowered = self
            .warnings
            .ignoring(|| lowerer.formula(&unbuilt.text, whole));
        // It has been lowered before, so only a budget can fail, and its place is in the other text.
        let Lowered { tree, free } = lowered.map_err(|error| match error.stop() {
            Some(stop) => Diagnostic::from(stop).at(span),
            None => Diagnostic::error(error.message()).at(span),
        })?;
        let names = self.variables.names(&free);
        let variable = |name: &String| match names.iter().position(|free| free == name) {
            Some(place) => free[place],
            None => self.variables.temporary(),
        };
        let variables: Vec<Var> = unbuilt.variables.iter().map(variable).collect();
        TermBuilder::new(self.variables, self.meter, system, span).transplanted(&tree, &variables)
    }
}

impl TreeWalk<'_> {
    pub(super) fn unbuilt_call(
        &mut self,
        (name, unbuilt): (&Name, &Unbuilt),
        arguments: &[Expr],
        span: Span,
    ) -> Result<Formula> {
        if arguments.len() != unbuilt.tracks.len() {
            let takes = counted(unbuilt.tracks.len(), "argument");
            fail!(span => "${} takes {takes}, but is given {}", name.text, arguments.len());
        }
        let guard = self.on_arguments(unbuilt, arguments, span)?;
        self.builder(unbuilt.system(), span)
            .given(&guard, None)
            .at(span)
    }

    pub(super) fn unbuilt_value(
        &mut self,
        (name, unbuilt): (&Name, &Unbuilt),
        arguments: &[Expr],
        span: Span,
    ) -> Result<Piecewise> {
        if !unbuilt.is_function {
            let error = Diagnostic::error(format!("${} is not known to be a function", name.text));
            return Err(error
                .at(span)
                .hinting("give its `fn` a result, as in `-> Option<u64>`"));
        }
        let guard = self.on_arguments(unbuilt, arguments, span)?;
        let result = Term::variable(guard.hidden[arguments.len()], span);
        Ok(Piecewise {
            own_system: Some(unbuilt.system().clone()),
            ..Piecewise::guarded(guard, result)
        })
    }

    /// The formula of `unbuilt`, whose first variables equal the `arguments`. All its variables are
    /// hidden.
    fn on_arguments(&mut self, unbuilt: &Unbuilt, arguments: &[Expr], span: Span) -> Result<Guard> {
        let (formula, hidden) = self.lowerer.written_out(unbuilt, span)?;
        let mut guard = Guard::default();
        for (argument, &variable) in arguments.iter().zip(&hidden) {
            let term = self.with_integers(false, |walk| walk.term(argument))?;
            let builder = self
                .builder(unbuilt.system(), argument.span)
                .over_integers(false);
            guard = guard.and(builder.equation(&Term::variable(variable, argument.span), &term)?);
        }
        guard.hidden = hidden;
        Ok(guard.and(formula))
    }
}
