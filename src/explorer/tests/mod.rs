//! Tests that press keys and read the screen, with the jobs run on the test's own thread.

mod changes;
mod estimates;
mod exports;
mod filter;
mod kept;
mod lists;
mod map;
mod random;
mod routes;
mod screens;
mod script;
mod selection;
mod typeahead;
mod views;

use std::collections::VecDeque;
use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Size;
use tempfile::TempDir;

use self::script::*;
use super::jobs::{
    Activity, BackgroundJob, Failure, KeptFolder, Load, Memory, Message, OperationRunner, Ticket,
};
use super::state::{Effect, Exit, Exploration, State};
use super::theme::Theme;
use super::update::{Event, update};
use super::{ColorChoice, panes};
use crate::api::Source;
use crate::progress::Progress;
use crate::report::text::width;

/// From a dense inverse of the example's Laplacian.
const GREEDY: [&str; 4] = ["Kingsmere", "Highcairn", "Sunwell", "Eelmarket"];
const TWO_COMPONENTS: &str = "source,target\na,b\nb,c\nc,a\nc,x\nx,y\ny,x\ny,sink\n";

/// An explorer without a terminal, whose jobs run only when a test lets them.
struct Driver {
    state: State,
    runner: OperationRunner,
    jobs: VecDeque<(Ticket, BackgroundJob, Progress)>,
    clipboard: String,
    folder: TempDir,
}

impl Driver {
    /// Set up for a file with this text, or for the example, but not started.
    fn new(edges: Option<&str>, (width, height): (u16, u16)) -> Self {
        let folder = TempDir::new().unwrap();
        let source = edges.map_or(Source::Example, |edges| {
            std::fs::write(folder.path().join("edges.csv"), edges).unwrap();
            Source::Path(folder.path().join("edges.csv"))
        });
        let kept_folder = KeptFolder(Some(folder.path().join("state")));
        let load = Load {
            source,
            options: Default::default(),
            selection: None,
            objective: None,
            memory: Memory::new(None),
            kept_folder,
        };
        let theme = Theme::new(ColorChoice::Never, false, |_| None);
        let state = State::new(load, theme, Size::new(width, height));
        Self {
            state,
            runner: OperationRunner::default(),
            jobs: VecDeque::new(),
            clipboard: String::new(),
            folder,
        }
    }

    fn start(mut self) -> Self {
        self.send(Event::Start);
        self.finish_jobs();
        self
    }

    /// The example, with the reading of the graph asked for and not yet done.
    fn loading(size: (u16, u16)) -> Self {
        let mut driver = Self::new(None, size);
        driver.send(Event::Start);
        driver
    }

    fn example() -> Self {
        Self::new(None, (160, 45)).start()
    }

    fn send(&mut self, event: Event) {
        for effect in update(&mut self.state, event) {
            match effect {
                Effect::Submit(ticket, job) => self.jobs.push_back((ticket, job, Progress::new())),
                Effect::Cancel(ticket) => self.cancel(ticket),
                Effect::Copy(text) => self.clipboard = text,
                Effect::Suspend | Effect::Repaint => {}
            }
        }
    }

    fn cancel(&self, ticket: Ticket) {
        self.jobs.iter().filter(|it| it.0 == ticket).for_each(|it| it.2.cancel());
    }

    /// As when a job has run for long enough to show in the status line.
    fn show_a_job(&mut self) -> &mut Self {
        let elapsed = std::time::Duration::from_secs(1);
        self.send(Event::Tick(Some(Activity {
            title: "Working",
            phase: "",
            fraction: None,
            elapsed,
        })));
        self
    }

    fn run_job(&mut self, index: usize) {
        let (ticket, job, progress) = self.jobs.remove(index).unwrap();
        let mut messages = Vec::new();
        job.run(&mut self.runner, &progress, &mut |message| messages.push(message));
        for message in messages {
            if let Message::Finished(Err(Failure::Failed(cause))) = &message {
                assert!(!cause.contains("a bug in ohmscope"), "{cause}");
            }
            self.send(Event::Job(ticket, message));
        }
    }

    fn finish_jobs(&mut self) -> &mut Self {
        while !self.jobs.is_empty() {
            self.run_job(0);
        }
        self
    }

    /// Presses the keys before any job can answer.
    fn type_ahead(&mut self, steps: &[&str]) -> &mut Self {
        steps.concat().chars().for_each(|character| self.send(Event::Key(key(character))));
        self
    }

    /// Presses the keys as a patient user does.
    fn press(&mut self, steps: &[&str]) -> &mut Self {
        for character in steps.concat().chars() {
            self.send(Event::Key(key(character)));
            self.finish_jobs();
        }
        self
    }

    fn screen(&self) -> String {
        let frame = panes::draw(&self.state);
        let row = |cells: &[ratatui::buffer::Cell]| {
            let mut text = String::new();
            for (x, cell) in cells.iter().enumerate() {
                if width(&text) <= x {
                    text.push_str(cell.symbol());
                }
            }
            text.trim_end().to_owned()
        };
        frame.content.chunks(frame.area.width.into()).map(row).collect::<Vec<_>>().join("\n")
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "{text:?} is not on the screen:\n{screen}");
        self
    }

    fn exploration(&self) -> &Exploration {
        self.state.exploration().unwrap()
    }

    fn cursor(&self) -> String {
        self.exploration().analysed.name(self.exploration().cursor)
    }

    /// The rows of the list that shows, from the top.
    fn rows(&self) -> Vec<usize> {
        self.state.list().rows.as_ref().unwrap().order.items.to_vec()
    }

    fn members(&self) -> Vec<String> {
        self.exploration()
            .picks
            .steps()
            .iter()
            .map(|step| self.exploration().analysed.name(step.node))
            .collect()
    }

    fn file(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// What to type for a file in the test's folder.
    fn name_of(&self, name: &str) -> String {
        self.file(name).display().to_string()
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.file(name)).unwrap()
    }

    /// The export that the selection would give.
    fn export(&mut self) -> serde_json::Value {
        serde_json::from_str(&self.press(&[COPY]).clipboard).unwrap()
    }
}

fn key(character: char) -> KeyEvent {
    match character {
        '\r' => KeyCode::Enter.into(),
        '\t' => KeyCode::Tab.into(),
        '\x1b' => KeyCode::Esc.into(),
        '\x7f' => KeyCode::Backspace.into(),
        '\x01'..='\x1a' => {
            KeyEvent::new(KeyCode::Char((character as u8 + b'a' - 1).into()), KeyModifiers::CONTROL)
        }
        _ => KeyCode::Char(character).into(),
    }
}
