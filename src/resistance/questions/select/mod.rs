//! G for a ground set X that grows a node at a time, without factoring for each.
//!
//! G_X is a factored G less a few rank-one [`terms`]. Grounding one more node v adds one:
//!
//! ```text
//! a = G_X·e_v      b = G_Xᵀ·e_v / a_v      G_{X+v} = G_X − a·bᵀ
//! ```
//!
//! The set's value and every node's gain follow it, in [`tracked`]. Where the diagonals are
//! sampled, [`screening`] solves for the nodes that matter.
//!
//! # What the subtractions cost
//!
//! Each entry of G_X is what remains of an entry of the factored G. So it is wrong by up to the
//! rounding of that first entry, its *size*, however small it has become. Every result here is
//! compared with the size that it inherits in this way, and X is factored again if too many digits have
//! cancelled. It is also factored again once the terms cost more time than that would, or when there is
//! no memory for another term.

mod memory;
mod screening;
mod share_form;
mod terms;
mod tracked;

use std::sync::Arc;

use crate::estimate::Estimate;
use crate::linalg::{Side, dot};
use crate::progress::Progress;
use crate::resistance::engine::digits::{Digits, as_chance, in_range};
use crate::resistance::engine::green::Green;
use crate::resistance::{Engine, Error, Objective, Reservation};
use crate::ties::{self, Score, TIE};
use screening::{Sampled, Screening, Solved};
use terms::{Term, Terms, terms_worth_keeping};
use tracked::Tracked;

pub(in crate::resistance) use memory::memory;
pub(crate) use share_form::{ShareForm, Tangent};
pub(crate) use tracked::Tracking;

/// A sampled X is sampled again once Ω(X) has fallen by this factor, if its error is then too wide.
/// Fresh samples would have an error smaller by about as much.
const RESAMPLED_FALL: f64 = 4.0;
/// That error is too wide above this share of Ω(X), which is where a warning would be given.
const RESAMPLED_ERROR: f64 = 0.01;

/// By how much the objective would fall if a node joined X.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gain {
    pub(crate) node: usize,
    pub(crate) value: f64,
    /// A number that the exact gain does not exceed.
    pub(crate) ceiling: f64,
}

/// One set X. It never changes, and clones share their numbers.
#[derive(Clone, Debug)]
pub(crate) struct Grounded {
    origin: Arc<Factored>,
    members: Vec<usize>,
    terms: Terms,
    tracked: Arc<Tracked>,
    solved: Solved,
    /// Whether sampling may have passed over a better node, at some pick on the way here.
    pub(crate) is_in_doubt: bool,
    totals: Totals,
}

/// The factored G, and how large the numbers were that everything since has been subtracted from.
#[derive(Debug)]
struct Factored {
    green: Arc<Green>,
    tracking: Tracking,
    /// What moving the ground added to the size of every entry.
    shift: f64,
    sizes: Arc<Tracked>,
    total_sizes: Totals,
    /// What was sampled of the factored G, if anything was.
    sampled: Option<Sampled>,
}

/// In steps.
#[derive(Clone, Copy, Debug)]
struct Totals {
    /// The objective's.
    value: f64,
    /// Ω(X), whatever the objective.
    resistance: f64,
}

impl Totals {
    fn of(tracked: &Tracked, green: &Green) -> Self {
        let demand = &green.equilibrium.demand;
        Self { value: tracked.value(demand), resistance: tracked.resistance(demand) }
    }
}

impl Grounded {
    /// X = `members`, which are distinct and at least one. One node costs a few solves, and more a factorisation.
    pub(crate) fn new(
        engine: &Engine,
        members: &[usize],
        tracking: Tracking,
        progress: &Progress,
    ) -> Result<Self, Error> {
        if let &[node] = members {
            let at_base = Self::from_green(engine.base(progress)?, tracking, progress)?;
            if at_base.members == members {
                return Ok(at_base);
            }
            if let Some(moved) = at_base.moved_to(node, progress)?.filter(Self::is_accurate) {
                return Ok(moved);
            }
        }
        Self::from_green(engine.green(members, progress)?, tracking, progress)
    }

    /// Does the long part of tracking ahead of the first node. It yields the ranking's diagonal too.
    pub(crate) fn prepare(
        engine: &Engine,
        tracking: Tracking,
        progress: &Progress,
    ) -> Result<(), Error> {
        Tracked::of(&*engine.base(progress)?, tracking, progress).map(drop)
    }

    fn from_green(
        green: Arc<Green>,
        tracking: Tracking,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let tracked = Arc::new(Tracked::of(&green, tracking, progress)?);
        let members = green.ground().to_vec();
        let mut totals = Totals::of(&tracked, &green);
        let sampled = Sampled::of(&green, tracking, progress)?;
        if let Some(Sampled { trace, .. }) = sampled {
            totals.resistance = trace.value;
            if tracking.objective() == Objective::Resistance {
                totals.value = trace.value;
            }
        }
        let solved = Solved::none_of(&green);
        let sizes = Arc::clone(&tracked);
        let origin = Factored { green, tracking, shift: 0.0, sizes, total_sizes: totals, sampled };
        Ok(Self {
            origin: Arc::new(origin),
            members,
            terms: Terms::default(),
            tracked,
            solved,
            is_in_doubt: false,
            totals,
        })
    }

    /// X and `more`, factored afresh.
    fn factored_with(&self, more: Option<usize>, progress: &Progress) -> Result<Self, Error> {
        let members: Vec<usize> = self.members.iter().copied().chain(more).collect();
        let green = Green::new(&self.green().equilibrium, &members, progress)?;
        Ok(Self {
            is_in_doubt: self.is_in_doubt,
            ..Self::from_green(green, self.origin.tracking, progress)?
        })
    }

    /// From a factored G grounded at one node, G grounded at v instead, if there is memory for that.
    /// It is two terms: G_ij − (G_iv − G_vv) − G_vj.
    fn moved_to(mut self, node: usize, progress: &Progress) -> Result<Option<Self>, Error> {
        let (Some(first_memory), Some(second_memory)) = (self.reserve_term(), self.reserve_term())
        else {
            return Ok(None);
        };
        let green = Arc::clone(self.green());
        let (mut column, row) =
            green.both_ways(progress, |side| green.column(side, node, progress))?;
        let (shift, ones) = (column[node], || vec![1.0; green.walk().size()]);
        column.iter_mut().for_each(|entry| *entry -= shift);
        self.members.clear();
        self = self.less(Term { a: column, b: ones() }, None, first_memory, progress)?;
        self = self.less(Term { a: ones(), b: row }, Some(node), second_memory, progress)?;

        // G_vv was added to every entry on the way.
        let sizes = Arc::new(self.origin.sizes.shifted(shift, &green, progress)?);
        let (tracking, total_sizes) = (self.origin.tracking, Totals::of(&sizes, &green));
        let sampled = self.origin.sampled.clone();
        self.origin = Arc::new(Factored { green, tracking, shift, sizes, total_sizes, sampled });
        Ok(Some(self))
    }

    /// X with `node` added, and the gain from that.
    pub(crate) fn with(&self, node: usize, progress: &Progress) -> Result<(Self, f64), Error> {
        let Some((term, gain)) = self.term_for(node, progress)? else {
            return self.factored_with(None, progress)?.with(node, progress);
        };
        let cost = self.green().factoriser().cost();
        let is_worth_a_term = self.terms.len() < terms_worth_keeping(term.a.len(), cost);
        let by_term = match self.reserve_term().filter(|_| is_worth_a_term) {
            Some(memory) => {
                Some(self.less(term, Some(node), memory, progress)?).filter(Self::is_accurate)
            }
            None => None,
        };
        let larger = by_term.map_or_else(|| self.factored_with(Some(node), progress), Ok)?;
        Ok((larger, self.reported(gain)?))
    }

    /// The term that grounds `node`, and its gain in steps. `None` if earlier terms have
    /// cost the gain its digits.
    fn term_for(&self, node: usize, progress: &Progress) -> Result<Option<(Term, f64)>, Error> {
        let (green, objective) = (self.green(), self.objective());
        let ((a, a_sizes), (mut b, row_sizes)) = green.both_ways(progress, |side| {
            let kept = self.solved.column(side, node);
            let factored = kept.map_or_else(|| green.column_closely(side, node, progress), Ok)?;
            let sizes: Vec<f64> = factored.iter().map(|entry| entry + self.origin.shift).collect();
            Ok((self.without_terms(side, factored, |factor| factor[node]), sizes))
        })?;
        let (pivot, pivot_size) = (a[node], self.origin.sizes.diagonal[node]);
        b.iter_mut().for_each(|entry| *entry /= pivot);
        let of_term = |a: &[f64], b: &[f64]| objective.of_term(&green.equilibrium, a, b);
        let gain = of_term(&a, &b);

        // The gain is linear in the column a, linear in the row, and inversely as the pivot. So its
        // error is the sum of the errors that these three bring, each by its own size. Where both
        // the column and the row have cancelled, the row counts as large as it could truly be.
        let row_error = self.digits().rounding / pivot.abs();
        let most_b: Vec<f64> =
            b.iter().zip(&row_sizes).map(|(b, size)| b.abs() + row_error * size).collect();
        let from_column = of_term(&a_sizes, &most_b);
        let over_pivot = pivot.recip();
        let from_row =
            of_term(&a.iter().map(|a| (a * over_pivot).abs()).collect::<Vec<_>>(), &row_sizes);
        let from_pivot = gain * (pivot_size / pivot);
        let keeps_digits = self.digits().is_accurate(pivot, pivot_size)
            && self.digits().is_accurate(gain, from_column + from_row + from_pivot);
        Ok((keeps_digits || self.terms.is_empty()).then_some((Term { a, b }, gain)))
    }

    fn reserve_term(&self) -> Option<Reservation> {
        self.green().factoriser().reserve(16.0 * self.green().walk().size() as f64)
    }

    /// G_X less a term, which grounds `node` if one is given.
    fn less(
        &self,
        term: Term,
        node: Option<usize>,
        memory: Reservation,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let times = |side: Side, x: &[f64]| self.times(side, x, progress);
        let mut tracked = self.tracked.less(&term, self.green(), times, progress)?;
        let members: Vec<usize> = self.members.iter().copied().chain(node).collect();
        let mut totals = None;
        if self.origin.sampled.is_some() {
            // A sampled entry can fall below zero, and the totals follow the term, which is exact.
            let equilibrium = &self.green().equilibrium;
            for (node, own) in tracked.diagonal.iter_mut().enumerate().filter(|it| *it.1 <= 0.0) {
                *own = equilibrium.least_commute(node);
            }
            let by_term = |objective: Objective| objective.of_term(equilibrium, &term.a, &term.b);
            let value = self.totals.value - by_term(self.objective());
            totals = Some(Totals {
                value,
                resistance: self.totals.resistance - by_term(Objective::Resistance),
            });
        }
        members.iter().for_each(|&member| tracked.ground(member));
        Ok(Self {
            origin: Arc::clone(&self.origin),
            members,
            terms: self.terms.and(term, memory),
            totals: totals.unwrap_or_else(|| Totals::of(&tracked, self.green())),
            tracked: Arc::new(tracked),
            solved: self.solved.after(node),
            is_in_doubt: self.is_in_doubt,
        })
    }

    /// G_X·x or G_Xᵀ·x
    fn times(&self, side: Side, x: &[f64], progress: &Progress) -> Result<Vec<f64>, Error> {
        let factored = self.green().times(side, x.to_vec(), progress)?;
        Ok(self.without_terms(side, factored, |factor| dot(factor, x)))
    }

    /// Turns a product of the factored G with some x into one of G_X. `times_x` is the dot product with x.
    fn without_terms(
        &self,
        side: Side,
        mut product: Vec<f64>,
        times_x: impl Fn(&[f64]) -> f64,
    ) -> Vec<f64> {
        self.terms.subtract(side, &mut product, times_x);
        self.members.iter().for_each(|&member| product[member] = 0.0);
        product
    }

    /// Whether both totals keep the promise, and no node outside X has cancelled away altogether.
    fn is_accurate(&self) -> bool {
        let (diagonal, sizes) = (&self.tracked.diagonal, self.origin.total_sizes);
        let outside = diagonal.len() - self.members.len();
        let error = self.trace_error();
        if error > RESAMPLED_ERROR * self.totals.resistance
            && sizes.resistance > RESAMPLED_FALL * self.totals.resistance
        {
            return false;
        }
        outside == 0
            || (diagonal.iter().filter(|&&entry| entry > 0.0).count() == outside
                && self.digits().is_accurate(self.totals.resistance, sizes.resistance)
                && self.digits().is_accurate(self.totals.value, sizes.value))
    }

    /// The `allowed` node of largest gain. If the `gains` are too uncertain to tell which that is,
    /// X is factored afresh and they are renewed.
    pub(crate) fn best_addition(
        &mut self,
        gains: &mut Vec<Gain>,
        allowed: impl Fn(usize) -> bool,
        progress: &Progress,
    ) -> Result<Option<usize>, Error> {
        loop {
            let screening = self.solve_contenders(gains, &allowed, progress)?;
            let open =
                gains.iter().filter(|it| allowed(it.node) && !self.solved.is_sampled(it.node));
            let best = open.clone().fold(0.0, |best, gain| gain.value.max(best));
            let contenders: Vec<&Gain> =
                open.filter(|it| it.ceiling >= best * (1.0 - TIE)).collect();
            let allowed_error = self.digits().rounding * self.digits().most_cancellation * best;
            let is_accurate = contenders.iter().all(|it| it.ceiling - it.value <= allowed_error);
            if self.terms.is_empty() || (is_accurate && screening != Screening::Stale) {
                self.is_in_doubt |= screening != Screening::Settled;
                let score = |place: usize| Score::of(contenders[place].value).falling();
                return Ok(ties::first(0..contenders.len(), score).map(|it| contenders[it].node));
            }
            *self = self.factored_with(None, progress)?;
            *gains = self.gains();
        }
    }

    /// The gains of the nodes outside X, in id order. Gains must be tracked.
    pub(crate) fn gains(&self) -> Vec<Gain> {
        let diagonal = &self.tracked.diagonal;
        let (mut gains, gain) = (Vec::with_capacity(diagonal.len()), self.gain_by_node());
        for node in (0..diagonal.len()).filter(|&node| diagonal[node] > 0.0) {
            gains.push(gain(node));
        }
        gains
    }

    /// The gain of a node outside X. Gains must be tracked.
    pub(crate) fn gain(&self, node: usize) -> Gain {
        self.gain_by_node()(node)
    }

    /// [`gain`](Self::gain), with all that the nodes share looked up once.
    #[inline(always)]
    fn gain_by_node(&self) -> impl Fn(usize) -> Gain {
        let (tracked, sizes, green) = (&*self.tracked, &*self.origin.sizes, &**self.green());
        let (unit, rounding) = (self.steps_per_unit(), self.digits().rounding);
        #[inline(always)]
        move |node| {
            let (gain, size) = tracked.gain(node, sizes, green);
            let most =
                if self.solved.is_sampled(node) { self.most_of_sampled(node, gain) } else { gain };
            Gain { node, value: gain / unit, ceiling: (most + rounding * size) / unit }
        }
    }

    /// The objective's value.
    pub(crate) fn value(&self) -> Result<Estimate, Error> {
        Ok(Estimate { value: self.reported(self.totals.value)?, error: self.value_error() })
    }

    /// A number that the exact value is not below.
    pub(crate) fn value_floor(&self) -> f64 {
        let rounding = self.digits().rounding * self.origin.total_sizes.value;
        let value = (self.totals.value - rounding) / self.steps_per_unit();
        Estimate { value, error: self.value_error() }.lowest()
    }

    /// The standard error of Ω(X), in steps. The terms are solved, so it is that of the factored G.
    fn trace_error(&self) -> f64 {
        self.origin.sampled.as_ref().map_or(0.0, |sampled| sampled.trace.error)
    }

    fn value_error(&self) -> f64 {
        match self.objective() {
            Objective::Resistance => self.trace_error() / self.green().walk().volume(),
            // H(X) needs only solves.
            Objective::Hitting => 0.0,
        }
    }

    /// Ω(X)
    pub(crate) fn resistance(&self) -> Result<Estimate, Error> {
        let walk = self.green().walk();
        let error = self.trace_error() / walk.volume();
        Ok(Estimate { value: walk.in_ohms(self.totals.resistance)?, error })
    }

    /// Ω(i,X) by node. The largest of them are accurate; the smallest may have lost digits.
    pub(crate) fn node_resistances(&self) -> impl Iterator<Item = f64> {
        self.tracked.diagonal.iter().map(|steps| steps / self.green().walk().volume())
    }

    /// For each member in turn, the part of all demand whose walk meets it before any other.
    ///
    /// Those walks spend G_Xᵀ·w/mass in the nodes outside X, and the shares are what flows from there.
    pub(crate) fn shares(&self, progress: &Progress) -> Result<Vec<f64>, Error> {
        let (green, equilibrium) = (self.green(), &self.green().equilibrium);
        let (demand, size) = (&equilibrium.demand, equilibrium.demand.len() as f64);
        let arriving = |mut times: Vec<f64>| -> Vec<f64> {
            times.iter_mut().zip(&equilibrium.mass).for_each(|(time, mass)| *time /= mass);
            self.members.iter().for_each(|&member| times[member] = 0.0);
            green.walk().inflow_at(&self.members, &times)
        };
        let factored = green.demand_times(progress)?;
        let sizes = arriving(factored.iter().map(|it| it + size * self.origin.shift).collect());
        // An iterated term is accurate only beside its largest entry, which these sizes do not allow for.
        let is_accurate = self.origin.sampled.is_none()
            && sizes.iter().all(|&it| self.digits().is_accurate(size, it));
        let times = if self.terms.is_empty() || is_accurate {
            self.without_terms(Side::Transposed, factored.to_vec(), |it| dot(it, demand))
        } else {
            Green::new(equilibrium, &self.members, progress)?.demand_times(progress)?.to_vec()
        };
        let share =
            |(&member, arriving): (&usize, f64)| as_chance((demand[member] + arriving) / size);
        Ok(self.members.iter().zip(arriving(times)).map(share).collect())
    }

    /// Whether keeping both costs only one factorisation's memory.
    pub(crate) fn shares_factors_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(self.green(), other.green())
    }

    /// A number of steps in the objective's own unit.
    fn reported(&self, steps: f64) -> Result<f64, Error> {
        match self.objective() {
            Objective::Resistance => self.green().walk().in_ohms(steps),
            Objective::Hitting => in_range(steps, "a hitting time"),
        }
    }

    fn steps_per_unit(&self) -> f64 {
        self.objective().steps_per_unit(&self.green().equilibrium)
    }

    fn objective(&self) -> Objective {
        self.origin.tracking.objective()
    }

    fn digits(&self) -> Digits {
        self.green().factoriser().digits()
    }

    fn green(&self) -> &Arc<Green> {
        &self.origin.green
    }
}
