//! The selection at one moment, and which rule can be said to have chosen it.

use std::sync::Arc;

use serde_json::{Value, json};

use super::analysed::AnalysedGraph;
use crate::api::{
    self, Candidate, Choice, Filter, GroupBuilder, Membership, Pick, Selection, Strategy,
};
use crate::graph::{Graph, distinct};
use crate::progress::Progress;
use crate::report::Document;
use crate::report::number::{gap_in_words, rounded_down};
use crate::report::saved::RouteMarks;

/// How many candidates and worst-served nodes are listed. No pane has room for many more.
const LISTED: usize = 25;
/// A group that is only proved to be within this fraction of the best has a weak bound: greedy
/// groups are nearly always within a few percent.
const WEAK_GAP: f64 = 0.25;
/// The strategy in the export of a group that no single rule chose.
const MIXED: &str = "mixed";

/// The selection at one moment, with what the panes show about it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Picks {
    /// `None` before the first pick. For its strategy, ask [`Picks::strategy`].
    pub(crate) selection: Option<Choice>,
    /// The nodes that the user has ruled out one by one.
    pub(crate) excluded: Vec<usize>,
    /// It narrows the lists, the exports and the candidates. It is held here so that undo covers it.
    pub(crate) filter: Option<Arc<Filter>>,
    /// Where the routes run from and to. They too are held here for undo.
    pub(crate) marks: RouteMarks,
    pub(crate) candidates: Vec<Candidate>,
    pub(crate) worst_served: Vec<(usize, f64)>,
    /// The latest group in this one's history that a single strategy chose, and that strategy.
    /// Comparing the two shows whether the strategy can still be named in an export.
    origin: Option<(Strategy, Membership)>,
}

impl Picks {
    /// The exclusions and the filter of `terms`, with no picks.
    pub(super) fn without_members(terms: &Membership) -> Self {
        let mut excluded = terms.excluded.clone();
        excluded.sort_unstable();
        Self { excluded, filter: terms.filter.clone(), ..Self::default() }
    }

    /// The group that `builder` holds, under the exclusions and the filter of `terms`.
    pub(super) fn of(
        builder: &GroupBuilder,
        terms: &Membership,
        progress: &Progress,
    ) -> Result<Self, api::Failure> {
        let terms = Self::without_members(terms);
        // The filter stands for the nodes that it rules out, so those are not listed.
        let with_exclusions = |choice| Choice { excluded: terms.excluded.clone(), ..choice };
        Ok(Self {
            selection: builder.choice(progress)?.map(with_exclusions),
            candidates: builder.candidates(LISTED),
            worst_served: builder.worst_served(LISTED),
            ..terms
        })
    }

    /// Records that `strategy` chose this very group.
    pub(super) fn chosen_by(self, strategy: Option<Strategy>) -> Self {
        Self { origin: strategy.map(|strategy| (strategy, self.membership())), ..self }
    }

    /// Records that the user made this group from `earlier` by hand.
    pub(super) fn changed_from(self, earlier: &Self) -> Self {
        Self { origin: earlier.origin.clone(), ..self }.with_marks(earlier.marks.clone())
    }

    pub(super) fn with_marks(self, marks: RouteMarks) -> Self {
        Self { marks, ..self }
    }

    /// The rule that chose every member but the pins, or `None` if no one rule did.
    pub(crate) fn strategy(&self) -> Option<Strategy> {
        let now = self.membership();
        // With nothing but pins, greedy has yet to start.
        let Some(last_pick) = now.members.iter().rposition(|it| !now.pinned.contains(it)) else {
            return Some(Strategy::Greedy);
        };
        let (strategy, then) = self.origin.as_ref()?;
        let has_same_picks = match strategy {
            // These pick one node at a time, so the first few of their picks are also their choice
            // for that size. Pins that were added after the last pick do not change that.
            Strategy::Greedy | Strategy::TopDegree | Strategy::MinRes | Strategy::Random => {
                then.members.starts_with(&now.members[..=last_pick])
            }
            Strategy::Optimum => then.members == now.members,
        };
        // If a node has been allowed again since then, the strategy might now prefer it.
        let has_no_new_choice = then.excluded.iter().all(|node| now.excluded.contains(node));
        (has_same_picks && has_no_new_choice && then.filter == now.filter).then_some(*strategy)
    }

    /// The document that `ohmscope select` would write. `None` before the first pick.
    pub(crate) fn document(&self, analysed: &AnalysedGraph) -> Option<Document<Selection>> {
        let mut answer = analysed.analysis.selection_of(self.selection.as_ref()?);
        answer.value.strategy_name = self.strategy().map_or(MIXED, Strategy::name);
        answer.value.condition = self.condition().map(String::from);
        Some(Document::of(&analysed.network, answer))
    }

    /// The same as JSON, for work that may have only edits or exclusions so far. It reopens too.
    pub(super) fn unfinished_document(&self, analysed: &AnalysedGraph) -> Value {
        let AnalysedGraph { keeper, network, objective, .. } = analysed;
        let text = keeper.opening.keep(network, *objective, self.document(analysed));
        let mut document: Value = serde_json::from_str(&text).expect("it was written as JSON");
        document["excluded"] = self.excluded.iter().map(|&it| analysed.graph().id(it)).collect();
        document["where"] = self.condition().into();
        if !self.marks.is_empty() {
            document["marks"] = json!(self.marks);
        }
        document
    }

    /// The filter as it was typed.
    pub(crate) fn condition(&self) -> Option<&str> {
        self.filter.as_ref().map(|filter| &*filter.condition)
    }

    /// Whether further picks may be this node, as far as the filter goes.
    pub(crate) fn filter_admits(&self, node: usize) -> bool {
        self.filter.as_ref().is_none_or(|filter| filter.by_node[node])
    }

    /// Whether no node is picked or ruled out, and there is no filter and no mark.
    pub(crate) fn is_empty(&self) -> bool {
        self.selection.is_none()
            && self.excluded.is_empty()
            && self.filter.is_none()
            && self.marks.is_empty()
    }

    pub(crate) fn steps(&self) -> &[Pick] {
        self.selection.as_ref().map_or(&[], |selection| &selection.picks)
    }

    /// The nodes of the group, in the order in which they were picked.
    pub(crate) fn members(&self) -> Vec<usize> {
        self.steps().iter().map(|step| step.node).collect()
    }

    pub(crate) fn pinned(&self) -> &[usize] {
        self.selection.as_ref().map_or(&[], |selection| &selection.pinned)
    }

    /// When the node was picked, counting from 0.
    pub(crate) fn turn_of(&self, node: usize) -> Option<usize> {
        self.steps().iter().position(|step| step.node == node)
    }

    /// What the bound of `selection`, which is this group, proves, and under which pins and exclusions.
    pub(crate) fn proof(&self, selection: &Choice) -> String {
        let terms = [
            (!self.pinned().is_empty(), " with these pins"),
            (!self.excluded.is_empty(), " without those ruled out"),
            (self.filter.is_some(), " within the filter"),
        ];
        let terms: Vec<_> =
            terms.into_iter().filter_map(|(applies, words)| applies.then_some(words)).collect();
        let terms = terms.join(",");
        // "At most 3.4 times the best" sounds like a fault of the group, when only the bound is weak.
        if selection.gap().is_some_and(|gap| gap >= WEAK_GAP) {
            let (k, bound) = (selection.picks.len(), rounded_down(selection.lower_bound, 3));
            return format!("no group of {k} can go below {bound}{terms}");
        }
        gap_in_words(selection.gap()) + &terms
    }

    /// Whether these picks and `other` would give the same export.
    pub(crate) fn exports_as(&self, other: &Self) -> bool {
        self.selection == other.selection
            && self.excluded == other.excluded
            && self.condition() == other.condition()
            && self.strategy() == other.strategy()
    }

    pub(super) fn membership(&self) -> Membership {
        Membership {
            members: self.members(),
            pinned: self.pinned().to_vec(),
            excluded: self.excluded.clone(),
            filter: self.filter.clone(),
        }
    }
}

/// The members, pins and exclusions that have these ids in `graph`. Other ids are passed over.
/// There is no filter.
pub(super) fn membership_by_ids<'a>(
    graph: &Graph,
    ids: [impl Iterator<Item = &'a str>; 3],
) -> Membership {
    let [members, pinned, mut excluded] =
        ids.map(|ids| distinct(ids.filter_map(|id| graph.index_of(id))));
    excluded.retain(|node| !members.contains(node));
    Membership { members, pinned, excluded, filter: None }
}
