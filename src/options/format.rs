//! The formats, by the names that `--format` takes.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// One arc a row, with any separator.
    Edgelist,
    /// A table separated by commas, semicolons or bars.
    Csv,
    /// A table separated by tabs.
    Tsv,
    /// A sheet of an Excel workbook.
    Xlsx,
    /// An adjacency or transition matrix, from row to column.
    Matrix,
    /// A node and its targets in each row.
    Adjlist,
    /// A journey through states in each row.
    Paths,
    /// Cytoscape's Simple Interaction Format.
    Sif,
    /// Matrix Market.
    Mtx,
    Graphml,
    Gexf,
    /// The Graph Modelling Language.
    Gml,
    /// Graphviz's DOT.
    Dot,
    /// A Pajek network or project.
    Pajek,
    /// Node-link or Cytoscape JSON.
    Json,
    /// A TNTP road network.
    Tntp,
    /// A graph of the DIMACS challenges.
    Dimacs,
    /// A list of arcs under a line of counts.
    Prism,
    /// What `cargo tree`, `npm ls` and `tree` print.
    Tree,
    /// A NumPy array.
    Npy,
    /// A SciPy sparse matrix.
    Npz,
}

const FORMATS: [(&str, Format); 21] = [
    ("edgelist", Format::Edgelist),
    ("csv", Format::Csv),
    ("tsv", Format::Tsv),
    ("xlsx", Format::Xlsx),
    ("matrix", Format::Matrix),
    ("adjlist", Format::Adjlist),
    ("paths", Format::Paths),
    ("sif", Format::Sif),
    ("mtx", Format::Mtx),
    ("graphml", Format::Graphml),
    ("gexf", Format::Gexf),
    ("gml", Format::Gml),
    ("dot", Format::Dot),
    ("pajek", Format::Pajek),
    ("json", Format::Json),
    ("tntp", Format::Tntp),
    ("dimacs", Format::Dimacs),
    ("prism", Format::Prism),
    ("tree", Format::Tree),
    ("npy", Format::Npy),
    ("npz", Format::Npz),
];

impl Format {
    pub(crate) const NAMES: &[&str] = &{
        let (mut names, mut at) = ([""; FORMATS.len()], 0);
        while at < names.len() {
            names[at] = FORMATS[at].0;
            at += 1;
        }
        names
    };

    pub(crate) fn named(name: &str) -> Option<Self> {
        FORMATS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|entry| entry.1)
    }
}
