//! What the selection is held against: simpler rules, the picks with no filter, and a tighter bound.

use std::sync::Arc;
use std::time::Duration;

use super::failure::Failure;
use super::picks::Picks;
use super::query::{Cost, Preview, Query, Task};
use crate::api::{Choice, Curve, Filter, Membership, Pick, Strategy};
use crate::graph::Condition;

/// How long the bound is tightened. Most of the gain comes within a second on a graph of thousands of nodes.
const TIGHTENING_TIME: Duration = Duration::from_secs(5);

/// A group that is proved to be within this fraction of the best needs no tighter bound.
const TIGHT_GAP: f64 = 1e-3;

/// Asks how three simple rules fare at each size up to `k`.
#[derive(PartialEq)]
pub(crate) struct Baselines {
    pub(crate) k: usize,
    pub(crate) excluded: Vec<usize>,
    pub(crate) condition: Option<String>,
}

impl Query for Baselines {
    type Answer = Vec<Curve>;
    const DOING: &'static str = "Trying simpler rules";
    const COST: Cost = Cost::Expensive;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<Vec<Curve>, Failure> {
        let rules = [Strategy::MinRes, Strategy::TopDegree, Strategy::Random];
        let options =
            task.analysed()?.select_options(self.k, &[], &self.excluded, self.condition.as_deref());
        Ok(task.analysis()?.answer_compare(&rules, &options)?.value.strategies)
    }
}

/// Asks which `k` nodes greedy picks for the whole graph, and how they do under the present demand.
#[derive(PartialEq)]
pub(crate) struct Unfiltered {
    pub(crate) k: usize,
}

impl Query for Unfiltered {
    type Answer = Vec<Pick>;
    const DOING: &'static str = "Picking without the filter";
    const COST: Cost = Cost::Expensive;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<Vec<Pick>, Failure> {
        let (analysed, analysis) = (task.analysed()?, task.analysis()?);
        let mut chooser = analysis.clone();
        // A demand that is a condition narrows the question as the filter does, so it goes too.
        let mut options = analysed.network.read_options().progress(task.progress);
        if options.demand.take_if(|demand| Condition::is_meant_by(demand)).is_some() {
            chooser =
                analysis.on(&analysed.network.reshape(&options).map_err(Failure::of_reshaping)?);
        }
        let choice = chooser.select_by_index(&analysed.select_options(self.k, &[], &[], None))?;
        drop(chooser);

        let members = choice.value.picks.iter().map(|pick| pick.node).collect();
        let mut builder = analysis.group_builder(analysed.objective)?;
        builder.move_to(&Membership { members, ..Membership::default() }, task.progress)?;
        Ok(builder.choice(task.progress)?.map_or(Vec::new(), |choice| choice.picks))
    }
}

/// Asks for the same group with a tighter bound on the best possible.
#[derive(PartialEq)]
pub(crate) struct Tightening {
    choice: Choice,
    filter: Option<Arc<Filter>>,
}

impl Tightening {
    /// `None` if there are no picks, or if their bound is tight already.
    pub(crate) fn of(picks: &Picks) -> Option<Self> {
        let is_loose = |choice: &&Choice| choice.gap().is_none_or(|gap| gap > TIGHT_GAP);
        let choice = picks.selection.as_ref().filter(is_loose)?;
        Some(Self { choice: choice.clone(), filter: picks.filter.clone() })
    }
}

impl Query for Tightening {
    type Answer = Choice;
    const DOING: &'static str = "";
    const COST: Cost = Cost::Expensive;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<Choice, Failure> {
        Ok(task.analysis()?.tightened(&self.choice, self.filter.as_deref(), TIGHTENING_TIME)?)
    }
}
