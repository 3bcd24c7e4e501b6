//! Branch and bound over all the groups that a request allows.
//!
//! At a set P with r picks to go, the candidates are sorted by gain. The i-th branch takes the i-th
//! candidate and rules out those before it, so by the inequality in [`bound`](super::bound) nothing
//! in it is below Ω(P) less the r gains from the i-th on. That only rises with i, so the first
//! branch that cannot win ends them all.
//!
//! While P has no well-connected node, nearly every node has a large gain and this prunes little.
//! But the inequality holds for any set, so the gains at one fixed hub give a second bound, at no
//! cost in solves. Each fork uses whichever of the two leaves it fewer branches.

use std::cmp::Reverse;

use super::optimum::{Best, Deadline};
use super::stepper::extend;
use super::{Error, Request};
use crate::progress::Progress;
use crate::resistance::{Analysis, Grounded, Tracking};

/// Searches depth first for groups better than `best`. Returns a bound on those that time left unsearched.
pub(super) fn run(
    analysis: &Analysis,
    request: &Request,
    hub: usize,
    best: &mut Best,
    deadline: &Deadline,
    progress: &Progress,
) -> Result<f64, Error> {
    let (silent, pins) = (progress.silent(), request.pinned.len());
    let at_hub = Hub::new(analysis, hub, &silent)?;
    let mut members = request.pinned.clone();
    let pinned = (pins > 0)
        .then(|| Grounded::new(analysis, &members, Tracking::Gains, &silent))
        .transpose()?;
    let free = request.free(analysis.graph().node_count());
    let candidates: Vec<usize> = (0..free.len()).filter(|&node| free[node]).collect();
    let mut forks = vec![Fork::new(pinned, &members, &candidates, request.k - pins, &at_hub, best)];

    while !deadline.is_past(progress)? {
        let Some(fork) = forks.last_mut() else { break };
        let Some(node) = fork.branches.next(best) else {
            forks.pop();
            continue;
        };
        let picks = fork.branches.picks - 1;
        members.truncate(request.k - picks - 1);
        members.push(node);
        let (set, step) = extend(analysis, fork.set.as_ref(), node, Tracking::Gains, &silent)?;
        if picks == 0 {
            best.offer(&members, step.resistance);
        } else {
            let candidates: Vec<usize> =
                fork.branches.candidates.iter().map(|&(node, _)| node).collect();
            forks.push(Fork::new(Some(set), &members, &candidates, picks, &at_hub, best));
        }
    }
    Ok(forks.iter().map(|fork| fork.branches.bound()).fold(f64::INFINITY, f64::min))
}

/// A floor on Ω({hub}), and a ceiling on every node's gain there.
struct Hub {
    floor: f64,
    ceilings: Vec<f64>,
}

impl Hub {
    fn new(analysis: &Analysis, node: usize, progress: &Progress) -> Result<Self, Error> {
        let set = Grounded::new(analysis, &[node], Tracking::Gains, progress)?;
        let mut ceilings = vec![0.0; analysis.graph().node_count()];
        set.gains().iter().for_each(|gain| ceilings[gain.node] = gain.ceiling());
        Ok(Self { floor: set.resistance_floor(), ceilings })
    }
}

/// A set, and the branches from it that are still to be searched.
struct Fork {
    /// `None` for the empty set, which has no Ω.
    set: Option<Grounded>,
    branches: Branches,
}

impl Fork {
    fn new(
        set: Option<Grounded>,
        members: &[usize],
        candidates: &[usize],
        picks: usize,
        hub: &Hub,
        best: &Best,
    ) -> Self {
        let floor = hub.floor - members.iter().map(|&node| hub.ceilings[node]).sum::<f64>();
        let by_hub = Branches::new(floor, candidates, picks, |node| hub.ceilings[node]);
        let own = set.as_ref().map(|set| {
            Branches::new(set.resistance_floor(), candidates, picks, |node| {
                set.gain(node).ceiling()
            })
        });
        // For the last pick the set's own gains are exact, so its first branch settles the rest.
        let branches =
            own.filter(|own| picks == 1 || own.count(best) <= by_hub.count(best)).unwrap_or(by_hub);
        Self { set, branches }
    }
}

/// The candidates for `picks` more nodes, each with a ceiling on what it takes off `floor`, the largest last.
struct Branches {
    floor: f64,
    candidates: Vec<(usize, f64)>,
    picks: usize,
}

impl Branches {
    fn new(floor: f64, candidates: &[usize], picks: usize, ceiling: impl Fn(usize) -> f64) -> Self {
        let mut candidates: Vec<_> = candidates.iter().map(|&node| (node, ceiling(node))).collect();
        candidates.sort_unstable_by_key(|&(node, ceiling)| (ceiling.to_bits(), Reverse(node)));
        Self { floor, candidates, picks }
    }

    /// For each branch in turn, a bound on it and on all after it.
    fn bounds(&self) -> impl Iterator<Item = f64> {
        let windows = self.candidates.windows(self.picks).rev();
        windows.map(|window| self.floor - window.iter().map(|&(_, ceiling)| ceiling).sum::<f64>())
    }

    fn bound(&self) -> f64 {
        self.bounds().next().unwrap_or(f64::INFINITY)
    }

    /// How many branches could hold a better group.
    fn count(&self, best: &Best) -> usize {
        self.bounds().take_while(|&bound| best.is_beaten_by(bound)).count()
    }

    /// The node of the next branch, if that could hold a better group.
    fn next(&mut self, best: &Best) -> Option<usize> {
        best.is_beaten_by(self.bound()).then(|| self.candidates.pop())?.map(|(node, _)| node)
    }
}
