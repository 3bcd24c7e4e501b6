//! The three steps to a map on the screen: placing the nodes, colouring them, and drawing a part.
//!
//! Each is a query of its own, so that a new pick does not lay the graph out again, and a pan does
//! not colour it again.

use std::io::Write;
use std::sync::Arc;

use super::failure::Failure;
use super::placing::Placed;
use super::query::{Cost, Preview, Query, Shared, Task};
use crate::api::{Answer, Filter, Marks, Shading, WhatIf};
use crate::graph::Graph;
use crate::report::Form;
use crate::report::map::{Colouring, Ink, MapCell, Scene, Sheet, Viewport};
use crate::report::saved::RouteMarks;

/// The legend may take one in this many of the pane's rows.
const ROWS_PER_LEGEND_ROW: usize = 6;

/// What the map's colours can stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColourBy {
    /// The share of the trips between the marks that pass a node.
    Trips,
    /// How much farther the edits have put a node.
    Change,
    /// The pick that a node's walks most often meet first.
    Picks,
    /// A node's layer, in a graph with no cycle.
    Layer,
    Community,
    Rank,
    /// The node column of this index.
    Column(usize),
}

/// Asks where the nodes are.
#[derive(PartialEq)]
pub(crate) struct Placing;

impl Query for Placing {
    type Answer = Placed;
    const DOING: &'static str = "Laying out the map";
    const COST: Cost = Cost::Expensive;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<Placed, Failure> {
        let opened = &task.scene.opened;
        opened.positions.place(&opened.network, &opened.memory, task.progress)
    }
}

/// Asks for the colours of the nodes, with the user's picks, routes and filter.
#[derive(PartialEq)]
pub(crate) struct Painting {
    pub(crate) placed: Shared<Placed>,
    pub(crate) by: ColourBy,
    pub(crate) picks: Vec<usize>,
    pub(crate) marks: RouteMarks,
    pub(crate) filter: Option<Arc<Filter>>,
    /// What the edits have done, if the colours are to show that.
    pub(crate) consequences: Option<Shared<Answer<WhatIf>>>,
}

/// All that the map shows, whatever part of it is in view.
pub(crate) struct Painted {
    pub(crate) scene: Scene,
    /// What the colours stand for, in a few words that follow "by".
    pub(crate) subject: String,
}

impl Query for Painting {
    type Answer = Painted;
    const DOING: &'static str = "Colouring the map";
    const COST: Cost = Cost::Expensive;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<Painted, Failure> {
        let Placed { network, plane } = &*self.placed.0;
        let (analysed, whole) = (task.analysed()?, network.whole());
        let part = analysed.graph();
        let trips = match self.marks.ends().map(|_| task.trips(&self.marks)) {
            Some(Ok(trips)) => Some(trips),
            Some(Err(Failure::Cancelled)) => return Err(Failure::Cancelled),
            // The list of routes says why there are none, and the map is drawn without them.
            Some(Err(_)) | None => None,
        };
        let flow = trips.as_ref().map(|trips| trips.by_index());

        let (subject, shading) = match (self.by, flow, &self.consequences) {
            (ColourBy::Trips, Some(flow), _) if flow.has_all_shares() => {
                ("share of the trips".into(), Shading::shares(whole, flow))
            }
            (ColourBy::Trips, Some(flow), _) => {
                ("current of the trips".into(), Shading::currents(whole, flow))
            }
            (ColourBy::Change, _, Some(found)) => {
                let remark =
                    if found.0.value.stranded.is_empty() { "" } else { ", the stranded most" };
                (format!("how much worse off{remark}"), Shading::changes(whole, &found.0.value))
            }
            (ColourBy::Picks, ..) => {
                let served = task.analysis()?.served_by(&self.picks)?.value;
                ("the pick met first".into(), Shading::served(whole, part, &self.picks, &served))
            }
            (ColourBy::Layer, ..) => ("layer".into(), Shading::layers(whole)),
            (ColourBy::Rank, ..) => {
                ("rank".into(), Shading::ranks(whole, part, &analysed.by_rank.items))
            }
            (ColourBy::Column(index), ..) => {
                (analysed.column_name(index), Shading::column(whole, &whole.columns()[index]))
            }
            (ColourBy::Community | ColourBy::Trips | ColourBy::Change, ..) => {
                let partition = analysed.find_communities(task.progress)?;
                ("community".into(), Shading::communities(whole, part, partition))
            }
        };

        let colouring = Arc::new(Colouring::new(&shading, plane));
        let mut scene = Scene::new(network, Arc::clone(plane), colouring);
        scene.marks = flow.map(|flow| Marks::of_flow(whole, flow)).unwrap_or_default();
        scene.marks.picks =
            self.picks.iter().filter_map(|&it| whole.index_of(part.id(it))).collect();
        if let Some(filter) = &self.filter {
            scene.highlighted = Some(whole.spread(part, filter.by_node.iter().copied()).into());
        }
        Ok(Painted { scene, subject })
    }
}

/// Asks for the cells of a part of the map.
#[derive(Clone, PartialEq)]
pub(crate) struct Drawing {
    pub(crate) painted: Shared<Painted>,
    pub(crate) viewport: Viewport,
    /// The columns and the rows for the map and its legend.
    pub(crate) size: (usize, usize),
    pub(crate) ink: Ink,
}

/// A map as cells. Its nodes are those of the whole input, so the panes find them by their ids.
pub(crate) struct Drawn {
    pub(crate) drawing: Drawing,
    pub(crate) sheet: Sheet,
    pub(crate) legend: Vec<Vec<MapCell>>,
}

impl Query for Drawing {
    type Answer = Drawn;
    const DOING: &'static str = "Drawing the map";
    const COST: Cost = Cost::Trivial;

    fn answer(&self, _: &Task, _: Preview<Self>) -> Result<Drawn, Failure> {
        let (scene, (columns, rows)) = (&self.painted.0.scene, self.size);
        let most_rows = (rows / ROWS_PER_LEGEND_ROW).max(1);
        let mut legend = scene.legend_rows((columns, most_rows), self.ink);
        legend.truncate(most_rows + 1);
        let sheet = Sheet::new(scene, self.viewport, (columns, rows - legend.len()), self.ink);
        Ok(Drawn { drawing: self.clone(), sheet, legend })
    }
}

impl Drawn {
    pub(crate) fn scene(&self) -> &Scene {
        &self.drawing.painted.0.scene
    }

    pub(crate) fn graph(&self) -> &Graph {
        self.scene().graph()
    }
}

/// A part of the map, to be saved as a picture.
#[derive(Clone, Debug)]
pub(crate) struct MapPicture(pub(crate) Box<Scene>, pub(crate) Viewport);

impl MapPicture {
    pub(super) fn write(&self, form: Form, out: &mut dyn Write) -> Result<(), Failure> {
        let Self(scene, viewport) = self;
        let write = if form == Form::Svg { Scene::write_svg } else { Scene::write_png };
        write(scene, *viewport, out).map_err(Failure::Write)
    }
}
