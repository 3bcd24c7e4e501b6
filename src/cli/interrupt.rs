//! Ctrl-C and its kin. They end the program at once; a handler is needed only to tidy up first.

/// From now on a fatal signal removes unfinished files and the progress bar, and then takes its course.
#[cfg(unix)]
pub(super) fn tidy_up_on_signal() {
    use std::io::IsTerminal;

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    static INSTALLED: std::sync::Once = std::sync::Once::new();
    INSTALLED.call_once(|| {
        // `nohup` takes standard error off the terminal, and its SIGHUP must stay ignored.
        let hang_up = std::io::stderr().is_terminal().then_some(SIGHUP);
        let wanted = [SIGINT, SIGTERM].into_iter().chain(hang_up);
        let (ready, installed) = std::sync::mpsc::channel::<()>();
        // The thread registers the signals itself: if it cannot start, they keep their default.
        let _ = std::thread::Builder::new().spawn(move || {
            let signals = signal_hook::iterator::Signals::new(wanted);
            drop(ready);
            if let Some(signal) = signals.ok().and_then(|mut signals| signals.forever().next()) {
                crate::report::file::discard_unfinished(|| {
                    super::console::hide_progress();
                    let _ = signal_hook::low_level::emulate_default_handler(signal);
                });
            }
        });
        let _ = installed.recv();
    });
}

#[cfg(not(unix))]
pub(super) fn tidy_up_on_signal() {}
