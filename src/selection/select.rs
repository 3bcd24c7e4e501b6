//! One selection by any strategy.

use std::sync::Arc;

use super::baselines::{best_alone, picks_along, random, top_degree};
use super::bound::lower_bound;
use super::optimum::{Deadline, Found, Otherwise, SEARCHING, optimum};
use super::outcome::{Bounded, members_of};
use super::{Choice, Error, Pick, Request, Stepper, Strategy};
use crate::progress::Progress;
use crate::resistance::{Engine, Grounded};

/// Every strategy runs greedy first, because its prefixes are what proves the bound.
pub(crate) fn select(
    engine: &Arc<Engine>,
    strategy: Strategy,
    request: &Request,
    progress: &Progress,
) -> Result<Choice, Error> {
    let request = &request.checked(engine.graph())?;
    let choice = |(picks, set): (Vec<Pick>, Option<Grounded>), bound: f64| {
        let is_in_doubt = set.as_ref().is_some_and(|set| set.is_in_doubt);
        let shares = set.map_or(Ok(Vec::new()), |set| set.shares(progress))?;
        Ok::<_, Error>(Choice {
            is_in_doubt,
            ..Bounded { picks, bound }.into_choice(strategy, request, shares)
        })
    };
    let along = |nodes: Vec<usize>| picks_along(engine, request.objective, &nodes, progress);

    let (greedy, set) = greedy(engine, request, progress)?;
    // Any other strategy has a better use for the memory.
    let set = set.filter(|_| strategy == Strategy::Greedy);
    match strategy {
        Strategy::Greedy => choice((greedy.picks, set), greedy.bound),
        Strategy::TopDegree => choice(along(top_degree(engine, request))?, greedy.bound),
        Strategy::MinRes => choice(along(best_alone(engine, request, progress)?)?, greedy.bound),
        Strategy::Random => choice(along(random(engine, request, 0))?, greedy.bound),
        Strategy::Optimum => {
            let deadline = Deadline::after(request.time_limit, SEARCHING);
            let Found { members, bound, shortage, .. } =
                optimum(engine, request, &greedy, Otherwise::TightestBound, &deadline, progress)?;
            let picked = if members == members_of(&greedy.picks) {
                along(members)?
            } else {
                in_greedy_order(engine, request, &members, progress)?
            };
            let choice = choice(picked, bound)?;
            Ok(Choice { shortage: shortage.filter(|_| !choice.optimal), ..choice })
        }
    }
}

/// The greedy answer, and its set.
fn greedy(
    engine: &Arc<Engine>,
    request: &Request,
    progress: &Progress,
) -> Result<(Bounded, Option<Grounded>), Error> {
    if request.k > 1 {
        let (history, set) = Stepper::run(engine, request, request.horizon(), progress)?.finish();
        return Ok((history.answer(request), set));
    }
    // The ranking settles a single node, so no gains are needed.
    let singles = engine.singles(request.objective, progress)?;
    let best = singles.order.iter().find(|node| !request.excluded.contains(node));
    let nodes = Vec::from_iter(request.pinned.first().or(best).copied());
    let (picks, set) = picks_along(engine, request.objective, &nodes, progress)?;
    Ok((Bounded { picks, bound: lower_bound(engine, &singles, request, std::iter::empty()) }, set))
}

/// A set has no order, so its members are listed as greedy would take them.
fn in_greedy_order(
    engine: &Arc<Engine>,
    request: &Request,
    members: &[usize],
    progress: &Progress,
) -> Result<(Vec<Pick>, Option<Grounded>), Error> {
    let mut is_outside = vec![true; engine.graph().node_count()];
    members.iter().for_each(|&node| is_outside[node] = false);
    let excluded = (0..is_outside.len()).filter(|&node| is_outside[node]).collect();
    let only_these = Request { excluded, ..request.clone() };
    let (history, set) = Stepper::run(engine, &only_these, 0, progress)?.finish();
    Ok((history.picks, set))
}
