//! `table` and `sup`, as a user meets them.

#[path = "../common/mod.rs"]
mod common;

mod bad_input;
mod certificates;
mod output;
mod properties;
mod reference;
mod suprema;
