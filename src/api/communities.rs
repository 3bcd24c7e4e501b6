//! Which nodes belong together.

use serde::Serialize;

use super::{Analysis, Answered, Error, Failure};
use crate::graph::Graph;
use crate::resistance::{Members, Partitioning};

/// A community is known by this many of its most visited nodes.
const LEADERS: usize = 5;

/// How [`Analysis::communities`] searches.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct CommunityOptions(Partitioning);

impl CommunityOptions {
    /// The defaults, which give the communities that [`Order::Cluster`](crate::Order::Cluster) keeps whole.
    pub fn new() -> Self {
        Self::default()
    }

    /// Above the default of 1, communities come out smaller, and below it larger.
    pub fn resolution(self, resolution: f64) -> Self {
        Self(Partitioning { resolution, ..self.0 })
    }

    /// Another seed may find another partition that is about as good. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self(Partitioning { seed, ..self.0 })
    }

    pub(super) fn checked(&self) -> Result<Partitioning, Failure> {
        match self.0.resolution {
            0.0..=f64::MAX => Ok(self.0),
            other => Err(Failure::request(format!(
                "the resolution is {other}; give a number of 0 or more, such as 0.5 or 2"
            ))),
        }
    }
}

/// A partition of the nodes into sets that a walk tends to stay in.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Communities {
    /// The share of steps that stay within a community, less the resolution times the share that
    /// would if each step went to a node drawn from π.
    pub modularity: f64,
    /// The resolution that was asked for.
    pub resolution: f64,
    /// The most visited first.
    pub communities: Vec<Community>,
    /// Every node, in id order.
    pub nodes: Vec<CommunityNode>,
}

/// A set of nodes that arcs connect, whichever way they point.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Community {
    /// Its number, counting from 1.
    pub community: usize,
    /// How many nodes it holds.
    pub size: usize,
    /// The share of its time that a long walk spends in it.
    pub stationary: f64,
    /// The ids of its five most visited nodes.
    pub leaders: Vec<String>,
    /// Their labels, or their ids where the file gives none.
    pub leader_labels: Vec<String>,
}

/// A node with its community.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CommunityNode {
    /// The node's id.
    pub id: String,
    /// Its label, or its id where the file gives none.
    pub label: String,
    /// The number of its community.
    pub community: usize,
}

impl Community {
    /// The community of these `members`, whose `number` counts from 1.
    pub(crate) fn new(graph: &Graph, members: &Members, number: usize) -> Self {
        let leaders = || members.nodes.iter().take(LEADERS);
        Self {
            community: number,
            size: members.nodes.len(),
            stationary: members.stationary,
            leaders: leaders().map(|&node| graph.id(node).into()).collect(),
            leader_labels: leaders().map(|&node| graph.label(node).into()).collect(),
        }
    }
}

impl Analysis {
    /// A partition of high modularity, by Leiden's method. A seed gives the same one on any number
    /// of threads.
    ///
    /// ```
    /// use ohmscope::{Analysis, CommunityOptions, Network};
    ///
    /// // Two triangles, with one link each way between them.
    /// let arcs = [(1, 2), (2, 3), (3, 1), (4, 5), (5, 6), (6, 4), (3, 4), (4, 3)];
    /// let network = Network::from_arcs(arcs.map(|(a, b)| (a, b, if a + b == 7 { 0.1 } else { 1.0 })))?;
    /// let found = Analysis::new(&network).communities(&CommunityOptions::new())?;
    /// assert!(found.nodes.iter().map(|node| node.community).eq([1, 1, 1, 2, 2, 2]));
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn communities(&self, options: &CommunityOptions) -> Result<Communities, Error> {
        self.logged(self.answer_communities(options))
    }

    pub(crate) fn answer_communities(&self, options: &CommunityOptions) -> Answered<Communities> {
        let (graph, partitioning) = (self.graph(), options.checked()?);
        let bytes = self.bytes_of_rows::<CommunityNode>(graph.node_count(), 1);
        let found = self.communities_by_index(options, bytes)?;
        let community = |(members, number)| Community::new(graph, members, number);
        let node = |(node, community): (usize, &usize)| CommunityNode {
            id: graph.id(node).into(),
            label: graph.label(node).into(),
            community: community + 1,
        };
        Ok(self.answer(Communities {
            modularity: found.modularity,
            resolution: partitioning.resolution,
            communities: found.communities.iter().zip(1..).map(community).collect(),
            nodes: found.community_of.iter().enumerate().map(node).collect(),
        }))
    }
}
