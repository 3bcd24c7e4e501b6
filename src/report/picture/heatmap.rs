//! A matrix as a picture, with its title, node labels and legend.

use std::io::{self, Write};

use super::png::Png;
use super::{Anchor, CHARACTER, Canvas, Cells, FAINT_INK, INK, LINE, Svg, file_name};
use crate::api::{Failure, Matrix};
use crate::report::number::{distinct, round_step};
use crate::report::palette::{HeatScale, Rgb};
use crate::report::text::{self, printable};

/// With more nodes than this, a cell covers a run of them and shows their mean.
const MOST_CELLS: usize = 1000;
/// Pixels: the side that the grid aims for, and the most that one cell takes.
const SIDE: usize = 900;
const LARGEST_CELL: usize = 56;
/// Smaller cells leave no room for a label each.
const LABELLED_CELL: usize = 12;
const LONGEST_LABEL: usize = 24;
const MARGIN: usize = 20;
const GAP: usize = 6;
const LEGEND_WIDTH: usize = 18;
const LEGEND_TICKS: usize = 7;
/// For a node and itself, whose zero has no place on a log scale.
const NO_VALUE: Rgb = [0xbb; 3];

pub(in crate::report) struct Heatmap<'a> {
    matrix: &'a Matrix,
    /// The nodes that each row of cells covers, and each column.
    runs: Vec<&'a [usize]>,
    colours: Vec<Rgb>,
    scale: HeatScale,
}

impl<'a> Heatmap<'a> {
    pub(in crate::report) fn of(matrix: &'a Matrix) -> Result<Self, Failure> {
        let runs: Vec<_> = matrix.nodes.chunks(matrix.nodes.len().div_ceil(MOST_CELLS)).collect();
        let mut values = Vec::new();
        if runs.len() == matrix.nodes.len() && !matrix.is_sampled() {
            let mut rows = matrix.row_stream()?;
            while let Some(row) = rows.next_row()? {
                values.extend_from_slice(row);
            }
        } else {
            values = matrix.block_means(&runs)?;
        }
        // The diagonal is unlike the rest, and would take up the scale.
        let off_diagonal = values.iter().enumerate().filter(|(at, _)| at % (runs.len() + 1) != 0);
        let scale = HeatScale::fit(matrix.measure, off_diagonal.map(|(_, &value)| value));
        let colour = |&value: &f64| {
            let off_the_scale = value == 0.0 && matches!(scale, HeatScale::Log { .. });
            if value.is_nan() || off_the_scale {
                NO_VALUE
            } else {
                scale.colour_at(scale.position(value))
            }
        };
        Ok(Self { matrix, runs, colours: values.iter().map(colour).collect(), scale })
    }

    pub(in crate::report) fn write_png(&self, out: &mut dyn Write) -> io::Result<()> {
        self.draw::<Png>().write(out)
    }

    pub(in crate::report) fn write_svg(&self, out: &mut dyn Write) -> io::Result<()> {
        self.draw::<Svg>().write(out)
    }

    fn draw<C: Canvas>(&self) -> C {
        let cell = ((SIDE + self.runs.len() / 2) / self.runs.len()).min(LARGEST_CELL);
        let side = cell * self.runs.len();
        let labels = self.labels::<C>(cell);
        let longest = labels.iter().map(|(_, label)| text::width(label)).max().unwrap_or(0);
        let room = longest * CHARACTER + GAP;
        let (left, top) = (MARGIN + room, MARGIN + 3 * LINE);
        let legend = ((left + side + MARGIN, top), side.clamp(LEGEND_TICKS * 2 * LINE, SIDE / 2));
        let captions = self.captions();
        let widest_caption = captions.iter().map(|it| text::width(it)).max().unwrap_or(0);

        let width =
            (legend.0.0 + LEGEND_WIDTH + 13 * CHARACTER).max(MARGIN + widest_caption * CHARACTER);
        let mut canvas = C::new((width + MARGIN, top + (side + room).max(legend.1) + MARGIN));
        canvas.text((MARGIN, MARGIN + GAP), Anchor::Start, INK, &captions[0]);
        canvas.text((MARGIN, MARGIN + 2 * GAP + LINE), Anchor::Start, FAINT_INK, &captions[1]);
        canvas.fill((left - 1, top - 1), (side + 2, side + 2), FAINT_INK);
        let cells = Cells { colours: &self.colours, columns: self.runs.len(), cell: (cell, cell) };
        canvas.cells((left, top), &cells);
        for (offset, label) in &labels {
            canvas.text((left - GAP, top + offset), Anchor::End, INK, label);
            canvas.text((left + offset, top + side + GAP), Anchor::Top, INK, label);
        }
        self.draw_legend(&mut canvas, legend.0, legend.1);
        canvas
    }

    fn captions(&self) -> [String; 2] {
        let source = file_name(self.matrix.network().source());
        let scale = match self.scale {
            HeatScale::Log { .. } => "log",
            HeatScale::Diverging { .. } => "asinh",
        };
        let means = match self.runs[0].len() {
            1 => String::new(),
            run => format!("; a cell is the mean over {run} × {run} nodes"),
        };
        [
            format!("{}: {source}", self.matrix.title()),
            format!("{}{means}; {scale} colour scale", self.matrix.extent()),
        ]
    }

    /// Text for both axes, with its offset in pixels: each node's label, or else some positions.
    fn labels<C: Canvas>(&self, cell: usize) -> Vec<(usize, String)> {
        let (graph, nodes) = (self.matrix.network().graph(), &self.matrix.nodes);
        let middle = |place: usize| place / self.runs[0].len() * cell + cell / 2;
        if cell < LABELLED_CELL {
            let step = round_step(nodes.len() as f64 / 8.0) as usize;
            let places = (0..=nodes.len()).step_by(step).map(|place| place.max(1));
            return places.map(|place| (middle(place - 1), format!("#{place}"))).collect();
        }
        let name = |node: usize| {
            let name =
                if C::can_show(graph.label(node)) { graph.label(node) } else { graph.id(node) };
            text::fit(&printable(name), LONGEST_LABEL, "..").into_owned()
        };
        nodes.iter().enumerate().map(|(place, &node)| (middle(place), name(node))).collect()
    }

    fn draw_legend(&self, canvas: &mut impl Canvas, (x, y): (usize, usize), height: usize) {
        let steps = height / 2;
        let colour = |step| self.scale.colour_at(1.0 - step as f64 / (steps - 1) as f64);
        let colours: Vec<_> = (0..steps).map(colour).collect();
        canvas.cells((x, y), &Cells { colours: &colours, columns: 1, cell: (LEGEND_WIDTH, 2) });

        let last = LEGEND_TICKS - 1;
        let values = (0..=last).map(|tick| self.scale.value_at((last - tick) as f64 / last as f64));
        let labels = distinct(&values.collect::<Vec<_>>());
        for (tick, label) in labels.iter().enumerate() {
            let y = y + tick * (2 * steps - 1) / last;
            canvas.fill((x + LEGEND_WIDTH, y), (GAP / 2 + 1, 1), INK);
            // The scale is clipped, so its ends stand for all that lies beyond them too.
            let beyond = if tick == 0 {
                ">= "
            } else if tick == last {
                "<= "
            } else {
                ""
            };
            canvas.text(
                (x + LEGEND_WIDTH + GAP + 2, y),
                Anchor::Start,
                INK,
                &format!("{beyond}{label}"),
            );
        }
    }
}
