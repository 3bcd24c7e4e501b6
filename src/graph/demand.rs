//! How much each node matters.

use std::sync::Arc;

use super::Graph;
use crate::message::{Message, Remedy};

/// What the option `demand` takes for π, in place of a column's name.
const STATIONARY: &str = "@stationary";

/// The demand, before it is scaled to a mean of 1.
#[derive(Clone, Debug, Default)]
pub(crate) enum Demand {
    #[default]
    Even,
    /// By node: finite, not negative, and not all zero.
    Given(Arc<[f64]>),
    /// As often as the walk is there.
    Stationary,
}

impl Demand {
    /// 1 at these nodes, and 0 elsewhere.
    pub(crate) fn at(nodes: &[usize], graph: &Graph) -> Self {
        let mut demand = vec![0.0; graph.node_count()];
        nodes.iter().for_each(|&node| demand[node] = 1.0);
        Self::Given(demand.into())
    }

    /// The demand on `graph` that a column or `@stationary` gives, and a note if some nodes have no value.
    pub(super) fn named(
        name: Option<&str>,
        graph: &Graph,
    ) -> Result<(Self, Option<Message>), Message> {
        let Some(name) = name else { return Ok((Self::Even, None)) };
        if name.eq_ignore_ascii_case(STATIONARY) {
            return Ok((Self::Stationary, None));
        }
        if name.starts_with('@') && graph.column(name).is_err() {
            let remedy = Remedy::other(format!("name a node column, or {STATIONARY}"));
            return Err(Message::new(format!("there is no {name:?}")).remedy(remedy));
        }
        let amounts = graph.amounts(name)?;
        if !amounts.iter().flatten().any(|&amount| amount > 0.0) {
            let facts = format!(
                "the column {name:?} is zero or empty for all of the analysed nodes, so none would matter"
            );
            return Err(Message::new(facts).remedy(Remedy::other("name another")));
        }
        let (missing, all) = (amounts.iter().filter(|it| it.is_none()).count(), amounts.len());
        let note = (missing > 0).then(|| {
            format!("The demand is 0 where {name:?} has no value: for {missing} of {all} nodes.")
                .into()
        });
        Ok((Self::Given(amounts.into_iter().map(|it| it.map_or(0.0, f64::abs)).collect()), note))
    }
}
