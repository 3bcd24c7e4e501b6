//! The objective against k, for the selection and the baselines.

use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use ratatui::symbols::Marker;
use ratatui::text::Span;
use ratatui::widgets::Widget;
use ratatui::widgets::canvas::{Canvas, Line};

use super::surface::{Surface, figure, tick};
use crate::explorer::jobs::View;
use crate::explorer::layout::{split_left, split_top};
use crate::explorer::state::{Exploration, Status};
use crate::report::number::count;
use crate::selection::{Curve, Strategy};
use crate::ties::{self, Score};

/// Values that span a larger ratio are drawn on a logarithmic axis.
const LINEAR_RATIO: f64 = 30.0;

struct ChartLine {
    name: &'static str,
    style: Style,
    /// What it is drawn with where colours or fine dots cannot tell it apart.
    letter: &'static str,
    /// For each size from 1, and never empty.
    values: Vec<f64>,
}

/// Takes values to heights from 0 to 1.
struct ValueAxis {
    low: f64,
    high: f64,
}

pub(super) fn draw(surface: &mut Surface, area: Rect, exploration: &Exploration) {
    let (theme, series) = (surface.theme, series(surface, exploration));
    if area.height < 5 || area.width < 20 || series.is_empty() {
        return;
    }
    let axis = ValueAxis::new(&series);
    let ticks = [axis.high, axis.low].map(tick);
    let ticks_width = if area.width >= 30 { ticks[0].len().max(ticks[1].len()) as u16 } else { 0 };
    let with_values = area.width >= 50;
    let (body, foot) = split_top(area, area.height - 1);
    let (scale, rest) = split_left(body, ticks_width, 0);
    let (rule, rest) = split_left(rest, 1, 0);
    let (plot, names) =
        split_left(rest, rest.width.saturating_sub(if with_values { 23 } else { 14 }), 2);
    surface.right(scale, 0, Span::styled(&ticks[0], theme.muted()));
    surface.right(scale, scale.height - 1, Span::styled(&ticks[1], theme.muted()));
    surface.lines(rule, std::iter::repeat(Span::styled("│", theme.muted()).into()));
    draw_lines(surface, plot, &series, &axis);
    draw_names(surface, names, &series, &axis, with_values);
    let last = format!(" k = {}", count(series[0].values.len()));
    let rule_width = usize::from(plot.width).saturating_sub(last.len());
    let remark = match exploration.views.status(View::Baselines) {
        Status::Running(_) => " baselines…",
        Status::Stopped | Status::Failed(_) => " alone",
        Status::Unasked | Status::Done if axis.is_logarithmic() => " log scale",
        Status::Unasked | Status::Done => "",
    };
    let text = format!("└{}{last}{remark}", "─".repeat(rule_width));
    surface.line(split_left(foot, ticks_width, 0).1, 0, Span::styled(text, theme.muted()));
}

/// The selection, and then each baseline that is known as far as it goes.
fn series(surface: &Surface, exploration: &Exploration) -> Vec<ChartLine> {
    let values: Vec<_> = exploration.picks.steps().iter().map(|step| step.value.value).collect();
    let size = values.len();
    let baseline = |curve: &Curve| {
        let values = curve.value.get(..size)?.iter().copied().collect::<Option<_>>()?;
        Some(ChartLine {
            name: curve.strategy.name(),
            letter: &curve.strategy.name()[..1],
            style: surface.theme.curve(curve.strategy),
            values,
        })
    };
    let own = ChartLine {
        name: "yours",
        letter: "*",
        style: surface.theme.curve(Strategy::Greedy).bold(),
        values,
    };
    let baselines = exploration.views.baselines().unwrap_or_default().iter().filter_map(baseline);
    [own].into_iter().chain(baselines).filter(|_| size > 0).collect()
}

/// A line that lies wholly above the axis is left to the legend.
fn draw_lines(surface: &mut Surface, plot: Rect, series: &[ChartLine], axis: &ValueAxis) {
    let lines = series.iter().rev().filter(|line| axis.shows(line));
    if is_lettered(surface) {
        for (line, x) in lines.flat_map(|line| (0..plot.width).map(move |x| (line, x))) {
            let height = axis.height(line.at(f64::from(x) / f64::from(plot.width.max(2) - 1)));
            if height <= 1.0 {
                let y = ((1.0 - height) * f64::from(plot.height - 1)).round() as u16;
                surface.line(split_left(plot, x, 0).1, y, Span::styled(line.letter, line.style));
            }
        }
        return;
    }
    let canvas =
        Canvas::default().marker(Marker::Braille).x_bounds([0.0, 1.0]).y_bounds([0.0, 1.0]);
    let canvas = canvas.paint(|context| {
        for line in lines.clone() {
            let color = line.style.fg.unwrap_or(Color::Reset);
            // A single value is a level line.
            let segments = line.values.len().max(2) - 1;
            let point = |at: usize| at as f64 / segments as f64;
            for (x1, x2) in (0..segments).map(|at| (point(at), point(at + 1))) {
                let (y1, y2) = (axis.height(line.at(x1)), axis.height(line.at(x2)));
                context.draw(&Line { x1, y1, x2, y2, color });
            }
        }
    });
    canvas.render(plot, &mut surface.buffer);
}

fn is_lettered(surface: &Surface) -> bool {
    surface.theme.ascii || !surface.theme.has_colour()
}

/// The legend, in the order in which the lines end. An arrow marks one that is off the top.
fn draw_names(
    surface: &mut Surface,
    area: Rect,
    series: &[ChartLine],
    axis: &ValueAxis,
    with_values: bool,
) {
    let falling = ties::order(0..series.len(), |it| Score::of(series[it].end()).falling());
    for (row, line) in (0..).zip(falling.into_iter().map(|it| &series[it])) {
        let sign = if is_lettered(surface) { line.letter } else { "━" };
        let sign = if axis.shows(line) { sign } else { "↑" };
        surface.line(area, row, Span::styled(format!("{sign} {}", line.name), line.style));
        if with_values {
            surface.right(area, row, Span::styled(figure(line.end()), line.style));
        }
    }
}

impl ChartLine {
    fn end(&self) -> f64 {
        self.values[self.values.len() - 1]
    }

    /// Its value at a place from 0, for one pick, to 1, for all.
    fn at(&self, place: f64) -> f64 {
        let exact = place * (self.values.len() - 1) as f64;
        let (before, after) =
            (self.values[exact.floor() as usize], self.values[exact.ceil() as usize]);
        before + exact.fract() * (after - before)
    }
}

impl ValueAxis {
    /// From the lowest value up to the selection's start. A poor baseline would squash the rest
    /// if it had its share of the height.
    fn new(series: &[ChartLine]) -> Self {
        let (low, high) =
            (series.iter().map(ChartLine::end).fold(f64::MAX, f64::min), series[0].values[0]);
        if high > low * (1.0 + 1e-6) {
            Self { low, high }
        } else {
            Self { low: 0.0, high: (2.0 * high).max(f64::MIN_POSITIVE) }
        }
    }

    fn shows(&self, line: &ChartLine) -> bool {
        line.end() <= self.high
    }

    fn is_logarithmic(&self) -> bool {
        self.low > 0.0 && self.high > LINEAR_RATIO * self.low
    }

    fn height(&self, value: f64) -> f64 {
        if self.is_logarithmic() {
            (value / self.low).ln() / (self.high / self.low).ln()
        } else {
            (value - self.low) / (self.high - self.low)
        }
    }
}
