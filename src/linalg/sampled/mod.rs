//! The solver for estimates. It eliminates the cheap nodes exactly, and keeps the core sparse.
//!
//! Eliminating the cheap nodes removes the paths and small pockets that sampling is worst at. It leaves
//!
//! ```text
//! Z = Z_near + E·Z_core·F
//! ```
//!
//! where Z_near has the core as its ground, and E and F are the sparse factors.
//!
//! | to do this on the core | see |
//! |---|---|
//! | solve | [`core`], which runs [`krylov`] around [`multigrid`] on a [`chain`], after a [`trial`] |
//! | estimate the diagonals | [`diagonal`] and [`squares`], which draw [`samples`] and deflate [`modes`] |

mod aggregates;
mod balance;
mod chain;
mod core;
mod diagonal;
mod krylov;
mod modes;
mod multigrid;
mod samples;
mod squares;
mod sweeps;
mod trial;

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use self::core::{Accuracy, Core, Mixing, UntriedCore};
use super::pivots::{self, Peeled, PivotLayout};
use super::plan::Ending;
use super::rows::AlignedRows;
use super::selected::Selected;
use super::solver::{Balance, Diagonal, LANES, Layout, Solver};
use super::sparse::{Permutation, Weights};
use super::{Cost, Dual, ITERATED_ERROR, Product, Side, SolveError};
use crate::estimate::Estimates;
use crate::progress::{Cancelled, Progress};

/// How many vectors are iterated together. They fill one cache line, which is what a sweep waits for.
const WIDTH: usize = 8;
/// No more blocks than this are worked on at once, so that memory does not grow with the threads.
const MOST_BLOCKS: usize = 4;
/// A node is eliminated exactly if that joins no more pairs of its neighbours than this.
const CHEAP_PAIRS: usize = 64;
/// Elimination ends once it has added this many arcs, since every later sweep pays for them.
const MOST_ADDED_ARCS: usize = 1 << 18;
/// The deflated modes hold at most this many numbers (128 MB), unless one pilot's worth is more.
const MODE_ENTRIES: usize = 1 << 24;
/// At most this many modes are deflated. They then cost about twenty times as much as the samples.
const MOST_MODES: usize = 256;
/// About how many sweeps of the core one solve takes.
const USUAL_SWEEPS: f64 = 40.0;
/// One arc of a sweep takes about as long as this many operations on a vector.
const ARC_FLOPS: f64 = 8.0;
/// An answer from a solve has this accuracy.
const ANSWER: Accuracy = Accuracy::Uniform(ITERATED_ERROR);

/// A block of probes, or of what follows from them.
type Probes = AlignedRows<WIDTH>;

/// How the diagonals are sampled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sampling {
    pub(crate) samples: usize,
    pub(crate) seed: u64,
    /// Whether to sample even where the exact answer is cheaper, as the sampler's own tests must.
    pub(crate) is_forced: bool,
}

impl Sampling {
    pub(crate) fn new(samples: usize, seed: u64) -> Self {
        Self { samples, seed, is_forced: false }
    }
}

#[derive(Debug)]
pub(super) struct SampledLayout {
    pivots: Arc<PivotLayout>,
    sampling: Sampling,
    balance: OnceLock<Balance>,
    /// How the walk mixed for the first ground.
    mixing: OnceLock<Mixing>,
    /// The work for the first ground, from when it was [tried](Self::is_fast) until it is wanted.
    first: Mutex<Option<FirstGround>>,
}

#[derive(Debug)]
struct FirstGround {
    grounded: Vec<bool>,
    peeled: Peeled,
    core: Core,
}

#[derive(Debug)]
struct SampledSolver {
    layout: Arc<SampledLayout>,
    peeled: Peeled,
    core: Core,
    diagonal: OnceLock<Diagonal>,
    /// The modes that were deflated for the diagonal, until the squares take them over.
    modes: Mutex<Option<modes::Modes>>,
}

impl SampledLayout {
    pub(super) fn new(
        weights: &Weights,
        sampling: Sampling,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let most_arcs = weights.pattern.entries() + MOST_ADDED_ARCS;
        let pivots =
            Arc::new(pivots::order_cheap_nodes(weights, CHEAP_PAIRS, most_arcs, progress)?);
        Ok(Self {
            pivots,
            sampling,
            balance: OnceLock::new(),
            mixing: OnceLock::new(),
            first: Mutex::default(),
        })
    }

    pub(super) fn core_size(&self) -> usize {
        self.pivots.core().len()
    }

    /// Whether the walk mixes fast with these nodes as the `ground`. If so, the work is kept for that
    /// ground's solver.
    pub(super) fn is_fast(
        &self,
        ground: &[usize],
        progress: &Progress,
    ) -> Result<bool, SolveError> {
        let grounded = self.order().marking(ground);
        let (peeled, untried) = self.peel(&grounded, progress)?;
        let Ok(core) = untried.if_fast(progress)? else {
            self.mixing.get_or_init(|| Mixing::Slow);
            return Ok(false);
        };
        *lock(&self.first) = Some(FirstGround { grounded, peeled, core });
        Ok(true)
    }

    /// Does the work of the solver for this `ground` now, to learn whether it can be done.
    pub(super) fn prepare(&self, ground: &[usize], progress: &Progress) -> Result<(), SolveError> {
        let first = self.ground(self.order().marking(ground), progress)?;
        *lock(&self.first) = Some(first);
        Ok(())
    }

    fn ground(&self, grounded: Vec<bool>, progress: &Progress) -> Result<FirstGround, SolveError> {
        let (peeled, untried) = self.peel(&grounded, progress)?;
        let core = untried.ready(self.mixing.get().copied(), progress)?;
        self.mixing.get_or_init(|| core.mixing);
        Ok(FirstGround { grounded, peeled, core })
    }

    fn peel(
        &self,
        grounded: &[bool],
        progress: &Progress,
    ) -> Result<(Peeled, UntriedCore), Cancelled> {
        let (peeled, arcs, leaks) = Arc::clone(&self.pivots).peel(grounded, progress)?;
        progress.begin("Preparing the iteration", 0)?;
        let balance = self.balance.get().map(|balance| &balance.y[self.pivots.core()]);
        Ok((peeled, UntriedCore::new(arcs, leaks, balance)))
    }
}

fn blocks_in_hand() -> usize {
    rayon::current_num_threads().min(MOST_BLOCKS)
}

/// How many modes may be deflated on a core of this many nodes: a whole number of pilots.
fn most_modes(core: usize) -> usize {
    let pilot = diagonal::PILOT_BLOCKS * WIDTH;
    (MODE_ENTRIES / core / pilot).clamp(1, MOST_MODES / pilot) * pilot
}

fn lock<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Layout for SampledLayout {
    fn order(&self) -> &Permutation {
        self.pivots.order()
    }

    fn weights(&self) -> &Weights {
        self.pivots.weights()
    }

    fn longest_chain(&self) -> usize {
        self.pivots.longest_chain()
    }

    fn cost(&self) -> Cost {
        let size = self.weights().size() as f64;
        let core = self.core_size() as f64;
        let entries = self.pivots.sparse_entries() as f64;
        let arcs = self.pivots.most_core_arcs() as f64;
        let solve_flops = USUAL_SWEEPS * ARC_FLOPS * arcs + 8.0 * (entries + size);
        // The chain has 12 bytes an arc each way. Coarse levels take up to one and a half times that.
        let bytes_per_arc = if self.mixing.get() == Some(&Mixing::Slow) { 60.0 } else { 24.0 };
        let modes = most_modes(self.core_size()) as f64;
        let factor_bytes = 8.0 * (entries + 6.0 * size) + bytes_per_arc * arcs + 120.0 * core;
        // A block in hand has three vectors over all positions, and seven on the core.
        let blocks = blocks_in_hand().max(diagonal::PILOT_BLOCKS) as f64;
        let in_blocks = blocks * 8.0 * WIDTH as f64 * (3.0 * size + 7.0 * core);
        let work_bytes = in_blocks + 8.0 * (entries + 8.0 * size + modes * core);
        Cost {
            // A factorisation is mostly the sampling that follows it.
            factor_flops: 20.0 * self.sampling.samples as f64 * solve_flops,
            solve_flops,
            plan_bytes: self.pivots.cost().plan_bytes + 24.0 * size,
            factor_bytes,
            work_bytes,
            squares_bytes: work_bytes + 24.0 * entries + 8.0 * modes * (size - core),
            ending: Ending::Finished,
        }
    }

    fn is_sampled(&self) -> bool {
        true
    }

    fn learn(&self, balance: Balance) {
        self.balance.get_or_init(|| balance);
    }

    fn solver(
        self: Arc<Self>,
        grounded: &[bool],
        progress: &Progress,
    ) -> Result<Box<dyn Solver>, SolveError> {
        let prepared = lock(&self.first).take().filter(|first| first.grounded == grounded);
        let FirstGround { peeled, core, .. } = match prepared {
            Some(first) => first,
            None => self.ground(grounded.to_vec(), progress)?,
        };
        let (diagonal, modes) = Default::default();
        Ok(Box::new(SampledSolver { layout: self, peeled, core, diagonal, modes }))
    }
}

impl SampledSolver {
    /// x ← Z·x or Zᵀ·x, where `on_core` does the same for the core.
    fn around_core<const W: usize>(
        &self,
        side: Side,
        x: &mut [[f64; W]],
        on_core: impl FnOnce(&mut [[f64; W]]) -> Result<(), SolveError>,
    ) -> Result<(), SolveError> {
        self.peeled.to_core(side, x);
        on_core(&mut x[self.layout.pivots.core()])?;
        self.peeled.out_of_core(side, x);
        Ok(())
    }

    /// E·x by position: for each node, the mean of x where its walk first meets the core.
    fn lifted<const W: usize>(&self, x: &[[f64; W]]) -> AlignedRows<W> {
        let on_core = self.layout.pivots.core();
        let mut lifted = AlignedRows::zeros(on_core.end);
        lifted[on_core].copy_from_slice(x);
        self.peeled.lift(Side::Plain, &mut lifted);
        lifted
    }
}

impl Solver for SampledSolver {
    fn rebalanced(mut self: Box<Self>, progress: &Progress) -> Result<Box<dyn Solver>, SolveError> {
        if let Some(balance) = self.layout.balance.get() {
            self.core = self.core.rebalanced(&balance.y[self.layout.pivots.core()], progress)?;
        }
        Ok(self)
    }

    /// Samples of single entries are too rough to tell the arcs apart.
    fn on_arcs(
        &self,
        _mass: &[f64],
        _progress: &Progress,
    ) -> Result<Selected<'_, Dual>, SolveError> {
        Err(SolveError::Unsettled)
    }

    fn entries_on_arcs(&self, _progress: &Progress) -> Result<Selected<'_, f64>, SolveError> {
        Err(SolveError::Unsettled)
    }

    fn determinant(&self) -> Option<Product> {
        None
    }

    fn solve(&self, side: Side, x: &mut [f64], progress: &Progress) -> Result<(), SolveError> {
        let on_core = |x: &mut [[f64; 1]]| self.core.solve(side, x, ANSWER, progress);
        self.around_core(side, x.as_chunks_mut().0, on_core)
    }

    fn solve_closely(
        &self,
        side: Side,
        x: &mut [f64],
        progress: &Progress,
    ) -> Result<(), SolveError> {
        let on_core =
            |x: &mut [[f64; 1]]| self.core.solve_closely(side, x.as_flattened_mut(), progress);
        self.around_core(side, x.as_chunks_mut().0, on_core)
    }

    fn solve_block(
        &self,
        side: Side,
        x: &mut [[f64; LANES]],
        progress: &Progress,
    ) -> Result<(), SolveError> {
        self.around_core(side, x, |x| {
            let part = |part: usize| {
                let mut lanes = Probes::from_fn(x.len(), |row| x[row].as_chunks().0[part]);
                self.core.solve(side, &mut lanes, ANSWER, progress).map(|()| lanes)
            };
            for (part, solved) in samples::each_block(LANES / WIDTH, &part)?.into_iter().enumerate()
            {
                for (all, &lanes) in x.iter_mut().zip(&*solved) {
                    all.as_chunks_mut().0[part] = lanes;
                }
            }
            Ok(())
        })
    }

    fn diagonal(&self, progress: &Progress) -> Result<Diagonal, SolveError> {
        if let Some(diagonal) = self.diagonal.get() {
            return Ok(diagonal.clone());
        }
        let (diagonal, modes) = self.sample_diagonal(progress)?;
        *lock(&self.modes) = Some(modes);
        Ok(self.diagonal.get_or_init(|| diagonal).clone())
    }

    fn diagonals(
        &self,
        mass: &[f64],
        progress: &Progress,
    ) -> Result<(Diagonal, Estimates), SolveError> {
        let kept = lock(&self.modes).take();
        let (diagonal, modes) = match self.diagonal.get().zip(kept) {
            Some((diagonal, modes)) => (diagonal.clone(), modes),
            // Earlier squares, perhaps cancelled, may have used up the modes.
            None => self.sample_diagonal(progress)?,
        };
        let squares = self.sample_squares(mass, modes.into_blocks(), progress)?;
        Ok((self.diagonal.get_or_init(|| diagonal).clone(), squares))
    }
}
