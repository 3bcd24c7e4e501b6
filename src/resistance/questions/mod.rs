//! One module for each question, named after its command. Each adds its method to the
//! [`Engine`](super::Engine), and says how much memory it needs.

pub(super) mod absorb;
pub(super) mod arcs;
pub(super) mod communities;
pub(super) mod flow;
pub(super) mod group;
pub(super) mod matrix;
pub(super) mod near;
pub(super) mod objective;
pub(super) mod pair;
pub(super) mod rank;
mod rank_by_hitting;
pub(super) mod select;
pub(super) mod summary;
pub(super) mod what_if;
