//! Choosing a group: what is asked for, and what is answered.

use std::time::Duration;

use serde::Serialize;

use super::estimate::{doubt_about_width, uncertain_order};
use super::{Analysis, Answer, Answered, Error, Failure, Objective, Strategy};
use crate::message::{Message, OptionName, Remedy};
use crate::selection::{Choice, DEFAULT_TIME_LIMIT, Pick, Request, Shortage};

/// The group that [`Analysis::select`] is to find.
#[derive(Clone, Debug)]
#[must_use]
pub struct SelectOptions {
    k: usize,
    pub(super) strategy: Strategy,
    objective: Objective,
    pinned: Vec<String>,
    excluded: Vec<String>,
    pub(super) condition: Option<String>,
    seed: u64,
    time_limit: Duration,
}

impl SelectOptions {
    /// A group of `k` nodes, pins included, chosen greedily.
    pub fn new(k: usize) -> Self {
        Self {
            k,
            strategy: Strategy::Greedy,
            objective: Objective::default(),
            pinned: Vec::new(),
            excluded: Vec::new(),
            condition: None,
            seed: 0,
            time_limit: DEFAULT_TIME_LIMIT,
        }
    }

    /// Chooses the group by another rule than greedy.
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.strategy = strategy;
        self
    }

    /// Chooses the group to lower another objective than Ω(X).
    pub fn objective(mut self, objective: Objective) -> Self {
        self.objective = objective;
        self
    }

    /// Puts this node, or those that meet this condition, in the group. Call it once for each.
    pub fn pin(mut self, node: impl Into<String>) -> Self {
        self.pinned.push(node.into());
        self
    }

    /// Keeps this node, or those that meet this condition, out of the group. Call it once for each.
    pub fn exclude(mut self, node: impl Into<String>) -> Self {
        self.excluded.push(node.into());
        self
    }

    /// Picks only among the nodes that meet this [condition](Analysis::ids_where), as if all others
    /// were excluded. A pin need not meet it.
    pub fn only_where(mut self, condition: impl Into<String>) -> Self {
        self.condition = Some(condition.into());
        self
    }

    /// Seeds the random strategy. The default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Ends the search for the optimum after this long, with the best group so far.
    /// The default is 10 seconds.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = limit;
        self
    }

    /// The request for `analysis`, with all checked that can be before any factoring.
    pub(super) fn resolve(&self, analysis: &Analysis) -> Answered<Request> {
        let graph = analysis.graph();
        let pinned = analysis.all_nodes_named(&self.pinned)?;
        let excluded = analysis.all_nodes_named(&self.excluded)?;
        let allowed = analysis.only_where(self.condition.as_deref())?;
        let mut request = Request {
            k: self.k,
            objective: self.objective,
            pinned: pinned.value.clone(),
            excluded: excluded.value.clone(),
            seed: self.seed,
            time_limit: self.time_limit,
        };
        request.validate(graph)?;
        if let Some(allowed) = &allowed.value {
            let mut is_barred = vec![true; graph.node_count()];
            allowed
                .iter()
                .chain(&pinned.value)
                .chain(&excluded.value)
                .for_each(|&node| is_barred[node] = false);
            request.excluded.extend((0..graph.node_count()).filter(|&node| is_barred[node]));
            let available = graph.node_count() - request.excluded.len();
            if self.k > available {
                let facts =
                    format!("k is {}, but it leaves only {available} nodes to choose from", self.k);
                return Err(Failure::request(Message::new(facts).about("where")));
            }
        }
        Ok(Answer::exact(request)
            .with_remarks_of(&pinned)
            .with_remarks_of(&excluded)
            .with_remarks_of(&allowed))
    }
}

/// A chosen group X, and how near the best possible it is proved to be.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Selection {
    /// The rule that chose it.
    #[serde(skip)]
    pub strategy: Strategy,
    /// What a document calls that rule. In the explorer, a group can be the work of several.
    #[serde(rename = "strategy")]
    pub(crate) strategy_name: &'static str,
    /// What it was chosen to lower.
    pub objective: Objective,
    /// The size of the group.
    pub k: usize,
    /// The objective's value. Lower is better.
    pub value: f64,
    /// Ω(X), whatever the objective: the sum of every node's resistance to the group.
    pub resistance: f64,
    /// No group of this size, with these pins and exclusions, has a lower value. For an estimate
    /// this allows for three standard errors, and is no proof.
    pub lower_bound: f64,
    /// Whether the group is proved to be the best possible.
    pub optimal: bool,
    /// The ids that had to be in the group.
    pub pinned: Vec<String>,
    /// The ids that could not be in it.
    pub excluded: Vec<String>,
    /// The condition that every pick but the pins had to meet, as it was given.
    #[serde(rename = "where")]
    pub condition: Option<String>,
    /// The members, in the order in which they were picked.
    pub steps: Vec<Step>,
    /// For an estimate, the standard error of `value`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value_error: Option<f64>,
    /// For an estimate, the standard error of `resistance`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resistance_error: Option<f64>,
    #[serde(skip)]
    pub(crate) is_estimated: bool,
    #[serde(skip)]
    gap: Option<f64>,
}

/// One pick of a [`Selection`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The node's id.
    pub id: String,
    /// Its label, or its id where the file gives none.
    pub label: String,
    /// Ω(X) for the picks up to this one.
    pub resistance: f64,
    /// How far this pick lowered the objective. `None` for the first.
    pub gain: Option<f64>,
    /// The objective's value for the picks up to this one.
    pub value: f64,
    /// The part of all demand whose walk meets this member before any other of the whole group.
    pub share: f64,
    /// For an estimate, the standard error of `value`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value_error: Option<f64>,
    /// For an estimate, the standard error of `resistance`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resistance_error: Option<f64>,
}

impl Selection {
    fn new(analysis: &Analysis, choice: &Choice) -> Self {
        let graph = analysis.graph();
        let ids = |nodes: &[usize]| nodes.iter().map(|&node| graph.id(node).into()).collect();
        let step = |(pick, &share): (&Pick, &f64)| Step {
            id: graph.id(pick.node).into(),
            label: graph.label(pick.node).into(),
            resistance: pick.resistance.value,
            gain: pick.gain,
            value: pick.value.value,
            share,
            value_error: analysis.error_field(pick.value),
            resistance_error: analysis.error_field(pick.resistance),
        };
        Self {
            strategy: choice.strategy,
            strategy_name: choice.strategy.name(),
            objective: choice.objective,
            k: choice.picks.len(),
            value: choice.value().value,
            resistance: choice.resistance().value,
            lower_bound: choice.lower_bound,
            optimal: choice.optimal,
            pinned: ids(&choice.pinned),
            excluded: ids(&choice.excluded),
            condition: None,
            steps: choice.picks.iter().zip(&choice.shares).map(step).collect(),
            value_error: analysis.error_field(choice.value()),
            resistance_error: analysis.error_field(choice.resistance()),
            is_estimated: analysis.is_sampled(),
            gap: choice.gap(),
        }
    }

    /// At most how far the value lies above the best possible, as a fraction: 0.031 is 3.1%.
    /// It is 0 for an optimal group, and `None` where no bound above zero is proved.
    pub fn gap(&self) -> Option<f64> {
        self.gap
    }
}

impl Analysis {
    /// Chooses a group with a low value of the objective, and proves how near the best possible it is.
    ///
    /// ```
    /// use ohmscope::{Analysis, Network, SelectOptions};
    ///
    /// let analysis = Analysis::new(&Network::example());
    /// let best = &analysis.top(1)?[0].id;
    /// let selection = analysis.select(&SelectOptions::new(3).exclude(best))?;
    /// assert!(selection.steps.iter().all(|step| &step.id != best));
    /// assert!(selection.lower_bound <= selection.value);
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn select(&self, options: &SelectOptions) -> Result<Selection, Error> {
        self.logged(self.answer_select(options))
    }

    pub(crate) fn answer_select(&self, options: &SelectOptions) -> Answered<Selection> {
        let choice = self.select_by_index(options)?;
        let mut answer = self.selection_of(&choice.value).with_remarks_of(&choice);
        if options.condition.is_some() {
            // The condition stands for the nodes that it rules out, so those are not listed.
            let named = self.all_nodes_named(&options.excluded)?.value;
            answer.value.excluded =
                named.into_iter().map(|node| self.graph().id(node).into()).collect();
            answer.value.condition.clone_from(&options.condition);
        }
        Ok(answer)
    }

    /// A chosen group as the library's answer.
    pub(crate) fn selection_of(&self, choice: &Choice) -> Answer<Selection> {
        let passed_over = choice.is_in_doubt.then(|| {
            uncertain_order(
                "The gains are so uncertain that a better pick may have been passed over. Each gain that is given is right.",
                "screen the nodes better",
            )
        });
        let shortage = choice.shortage.map(|shortage| {
            let (resource, option) = shortage.resource_and_option();
            let facts =
                format!("The search ran out of {resource}, so this is the best group so far.");
            Message::new(facts).remedy(Remedy::raise(option).to("give it more"))
        });
        self.answer(Selection::new(self, choice))
            .warn(passed_over)
            .warn(doubt_about_width("the group resistance", choice.value()))
            .note(shortage)
    }

    /// The analysis on which these strategies can run.
    pub(super) fn for_strategies(&self, strategies: &[Strategy]) -> Result<Self, Failure> {
        if strategies.contains(&Strategy::Optimum) {
            let greedy = Remedy::drop("strategy").to("choose greedily");
            return self.exact_only("the optimum", [greedy]);
        }
        Ok(self.clone())
    }
}

impl Shortage {
    /// What ran out, and the option that gives more of it.
    pub(super) fn resource_and_option(self) -> (&'static str, OptionName) {
        match self {
            Self::Time => ("time", "time_limit"),
            Self::Memory => ("memory", "memory_limit"),
        }
    }
}
