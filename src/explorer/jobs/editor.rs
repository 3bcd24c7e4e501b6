//! Changes to the selection, each of which can be undone.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::analysed::AnalysedGraph;
use super::failure::Failure;
use super::picks::Picks;
use crate::api::{self, Choice, Filter, GroupBuilder, Membership, Strategy};
use crate::progress::Progress;
use crate::report::number::{count, counted, roughly, significant};

use crate::report::saved::RouteMarks;
use crate::ties::TIE;

/// How many earlier selections are remembered, at a few kilobytes each. Once those are used up, undo
/// goes on by dropping the last pick.
const REMEMBERED: usize = 256;

/// How often a long run shows its picks so far. It is how often the screen shows progress.
const SHOW_EVERY: Duration = Duration::from_millis(100);

/// A change that the user asks for. Nodes are ids, since the graph may change before its turn.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Edit {
    Step,
    Undo,
    Redo,
    RunTo(usize),
    /// Pins the node, or takes it out if it is a member.
    ToggleMember(String),
    ToggleExcluded(String),
    Optimise,
    /// Sets the filter to this condition, or takes it away.
    Filter(Option<String>),
    /// Sets where the routes start, to a node or a condition, or takes that mark away.
    MarkFrom(Option<String>),
    MarkTo(Option<String>),
    /// Sets the chance that a walk on the routes gives up before each step.
    GiveUp(f64),
}

impl Edit {
    /// Whether it changes which rows the lists have, and not the picks.
    pub(crate) fn is_of_lists(&self) -> bool {
        matches!(self, Self::Filter(_) | Self::MarkFrom(_) | Self::MarkTo(_) | Self::GiveUp(_))
    }
}

/// Holds the selection. An edit that fails, panics or is cancelled leaves it as it was.
pub(super) struct Editor {
    pub(super) analysed: Arc<AnalysedGraph>,
    pub(super) picks: Arc<Picks>,
    pub(super) history: UndoStacks,
    /// A cache, which is moved to the wanted group before each use. Dropping it frees its memory.
    pub(super) builder: Option<GroupBuilder>,
}

/// The selections that undo and redo lead to, the nearest last.
#[derive(Clone, Default)]
pub(super) struct UndoStacks {
    pub(super) past: VecDeque<Arc<Picks>>,
    pub(super) future: Vec<Arc<Picks>>,
}

impl Editor {
    pub(super) fn new(analysed: Arc<AnalysedGraph>) -> Self {
        Self { analysed, picks: Arc::default(), history: UndoStacks::default(), builder: None }
    }

    /// Does the slow part of the first pick before it is asked for.
    pub(super) fn prepare(&mut self, progress: &Progress) -> Result<(), Failure> {
        self.with_builder(&self.picks.membership(), progress, |_| Ok(()))
    }

    /// Makes the edit and says what it did. A long run calls `show` with the picks so far.
    pub(super) fn edit(
        &mut self,
        edit: &Edit,
        progress: &Progress,
        show: &mut dyn FnMut(Arc<Picks>),
    ) -> Result<String, Failure> {
        let marks = self.picks.marks.clone();
        let done = match edit {
            Edit::Step => self.step(progress)?,
            Edit::Undo => self.undo(progress)?,
            Edit::Redo => self.redo()?,
            Edit::RunTo(k) => self.run_to(*k, progress, show)?,
            Edit::ToggleMember(id) => self.toggle_member(self.node(id)?, progress)?,
            Edit::ToggleExcluded(id) => self.toggle_excluded(self.node(id)?, progress)?,
            Edit::Optimise => self.optimise(progress)?,
            Edit::Filter(condition) => return self.set_filter(condition.as_deref(), progress),
            Edit::MarkFrom(from) => {
                return Ok(self.mark(RouteMarks { from: from.clone(), ..marks }));
            }
            Edit::MarkTo(to) => return Ok(self.mark(RouteMarks { to: to.clone(), ..marks })),
            Edit::GiveUp(chance) => {
                return Ok(self.mark(RouteMarks { give_up: Some(*chance), ..marks }));
            }
        };
        Ok(match self.picks.steps().last() {
            Some(last) => format!(
                "{done}. {} {}",
                self.analysed.objective.symbols().1,
                match last.value.error {
                    0.0 => format!("= {}", significant(last.value.value, 7)),
                    error => roughly(last.value.value, error),
                }
            ),
            None => done,
        })
    }

    /// Takes over a selection from another analysis or from a file. `strategy` is the rule that
    /// chose it, if one did. If its filter's `condition` no longer applies, this returns a note.
    pub(super) fn carry_over(
        &mut self,
        mut membership: Membership,
        (condition, marks): (Option<&str>, &RouteMarks),
        strategy: Option<Strategy>,
        progress: &Progress,
    ) -> Result<Option<String>, Failure> {
        let mut note = None;
        match self.filter_for(condition, progress) {
            Ok(filter) => membership.filter = filter,
            Err(Failure::Cancelled) => return Err(Failure::Cancelled),
            Err(cause) => note = Some(format!("The filter is dropped, since {cause}")),
        }
        let picks = self.picks_for(&membership, progress)?;
        self.remember_and_take(
            picks.chosen_by(strategy.filter(|_| note.is_none())).with_marks(marks.clone()),
        );
        Ok(note)
    }

    /// Replaces the selection with `membership`, which the user has made from it by hand.
    fn amend(&mut self, membership: &Membership, progress: &Progress) -> Result<(), Failure> {
        let picks = self.picks_for(membership, progress)?;
        self.commit(picks.changed_from(&self.picks));
        Ok(())
    }

    fn step(&mut self, progress: &Progress) -> Result<String, Failure> {
        let membership = self.picks.membership();
        let (step, picks) = self.with_builder(&membership, progress, |builder| {
            Ok((builder.step(progress)?, Picks::of(builder, &membership, progress)?))
        })?;
        self.commit(if self.picks.strategy() == Some(Strategy::Greedy) {
            picks.chosen_by(Some(Strategy::Greedy))
        } else {
            picks.changed_from(&self.picks)
        });
        Ok(format!("Picked {} as the best next node", self.analysed.name(step.node)))
    }

    fn undo(&mut self, progress: &Progress) -> Result<String, Failure> {
        if self.history.past.is_empty() {
            let mut membership = self.picks.membership();
            membership.members.pop().ok_or_else(|| Failure::Refused("nothing to undo".into()))?;
            let fewer = self.picks_for(&membership, progress)?;
            self.history.past.push_back(Arc::new(fewer.changed_from(&self.picks)));
        }
        let earlier = self.history.past.pop_back();
        self.history.future.extend(earlier.map(|it| std::mem::replace(&mut self.picks, it)));
        Ok("Undone; U does it again".into())
    }

    fn redo(&mut self) -> Result<String, Failure> {
        let later = self.history.future.pop();
        let later = later.ok_or_else(|| Failure::Refused("nothing to redo".into()))?;
        self.history.past.push_back(std::mem::replace(&mut self.picks, later));
        Ok("Redone".into())
    }

    fn node(&self, id: &str) -> Result<usize, Failure> {
        let gone = || Failure::Refused(format!("node {id:?} is no longer analysed"));
        self.analysed.graph().index_of(id).ok_or_else(gone)
    }

    fn run_to(
        &mut self,
        k: usize,
        progress: &Progress,
        show: &mut dyn FnMut(Arc<Picks>),
    ) -> Result<String, Failure> {
        let mut membership = self.picks.membership();
        let is_afresh = k == membership.members.len() && self.picks.strategy().is_none();
        if is_afresh {
            // The picks were made under other settings or another filter. Only the pins stay.
            membership.members.clone_from(&membership.pinned);
            self.amend(&membership, progress)?;
        } else if k < membership.members.len() {
            membership.members.truncate(k);
            self.amend(&membership, progress)?;
        }
        let mut shown = Instant::now();
        while self.picks.steps().len() < k {
            progress.check()?;
            self.step(progress)?;
            if shown.elapsed() >= SHOW_EVERY {
                show(Arc::clone(&self.picks));
                shown = Instant::now();
            }
        }
        Ok(format!("Ran {}to k = {}", if is_afresh { "afresh " } else { "" }, count(k)))
    }

    fn toggle_member(&mut self, node: usize, progress: &Progress) -> Result<String, Failure> {
        let mut membership = self.picks.membership();
        let was_member = remove(&mut membership.members, node);
        if !was_member {
            remove(&mut membership.excluded, node);
            membership.members.push(node);
            membership.pinned.push(node);
        }
        self.amend(&membership, progress)?;
        Ok(format!(
            "{} {}",
            if was_member { "Took out" } else { "Pinned" },
            self.analysed.name(node)
        ))
    }

    fn toggle_excluded(&mut self, node: usize, progress: &Progress) -> Result<String, Failure> {
        let mut membership = self.picks.membership();
        let name = self.analysed.name(node);
        let done = if remove(&mut membership.excluded, node) {
            format!("Allowed {name} in the group again")
        } else {
            membership.excluded.push(node);
            remove(&mut membership.members, node);
            format!("Ruled {name} out of the group; it stays in the graph")
        };
        self.amend(&membership, progress)?;
        Ok(done)
    }

    fn optimise(&mut self, progress: &Progress) -> Result<String, Failure> {
        let Some(before) = self.picks.selection.clone() else {
            return Err(Failure::Refused(
                "the search keeps the group's size, so pick some nodes first".into(),
            ));
        };
        let membership = self.picks.membership();
        let Membership { members, pinned, excluded, .. } = &membership;
        let options =
            self.analysed.select_options(members.len(), pinned, excluded, self.picks.condition());
        let analysis = self.analysed.analysis.clone().progress(progress);
        let found = analysis.select_by_index(&options.strategy(Strategy::Optimum))?.value;
        let (old, new) = (before.value().value, found.value().value);
        let better = new < old * (1.0 - TIE);
        // A pick from before the filter was set has to go, even if that makes the group worse.
        let is_allowed =
            members.iter().all(|it| pinned.contains(it) || self.picks.filter_admits(*it));
        // Where the search finds nothing better, the group stays and only gains the proof.
        let bound = found.lower_bound.max(before.lower_bound);
        let (optimal, shortage) = (found.optimal || (is_allowed && before.optimal), found.shortage);
        let group = if better || !is_allowed { found } else { before };
        let lower_bound =
            if optimal { group.value().value } else { bound.min(group.value().value) };
        let (strategy, shortage) = (Strategy::Optimum, shortage.filter(|_| !optimal));
        let best = Choice {
            strategy,
            lower_bound,
            optimal,
            shortage,
            excluded: excluded.clone(),
            ..group
        };
        let members = best.picks.iter().map(|pick| pick.node).collect();
        let mut picks = self.picks_for(&Membership { members, ..membership.clone() }, progress)?;
        picks.selection = Some(best);
        let proof = picks.selection.as_ref().map(|it| picks.proof(it)).unwrap_or_default();
        self.commit(picks.chosen_by(Some(Strategy::Optimum)));
        Ok(if better {
            format!("Found a group {}% better: {proof}", significant(100.0 * (1.0 - new / old), 2))
        } else if !is_allowed {
            format!("Found a group that meets the filter: {proof}")
        } else {
            format!("Found no better group than this one: {proof}")
        })
    }

    fn set_filter(
        &mut self,
        condition: Option<&str>,
        progress: &Progress,
    ) -> Result<String, Failure> {
        let filter = self.filter_for(condition, progress)?;
        let mut done = match &filter {
            Some(filter) if filter.is_partial => format!(
                "The filter keeps {}, and more are left out. Demand in S serves only these",
                counted(filter.count, "node")
            ),
            Some(filter) => format!(
                "The filter keeps {} to list and pick. To serve only those, set Demand in S",
                counted(filter.count, "node")
            ),
            None => "Took the filter away".into(),
        };
        if self.picks.selection.is_some() {
            done += ". The picks stay, and r picks afresh";
        }
        self.amend(&Membership { filter, ..self.picks.membership() }, progress)?;
        Ok(done)
    }

    fn mark(&mut self, marks: RouteMarks) -> String {
        let done = match (&marks.from, &marks.to) {
            (Some(_), Some(_)) if self.picks.filter.is_some() => {
                "The filter hides the other nodes on these routes. f changes or empties it".into()
            }
            (Some(from), Some(to)) => {
                format!("Routes from {from} to {to}. F and T change the ends")
            }
            (Some(from), None) => format!("Routes start from {from}. T marks where to"),
            (None, Some(to)) => format!("Routes end at {to}. F marks where from"),
            (None, None) => "Took the marks away".into(),
        };
        let marks =
            if marks.from.is_none() && marks.to.is_none() { RouteMarks::default() } else { marks };
        if marks != self.picks.marks {
            self.remember_and_take((*self.picks).clone().with_marks(marks));
        }
        done
    }

    /// The nodes of this analysis that meet `condition`, if there is one.
    fn filter_for(
        &self,
        condition: Option<&str>,
        progress: &Progress,
    ) -> Result<Option<Arc<Filter>>, Failure> {
        let analysis = self.analysed.analysis.clone().progress(progress);
        Ok(condition.map(|condition| analysis.filter(condition)).transpose()?)
    }

    fn picks_for(
        &mut self,
        membership: &Membership,
        progress: &Progress,
    ) -> Result<Picks, Failure> {
        // Nothing is solved for until there is a pick, so a filter alone is quick on any graph.
        if membership.members.is_empty() {
            return Ok(Picks::without_members(membership));
        }
        self.with_builder(membership, progress, |builder| Picks::of(builder, membership, progress))
    }

    /// Makes `picks` the selection. The marks stay as they are.
    fn commit(&mut self, picks: Picks) {
        self.remember_and_take(picks.with_marks(self.picks.marks.clone()));
    }

    fn remember_and_take(&mut self, picks: Picks) {
        let UndoStacks { past, future } = &mut self.history;
        if past.len() >= REMEMBERED {
            past.pop_front();
        }
        past.push_back(std::mem::replace(&mut self.picks, Arc::new(picks)));
        future.clear();
    }

    /// Runs `work` on a builder that holds `membership`. A panic drops the builder.
    fn with_builder<T>(
        &mut self,
        membership: &Membership,
        progress: &Progress,
        work: impl FnOnce(&mut GroupBuilder) -> Result<T, api::Failure>,
    ) -> Result<T, Failure> {
        let mut builder = match self.builder.take() {
            Some(builder) => builder,
            None => {
                let analysis = self.analysed.analysis.clone().progress(progress);
                analysis.group_builder(self.analysed.objective)?
            }
        };
        let outcome = builder.move_to(membership, progress).and_then(|()| work(&mut builder));
        self.builder = Some(builder);
        Ok(outcome?)
    }
}

/// Takes `node` out of `nodes`, and returns whether it was there.
fn remove(nodes: &mut Vec<usize>, node: usize) -> bool {
    nodes.iter().position(|&it| it == node).map(|at| nodes.remove(at)).is_some()
}
