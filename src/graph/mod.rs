//! The weighted digraph: its ids, its strongly connected components and the random models.

mod builder;
mod components;
mod digraph;
mod fingerprint;
mod lookup;
mod models;
mod names;
mod network;

pub(crate) use builder::{Builder, Repeats};
pub(crate) use components::Components;
pub(crate) use digraph::Graph;
pub(crate) use lookup::LookupError;
pub(crate) use models::Model;
pub(crate) use network::{ComponentError, Network, Origin};
