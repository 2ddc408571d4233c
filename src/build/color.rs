//! Colours, and the hex notation that players and files use for them.

use std::fmt;

use bevy::color::{ColorToComponents, LinearRgba, Srgba};
use bevy::math::Vec3;
use serde::{Deserialize, Serialize};

/// An sRGB colour, written `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    pub const WHITE: Self = Self::hex(0xffffff);

    pub const fn hex(value: u32) -> Self {
        Self([(value >> 16) as u8, (value >> 8) as u8, value as u8])
    }

    pub fn linear(self) -> Vec3 {
        let [red, green, blue] = self.0;
        LinearRgba::from(Srgba::rgb_u8(red, green, blue)).to_vec3()
    }

    pub fn from_linear(color: Vec3) -> Self {
        Self::from_unit(Srgba::from(LinearRgba::from_vec3(color)).to_vec3())
    }

    /// Multiplies two colours in linear space, which tints one with the other.
    pub fn times(self, other: Self) -> Self {
        Self::from_linear(self.linear() * other.linear())
    }

    /// The sRGB components between 0 and 1.
    pub fn unit(self) -> Vec3 {
        Vec3::from(self.0.map(f32::from)) / 255.0
    }

    /// Creates a colour from sRGB components between 0 and 1.
    pub fn from_unit(components: Vec3) -> Self {
        Self(components.to_array().map(|component| (component * 255.0).round() as u8))
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(formatter, "#{red:02x}{green:02x}{blue:02x}")
    }
}

impl From<Rgb> for String {
    fn from(color: Rgb) -> Self {
        color.to_string()
    }
}

#[derive(Debug, thiserror::Error)]
#[error("\"{0:.40}\" is not a colour; write it like \"#ffcc66\"")]
pub struct NotAColor(String);

impl TryFrom<String> for Rgb {
    type Error = NotAColor;

    fn try_from(text: String) -> Result<Self, NotAColor> {
        match Srgba::hex(text.trim()) {
            Ok(color) if color.alpha == 1.0 => Ok(Self::from_unit(color.to_vec3())),
            _ => Err(NotAColor(text)),
        }
    }
}
