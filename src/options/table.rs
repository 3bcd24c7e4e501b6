//! Every option that shapes the graph or the walk, each defined once.
//!
//! A row gives the doc comment and the signature of its method on [`ReadOptions`], the type of its
//! field, its line of help, and when it is taken over from a selection (see [`Carry`]). The flag is
//! the name with hyphens, and its values are called after the method's parameters. The key in a
//! document's `graph.options` is the name. A row may add:
//!
//! | clause | meaning |
//! |---|---|
//! | `conflicts [a, b]` | It cannot be given with those options. One of the two rows says so |
//! | `choices LIST` | Its value is one of these words, in any case |
//! | `check FUNCTION` | That function accepts each value, or says what to give instead |
//!
//! A field is a `bool`, an `Option` for a value given once, or a `Vec` for a flag that may be
//! repeated, of tuples if it takes several values.

use std::path::PathBuf;

use super::definition::{Carry, Definition, Stage, define_options};
use super::slot::Fill;
use super::{Carried, Format};
use crate::progress::Progress;

define_options! {
    "Reading the graph", Reading => {
        /// Reads the file in the format of this name, as `--format` takes it, whatever it looks like.
        format(name: impl Into<String>) -> Option<String>,
            "The format, where the content misleads",
            carry SameFile,
            choices Format::NAMES;

        /// Chooses the file of an archive or the sheet of a workbook.
        member(name: impl Into<String>) -> Option<String>,
            "The file of an archive, or the sheet of a workbook",
            carry SameFile;

        /// Splits a table's rows at this character. It may also be `tab`, or `space` for any run of
        /// spaces and tabs.
        separator(c: impl Into<String>) -> Option<String>,
            "The separator, where the guess is wrong",
            carry SameFile,
            check is_separator;

        /// Chooses the column of the arcs' sources, by name or by number from 1. Several columns
        /// between commas name a source together.
        source(column: impl Into<String>) -> Option<String>,
            "The column of sources: a name, a number, or A,B",
            carry SameFile;

        /// Chooses the column of the arcs' targets, as [`source`](Self::source) does.
        target(column: impl Into<String>) -> Option<String>,
            "The column of targets: a name, a number, or A,B",
            carry SameFile;

        /// Chooses the column or the attribute that holds the weights.
        weight(column: impl Into<String>) -> Option<String>,
            "The column or attribute of weights; larger is closer",
            carry SameFile;

        /// Reads the weights as resistances, so that larger is farther.
        invert_weights(yes: bool) -> bool,
            "Read weights as resistances: larger is farther",
            carry NotToGroup;

        /// Gives every distinct arc weight 1.
        unweighted(yes: bool) -> bool,
            "Give every distinct arc weight 1",
            carry NotToGroup,
            conflicts [weight, invert_weights];

        /// Leaves out the links that have a negative weight, as in a network of ratings.
        skip_negative(yes: bool) -> bool,
            "Leave out rows with a negative weight",
            carry Always;

        /// Gives this weight to each cell that is not a number, such as `<5`. Zero leaves it out.
        missing(weight: f64) -> Option<f64>,
            "The weight of a cell such as <5; 0 leaves it out",
            carry Always,
            check is_weight;

        /// For probabilities or percentages whose rows add up to less than one: what a row lacks
        /// goes to this node. A node with no row stays an end.
        remainder(node: impl Into<String>) -> Option<String>,
            "Send what a row of probabilities lacks to this node",
            carry Always,
            conflicts [unweighted, invert_weights, undirected],
            check is_name;

        /// Reads every edge as an arc each way.
        undirected(yes: bool) -> bool,
            "Read every edge as an arc each way",
            carry NotToGroup;

        /// Turns every arc round.
        reverse(yes: bool) -> bool,
            "Turn every arc round",
            carry Always;
    }

    "Node columns", Reading => {
        /// Joins a table with a row for each node. It may be a member or a sheet of the graph's file.
        node_table(file: impl Into<PathBuf>) -> Option<PathBuf>,
            "Join a table of nodes: a file, a member or a sheet",
            carry Always;

        /// Chooses the node table's column of ids. By default it is `id`, `node` or `key`, or else the first.
        node_key(column: impl Into<String>) -> Option<String>,
            "Its column of ids [default: id, node, key, the first]",
            carry Always;

        /// Takes the nodes' labels from this column.
        label(column: impl Into<String>) -> Option<String>,
            "Take labels from a node column",
            carry Always;

        /// Takes the nodes' ids from this column, whose values must be distinct.
        id(column: impl Into<String>) -> Option<String>,
            "Take ids from a node column",
            carry Always;
    }

    "Shaping the network", Shaping => {
        /// Opens every node of the input. At each step, with chance `p`, the walk jumps to a node
        /// drawn evenly from all, and so it always does from a node with no arc out.
        teleport(p: f64) -> Option<f64>,
            "Analyse every node: jump anywhere with chance P (0.15)",
            carry Always,
            conflicts [component, strict],
            check is_chance;

        /// Weighs each node by its value in this node column, or by π if it is `@stationary`.
        /// A [condition](crate::Analysis::ids_where) gives 1 where it holds, and 0 elsewhere.
        demand(column: impl Into<String>) -> Option<String>,
            "Weigh nodes by a column, a 'condition' or @stationary",
            carry Always;

        /// Opens the `n`-th largest strongly connected component, counting from 1.
        component(n: usize) -> Option<usize>,
            "Analyse the Nth largest strongly connected component",
            carry NotToGroup;

        /// Refuses a graph that is not strongly connected.
        strict(yes: bool) -> bool,
            "Refuse a graph that is not strongly connected",
            carry NotToGroup;

        /// Takes out the arc from `a` to `b`, which are ids or labels. Call it once for each arc.
        ///
        /// Like the other edits, it applies to the whole input before a component is chosen, and
        /// both ways if all the input's links are undirected.
        cut(a: impl Into<String>, b: impl Into<String>) -> Vec<(String, String)>,
            "Take out the arc from A to B; repeat it for more",
            carry Always;

        /// Adds `weight`, a conductance, to the arc from `a` to `b`, which may be new.
        add(a: impl Into<String>, b: impl Into<String>, weight: f64) -> Vec<(String, String, f64)>,
            "Add to the arc from A to B, which may be new",
            carry Always,
            check has_positive_weight;

        /// Takes out a node and its arcs.
        close(node: impl Into<String>) -> Vec<String>,
            "Take out a node and its arcs",
            carry Always;
    }

    "Estimates", Shaping => {
        /// Lets an [`Analysis`](crate::Analysis) estimate what would be expensive to compute exactly.
        /// Each sampled number F of an answer then has its standard error in `F_error`.
        estimate(yes: bool) -> bool,
            "For a large graph: estimate, with error bars",
            carry ExplorerOnly;

        /// Trades an estimate's time for its error. The default is 64.
        samples(n: usize) -> Option<usize>,
            "Four times the samples halve the error [default: 64]",
            carry ExplorerOnly,
            check is_enough_samples;
    }
}

/// The byte that the value of `separator` stands for.
pub(super) fn separator_byte(word: &str) -> Option<u8> {
    match word.as_bytes() {
        b"tab" | b"\\t" => Some(b'\t'),
        b"space" => Some(b' '),
        &[byte] if !b"\"\n\r".contains(&byte) => Some(byte),
        _ => None,
    }
}

fn is_separator(word: &impl AsRef<str>) -> Result<(), &'static str> {
    separator_byte(word.as_ref()).map(drop).ok_or("give one ASCII character, or tab or space")
}

fn is_weight(weight: &f64) -> Result<(), &'static str> {
    (*weight == 0.0 || *weight > 0.0 && weight.is_normal())
        .then_some(())
        .ok_or("give 0 or a positive weight")
}

fn is_name(name: &impl AsRef<str>) -> Result<(), &'static str> {
    (!name.as_ref().trim().is_empty()).then_some(()).ok_or("give the node a name, such as lost")
}

fn is_enough_samples(samples: &usize) -> Result<(), &'static str> {
    // With fewer, the error bars themselves are too uncertain.
    (16..=1_000_000).contains(samples).then_some(()).ok_or("give 16 to 1000000 samples")
}

fn has_positive_weight((_, _, weight): &(String, String, f64)) -> Result<(), &'static str> {
    (*weight > 0.0 && weight.is_finite()).then_some(()).ok_or("give a positive weight")
}

fn is_chance(p: &f64) -> Result<(), &'static str> {
    (*p > 0.0 && *p < 1.0).then_some(()).ok_or("give a chance above 0 and below 1, such as 0.15")
}
