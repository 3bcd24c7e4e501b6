//! The lists of the first pane, each in a file of its own.
//!
//! To add one, write a `ListQuery` whose answer is a `Table`, and add it to [`ALL`]. It then has a
//! tab, a cursor, sorting, searching and an export, and every key knows what its rows stand for.

pub(super) mod arcs;
mod assignment;
pub(super) mod communities;
mod ends;
pub(super) mod nodes;
pub(super) mod route_arcs;
pub(super) mod routes;
mod worse_off;

use super::jobs::{List, Needs};

/// In the order of their tabs.
pub(super) const ALL: &[List] = &[
    List::of::<nodes::Nodes>(),
    List::of::<communities::Communities>(),
    List::of::<arcs::Arcs>(),
    List::of::<routes::Routes>(),
    List::of::<route_arcs::RouteArcs>(),
    List::of::<assignment::Assignment>(),
    List::of::<worse_off::WorseOff>(),
    List::of::<ends::Ends>(),
];

/// One of the lists, by its place in [`ALL`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Listing(pub(super) usize);

impl Listing {
    /// The ranking. Its rows are the nodes, and its cursor is the one that all panes share.
    pub(super) const NODES: Self = Self(0);
    pub(super) const COMMUNITIES: Self = Self(1);
    pub(super) const ROUTES: Self = Self(3);
    pub(super) const WORSE_OFF: Self = Self(6);

    /// Where walks end. It stays last, so that ← leads to it from the nodes.
    pub(super) const ENDS: Self = Self(ALL.len() - 1);

    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..ALL.len()).map(Self)
    }

    /// Whether it is about the trips between the marks.
    pub(super) fn is_of_routes(self) -> bool {
        self.list().needs == Needs::Marks
    }

    pub(super) fn list(self) -> &'static List {
        &ALL[self.0]
    }
}
