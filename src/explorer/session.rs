//! The event loop: it waits, dispatches and draws, and never computes.

use std::io;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use super::jobs::Workers;
use super::panes;
use super::state::{Effect, Exit, State};
use super::terminal::{self, Terminal};
use super::update::{Event, update};

/// How often progress is shown while a job runs. When none does, the loop sleeps.
const TICK: Duration = Duration::from_millis(100);
/// A job that is over sooner than this is never shown as running.
const NOTICEABLE: Duration = Duration::from_millis(200);
/// How long a frame waits for the jobs that a key started. Quick answers then share its bytes.
const GRACE: Duration = Duration::from_millis(5);
/// After this long with no key, the picks are taken to be at rest, and their bound is tightened.
const REST: Duration = Duration::from_millis(700);

/// How long the way out waits for files that are being written.
const LAST_WRITES: Duration = Duration::from_secs(2);

struct Session<'a> {
    state: &'a mut State,
    terminal: Terminal,
    workers: Workers,
    events: Receiver<Event>,
    /// The time until which the next frame is held back for answers.
    grace: Instant,
}

/// Runs until `state` says why it ended. The terminal is given back before this returns.
pub(super) fn run(state: &mut State) -> io::Result<()> {
    let (sender, events) = mpsc::channel();
    let terminal = Terminal::open()?;
    terminal::listen(&sender)?;
    let workers = Workers::new(move |ticket, message| {
        let _ = sender.send(Event::Job(ticket, message));
    });
    let mut session = Session { state, terminal, workers, events, grace: Instant::now() };
    session.draw()?;
    session.dispatch(Event::Start)?;
    session.serve()?;
    session.finish()
}

impl Session<'_> {
    fn serve(&mut self) -> io::Result<()> {
        let mut ticked = Instant::now();
        while self.state.exit.is_none() {
            let event = if self.state.is_busy() {
                self.receive_by(ticked + TICK)
            } else if self.state.awaits_rest() {
                self.receive_by(Instant::now() + REST).or(Some(Event::Rested))
            } else {
                self.events.recv().ok()
            };
            event.map_or(Ok(()), |event| self.dispatch(event))?;
            self.drain()?;
            if ticked.elapsed() >= TICK {
                ticked = Instant::now();
                self.dispatch(Event::Tick(self.workers.activity(NOTICEABLE)))?;
            }
            self.draw()?;
        }
        Ok(())
    }

    /// Takes what else has arrived, so that a burst of keys costs one frame.
    fn drain(&mut self) -> io::Result<()> {
        let started = Instant::now();
        while started.elapsed() < TICK && self.state.exit.is_none() {
            let patience = if self.state.is_busy() { self.grace } else { started };
            let Some(event) = self.receive_by(patience.min(started + GRACE)) else { break };
            self.dispatch(event)?;
        }
        Ok(())
    }

    fn finish(mut self) -> io::Result<()> {
        let deadline = Instant::now() + LAST_WRITES;
        while self.state.is_writing()
            && Instant::now() < deadline
            && let Some(event) = self.receive_by(deadline)
        {
            self.dispatch(event)?;
        }
        Ok(())
    }

    fn receive_by(&self, deadline: Instant) -> Option<Event> {
        self.events.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok()
    }

    fn dispatch(&mut self, event: Event) -> io::Result<()> {
        for effect in update(self.state, event) {
            match effect {
                Effect::Submit(ticket, job) => {
                    self.grace = Instant::now() + GRACE;
                    self.workers.submit(ticket, job);
                }
                Effect::Cancel(ticket) => self.workers.cancel(ticket),
                Effect::Repaint => self.terminal.repaint(),
                Effect::Copy(text) => {
                    let written = self.terminal.copy(&text);
                    self.survive(written)?;
                }
                Effect::Suspend => match self.terminal.suspend() {
                    Ok(false) => self.dispatch(Event::CannotSuspend)?,
                    taken => self.survive(taken.map(drop))?,
                },
            }
        }
        Ok(())
    }

    fn draw(&mut self) -> io::Result<()> {
        let written = self.terminal.draw(panes::draw(self.state));
        self.survive(written)
    }

    /// A terminal that takes no more bytes has hung up, and the selection must still be kept.
    fn survive(&mut self, written: io::Result<()>) -> io::Result<()> {
        written.or_else(|_| self.dispatch(Event::Exit(Exit::HungUp)))
    }
}
