//! Approximate minimum degree (Amestoy, Davis and Duff) on a quotient graph.
//!
//! An eliminated node is kept as an *element*, which stands for the clique on its neighbours, so
//! the graph never grows. It is not taken from a crate, because it must be cancellable, and
//! must give up early on a graph whose fronts could never fit.

use std::mem::take;

use crate::linalg::buckets::Buckets;
use crate::linalg::plan::Allowance;
use crate::linalg::sparse::Pattern;
use crate::progress::{Cancelled, Progress};

/// Groups of nodes in elimination order, each group with one set of neighbours, and whether the
/// ordering gave up. It does once the fronts would exceed the `allowance`, and all the nodes that are
/// left then become the last group.
pub(super) fn minimum_degree(
    neighbours: &Pattern,
    allowance: Allowance,
    progress: &Progress,
) -> Result<(Pattern, bool), Cancelled> {
    let size = neighbours.rows();
    progress.begin("Ordering the nodes", size as u64)?;
    let mut graph = Quotient::new(neighbours);
    let mut groups = Pattern::default();
    let mut placed = vec![false; size];
    let mut flops = 0.0;
    let mut gave_up = false;
    while let Some(pivot) = graph.queue.pop() {
        let members = graph.eliminate(pivot);
        let boundary = graph.elements.last().map_or(0, |element| element.nodes);
        flops += 2.0 * members.len() as f64 * (boundary as f64).powi(2);
        gave_up = 8.0 * graph.waiting as f64 > allowance.bytes || flops > allowance.flops;
        if gave_up {
            break;
        }
        members.iter().for_each(|&node| placed[node as usize] = true);
        progress.advance(members.len() as u64)?;
        groups.push_row(members);
    }
    if groups.entries() < size {
        groups.push_row((0..size as u32).filter(|&node| !placed[node as usize]));
    }
    Ok((groups, gave_up))
}

/// Nodes with the same neighbours, merged into one.
#[derive(Default)]
struct Variable {
    neighbours: Vec<u32>,
    elements: Vec<u32>,
    /// The other nodes merged into this one.
    twins: Vec<u32>,
    /// An upper bound on the number of nodes outside that it is joined to.
    degree: usize,
}

#[derive(Default)]
struct Element {
    /// Empty once a later element has absorbed it.
    variables: Vec<u32>,
    nodes: usize,
    /// Its nodes that the newest element lacks, valid while `seen_by` names that element.
    outside: usize,
    seen_by: usize,
}

impl Element {
    /// Gives up its variables to a later element. Doing so twice does nothing.
    fn absorb(&mut self, waiting: &mut u64) -> Vec<u32> {
        if !self.variables.is_empty() {
            *waiting -= (self.nodes as u64).pow(2);
        }
        take(&mut self.variables)
    }
}

struct Quotient {
    variables: Vec<Variable>,
    elements: Vec<Element>,
    /// The nodes that each variable stands for: 0 once it is merged, eliminated or set aside.
    weight: Vec<u32>,
    /// The newest element that holds each variable.
    held_by: Vec<u32>,
    queue: Buckets,
    nodes_left: usize,
    /// The squared sizes of the elements not yet absorbed.
    waiting: u64,
}

impl Quotient {
    fn new(neighbours: &Pattern) -> Self {
        let size = neighbours.rows();
        // Every pivot beside a hub would scan the hub's list, so hubs are set aside and go last.
        let hub = 16.max(10 * size.isqrt());
        let weight: Vec<u32> =
            (0..size).map(|node| u32::from(neighbours.row(node).len() <= hub)).collect();
        let mut queue = Buckets::new(size, size);
        let variable = |node: usize| {
            let mut neighbours = neighbours.row(node).to_vec();
            neighbours.retain(|&other| weight[other as usize] > 0);
            if weight[node] > 0 {
                queue.set(node as u32, neighbours.len());
            }
            Variable { degree: neighbours.len(), neighbours, ..Variable::default() }
        };
        let variables = (0..size).map(variable).collect();
        let nodes_left = weight.iter().map(|&weight| weight as usize).sum();
        Self {
            variables,
            elements: Vec::new(),
            weight,
            held_by: vec![u32::MAX; size],
            queue,
            nodes_left,
            waiting: 0,
        }
    }

    /// Turns a variable into an element. Returns the nodes eliminated.
    fn eliminate(&mut self, pivot: u32) -> Vec<u32> {
        let newest = self.elements.len();
        let mut members = Vec::new();
        let Variable { mut neighbours, elements, .. } = self.retire(pivot, &mut members);
        for element in elements {
            neighbours.append(&mut self.elements[element as usize].absorb(&mut self.waiting));
        }
        let mut clique = neighbours;
        clique.retain(|&variable| {
            let first_sight =
                std::mem::replace(&mut self.held_by[variable as usize], newest as u32)
                    != newest as u32;
            first_sight && self.weight[variable as usize] > 0
        });

        self.measure_elements(&clique, newest);
        let mut signatures = Vec::with_capacity(clique.len());
        for &variable in &clique {
            match self.prune(variable, newest) {
                Some(signature) => signatures.push((signature, variable)),
                // It is joined to nothing but the clique, so it goes with the pivot at no cost.
                None => drop(self.retire(variable, &mut members)),
            }
        }
        self.merge_twins(&mut signatures);

        self.nodes_left -= members.len();
        clique.retain(|&variable| self.weight[variable as usize] > 0);
        let nodes: usize =
            clique.iter().map(|&variable| self.weight[variable as usize] as usize).sum();
        for &index in &clique {
            let variable = &mut self.variables[index as usize];
            variable.degree = (variable.degree + nodes).min(self.nodes_left)
                - self.weight[index as usize] as usize;
            variable.elements.push(newest as u32);
            self.queue.set(index, variable.degree);
        }
        self.elements.push(Element { variables: clique, nodes, outside: 0, seen_by: newest });
        self.waiting += (nodes as u64).pow(2);
        members
    }

    /// Takes a variable out of the graph, and adds its nodes to `members`.
    fn retire(&mut self, index: u32, members: &mut Vec<u32>) -> Variable {
        let variable = take(&mut self.variables[index as usize]);
        members.push(index);
        members.extend(&variable.twins);
        self.weight[index as usize] = 0;
        self.queue.remove(index);
        variable
    }

    /// Sets `outside` for every element that meets the clique.
    fn measure_elements(&mut self, clique: &[u32], newest: usize) {
        for &variable in clique {
            for &element in &self.variables[variable as usize].elements {
                let element = &mut self.elements[element as usize];
                if element.seen_by != newest {
                    (element.seen_by, element.outside) = (newest, element.nodes);
                }
                element.outside -= self.weight[variable as usize] as usize;
            }
        }
    }

    /// Drops from a variable of the clique what the clique covers, and bounds its degree outside
    /// it. Returns a hash of the lists that remain, or `None` if nothing does.
    fn prune(&mut self, index: u32, newest: usize) -> Option<u64> {
        let variable = &mut self.variables[index as usize];
        let (mut degree, mut signature) = (0, 0);
        variable.elements.retain(|&index| {
            let element = &mut self.elements[index as usize];
            if element.outside == 0 {
                element.absorb(&mut self.waiting);
            }
            let live = !element.variables.is_empty();
            if live {
                degree += element.outside;
                signature += u64::from(index);
            }
            live
        });
        variable.neighbours.retain(|&other| {
            let weight = self.weight[other as usize];
            let live = weight > 0 && self.held_by[other as usize] != newest as u32;
            if live {
                degree += weight as usize;
                signature += u64::from(other);
            }
            live
        });
        variable.degree = variable.degree.min(degree);
        (degree > 0).then_some(signature)
    }

    /// Merges variables whose lists are equal. Elements are listed oldest first, and neighbours are
    /// sorted here, so equal sets are equal lists.
    fn merge_twins(&mut self, signatures: &mut [(u64, u32)]) {
        signatures.sort_unstable();
        for alike in signatures.chunk_by(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1) {
            alike
                .iter()
                .for_each(|&(_, index)| self.variables[index as usize].neighbours.sort_unstable());
            for (place, &(_, kept)) in alike.iter().enumerate() {
                if self.weight[kept as usize] == 0 {
                    continue;
                }
                for &(_, other) in &alike[place + 1..] {
                    let (a, b) = (&self.variables[kept as usize], &self.variables[other as usize]);
                    if a.elements == b.elements && a.neighbours == b.neighbours {
                        self.weight[kept as usize] += self.weight[other as usize];
                        let mut twins = take(&mut self.variables[kept as usize].twins);
                        self.retire(other, &mut twins);
                        self.variables[kept as usize].twins = twins;
                    }
                }
            }
        }
    }
}
