//! What can lie over the panes.

use tui_input::Input;

use crate::explorer::jobs::{Change, MapPicture, Role, Save, Subject, WalkSettings, Window};

/// Something that takes the keyboard until it is closed.
pub(crate) enum Dialog {
    Help { page: HelpPage, scroll: usize },
    Components { row: usize },
    Settings(SettingsForm),
    WhatIf { offers: Vec<(String, Proposal)>, row: usize },
    Prompt(Prompt),
    Question(Question),
}

/// A wide screen shows both at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HelpPage {
    Keys,
    Glossary,
}

/// The settings as they will be if the user accepts them.
pub(crate) struct SettingsForm {
    pub(crate) row: usize,
    pub(crate) walk: WalkSettings,
    pub(crate) grouping: Option<usize>,
}

/// A row of the settings dialog.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    Objective,
    Teleport,
    Demand,
    Grouping,
    Weight,
    Meaning,
    Direction,
    Numbers,
}

impl Setting {
    pub(crate) const ALL: [Self; 8] = [
        Self::Objective,
        Self::Teleport,
        Self::Demand,
        Self::Grouping,
        Self::Weight,
        Self::Meaning,
        Self::Direction,
        Self::Numbers,
    ];
}

/// Something that the what-if dialog offers.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Proposal {
    Ready(Change),
    /// A link between the nodes with these ids, which still needs its weight.
    Link(String, String),
}

/// A line of text being typed.
pub(crate) struct Prompt {
    pub(crate) purpose: Purpose,
    pub(crate) input: Input,
    /// The text is still the one offered, so typing replaces it.
    pub(crate) untouched: bool,
    /// Why the last Enter was not accepted.
    pub(crate) problem: Option<String>,
}

/// What a prompt asks for.
#[derive(Clone, Debug)]
pub(crate) enum Purpose {
    Search,
    RunTo,
    /// A condition, or for a mark also a node. The offers are for the text that was last typed, and
    /// one of them may be chosen.
    Nodes {
        role: Role,
        typed: String,
        chosen: Option<usize>,
    },
    /// The name of an action, and which of those that match is chosen.
    Command(usize),
    Weight(String, String),
    /// All that could be exported, and which of it is.
    Export(Vec<Subject>, usize),
    Heatmap(Window),
    Map(MapPicture),
}

/// Something to answer with yes or no.
pub(crate) enum Question {
    Quit,
    /// Open the component in this place, though the work on this one cannot be kept?
    LeaveComponent(usize),
    Overwrite(Save),
}

/// A paragraph that the next key takes away. It never swallows a key that was typed ahead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Notice {
    /// A selection was kept from last time.
    Offer,
    /// The work cannot be kept on the disk.
    Unkept,
    /// Much of the input is left out, and there are ways to see all of it.
    WholeGraph,
    Warning(String),
    Failure(String),
}

impl Prompt {
    pub(crate) fn new(purpose: Purpose, suggestion: String) -> Self {
        Self { purpose, input: Input::new(suggestion), untouched: true, problem: None }
    }
}
