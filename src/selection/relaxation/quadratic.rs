//! Cuts for hitting times, from H(X) as a quadratic form in the members' shares s.
//!
//! A [`Tangent`] at any distribution gives H(X) ≥ constant + Σ_{v ∈ X} (slope_v·s_v + curvature_v·s_v²).
//! The shares add up to 1, so for any multiplier λ each can be minimised by itself:
//!
//! ```text
//! H(X) ≥ constant + λ − Σ_{v ∈ X} max(λ − slope_v, 0)² / (4·curvature_v)
//! ```
//!
//! That is a cut. The best λ is found by bisection, and the distribution by Frank-Wolfe steps.

use super::{Cut, MIXING_ERROR};
use crate::linalg::dot;
use crate::progress::Progress;
use crate::resistance::{Engine, ShareForm, Tangent};
use crate::selection::Error;
use crate::selection::optimum::Deadline;

/// The Frank-Wolfe steps between two cuts. Each takes two solves.
const STEPS_A_CUT: usize = 40;
/// The steps end once the bound is within this share of the most that this form can prove.
const CLOSE_ENOUGH: f64 = 1e-3;
/// The halvings of the interval for λ. Its last digits matter little, since the bound is flat there.
const BISECTIONS: usize = 24;

/// The groups that may be chosen: all the pins, and this many of the free nodes.
#[derive(Clone, Copy)]
pub(super) struct Allowed<'a> {
    pub(super) pinned: &'a [usize],
    pub(super) free: &'a [usize],
    pub(super) places: usize,
}

pub(super) struct Quadratic<'a> {
    engine: &'a Engine,
    form: ShareForm,
    /// The distribution, which is a mean of the shares of allowed groups. Empty before the first step.
    shares: Vec<f64>,
    /// The same mean of those groups' Σ curvature_v·s_v².
    separable: f64,
    is_converged: bool,
}

/// The shares that minimise a tangent's bound, with what belongs to them.
struct Minimum {
    multiplier: f64,
    shares: Vec<f64>,
    separable: f64,
}

impl<'a> Quadratic<'a> {
    pub(super) fn new(engine: &'a Engine, progress: &Progress) -> Result<Self, Error> {
        let form = engine.share_form(progress)?;
        Ok(Self { engine, form, shares: Vec::new(), separable: 0.0, is_converged: false })
    }

    /// Takes some steps, and gives the cut at the best point on the way. `None` once more would not help.
    pub(super) fn next_cut(
        &mut self,
        allowed: Allowed,
        deadline: &Deadline,
        progress: &Progress,
    ) -> Result<Option<Cut>, Error> {
        if self.is_converged {
            return Ok(None);
        }
        let silent = &progress.silent();
        if self.shares.is_empty() {
            let start =
                self.minimum(&self.form.tangent(self.engine.stationary(), silent)?.slopes, allowed);
            (self.shares, self.separable) = (start.shares, start.separable);
        }
        // The slopes and the value are linear and quadratic in the shares, so the steps update them
        // from the tangent at each target. Only the cut needs a tangent that is safe from rounding.
        let Tangent { mut slopes, mut constant } = self.form.tangent(&self.shares, silent)?;
        let mut best = (f64::NEG_INFINITY, self.shares.clone());
        for _ in 0..STEPS_A_CUT {
            let target = self.minimum(&slopes, allowed);
            let value = constant + dot(&slopes, &self.shares);
            let lower = constant + dot(&slopes, &target.shares) + target.separable;
            let upper = value + self.separable;
            if lower > best.0 {
                best = (lower, self.shares.clone());
            }
            let gap = upper - lower;
            self.is_converged = gap.is_nan() || gap <= CLOSE_ENOUGH * upper.abs() || upper <= 0.0;
            if self.is_converged || deadline.is_past(progress)? {
                break;
            }
            // Along the line to the target, the upper value is a parabola with the slope −gap at its start.
            let at_target = self.form.tangent(&target.shares, silent)?;
            let direction: Vec<f64> =
                target.shares.iter().zip(&self.shares).map(|(to, from)| to - from).collect();
            let slope = dot(&slopes, &direction);
            let bend = dot(&at_target.slopes, &direction) - slope;
            let step = if bend > gap { gap / bend } else { 1.0 };
            move_towards(&mut self.shares, &target.shares, step);
            move_towards(&mut slopes, &at_target.slopes, step);
            self.separable += step * (target.separable - self.separable);
            constant = value + step * (slope + step * bend / 2.0) - dot(&slopes, &self.shares);
        }

        let Tangent { slopes, constant } = self.form.tangent(&best.1, silent)?;
        let multiplier = self.minimum(&slopes, allowed).multiplier;
        let gain = |node: usize| (1.0 + MIXING_ERROR) * self.gain(&slopes, multiplier, node);
        let floor = constant + multiplier - MIXING_ERROR * (constant.abs() + multiplier.abs());
        Ok(Some(Cut { floor, gains: (0..slopes.len()).map(gain).collect() }))
    }

    /// The share that minimises one node's term, for this multiplier.
    fn share(&self, slopes: &[f64], multiplier: f64, node: usize) -> f64 {
        (multiplier - slopes[node]).max(0.0) / (2.0 * self.form.curvatures[node])
    }

    /// What the node then takes off the bound.
    fn gain(&self, slopes: &[f64], multiplier: f64, node: usize) -> f64 {
        self.share(slopes, multiplier, node) * (multiplier - slopes[node]).max(0.0) / 2.0
    }

    /// The allowed group that gains most for this multiplier, with each member's share.
    fn best_group(&self, slopes: &[f64], multiplier: f64, allowed: Allowed) -> Vec<(usize, f64)> {
        let gaining = allowed.free.iter().filter(|&&node| slopes[node] < multiplier);
        let mut gains: Vec<(f64, usize)> =
            gaining.map(|&node| (self.gain(slopes, multiplier, node), node)).collect();
        if allowed.places < gains.len() {
            gains.select_nth_unstable_by(allowed.places, |a, b| b.0.total_cmp(&a.0));
            gains.truncate(allowed.places);
        }
        let members = gains.into_iter().map(|(_, node)| node).chain(allowed.pinned.iter().copied());
        members.map(|node| (node, self.share(slopes, multiplier, node))).collect()
    }

    /// At the best multiplier the best group's shares add up to 1. The group may change just there, so
    /// the result is the mean of the groups on either side that does.
    fn minimum(&self, slopes: &[f64], allowed: Allowed) -> Minimum {
        let nodes = || allowed.free.iter().chain(allowed.pinned).copied();
        let total = |group: &[(usize, f64)]| group.iter().map(|(_, share)| share).sum::<f64>();
        let mut low = nodes().map(|node| slopes[node]).fold(f64::MAX, f64::min);
        // The multiplier at which some node alone has the share 1 is a first guess at the upper end.
        let whole = nodes().map(|node| slopes[node] - low + 2.0 * self.form.curvatures[node]);
        let mut width = whole.fold(f64::MAX, f64::min);
        let (mut below, mut above) = (Vec::new(), self.best_group(slopes, low + width, allowed));
        while total(&above) < 1.0 && width.is_finite() {
            width *= 2.0;
            above = self.best_group(slopes, low + width, allowed);
        }
        for _ in 0..BISECTIONS {
            width /= 2.0;
            let group = self.best_group(slopes, low + width, allowed);
            if total(&group) < 1.0 {
                (low, below) = (low + width, group);
            } else {
                above = group;
            }
        }

        let of_above = (1.0 - total(&below)) / (total(&above) - total(&below));
        let mut minimum =
            Minimum { multiplier: low, shares: vec![0.0; slopes.len()], separable: 0.0 };
        for (group, weight) in [(below, 1.0 - of_above), (above, of_above)] {
            for (node, share) in group {
                minimum.shares[node] += weight * share;
                minimum.separable += weight * share * (self.form.curvatures[node] * share);
            }
        }
        minimum
    }
}

fn move_towards(x: &mut [f64], target: &[f64], step: f64) {
    x.iter_mut().zip(target).for_each(|(x, target)| *x = (1.0 - step) * *x + step * target);
}
