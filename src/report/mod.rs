//! The documents, and their JSON, CSV, table and picture forms.

// One document for each command.
mod absorb;
mod arcs;
mod communities;
mod compare;
pub(crate) mod flow;
pub(crate) mod generate;
mod group;
pub(crate) mod map;
mod matrix;
mod near;
pub(crate) mod pair;
pub(crate) mod rank;
mod select;
mod summary;
pub(crate) mod what_if;

// The forms that they take.
pub(crate) mod chart;
mod document;
pub(crate) mod fields;
mod json;
mod picture;
mod table;

// What the explorer uses too.
pub(crate) mod file;
pub(crate) mod number;
pub(crate) mod palette;
pub(crate) mod saved;
pub(crate) mod text;

pub(crate) use document::{AnyDocument, Body, Document, Error, Form, Tabular};
pub(crate) use table::Style;
