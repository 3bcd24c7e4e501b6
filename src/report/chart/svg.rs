//! The chart as an SVG. Strategies differ in shape as well as colour.

use std::io::{self, Write};

use super::Chart;
use crate::report::palette::Rgb;
use crate::report::picture::{Anchor, CHARACTER, Canvas, FAINT_INK, INK, Svg, file_name};
use crate::selection::Strategy;

/// Pixels: the frame of the plot, the room inside it around the points, and the room above it.
const FRAME: (usize, usize) = (460, 300);
const INSET: usize = 14;
const TOP: usize = 62;
const GRID: Rgb = [0xe4, 0xe7, 0xeb];

/// A colour from Okabe and Ito's palette, a marker's path from its centre, and whether it is filled.
fn look(strategy: Strategy) -> (Rgb, &'static str, bool) {
    match strategy {
        Strategy::Greedy => {
            ([0x00, 0x72, 0xb2], "m-2.5 0a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0", true)
        }
        Strategy::Optimum => ([0x00, 0x9e, 0x73], "m-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0", false),
        Strategy::TopDegree => ([0xe6, 0x9f, 0x00], "m0-3.5l3.2 5.5h-6.4z", true),
        Strategy::MinRes => ([0xcc, 0x79, 0xa7], "m-3.5-3.5h7v7h-7z", false),
        Strategy::Random => ([0xd5, 0x5e, 0x00], "m-3-3l6 6m0-6l-6 6", false),
    }
}

/// Joins `points`, and marks every `every`-th of them.
fn draw_curve(svg: &mut Svg, strategy: Strategy, points: &[(f64, f64)], every: usize) {
    let (colour, marker, filled) = look(strategy);
    let points: Vec<_> = points.iter().map(|(x, y)| format!("{x:.1} {y:.1}")).collect();
    if points.len() > 1 {
        svg.path(&format!("M{}", points.join("L")), colour, false);
    }
    let markers = points.iter().step_by(every).map(|point| format!("M{point}{marker}"));
    svg.path(&markers.collect::<String>(), colour, filled);
}

impl Chart<'_> {
    pub(in crate::report) fn write_svg(
        &self,
        quantity: &str,
        source: &str,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let marks = self.value_marks();
        let left = 28 + CHARACTER * marks.iter().map(|(_, label)| label.len()).max().unwrap_or(0);
        let (right, bottom) = (left + FRAME.0, TOP + FRAME.1);
        let x = |across: f64| (left + INSET) as f64 + across * (FRAME.0 - 2 * INSET) as f64;
        let y = |down: f64| (TOP + INSET) as f64 + down * (FRAME.1 - 2 * INSET) as f64;

        let mut svg = Svg::new((right + 140, bottom + 52));
        svg.text((left, 22), Anchor::Start, INK, &file_name(source));
        svg.text((left, 42), Anchor::Start, FAINT_INK, &self.caption(quantity));
        for (down, label) in &marks {
            svg.fill((left, y(*down) as usize), (FRAME.0, 1), GRID);
            svg.text((left - 8, y(*down) as usize), Anchor::End, INK, label);
        }
        for size in self.size_marks(10) {
            let x = x(self.across(size)) as usize;
            svg.fill((x, bottom), (1, 5), FAINT_INK);
            svg.text((x, bottom + 16), Anchor::Middle, INK, &size.to_string());
        }
        svg.fill((left, TOP), (1, FRAME.1), FAINT_INK);
        svg.fill((left, bottom), (FRAME.0, 1), FAINT_INK);
        svg.text((left + FRAME.0 / 2, bottom + 36), Anchor::Middle, FAINT_INK, "group size k");

        for (place, series) in self.series.iter().enumerate().rev() {
            for run in self.runs(series).iter().filter(|run| !run.is_empty()) {
                let points: Vec<_> =
                    run.iter().map(|&(across, down)| (x(across), y(down))).collect();
                draw_curve(&mut svg, series.strategy, &points, self.k.div_ceil(25));
            }
            let key = (right + 28, TOP + INSET + 22 * place);
            svg.fill((key.0 - 12, key.1 - 1), (24, 2), look(series.strategy).0);
            draw_curve(&mut svg, series.strategy, &[(key.0 as f64, key.1 as f64)], 1);
            svg.text((key.0 + 20, key.1), Anchor::Start, INK, series.strategy.name());
        }
        svg.write(out)
    }
}
