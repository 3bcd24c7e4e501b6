//! Exact resistance distance on directed graphs.
//!
//! The resistance Ω(i,j) between two nodes is the mean number of steps that a random walk takes
//! from one to the other and back, divided by the graph's total weight. It is a metric, and on an
//! undirected graph it is the effective resistance of the electrical network.
//!
//! Load or build a [`Network`], and put questions to an [`Analysis`] of it:
//!
//! ```
//! use ohmscope::{Analysis, Network, SelectOptions};
//!
//! // Or `Network::load("edges.csv")?`.
//! let network = Network::from_arcs([
//!     ("a", "b", 1.0),
//!     ("b", "c", 1.0),
//!     ("c", "a", 1.0),
//!     ("c", "d", 1.0),
//!     ("d", "a", 1.0),
//! ])?;
//! let analysis = Analysis::new(&network);
//!
//! let pair = analysis.pair("a", "d")?;
//! assert!((pair.commute_time - 7.0).abs() < 1e-9);
//!
//! // The two nodes that together lie closest to all the others.
//! let selection = analysis.select(&SelectOptions::new(2))?;
//! let picks: Vec<_> = selection.steps.iter().map(|step| step.id.as_str()).collect();
//! assert_eq!(picks, ["a", "d"]);
//! # Ok::<(), ohmscope::Error>(())
//! ```
//!
//! The results are the rows of the command line's JSON documents, and serialise to the same
//! fields. Every failure is an [`Error`], and a [`Progress`] watches or stops long work.
//!
//! The commands and the explorer are the Cargo feature `cli`. With `default-features = false` the
//! library brings no argument parser, terminal or font.

// Parts of the engine serve only the explorer.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod binding;
#[cfg(feature = "cli")]
mod cli;
mod estimate;
#[cfg(feature = "cli")]
mod explorer;
mod files_read;
mod graph;
mod input;
mod layout;
mod linalg;
mod message;
mod options;
#[cfg(feature = "cli")]
mod process;
mod progress;
#[cfg(feature = "cli")]
mod report;
mod resistance;
mod selection;
mod ties;

pub use api::*;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command_line;
/// The version of petgraph that [`Network::from_petgraph`] takes.
pub use petgraph;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use process::Allocator;
pub use progress::Progress;

/// Compiles and runs the README's Rust example.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
