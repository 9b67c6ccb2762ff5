//! The small types that every parser is written in.

mod control;
mod errors;
mod listing;
mod measure;
mod memory;
mod parse;
