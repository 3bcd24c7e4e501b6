//! What cutting each link would do, and what the edits have done.

use std::sync::Arc;

use super::analysed::AnalysedGraph;
use super::failure::Failure;
use crate::api::{FirstFactors, WhatIf};
use crate::progress::Progress;
use crate::resistance::{ArcMeasures, Arcs, Job};

/// Every arc but the loops.
pub(crate) struct Links {
    /// The costliest to cut first, and the bridges last.
    pub(crate) all: Vec<ArcMeasures>,
    pub(crate) worths: Arc<Arcs>,
}

impl Links {
    pub(super) fn find(analysed: &AnalysedGraph, progress: &Progress) -> Result<Self, Failure> {
        analysed.require_exact("what cutting a link does")?;
        let bytes = analysed.graph().arc_count() * size_of::<ArcMeasures>();
        let worths = analysed.analysis.engine(Job::Arcs, bytes as f64)?.arcs(progress)?;
        Ok(Self { all: worths.leaders(usize::MAX).copied().collect(), worths })
    }

    pub(crate) fn between(&self, source: usize, target: usize) -> Option<&ArcMeasures> {
        let arcs = &self.worths.arcs;
        arcs.get(arcs.binary_search_by_key(&(source, target), |it| (it.source, it.target)).ok()?)
    }
}

/// The edited graph beside the input as it was read.
pub(super) fn what_if(
    analysed: &AnalysedGraph,
    progress: &Progress,
) -> Result<crate::api::Answer<WhatIf>, Failure> {
    let options = analysed.network.read_options().without_edits().progress(progress);
    let unedited = analysed.network.reshape(&options).map_err(Failure::of_reshaping)?;
    let after = analysed.analysis.clone().progress(progress);
    Ok(after.on(&unedited).answer_what_if(&after, FirstFactors::Kept)?)
}
