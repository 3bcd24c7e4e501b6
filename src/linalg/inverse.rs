//! The inverse for one ground, whichever solver stands behind it, addressed by node.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use super::hub::WithHub;
use super::rows::AlignedRows;
use super::selected::Selected;
use super::solver::{Diagonal, LANES, Solver};
use super::{Dual, OnArcs, Plan, Product, Side, SolveError};
use crate::estimate::{Estimate, Estimates};
use crate::progress::Progress;

/// Z = A⁻¹ for one ground, padded with zeros on the grounded nodes.
#[derive(Debug)]
pub(crate) struct Inverse {
    plan: Arc<Plan>,
    ground: Vec<usize>,
    solver: Box<dyn Solver>,
}

/// [`LANES`] vectors side by side, indexed by node. They lie in the solver's order, so a solve
/// copies nothing.
pub(crate) struct Block<'a> {
    position: &'a [u32],
    lanes: AlignedRows<LANES>,
}

impl<'a> Block<'a> {
    pub(crate) fn zeros(plan: &'a Plan) -> Self {
        let position = &plan.order().position;
        Self { position, lanes: AlignedRows::zeros(position.len()) }
    }
}

impl Index<usize> for Block<'_> {
    type Output = [f64; LANES];

    #[inline]
    fn index(&self, node: usize) -> &Self::Output {
        &self.lanes[self.position[node] as usize]
    }
}

impl IndexMut<usize> for Block<'_> {
    #[inline]
    fn index_mut(&mut self, node: usize) -> &mut Self::Output {
        &mut self.lanes[self.position[node] as usize]
    }
}

impl Inverse {
    /// Grounds the nodes of `ground`. Every other node must have a path to one of them; if that
    /// path is too faint for `f64`, results are not finite.
    pub(crate) fn new(
        plan: &Arc<Plan>,
        ground: &[usize],
        progress: &Progress,
    ) -> Result<Self, SolveError> {
        let weights = plan.layout.weights();
        let grounded = plan.order().marking(ground);
        let mut solver = Arc::clone(&plan.layout).solver(&grounded, progress)?;
        if weights.has_hub() {
            solver = Box::new(WithHub::new(solver, weights, &grounded, progress)?);
        }
        Ok(Self { plan: Arc::clone(plan), ground: ground.to_vec(), solver })
    }

    /// The same inverse, using the balance that the plan has [learnt](Plan::learn) since this was made.
    pub(crate) fn rebalanced(self, progress: &Progress) -> Result<Self, SolveError> {
        Ok(Self { solver: self.solver.rebalanced(progress)?, ..self })
    }

    /// x ← Z·x, or Zᵀ·x.
    pub(crate) fn solve(
        &self,
        side: Side,
        x: &mut [f64],
        progress: &Progress,
    ) -> Result<(), SolveError> {
        self.by_position(x, progress, |x| self.solver.solve(side, x, progress))
    }

    /// The same for an x that is nowhere negative, with even the smallest entries accurate.
    pub(crate) fn solve_closely(
        &self,
        side: Side,
        x: &mut [f64],
        progress: &Progress,
    ) -> Result<(), SolveError> {
        self.by_position(x, progress, |x| self.solver.solve_closely(side, x, progress))
    }

    fn by_position(
        &self,
        x: &mut [f64],
        progress: &Progress,
        solve: impl FnOnce(&mut [f64]) -> Result<(), SolveError>,
    ) -> Result<(), SolveError> {
        progress.check()?;
        let order = self.plan.order();
        self.ground.iter().for_each(|&node| x[node] = 0.0);
        let mut permuted = order.by_position(x);
        solve(&mut permuted)?;
        x.iter_mut().zip(order.by_node(&permuted)).for_each(|(entry, solved)| *entry = solved);
        Ok(())
    }

    /// The same for a block that was made for this plan.
    pub(crate) fn solve_block(
        &self,
        side: Side,
        block: &mut Block,
        progress: &Progress,
    ) -> Result<(), SolveError> {
        progress.check()?;
        self.ground.iter().for_each(|&node| block[node] = [0.0; LANES]);
        self.solver.solve_block(side, &mut block.lanes, progress)
    }

    /// diag Z
    pub(crate) fn diagonal(&self, progress: &Progress) -> Result<Diagonal, SolveError> {
        let diagonal = self.solver.diagonal(progress)?;
        Ok(Diagonal { entries: self.by_node(&diagonal.entries), ..diagonal })
    }

    /// diag Z and diag (Z·diag(mass)·Z), for less than the two would cost apart.
    pub(crate) fn diagonals(
        &self,
        mass: &[f64],
        progress: &Progress,
    ) -> Result<(Diagonal, Estimates), SolveError> {
        let mass = self.plan.order().by_position(mass);
        let (values, slopes) = self.solver.diagonals(&mass, progress)?;
        Ok((Diagonal { entries: self.by_node(&values.entries), ..values }, self.by_node(&slopes)))
    }

    /// Z and Z·diag(mass)·Z on the diagonal and back along every arc.
    pub(crate) fn on_arcs(
        &self,
        mass: &[f64],
        progress: &Progress,
    ) -> Result<OnArcs<'_, Dual>, SolveError> {
        let mass = self.plan.order().by_position(mass);
        Ok(self.addressed_by_node(self.solver.on_arcs(&mass, progress)?))
    }

    /// Z alone on the diagonal and back along every arc, for about the cost of the diagonal.
    pub(crate) fn entries_on_arcs(
        &self,
        progress: &Progress,
    ) -> Result<OnArcs<'_, f64>, SolveError> {
        Ok(self.addressed_by_node(self.solver.entries_on_arcs(progress)?))
    }

    /// The determinant of A without the ground. `None` for an estimate.
    pub(crate) fn determinant(&self) -> Option<Product> {
        self.solver.determinant()
    }

    fn addressed_by_node<'a, T: Default>(&'a self, mut selected: Selected<'a, T>) -> OnArcs<'a, T> {
        let position = &self.plan.order().position;
        for &node in &self.ground {
            selected.diagonal[position[node] as usize] = T::default();
        }
        OnArcs { selected, position }
    }

    /// The entries in the order of the nodes, with zeros on the ground.
    fn by_node(&self, by_position: &Estimates) -> Estimates {
        let order = self.plan.order();
        let grounded = order.marking(&self.ground);
        let entry = |position: usize| {
            if grounded[position] { Estimate::exact(0.0) } else { by_position.at(position) }
        };
        order.position.iter().map(|&position| entry(position as usize)).collect()
    }
}
