//! An input that is read once, and the analyses that questions have needed of it.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex};

use clap::FromArgMatches;
use color_eyre::Report;
use serde_json::{Map, Value};

use super::error::Error;
use super::keywords::{self, Keywords};
use super::task::{self, Outcome, Task, locked};
use crate::api::{Analysis, LoadError, Network, ReadOptions, Source, Warning};
use crate::cli;
use crate::message::count;
use crate::options::Flags;
use crate::progress::Progress;
use crate::report::text::printable;

/// So many analyses keep their factors: enough for a component, the whole input and one set of edits.
const KEPT_ANALYSES: usize = 3;

/// Clones share everything.
#[derive(Clone)]
pub struct Graph(Arc<Loaded>);

struct Loaded {
    /// Every node of the input, after the edits that it was loaded with.
    network: Network,
    /// The one that was used last comes first.
    analyses: Mutex<VecDeque<(AnalysisKey, Analysis)>>,
    /// The warnings about the input that have been given, and need not come with every answer.
    told: Mutex<Vec<Warning>>,
}

/// How an analysis goes about its work.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Effort {
    pub(super) seed: u64,
    pub(super) memory_limit: Option<u64>,
}

/// All that can differ between two analyses of one input.
#[derive(PartialEq)]
struct AnalysisKey {
    options: Map<String, Value>,
    is_whole: bool,
    effort: Effort,
}

impl Graph {
    /// Starts to read `source`. The `keywords` are those that every command on a graph has.
    pub fn load(source: Source, keywords: &Keywords) -> Result<Task, Error> {
        const PLAINEST_COMMAND: &str = "summary";
        let matches = keywords::parse(PLAINEST_COMMAND, keywords)?;
        let matches = keywords::innermost(&matches);
        let flags = Flags::from_arg_matches(matches)
            .map_err(|error| keywords::reworded(PLAINEST_COMMAND, &error))?;
        // No question is known yet, and some have an answer on a graph with no cycle.
        let has_node_frame = source.has_node_frame();
        let options = ReadOptions { has_node_frame, defers_components: true, ..flags.0 }
            .whole(true)
            .memory_limit(matches.get_one::<u64>("memory_limit").copied());
        Task::start(matches.get_one::<NonZeroUsize>("threads").copied(), move |progress| {
            let network = options.progress(progress).open(source);
            let told =
                network.as_ref().map_or_else(LoadError::warnings, Network::warnings).to_vec();
            told.iter().for_each(|warning| task::warn(warning.content()));
            let network = network.map_err(Report::new)?;
            let loaded = Loaded { network, analyses: Mutex::default(), told: told.into() };
            Ok(Outcome::Graph(Self(Arc::new(loaded))))
        })
    }

    /// Whether a node of the input has this id or label.
    pub fn has_node(&self, name: &str) -> bool {
        self.network().is_name(name)
    }

    /// Its source and its size, in a line.
    pub fn description(&self) -> String {
        let network = self.network();
        let (nodes, arcs) = (count(network.input_nodes()), count(network.whole().arc_count()));
        format!("{}: {nodes} nodes, {arcs} arcs", printable(network.source()))
    }

    pub(super) fn network(&self) -> &Network {
        &self.0.network
    }

    /// The analysis of the network that `options` make of the input, with the factors that it has.
    pub(super) fn analysis(
        &self,
        options: &ReadOptions,
        effort: Effort,
        progress: &Progress,
    ) -> Result<Analysis, LoadError> {
        let options = options.clone().after_reading(self.network().options_as_given());
        let key = AnalysisKey::of(&options, effort);
        let known = locked(&self.0.analyses).iter().find(|it| it.0 == key).map(|it| it.1.clone());
        let analysis = match known {
            Some(analysis) => analysis,
            None => self.new_analysis(&options.progress(progress), effort)?,
        };
        let mut analyses = locked(&self.0.analyses);
        analyses.retain(|(other, _)| *other != key);
        analyses.push_front((key, analysis.clone()));
        analyses.truncate(KEPT_ANALYSES);
        Ok(analysis.progress(progress))
    }

    fn new_analysis(&self, options: &ReadOptions, effort: Effort) -> Result<Analysis, LoadError> {
        let loaded = self.network();
        let is_loaded =
            AnalysisKey::of(options, effort) == AnalysisKey::of(loaded.options_as_given(), effort);
        let network = if is_loaded { loaded.clone() } else { loaded.reshape(options)? };
        // Its components are found now, so that the memory that they take is counted before any job.
        network.strong_components();
        let analysis = Analysis::new(&network)
            .seed(effort.seed)
            .forewarning(|forecast| cli::offer_of_estimate(forecast).iter().for_each(task::warn));
        // A stated limit is for this work, whatever else the process holds.
        Ok(match effort.memory_limit {
            Some(bytes) => analysis.memory_limit(bytes),
            None => analysis.session_memory_limit(None),
        })
    }

    /// Gives those warnings about `network` that have not been given yet.
    pub(super) fn warn_about(&self, network: &Network) {
        let mut told = locked(&self.0.told);
        for warning in network.warnings() {
            if !told.contains(warning) {
                task::warn(warning.content());
                told.push(warning.clone());
            }
        }
    }
}

impl AnalysisKey {
    fn of(options: &ReadOptions, effort: Effort) -> Self {
        let is_whole = options.component.is_none() && (options.whole || options.teleport.is_some());
        let mut options = options.clone();
        // The largest component is the same whether it is the default or a selection's.
        if options.component == Some(1) && !options.has_chosen_component() {
            options.component = None;
        }
        Self { options: options.to_json(), is_whole, effort }
    }
}
