//! Where the user is in an analysed graph.

use std::path::PathBuf;
use std::sync::Arc;

use super::heatmap::HeatmapState;
use super::views::Views;
use crate::explorer::action::Motion;
use crate::explorer::jobs::{AnalysedGraph, Arrangement, Inspect, Offer, Picks, Serving};

/// The state of the panes, which lasts as long as one analysis is open.
pub(crate) struct Exploration {
    pub(crate) analysed: Arc<AnalysedGraph>,

    /// The node that all panes point at.
    pub(crate) cursor: usize,
    /// The nodes that the inspector has walked through. It shows the last.
    pub(crate) trail: Vec<usize>,
    pub(crate) in_inspector: ListCursor,
    pub(crate) heatmap: HeatmapState,
    pub(crate) in_selection: ListCursor,
    pub(crate) picks: Arc<Picks>,
    /// What was last exported, in any form.
    pub(crate) exported: Option<Arc<Picks>>,
    /// What was last exported in the form that reopens.
    pub(crate) reopenable: Option<Arc<Picks>>,
    /// The path of the last export of the selection, to offer again.
    pub(crate) export_path: String,

    /// The selection that an earlier run kept.
    pub(crate) offer: Option<Offer>,
    /// The file of an offer that has been restored or discarded, and so can go.
    pub(crate) settled_offer: Option<PathBuf>,
    /// Whether the slow part of the first pick has been asked for.
    pub(crate) prepared: bool,
    /// Whether the user has paused since the picks last changed.
    pub(crate) has_rested: bool,
    /// The node column that communities are set beside, and that can order the heatmap.
    pub(crate) grouping: Option<usize>,
    /// The member that the cursor was last on, whose nodes the Selection pane lists.
    pub(crate) last_member: Option<usize>,
    /// Whether there has been another analysis, a filter or a mark, so that undo or redo may change the lists.
    pub(crate) can_undo_change_rows: bool,
}

/// A place in a pane that holds several lists of nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ListCursor {
    pub(crate) list: usize,
    /// `None` until the user moves. A row beyond the end of the list stands for its last.
    pub(crate) row: Option<usize>,
}

impl Exploration {
    pub(crate) fn new(analysed: Arc<AnalysedGraph>, picks: Arc<Picks>) -> Self {
        Self {
            cursor: analysed.by_rank.items[0],
            heatmap: HeatmapState::new(analysed.by_rank.items[1]),
            trail: Vec::new(),
            in_inspector: ListCursor::default(),
            in_selection: ListCursor::default(),
            picks,
            exported: None,
            reopenable: None,
            export_path: "selection.json".into(),

            offer: None,
            settled_offer: None,
            prepared: false,
            has_rested: false,
            grouping: analysed.columns.iter().find(|it| it.is_category).map(|it| it.index),
            last_member: None,
            can_undo_change_rows: false,
            analysed,
        }
    }

    /// The same place in another analysis of the same input.
    pub(crate) fn carried_to(&self, analysed: Arc<AnalysedGraph>, picks: Arc<Picks>) -> Self {
        let new = Self::new(analysed, picks);
        let same = |node: usize| new.analysed.graph().index_of(self.analysed.graph().id(node));
        // A cursor on the best node goes to the best for the new question.
        let question = |it: &AnalysedGraph| (it.objective, it.network.teleport());
        let follows_the_best = self.analysed.by_rank.place[self.cursor] == 0
            && self.trail.is_empty()
            && question(&self.analysed) != question(&new.analysed);
        let cursor = same(self.cursor).filter(|_| !follows_the_best);
        let at_its_rank = new.analysed.by_rank.items.get(self.analysed.by_rank.place[self.cursor]);
        // A file that has been read again may have lost a column.
        let has_column = |&index: &usize| index < new.analysed.graph().columns().len();
        let order = match self.heatmap.order {
            Arrangement::Column(index) if !has_column(&index) => new.heatmap.order,
            order @ (Arrangement::Rank
            | Arrangement::Community
            | Arrangement::Cluster
            | Arrangement::Id
            | Arrangement::Column(_)) => order,
        };
        let partner = same(self.heatmap.partner).unwrap_or(new.heatmap.partner);
        Self {
            cursor: cursor.or(at_its_rank.copied()).unwrap_or(new.cursor),
            trail: self
                .trail
                .iter()
                .map(|&node| same(node))
                .collect::<Option<_>>()
                .unwrap_or_default(),
            heatmap: HeatmapState { partner, order, before_communities: None, ..self.heatmap },
            export_path: self.export_path.clone(),
            offer: self.offer.clone(),
            settled_offer: self.settled_offer.clone(),
            grouping: self.grouping.filter(has_column),
            can_undo_change_rows: true,
            ..new
        }
    }

    /// The member whose nodes the Selection pane lists.
    pub(crate) fn server(&self) -> Option<usize> {
        let last = self.last_member.filter(|&node| self.picks.turn_of(node).is_some());
        last.or(self.picks.steps().first().map(|step| step.node))
    }

    /// The nodes that meet the filter, and whose walks are likeliest to meet that member first.
    fn served(&self, views: &Views) -> Vec<usize> {
        let service = views.answer::<Serving>().zip(self.server());
        let all = service.map_or(&[][..], |(service, member)| service.served_by(member));
        all.iter().copied().filter(|&node| self.picks.filter_admits(node)).collect()
    }

    /// The members, by the chance that a walk from the inspected node meets each first.
    pub(crate) fn met_first(&self, views: &Views) -> Vec<usize> {
        let service = views.answer::<Serving>().zip(self.inspected());
        service.map_or(Vec::new(), |(service, node)| service.met_from(node))
    }

    pub(crate) fn inspected(&self) -> Option<usize> {
        self.trail.last().copied()
    }

    pub(crate) fn is_unexported(&self) -> bool {
        self.picks.selection.is_some() && self.has_picks_beyond(self.exported.as_deref())
    }

    /// Whether no export could bring the selection and the edits back.
    pub(crate) fn needs_keeping(&self) -> bool {
        self.has_picks_beyond(self.reopenable.as_deref())
            || self
                .reopenable
                .as_ref()
                .is_some_and(|it| !self.picks.is_empty() && it.marks != self.picks.marks)
            || (self.analysed.is_edited_here && self.reopenable.is_none())
    }

    fn has_picks_beyond(&self, export: Option<&Picks>) -> bool {
        !self.picks.is_empty() && export.is_none_or(|export| !self.picks.exports_as(export))
    }

    /// Names the user's work, as the start of a sentence that ends in its verb.
    pub(crate) fn work_is(&self) -> &'static str {
        match (self.picks.selection.is_some(), self.picks.is_empty(), self.analysed.is_edited_here)
        {
            (true, _, true) => "The selection and the edits are",
            (true, _, false) => "The selection is",
            (false, true, _) => "The edits are",
            (false, false, _) => "Your work is",
        }
    }

    /// The most alike nodes, the targets of arcs, the members, and the sources of arcs.
    pub(crate) fn inspector_lists(&self, views: &Views) -> [Vec<usize>; 4] {
        let Some(found) = views.answer::<Inspect>() else { return Default::default() };
        [
            found.near.iter().map(|it| it.node).collect(),
            nodes_of(&found.arcs_out),
            self.met_first(views),
            nodes_of(&found.arcs_in),
        ]
    }

    /// The picks, the candidates, those that one member serves, and the farthest from the group.
    /// All are empty before the first pick.
    pub(crate) fn selection_lists(&self, views: &Views) -> [Vec<usize>; 4] {
        if self.picks.selection.is_none() {
            return Default::default();
        }
        [
            self.picks.members(),
            self.picks.candidates.iter().map(|step| step.node).collect(),
            self.served(views),
            nodes_of(&self.picks.worst_served),
        ]
    }

    /// The row that is highlighted while the Selection pane has the focus, and its node. Until the
    /// user moves, that is the shared cursor's node if the list has it, and otherwise the first row.
    pub(crate) fn selection_highlight(&self, views: &Views) -> Option<(ListCursor, usize)> {
        let lists = self.selection_lists(views);
        let ListCursor { list, row } = match lists[self.in_selection.list].is_empty() {
            true => ListCursor::default(),
            false => self.in_selection,
        };
        let nodes = &lists[list];
        let row = row.or_else(|| nodes.iter().position(|&node| node == self.cursor)).unwrap_or(0);
        let row = row.min(nodes.len().checked_sub(1)?);
        Some((ListCursor { list, row: Some(row) }, nodes[row]))
    }
}

fn nodes_of<T>(rows: &[(usize, T)]) -> Vec<usize> {
    rows.iter().map(|row| row.0).collect()
}

impl ListCursor {
    /// Moves within a list, or sideways to the next that is not empty. Returns the node there.
    pub(crate) fn go(&mut self, motion: Motion, lists: &[Vec<usize>]) -> Option<usize> {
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
