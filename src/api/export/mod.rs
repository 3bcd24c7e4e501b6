//! The analysed graph with its columns and our results, as a file for other programs.

mod forms;
mod names;
mod xml;

use std::collections::HashMap;
use std::io::{self, BufWriter, Write};
use std::sync::Arc;

use self::names::{ExportNames, ValuesFrom};
use super::estimate::doubts_about_ranking;
use super::{Analysis, Answered, CommunityOptions, Error};
use crate::graph::{Cell, ColumnType, Graph, distinct};
use crate::message::Message;
use crate::resistance::{Engine, Job, Partition, Ranking};

/// What [`Analysis::export`] adds to the graph, beside what it always does.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ExportOptions {
    picks: Vec<String>,
    communities: CommunityOptions,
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
}

/// The analysed graph, ready to be written for Gephi, Cytoscape, networkx or igraph.
///
/// Nodes carry their `label`, `rank`, `resistance`, `stationary`, `community`, any `pick`, and their
/// own columns, and for an estimate `resistance_error`. Arcs carry `weight` and `flow`. A two-way
/// link is two arcs.
#[derive(Debug)]
pub struct Export {
    engine: Arc<Engine>,
    ranking: Arc<Ranking>,
    /// By node, counting from 1.
    ranks: Vec<usize>,
    partition: Arc<Partition>,
    picks: HashMap<usize, usize>,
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
        let picks = distinct(self.network.find_all(&options.picks)?);
        let partitioning = options.communities.checked()?;
        let engine = Arc::clone(self.engine(Job::Export, 0.0)?);
        let ranking = engine.ranking(&self.progress)?;
        let partition = engine.partition(partitioning, &self.progress)?;
        let mut ranks = vec![0; ranking.order.len()];
        ranking.order.iter().zip(1..).for_each(|(&node, rank)| ranks[node] = rank);
        let doubts = doubts_about_ranking(ranking.usual_error, ranking.leaders_in_doubt);
        let is_wanted = |source: ValuesFrom| match source {
            ValuesFrom::Pick => !picks.is_empty(),
            ValuesFrom::ResistanceError => self.network.samples().is_some(),
            ValuesFrom::Rank
            | ValuesFrom::Resistance
            | ValuesFrom::Stationary
            | ValuesFrom::Community
            | ValuesFrom::Given(_) => true,
        };
        let names = ExportNames::new(self.graph(), is_wanted);
        let notes: Vec<Message> = names.notes.iter().map(Message::new).collect();
        let export = Export {
            engine,
            ranking,
            ranks,
            partition,
            picks: picks.into_iter().zip(1..).collect(),
            names,
        };
        Ok(self.answer(export).warn(doubts).note(notes))
    }
}

impl Export {
    /// What could not be written as it is: a column whose name is taken, or text that XML cannot hold.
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

    fn graph(&self) -> &Graph {
        self.engine.graph()
    }

    /// Each node column's name and type.
    fn columns(&self) -> impl Iterator<Item = (&str, ColumnType)> {
        self.names.columns.iter().map(|(name, source)| {
            let kind = match *source {
                ValuesFrom::Rank | ValuesFrom::Community | ValuesFrom::Pick => ColumnType::Integer,
                ValuesFrom::Resistance | ValuesFrom::ResistanceError | ValuesFrom::Stationary => {
                    ColumnType::Float
                }
                ValuesFrom::Given(place) => self.graph().columns()[place].kind(),
            };
            (name.as_str(), kind)
        })
    }

    /// The values that a node has, each with the place of its column.
    fn values(&self, node: usize) -> impl Iterator<Item = (usize, Cell<'_>)> {
        let whole = |number: usize| Cell::Integer(number as i64);
        self.names.columns.iter().enumerate().filter_map(move |(place, (_, source))| {
            let value = match *source {
                ValuesFrom::Rank => whole(self.ranks[node]),
                ValuesFrom::Resistance => Cell::Float(self.ranking.resistance[node]),
                ValuesFrom::ResistanceError => Cell::Float(self.ranking.resistance.at(node).error),
                ValuesFrom::Stationary => Cell::Float(self.engine.stationary()[node]),
                ValuesFrom::Community => whole(self.partition.community_of[node] + 1),
                ValuesFrom::Pick => whole(*self.picks.get(&node)?),
                ValuesFrom::Given(place) => self.graph().columns()[place].get(node)?,
            };
            Some((place, value))
        })
    }

    fn id(&self, node: usize) -> &str {
        self.names.id(self.graph(), node)
    }

    /// Every arc's source, target, weight and flow.
    fn arcs(&self) -> impl Iterator<Item = (&str, &str, f64, f64)> {
        (0..self.graph().node_count()).flat_map(move |source| {
            let arcs = self.graph().arcs_from(source).zip(self.engine.flows_from(source));
            arcs.map(move |((target, weight), (_, flow))| {
                (self.id(source), self.id(target), weight, flow)
            })
        })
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
