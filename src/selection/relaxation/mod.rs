//! A tighter lower bound, from the linear relaxation of the choice of a group.
//!
//! A *cut* is an inequality f(X) ≥ floor − Σ_{v ∈ X} gain(v) that holds for every group X. Every set S
//! gives one (see [`bound`](super::bound)), and for hitting times so does the [`quadratic`] form of f.
//! Any weighted mean of cuts is a cut too, and its floor less its largest gains bounds every group.
//!
//! The best weights solve a small linear [`program`]. Its dual solution is a fractional group, which
//! shows where the cuts so far are weak, and sets drawn from that group give the next cuts. The bound is
//! valid for any weights, so it does not depend on how well the program is solved.

mod program;
mod quadratic;

use std::sync::Arc;
use std::time::Duration;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use self::quadratic::Quadratic;
use super::optimum::Deadline;
use super::outcome::{is_settled, members_of};
use super::stepper::extend;
use super::{Choice, Error, Request};
use crate::linalg::{add_combination, sum};
use crate::progress::Progress;
use crate::resistance::{Engine, Grounded, Objective, Reservation, Tracking};

/// At most this many cuts are kept. Each is a vector over the nodes, and a row of the program.
const MOST_CUTS: usize = 120;
/// The vectors over the nodes that a round needs beside the cuts: two sets and their gains.
const WORKING_VECTORS: usize = 20;
/// This many prefixes of the known group give the first cuts.
const FIRST_CUTS: usize = 8;
/// The work ends after this many rounds that together have closed less than [`LEAST_PROGRESS`].
const PATIENCE: usize = 30;
/// That share of the gap between the bound and the known group's value.
const LEAST_PROGRESS: f64 = 0.005;
/// The fractional group moves this share of the way to each new solution of the program. Those jump
/// from one corner to another, and their running mean gives better cuts.
const STEP: f64 = 0.25;
/// A drawn set grows to at most this many times k. The best cut is usually found near k.
const LONGEST_DRAW: usize = 2;
/// The program is solved at most this many times a round, each time with more nodes.
const MOST_SOLVES: usize = 4;
/// A bound on the relative rounding error of mixing the cuts.
const MIXING_ERROR: f64 = 1e-13;

/// f(X) ≥ floor − Σ_{v ∈ X} gains_v, for every nonempty X. No gain is negative.
struct Cut {
    floor: f64,
    gains: Vec<f64>,
}

impl Cut {
    fn at(set: &Grounded, nodes: usize) -> Self {
        let mut gains = vec![0.0; nodes];
        set.gains().iter().for_each(|gain| gains[gain.node] = gain.ceiling.max(0.0));
        Self { floor: set.value_floor(), gains }
    }
}

/// A cut in use, whose floor has the gains of the pins taken off.
struct KeptCut {
    cut: Cut,
    /// Its weight in the last solution.
    weight: f64,
    _memory: Reservation,
}

/// The cuts for one request, improved a round at a time.
pub(super) struct Relaxation<'a> {
    engine: &'a Engine,
    request: &'a Request,
    /// The nodes that are neither pinned nor excluded.
    free: Vec<usize>,
    /// A good group, and its value.
    known: (Vec<usize>, f64),
    cuts: Vec<KeptCut>,
    /// The free nodes that the program may choose, each with its part in the fractional group.
    columns: Vec<(usize, f64)>,
    quadratic: Option<Quadratic<'a>>,
    random: ChaCha8Rng,
    /// The bound at the start, and after each round.
    bounds: Vec<f64>,
    /// `None` once the memory has run out.
    memory: Option<Reservation>,
}

impl<'a> Relaxation<'a> {
    /// For a checked `request` on an exact engine, given a group with its `value` and a `bound` below that.
    pub(super) fn new(
        engine: &'a Engine,
        request: &'a Request,
        (members, value): (Vec<usize>, f64),
        bound: f64,
    ) -> Self {
        let is_free = request.free(engine.graph().node_count());
        Self {
            engine,
            request,
            free: (0..is_free.len()).filter(|&node| is_free[node]).collect(),
            known: (members, value),
            cuts: Vec::new(),
            columns: Vec::new(),
            quadratic: None,
            random: ChaCha8Rng::seed_from_u64(0),
            bounds: vec![bound],
            memory: engine.reserve_vectors(WORKING_VECTORS),
        }
    }

    /// No allowed group has a lower value.
    pub(super) fn bound(&self) -> f64 {
        self.bounds[self.bounds.len() - 1]
    }

    /// Whether more rounds would be of little or no use.
    pub(super) fn is_finished(&self) -> bool {
        let (bound, value) = (self.bound(), self.known.1);
        let earlier = self.bounds.len().checked_sub(1 + PATIENCE).map(|round| self.bounds[round]);
        let has_stalled =
            earlier.is_some_and(|earlier| bound - earlier <= LEAST_PROGRESS * (value - earlier));
        has_stalled || is_settled(value, bound) || self.memory.is_none()
    }

    /// Adds some cuts, and mixes them all again. The round is cut short at the `deadline`.
    pub(super) fn improve(
        &mut self,
        deadline: &Deadline,
        progress: &Progress,
    ) -> Result<(), Error> {
        if self.cuts.is_empty() {
            self.cut_along_known_group(deadline, progress)?;
            if self.request.objective == Objective::Hitting {
                self.quadratic = Some(Quadratic::new(self.engine, &progress.silent())?);
            }
        } else {
            self.cut_at_drawn_set(deadline, progress)?;
        }
        let places = self.places();
        if let Some(quadratic) = &mut self.quadratic {
            let allowed =
                quadratic::Allowed { pinned: &self.request.pinned, free: &self.free, places };
            match quadratic.next_cut(allowed, deadline, progress)? {
                Some(cut) => self.keep(cut),
                None => self.quadratic = None,
            }
        }
        let bound = self.mix(progress)?.max(self.bound());
        self.bounds.push(bound);
        Ok(())
    }

    /// How many free nodes a group has.
    fn places(&self) -> usize {
        self.request.k - self.request.pinned.len()
    }

    fn cut_along_known_group(
        &mut self,
        deadline: &Deadline,
        progress: &Progress,
    ) -> Result<(), Error> {
        let members = self.known.0.clone();
        let spacing = members.len().div_ceil(FIRST_CUTS);
        let mut set = None;
        for (place, &node) in members.iter().enumerate() {
            if deadline.is_past(progress)? {
                break;
            }
            let larger = self.with(set.as_ref(), node, progress)?;
            if (members.len() - 1 - place).is_multiple_of(spacing) {
                self.keep(Cut::at(&larger, self.engine.graph().node_count()));
            }
            set = Some(larger);
        }
        Ok(())
    }

    /// Grows a set at random, where each node comes at the rate of its part in the fractional group.
    /// Keeps the cut of the prefix that says most about that group.
    fn cut_at_drawn_set(&mut self, deadline: &Deadline, progress: &Progress) -> Result<(), Error> {
        let pins = self.request.pinned.iter().map(|&node| (node, 1.0));
        let group: Vec<(usize, f64)> =
            pins.chain(self.columns.iter().copied().filter(|it| it.1 > 0.0)).collect();
        // A node that is wholly in the group comes at once.
        let mut arrival = |&(node, part): &(usize, f64)| {
            let uniform = (f64::from(self.random.next_u32()) + 0.5) / 2f64.powi(32);
            (uniform.ln() / (-part.min(1.0)).ln_1p(), node)
        };
        let mut order: Vec<(f64, usize)> = group.iter().map(&mut arrival).collect();
        order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));

        let mut is_member = vec![false; self.engine.graph().node_count()];
        let (mut set, mut best) = (None, None::<(f64, Grounded)>);
        for &(_, node) in order.iter().take(LONGEST_DRAW * self.request.k) {
            if deadline.is_past(progress)? {
                break;
            }
            let larger = self.with(set.as_ref(), node, progress)?;
            is_member[node] = true;
            let outside = group.iter().filter(|&&(other, _)| !is_member[other]);
            let gained: f64 = outside.map(|&(other, part)| part * larger.gain(other).ceiling).sum();
            let (floor, most) = (larger.value_floor(), best.as_ref().map(|best| best.0));
            // The floors only fall from here, and no cut says more than its floor.
            if most.is_some_and(|most| floor <= most) {
                break;
            }
            if most.is_none_or(|most| floor - gained > most) {
                best = Some((floor - gained, larger.clone()));
            }
            set = Some(larger);
        }
        if let Some((_, set)) = best {
            self.keep(Cut::at(&set, is_member.len()));
        }
        Ok(())
    }

    fn with(
        &self,
        set: Option<&Grounded>,
        node: usize,
        progress: &Progress,
    ) -> Result<Grounded, Error> {
        let tracking = Tracking::Gains(self.request.objective);
        Ok(extend(self.engine, set, node, tracking, &progress.silent())?.0)
    }

    /// Adds a cut. If there are too many, it replaces the oldest of those with the least weight.
    fn keep(&mut self, mut cut: Cut) {
        cut.floor -= (1.0 + MIXING_ERROR)
            * self.request.pinned.iter().map(|&pin| cut.gains[pin]).sum::<f64>();
        if !cut.floor.is_finite() || cut.gains.iter().any(|gain| gain.is_nan()) {
            return;
        }
        let spare = self.engine.reserve_vectors(1).filter(|_| self.cuts.len() < MOST_CUTS);
        let memory = spare.or_else(|| {
            let least = (0..self.cuts.len())
                .min_by(|&a, &b| self.cuts[a].weight.total_cmp(&self.cuts[b].weight))?;
            Some(self.cuts.remove(least)._memory)
        });
        match memory {
            // A new cut has no weight yet, and must not be the next to go.
            Some(_memory) => self.cuts.push(KeptCut { cut, weight: f64::INFINITY, _memory }),
            None => self.memory = None,
        }
    }

    /// Finds good weights for the cuts, and returns the bound that they prove.
    fn mix(&mut self, progress: &Progress) -> Result<f64, Error> {
        let (known_bound, places) = (self.bound(), self.places());
        // A group with a node that gains all that lies above the known bound is covered by that bound
        // anyway. So no gain needs to be larger, and the cut becomes stronger.
        self.cuts.retain(|kept| kept.cut.floor > known_bound);
        for KeptCut { cut, .. } in &mut self.cuts {
            let most = (cut.floor - known_bound) * (1.0 + MIXING_ERROR);
            cut.gains.iter_mut().for_each(|gain| *gain = gain.min(most));
        }
        if self.cuts.is_empty() {
            return Ok(known_bound);
        }

        let mut best = known_bound;
        let mut parts = Vec::new();
        for _ in 0..MOST_SOLVES {
            progress.check()?;
            let cuts: Vec<&Cut> = self.cuts.iter().map(|kept| &kept.cut).collect();
            let nodes: Vec<usize> = self.columns.iter().map(|&(node, _)| node).collect();
            let solution = program::solve(&cuts, &nodes, places);
            parts = solution.parts;
            let (bound, leaders) = self.mixed(&solution.weights);
            best = best.max(bound);
            self.cuts
                .iter_mut()
                .zip(solution.weights)
                .for_each(|(kept, weight)| kept.weight = weight);
            let new: Vec<usize> =
                leaders.into_iter().filter(|node| !nodes.contains(node)).collect();
            if new.is_empty() {
                break;
            }
            self.columns.extend(new.into_iter().map(|node| (node, 0.0)));
        }
        let step = if self.bounds.len() == 1 { 1.0 } else { STEP };
        for ((_, part), new) in self.columns.iter_mut().zip(parts) {
            *part += step * (new - *part);
        }
        Ok(best)
    }

    /// The bound that these `weights` prove, and the free nodes that gain most under them.
    fn mixed(&self, weights: &[f64]) -> (f64, Vec<usize>) {
        let in_use = || weights.iter().zip(&self.cuts).filter(|(weight, _)| **weight > 0.0);
        let floor: f64 = in_use().map(|(weight, kept)| weight * kept.cut.floor).sum();
        let mut gains = vec![0.0; self.engine.graph().node_count()];
        add_combination(
            &mut gains,
            &Vec::from_iter(in_use().map(|(&weight, kept)| (weight, &kept.cut.gains[..]))),
        );

        // The runners-up are listed too, since the program will want them next.
        let mut leaders = self.free.clone();
        let falling = |a: &usize, b: &usize| gains[*b].total_cmp(&gains[*a]).then(a.cmp(b));
        let count = (2 * self.places() + FIRST_CUTS).min(leaders.len());
        leaders.select_nth_unstable_by(count - 1, falling);
        leaders.truncate(count);
        leaders.sort_unstable_by(falling);
        let gained =
            sum(&Vec::from_iter(leaders.iter().take(self.places()).map(|&node| gains[node])));
        (floor - gained - MIXING_ERROR * (floor.abs() + gained), leaders)
    }
}

/// Raises the bound of `choice` for up to `time_limit`, or until it stalls. `report` gets each better
/// choice, so a call that is cancelled loses nothing. An estimate's bound is left as it is.
pub(crate) fn tighten(
    engine: &Arc<Engine>,
    choice: &Choice,
    time_limit: Duration,
    report: &mut dyn FnMut(Choice),
    progress: &Progress,
) -> Result<(), Error> {
    if choice.optimal || engine.is_sampled() {
        return Ok(());
    }
    let request = Request {
        objective: choice.objective,
        pinned: choice.pinned.clone(),
        excluded: choice.excluded.clone(),
        ..Request::new(choice.picks.len())
    };
    let deadline = Deadline::after(time_limit, "Tightening the bound");
    let known = (members_of(&choice.picks), choice.value().value);
    let mut relaxation = Relaxation::new(engine, &request, known, choice.lower_bound);
    while !relaxation.is_finished() && !deadline.is_past(progress)? {
        let before = relaxation.bound();
        relaxation.improve(&deadline, progress)?;
        if relaxation.bound() > before {
            report(choice.clone().with_bound(relaxation.bound()));
        }
    }
    Ok(())
}
