//! Each node's value as a tone, which each output turns into a colour or a glyph of its own.

use super::territory::Territories;
use crate::api::{AmountKind, NodeGroup, Shading, Values};
use crate::layout::{Plane, Point};
use crate::report::number::{count, distinct, significant};

/// The steps of a scale of amounts.
pub(super) const LEVELS: u8 = 32;
/// Later groups than this many are not told apart.
const MOST_GROUPS: usize = 5000;
/// If the groups that have a colour of their own hold this share of the nodes, the rest need none.
const ENOUGH_COVERED: f64 = 0.95;
/// This share of a column's numbers may fall off each end of its scale.
const CLIPPED: f64 = 0.01;
/// A scale is logarithmic if the median would lie within this share of an even one's low end. Most
/// nodes would look alike on that, as with populations.
const SKEWED: f64 = 0.2;
/// A share below this part of the largest is grey, so that the way that trips take stands out.
const FAINTEST_SHARE: f64 = 0.01;

/// What a node's colour says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tone {
    /// It has no value, or one too small to show, or is dimmed.
    Grey,
    /// It is in the group at this place.
    Group(u16),
    /// Its amount is at this one of the [`LEVELS`].
    Level(u8),
}

/// What a tone comes to in an output that has only so many colours. Later ones are drawn on top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Swatch {
    Grey,
    /// For all the groups that have no colour.
    Other,
    Colour(u8),
    Level(u8),
}

/// A [`Shading`] made ready to draw on one plane. Making it takes a sort of the nodes.
#[derive(Debug)]
pub(crate) struct Colouring {
    pub(super) subject: String,
    /// By node.
    pub(super) tones: Vec<Tone>,
    pub(super) key: Key,
    /// What is true of the grey nodes, and how many they are.
    pub(super) grey: (String, usize),
    pub(super) leaders: Vec<usize>,
}

/// What the tones mean.
#[derive(Debug)]
pub(super) enum Key {
    Groups(Vec<KeyedGroup>),
    /// The amounts at the lowest level, in the middle and at the highest.
    Scale {
        ticks: [String; 3],
        kind: AmountKind,
    },
}

#[derive(Debug)]
pub(super) struct KeyedGroup {
    pub(super) group: NodeGroup,
    pub(super) size: usize,
    /// A point amid its nodes, unless they are scattered.
    pub(super) home: Option<Point>,
    /// Its colour in each of the [`Palette`]s, unless it is one of the others.
    colours: [Option<u8>; 2],
}

/// How many colours an output has for groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Palette {
    /// The hues among a terminal's 16 colours.
    Six,
    /// As many as someone who is colour-blind can tell apart.
    Eight,
}

impl Palette {
    pub(super) fn size(self) -> usize {
        match self {
            Self::Six => 6,
            Self::Eight => 8,
        }
    }
}

impl Colouring {
    pub(crate) fn new(shading: &Shading, plane: &Plane) -> Self {
        let mut grey = shading.missing.to_owned();
        let (tones, key) = match &shading.values {
            Values::Groups { group_of, groups } => by_group(group_of, groups, plane),
            Values::Amounts { amounts, kind } => {
                let scale = Scale::fit(amounts, *kind);
                let ticks = scale.ticks();
                if amounts.iter().flatten().any(|&amount| scale.tone(amount) == Tone::Grey) {
                    grey = format!("under {}", ticks[0]);
                }
                let tones = amounts.iter().map(|it| it.map_or(Tone::Grey, |it| scale.tone(it)));
                (tones.collect(), Key::Scale { ticks, kind: *kind })
            }
        };
        let grey_nodes = tones.iter().filter(|&&tone| tone == Tone::Grey).count();
        let (subject, leaders) = (shading.subject.clone(), shading.leaders.clone());
        Self { subject, tones, key, grey: (grey, grey_nodes), leaders }
    }

    pub(super) fn groups(&self) -> &[KeyedGroup] {
        match &self.key {
            Key::Groups(groups) => groups,
            Key::Scale { .. } => &[],
        }
    }

    pub(super) fn swatch(&self, tone: Tone, palette: Palette) -> Swatch {
        match tone {
            Tone::Grey => Swatch::Grey,
            Tone::Level(level) => Swatch::Level(level),
            Tone::Group(place) => self.groups()[usize::from(place)].colours[palette as usize]
                .map_or(Swatch::Other, Swatch::Colour),
        }
    }

    /// Whether the largest amount in a spot is what matters there, and not the usual one.
    pub(super) fn shows_peaks(&self) -> bool {
        matches!(self.key, Key::Scale { kind: AmountKind::Share, .. })
    }
}

fn by_group(group_of: &[Option<u32>], groups: &[NodeGroup], plane: &Plane) -> (Vec<Tone>, Key) {
    let mut sizes = vec![0; groups.len()];
    group_of.iter().flatten().for_each(|&group| sizes[group as usize] += 1);
    let territories = Territories::of(plane, group_of, &sizes);
    let are_served = matches!(groups.first(), Some(NodeGroup::ServedBy(_)));
    let colours = [Palette::Six, Palette::Eight].map(|palette| {
        let covered: usize = sizes.iter().take(palette.size()).sum();
        let is_enough = covered as f64 >= ENOUGH_COVERED * sizes.iter().sum::<usize>() as f64;
        // Where groups are mixed, a colour that is used twice could not be told from its first use.
        if are_served || (territories.lie_apart && !is_enough) {
            territories.colours(palette.size())
        } else {
            (0..palette.size() as u8).collect()
        }
    });
    let keyed = groups.iter().enumerate().map(|(place, group)| KeyedGroup {
        group: group.clone(),
        size: sizes[place],
        home: territories.homes[place],
        colours: colours
            .each_ref()
            .map(|it| it.get(place).copied().filter(|_| place < MOST_GROUPS)),
    });
    let tone = |group: u32| Tone::Group((group as usize).min(MOST_GROUPS) as u16);
    let tones = group_of.iter().map(|group| group.map_or(Tone::Grey, tone));
    (tones.collect(), Key::Groups(keyed.collect()))
}

/// Takes amounts to levels.
struct Scale {
    kind: AmountKind,
    /// The amounts at the lowest level and at the highest.
    ends: [f64; 2],
    is_logarithmic: bool,
    /// Whether any amount lies beyond each end.
    is_clipped: [bool; 2],
}

impl Scale {
    fn fit(amounts: &[Option<f64>], kind: AmountKind) -> Self {
        let mut sorted: Vec<f64> = amounts.iter().flatten().copied().collect();
        sorted.sort_unstable_by(f64::total_cmp);
        let quantile = |share: f64| {
            let place = (share * sorted.len().saturating_sub(1) as f64).round() as usize;
            sorted.get(place).copied().unwrap_or(1.0)
        };
        let is_skewed = |low: f64, high: f64| quantile(0.5) - low < SKEWED * (high - low);
        let (least, most) = (quantile(0.0), quantile(1.0));
        let mut scale =
            Self { kind, ends: [least, most], is_logarithmic: false, is_clipped: [false; 2] };
        match kind {
            AmountKind::Layer => {}
            AmountKind::Rank => scale.ends.reverse(),
            AmountKind::Share => {
                scale.ends[0] = FAINTEST_SHARE * most;
                scale.is_logarithmic = is_skewed(0.0, most);
            }
            AmountKind::Number => {
                let (low, high) = (quantile(CLIPPED), quantile(1.0 - CLIPPED));
                if low < high {
                    scale.ends = [low, high];
                    scale.is_clipped = [least < low, most > high];
                }
                scale.is_logarithmic = low > 0.0 && is_skewed(low, high);
            }
        }
        scale
    }

    fn tone(&self, amount: f64) -> Tone {
        if self.kind == AmountKind::Share && amount < self.ends[0] {
            return Tone::Grey;
        }
        // Halves keep the differences finite.
        let along = |it: f64| if self.is_logarithmic { it.max(0.0).ln() } else { it / 2.0 };
        let [low, high] = self.ends.map(along);
        let position = if low == high { 0.5 } else { (along(amount) - low) / (high - low) };
        Tone::Level((position.clamp(0.0, 1.0) * f64::from(LEVELS - 1)).round() as u8)
    }

    fn ticks(&self) -> [String; 3] {
        let [low, high] = self.ends;
        let middle =
            if self.is_logarithmic { low.sqrt() * high.sqrt() } else { low.midpoint(high) };
        let amounts = [low, middle, high];
        match self.kind {
            AmountKind::Rank => {
                [count(low as u64), count(middle as u64), "1, the most central".into()]
            }
            AmountKind::Layer => [format!("layer {low}"), String::new(), format!("layer {high}")],
            AmountKind::Share => amounts.map(|it| format!("{}%", significant(100.0 * it, 2))),
            AmountKind::Number => {
                let mut ticks: [String; 3] = distinct(&amounts).try_into().unwrap_or_default();
                if self.is_clipped[0] {
                    ticks[0].push_str(" or less");
                }
                if self.is_clipped[1] {
                    ticks[2].push_str(" or more");
                }
                ticks
            }
        }
    }
}
