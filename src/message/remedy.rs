//! What the user can do about a failure or a warning.

use super::Wording;

/// An option by the name of its method in the library, such as `node_table`.
pub(crate) type OptionName = &'static str;

/// One way out. It is an instruction, "if CONDITION, ACTION to PURPOSE", unless it is made an offer
/// by [`which`](Self::which).
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Remedy {
    condition: Option<String>,
    action: Action,
    /// The options that the user gave, and that cannot stay.
    replaced: Vec<OptionName>,
    purpose: Option<String>,
    effect: Option<&'static str>,
}

/// What to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    /// Give all these options. One has no value if it is a switch, or if the user must choose it.
    Give(Vec<(OptionName, Option<String>)>),
    /// Stop giving this option.
    Drop(OptionName),
    /// Give this option a larger value.
    Raise(OptionName),
    /// Put another question, which is named as its command is.
    Ask(&'static str),
    /// Something that is the same in every front end, such as "download it again".
    Other(String),
}

impl Remedy {
    fn of(action: Action) -> Self {
        Self { condition: None, action, replaced: Vec::new(), purpose: None, effect: None }
    }

    /// Give a switch, or an option whose value the user must choose.
    pub(crate) fn give(option: OptionName) -> Self {
        Self::of(Action::Give(vec![(option, None)]))
    }

    /// Give an option with this value, which is as the user would mean it: not quoted.
    pub(crate) fn set(option: OptionName, value: impl ToString) -> Self {
        Self::of(Action::Give(vec![(option, Some(value.to_string()))]))
    }

    /// Give the options of both remedies at once. Both are made by `give` or `set`.
    pub(crate) fn and(mut self, other: Self) -> Self {
        if let (Action::Give(options), Action::Give(more)) = (&mut self.action, other.action) {
            options.extend(more);
        }
        self
    }

    pub(crate) fn drop(option: OptionName) -> Self {
        Self::of(Action::Drop(option))
    }

    pub(crate) fn raise(option: OptionName) -> Self {
        Self::of(Action::Raise(option))
    }

    pub(crate) fn ask(command: &'static str) -> Self {
        Self::of(Action::Ask(command))
    }

    /// An instruction that names no option.
    pub(crate) fn other(instruction: impl Into<String>) -> Self {
        Self::of(Action::Other(instruction.into()))
    }

    /// Says that `option` must be dropped for it.
    pub(crate) fn in_place_of(mut self, option: OptionName) -> Self {
        self.replaced.push(option);
        self
    }

    /// Says what it achieves, in words that follow "to".
    pub(crate) fn to(self, purpose: impl Into<String>) -> Self {
        Self { purpose: Some(purpose.into()), ..self }
    }

    /// Makes it an offer, "ACTION EFFECT", for what answers another question and mends nothing.
    pub(crate) fn which(self, effect: &'static str) -> Self {
        Self { effect: Some(effect), ..self }
    }

    pub(super) fn is_offer(&self) -> bool {
        self.effect.is_some()
    }

    /// Says when it is right, in words that follow "if".
    pub(crate) fn when(self, condition: impl Into<String>) -> Self {
        Self { condition: Some(condition.into()), ..self }
    }

    /// Whether the user of this front end would do the same for both, as in a dialog that has one
    /// row for several options.
    pub(super) fn repeats(&self, earlier: &Self, wording: &dyn Wording) -> bool {
        self.action != earlier.action
            && wording.action(&self.action) == wording.action(&earlier.action)
    }

    pub(super) fn worded(&self, wording: &dyn Wording) -> Option<String> {
        let mut text = if self.is_offer() {
            wording.name(&self.action)
        } else {
            wording.action(&self.action)
        }?;
        let replaced: Vec<_> = self.replaced.iter().filter_map(|it| wording.option(it)).collect();
        if !replaced.is_empty() {
            text = format!("{text} in place of {}", replaced.join(" and "));
        }
        if let Some(condition) = &self.condition {
            text = format!("if {condition}, {text}");
        }
        if let Some(purpose) = &self.purpose {
            text = format!("{text} to {purpose}");
        }
        if let Some(effect) = self.effect {
            text = format!("{text} {effect}");
        }
        Some(text)
    }
}

impl Action {
    /// Whether this is to give `option`, alone or with others.
    pub(crate) fn gives(&self, option: OptionName) -> bool {
        matches!(self, Self::Give(options) if options.iter().any(|(name, _)| *name == option))
    }
}
