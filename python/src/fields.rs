//! From the fields of a document to Python's values.

use std::collections::HashMap;

use ohmscope::binding::Field;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict, PyList, PyString};

pub(crate) fn to_python<'py>(py: Python<'py>, field: &Field<'_>) -> PyResult<Bound<'py, PyAny>> {
    Converter { py, keys: HashMap::new() }.convert(field)
}

struct Converter<'py, 'a> {
    py: Python<'py>,
    /// A column may hold a million small records, which share the strings of their keys.
    keys: HashMap<&'a str, Bound<'py, PyString>>,
}

impl<'py, 'a> Converter<'py, 'a> {
    fn convert(&mut self, field: &Field<'a>) -> PyResult<Bound<'py, PyAny>> {
        let py = self.py;
        match field {
            Field::Null => Ok(py.None().into_bound(py)),
            Field::Flag(flag) => flag.into_bound_py_any(py),
            Field::Integer(number) => number.into_bound_py_any(py),
            Field::Number(number) => number.into_bound_py_any(py),
            Field::Text(text) => text.into_bound_py_any(py),
            Field::List(items) => {
                let list = PyList::empty(py);
                for item in items {
                    py.check_signals()?;
                    list.append(self.convert(item)?)?;
                }
                Ok(list.into_any())
            }
            Field::Record(fields) => {
                let record = PyDict::new(py);
                for (name, value) in fields {
                    let value = self.convert(value)?;
                    let key = self.keys.entry(name).or_insert_with(|| PyString::new(py, name));
                    record.set_item(&*key, value)?;
                }
                Ok(record.into_any())
            }
            Field::Flags(flags) => self.array("bool", flags, |flag| [flag.into()]),
            Field::Integers(numbers) => self.array("int64", numbers, i64::to_ne_bytes),
            Field::Numbers(numbers) => self.array("float64", numbers, f64::to_ne_bytes),
        }
    }

    /// A NumPy array of this type, which may be written to.
    fn array<T: Copy, const N: usize>(
        &self,
        kind: &str,
        values: &[T],
        to_bytes: impl Fn(T) -> [u8; N],
    ) -> PyResult<Bound<'py, PyAny>> {
        let buffer = PyByteArray::new_with(self.py, N * values.len(), |bytes| {
            for (element, &value) in bytes.as_chunks_mut().0.iter_mut().zip(values) {
                *element = to_bytes(value);
            }
            Ok(())
        })?;
        self.py.import("numpy")?.call_method1("frombuffer", (buffer, kind))
    }
}
