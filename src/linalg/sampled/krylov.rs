//! BiCGSTAB (van der Vorst), preconditioned by a multigrid cycle, for several vectors at once.
//!
//! With B one cycle from zero, it solves B·(I − P)·x = B·b. The residual of that system is what one
//! more cycle would change in x, so it is close to the error wherever the cycle works well.

use std::array::from_fn;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::chain::Chain;
use super::multigrid::Multigrid;
use crate::linalg::lanes::vectorised;
use crate::linalg::rows::AlignedRows;
use crate::linalg::{Side, SolveError};
use crate::progress::Progress;

/// A solve fails after this many iterations. One that works takes under a hundred.
pub(super) const MOST_ITERATIONS: usize = 600;
/// The method restarts after this many iterations in which the residual has not halved.
pub(super) const STALLED_ITERATIONS: usize = 25;
/// A solve fails after this many starts.
const MOST_STARTS: usize = 8;
/// Rounding lets the recurrence's residual drift from the true one. Above this share of the largest
/// number met on the way that does not matter, and below it the true residual is checked.
const TRUSTED_RESIDUAL: f64 = 1e-7;
/// The true residual may be this many times the goal. The goal has that much to spare.
pub(super) const ALLOWED_DRIFT: f64 = 4.0;
/// Where the walk circles, the step that minimises the residual is near zero and would stall the
/// method. So the cosine that sets the step is never taken below this (Sleijpen and van der Vorst).
const LEAST_COSINE: f64 = 0.3;

type Lanes<const W: usize> = [f64; W];

/// The equations (I − P)·x = b or (I − P*)·x = b, with their preconditioner.
#[derive(Clone, Copy)]
pub(super) struct System<'a> {
    pub(super) chain: &'a Chain,
    pub(super) multigrid: &'a Multigrid,
    pub(super) side: Side,
    /// Each entry is multiplied by this before its size is measured. Without it all count alike.
    pub(super) scales: Option<&'a [f64]>,
}

/// When a solve ends. Both are the largest entry of the residual as a share of the largest of x.
#[derive(Clone, Copy, Debug)]
pub(super) struct Goal {
    pub(super) residual: f64,
    /// This will do if rounding keeps the true residual above the goal.
    pub(super) at_worst: f64,
}

/// The largest entries of the residual and of x, for each lane. They are infinite if one is NaN.
#[derive(Clone, Copy)]
pub(super) struct Norms<const W: usize> {
    pub(super) residual: Lanes<W>,
    pub(super) solution: Lanes<W>,
}

impl<const W: usize> Norms<W> {
    fn is_within(&self, share: f64, lane: usize) -> bool {
        self.residual[lane] <= share * self.solution[lane] && self.solution[lane].is_finite()
    }

    /// The largest residual of any lane, as a share of that lane's solution.
    fn worst(&self) -> f64 {
        (0..W).map(|lane| self.residual[lane] / self.solution[lane]).fold(0.0, f64::max)
    }

    fn are_within(&self, share: f64) -> bool {
        (0..W).all(|lane| self.is_within(share, lane))
    }
}

impl System<'_> {
    /// Replaces b by the solution, and returns the residual reached, as a share like those of the goal.
    /// On failure x holds the last iterate.
    pub(super) fn solve<const W: usize>(
        self,
        x: &mut [Lanes<W>],
        goal: Goal,
        most_iterations: usize,
        progress: &Progress,
    ) -> Result<f64, SolveError> {
        // Each lane is scaled to size 1, so that no product of two entries leaves the range of f64.
        let unit = self.largest(x).map(|largest| if largest > 0.0 { largest } else { 1.0 });
        let given: Vec<Lanes<W>> = x.iter().map(|b| from_fn(|lane| b[lane] / unit[lane])).collect();
        x.fill([0.0; W]);
        let outcome = self.iterate_to(goal, most_iterations, x, &given, progress);
        x.iter_mut().for_each(|x| *x = from_fn(|lane| x[lane] * unit[lane]));
        outcome
    }

    fn iterate_to<const W: usize>(
        self,
        goal: Goal,
        most_iterations: usize,
        x: &mut [Lanes<W>],
        given: &[Lanes<W>],
        progress: &Progress,
    ) -> Result<f64, SolveError> {
        let mut method = BiCgStab::new(self);
        let mut iterations = 0..most_iterations;
        for start in 0..MOST_STARTS {
            let mut norms = method.start(x, Some(given));
            let is_rounding = start >= 2 && norms.are_within(goal.at_worst);
            if is_rounding || norms.are_within(ALLOWED_DRIFT * goal.residual) {
                return Ok(norms.worst());
            }
            let mut is_live = from_fn(|lane| !norms.is_within(goal.residual, lane));
            let (mut best, mut worst) = (norms.residual, norms.residual);
            let mut waited = [0; W];
            while is_live.contains(&true) {
                progress.check()?;
                iterations.next().ok_or(SolveError::Unsettled)?;
                norms = method.step(x, is_live);
                for (lane, residual) in norms.residual.into_iter().enumerate() {
                    waited[lane] += 1;
                    if residual <= best[lane] / 2.0 {
                        (best[lane], waited[lane]) = (residual, 0);
                    }
                    worst[lane] = worst[lane].max(residual);
                    is_live[lane] &=
                        !norms.is_within(goal.residual, lane) && waited[lane] < STALLED_ITERATIONS;
                }
            }
            let is_above_drift = |lane: usize| {
                let solution = norms.solution[lane];
                TRUSTED_RESIDUAL * worst[lane].max(solution) <= goal.residual * solution
            };
            if norms.are_within(goal.residual) && (0..W).all(is_above_drift) {
                return Ok(norms.worst());
            }
        }
        Err(SolveError::Unsettled)
    }

    #[inline(always)]
    fn scale(&self, node: usize) -> f64 {
        self.scales.map_or(1.0, |scales| scales[node])
    }

    /// Each lane's largest scaled entry.
    fn largest<const W: usize>(&self, x: &[Lanes<W>]) -> Lanes<W> {
        let include = |most: Lanes<W>, (node, x): (usize, &Lanes<W>)| {
            from_fn(|lane| larger(most[lane], self.scale(node) * x[lane]))
        };
        x.iter().enumerate().fold([0.0; W], include)
    }

    fn cycle<const W: usize>(&self, x: &mut [Lanes<W>], given: Option<&[Lanes<W>]>) {
        self.multigrid.cycle((self.chain, self.side), x, given);
    }
}

/// Numbers between −1 and 1 with no pattern, the same on every run for one `stream`.
pub(super) fn random_entries(stream: u64) -> impl FnMut() -> f64 {
    let mut rng = ChaCha8Rng::seed_from_u64(stream);
    move || f64::from(rng.next_u32() as i32) / 2f64.powi(31)
}

/// The larger of `most` and the size of `entry`, where NaN counts as infinite.
#[inline(always)]
fn larger(most: f64, entry: f64) -> f64 {
    if entry.is_nan() {
        f64::INFINITY
    } else if entry.abs() > most {
        entry.abs()
    } else {
        most
    }
}

/// The state of the method between its steps.
pub(super) struct BiCgStab<'a, const W: usize> {
    system: System<'a>,
    starts: u64,
    residual: AlignedRows<W>,
    direction: AlignedRows<W>,
    /// The preconditioned matrix times the direction.
    applied_direction: AlignedRows<W>,
    /// The preconditioned matrix times the residual.
    applied_residual: AlignedRows<W>,
    /// The random vector that the residuals are made orthogonal to.
    shadow: Vec<f64>,
    /// Its product with the residual.
    overlap: Lanes<W>,
}

impl<'a, const W: usize> BiCgStab<'a, W> {
    pub(super) fn new(system: System<'a>) -> Self {
        let zeros = || AlignedRows::zeros(system.chain.size());
        Self {
            system,
            starts: 0,
            residual: zeros(),
            direction: zeros(),
            applied_direction: zeros(),
            applied_residual: zeros(),
            shadow: Vec::new(),
            overlap: [0.0; W],
        }
    }

    /// Starts, or starts again, from the true residual at x. b is zero if none is `given`.
    pub(super) fn start(&mut self, x: &[Lanes<W>], given: Option<&[Lanes<W>]>) -> Norms<W> {
        self.starts += 1;
        self.residual.copy_from_slice(x);
        self.system.cycle(&mut self.residual, given);
        let mut random = random_entries(1 + self.starts);
        self.shadow = (0..x.len()).map(|node| self.system.scale(node) * random()).collect();
        self.overlap = [0.0; W];
        for ((residual, x), shadow) in self.residual.iter_mut().zip(x).zip(&self.shadow) {
            *residual = from_fn(|lane| residual[lane] - x[lane]);
            self.overlap = from_fn(|lane| self.overlap[lane] + shadow * residual[lane]);
        }
        self.direction.copy_from_slice(&self.residual);
        self.applied_direction.copy_from_slice(&self.residual);
        Norms { residual: self.system.largest(&self.residual), solution: self.system.largest(x) }
    }

    /// One iteration of the lanes that are live. It takes two cycles.
    pub(super) fn step(&mut self, x: &mut [Lanes<W>], is_live: [bool; W]) -> Norms<W> {
        step(self, x, is_live)
    }
}

vectorised! {
    /// The preconditioned matrix times v is v − cycle(v), so each applied vector starts as a copy.
    /// That of the direction was made at the end of the previous step.
    fn step<const W: usize>(method: &mut BiCgStab<W>, x: &mut [Lanes<W>], is_live: [bool; W]) -> Norms<W> {
        let BiCgStab { system, residual, direction, applied_direction, applied_residual, shadow, overlap, .. } = method;
        let [residual, direction, applied_direction, applied_residual] =
            [residual, direction, applied_direction, applied_residual].map(|rows| &mut **rows);
        // A lane that is done, or has broken down, stands still.
        let if_live = |lane: usize, length: f64| if is_live[lane] && length.is_finite() { length } else { 0.0 };

        // Along the direction, until the residual is orthogonal to the shadow.
        system.cycle(applied_direction, None);
        let mut slope = [0.0; W];
        for ((v, d), shadow) in applied_direction.iter_mut().zip(&*direction).zip(&*shadow) {
            for lane in 0..W {
                v[lane] = d[lane] - v[lane];
                slope[lane] += shadow * v[lane];
            }
        }
        let alpha: Lanes<W> = from_fn(|lane| if_live(lane, overlap[lane] / slope[lane]));
        for ((r, t), v) in residual.iter_mut().zip(&mut *applied_residual).zip(&*applied_direction) {
            for lane in 0..W {
                r[lane] -= alpha[lane] * v[lane];
            }
            *t = *r;
        }

        // Along the residual, until it is shortest.
        system.cycle(applied_residual, None);
        let [mut rr, mut rt, mut tt] = [[0.0; W]; 3];
        for (node, (t, r)) in applied_residual.iter_mut().zip(&*residual).enumerate() {
            let scale = system.scale(node);
            for lane in 0..W {
                t[lane] = r[lane] - t[lane];
                let (r, t) = (scale * r[lane], scale * t[lane]);
                rr[lane] += r * r;
                rt[lane] += r * t;
                tt[lane] += t * t;
            }
        }
        let omega: Lanes<W> = from_fn(|lane| {
            let least = LEAST_COSINE * rr[lane].sqrt() * tt[lane].sqrt();
            if_live(lane, rt[lane].abs().max(least).copysign(rt[lane]) / tt[lane])
        });
        let mut next_overlap = [0.0; W];
        let mut norms = Norms { residual: [0.0; W], solution: [0.0; W] };
        let moved = x.iter_mut().zip(&mut *residual).zip(direction.iter().zip(&*applied_residual));
        for (node, (((x, r), (d, t)), shadow)) in moved.zip(&*shadow).enumerate() {
            let scale = system.scale(node);
            for lane in 0..W {
                x[lane] += alpha[lane] * d[lane] + omega[lane] * r[lane];
                r[lane] -= omega[lane] * t[lane];
                next_overlap[lane] += shadow * r[lane];
                norms.residual[lane] = larger(norms.residual[lane], scale * r[lane]);
                norms.solution[lane] = larger(norms.solution[lane], scale * x[lane]);
            }
        }

        // The next direction.
        let beta: Lanes<W> =
            from_fn(|lane| if_live(lane, next_overlap[lane] / overlap[lane] * (alpha[lane] / omega[lane])));
        for ((d, v), r) in direction.iter_mut().zip(applied_direction).zip(&*residual) {
            for lane in 0..W {
                d[lane] = r[lane] + beta[lane] * (d[lane] - omega[lane] * v[lane]);
            }
            *v = *d;
        }
        *overlap = next_overlap;
        norms
    }
}
