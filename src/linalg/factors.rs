//! The factors for one ground, whichever layout holds them, addressed by node.

use std::sync::Arc;

use super::plan::{Layout, Plan};
use super::{Side, fronts, pivots};
use crate::progress::{Cancelled, Progress};

/// Z = A⁻¹ for one ground, padded with zeros on the grounded nodes.
#[derive(Debug)]
pub(crate) struct Factors {
    plan: Arc<Plan>,
    ground: Vec<usize>,
    numbers: Numbers,
}

#[derive(Debug)]
enum Numbers {
    Pivots(pivots::Factors),
    Fronts(fronts::Factors),
}

/// Evaluates `$call` with the layout and its numbers, which have the same methods in either form.
macro_rules! on_layout {
    ($factors:expr, |$layout:ident, $numbers:ident| $call:expr) => {
        match (&$factors.plan.layout, &$factors.numbers) {
            (Layout::Pivots($layout), Numbers::Pivots($numbers)) => $call,
            (Layout::Fronts($layout), Numbers::Fronts($numbers)) => $call,
            _ => unreachable!("numbers come from their plan's layout"),
        }
    };
}

impl Factors {
    /// Factors with the nodes of `ground` grounded. Every other node must have a path to one of
    /// them; if that path is too faint for `f64`, results are not finite.
    pub(crate) fn new(
        plan: &Arc<Plan>,
        ground: &[usize],
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let position = &plan.order().position;
        let mut grounded = vec![false; position.len()];
        ground.iter().for_each(|&node| grounded[position[node] as usize] = true);
        let numbers = match &plan.layout {
            Layout::Pivots(layout) => Numbers::Pivots(layout.factor(&grounded, progress)?),
            Layout::Fronts(layout) => Numbers::Fronts(layout.factor(&grounded, progress)?),
        };
        Ok(Self { plan: Arc::clone(plan), ground: ground.to_vec(), numbers })
    }

    pub(crate) fn ground(&self) -> &[usize] {
        &self.ground
    }

    /// x ← Z·x or Zᵀ·x, for `W` vectors at once.
    pub(crate) fn solve<const W: usize>(
        &self,
        side: Side,
        x: &mut [[f64; W]],
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        progress.check()?;
        let order = self.plan.order();
        self.ground.iter().for_each(|&node| x[node] = [0.0; W]);
        let mut permuted = order.by_position(x);
        on_layout!(self, |layout, numbers| layout.solve(numbers, side, &mut permuted, progress)?);
        x.iter_mut().zip(order.by_node(&permuted)).for_each(|(entry, solved)| *entry = solved);
        Ok(())
    }

    /// diag Z
    pub(crate) fn diagonal(&self, progress: &Progress) -> Result<Vec<f64>, Cancelled> {
        let diagonal = on_layout!(self, |layout, numbers| layout.diagonal(numbers, progress)?);
        Ok(self.by_node(&diagonal))
    }

    /// diag Z and diag (Z·diag(mass)·Z), for less than the two would cost apart.
    pub(crate) fn diagonals(
        &self,
        mass: &[f64],
        progress: &Progress,
    ) -> Result<(Vec<f64>, Vec<f64>), Cancelled> {
        let mass = self.plan.order().by_position(mass);
        let (values, slopes) =
            on_layout!(self, |layout, numbers| layout.diagonals(numbers, &mass, progress)?);
        Ok((self.by_node(&values), self.by_node(&slopes)))
    }

    fn by_node(&self, by_position: &[f64]) -> Vec<f64> {
        let mut by_node: Vec<f64> = self.plan.order().by_node(by_position).collect();
        self.ground.iter().for_each(|&node| by_node[node] = 0.0);
        by_node
    }
}
