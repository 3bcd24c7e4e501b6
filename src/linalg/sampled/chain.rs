//! A Markov chain with leaks, and its time reversal.
//!
//! Scaling row i of A = D − W by any y_i > 0 turns its weights into *flows* F_ij = y_i·W_ij. Let δ_i
//! be all the flow that leaves i, its leak included. The chain is P_ij = F_ij/δ_i, its reversal is
//! P*_ij = F_ji/δ_i, and with p the diagonal of A:
//!
//! ```text
//! Z·b = (I − P)⁻¹·(b/p)      Zᵀ·b = y∘(I − P*)⁻¹·(b/δ)
//! ```
//!
//! If y is *balanced*, so that no node receives more flow than it sends, then P* is a chain too. Both
//! then have the same slow modes, which are nearly constant on each well-connected set of nodes.

use crate::linalg::lanes::two_sum;
use crate::linalg::{Side, Weights};

#[derive(Clone, Debug)]
pub(super) struct Chain {
    /// P and P*.
    steps: BySide<Weights>,
    /// One less each row's sum, for P and for P*. That of P* is negative where y is not balanced.
    leaks: BySide<Vec<f64>>,
    /// δ
    pub(super) outflows: Vec<f64>,
}

/// One thing for a matrix, and one for its transpose.
#[derive(Clone, Debug, Default)]
pub(super) struct BySide<T> {
    pub(super) plain: T,
    pub(super) transposed: T,
}

impl<T> BySide<T> {
    pub(super) fn get(&self, side: Side) -> &T {
        match side {
            Side::Plain => &self.plain,
            Side::Transposed => &self.transposed,
        }
    }
}

impl Chain {
    /// From the `flows` F between the nodes, and the flow that each has `lost` to the ground.
    pub(super) fn new(mut flows: Weights, lost: Vec<f64>) -> Self {
        let mut reversed = flows.transposed();
        let mut outflows = Vec::with_capacity(lost.len());
        let mut leaks = BySide { plain: lost, transposed: Vec::with_capacity(flows.size()) };
        for (node, leak) in leaks.plain.iter_mut().enumerate() {
            // A slow mode decays at the rate of the net flow out of its set. That can be far below
            // the rounding of each node's own flows, so these sums keep their rounding errors.
            let mut net = CompensatedSum { sum: *leak, error: 0.0 };
            flows.row(node).for_each(|(_, flow)| net.add(flow));
            let outflow = net.total();
            reversed.row(node).for_each(|(_, flow)| net.add(-flow));
            outflows.push(outflow);
            *leak /= outflow;
            leaks.transposed.push(net.total() / outflow);
        }
        flows.scale(|row, _| outflows[row].recip());
        reversed.scale(|row, _| outflows[row].recip());
        Self { steps: BySide { plain: flows, transposed: reversed }, leaks, outflows }
    }

    /// The same chain with another y, given as the δ that it leads to.
    pub(super) fn with_outflows(self, outflows: &[f64]) -> Self {
        let BySide { plain: mut flows, transposed } = self.steps;
        drop(transposed);
        flows.scale(|row, _| outflows[row]);
        let lost = self.leaks.plain.iter().zip(outflows).map(|(leak, all)| leak * all).collect();
        Self::new(flows, lost)
    }

    pub(super) fn size(&self) -> usize {
        self.outflows.len()
    }

    pub(super) fn arcs(&self) -> usize {
        self.steps.plain.pattern.entries()
    }

    /// P or P*.
    pub(super) fn steps(&self, side: Side) -> &Weights {
        self.steps.get(side)
    }

    /// (I − P)·1 or (I − P*)·1
    pub(super) fn leaks(&self, side: Side) -> &[f64] {
        self.leaks.get(side)
    }

    /// The nodes that `node` has an arc to or from, each with that arc's share of its δ.
    pub(super) fn neighbours(&self, node: usize) -> impl Iterator<Item = (usize, f64)> {
        self.steps.plain.row(node).chain(self.steps.transposed.row(node))
    }

    /// One entry of (I − P)·x or (I − P*)·x. It is summed from differences, so that its rounding
    /// does not grow with a slow mode that is constant around the node.
    pub(super) fn applied(&self, side: Side, x: &[f64], node: usize) -> f64 {
        let differences = self.steps(side).row(node).map(|(to, chance)| chance * (x[node] - x[to]));
        self.leaks(side)[node] * x[node] + differences.sum::<f64>()
    }

    /// Whether each node can reach one where `given` is not zero. The solution is zero on the others.
    pub(super) fn support(&self, side: Side, given: &[f64]) -> Vec<bool> {
        let mut is_reached: Vec<bool> = given.iter().map(|&entry| entry != 0.0).collect();
        if is_reached.contains(&false) {
            let mut stack: Vec<usize> = (0..given.len()).filter(|&node| is_reached[node]).collect();
            while let Some(node) = stack.pop() {
                for (source, _) in self.steps(side.flipped()).row(node) {
                    if !std::mem::replace(&mut is_reached[source], true) {
                        stack.push(source);
                    }
                }
            }
        }
        is_reached
    }
}

/// A sum that carries its own rounding error, by Knuth's two-sum.
struct CompensatedSum {
    sum: f64,
    error: f64,
}

impl CompensatedSum {
    #[inline]
    fn add(&mut self, term: f64) {
        let (sum, error) = two_sum(self.sum, term);
        self.sum = sum;
        self.error += error;
    }

    fn total(&self) -> f64 {
        self.sum + self.error
    }
}
