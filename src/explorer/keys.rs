//! The one key table, behind dispatch, the footer, the help and `docs/keys.md`.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::action::HeatmapAction::*;
use super::action::ListAction::*;
use super::action::MapAction::*;
use super::action::OutputAction::*;
use super::action::ProcessAction::*;
use super::action::RouteAction::*;
use super::action::SelectionAction::*;
use super::action::{Action, Action as A, Motion};
use super::layout::Pane;
use crate::report::map::Direction;

/// What has the keyboard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Context {
    Ranking,
    /// One of the first pane's other lists.
    Table,
    Inspector,
    Heatmap,
    Map,
    Summary,
    Selection,
    Help,
    /// A dialog with rows to choose from.
    Menu,
    Form,
    Question,
    Prompt,
    /// The offer of kept work. A key that has no meaning here goes on to the pane.
    Offer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Key {
    Char(char),
    Ctrl(char),
    Named(KeyCode, &'static str),
}

/// One line of the help.
pub(super) struct Binding {
    pub(super) keys: &'static [(Key, Action)],
    pub(super) meaning: &'static str,
    /// What each key does by itself, where they do different things.
    each: &'static [&'static str],
    works_in: &'static [Context],
    hint: Option<Hint>,
}

/// A binding's entry in the footer.
#[derive(Clone, Copy)]
pub(super) struct Hint {
    pub(super) word: &'static str,
    /// How many of the binding's keys go with the word.
    keys: usize,
    /// A narrow footer drops the highest numbers first.
    pub(super) importance: usize,
    shown_in: &'static [Context],
}

use self::Context::*;
use self::Key::{Char, Ctrl, Named};

const ENTER: Key = Named(KeyCode::Enter, "Enter");
const TAB: Key = Named(KeyCode::Tab, "Tab");
const BACK_TAB: Key = Named(KeyCode::BackTab, "Shift-Tab");
const ESC: Key = Named(KeyCode::Esc, "Esc");
const PANES: &[Context] = &[Ranking, Table, Inspector, Heatmap, Map, Summary, Selection];
const LISTS: &[Context] =
    &[Ranking, Table, Inspector, Heatmap, Map, Summary, Selection, Help, Menu, Form];
const ALL_BUT_PROMPT: &[Context] =
    &[Ranking, Table, Inspector, Heatmap, Map, Summary, Selection, Help, Menu, Form, Question];
const ALL: &[Context] = &[
    Ranking, Table, Inspector, Heatmap, Map, Summary, Selection, Help, Menu, Form, Question, Prompt,
];

const fn bind(keys: &'static [(Key, Action)], meaning: &'static str) -> Binding {
    Binding { keys, meaning, each: &[], works_in: PANES, hint: None }
}

const fn go(code: KeyCode, name: &'static str, motion: Motion) -> (Key, Action) {
    (Named(code, name), A::Move(motion))
}

const fn vi(letter: char, motion: Motion) -> (Key, Action) {
    (Char(letter), A::Move(motion))
}

/// Every binding, under its heading.
#[rustfmt::skip]
pub(super) const TABLE: &[(&str, &[Binding])] = &[
    ("Looking", &[
        bind(&[go(KeyCode::Left, "←", Motion::Column(-1)), go(KeyCode::Right, "→", Motion::Column(1)), vi('h', Motion::Column(-1)), vi('l', Motion::Column(1))], "Another list of the pane").only(LISTS).hint_pair("lists", 1, &[Ranking, Table, Inspector, Selection]),
        bind(&[(ENTER, A::Open)], "Inspect the highlighted node, or list a community").only(&[Ranking, Table, Inspector, Heatmap, Map, Selection]).hint("inspect", 1, &[Ranking, Table, Inspector]),
        bind(&[(Char('/'), A::List(Search))], "Find a node by id, label or column, in the list that shows").hint("find", 1, &[Ranking, Table, Inspector, Heatmap, Map]),
        bind(&[(Char('n'), A::List(NextMatch(1))), (Char('N'), A::List(NextMatch(-1)))], "Next and previous match").each(&["Next match", "Previous match"]),
        bind(&[(Char('f'), A::Selection(Filter))], "Filter the lists and the picks, such as by country=France").hint("filter", 2, &[Ranking, Table, Selection]),
        bind(&[(Char('['), A::List(CycleSort(-1))), (Char(']'), A::List(CycleSort(1)))], "Sort by the previous or next column, and show it").hint_pair("sort", 3, &[Ranking, Table]).each(&["Sort by the previous column", "Sort by the next column"]),
        bind(&[(Char('s'), A::List(ReverseSort))], "Reverse the sort"),
        bind(&[(ENTER, A::Open)], "In the Summary, open another component").only(&[Summary]).hint("components", 1, &[Summary]),
    ]),
    ("Choosing a group", &[
        bind(&[(Char(' '), A::Selection(Step))], "Add the best next node, wherever the cursor is").hint("add best", 1, &[Ranking, Map, Summary, Selection]),
        bind(&[(Char('a'), A::Selection(Add))], "Add (pin) the highlighted node, or take it out").hint("add this", 2, &[Ranking, Inspector, Map, Selection]),
        bind(&[(Char('x'), A::Selection(Exclude))], "Rule the highlighted node out of the group, or allow it").hint("rule out", 5, &[Ranking, Inspector, Selection]),
        bind(&[(Char('r'), A::Selection(RunTo))], "Add the best nodes up to a size k; at the present size, pick afresh").hint("run to k", 3, &[Selection]),
        bind(&[(Char('O'), A::Selection(Optimise))], "Search for the optimum of this size").hint("optimum", 4, &[Selection]),
        bind(&[(Char('R'), A::Selection(Restore))], "Restore the work kept from last time"),
    ]),
    ("Routes", &[
        bind(&[(Char('F'), A::Route(MarkFrom))], "Routes from a node, or from those that meet a condition").hint("routes", 1, &[Ranking, Table, Inspector]),
        bind(&[(Char('T'), A::Route(MarkTo))], "Routes to a node, or to those that meet a condition"),
        bind(&[(Char('<'), A::Route(TurnGiveUp(-1))), (Char('>'), A::Route(TurnGiveUp(1)))], "Walks give up less or more often: more keeps to the shorter routes").each(&["Routes: give up less often, and allow longer ones", "Routes: give up more often, and keep to shorter ones"]),
    ]),
    ("Heatmap and map", &[
        bind(&[(Char('M'), A::Map(Toggle))], "Map of the nodes, picks and routes; again for the heatmap").hint("map", 1, PANES),
        bind(&[(Char('H'), A::Map(Pan(Direction::Left))), (Char('J'), A::Map(Pan(Direction::Down))), (Char('K'), A::Map(Pan(Direction::Up))), (Char('L'), A::Map(Pan(Direction::Right)))], "Pan the map left, down, up and right. So do the arrows at its edge").only(&[Map]).hint_all("pan", 3, &[Map]),
        bind(&[(Char('+'), A::Heatmap(Zoom(1))), (Char('-'), A::Heatmap(Zoom(-1)))], "Zoom in, down to single pairs or named nodes, and out").hint_pair("zoom", 1, &[Heatmap, Map]).each(&["Zoom the heatmap or the map in", "Zoom the heatmap or the map out"]),
        bind(&[(Char('='), A::Heatmap(ZoomToFit))], "Fit the whole graph"),
        bind(&[(Char('m'), A::Heatmap(CycleMeasure))], "Next measure of the heatmap, or next colours of the map").hint("measure", 1, &[Heatmap, Map]),
        bind(&[(Char('t'), A::Heatmap(Transpose))], "Swap the heatmap's pair: / finds one node, then t and / the other").hint("swap A, B", 2, &[Heatmap]),
        bind(&[(Char('o'), A::Heatmap(CycleOrder))], "Order the heatmap by community, cluster (finer), id, a node column, rank").hint("order", 3, &[Heatmap]),
        bind(&[(Char('c'), A::Heatmap(Communities))], "Fill the screen with the communities, or go back").hint("communities", 4, &[Heatmap]),
    ]),
    ("Changing the question", &[
        bind(&[(Char('u'), A::Selection(Undo))], "Undo a pick, an edit or a change of settings").hint("undo", 1, PANES),
        bind(&[(Char('U'), A::Selection(Redo))], "Redo"),
        bind(&[(Char('w'), A::WhatIf)], "What if: close this node, or cut or add this link").hint("what if", 2, PANES),
        bind(&[(Char('S'), A::Settings)], "Settings: the whole graph, hubs, demand, grouping, weight, direction, estimates").hint("settings", 1, PANES),
    ]),
    ("Taking things away", &[
        bind(&[(Char('e'), A::Output(Export))], "Export or save the selection, a list, the indices or the graph").only(&[Ranking, Table, Inspector, Heatmap, Map, Summary, Selection, Question]).hint("export", 0, PANES),
        bind(&[(Char('p'), A::Output(SavePicture))], "Save a picture of the heatmap or map, or the matrix").hint("save picture", 1, &[Heatmap, Map]),
        bind(&[(Char('y'), A::Output(Copy))], "Copy the selection to your clipboard (OSC 52)"),
        bind(&[(Char('Y'), A::Output(CopyCursor))], "Copy the highlighted id, or the two of a link or a pair"),
    ]),
    ("Moving", &[
        bind(&[(Char('1'), A::Focus(Pane::Ranking)), (Char('2'), A::Focus(Pane::Heatmap)), (Char('3'), A::Focus(Pane::Summary)), (Char('4'), A::Focus(Pane::Selection))], "Focus a pane").each(&["Go to the Ranking pane", "Go to the Heatmap pane", "Go to the Summary pane: indices, warnings and notes", "Go to the Selection pane"]),
        bind(&[go(KeyCode::Up, "↑", Motion::Row(-1)), go(KeyCode::Down, "↓", Motion::Row(1)), vi('k', Motion::Row(-1)), vi('j', Motion::Row(1))], "Up and down").only(LISTS).hint_pair("move", 4, &[Summary, Help, Menu, Form]),
        bind(&[go(KeyCode::PageUp, "PgUp", Motion::Page(-1)), go(KeyCode::PageDown, "PgDn", Motion::Page(1))], "A page up and down").only(LISTS),
        bind(&[vi('g', Motion::End(-1)), vi('G', Motion::End(1)), go(KeyCode::Home, "Home", Motion::End(-1)), go(KeyCode::End, "End", Motion::End(1))], "To the top and the bottom").only(LISTS),
        bind(&[(TAB, A::CycleFocus(1)), (BACK_TAB, A::CycleFocus(-1))], "Next and previous pane").hint("pane", 2, PANES).each(&["Next pane", "Previous pane"]),
        bind(&[(Char('z'), A::Maximise)], "Maximise the pane, or show all four").hint("maximise", 4, PANES),
    ]),
    ("Dialogs", &[
        bind(&[go(KeyCode::Left, "←", Motion::Column(-1)), go(KeyCode::Right, "→", Motion::Column(1))], "Change a setting, or turn the help's page").only(&[Form, Help]).hint_pair("change", 1, &[Form]),
        bind(&[(TAB, A::CycleFocus(1)), (BACK_TAB, A::CycleFocus(-1)), (Named(KeyCode::Down, "↓"), A::CycleFocus(1)), (Named(KeyCode::Up, "↑"), A::CycleFocus(-1))], "Choose what to export, an action, or how a name or a condition goes on").only(&[Prompt]),
        bind(&[(ENTER, A::Open)], "Accept").only(&[Prompt, Menu, Form]).hint("accept", 1, &[Prompt, Menu, Form]),
        bind(&[(Char('y'), A::Open), (Char('Y'), A::Open)], "Answer yes").only(&[Question]).hint("yes", 1, &[Question]),
        bind(&[(Char('n'), A::Back), (Char('N'), A::Back)], "Answer no").only(&[Question]).hint("no", 0, &[Question]),
        bind(&[(Char('d'), A::Selection(Discard))], "Discard the kept work that is offered").only(&[Offer]),
    ]),
    ("Anywhere", &[
        bind(&[(ESC, A::Back)], "Go back, or stop the running job").only(ALL).hint("back", 0, &[Inspector, Help, Menu, Form, Prompt]),
        bind(&[(Char(':'), A::Commands)], "Find any action by a few letters, and run it").hint("any action", 0, PANES),
        bind(&[(Char('?'), A::Help)], "Help and glossary").only(LISTS).hint("help", 0, PANES),
        bind(&[(Char('q'), A::Quit)], "Quit; asks if the selection is not exported, or work cannot be kept").only(ALL_BUT_PROMPT).hint("quit", 0, PANES),
        bind(&[(Ctrl('c'), A::Process(Interrupt))], "Quit at once; the picks and edits are kept").only(ALL),
        bind(&[(Ctrl('z'), A::Process(Suspend))], "Suspend").only(ALL),
        bind(&[(Ctrl('l'), A::Process(Repaint))], "Redraw the screen").only(ALL),
    ]),
];

impl Binding {
    const fn only(self, works_in: &'static [Context]) -> Self {
        Self { works_in, ..self }
    }

    const fn each(self, each: &'static [&'static str]) -> Self {
        Self { each, ..self }
    }

    /// Shows the first key in the footer, with this word.
    const fn hint(
        self,
        word: &'static str,
        importance: usize,
        shown_in: &'static [Context],
    ) -> Self {
        Self { hint: Some(Hint { word, keys: 1, importance, shown_in }), ..self }
    }

    /// Shows the first two keys, which are opposites.
    const fn hint_pair(
        self,
        word: &'static str,
        importance: usize,
        shown_in: &'static [Context],
    ) -> Self {
        Self { hint: Some(Hint { word, keys: 2, importance, shown_in }), ..self }
    }

    /// Shows all its keys.
    const fn hint_all(
        self,
        word: &'static str,
        importance: usize,
        shown_in: &'static [Context],
    ) -> Self {
        Self { hint: Some(Hint { word, keys: self.keys.len(), importance, shown_in }), ..self }
    }

    pub(super) fn key_names(&self) -> Vec<String> {
        self.keys.iter().map(|(key, _)| key.name()).collect()
    }
}

impl Key {
    pub(super) fn name(self) -> String {
        match self {
            Char(' ') => "Space".into(),
            Char(character) => character.into(),
            Ctrl(letter) => format!("Ctrl-{}", letter.to_ascii_uppercase()),
            Named(_, name) => name.into(),
        }
    }

    pub(super) fn event(self) -> KeyEvent {
        match self {
            Char(character) => KeyCode::Char(character).into(),
            Ctrl(letter) => KeyEvent::new(KeyCode::Char(letter), KeyModifiers::CONTROL),
            Named(code, _) => code.into(),
        }
    }
}

fn bindings() -> impl Iterator<Item = &'static Binding> {
    TABLE.iter().flat_map(|(_, bindings)| *bindings)
}

/// What `pressed` does in `context`.
pub(super) fn action(pressed: KeyEvent, context: Context) -> Option<Action> {
    let identity = |key: KeyEvent| (key.code, key.modifiers.contains(KeyModifiers::CONTROL));
    let mut keys = bindings().filter(|it| it.works_in.contains(&context)).flat_map(|it| it.keys);
    keys.find(|(key, _)| identity(key.event()) == identity(pressed)).map(|&(_, action)| action)
}

/// Every key that works in the panes and does more than move, with its action and its meaning.
pub(super) fn named_actions() -> impl Iterator<Item = (Key, Action, &'static str)> {
    let in_panes = bindings().filter(|binding| binding.works_in.contains(&Ranking));
    let each_key = in_panes.flat_map(|binding| {
        let meanings = binding.each.iter().copied().chain(std::iter::repeat(binding.meaning));
        binding.keys.iter().zip(meanings).map(|(&(key, action), meaning)| (key, action, meaning))
    });
    each_key.filter(|(_, action, _)| !matches!(action, A::Move(_) | A::Back | A::Commands))
}

/// The footer's entries, each with the names of its keys and the first key's action.
pub(super) fn hints(context: Context) -> impl Iterator<Item = (String, Hint, Action)> {
    bindings().filter_map(move |binding| {
        let hint = binding.hint.filter(|hint| hint.shown_in.contains(&context))?;
        Some((binding.key_names()[..hint.keys].concat(), hint, binding.keys[0].1))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_hides_another_and_every_hint_works_where_it_is_shown() {
        for binding in bindings() {
            let shown_in = binding.hint.iter().flat_map(|hint| hint.shown_in);
            for &context in binding.works_in.iter().chain(shown_in) {
                for &(key, meant) in binding.keys {
                    assert_eq!(action(key.event(), context), Some(meant), "{key:?} in {context:?}");
                }
            }
        }
    }

    #[test]
    fn the_manual_has_this_table() {
        let mut tables = String::new();
        for (heading, bindings) in TABLE {
            tables += &format!("\n## {heading}\n\n| keys | action |\n|---|---|\n");
            for binding in *bindings {
                tables +=
                    &format!("| `{}` | {} |\n", binding.key_names().join("` `"), binding.meaning);
            }
        }
        let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md"));
        let page = page.unwrap().replace("\r\n", "\n");
        assert!(page.ends_with(&tables), "docs/keys.md should end with:\n{tables}");
    }
}
