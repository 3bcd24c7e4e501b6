//! In a matrix of probabilities, a column with no row is a state if the rows add up with it.

use super::block::{Entry, EntryKind, Vectors};
use super::frame::{Frame, Role, Side};

/// Published probabilities add up to within this share of the whole, however they were rounded.
const ROUNDING: f64 = 0.02;
/// Where no row has all its probability, at least one has this share, or the numbers are no chances.
const MOST_OF_THE_WHOLE: f64 = 0.7;
/// Each column with no row is tried as the one that spoils the sums, if there are at most this many.
const MOST_TRIED: usize = 16;

impl Frame<'_> {
    /// If the entries are probabilities or percentages, keeps the unmatched targets with which they
    /// add up. Returns whether they are.
    pub(super) fn settle_by_probabilities(&mut self, is_transposed: bool) -> bool {
        if self.rows.unmatched().is_empty() && self.columns.unmatched().is_empty() {
            return false;
        }
        let block = self.block;
        let (vectors, sources, targets) = match is_transposed {
            true => (block.columns(), &mut self.columns, &mut self.rows),
            false => (&block.rows, &mut self.rows, &mut self.columns),
        };
        let has_fractions = !block.precision().is_whole();
        // Zeros and ones add up to 1 by chance.
        let wholes: &[f64] = if has_fractions { &[1.0, 100.0] } else { &[100.0] };
        for &whole in wholes {
            let chances = Chances::new(vectors, sources, targets, whole);
            let (states, others_role) = match chances.complete_states() {
                Some(states) => (states, Role::NoState),
                None if has_fractions && chances.fall_short() => {
                    (chances.fitting.clone(), Role::Outside)
                }
                None => continue,
            };
            let mut others = targets.unmatched();
            others.retain(|other| {
                states.binary_search(other).is_err() || targets.names[*other].is_empty()
            });
            targets.set_roles(others, others_role);
            let mut others = sources.unmatched();
            others.retain(|&source| {
                let entries = vectors.get(source).iter();
                let of_nodes = entries.filter(|it| targets.roles[it.place as usize] == Role::Node);
                of_nodes.map(|it| it.value).sum::<f64>() > (1.0 + ROUNDING) * whole
            });
            sources.set_roles(others, others_role);
            return true;
        }
        false
    }
}

/// The sums of the matched sources over the matched targets, to be compared with one `whole`.
struct Chances<'a> {
    vectors: &'a Vectors,
    whole: f64,
    /// Each source that has entries, its sum, and whether it hides a number behind a placeholder.
    sums: Vec<(usize, f64, bool)>,
    /// The unmatched targets that take no sum past the whole on their own, ascending.
    fitting: Vec<usize>,
}

impl<'a> Chances<'a> {
    fn new(vectors: &'a Vectors, sources: &Side, targets: &Side, whole: f64) -> Self {
        let is_node = |entry: &&Entry| targets.roles[entry.place as usize] == Role::Node;
        let is_matched = |entry: &&Entry| targets.partners[entry.place as usize].is_some();
        let mut is_too_large = vec![false; targets.names.len()];
        let mut sums = Vec::new();
        for source in sources.matched() {
            let entries = || vectors.get(source).iter().filter(is_node);
            let sum: f64 = entries().filter(is_matched).map(|it| it.value).sum();
            for entry in entries().filter(|it| !is_matched(it)) {
                is_too_large[entry.place as usize] |= sum + entry.value > (1.0 + ROUNDING) * whole
                    || entry.kind == EntryKind::OddNumber;
            }
            let hides = |it: &Entry| {
                it.kind == EntryKind::Placeholder
                    && Some(it.place as usize) != sources.partners[source]
            };
            if entries().filter(is_matched).any(|it| it.value > 0.0) {
                sums.push((source, sum, entries().any(hides)));
            }
        }
        let mut fitting = targets.unmatched();
        fitting.retain(|&target| !is_too_large[target]);
        Self { vectors, whole, sums, fitting }
    }

    /// Each source's share of the whole with these `states`, and whether it may be larger in truth.
    fn shares<'s>(&'s self, states: &'s [usize]) -> impl Iterator<Item = (f64, bool)> + 's {
        self.sums.iter().map(move |&(source, sum, hides)| {
            let more: f64 = states.iter().map(|&state| self.vectors.value(source, state)).sum();
            ((sum + more) / self.whole, hides)
        })
    }

    /// The worst error of any sum with these `states`, if all are within the rounding.
    fn error(&self, states: &[usize]) -> Option<f64> {
        let errors = self.shares(states).map(|(share, hides)| match hides {
            true => (share - 1.0).max(0.0),
            false => (share - 1.0).abs(),
        });
        let has_whole = self.shares(states).any(|(share, _)| share >= 1.0 - ROUNDING);
        errors.reduce(f64::max).filter(|&worst| worst <= ROUNDING && has_whole)
    }

    /// The unmatched targets with which every source adds up: all that fit, or all but one.
    fn complete_states(&self) -> Option<Vec<usize>> {
        if self.error(&self.fitting).is_some() {
            return Some(self.fitting.clone());
        }
        let without = |at: usize| [&self.fitting[..at], &self.fitting[at + 1..]].concat();
        let tried = if self.fitting.len() <= MOST_TRIED { self.fitting.len() } else { 0 };
        let choices =
            (0..tried).map(without).filter_map(|states| Some((self.error(&states)?, states)));
        choices.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, states)| states)
    }

    /// Whether the sums are those of probabilities from which some state has been left out.
    fn fall_short(&self) -> bool {
        let largest = self.shares(&self.fitting).map(|(share, _)| share).fold(0.0, f64::max);
        (MOST_OF_THE_WHOLE..=1.0 + ROUNDING).contains(&largest)
    }
}
