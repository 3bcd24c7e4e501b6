//! The rules on weights, direction and repeats. Every format hands its nodes and links to this.

mod direction;
mod doubts;
mod finish;
mod links;
mod nodes;
mod probabilities;
mod unused;
mod weight_choice;
mod weights;

pub(super) use direction::Direction;
pub(super) use finish::{Collected, Reading};
pub(super) use links::Collector;
pub(super) use unused::UnusedField;
