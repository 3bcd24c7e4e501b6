//! The compare document: Ω(X) at every size, for each strategy.

use std::io::{self, Write};

use serde::Serialize;

use super::chart::{Chart, Series};
use super::document::{Body, Form, GraphInfo, Tabular};
use super::number;
use super::table::{self, Style, Table};
use crate::selection::{Curve, Strategy};

#[derive(Serialize)]
pub(crate) struct Comparison {
    k: usize,
    strategies: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    strategy: Strategy,
    resistance: Vec<Option<f64>>,
}

impl Comparison {
    pub(crate) const FORMS: &[Form] = &[Form::Table, Form::Json, Form::Csv, Form::Svg];

    pub(crate) fn new(k: usize, curves: Vec<Curve>) -> Self {
        let row = |Curve { strategy, resistance }| Row { strategy, resistance };
        Self { k, strategies: curves.into_iter().map(row).collect() }
    }

    /// The sizes at which some strategy has no value.
    pub(crate) fn unproved(&self) -> usize {
        let missing =
            |&size: &usize| self.strategies.iter().any(|it| it.resistance[size].is_none());
        (0..self.k).filter(missing).count()
    }

    pub(crate) fn write_svg(&self, source: &str, out: &mut dyn Write) -> io::Result<()> {
        self.chart().write_svg(source, out)
    }

    fn chart(&self) -> Chart<'_> {
        let series = self.strategies.iter();
        Chart::new(
            self.k,
            series.map(|it| Series { strategy: it.strategy, values: &it.resistance }),
        )
    }

    fn table<'a>(&'a self, sizes: &'a [usize]) -> Table<'a, usize> {
        let values = self.strategies.iter().flat_map(|row| &row.resistance).flatten();
        let notation = number::Column::fit(values.copied(), table::FULL);
        self.strategies.iter().fold(Table::new(sizes).numbered("k"), |table, row| {
            table.number_in(row.strategy.name(), notation, |&size| row.resistance[size])
        })
    }
}

impl Body for Comparison {
    const COMMAND: &'static str = "compare";
}

impl Tabular for Comparison {
    fn write_table(&self, _: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        self.table(&Vec::from_iter(0..self.k)).write_text(style, out)?;
        writeln!(out)?;
        self.chart().write_text(style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        self.table(&Vec::from_iter(0..self.k)).write_csv(out)
    }
}
