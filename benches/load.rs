//! How fast graphs load, from bytes in memory to the chosen component.
//!
//! `cargo bench --bench load [-- WORD]` runs the cases whose names contain WORD.

use std::fmt::Write;
use std::hint::black_box;
use std::time::Instant;

use ohmscope::ReadOptions;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// A name, the text before and after the arcs, and an arc with `S`, `T` and `W` to fill in.
type Format = (&'static str, &'static str, &'static str, &'static str);

const EDGE_LIST: Format = ("edge list", "# Directed graph\n", "", "S\tT\n");
const OTHERS: [Format; 9] = [
    ("weighted list", "% asym posweighted\n", "", "S T W\n"),
    ("CSV of names", "source,target,weight\n", "", "place S,place T,W\n"),
    ("quoted CSV", "source,target,weight\n", "", "\"place S\",\"place T\",W\n"),
    ("networkx list", "", "", "S T {'weight': W}\n"),
    (
        "GraphML",
        "<graphml><graph>",
        "</graph></graphml>",
        "<edge source='S' target='T'><data key='weight'>W</data></edge>\n",
    ),
    ("GML", "graph [ directed 1\n", "]", "edge [ source S target T weight W ]\n"),
    ("DOT", "digraph {\n", "}", "S -> T [weight=W];\n"),
    ("Pajek", "*Arcs\n", "", "S T W\n"),
    ("JSON", "{\"links\": [", "[1, 2]]}", "{\"source\": S, \"target\": T, \"weight\": W},\n"),
];

fn main() {
    let wanted = std::env::args().skip(1).find(|word| !word.starts_with("--")).unwrap_or_default();
    println!(
        "{:<14} {:>10} {:>10} {:>10} {:>12}",
        "format", "arcs", "ms", "M arcs/s", "× splitting"
    );
    let sizes = [2_500, 100_000, 1_000_000, 10_000_000].map(|arcs| (EDGE_LIST, arcs));
    for (format, arcs) in sizes.into_iter().chain(OTHERS.map(|format| (format, 1_000_000))) {
        if format!("{} {arcs}", format.0).contains(&wanted) {
            measure(format, arcs);
        }
    }
    if let Some(peak) = peak_memory() {
        println!("Peak memory, with the text: {peak}");
    }
}

/// Prints the time to load, and its ratio to the time that merely splitting the text into words takes.
fn measure(format: Format, arcs: usize) {
    let text = random_graph(format, arcs);
    let runs = (3_000_000 / arcs).clamp(2, 200);
    let split = fastest(runs, || text.split_ascii_whitespace().map(black_box).count());
    let load = fastest(runs, || {
        ReadOptions::new().parse("bench", text.as_bytes()).expect("a valid graph")
    });
    let rate = arcs as f64 / load / 1e6;
    println!(
        "{:<14} {arcs:>10} {:>10.2} {rate:>10.1} {:>12.1}",
        format.0,
        load * 1e3,
        load / split
    );
}

/// Ten arcs a node with random ends, in random order, which is the worst case for caches.
fn random_graph((_, before, after, arc): Format, arcs: usize) -> String {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut up_to = |most: usize| 1 + random.next_u32() as usize % most;
    let mut text = String::from(before);
    for letter in (0..arcs).flat_map(|_| arc.chars()) {
        match letter {
            'S' | 'T' => write!(text, "{}", up_to(arcs / 10)),
            'W' => write!(text, "{}", up_to(999) as f64 / 100.0),
            _ => text.write_char(letter),
        }
        .expect("a string takes any text");
    }
    text + after
}

fn fastest<T>(runs: usize, work: impl Fn() -> T) -> f64 {
    let seconds = |_| {
        let start = Instant::now();
        let _kept = black_box(work());
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(seconds).fold(f64::INFINITY, f64::min)
}

/// Only Linux tells.
fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().into())
}
