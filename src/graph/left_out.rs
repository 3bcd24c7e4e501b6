//! What analysing one component leaves out of the input, and when that deserves a warning.

use super::Graph;
use crate::message::{Message, Remedy, Warning, WarningKind};
use crate::options::ReadOptions;

/// Leaving out this share of the input's nodes is enough for a warning.
const MANY_NODES: f64 = 0.1;
/// So is dropping this share of the weight that goes out from the component's nodes.
const MUCH_WEIGHT: f64 = 0.05;

/// Fewer nodes than this may have one total by chance.
const FEWEST_ODDS: usize = 5;

/// The ways to an answer about every node, for a user who gave these `options`.
pub(super) fn ways_to_every_node(options: &ReadOptions) -> [Remedy; 2] {
    [
        options.offer("teleport", "0.15").which("analyses every node"),
        Remedy::ask("absorb").which("says where walks end"),
    ]
}

/// One component beside the whole input.
pub(super) struct LeftOut<'a> {
    pub(super) input: &'a Graph,
    /// The input's nodes and components, with the isolated ones that it does not store.
    pub(super) nodes: u64,
    pub(super) components: u64,
    /// The component's place by size, its nodes in the input, and the graph on them.
    pub(super) place: usize,
    pub(super) members: &'a [u32],
    pub(super) kept: &'a Graph,
}

impl LeftOut<'_> {
    /// A warning if the answers may be taken for those of the whole input and are far from them,
    /// and the notes.
    pub(super) fn messages(&self, options: &ReadOptions) -> (Option<Warning>, Vec<Message>) {
        if self.components == 1 {
            return (None, Vec::new());
        }
        let which = match self.place {
            1 => "the largest".to_owned(),
            place => format!("number {place}"),
        };
        let lost_nodes = self.nodes - self.kept.node_count() as u64;
        let mut sentences = vec![format!(
            "Analysing {which} of {} strongly connected components, which leaves out {lost_nodes} of {} nodes and {} of {} arcs.",
            self.components,
            self.nodes,
            self.input.arc_count() - self.kept.arc_count(),
            self.input.arc_count(),
        )];
        let dropped = self.dropped_share();
        if let Some(dropped) = dropped {
            let share = match 100.0 * dropped {
                percent if percent >= 0.05 => format!("{percent:.1}%"),
                _ => "under 0.1%".to_owned(),
            };
            sentences.push(format!(
                "The walk is confined to the component: arcs that leave it carry {share} of its outgoing weight and are dropped."
            ));
        }

        // In a table of probabilities, however faint a way out is, it decides where the chain ends.
        let is_much = lost_nodes as f64 >= MANY_NODES * self.nodes as f64
            || dropped.is_some_and(|share| share >= MUCH_WEIGHT || self.input.is_markov_chain());
        if is_much && self.place == 1 {
            let message = Message::new(sentences.join(" ")).remedies(ways_to_every_node(options));
            return (Some(Warning::new(WarningKind::LeftOut, message)), Vec::new());
        }
        (None, sentences.into_iter().map(Message::new).collect())
    }

    /// The share of the members' weight that leaves the component, if any does.
    fn dropped_share(&self) -> Option<f64> {
        let members = || self.members.iter().map(|&node| node as usize);
        let arcs: usize = members().map(|node| self.input.arcs_from(node).len()).sum();
        let weight = || members().map(|node| self.input.out_degree(node)).sum::<f64>();
        (arcs > self.kept.arc_count()).then(|| 1.0 - self.kept.volume() / weight())
    }
}

impl Graph {
    /// Whether the weights are transition probabilities or percentages, as rounded for print, or odds
    /// with one total for every node.
    pub(crate) fn is_markov_chain(&self) -> bool {
        let rows = || (0..self.node_count()).filter(|&node| self.arcs_from(node).len() > 0);
        let add_up_to =
            |total: f64| rows().all(|it| (self.out_degree(it) / total - 1.0).abs() < 0.01);
        let Some(fork) = rows().find(|&node| self.arcs_from(node).len() > 1) else { return false };
        let is_uneven = |node: usize| {
            let mut weights = self.arcs_from(node).map(|(_, weight)| weight);
            weights.next().is_some_and(|first| weights.any(|weight| weight != first))
        };
        let are_odds = || {
            rows().count() >= FEWEST_ODDS
                && add_up_to(self.out_degree(fork))
                && rows().any(is_uneven)
        };
        add_up_to(1.0) || add_up_to(100.0) || are_odds()
    }
}
