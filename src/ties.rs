//! The one rule for ties, behind every order that a user sees.
//!
//! A computed number stands for a small interval around it, as wide as the accuracy promise. Nodes
//! go by their numbers, but a run of them whose intervals all share a point is a tie, and goes in id
//! order. So rounding, row order and the thread count change no order, and one node with a wide
//! interval cannot tie two others that clearly differ.

/// The accuracy promise: values this close, relative to their scale, are equal.
pub(crate) const TIE: f64 = 1e-9;

/// A number to order by, and how far its interval reaches each way. The lower comes first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Score {
    value: f64,
    margin: f64,
}

impl Score {
    /// Two of these tie if they are within [`TIE`] of each other, relatively.
    pub(crate) fn of(value: f64) -> Self {
        Self::against(value, value.abs() / 2.0)
    }

    /// For a difference, which is promised to within [`TIE`] times `scale`.
    pub(crate) fn against(value: f64, scale: f64) -> Self {
        Self { value, margin: TIE * scale }
    }

    /// The same, for an order in which the larger comes first.
    pub(crate) fn falling(self) -> Self {
        Self { value: -self.value, ..self }
    }
}

/// `nodes` by their scores. A smaller index is a smaller id.
pub(crate) fn order(
    nodes: impl IntoIterator<Item = usize>,
    score: impl Fn(usize) -> Score,
) -> Vec<usize> {
    leaders(nodes, usize::MAX, score)
}

/// The first node of the [`order`].
pub(crate) fn first(
    nodes: impl IntoIterator<Item = usize>,
    score: impl Fn(usize) -> Score,
) -> Option<usize> {
    leaders(nodes, 1, score).pop()
}

/// The first `count` nodes of the [`order`], without sorting the rest.
pub(crate) fn leaders(
    nodes: impl IntoIterator<Item = usize>,
    count: usize,
    score: impl Fn(usize) -> Score,
) -> Vec<usize> {
    // Adding zero makes −0 into 0.
    let placed = nodes.into_iter().map(|it| (score(it).value + 0.0, it)).collect();
    leaders_among(placed, count, &score)
}

/// The same for nodes that stand beside their values. It is not generic, because a copy of the sort
/// for each of the thirty callers would slow the build.
fn leaders_among(
    mut placed: Vec<(f64, usize)>,
    count: usize,
    score: &dyn Fn(usize) -> Score,
) -> Vec<usize> {
    let by_value = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
    if (1..placed.len()).contains(&count) {
        // A node can tie its way into the lead only if its interval reaches the last leader's.
        let last = score(placed.select_nth_unstable_by(count - 1, by_value).1.1);
        let reaches =
            |&(value, node): &(f64, usize)| value - score(node).margin <= last.value + last.margin;
        // One that does not reach it ends the tie for all that come after.
        let cut = placed.iter().filter(|it| !reaches(it)).copied().min_by(by_value);
        placed.retain(|it| cut.is_none_or(|cut| by_value(it, &cut).is_lt()));
    }
    placed.sort_unstable_by(by_value);

    let mut order: Vec<usize> = placed.into_iter().map(|(_, node)| node).collect();
    let mut rest = &mut order[..];
    while !rest.is_empty() {
        let mut lowest_top = f64::INFINITY;
        let shares_a_point = |&&node: &&usize| {
            let Score { value, margin } = score(node);
            lowest_top = lowest_top.min(value + margin);
            value - margin <= lowest_top
        };
        let (tied, later) =
            rest.split_at_mut(rest.iter().take_while(shares_a_point).count().max(1));
        tied.sort_unstable();
        rest = later;
    }
    order.truncate(count);
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_errors_do_not_reorder_ties() {
        let values = [2.0, 1.0 + 1e-14, 0.0, 1.0, -0.0, 1.0 + 2e-9];
        assert_eq!(order(0..6, |node| Score::of(values[node])), [2, 4, 1, 3, 5, 0]);
        assert_eq!(order(0..6, |node| Score::of(values[node]).falling()), [0, 5, 1, 3, 2, 4]);
    }

    #[test]
    fn a_wide_interval_does_not_tie_two_that_clearly_differ() {
        let scores = [(3.0, 1.0), (2.0, 1.0), (1.0, 1e20)];
        assert_eq!(order(0..3, |node| Score::against(scores[node].0, scores[node].1)), [1, 2, 0]);
    }

    #[test]
    fn the_leaders_are_the_start_of_the_order() {
        let score = |node: usize| {
            Score::against(1e-9 * (node * 37 % 23) as f64, (node * 11 % 7).pow(2) as f64 / 10.0)
        };
        let all = order(0..60, score);
        assert!((0..=61).all(|count| leaders(0..60, count, score) == all[..count.min(60)]));
        assert_eq!((first(0..60, score), first(0..0, score)), (Some(all[0]), None));
    }
}
