//! One selection by any strategy.

use std::sync::Arc;

use super::baselines::{min_res, random, steps_along, top_degree};
use super::bound::lower_bound;
use super::optimum::{Deadline, optimum};
use super::outcome::Answer;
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
    let along = |nodes: Vec<usize>, bound| {
        steps_along(analysis, &nodes, progress).map(|steps| Answer { steps, bound })
    };
    let answer = match strategy {
        Strategy::Greedy => greedy,
        Strategy::Optimum => {
            optimum(analysis, request, greedy, &Deadline::after(request.time_limit), progress)?
        }
        Strategy::TopDegree => along(top_degree(analysis, request), greedy.bound)?,
        Strategy::MinRes => along(min_res(analysis, request, progress)?, greedy.bound)?,
        Strategy::Random => along(random(analysis, request, 0), greedy.bound)?,
    };
    Ok(answer.into_selection(strategy, request))
}

fn greedy(
    analysis: &Arc<Analysis>,
    request: &Request,
    progress: &Progress,
) -> Result<Answer, Error> {
    if request.k > 1 {
        return Ok(Stepper::run(analysis, request, progress)?.answer(request));
    }
    // The ranking settles a single node, so no gains are needed.
    let steps = steps_along(analysis, &min_res(analysis, request, progress)?, progress)?;
    Ok(Answer {
        steps,
        bound: lower_bound(analysis, &*analysis.ranking(progress)?, request, std::iter::empty()),
    })
}
