//! The two promises: what was stored with a release still opens, and a program written against it still works.
//!
//! Each release has a folder. Its files and its program are never changed.

mod f6383ed;
