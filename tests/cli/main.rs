//! The commands, run as a user would run them.

#[cfg(unix)]
mod advice;
mod contract;
mod documents;
mod estimates;
#[cfg(unix)]
mod examples;
mod export;
mod failures;
mod flow;
mod generate;
mod imports;
#[cfg(unix)]
mod inputs;
mod layers;
mod library;
mod map;
mod matrix;
#[cfg(target_os = "linux")]
mod memory;
mod names;
#[cfg(unix)]
mod process;
#[cfg(unix)]
mod progress;
#[cfg(target_os = "linux")]
mod reading;
mod sandbox;
mod sets;
mod structure;
mod walks;
