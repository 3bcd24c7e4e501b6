//! The selection at one moment, and which rule can be said to have chosen it.

use serde_json::Value;

use super::analysed::AnalysedGraph;
use crate::api::{self, Candidate, Choice, GroupBuilder, Membership, Pick, Selection, Strategy};
use crate::graph::{Graph, distinct};
use crate::progress::Progress;
use crate::report::Document;
use crate::report::number::{gap_in_words, rounded_down};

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
    pub(crate) excluded: Vec<usize>,
    pub(crate) candidates: Vec<Candidate>,
    pub(crate) worst_served: Vec<(usize, f64)>,
    /// The last group on the way here that one rule chose, and that rule.
    origin: Option<(Strategy, Membership)>,
}

impl Picks {
    /// The group that `builder` holds.
    pub(super) fn of(builder: &GroupBuilder, progress: &Progress) -> Result<Self, api::Failure> {
        Ok(Self {
            selection: builder.choice(progress)?,
            excluded: builder.excluded(),
            candidates: builder.candidates(LISTED),
            worst_served: builder.worst_served(LISTED),
            origin: None,
        })
    }

    /// Records that `strategy` chose this very group.
    pub(super) fn chosen_by(self, strategy: Option<Strategy>) -> Self {
        Self { origin: strategy.map(|strategy| (strategy, self.membership())), ..self }
    }

    /// Records that this group came from `earlier` by a change that its rule did not make.
    pub(super) fn changed_from(self, earlier: &Self) -> Self {
        Self { origin: earlier.origin.clone(), ..self }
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
            // These pick in turn, so they stand by the start of their group, whatever pins follow.
            Strategy::Greedy | Strategy::TopDegree | Strategy::MinRes | Strategy::Random => {
                then.members.starts_with(&now.members[..=last_pick])
            }
            Strategy::Optimum => then.members == now.members,
        };
        // The rule might have preferred a node that has been allowed since.
        let has_no_new_choice = then.excluded.iter().all(|node| now.excluded.contains(node));
        (has_same_picks && has_no_new_choice).then_some(*strategy)
    }

    /// The document that `ohmscope select` would write. `None` before the first pick.
    pub(super) fn document(&self, analysed: &AnalysedGraph) -> Option<Document<Selection>> {
        let mut answer = analysed.analysis.selection_of(self.selection.as_ref()?);
        answer.value.strategy_name = self.strategy().map_or(MIXED, Strategy::name);
        Some(Document::of(&analysed.network, answer))
    }

    /// The same as JSON, for work that may have only edits or exclusions so far. It reopens too.
    pub(super) fn unfinished_document(&self, analysed: &AnalysedGraph) -> Value {
        let AnalysedGraph { keeper, network, objective, .. } = analysed;
        let text = keeper.opening.keep(network, *objective, self.document(analysed));
        let mut document: Value = serde_json::from_str(&text).expect("it was written as JSON");
        document["excluded"] = self.excluded.iter().map(|&it| analysed.graph().id(it)).collect();
        document
    }

    /// Whether no node is picked or ruled out.
    pub(crate) fn is_empty(&self) -> bool {
        self.selection.is_none() && self.excluded.is_empty()
    }

    pub(crate) fn steps(&self) -> &[Pick] {
        self.selection.as_ref().map_or(&[], |selection| &selection.picks)
    }

    pub(crate) fn pinned(&self) -> &[usize] {
        self.selection.as_ref().map_or(&[], |selection| &selection.pinned)
    }

    /// When the node was picked, counting from 0.
    pub(crate) fn turn_of(&self, node: usize) -> Option<usize> {
        self.steps().iter().position(|step| step.node == node)
    }

    /// What is proved about the group, and on what terms.
    pub(crate) fn proof(&self) -> Option<String> {
        let terms = match (self.pinned().is_empty(), self.excluded.is_empty()) {
            (true, true) => "",
            (false, true) => " with these pins",
            (true, false) => " without those ruled out",
            (false, false) => " with these pins, without those ruled out",
        };
        let selection = self.selection.as_ref()?;
        // "At most 3.4 times the best" sounds like a fault of the group, when only the bound is weak.
        if selection.gap().is_some_and(|gap| gap >= WEAK_GAP) {
            let (k, bound) = (selection.picks.len(), rounded_down(selection.lower_bound, 3));
            return Some(format!("no group of {k} can go below {bound}{terms}"));
        }
        Some(gap_in_words(selection.gap()) + terms)
    }

    /// Whether an export of `other` would say all that one of these picks would.
    pub(crate) fn exports_as(&self, other: &Self) -> bool {
        self.selection == other.selection
            && self.excluded == other.excluded
            && self.strategy() == other.strategy()
    }

    pub(super) fn membership(&self) -> Membership {
        let only_exclusions =
            || Membership { excluded: self.excluded.clone(), ..Membership::default() };
        self.selection.as_ref().map_or_else(only_exclusions, Membership::of)
    }
}

/// The members, pins and exclusions that have these ids in `graph`. Other ids are passed over.
pub(super) fn membership_by_ids<'a>(
    graph: &Graph,
    ids: [impl Iterator<Item = &'a str>; 3],
) -> Membership {
    let [members, pinned, mut excluded] =
        ids.map(|ids| distinct(ids.filter_map(|id| graph.index_of(id))));
    excluded.retain(|node| !members.contains(node));
    Membership { members, pinned, excluded }
}
