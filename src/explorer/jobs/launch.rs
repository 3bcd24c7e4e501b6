//! What an explorer was started with, so that the same command finds its kept work again even
//! after the files that it names have changed.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::api::{Network, Objective, Source};
use crate::report::number::count;

/// The options that can differ between two runs of one command: the explorer chooses the first
/// two by what exact numbers would cost, and the third is a hash of a file.
const VARYING_OPTIONS: [&str; 3] = ["estimate", "samples", "node_table_digest"];

/// The files and options of one start of the explorer.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct Launch {
    /// The graph's absolute path. A pipe and the built-in example have none.
    graph_file: Option<String>,
    /// The absolute path that was given to `--selection`.
    selection_file: Option<String>,
    options: Map<String, Value>,
    objective: String,
    input: Input,
}

/// The graph as it was read, before any edit.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
struct Input {
    fingerprint: String,
    nodes: usize,
    arcs: usize,
}

impl Launch {
    pub(super) fn new(
        source: &Source,
        selection: Option<&Path>,
        network: &Network,
        objective: Objective,
    ) -> Self {
        let graph_file = if let Source::Path(path) = source { absolute(path) } else { None };
        let mut options = network.read_options().to_json();
        // An option that is not in use is left out, as it is by a release that lacks it.
        options.retain(|name, value| !VARYING_OPTIONS.contains(&name.as_str()) && is_in_use(value));
        let input = network.unedited();
        Self {
            graph_file,
            selection_file: selection.and_then(absolute),
            options,
            objective: objective.name().into(),
            input: Input {
                fingerprint: input.fingerprint(),
                nodes: input.node_count(),
                arcs: input.arc_count(),
            },
        }
    }

    /// Whether this is the command of the `earlier` launch, whatever its files hold by now.
    pub(super) fn repeats(&self, earlier: &Self) -> bool {
        if self.graph_file != earlier.graph_file {
            return false;
        }
        // A selection file supplies the options, so they change when it is written again.
        if self.selection_file.is_some() && self.selection_file == earlier.selection_file {
            let components = self.options.get("component").zip(earlier.options.get("component"));
            return components.is_none_or(|(now, then)| now == then);
        }
        self.graph_file.is_some()
            && self.options == earlier.options
            && self.objective == earlier.objective
    }

    /// What has changed since the `earlier` launch, whose work is in the file `kept`.
    pub(super) fn changes_since(&self, earlier: &Self, kept: &Path) -> Vec<String> {
        let mut changes = Vec::new();
        let (then, now) = (&earlier.input, &self.input);
        if (then.nodes, then.arcs) != (now.nodes, now.arcs) {
            changes.push(format!(
                "The graph has changed since: it had {} nodes and {} arcs, and now has {} and {}.",
                count(then.nodes),
                count(then.arcs),
                count(now.nodes),
                count(now.arcs)
            ));
        } else if then != now {
            changes.push("The graph has changed since: some weights, arcs or ids differ.".into());
        }
        if let Some(file) = self.selection_file.as_deref().map(Path::new) {
            let name = file.file_name().unwrap_or_default().display();
            let modified = |path: &Path| path.metadata().and_then(|it| it.modified()).ok();
            changes.push(if modified(file) > modified(kept) {
                format!("{name} has been written since, so it is newer than this work.")
            } else {
                format!("This work is newer than {name}.")
            });
        }
        changes
    }
}

fn absolute(path: &Path) -> Option<String> {
    let path: PathBuf = path.canonicalize().ok().filter(|path| path.is_file())?;
    Some(path.to_string_lossy().into_owned())
}

fn is_in_use(value: &Value) -> bool {
    !(value.is_null() || value == false || value.as_array().is_some_and(Vec::is_empty))
}
