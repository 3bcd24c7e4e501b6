//! Tests of reading as a whole: bytes in, and a graph with its notes or a message out.

mod containers;
mod documents;
mod doubts;
mod dressed;
mod edits;
mod fields;
mod frames;
mod limits;
mod lists;
mod matrices;
mod mutation;
mod nodes;
mod published;
mod round_trip;
mod rules;
mod specifications;
mod tables;
mod writers;

use super::trail::{Sought, Trail};
use super::{LoadErrorKind, Source};
use crate::graph::Graph;
use crate::options::{Format, ReadOptions};
use crate::progress::Progress;
pub(crate) use writers::zip;

/// A file, and the options to read it with.
#[derive(Clone)]
struct File {
    name: &'static str,
    bytes: Vec<u8>,
    options: ReadOptions,
}

fn file(bytes: impl AsRef<[u8]>) -> File {
    File { name: "graph", bytes: bytes.as_ref().into(), options: ReadOptions::default() }
}

/// What a file was read as.
struct Outcome {
    graph: Graph,
    warnings: Vec<String>,
    notes: Vec<String>,
    unlisted_nodes: u64,
}

impl File {
    fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    /// Sets options, written as on the command line.
    fn with(mut self, flags: &str) -> Self {
        for flag in flags.split("--").skip(1) {
            let (name, value) = flag.split_once(' ').unwrap_or((flag, ""));
            self.options.set(name, value.trim());
        }
        self
    }

    fn read(&self) -> Result<Outcome, String> {
        let mut trail = Trail::new(self.name, self.options.member.clone(), Sought::Graph);
        match super::read::bytes(self.bytes[..].into(), &mut trail, &self.options) {
            Ok(read) => {
                let warnings: Vec<_> = trail.warnings.iter().map(ToString::to_string).collect();
                let notes =
                    trail.notes.iter().chain(&read.notes).map(ToString::to_string).collect();
                Ok(Outcome {
                    graph: read.graph,
                    warnings,
                    notes,
                    unlisted_nodes: read.unlisted.count,
                })
            }
            Err(fault) => Err(trail.blame(fault).to_string()),
        }
    }

    fn shown(&self) -> String {
        String::from_utf8_lossy(&self.bytes).chars().take(400).collect()
    }

    /// Asserts the arcs, written in id order as `a>b b>a:2`, where no weight means 1.
    #[track_caller]
    fn gives(&self, arcs: &str) -> Outcome {
        let outcome = match self.read() {
            Ok(outcome) => outcome,
            Err(message) => panic!("{message}\n{}", self.shown()),
        };
        assert_eq!(outcome.arcs(), arcs, "{:?}\n{}", outcome.notes, self.shown());
        outcome
    }

    /// Asserts an error whose message has all these parts.
    #[track_caller]
    fn fails(&self, parts: &[&str]) {
        match self.read() {
            Ok(outcome) => {
                panic!("read as {}: {:?}\n{}", outcome.arcs(), outcome.notes, self.shown())
            }
            Err(message) => assert!(parts.iter().all(|part| message.contains(part)), "{message}"),
        }
    }
}

fn shown_arcs(graph: &Graph) -> String {
    let arcs = graph.arcs().map(|(source, target, weight)| {
        let weight = if weight == 1.0 { String::new() } else { format!(":{weight}") };
        format!("{}>{}{weight}", graph.id(source), graph.id(target))
    });
    arcs.collect::<Vec<_>>().join(" ")
}

impl Outcome {
    fn arcs(&self) -> String {
        shown_arcs(&self.graph)
    }

    #[track_caller]
    fn noting(self, part: &str) -> Self {
        assert!(self.notes.iter().any(|note| note.contains(part)), "{:?}", self.notes);
        self
    }

    #[track_caller]
    fn warning(self, part: &str) -> Self {
        assert!(self.warnings.iter().any(|it| it.contains(part)), "{:?}", self.warnings);
        self
    }

    #[track_caller]
    fn calmly(self) -> Self {
        assert_eq!(self.warnings, [""; 0], "{}: {:?}", self.arcs(), self.notes);
        self
    }

    #[track_caller]
    fn labelled(self, labels: &[&str]) -> Self {
        let shown: Vec<_> =
            (0..self.graph.node_count()).map(|node| self.graph.label(node)).collect();
        assert_eq!(shown, labels);
        self
    }
}

#[test]
fn the_example_says_that_it_is_made_up_and_echoes_every_option() {
    let network = ReadOptions::new().undirected(true).format("CSV").open(Source::Example).unwrap();
    assert!(network.notes()[0].contains("made up"));
    let released = serde_json::json!({
        "format": "csv", "member": null, "source": null, "target": null, "weight": null,
        "undirected": true, "invert_weights": false, "unweighted": false, "strict": false, "component": 1,
    });
    for (key, value) in released.as_object().unwrap() {
        assert_eq!(network.read_options().to_json().get(key), Some(value), "{key}");
    }
}

#[test]
fn a_missing_file_and_a_folder_are_told_apart() {
    let folder = tempfile::tempdir().unwrap();
    let message = |path: std::path::PathBuf| ReadOptions::new().open(path).unwrap_err().to_string();
    assert!(message(folder.path().join("none.txt")).contains("none.txt: there is no such file"));
    assert!(message(folder.path().into()).contains("is a folder"));
}

#[test]
fn a_graph_without_a_cycle_says_how_it_was_read() {
    let error = ReadOptions::new().open_borrowed("x", b"club,who\n1,a\n").unwrap_err();
    assert!(
        ["--undirected", "Read as CSV, from \"club\" to \"who\""]
            .iter()
            .all(|it| error.to_string().contains(it)),
        "{error}"
    );
}

#[test]
fn cancelling_stops_a_read_that_is_under_way() {
    let progress = Progress::new();
    let (options, text) = (ReadOptions::new().progress(&progress), "1 2\n".repeat(100_000));
    let mut graph =
        super::collector::Collector::new(&options, &Trail::new("t", None, Sought::Graph));
    progress.cancel();
    let fault = super::formats::read(Format::Edgelist, &text, &mut graph).unwrap_err();
    assert_eq!(fault.kind(), LoadErrorKind::Cancelled);
    let error = options.open_borrowed("graph", text.as_bytes()).unwrap_err();
    assert_eq!(error.kind(), LoadErrorKind::Cancelled);
}

#[test]
fn a_failure_has_a_kind_and_a_line() {
    let folder = tempfile::tempdir().unwrap();
    let bytes = |text: &str| Source::Bytes { name: "t".into(), bytes: text.into() };
    for (source, kind, line) in [
        (Source::from(folder.path().join("none")), LoadErrorKind::Missing, None),
        (folder.path().into(), LoadErrorKind::Unreadable, None),
        (bytes("a b 1\nb a 2\nb c x\n"), LoadErrorKind::Malformed, Some(3)),
        (bytes("from,to,count,flow\na,b,1,2\n"), LoadErrorKind::Ambiguous, Some(1)),
        (bytes("%PDF-1.4"), LoadErrorKind::Unsupported, None),
        (bytes("a b\n"), LoadErrorKind::NoComponent, None),
        (Source::arcs([(1, 2, -1.0)]), LoadErrorKind::Malformed, None),
    ] {
        let error = ReadOptions::new().open(source).unwrap_err();
        assert_eq!((error.kind(), error.line()), (kind, line), "{error}");
    }
}

#[test]
fn the_whole_input_needs_no_cycle_and_stores_the_nodes_that_a_header_counts() {
    let whole = ReadOptions::new().whole(true);
    let matrix = |size: u64| {
        let text =
            format!("%%MatrixMarket matrix coordinate pattern general\n{size} {size} 1\n4 2\n");
        whole.open_borrowed("t", text.as_bytes())
    };
    let network = matrix(5).unwrap();
    assert_eq!(network.ids().collect::<Vec<_>>(), ["1", "2", "3", "4", "5"]);
    assert_eq!(network.graph().arcs().collect::<Vec<_>>(), [(3, 1, 1.0)]);
    assert_eq!((network.input_nodes(), network.component_count()), (5, 5));
    assert_eq!(
        network.reshape(&ReadOptions::new()).unwrap_err().kind(),
        LoadErrorKind::NoComponent
    );
    assert!(matrix(4_000_000_000).unwrap_err().to_string().contains("3999999998 nodes"));
}
