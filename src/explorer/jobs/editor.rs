//! Changes to the selection, each of which can be undone.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::analysed::AnalysedGraph;
use super::failure::Failure;
use super::picks::Picks;
use crate::api::{self, Choice, GroupBuilder, Membership, Strategy};
use crate::progress::Progress;
use crate::report::number::{count, roughly, significant};

use crate::ties::TIE;

/// How many earlier selections are remembered. Beyond them, undo drops the last pick.
const REMEMBERED: usize = 256;
/// A selection starts only if there is room for this many picks at full speed.
const FIRST_PICKS: usize = 10;
/// How often a long run shows its picks so far.
const SHOW_EVERY: Duration = Duration::from_millis(100);

/// A change that the user asks for. Nodes are ids, since the graph may change before its turn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Edit {
    Step,
    Undo,
    Redo,
    RunTo(usize),
    /// Pins the node, or takes it out if it is a member.
    ToggleMember(String),
    ToggleExcluded(String),
    Optimise,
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
        let done = match edit {
            Edit::Step => self.step(progress)?,
            Edit::Undo => self.undo(progress)?,
            Edit::Redo => self.redo()?,
            Edit::RunTo(k) => self.run_to(*k, progress, show)?,
            Edit::ToggleMember(id) => self.toggle_member(self.node(id)?, progress)?,
            Edit::ToggleExcluded(id) => self.toggle_excluded(self.node(id)?, progress)?,
            Edit::Optimise => self.optimise(progress)?,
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

    /// Makes `membership` the selection. `strategy` is the rule that chose it, if one did.
    pub(super) fn replace(
        &mut self,
        membership: &Membership,
        strategy: Option<Strategy>,
        progress: &Progress,
    ) -> Result<(), Failure> {
        let picks =
            self.with_builder(membership, progress, |builder| Picks::of(builder, progress))?;
        self.commit(picks.chosen_by(strategy));
        Ok(())
    }

    /// Makes `membership`, which is the selection changed by hand, the selection.
    fn amend(&mut self, membership: &Membership, progress: &Progress) -> Result<(), Failure> {
        let picks =
            self.with_builder(membership, progress, |builder| Picks::of(builder, progress))?;
        self.commit(picks.changed_from(&self.picks));
        Ok(())
    }

    fn step(&mut self, progress: &Progress) -> Result<String, Failure> {
        let (step, picks) = self.with_builder(&self.picks.membership(), progress, |builder| {
            Ok((builder.step(progress)?, Picks::of(builder, progress)?))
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
            let fewer = self.with_builder(&membership, progress, |it| Picks::of(it, progress))?;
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
        if k < membership.members.len() {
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
        Ok(format!("Ran to k = {}", count(k)))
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
        let Membership { members, pinned, excluded } = self.picks.membership();
        let options = self.analysed.select_options(members.len(), &pinned, &excluded);
        let analysis = self.analysed.analysis.clone().progress(progress);
        let found = analysis.select_by_index(&options.strategy(Strategy::Optimum))?.value;
        let (old, new) = (before.value().value, found.value().value);
        let better = new < old * (1.0 - TIE);
        // Where the search finds nothing better, the group stays and only gains the proof.
        let bound = found.lower_bound.max(before.lower_bound);
        let (optimal, shortage) = (found.optimal || before.optimal, found.shortage);
        let group = if better { found } else { before };
        let lower_bound =
            if optimal { group.value().value } else { bound.min(group.value().value) };
        let (strategy, shortage) = (Strategy::Optimum, shortage.filter(|_| !optimal));
        let best = Choice { strategy, lower_bound, optimal, shortage, ..group };
        let mut picks =
            self.with_builder(&Membership::of(&best), progress, |it| Picks::of(it, progress))?;
        picks.selection = Some(best);
        let proof = picks.proof().unwrap_or_default();
        self.commit(picks.chosen_by(Some(Strategy::Optimum)));
        Ok(if better {
            format!("Found a group {}% better: {proof}", significant(100.0 * (1.0 - new / old), 2))
        } else {
            format!("Found no better group than this one: {proof}")
        })
    }

    fn commit(&mut self, picks: Picks) {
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
                analysis.group_builder(self.analysed.objective, FIRST_PICKS)?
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
