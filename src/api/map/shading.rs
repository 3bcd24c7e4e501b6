//! What the colours of a map stand for: a group or an amount for each node of the whole input.

use std::collections::HashMap;

use crate::api::{FlowByIndex, WhatIf};
use crate::graph::{Cell, ColumnType, Graph, NodeColumn, means_missing};
use crate::layout;
use crate::resistance::{NodeFlow, Partition, Served};

/// A map names at most this many nodes as the leading ones.
const LEADERS: usize = 24;
/// A community is named after this many of its most visited nodes.
const NAMESAKES: usize = 2;
/// A column of numbers with no more distinct values than this is taken as groups.
const FEW_VALUES: usize = 8;
/// Whole numbers are codes for groups if they count up from about 0 and each has this many nodes.
const NODES_PER_CODE: usize = 4;
/// A column of text is taken as amounts if this share of its values are numbers.
const MOSTLY_NUMBERS: f64 = 0.9;

/// A value for each node of the whole input that has one.
#[derive(Clone, Debug)]
pub(crate) struct Shading {
    /// What the values are, in words that follow "by".
    pub(crate) subject: String,
    pub(crate) values: Values,
    /// What is true of the nodes that have no value.
    pub(crate) missing: &'static str,
    /// The nodes that are most worth naming, the first foremost.
    pub(crate) leaders: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(crate) enum Values {
    /// By node: its place among the `groups`, of which the first matter most.
    Groups { group_of: Vec<Option<u32>>, groups: Vec<NodeGroup> },
    /// By node.
    Amounts { amounts: Vec<Option<f64>>, kind: AmountKind },
}

/// How the nodes that share a colour are known.
#[derive(Clone, Debug)]
pub(crate) enum NodeGroup {
    /// By its number, counting from 1, and its most visited nodes.
    Community(usize, Vec<usize>),
    /// By the pick that serves them.
    ServedBy(usize),
    /// By their value in a column.
    Value(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AmountKind {
    /// A place in an order, counting from 1. The first matter most.
    Rank,
    /// A layer, counting from 1.
    Layer,
    /// A part of all trips, or a relative change. The few large ones matter.
    Share,
    /// Any other number.
    Number,
}

const NOT_ANALYSED: &str = "not analysed";

/// Where a method takes a `part` of the `whole` input, its other arguments are about that part.
impl Shading {
    pub(crate) fn communities(whole: &Graph, part: &Graph, partition: &Partition) -> Self {
        let in_whole = whole.indices_of(part);
        let group_of = whole.spread(part, partition.community_of.iter().map(|&it| Some(it as u32)));
        let communities = partition.communities.iter();
        let groups = communities.clone().zip(1..).map(|(members, number)| {
            let namesakes = members.nodes.iter().take(NAMESAKES).map(|&node| in_whole[node]);
            NodeGroup::Community(number, namesakes.collect())
        });
        // The most visited node of each community comes first, then the second of each, and so on.
        let in_turn = (0..LEADERS).flat_map(|place| {
            communities.clone().take(LEADERS).filter_map(move |members| members.nodes.get(place))
        });
        Self {
            subject: "community".into(),
            values: Values::Groups { group_of, groups: groups.collect() },
            missing: NOT_ANALYSED,
            leaders: in_turn.take(LEADERS).map(|&node| in_whole[node]).collect(),
        }
    }

    /// For a graph whose communities cannot be found.
    pub(super) fn no_communities(whole: &Graph) -> Self {
        Self {
            subject: "community".into(),
            values: Values::Groups { group_of: vec![None; whole.node_count()], groups: Vec::new() },
            missing: NOT_ANALYSED,
            leaders: busiest(whole),
        }
    }

    /// By an `order` of the nodes, the best first.
    pub(crate) fn ranks(whole: &Graph, part: &Graph, order: &[usize]) -> Self {
        let in_whole = whole.indices_of(part);
        let mut amounts = vec![None; whole.node_count()];
        for (place, &node) in order.iter().enumerate() {
            amounts[in_whole[node]] = Some((place + 1) as f64);
        }
        Self {
            subject: "rank".into(),
            values: Values::Amounts { amounts, kind: AmountKind::Rank },
            missing: NOT_ANALYSED,
            leaders: order.iter().take(LEADERS).map(|&node| in_whole[node]).collect(),
        }
    }

    /// By the one of `picks` that serves each node.
    pub(crate) fn served(
        whole: &Graph,
        part: &Graph,
        picks: &[usize],
        served: &[Option<Served>],
    ) -> Self {
        let in_whole = whole.indices_of(part);
        let place_of: HashMap<usize, u32> = picks.iter().copied().zip(0..).collect();
        let places = served.iter().map(|it| place_of.get(&it.as_ref()?.member).copied());
        let groups = picks.iter().map(|&pick| NodeGroup::ServedBy(in_whole[pick])).collect();
        Self {
            subject: "the pick that their walks most often meet first".into(),
            values: Values::Groups { group_of: whole.spread(part, places), groups },
            missing: NOT_ANALYSED,
            leaders: Vec::new(),
        }
    }

    /// By the share of the trips that pass each node.
    pub(crate) fn shares(whole: &Graph, flow: &FlowByIndex) -> Self {
        let shading =
            Self::of_trips(whole, flow, "the share of the trips that pass them", |it| it.share);
        if flow.has_all_shares() { shading } else { Self { missing: "not computed", ..shading } }
    }

    /// By the net current of the trips through each node.
    pub(crate) fn currents(whole: &Graph, flow: &FlowByIndex) -> Self {
        Self::of_trips(whole, flow, "the net current of the trips through them", |it| {
            Some(it.current)
        })
    }

    fn of_trips(
        whole: &Graph,
        flow: &FlowByIndex,
        subject: &str,
        measure: fn(&NodeFlow) -> Option<f64>,
    ) -> Self {
        let amounts = flow.measures.by_node.iter().map(|it| measure(it).filter(|_| it.is_on_trip));
        let amounts = whole.spread(flow.network.graph(), amounts);
        Self {
            subject: subject.into(),
            leaders: largest(amounts.iter().copied()),
            values: Values::Amounts { amounts, kind: AmountKind::Share },
            missing: "on no trip",
        }
    }

    /// By how much the edits have raised each node's distance, as a share of what it was.
    pub(crate) fn changes(whole: &Graph, what_if: &WhatIf) -> Self {
        let mut amounts = vec![None; whole.node_count()];
        for node in what_if.nodes.iter().filter(|node| node.is_worse_off()) {
            if let Some(index) = whole.index_of(&node.id) {
                amounts[index] = Some(node.after / node.before - 1.0);
            }
        }
        // A stranded node is infinitely far, and so takes the top of the scale.
        let top = amounts.iter().flatten().copied().fold(1.0, f64::max);
        for index in what_if.stranded.iter().filter_map(|id| whole.index_of(id)) {
            amounts[index] = Some(top);
        }
        let from = if what_if.objective.is_some() { "picks" } else { "rest" };
        Self {
            subject: format!("how much farther from the {from} the edits put them"),
            leaders: largest(amounts.iter().copied()),
            values: Values::Amounts { amounts, kind: AmountKind::Share },
            missing: "no worse off",
        }
    }

    /// By the layers of a graph that has no cycle.
    pub(crate) fn layers(graph: &Graph) -> Self {
        let amounts = layout::layer_of(graph).into_iter().map(|it| Some(f64::from(it + 1)));
        Self {
            subject: "layer".into(),
            values: Values::Amounts { amounts: amounts.collect(), kind: AmountKind::Layer },
            missing: "in no layer",
            leaders: busiest(graph),
        }
    }

    /// By one of `graph`'s columns, as groups or as amounts, whichever its values look like.
    pub(crate) fn column(graph: &Graph, column: &NodeColumn) -> Self {
        let has_value = |cell: &Cell| !matches!(cell, Cell::Text(text) if means_missing(text));
        let cells: Vec<_> =
            (0..graph.node_count()).map(|node| column.get(node).filter(has_value)).collect();
        let (values, leaders) = if are_amounts(column.kind(), &cells) {
            let amounts: Vec<_> = cells.iter().map(|cell| cell.and_then(Cell::number)).collect();
            let leaders = largest(amounts.iter().copied());
            (Values::Amounts { amounts, kind: AmountKind::Number }, leaders)
        } else {
            (grouped(&cells), Vec::new())
        };
        Self { subject: column.name().into(), values, missing: "no value", leaders }
    }

    /// By node: its value as a document gives it. A pick is given by its place, counting from 1.
    pub(super) fn to_json(&self) -> Vec<serde_json::Value> {
        match &self.values {
            Values::Groups { group_of, groups } => {
                let value = |place: u32| match &groups[place as usize] {
                    NodeGroup::Community(..) | NodeGroup::ServedBy(_) => (place + 1).into(),
                    NodeGroup::Value(value) => value.as_str().into(),
                };
                group_of.iter().map(|group| group.map(value).unwrap_or_default()).collect()
            }
            Values::Amounts { amounts, kind: AmountKind::Rank | AmountKind::Layer } => {
                amounts.iter().map(|amount| amount.map(|it| it as u64).into()).collect()
            }
            Values::Amounts { amounts, .. } => amounts.iter().map(|&it| it.into()).collect(),
        }
    }
}

fn are_amounts(kind: ColumnType, cells: &[Option<Cell>]) -> bool {
    let mut numbers: Vec<f64> = cells.iter().flatten().filter_map(|cell| cell.number()).collect();
    let count = numbers.len();
    if kind == ColumnType::Boolean
        || count == 0
        || (count as f64) < MOSTLY_NUMBERS * cells.iter().flatten().count() as f64
    {
        return false;
    }
    numbers.sort_unstable_by(f64::total_cmp);
    numbers.dedup();
    let distinct = numbers.len();
    let are_codes = numbers.iter().all(|number| number.fract() == 0.0)
        && numbers[0].abs() <= 1.0
        && numbers[distinct - 1] <= 1.25 * distinct as f64
        && count >= NODES_PER_CODE * distinct;
    let are_few = distinct <= FEW_VALUES && count >= 2 * distinct;
    !are_codes && !are_few
}

/// The nodes of each value as a group, the largest first.
fn grouped(cells: &[Option<Cell>]) -> Values {
    let mut nodes_of: HashMap<String, Vec<usize>> = HashMap::new();
    for (node, cell) in cells.iter().enumerate() {
        if let Some(cell) = cell {
            nodes_of.entry(cell.to_string()).or_default().push(node);
        }
    }
    let mut groups: Vec<_> = nodes_of.into_iter().collect();
    groups.sort_unstable_by_key(|(_, nodes)| (std::cmp::Reverse(nodes.len()), nodes[0]));
    let mut group_of = vec![None; cells.len()];
    for ((_, nodes), place) in groups.iter().zip(0..) {
        nodes.iter().for_each(|&node| group_of[node] = Some(place));
    }
    let groups = groups.into_iter().map(|(value, _)| NodeGroup::Value(value)).collect();
    Values::Groups { group_of, groups }
}

/// The nodes with the most arcs.
fn busiest(graph: &Graph) -> Vec<usize> {
    let mut arcs = vec![0.0; graph.node_count()];
    for (source, target, _) in graph.arcs() {
        arcs[source] += 1.0;
        arcs[target] += 1.0;
    }
    largest(arcs.into_iter().map(Some))
}

/// The nodes with the largest of these amounts, the largest first.
fn largest(amounts: impl Iterator<Item = Option<f64>>) -> Vec<usize> {
    let mut leaders: Vec<(usize, f64)> = Vec::new();
    for (node, amount) in amounts.enumerate().filter_map(|(node, it)| Some((node, it?))) {
        let place = leaders.partition_point(|leader| leader.1 >= amount);
        if place < LEADERS {
            leaders.insert(place, (node, amount));
            leaders.truncate(LEADERS);
        }
    }
    leaders.into_iter().map(|(node, _)| node).collect()
}
