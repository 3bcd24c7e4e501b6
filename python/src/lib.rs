//! The module `ohmscope._native`. It only converts between Python's values and `ohmscope::binding`.
//!
//! `ohmscope/_native.pyi` describes it, and the Python files beside that are its one user.

mod fields;
mod sources;

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use ohmscope::binding::{self, ErrorKind, Keywords, Outcome};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::sources::Input;

/// The exception for a failure. Its classes are written in Python.
fn exception(error: binding::Error) -> PyErr {
    let class = match error.kind {
        ErrorKind::Input => "InputError",
        ErrorKind::Node => "NodeError",
        ErrorKind::Request => "RequestError",
        ErrorKind::Memory => "OutOfMemoryError",
        ErrorKind::Range => "RangeError",
        ErrorKind::Output => "OutputError",
        ErrorKind::Other => "Error",
    };
    Python::attach(|py| {
        let made =
            py.import("ohmscope._errors").and_then(|it| it.call_method1(class, (error.message,)));
        made.map_or_else(|failure| failure, PyErr::from_value)
    })
}

#[pyclass(frozen, module = "ohmscope._native")]
struct Task(binding::Task);

impl Task {
    fn of(started: Result<binding::Task, binding::Error>) -> PyResult<Self> {
        started.map(Self).map_err(exception)
    }
}

#[pymethods]
impl Task {
    fn wait(&self, py: Python<'_>, milliseconds: u64) -> PyResult<Option<(Py<PyAny>,)>> {
        let Some(outcome) = py.detach(|| self.0.wait(Duration::from_millis(milliseconds))) else {
            return Ok(None);
        };
        let value = match outcome.map_err(exception)? {
            Outcome::Graph(graph) => Graph(graph).into_py_any(py)?,
            Outcome::Answer(answer) => Answer(answer).into_py_any(py)?,
            Outcome::Text(text) => text.into_py_any(py)?,
            Outcome::Nothing => py.None(),
        };
        Ok(Some((value,)))
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }

    fn progress_line(&self) -> String {
        self.0.progress_line()
    }

    fn cancel(&self) {
        self.0.cancel();
    }
}

#[pyclass(frozen, module = "ohmscope._native")]
struct Graph(binding::Graph);

#[pymethods]
impl Graph {
    fn has_node(&self, name: &str) -> bool {
        self.0.has_node(name)
    }

    fn description(&self) -> String {
        self.0.description()
    }
}

#[pyclass(frozen, module = "ohmscope._native")]
struct Answer(binding::Answer);

#[pymethods]
impl Answer {
    fn names(&self) -> Vec<&str> {
        self.0.names()
    }

    fn field<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
        let field = py.detach(|| self.0.field(name));
        fields::to_python(py, &field.unwrap_or(binding::Field::Null))
    }

    fn take_block<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyBytes>>> {
        let copy = |block: Vec<u8>| {
            // Unlike `new`, this raises `MemoryError` where there is no room.
            PyBytes::new_with(py, block.len(), |bytes| {
                bytes.copy_from_slice(&block);
                Ok(())
            })
        };
        self.0.take_block().map(copy).transpose()
    }

    fn text(&self, extension: Option<String>) -> PyResult<Task> {
        Task::of(self.0.text(extension))
    }

    fn save(&self, path: PathBuf) -> PyResult<Task> {
        Task::of(self.0.save(path))
    }
}

#[pyfunction]
fn load(input: Input<'_>, keywords: Keywords) -> PyResult<Task> {
    Task::of(binding::Graph::load(input.into_source()?, &keywords))
}

#[pyfunction]
fn ask(
    graph: Option<&Graph>,
    command: String,
    keywords: Keywords,
    selection: Option<String>,
) -> PyResult<Task> {
    Task::of(binding::ask(graph.map(|it| it.0.clone()), command, keywords, selection.as_deref()))
}

#[pyfunction]
fn explore(py: Python<'_>, input: Input<'_>, keywords: Keywords) -> PyResult<Option<Answer>> {
    let source = input.into_source()?;
    let selection = py.detach(|| binding::explore(source, &keywords));
    Ok(selection.map_err(exception)?.map(Answer))
}

#[pyfunction]
fn run_program(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| binding::run_program(arguments))
}

#[pyfunction]
fn commands() -> Vec<String> {
    binding::commands()
}

#[pyfunction]
fn keywords_of(command: &str) -> PyResult<Vec<(String, usize, bool, bool)>> {
    let keywords = binding::keywords_of(command).map_err(exception)?.into_iter();
    Ok(keywords.map(|it| (it.name, it.words, it.is_repeated, it.is_for_reading)).collect())
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Answer, Graph, Task, ask, commands, explore, keywords_of, load, run_program};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
