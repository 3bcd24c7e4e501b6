//! A network that is read and not yet factored, and what it leaves out of the input.

use std::sync::{Arc, Mutex};

use super::failure::{AsKeys, Failure};
use super::memory::Memory;
use super::placing::KnownPositions;
use super::reading::Weight;
use super::scenario::{Change, WalkSettings};
use super::trips::Trips;
use crate::api::{LoadErrorKind, Network, Objective, ReadOptions, Source, Warning};
use crate::graph::{ColumnType, Graph, NodeColumn};
use crate::message::WarningKind;
use crate::report::number::count;

/// The explorer shows and offers the first this many node columns. A file can have thousands.
pub(super) const MOST_COLUMNS: usize = 40;

/// What is known of a network before it is factored.
pub(crate) struct Opened {
    pub(crate) network: Network,
    pub(crate) settings: WalkSettings,
    pub(crate) memory: Memory,
    pub(crate) volume: f64,
    pub(crate) self_loops: usize,
    /// How many nodes of the input are not analysed.
    pub(crate) left_out: usize,
    /// The share of the analysed nodes' weight that goes to those, and is dropped.
    pub(crate) dropped: f64,
    /// Whether so much is left out that the answers are far from those of the whole input.
    pub(crate) leaves_out_much: bool,
    /// Whether the weights are the probabilities of a Markov chain.
    pub(crate) is_chain: bool,
    /// The warnings on how the input was read, and the other notes.
    pub(crate) warnings: Vec<String>,
    pub(crate) notes: Vec<String>,
    /// The cuts, additions and closures, in words.
    pub(crate) edits: Vec<String>,
    /// Under teleport no node is ever stranded. These are the labels of the nodes that the edits have
    /// left with no arc in, or with none out, so that only jumps reach or leave them.
    pub(crate) cut_off: Vec<String>,
    /// A cache for `Task::trips`.
    pub(super) latest_trips: Mutex<Option<Arc<Trips>>>,
    /// The places on the map, which all analyses of one input share.
    pub(super) positions: KnownPositions,
    /// The columns that the sources and the targets were read from, if the file has columns.
    pub(crate) end_names: Option<[String; 2]>,
    /// Where the weights were read from, if there are any.
    pub(crate) weight_name: Option<String>,
    /// A column of numbers that is not used, though it may be meant as the weights.
    pub(crate) overlooked: Option<String>,
    /// The weights that the settings offer.
    pub(crate) weights: Vec<Weight>,
    /// The node columns that can be the demand.
    pub(crate) amounts: Vec<String>,
}

impl Opened {
    pub(super) fn new(
        network: Network,
        objective: Objective,
        memory: Memory,
        positions: KnownPositions,
    ) -> Self {
        let (graph, whole) = (network.graph(), network.whole());
        let members = network
            .component_place()
            .map_or(&[][..], |place| &network.strong_components().cyclic()[place - 1].nodes);
        let is_outside = |node: usize| members.binary_search(&(node as u32)).is_err();
        let left_out = (network.input_nodes() - graph.node_count() as u64) as usize;

        let leaving =
            members.iter().filter(|_| left_out > 0).flat_map(|&it| whole.arcs_from(it as usize));
        let leaving: f64 = leaving.filter(|&(target, _)| is_outside(target)).map(|it| it.1).sum();
        let is_amount = |column: &&NodeColumn| {
            column.kind() != ColumnType::Text && graph.amounts(column.name()).is_ok()
        };
        let amounts = graph.columns().iter().take(MOST_COLUMNS).filter(is_amount);
        let fields = &network.original().origin.fields;
        let (on_component, on_reading): (Vec<&Warning>, Vec<_>) =
            network.warnings().iter().partition(|it| it.kind() == WarningKind::LeftOut);
        let notes = on_component.iter().map(|it| it.content()).chain(network.plain_notes());
        Self {
            settings: WalkSettings::of(&network, objective),
            volume: graph.volume(),
            self_loops: graph.self_loops(),
            left_out,
            memory,
            dropped: leaving / (leaving + graph.volume()),
            leaves_out_much: !on_component.is_empty(),
            is_chain: whole.is_markov_chain(),
            warnings: on_reading.iter().map(|it| it.content().worded(&AsKeys)).collect(),
            notes: notes.map(|note| note.worded(&AsKeys)).collect(),
            edits: Change::all_in(&network).iter().map(|edit| edit.in_words(&network)).collect(),
            cut_off: cut_off(&network),
            latest_trips: Mutex::default(),
            positions,
            end_names: fields.ends.clone(),
            weight_name: fields.weights.clone(),
            overlooked: fields.overlooked.clone(),
            weights: weights_to_offer(&network),
            amounts: amounts.map(|column| column.name().into()).collect(),
            network,
        }
    }

    /// Whether it has no cycle, so that it can be analysed only with jumps.
    pub(crate) fn needs_teleport(&self) -> bool {
        self.network.require_recurrence().is_err()
    }
}

/// Whatever the reader finds, each of the file's numeric fields, and no weights.
fn weights_to_offer(network: &Network) -> Vec<Weight> {
    let fields = network.original().origin.fields.weight_choices.iter().take(MOST_COLUMNS);
    let mut weights = vec![Weight::Found];
    weights.extend(fields.cloned().map(Weight::Field));
    weights.push(Weight::Ignored);
    weights
}

fn cut_off(network: &Network) -> Vec<String> {
    let (before, after) = (network.unedited(), network.graph());
    if network.teleport().is_none() || Change::all_in(network).is_empty() {
        return Vec::new();
    }
    let has_arcs = |graph: &Graph, node: usize| {
        let is_no_loop = |(other, _): (usize, f64)| other != node;
        [graph.arcs_into(node).any(is_no_loop), graph.arcs_from(node).any(is_no_loop)]
    };
    let has_lost_all = |&node: &usize| {
        let had = before.index_of(after.id(node)).map(|node| has_arcs(before, node));
        had.is_some_and(|had| {
            had.into_iter().zip(has_arcs(after, node)).any(|(had, has)| had && !has)
        })
    };
    (0..after.node_count()).filter(has_lost_all).map(|node| after.label(node).into()).collect()
}

/// Reads the input. One that has no component to analyse opens whole.
pub(super) fn read(source: &Source, options: &ReadOptions) -> Result<Network, Failure> {
    let open_whole = || options.clone().whole(true).open(source.clone());
    // A pipe cannot be read a second time.
    let piped = (*source == Source::Stdin).then(open_whole).transpose()?;
    let asked = match &piped {
        Some(whole) => whole.reshape(options),
        None => options.open(source.clone()),
    };
    match asked {
        Err(error) if error.kind() == LoadErrorKind::NoComponent => {
            let whole = piped.or_else(|| open_whole().ok());
            Ok(whole.filter(|it| it.graph().node_count() > 1).ok_or(error)?)
        }
        asked => Ok(asked?),
    }
}

/// At most `most` of the `names`, of which there are `all`: "a, b and 3 more".
pub(crate) fn some_of<'a>(names: impl Iterator<Item = &'a str>, all: usize, most: usize) -> String {
    let named: Vec<_> = names.take(most).collect();
    match all - named.len() {
        0 => named.join(", "),
        more => format!("{} and {} more", named.join(", "), count(more)),
    }
}
