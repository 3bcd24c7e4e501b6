//! The heatmap's panel: the exact values of the pair under the cursor, and the legend.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::surface::{Surface, flow, prose, tick};
use crate::api::Measure;
use crate::explorer::jobs::{Arrangement, Axis, Content, Layer, ReadPair, Readout, Window};
use crate::explorer::layout::split_top;
use crate::explorer::state::{Exploration, Status, Views};
use crate::explorer::theme::Theme;
use crate::report::number::{figure, significant};
use crate::report::text::fit;

pub(super) fn measure_name(measure: Measure) -> &'static str {
    match measure {
        Measure::Hitting => "hitting time",
        Measure::Affinity => "affinity",
        Measure::Resistance => "resistance",
        Measure::Commute => "commute time",
        Measure::Laplacian => "Laplacian",
        Measure::Pseudoinverse => "pseudoinverse",
        Measure::NormalizedLaplacian => "normalized Laplacian",
    }
}

fn meaning(content: Content) -> &'static str {
    match content {
        Content::Whole(Measure::Hitting) => "A walk's mean steps from the row to the column.",
        Content::Halves | Content::Whole(Measure::Affinity) => {
            "Above 0, walks visit the two together."
        }
        Content::Whole(_) => "A round trip between the two. Lower is closer.",
    }
}

pub(super) fn draw(
    surface: &mut Surface,
    area: Rect,
    exploration: &Exploration,
    views: &Views,
    window: Window,
) {
    if area.height > 5 {
        beside(surface, area, exploration, views, window);
    } else {
        below(surface, area, exploration, views, window);
    }
}

fn layers(views: &Views) -> &[Layer] {
    views.answer::<Window>().map_or(&[], |picture| &picture.layers)
}

/// What gives the cursor's cell its colour, where that is a mean over more than the one pair.
fn cell_mean(exploration: &Exploration, views: &Views, window: Window) -> Option<(String, String)> {
    let (order, picture) = views.answer::<Arrangement>().zip(views.answer::<Window>())?;
    let bin = |axis: Axis, bins, node: usize| Axis { bins, ..axis }.bin_of(order.place[node]);
    let row = bin(window.rows, picture.rows, exploration.cursor)?;
    let (_, mean) =
        picture.at(row, bin(window.columns, picture.columns, exploration.heatmap.partner)?);
    let is_block = picture.rows < window.rows.span || picture.columns < window.columns.span;
    (is_block && !mean.is_nan()).then(|| ("mean of this square".to_owned(), figure(mean)))
}

fn beside(
    surface: &mut Surface,
    area: Rect,
    exploration: &Exploration,
    views: &Views,
    window: Window,
) {
    let (theme, gap) = (surface.theme, u16::from(area.height >= 22));
    let (names, rest) = split_top(area, 2 + gap);
    let name = |letter, node| {
        let name = Span::styled(exploration.analysed.name(node), Style::new().bold());
        Line::from(vec![Span::styled(letter, theme.accent()), name])
    };
    surface.lines(names, [name("A ", exploration.cursor), name("B ", exploration.heatmap.partner)]);
    let (values, rest) =
        split_top(rest, 6 + u16::from(window.content.measures().contains(&Measure::Affinity)));
    match views.answer::<ReadPair>() {
        Some(readout) => surface
            .lines(values, table(readout, affinity_name(exploration), theme, area.width.into())),
        None => drop(surface.paragraph(values, absence(exploration, views), theme.muted())),
    }
    if let Some((name, mean)) = cell_mean(exploration, views, window) {
        surface.line(rest, 0, Span::styled(name, theme.muted()));
        surface.right(rest, 0, mean);
    }
    let rest = split_top(rest, 1 + u16::from(area.height >= 14)).1;
    let sides: &[_] =
        if window.content == Content::Halves { &["lower left: ", "upper right: "] } else { &[""] };
    let mut lines = Vec::new();
    for (&layer, side) in layers(views).iter().zip(sides) {
        lines.push(Line::raw(format!("{side}{}", measure_name(layer.measure))));
        lines.push(legend(theme, layer, rest.width));
    }
    let help = [meaning(window.content), "/ finds A; t swaps A and B."];
    for paragraph in help.map(|text| prose(text, rest.width.into(), theme.muted())) {
        if lines.len() + paragraph.len() <= rest.height.into() {
            lines.extend(paragraph);
        }
    }
    surface.lines(rest, lines);
}

/// Of a pair's numbers, only this one is ever sampled.
fn affinity_name(exploration: &Exploration) -> &'static str {
    if exploration.analysed.is_estimated() { "affinity ≈" } else { "affinity " }
}

fn table(readout: &Readout, affinity_name: &str, theme: Theme, width: usize) -> Vec<Line<'static>> {
    let pair = readout.pair;
    let escapes = [pair.escape_probability, pair.reverse_escape_probability];
    let label = |text: &str, width: usize| Span::styled(format!("{text:width$}"), theme.muted());
    let one = |name, value| {
        Line::from(vec![label(name, width - 14), format!("{:>14}", significant(value, 7)).into()])
    };
    let two = |name, [there, back]: [String; 2]| {
        Line::from(vec![label(name, width - 18), format!("{there:>9}{back:>9}").into()])
    };
    let mut lines =
        vec![one("resistance Ω", pair.resistance), one("commute time", pair.commute_time)];
    lines.extend(readout.affinity.map(|affinity| one(affinity_name, affinity)));
    lines.extend([
        two("", ["A → B", "B → A"].map(String::from)).style(theme.muted()),
        two("mean steps", [pair.hitting_time, pair.reverse_hitting_time].map(figure)),
        two("chance there", escapes.map(|it| it.map_or("–".into(), figure))),
        Line::styled("  before coming back", theme.muted()),
    ]);
    lines
}

/// The same in a few wide lines, of which the legend has the last.
fn below(
    surface: &mut Surface,
    area: Rect,
    exploration: &Exploration,
    views: &Views,
    window: Window,
) {
    let (theme, (text, last)) = (surface.theme, split_top(area, area.height - 1));
    // In the smallest pane the plot's own labels have to name the pair.
    let named = area.width >= 70 || area.height > 3;
    let name = |node| {
        fit(&exploration.analysed.name(node), usize::from(area.width.min(44)) / 2 - 2, "…")
            .into_owned()
    };
    let mut items = Vec::new();
    items.extend(named.then(|| {
        ("", format!("{} → {}", name(exploration.cursor), name(exploration.heatmap.partner)))
    }));
    match views.answer::<ReadPair>() {
        Some(Readout { pair, affinity }) => {
            let (digits, hitting, escape) = if named {
                (3, "steps ", "there before coming back ")
            } else {
                (2, "steps ", "chance ")
            };
            let both = |values: [Option<f64>; 2]| {
                let [there, back] = values.map(|it| significant(it.unwrap_or(0.0), digits));
                format!("→{there} ←{back}")
            };
            items.push(("Ω ", significant(pair.resistance, 5)));
            items.push(("commute ", figure(pair.commute_time)));
            items.push((hitting, both([pair.hitting_time, pair.reverse_hitting_time].map(Some))));
            items.push((escape, both([pair.escape_probability, pair.reverse_escape_probability])));
            items.extend(affinity.map(|affinity| (affinity_name(exploration), figure(affinity))));
        }
        None => items.push((absence(exploration, views), String::new())),
    }
    let mean = cell_mean(exploration, views, window).map(|(name, mean)| (name + " ", mean));
    items.extend(mean.as_ref().map(|(name, mean)| (name.as_str(), mean.clone())));
    let item = |(label, value): (&str, String)| {
        let style = if label.is_empty() { Style::new().bold() } else { Style::new() };
        Line::from(vec![Span::styled(label.to_owned(), theme.muted()), Span::styled(value, style)])
    };
    surface.lines(text, flow(items.into_iter().map(item), area.width));
    let each = (last.width / layers(views).len().max(1) as u16).saturating_sub(1).min(44);
    let named = |&layer: &Layer| {
        let name =
            if layer.measure == Measure::Resistance { "Ω" } else { measure_name(layer.measure) };
        let name = if each >= 30 { format!("{name} ") } else { String::new() };
        let mut line = legend(theme, layer, each - name.chars().count() as u16);
        line.spans.insert(0, Span::styled(name, theme.muted()));
        line
    };
    surface.lines(last, flow(layers(views).iter().map(named), last.width));
}

fn absence<'a>(exploration: &Exploration, views: &'a Views) -> &'a str {
    match views.status::<ReadPair>() {
        _ if exploration.cursor == exploration.heatmap.partner => "One node: Ω is 0.",
        Status::Failed(cause) => cause,
        Status::Stopped => "Stopped.",
        Status::Unasked | Status::Running(_) | Status::Done => "Measuring…",
    }
}

/// A ramp between the values at its ends. Those beyond take the ends' colours.
fn legend(theme: Theme, Layer { scale, .. }: Layer, columns: u16) -> Line<'static> {
    let [low, high] = [0.0, 1.0].map(|at| tick(scale.value_at(at)));
    let room = columns.saturating_sub((low.len() + high.len() + 2) as u16);
    let swatch = |x: u16| {
        let (glyph, style) = theme.swatch(scale, (f64::from(x) + 0.5) / f64::from(room));
        Span::styled(glyph, style)
    };
    [format!("{low} ").into()]
        .into_iter()
        .chain((0..room).map(swatch))
        .chain([format!(" {high}").into()])
        .collect()
}
