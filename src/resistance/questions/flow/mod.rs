//! Which way walks go from some nodes to others. It needs no π and no cycle.
//!
//! A *trip* is a walk that starts at a source and ends at the first target that it meets. The
//! [`chain`] has a row for each node that a trip can stand on. With Z the inverse of its matrix, s
//! the chances of the starts and w the weights into the targets, two solves give
//!
//! ```text
//! the chance of arriving from each node          q = Z·w      and from the start  c = sᵀ·q
//! the walks that leave by each unit of weight    y = Zᵀ·s
//! a trip's mean visits to node i                 y_i·d_i·q_i / c
//! its mean crossings of the arc from i to j      y_i·W_ij·q_j / c
//! ```
//!
//! [`measures`] computes those, [`shares`] the parts of the trips that pass each node and arc, and
//! [`routes`] the parts that follow the likeliest [`paths`]. Only currents and effects subtract.

mod chain;
mod give_up;
mod measures;
mod paths;
mod routes;
mod shares;

use std::time::Duration;

use self::chain::Chain;
pub(crate) use self::chain::{Reach, Trip};
use self::measures::ArcFlow;
pub(crate) use self::measures::{FlowMeasures, NodeFlow};
use self::paths::{Path, PathSearch};
use self::routes::Candidate;
use self::shares::Returns;
use crate::linalg::{Block, Inverse, LANES, Side, sum};
use crate::progress::Progress;
use crate::resistance::engine::digits::as_chance;
use crate::resistance::engine::equilibrium::LONGEST_RETURN;
use crate::resistance::engine::planned::Planned;
use crate::resistance::error::OutOfRange;
use crate::resistance::memory::{Memory, Sizes};
use crate::resistance::{Effort, Error, Job, Walk};

/// The routes are chosen among at least this many of the likeliest paths.
const FEWEST_CANDIDATES: usize = 20;
/// Trips over no more nodes than this can be read whole, however long they are, and do not count as wandering.
const FEW_NODES: usize = 100;
/// A solve's entry below this has lost digits at the lower end of the range, and is taken as 0.
const LEAST_ENTRY: f64 = 1e-300;

/// The walk of a trip, planned for elimination.
pub(crate) struct Flow {
    chain: Chain,
    planned: Planned,
}

/// The two solves. The vectors are by row.
struct Solution {
    /// q
    arrival: Vec<f64>,
    /// y
    departures: Vec<f64>,
    /// c
    chance: f64,
}

/// The chance of arriving, with nothing on the way.
#[derive(Debug)]
pub(crate) struct Arrival {
    pub(crate) chance: f64,
    /// The mean length of a trip, if there is one.
    pub(crate) steps: Option<f64>,
    pub(crate) by_node: Vec<f64>,
}

impl Arrival {
    /// Where no node but the `targets` themselves has a way to one, among this many `nodes`.
    pub(crate) fn only_at(targets: &[usize], nodes: usize) -> Self {
        let mut by_node = vec![0.0; nodes];
        targets.iter().for_each(|&target| by_node[target] = 1.0);
        Self { chance: 0.0, steps: None, by_node }
    }
}

impl Solution {
    /// A trip's mean visits to a row, divided by its degree.
    fn visits_per_weight(&self, row: usize) -> f64 {
        self.departures[row] * (self.arrival[row] / self.chance)
    }
}

impl Flow {
    /// `None` if there is no node within `reach` from which a target can be met.
    pub(crate) fn new(
        walk: Walk,
        trip: Trip,
        reach: Reach,
        effort: Effort,
        progress: &Progress,
    ) -> Result<Option<Self>, Error> {
        let chain = Chain::new(walk, trip, reach);
        if chain.nodes.is_empty() {
            return Ok(None);
        }
        let planned =
            Planned::new(&chain.weights(), chain.walk.graph().arc_count(), &[], effort, progress)?;
        Ok(Some(Self { chain, planned }))
    }

    pub(crate) fn is_sampled(&self) -> bool {
        self.planned.plan.is_sampled()
    }

    /// How many nodes have a row.
    fn size(&self) -> usize {
        self.chain.nodes.len()
    }

    /// How many targets some row has an arc to.
    fn targets_reached(&self) -> usize {
        let graph = self.chain.walk.graph();
        let is_reached = |&&target: &&usize| {
            graph.sources(target).iter().any(|&source| self.chain.row_of(source as usize).is_some())
        };
        self.chain.trip.targets.iter().filter(is_reached).count()
    }

    /// Refuses the work if it will not fit, with an answer of `answer_bytes`.
    pub(crate) fn admit(&self, answer_bytes: f64) -> Result<(), Error> {
        self.planned.admit(Job::Flow, answer_bytes)
    }

    /// Roughly how long the work takes, if it is exact.
    pub(crate) fn forecast(&self) -> Option<Duration> {
        self.planned.forecast(Job::Flow)
    }

    pub(crate) fn arrival(&self, progress: &Progress) -> Result<Arrival, Error> {
        let (_, solution) = self.solve(progress)?;
        let mut by_node =
            Arrival::only_at(&self.chain.trip.targets, self.chain.walk.size()).by_node;
        for (&node, &chance) in self.chain.nodes.iter().zip(&solution.arrival) {
            by_node[node] = as_chance(chance);
        }
        let steps = (solution.chance > 0.0).then(|| self.steps(&solution));
        Ok(Arrival { chance: solution.chance, steps, by_node })
    }

    /// All about the trips, with this many `routes`. It must have been made for [`Reach::FromSources`].
    pub(crate) fn measures(
        &self,
        routes: usize,
        cures_wandering: bool,
        progress: &Progress,
    ) -> Result<FlowMeasures, Error> {
        let (inverse, solution) = self.solve(progress)?;
        let may_wander = cures_wandering && self.size() + self.targets_reached() > FEW_NODES;
        let wanted = if routes > 0 { routes.saturating_mul(2).max(FEWEST_CANDIDATES) } else { 1 };
        let find_paths = || {
            if routes == 0 && !may_wander {
                return Ok((Vec::new(), None));
            }
            let search = PathSearch::new(&self.chain, progress)?;
            Ok::<_, Error>((
                search.likeliest(wanted, progress)?,
                may_wander.then(|| search.of_fewest_steps()),
            ))
        };
        let find_entries =
            || (!self.is_sampled()).then(|| inverse.entries_on_arcs(progress)).transpose();
        let (entries, paths) = rayon::join(find_entries, find_paths);
        let (entries, (paths, shortest)) = (entries?, paths?);
        let candidate = |path: Path| Candidate {
            most_share: entries
                .as_ref()
                .map_or(1.0, |it| self.most_share(&path, it, solution.chance)),
            path,
        };
        let candidates: Vec<Candidate> = paths.into_iter().map(candidate).collect();

        let mut flow;
        if let Some(returns) = entries.map(|entries| Returns::new(&entries, self.size())) {
            // The routes free the factors, so the counts never take memory beside those.
            let best = self.best_routes(&candidates, routes, inverse, solution.chance, progress)?;
            flow = self.counts(&solution);
            self.set_all_shares(&mut flow, &solution, &returns);
            flow.routes = best;
        } else {
            flow = self.counts(&solution);
            flow.leaders_in_doubt =
                !self.set_leading_shares(&mut flow, &solution, &inverse, progress)?;
            flow.routes =
                self.best_routes(&candidates, routes, inverse, solution.chance, progress)?;
        }
        if let Some(shortest) = shortest {
            let likeliest = &candidates[0].path;
            let first_route =
                flow.routes.first().map_or(likeliest.rows.len(), |it| it.nodes.len() - 1);
            if flow.steps > give_up::WANDERING * first_route as f64 {
                let cure =
                    give_up::against_wandering(&self.chain, flow.chance, likeliest, &shortest);
                flow.cure_for_wandering = Some(cure);
            }
        }
        Ok(flow)
    }

    fn solve(&self, progress: &Progress) -> Result<(Inverse, Solution), Error> {
        let chain = &self.chain;
        let inverse = Inverse::new(&self.planned.plan, &[], progress)?;
        progress.begin("Following the walks", 0)?;
        let solved = |side: Side, mut x: Vec<f64>| {
            inverse.solve_closely(side, &mut x, progress)?;
            x.iter_mut().filter(|entry| **entry < LEAST_ENTRY).for_each(|entry| *entry = 0.0);
            Ok::<_, Error>(x)
        };
        let mut starts = vec![0.0; self.size()];
        chain.starts().for_each(|(row, chance)| starts[row] = chance);
        let (arrival, departures) = rayon::join(
            || {
                if chain.loses_walks {
                    solved(Side::Plain, chain.to_targets.clone())
                } else {
                    Ok(vec![1.0; self.size()])
                }
            },
            || solved(Side::Transposed, starts),
        );
        let (arrival, departures) = (arrival?, departures?);
        let solution = Solution { chance: chain.chance(&arrival), arrival, departures };
        if chain.starts().next().is_some() {
            self.require_in_range(&solution, progress)?;
        }
        Ok((inverse, solution))
    }

    fn require_in_range(&self, solution: &Solution, progress: &Progress) -> Result<(), Error> {
        let chain = &self.chain;
        let is_finite =
            solution.arrival.iter().chain(&solution.departures).all(|it| it.is_finite());
        if is_finite && as_chance(solution.chance) == 0.0 {
            let likeliest = PathSearch::new(chain, progress)?.likeliest(1, progress)?.remove(0);
            let smaller_give_up =
                (chain.trip.give_up > 0.0).then(|| give_up::within_range(chain, &likeliest));
            return Err(Error::Range(OutOfRange::Arrival { smaller_give_up }));
        }
        if is_finite && self.steps(solution) <= LONGEST_RETURN {
            return Ok(());
        }
        let from = chain.walk.graph().label(chain.trip.starts[0].0).into();
        Err(Error::Range(OutOfRange::Passage { from, to: "a target".into() }))
    }

    fn steps(&self, solution: &Solution) -> f64 {
        let visits = |row: usize| solution.visits_per_weight(row) * self.chain.degree(row);
        sum(&(0..self.size()).map(visits).collect::<Vec<_>>())
    }

    /// The columns of Z for at most [`LANES`] rows.
    fn columns(
        &self,
        rows: &[usize],
        inverse: &Inverse,
        progress: &Progress,
    ) -> Result<Block<'_>, Error> {
        let mut block = Block::zeros(&self.planned.plan);
        rows.iter().enumerate().for_each(|(lane, &row)| block[row][lane] = 1.0);
        inverse.solve_block(Side::Plain, &mut block, progress)?;
        Ok(block)
    }
}

pub(in crate::resistance) fn memory(sizes: &Sizes) -> Memory {
    /// The bytes for each arc of the search for paths, which has it both ways, and of the selected inverse.
    const SEARCH_BYTES: usize = 2 * 16 + 2 * 8;
    /// The vectors of that search and of the currents.
    const SEARCH_VECTORS: usize = 8;
    let measures = size_of::<ArcFlow>() * sizes.arcs + size_of::<NodeFlow>() * sizes.nodes;
    // Paths are sought while the inverse is selected, so the two take their memory at once.
    let searching = (SEARCH_BYTES * sizes.arcs) as f64 + sizes.vectors(SEARCH_VECTORS);
    let temporary = (sizes.cost.work_bytes + searching).max(sizes.vectors(LANES));
    Memory { kept: measures as f64, temporary, spare: 0.0 }
}
