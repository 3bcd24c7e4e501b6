//! The matrix document. Its rows are written as they are computed, so it is never held whole.

use std::cell::{Cell, RefCell};
use std::io::{self, Write};

use serde::ser::{Error as _, SerializeSeq};
use serde::{Serialize, Serializer};

use super::document::{Body, Document, Error, Form};
use super::number::{self, count};
use super::picture::Heatmap;
use super::table::{Csv, Style, csv_text};
use super::text::{self, Align, printable};
use crate::api::{Answer, Matrix, Measure};
use crate::resistance::{self, RowStream};

/// A text table takes its notation and width from the rows that hold about this many entries.
const SAMPLED_ENTRIES: usize = 1 << 18;

impl Matrix {
    pub(crate) fn write(
        &self,
        form: Form,
        style: Style,
        out: &mut impl Write,
    ) -> Result<(), Error> {
        match form {
            Form::Table => self.write_table(style, out),
            Form::Json => self.write_json(out),
            Form::Csv => self.write_csv(out),
            Form::Npy => self.write_npy(out),
            Form::Gexf | Form::Graphml => Err(io::Error::from(io::ErrorKind::Unsupported).into()),
            Form::Png => Ok(Heatmap::of(self)?.write_png(out)?),
            Form::Svg => Ok(Heatmap::of(self)?.write_svg(out)?),
        }
    }

    pub(crate) fn title(&self) -> &'static str {
        match self.measure {
            Measure::Resistance => "Resistance distance",
            Measure::Commute => "Commute time",
            Measure::Hitting => "Hitting time, from row to column",
            Measure::Affinity => "Affinity",
            Measure::Laplacian => "Laplacian",
            Measure::Pseudoinverse => "Pseudoinverse of the Laplacian",
            Measure::NormalizedLaplacian => "Normalised Laplacian",
        }
    }

    /// "803 nodes in cluster order".
    pub(crate) fn extent(&self) -> String {
        let order = self.order.map_or(String::new(), |order| format!(" in {order} order"));
        let plural = if self.nodes.len() == 1 { "" } else { "s" };
        format!("{} node{plural}{order}", count(self.nodes.len()))
    }

    fn write_table(&self, style: Style, out: &mut impl Write) -> Result<(), Error> {
        let mut rows = self.row_stream()?;
        let mut sample = Vec::new();
        while sample.len() < SAMPLED_ENTRIES
            && let Some(row) = rows.next_row()?
        {
            sample.extend_from_slice(row);
        }
        let notation = number::Column::fit(sample.iter().copied(), 4..=4);
        let digits = sample.iter().map(|&value| notation.format(value).len()).max().unwrap_or(0);
        let labels: Vec<_> = self.labels().map(printable).collect();
        let widths: Vec<_> = labels.iter().map(|label| text::width(label)).collect();
        let margin = widths.iter().copied().max().unwrap_or(0);

        let headings =
            labels.iter().map(|label| format!("  {}", text::pad(label, digits, Align::Right)));
        writeln!(out, "{}{}", " ".repeat(margin), style.bold(&headings.collect::<String>()))?;
        let mut labels = labels.iter();
        let mut write_row = |row: &[f64]| {
            let label = labels.next().expect("a label for each row");
            write!(out, "{}", style.bold(&text::pad(label, margin, Align::Left)))?;
            for (&value, &width) in row.iter().zip(&widths) {
                write!(
                    out,
                    "  {}",
                    text::pad(&notation.format(value), width.max(digits), Align::Right)
                )?;
            }
            writeln!(out)
        };
        sample.chunks(self.nodes.len()).try_for_each(&mut write_row)?;
        while let Some(row) = rows.next_row()? {
            write_row(row)?;
        }
        Ok(())
    }

    fn write_csv(&self, out: &mut impl Write) -> Result<(), Error> {
        let mut rows = self.row_stream()?;
        let ids: Vec<_> = self.ids().map(csv_text).collect();
        let mut csv = Csv::new(out);
        csv.row(("id", &ids))?;
        let mut ids = ids.iter();
        while let Some(row) = rows.next_row()? {
            csv.row((ids.next(), row))?;
        }
        Ok(csv.finish()?)
    }

    /// NumPy's format 1.0: a Python literal padded to 64 bytes, and then little-endian doubles.
    fn write_npy(&self, out: &mut impl Write) -> Result<(), Error> {
        const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
        let mut rows = self.row_stream()?;
        let n = self.nodes.len();
        let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({n}, {n}), }}");
        let before = MAGIC.len() + size_of::<u16>();
        let length = (before + header.len() + 1).next_multiple_of(64) - before;
        out.write_all(MAGIC)?;
        out.write_all(&(length as u16).to_le_bytes())?;
        writeln!(out, "{header:0$}", length - 1)?;
        while let Some(row) = rows.next_row()? {
            row.iter().try_for_each(|value| out.write_all(&value.to_le_bytes()))?;
        }
        Ok(())
    }

    fn write_json(&self, out: &mut impl Write) -> Result<(), Error> {
        let rows = JsonRows { rows: RefCell::new(self.row_stream()?), failure: Cell::new(None) };
        let body = JsonBody {
            measure: self.measure.name(),
            ids: self.ids().collect(),
            labels: self.labels().collect(),
            rows: &rows,
        };
        let written: io::Result<()> =
            Document::of(self.network(), Answer::exact(body)).write_json(out);
        rows.failure.take().map_or(written.map_err(Error::from), |failure| Err(failure.into()))
    }
}

#[derive(Serialize)]
struct JsonBody<'a, 'm> {
    measure: &'static str,
    ids: Vec<&'a str>,
    labels: Vec<&'a str>,
    rows: &'a JsonRows<'m>,
}

impl Body for JsonBody<'_, '_> {
    const COMMAND: &'static str = "matrix";
}

/// Computes the rows as serde asks for them.
struct JsonRows<'a> {
    rows: RefCell<RowStream<'a>>,
    /// serde passes on only the text of an error, so the error itself waits here.
    failure: Cell<Option<resistance::Error>>,
}

impl Serialize for JsonRows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fail = |failure| {
            self.failure.set(Some(failure));
            S::Error::custom("a row could not be computed")
        };
        let (mut rows, mut list) = (self.rows.borrow_mut(), serializer.serialize_seq(None)?);
        while let Some(row) = rows.next_row().map_err(fail)? {
            list.serialize_element(row)?;
        }
        list.end()
    }
}
