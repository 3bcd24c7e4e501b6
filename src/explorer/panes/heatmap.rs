//! The heatmap: its cells, its labels and its cursor.

use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use ratatui::text::Span;

use super::readout;
use super::surface::Surface;
use crate::api::Measure;
use crate::explorer::jobs::{Arrangement, Axis, Content, Picture, Sequence, Window};
use crate::explorer::lists::communities::{Communities, CommunityTable};
use crate::explorer::state::{Exploration, Geometry, Views};
use crate::report::number::{count, figure, significant};
use crate::report::palette::HeatScale;
use crate::report::text::{Align, fit, pad, width};

/// A community's name is cut to no fewer columns than this. With less room it is only a number.
const SHORTEST_CUT_NAME: usize = 11;

/// Returns the caption.
pub(super) fn draw(
    surface: &mut Surface,
    area: Rect,
    exploration: &Exploration,
    views: &Views,
) -> String {
    let geometry = exploration.heatmap.geometry(area, &exploration.analysed, surface.theme);
    let Geometry { window, plot, panel, .. } = geometry;
    let (order, picture) = (views.answer::<Arrangement>(), views.answer::<Window>());
    match (order, picture) {
        (None, _) => surface.absence(plot, views.status::<Arrangement>(), "Ordering…"),
        (_, None) => surface.absence(plot, views.status::<Window>(), "Drawing…"),
        (_, Some(picture)) if window.exact => numbers(surface, plot, picture),
        (_, Some(picture)) => blocks(surface, plot, picture),
    }
    if let Some(order) = order {
        let row = offset(window.rows, order.place[exploration.cursor], plot.height);
        let column = offset(window.columns, order.place[exploration.heatmap.partner], plot.width);
        if window.exact || !label_bands(surface, &geometry, exploration, views, order, row) {
            label_rows(surface, &geometry, exploration, order, row);
        }
        label_columns(surface, &geometry, exploration, order, column);
        if let (Some(row), Some(column), Some(picture)) = (row, column, picture) {
            mark_cursor(surface, &geometry, picture, row, column);
        }
    }
    readout::draw(surface, panel, exploration, views, window);
    caption(exploration, views, window, area.width)
}

/// The cell, among `cells`, in the middle of the bin that holds `place`.
fn offset(axis: Axis, place: usize, cells: u16) -> Option<u16> {
    axis.bin_of(place).map(|bin| ((2 * bin + 1) * usize::from(cells) / (2 * axis.bins)) as u16)
}

/// The bin, among `bins`, under the middle of a pixel.
fn bin_at(pixel: usize, pixels: usize, bins: usize) -> usize {
    (2 * pixel + 1) * bins / (2 * pixels)
}

/// The scale of the picture at a pixel, and where on it the pixel is.
fn position(
    picture: &Picture,
    (x, y): (usize, usize),
    (width, height): (usize, usize),
) -> (HeatScale, f64) {
    let (layer, value) =
        picture.at(bin_at(y, height, picture.rows), bin_at(x, width, picture.columns));
    // A node is at no distance from itself, and wholly akin to itself.
    let itself = if layer.measure == Measure::Affinity { 1.0 } else { 0.0 };
    (layer.scale, layer.scale.position(if value.is_nan() { itself } else { value }))
}

fn blocks(surface: &mut Surface, plot: Rect, picture: &Picture) {
    let theme = surface.theme;
    let depth = theme.pixels_per_row();
    let size = (plot.width.into(), usize::from(plot.height) * depth);
    for at in plot.positions() {
        let (x, y) = (usize::from(at.x - plot.x), usize::from(at.y - plot.y) * depth);
        let [upper, lower] = [y, y + depth - 1].map(|y| position(picture, (x, y), size));
        let (glyph, style) = theme.swatch(lower.0, lower.1);
        let cell = surface.buffer[at].set_symbol(glyph).set_style(style);
        let above = theme.heat(upper.0, upper.1);
        if above != theme.heat(lower.0, lower.1) {
            cell.set_symbol("▀").set_fg(above);
        }
    }
}

fn numbers(surface: &mut Surface, plot: Rect, picture: &Picture) {
    let (theme, width) = (surface.theme, usize::from(plot.width) / picture.columns);
    let cell = |row, column| {
        let (layer, value) = picture.at(row, column);
        let (text, style) = match value {
            _ if value.is_nan() => ("·".into(), theme.muted()),
            _ => (figure(value), theme.on_heat(layer.scale, layer.scale.position(value))),
        };
        let text = if text.len() < width { text } else { significant(value, 1) };
        Span::styled(pad(&format!("{text} "), width, Align::Right), style)
    };
    let row = |row| (0..picture.columns).map(|column| cell(row, column)).collect();
    surface.lines(plot, (0..picture.rows).map(row));
}

/// Brackets and names the runs of rows that are one community, or have one value in the column
/// that orders them. Returns whether the order has such runs.
fn label_bands(
    surface: &mut Surface,
    geometry: &Geometry,
    exploration: &Exploration,
    views: &Views,
    order: &Sequence,
    cursor: Option<u16>,
) -> bool {
    let (axis, plot, theme, analysed) =
        (geometry.window.rows, geometry.plot, surface.theme, &exploration.analysed);
    let band = |row: u16| {
        let node = order.items[axis.start + bin_at(row.into(), plot.height.into(), axis.span)];
        match geometry.window.order {
            Arrangement::Community | Arrangement::Cluster => {
                let communities = views.answer::<Communities>().filter(|it| it.is_divided())?;
                let community = analysed.community_of(node)?;
                let name = community_name(community, communities, geometry.row_labels.width);
                Some((name, theme.category(community)))
            }
            Arrangement::Column(index) => {
                Some((analysed.cell(index, node).unwrap_or_default(), theme.muted()))
            }
            Arrangement::Rank | Arrangement::Id => None,
        }
    };
    let Some(bands) = (0..plot.height).map(band).collect::<Option<Vec<_>>>() else { return false };
    let (margin, mut top) = (Rect { x: plot.x - 1, width: 1, ..plot }, 0);
    for run in bands.chunk_by(|a, b| a == b) {
        let ((name, style), bottom) = (&run[0], top + run.len() as u16 - 1);
        surface.right(geometry.row_labels, top.midpoint(bottom), Span::styled(name, *style));
        for row in top..=bottom {
            let bracket = match (row == top, row == bottom) {
                (true, true) => "─",
                (true, false) => "┌",
                (false, true) => "└",
                (false, false) => "│",
            };
            surface.line(margin, row, Span::styled(bracket, *style));
        }
        top = bottom + 1;
    }
    cursor.into_iter().for_each(|row| surface.line(margin, row, Span::styled("▶", theme.accent())));
    true
}

/// The fullest name for a community that fits in `columns`. If any is named after the value that
/// most of its nodes have in the grouping column, all are named in that way.
fn community_name(community: usize, all: &CommunityTable, columns: u16) -> String {
    let number = community + 1;
    let mut names = vec![format!("community {number}"), format!("#{number}")];
    if all.has_majorities() {
        let name = format!("#{number} {}", all.majority(community).unwrap_or("mixed"));
        // A stub of a name says nothing.
        let longest = usize::from(columns).max(SHORTEST_CUT_NAME);
        names[0] = fit(&name, longest, "…").into_owned();
    }
    names.swap_remove(usize::from(width(&names[0]) > columns.into()))
}

/// Names the first node in each row of text, and points at the cursor's.
fn label_rows(
    surface: &mut Surface,
    geometry: &Geometry,
    exploration: &Exploration,
    order: &Sequence,
    cursor: Option<u16>,
) {
    let (axis, plot, theme) = (geometry.window.rows, geometry.plot, surface.theme);
    let bin = |row: u16| bin_at(row.into(), plot.height.into(), axis.bins);
    for row in 0..plot.height {
        if Some(row) == cursor {
            let name =
                Span::styled(exploration.analysed.name(exploration.cursor), theme.accent().bold());
            surface.right(geometry.row_labels, row, name);
            let margin = Rect { x: plot.x - 1, width: 1, ..plot };
            surface.line(margin, row, Span::styled("▶", theme.accent()));
        } else if (row == 0 || bin(row) != bin(row - 1)) && cursor.map(bin) != Some(bin(row)) {
            let name = exploration.analysed.name(order.items[axis.first_of(bin(row) as isize)]);
            let style = if geometry.window.exact { Style::new() } else { theme.muted() };
            surface.right(geometry.row_labels, row, Span::styled(name, style));
        }
    }
}

/// Names every column if there is room, and otherwise the cursor's.
fn label_columns(
    surface: &mut Surface,
    geometry: &Geometry,
    exploration: &Exploration,
    order: &Sequence,
    cursor: Option<u16>,
) {
    let (axis, plot, accent) = (geometry.window.columns, geometry.plot, surface.theme.accent());
    let above = Rect { y: plot.y - 1, height: 1, ..plot };
    if geometry.window.exact {
        let width = usize::from(plot.width) / axis.span;
        let label = |&node: &usize| {
            let text = format!("{} ", fit(&exploration.analysed.name(node), width - 1, "…"));
            let style =
                if node == exploration.heatmap.partner { accent.bold() } else { Style::new() };
            Span::styled(pad(&text, width, Align::Right), style)
        };
        surface.line(above, 0, order.items[axis.places()].iter().map(label).collect::<Vec<_>>());
    } else if let Some(x) = cursor {
        let (name, style) = (exploration.analysed.name(exploration.heatmap.partner), accent.bold());
        let (before, after) =
            (Rect { width: x, ..above }, Rect { x: plot.x + x, width: plot.width - x, ..above });
        if before.width > after.width {
            surface.right(Rect { width: x - 1, ..before }, 0, Span::styled(name, style));
            surface.line(after, 0, Span::styled("▼", accent));
        } else {
            surface.line(after, 0, Span::styled(format!("▼ {name}"), style));
        }
    }
}

fn mark_cursor(
    surface: &mut Surface,
    geometry: &Geometry,
    picture: &Picture,
    row: u16,
    column: u16,
) {
    let (plot, theme) = (geometry.plot, surface.theme);
    if geometry.window.exact {
        let width = plot.width / picture.columns as u16;
        let cell = Rect::new(plot.x + column / width * width, plot.y + row, width, 1);
        surface.buffer.set_style(cell, theme.plain().bg(Color::Reset).reversed().bold());
    } else {
        let size = (plot.width.into(), plot.height.into());
        let (scale, under) = position(picture, (column.into(), row.into()), size);
        let style =
            if theme.has_ramps() { theme.on_heat(scale, under) } else { theme.plain().reversed() };
        surface.buffer[(plot.x + column, plot.y + row)].set_char('+').set_style(style.bold());
    }
}

fn caption(exploration: &Exploration, views: &Views, window: Window, width: u16) -> String {
    let order = match (window.order, views.answer::<Communities>()) {
        (Arrangement::Cluster, Some(communities)) => {
            format!("cluster order, {}", communities.headline())
        }
        (Arrangement::Community, Some(communities)) => communities.headline(),
        (Arrangement::Community, None) => "community order".into(),
        (Arrangement::Cluster, None) => "cluster order".into(),
        (Arrangement::Rank, _) => "rank order".into(),
        (Arrangement::Id, _) => "id order".into(),
        (Arrangement::Column(index), _) => {
            format!("{} order", exploration.analysed.column_name(index))
        }
    };
    let what = match window.content {
        Content::Halves if window.exact => format!("Ω below, affinity above · {order}"),
        Content::Halves => order,
        Content::Whole(measure) => format!("{} · {order}", readout::measure_name(measure)),
    };
    let what = if exploration.analysed.is_estimated() { format!("≈ {what}") } else { what };
    let picture = views.answer::<Window>();
    let coarse = picture.is_some_and(|it| it.columns < window.columns.bins);
    let extent = match window.columns {
        _ if coarse => "still coarse".into(),
        axis if axis.span > axis.bins => {
            let nodes = (axis.span + axis.bins / 2) / axis.bins;
            if nodes > 1 {
                format!("each square: {0}×{0} nodes", count(nodes))
            } else {
                "each square: a few pairs".into()
            }
        }
        _ => "single pairs".to_owned(),
    };
    if what.len() + extent.len() + 2 <= width.into() { format!("{what} · {extent}") } else { what }
}
