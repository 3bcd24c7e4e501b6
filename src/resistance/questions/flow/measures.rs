//! What the trips do on each node and arc: the mean counts, the currents and the effects.

use super::chain::Step;
use super::routes::RouteMeasures;
use super::{Flow, Solution};
use crate::resistance::engine::digits::as_chance;

/// The trips that arrive.
#[derive(Debug)]
pub(crate) struct FlowMeasures {
    /// The chance that a walk arrives.
    pub(crate) chance: f64,
    /// The mean length of a trip.
    pub(crate) steps: f64,
    /// For every node of the graph.
    pub(crate) by_node: Vec<NodeFlow>,
    /// The arcs on some trip, by source and then target. Loops are left out.
    pub(crate) arcs: Vec<ArcFlow>,
    /// Where each node's arcs lie in `arcs`, and last of all their number.
    pub(super) arc_spans: Vec<usize>,
    pub(crate) leaks: Vec<LeakFlow>,
    pub(crate) routes: Vec<RouteMeasures>,
    /// If trips wander and the caller has asked: a chance of giving up that cures it.
    pub(crate) cure_for_wandering: Option<f64>,
    /// Whether a node or an arc without a share might have a larger one than those that have one.
    pub(crate) leaders_in_doubt: bool,
}

/// A node that no trip passes has the default.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct NodeFlow {
    pub(crate) is_on_trip: bool,
    pub(crate) share: Option<f64>,
    pub(crate) visits: f64,
    pub(crate) chance: f64,
    pub(crate) current: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ArcFlow {
    pub(crate) source: u32,
    pub(crate) target: u32,
    pub(crate) share: Option<f64>,
    pub(crate) crossings: f64,
    pub(crate) current: f64,
    pub(crate) effect: f64,
}

/// An arc by which a walk is lost for good.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LeakFlow {
    pub(crate) source: u32,
    pub(crate) target: u32,
    pub(crate) effect: f64,
}

impl FlowMeasures {
    /// The arc from `source` to `target`, if some trip takes it.
    pub(crate) fn arc(&self, source: usize, target: usize) -> Option<&ArcFlow> {
        let arcs = &self.arcs[self.arc_spans[source]..self.arc_spans[source + 1]];
        arcs.get(arcs.binary_search_by_key(&(target as u32), |arc| arc.target).ok()?)
    }
}

impl Flow {
    /// All that follows from the two solves. Only the targets and the arcs into them have a share yet.
    pub(super) fn counts(&self, solution: &Solution) -> FlowMeasures {
        let chain = &self.chain;
        let size = chain.walk.size();
        let mut by_node = vec![NodeFlow::default(); size];
        let mut arcs = Vec::with_capacity(chain.walk.graph().arc_count());
        let mut arc_spans = Vec::with_capacity(size + 1);
        let mut leaks = Vec::new();
        for (row, &node) in chain.nodes.iter().enumerate() {
            let visits = solution.visits_per_weight(row) * chain.degree(row);
            let chance = as_chance(solution.arrival[row]);
            by_node[node] = NodeFlow { is_on_trip: true, visits, chance, ..NodeFlow::default() };
            arc_spans.resize(node + 1, arcs.len());
            for (target, step, weight) in chain.arcs_from(row) {
                // A heavier arc draws walks off the node's other arcs, in proportion to its own weight.
                let drawn_off = visits * (weight / chain.walk.degrees()[node]);
                let arrival = match step {
                    Step::To(other) => solution.arrival[other as usize],
                    Step::Arrives => 1.0,
                    Step::IsLost => {
                        leaks.push(LeakFlow {
                            source: node as u32,
                            target: target as u32,
                            effect: -drawn_off,
                        });
                        continue;
                    }
                };
                let crossings = solution.departures[row] * weight * (arrival / solution.chance);
                let effect = if chain.loses_walks {
                    self.beyond_error(crossings - drawn_off, visits)
                } else {
                    0.0
                };
                let share = (step == Step::Arrives).then_some(crossings.min(1.0));
                let (source, target) = (node as u32, target as u32);
                arcs.push(ArcFlow { source, target, share, crossings, current: 0.0, effect });
            }
        }
        arc_spans.resize(size + 1, arcs.len());

        for arc in arcs.iter().filter(|arc| chain.is_target(arc.target as usize)) {
            let target = &mut by_node[arc.target as usize];
            let visits = (target.visits + arc.crossings).min(1.0);
            *target = NodeFlow {
                is_on_trip: true,
                share: Some(visits),
                visits,
                chance: 1.0,
                current: 0.0,
            };
        }
        let mut flow = FlowMeasures {
            chance: solution.chance,
            steps: self.steps(solution),
            by_node,
            arcs,
            arc_spans,
            leaks,
            routes: Vec::new(),
            cure_for_wandering: None,
            leaders_in_doubt: false,
        };
        self.set_currents(&mut flow);
        flow
    }

    fn set_currents(&self, flow: &mut FlowMeasures) {
        let mut current_in = vec![0.0; flow.by_node.len()];
        let mut current_out = current_in.clone();
        for place in 0..flow.arcs.len() {
            let (source, target) =
                (flow.arcs[place].source as usize, flow.arcs[place].target as usize);
            let back = flow.arc(target, source).map_or(0.0, |back| back.crossings);
            let current = flow.arcs[place].crossings - back;
            flow.arcs[place].current = self.beyond_error(current, flow.by_node[source].visits);
            current_out[source] += current.max(0.0);
            current_in[target] += current.max(0.0);
        }
        for (index, node) in flow.by_node.iter_mut().enumerate() {
            node.current =
                self.beyond_error(current_in[index].max(current_out[index]), node.visits);
        }
    }

    /// A `difference` of counts, or 0 if it is within the promised error beside these `visits`.
    fn beyond_error(&self, difference: f64, visits: f64) -> f64 {
        if difference.abs() <= self.planned.digits.promise() * visits { 0.0 } else { difference }
    }
}
