//! The loaded input, the analysis that is open on it, and the ways back and forth between analyses.

use std::sync::Arc;

use super::analysed::AnalysedGraph;
use super::editor::{Edit, Editor, UndoStacks};
use super::failure::Failure;
use super::kept::Keeper;
use super::launch::Launch;
use super::opened::{Opened, some_of};
use super::operations::{Load, News};
use super::picks::{Membership, Picks};
use super::precision::{ExactCost, opening_job};
use super::scenario::{Change, Scenario, without_jumps};
use crate::api::{AbsorbOptions, Absorption, Analysis, Network, Objective, ReadOptions};
use crate::graph::Graph;
use crate::progress::Progress;
use crate::report::number::count;

/// How many nodes a message names.
const MOST_NAMED: usize = 3;

pub(super) type Tell<'a> = &'a mut dyn FnMut(News);

/// All that operations work on. A change that fails or is cancelled leaves it as it was.
pub(super) struct Workspace {
    pub(super) load: Load,
    /// What the explorer was started on. Kept work is filed under that, so the same command finds it.
    first: (Network, Objective),
    pub(super) network: Network,
    objective: Objective,
    /// Whether the user has said which of exact numbers and estimates they want.
    is_precision_chosen: bool,
    pub(super) keeper: Arc<Keeper>,
    pub(super) editor: Option<Editor>,
    /// The analyses that undo and redo lead to, the nearest last. Only their recipes are held.
    earlier: Vec<Stage>,
    later: Vec<Stage>,
}

/// Whether a network that asks for exact numbers gets them whatever they cost.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Precision {
    AsGiven,
    Affordable,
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
            first: (network.clone(), objective),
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
        self.editor.as_mut().ok_or_else(|| Failure::Refused("no graph has been analysed".into()))
    }

    /// Starts afresh on that component, or else on the network that was last tried.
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
            self.network = self.reshaped(options, progress)?;
            let (first, objective) = &self.first;
            let filed_under = first.with_component(place).unwrap_or_else(|_| first.clone());
            self.keeper = keeper_for(&self.load, &filed_under, *objective);
        }
        let opened = Opened::new(self.network.clone(), self.objective);
        let needs_teleport = opened.needs_teleport();
        tell(News::Opened(Box::new(opened)));
        if needs_teleport {
            return Err(Failure::Refused(
                "this graph has no cycle, so a walk can never come back".into(),
            ));
        }
        let (analysis, cost) = self.planned(&self.network, self.precision(), progress)?;
        if analysis.network().samples() != self.network.samples() {
            self.network = analysis.network().clone();
            tell(News::Opened(Box::new(Opened::new(self.network.clone(), self.objective))));
        }
        let editor = self.analyse((analysis, cost), self.objective, progress)?;
        tell(News::Analysed(Arc::clone(&editor.analysed), Arc::clone(&editor.picks)));
        if let Some(cost) = editor.analysed.exact_cost {
            let cost = cost.in_words();
            tell(News::Done(format!(
                "≈ marks estimates. Exact numbers would {cost}; S changes to them"
            )));
        }
        self.editor = Some(editor);
        self.keeper.offer().into_iter().for_each(|offer| tell(News::Offer(offer.into())));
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
        let Some(old) = &self.editor else {
            self.network = self.reshaped(scenario.options, progress)?;
            self.objective = scenario.objective;
            return self.open(None, progress, tell);
        };
        let mut new = self.editor_for(scenario, self.precision(), progress)?;
        let (before, after) = (old.analysed.graph(), Arc::clone(new.analysed.network.graph()));
        let membership = old.picks.membership();
        if membership != Membership::default() {
            new.replace(&membership.moved(before, &after), None, progress)?;
        }
        let report = report(change, &new.analysed.network, before, &membership.members);
        self.go_on_to(new, tell);
        tell(News::Done(report));
        Ok(())
    }

    /// Makes `new` the open analysis, from which undo leads back to this one.
    pub(super) fn go_on_to(&mut self, new: Editor, tell: Tell) {
        let left = self.enter(Editor { history: UndoStacks::default(), ..new }, tell);
        // What had been undone there is given up, as it is by any other change.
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
        let UndoStacks { past, future } = &self.editor()?.history;
        let (undoes, redoes) =
            (*edit == Edit::Undo && past.is_empty(), *edit == Edit::Redo && future.is_empty());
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

    /// Where walks end on the whole input, as edited and with no jumps, and the analysis that says so.
    pub(super) fn ends(
        &self,
        progress: &Progress,
    ) -> Result<(Analysis, crate::api::Answer<Absorption>), Failure> {
        let analysis = self.analysis(&without_jumps(&self.network, progress)?).progress(progress);
        let ends = analysis.answer_absorb(&AbsorbOptions::new())?;
        Ok((analysis, ends))
    }

    /// An empty selection on an analysis of `scenario`. The open one stays until this has worked.
    pub(super) fn editor_for(
        &self,
        scenario: Scenario,
        precision: Precision,
        progress: &Progress,
    ) -> Result<Editor, Failure> {
        let network = self.reshaped(scenario.options, progress)?;
        let planned =
            match self.editor.as_ref().filter(|_| {
                network.read_options().to_json() == self.network.read_options().to_json()
            }) {
                // Another objective on the same walk needs no new factors.
                Some(Editor { analysed, .. }) => (analysed.analysis.clone(), analysed.exact_cost),
                None => self.planned(&network, precision, progress)?,
            };
        self.analyse(planned, scenario.objective, progress)
    }

    fn precision(&self) -> Precision {
        if self.is_precision_chosen { Precision::AsGiven } else { Precision::Affordable }
    }

    /// An analysis of `network`, and what exact numbers would cost if it may estimate.
    fn planned(
        &self,
        network: &Network,
        precision: Precision,
        progress: &Progress,
    ) -> Result<(Analysis, Option<ExactCost>), Failure> {
        let with_estimate =
            |estimate: bool| self.reshaped(network.read_options().estimate(estimate), progress);
        let cost_of = |exact: &Analysis| ExactCost::of(&exact.clone().progress(progress));
        let given = self.analysis(network);
        if network.samples().is_some() {
            return Ok((given, Some(cost_of(&self.analysis(&with_estimate(false)?))?)));
        }
        let cost = cost_of(&given)?;
        if precision == Precision::AsGiven || !cost.is_too_high() {
            return Ok((given, None));
        }
        // An estimate is itself exact, or refused, where sampling would save nothing.
        let estimate = self.analysis(&with_estimate(true)?);
        match estimate.clone().progress(progress).forecast(opening_job(&estimate)) {
            Ok(None) => Ok((estimate, Some(cost))),
            Ok(Some(_)) => Ok((given, None)),
            Err(failure) if failure.bytes_needed().is_some() => Ok((given, None)),
            Err(other) => Err(other.into()),
        }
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

    /// Opens `editor`, and returns what was open.
    fn enter(&mut self, editor: Editor, tell: Tell) -> Option<Stage> {
        let analysed = Arc::clone(&editor.analysed);
        let scenario = Scenario::of(&self.network, self.objective);
        (self.network, self.objective) = (analysed.network.clone(), analysed.objective);
        let opened = Box::new(Opened::new(self.network.clone(), self.objective));
        tell(News::Reanalysed(opened, analysed, Arc::clone(&editor.picks)));
        self.editor.replace(editor).map(|left| Stage {
            scenario,
            picks: left.picks,
            history: left.history,
        })
    }

    fn reshaped(&self, options: ReadOptions, progress: &Progress) -> Result<Network, Failure> {
        self.network.reshape(&options.progress(progress)).map_err(Failure::of_reshaping)
    }

    fn analysis(&self, network: &Network) -> Analysis {
        self.load.memory_limit.into_iter().fold(Analysis::new(network), Analysis::memory_limit)
    }

    fn analyse(
        &self,
        planned: (Analysis, Option<ExactCost>),
        objective: Objective,
        progress: &Progress,
    ) -> Result<Editor, Failure> {
        Ok(Editor::new(Arc::new(AnalysedGraph::new(planned, objective, &self.keeper, progress)?)))
    }
}

fn keeper_for(load: &Load, network: &Network, objective: Objective) -> Arc<Keeper> {
    let launch = Launch::new(&load.source, load.selection.as_deref(), network, objective);
    Arc::new(Keeper::new(&load.kept_folder, launch, network, objective))
}

/// What `change` did to the graph `before`, in which `members` were picked.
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
        Change::Close(_) | Change::Cut(..) if stranded.is_empty() => {
            ", which strands no node".into()
        }
        Change::Close(_) | Change::Cut(..) => format!(", which strands {}", named(&stranded)),
    };
    let lost: Vec<_> = members.iter().copied().filter(is_gone).collect();
    if !lost.is_empty() {
        report += &format!(". The group loses {}", named(&lost));
    }
    report + "; u undoes it"
}
