//! Reads a selection back from a select document. Fields that it does not know are passed over.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::document::{self, Body, Document};
use crate::api::{Objective, Selection};
use crate::graph::Network;
use crate::options::SavedOptions;

/// A selection as a file holds it. Nodes are ids, which the open graph may no longer have.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Saved {
    pub(crate) source: String,
    /// Empty if the file gives none.
    pub(crate) fingerprint: String,
    /// The input options that the graph was read with.
    pub(crate) options: SavedOptions,
    pub(crate) objective: Objective,
    pub(crate) strategy: String,
    /// In the order in which they were picked. Only kept work can have none.
    pub(crate) members: Vec<String>,
    pub(crate) pinned: Vec<String>,
    pub(crate) excluded: Vec<String>,
    /// The condition that the picks had to meet.
    pub(crate) condition: Option<String>,
    pub(crate) marks: RouteMarks,
    /// For kept work, what its explorer was started on. The user may have changed that since.
    opened_as: Option<Opening>,
}

/// The trips that the user of an explorer has marked. Each end is a node or a condition.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub(crate) struct RouteMarks {
    pub(crate) from: Option<String>,
    pub(crate) to: Option<String>,
    /// The chance of giving up before each step. Until the user sets it, the explorer chooses.
    pub(crate) give_up: Option<f64>,
}

impl RouteMarks {
    pub(crate) fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Where from and where to, once both are marked.
    pub(crate) fn ends(&self) -> Option<(&str, &str)> {
        self.from.as_deref().zip(self.to.as_deref())
    }
}

/// The walk and the objective that an explorer was started on.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub(crate) struct Opening {
    options: SavedOptions,
    objective: String,
}

impl Opening {
    pub(crate) fn new(network: &Network, objective: Objective) -> Self {
        Self { options: SavedOptions(network.read_options()), objective: objective.name().into() }
    }

    fn is(&self, options: &SavedOptions, objective: &str) -> bool {
        self.objective == objective && self.options.0.has_same_walk_as(&options.0)
    }

    /// Whether `network` has other cuts, additions or closures than this.
    pub(crate) fn has_other_edits_than(&self, network: &Network) -> bool {
        !self.options.0.has_same_edits_as(network.options_as_given())
    }

    /// The file that keeps work which began here: a select document, which may have no steps.
    pub(crate) fn keep(
        &self,
        network: &Network,
        objective: Objective,
        selection: Option<Document<Selection>>,
    ) -> String {
        let mut document = match selection {
            Some(selection) => json!(selection),
            None => json!({
                "schema": document::schema(Selection::COMMAND),
                "graph": network.info(),
                "objective": objective,
                "k": 0,
            }),
        };
        document["opened_as"] = json!(self);
        format!("{document:#}\n")
    }
}

impl Saved {
    /// Whether this was chosen for `objective` under the options of `network`, given that the
    /// fingerprints agree.
    pub(crate) fn answers(&self, network: &Network, objective: Objective) -> bool {
        Opening::new(network, objective).is(&self.options, self.objective.name())
    }

    /// Whether this is work for an explorer that starts on `opening`, given the same graph.
    pub(crate) fn goes_on_from(&self, opening: &Opening) -> bool {
        opening.is(&self.options, self.objective.name())
            || self.opened_as.as_ref().is_some_and(|it| opening.is(&it.options, &it.objective))
    }
}

/// Why a file gives no selection.
#[derive(Debug, thiserror::Error)]
#[error("cannot read the selection in {}: {cause}", path.display())]
pub(crate) struct ReadError {
    path: PathBuf,
    cause: String,
}

pub(crate) fn read(path: &Path) -> Result<Saved, ReadError> {
    File::open(path)
        .map_err(|error| error.to_string())
        .and_then(|file| parse(BufReader::new(file)))
        .map_err(|cause| ReadError { path: path.into(), cause })
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct DocumentFields {
    graph: GraphFields,
    /// The first release had one objective, and did not name it.
    objective: Option<String>,
    strategy: String,
    pinned: Vec<String>,
    excluded: Vec<String>,
    #[serde(rename = "where")]
    condition: Option<String>,
    marks: RouteMarks,
    steps: Vec<StepFields>,
    opened_as: Option<Opening>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct GraphFields {
    source: String,
    fingerprint: String,
    options: SavedOptions,
}

#[derive(Deserialize)]
struct StepFields {
    id: String,
}

/// The selection in `text`, or why there is none.
pub(crate) fn parse(mut text: impl BufRead) -> Result<Saved, String> {
    const WAY_OUT: &str = "use a file from `ohmscope select -o FILE.json` or the explorer's export";
    const BOM: &[u8] = "\u{feff}".as_bytes();
    if text.fill_buf().map_err(|error| error.to_string())?.starts_with(BOM) {
        text.consume(BOM.len());
    }
    let value: Value = serde_json::from_reader(text)
        .map_err(|error| format!("it is not valid JSON ({error}); {WAY_OUT}"))?;
    let wanted = document::schema(Selection::COMMAND);
    match value["schema"].as_str() {
        Some(schema) if schema == wanted => {}
        Some(schema) if schema.starts_with("ohmscope.select/") => {
            return Err(format!("this version reads {wanted}, not {schema}; update ohmscope"));
        }
        _ => return Err(format!("its schema is not {wanted}; {WAY_OUT}")),
    }
    let DocumentFields {
        graph,
        objective,
        strategy,
        pinned,
        excluded,
        condition,
        marks,
        steps,
        opened_as,
    } = DocumentFields::deserialize(value).map_err(|error| format!("{error}; {WAY_OUT}"))?;
    if steps.is_empty() && opened_as.is_none() {
        return Err(format!("it has no steps, so it names no node; {WAY_OUT}"));
    }
    let objective = objective.map_or(Ok(Objective::Resistance), |name| {
        name.parse().map_err(|_| format!("this version has no objective {name:?}; update ohmscope"))
    })?;
    let GraphFields { source, fingerprint, options } = graph;
    let members = steps.into_iter().map(|step| step.id).collect();
    Ok(Saved {
        source,
        fingerprint,
        options,
        objective,
        strategy,
        members,
        pinned,
        excluded,
        condition,
        marks,
        opened_as,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unknown_fields_and_a_bom_are_passed_over() {
        let text = r#"{"schema": "ohmscope.select/1", "new": 1, "graph": {"fingerprint": "f", "x": 2},
            "pinned": ["b"], "steps": [{"id": "b", "y": 3}, {"id": "007"}]}"#;
        let saved = parse(format!("\u{feff}{text}").as_bytes()).unwrap();
        assert_eq!(
            (saved.members, saved.pinned),
            (vec!["b".into(), "007".into()], vec!["b".into()])
        );
        assert_eq!(saved.fingerprint, "f");
    }

    #[test]
    fn other_files_are_refused_with_the_reason() {
        for (text, reason) in [
            ("1 2\n", "not valid JSON"),
            ("[]", "its schema is not"),
            (r#"{"schema": "ohmscope.rank/1"}"#, "its schema is not"),
            (r#"{"schema": "ohmscope.select/2"}"#, "update ohmscope"),
            (
                r#"{"schema": "ohmscope.select/1", "objective": "x", "steps": [{"id": "a"}]}"#,
                "no objective",
            ),
            (r#"{"schema": "ohmscope.select/1"}"#, "no steps"),
            (r#"{"schema": "ohmscope.select/1", "steps": [{}]}"#, "missing field `id`"),
        ] {
            assert!(parse(text.as_bytes()).unwrap_err().contains(reason), "{text}");
        }
    }
}
