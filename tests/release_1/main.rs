//! A program written against the first release. It names each public item with its
//! exact type, so it stops compiling when a change would break a user's program.
//!
//! It is only type-checked, once for each set of features:
//! `cargo clippy --test release_1`. If that fails, restore the item and leave these
//! files as they are. Items of a later release go in a program of their own.
//! `tests/suite/release_1` holds the promises that a compiler can't check.

#![allow(dead_code, reason = "nothing here is called")]
#![allow(deprecated, reason = "a deprecated item still works")]
#![allow(clippy::all, reason = "a new lint must not force an edit")]

#[macro_use]
mod checks;

#[cfg(feature = "draw")]
mod draw;
#[cfg(feature = "ecs")]
mod ecs;
#[cfg(feature = "editor")]
mod editor;
mod flocking;
mod formats;
mod geometry;
mod motion;
mod prelude;

fn main() {}
