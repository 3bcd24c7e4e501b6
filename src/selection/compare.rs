//! The objective against the size of the group, for several strategies.

use std::sync::Arc;

use super::baselines::{best_alone, picks_along, random, top_degree};
use super::history::History;
use super::optimum::{Deadline, Otherwise, SEARCHING, optimum};
use super::outcome::is_settled;
use super::{Error, Pick, Request, Shortage, Stepper, Strategy};
use crate::estimate::Estimate;
use crate::progress::Progress;
use crate::resistance::Engine;

/// The random curve is the mean of this many draws.
pub(crate) const RANDOM_DRAWS: usize = 10;

/// One strategy at sizes 1..=k. `None` where the optimum was not proved.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Curve {
    /// The rule that chose the groups.
    pub strategy: Strategy,
    /// Ω(X) for each size, whatever the objective.
    pub resistance: Vec<Option<f64>>,
    /// The objective's value for each size.
    pub value: Vec<Option<f64>>,
    /// For an estimate, the standard errors of `resistance`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resistance_error: Option<Vec<f64>>,
    /// For an estimate, the standard errors of `value`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value_error: Option<Vec<f64>>,
    /// Why the optimum was not proved at the first size where it was not.
    #[serde(skip)]
    pub(crate) shortage: Option<Shortage>,
}

impl Curve {
    fn along(strategy: Strategy, picks: &[Pick]) -> Self {
        Self {
            strategy,
            resistance: picks.iter().map(|pick| Some(pick.resistance.value)).collect(),
            value: picks.iter().map(|pick| Some(pick.value.value)).collect(),
            resistance_error: Some(picks.iter().map(|pick| pick.resistance.error).collect()),
            value_error: Some(picks.iter().map(|pick| pick.value.error).collect()),
            shortage: None,
        }
    }
}

/// One curve for each of `strategies`. Every curve starts with the pins, in their order.
pub(crate) fn compare(
    engine: &Arc<Engine>,
    strategies: &[Strategy],
    request: &Request,
    progress: &Progress,
) -> Result<Vec<Curve>, Error> {
    let request = &request.checked(engine.graph())?;
    let run_greedy =
        || Stepper::run(engine, request, request.horizon(), progress).map(|it| it.finish().0);
    let mut greedy = None;
    let curve = |&strategy: &Strategy| {
        let along = |nodes: Vec<usize>| {
            let (picks, _) = picks_along(engine, request.objective, &nodes, progress)?;
            Ok(Curve::along(strategy, &picks))
        };
        match strategy {
            Strategy::Greedy | Strategy::Optimum => {
                let history = greedy.take().map_or_else(run_greedy, Ok)?;
                let history = greedy.insert(history);
                if strategy == Strategy::Optimum {
                    return optima(request, history, progress);
                }
                Ok(Curve::along(strategy, &history.picks))
            }
            Strategy::TopDegree => along(top_degree(engine, request)),
            Strategy::MinRes => along(best_alone(engine, request, progress)?),
            Strategy::Random => random_means(engine, request, progress),
        }
    };
    strategies.iter().map(curve).collect()
}

fn optima(request: &Request, greedy: &History, progress: &Progress) -> Result<Curve, Error> {
    let (deadline, mut curve) =
        (Deadline::after(request.time_limit, SEARCHING), Curve::along(Strategy::Optimum, &[]));
    for k in 1..=request.k {
        let pinned = request.pinned.iter().copied().take(k).collect();
        let request = Request { k, pinned, ..request.clone() };
        let found = optimum(
            &greedy.engine,
            &request,
            &greedy.answer(&request),
            Otherwise::Nothing,
            &deadline,
            progress,
        )?;
        let is_proved = is_settled(found.value, found.bound);
        curve.resistance.push(is_proved.then_some(found.resistance));
        curve.value.push(is_proved.then_some(found.value));
        curve.shortage = curve.shortage.or(found.shortage.filter(|_| !is_proved));
    }
    Ok(curve)
}

fn random_means(engine: &Engine, request: &Request, progress: &Progress) -> Result<Curve, Error> {
    let zero = Estimate::exact(0.0);
    let mut means = vec![Pick { node: 0, value: zero, resistance: zero, gain: None }; request.k];
    for draw in 0..RANDOM_DRAWS {
        progress.resume("Drawing random groups", draw, RANDOM_DRAWS)?;
        let nodes = random(engine, request, draw);
        let (picks, _) = picks_along(engine, request.objective, &nodes, &progress.silent())?;
        for (mean, pick) in means.iter_mut().zip(picks) {
            // The draws share their samples, so their errors do not average out.
            mean.value = mean.value + pick.value / RANDOM_DRAWS as f64;
            mean.resistance = mean.resistance + pick.resistance / RANDOM_DRAWS as f64;
        }
    }
    Ok(Curve::along(Strategy::Random, &means))
}
