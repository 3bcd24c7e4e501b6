//! Where the user is in an analysed graph.

use std::sync::Arc;

use super::{Heatmap, Save, Views};
use crate::explorer::jobs::{Picks, Sequence, Sort, Study};
use crate::explorer::keys::Motion;
use crate::report::saved::Saved;
use crate::resistance::Pair;

/// The state of the panes, which lasts as long as one component is open.
pub(in crate::explorer) struct Scene {
    pub(in crate::explorer) study: Arc<Study>,
    pub(in crate::explorer) views: Views,
    /// The node that all panes point at.
    pub(in crate::explorer) cursor: usize,
    pub(in crate::explorer) table: Table,
    pub(in crate::explorer) search: String,
    /// The nodes that the inspector has walked through. It shows the last.
    pub(in crate::explorer) trail: Vec<usize>,
    pub(in crate::explorer) in_inspector: ListCursor,
    pub(in crate::explorer) heatmap: Heatmap,
    pub(in crate::explorer) in_selection: ListCursor,
    pub(in crate::explorer) picks: Arc<Picks>,
    pub(in crate::explorer) exported: Option<Arc<Picks>>,
    /// The path of the last export, to offer again.
    pub(in crate::explorer) export_path: String,
    /// A file that waits for word on whether it exists.
    pub(in crate::explorer) saving: Option<Save>,
    /// The selection that an earlier run kept.
    pub(in crate::explorer) offer: Option<Saved>,
    /// Whether the rescue file is ours to remove, and not an earlier run's that nobody has refused.
    pub(in crate::explorer) owns_rescue: bool,
    /// Whether the slow part of the first pick has been asked for.
    pub(in crate::explorer) prepared: bool,
}

/// The ranking's rows.
pub(in crate::explorer) struct Table {
    pub(in crate::explorer) rows: Arc<Sequence>,
    /// The order that `rows` are in.
    pub(in crate::explorer) sorted: Sort,
    pub(in crate::explorer) wanted: Sort,
    pub(in crate::explorer) top: usize,
}

/// A place in a pane that holds several lists of nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::explorer) struct ListCursor {
    pub(in crate::explorer) list: usize,
    /// `None` until the user moves.
    pub(in crate::explorer) row: Option<usize>,
}

impl Scene {
    pub(in crate::explorer) fn new(study: Arc<Study>, picks: Arc<Picks>) -> Self {
        let (rows, sort) = (Arc::clone(&study.by_rank), Sort::default());
        Self {
            views: Views::default(),
            cursor: rows.nodes[0],
            heatmap: Heatmap::new(rows.nodes[1]),
            table: Table { rows, sorted: sort, wanted: sort, top: 0 },
            search: String::new(),
            trail: Vec::new(),
            in_inspector: ListCursor::default(),
            in_selection: ListCursor::default(),
            picks,
            exported: None,
            export_path: "selection.json".into(),
            saving: None,
            offer: None,
            owns_rescue: false,
            prepared: false,
            study,
        }
    }

    pub(in crate::explorer) fn inspected(&self) -> Option<usize> {
        self.trail.last().copied()
    }

    pub(in crate::explorer) fn is_unexported(&self) -> bool {
        let exported = self.exported.as_ref().and_then(|picks| picks.selection.as_ref());
        self.picks.selection.as_ref().is_some_and(|selection| Some(selection) != exported)
    }

    /// The nearest, the targets of arcs, the farthest and the sources of arcs.
    pub(in crate::explorer) fn inspector_lists(&self) -> Vec<Vec<usize>> {
        let Some(found) = self.views.inspection() else { return vec![Vec::new(); 4] };
        let others = |pairs: &[(usize, Pair)]| pairs.iter().map(|it| it.0).collect();
        let ends = |arcs: &[(usize, f64)]| arcs.iter().map(|it| it.0).collect();
        let around = found.neighbourhood.as_ref();
        vec![
            around.map_or(Vec::new(), |it| others(&it.nearest)),
            ends(&found.arcs_out),
            around.map_or(Vec::new(), |it| others(&it.farthest)),
            ends(&found.arcs_in),
        ]
    }

    /// The picks, the candidates and the worst served.
    pub(in crate::explorer) fn selection_lists(&self) -> Vec<Vec<usize>> {
        vec![
            self.picks.steps().iter().map(|step| step.node).collect(),
            self.picks.candidates.iter().map(|step| step.node).collect(),
            self.picks.worst_served.iter().map(|it| it.0).collect(),
        ]
    }
}

impl ListCursor {
    /// Moves within a list, or sideways to the next that is not empty. Returns the node there.
    pub(in crate::explorer) fn go(
        &mut self,
        motion: Motion,
        lists: &[Vec<usize>],
    ) -> Option<usize> {
        const PAGE: usize = 10;
        let sideways = if let Motion::Column(sign) = motion { sign } else { 0 };
        let onward = if sideways < 0 { -1 } else { 1 };
        let turn = |by: isize| (self.list as isize + by).rem_euclid(lists.len() as isize) as usize;
        let mut tried = (0..lists.len() as isize).map(|step| turn(sideways + step * onward));
        let list = tried.find(|&list| !lists[list].is_empty())?;
        let row = match (self.row.filter(|_| list == self.list), motion) {
            (None, Motion::Row(_)) => 0,
            (row, _) => motion.apply(row.unwrap_or(0), lists[list].len(), PAGE),
        };
        *self = Self { list, row: Some(row) };
        Some(lists[list][row])
    }
}
