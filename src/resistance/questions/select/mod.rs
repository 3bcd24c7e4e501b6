//! G for a ground set X that grows a node at a time, without factoring for each.
//!
//! G_X is a factored G less a few rank-one [`terms`]. [`adding`] one more node v adds one:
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

mod adding;
mod gains;
mod memory;
mod screening;
mod share_form;
mod terms;
mod tracked;
mod values;

use std::sync::Arc;

use crate::progress::Progress;
use crate::resistance::engine::digits::{Digits, in_range};
use crate::resistance::engine::green::Green;
use crate::resistance::{Engine, Error, Objective};
use screening::{Sampled, Solved};
use terms::Terms;
use tracked::Tracked;

pub(crate) use gains::Gain;
pub(in crate::resistance) use memory::memory;
pub(crate) use share_form::{ShareForm, Tangent};
pub(crate) use tracked::Tracking;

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
