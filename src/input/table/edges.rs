//! Reads a table with one arc in each row.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::banner::{Sides, Third};
use super::columns::Columns;
use super::numbered::NumberedRows;
use super::roles::{Roles, Weight};
use super::sample::Table;
use super::source::{Cells, Row};
use super::typed::TypedRows;
use super::{dictionary, doubts, header};
use crate::graph::means_missing;
use crate::input::collector::{Collector, Direction};
use crate::input::error::{Cause, Fault, Result};
use crate::input::ids;
use crate::input::number::{Notation, Times, is_number, spelt_otherwise};
use crate::input::wording::counted;
use crate::message::{Message, Remedy};

pub(super) fn read(table: &Table, graph: &mut Collector) -> Result {
    let header = header::find(table, graph.options)?;
    if header.first == table.sample.len() {
        return Ok(());
    }
    let columns = Columns::new(table, &header);
    let roles = Roles::of(&columns, graph.options)?;
    doubts::raise(&columns, &roles, graph)?;
    describe(&columns, &roles, graph);

    let mut reader = Reader::new(&columns, &roles, graph)?;
    let mut rows = table.rows(header.first);
    let mut row = Row::default();
    let fast_path = reader.fast_path();
    let mut typed_path = reader.typed_path();
    while rows.next(&mut row)? {
        reader.row(&row, graph)?;
        if reader.times.are_possible() {
            continue;
        }
        if let Some((text, numbered)) = &fast_path {
            rows.position = numbered.read(text, rows.position, graph)?;
        } else if let Some(typed) = &mut typed_path {
            rows.position = typed.read(rows.position, graph)?;
        }
    }

    let first_row = table.position(header.first);
    if let (Weight::Unnamed(column), Some(what)) = (roles.weight, reader.times.verdict()) {
        return Err(Cause::Times { column: columns.number(column), what }.at(first_row));
    }
    if reader.empty_ends > 0 && graph.node_count() == 0 {
        let has_no_source = columns.cells(roles.source).all(str::is_empty);
        let end = if has_no_source { roles.source } else { roles.target };
        return Err(Cause::EmptyEnds(columns.describe(end)).at(first_row));
    }
    reader.finish(graph);
    if rows.comments() > 0 {
        graph.note(format!("Skipped {} among the rows.", counted(rows.comments(), "comment line")));
    }
    Ok(())
}

/// Tells the collector how the table is read, and which of its numbers are not.
fn describe(columns: &Columns, roles: &Roles, graph: &mut Collector) {
    let Columns { table, header, .. } = columns;
    let is_bare =
        header.names.is_empty() && table.banner.is_none() && graph.options.format.is_none();
    let is_all_numbers = columns.body[0].texts().all(is_number);
    if is_bare && is_all_numbers {
        graph.offer_other_formats();
    }
    let lacks_header = is_bare && !is_all_numbers && !table.cells.are_words();
    let how = if lacks_header { " without a header" } else { "" };
    let [source, target] = [0, 1].map(|end| {
        roles.parts(end).map(|column| columns.describe(column)).collect::<Vec<_>>().join(" and ")
    });
    graph.read_as(format!("{}{how}, from {source} to {target}", table.cells.name()));
    graph.fields.ends = Some([source, target]);
    table.note_title(header.titles, graph);
    let weight = roles.weight.column().filter(|_| table.third() != Third::Event);
    if let Some(column) = weight {
        graph.weights_from(columns.describe(column));
    }
    if let Some(labels) = roles.labels {
        let [source, target] = labels.map(|column| columns.describe(column));
        graph.note(format!("Took the labels from {source} and {target}."));
    }
    graph.account_for(roles.unused.iter().map(|&column| columns.as_unused(column)));
    let is_end = |column: usize| roles.parts(0).chain(roles.parts(1)).any(|it| it == column);
    let numeric = columns.with_data().filter(|&it| !is_end(it) && columns.is_numeric(it));
    graph.fields.weight_choices = numeric.map(|column| columns.choice(column)).collect();
    let is_unused =
        |column: &usize| ![Some(roles.source), Some(roles.target), weight].contains(&Some(*column));
    let unused = (0..columns.count).filter(is_unused).map(|column| columns.name(column));
    graph.consider_names(weight.map(|column| columns.name(column)), unused);
    if table.sides() == Sides::Bipartite {
        graph.note("The graph is bipartite and each side counts from 1, so ids start with L on the left and R on the right.");
    }
}

struct Reader<'a> {
    table: &'a Table<'a>,
    columns: &'a Columns<'a>,
    roles: &'a Roles,
    header: Option<&'a Row<'a>>,
    notation: Notation,
    /// The end, 0 or 1, whose whole numbers are written as floats.
    float_end: Option<usize>,
    /// The ends in the sample, which show a row whose cells have slipped.
    known: HashSet<&'a str>,
    /// Watches the weights, if no name says that they are weights.
    times: Times,
    /// For each link of a dynamic network, its appearances less its removals.
    events: HashMap<(u32, u32), i64>,
    empty_ends: usize,
    repeated_headers: usize,
    short_rows: usize,
    long_rows: usize,
}

impl<'a> Reader<'a> {
    fn new(columns: &'a Columns, roles: &'a Roles, graph: &mut Collector) -> Result<Self> {
        let &Columns { table, header, .. } = columns;
        let notation = match roles.weight.column() {
            Some(column) => table.notation(header.first, column..column + 1, graph)?,
            None => Notation::Ungrouped,
        };
        let ends = columns.body.iter().map(|row| [row.cell(roles.source), row.cell(roles.target)]);
        let float_end = ids::float_end(ends.clone());
        if float_end.is_some() {
            graph.note(ids::FLOAT_END_NOTE);
        }
        let may_be_times = matches!(roles.weight, Weight::Unnamed(_)) && !graph.options.unweighted;
        Ok(Self {
            table,
            columns,
            roles,
            header: (header.first > header.titles).then(|| &table.sample[header.titles]),
            notation,
            float_end,
            known: ends.flatten().collect(),
            times: Times::new(may_be_times),
            events: HashMap::default(),
            empty_ends: 0,
            repeated_headers: 0,
            short_rows: 0,
            long_rows: 0,
        })
    }

    #[inline]
    fn row(&mut self, row: &Row, graph: &mut Collector) -> Result {
        graph.at(row.position)?;
        // Files joined with `cat` repeat their header.
        let repeats = |header: &Row| {
            header.cells.len() == row.cells.len()
                && header.texts().zip(row.texts()).all(|(a, b)| a.eq_ignore_ascii_case(b))
        };
        if self.header.is_some_and(repeats) {
            self.repeated_headers += 1;
            return Ok(());
        }
        if row.cells.len() != self.roles.width {
            self.allow_uneven(row)?;
        }
        let joined;
        let mut ends = [row.value(self.roles.source)?, row.value(self.roles.target)?];
        if self.roles.further_parts.iter().any(|parts| !parts.is_empty()) {
            joined = [self.joined_end(0, row)?, self.joined_end(1, row)?];
            ends = [&joined[0], &joined[1]];
        }
        if ends.iter().any(|end| end.is_empty())
            || self.float_end.is_some_and(|it| means_missing(ends[it]))
        {
            self.empty_ends += 1;
            return Ok(());
        }
        if self.table.third() == Third::Event {
            return self.event(ends, row, graph);
        }
        let weight = self.weight(row, graph).map_err(|fault| self.explain(fault, ends))?;
        if !graph.skips(weight) {
            let (source, target) =
                (self.node(0, ends[0], row, graph)?, self.node(1, ends[1], row, graph)?);
            let direction = self.roles.direction.map(|column| row.cell(column));
            let direction =
                direction.and_then(|it| Direction::named(it).or(Direction::flagged(it)));
            graph.link(source, target, weight, direction.unwrap_or(self.usual_direction()));
        }
        Ok(())
    }

    /// The id of an end that several columns name: their texts, joined by a space.
    fn joined_end(&self, end: usize, row: &Row) -> Result<String> {
        let mut parts =
            self.roles.parts(end).map(|it| row.value(it)).collect::<Result<Vec<_>>>()?;
        parts.retain(|part| !part.is_empty());
        Ok(parts.join(" "))
    }

    /// Says more of a weight that was refused: that it is a rate matrix's, or that none is a number.
    #[cold]
    fn explain(&self, fault: Fault, [source, target]: [&str; 2]) -> Fault {
        let is_number = |cell| is_number(cell) || spelt_otherwise(cell).is_some();
        match self.roles.weight.column() {
            Some(column)
                if !self.table.is_partial() && !self.columns.cells(column).any(is_number) =>
            {
                fault.among_no_numbers()
            }
            _ if source == target => fault.in_matrix(true),
            _ => fault,
        }
    }

    /// The node of the row's source, which is `end` 0, or of its target.
    #[inline]
    fn node(&self, end: usize, id: &str, row: &Row, graph: &mut Collector) -> Result<u32> {
        let id: Cow<str> = match self.table.sides() {
            Sides::Bipartite => format!("{}{id}", ["L", "R"][end]).into(),
            Sides::Directed | Sides::Undirected if self.float_end == Some(end) => ids::as_whole(id),
            Sides::Directed | Sides::Undirected => id.into(),
        };
        let next = graph.node_count();
        let node = graph.node(&id);
        let is_known = node.as_ref().is_ok_and(|&node| node != next);
        if !is_known && self.has_swallowed_rows(&id) {
            return Err(graph.fault(Cause::OpenQuote));
        }
        let node = node?;

        if let Some(labels) = self.roles.labels.filter(|_| node == next) {
            graph.label_as_column(node, row.cell(labels[end]));
        }
        Ok(node)
    }

    /// Counts a row of another length than the rest, or fails if it lacks a cell that is needed or
    /// its cells seem to have slipped.
    #[cold]
    fn allow_uneven(&mut self, row: &Row) -> Result {
        let Roles { needed, width, .. } = *self.roles;
        let found = row.cells.len();
        if self.table.third() == Third::OptionalCount && (2..=4).contains(&found) {
            return Ok(());
        }
        // A file that stops right after an end may have been cut inside that end.
        let is_cut_off = found < self.roles.named
            && self.roles.source.max(self.roles.target) + 1 == found
            && matches!(self.table.cells, Cells::Delimited(text, _) if !text[row.position..].contains(['\n', '\r']));
        if found < needed || is_cut_off {
            return Err(Cause::TooFewFields { found, expected: needed.max(self.roles.named) }
                .at(row.position));
        }
        let mut extras = row.texts().skip(width).filter(|cell| !cell.is_empty());
        let has_slipped =
            width <= needed && extras.any(|it| is_number(it) || self.known.contains(it));
        if has_slipped && !self.roles.are_given {
            return Err(
                Cause::TooManyFields { found: row.extent(), expected: width }.at(row.position)
            );
        }
        self.short_rows += usize::from(found < self.roles.named);
        self.long_rows += usize::from(row.extent() > width);
        Ok(())
    }

    /// Counts a row of a dynamic network, in which a link appears or is removed.
    fn event(&mut self, ends: [&str; 2], row: &Row, graph: &mut Collector) -> Result {
        let change = match row.cell(2) {
            "+1" | "1" | "" => 1,
            "-1" => -1,
            other => return Err(graph.fault(Cause::unexpected("+1 or -1", other))),
        };
        let (source, target) =
            (self.node(0, ends[0], row, graph)?, self.node(1, ends[1], row, graph)?);
        let link = match self.usual_direction() {
            Direction::Directed => (source, target),
            Direction::Undirected => (source.min(target), source.max(target)),
        };
        *self.events.entry(link).or_default() += change;
        Ok(())
    }

    /// Adds the links of a dynamic network, and accounts for the rows that were odd.
    fn finish(self, graph: &mut Collector) {
        if !self.events.is_empty() {
            let lasting = self.events.iter().filter(|(_, balance)| **balance > 0);
            for (&(source, target), _) in lasting.clone() {
                graph.link(source, target, 1.0, self.usual_direction());
            }
            let removed = counted(self.events.len() - lasting.count(), "link");
            graph.note(format!(
                "The network is dynamic, and is read as it ends: without {removed} that it removes."
            ));
        }
        if self.empty_ends > 0 {
            let rows = counted(self.empty_ends, "row");
            let remedy = Remedy::other("fill it in").when("a gap means the name above it");
            graph.warn(Message::new(format!("Skipped {rows} with an empty end.")).remedy(remedy));
        }
        if self.repeated_headers > 0 {
            graph.note(format!(
                "Skipped {} repeating the header.",
                counted(self.repeated_headers, "row")
            ));
        }
        // Under a header, cells that are missing between separators can only be the last ones.
        let is_harmless = self.roles.are_given
            || self.long_rows == 0 && self.header.is_some() && !self.table.cells.are_words();
        let rows = counted(self.short_rows + self.long_rows, "row");
        match self.short_rows + self.long_rows {
            0 => {}
            _ if is_harmless => {
                graph.note(format!("Read {rows} with more or fewer cells than the others."))
            }
            _ => {
                let facts = format!(
                    "Read {rows} with more or fewer cells than the others by their first cells."
                );
                let [source, target] =
                    [self.roles.source, self.roles.target].map(|it| self.columns.choice(it));
                let remedy = Remedy::set("source", source).and(Remedy::set("target", target));
                graph.warn(Message::new(facts).remedy(remedy.when("those are in place")));
            }
        }
    }

    fn usual_direction(&self) -> Direction {
        match self.table.sides() {
            Sides::Undirected | Sides::Bipartite => Direction::Undirected,
            Sides::Directed => Direction::Directed,
        }
    }

    /// A faster reader for plain rows, if the columns are just source, target and perhaps weight.
    fn fast_path(&self) -> Option<(&'a str, NumberedRows)> {
        let Cells::Delimited(text, dialect) = self.table.cells else { return None };
        let weights = match (self.roles.weight, self.roles.width) {
            (Weight::None, 2) => None,
            (Weight::Named(2) | Weight::Unnamed(2), 3) => Some(self.notation),
            _ => return None,
        };
        let separators = dialect.separator.map_or(*b" \t", |separator| [separator; 2]);
        let plain = (self.roles.source, self.roles.target) == (0, 1) && self.has_plain_ends();
        plain.then(|| {
            (text, NumberedRows { separators, weights, direction: self.usual_direction() })
        })
    }

    /// The same for a grid that holds numbers as such, if a row gives nothing but its ends and its weight.
    fn typed_path(&self) -> Option<TypedRows<'a>> {
        let Cells::Stored(grid) = self.table.cells else { return None };
        let Roles { source, target, weight, labels, direction, .. } = *self.roles;
        let is_plain = self.has_plain_ends()
            && self.float_end.is_none()
            && labels.is_none()
            && direction.is_none()
            && !matches!(weight, Weight::Dictionary(_));
        is_plain.then(|| {
            TypedRows::new(
                grid,
                self.header,
                [source, target],
                weight.column(),
                self.usual_direction(),
            )
        })
    }

    /// Whether each row is one link, and the cell of each end is its id as it stands.
    fn has_plain_ends(&self) -> bool {
        self.table.sides() != Sides::Bipartite
            && self.table.third() != Third::Event
            && self.table.margin == 0
            && self.roles.further_parts.iter().all(Vec::is_empty)
    }

    /// A stray quote runs on to the next one, and takes the rows between them for a name.
    #[inline]
    fn has_swallowed_rows(&self, id: &str) -> bool {
        let is_row = |line: &str, separator| {
            line.bytes().filter(|&it| it == separator).count() + 1 == self.roles.width
        };
        self.table.cells.separator().is_some_and(|separator| {
            id.bytes().any(|byte| matches!(byte, b'\n' | b'\r')) && {
                let inner = id.rsplit_once(['\n', '\r']).map_or("", |parts| parts.0);
                inner.split(['\n', '\r']).skip(1).any(|line| is_row(line, separator))
            }
        })
    }

    #[inline]
    fn weight(&mut self, row: &Row, graph: &mut Collector) -> Result<f64> {
        match self.roles.weight {
            Weight::None => {
                if self.table.third() == Third::OptionalCount
                    && row.cells.len() > 2
                    && self.roles.width == 2
                {
                    graph.weights_from("column 3");
                    return graph.weight(row.cell(2), Notation::Ungrouped);
                }
                Ok(1.0)
            }
            Weight::Named(column) | Weight::Unnamed(column) if column >= row.cells.len() => Ok(1.0),
            Weight::Named(column) | Weight::Unnamed(column) => {
                let text = row.value(column)?;
                self.times.see(text);
                graph.weight(text, row.cells[column].notation(self.notation))
            }
            Weight::Dictionary(column) => {
                dictionary::read(row.cell(column), graph)?;
                graph.edge_weight()
            }
        }
    }
}
