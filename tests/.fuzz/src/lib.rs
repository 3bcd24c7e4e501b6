//! What every fuzz target does: whatever the bytes, reading gives a sound graph or a clean message.
//!
//! The first byte of an input chooses the options, and the rest is the file.

use ohmscope::{LoadError, Network, ReadOptions, Source};

/// Reads a graph in one of `formats`, where an empty name leaves it to be recognised.
pub fn graph(formats: &[&str], input: &[u8]) {
    let Some((&choice, file)) = input.split_first() else { return };
    let options = match choice % 16 {
        1 => ReadOptions::new().unweighted(true),
        2 => ReadOptions::new().undirected(true).invert_weights(true),
        3 => ReadOptions::new().skip_negative(true).reverse(true),
        4 => ReadOptions::new().weight("3"),
        5 => ReadOptions::new().weight("length"),
        6 => ReadOptions::new().source("2").target("to"),
        7 => ReadOptions::new().member("2"),
        8 => ReadOptions::new().id("label"),
        9 => ReadOptions::new().node_table("nodes.csv").label("name"),
        10 => ReadOptions::new().missing(0.0).remainder("lost"),
        11 => ReadOptions::new().missing(2.5),
        12 => ReadOptions::new().source("1,2").target("3,to"),
        13 => ReadOptions::new().separator(";"),
        _ => ReadOptions::new(),
    };
    let options = match formats[usize::from(choice / 16) % formats.len()] {
        "" => options,
        format => options.format(format),
    };
    check(options.open(Source::Bytes { name: "graph".into(), bytes: file.into() }));
}

/// Joins a node table to a small graph.
pub fn node_table(input: &[u8]) {
    let Some((&choice, file)) = input.split_first() else { return };
    let path = std::env::temp_dir().join(format!("ohmscope-fuzz-{}", std::process::id()));
    std::fs::write(&path, file).expect("the temporary folder can be written");
    let options = match choice % 5 {
        1 => ReadOptions::new().label("name"),
        2 => ReadOptions::new().id("2"),
        3 => ReadOptions::new().node_key("name"),
        4 => ReadOptions::new().demand("size").missing(1.0),
        _ => ReadOptions::new(),
    };
    let ring = Source::arcs([("1", "2", 1.0), ("2", "a", 1.0), ("a", "#b", 1.0), ("#b", "1", 1.0)]);
    check(options.node_table(&path).open(ring));
    std::fs::remove_file(path).expect("the file was just written");
}

fn check(outcome: Result<Network, LoadError>) {
    let said = match outcome {
        Ok(network) => {
            let info = network.info();
            assert!(info.nodes >= 2 && info.volume > 0.0 && info.volume.is_finite(), "{info:?}");
            assert!(info.nodes as u64 <= info.input_nodes, "{info:?}");
            network.notes().concat()
        }
        Err(error) => error.warnings().iter().fold(error.to_string(), |all, it| all + it.message()),
    };
    assert!(!said.contains(char::is_control), "{said:?}");
}
