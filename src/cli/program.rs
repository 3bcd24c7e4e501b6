//! The `ohmscope` program as the host of its one command. It owns the process and the console.

use std::num::NonZeroUsize;

use color_eyre::Result;
use color_eyre::eyre::WrapErr;

use super::host::{Host, Opening};
use super::run::offer_of_estimate;
use super::{console, interrupt};
use crate::api::{Analysis, Network, Warning};
use crate::message::Message;
use crate::process;
use crate::progress::Progress;

#[derive(Default)]
pub(super) struct Program {
    progress: Progress,
}

impl Host for Program {
    fn progress(&self) -> &Progress {
        &self.progress
    }

    fn open(&self, opening: Opening) -> Result<Analysis> {
        let Opening { source, options, seed, threads, memory_limit } = opening;
        console::show_progress(&self.progress);
        let network = options.memory_limit(memory_limit).progress(&self.progress).open(source);
        let warnings = network.as_ref().map_or_else(|error| error.warnings(), Network::warnings);
        warnings.iter().for_each(console::warning);
        let network = network?;

        let threads = threads.or(process::threads_for(network.graph().arc_count()));
        // The main thread would only wait, so it is one of the workers.
        start_workers(threads, rayon::ThreadPoolBuilder::new().use_current_thread())?;
        let mut analysis = Analysis::new(&network)
            .seed(seed)
            .forewarning(|forecast| offer_of_estimate(forecast).iter().for_each(console::note))
            .progress(&self.progress);
        if let Some(bytes) = memory_limit {
            analysis = analysis.process_memory_limit(bytes);
        }
        Ok(analysis)
    }

    fn warn(&self, warning: &Warning) {
        console::warning(warning);
    }

    fn note(&self, note: &Message) {
        console::note(note);
    }

    fn prepare(&self, memory_limit: Option<u64>) {
        match memory_limit {
            Some(_) => process::obey_memory_limit(),
            None => process::keep_freed_memory(),
        }
    }

    fn before_writing(&self) {
        interrupt::tidy_up_on_signal();
    }
}

pub(super) fn start_workers(
    threads: Option<NonZeroUsize>,
    pool: rayon::ThreadPoolBuilder,
) -> Result<()> {
    process::start_workers(threads, pool).wrap_err("cannot start the threads; try --threads 1")
}
