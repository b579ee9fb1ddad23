//! What a route is, and what it tells a race about itself.

use walnut_automata::meter::MeteredResult;

use crate::logic::plan::Planner;

/// One way to answer a kind of question. Each of the four races has an alias of this type.
pub(super) struct Route<MakeOffer> {
    /// What the trace calls it. No two routes have the same name.
    pub name: &'static str,
    /// Decides whether the route applies to a question. This runs before every race, so it has to
    /// be cheap. Anything costly belongs in the work of the offer.
    pub offer: MakeOffer,
}

/// How likely a route is to finish first. The most promising route is the favourite of its race.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Promise {
    /// There is a sign that the route leaves almost nothing to do.
    Excellent,
    /// There is a sign that the route beats the plain one.
    Good,
    /// The route is what one does when nothing is known of the question.
    Plain,
    /// The route runs only in case the signs are wrong.
    Poor,
}

impl Promise {
    pub fn name(self) -> &'static str {
        match self {
            Promise::Excellent => "excellent",
            Promise::Good => "good",
            Promise::Plain => "plain",
            Promise::Poor => "poor",
        }
    }
}

/// The offer of a route, or `None` if the route does not apply.
pub(super) type Offered<'q, Answer> = MeteredResult<Option<Offer<'q, Answer>>>;

/// Computes the answer, or gives up with `None`.
///
/// A route that is not the favourite is cut off at the end of each turn, and its work is called
/// again at the next. What the planner has finished or suspended by then is in the cache, so the
/// second call soon gets to where the first stopped.
type Work<'q, Answer> = Box<dyn Fn(&Planner) -> MeteredResult<Option<Answer>> + 'q>;

/// What a route that applies brings to the race. It may borrow from the question for `'q`.
pub(super) struct Offer<'q, Answer> {
    pub promise: Promise,
    /// Why the promise is what it is, as a clause for the trace.
    pub reason: &'static str,
    pub work: Work<'q, Answer>,
    /// Whether the work can go on for ever in constant memory, so that no budget of memory ends it.
    pub may_never_end: bool,
    /// If the route is the favourite, it stays so only for this many steps, and then ranks last. This
    /// is for work that is either quick or hopeless.
    pub patience: Option<u64>,
}

impl<'q, Answer> Offer<'q, Answer> {
    /// An offer of work that always finds the answer, given enough time and memory. Every race
    /// needs at least one of these.
    pub fn new(
        promise: Promise,
        reason: &'static str,
        work: impl Fn(&Planner) -> MeteredResult<Answer> + 'q,
    ) -> Self {
        Offer::tentative(promise, reason, move |planner| work(planner).map(Some))
    }

    /// An offer of work that may find out that it cannot succeed. It then returns `None`, and the
    /// route leaves the race.
    pub fn tentative(
        promise: Promise,
        reason: &'static str,
        work: impl Fn(&Planner) -> MeteredResult<Option<Answer>> + 'q,
    ) -> Self {
        Offer {
            promise,
            reason,
            work: Box::new(work),
            may_never_end: false,
            patience: None,
        }
    }
}
