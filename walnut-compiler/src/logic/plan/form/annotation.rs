//! Two wrappers that decide when nodes count as equal, and so when the cache finds one.
//!
//! Comparing two automata state by state would be slow, so they are compared [`ByAddress`]. Names
//! and places in the text should make no difference, so each is an [`Annotation`].

use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

/// Compares by identity. Holding the pointer keeps its address from being reused.
#[derive(Debug)]
pub(in crate::logic) struct ByAddress<T>(pub Arc<T>);

impl<T> Clone for ByAddress<T> {
    fn clone(&self) -> Self {
        ByAddress(self.0.clone())
    }
}

impl<T> PartialEq for ByAddress<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Eq for ByAddress<T> {}

impl<T> Hash for ByAddress<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        Arc::as_ptr(&self.0).hash(hasher);
    }
}

impl<T> Deref for ByAddress<T> {
    type Target = Arc<T>;

    fn deref(&self) -> &Arc<T> {
        &self.0
    }
}

/// Data that is only for messages. Two nodes that differ in nothing else are equal.
#[derive(Clone, Debug)]
pub(in crate::logic) struct Annotation<T>(pub T);

impl<T> PartialEq for Annotation<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Annotation<T> {}

impl<T> Hash for Annotation<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
