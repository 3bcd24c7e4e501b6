//! The keys by what they do, as a terminal sends them, so that a test's script reads as its steps.
//! The tests of the real program and the benchmark share this file.
#![allow(dead_code, reason = "each user takes the keys that it needs")]

pub const ENTER: &str = "\r";
pub const ESC: &str = "\x1b";
pub const TAB: &str = "\t";
pub const BACKSPACE: &str = "\x7f";
pub const YES: &str = "y";
pub const NO: &str = "n";
pub const HELP: &str = "?";
pub const FIND_ACTION: &str = ":";
pub const QUIT: &str = "q";
pub const CTRL_C: &str = "\x03";
pub const CTRL_L: &str = "\x0c";
pub const CTRL_U: &str = "\x15";
pub const CTRL_Z: &str = "\x1a";

pub const TO_RANKING: &str = "1";
pub const TO_HEATMAP: &str = "2";
pub const TO_SUMMARY: &str = "3";
pub const TO_SELECTION: &str = "4";
pub const MAXIMISE: &str = "z";
pub const DOWN: &str = "j";
pub const UP: &str = "k";
pub const RIGHT: &str = "l";
pub const LEFT: &str = "h";
pub const TOP: &str = "g";
pub const BOTTOM: &str = "G";

pub const PICK: &str = " ";
pub const UNDO: &str = "u";
pub const REDO: &str = "U";
pub const RUN_TO: &str = "r";
pub const PIN: &str = "a";
pub const EXCLUDE: &str = "x";
pub const OPTIMISE: &str = "O";
pub const RESTORE: &str = "R";
pub const DISCARD: &str = "d";

// From the first pane's list of nodes.
pub const TO_COMMUNITIES: &str = "l";
pub const TO_ARCS: &str = "ll";
pub const TO_ENDS: &str = "h";

pub const WHAT_IF: &str = "w";
pub const SETTINGS: &str = "S";
// Each moves one setting on to its next value, and accepts.
pub const SWITCH_OBJECTIVE: &str = "Sl\r";
pub const NEXT_TELEPORT: &str = "Sjl\r";
pub const NEXT_DEMAND: &str = "Sjjl\r";

pub const NEXT_WEIGHT: &str = "SGkkkl\r";
pub const SWITCH_MEANING: &str = "SGkkl\r";
pub const NEXT_DIRECTION: &str = "SGkl\r";
pub const SWITCH_NUMBERS: &str = "SGl\r";

pub const INSPECT: &str = "\r";
pub const SEARCH: &str = "/";
pub const MARK_FROM: &str = "F";
pub const MARK_TO: &str = "T";
pub const GIVE_UP_MORE: &str = ">";
pub const GIVE_UP_LESS: &str = "<";
pub const FILTER: &str = "f";
pub const NEXT_MATCH: &str = "n";
pub const PREVIOUS_MATCH: &str = "N";
pub const SORT_LEFT: &str = "[";
pub const SORT_RIGHT: &str = "]";
pub const REVERSE_SORT: &str = "s";

pub const MAP: &str = "M";
pub const PAN_LEFT: &str = "H";
pub const PAN_RIGHT: &str = "L";
pub const ZOOM_IN: &str = "+";
pub const ZOOM_OUT: &str = "-";
pub const ZOOM_TO_PAIRS: &str = "+++++++";
pub const ZOOM_TO_FIT: &str = "=";
pub const NEXT_MEASURE: &str = "m";
pub const NEXT_ORDER: &str = "o";
pub const COMMUNITIES: &str = "c";
pub const SWAP_PAIR: &str = "t";

pub const LIST_COMPONENTS: &str = "\r";
pub const EXPORT: &str = "e";
pub const SAVE_PICTURE: &str = "p";
pub const COPY: &str = "y";
pub const COPY_CURSOR: &str = "Y";
