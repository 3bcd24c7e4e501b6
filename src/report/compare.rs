//! The compare document: the objective at every size, for each strategy.

use std::io::{self, Write};

use super::chart::{Chart, Series};
use super::document::{Body, Form, Tabular};
use super::number;
use super::table::{self, Style, Table};
use crate::api::{Comparison, GraphInfo, Notation, Value};

impl Comparison {
    pub(crate) const FORMS: &[Form] = &[Form::Table, Form::Json, Form::Csv, Form::Svg];

    pub(crate) fn write_svg(&self, source: &str, out: &mut dyn Write) -> io::Result<()> {
        self.chart().write_svg(self.objective.title(), source, out)
    }

    fn chart(&self) -> Chart<'_> {
        let series = self.strategies.iter();
        Chart::new(self.k, series.map(|it| Series { strategy: it.strategy, values: &it.value }))
    }

    fn table<'a>(&'a self, sizes: &'a [usize]) -> Table<'a, usize> {
        let values = self.strategies.iter().flat_map(|row| &row.value).flatten();
        let digits = number::Column::of(values.copied(), Notation::Full);
        self.strategies.iter().fold(Table::new(sizes).numbered("k"), |table, curve| {
            let value = |&size: &usize| {
                let error = curve.value_error.as_ref().and_then(|errors| errors.get(size));
                Value::with_error(curve.value[size], error.copied())
            };
            table.derived(curve.strategy.name(), Notation::Full, value).with_digits(digits)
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
        self.chart().write_text(self.objective.title(), style, out)?;
        table::write_legend(&self.objective.advice(style), style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        self.table(&Vec::from_iter(0..self.k)).write_csv(out)
    }
}
