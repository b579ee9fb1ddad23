//! Derives the lsd system from an msd one, and the other way round.
//!
//! Some formulas are far cheaper in one direction than in the other. The planner can evaluate such
//! a formula in the mirrored system, and reverse the result.

use std::sync::Arc;

use super::direction::mirrored;
use super::padding::ignores_padding;
use super::system::{Rule, System};
use crate::automata::Dfa;
use crate::meter::{Meter, MeteredResult};

impl System {
    /// The system that spells each number as this one does, backwards. It is not the one that a
    /// user gets by name, which files may define otherwise. `None` if this one's automata say more
    /// than which numbers add up.
    pub fn mirror(&self, meter: &Meter) -> MeteredResult<Option<System>> {
        let rule = match &self.rule {
            Rule::Base(base) => Rule::Base(*base),
            Rule::Recurrence(recurrence) => Rule::Recurrence(recurrence.clone()),
            // The strings of the rule are msd in either direction.
            Rule::Counted(strings) if ignores_padding(&*self.adder(meter)?, self.padding()) => {
                Rule::Counted(strings.clone())
            }
            Rule::Counted(_) | Rule::Opaque => return Ok(None),
        };
        let backwards = |dfa: &Arc<Dfa>| mirrored(Dfa::clone(dfa), meter);
        let valid = self.valid().map(backwards).transpose()?;
        let mut mirror = System::new(&self.name().mirrored(), self.digits().into(), rule, valid);
        if !self.has_direct_arithmetic() {
            mirror.relations.adder = Arc::new(backwards(&self.adder(meter)?)?).into();
            mirror.relations.less = Arc::new(backwards(&self.less(meter)?)?).into();
        }
        Ok(Some(mirror))
    }
}
