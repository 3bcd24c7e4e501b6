//! Ω(X) against the size of X, for several strategies.

use std::sync::Arc;

use super::baselines::{min_res, random, steps_along, top_degree};
use super::optimum::{Deadline, optimum};
use super::outcome::resistance_of;
use super::{Error, Request, Step, Stepper, Strategy};
use crate::progress::Progress;
use crate::resistance::Analysis;

/// The random curve is the mean of this many draws.
pub(crate) const RANDOM_DRAWS: usize = 10;

/// Ω(X) at sizes 1..=k for one strategy. `None` where the optimum was not proved.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Curve {
    pub(crate) strategy: Strategy,
    pub(crate) resistance: Vec<Option<f64>>,
}

/// One curve for each of `strategies`. Every curve starts with the pins, in their order.
pub(crate) fn compare(
    analysis: &Arc<Analysis>,
    strategies: &[Strategy],
    request: &Request,
    progress: &Progress,
) -> Result<Vec<Curve>, Error> {
    let request = &request.checked(analysis.graph())?;
    let needs_greedy =
        strategies.iter().any(|strategy| matches!(strategy, Strategy::Greedy | Strategy::Optimum));
    let greedy = needs_greedy.then(|| Stepper::run(analysis, request, progress)).transpose()?;
    let values =
        |steps: &[Step]| steps.iter().map(|step| Some(step.resistance)).collect::<Vec<_>>();
    let along =
        |nodes: Vec<usize>| steps_along(analysis, &nodes, progress).map(|steps| values(&steps));

    let curve = |&strategy: &Strategy| {
        let resistance = match (strategy, &greedy) {
            (Strategy::Greedy, Some(greedy)) => values(greedy.steps()),
            (Strategy::Optimum, Some(greedy)) => optima(analysis, request, greedy, progress)?,
            (Strategy::TopDegree, _) => along(top_degree(analysis, request))?,
            (Strategy::MinRes, _) => along(min_res(analysis, request, progress)?)?,
            _ => random_means(analysis, request, progress)?,
        };
        Ok(Curve { strategy, resistance })
    };
    strategies.iter().map(curve).collect()
}

fn optima(
    analysis: &Arc<Analysis>,
    request: &Request,
    greedy: &Stepper,
    progress: &Progress,
) -> Result<Vec<Option<f64>>, Error> {
    let deadline = Deadline::after(request.time_limit);
    let at_size = |k: usize| {
        let request = Request {
            k,
            pinned: request.pinned.iter().copied().take(k).collect(),
            ..request.clone()
        };
        let best = optimum(analysis, &request, greedy.answer(&request), &deadline, progress)?;
        Ok(best.is_optimal().then(|| resistance_of(&best.steps)))
    };
    (1..=request.k).map(at_size).collect()
}

fn random_means(
    analysis: &Analysis,
    request: &Request,
    progress: &Progress,
) -> Result<Vec<Option<f64>>, Error> {
    let mut means = vec![0.0; request.k];
    for draw in 0..RANDOM_DRAWS {
        progress.resume("Drawing random groups", draw, RANDOM_DRAWS)?;
        let steps = steps_along(analysis, &random(analysis, request, draw), &progress.silent())?;
        means
            .iter_mut()
            .zip(steps)
            .for_each(|(mean, step)| *mean += step.resistance / RANDOM_DRAWS as f64);
    }
    Ok(means.into_iter().map(Some).collect())
}
