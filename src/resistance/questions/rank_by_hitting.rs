//! H({j}), the mean steps to each single node for a walk that starts by demand, and their order.
//!
//! ```text
//! H({j}) = wᵀ·G·π/n + G_jj − (G·π)_j − (Gᵀ·w)_j/n
//! ```

use crate::estimate::{ERROR_BARS, Estimate, Estimates};
use crate::linalg::{Side, dot};
use crate::progress::Progress;
use crate::resistance::engine::green::{Green, cached};
use crate::resistance::{Engine, Error, Singles};
use crate::ties::{self, Score, TIE};

/// All of the formula except G_jj.
struct TimeFormula<'a> {
    /// wᵀ·G·π/n
    mean: f64,
    to_ground: &'a [f64],
    from_demand: &'a [f64],
}

impl<'a> TimeFormula<'a> {
    fn of(green: &'a Green, progress: &Progress) -> Result<Self, Error> {
        let (to_ground, from_demand) = green.both_ways(progress, |side| match side {
            Side::Plain => green.hitting(progress),
            Side::Transposed => green.demand_times(progress),
        })?;
        let mean = dot(&green.equilibrium.demand, to_ground) / to_ground.len() as f64;
        Ok(Self { mean, to_ground, from_demand })
    }

    fn taken_off(&self, j: usize) -> f64 {
        self.to_ground[j] + self.from_demand[j] / self.to_ground.len() as f64
    }
}

impl Engine {
    pub(super) fn hitting_ranking(&self, progress: &Progress) -> Result<&Singles, Error> {
        cached(&self.hitting_ranking, || {
            let (everyone, base) = (Vec::from_iter(0..self.walk().size()), self.base(progress)?);
            let formula = TimeFormula::of(&base, progress)?;
            let screened = base.diagonal_for(&|j| -formula.taken_off(j), progress)?;
            let times = self.times_to(&everyone, &base, &screened.diagonal, progress)?;
            let mut order = ties::order(everyone, |node| Score::of(times[node].value));
            let last_leader = times[screened.put_solved_first(&mut order)].value;
            // An unsolved node comes after the solved leaders, so it is given no better value than theirs.
            let raised = |time: Estimate| {
                if time.is_exact() {
                    time
                } else {
                    Estimate { value: time.value.max(last_leader), ..time }
                }
            };
            let values: Estimates = times.into_iter().map(raised).collect();
            let best = values[order[0]];
            let excess = |Estimate { value, error }| Estimate {
                value: if value <= best * (1.0 + TIE) { 0.0 } else { value - best },
                error: error.hypot(screened.error_of_best),
            };
            Ok(Singles {
                order: order.into(),
                excess: values.each().map(excess).collect(),
                values,
                leaders_in_doubt: screened.leaders_in_doubt,
            })
        })
    }

    /// H({j}) for each of `targets`, with its standard error.
    pub(crate) fn mean_hitting_times(
        &self,
        targets: &[usize],
        progress: &Progress,
    ) -> Result<Vec<Estimate>, Error> {
        if let Some(known) = self.hitting_ranking.get() {
            return Ok(targets.iter().map(|&it| known.values.at(it)).collect());
        }
        let base = self.base(progress)?;
        self.times_to(targets, &base, base.diagonal(progress)?, progress)
    }

    /// The same from the `base`, which has this `diagonal`.
    ///
    /// The formula cancels for a node that is soon met, but from which the ground is far. Then the
    /// ground moves to one of those, which settles that node and all that are near it.
    fn times_to(
        &self,
        targets: &[usize],
        base: &Green,
        diagonal: &Estimates,
        progress: &Progress,
    ) -> Result<Vec<Estimate>, Error> {
        let (mut times, mut unsettled) =
            (vec![Estimate::default(); targets.len()], Vec::from_iter(0..targets.len()));
        let mut settle = |green: &Green, diagonal: &Estimates| {
            let formula = TimeFormula::of(green, progress)?;
            unsettled.retain(|&place| {
                let Estimate { value: own, error } = diagonal.at(targets[place]);
                let time = (formula.mean + own) - formula.taken_off(targets[place]);
                times[place] = Estimate { value: time.max(0.0), error };
                !self.digits().is_accurate(time.max(ERROR_BARS * error), formula.mean + own)
            });
            let busier =
                |a: &usize, b: &usize| self.stationary()[*a].total_cmp(&self.stationary()[*b]);
            Ok::<_, Error>(unsettled.iter().map(|&place| targets[place]).max_by(busier))
        };
        let mut next_ground = settle(base, diagonal)?;
        while let Some(ground) = next_ground {
            let green = Green::new(&self.equilibrium, &[ground], progress)?;
            next_ground = settle(&green, green.diagonal(progress)?)?;
        }
        Ok(times)
    }
}
