//! An automaton that has left its session, with tables for queries.

use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::automata::{Label, Size};
use walnut_automata::numeration::{self, Track, encoded, letter_of};
use walnut_runtime::{PredicateRef, WordRef};

use super::Listing;
use crate::algorithms::listing::{Value, size};
use crate::base::diagnostic::{Diagnostic, Result, counted, fail};
use crate::base::query_budget::QueryBudget;
use crate::commands::{Drawing, Picture, Report, draw};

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
    /// `None` if they were not asked for.
    pub(super) tables: Option<Vec<u8>>,
    pub(super) budget: QueryBudget,
}

/// A transition of an [`Automaton`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Transition {
    /// The state that it leaves.
    pub source: usize,
    /// What it reads on each track.
    pub digits: Vec<i32>,
    /// The state that it enters.
    pub target: usize,
}

impl Report {
    /// The predicate or word that the command has made or described, if it is small enough to
    /// [draw](Automaton::draw). It has no tables.
    ///
    /// ```
    /// let reports = walnut_compiler::Session::default().run(r#"eval "n%3=0"; eval "n%999=0";"#);
    /// assert_eq!(reports[0].automaton().unwrap().states(), 3);
    /// assert!(reports[1].automaton().is_none());
    /// ```
    pub fn automaton(&self) -> Option<Automaton> {
        Some(Automaton {
            arguments: self.arguments().to_vec(),
            automaton: self.subject.automaton.clone()?,
            warnings: Vec::new(),
            tables: None,
            budget: self.subject.budget.clone(),
        })
    }
}

impl Automaton {
    /// The free variables, in the order of the arguments; none for a word or for `$name`.
    pub fn arguments(&self) -> &[String] {
        &self.arguments
    }

    /// Whether it gives letters. Otherwise it accepts or rejects.
    pub fn is_word(&self) -> bool {
        self.automaton.is_word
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

    /// The number system of each track, such as `msd_2`.
    pub fn systems(&self) -> Vec<String> {
        self.automaton.tracks.iter().map(Track::to_string).collect()
    }

    /// Its transitions, in the order of their sources and digits. State 0 is the start, and a
    /// string that lacks a transition is rejected, or has no letter.
    ///
    /// ```
    /// let thue = walnut_compiler::Session::default().word("T")?;
    /// let last = thue.transitions().last().unwrap();
    /// assert_eq!((last.source, last.digits, last.target), (1, vec![1], 0));
    /// assert_eq!(thue.outputs().collect::<Vec<_>>(), [Some(0), Some(1)]);
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    pub fn transitions(&self) -> impl Iterator<Item = Transition> {
        let automaton = &self.automaton;
        automaton.dfa.state_ids().flat_map(move |source| {
            automaton
                .dfa
                .row(source)
                .iter()
                .map(move |edge| Transition {
                    source: source.index(),
                    digits: automaton.digits(edge.symbol).collect(),
                    target: edge.target.index(),
                })
        })
    }

    /// For each state: a word's letter, if it has one there, or a predicate's 1 to accept and 0 to
    /// reject.
    pub fn outputs(&self) -> impl Iterator<Item = Option<i32>> {
        self.automaton
            .dfa
            .labels()
            .iter()
            .map(|&label| self.output(label))
    }

    fn output(&self, label: Label) -> Option<i32> {
        if self.automaton.is_word {
            letter_of(label)
        } else {
            Some((label != 0).into())
        }
    }

    /// Its output for integers of any size, as [`outputs`](Self::outputs) would give it. Unlike
    /// [`predicate`](Self::predicate), this need not know the number of arguments when it is
    /// compiled.
    ///
    /// ```
    /// use walnut_compiler::{BigInt, Session};
    ///
    /// let by_three = Session::default().automaton("?msd_fib n % 3 = 0")?;
    /// assert_eq!(by_three.output_at(&[BigInt::from(3) << 200])?, Some(1));
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it has another number of arguments, or a track that spells no integers. Also if it passes
    /// a budget of its session, or is cancelled.
    pub fn output_at(&self, arguments: &[BigInt]) -> Result<Option<i32>> {
        let meter = &self.budget.meter();
        let input = encoded(&self.automaton.tracks, arguments, meter)?;
        let on_numbers = self.automaton.on_numbers(meter)?;
        Ok(self.output(input.map_or(0, |input| on_numbers.run(input))))
    }

    /// The first tuples that a predicate accepts, up to `most` of them. Those with fewer digits
    /// come first, and then the most significant place decides.
    ///
    /// ```
    /// let pairs = walnut_compiler::Session::default().automaton("y = x + 10")?.first(2)?;
    /// assert_eq!(pairs[1][1].to_string(), "11");
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is a word, passes a budget of its session, or is cancelled.
    pub fn first(&self, most: usize) -> Result<Vec<Vec<Value>>> {
        self.listing()?.take(most)
    }

    /// The tuples of [`first`](Self::first), a batch at a time.
    ///
    /// ```
    /// let mut listing = walnut_compiler::Session::default().automaton("n % 3 = 0")?.listing()?;
    /// listing.take(1000)?;
    /// assert_eq!(listing.take(1)?[0][0].to_string(), "3000");
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is a word.
    pub fn listing(&self) -> Result<Listing> {
        self.check("predicate", self.automaton.tracks.len())?;
        Ok(Listing::new(self.automaton.clone(), self.budget.clone()))
    }

    /// How many tuples a predicate accepts; `None` for infinitely many.
    ///
    /// ```
    /// let size = walnut_compiler::Session::default().automaton("x + y = 9")?.size()?;
    /// assert_eq!(size, Some(10.into()));
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is a word, passes a budget of its session, or is cancelled.
    pub fn size(&self) -> Result<Option<BigInt>> {
        self.check("predicate", self.automaton.tracks.len())?;
        Ok(match size(&self.automaton, &self.budget.meter())? {
            Size::Finite(count) => Some(count.into()),
            Size::Infinite { .. } => None,
        })
    }

    /// Draws it. Graphviz's `dot` lays out an SVG or TikZ picture if it is installed.
    ///
    /// ```
    /// use walnut_compiler::{Drawing, Session};
    ///
    /// let picture = Session::default().word("T")?.draw(Drawing::Svg)?;
    /// assert!(picture.text().contains(">1/1<"));
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an SVG or TikZ picture would have more than 120 states or 1,500 transitions. Also if it
    /// passes a budget of its session, or is cancelled.
    pub fn draw(&self, format: Drawing) -> Result<Picture> {
        // The caption says which digit of a tuple is whose.
        let caption = match &self.arguments[..] {
            [] | [_] => String::new(),
            names => format!("({})", names.join(", ")),
        };
        draw(&self.automaton, &caption, format, &self.budget.meter())
    }

    /// Its queries as a predicate of `N` arguments.
    ///
    /// # Errors
    ///
    /// If it is something else, or was built without tables.
    pub fn predicate<const N: usize>(&self) -> Result<PredicateRef<'_, N>> {
        self.check("predicate", N)?;
        Ok(PredicateRef::from_tables(self.tables()?))
    }

    /// Its queries as a word with `N` indices.
    ///
    /// ```
    /// let thue = walnut_compiler::Session::new(Default::default()).word("T")?;
    /// assert_eq!((thue.states(), thue.word()?.at([7])), (2, 1));
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is something else, or was built without tables.
    pub fn word<const N: usize>(&self) -> Result<WordRef<'_, N>> {
        self.check("word", N)?;
        Ok(WordRef::from_tables(self.tables()?))
    }

    fn tables(&self) -> Result<&[u8]> {
        match &self.tables {
            Some(tables) => Ok(tables),
            None => fail!("this automaton was built without tables"),
        }
    }

    pub(super) fn check(&self, noun: &str, arity: usize) -> Result<()> {
        let found_noun = if self.automaton.is_word {
            "word"
        } else {
            "predicate"
        };
        let found_arity = self.automaton.tracks.len();
        if found_noun != noun || found_arity != arity {
            let found = counted(found_arity, "argument");
            let wanted = counted(arity, "argument");
            fail!("this is a {found_noun} with {found}, not a {noun} with {wanted}");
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
