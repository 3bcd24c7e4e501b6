//! The names that flags and documents give to the values of the library's enums.

use std::fmt;
use std::str::FromStr;

use super::{Error, Measure, Objective, Order, Strategy};

impl Measure {
    pub(crate) const ALL: [Self; 7] = [
        Self::Resistance,
        Self::Commute,
        Self::Hitting,
        Self::Affinity,
        Self::Laplacian,
        Self::Pseudoinverse,
        Self::NormalizedLaplacian,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Resistance => "resistance",
            Self::Commute => "commute",
            Self::Hitting => "hitting",
            Self::Affinity => "affinity",
            Self::Laplacian => "laplacian",
            Self::Pseudoinverse => "pseudoinverse",
            Self::NormalizedLaplacian => "normalized-laplacian",
        }
    }
}

impl Order {
    pub(crate) const ALL: [Self; 3] = [Self::Rank, Self::Cluster, Self::Id];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Rank => "rank",
            Self::Cluster => "cluster",
            Self::Id => "id",
        }
    }
}

/// `Display` and `FromStr` for an enum that has `ALL` and `name`.
macro_rules! by_name {
    ($($kind:ident is $noun:literal),+) => {$(
        /// By its name in flags and documents.
        impl fmt::Display for $kind {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.pad(self.name())
            }
        }

        /// From its name in flags and documents, in any case.
        impl FromStr for $kind {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                let found = Self::ALL.into_iter().find(|it| it.name().eq_ignore_ascii_case(name));
                found.ok_or_else(|| {
                    let known = Self::ALL.map(Self::name).join(", ");
                    Error::Request(format!("there is no {} {name:?}; use one of {known}", $noun))
                })
            }
        }
    )+};
}

by_name!(Measure is "measure", Objective is "objective", Order is "order", Strategy is "strategy");
