//! Where JSON writers put a node's id, its label and its other fields.

use super::value::{Fields, Value};

/// The keys of a node's id, best first.
pub(super) const IDS: &[&str] = &["id", "key", "node"];
/// The keys of its label, best first.
pub(super) const LABELS: &[&str] = &["label", "name", "shared_name", "title"];

/// The value that names a node. A link may hold the whole node, as d3's do once it has run.
pub(super) fn naming(value: Value<'_>) -> Value<'_> {
    if !value.is_object() {
        return value;
    }
    let fields = value.fields();
    [IDS, LABELS, &["index"]].iter().find_map(|keys| fields.get(keys)).unwrap_or(value)
}

/// An element's own fields, followed by those of the object in which it keeps its data.
pub(super) fn flattened(element: Value<'_>) -> Fields<'_> {
    with_inner(element.fields())
}

/// As [`flattened`], for fields that have been read already.
pub(super) fn with_inner(mut fields: Fields<'_>) -> Fields<'_> {
    if fields.0.iter().any(|field| field.1.is_object()) {
        for key in ["data", "attributes", "metadata", "properties"] {
            let inner = fields.get(&[key]).map(Value::fields);
            fields.0.extend(inner.into_iter().flat_map(|inner| inner.0));
        }
    }
    fields
}
