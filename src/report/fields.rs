//! A document's fields for a program in another language, with each list of rows turned into columns.
//!
//! They are recorded from the calls that would write the JSON, so the two cannot differ, and no
//! number becomes text on the way.

use std::io::{self, Write};
use std::ops::Range;

use serde::Serialize;
use serde_json::ser::{CharEscape, Formatter};

use crate::graph::Names;
use crate::progress::{Cancelled, Progress};

/// The value of a field.
#[derive(Debug, PartialEq)]
#[doc(hidden)]
pub enum Field<'a> {
    Null,
    Flag(bool),
    Integer(i64),
    Number(f64),
    Text(&'a str),
    List(Vec<Self>),
    /// An object, or the columns of a list of objects.
    Record(Vec<(&'a str, Self)>),
    Flags(Vec<bool>),
    Integers(Vec<i64>),
    /// NaN stands for null.
    Numbers(Vec<f64>),
}

/// All the values of a document. Those with the same path, such as `nodes[].id`, share a [`Column`].
/// The first column has the document itself.
pub(crate) struct Fields(Vec<Column>);

#[derive(Default)]
struct Column {
    cells: Vec<Cell>,
    texts: Names,
    /// The column of the items of its lists.
    items: Option<usize>,
    /// For each of its lists, the range of its items there.
    lists: Vec<Range<usize>>,
    /// The column of each field of its objects. A field's cell is at the same place as its object's.
    fields: Vec<(String, usize)>,
    /// The field that is expected next, since objects mostly repeat their order.
    next_field: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    /// The object lacks this field.
    Absent,
    Null,
    Flag(bool),
    Integer(i64),
    Number(f64),
    /// Its place among the column's texts.
    Text(usize),
    /// Its place among the column's lists.
    List(usize),
    Object,
}

impl Fields {
    pub(crate) fn of(document: &impl Serialize, progress: &Progress) -> Result<Self, Cancelled> {
        progress.begin("Collecting the answer", 0)?;
        let mut columns = vec![Column::default()];
        let recorder = Recorder {
            columns: &mut columns,
            open: vec![0],
            text: String::new(),
            is_key: false,
            progress,
        };
        // The recorder fails only when it is cancelled.
        let mut serializer = serde_json::Serializer::with_formatter(io::sink(), recorder);
        document.serialize(&mut serializer).map_err(|_| Cancelled)?;
        Ok(Self(columns))
    }

    /// The names of the document's own fields, in its order.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.0[0].fields.iter().map(|(name, _)| name.as_str())
    }

    pub(crate) fn get(&self, name: &str) -> Option<Field<'_>> {
        let &(_, column) = self.0[0].fields.iter().find(|(known, _)| known == name)?;
        Some(self.value(&self.0[column], 0))
    }

    fn value<'a>(&'a self, column: &'a Column, place: usize) -> Field<'a> {
        match column.cell(place) {
            Cell::Absent | Cell::Null => Field::Null,
            Cell::Flag(flag) => Field::Flag(flag),
            Cell::Integer(number) => Field::Integer(number),
            Cell::Number(number) => Field::Number(number),
            Cell::Text(text) => Field::Text(column.texts.get(text)),
            Cell::List(list) => match (column.items, column.lists[list].clone()) {
                (Some(items), places) if !places.is_empty() => self.rows(&self.0[items], places),
                _ => Field::List(Vec::new()),
            },
            Cell::Object => {
                let fields = self.fields_of(column).filter(|it| it.1.cell(place) != Cell::Absent);
                Field::Record(fields.map(|(name, it)| (name, self.value(it, place))).collect())
            }
        }
    }

    /// The items of one list: as columns if they are objects.
    fn rows<'a>(&'a self, items: &'a Column, places: Range<usize>) -> Field<'a> {
        if !places.clone().all(|place| items.cell(place) == Cell::Object) {
            return self.values(items, places);
        }
        let column = |(name, column)| (name, self.values(column, places.clone()));
        Field::Record(self.fields_of(items).map(column).collect())
    }

    /// Some cells of a column: as an array if they are numbers or flags.
    fn values<'a>(&'a self, column: &'a Column, places: Range<usize>) -> Field<'a> {
        let cells = || places.clone().map(|place| column.cell(place));
        let flag = |cell| if let Cell::Flag(flag) = cell { Some(flag) } else { None };
        let integer = |cell| if let Cell::Integer(number) = cell { Some(number) } else { None };
        let number = |cell| match cell {
            Cell::Absent | Cell::Null => Some(f64::NAN),
            Cell::Integer(number) => Some(number as f64),
            Cell::Number(number) => Some(number),
            Cell::Flag(_) | Cell::Text(_) | Cell::List(_) | Cell::Object => None,
        };
        if let Some(flags) = cells().map(flag).collect() {
            Field::Flags(flags)
        } else if let Some(integers) = cells().map(integer).collect() {
            Field::Integers(integers)
        } else if let Some(numbers) = cells().map(number).collect() {
            Field::Numbers(numbers)
        } else {
            Field::List(places.map(|place| self.value(column, place)).collect())
        }
    }

    fn fields_of<'a>(&'a self, column: &'a Column) -> impl Iterator<Item = (&'a str, &'a Column)> {
        column.fields.iter().map(|(name, field)| (name.as_str(), &self.0[*field]))
    }
}

impl Column {
    fn cell(&self, place: usize) -> Cell {
        self.cells.get(place).copied().unwrap_or(Cell::Absent)
    }
}

/// Takes the place of JSON's formatter, and stores each value where that would write it.
struct Recorder<'a> {
    columns: &'a mut Vec<Column>,
    /// The columns from the document's to the one that takes the next value.
    open: Vec<usize>,
    /// The latest string.
    text: String,
    /// Whether that is the name of a field.
    is_key: bool,
    progress: &'a Progress,
}

impl Recorder<'_> {
    fn column(&mut self) -> &mut Column {
        &mut self.columns[self.open[self.open.len() - 1]]
    }

    fn push(&mut self, cell: Cell) -> io::Result<()> {
        self.column().cells.push(cell);
        self.progress.check().map_err(io::Error::other)
    }

    /// Makes `column` the one that takes the next value. One past the last is a new one.
    fn enter(&mut self, column: usize) {
        if column == self.columns.len() {
            self.columns.push(Column::default());
        }
        self.open.push(column);
    }
}

/// Defines methods of [`Formatter`] without their writer, which none of them uses.
macro_rules! on_each {
    ($(fn $event:ident($recorder:ident $(, $value:ident: $kind:ty)?) $body:block)+) => {$(
        fn $event<W: Write + ?Sized>(&mut $recorder, _: &mut W $(, $value: $kind)?) -> io::Result<()> $body
    )+};
}

impl Formatter for Recorder<'_> {
    on_each! {
        fn write_null(self) { self.push(Cell::Null) }
        fn write_bool(self, flag: bool) { self.push(Cell::Flag(flag)) }
        fn write_i32(self, number: i32) { self.push(Cell::Integer(number.into())) }
        fn write_u32(self, number: u32) { self.push(Cell::Integer(number.into())) }
        fn write_i64(self, number: i64) { self.push(Cell::Integer(number)) }
        fn write_f64(self, number: f64) { self.push(Cell::Number(number)) }
        fn write_u64(self, number: u64) {
            self.push(number.try_into().map_or(Cell::Number(number as f64), Cell::Integer))
        }

        fn begin_string(self) {
            self.text.clear();
            Ok(())
        }
        fn write_string_fragment(self, fragment: &str) {
            self.text.push_str(fragment);
            Ok(())
        }
        fn write_char_escape(self, escape: CharEscape) {
            self.text.push(unescaped(escape));
            Ok(())
        }
        fn end_string(self) {
            if self.is_key {
                return Ok(());
            }
            let texts = &mut self.columns[self.open[self.open.len() - 1]].texts;
            let place = texts.len();
            texts.push(&self.text);
            self.push(Cell::Text(place))
        }

        fn begin_array(self) {
            let new = self.columns.len();
            let items = *self.column().items.get_or_insert(new);
            self.enter(items);
            Ok(())
        }
        fn end_array(self) {
            let end = self.column().cells.len();
            self.open.pop();
            let lists = &mut self.column().lists;
            let place = lists.len();
            lists.push(lists.last().map_or(0, |last| last.end)..end);
            self.push(Cell::List(place))
        }

        fn begin_object(self) {
            self.column().next_field = 0;
            self.push(Cell::Object)
        }
        fn begin_object_key(self, _is_first: bool) {
            self.is_key = true;
            Ok(())
        }
        fn begin_object_value(self) {
            self.is_key = false;
            let new = self.columns.len();
            let object = &mut self.columns[self.open[self.open.len() - 1]];
            let (place, field) = (object.cells.len() - 1, object.field_named(&self.text, new));
            self.enter(field);
            self.column().cells.resize(place, Cell::Absent);
            Ok(())
        }
        fn end_object_value(self) {
            self.open.pop();
            Ok(())
        }
    }
}

impl Column {
    /// The column of this field of its objects, which is `new` if none has had it yet.
    fn field_named(&mut self, name: &str, new: usize) -> usize {
        let mut places = (self.next_field..self.fields.len()).chain(0..self.next_field);
        let place = places.find(|&place| self.fields[place].0 == name).unwrap_or_else(|| {
            self.fields.push((name.into(), new));
            self.fields.len() - 1
        });
        self.next_field = place + 1;
        self.fields[place].1
    }
}

fn unescaped(escape: CharEscape) -> char {
    match escape {
        CharEscape::Quote => '"',
        CharEscape::ReverseSolidus => '\\',
        CharEscape::Solidus => '/',
        CharEscape::Backspace => '\x08',
        CharEscape::FormFeed => '\x0c',
        CharEscape::LineFeed => '\n',
        CharEscape::CarriageReturn => '\r',
        CharEscape::Tab => '\t',
        CharEscape::AsciiControl(byte) => byte.into(),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::Field::{Flags, Integer, Integers, List, Null, Numbers, Record, Text};
    use super::*;

    #[test]
    fn rows_become_columns_and_all_else_keeps_its_shape() {
        let rows = json!([
            {"id": "a\"\n", "more": {"x": 1}, "n": 1, "on": true, "path": [1, 2]},
            {"id": null, "more": {"y": "b"}, "n": 2.5, "on": false, "path": []},
        ]);
        let fields = Fields::of(&json!({"none": null, "rows": rows}), &Progress::new()).unwrap();
        assert_eq!(fields.names().collect::<Vec<_>>(), ["none", "rows"]);
        assert_eq!((fields.get("none"), fields.get("other")), (Some(Null), None));
        let more = vec![Record(vec![("x", Integer(1))]), Record(vec![("y", Text("b"))])];
        let columns = vec![
            ("id", List(vec![Text("a\"\n"), Null])),
            ("more", List(more)),
            ("n", Numbers(vec![1.0, 2.5])),
            ("on", Flags(vec![true, false])),
            ("path", List(vec![Integers(vec![1, 2]), List(vec![])])),
        ];
        assert_eq!(fields.get("rows"), Some(Record(columns)));
    }
}
