//! Standard error: notes, errors and the progress bar. A failure to write there is ignored.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::interrupt;
use crate::api::Warning;
use crate::message::Message;
use crate::progress::Progress;
use crate::report::text::{self, printable};

/// Shorter work shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(100);
const BAR: usize = 24;
const ERASE_LINE: &str = "\r\x1b[K";

/// The progress bar, whose lock also keeps messages whole. `indicatif` pads its bar to the last
/// column, so the terminal's echo of Ctrl-C wraps, and the bar is left on the screen.
struct Bar {
    /// The line that is on the screen.
    shown: String,
    finished: bool,
}

fn bar() -> MutexGuard<'static, Bar> {
    static BAR: Mutex<Bar> = Mutex::new(Bar { shown: String::new(), finished: false });
    BAR.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Bar {
    /// Writes `text` in place of the bar.
    fn replace(&mut self, text: &str) {
        let erase = if std::mem::take(&mut self.shown).is_empty() { "" } else { ERASE_LINE };
        let _ = io::stderr().write_all([erase, text].concat().as_bytes());
    }
}

/// Whether `stream` is a terminal that understands escape sequences.
pub(super) fn is_capable(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

pub(super) fn takes_colour(stream: &impl IsTerminal) -> bool {
    is_capable(stream) && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

pub(super) fn warning(warning: &Warning) {
    say("warning:", "1;33", &printable(warning.message()));
}

pub(super) fn note(note: &Message) {
    say("note:", "2", &printable(&note.to_string()));
}

/// Reports the failure that ends the program. Further lines of `message` are indented.
pub(super) fn error(message: &str) {
    hide_progress();
    say("error:", "1;31", &message.lines().map(printable).collect::<Vec<_>>().join("\n  "));
}

/// Adds printable `lines` to an error.
pub(super) fn below_error(lines: &str) {
    if !lines.is_empty() {
        bar().replace(&format!("{lines}\n"));
    }
}

fn say(kind: &str, colour: &str, message: &str) {
    let line = if takes_colour(&io::stderr()) {
        format!("\x1b[{colour}m{kind}\x1b[0m {message}\n")
    } else {
        format!("{kind} {message}\n")
    };
    bar().replace(&line);
}

/// On a terminal, shows `progress` once the work has taken a while, until [`hide_progress`].
pub(super) fn show_progress(progress: &Progress) {
    if is_capable(&io::stderr()) {
        let progress = progress.clone();
        // The work can do without its bar.
        let _ = std::thread::Builder::new().spawn(move || keep_drawing(&progress));
    }
}

/// Erases the bar for good.
pub(super) fn hide_progress() {
    let mut bar = bar();
    bar.finished = true;
    bar.replace("");
}

/// Erases the line that the bar may be on, with no lock and no allocation.
pub(super) fn erase_progress_now() {
    if io::stderr().is_terminal() {
        let _ = io::stderr().write_all(ERASE_LINE.as_bytes());
    }
}

fn keep_drawing(progress: &Progress) {
    let start = Instant::now();
    std::thread::sleep(PATIENCE);
    interrupt::tidy_up_on_signal();
    loop {
        let columns = terminal_size::terminal_size_of(io::stderr()).map_or(80, |size| size.0.0);
        let line = progress_line(progress.phase(), progress.fraction(), start.elapsed());
        let line = text::fit(&line, usize::from(columns).saturating_sub(1), "");
        let mut bar = bar();
        if bar.finished {
            return;
        }
        if bar.shown != line {
            bar.replace(&line);
            bar.shown = line.into_owned();
        }
        drop(bar);
        std::thread::sleep(REDRAW);
    }
}

/// The clock, the bar and the phase.
pub(crate) fn progress_line(phase: &str, fraction: Option<f64>, elapsed: Duration) -> String {
    let seconds = elapsed.as_secs();
    let clock = format!("{}:{:02}", seconds / 60, seconds % 60);
    match fraction {
        Some(fraction) => {
            let done = "#".repeat((fraction * BAR as f64) as usize);
            format!("{clock} [{done:-<BAR$}] {:3}% {phase}", (fraction * 100.0) as u32)
        }
        None => {
            // A block that sweeps to and fro shows that work of unknown length is alive.
            let place = (elapsed.as_millis() / REDRAW.as_millis()) as usize % (2 * (BAR - 3));
            let sweep = "-".repeat(place.min(2 * (BAR - 3) - place)) + "###";
            format!("{clock} [{sweep:-<BAR$}]      {phase}")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bar_keeps_its_width() {
        let line = progress_line("Factoring", Some(0.5), Duration::from_secs(61));
        assert_eq!(line, "1:01 [############------------]  50% Factoring");
        for tenths in 0..100 {
            assert_eq!(progress_line("Factoring", None, REDRAW * tenths).len(), line.len());
        }
    }
}
