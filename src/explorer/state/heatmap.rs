//! What part of which matrix the heatmap shows, and how that falls on the screen.

use ratatui::layout::Rect;

use crate::api::Measure;
use crate::explorer::jobs::{AnalysedGraph, Arrangement, Axis, Content, Window};
use crate::explorer::layout::{Pane, split_left, split_top};
use crate::explorer::theme::Theme;

/// The width of the read-out beside the plot, which holds a label and two numbers.
const PANEL: u16 = 30;
/// The width of a printed value, with the space after it.
const NUMBER: u16 = 9;
/// A row's label is left out where it would be narrower than this, since a stub says nothing.
const SHORTEST_LABEL: u16 = 7;
/// A row's label takes no more than this from the plot.
const LONGEST_LABEL: u16 = 18;
/// The width of a label such as "community 12" or "#3 Highlands", with a little to spare.
const BAND_LABEL: u16 = 14;
/// Exact values cost solves for every node, which bounds the rows that are printed at once.
const MOST_PRINTED: u16 = 24;

/// The user's view of the matrix. The row of its cursor is the shared node cursor.
#[derive(Clone, Copy)]
pub(crate) struct HeatmapState {
    pub(crate) content: Content,
    pub(crate) order: Arrangement,
    /// What showed before the communities filled the screen.
    pub(crate) before_communities: Option<EarlierView>,
    pub(crate) zoom: Zoom,
    /// The node of the cursor's column.
    pub(crate) partner: usize,
    /// The places, in the order, of the first row and the first column.
    pub(crate) corner: (usize, usize),
}

/// A view to come back to.
#[derive(Clone, Copy)]
pub(crate) struct EarlierView {
    pub(crate) heatmap: (Content, Arrangement, Zoom),
    pub(crate) focus: Pane,
    pub(crate) maximised: bool,
}

/// How much of the matrix shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Zoom {
    Fit,
    /// This many nodes on a side.
    Span(usize),
    /// Labelled pairs with their values.
    Pairs,
}

/// The heatmap laid out in its pane.
pub(crate) struct Geometry {
    pub(crate) window: Window,
    /// The row above it holds the column labels, and the column before it the cursor's marker.
    pub(crate) plot: Rect,
    pub(crate) row_labels: Rect,
    /// The read-out and the legend.
    pub(crate) panel: Rect,
}

impl HeatmapState {
    pub(crate) fn new(partner: usize) -> Self {
        let (content, order) = (Content::Whole(Measure::Resistance), Arrangement::Community);
        Self { content, order, before_communities: None, zoom: Zoom::Fit, partner, corner: (0, 0) }
    }

    pub(crate) fn geometry(&self, area: Rect, analysed: &AnalysedGraph, theme: Theme) -> Geometry {
        let (pairs, nodes) = (self.pairs(area, analysed), analysed.node_count());
        let all_pairs_fit = pairs.window.rows.span.min(pairs.window.columns.span) == nodes;
        match self.zoom {
            _ if all_pairs_fit => pairs,
            Zoom::Pairs => pairs,
            Zoom::Span(span) => self.blocks(area, analysed, span.min(nodes), theme),
            Zoom::Fit => self.blocks(area, analysed, nodes, theme),
        }
    }

    /// The next zoom in (1) or out (-1). Spans halve, down to one row of text for each node.
    pub(crate) fn zoomed(
        &self,
        sign: isize,
        area: Rect,
        analysed: &AnalysedGraph,
        theme: Theme,
    ) -> Zoom {
        let nodes = analysed.node_count();
        let closest = usize::from(self.blocks(area, analysed, nodes, theme).plot.height).max(2);
        let mut spans = std::iter::successors(Some(closest), |span| Some(2 * span))
            .take_while(|span| 4 * span <= 3 * nodes);
        let now = match self.zoom {
            Zoom::Fit => nodes,
            Zoom::Span(span) => span,
            Zoom::Pairs => 0,
        };
        if sign > 0 {
            spans.filter(|&span| span < now).last().map_or(Zoom::Pairs, Zoom::Span)
        } else {
            spans.find(|&span| span > now).map_or(Zoom::Fit, Zoom::Span)
        }
    }

    fn blocks(&self, area: Rect, analysed: &AnalysedGraph, span: usize, theme: Theme) -> Geometry {
        let beside = area.width >= PANEL + 24 && area.height >= 12;
        let (room, panel) = divide(area, beside);
        let height = room.height - 1;
        // A cell of text is twice as tall as it is wide, so this is a square.
        let (width, height) = if beside {
            let names = analysed.name_width.clamp(BAND_LABEL, LONGEST_LABEL).min(room.width / 4);
            let height = height.min((room.width - 1 - names) / 2);
            // A few nodes get equal shares.
            let height = if span < height.into() { height - height % span as u16 } else { height };
            (2 * height, height)
        } else {
            ((room.width - 1).min((3 * height).max(36)), height)
        };

        let wanted = analysed.name_width.clamp(BAND_LABEL, LONGEST_LABEL);
        let labels = Some((room.width - 1 - width).min(wanted))
            .filter(|&it| it >= wanted.min(SHORTEST_LABEL));
        let bins = (usize::from(height) * theme.pixels_per_row(), usize::from(width));
        let window = self.window(analysed.node_count(), (span, span), bins, false);
        place(window, room, panel, labels.unwrap_or(0), (width, height))
    }

    fn pairs(&self, area: Rect, analysed: &AnalysedGraph) -> Geometry {
        let (room, panel) = divide(area, area.width >= PANEL + 80 && area.height >= 12);
        let labels = (room.width / 6).clamp(SHORTEST_LABEL, LONGEST_LABEL).min(analysed.name_width);
        let nodes = analysed.node_count();
        let columns = nodes.min(((room.width - 1 - labels) / NUMBER).min(MOST_PRINTED).into());
        let rows = nodes.min((room.height - 1).min(MOST_PRINTED).into());
        let window = self.window(nodes, (rows, columns), (rows, columns), true);
        place(window, room, panel, labels, (columns as u16 * NUMBER, rows as u16))
    }

    fn window(
        &self,
        nodes: usize,
        spans: (usize, usize),
        bins: (usize, usize),
        exact: bool,
    ) -> Window {
        let axis = |start: usize, span: usize, bins: usize| Axis {
            start: start.min(nodes - span),
            span,
            bins: bins.min(span),
        };
        let rows = axis(self.corner.0, spans.0, bins.0);
        let columns = axis(self.corner.1, spans.1, bins.1);
        Window { content: self.content, order: self.order, rows, columns, exact }
    }
}

/// The room for the plot with its labels, and the panel beside or below it.
fn divide(area: Rect, beside: bool) -> (Rect, Rect) {
    if beside {
        return split_left(area, area.width - PANEL - 2, 2);
    }
    let panel = match area.width {
        _ if area.height < 10 => 3,
        ..50 => 5,
        _ => 4,
    };
    split_top(area, area.height - panel)
}

fn place(window: Window, room: Rect, mut panel: Rect, labels: u16, size: (u16, u16)) -> Geometry {
    let plot = Rect::new(room.x + labels + 1, room.y + 1, size.0, size.1);
    // The panel moves up to the plot, and takes some of the room that the plot leaves.
    if panel.y == room.y {
        let x = (plot.right() + 3).min(panel.x);
        panel = Rect { x, width: (panel.right() - x).min(PANEL + 12), ..panel };
    } else {
        panel.y = panel.y.min(plot.bottom() + 1);
    }
    Geometry { window, plot, row_labels: Rect { x: room.x, width: labels, ..plot }, panel }
}
