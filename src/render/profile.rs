//! The two ways of drawing: one for a GPU, and one that spares a software renderer.

use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::renderer::RenderAdapter;
use wgpu::DeviceType;

use super::RenderError;
use crate::common::names::named_enum;

named_enum! {
    /// Everything that is drawn differently in software asks this resource, which is in both worlds.
    #[derive(Resource)]
    pub enum Profile as "renderer" { Gpu, Software }
}

impl Profile {
    /// The environment variable that forces a profile on any adapter.
    pub const VARIABLE: &str = "SUNSET_BLOCKS_RENDERER";

    /// Returns the profile that an adapter gets unless another is forced.
    pub fn suited_to(adapter: &RenderAdapter) -> Self {
        if super::adapter::identify(adapter).device_type == DeviceType::Cpu {
            Self::Software
        } else {
            Self::Gpu
        }
    }

    pub fn forced() -> Result<Option<Self>, RenderError> {
        let name = std::env::var_os(Self::VARIABLE).filter(|name| !name.is_empty());
        name.map(|name| name.to_string_lossy().parse())
            .transpose()
            .map_err(|cause| RenderError::UnknownProfile { variable: Self::VARIABLE, cause })
    }
}

/// Chooses the profile once the adapter is known, unless the app already has one.
pub struct ProfilePlugin;

impl Plugin for ProfilePlugin {
    fn build(&self, _: &mut App) {}

    fn finish(&self, app: &mut App) {
        let suited = Profile::suited_to(app.world().resource());
        // A wrong name was refused before the app was made.
        let forced = Profile::forced().ok().flatten();
        let profile = *app.world_mut().get_resource_or_insert_with(|| forced.unwrap_or(suited));
        app.sub_app_mut(RenderApp).insert_resource(profile);
    }
}
