//! An automaton that has left its session, with tables for queries.

use std::sync::Arc;

use walnut_runtime::{PredicateRef, WordRef};

use crate::base::diagnostic::{Diagnostic, Result, counted, fail};
use crate::codegen::{self, Queries};
use crate::commands::Run;
use crate::numeration;

/// A predicate or word built at run time. It owns the tables that its queries read.
///
/// ```
/// let mut session = walnut_compiler::Session::new(Default::default());
/// let automaton = session.automaton("?msd_fib y = 2*x")?;
/// assert_eq!(automaton.arguments(), ["x", "y"]);
/// assert!(automaton.predicate()?.contains([50, 100]));
/// # Ok::<(), walnut_compiler::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct Automaton {
    pub(super) arguments: Vec<String>,
    pub(super) automaton: Arc<numeration::Automaton>,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) tables: Vec<u8>,
}

impl Automaton {
    pub(super) fn new(automaton: Arc<numeration::Automaton>, arguments: Vec<String>, run: &Run) -> Result<Automaton> {
        Ok(Automaton {
            tables: codegen::tables(&automaton, Queries::All, run.evaluator.literal)?,
            arguments,
            automaton,
            warnings: Vec::new(),
        })
    }

    /// The free variables, in the order of the arguments; none for a word.
    pub fn arguments(&self) -> &[String] {
        &self.arguments
    }

    /// The states of the minimal automaton, without a dead one.
    pub fn states(&self) -> usize {
        self.automaton.dfa.states()
    }

    /// Why it may not mean what was intended. Unlike a script, it has each warning even if it
    /// was given before.
    ///
    /// ```
    /// let mut session = walnut_compiler::Session::new(Default::default());
    /// let automaton = session.automaton("Ex y=1")?;
    /// assert_eq!(automaton.warnings()[0].message(), "`x` is quantified but never used");
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Its queries as a predicate of `N` arguments; an error if it is something else.
    pub fn predicate<const N: usize>(&self) -> Result<PredicateRef<'_, N>> {
        self.check("predicate", N)?;
        Ok(PredicateRef::from_tables(&self.tables))
    }

    /// Its queries as a word with `N` indices; an error if it is something else.
    ///
    /// ```
    /// let thue = walnut_compiler::Session::new(Default::default()).word("T")?;
    /// assert_eq!((thue.states(), thue.word()?.at([7])), (2, 1));
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    pub fn word<const N: usize>(&self) -> Result<WordRef<'_, N>> {
        self.check("word", N)?;
        Ok(WordRef::from_tables(&self.tables))
    }

    fn check(&self, noun: &str, arity: usize) -> Result<()> {
        let own_noun = if self.automaton.is_word { "word" } else { "predicate" };
        let own_arity = self.automaton.tracks.len();
        if own_noun != noun || own_arity != arity {
            let own = counted(own_arity, "argument");
            let wanted = counted(arity, "argument");
            fail!("this is a {own_noun} with {own}, not a {noun} with {wanted}");
        }
        Ok(())
    }
}

impl std::fmt::Debug for Automaton {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Automaton")
            .field("arguments", &self.arguments)
            .field("states", &self.states())
            .finish_non_exhaustive()
    }
}
