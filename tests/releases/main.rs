//! The two promises: what was stored with a release still opens, and a program written against it still works.
//!
//! Each release has a folder. Its files and its programs are never changed. `walnut-python/test`
//! runs those in Python.

// The programs are kept as they were written, before `Session::run` warned of an unread result.
#![allow(unused_must_use)]

mod f6383ed;
#[path = "9442a20/mod.rs"]
mod release_9442a20;
