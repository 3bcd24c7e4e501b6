//! Turns the rows of the table into [`ReadOptions`] and a list of [`Definition`]s.

use super::ReadOptions;
use super::slot::Slot;
use super::table::DEFINITIONS;

/// When an option has its effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// While the file is read.
    Reading,
    /// On the graph once it is read, so it can change without reading again.
    Shaping,
}

/// When an option that was saved with a selection is taken over from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Carry {
    /// As `NotToGroup`, and only to a file of the same name, since it says where things are in that.
    SameFile,
    /// `group` leaves it to its flags, so that it can try the members on another reading.
    NotToGroup,
    Always,
    /// A command is exact unless its own flags say otherwise.
    ExplorerOnly,
}

/// One row of the table, for the code that treats all options alike.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only flags have help"))]
pub(super) struct Definition {
    /// The name of the field and the method, and the key in documents.
    pub(super) name: &'static str,
    pub(super) stage: Stage,
    pub(super) carry: Carry,
    pub(super) heading: &'static str,
    pub(super) help: &'static str,
    /// The names of the method's parameters.
    pub(super) parameters: &'static [&'static str],
    pub(super) conflicts: &'static [&'static str],
    /// Empty if any word will do.
    pub(super) choices: &'static [&'static str],
    pub(super) check: fn(&ReadOptions) -> Result<(), &'static str>,
    pub(super) slot: fn(&ReadOptions) -> &dyn Slot,
    pub(super) slot_mut: fn(&mut ReadOptions) -> &mut dyn Slot,
    /// Copies its value from the first options to the second.
    pub(super) copy: fn(&ReadOptions, &mut ReadOptions),
    pub(super) is_equal: fn(&ReadOptions, &ReadOptions) -> bool,
}

impl Definition {
    pub(super) fn named(name: &str) -> &'static Self {
        DEFINITIONS.iter().find(|option| option.name == name).expect("the table has this option")
    }

    /// Checks its value in `options`, and says what to give in place of a bad one.
    pub(super) fn accepts(&self, options: &ReadOptions) -> Result<(), String> {
        if let Some(word) = (self.slot)(options).to_json().as_str()
            && !self.choices.is_empty()
            && self.choice(word).is_none()
        {
            return Err(format!("use one of {}", self.choices.join(", ")));
        }
        (self.check)(options).map_err(String::from)
    }

    /// The flag without its two leading hyphens.
    pub(super) fn long_flag(&self) -> String {
        self.name.replace('_', "-")
    }

    pub(super) fn conflicts_with(&self, other: &Self) -> bool {
        self.conflicts.contains(&other.name) || other.conflicts.contains(&self.name)
    }

    /// The choice that `word` spells in whatever case.
    pub(super) fn choice(&self, word: &str) -> Option<&'static str> {
        self.choices.iter().copied().find(|choice| choice.eq_ignore_ascii_case(word))
    }
}

/// The syntax is explained at the top of `table.rs`.
macro_rules! define_options {
    ($($heading:literal, $stage:ident => {$(
        $(#[$doc:meta])*
        $name:ident($($parameter:ident: $given:ty),+) -> $slot:ty,
            $help:literal,
            carry $carry:ident
            $(, conflicts [$($rival:ident),+])?
            $(, choices $choices:expr)?
            $(, check $check:expr)?;
    )+})+) => {
        /// How to read a graph, and what to make of it. Each choice is the command-line flag of the
        /// same name.
        ///
        /// ```
        /// use ohmscope::ReadOptions;
        ///
        /// let table = "from,to,km\nAsh,Elm,2\nElm,Oak,4\n";
        /// let options = ReadOptions::new().weight("km").invert_weights(true).undirected(true);
        /// let network = options.parse("roads.csv", table.as_bytes())?;
        /// assert_eq!(network.info().volume, 1.5);
        /// # Ok::<(), ohmscope::Error>(())
        /// ```
        #[derive(Clone, Debug, Default)]
        #[must_use]
        pub struct ReadOptions {
            $($(pub(crate) $name: $slot,)+)+
            pub(crate) whole: bool,
            /// A hash of the node table's content, as it was read or as a selection remembers it.
            pub(crate) table_digest: Option<String>,
            /// Whether the source brings a node table that is in memory, and so has no path.
            pub(crate) has_node_frame: bool,
            /// Whether the components of a whole input are found only if they are asked for. It is
            /// for a network that is opened so that others can be shaped from it.
            pub(crate) defers_components: bool,
            pub(crate) carried: Carried,
            /// Whether `component` only records the default, and so is not the user's to drop.
            pub(crate) is_component_implied: bool,
            /// Whether a later release saved these with an option in use that this one does not know.
            pub(crate) has_unknown_option: bool,
            pub(crate) progress: Progress,
            pub(crate) memory_limit: Option<u64>,
        }

        #[allow(unused_parens, reason = "one parameter makes no tuple")]
        impl ReadOptions {$($(
            $(#[$doc])*
            pub fn $name(mut self, $($parameter: $given),+) -> Self {
                self.$name.fill(($($parameter.into()),+));
                self
            }
        )+)+}

        pub(super) static DEFINITIONS: &[Definition] = &[$($(Definition {
            name: stringify!($name),
            stage: Stage::$stage,
            carry: Carry::$carry,
            heading: $heading,
            help: $help,
            parameters: &[$(stringify!($parameter)),+],
            conflicts: &[$($(stringify!($rival)),+)?],
            choices: define_options!(@or_none $($choices)?),
            check: |_options| {
                $(_options.$name.iter().try_for_each($check)?;)?
                Ok(())
            },
            slot: |options| &options.$name,
            slot_mut: |options| &mut options.$name,
            copy: |from, to| to.$name.clone_from(&from.$name),
            is_equal: |first, second| first.$name == second.$name,
        },)+)+];
    };
    (@or_none) => { &[] };
    (@or_none $list:expr) => { $list };
}
pub(super) use define_options;
