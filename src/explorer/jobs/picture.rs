//! The values behind the heatmap: block means of a window, coarse first where that is slow.

use std::io::Write;
use std::ops::Range;
use std::sync::Arc;

use super::arrange::{sort_key, sorted};
use super::failure::Failure;
use super::query::{Cost, Preview, Query, Task};
use super::sequence::Sequence;
use crate::api::{Measure, Order, PairMeasures};
use crate::report::palette::HeatScale;
use crate::report::{self, Form};

/// The floating-point operations that are done in about a tenth of a second. A picture that takes
/// more is preceded by a coarser one.
const INSTANT: f64 = 3e8;
/// The bins on a side of the coarsest picture worth showing.
const COARSEST: usize = 4;

/// What the heatmap's cells show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    /// Resistance below the diagonal and affinity above it. Both are symmetric, so nothing is lost.
    Halves,
    Whole(Measure),
}

/// The order of the heatmap's rows and columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrangement {
    Rank,
    /// One community after another. It takes no solves, where the cluster order takes a thousand.
    Community,
    Cluster,
    Id,
    /// By the node column of this index.
    Column(usize),
}

/// A part of the matrix, and how finely to cut it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Window {
    pub(crate) content: Content,
    pub(crate) order: Arrangement,
    pub(crate) rows: Axis,
    pub(crate) columns: Axis,
    /// The values are to be printed, one for each pair, and so must be exact.
    pub(crate) exact: bool,
}

/// `span` places of an order from `start` on, cut into `bins` runs of nearly equal length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Axis {
    pub(crate) start: usize,
    pub(crate) span: usize,
    pub(crate) bins: usize,
}

/// A window's cells, by row.
pub(crate) struct Picture {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    /// Each cell's layer and value. NaN stands where a cell holds no two distinct nodes.
    cells: Vec<(usize, f64)>,
    pub(crate) layers: Vec<Layer>,
}

/// A measure that a picture shows, with its colours.
#[derive(Clone, Copy)]
pub(crate) struct Layer {
    pub(crate) measure: Measure,
    pub(crate) scale: HeatScale,
}

impl Picture {
    pub(crate) fn at(&self, row: usize, column: usize) -> (Layer, f64) {
        let (layer, value) = self.cells[row * self.columns + column];
        (self.layers[layer], value)
    }
}

impl Content {
    /// The measures that it shows. If there are two, the first is the one below the diagonal.
    pub(crate) fn measures(self) -> Vec<Measure> {
        match self {
            Self::Halves => vec![Measure::Resistance, Measure::Affinity],
            Self::Whole(measure) => vec![measure],
        }
    }
}

impl Query for Arrangement {
    type Answer = Arc<Sequence>;
    const DOING: &'static str = "Ordering the heatmap";
    const COST: Cost = Cost::Expensive;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<Self::Answer, Failure> {
        Ok(Sequence::new(self.nodes(task)?))
    }
}

impl Arrangement {
    fn nodes(self, task: &Task) -> Result<Arc<[usize]>, Failure> {
        let analysed = task.analysed()?;
        Ok(match self {
            Self::Rank => Arc::clone(&analysed.by_rank.items),
            Self::Cluster => task.analysis()?.order_by_index(Order::Cluster)?,
            Self::Community => {
                let partition = analysed.find_communities(task.progress)?;
                partition.communities.iter().flat_map(|it| it.nodes.iter().copied()).collect()
            }
            Self::Id => task.analysis()?.order_by_index(Order::Id)?,
            Self::Column(index) => {
                let key = sort_key(&analysed.graph().columns()[index]);
                sorted(&analysed.by_rank.items, &key, false).into()
            }
        })
    }

    /// What the title of a saved picture calls it.
    fn order(self) -> Option<Order> {
        match self {
            Self::Rank => Some(Order::Rank),
            Self::Cluster => Some(Order::Cluster),
            Self::Id => Some(Order::Id),
            Self::Community | Self::Column(_) => None,
        }
    }
}

impl Axis {
    pub(crate) fn places(self) -> Range<usize> {
        self.start..self.start + self.span
    }

    /// The first place of `bin`. The bin may lie beyond either end of the axis, as when panning.
    pub(crate) fn first_of(self, bin: isize) -> usize {
        self.start.saturating_add_signed((self.span as isize * bin).div_euclid(self.bins as isize))
    }

    /// The bin that holds `place`, if the axis does.
    pub(crate) fn bin_of(self, place: usize) -> Option<usize> {
        let inside = self.places().contains(&place);
        inside.then(|| ((place - self.start + 1) * self.bins - 1) / self.span)
    }

    /// The nodes in each bin, when the axis is cut into at most `most_bins`.
    fn sets(self, nodes: &[usize], most_bins: usize) -> Vec<&[usize]> {
        let axis = Self { bins: self.bins.min(most_bins), ..self };
        let set = |bin| &nodes[axis.first_of(bin)..axis.first_of(bin + 1)];
        (0..axis.bins as isize).map(set).collect()
    }
}

impl Query for Window {
    type Answer = Picture;
    const DOING: &'static str = "Drawing the heatmap";
    const COST: Cost = Cost::Expensive;

    /// Where the picture is slow to compute, coarser ones come first as previews.
    fn answer(&self, task: &Task, preview: Preview<Self>) -> Result<Picture, Failure> {
        let (analysis, measures) = (task.analysis()?, self.content.measures());
        let nodes = self.order.nodes(task)?;
        if self.exact {
            let (rows, columns) = (&nodes[self.rows.places()], &nodes[self.columns.places()]);
            let entries = measures.iter().map(|&measure| analysis.block(measure, rows, columns));
            return Ok(self.picture(rows.len(), columns.len(), entries.collect::<Result<_, _>>()?));
        }
        let with_bins = |bins| -> Result<Picture, Failure> {
            let (rows, columns) = (self.rows.sets(&nodes, bins), self.columns.sets(&nodes, bins));
            let means =
                measures.iter().map(|&measure| analysis.block_means(measure, &rows, &columns));
            Ok(self.picture(rows.len(), columns.len(), means.collect::<Result<_, _>>()?))
        };
        let bins = self.rows.bins.max(self.columns.bins);
        let cost = measures.len() as f64 * task.analysed()?.ranking.solve_cost();
        for coarse in preview_bins(bins, cost) {
            preview(with_bins(coarse)?);
        }
        with_bins(bins)
    }
}

impl Window {
    /// `values` has every cell for each measure. With two measures, the cells below the diagonal are
    /// taken from the first, and the others from the second.
    fn picture(self, rows: usize, columns: usize, values: Vec<Vec<f64>>) -> Picture {
        let middle = |axis: Axis, bins: usize, bin: usize| {
            axis.start as f64 + (bin as f64 + 0.5) * axis.span as f64 / bins as f64
        };
        let cell = |at: usize| {
            let is_above = middle(self.columns, columns, at % columns)
                >= middle(self.rows, rows, at / columns);
            let layer = usize::from(is_above && self.content == Content::Halves);
            (layer, values[layer][at])
        };
        let layer = |(measure, values): (Measure, &Vec<f64>)| Layer {
            measure,
            scale: fit_scale(measure, values),
        };
        let layers = self.content.measures().into_iter().zip(&values).map(layer).collect();
        Picture { rows, columns, cells: (0..rows * columns).map(cell).collect(), layers }
    }

    /// The measure that is saved. A file holds only one, so of the two halves it is the resistance.
    pub(crate) fn saved_measure(self) -> Measure {
        self.content.measures()[0]
    }

    /// Writes the matrix over the nodes of both axes, as the `matrix` command would.
    pub(super) fn write(
        self,
        task: &Task,
        form: Form,
        mut out: &mut dyn Write,
    ) -> Result<(), Failure> {
        let order = self.order.nodes(task)?;
        let shown =
            |place: &usize| [self.rows, self.columns].iter().any(|it| it.places().contains(place));
        let nodes: Vec<_> = (0..order.len()).filter(shown).map(|place| order[place]).collect();
        let matrix =
            task.analysis()?.matrix_over(self.saved_measure(), nodes, self.order.order())?;
        matrix.write(form, report::Style::default(), &mut out).map_err(|error| match error {
            report::Error::Write(cause) => Failure::Write(cause),
            report::Error::Compute(error) => error.into(),
        })
    }
}

/// Asks for the exact values of the pair under the heatmap's cursor.
#[derive(PartialEq)]
pub(crate) struct ReadPair {
    pub(crate) row: usize,
    pub(crate) column: usize,
    pub(crate) with_affinity: bool,
}

pub(crate) struct Readout {
    pub(crate) pair: PairMeasures,
    pub(crate) affinity: Option<f64>,
}

impl Query for ReadPair {
    type Answer = Readout;
    const DOING: &'static str = "Measuring the pair";
    const COST: Cost = Cost::Moderate;

    fn answer(&self, task: &Task, _: Preview<Self>) -> Result<Readout, Failure> {
        let analysis = task.analysis()?;
        let pair = analysis.pairs_by_index(&[(self.row, self.column)], 0.0)?[0];
        let mut affinity = None;
        if self.with_affinity {
            affinity = Some(analysis.entry(Measure::Affinity, self.row, self.column)?);
        }
        Ok(Readout { pair, affinity })
    }
}

/// A colour scale for `values` that ignores outliers, which are found by Tukey's fence on the
/// logarithms. One remote node raises the mean of every cell in its row and column, and in so small
/// a picture those are more cells than the scale's usual clipping would remove.
fn fit_scale(measure: Measure, values: &[f64]) -> HeatScale {
    let mut sorted: Vec<_> = values.iter().copied().filter(|value| !value.is_nan()).collect();
    sorted.sort_by(f64::total_cmp);
    if measure != Measure::Affinity && !sorted.is_empty() {
        let (lower, upper) = (sorted[sorted.len() / 4], sorted[sorted.len() * 3 / 4]);
        let fence = upper * (upper / lower).powi(2).max(10.0);
        sorted.retain(|&value| value <= fence);
    }
    HeatScale::fit(measure, sorted)
}

/// The bins on a side of each preview, the coarsest first. Each has a third of the next one's, so
/// together they add half to the cost of the final picture.
fn preview_bins(bins: usize, solve_cost: f64) -> Vec<usize> {
    let coarser = |&bins: &usize| {
        (2.0 * bins as f64 * solve_cost > INSTANT && bins / 3 >= COARSEST).then_some(bins / 3)
    };
    let mut previews: Vec<_> = std::iter::successors(coarser(&bins), coarser).collect();
    previews.reverse();
    previews
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_place_lies_in_the_bin_that_claims_it() {
        for (span, bins) in [(1, 1), (7, 7), (144, 38), (803, 82), (39, 38)] {
            let axis = Axis { start: 5, span, bins };
            for place in axis.places() {
                let bin = axis.bin_of(place).unwrap() as isize;
                assert!((axis.first_of(bin)..axis.first_of(bin + 1)).contains(&place));
            }
            assert_eq!((axis.bin_of(4), axis.bin_of(5 + span)), (None, None));
        }
    }

    #[test]
    fn a_band_of_remote_nodes_does_not_flatten_the_rest() {
        let values: Vec<_> = (1..=90).map(f64::from).chain([1e12; 10]).collect();
        assert_eq!(fit_scale(Measure::Resistance, &values).position(90.0), 1.0);
    }

    #[test]
    fn only_a_costly_picture_starts_coarse() {
        assert!(preview_bins(80, 1e5).is_empty());
        assert_eq!(preview_bins(80, 2e8), [8, 26]);
    }
}
