//! The numbers that are reported of X: its value, and its members' shares.

use super::Grounded;
use crate::estimate::Estimate;
use crate::linalg::{Side, dot};
use crate::progress::Progress;
use crate::resistance::engine::digits::as_chance;
use crate::resistance::engine::green::Green;
use crate::resistance::{Error, Objective};

impl Grounded {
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
    pub(super) fn trace_error(&self) -> f64 {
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
}
