//! What a view is: a question that is answered on a worker thread, and whose answer a pane draws.
//!
//! To add a view, implement [`Query`] for a type that holds the question's parameters, and ask for
//! it in `update/requests.rs`. A pane reads the answer with `views.answer::<ThatType>()`.

use std::any::{Any, TypeId};
use std::sync::{Arc, PoisonError};

use super::analysed::AnalysedGraph;
use super::failure::Failure;
use super::opened::Opened;
use super::trips::Trips;
use crate::api::Analysis;
use crate::progress::Progress;
use crate::report::saved::RouteMarks;

/// A question whose answer depends only on the open graph and on the question's own fields.
///
/// Each type has one slot in the state and one thread, so a new question replaces the last of its
/// type, and a slow heatmap does not hold up a search.
pub(crate) trait Query: PartialEq + Send + Sync + Sized + 'static {
    type Answer: Send + Sync + 'static;

    /// What the status line says while it runs. It is empty for work that nobody waits for.
    const DOING: &'static str;
    const COST: Cost;

    /// Works out the answer. A slow query can first show rough answers through `preview`.
    fn answer(&self, task: &Task, preview: Preview<Self>) -> Result<Self::Answer, Failure>;
}

pub(crate) type Preview<'a, Q> = &'a mut dyn FnMut(<Q as Query>::Answer);

/// How expensive a query is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cost {
    /// It solves nothing. Esc does not stop it, and it never waits for memory.
    Trivial,
    /// It takes a few solves. Its answer is dropped when no pane shows it.
    Moderate,
    /// Its answer is kept while its pane is hidden, in case the same question comes back.
    Expensive,
}

/// The graph that a job works on.
#[derive(Clone)]
pub(crate) struct Scene {
    pub(crate) opened: Arc<Opened>,
    /// `None` until the graph is factored, and if that is refused.
    pub(crate) analysed: Option<Arc<AnalysedGraph>>,
}

/// What a running job is given.
pub(crate) struct Task<'a> {
    pub(crate) scene: &'a Scene,
    pub(crate) progress: &'a Progress,
}

impl Task<'_> {
    pub(crate) fn analysed(&self) -> Result<&Arc<AnalysedGraph>, Failure> {
        self.scene.analysed.as_ref().ok_or_else(Failure::not_analysed)
    }

    /// The library's analysis of the factored graph, which reports to this job's progress.
    pub(crate) fn analysis(&self) -> Result<Analysis, Failure> {
        Ok(self.analysed()?.analysis.clone().progress(self.progress))
    }

    /// The trips between `marks`. Several lists show the same trips, so the latest are remembered.
    pub(crate) fn trips(&self, marks: &RouteMarks) -> Result<Arc<Trips>, Failure> {
        let Opened { network, memory, latest_trips, .. } = &*self.scene.opened;
        let latest = || latest_trips.lock().unwrap_or_else(PoisonError::into_inner);
        let known = latest().take().filter(|trips| trips.marks == *marks);
        let trips =
            known.map_or_else(|| Trips::follow(network, memory, marks, self.progress), Ok)?;
        *latest() = Some(Arc::clone(&trips));
        Ok(trips)
    }

    /// Does `work`. Some work factors a second graph, and may not fit beside the open graph's
    /// factors. So if it is refused for lack of memory, this frees those and tries once more.
    pub(crate) fn making_room<T>(
        &self,
        mut work: impl FnMut() -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        match (work(), &self.scene.analysed) {
            (Err(Failure::Memory(_)), Some(analysed)) => {
                analysed.analysis.release_factors();
                work()
            }
            (outcome, _) => outcome,
        }
    }
}

/// Something that several threads hold. Two are equal if they are the same one, so a query can have
/// another's answer among its fields.
pub(crate) struct Shared<T: ?Sized>(pub(crate) Arc<T>);

impl<T: ?Sized> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T: ?Sized> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// Names one type of query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct View(TypeId);

impl View {
    pub(crate) fn of<Q: Query>() -> Self {
        Self(TypeId::of::<Q>())
    }
}

/// The answer to a query of any type.
pub(crate) type AnyAnswer = Arc<dyn Any + Send + Sync>;

/// A query of any type, as the state stores it and the workers run it.
pub(crate) trait AnyQuery: Any + Send + Sync {
    fn view(&self) -> View;
    fn doing(&self) -> &'static str;
    fn cost(&self) -> Cost;
    fn is_same_as(&self, other: &dyn AnyQuery) -> bool;
    fn run(&self, task: &Task, preview: &mut dyn FnMut(AnyAnswer)) -> Result<AnyAnswer, Failure>;
}

impl<Q: Query> AnyQuery for Q {
    fn view(&self) -> View {
        View::of::<Q>()
    }

    fn doing(&self) -> &'static str {
        Q::DOING
    }

    fn cost(&self) -> Cost {
        Q::COST
    }

    fn is_same_as(&self, other: &dyn AnyQuery) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }

    fn run(&self, task: &Task, preview: &mut dyn FnMut(AnyAnswer)) -> Result<AnyAnswer, Failure> {
        task.progress.check()?;
        let answer =
            task.making_room(|| self.answer(task, &mut |rough| preview(Arc::new(rough))))?;
        Ok(Arc::new(answer))
    }
}
