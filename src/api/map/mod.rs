//! Where each node is on a map, and what the map shows there.

mod by;
mod findings;
mod shading;

use serde::{Serialize, Serializer};

pub(crate) use self::findings::Marks;
pub(crate) use self::shading::{AmountKind, NodeGroup, Shading, Values};
use super::{Analysis, Answer, Answered, Error, Failure, FlowOptions, Network};
use crate::layout::{Placement, Positions};

/// About the bytes that one more field of a node takes, in its column and in its row.
const FIELD_BYTES: usize = 128;
/// About the bytes that drawing takes for each node.
const DRAWING_BYTES: usize = 128;

/// Where [`Analysis::map`] takes the positions from.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct MapOptions {
    pub(crate) columns: Option<[String; 2]>,
    /// What the colours are to stand for, as the user has typed it.
    pub(crate) by: Option<String>,
    /// The members of a selection.
    pub(crate) picks: Vec<String>,
    pub(crate) trips: Option<FlowOptions>,
}

impl MapOptions {
    /// The graph's own coordinates if it has any, and otherwise a layout.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the coordinates from these two node columns.
    pub fn coordinates(self, x: impl Into<String>, y: impl Into<String>) -> Self {
        Self { columns: Some([x.into(), y.into()]), ..self }
    }
}

/// A position for the nodes of the whole input.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Map {
    /// Where the positions come from.
    pub placed_by: PlacedBy,
    /// Every node, in id order.
    pub nodes: Vec<MapNode>,
}

/// Where the positions of a [`Map`] come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum PlacedBy {
    /// From node columns or from the graph's own file. The numbers are unchanged.
    Columns,
    /// From a layout, in which y points up. Without cycles it is in layers, and every arc points right.
    Layout,
}

/// One node of a [`Map`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MapNode {
    /// The node's id.
    pub id: String,
    /// Its label, or its id where the file gives none.
    pub label: String,
    /// Its x or its longitude. `None` if it has no place.
    pub x: Option<f64>,
    /// Its y or its latitude. `None` if it has no place.
    pub y: Option<f64>,
    /// The fields that a command's further arguments add, each with its name.
    #[serde(flatten, serialize_with = "as_fields")]
    pub(crate) extras: Vec<(&'static str, serde_json::Value)>,
}

fn as_fields<S: Serializer>(
    fields: &[(&str, serde_json::Value)],
    out: S,
) -> Result<S::Ok, S::Error> {
    out.collect_map(fields.iter().map(|(name, value)| (name, value)))
}

/// All that a map is drawn from. Nodes are indices into the `network`'s whole input.
#[derive(Debug)]
pub(crate) struct MapByIndex {
    pub(crate) network: Network,
    pub(crate) positions: Positions,
    pub(crate) shading: Shading,
    pub(crate) marks: Marks,
}

impl Analysis {
    /// A position for every node of the input, with or without cycles. The graph's own coordinates
    /// come first. Otherwise it is laid out, in the same way for a [`seed`](Self::seed) on any
    /// number of threads. Nothing is factored.
    ///
    /// ```
    /// use ohmscope::{Analysis, MapOptions, PlacedBy, ReadOptions, Source};
    ///
    /// let steps = [("wash", "dry", 1.0), ("dry", "fold", 1.0)];
    /// let network = ReadOptions::new().whole(true).open(Source::arcs(steps))?;
    /// let map = Analysis::new(&network).map(&MapOptions::new())?;
    /// let x = |id: &str| map.nodes.iter().find(|node| node.id == id).unwrap().x;
    /// assert_eq!(map.placed_by, PlacedBy::Layout);
    /// assert!(x("wash") < x("dry") && x("dry") < x("fold"));
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn map(&self, options: &MapOptions) -> Result<Map, Error> {
        self.logged(self.answer_map(options))
    }

    pub(crate) fn answer_map(&self, options: &MapOptions) -> Answered<Map> {
        self.check_columns(options)?;
        let mut answer = Answer::exact(());
        let found = answer.take(self.findings(options, false)?);
        let mut columns = found.fields(self.graph());
        if options.by.is_some() {
            columns.push(("value", answer.take(self.shading(options, &found)?).to_json()));
        }
        let graph = found.whole();
        let field_bytes = (graph.node_count() * columns.len() * FIELD_BYTES) as f64;
        let bytes = self.bytes_of_rows::<MapNode>(graph.node_count(), 1) + field_bytes;
        let positions = answer.take(found.drawn.positions(options.columns.as_ref(), bytes)?);

        let row = |node: usize| {
            let extra =
                |(name, values): &mut (_, Vec<serde_json::Value>)| (*name, values[node].take());
            MapNode {
                id: graph.id(node).into(),
                label: graph.label(node).into(),
                x: positions.points[node].map(|point| point.x),
                y: positions.points[node].map(|point| point.y),
                extras: columns.iter_mut().map(extra).collect(),
            }
        };
        let placed_by = match positions.placement {
            Placement::Given { .. } => PlacedBy::Columns,
            Placement::Layers | Placement::Forces => PlacedBy::Layout,
        };
        Ok(answer.map(|()| Map { placed_by, nodes: (0..graph.node_count()).map(row).collect() }))
    }

    pub(crate) fn map_by_index(&self, options: &MapOptions) -> Answered<MapByIndex> {
        self.check_columns(options)?;
        let mut answer = Answer::exact(());
        let found = answer.take(self.findings(options, true)?);
        // The colours come before the layout, since they are the likelier to be refused.
        let shading = answer.take(self.shading(options, &found)?);
        let bytes = (found.whole().node_count() * DRAWING_BYTES) as f64;
        let positions = answer.take(found.drawn.positions(options.columns.as_ref(), bytes)?);
        let marks = found.marks(self.graph());
        Ok(answer.map(|()| MapByIndex { network: found.drawn.network, positions, shading, marks }))
    }

    /// The positions of the whole input's nodes: in these `columns`, or else as [`map`](Self::map)
    /// finds them. `answer_bytes` is the memory that the caller will need for what it makes of them.
    pub(crate) fn positions(
        &self,
        columns: Option<&[String; 2]>,
        answer_bytes: f64,
    ) -> Answered<Positions> {
        let graph = self.network.whole();
        let (given, notes) = Positions::given(graph, columns).map_err(Failure::request)?;
        let layout_bytes = if given.is_some() { 0.0 } else { Positions::bytes_to_lay_out(graph) };
        self.memory_limit.admit(layout_bytes.max(answer_bytes))?;
        let positions = match given {
            Some(positions) => positions,
            None => Positions::laid_out(graph, self.has_cycle(), self.seed, &self.progress)?,
        };
        Ok(Answer::exact(positions).note(notes))
    }

    /// Finds a mistyped column before any long work is done.
    fn check_columns(&self, options: &MapOptions) -> Result<(), Failure> {
        if let Some(columns) = &options.columns {
            Positions::given(self.network.whole(), Some(columns)).map_err(Failure::request)?;
        }
        options.by.as_deref().map_or(Ok(()), |word| self.meaning_of(word).map(drop))
    }

    fn has_cycle(&self) -> bool {
        !self.network.strong_components().cyclic().is_empty()
    }
}
