//! The analysed graph with its columns and our results, as a file for other programs.

mod forms;
mod names;
mod results;
mod xml;

use std::io::{self, BufWriter, Write};
use std::sync::Arc;

use self::names::ExportNames;
use self::results::Results;
use super::{Analysis, Answer, Answered, CommunityOptions, Error, FlowOptions};
use crate::graph::{Cell, Graph, NodeColumn};
use crate::layout::Point;
use crate::message::Message;

/// What [`Analysis::export`] adds to the graph, beside what it always does.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ExportOptions {
    picks: Vec<String>,
    communities: CommunityOptions,
    trips: Option<FlowOptions>,
}

impl ExportOptions {
    /// No picks, and the default communities.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives this node the next `pick` number, counting from 1. A repeat counts once.
    pub fn pick(mut self, node: impl Into<String>) -> Self {
        self.picks.push(node.into());
        self
    }

    /// How the communities are found.
    pub fn communities(self, communities: CommunityOptions) -> Self {
        Self { communities, ..self }
    }

    /// Adds the shares and the currents of these trips. The export then covers the whole input, as
    /// [`Analysis::flow`] does, and only the nodes of its largest component have a rank.
    pub fn trips(self, trips: FlowOptions) -> Self {
        Self { trips: Some(trips), ..self }
    }
}

/// The analysed graph, ready to be written for Gephi, Cytoscape, networkx or igraph.
///
/// Nodes carry their `label`, `rank`, `resistance`, `stationary`, `community` and their own columns,
/// and for an estimate `resistance_error`. With picks they also carry `pick`, `served_by` and
/// `served_chance`. Arcs carry `weight` and `flow`, and a two-way link is two arcs. With trips, both
/// carry `trip_share` and `current`. Nodes have the positions of [`Analysis::map`].
#[derive(Debug)]
pub struct Export {
    graph: Arc<Graph>,
    results: Results,
    /// By node: where the map has it, with y pointing up.
    points: Vec<Option<Point>>,
    names: ExportNames,
}

impl Analysis {
    /// Computes all that the file will hold, so that only writing it can still fail.
    ///
    /// ```
    /// use ohmscope::{Analysis, ExportOptions, Network, ReadOptions};
    ///
    /// let network = Network::example();
    /// let export = Analysis::new(&network).export(&ExportOptions::new().pick("Sunwell"))?;
    /// let mut file = Vec::new(); // or a `std::fs::File`
    /// export.write_gexf(&mut file)?;
    /// let again = ReadOptions::new().parse("example.gexf", &file)?;
    /// assert_eq!(again.info().fingerprint, network.info().fingerprint);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn export(&self, options: &ExportOptions) -> Result<Export, Error> {
        self.logged(self.answer_export(options))
    }

    pub(crate) fn answer_export(&self, options: &ExportOptions) -> Answered<Export> {
        options.communities.checked()?;
        let picks = self.all_nodes_named(&options.picks)?;
        let mut remarks = Answer::exact(()).with_remarks_of(&picks);
        let mut results = Results::default();
        let mut all = self.clone();
        let mut ranked = Some(self.clone());
        let mut flow = None;
        if let Some(trips) = &options.trips {
            all = self.for_trips()?;
            ranked = self.ranked_part()?;
            flow = Some(all.flow_by_index(&trips.clone().routes(0), 0.0)?);
        }
        if let Some(part) = &ranked {
            remarks =
                remarks.with_remarks_of(&results.add_ranking(&all, part, &options.communities)?);
        }
        if !picks.value.is_empty() {
            self.release_factors();
            remarks = remarks.with_remarks_of(&results.add_picks(&all, self, &picks.value)?);
        }
        if let Some(flow) = &flow {
            results.add_trips(all.graph(), &flow.value);
            remarks = remarks.with_remarks_of(flow);
        }
        let positions = all.positions(None, 0.0)?.value;
        let in_whole = all.network.whole().indices_of(all.graph());
        let points = in_whole.into_iter().map(|node| positions.with_y_up(node)).collect();
        let names = ExportNames::new(all.graph(), &results.on_nodes);
        let notes: Vec<Message> = names.notes.iter().map(Message::new).collect();
        Ok(remarks
            .map(|()| Export { graph: Arc::clone(all.graph()), results, points, names })
            .note(notes))
    }
}

impl Export {
    /// What could not be written as it is, such as a column whose name is taken or text that XML
    /// cannot hold, and which names another program will take for its own.
    pub fn notes(&self) -> &[String] {
        &self.names.notes
    }

    /// Writes GEXF 1.2, the format of Gephi.
    pub fn write_gexf(&self, out: impl Write) -> io::Result<()> {
        buffered(out, |out| forms::gexf(self, out))
    }

    /// Writes GraphML, which Cytoscape and igraph read too.
    pub fn write_graphml(&self, out: impl Write) -> io::Result<()> {
        buffered(out, |out| forms::graphml(self, out))
    }

    /// Each node column with the name that the file gives it.
    fn columns(&self) -> impl Iterator<Item = (&str, &NodeColumn)> {
        let results = self.results.on_nodes.iter().map(|column| (column.name(), column));
        let given = self
            .names
            .given
            .iter()
            .map(|(name, place)| (name.as_str(), &self.graph.columns()[*place]));
        results.chain(given)
    }

    /// The values that a node has, each with the place of its column.
    fn values(&self, node: usize) -> impl Iterator<Item = (usize, Cell<'_>)> {
        self.columns()
            .enumerate()
            .filter_map(move |(place, (_, column))| Some((place, column.get(node)?)))
    }

    /// The results that the arc in this place of [`Graph::arcs`] has, each with its name.
    fn arc_values(&self, place: usize) -> impl Iterator<Item = (&str, f64)> {
        self.results
            .on_arcs
            .iter()
            .filter_map(move |column| Some((column.name, column.values[place]?)))
    }

    fn id(&self, node: usize) -> &str {
        self.names.id(&self.graph, node)
    }
}

/// The buffer is emptied into `out`, which is left for its owner to flush.
fn buffered<W: Write>(
    out: W,
    write: impl FnOnce(&mut BufWriter<W>) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    write(&mut out)?;
    out.into_inner().map(drop).map_err(io::IntoInnerError::into_error)
}
