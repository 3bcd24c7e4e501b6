//! One selection by any strategy.

use std::sync::Arc;

use super::baselines::{min_res, random, steps_along, top_degree};
use super::bound::best_single;
use super::optimum::{Deadline, optimum};
use super::{Error, Request, Selection, Stepper, Strategy};
use crate::progress::Progress;
use crate::resistance::Analysis;

/// Every strategy runs greedy first, because its prefixes are what proves the bound.
pub(crate) fn select(
    analysis: &Arc<Analysis>,
    strategy: Strategy,
    request: &Request,
    progress: &Progress,
) -> Result<Selection, Error> {
    let request = &request.checked(analysis.graph())?;
    let greedy = greedy(analysis, request, progress)?;
    let nodes = match strategy {
        Strategy::Greedy => return Ok(greedy),
        Strategy::Optimum => {
            return optimum(
                analysis,
                request,
                greedy,
                &Deadline::after(request.time_limit),
                progress,
            );
        }
        Strategy::TopDegree => top_degree(analysis, request),
        Strategy::MinRes => min_res(analysis, request, progress)?,
        Strategy::Random => random(analysis, request, 0),
    };
    Ok(Selection::new(
        strategy,
        steps_along(analysis, &nodes, progress)?,
        greedy.lower_bound,
        request,
    ))
}

fn greedy(
    analysis: &Arc<Analysis>,
    request: &Request,
    progress: &Progress,
) -> Result<Selection, Error> {
    if request.k > 1 {
        return Stepper::run(analysis, request, progress)?.answer(request, progress);
    }
    // The ranking settles a single node, so no gains are needed.
    let steps = steps_along(analysis, &min_res(analysis, request, progress)?, progress)?;
    let bound = if request.pinned.is_empty() {
        best_single(analysis, request, progress)?
    } else {
        f64::INFINITY
    };
    Ok(Selection::new(Strategy::Greedy, steps, bound, request))
}
