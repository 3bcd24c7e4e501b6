//! `select`, `group` and `compare`.

use std::path::Path;

use color_eyre::Result;
use color_eyre::eyre::bail;

use crate::api::SelectOptions;
use crate::cli::args::{CompareArgs, GroupArgs, RequestArgs, SelectArgs};
use crate::cli::job::Job;
use crate::cli::nodes;
use crate::graph::Network;
use crate::report::Form;
use crate::report::compare::Comparison;
use crate::report::saved::{self, Saved};
use crate::selection::{RANDOM_DRAWS, Strategy};

pub(super) fn select(arguments: SelectArgs) -> Result<()> {
    let mut job = Job::start(arguments.common, Form::COMMON)?;
    let options = options(&job.network, &arguments.request)?.strategy(arguments.strategy);
    let selection = job.analysis.select(&options)?;
    if arguments.strategy == Strategy::Optimum && !selection.optimal {
        job.note("The search ran out of time, so this is the best group so far; --time-limit gives it longer.".into());
    }
    job.finish(selection)
}

pub(super) fn compare(arguments: CompareArgs) -> Result<()> {
    let mut job = Job::start(arguments.common, Comparison::FORMS)?;
    let wanted = |it: &Strategy| arguments.strategy.is_empty() || arguments.strategy.contains(it);
    let strategies: Vec<_> = Strategy::ALL.into_iter().filter(wanted).collect();
    let comparison =
        job.analysis.compare(&strategies, &options(&job.network, &arguments.request)?)?;
    if strategies.contains(&Strategy::Random) {
        job.note(format!(
            "Random is the mean of {RANDOM_DRAWS} draws from seed {}.",
            arguments.request.seed
        ));
    }
    if let unproved @ 1.. = comparison.unproved() {
        job.note(format!(
            "The optimum was not proved at {unproved} of {} sizes; --time-limit gives the search longer, and --strategy can leave it out.",
            arguments.request.k
        ));
    }
    match job.output.form {
        Form::Svg => job.output.write(|out| comparison.write_svg(job.network.source(), out)),
        _ => job.finish(comparison),
    }
}

fn options(network: &Network, arguments: &RequestArgs) -> Result<SelectOptions> {
    let id = |node| network.graph().id(node);
    let mut options = SelectOptions::new(arguments.k).seed(arguments.seed);
    for node in nodes::in_lists(network, &arguments.pin)? {
        options = options.pin(id(node));
    }
    for node in nodes::in_lists(network, &arguments.exclude)? {
        options = options.exclude(id(node));
    }
    Ok(match arguments.time_limit {
        Some(limit) => options.time_limit(limit),
        None => options,
    })
}

pub(super) fn group(arguments: GroupArgs) -> Result<()> {
    let saved = arguments.selection.as_deref().map(saved::read).transpose()?;
    let mut job = Job::start(arguments.common, Form::COMMON)?;
    let members = match arguments.selection.zip(saved) {
        Some((path, saved)) => saved_members(&mut job, &path, saved)?,
        None => arguments.members,
    };
    let mut group = match &arguments.voltage {
        Some(node) => job.analysis.group_with_voltage(members, node)?,
        None => job.analysis.group(members)?,
    };
    if let Some(others) = arguments.top {
        group.nodes.truncate(others.saturating_add(group.members.len()));
    }
    job.finish(group)
}

/// The members of a saved selection, once it is known how far it fits this graph.
fn saved_members(job: &mut Job, path: &Path, saved: Saved) -> Result<Vec<String>> {
    job.output.spare(path)?;
    let path = path.display();
    if !saved.fingerprint.is_empty() && saved.fingerprint != job.network.graph().fingerprint() {
        job.note(format!(
            "The fingerprints differ: {path} was chosen on another graph, or on one read with other options ({}, {}).",
            saved.source,
            serde_json::Value::Object(saved.options)
        ));
    }
    if let Some(gone) = saved.members.iter().find(|id| job.network.graph().index_of(id).is_none()) {
        bail!(
            "{path}: its member {gone:?} is not in the analysed component; open the graph that it was chosen on, or name the members yourself"
        );
    }
    Ok(saved.members)
}
