//! Walks the tree up or down on all threads, and says what that costs.
//!
//! Small subtrees each go to one thread. The few large fronts above them are taken in turn, and
//! share their products among the threads instead.

use std::ops::Range;
use std::sync::Arc;

use nalgebra::DMatrixViewMut;
use rayon::prelude::*;

use super::FrontTree;
use super::kept::Eliminated;
use crate::linalg::Cost;
use crate::linalg::dense::inverse_flops;
use crate::linalg::plan::Ending;
use crate::progress::Cancelled;

/// Setting up a front takes as long as this many operations of a dense product.
const FRONT_FLOPS: f64 = 1e5;
/// Moving one entry of a front to or from its parent takes as long as this many.
const ENTRY_FLOPS: f64 = 100.0;
/// The bytes of the allocations in which the result of one front waits, on the way down.
const FRONT_BYTES: f64 = 200.0;

/// A run of consecutive fronts.
enum Task {
    /// A whole subtree, whose root is the last.
    Subtree(Range<usize>),
    /// One front above the subtrees.
    Top(usize),
}

impl Task {
    fn fronts(&self) -> Range<usize> {
        match *self {
            Self::Subtree(ref fronts) => fronts.clone(),
            Self::Top(front) => front..front + 1,
        }
    }
}

impl FrontTree {
    /// The operations in the products that eliminate a front.
    pub(super) fn flops(&self, front: usize) -> f64 {
        let (pivots, boundary) = self.shape(front);
        let (s, m) = (pivots as f64, boundary as f64);
        inverse_flops(pivots) + 4.0 * s * s * m + 2.0 * s * m * m
    }

    /// The time that a front takes, in operations.
    fn effort(&self, front: usize) -> f64 {
        self.flops(front) + ENTRY_FLOPS * self.entries(front) + FRONT_FLOPS
    }

    /// The entries of the whole front.
    fn entries(&self, front: usize) -> f64 {
        let (pivots, boundary) = self.shape(front);
        ((pivots + boundary) as f64).powi(2)
    }

    /// Every front once, in order.
    fn tasks(&self) -> Vec<Task> {
        let (mut effort, mut first) =
            (Vec::with_capacity(self.fronts()), Vec::with_capacity(self.fronts()));
        for front in 0..self.fronts() {
            let children = self.children.row(front);
            effort.push(
                self.effort(front)
                    + children.iter().map(|&child| effort[child as usize]).sum::<f64>(),
            );
            first.push(children.first().map_or(front, |&child| first[child as usize]));
        }
        // A subtree is small if each thread would get at least sixteen of its size.
        let share =
            effort.iter().copied().fold(0.0, f64::max) / (16 * rayon::current_num_threads()) as f64;
        let (mut tasks, mut end) = (Vec::new(), self.fronts());
        while let Some(front) = end.checked_sub(1) {
            let whole = effort[front] <= share;
            end = if whole { first[front] } else { front };
            tasks.push(if whole { Task::Subtree(end..front + 1) } else { Task::Top(front) });
        }
        tasks.reverse();
        tasks
    }

    /// Visits children before parents, and returns what is kept of them all. `visit` gets the updates
    /// of a front's children, fills in what is kept of the front, and returns its own update.
    pub(super) fn upwards<Update: Send>(
        &self,
        visit: impl Fn(usize, &[Update], Eliminated<DMatrixViewMut<f64>>) -> Result<Update, Cancelled>
        + Sync,
    ) -> Result<Vec<f64>, Cancelled> {
        let run = |fronts: Range<usize>, mut kept: &mut [f64], updates: &mut Vec<Update>| {
            for front in fronts {
                let own = self.split_off_kept(front..front + 1, &mut kept);
                let first_child = updates.len() - self.children.row(front).len();
                let update = visit(front, &updates[first_child..], self.to_keep(front, own))?;
                updates.truncate(first_child);
                updates.push(update);
            }
            Ok(())
        };
        let mut all = vec![0.0; self.kept_starts[self.fronts()]];
        let mut rest = all.as_mut_slice();
        let with_storage = |task: Task| (self.split_off_kept(task.fronts(), &mut rest), task);
        let mut tasks: Vec<_> = self.tasks().into_iter().map(with_storage).collect();

        let subtrees = tasks.par_iter_mut().map(|(kept, task)| {
            let mut updates = Vec::new();
            if let Task::Subtree(fronts) = task {
                run(fronts.clone(), kept, &mut updates)?;
            }
            Ok(updates)
        });
        let subtrees: Vec<_> = subtrees.collect::<Result<_, Cancelled>>()?;
        let mut updates = Vec::new();
        for ((kept, task), subtree_update) in tasks.into_iter().zip(subtrees) {
            updates.extend(subtree_update);
            if let Task::Top(_) = task {
                run(task.fronts(), kept, &mut updates)?;
            }
        }
        Ok(all)
    }

    /// Visits parents before children. `visit` gets the parent and what it handed down, and
    /// returns what to keep for the front and what to hand down in turn.
    pub(super) fn downwards<Kept: Send, Handed: Send + Sync>(
        &self,
        visit: impl Fn(usize, Option<(usize, &Handed)>) -> Result<(Kept, Handed), Cancelled> + Sync,
    ) -> Result<Vec<Kept>, Cancelled> {
        // A stack holds what the parent hands down, once for each child to come, and nothing for a root.
        let step = |front: usize, stack: &mut Vec<(usize, Arc<Handed>)>| {
            let parent = stack.pop();
            let (kept, handed) =
                visit(front, parent.as_ref().map(|(parent, handed)| (*parent, &**handed)))?;
            stack.extend(std::iter::repeat_n(
                (front, Arc::new(handed)),
                self.children.row(front).len(),
            ));
            Ok(kept)
        };
        let mut stack = Vec::new();
        let tops = self.tasks().into_iter().rev().map(|task| match task {
            Task::Top(front) => Ok((0..0, vec![step(front, &mut stack)?], Vec::new())),
            Task::Subtree(fronts) => Ok((fronts, Vec::new(), Vec::from_iter(stack.pop()))),
        });
        let tops: Vec<_> = tops.collect::<Result<_, Cancelled>>()?;
        let all = tops.into_par_iter().map(|(fronts, mut kept, mut stack)| {
            for front in fronts.rev() {
                kept.push(step(front, &mut stack)?);
            }
            Ok(kept)
        });
        let all: Vec<Vec<Kept>> = all.collect::<Result<_, Cancelled>>()?;
        Ok(all.into_iter().flatten().rev().collect())
    }

    pub(super) fn scheduled_cost(&self) -> Cost {
        let update = |front: usize| (self.shape(front).1 as f64).powi(2);
        let total = |of: &dyn Fn(usize) -> f64| (0..self.fronts()).map(of).sum::<f64>();
        let stored = self.kept_starts[self.fronts()] as f64;
        let (fronts, size) = (self.fronts() as f64, self.outgoing.size() as f64);

        // Going up, the updates of all subtrees wait at once; going down, the fronts above them
        // do. Beside those, a front in hand is held about twice over, with its children's updates.
        let (mut going_up, mut going_down, mut in_hand) = (0.0, 0.0, 0.0_f64);
        let threads = rayon::current_num_threads() as f64;
        let working = |front: usize| {
            2.0 * self.entries(front)
                + self.children.row(front).iter().map(|&child| update(child as usize)).sum::<f64>()
        };
        for task in self.tasks() {
            match task {
                Task::Subtree(fronts) => {
                    going_up += update(fronts.end - 1);
                    in_hand = fronts.map(|front| threads * working(front)).fold(in_hand, f64::max);
                }
                Task::Top(front) => {
                    going_down += self.entries(front);
                    in_hand = in_hand.max(working(front));
                }
            }
        }
        let factor_bytes = 8.0 * stored;
        let work_bytes =
            8.0 * (f64::max(going_up, going_down) + in_hand + size) + FRONT_BYTES * fronts;
        Cost {
            factor_flops: total(&|front| self.effort(front)),
            solve_flops: 4.0 * stored + 300.0 * fronts,
            plan_bytes: 24.0 * self.outgoing.pattern.entries() as f64
                + 4.0 * self.boundary.entries() as f64
                + 24.0 * size
                + 36.0 * fronts,
            factor_bytes,
            work_bytes,
            squares_bytes: factor_bytes + 2.0 * work_bytes,
            ending: if self.gave_up { Ending::GaveUp } else { Ending::Finished },
        }
    }
}
