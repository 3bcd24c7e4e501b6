//! The loaded input, the analysis that is open on it, and the ways back and forth between analyses.
//!
//! A change makes another network of the input in memory, and is analysed while the old analysis
//! stays open. So a change that fails or is stopped loses nothing. Undo holds each earlier analysis
//! as its options and its picks, and factors it again on the way back. Node indices differ between
//! analyses, so an operation names nodes by id.

use std::sync::Arc;

use super::analysed::AnalysedGraph;
use super::editor::{Edit, Editor, UndoStacks};
use super::failure::Failure;
use super::kept::Keeper;
use super::launch::Launch;
use super::opened::{Opened, some_of};
use super::operations::{Load, News};
use super::picks::{Picks, membership_by_ids};
use super::placing::KnownPositions;
use super::precision::{Plan, Precision};
use super::query::Scene;
use super::reading::Readings;
use super::scenario::{Change, Scenario};
use crate::api::{Membership, Network, Objective, ReadOptions};
use crate::graph::Graph;
use crate::progress::Progress;
use crate::report::number::count;

/// How many nodes a message names. More would not fit the status line.
const MOST_NAMED: usize = 3;

/// How an operation sends its news to the event loop.
pub(super) type Tell<'a> = &'a mut dyn FnMut(News);

/// The graph, its analysis and the selection. A change that fails or is cancelled leaves them as they were.
pub(super) struct Workspace {
    pub(super) load: Load,
    readings: Readings,
    positions: KnownPositions,
    /// The objective that the explorer was started with. Kept work is filed under that and the
    /// first network, so that the same command finds it.
    first_objective: Objective,
    pub(super) network: Network,
    objective: Objective,
    /// Whether the user has said which of exact numbers and estimates they want.
    is_precision_chosen: bool,
    pub(super) keeper: Arc<Keeper>,
    pub(super) editor: Option<Editor>,
    /// The analyses that undo leads back to, the nearest last. They hold no factors, which are
    /// computed again on the way back.
    earlier: Vec<Stage>,
    /// The same for redo.
    later: Vec<Stage>,
}

/// An analysis that has been left, with its selections.
#[derive(Clone)]
struct Stage {
    scenario: Scenario,
    picks: Arc<Picks>,
    history: UndoStacks,
}

impl Workspace {
    pub(super) fn new(load: Load, network: Network, objective: Objective) -> Self {
        Self {
            keeper: keeper_for(&load, &network, objective),
            readings: Readings::new(load.source.clone(), load.options.clone(), network.clone()),
            positions: KnownPositions::default(),
            first_objective: objective,
            is_precision_chosen: network.samples().is_some(),
            load,
            network,
            objective,
            editor: None,
            earlier: Vec::new(),
            later: Vec::new(),
        }
    }

    pub(super) fn editor(&mut self) -> Result<&mut Editor, Failure> {
        self.editor.as_mut().ok_or_else(Failure::not_analysed)
    }

    /// Analyses the component in this place, with no picks and nothing to undo. With no place, it
    /// analyses the current network, whose last analysis may have been stopped or refused.
    pub(super) fn open(
        &mut self,
        component: Option<usize>,
        progress: &Progress,
        tell: Tell,
    ) -> Result<(), Failure> {
        // The old factors go first, to leave their memory to the new ones.
        (self.editor, self.earlier, self.later) = (None, Vec::new(), Vec::new());
        self.keeper.abandon();
        if let Some(place) = component {
            let options = self.network.read_options();
            let options = ReadOptions { teleport: None, component, ..options };
            self.network = self.readings.network(options, progress)?;
            let first = self.readings.first();
            let filed_under = first.with_component(place).unwrap_or_else(|_| first.clone());
            self.keeper = keeper_for(&self.load, &filed_under, self.first_objective);
        }
        let opened = self.opened();
        let needs_teleport = opened.needs_teleport();
        tell(News::Opened(opened));
        if needs_teleport {
            return Err(Failure::Refused(
                "this graph has no cycle, so a walk can never come back".into(),
            ));
        }
        let plan = Plan::new(
            &self.network,
            self.objective,
            self.precision(),
            &self.load.memory,
            progress,
        )?;
        if plan.analysis.network().samples() != self.network.samples() {
            self.network = plan.analysis.network().clone();
            tell(News::Opened(self.opened()));
        }
        let editor = self.analyse(plan, self.objective, progress)?;
        tell(News::Analysed(Arc::clone(&editor.analysed), Arc::clone(&editor.picks)));
        if let Some(cost) = editor.analysed.exact_cost {
            let cost = cost.in_words();
            tell(News::Done(format!(
                "≈ marks estimates. Exact numbers would {cost}; S changes to them"
            )));
        }
        self.editor = Some(editor);
        self.offer_kept_work(tell);
        Ok(())
    }

    pub(super) fn change(
        &mut self,
        change: &Change,
        progress: &Progress,
        tell: Tell,
    ) -> Result<(), Failure> {
        let scenario = Scenario::after(change, &self.network, self.objective);
        self.is_precision_chosen |= scenario.options.estimate != self.network.samples().is_some();
        let Some((old, picks)) =
            self.editor.as_ref().map(|it| (Arc::clone(&it.analysed), Arc::clone(&it.picks)))
        else {
            self.network = self.readings.network(scenario.options, progress)?;
            self.objective = scenario.objective;
            return self.open(None, progress, tell);
        };
        let mut new = self.editor_for(scenario, self.precision(), progress)?;
        let (before, after) = (old.graph(), Arc::clone(new.analysed.network.graph()));
        let membership = picks.membership();
        let Membership { members, pinned, excluded, .. } = &membership;
        let ids = [members, pinned, excluded].map(|it| it.iter().map(|&node| before.id(node)));
        let lost_filter = new.carry_over(
            membership_by_ids(&after, ids),
            (picks.condition(), &picks.marks),
            None,
            progress,
        )?;
        let mut report = report(change, &new.analysed.network, before, &membership.members);
        if let Some(cost) = new.analysed.exact_cost.filter(|_| !old.is_estimated()) {
            report +=
                &format!(". The numbers are now estimates; exact ones would {}", cost.in_words());
        }
        self.go_on_to(new, tell);
        tell(News::Done(report));
        if let Some(note) = lost_filter {
            tell(News::Warning(note));
        }
        Ok(())
    }

    /// Makes `new` the open analysis, from which undo leads back to this one.
    pub(super) fn go_on_to(&mut self, new: Editor, tell: Tell) {
        let left = self.enter(Editor { history: UndoStacks::default(), ..new }, tell);
        // Like any other change, this one ends the chance to redo.
        let without_future = |mut stage: Stage| {
            stage.history.future.clear();
            stage
        };
        self.earlier.extend(left.map(without_future));
        self.later.clear();
    }

    pub(super) fn edit(
        &mut self,
        edit: &Edit,
        progress: &Progress,
        tell: Tell,
    ) -> Result<(), Failure> {
        // Undo and redo first go through the picks of this analysis, and only then leave it.
        let UndoStacks { past, future } = &self.editor()?.history;
        let undoes = *edit == Edit::Undo && past.is_empty();
        let redoes = *edit == Edit::Redo && future.is_empty();
        if let Some(stage) = self.earlier.last().filter(|_| undoes).cloned() {
            let left = self.return_to(stage, progress, tell)?;
            self.earlier.pop();
            self.later.extend(left);
            tell(News::Done("Undone, back to the earlier analysis; U does it again".into()));
        } else if let Some(stage) = self.later.last().filter(|_| redoes).cloned() {
            let left = self.return_to(stage, progress, tell)?;
            self.later.pop();
            self.earlier.extend(left);
            tell(News::Done("Redone".into()));
        } else {
            let editor = self.editor()?;
            let before = Arc::clone(&editor.picks);
            let outcome = editor.edit(edit, progress, &mut |picks| tell(News::Picks(picks)));
            // A run that is stopped keeps the picks that it made.
            tell(News::Picks(Arc::clone(&editor.picks)));
            if !Arc::ptr_eq(&before, &editor.picks) && !matches!(edit, Edit::Undo | Edit::Redo) {
                self.later.clear();
            }
            tell(News::Done(outcome?));
        }
        Ok(())
    }

    /// The graph that is open, for an export to work on.
    pub(super) fn scene(&self) -> Scene {
        let analysed = self.editor.as_ref().map(|editor| Arc::clone(&editor.analysed));
        Scene { opened: self.opened(), analysed }
    }

    pub(super) fn picks(&self) -> Arc<Picks> {
        self.editor.as_ref().map_or_else(Arc::default, |editor| Arc::clone(&editor.picks))
    }

    pub(super) fn offer_kept_work(&self, tell: Tell) {
        if let Some(offer) = self.keeper.offer() {
            tell(News::Offer(offer.into()));
        }
    }

    fn opened(&self) -> Arc<Opened> {
        let (memory, positions) = (self.load.memory.clone(), self.positions.clone());
        Arc::new(Opened::new(self.network.clone(), self.objective, memory, positions))
    }

    /// Analyses `scenario`, and returns an editor with no picks. The open analysis stays open.
    pub(super) fn editor_for(
        &mut self,
        scenario: Scenario,
        precision: Precision,
        progress: &Progress,
    ) -> Result<Editor, Failure> {
        // Another objective on the same walk needs no new factors.
        if let Some(Editor { analysed, .. }) = &self.editor
            && scenario.options.to_json() == self.network.read_options().to_json()
        {
            let plan =
                Plan { analysis: analysed.analysis.clone(), exact_cost: analysed.exact_cost };
            return self.analyse(plan, scenario.objective, progress);
        }
        if let Some(editor) = self.editor.as_mut().filter(|_| !self.load.memory.is_ample()) {
            // If the new analysis fails, the open one computes these again when it needs them.
            editor.builder = None;
            editor.analysed.analysis.release_factors();
        }
        let network = self.readings.network(scenario.options, progress)?;
        let plan = Plan::new(&network, scenario.objective, precision, &self.load.memory, progress)?;
        self.analyse(plan, scenario.objective, progress)
    }

    fn precision(&self) -> Precision {
        if self.is_precision_chosen { Precision::AsGiven } else { Precision::Affordable }
    }

    fn return_to(
        &mut self,
        stage: Stage,
        progress: &Progress,
        tell: Tell,
    ) -> Result<Option<Stage>, Failure> {
        let mut editor = self.editor_for(stage.scenario, Precision::AsGiven, progress)?;
        (editor.picks, editor.history) = (stage.picks, stage.history);
        Ok(self.enter(editor, tell))
    }

    /// Makes `editor` the open analysis, and returns the stage that this replaces.
    fn enter(&mut self, editor: Editor, tell: Tell) -> Option<Stage> {
        let analysed = Arc::clone(&editor.analysed);
        let scenario = Scenario::of(&self.network, self.objective);
        (self.network, self.objective) = (analysed.network.clone(), analysed.objective);
        let opened = self.opened();
        tell(News::Reanalysed(opened, analysed, Arc::clone(&editor.picks)));
        self.editor.replace(editor).map(|left| Stage {
            scenario,
            picks: left.picks,
            history: left.history,
        })
    }

    fn analyse(
        &self,
        plan: Plan,
        objective: Objective,
        progress: &Progress,
    ) -> Result<Editor, Failure> {
        self.load.memory.set_ample(plan.analysis.clone().progress(progress).has_ample_memory()?);
        Ok(Editor::new(Arc::new(AnalysedGraph::new(plan, objective, &self.keeper, progress)?)))
    }
}

fn keeper_for(load: &Load, network: &Network, objective: Objective) -> Arc<Keeper> {
    let launch = Launch::new(&load.source, load.selection.as_deref(), network, objective);
    Arc::new(Keeper::new(&load.kept_folder, launch, network, objective))
}

/// Says in words what `change` did to the graph `before`, in which `members` were picked.
fn report(change: &Change, network: &Network, before: &Graph, members: &[usize]) -> String {
    let after = network.graph();
    let is_gone = |&node: &usize| after.index_of(before.id(node)).is_none();
    let named = |nodes: &[usize]| {
        some_of(nodes.iter().map(|&it| before.label(it)), nodes.len(), MOST_NAMED)
    };
    let is_open = |&node: &usize| network.whole().index_of(before.id(node)).is_some();
    let stranded: Vec<_> = (0..before.node_count()).filter(is_gone).filter(is_open).collect();
    let mut report = change.in_words(network);
    report += &match change {
        Change::Settings(_) | Change::Revert => {
            format!(": {} nodes are analysed", count(after.node_count()))
        }
        Change::Add(..) => String::new(),
        Change::Close(_) | Change::Cut(..) | Change::CutBothWays(..) if stranded.is_empty() => {
            ", which strands no node".into()
        }
        Change::Close(_) | Change::Cut(..) | Change::CutBothWays(..) => {
            format!(", which strands {}", named(&stranded))
        }
    };
    let lost: Vec<_> = members.iter().copied().filter(is_gone).collect();
    if !lost.is_empty() {
        report += &format!(". The group loses {}", named(&lost));
    } else if matches!(change, Change::Settings(_)) && !members.is_empty() {
        report += ". The picks stay, and r picks afresh";
    }
    report + "; u undoes it"
}
