//! The remaining graph as a bit matrix and its transpose, for once it is small or filling up.

use super::order::Remainder;
use crate::linalg::lanes::vectorised;
use crate::linalg::sparse::Pattern;
use crate::progress::{Cancelled, Progress};

pub(super) struct Bitsets {
    sources: BitRows,
    targets: BitRows,
}

struct BitRows {
    words: Vec<u64>,
    width: usize,
    degrees: Vec<u32>,
}

impl Bitsets {
    /// Two bit matrices, and a copy of one of them on half the nodes.
    pub(super) fn bytes(nodes: usize) -> f64 {
        2.25 * (nodes as f64).powi(2) / 8.0
    }

    pub(super) fn new(pattern: &Pattern) -> Self {
        let nodes = pattern.rows();
        let (mut sources, mut targets) = (BitRows::empty(nodes), BitRows::empty(nodes));
        for source in 0..nodes {
            for &target in pattern.row(source) {
                targets.insert(source, target as usize);
                sources.insert(target as usize, source);
            }
        }
        Self { sources, targets }
    }

    /// The same arcs, with the nodes that are `left` numbered by their place in it.
    pub(super) fn among(self, left: &[u32], progress: &Progress) -> Result<Self, Cancelled> {
        let sources = self.sources.among(left, progress)?;
        Ok(Self { sources, targets: self.targets.among(left, progress)? })
    }
}

impl Remainder for Bitsets {
    fn degrees(&self, node: u32) -> (usize, usize) {
        (self.sources.degrees[node as usize] as usize, self.targets.degrees[node as usize] as usize)
    }

    fn eliminate(&mut self, node: u32, sources: &mut Vec<u32>, targets: &mut Vec<u32>) {
        self.sources.list(node as usize, sources);
        self.targets.list(node as usize, targets);
        merge_pivot_row(&mut self.targets, node as usize, sources);
        merge_pivot_row(&mut self.sources, node as usize, targets);
    }
}

impl BitRows {
    fn empty(nodes: usize) -> Self {
        let width = nodes.div_ceil(64).next_multiple_of(8);
        Self { words: vec![0; nodes * width], width, degrees: vec![0; nodes] }
    }

    fn among(self, left: &[u32], progress: &Progress) -> Result<Self, Cancelled> {
        let mut place = vec![0; self.degrees.len()];
        left.iter().enumerate().for_each(|(index, &node)| place[node as usize] = index);
        let (mut narrow, mut members) = (Self::empty(left.len()), Vec::new());
        for (row, &node) in left.iter().enumerate() {
            progress.check()?;
            self.list(node as usize, &mut members);
            members.iter().for_each(|&member| narrow.insert(row, place[member as usize]));
        }
        Ok(narrow)
    }

    fn insert(&mut self, row: usize, bit: usize) {
        self.words[row * self.width + bit / 64] |= 1 << (bit % 64);
        self.degrees[row] += 1;
    }

    fn list(&self, row: usize, members: &mut Vec<u32>) {
        members.clear();
        for (index, mut word) in
            self.words[row * self.width..][..self.width].iter().copied().enumerate()
        {
            while word != 0 {
                members.push(64 * index as u32 + word.trailing_zeros());
                word &= word - 1;
            }
        }
    }
}

vectorised! {
    /// Each of `neighbours` loses the pivot and gains the pivot's row, except for a loop to itself.
    fn merge_pivot_row(rows: &mut BitRows, pivot: usize, neighbours: &[u32]) {
        let span = |row: usize| row * rows.width..(row + 1) * rows.width;
        for neighbour in neighbours.iter().map(|&neighbour| neighbour as usize) {
            let [row, pivot_row] = rows.words.get_disjoint_mut([span(neighbour), span(pivot)]).expect("no node has a loop");
            let mut degree = 0;
            for (word, inherited) in row.iter_mut().zip(pivot_row) {
                *word |= *inherited;
                degree += u64::from(word.count_ones());
            }
            for bit in [pivot, neighbour] {
                degree -= (row[bit / 64] >> (bit % 64)) & 1;
                row[bit / 64] &= !(1 << (bit % 64));
            }
            rows.degrees[neighbour] = degree as u32;
        }
    }
}
