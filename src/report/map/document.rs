//! The map document: each node with its position.

use std::io::{self, Write};

use crate::api::{GraphInfo, Map, MapNode, Notation, Value};
use crate::report::document::{Body, Tabular};
use crate::report::table::{Style, Table};

impl Body for Map {
    const COMMAND: &'static str = "map";
}

impl Map {
    fn table(&self) -> Table<'_, MapNode> {
        let mut table = Table::new(&self.nodes)
            .derived("id", Notation::Text, |node| Value::Text(&node.id))
            .derived("label", Notation::Label, |node| Value::Text(&node.label))
            .derived("x", Notation::Full, |node| node.x.into())
            .derived("y", Notation::Full, |node| node.y.into());
        let extras = self.nodes.first().into_iter().flat_map(|node| &node.extras);
        for (place, &(name, _)) in extras.enumerate() {
            table =
                table.derived(name, Notation::Text, move |node| from_json(&node.extras[place].1));
        }
        table
    }
}

fn from_json(value: &serde_json::Value) -> Value<'_> {
    match (value.as_str(), value.as_i64()) {
        (Some(text), _) => Value::Text(text),
        (_, Some(number)) => Value::Whole(number),
        _ => value.as_f64().into(),
    }
}

impl Tabular for Map {
    fn write_table(&self, _: &GraphInfo, style: Style, out: &mut dyn Write) -> io::Result<()> {
        self.table().write_text(style, out)
    }

    fn write_csv(&self, _: &GraphInfo, out: &mut dyn Write) -> io::Result<()> {
        self.table().write_csv(out)
    }
}
