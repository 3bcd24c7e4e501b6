//! A job of either kind, and the messages that it sends.

use std::sync::Arc;

use super::failure::{Failure, catch_panic};
use super::operations::{News, Operation};
use super::query::{AnyAnswer, AnyQuery, Cost, Scene, Task, View};
use super::runner::OperationRunner;
use crate::progress::Progress;

/// Names one job, so that a message from a job that was replaced can be told from a live one.
/// Later jobs have higher numbers.
pub(crate) type Ticket = u64;

/// A piece of work.
pub(crate) enum BackgroundJob {
    Operation(Operation),
    Query(Scene, Arc<dyn AnyQuery>),
}

/// Names a worker thread: the one for all operations, or the one for a type of query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Lane {
    Operations,
    View(View),
}

/// What a job sends to the event loop. The last message of every job is `Finished`.
pub(crate) enum Message {
    News(News),
    /// A later answer from the same job replaces an earlier one.
    Answer(AnyAnswer),
    Finished(Result<(), Failure>),
}

impl BackgroundJob {
    pub(super) fn lane(&self) -> Lane {
        match self {
            Self::Operation(_) => Lane::Operations,
            Self::Query(_, query) => Lane::View(query.view()),
        }
    }

    /// What the job is for, in words for the status line.
    pub(super) fn title(&self) -> &'static str {
        match self {
            Self::Operation(operation) => operation.title(),
            Self::Query(_, query) => query.doing(),
        }
    }

    /// Does the work on this thread. A panic is a failure like any other.
    pub(crate) fn run(
        self,
        runner: &mut OperationRunner,
        progress: &Progress,
        send: &mut dyn FnMut(Message),
    ) {
        let outcome = catch_panic(|| match self {
            Self::Operation(operation) => {
                runner.run(operation, progress, &mut |news| send(Message::News(news)))
            }
            Self::Query(scene, query) => {
                let _turn = match query.cost() {
                    Cost::Trivial => None,
                    Cost::Moderate | Cost::Expensive => {
                        Some(scene.opened.memory.take_turn(progress)?)
                    }
                };
                let task = Task { scene: &scene, progress };
                let answer = query.run(&task, &mut |rough| send(Message::Answer(rough)))?;
                send(Message::Answer(answer));
                Ok(())
            }
        });
        send(Message::Finished(outcome));
    }
}
