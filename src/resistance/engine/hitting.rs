//! Hitting times between any two nodes from one factorisation, to full accuracy.
//!
//! Here G is in steps, which is the manual's G times the volume. With h = G·π,
//! H(i→j) = h_i − h_j + G_jj − G_ij. That cancels for the few nodes i from which the
//! walk falls into j almost at once, the *pocket* of j. Their times solve a small system of their
//! own, H_i = 1 + Σ_k P_ik·H_k, in which the other nodes' times are known and nothing is subtracted.
//! A pocket that is too large for that is [grounded at j](super::direct) instead.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use foldhash::{HashMap, HashMapExt};

use super::green::Green;
use crate::estimate::Estimate;
use crate::linalg::{Inverse, Plan, Side, Weights};
use crate::progress::Progress;
use crate::resistance::{Error, Reservation};

/// A pocket of up to this many nodes is too small to count against the memory.
const TINY_POCKET: usize = 256;
/// About the bytes that listing and ordering a pocket take, for each of its nodes and arcs.
const POCKET_BYTES: f64 = 200.0;
/// The bytes that ordering takes beside those, whatever the size of the pocket.
const ORDERING_BYTES: f64 = 5e6;
/// The bytes that keeping a pocket's times takes, for each of its nodes.
const KEPT_BYTES: f64 = 40.0;

/// H(·→j) on some nodes.
type Times = HashMap<usize, f64>;

/// The formula for the times to one target.
#[derive(Clone, Copy)]
pub(in crate::resistance) struct TimesTo<'a> {
    green: &'a Green,
    to_ground: &'a [f64],
    node: usize,
    /// G_jj
    commute: f64,
}

impl<'a> TimesTo<'a> {
    /// `to_ground` is G·π, and `commute` the diagonal entry of G for `node`.
    pub(in crate::resistance) fn new(
        green: &'a Green,
        to_ground: &'a [f64],
        node: usize,
        commute: f64,
    ) -> Self {
        Self { green, to_ground, node, commute }
    }

    /// H(source→j) given the entry G_source,j, unless that loses digits.
    pub(in crate::resistance) fn time_from(&self, source: usize, entry: f64) -> Option<f64> {
        self.accurate_time(source, entry, 1.0)
    }

    /// The same where G_jj has this standard `error`. Cancellation matters only if it costs more than that.
    pub(in crate::resistance) fn estimate_from(
        &self,
        source: usize,
        entry: f64,
        error: f64,
    ) -> Option<Estimate> {
        let size = self.to_ground[source] + self.commute;
        let time = Estimate { value: size - self.to_ground[self.node] - entry, error };
        let is_accurate = self.green.factoriser().digits().is_accurate(time.highest(), size);
        // A sampled time can fall below one step, which no true time does.
        let least = if time.is_exact() { 0.0 } else { 1.0 };
        is_accurate.then_some(Estimate { value: time.value.max(least), error })
    }

    /// `safety_factor` multiplies the size of the terms.
    fn accurate_time(&self, source: usize, entry: f64, safety_factor: f64) -> Option<f64> {
        if source == self.node {
            return Some(0.0);
        }
        let size = self.to_ground[source] + self.commute;
        let time = size - self.to_ground[self.node] - entry;
        self.green.factoriser().digits().is_accurate(time, safety_factor * size).then_some(time)
    }

    /// The times from `seeds`, which are distinct, and from the rest of the pocket that they lead
    /// to, given the target's `column` of G. `None` if the pocket cannot be solved by itself.
    pub(in crate::resistance) fn pocket(
        &self,
        seeds: Vec<usize>,
        column: impl Fn(usize) -> f64,
        progress: &Progress,
    ) -> Result<Option<Times>, Error> {
        let (factoriser, walk) = (self.green.factoriser(), self.green.walk());
        if walk.teleports() {
            return Ok(None);
        }
        // All the nodes whose times are known are one ground, numbered 0.
        let mut nodes = seeds;
        let mut places: HashMap<usize, usize> = nodes.iter().copied().zip(1..).collect();
        let (mut weights, mut times) = (Weights::default(), vec![0.0]);
        weights.push_row([]);
        let (mut row, mut memory) = (Vec::new(), PocketMemory::default());
        while let Some(&node) = nodes.get(times.len() - 1) {
            let (mut time, mut leak) = (walk.degrees()[node], 0.0);
            for (next, weight) in walk.arcs_from(node) {
                match (self.time_from(next, column(next)), places.entry(next)) {
                    (_, Entry::Occupied(place)) => row.push((*place.get(), weight)),
                    (Some(onwards), _) => (time, leak) = (time + weight * onwards, leak + weight),
                    (None, Entry::Vacant(place)) => {
                        nodes.push(next);
                        row.push((*place.insert(nodes.len()), weight));
                    }
                }
            }
            memory.wanted += POCKET_BYTES * (1 + row.len()) as f64;
            if nodes.len() > TINY_POCKET
                && (2 * nodes.len() > walk.size() || !memory.fits(self.green))
            {
                return Ok(None);
            }
            weights.push_row(row.drain(..).chain((leak > 0.0).then_some((0, leak))));
            times.push(time);
        }

        // A large pocket of a graph that is too large to factor may be too large to factor itself.
        if nodes.len() > TINY_POCKET && factoriser.is_sampled() {
            return Ok(None);
        }
        let plan = Arc::new(Plan::new(&weights, || factoriser.cost().factor_bytes, progress)?);
        memory.wanted += plan.cost().factor_bytes + plan.cost().work_bytes;
        if nodes.len() > TINY_POCKET && !memory.fits(self.green) {
            return Ok(None);
        }
        Inverse::new(&plan, &[0], progress)?.solve(Side::Plain, &mut times, progress)?;
        Ok(Some(nodes.into_iter().zip(times.into_iter().skip(1)).collect()))
    }
}

/// Spare memory for a pocket, which is reserved in ever larger steps as the pocket grows.
#[derive(Default)]
struct PocketMemory {
    wanted: f64,
    reserved: f64,
    held: Option<Reservation>,
}

impl PocketMemory {
    fn fits(&mut self, green: &Green) -> bool {
        if self.wanted > self.reserved {
            (self.held, self.reserved) = (None, 1.5 * self.wanted);
            self.held = green.factoriser().reserve(self.reserved + ORDERING_BYTES);
        }
        self.held.is_some()
    }
}

/// Hitting times for a matrix, which asks for each target again and again, so its pockets are kept.
pub(in crate::resistance) struct Pockets {
    green: Arc<Green>,
    kept: HashMap<usize, (Times, Reservation)>,
}

impl Pockets {
    pub(in crate::resistance) fn new(green: Arc<Green>) -> Self {
        Self { green, kept: HashMap::new() }
    }

    /// H(source→target), given the entries G_source,target and G_target,target.
    pub(in crate::resistance) fn time(
        &mut self,
        (source, node): (usize, usize),
        (between, commute): (f64, f64),
        progress: &Progress,
    ) -> Result<f64, Error> {
        let green = &*self.green;
        let target = TimesTo::new(green, green.hitting(progress)?, node, commute);
        let kept = || self.kept.get(&node)?.0.get(&source).copied();
        if let Some(time) = target.time_from(source, between).or_else(kept) {
            return Ok(time);
        }
        if !green.diagonal(progress)?.at(node).is_exact() {
            // The sampled G_jj has made the time too small. This is only for a picture, so it gets the least
            // time that there is.
            return Ok(1.0);
        }
        let (progress, size) = (&progress.silent(), green.walk().size());
        let column = green.column(Side::Plain, node, progress)?;
        // A safety factor of 2 includes every node that could lose digits with another solve's rounding.
        let loses_digits =
            |&i: &usize| i == source || target.accurate_time(i, column[i], 2.0).is_none();
        let inaccurate = || (0..size).filter(loses_digits);
        let times = match target.pocket(inaccurate().collect(), |i| column[i], progress)? {
            Some(times) => times,
            None => {
                let all = green.factoriser().times_to(node, progress)?;
                inaccurate().map(|i| (i, all[i])).collect()
            }
        };
        let time = times[&source];
        match green.factoriser().reserve(KEPT_BYTES * times.len() as f64) {
            Some(memory) => drop(self.kept.insert(node, (times, memory))),
            None => self.kept.clear(),
        }
        Ok(time)
    }
}
