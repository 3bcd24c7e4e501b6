//! `near`, `communities` and `arcs`.

use color_eyre::Result;

use crate::cli::args::{ArcsArgs, CommunitiesArgs, NearArgs};
use crate::cli::host::Host;
use crate::cli::run::Run;
use crate::report::Form;

pub(super) fn near(host: &dyn Host, arguments: NearArgs) -> Result<()> {
    let run = Run::start(host, arguments.common.naming([&arguments.node]), Form::COMMON)?;
    let condition = arguments.condition.as_deref();
    run.finish(run.analysis.answer_near(&arguments.node, condition, run.rows(arguments.top))?)
}

pub(super) fn communities(host: &dyn Host, arguments: CommunitiesArgs) -> Result<()> {
    let options = arguments.partition.options(arguments.common.seed);
    let run = Run::start(host, arguments.common, Form::COMMON)?;
    run.finish(run.analysis.answer_communities(&options)?)
}

pub(super) fn arcs(host: &dyn Host, arguments: ArcsArgs) -> Result<()> {
    let run = Run::start(host, arguments.common, Form::COMMON)?;
    run.finish(run.analysis.answer_arcs(run.rows(arguments.top))?)
}
