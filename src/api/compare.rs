//! How the strategies fare at each size of group.

use serde::Serialize;

use super::{Analysis, Curve, Error, Objective, SelectOptions, Strategy};
use crate::estimate::Estimate;
use crate::selection;

/// The objective at sizes 1 to k, for several strategies.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The largest size.
    pub k: usize,
    /// What the groups were chosen to lower.
    pub objective: Objective,
    /// One curve for each strategy. That of [`Strategy::Random`] is the mean of ten draws.
    pub strategies: Vec<Curve>,
    #[serde(skip)]
    pub(crate) seed: u64,
}

impl Analysis {
    /// A curve for each of `strategies`, in that order, in place of the one that `options` name.
    /// The time limit covers the search for the optimum at all sizes together.
    ///
    /// ```
    /// use ohmscope::{Analysis, Network, SelectOptions, Strategy};
    ///
    /// let analysis = Analysis::new(&Network::example());
    /// let both = analysis.compare(&[Strategy::Greedy, Strategy::MinRes], &SelectOptions::new(4))?;
    /// assert!(both.strategies[0].value[3] < both.strategies[1].value[3]);
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn compare(
        &self,
        strategies: &[Strategy],
        options: &SelectOptions,
    ) -> Result<Comparison, Error> {
        let request = options.resolve(&self.network)?;
        self.allow_strategies(strategies)?;
        let (job, bytes) = request.job(strategies, self.graph().node_count());
        let curves =
            selection::compare(self.engine(job, bytes)?, strategies, &request, &self.progress);
        let mut curves = curves.map_err(Error::of_selection)?;
        let last =
            |curve: &Curve| curve.value.last()?.zip(curve.value_error.as_ref()?.last().copied());
        if let Some((value, error)) = curves.first().and_then(last) {
            self.check_width("the group resistance", Estimate { value, error });
        }
        if self.network.samples().is_none() {
            curves
                .iter_mut()
                .for_each(|curve| (curve.resistance_error, curve.value_error) = (None, None));
        }
        Ok(Comparison {
            k: request.k,
            objective: request.objective,
            strategies: curves,
            seed: request.seed,
        })
    }
}
