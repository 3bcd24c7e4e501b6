//! `near`, `communities`, `arcs` and `whatif`.

use color_eyre::Result;
use color_eyre::eyre::{WrapErr, bail};

use crate::api::{LoadError, LoadErrorKind};
use crate::cli::args::{ArcsArgs, CommunitiesArgs, NearArgs, WhatIfArgs};
use crate::cli::run::Run;
use crate::cli::usage::UsageError;
use crate::report::Form;
use crate::report::near::Near;
use crate::report::what_if::Outcome;

pub(super) fn near(arguments: NearArgs) -> Result<()> {
    let run = Run::start(arguments.common.naming([&arguments.node]), Form::COMMON)?;
    let nodes = run.analysis.answer_near(&arguments.node, rows(&run, arguments.top))?;
    let (graph, node) = (run.network().graph(), run.network().find_one(&arguments.node)?);
    let (id, label) = (graph.id(node).into(), graph.label(node).into());
    run.finish(nodes.map(|nodes| Near { id, label, nodes }))
}

pub(super) fn communities(arguments: CommunitiesArgs) -> Result<()> {
    let options = arguments.partition.options(arguments.common.seed);
    let run = Run::start(arguments.common, Form::COMMON)?;
    run.finish(run.analysis.answer_communities(&options)?)
}

pub(super) fn arcs(arguments: ArcsArgs) -> Result<()> {
    let run = Run::start(arguments.common, Form::COMMON)?;
    run.finish(run.analysis.answer_arcs(rows(&run, arguments.top))?)
}

pub(super) fn what_if(arguments: WhatIfArgs) -> Result<()> {
    if !arguments.common.input.0.has_edits() {
        bail!(UsageError(
            "say what would change: --cut A B, --add A B WEIGHT or --close NODE".into()
        ));
    }
    let run = Run::start(arguments.common, Form::COMMON).map_err(|error| {
        match error.downcast_ref::<LoadError>().map(LoadError::kind) {
            Some(LoadErrorKind::NoComponent) => error.wrap_err("after the edits"),
            _ => error,
        }
    })?;
    let unedited = run.network().reshape(&run.network().read_options().without_edits());
    let before = run.analysis.on(&unedited.wrap_err("without the edits")?);
    let what_if = before.answer_what_if(&run.analysis)?;
    run.finish(what_if.map(|what_if| Outcome::new(what_if, arguments.top)))
}

/// How many rows to give: all, unless `--top` says or the first would scroll off a screen.
fn rows(run: &Run, top: Option<usize>) -> usize {
    let is_table = run.output.form == Form::Table;
    top.unwrap_or_else(|| if is_table { run.output.style().screenful() } else { usize::MAX })
}
