//! How a structure's openings and other features are stored in a level file.

use serde::{Deserialize, Serialize};

use crate::build::structure::{Feature, FeatureKind, Joinery};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an opening or a feature with a kind, and a place around the wall")]
pub struct FeatureRecord {
    kind: FeatureKind,
    around: f32,
    #[serde(default)]
    height: f32,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    on_roof: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    family: Option<Joinery>,
}

impl From<&Feature> for FeatureRecord {
    fn from(&Feature { kind, around, height, is_on_roof, family }: &Feature) -> Self {
        Self { kind, around, height, on_roof: is_on_roof, family }
    }
}

impl From<FeatureRecord> for Feature {
    fn from(FeatureRecord { kind, around, height, on_roof, family }: FeatureRecord) -> Self {
        Self { kind, around, height, is_on_roof: on_roof || kind == FeatureKind::Dormer, family }
    }
}
