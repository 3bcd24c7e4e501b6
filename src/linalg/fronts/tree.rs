//! From an elimination order to the tree of fronts.

use std::mem::take;

use super::FrontTree;
use super::minimum_degree::minimum_degree;
use crate::linalg::plan::Allowance;
use crate::linalg::sparse::{Pattern, Permutation, Weights};
use crate::progress::{Cancelled, Progress};

/// A child is merged into its parent's front if that stores no more zeros than this. Fewer, larger
/// blocks are faster even with their zeros.
const FREE_ZEROS: usize = 24;
/// It is also merged if the zeros are no more than this share of the merged front.
const ZERO_SHARE: f64 = 0.06;

#[derive(Default)]
struct Front {
    nodes: Vec<u32>,
    boundary: Vec<u32>,
    children: Vec<usize>,
    zeros: usize,
}

/// Orders the nodes of `weights` and builds the tree.
/// It stops looking for sparsity once the fronts would exceed the `allowance`.
pub(in crate::linalg) fn order(
    weights: &Weights,
    allowance: Allowance,
    progress: &Progress,
) -> Result<FrontTree, Cancelled> {
    let neighbours = &weights.pattern.symmetrised();
    let (groups, gave_up) = minimum_degree(neighbours, allowance, progress)?;
    let (mut fronts, roots) = grow(&groups, neighbours, progress)?;

    let (mut nodes, mut starts) = (Vec::with_capacity(weights.size()), vec![0]);
    let (mut boundary, mut children) = (Pattern::default(), Pattern::default());
    let mut number = vec![0; fronts.len()];
    for index in postorder(&fronts, roots) {
        let front = take(&mut fronts[index]);
        number[index] = boundary.rows() as u32;
        nodes.extend(front.nodes);
        starts.push(nodes.len());
        boundary.push_row(front.boundary);
        children.push_row(front.children.iter().map(|&child| number[child]));
    }
    let order = Permutation::new(nodes);
    boundary.renumber(&order.position);
    let outgoing = weights.permuted(&order);
    let tree = FrontTree {
        order,
        incoming: outgoing.transposed(),
        outgoing,
        starts,
        boundary,
        children,
        kept_starts: Vec::new(),
        gave_up,
    };
    Ok(FrontTree { kept_starts: tree.find_kept_starts(), ..tree })
}

/// Whether a small connected part of the graph needs more than its share of `most_flops`. The cost
/// grows faster than the size, so the whole then needs more too, and ordering it would be time lost.
pub(in crate::linalg) fn is_part_too_slow(
    weights: &Weights,
    most_flops: f64,
    progress: &Progress,
) -> Result<bool, Cancelled> {
    /// The part has one in this many of the nodes.
    const PARTS: usize = 8;
    if most_flops.is_infinite() {
        return Ok(false);
    }
    let nodes = weights.pattern.breadth_first(&Vec::from_iter(0..weights.size() as u32));
    let part = weights.pattern.among(&nodes[..nodes.len() / PARTS]).symmetrised();
    let allowance = Allowance { bytes: f64::INFINITY, flops: most_flops / PARTS as f64 };
    Ok(minimum_degree(&part, allowance, progress)?.1)
}

/// One front for each group, and the roots. A front's boundary is what its nodes and its children
/// are joined to among later groups, and its parent is the first of those groups.
fn grow(
    groups: &Pattern,
    neighbours: &Pattern,
    progress: &Progress,
) -> Result<(Vec<Front>, Vec<usize>), Cancelled> {
    let mut group_of = vec![0; neighbours.rows()];
    for group in 0..groups.rows() {
        groups.row(group).iter().for_each(|&node| group_of[node as usize] = group);
    }
    let mut fronts: Vec<Front> = (0..groups.rows()).map(|_| Front::default()).collect();
    let mut seen_by = vec![usize::MAX; neighbours.rows()];
    let mut roots = Vec::new();
    for group in 0..groups.rows() {
        progress.check()?;
        let mut children = take(&mut fronts[group].children);
        let own = groups.row(group).iter().flat_map(|&node| neighbours.row(node as usize));
        let inherited = children.iter().flat_map(|&child| &fronts[child].boundary);
        let later = own.chain(inherited).copied().filter(|&node| {
            group_of[node as usize] > group
                && std::mem::replace(&mut seen_by[node as usize], group) != group
        });
        let mut front = Front {
            nodes: groups.row(group).to_vec(),
            boundary: later.collect(),
            ..Front::default()
        };

        children.sort_by_key(|&child| std::cmp::Reverse(fronts[child].boundary.len()));
        for child in children {
            if !front.absorb(&mut fronts[child]) {
                front.children.push(child);
            }
        }
        match front.boundary.iter().map(|&node| group_of[node as usize]).min() {
            Some(parent) => fronts[parent].children.push(group),
            None => roots.push(group),
        }
        fronts[group] = front;
    }
    Ok((fronts, roots))
}

impl Front {
    /// Takes over a child's nodes and children, if that wastes little.
    fn absorb(&mut self, child: &mut Self) -> bool {
        let width = self.nodes.len() + self.boundary.len();
        let zeros = self.zeros + child.zeros + child.nodes.len() * (width - child.boundary.len());
        let pivots = self.nodes.len() + child.nodes.len();
        let entries = pivots * (pivots / 2 + self.boundary.len());
        let worthwhile = zeros <= FREE_ZEROS || zeros as f64 <= ZERO_SHARE * entries as f64;
        if worthwhile {
            let mut child = take(child);
            // The child is often the far longer list, so it is the one that is extended.
            child.nodes.append(&mut self.nodes);
            self.children.append(&mut child.children);
            (self.nodes, self.zeros) = (child.nodes, zeros);
        }
        worthwhile
    }
}

/// The fronts with every subtree contiguous, and children in their listed order before their parent.
fn postorder(fronts: &[Front], roots: Vec<usize>) -> Vec<usize> {
    let (mut order, mut stack) = (Vec::new(), roots);
    while let Some(front) = stack.pop() {
        order.push(front);
        stack.extend(&fronts[front].children);
    }
    order.reverse();
    order
}
