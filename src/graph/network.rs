//! What is made of a graph once it is read: the part of it that is analysed.

use std::sync::Arc;

use super::left_out::LeftOut;
use super::matching::Matches;
use super::whole::{ONLY_LOOPS, Whole};
use super::{
    Components, Condition, Demand, Graph, NodeColumn, Original, ShapeError, ShapeErrorKind,
};
use crate::files_read::FilesRead;
use crate::message::{Message, Remedy, Warning};
use crate::options::{Carried, ReadOptions};

/// The nodes that are analysed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Extent {
    /// A strong component of two or more nodes, by its place in size, counting from 1.
    Component(usize),
    /// Every node of the input.
    Whole,
}

/// A weighted digraph, opened at one of its strongly connected components: at first the largest.
///
/// Weights are conductances, so a larger one is a closer tie. Nodes are named by text ids.
/// Clones are cheap.
#[derive(Clone)]
pub struct Network {
    whole: Arc<Whole>,
    extent: Extent,
    graph: Arc<Graph>,
    demand: Demand,
    /// A condition that takes the place of `demand` once the communities are known.
    demand_by_community: Option<Condition>,
    warnings: Arc<[Warning]>,
    plain_notes: Arc<[Message]>,
    /// The warnings and then the plain notes, in the words of the command line.
    notes: Arc<[String]>,
}

impl Network {
    /// Shapes `original` by `options`. Those for reading have had their effect, and are not used.
    pub(crate) fn new(original: Arc<Original>, options: &ReadOptions) -> Result<Self, ShapeError> {
        let extent = match options.component {
            None if options.whole || options.teleport.is_some() => Extent::Whole,
            place => Extent::Component(place.unwrap_or(1)),
        };
        let whole = Whole::new(original, options, extent == Extent::Whole)?;
        let network = Self::open(Arc::new(whole), extent)?;
        if options.strict && network.component_count() > 1 {
            let cyclic = network.strong_components().cyclic();
            let facts = format!(
                "the graph is not strongly connected: it has {} components, and the largest holds {} of {} nodes",
                network.component_count(),
                cyclic.first().map_or(1, |largest| largest.nodes.len()),
                network.input_nodes()
            );
            let remedy = Remedy::drop("strict").to("analyse that one");
            return Err(ShapeErrorKind::NoComponent.because(Message::new(facts).remedy(remedy)));
        }
        Ok(network)
    }

    /// The same input, opened at another component.
    pub(crate) fn with_component(&self, place: usize) -> Result<Self, ShapeError> {
        if self.teleport().is_some() {
            let facts = "a walk with jumps covers every node, so no component can be chosen";
            let message = Message::new(facts).remedy(Remedy::drop("teleport"));
            return Err(ShapeErrorKind::NoComponent.because(message));
        }
        Self::open(Arc::clone(&self.whole), Extent::Component(place))
    }

    fn open(whole: Arc<Whole>, extent: Extent) -> Result<Self, ShapeError> {
        let origin = &whole.original.origin;
        let mut warnings = origin.warnings.clone();
        let mut plain_notes = origin.notes.clone();
        plain_notes.extend(whole.outdated_edits.iter().chain(&whole.edit_note).cloned());

        let mut graph = Arc::clone(&whole.graph);
        if let Extent::Component(place) = extent {
            let members = whole.members(place)?;
            if members.len() < graph.node_count() {
                graph = Arc::new(graph.subgraph(members));
            }
            let left_out = LeftOut {
                input: &whole.graph,
                nodes: whole.node_count(),
                components: whole.component_count(),
                place,
                members,
                kept: &graph,
            };
            let (warning, notes) = left_out.messages(&whole.options);
            warnings.extend(warning);
            plain_notes.extend(notes);
        }
        let mut demand = Demand::Even;
        let mut demand_by_community = None;
        let at_fault = |message: Message| ShapeErrorKind::Options.because(message.about("demand"));
        let name = whole.options.demand.as_deref();
        // A column's name wins over a condition with the same spelling.
        if let Some(text) =
            name.filter(|it| Condition::is_meant_by(it) && graph.column(it).is_err())
        {
            let condition = Condition::parse(text, &whole.graph).map_err(at_fault)?;
            if condition.needs_communities(&graph) {
                demand_by_community = Some(condition);
            } else {
                let found = condition.matches(whole.scope(&graph, None)).map_err(at_fault)?;
                demand = Demand::at(&found.nodes, &graph);
                warnings.extend(found.warnings);
                plain_notes.extend(found.note);
            }
        } else {
            let note;
            (demand, note) = Demand::named(name, &graph).map_err(at_fault)?;
            plain_notes.extend(note);
        }

        let messages = warnings.iter().map(Warning::content).chain(&plain_notes);
        let notes = messages.map(Message::to_string).collect();
        let (warnings, plain_notes) = (warnings.into(), plain_notes.into());
        Ok(Self { whole, extent, graph, demand, demand_by_community, warnings, plain_notes, notes })
    }

    /// Every choice that was made while reading, and what the open component leaves out. The
    /// messages of the [`warnings`](Self::warnings) come first.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The readings that may be wrong, and would change the answer.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether every link of the input is an arc each way, by its format or by the options.
    pub fn is_undirected(&self) -> bool {
        self.whole.original.origin.undirected
    }

    /// The ids of the nodes that [`ReadOptions::close`](crate::ReadOptions::close) took out, in id order.
    pub fn closed(&self) -> &[String] {
        &self.whole.closed
    }

    /// The notes that are no warnings.
    pub(crate) fn plain_notes(&self) -> &[Message] {
        &self.plain_notes
    }

    /// The note on those edits of a selection that no longer apply, if there are any.
    pub(crate) fn outdated_edits(&self) -> Option<&Message> {
        self.whole.outdated_edits.as_ref()
    }

    /// The files that it was read from.
    pub(crate) fn files_read(&self) -> &FilesRead {
        &self.whole.original.origin.files
    }

    /// The graph as it was read, from which other networks can be shaped.
    pub(crate) fn original(&self) -> &Arc<Original> {
        &self.whole.original
    }

    /// The input before its edits, with all its components.
    pub(crate) fn unedited(&self) -> &Graph {
        &self.whole.original.graph
    }

    /// The analysed component. Every node index outside this module refers to it.
    pub(crate) fn graph(&self) -> &Arc<Graph> {
        &self.graph
    }

    /// The input after its edits, with all its components.
    pub(crate) fn whole(&self) -> &Graph {
        &self.whole.graph
    }

    pub(crate) fn strong_components(&self) -> &Components {
        self.whole.components()
    }

    pub(crate) fn teleport(&self) -> Option<f64> {
        self.whole.options.teleport
    }

    /// How many samples to take, if an estimate will do.
    pub(crate) fn samples(&self) -> Option<usize> {
        self.whole.options.sample_count()
    }

    pub(crate) fn demand(&self) -> &Demand {
        &self.demand
    }

    pub(crate) fn demand_by_community(&self) -> Option<&Condition> {
        self.demand_by_community.as_ref()
    }

    /// The analysed nodes that meet `condition`. It needs their `communities` if it names those.
    pub(crate) fn nodes_meeting(
        &self,
        condition: &Condition,
        communities: Option<&NodeColumn>,
    ) -> Result<Matches, Message> {
        condition.matches(self.whole.scope(&self.graph, communities))
    }

    /// Whether there are two nodes or more, and the walk can get from any to any other.
    pub(crate) fn is_recurrent(&self) -> bool {
        let is_one_piece = self.extent != Extent::Whole || self.component_count() == 1;
        self.graph.node_count() > 1 && (is_one_piece || self.teleport().is_some())
    }

    /// Fails unless it [`is_recurrent`](Self::is_recurrent).
    pub(crate) fn require_recurrence(&self) -> Result<(), Message> {
        if self.is_recurrent() {
            return Ok(());
        }
        if self.graph.node_count() < 2 {
            return Err(ONLY_LOOPS.into());
        }
        let has_cycle = !self.strong_components().cyclic().is_empty();
        let component = Remedy::set("component", 1).to("choose a strongly connected part");
        Err(Message::new("this needs a walk that can get from any node to any other")
            .remedy(self.options_as_given().offer("teleport", "0.15"))
            .remedies(has_cycle.then_some(component)))
    }

    /// The strong components of the analysed graph that no arc leaves, by their smallest id.
    pub(crate) fn dead_ends(&self) -> Vec<Vec<usize>> {
        match self.extent {
            Extent::Component(_) => vec![(0..self.graph.node_count()).collect()],
            Extent::Whole => self.whole.components().dead_ends(&self.graph),
        }
    }

    /// The place of the analysed component among them, counting from 1. The whole input has none.
    pub(crate) fn component_place(&self) -> Option<usize> {
        match self.extent {
            Extent::Component(place) => Some(place),
            Extent::Whole => None,
        }
    }

    pub(crate) fn source(&self) -> &str {
        &self.whole.original.origin.source
    }

    /// The options that lead to this network, to be changed and given to [`reshape`](Self::reshape).
    pub fn read_options(&self) -> ReadOptions {
        let component = self.component_place();
        let whole = component.is_none() && self.teleport().is_none();
        let given = self.options_as_given();
        let is_component_implied = given.component.is_none() || given.is_component_implied;
        let carried = Carried::default();
        ReadOptions { component, whole, is_component_implied, carried, ..given.clone() }
    }

    /// The options as the user gave them, in which the largest component goes without saying.
    pub(crate) fn options_as_given(&self) -> &ReadOptions {
        &self.whole.options
    }

    /// The input's nodes, isolated ones included.
    pub(crate) fn input_nodes(&self) -> u64 {
        self.whole.node_count()
    }

    /// The input's strong components, single nodes included.
    pub(crate) fn component_count(&self) -> u64 {
        self.whole.component_count()
    }
}

#[cfg(test)]
impl Network {
    /// The largest component of `graph`.
    pub(crate) fn of(graph: Graph) -> Self {
        let origin = super::Origin { source: "test".into(), ..Default::default() };
        Self::new(Original::new(graph, origin), &ReadOptions::new()).unwrap()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn notes_say_what_is_left_out_and_how_much_weight_leaves() {
        let network =
            Network::of(Graph::from_arcs([("a", "b", 1.0), ("b", "a", 2.0), ("b", "sink", 1.0)]));
        assert_eq!(network.graph().node_count(), 2);
        assert!(network.notes()[0].contains("1 of 3 nodes and 1 of 3 arcs"));
        assert!(
            network.notes()[0].contains("25.0%") && network.notes()[0].contains("--teleport 0.15")
        );
        let missing = network.with_component(2).unwrap_err().to_string();
        assert!(missing.ends_with("no component 2; those of two or more nodes are 1 to 1"));
    }

    #[test]
    fn a_faint_way_out_is_a_note_unless_the_weights_are_probabilities_or_odds() {
        let ring = |total: f64| {
            let weight =
                move |node: i32| if total == 7.0 { total + f64::from(node) } else { total * 0.999 };
            let round = (0..30).map(move |node| (node, (node + 1) % 30, weight(node)));
            Network::of(Graph::from_arcs(round.chain([(0, 30, total * 0.001)])))
        };
        assert_eq!((ring(7.0).warnings().len(), ring(7.0).notes().len()), (0, 2));
        assert_eq!([1.0, 100.0, 1001.0].map(|total| ring(total).warnings().len()), [1; 3]);
    }
}
