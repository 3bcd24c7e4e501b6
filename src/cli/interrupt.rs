//! Ctrl-C and its kin. They end the program at once; a handler is needed only to tidy up first.

/// From now on a fatal signal removes unfinished files and the progress bar, and then takes its
/// course. A limit on file size fails the write instead, with a message.
#[cfg(unix)]
pub(super) fn tidy_up_on_signal() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    use signal_hook::iterator::Signals;

    static INSTALLED: std::sync::Once = std::sync::Once::new();
    INSTALLED.call_once(|| {
        // What `nohup` or a shell's `&` has set to be ignored must stay so.
        let fatal = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ].into_iter();
        let wanted: Vec<i32> =
            fatal.filter(|&signal| !crate::process::is_ignored(signal)).collect();
        let (ready, installed) = std::sync::mpsc::channel::<()>();
        // The thread registers the signals itself: if it cannot start, they keep their default.
        let _ = std::thread::Builder::new().spawn(move || {
            let Ok(mut signals) = Signals::new(wanted) else { return };
            drop(ready);
            if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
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
