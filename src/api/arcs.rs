//! Which arcs matter.

use rayon::prelude::*;
use serde::Serialize;

use super::{Analysis, Answered, Error};
use crate::graph::Graph;
use crate::message::{Message, Remedy};
use crate::resistance::ArcMeasures;

/// The arcs by how much the graph would miss them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ArcRanking {
    /// Kemeny's constant K with every arc.
    pub kemeny: f64,
    /// How many arcs are bridges, whether they are listed or not.
    pub bridges: usize,
    /// By falling change, and then the bridges by falling flow. Loops are left out.
    pub arcs: Vec<RankedArc>,
}

/// One arc, and what cutting it alone would do.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RankedArc {
    /// The id of the node that it leaves.
    pub source: String,
    /// The id of the node that it enters.
    pub target: String,
    /// Its weight.
    pub weight: f64,
    /// The share of all steps that follow it.
    pub flow: f64,
    /// Whether some node could no longer reach another without it. Under teleport no arc is one.
    pub bridge: bool,
    /// K without it, less K: positive if walks would take longer. `None` for a bridge.
    pub kemeny_change: Option<f64>,
    /// The source's label, or its id where the file gives none.
    pub source_label: String,
    /// The target's label, or its id where the file gives none.
    pub target_label: String,
}

impl RankedArc {
    pub(crate) fn new(graph: &Graph, arc: &ArcMeasures) -> Self {
        let &ArcMeasures { source, target, flow, kemeny_change } = arc;
        Self {
            source: graph.id(source).into(),
            target: graph.id(target).into(),
            weight: graph.weight(source, target).expect("it is one of the graph's arcs"),
            flow,
            bridge: kemeny_change.is_none(),
            kemeny_change,
            source_label: graph.label(source).into(),
            target_label: graph.label(target).into(),
        }
    }
}

impl Analysis {
    /// The `count` arcs whose loss would raise Kemeny's constant most. The bridges come after all
    /// others, so `usize::MAX` gives them too. Each direction of a two-way link is cut by itself.
    ///
    /// ```
    /// use ohmscope::{Analysis, Network};
    ///
    /// // A ring of four, with a short cut from c to a.
    /// let arcs = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a"), ("c", "a")];
    /// let network = Network::from_arcs(arcs.map(|(from, to)| (from, to, 1.0)))?;
    /// let ranking = Analysis::new(&network).arcs(usize::MAX)?;
    /// let short_cut = &ranking.arcs[0];
    /// assert_eq!((ranking.bridges, short_cut.source.as_str(), short_cut.target.as_str()), (4, "c", "a"));
    /// assert!((ranking.kemeny + short_cut.kemeny_change.unwrap() - 1.5).abs() < 1e-9);
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn arcs(&self, count: usize) -> Result<ArcRanking, Error> {
        self.logged(self.answer_arcs(count))
    }

    pub(crate) fn answer_arcs(&self, count: usize) -> Answered<ArcRanking> {
        let graph = self.graph();
        let bytes = self.bytes_of_rows::<RankedArc>(count.min(graph.arc_count()), 2);
        let found = self.arcs_by_index(bytes)?;
        let row = |arc| RankedArc::new(graph, arc);
        let ranking = ArcRanking {
            kemeny: found.kemeny,
            bridges: found.bridges,
            arcs: Vec::from_iter(found.leaders(count)).into_par_iter().map(row).collect(),
        };
        let one_way = Message::new("Each direction of a link is cut by itself here.")
            .remedy(Remedy::ask("whatif").to("cut both"));
        Ok(self.answer(ranking).note(self.network.is_undirected().then_some(one_way)))
    }
}
