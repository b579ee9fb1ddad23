//! The variables of one evaluation, and their names.
//!
//! A variable is a number, and its name is kept only for messages. The two `x` of `(Ex x<a) & (Ex
//! x>b)` are different variables with one name. So no substitution can ever capture a variable.

use std::cell::RefCell;
use std::rc::Rc;

use walnut_automata::narrowing::narrow;

/// A variable. No two quantifiers bind the same one.
pub(crate) type Var = u32;

/// Hands out variables. A *temporary* has no name: it stands for a term, such as `i+k`.
#[derive(Default)]
pub(crate) struct Variables(RefCell<Vec<Option<Rc<str>>>>);

impl Variables {
    /// A new variable, even if the name has been used.
    pub fn named(&self, name: &str) -> Var {
        self.add(Some(name.into()))
    }

    pub fn temporary(&self) -> Var {
        self.add(None)
    }

    /// A new variable with the name of another, if that has one.
    pub fn like(&self, other: Var) -> Var {
        self.add(self.name(other))
    }

    pub fn temporaries(&self, count: usize) -> Vec<Var> {
        (0..count).map(|_| self.temporary()).collect()
    }

    fn add(&self, name: Option<Rc<str>>) -> Var {
        let mut names = self.0.borrow_mut();
        names.push(name);
        narrow::<Var>(names.len()) - 1
    }

    /// The name of a variable, or `None` for a temporary.
    pub fn name(&self, variable: Var) -> Option<Rc<str>> {
        self.0.borrow()[variable as usize].clone()
    }

    /// The name of each variable, which is empty for a temporary.
    pub fn names(&self, variables: &[Var]) -> Vec<String> {
        let text = |&variable: &Var| {
            self.name(variable)
                .as_deref()
                .unwrap_or_default()
                .to_string()
        };
        variables.iter().map(text).collect()
    }

    /// New variables, numbered from 0, with the names of `originals`.
    pub(super) fn renumbered(&self, originals: &[Var]) -> Variables {
        let names = originals.iter().map(|&variable| self.name(variable));
        Variables(RefCell::new(names.collect()))
    }
}
