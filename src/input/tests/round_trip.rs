//! Random graphs, written in every format and spelling, read back with the same fingerprint.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::writers::{Sample, bzip2, gzip, tar, zip};
use super::{File, file};
use crate::graph::Graph;

/// A ring through all nodes, and random arcs beside it.
fn samples() -> impl Strategy<Value = Sample> {
    let weight = prop_oneof![(1..99_u32).prop_map(f64::from), 1e-6..1e6];
    (4..30_usize).prop_flat_map(move |size| {
        prop::collection::vec((1..=size, 1..=size, weight.clone()), 0..150).prop_map(
            move |random| {
                let ring = (1..=size).map(|node| (node, node % size + 1, 1.5));
                let arcs: BTreeMap<_, _> =
                    ring.chain(random).map(|(s, t, w)| ((t, s), w)).collect();
                Sample { size, arcs: arcs.into_iter().map(|((t, s), w)| (s, t, w)).collect() }
            },
        )
    })
}

/// The same text with other line endings, in another encoding, and in a container.
fn saved(text: &str, (ending, encoding, container): (usize, usize, usize)) -> File {
    let text = text.replace('\n', ["\n", "\r\n", "\r"][ending]);
    let marked = format!("\u{FEFF}{text}");
    let bytes = match encoding {
        0 => text.into_bytes(),
        1 => marked.into_bytes(),
        2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        3 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
    };
    let files = [("README.txt", &b"A sample."[..]), ("data/graph", &bytes)];
    file(match container {
        0 => gzip(&bytes),
        1 => bzip2(&tar(&files)),
        2 => zip(&files),
        _ => bytes,
    })
}

#[track_caller]
fn assert_reads_back(file: &File, sample: &Sample, name: impl Fn(usize) -> String) {
    let expected = Graph::from_arcs(sample.arcs.iter().map(|&(s, t, w)| (name(s), name(t), w)));
    let read = file.read().unwrap_or_else(|message| panic!("{message}\n{}", file.shown()));
    assert_eq!(
        read.graph.fingerprint(),
        expected.fingerprint(),
        "{:?}\n{}",
        read.notes,
        file.shown()
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn numbered_nodes(sample in samples(), how in (0..3_usize, 0..5_usize, 0..8_usize)) {
        let name = |node: usize| node.to_string();
        for text in sample.numbered_texts().into_iter().chain(sample.named_texts(name)) {
            assert_reads_back(&saved(&text, how), &sample, name);
        }
        assert_reads_back(&saved(&sample.tntp(), how).with("--weight capacity"), &sample, name);
        assert_reads_back(&file(sample.workbook()), &sample, name);
    }

    #[test]
    fn awkward_names(
        sample in samples(),
        stems in prop::collection::vec("[a-z0é€#%=,;|&<>'\"{\\[-][a-z0 é#,;|&<>'\"}\\]-]{0,6}", 30),
        how in (0..3_usize, 0..5_usize, 0..8_usize),
    ) {
        let name = |node: usize| format!("{}_{node}", stems[node]);
        for text in sample.named_texts(name) {
            assert_reads_back(&saved(&text, how), &sample, name);
        }
    }
}
