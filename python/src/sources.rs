//! From the records of `ohmscope/_sources.py` to a source of a graph. The arrays are not copied.

use std::ffi::OsString;
use std::panic::AssertUnwindSafe;

use ohmscope::Source;
use ohmscope::binding::{
    AttributedGraph, Bytes, Frame, FrameColumn, HeldGraph, SparseMatrix, SparseRows,
};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

type Record<'py> = Bound<'py, PyAny>;

#[derive(FromPyObject)]
pub(crate) struct Input<'py> {
    graph: Record<'py>,
    nodes: Option<Record<'py>>,
}

impl Input<'_> {
    pub(crate) fn into_source(self) -> PyResult<Source> {
        let graph = source(&self.graph)?;
        Ok(match self.nodes {
            Some(nodes) => Source::WithNodeFrame(graph.into(), frame(&nodes)?.into()),
            None => graph,
        })
    }
}

fn source(record: &Record<'_>) -> PyResult<Source> {
    let held = match kind(record)?.as_str() {
        "File" => return Ok(Source::from_argument(get::<OsString>(record, "path")?)),
        "Sparse" => {
            let rows = bytes(record, "rows")?;
            let is_compressed = get(record, "is_compressed")?;
            HeldGraph::Sparse(SparseMatrix {
                shape: get(record, "shape")?,
                rows: if is_compressed {
                    SparseRows::Starts(rows)
                } else {
                    SparseRows::OfEach(rows)
                },
                columns: bytes(record, "columns")?,
                values: bytes(record, "values")?,
            })
        }
        "Dense" => HeldGraph::Dense { shape: get(record, "shape")?, npy: bytes(record, "npy")? },
        "Frame" => HeldGraph::Frame(frame(record)?),
        "Attributed" => HeldGraph::Attributed(AttributedGraph {
            is_directed: get(record, "is_directed")?,
            ids: get(record, "ids")?,
            nodes: frame(&record.getattr("nodes")?)?,
            ends: bytes(record, "ends")?,
            edges: frame(&record.getattr("edges")?)?,
        }),
        other => return Err(PyTypeError::new_err(format!("{other} is no source of a graph"))),
    };
    Ok(Source::Held(held.into()))
}

fn frame(record: &Record<'_>) -> PyResult<Frame> {
    let columns: Vec<Record<'_>> = get(record, "columns")?;
    Ok(Frame {
        rows: get(record, "rows")?,
        names: get(record, "names")?,
        columns: columns.iter().map(column).collect::<PyResult<_>>()?,
    })
}

fn column(record: &Record<'_>) -> PyResult<FrameColumn> {
    Ok(match kind(record)?.as_str() {
        "Floats" => FrameColumn::Floats(bytes(record, "numbers")?),
        "Integers" => FrameColumn::Integers(bytes(record, "numbers")?),
        _ => FrameColumn::Coded { codes: bytes(record, "codes")?, values: get(record, "values")? },
    })
}

/// The name of a record's class.
fn kind(record: &Record<'_>) -> PyResult<String> {
    record.get_type().name()?.extract()
}

fn get<'py, T: FromPyObjectOwned<'py>>(record: &Record<'py>, name: &str) -> PyResult<T> {
    record.getattr(name)?.extract().map_err(Into::into)
}

fn bytes(record: &Record<'_>, name: &str) -> PyResult<Bytes> {
    /// Python's `bytes` never change, so no panic can leave them half changed.
    struct Unchanging(AssertUnwindSafe<PyBackedBytes>);

    impl AsRef<[u8]> for Unchanging {
        fn as_ref(&self) -> &[u8] {
            &self.0
        }
    }

    Ok(Bytes::new(Unchanging(AssertUnwindSafe(get(record, name)?))))
}
