//! The vectors from which a set's value and every node's gain follow, and how they change when a
//! term a·bᵀ is taken off G.
//!
//! | objective | value of X | gain of v |
//! |---|---|---|
//! | Ω | Σ w_i·G_ii | (G·M·G)_vv / G_vv, with M = diag(w) |
//! | H | wᵀ·G·π / n | (Gᵀ·w/n)_v·(G·π)_v / G_vv |

use super::terms::Term;
use crate::linalg::{Side, dot};
use crate::progress::Progress;
use crate::resistance::engine::green::Green;
use crate::resistance::{Error, Objective};

/// What is kept up to date as X grows. Ω(X) and every Ω(i,X) always are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tracking {
    /// The objective's value.
    Value(Objective),
    /// Every node's gain too. For Ω that costs about three times as much.
    Gains(Objective),
}

impl Tracking {
    pub(super) fn objective(self) -> Objective {
        match self {
            Self::Value(objective) | Self::Gains(objective) => objective,
        }
    }
}

/// By node, in steps.
#[derive(Clone, Debug)]
pub(super) struct Tracked {
    /// diag G, which is 0 on the members and nowhere else.
    pub(super) diagonal: Vec<f64>,
    numerators: Numerators,
}

/// The numerators of the gains.
#[derive(Clone, Debug)]
enum Numerators {
    Untracked,
    /// diag (G·M·G), over the factored G's ceiling.
    Squares(Vec<f64>),
    /// G·π and Gᵀ·w/n.
    Times {
        to_group: Vec<f64>,
        from_demand: Vec<f64>,
    },
}

impl Tracked {
    pub(super) fn of(
        green: &Green,
        tracking: Tracking,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let numerators = match tracking {
            Tracking::Value(Objective::Resistance) => Numerators::Untracked,
            Tracking::Gains(Objective::Resistance) => {
                Numerators::Squares(green.squares(progress)?.to_vec())
            }
            Tracking::Value(Objective::Hitting) | Tracking::Gains(Objective::Hitting) => {
                let size = green.walk().size() as f64;
                Numerators::Times {
                    to_group: green.hitting(progress)?.to_vec(),
                    from_demand: green.demand_times(progress)?.iter().map(|it| it / size).collect(),
                }
            }
        };
        Ok(Self { diagonal: green.diagonal(progress)?.to_vec(), numerators })
    }

    /// Ω(X)
    pub(super) fn resistance(&self, demand: &[f64]) -> f64 {
        dot(demand, &self.diagonal)
    }

    /// The objective's value.
    pub(super) fn value(&self, demand: &[f64]) -> f64 {
        match &self.numerators {
            Numerators::Untracked | Numerators::Squares(_) => self.resistance(demand),
            Numerators::Times { to_group, .. } => dot(demand, to_group) / demand.len() as f64,
        }
    }

    /// The gain of a node outside X, and the size of the terms that it came from. `sizes` holds
    /// those of these vectors. To first order, x/y is as uncertain as (size of x + x/y·size of y)/y.
    #[inline(always)]
    pub(super) fn gain(&self, node: usize, sizes: &Self, green: &Green) -> (f64, f64) {
        let (own, over_own) = (self.diagonal[node], self.diagonal[node].recip());
        let (gain, numerator_size) = match (&self.numerators, &sizes.numerators) {
            (Numerators::Squares(squares), Numerators::Squares(sizes)) => {
                let factor = green.ceiling * over_own;
                // A node gains its own part at least, and this is used where its square has cancelled.
                let least = green.equilibrium.demand[node] * own;
                ((squares[node] * factor).max(least), sizes[node] * factor)
            }
            (
                Numerators::Times { to_group, from_demand },
                Numerators::Times { to_group: to_size, from_demand: from_size },
            ) => {
                let (to, from) = (to_group[node].max(0.0), from_demand[node].max(0.0));
                let most_from = from + green.factoriser().digits().rounding * from_size[node];
                (
                    from * (to * over_own),
                    from_size[node] * (to * over_own) + most_from * (to_size[node] * over_own),
                )
            }
            (Numerators::Untracked | Numerators::Squares(_) | Numerators::Times { .. }, _) => {
                unreachable!("gains are asked only of a set that tracks them")
            }
        };
        (gain, numerator_size + gain * (sizes.diagonal[node] * over_own))
    }

    /// The vectors for G − a·bᵀ, where `times` multiplies by G, and `green` is the factored one.
    pub(super) fn less(
        &self,
        Term { a, b }: &Term,
        green: &Green,
        times: impl Fn(Side, &[f64]) -> Result<Vec<f64>, Error> + Sync,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let (demand, stationary) = (&green.equilibrium.demand, &green.equilibrium.stationary);
        let less = |old: &[f64], factor: f64, term: &[f64]| -> Vec<f64> {
            old.iter().zip(term).map(|(old, term)| old - factor * term).collect()
        };
        let numerators = match &self.numerators {
            Numerators::Untracked => Numerators::Untracked,
            // diag (G·M·G) += (aᵀ·M·b)·a∘b − (G·M·a)∘b − a∘(Gᵀ·M·b)
            Numerators::Squares(squares) => {
                let weighed = |x: &[f64]| -> Vec<f64> {
                    let factor = green.ceiling.recip();
                    x.iter().zip(demand).map(|(x, demand)| x * factor * demand).collect()
                };
                let (m_a, m_b) = (weighed(a), weighed(b));
                let (g_a, g_b) = green.both_ways(progress, |side| match side {
                    Side::Plain => times(side, &m_a),
                    Side::Transposed => times(side, &m_b),
                })?;
                let inner = dot(&m_a, b);
                let change = a.iter().zip(b).zip(g_a.iter().zip(&g_b));
                let change = change.map(|((a, b), (g_a, g_b))| inner * (a * b) - g_a * b - a * g_b);
                Numerators::Squares(squares.iter().zip(change).map(|(old, by)| old + by).collect())
            }
            // G·π −= a·(b·π)      Gᵀ·w −= b·(a·w)
            Numerators::Times { to_group, from_demand } => Numerators::Times {
                to_group: less(to_group, dot(b, stationary), a),
                from_demand: less(from_demand, dot(a, demand) / a.len() as f64, b),
            },
        };
        // diag G −= a∘b
        let diagonal = self.diagonal.iter().zip(a.iter().zip(b)).map(|(old, (a, b))| old - a * b);
        Ok(Self { diagonal: diagonal.collect(), numerators })
    }

    pub(super) fn has_squares(&self) -> bool {
        matches!(self.numerators, Numerators::Squares(_))
    }

    /// Sets a node's entry of the diagonal, and of the squares if they are tracked.
    pub(super) fn replace(&mut self, node: usize, own: f64, square: f64) {
        self.diagonal[node] = own;
        if let Numerators::Squares(squares) = &mut self.numerators {
            squares[node] = square;
        }
    }

    /// Clears what rounding has left on a node that is now grounded.
    pub(super) fn ground(&mut self, node: usize) {
        self.diagonal[node] = 0.0;
        match &mut self.numerators {
            Numerators::Untracked => {}
            Numerators::Squares(squares) => squares[node] = 0.0,
            Numerators::Times { to_group, from_demand } => {
                (to_group[node], from_demand[node]) = (0.0, 0.0);
            }
        }
    }

    /// From the vectors of the factored `green`, those of G + shift·1·1ᵀ.
    pub(super) fn shifted(
        &self,
        shift: f64,
        green: &Green,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let shifted = |old: &[f64]| old.iter().map(|old| old + shift).collect();
        let numerators = match &self.numerators {
            Numerators::Untracked => Numerators::Untracked,
            Numerators::Squares(squares) => {
                let (to, from) = (green.times_demand(progress)?, green.demand_times(progress)?);
                let (factor, all) = (shift / green.ceiling, shift * squares.len() as f64);
                let square = |i: usize| squares[i] + factor * (to[i] + from[i] + all);
                Numerators::Squares((0..squares.len()).map(square).collect())
            }
            Numerators::Times { to_group, from_demand } => {
                Numerators::Times { to_group: shifted(to_group), from_demand: shifted(from_demand) }
            }
        };
        Ok(Self { diagonal: shifted(&self.diagonal), numerators })
    }
}
