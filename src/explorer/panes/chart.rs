//! The objective against k, for the selection and three simpler rules. `report::chart` works out
//! the axes and the dots, as it does for the `compare` command.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::surface::{Surface, tick};
use crate::api::Strategy;
use crate::explorer::jobs::Baselines;
use crate::explorer::layout::{split_left, split_top};
use crate::explorer::state::{Exploration, Status, Views};
use crate::report::chart::{Chart, Glyphs, Mark, Series};
use crate::report::number::{count, figure};
use crate::ties::{self, Score};

/// The width of the legend, with the gap before it.
const LEGEND_WIDTH: u16 = 14;
/// The same where the legend also gives each line's last value.
const LEGEND_WITH_VALUES_WIDTH: u16 = 23;

pub(super) fn draw(surface: &mut Surface, area: Rect, exploration: &Exploration, views: &Views) {
    let (theme, steps) = (surface.theme, exploration.picks.steps());
    if area.height < 4 || area.width < 20 || steps.is_empty() {
        return;
    }
    let own: Vec<_> = steps.iter().map(|step| Some(step.value.value)).collect();
    let baselines = views.answer::<Baselines>().into_iter().flatten();
    let baselines = baselines.filter_map(|it| {
        Some(Series { strategy: it.strategy, values: it.value.get(..own.len())? })
    });
    let series = [Series { strategy: Strategy::Greedy, values: &own }].into_iter().chain(baselines);
    let chart = Chart::new(own.len(), series).up_to_first_series();

    let ticks = [chart.high(), chart.low()].map(tick);
    let ticks_width = if area.width >= 30 { ticks[0].len().max(ticks[1].len()) as u16 } else { 0 };
    let with_values = area.width >= 50;
    let legend_width = if with_values { LEGEND_WITH_VALUES_WIDTH } else { LEGEND_WIDTH };
    let (body, foot) = split_top(area, area.height - 1);
    let (scale, rest) = split_left(body, ticks_width, 0);
    let (rule, rest) = split_left(rest, 1, 0);
    let (plot, legend) = split_left(rest, rest.width.saturating_sub(legend_width).max(2), 2);
    surface.right(scale, 0, Span::styled(&ticks[0], theme.muted()));
    surface.right(scale, scale.height - 1, Span::styled(&ticks[1], theme.muted()));
    surface.lines(rule, std::iter::repeat(Span::styled("│", theme.muted()).into()));

    let glyphs = Glyphs { unicode: !theme.ascii, colour: theme.has_colour() };
    let span = |mark: &Option<Mark>| match mark {
        Some(mark) => Span::styled(mark.glyph(glyphs).to_string(), theme.curve(mark.strategy())),
        None => Span::raw(" "),
    };
    let marks = chart.plot(plot.width.into(), plot.height.into(), glyphs);
    surface.lines(plot, marks.rows().map(|row| row.iter().map(span).collect::<Line>()));
    draw_legend(surface, legend, &chart, glyphs, with_values);

    let last = format!(" k = {}", count(own.len()));
    let remark = match views.status::<Baselines>() {
        Status::Running(_) => " comparing…",
        Status::Stopped | Status::Failed(_) => " alone",
        Status::Unasked | Status::Done if chart.is_logarithmic() => " log scale",
        Status::Unasked | Status::Done => "",
    };
    let floor = "─".repeat(usize::from(plot.width).saturating_sub(last.len()));
    let text = Span::styled(format!("└{floor}{last}{remark}"), theme.muted());
    surface.line(split_left(foot, ticks_width, 0).1, 0, text);
}

/// Names the lines in the order in which they end. An arrow marks one that is off the top.
fn draw_legend(
    surface: &mut Surface,
    area: Rect,
    chart: &Chart,
    glyphs: Glyphs,
    with_values: bool,
) {
    let series = chart.series();
    let end = |place: usize| series[place].values.last().copied().flatten().unwrap_or(0.0);
    let mut falling = ties::order(0..series.len(), |place| Score::of(end(place)).falling());
    // In a low pane the worst lines go, and not the user's own.
    falling.drain(..falling.len().saturating_sub(area.height.into()));
    for (row, place) in (0..).zip(falling) {
        let strategy = series[place].strategy;
        let style = surface.theme.curve(strategy);
        let sign =
            if end(place) > chart.high() { '↑' } else { Mark::Marker(strategy).glyph(glyphs) };
        let name = match strategy {
            Strategy::Greedy | Strategy::Optimum => "yours",
            Strategy::MinRes => "top ranked",
            Strategy::TopDegree => "top degree",
            Strategy::Random => "random",
        };
        surface.line(area, row, Span::styled(format!("{sign} {name}"), style));
        if with_values {
            surface.right(area, row, Span::styled(figure(end(place)), style));
        }
    }
}
