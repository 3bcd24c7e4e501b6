//! The formats that are recognised and not read, each with the way to export its graph.

use super::error::Cause;
use super::number::whole;
use super::text::{self, after};

// Ways out that several formats share.
const UNPACK: &str = "unpack it first";
const FROM_METIS: &str = "write it as an edge list or Matrix Market";
const EXPORT: &str = "export the graph as an edge list, CSV or GraphML";
const FRAME: &str = "load it as a data frame and write CSV, as pandas does with to_csv";
const IGRAPH: &str = "load it with igraph and write GraphML";
const R: &str = "load it in R and call write.csv, or write_graph for an igraph object";

/// The first bytes of a file, what it is, and the way out.
const BY_MAGIC: &[(&[u8], &str, &str)] = &[
    (b"7z\xBC\xAF", "a 7z archive", UNPACK),
    (b"Rar!\x1A", "a RAR archive", UNPACK),
    (b"\x04\x22\x4D\x18", "LZ4 data", UNPACK),
    (b"\x1F\x9D", "data from compress", UNPACK),
    (b"\x5D\0\0", "LZMA data", UNPACK),
    (b"LZIP\x01", "lzip data", UNPACK),
    (b"\xD0\xCF\x11\xE0", "an old or encrypted Office file", "save it as xlsx or CSV"),
    (b"PAR1\x15", "a Parquet table", FRAME),
    (b"ARROW1\0", "an Arrow or Feather table", FRAME),
    (b"SQLite format 3\0", "an SQLite database", "export its table of links as CSV"),
    (b"\x89HDF", "an HDF5 file", "save its matrix with numpy.save or scipy.sparse.save_npz"),
    (b"MATLAB 5.0 MAT", "a MATLAB file", "save its matrix with writematrix"),
    (b"MATLAB 7.3 MAT", "a MATLAB file", "save its matrix with writematrix"),
    (b"RDX2\n", "an R workspace", R),
    (b"RDX3\n", "an R workspace", R),
    (b"X\n\0\0\0", "an R object", R),
    (b"\x80\x02", "a Python pickle", "load it in Python and write GraphML or CSV"),
    (b"\x80\x03", "a Python pickle", "load it in Python and write GraphML or CSV"),
    (b"\x80\x04", "a Python pickle", "load it in Python and write GraphML or CSV"),
    (b"\x80\x05", "a Python pickle", "load it in Python and write GraphML or CSV"),
    ("⛾ gt".as_bytes(), "a graph-tool file", "save it from graph-tool as GraphML"),
    (b"%PDF-", "a PDF document", EXPORT),
];

/// How the first line starts, in any case.
const BY_FIRST_LINE: &[(&str, &str, &str)] = &[
    ("version https://git-lfs", "a Git LFS pointer", "fetch the file with `git lfs pull`"),
    ("nodedef>", "a GUESS file (GDF)", "open it in Gephi and export GEXF"),
    ("*node data", "a NetDraw file (VNA)", "open it in Gephi and export GEXF"),
    ("(tlp ", "a Tulip file", "export GML from Tulip"),
    ("LEDA.GRAPH", "a LEDA graph", "load it with networkx.read_leda and write GraphML"),
    (">>graph6<<", "graph6", "load it with networkx.read_graph6 and write GraphML"),
    (">>sparse6<<", "sparse6", "load it with networkx.read_sparse6 and write GraphML"),
    ("@prefix ", "RDF in Turtle", "query the links with SPARQL and save them as CSV"),
    ("{'", "a Python dictionary", "write it with json.dump"),
    ("[{'", "a Python list", "write it with json.dump"),
];

/// Formats whose rows look just like an edge list's, and mean something else.
const BY_EXTENSION: &[(&str, &str, &str)] = &[
    ("lgl", "by its name an LGL file", IGRAPH),
    ("tgf", "by its name in Trivial Graph Format", "open it in yEd and save GraphML"),
    ("metis", "by its name a METIS graph", FROM_METIS),
    ("g6", "by its name graph6", "load it with networkx.read_graph6 and write GraphML"),
    ("s6", "by its name sparse6", "load it with networkx.read_sparse6 and write GraphML"),
    ("rb", "by its name a Rutherford-Boeing matrix", "download it as Matrix Market"),
    ("yaml", "by its name YAML", "write it as JSON"),
    ("yml", "by its name YAML", "write it as JSON"),
];

pub(super) fn by_magic(bytes: &[u8]) -> Option<Cause> {
    BY_MAGIC.iter().find(|row| bytes.starts_with(row.0)).map(|row| Cause::unsupported(row.1, row.2))
}

/// The timetable of a transit network, which lists each trip's stops and no links.
pub(super) fn gtfs() -> Cause {
    let way_out = "pair each stop of stop_times.txt with the next of its trip and save that as CSV, as pandas \
        does with t.assign(next_stop_id=t.groupby('trip_id').stop_id.shift(-1)).dropna(subset='next_stop_id')";
    Cause::unsupported("a GTFS timetable", way_out)
}

pub(super) fn by_text(text: &str, extension: &str) -> Option<Cause> {
    let mut lines = text::lines(text).map(|(_, line)| line);
    let first = lines.find(|line| !line.starts_with('#'))?;
    let mut words = first.split([' ', '\t', ',', '=']).filter(|word| !word.is_empty());
    let (first_word, second_word) = (words.next().unwrap_or_default(), words.next());
    let mut next_lines = lines.take(20);
    if first_word.eq_ignore_ascii_case("dl")
        && (first.contains('=')
            || next_lines.clone().any(|it| after(it, "data").is_some_and(|it| it.trim() == ":")))
    {
        return Some(Cause::unsupported("a UCINET file (DL)", IGRAPH));
    }
    if matches!(first_word, "graph" | "flowchart")
        && matches!(
            second_word.map(|it| it.trim_end_matches(';')),
            Some("TD" | "TB" | "LR" | "RL" | "BT")
        )
        && !first.contains('{')
        && next_lines.any(|line| line.contains("-->") || line.contains("---"))
    {
        return Some(Cause::unsupported("a Mermaid diagram", "write its arrows as an edge list"));
    }
    if matches!(first_word, "var" | "let" | "const")
        && first.split_once('=').is_some_and(|it| it.1.trim_start().starts_with(['{', '[']))
    {
        return Some(Cause::unsupported("JavaScript", "keep only the JSON after the equals sign"));
    }
    if first_word.eq_ignore_ascii_case("ncols")
        && next_lines.next().is_some_and(|line| after(line, "nrows").is_some())
    {
        let way_out = "link its neighbouring cells with scikit-image's graph.pixel_graph, and save that \
            with scipy.sparse.save_npz";
        return Some(Cause::unsupported("an ESRI raster (.asc)", way_out));
    }
    if extension == "graph" && adds_up_as_metis(text) == Some(true) {
        return Some(Cause::unsupported("a METIS graph", FROM_METIS));
    }
    let by_line = BY_FIRST_LINE.iter().find(|row| after(first, row.0).is_some());
    let found = by_line.or(BY_EXTENSION.iter().find(|row| row.0 == extension));
    found.map(|row| Cause::unsupported(row.1, row.2))
}

/// METIS counts the nodes and the edges in its first line, and then lists each node's neighbours.
/// A third number there has a digit each for node sizes, node weights and edge weights.
fn adds_up_as_metis(text: &str) -> Option<bool> {
    let mut lines = text.lines().filter(|line| !line.starts_with('%'));
    let header = lines.next()?.split_ascii_whitespace().take(5);
    let header: Vec<u128> = header.map(|it| whole(it).map(u128::from)).collect::<Option<_>>()?;
    let (nodes, edges, extras, weights_a_node) = match header[..] {
        [nodes, edges] => (nodes, edges, 0, 1),
        [nodes, edges, extras @ ..=111] => (nodes, edges, extras, 1),
        [nodes, edges, extras @ ..=111, weights @ ..=1000] => (nodes, edges, extras, weights),
        _ => return None,
    };
    let for_each_node = extras / 100 + extras / 10 % 10 * weights_a_node;
    let expected = nodes * for_each_node + 2 * edges * (1 + extras % 10);
    let lengths = lines.map(|line| line.split_ascii_whitespace().count() as u128);
    // A node with no neighbour has an empty line.
    let (rows, filled) = (lengths.clone().count(), lengths.clone().filter(|&it| it > 0).count());
    Some(lengths.sum::<u128>() == expected && (filled as u128..=rows as u128).contains(&nodes))
}
