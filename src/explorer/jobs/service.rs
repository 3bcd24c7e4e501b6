//! Which member of the group the walk from each node meets first.

use super::failure::Failure;
use super::query::{Cost, Preview, Query, Task};
use super::scenario::without_jumps;
use crate::api::Analysis;
use crate::ties::{self, Score};

/// The largest group that this is worked out for. Each member takes a solve and a vector over the nodes.
const MOST_MEMBERS: usize = 100;

/// Asks whom these members serve.
#[derive(PartialEq)]
pub(crate) struct Serving(pub(crate) Vec<usize>);

/// Whom each member serves. A member's *turn* is its place in the order of picking.
pub(crate) struct Service {
    members: Vec<usize>,
    /// By turn and then by node, the chance that a walk from the node meets that member first.
    chances: Vec<Vec<f64>>,
    /// Under teleport, the same for a walk that never jumps. Jumps make the chances nearly equal.
    without_jumps: Option<Vec<Vec<f64>>>,
    /// By turn, the other nodes for which that member is the likeliest, the most visited first.
    served: Vec<Vec<usize>>,
}

impl Query for Serving {
    type Answer = Service;
    const DOING: &'static str = "Following the walks";
    const COST: Cost = Cost::Moderate;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<Service, Failure> {
        let members = &self.0;
        if members.len() > MOST_MEMBERS {
            return Err(Failure::Refused(format!("not shown for over {MOST_MEMBERS} picks")));
        }
        let (analysed, analysis) = (task.analysed()?, task.analysis()?);
        let follow = |analysis: &Analysis| analysis.chances_of_meeting(members);
        let mut service = Service {
            members: members.clone(),
            chances: follow(&analysis)?,
            without_jumps: None,
            served: vec![Vec::new(); members.len()],
        };
        if analysed.network.teleport().is_some() {
            let network = without_jumps(&analysed.network, task.progress)?;
            service.without_jumps = Some(follow(&analysis.on(&network))?);
        }
        let stationary = analysed.ranking.stationary();
        for node in ties::order(0..stationary.len(), |it| Score::of(stationary[it]).falling()) {
            let turn = service.likeliest_turns(node, 1)[0];
            if members[turn] != node {
                service.served[turn].push(node);
            }
        }
        Ok(service)
    }
}

impl Service {
    /// The members, by the falling chance that a walk from `node` meets each first.
    pub(crate) fn met_from(&self, node: usize) -> Vec<usize> {
        self.likeliest_turns(node, usize::MAX).into_iter().map(|turn| self.members[turn]).collect()
    }

    /// The chance that a walk from `node` meets `member` before any other.
    pub(crate) fn chance(&self, node: usize, member: usize) -> Option<f64> {
        Some(self.chances[self.turn_of(member)?][node])
    }

    /// The same for a walk that never jumps. `None` unless the analysed walk does jump.
    pub(crate) fn chance_without_jumps(&self, node: usize, member: usize) -> Option<f64> {
        Some(self.without_jumps.as_ref()?[self.turn_of(member)?][node])
    }

    pub(crate) fn served_by(&self, member: usize) -> &[usize] {
        self.turn_of(member).map_or(&[], |turn| &self.served[turn])
    }

    fn turn_of(&self, member: usize) -> Option<usize> {
        self.members.iter().position(|&it| it == member)
    }

    fn likeliest_turns(&self, node: usize, count: usize) -> Vec<usize> {
        let score = |turn: usize| Score::against(self.chances[turn][node], 0.5).falling();
        ties::leaders(0..self.members.len(), count, score)
    }
}
