//! What is analysed, and the changes that the user can make to that without leaving.

use super::failure::Failure;
use super::reading::Reading;
use crate::api::{Network, Objective, ReadOptions};
use crate::graph::Demand;
use crate::options::Reopener;
use crate::progress::Progress;
use crate::report::number::significant;
use crate::report::saved::Saved;

/// The chance of a jump when the user takes the offer of the whole graph. It is PageRank's usual one.
pub(crate) const USUAL_TELEPORT: f64 = 0.15;
/// The value of the option `demand` that weighs each node by π.
pub(crate) const BY_VISITS: &str = "@stationary";

/// A walk on the loaded input, and the objective for it.
#[derive(Clone, Debug)]
pub(super) struct Scenario {
    pub(super) options: ReadOptions,
    pub(super) objective: Objective,
}

/// The choices of the settings dialog that need a new analysis.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WalkSettings {
    pub(crate) teleport: Option<f64>,
    pub(crate) objective: Objective,
    pub(crate) demand: Option<String>,
    pub(crate) reading: Reading,
    /// Whether estimates will do.
    pub(crate) estimate: bool,
}

/// A change to what is analysed. Nodes are ids, since their indices change with it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Change {
    Settings(WalkSettings),
    Close(String),
    Cut(String, String),
    /// Cuts an arc and the arc back, as when a two-way road is closed.
    CutBothWays(String, String),
    Add(String, String, f64),
    /// Takes back every cut, addition and closure.
    Revert,
}

impl WalkSettings {
    pub(super) fn of(network: &Network, objective: Objective) -> Self {
        let options = network.read_options();
        let reading = Reading::of(&options);
        let ReadOptions { teleport, demand, estimate, .. } = options;
        Self { teleport, objective, demand, reading, estimate }
    }

    /// The same, for every node of the input.
    pub(crate) fn on_the_whole(&self) -> Self {
        Self { teleport: Some(USUAL_TELEPORT), ..self.clone() }
    }
}

impl Scenario {
    pub(super) fn of(network: &Network, objective: Objective) -> Self {
        Self { options: network.read_options(), objective }
    }

    /// An edit in it that no longer applies to the input is dropped, with a note.
    pub(super) fn of_saved(saved: &Saved) -> Self {
        let options = ReadOptions::new().or_saved(&saved.options.0, Reopener::Explorer, true);
        Self { options, objective: saved.objective }
    }

    /// What `change` makes of `network` under `objective`.
    pub(super) fn after(change: &Change, network: &Network, mut objective: Objective) -> Self {
        let edited = |edit: ReadOptions| network.options_with_edits(&edit);
        let mut options = network.read_options();
        match change.clone() {
            Change::Settings(settings) => {
                // Another reading has other components, so it starts from the largest.
                if settings.teleport.is_some() || settings.reading != Reading::of(&options) {
                    options.component = None;
                }
                options = settings.reading.applied_to(options);
                options.teleport = settings.teleport;
                options.demand = settings.demand;
                options.estimate = settings.estimate;
                objective = settings.objective;
            }
            Change::Close(node) => options = edited(ReadOptions::new().close(node)),
            Change::Add(source, target, weight) => {
                options = edited(ReadOptions::new().add(source, target, weight))
            }
            Change::Cut(source, target) => options = edited(ReadOptions::new().cut(source, target)),
            Change::CutBothWays(a, b) => options = edited(ReadOptions::new().cut(&a, &b).cut(b, a)),
            Change::Revert => options = options.without_edits(),
        }
        Self { options: options.strict(false).whole(false), objective }
    }
}

/// The whole input of `network`, as edited, for a walk that only follows arcs.
pub(crate) fn without_jumps(network: &Network, progress: &Progress) -> Result<Network, Failure> {
    let mut options = network.read_options().strict(false).whole(true);
    (options.teleport, options.component) = (None, None);
    // A walk that ends has no π.
    options.demand.take_if(|_| matches!(network.demand(), Demand::Stationary));
    network.reshape(&options.progress(progress)).map_err(Failure::of_reshaping)
}

impl Change {
    /// Each edit that `network` has had.
    pub(super) fn all_in(network: &Network) -> Vec<Self> {
        let ReadOptions { cut, add, close, .. } = network.read_options();
        let cuts = cut.into_iter().map(|(source, target)| Self::Cut(source, target));
        let additions = add.into_iter().map(|(a, b, weight)| Self::Add(a, b, weight));
        close.into_iter().map(Self::Close).chain(cuts).chain(additions).collect()
    }

    /// What it did, with the nodes by their labels.
    pub(super) fn in_words(&self, network: &Network) -> String {
        let input = network.unedited();
        let name = |id: &'_ str| input.find(id).map_or(id, |node| input.label(node)).to_owned();
        let arrow = if network.is_undirected() { "–" } else { "→" };
        match self {
            Self::Settings(_) => "Changed the settings".into(),
            Self::Close(node) => format!("Closed {}", name(node)),
            Self::Cut(a, b) => format!("Cut {} {arrow} {}", name(a), name(b)),
            Self::CutBothWays(a, b) => format!("Cut {} – {} both ways", name(a), name(b)),
            Self::Add(a, b, weight) => {
                format!("Added {} to {} {arrow} {}", significant(*weight, 6), name(a), name(b))
            }
            Self::Revert => "Took back every edit".into(),
        }
    }
}
