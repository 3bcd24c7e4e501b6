//! The columns of each kind of row. `COLUMNS` lists them as CSV has them, and a column that is also
//! shown apart from the others has a name.

use super::Notation::{Brief, Distinct, Full, Label, Percent, Text, Whole};
use super::{Column, Value};
use crate::api::{
    AbsorbedNode, Community, CommunityNode, FlowArc, FlowNode, GroupNode, NearNode, Pair,
    RankedArc, RankedNode, Step, Target, WhatIfNode,
};

impl RankedNode {
    pub(crate) const RANK: Column<Self> = Column::new("rank", Whole, |row| row.rank.into());
    pub(crate) const ID: Column<Self> = Column::new("id", Text, |row| Value::Text(&row.id));
    pub(crate) const LABEL: Column<Self> =
        Column::new("label", Label, |row| Value::Text(&row.label));
    pub(crate) const RESISTANCE: Column<Self> = Column::new("resistance", Distinct, |row| {
        Value::with_error(row.resistance, row.resistance_error)
    });
    pub(crate) const EXCESS: Column<Self> =
        Column::new("excess", Brief, |row| Value::with_error(row.excess, row.excess_error));
    pub(crate) const STATIONARY: Column<Self> =
        Column::new("stationary", Brief, |row| row.stationary.into());
    pub(crate) const OUT_DEGREE: Column<Self> =
        Column::new("out_degree", Brief, |row| row.out_degree.into());
    pub(crate) const IN_DEGREE: Column<Self> =
        Column::new("in_degree", Brief, |row| row.in_degree.into());
    pub(crate) const HITTING_TIME: Column<Self> = Column::new("hitting_time", Distinct, |row| {
        Value::with_error(row.hitting_time, row.hitting_time_error)
    });
    pub(crate) const COLUMNS: &[Column<Self>] = &[
        Self::RANK,
        Self::ID,
        Self::LABEL,
        Self::RESISTANCE,
        Self::EXCESS,
        Self::STATIONARY,
        Self::OUT_DEGREE,
        Self::IN_DEGREE,
        Self::HITTING_TIME,
    ];
}

impl Pair {
    pub(crate) const COLUMNS: &[Column<Self>] = &[
        Column::new("source", Text, |row| Value::Text(&row.source)),
        Column::new("target", Text, |row| Value::Text(&row.target)),
        Column::new("resistance", Full, |row| row.resistance.into()),
        Column::new("commute_time", Full, |row| row.commute_time.into()),
        Column::new("hitting_time", Full, |row| row.hitting_time.into()),
        Column::new("reverse_hitting_time", Full, |row| row.reverse_hitting_time.into()),
        Column::new("escape_probability", Full, |row| row.escape_probability.into()),
        Column::new("reverse_escape_probability", Full, |row| {
            row.reverse_escape_probability.into()
        }),
        Column::new("source_label", Text, |row| Value::Text(&row.source_label)),
        Column::new("target_label", Text, |row| Value::Text(&row.target_label)),
    ];
}

impl NearNode {
    pub(crate) const COLUMNS: &[Column<Self>] = &[
        Column::new("id", Text, |row| Value::Text(&row.id)),
        Column::new("label", Label, |row| Value::Text(&row.label)),
        Column::new("affinity", Brief, |row| Value::with_error(row.affinity, row.affinity_error)),
        Column::new("resistance", Brief, |row| {
            Value::with_error(row.resistance, row.resistance_error)
        }),
        Column::<Self>::new("hitting_time", Brief, |row| {
            Value::with_error(row.hitting_time, row.hitting_time_error)
        })
        .headed("steps there"),
        Column::<Self>::new("reverse_hitting_time", Brief, |row| {
            Value::with_error(row.reverse_hitting_time, row.reverse_hitting_time_error)
        })
        .headed("steps back"),
    ];
}

impl Community {
    pub(crate) const SIZE: Column<Self> = Column::new("size", Whole, |row| row.size.into());
    pub(crate) const STATIONARY: Column<Self> =
        Column::new("stationary", Percent, |row| row.stationary.into());
    pub(crate) const COLUMNS: &[Column<Self>] = &[
        Column::new("community", Whole, |row| row.community.into()),
        Self::SIZE,
        Self::STATIONARY,
    ];
}

impl CommunityNode {
    pub(crate) const ID: Column<Self> = Column::new("id", Text, |row| Value::Text(&row.id));
    pub(crate) const LABEL: Column<Self> =
        Column::new("label", Label, |row| Value::Text(&row.label));
    pub(crate) const COMMUNITY: Column<Self> =
        Column::new("community", Whole, |row| row.community.into());
    pub(crate) const COLUMNS: &[Column<Self>] = &[Self::ID, Self::LABEL, Self::COMMUNITY];
}

impl Step {
    pub(crate) const ID: Column<Self> = Column::new("id", Text, |row| Value::Text(&row.id));
    pub(crate) const LABEL: Column<Self> =
        Column::new("label", Label, |row| Value::Text(&row.label));
    pub(crate) const RESISTANCE: Column<Self> = Column::new("resistance", Distinct, |row| {
        Value::with_error(row.resistance, row.resistance_error)
    });
    pub(crate) const GAIN: Column<Self> = Column::new("gain", Brief, |row| row.gain.into());
    pub(crate) const VALUE: Column<Self> =
        Column::new("value", Distinct, |row| Value::with_error(row.value, row.value_error));
    pub(crate) const SHARE: Column<Self> = Column::new("share", Percent, |row| row.share.into());
    pub(crate) const COLUMNS: &[Column<Self>] =
        &[Self::ID, Self::LABEL, Self::RESISTANCE, Self::GAIN, Self::VALUE, Self::SHARE];
}

impl GroupNode {
    pub(crate) const COLUMNS: &[Column<Self>] = &[
        Column::new("id", Text, |row| Value::Text(&row.id)),
        Column::new("label", Label, |row| Value::Text(&row.label)),
        Column::new("resistance", Full, |row| {
            Value::with_error(row.resistance, row.resistance_error)
        }),
        Column::new("hitting_time", Brief, |row| row.hitting_time.into()),
        Column::new("commute_time", Brief, |row| {
            Value::with_error(row.commute_time, row.commute_time_error)
        }),
        Column::new("escape_probability", Brief, |row| {
            Value::with_error(row.escape_probability, row.escape_probability_error)
        }),
    ];
    pub(crate) const VOLTAGE: Column<Self> =
        Column::new("voltage", Brief, |row| row.voltage.into());
}

impl Target {
    pub(crate) const ID: Column<Self> =
        Column::<Self>::new("id", Text, |row| Value::Text(&row.id)).headed("target");
    pub(crate) const LABEL: Column<Self> =
        Column::new("label", Label, |row| Value::Text(&row.label));
    pub(crate) const SIZE: Column<Self> = Column::new("size", Whole, |row| row.size.into());
    pub(crate) const SHARE: Column<Self> = Column::new("share", Full, |row| row.share.into());
}

impl AbsorbedNode {
    pub(crate) const ID: Column<Self> = Column::new("id", Text, |row| Value::Text(&row.id));
    pub(crate) const LABEL: Column<Self> =
        Column::new("label", Label, |row| Value::Text(&row.label));
    pub(crate) const ARRIVAL_PROBABILITY: Column<Self> =
        Column::new("arrival_probability", Brief, |row| row.arrival_probability.into());
    pub(crate) const HITTING_TIME: Column<Self> =
        Column::new("hitting_time", Full, |row| row.hitting_time.into());
    pub(crate) const COLUMNS: &[Column<Self>] =
        &[Self::ID, Self::LABEL, Self::ARRIVAL_PROBABILITY, Self::HITTING_TIME];
}

impl RankedArc {
    pub(crate) const SOURCE: Column<Self> =
        Column::new("source", Text, |row| Value::Text(&row.source));
    pub(crate) const TARGET: Column<Self> =
        Column::new("target", Text, |row| Value::Text(&row.target));
    pub(crate) const WEIGHT: Column<Self> = Column::new("weight", Brief, |row| row.weight.into());
    pub(crate) const FLOW: Column<Self> = Column::new("flow", Brief, |row| row.flow.into());
    pub(crate) const BRIDGE: Column<Self> =
        Column::new("bridge", Text, |row| Value::Flag(row.bridge));
    pub(crate) const KEMENY_CHANGE: Column<Self> =
        Column::new("kemeny_change", Brief, |row| row.kemeny_change.into());
    pub(crate) const SOURCE_LABEL: Column<Self> =
        Column::new("source_label", Text, |row| Value::Text(&row.source_label));
    pub(crate) const TARGET_LABEL: Column<Self> =
        Column::new("target_label", Text, |row| Value::Text(&row.target_label));
    pub(crate) const COLUMNS: &[Column<Self>] = &[
        Self::SOURCE,
        Self::TARGET,
        Self::WEIGHT,
        Self::FLOW,
        Self::BRIDGE,
        Self::KEMENY_CHANGE,
        Self::SOURCE_LABEL,
        Self::TARGET_LABEL,
    ];
}

impl FlowNode {
    pub(crate) const COLUMNS: &[Column<Self>] = &[
        Column::new("id", Text, |row| Value::Text(&row.id)),
        Column::new("label", Label, |row| Value::Text(&row.label)),
        Column::new("share", Percent, |row| row.share.into()),
        Column::new("visits", Brief, |row| row.visits.into()),
        Column::new("chance", Brief, |row| row.chance.into()),
        Column::new("current", Brief, |row| row.current.into()),
    ];
}

impl FlowArc {
    pub(crate) const COLUMNS: &[Column<Self>] = &[
        Column::new("source", Text, |row| Value::Text(&row.source)),
        Column::new("target", Text, |row| Value::Text(&row.target)),
        Column::new("share", Percent, |row| row.share.into()),
        Column::new("crossings", Brief, |row| row.crossings.into()),
        Column::new("current", Brief, |row| row.current.into()),
        Column::new("effect", Brief, |row| row.effect.into()),
        Column::new("source_label", Text, |row| Value::Text(&row.source_label)),
        Column::new("target_label", Text, |row| Value::Text(&row.target_label)),
    ];
}

impl WhatIfNode {
    pub(crate) const COLUMNS: &[Column<Self>] = &[
        Column::new("id", Text, |row| Value::Text(&row.id)),
        Column::new("label", Label, |row| Value::Text(&row.label)),
        Column::new("before", Full, |row| Value::with_error(row.before, row.before_error)),
        Column::new("after", Full, |row| Value::with_error(row.after, row.after_error)),
    ];
}
