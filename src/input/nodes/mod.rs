//! Node columns: a file's own attributes and a joined table, and the ids and labels taken from them.

mod directory;
mod join;
mod locate;

pub(super) use locate::NodeFile;

use super::collector::Collected;
use super::detect;
use super::error::{Cause, Result};
use super::formats::json;
use super::node_columns::{NodeTable, WrittenColumn};
use super::number::whole;
use super::table::{self, Cells, Dialect};
use super::text;
use super::trail::Trail;
use super::wording::{counted, listed, quoted};
use crate::graph::{ColumnType, Graph, Names, find_column};
use crate::message::{Message, OptionName, Remedy};
use crate::options::{Format, ReadOptions};
use directory::Directory;
use join::Joined;
use locate::NodeContent;

/// Gives the graph its columns, and the labels and ids that `options` take from them.
pub(super) fn attach(
    mut read: Collected,
    file: Option<NodeFile>,
    trail: &mut Trail,
    options: &ReadOptions,
) -> Result<Collected> {
    trail.warnings.append(&mut read.warnings);
    let mut columns =
        Candidates { all: std::mem::take(&mut read.columns), ..Candidates::default() };
    if let Some(file) = file {
        trail.files.extend(&file.trail.files);
        // An isolated node may have a row, too.
        if let Some(complete) =
            (read.unlisted.count > 0).then(|| read.unlisted.added_to(&read.graph)).flatten()
        {
            let index_of =
                |node| complete.index_of(read.graph.id(node as usize)).map(|it| it as u32);
            columns.all = columns.all.into_iter().map(|column| column.moved(index_of)).collect();
            (read.graph, read.unlisted.count) = (complete, 0);
        }
        join_table(&file, &mut read, &mut columns, trail, options).map_err(|it| file.blame(it))?;
    }
    let labels = options.label.as_deref().map(|name| columns.find("label", name)).transpose()?;
    let ids = options.id.as_deref().map(|name| columns.find("id", name)).transpose()?;
    if let Some(column) = labels {
        let (labels, lacking) = names_from(column, &read.graph, Graph::label);
        read.notes.push(taken_note("labels", column, lacking));
        read.graph.set_labels(labels);
    }
    // The key repeats the ids, unless those are about to change.
    let shown = columns.key.iter().filter(|_| ids.is_some()).chain(&columns.all);
    let mut typed = Vec::new();
    for column in shown {
        let values = column.typed();
        if column.declared.is_none()
            && matches!(values.kind(), ColumnType::Integer | ColumnType::Float)
        {
            let (verdict, name) =
                (column.notation(), format!("the column {}", quoted(&column.name)));
            read.notes.extend(verdict.note(&name));
            verdict.warning(&name).into_iter().for_each(|warning| trail.warn(warning));
        }
        typed.push(values);
    }
    read.graph.set_columns(typed);
    if let Some(column) = ids {
        let (ids, lacking) = names_from(column, &read.graph, Graph::id);
        read.notes.push(taken_note("ids", column, lacking));
        read.graph = read.graph.with_ids(&ids).map_err(|(first, second)| Cause::SharedId {
            column: column.name.clone(),
            id: ids.get(first).into(),
            nodes: [first, second].map(|node| read.graph.id(node).into()),
        })?;
    }
    Ok(read)
}

/// The columns that the labels and the ids may be taken from.
#[derive(Default)]
struct Candidates {
    all: Vec<WrittenColumn>,
    key: Option<WrittenColumn>,
    /// The names of the node table's columns in its own order, since an option may give a number.
    numbered: Vec<String>,
}

impl Candidates {
    fn find(&self, option: OptionName, wanted: &str) -> Result<&WrittenColumn> {
        let columns: Vec<_> = self.all.iter().chain(&self.key).collect();
        let names: Vec<&str> = columns.iter().map(|column| column.name.as_str()).collect();
        let numbered =
            whole(wanted).and_then(|it| self.numbered.get((it as usize).checked_sub(1)?));
        let found = find_column(&names, wanted)
            .or_else(|error| find_column(&names, numbered.ok_or(error)?));
        Ok(columns[found.map_err(|cause| Cause::Options(cause.about(option)))?])
    }
}

fn join_table(
    file: &NodeFile,
    read: &mut Collected,
    columns: &mut Candidates,
    trail: &mut Trail,
    options: &ReadOptions,
) -> Result {
    let name = quoted(file.name());
    let by_id = Directory::of_ids(&read.graph);
    // Where the file's own column gives the ids, the table may well be keyed by those.
    let new_ids = options.id.as_deref().and_then(|name| columns.find("id", name).ok());
    let by_new_id = new_ids.map(|column| Directory::new(column.cells()));
    let directories: Vec<&Directory> = [&by_id].into_iter().chain(&by_new_id).collect();
    let is_node = |name: &str| directories.iter().any(|nodes| nodes.get(name).is_some());

    options.progress.begin("Reading the node table", 0)?;
    let (digest, numbered, joined) = with_cells(file, &is_node, |cells| {
        let is_nearly_node = |name: &str| directories.iter().any(|nodes| nodes.has_nearly(name));
        let mut table = table::read_nodes(cells, &is_node, &is_nearly_node, options)?;
        let digest = table.digest();
        let numbered = table.columns.iter().map(|column| column.name.clone()).collect::<Vec<_>>();
        let demand = options.demand.as_deref().and_then(|wanted| {
            find_column(&numbered.iter().map(String::as_str).collect::<Vec<_>>(), wanted).ok()
        });
        if let Some(column) = demand.map(|demand| &mut table.columns[demand]) {
            *column = std::mem::take(column).with_plain_amounts(options.missing);
        }
        let (key, nodes) = best_key(&table, &directories, options)?;
        Ok((digest, numbered, join::join(table, &name, key, nodes, &read.graph, options)?))
    })?;
    if options.is_carried("node_table")
        && options.table_digest.as_ref().is_some_and(|saved| *saved != digest)
    {
        let facts = format!("The node table {name} has changed since the selection was saved.");
        trail.warn(Message::new(facts).remedy(Remedy::give("node_table").to("name another")));
    }
    read.table_digest = Some(digest);
    let Joined { key, columns: joined, notes, warning } = joined;
    read.notes.extend(notes);
    if let Some(warning) = warning {
        trail.warn(warning);
    }

    let is_joined = |name: &str| joined.iter().any(|column| column.name == name);
    let replaced: Vec<_> =
        columns.all.extract_if(.., |own| is_joined(&own.name)).map(|it| it.name).collect();
    if !replaced.is_empty() {
        read.notes
            .push(format!("Its columns replace the graph's own: {}.", listed(replaced)).into());
    }
    columns.all.extend(joined);
    columns.key = Some(key).filter(|key| columns.all.iter().all(|it| it.name != key.name));
    columns.numbered = numbered;
    Ok(())
}

/// The column of keys, and whichever of `directories` it matches best.
fn best_key<'d, 'a>(
    table: &NodeTable,
    directories: &[&'d Directory<'a>],
    options: &ReadOptions,
) -> Result<(usize, &'d Directory<'a>)> {
    let key_for =
        |&nodes| Ok((join::key_column(table, options.node_key.as_deref(), nodes)?, nodes));
    let mut choices = directories.iter().map(key_for).collect::<Result<Vec<_>>>()?;
    if choices.len() > 1 {
        choices.sort_by_key(|&(key, nodes)| nodes.count_matches(&table.columns[key]));
    }
    Ok(choices[choices.len() - 1])
}

/// Calls `read` with the cells of a node table, whether that is text, JSON or a sheet.
fn with_cells<T>(
    file: &NodeFile,
    is_node: &dyn Fn(&str) -> bool,
    read: impl FnOnce(Cells) -> Result<T>,
) -> Result<T> {
    let read = |cells: Cells| read(cells).map_err(|fault| cells.locate(fault));
    let text = match &file.content {
        NodeContent::Sheet(sheet) => return read(Cells::Stored(sheet)),
        NodeContent::Text(text) => text,
    };
    match detect::by_content(text, "", &ReadOptions::default())? {
        // Rows of whole numbers may look like the last two by chance.
        None | Some(Format::Prism | Format::Mtx) => {
            let mut dialect = Dialect::guessed(text);
            let first_words = text::lines(text)
                .filter_map(|(_, line)| line.split([',', ';', '\t', '|', ' ']).next());
            for word in first_words.filter(|word| word.starts_with(['#', '%']) && is_node(word)) {
                dialect.allow_names_from(word.as_bytes()[0]);
            }
            read(Cells::Delimited(text, dialect))
        }
        Some(Format::Json) => read(Cells::Stored(&json::node_sheet(text, is_node)?)),
        Some(_) => Err(Cause::NoTable("it is a graph file").into()),
    }
}

/// Each node's value in `column` or else its `present` name, and how many have no value.
fn names_from(
    column: &WrittenColumn,
    graph: &Graph,
    present: fn(&Graph, usize) -> &str,
) -> (Names, usize) {
    let mut values = vec![None; graph.node_count()];
    for (node, text) in column.cells().filter(|&(_, text)| text != "\\N") {
        values[node as usize] = Some(text);
    }
    let names =
        values.iter().enumerate().map(|(node, it)| it.unwrap_or_else(|| present(graph, node)));
    (names.collect(), values.iter().filter(|value| value.is_none()).count())
}

fn taken_note(what: &str, column: &WrittenColumn, lacking: usize) -> Message {
    let name = quoted(&column.name);
    Message::new(match lacking {
        0 => format!("Took the {what} from the column {name}."),
        _ => format!(
            "Took the {what} from the column {name}, but for {} with no value.",
            counted(lacking, "node")
        ),
    })
}
