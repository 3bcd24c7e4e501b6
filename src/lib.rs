//! Exact resistance distance on directed graphs.
#![allow(dead_code, unused_imports)]

mod cli;
mod explorer;
mod graph;
mod input;
mod linalg;
mod progress;
mod report;
mod resistance;
mod selection;

pub use progress::Progress;
