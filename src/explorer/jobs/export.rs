//! The files that the user takes away.

use std::path::{Path, PathBuf};

use super::analysed::AnalysedGraph;
use super::failure::Failure;
use super::picks::Picks;
use super::picture::Window;
use super::reliability;
use crate::api::{Analysis, CommunityOptions, ExportOptions};
use crate::progress::Progress;
use crate::report::near::Near;
use crate::report::rank::Rank;
use crate::report::what_if::Outcome;
use crate::report::{Document, Form, Style, Tabular};

/// What a document is about. Each is what the command of that name writes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Selection,
    Ranking,
    /// The nodes most like the one with this id.
    Alike(String),
    Communities,
    Links,
    WhatIf,
    Ends,
    /// With its columns, results and picks, for other programs.
    Graph,
}

/// A file that the user has asked for.
#[derive(Clone, Debug)]
pub(crate) enum Save {
    Document(PathBuf, Form, Subject),
    Picture(PathBuf, Window),
}

impl Save {
    pub(crate) fn path(&self) -> &Path {
        match self {
            Self::Document(path, ..) | Self::Picture(path, _) => path,
        }
    }
}

impl Subject {
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Selection => "selection",
            Self::Ranking => "ranking",
            Self::Alike(_) => "alike",
            Self::Communities => "communities",
            Self::Links => "links",
            Self::WhatIf => "what-if",
            Self::Ends => "ends",
            Self::Graph => "graph",
        }
    }

    /// The forms that it has. A name with no extension gets the first.
    fn forms(&self) -> &'static [Form] {
        if *self == Self::Graph { Form::GRAPH } else { &[Form::Json, Form::Csv, Form::Table] }
    }

    /// The extensions of those, in words.
    pub(crate) fn extensions(&self) -> &'static str {
        if *self == Self::Graph { ".gexf or .graphml" } else { ".json, .csv or .txt" }
    }

    /// The form that the path's extension asks for.
    pub(crate) fn form_of(&self, path: &Path) -> Option<Form> {
        let fits = |form: &Form| {
            path.extension().is_none_or(|it| it.eq_ignore_ascii_case(form.extension()))
        };
        self.forms().iter().copied().find(fits)
    }

    /// The document, for any subject but the ends of walks, which need no analysis.
    pub(super) fn text(
        &self,
        form: Form,
        analysed: &AnalysedGraph,
        picks: &Picks,
        progress: &Progress,
    ) -> Result<String, Failure> {
        let analysis = &analysed.analysis.clone().progress(progress);
        let nothing =
            || Failure::Refused(format!("there is no {}, so nothing was exported", self.name()));
        match self {
            Self::Selection => match picks.document(analysed) {
                Some(document) => written(&document, form),
                None if picks.is_empty() && !analysed.is_edited_here => Err(nothing()),
                None if form == Form::Json => {
                    Ok(format!("{:#}\n", picks.unfinished_document(analysed)))
                }
                None => Err(Failure::Refused(
                    "with no picks, only a .json holds the edits and the nodes ruled out".into(),
                )),
            },
            Self::Ranking => {
                let nodes = analysis.answer_rank(analysed.objective, usize::MAX)?;
                text_of(
                    analysis,
                    nodes.map(|nodes| Rank { objective: analysed.objective, nodes }),
                    form,
                )
            }
            Self::Alike(id) => {
                let (graph, nodes) = (analysed.graph(), analysis.answer_near(id, usize::MAX)?);
                let label = graph.index_of(id).map_or(&**id, |node| graph.label(node)).into();
                text_of(analysis, nodes.map(|nodes| Near { id: id.clone(), label, nodes }), form)
            }
            Self::Communities => {
                text_of(analysis, analysis.answer_communities(&CommunityOptions::new())?, form)
            }
            Self::Links => text_of(analysis, analysis.answer_arcs(usize::MAX)?, form),
            Self::WhatIf => text_of(
                analysis,
                reliability::what_if(analysed, progress)?.map(|it| Outcome::new(it, None)),
                form,
            ),
            Self::Graph => {
                let ids = picks.steps().iter().map(|step| analysed.graph().id(step.node));
                let export = analysis
                    .answer_export(&ids.fold(ExportOptions::new(), ExportOptions::pick))?
                    .value;
                collected(|out| {
                    if form == Form::Gexf {
                        export.write_gexf(out)
                    } else {
                        export.write_graphml(out)
                    }
                })
            }
            Self::Ends => Err(nothing()),
        }
    }
}

pub(super) fn text_of(
    analysis: &Analysis,
    body: crate::api::Answer<impl Tabular>,
    form: Form,
) -> Result<String, Failure> {
    written(&Document::of(analysis.network(), body), form)
}

fn written(document: &Document<impl Tabular>, form: Form) -> Result<String, Failure> {
    collected(|out| document.write(form, Style::default(), out))
}

fn collected(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> Result<String, Failure> {
    let mut text = Vec::new();
    write(&mut text).map_err(|error| Failure::Failed(error.to_string()))?;
    Ok(String::from_utf8_lossy(&text).into_owned())
}
