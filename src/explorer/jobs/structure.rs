//! The communities beside a node column, and which member of the group serves whom.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::analysed::AnalysedGraph;
use super::failure::Failure;
use super::scenario::without_jumps;
use crate::api::{AbsorbOptions, AbsorbedNode, Analysis};
use crate::progress::Progress;
use crate::resistance::Partition;
use crate::ties::{self, Score};

/// Each member takes a solve and a vector over the nodes.
const MOST_MEMBERS: usize = 100;

/// The communities, and how far they follow a node column.
pub(crate) struct Modules {
    pub(crate) partition: Arc<Partition>,
    /// For each community, the column's commonest value in it and the share of its nodes with that.
    pub(crate) commonest: Vec<Option<(String, f64)>>,
    pub(crate) agreement: Option<Agreement>,
}

/// Shares of the nodes that have a value. Both are 1 only if the two groupings are the same.
#[derive(Clone, Copy)]
pub(crate) struct Agreement {
    /// Those that have the commonest value of their community.
    pub(crate) pure: f64,
    /// Those that are in the commonest community of their value.
    pub(crate) together: f64,
}

/// Which member of a group the walk from each node meets first.
pub(crate) struct Service {
    members: Vec<usize>,
    /// By node, the chance of each member.
    chances: Vec<Vec<f64>>,
    /// The same by arcs alone, where the walk also jumps. Jumps even out the chances of rare members.
    without_jumps: Option<Vec<Vec<f64>>>,
    /// For each member, the other nodes whose walks most often meet it first, the busiest first.
    served: Vec<Vec<(usize, f64)>>,
}

impl Modules {
    pub(super) fn find(
        analysed: &AnalysedGraph,
        column: Option<usize>,
        progress: &Progress,
    ) -> Result<Self, Failure> {
        let partition = analysed.communities(progress)?;
        let mut counts = BTreeMap::<(String, usize), usize>::new();
        for (node, &community) in partition.community_of.iter().enumerate() {
            if let Some(value) = column.and_then(|column| analysed.cell(column, node)) {
                *counts.entry((value, community)).or_default() += 1;
            }
        }
        let mut in_community = vec![(0, ""); partition.communities.len()];
        let mut of_value = BTreeMap::<&str, usize>::new();
        for ((value, community), &count) in &counts {
            if count > in_community[*community].0 {
                in_community[*community] = (count, value);
            }
            let most = of_value.entry(value).or_default();
            *most = count.max(*most);
        }
        let all: usize = counts.values().sum();
        let agreement = (all > 0).then(|| Agreement {
            pure: in_community.iter().map(|it| it.0).sum::<usize>() as f64 / all as f64,
            together: of_value.values().sum::<usize>() as f64 / all as f64,
        });
        let commonest =
            in_community.iter().zip(&partition.communities).map(|(&(count, value), it)| {
                (count > 0).then(|| (value.to_owned(), count as f64 / it.nodes.len() as f64))
            });
        Ok(Self { commonest: commonest.collect(), agreement, partition })
    }

    /// A community's number, and its most visited node.
    pub(crate) fn name(&self, community: usize, analysed: &AnalysedGraph) -> String {
        let leader = self.partition.communities[community].nodes[0];
        format!("{}: {}", community + 1, analysed.name(leader))
    }
}

impl Service {
    pub(super) fn find(
        analysed: &AnalysedGraph,
        members: &[usize],
        progress: &Progress,
    ) -> Result<Self, Failure> {
        if members.len() > MOST_MEMBERS {
            return Err(Failure::Refused(format!("not shown for over {MOST_MEMBERS} picks")));
        }
        let graph = analysed.graph();
        let options = AbsorbOptions::new().top(members.len());
        let options = members.iter().fold(options, |options, &it| options.target(graph.id(it)));
        let follow = |analysis: &Analysis| {
            let found = analysis.answer_absorb(&options)?.value;
            let place =
                |&member: &usize| found.targets.iter().position(|it| it.id == graph.id(member));
            let places: Vec<usize> = members.iter().filter_map(place).collect();
            let by_member =
                |node: &AbsorbedNode| places.iter().map(|&it| node.probabilities[it]).collect();
            Ok::<_, Failure>(found.nodes.iter().map(by_member).collect())
        };
        let analysis = analysed.analysis.clone().progress(progress);
        let by_arcs = |_| follow(&analysis.on(&without_jumps(&analysed.network, progress)?));
        let mut service = Self {
            members: members.to_vec(),
            chances: follow(&analysis)?,
            without_jumps: analysed.network.teleport().map(by_arcs).transpose()?,
            served: vec![Vec::new(); members.len()],
        };
        let stationary = analysed.engine.stationary();
        for node in ties::order(0..graph.node_count(), |it| Score::of(stationary[it]).falling()) {
            let place = service.places_from(node, 1)[0];
            if service.members[place] != node {
                service.served[place].push((node, service.chances[node][place]));
            }
        }
        Ok(service)
    }

    /// The members, with the chance that a walk from `node` meets each first, the likeliest first.
    pub(crate) fn met_from(&self, node: usize) -> Vec<(usize, f64)> {
        let places = self.places_from(node, usize::MAX).into_iter();
        places.map(|place| (self.members[place], self.chances[node][place])).collect()
    }

    /// The chance that a walk from `node` that never jumps meets `member` first, if this one jumps.
    pub(crate) fn without_jumps(&self, node: usize, member: usize) -> Option<f64> {
        Some(self.without_jumps.as_ref()?[node][self.members.iter().position(|&it| it == member)?])
    }

    pub(crate) fn served_by(&self, member: usize) -> &[(usize, f64)] {
        self.members.iter().position(|&it| it == member).map_or(&[], |place| &self.served[place])
    }

    fn places_from(&self, node: usize, count: usize) -> Vec<usize> {
        let score = |place: usize| Score::against(self.chances[node][place], 0.5).falling();
        ties::leaders(0..self.members.len(), count, score)
    }
}
