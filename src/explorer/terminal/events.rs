//! Keys, signals and hang-ups, each watched by a thread that sleeps until there is one.

use std::sync::mpsc::Sender;
use std::{io, thread};

use crossterm::event::{self, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::window;
use crate::explorer::state::Exit;
use crate::explorer::update::Event;
use crate::process;

/// The stack of a thread that only waits. `ulimit -v` counts a stack in full, used or not.
const STACK_BYTES: usize = 256 << 10;

fn watcher(name: &str) -> thread::Builder {
    process::thread_with_stack(name, STACK_BYTES)
}

/// Starts the threads. None is ever joined: after a hang-up, crossterm's reader never returns.
pub(crate) fn listen(events: &Sender<Event>) -> io::Result<()> {
    #[cfg(unix)]
    unix::listen(events)?;
    let events = events.clone();
    watcher("keys").spawn(move || {
        let _ = std::panic::catch_unwind(|| read_keys(&events));
        let _ = events.send(Event::Exit(Exit::HungUp));
    })?;
    Ok(())
}

fn read_keys(events: &Sender<Event>) -> Option<()> {
    loop {
        match event::read().ok()? {
            event::Event::Key(key) if key.kind != KeyEventKind::Release => {
                for key in as_typed(key) {
                    events.send(Event::Key(key)).ok()?;
                }
            }
            event::Event::Paste(text) => events.send(Event::Paste(text)).ok()?,
            event::Event::Resize(..) => events.send(Event::Resize(window::size())).ok()?,
            event::Event::Key(_)
            | event::Event::Mouse(_)
            | event::Event::FocusGained
            | event::Event::FocusLost => {}
        }
    }
}

/// The keys that were pressed. A slow link delivers Esc and the next character together, which
/// reads as Alt; and Enter typed before we had the terminal arrives as Ctrl-J.
fn as_typed(mut key: KeyEvent) -> impl Iterator<Item = KeyEvent> {
    let escaped = cfg!(unix)
        && key.modifiers.contains(KeyModifiers::ALT)
        && matches!(key.code, KeyCode::Char(_) | KeyCode::Enter | KeyCode::Tab);
    if escaped {
        key.modifiers.remove(KeyModifiers::ALT);
    }
    if (key.code, key.modifiers) == (KeyCode::Char('j'), KeyModifiers::CONTROL) {
        key = KeyCode::Enter.into();
    }
    escaped.then(|| KeyCode::Esc.into()).into_iter().chain([key])
}

/// Ends the process as `signal` would have, so that its parent sees why.
pub(crate) fn die_by(signal: i32) {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal);
}

/// Stops the whole job, as Ctrl-Z does, and returns when it is continued. False if it cannot be.
pub(super) fn stop() -> bool {
    #[cfg(unix)]
    return unix::stop();
    #[cfg(not(unix))]
    false
}

#[cfg(unix)]
mod unix {
    use rustix::event::{PollFd, PollFlags, poll};
    use rustix::process::{Signal, getpgrp, getsid, kill_current_process_group};
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGXFSZ};
    use signal_hook::iterator::Signals;

    use super::*;
    use crate::report::file::discard_unfinished;

    /// An event loop that has not obeyed a fatal signal by now is stuck writing to a stalled line.
    const STALLED: std::time::Duration = std::time::Duration::from_secs(5);

    pub(super) fn listen(events: &Sender<Event>) -> io::Result<()> {
        // A signal that was ignored at the start, as under `nohup`, stays ignored.
        let stopping = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP];
        let stopping = stopping.into_iter().filter(|&signal| !process::is_ignored(signal));
        let mut signals = Signals::new(stopping.chain([SIGCONT, SIGXFSZ]))?;
        let (on_signal, on_hang_up) = (events.clone(), events.clone());
        watcher("signals").spawn(move || {
            // Caught, a limit on file size fails the write, which says so, and spares the explorer.
            for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
                let _ = on_signal.send(match signal {
                    SIGTSTP => Event::Suspend,
                    // The window may have changed while we were stopped.
                    SIGCONT => Event::Resize(window::size()),
                    _ => Event::Exit(Exit::Signal(signal)),
                });
                if ![SIGTSTP, SIGCONT].contains(&signal) {
                    thread::sleep(STALLED);
                    let _ = crossterm::terminal::disable_raw_mode();
                    discard_unfinished(|| die_by(signal));
                }
            }
        })?;
        // SIGHUP goes to the session's leader, which may never pass it on.
        watcher("hang-up").spawn(move || {
            if hangs_up() {
                let _ = on_hang_up.send(Event::Exit(Exit::HungUp));
            }
        })?;
        Ok(())
    }

    /// Sleeps until the terminal is gone. False where the system cannot watch a terminal.
    fn hangs_up() -> bool {
        let stdout = io::stdout();
        let mut watched = [PollFd::new(&stdout, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        watched[0].revents().intersects(PollFlags::HUP | PollFlags::ERR)
    }

    pub(super) fn stop() -> bool {
        // As in `ssh -t host ohmscope`, where there is no shell that could continue us.
        let leads_session = getsid(None).is_ok_and(|session| session == getpgrp());
        !leads_session && kill_current_process_group(Signal::STOP).is_ok()
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn keys_that_a_link_ran_together_come_apart() {
        let codes = |code, modifiers| {
            as_typed(KeyEvent::new(code, modifiers)).map(|key| key.code).collect::<Vec<_>>()
        };
        let q = KeyCode::Char('q');
        assert_eq!(codes(q, KeyModifiers::ALT), [KeyCode::Esc, q]);
        assert_eq!(codes(KeyCode::Char('j'), KeyModifiers::CONTROL), [KeyCode::Enter]);
    }
}
