//! Node columns: a file's own attributes and a joined table, and the ids and labels taken from them.

mod cells;
mod join;
mod locate;

pub(super) use cells::{NodeAttributes, WrittenColumn};
pub(super) use join::{KEYS, NodeTable};
pub(super) use locate::NodeFile;

use super::collector::Collected;
use super::container::Trail;
use super::error::{Cause, Result};
use super::number::whole;
use super::wording::{counted, listed, quoted};
use super::{ReadOptions, table};
use crate::graph::{Graph, Names, find_column};
use crate::message::Warning;
use join::{Directory, Joined};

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
        join(&file, &mut read, &mut columns, trail, options).map_err(|fault| file.blame(fault))?;
    }
    let labels = options.label.as_deref().map(|name| columns.find("--label", name)).transpose()?;
    let ids = options.id.as_deref().map(|name| columns.find("--id", name)).transpose()?;
    if let Some(column) = labels {
        let (labels, lacking) = names_from(column, &read.graph, Graph::label);
        read.notes.push(taken_note("labels", column, lacking));
        read.graph.set_labels(labels);
    }
    // The key repeats the ids, unless those are about to change.
    let shown = columns.key.iter().filter(|_| ids.is_some()).chain(&columns.all);
    read.graph.set_columns(shown.map(WrittenColumn::typed).collect());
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

/// The columns that `--label` and `--id` may name.
#[derive(Default)]
struct Candidates {
    all: Vec<WrittenColumn>,
    key: Option<WrittenColumn>,
    /// The names of the node table's columns in its own order, since a flag may give a number.
    numbered: Vec<String>,
}

impl Candidates {
    fn find(&self, flag: &'static str, wanted: &str) -> Result<&WrittenColumn> {
        let columns: Vec<_> = self.all.iter().chain(&self.key).collect();
        let names: Vec<&str> = columns.iter().map(|column| column.name.as_str()).collect();
        let numbered =
            whole(wanted).and_then(|it| self.numbered.get((it as usize).checked_sub(1)?));
        let found = find_column(&names, wanted)
            .or_else(|error| find_column(&names, numbered.ok_or(error)?));
        Ok(columns[found.map_err(|cause| Cause::Column { flag, cause })?])
    }
}

fn join(
    file: &NodeFile,
    read: &mut Collected,
    columns: &mut Candidates,
    trail: &mut Trail,
    options: &ReadOptions,
) -> Result {
    let (graph, name) = (&read.graph, quoted(file.name()));
    let by_id = Directory::of_ids(graph);
    // Where the file's own column gives the ids, the table may well be keyed by those.
    let new_ids = options.id.as_deref().and_then(|name| columns.find("--id", name).ok());
    let by_new_id = new_ids.map(|column| Directory::new(column.cells()));
    let is_node = |name: &str| by_new_id.iter().chain([&by_id]).any(|it| it.get(name).is_some());

    options.progress.begin("Reading the node table", 0)?;
    let table = table::nodes::read(&file.text, file.format, &is_node, options)?;
    let digest = table.digest();
    if options.is_carried("node_table")
        && options.table_digest.as_ref().is_some_and(|saved| *saved != digest)
    {
        trail.warnings.push(Warning::on_reading(format!(
            "The node table {name} has changed since the selection was saved; --node-table names another."
        )));
    }
    read.table_digest = Some(digest);

    let mut choices = Vec::new();
    for nodes in [Some(&by_id), by_new_id.as_ref()].into_iter().flatten() {
        let key = table.key(options.node_key.as_deref(), nodes)?;
        choices.push((nodes.matches(&table.columns[key]), key, nodes));
    }
    let (_, key, nodes) =
        choices.into_iter().max_by_key(|choice| choice.0).unwrap_or((0, 0, &by_id));
    let numbered = table.columns.iter().map(|column| column.name.clone()).collect();
    let Joined { key, columns: joined, summary, advice } = table.join(key, nodes, graph)?;
    read.notes.push(format!("Joined the node table {name} {summary}."));
    trail.warnings.extend(advice.map(|it| {
        Warning::on_reading(format!("No row of the node table {name} has a node; {it}."))
    }));

    let is_joined = |name: &str| joined.iter().any(|column| column.name == name);
    let replaced: Vec<_> =
        columns.all.extract_if(.., |own| is_joined(&own.name)).map(|it| it.name).collect();
    if !replaced.is_empty() {
        read.notes.push(format!("Its columns replace the graph's own: {}.", listed(replaced)));
    }
    columns.all.extend(joined);
    columns.key = Some(key).filter(|key| columns.all.iter().all(|it| it.name != key.name));
    columns.numbered = numbered;
    Ok(())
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

fn taken_note(what: &str, column: &WrittenColumn, lacking: usize) -> String {
    let name = quoted(&column.name);
    match lacking {
        0 => format!("Took the {what} from the column {name}."),
        _ => format!(
            "Took the {what} from the column {name}, but for {} with no value.",
            counted(lacking, "node")
        ),
    }
}
