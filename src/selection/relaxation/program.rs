//! The linear program that weighs the cuts, by the simplex method with bounded variables.
//!
//! ```text
//! minimise t      such that t ≥ floor_c − Σ_v gain_c(v)·x_v for each cut c,   Σ x_v ≤ places,   0 ≤ x_v ≤ 1
//! ```
//!
//! x is a fractional group, and the dual values of the cuts are their weights. The tableau is written
//! for u = (the highest floor) − t, which is maximised, so that it can start from u = 0 and x = 0.

use super::Cut;

/// An entry of the tableau below this counts as zero. The cuts are scaled so that the highest floor is 1.
const ZERO: f64 = 1e-10;
/// The method stops after this many steps for each row and column, in case it cycles.
const STEPS_A_VARIABLE: usize = 5;

pub(super) struct Solution {
    /// For each cut. They are not negative, and add up to 1.
    pub(super) weights: Vec<f64>,
    /// x, for each of the nodes.
    pub(super) parts: Vec<f64>,
}

/// For at least one cut, all with positive floors, where the group is chosen among `nodes`.
pub(super) fn solve(cuts: &[&Cut], nodes: &[usize], places: usize) -> Solution {
    let mut tableau = Tableau::new(cuts, nodes, places);
    for _ in 0..STEPS_A_VARIABLE * (cuts.len() + nodes.len()) {
        if !tableau.step() {
            break;
        }
    }
    let slacks = &tableau.costs[nodes.len() + 1..][..cuts.len()];
    let total: f64 = slacks.iter().map(|cost| cost.max(0.0)).sum();
    let weight =
        |cost: &f64| if total > 0.0 { cost.max(0.0) / total } else { 1.0 / cuts.len() as f64 };
    let mut parts = vec![0.0; nodes.len()];
    for (row, &variable) in tableau.rows.iter().zip(&tableau.basis) {
        if let Some(part) = parts.get_mut(variable) {
            *part = row[row.len() - 1].clamp(0.0, 1.0);
        }
    }
    for (part, &is_flipped) in parts.iter_mut().zip(&tableau.is_flipped) {
        if is_flipped {
            *part = 1.0 - *part;
        }
    }
    Solution { weights: slacks.iter().map(weight).collect(), parts }
}

/// The columns are each x, then u, then each row's slack, and last the right-hand side.
struct Tableau {
    rows: Vec<Vec<f64>>,
    /// The reduced costs. Raising a variable whose cost is negative raises u.
    costs: Vec<f64>,
    /// The variable that each row solves for.
    basis: Vec<usize>,
    /// For each x: whether its column stands for 1 − x. That is how it rests at its upper bound.
    is_flipped: Vec<bool>,
}

impl Tableau {
    fn new(cuts: &[&Cut], nodes: &[usize], places: usize) -> Self {
        let highest = cuts.iter().map(|cut| cut.floor).fold(0.0, f64::max);
        let first_slack = nodes.len() + 1;
        let width = first_slack + cuts.len() + 2;
        let mut rows = vec![vec![0.0; width]; cuts.len() + 1];
        for (row, cut) in rows.iter_mut().zip(cuts) {
            row.iter_mut()
                .zip(nodes)
                .for_each(|(entry, &node)| *entry = -cut.gains[node] / highest);
            row[nodes.len()] = 1.0;
            row[width - 1] = 1.0 - cut.floor / highest;
        }
        rows[cuts.len()][..nodes.len()].fill(1.0);
        rows[cuts.len()][width - 1] = places as f64;
        let basis: Vec<usize> = (first_slack..width - 1).collect();
        rows.iter_mut().zip(&basis).for_each(|(row, &slack)| row[slack] = 1.0);
        let mut costs = vec![0.0; width];
        costs[nodes.len()] = -1.0;
        Self { rows, costs, basis, is_flipped: vec![false; nodes.len()] }
    }

    /// Raises the most promising variable as far as the bounds allow. Returns false at the optimum.
    fn step(&mut self) -> bool {
        let last = self.costs.len() - 1;
        let entering = (0..last).min_by(|&a, &b| self.costs[a].total_cmp(&self.costs[b]));
        let Some(entering) = entering.filter(|&it| self.costs[it] < -ZERO) else { return false };
        let is_bounded = |variable: usize| variable < self.is_flipped.len();

        let mut distance = if is_bounded(entering) { 1.0 } else { f64::INFINITY };
        let mut leaving = None;
        for (index, row) in self.rows.iter().enumerate() {
            let to_bound = match row[entering] {
                falls if falls > ZERO => row[last] / falls,
                rises if rises < -ZERO && is_bounded(self.basis[index]) => {
                    (row[last] - 1.0) / rises
                }
                _ => continue,
            };
            if to_bound < distance {
                (distance, leaving) = (to_bound, Some(index));
            }
        }
        match leaving {
            None if distance.is_infinite() => return false,
            None => self.flip(entering),
            Some(row) => {
                let (variable, leaves_at_one) = (self.basis[row], self.rows[row][entering] < 0.0);
                self.pivot(row, entering);
                if leaves_at_one {
                    self.flip(variable);
                }
            }
        }
        true
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let pivot_row: Vec<f64> =
            self.rows[row].iter().map(|entry| entry / self.rows[row][column]).collect();
        for other in self.rows.iter_mut().chain([&mut self.costs]) {
            let factor = other[column];
            other.iter_mut().zip(&pivot_row).for_each(|(entry, by)| *entry -= factor * by);
        }
        self.rows[row] = pivot_row;
        self.basis[row] = column;
    }

    /// Substitutes 1 − x for an x that is not in the basis.
    fn flip(&mut self, column: usize) {
        self.is_flipped[column] ^= true;
        let last = self.costs.len() - 1;
        for row in self.rows.iter_mut().chain([&mut self.costs]) {
            row[last] -= row[column];
            row[column] = -row[column];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::resistance::testing::reference::Dice;

    #[test]
    fn the_weights_prove_the_value_of_the_fractional_group() {
        for seed in 0..40 {
            let (mut dice, places) = (Dice::new(seed), 1 + seed as usize % 7);
            let mut cut = |_| Cut {
                floor: 5.0 + dice.unit(),
                gains: (0..15).map(|_| dice.unit().powi(3)).collect(),
            };
            let cuts: Vec<Cut> = (0..=seed % 9).map(&mut cut).collect();
            let Solution { weights, parts } =
                solve(&Vec::from_iter(&cuts), &Vec::from_iter(0..15), places);

            let at_group = |cut: &Cut| cut.floor - crate::linalg::dot(&cut.gains, &parts);
            let primal = cuts.iter().map(at_group).fold(f64::MIN, f64::max);
            let mixed = |of: &dyn Fn(&Cut) -> f64| {
                cuts.iter().zip(&weights).map(|(cut, by)| by * of(cut)).sum::<f64>()
            };
            let mut gains: Vec<f64> = (0..15).map(|node| mixed(&|cut| cut.gains[node])).collect();
            gains.sort_by(|a, b| b.total_cmp(a));
            let dual = mixed(&|cut| cut.floor) - gains[..places].iter().sum::<f64>();
            assert!(
                (primal - dual).abs() < 1e-8 && parts.iter().sum::<f64>() <= places as f64 + 1e-8
            );
        }
    }
}
