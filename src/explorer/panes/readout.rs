//! The heatmap's panel: the exact values of the pair under the cursor, and the legend.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::surface::{Surface, figure, wrap};
use crate::explorer::jobs::{Readout, View, Window};
use crate::explorer::layout::{split_left, split_top};
use crate::explorer::state::{Scene, Status};
use crate::explorer::theme::Theme;
use crate::report::number::significant;
use crate::report::palette::HeatScale;
use crate::report::text::{fit, width};
use crate::resistance::Measure;

pub(super) fn measure_name(measure: Measure) -> &'static str {
    match measure {
        Measure::Hitting => "hitting time",
        Measure::Affinity => "affinity",
        _ => "resistance",
    }
}

fn meaning(measure: Measure) -> &'static str {
    match measure {
        Measure::Hitting => "A walk's mean steps from the row to the column. Log scale.",
        Measure::Affinity => "Above 0, the two lie on the same side of the graph. Asinh scale.",
        _ => "How far apart two nodes are for a random walk. Log scale.",
    }
}

pub(super) fn draw(surface: &mut Surface, area: Rect, scene: &Scene, window: Window) {
    let scale = scene.views.picture().map(|picture| picture.scale);
    if area.height > 5 {
        beside(surface, area, scene, window, scale);
    } else {
        below(surface, area, scene, scale);
    }
}

fn beside(
    surface: &mut Surface,
    area: Rect,
    scene: &Scene,
    window: Window,
    scale: Option<HeatScale>,
) {
    let (theme, gap) = (surface.theme, u16::from(area.height >= 16));
    let (names, rest) = split_top(area, 2 + gap);
    let name = |letter, node| {
        let name = Span::styled(scene.study.name(node), Style::new().bold());
        Line::from(vec![Span::styled(letter, theme.accent()), name])
    };
    surface.lines(names, [name("A ", scene.cursor), name("B ", scene.heatmap.partner)]);
    let (values, rest) = split_top(rest, 6 + u16::from(window.measure == Measure::Affinity) + gap);
    match scene.views.readout() {
        Some(readout) => surface.lines(values, table(readout, theme, area.width.into())),
        None => drop(surface.paragraph(values, absence(scene), theme.muted())),
    }
    let Some(scale) = scale else { return };
    surface.line(rest, 0, ramp(theme, scale, rest.width));
    let [low, middle, high] = [0.0, 0.5, 1.0].map(|position| tick(scale, position));
    let indent = rest.width.saturating_sub(middle.len() as u16) / 2;
    surface.line(split_left(rest, indent, 0).1, 1, middle);
    surface.line(rest, 1, low);
    surface.right(rest, 1, high);
    let rest = split_top(rest, 2 + gap).1;
    if wrap(meaning(window.measure), rest.width.into()).len() <= rest.height.into() {
        surface.paragraph(rest, meaning(window.measure), theme.muted());
    }
}

fn table(readout: &Readout, theme: Theme, width: usize) -> Vec<Line<'static>> {
    let pair = readout.pair;
    let label = |text: &str, width: usize| Span::styled(format!("{text:width$}"), theme.muted());
    let one = |name, value| {
        Line::from(vec![label(name, width - 14), format!("{:>14}", significant(value, 7)).into()])
    };
    let two = |name, [there, back]: [String; 2]| {
        Line::from(vec![label(name, width - 18), format!("{there:>9}{back:>9}").into()])
    };
    let mut lines =
        vec![one("resistance Ω", pair.resistance), one("commute time", pair.commute_time)];
    lines.extend(readout.affinity.map(|affinity| one("affinity", affinity)));
    lines.extend([
        two("", ["A → B", "B → A"].map(String::from)).style(theme.muted()),
        two("hitting time", [pair.hitting_time, pair.reverse_hitting_time].map(figure)),
        two("escape prob.", escapes(readout)),
    ]);
    lines
}

fn escapes(Readout { pair, .. }: &Readout) -> [String; 2] {
    [pair.escape_probability, pair.reverse_escape_probability]
        .map(|it| it.map_or("–".into(), figure))
}

/// The same in a few wide lines, of which the legend has the last.
fn below(surface: &mut Surface, area: Rect, scene: &Scene, scale: Option<HeatScale>) {
    let (theme, (text, last)) = (surface.theme, split_top(area, area.height - 1));
    // In the smallest pane the plot's own labels have to name the pair.
    let named = area.width >= 70 || area.height > 3;
    let name = |node| {
        fit(&scene.study.name(node), usize::from(area.width.min(44)) / 2 - 2, "…").into_owned()
    };
    let mut items = Vec::new();
    items.extend(
        named.then(|| ("", format!("{} → {}", name(scene.cursor), name(scene.heatmap.partner)))),
    );
    match scene.views.readout() {
        Some(readout @ Readout { pair, affinity }) => {
            let both = |[there, back]: [String; 2]| format!("→{there} ←{back}");
            items.push(("Ω ", significant(pair.resistance, 5)));
            items.push(("commute ", figure(pair.commute_time)));
            items.push((
                "hitting ",
                both([pair.hitting_time, pair.reverse_hitting_time].map(figure)),
            ));
            items.push(("escape ", both(escapes(readout))));
            items.extend(affinity.map(|affinity| ("affinity ", figure(affinity))));
        }
        None => items.push((absence(scene), String::new())),
    }
    let mut lines: Vec<Line> = Vec::new();
    for (label, value) in items {
        let needs = 2 + width(label) + width(&value);
        let style = if label.is_empty() { Style::new().bold() } else { Style::new() };
        let spans = [Span::styled(label, theme.muted()), Span::styled(value, style)];
        match lines.last_mut() {
            Some(line) if line.width() + needs <= area.width.into() => {
                line.extend(["  ".into()].into_iter().chain(spans))
            }
            _ => lines.push(spans.into_iter().collect()),
        }
    }
    surface.lines(text, lines);
    if let Some(scale) = scale {
        let (low, high) = (format!("{} ", tick(scale, 0.0)), format!(" {}", tick(scale, 1.0)));
        let room = last.width.saturating_sub((low.len() + high.len()) as u16).min(32);
        let spans = [low.into()].into_iter().chain(ramp(theme, scale, room)).chain([high.into()]);
        surface.line(last, 0, spans.collect::<Line>());
    }
}

fn absence(scene: &Scene) -> &str {
    match scene.views.status(View::Readout) {
        _ if scene.cursor == scene.heatmap.partner => "One node: Ω is 0.",
        Status::Failed(cause) => cause,
        Status::Stopped => "Stopped.",
        _ => "Measuring…",
    }
}

fn ramp(theme: Theme, scale: HeatScale, width: u16) -> Vec<Span<'static>> {
    let swatch = |x: u16| {
        let position = (f64::from(x) + 0.5) / f64::from(width);
        Span::styled(
            theme.heat_glyph(scale, position),
            Style::new().bg(theme.heat(scale, position)),
        )
    };
    (0..width).map(swatch).collect()
}

fn tick(scale: HeatScale, position: f64) -> String {
    significant(scale.value_at(position), 3)
}
