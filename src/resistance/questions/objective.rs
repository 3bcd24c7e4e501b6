//! What a group is chosen to lower. Both objectives are linear in G, fall as the group grows, and
//! are supermodular, which is all that the selection relies on.

use std::sync::Arc;

use crate::estimate::Estimates;
use crate::linalg::dot;
use crate::progress::Progress;
use crate::resistance::engine::equilibrium::Equilibrium;
use crate::resistance::{Engine, Error};

/// What makes a node or a group a good one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// Ω(X), the sum of every node's resistance to the group. It reaches out to where the walk
    /// seldom goes.
    #[default]
    Resistance,
    /// H(X), the mean steps until a walk meets the group. It finds hubs.
    Hitting,
}

/// An objective's value for each node alone.
#[derive(Clone, Debug)]
pub(crate) struct Singles {
    /// The nodes, best first.
    pub(crate) order: Arc<[usize]>,
    /// By node.
    pub(crate) values: Estimates,
    /// By node: its value less the best node's, and 0 for those that tie with the best.
    pub(crate) excess: Estimates,
    /// Whether more nodes might lead than could be solved for.
    pub(crate) leaders_in_doubt: bool,
}

impl Objective {
    pub(crate) const ALL: [Self; 2] = [Self::Resistance, Self::Hitting];

    /// Its name in flags and documents.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Resistance => "resistance",
            Self::Hitting => "hitting",
        }
    }

    /// The objective of the matrix a·bᵀ, in steps: what taking that term off G takes off the value.
    pub(super) fn of_term(self, equilibrium: &Equilibrium, a: &[f64], b: &[f64]) -> f64 {
        let Equilibrium { demand, stationary, .. } = equilibrium;
        match self {
            // tr (diag(w)·G)
            Self::Resistance => {
                dot(&a.iter().zip(demand).map(|(a, demand)| a * demand).collect::<Vec<_>>(), b)
            }
            // wᵀ·G·π / n
            Self::Hitting => dot(demand, a) / a.len() as f64 * dot(b, stationary),
        }
    }

    /// The least that a node outside a group adds to the group's value, in steps. It adds that much if
    /// its first step to another node always meets the group.
    pub(super) fn least_part(self, equilibrium: &Equilibrium, node: usize) -> f64 {
        let walk = &equilibrium.factoriser.walk;
        let steps = match self {
            Self::Resistance => equilibrium.least_commute(node),
            Self::Hitting => 1.0 / walk.leaving_probability(node) / walk.size() as f64,
        };
        equilibrium.demand[node] * steps
    }

    /// What a number of steps is divided by to give a value as it is reported.
    pub(super) fn steps_per_unit(self, equilibrium: &Equilibrium) -> f64 {
        match self {
            Self::Resistance => equilibrium.factoriser.walk.volume(),
            Self::Hitting => 1.0,
        }
    }
}

/// By its name on the command line.
impl serde::Serialize for Objective {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl Engine {
    pub(crate) fn singles(
        &self,
        objective: Objective,
        progress: &Progress,
    ) -> Result<Singles, Error> {
        match objective {
            Objective::Resistance => self.ranking(progress).map(|ranking| Singles {
                order: Arc::clone(&ranking.order),
                values: ranking.resistance.clone(),
                excess: ranking.excess.clone(),
                leaders_in_doubt: ranking.leaders_in_doubt,
            }),
            Objective::Hitting => self.hitting_ranking(progress).cloned(),
        }
    }

    /// The least that a node outside a group adds to the group's value.
    pub(crate) fn least_part(&self, objective: Objective, node: usize) -> f64 {
        objective.least_part(&self.equilibrium, node) / objective.steps_per_unit(&self.equilibrium)
    }
}
