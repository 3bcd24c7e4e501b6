//! The table reader's rules decide their own examples, and its cells may come from anywhere.

use super::file;
use crate::input::collector::Collector;
use crate::input::error::Place;
use crate::input::table::rule::APPLIED;
use crate::input::table::{self, Cell, CellKind, Grid};
use crate::input::trail::{Sought, Trail};
use crate::options::ReadOptions;

#[test]
fn each_rule_decides_its_example() {
    let rules = table::all_rules();
    for [name, example, outcome] in &rules {
        assert_eq!(rules.iter().filter(|rule| rule[0] == *name).count(), 1, "{name}");
        APPLIED.take();
        let read = file(example).read();
        assert!(APPLIED.take().contains(name), "another rule came before: {name}");
        match read {
            Ok(read) if outcome.contains('>') => {
                assert_eq!(read.calmly().arcs(), *outcome, "{name}")
            }
            Ok(read) => drop(read.warning(outcome)),
            Err(_) => {
                let error = ReadOptions::new().open_borrowed("t", example.as_bytes()).unwrap_err();
                assert!(error.warnings()[0].message().contains(outcome), "{name}: {error}");
            }
        }
    }
}

/// Named columns of numbers or of strings, as a data frame has them.
struct Frame(Vec<(&'static str, Column)>);

enum Column {
    Numbers(Vec<f64>),
    Strings(Vec<&'static str>),
}

impl Grid for Frame {
    fn row_count(&self) -> usize {
        1 + match &self.0[0].1 {
            Column::Numbers(numbers) => numbers.len(),
            Column::Strings(strings) => strings.len(),
        }
    }

    fn has_header(&self) -> bool {
        true
    }

    fn append_row<'a>(&'a self, row: usize, cells: &mut Vec<Cell<'a>>) {
        cells.extend(self.0.iter().map(|(name, column)| match (row.checked_sub(1), column) {
            (None, _) => Cell::new(*name, CellKind::Text),
            (Some(row), Column::Numbers(all)) => Cell::new(all[row].to_string(), CellKind::Number),
            (Some(row), Column::Strings(all)) => Cell::new(all[row], CellKind::Text),
        }));
    }

    fn place(&self, row: usize) -> Place {
        Place::Line(row)
    }
}

#[test]
fn columns_in_memory_are_a_table_with_no_separator_or_comment_to_guess() {
    let read = |weights: Vec<f64>| {
        let frame = Frame(vec![
            ("who", Column::Strings(vec!["# a\t\"b\"", "c,d"])),
            ("whom", Column::Strings(vec!["c,d", "who"])),
            ("weight", Column::Numbers(weights)),
        ]);
        let (options, trail) = (ReadOptions::new(), Trail::new("frame", None, Sought::Graph));
        let mut graph = Collector::new(&options, &trail);
        let read = table::read_grid(&frame, &mut graph).and_then(|()| graph.finish());
        read.map(|read| (super::shown_arcs(&read.graph), read.warnings))
            .map_err(|it| trail.blame(it))
    };
    assert_eq!(read(vec![1.125, 890.0]), Ok(("# a\t\"b\">c,d:1.125 c,d>who:890".into(), vec![])));
    assert_eq!(read(vec![1.0, -2.0]).unwrap_err().line(), Some(2));
}
