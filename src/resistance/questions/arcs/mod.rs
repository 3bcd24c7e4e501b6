//! Each arc's flow, whether it is a bridge, and how K changes without it.
//!
//! One selected inversion gives the change for nearly all arcs. For those that lose digits, a thin
//! graph is factored with twice the digits. If some are still left, the ground moves to an arc's source,
//! and as a last resort the graph is analysed again without the arc.

mod formula;

use std::sync::Arc;

use rayon::prelude::*;

use self::formula::{CutFormula, Visits};
use crate::linalg::Side;
use crate::progress::Progress;
use crate::resistance::engine::digits::as_chance;
use crate::resistance::engine::green::{Green, cached};
use crate::resistance::engine::precise::PreciseWalk;
use crate::resistance::memory::{Memory, Sizes};
use crate::resistance::{Effort, Engine, Error, Factoriser, MemoryLimit};
use crate::ties::{self, Score};

/// One more ground costs about as much as analysing the graph again this many times.
const ANALYSES_A_GROUND: usize = 2;
/// Moving the ground is given up once this many grounds have failed to settle enough arcs to pay
/// for themselves.
const WASTED_GROUNDS: usize = 3;

/// One arc between two distinct nodes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ArcMeasures {
    pub(crate) source: usize,
    pub(crate) target: usize,
    /// The share of all steps that follow it.
    pub(crate) flow: f64,
    /// K without it, less K. `None` for a bridge.
    pub(crate) kemeny_change: Option<f64>,
}

/// Every arc but the loops.
#[derive(Debug)]
pub(crate) struct Arcs {
    /// By source, and then by target.
    pub(crate) arcs: Vec<ArcMeasures>,
    pub(crate) bridges: usize,
    /// K with all of them.
    pub(crate) kemeny: f64,
}

impl Arcs {
    /// The first `count` arcs by falling change, and after all those the bridges by falling flow.
    pub(crate) fn leaders(&self, count: usize) -> impl Iterator<Item = &ArcMeasures> {
        let is_bridge = |&place: &usize| self.arcs[place].kemeny_change.is_none();
        let score = |place: usize| match self.arcs[place].kemeny_change {
            Some(change) => Score::against(change, (self.kemeny + change.max(0.0)) / 2.0).falling(),
            None => Score::of(self.arcs[place].flow).falling(),
        };
        let places = 0..self.arcs.len();
        let mut order = ties::leaders(places.clone().filter(|it| !is_bridge(it)), count, score);
        if order.len() < count {
            order.extend(ties::leaders(places.filter(is_bridge), count - order.len(), score));
        }
        order.into_iter().map(|place| &self.arcs[place])
    }
}

impl Engine {
    /// Every arc from `source`, its loop included, with the share of all steps that follow it.
    pub(crate) fn flows_from(&self, source: usize) -> impl Iterator<Item = (usize, f64)> {
        let share = self.stationary()[source];
        self.walk().arc_chances(source).map(move |(to, chance)| (to, as_chance(share * chance)))
    }

    /// Every arc's measures. They are found once, in about the time of a selection.
    pub(crate) fn arcs(&self, progress: &Progress) -> Result<Arc<Arcs>, Error> {
        cached(&self.arcs, || self.weigh_arcs(progress).map(Arc::new)).cloned()
    }

    fn weigh_arcs(&self, progress: &Progress) -> Result<Arcs, Error> {
        let (walk, kemeny) = (self.walk(), self.kemeny(progress)?.value);
        progress.begin("Finding the bridges", 0)?;
        // A walk that jumps can do without any arc.
        let bridges = if walk.teleports() { Vec::new() } else { walk.graph().bridges() };
        let mut arcs = Vec::with_capacity(walk.graph().arc_count());
        for source in 0..walk.size() {
            let others = self.flows_from(source).filter(|arc| arc.0 != source);
            arcs.extend(others.map(|(target, flow)| ArcMeasures {
                source,
                target,
                flow,
                kemeny_change: None,
            }));
        }
        let mut to_come = bridges.iter().peekable();
        let is_open = |&place: &usize| {
            to_come.next_if_eq(&&(arcs[place].source, arcs[place].target)).is_none()
        };
        let open = (0..arcs.len()).filter(is_open).collect();

        let mut work = Unsettled { arcs, open, kemeny };
        work.settle(self, progress)?;
        Ok(Arcs { arcs: work.arcs, bridges: bridges.len(), kemeny })
    }

    /// K of the same walk on the graph without one arc.
    fn kemeny_without(&self, arc: &ArcMeasures, progress: &Progress) -> Result<f64, Error> {
        let walk = self.walk().without_arc(arc.source, arc.target)?;
        // With no memory to spare it keeps one set of factors, in place of this engine's.
        let effort = Effort { limit: MemoryLimit::Work(0), sampling: None };
        let engine = Self::new(&Factoriser::new(walk, effort, progress)?, progress)?;
        Ok(engine.kemeny(progress)?.value)
    }
}

/// The arcs while their changes are being found.
struct Unsettled {
    arcs: Vec<ArcMeasures>,
    /// The places of those that are no bridges and have no change yet, ascending.
    open: Vec<usize>,
    kemeny: f64,
}

impl Unsettled {
    fn settle(&mut self, engine: &Engine, progress: &Progress) -> Result<(), Error> {
        if self.open.is_empty() {
            return Ok(());
        }
        let centre = &engine.centred(progress)?.green;
        self.by_formula(centre, progress)?;

        if self.open.len() > ANALYSES_A_GROUND
            && let Some(precise) = engine.precise(centre.ground()[0], progress)?
        {
            self.by_precise_formula(engine, &precise, progress)?;
        }

        let (all, silent) = (self.open.len(), progress.silent());
        let report =
            |left: usize| progress.resume("Weighing the arcs that lost digits", all - left, all);
        let (mut credit, mut untried) = (WASTED_GROUNDS * ANALYSES_A_GROUND, 0);
        while self.open.len() > ANALYSES_A_GROUND && credit >= ANALYSES_A_GROUND {
            let mut sources = self.open.iter().map(|&place| self.arcs[place].source);
            let Some(ground) = sources.find(|&source| source >= untried) else { break };
            let left = self.open.len();
            report(left)?;
            self.by_formula(&*Green::new(&engine.equilibrium, &[ground], &silent)?, &silent)?;
            (credit, untried) = (credit + (left - self.open.len()) - ANALYSES_A_GROUND, ground + 1);
        }

        while let Some(place) = self.open.pop() {
            report(self.open.len() + 1)?;
            engine.release_factors();
            let without = engine.kemeny_without(&self.arcs[place], &silent)?;
            self.arcs[place].kemeny_change = Some(without - self.kemeny);
        }
        Ok(())
    }

    /// Settles the arcs that keep their digits with this ground.
    fn by_formula(&mut self, green: &Green, progress: &Progress) -> Result<(), Error> {
        let (walk, ceiling) = (green.walk(), green.ceiling);
        let stationary = &green.equilibrium.stationary[..];
        let by_stationary =
            |x: &[f64]| Vec::from_iter(x.iter().zip(stationary).map(|(x, share)| x * share));
        let times = |side: Side, x: &[f64]| match side {
            Side::Plain => green.times(side, by_stationary(x), progress),
            Side::Transposed => Ok(by_stationary(&green.times(side, x.to_vec(), progress)?)),
        };
        let factors = green.factors(progress)?;
        let degrees = walk.degrees();
        let mass: Vec<f64> = degrees.iter().map(|degree| degree / ceiling).collect();
        let on_arcs = factors.on_arcs(&mass, progress)?;
        let visits = Visits {
            walk,
            digits: green.factoriser().digits(),
            ceiling,
            stationary,
            degrees,
            on_arcs,
        };
        let formula = CutFormula::new(visits, &times, self.kemeny)?;
        self.take_changes(&|source| formula.changes_from(source));
        Ok(())
    }

    /// The same with twice the digits.
    fn by_precise_formula(
        &mut self,
        engine: &Engine,
        precise: &PreciseWalk,
        progress: &Progress,
    ) -> Result<(), Error> {
        let visits = Visits {
            walk: engine.walk(),
            digits: precise.digits,
            ceiling: 1.0,
            stationary: &precise.stationary,
            degrees: &precise.degrees,
            on_arcs: precise.inverse.on_arcs(progress)?,
        };
        let formula = CutFormula::new(visits, &|side, x| Ok(precise.visits(side, x)), self.kemeny)?;
        self.take_changes(&|source| formula.changes_from(source));
        Ok(())
    }

    /// Gives each open arc the change that `changes_from` its source has for it, if it has one.
    fn take_changes(&mut self, changes_from: &(dyn Fn(usize) -> Vec<Option<f64>> + Sync)) {
        let arcs = &self.arcs;
        let from_one_source = |places: &[usize]| {
            let source = arcs[places[0]].source;
            let earlier = arcs[..places[0]].iter().rev().take_while(|it| it.source == source);
            let first = places[0] - earlier.count();
            let changes = changes_from(source);
            places.iter().map(|place| changes[place - first]).collect::<Vec<_>>()
        };
        let by_source = self.open.par_chunk_by(|&a, &b| arcs[a].source == arcs[b].source);
        let changes: Vec<Option<f64>> = by_source.flat_map_iter(from_one_source).collect();
        self.open.iter().zip(changes).for_each(|(&place, it)| self.arcs[place].kemeny_change = it);
        self.open.retain(|&place| self.arcs[place].kemeny_change.is_none());
    }
}

pub(in crate::resistance) fn memory(sizes: &Sizes) -> Memory {
    /// Two entries of the inverse for each arc, and their copies.
    const INVERSE_BYTES_PER_ARC: usize = 40;
    /// The parts of the formula that belong to a row or a column, and the search for bridges.
    const VECTORS: usize = 14;
    let per_arc = size_of::<ArcMeasures>() + INVERSE_BYTES_PER_ARC;
    let kept = (per_arc * sizes.arcs) as f64 + sizes.vectors(VECTORS);
    Memory { kept, temporary: sizes.cost.squares_bytes, spare: 0.0 }
}
