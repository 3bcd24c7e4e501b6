//! An answer together with what must be said about it.

use super::{Analysis, Error, Failure};
use crate::message::{Message, Warning};

/// What a question gave. Its warnings and notes are about this answer, and about no other.
#[derive(Clone, Debug)]
pub(crate) struct Answer<T> {
    pub(crate) value: T,
    /// Whether any of it was sampled or solved by iteration.
    pub(crate) is_estimated: bool,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) notes: Vec<Message>,
}

/// What every question returns to a front end.
pub(crate) type Answered<T> = Result<Answer<T>, Failure>;

impl<T> Answer<T> {
    pub(crate) fn exact(value: T) -> Self {
        Self { value, is_estimated: false, warnings: Vec::new(), notes: Vec::new() }
    }

    pub(crate) fn map<U>(self, change: impl FnOnce(T) -> U) -> Answer<U> {
        let Self { value, is_estimated, warnings, notes } = self;
        Answer { value: change(value), is_estimated, warnings, notes }
    }

    /// Adds those of `warnings` that it does not have yet.
    pub(super) fn warn(mut self, warnings: impl IntoIterator<Item = Warning>) -> Self {
        add_new(&mut self.warnings, warnings);
        self
    }

    pub(super) fn note(mut self, notes: impl IntoIterator<Item = Message>) -> Self {
        self.notes.extend(notes);
        self
    }

    /// Takes on what is said of `part`, which went into it.
    pub(super) fn with_remarks_of<U>(self, part: &Answer<U>) -> Self {
        let notes: Vec<Message> =
            part.notes.iter().filter(|it| !self.notes.contains(it)).cloned().collect();
        self.estimated_if(part.is_estimated).warn(part.warnings.iter().cloned()).note(notes)
    }

    /// Marks it as an estimate if some further part of the work `was_estimated`.
    pub(super) fn estimated_if(self, was_estimated: bool) -> Self {
        Self { is_estimated: self.is_estimated || was_estimated, ..self }
    }
}

impl Answer<()> {
    /// The value of `part`. What is said of it is taken on.
    pub(super) fn take<T>(&mut self, part: Answer<T>) -> T {
        *self = self.clone().with_remarks_of(&part);
        part.value
    }
}

/// What the answers so far have had to say, for the public methods, which return bare values.
#[derive(Default)]
pub(super) struct AnswerLog {
    is_estimated: bool,
    warnings: Vec<Warning>,
}

impl Analysis {
    /// Whether the answers so far are estimates. Even if an estimate would do, they are exact where
    /// that is as cheap.
    pub fn is_estimated(&self) -> bool {
        self.is_sampled() || self.log().is_estimated
    }

    /// What is doubtful about the answers so far, such as wide error bars.
    pub fn warnings(&self) -> Vec<Warning> {
        self.log().warnings.clone()
    }

    /// `value`, which was computed from this analysis's factors.
    pub(super) fn answer<T>(&self, value: T) -> Answer<T> {
        Answer::exact(value).estimated_if(self.is_sampled())
    }

    /// An answer as the public methods give it. The rest goes to [`warnings`](Self::warnings).
    pub(super) fn logged<T>(&self, answered: Answered<T>) -> Result<T, Error> {
        let answer = answered?;
        let mut log = self.log();
        log.is_estimated |= answer.is_estimated;
        add_new(&mut log.warnings, answer.warnings);
        Ok(answer.value)
    }
}

fn add_new(known: &mut Vec<Warning>, warnings: impl IntoIterator<Item = Warning>) {
    for warning in warnings {
        if !known.contains(&warning) {
            known.push(warning);
        }
    }
}
