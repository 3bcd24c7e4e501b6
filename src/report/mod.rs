//! The documents, and their JSON, CSV, table and picture forms.

mod document;
pub(crate) mod file;
mod json;
pub(crate) mod number;
pub(crate) mod palette;
pub(crate) mod saved;
pub(crate) mod select;
pub(crate) mod text;

pub(crate) use document::Document;
