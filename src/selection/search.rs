//! Branch and bound over all the groups that a request allows.
//!
//! At a set S with r picks to go, the candidates are sorted by gain. The i-th branch takes the i-th
//! candidate and rules out those before it, so by the inequality in [`bound`](super::bound) every group
//! in it has a value of at least f(S) − (g_i + … + g_{i+r−1}). That only rises with i, so the first
//! branch that cannot win ends them all.
//!
//! While S has no well-connected node, nearly every node has a large gain and this prunes little.
//! But the inequality holds for any set, so the value and the gains at {h}, where h is greedy's first
//! pick, give a second bound at no cost in solves. Each node of the search tree, or *fork*, uses whichever of the two leaves it fewer branches.

use super::optimum::Found;
use super::stepper::extend;
use super::{Error, Request, Shortage};
use crate::progress::Progress;
use crate::resistance::{Engine, Grounded, Reservation, Tracking};

/// The vectors over the nodes that a fork holds: its set's tracked vectors and its candidates.
const FORK_VECTORS: usize = 5;
/// The further vectors that it holds if its set was factored afresh.
const FACTORED_VECTORS: usize = 7;

/// A depth-first search for better groups, a branch at a time.
pub(super) struct Search<'a> {
    engine: &'a Engine,
    request: &'a Request,
    hub: Hub,
    /// The pins, and the nodes taken on the way to the last fork.
    members: Vec<usize>,
    forks: Vec<Fork>,
    /// The bound of the branch for which there was no memory. The search ends there.
    set_aside: Option<f64>,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        engine: &'a Engine,
        request: &'a Request,
        hub: usize,
        best: &Found,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let tracking = Tracking::Gains(request.objective);
        let hub = Hub::new(engine, hub, tracking, progress)?;
        let members = request.pinned.clone();
        let pinned = if members.is_empty() {
            None
        } else {
            Some(Grounded::new(engine, &members, tracking, progress)?)
        };
        let free = request.free(engine.graph().node_count());
        let candidates: Vec<usize> = (0..free.len()).filter(|&node| free[node]).collect();
        let root = Fork::new(pinned, &members, &candidates, request.k - members.len(), &hub, best);
        Ok(Self { engine, request, hub, members, forks: vec![root], set_aside: None })
    }

    /// Whether every branch has been searched, or the memory has run out.
    pub(super) fn is_over(&self) -> bool {
        self.forks.is_empty() || self.set_aside.is_some()
    }

    /// No group in the branches that are left has a lower value. It is infinite if none is left.
    pub(super) fn bound(&self) -> f64 {
        let bounds = self.forks.iter().map(|fork| fork.branches.bound());
        bounds.chain(self.set_aside).fold(f64::INFINITY, f64::min)
    }

    /// Takes the next branch that could hold a group better than `best`.
    pub(super) fn step(&mut self, best: &mut Found, progress: &Progress) -> Result<(), Error> {
        let Some(fork) = self.forks.last_mut() else { return Ok(()) };
        let bound = fork.branches.bound();
        let Some(node) = fork.branches.next(best) else {
            self.forks.pop();
            return Ok(());
        };
        let picks = fork.branches.picks - 1;
        self.members.truncate(self.request.k - picks - 1);
        self.members.push(node);
        let tracking = Tracking::Gains(self.request.objective);
        let (set, pick) = extend(self.engine, fork.set.as_ref(), node, tracking, progress)?;
        if picks == 0 {
            best.offer(&self.members, pick);
            return Ok(());
        }
        let shares_factors = fork.set.as_ref().is_some_and(|it| it.shares_factors_with(&set));
        let vectors = FORK_VECTORS + if shares_factors { 0 } else { FACTORED_VECTORS };
        let Some(memory) = self.engine.reserve_vectors(vectors) else {
            self.set_aside = Some(bound);
            best.shortage = Some(Shortage::Memory);
            return Ok(());
        };
        let candidates: Vec<usize> = fork.branches.candidates.iter().map(|it| it.0).collect();
        let next = Fork::new(Some(set), &self.members, &candidates, picks, &self.hub, best);
        self.forks.push(Fork { _memory: Some(memory), ..next });
        Ok(())
    }
}

/// A floor on the value of the hub alone, and a ceiling on every node's gain there.
struct Hub {
    floor: f64,
    ceilings: Vec<f64>,
}

impl Hub {
    fn new(
        engine: &Engine,
        node: usize,
        tracking: Tracking,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let set = Grounded::new(engine, &[node], tracking, progress)?;
        let mut ceilings = vec![0.0; engine.graph().node_count()];
        set.gains().iter().for_each(|gain| ceilings[gain.node] = gain.ceiling);
        Ok(Self { floor: set.value_floor(), ceilings })
    }
}

/// A set, and the branches from it that are still to be searched.
struct Fork {
    /// `None` for the empty set, which has no value.
    set: Option<Grounded>,
    branches: Branches,
    /// The first fork uses the memory that the job was admitted with.
    _memory: Option<Reservation>,
}

impl Fork {
    fn new(
        set: Option<Grounded>,
        members: &[usize],
        candidates: &[usize],
        picks: usize,
        hub: &Hub,
        best: &Found,
    ) -> Self {
        let floor = hub.floor - members.iter().map(|&node| hub.ceilings[node]).sum::<f64>();
        let by_hub = Branches::new(floor, candidates, picks, |node| hub.ceilings[node]);
        let own = set.as_ref().map(|set| {
            Branches::new(set.value_floor(), candidates, picks, |node| set.gain(node).ceiling)
        });
        // For the last pick the set's own gains are exact, so its first branch settles the rest.
        let branches =
            own.filter(|own| picks == 1 || own.count(best) <= by_hub.count(best)).unwrap_or(by_hub);
        Self { set, branches, _memory: None }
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
        candidates.sort_unstable_by(|a, b| a.1.total_cmp(&b.1).then(b.0.cmp(&a.0)));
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
    fn count(&self, best: &Found) -> usize {
        self.bounds().take_while(|&bound| best.is_beaten_by(bound)).count()
    }

    /// The node of the next branch, if that could hold a better group.
    fn next(&mut self, best: &Found) -> Option<usize> {
        if !best.is_beaten_by(self.bound()) {
            return None;
        }
        self.candidates.pop().map(|(node, _)| node)
    }
}
