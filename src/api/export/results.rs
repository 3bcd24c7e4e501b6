//! Our results as columns over the nodes and the arcs of an exported graph.

use crate::api::estimate::doubts_about_ranking;
use crate::api::{
    Analysis, Answer, Answered, CommunityNode, CommunityOptions, FlowByIndex, RankedArc, RankedNode,
};
use crate::graph::{ColumnValues, Graph, NodeColumn};
use crate::layout::Positions;
use crate::resistance::Job;

/// A number for each arc that has one, in the order of [`Graph::arcs`].
#[derive(Debug)]
pub(super) struct ArcColumn {
    pub(super) name: &'static str,
    pub(super) values: Vec<Option<f64>>,
}

#[derive(Debug, Default)]
pub(super) struct Results {
    pub(super) on_nodes: Vec<NodeColumn>,
    pub(super) on_arcs: Vec<ArcColumn>,
}

impl Results {
    /// Adds the ranking and the communities of `part`, whose nodes are among those of `all`.
    pub(super) fn add_ranking(
        &mut self,
        all: &Analysis,
        part: &Analysis,
        communities: &CommunityOptions,
    ) -> Answered<()> {
        let partitioning = communities.checked()?;
        let graph = all.graph();
        let columns = 8 * size_of::<(u32, f64)>() * graph.node_count()
            + size_of::<Option<f64>>() * graph.arc_count();
        let layout = Positions::bytes_to_lay_out(all.network.whole());
        let engine = part.engine(Job::Export, columns as f64 + layout)?;
        let ranking = engine.ranking(&part.progress)?;
        let partition = engine.partition(partitioning, &part.progress)?;

        let nodes = all.indices_of(part);
        let mut ranks = vec![0; nodes.len()];
        ranking.order.iter().zip(1..).for_each(|(&node, rank)| ranks[node] = rank);
        self.add(RankedNode::RANK.name, &nodes, ColumnValues::Integer(ranks));
        self.add(
            RankedNode::RESISTANCE.name,
            &nodes,
            ColumnValues::Float(ranking.resistance.to_vec()),
        );
        if part.network.samples().is_some() {
            let errors = ranking.resistance.each().map(|it| it.error).collect();
            self.add("resistance_error", &nodes, ColumnValues::Float(errors));
        }
        self.add(
            RankedNode::STATIONARY.name,
            &nodes,
            ColumnValues::Float(engine.stationary().to_vec()),
        );
        let numbers = partition.community_of.iter().map(|&it| it as i64 + 1).collect();
        self.add(CommunityNode::COMMUNITY.name, &nodes, ColumnValues::Integer(numbers));

        let flows = (0..nodes.len()).flat_map(|source| {
            engine.flows_from(source).map(move |(target, flow)| (source, target, flow))
        });
        let mut flows =
            flows.map(|(source, target, flow)| (nodes[source], nodes[target], flow)).peekable();
        let flow_of = |(source, target, _)| {
            flows.next_if(|it| (it.0, it.1) == (source, target)).map(|it| it.2)
        };
        self.on_arcs.push(ArcColumn {
            name: RankedArc::FLOW.name,
            values: graph.arcs().map(flow_of).collect(),
        });
        Ok(part
            .answer(())
            .warn(doubts_about_ranking(ranking.usual_error, ranking.leaders_in_doubt)))
    }

    /// Adds the number of each of the `picks` of `part`, and whom each serves.
    pub(super) fn add_picks(
        &mut self,
        all: &Analysis,
        part: &Analysis,
        picks: &[usize],
    ) -> Answered<()> {
        let index = all.indices_of(part);
        let mut numbered: Vec<(usize, i64)> =
            picks.iter().map(|&pick| index[pick]).zip(1..).collect();
        numbered.sort_unstable();
        let (nodes, numbers): (Vec<usize>, Vec<i64>) = numbered.into_iter().unzip();
        self.add("pick", &nodes, ColumnValues::Integer(numbers));

        let Answer { value: served, is_estimated, .. } = part.served_by(picks)?;
        let served =
            || served.iter().enumerate().filter_map(|(node, it)| Some((index[node], (*it)?)));
        let nodes: Vec<usize> = served().map(|(node, _)| node).collect();
        let members = served().map(|(_, it)| part.graph().id(it.member)).collect();
        self.add("served_by", &nodes, ColumnValues::Text(members));
        self.add(
            "served_chance",
            &nodes,
            ColumnValues::Float(served().map(|(_, it)| it.chance).collect()),
        );
        Ok(Answer::exact(()).estimated_if(is_estimated))
    }

    /// Adds the shares and the currents of a flow. Both are 0 where no trip passes.
    pub(super) fn add_trips(&mut self, graph: &Graph, flow: &FlowByIndex) {
        let by_node = &flow.measures.by_node;
        let share =
            |node: usize| if by_node[node].is_on_trip { by_node[node].share } else { Some(0.0) };
        let (nodes, shares): (Vec<usize>, Vec<f64>) =
            (0..by_node.len()).filter_map(|it| Some((it, share(it)?))).unzip();
        self.add("trip_share", &nodes, ColumnValues::Float(shares));
        let currents = by_node.iter().map(|node| node.current).collect();
        self.add("current", &Vec::from_iter(0..by_node.len()), ColumnValues::Float(currents));

        let arcs = || graph.arcs().map(|(source, target, _)| flow.measures.arc(source, target));
        let shares = arcs().map(|arc| arc.map_or(Some(0.0), |it| it.share));
        self.on_arcs.push(ArcColumn { name: "trip_share", values: shares.collect() });
        let currents = arcs().map(|arc| Some(arc.map_or(0.0, |it| it.current)));
        self.on_arcs.push(ArcColumn { name: "current", values: currents.collect() });
    }

    /// `nodes` ascend, and have one of `values` each.
    fn add(&mut self, name: &str, nodes: &[usize], values: ColumnValues) {
        let nodes = nodes.iter().map(|&node| node as u32).collect();
        self.on_nodes.push(NodeColumn::new(name.into(), nodes, values));
    }
}
