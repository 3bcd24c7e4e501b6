//! Improves a group by exchanging one member at a time.

use super::optimum::{Best, Deadline};
use super::stepper::{best_of, extend};
use super::{Error, Request};
use crate::progress::Progress;
use crate::resistance::{Analysis, Tracking};

/// Replaces members that are not pinned by the best node for their place, until none can be
/// improved or time is up. `best` has two members or more, with the pins first.
pub(super) fn improve(
    analysis: &Analysis,
    request: &Request,
    best: &mut Best,
    deadline: &Deadline,
    progress: &Progress,
) -> Result<(), Error> {
    let (free, silent) = (request.free(analysis.graph().node_count()), progress.silent());
    let places = request.pinned.len()..request.k;
    let mut unchanged = 0;
    for place in places.clone().rev().cycle() {
        if unchanged == places.len() {
            break;
        }
        let mut members = best.members.clone();
        members.remove(place);
        let mut set = None;
        for &node in &members {
            if deadline.is_past(progress)? {
                return Ok(());
            }
            set = Some(extend(analysis, set.as_ref(), node, Tracking::Gains, &silent)?.0);
        }
        let Some(mut set) = set else { break };
        let mut gains = set.gains();
        set.sharpen(&mut gains, |node| free[node], &silent)?;
        let Some(newcomer) = best_of(gains.iter().filter(|gain| free[gain.node])) else { break };
        members.insert(place, newcomer.node);
        let improved = best.offer(&members, set.with(newcomer.node, &silent)?.0.resistance()?);
        unchanged = if improved { 1 } else { unchanged + 1 };
    }
    Ok(())
}
