//! The samplers that surfaces read their textures with. Each is made once and shared, since adapters allow few.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::render::render_resource::{AddressMode, FilterMode, MipmapFilterMode, Sampler, SamplerDescriptor};
use bevy::render::renderer::{RenderAdapter, RenderDevice};
use bevy::render::{RenderApp, RenderStartup};
use strum::VariantArray;

use crate::build::{Sampling, Wrap};
use crate::render::Profile;

pub fn plugin(app: &mut App) {
    app.sub_app_mut(RenderApp).add_systems(RenderStartup, create);
}

/// How texels are blended, from the cheapest way to the finest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, VariantArray)]
pub enum Filtering {
    /// Texels are blended only where they are larger than pixels.
    Magnified,
    Bilinear,
    Trilinear,
    Anisotropic,
}

#[derive(Resource)]
pub struct Samplers(HashMap<(Filtering, Sampling), Sampler>);

impl Samplers {
    pub fn get(&self, filtering: Filtering, sampling: Sampling) -> Sampler {
        self.0[&(filtering, sampling)].clone()
    }
}

fn create(mut commands: Commands, device: Res<RenderDevice>, adapter: Res<RenderAdapter>) {
    // Mesa's software renderer takes minutes over one anisotropic frame of the sea, so even a forced profile goes without.
    let finest = match Profile::suited_to(&adapter) {
        Profile::Gpu => Filtering::Anisotropic,
        Profile::Software => Filtering::Trilinear,
    };
    let wraps = Wrap::VARIANTS.iter().flat_map(|&u| Wrap::VARIANTS.iter().map(move |&v| [u, v]));
    let mut samplers = HashMap::new();
    for sampling in wraps.flat_map(|wrap| [false, true].map(|is_pixelated| Sampling { is_pixelated, wrap })) {
        for &filtering in Filtering::VARIANTS {
            samplers.insert(
                (filtering, sampling),
                device.create_sampler(&describe(filtering.min(finest), sampling)),
            );
        }
    }
    commands.insert_resource(Samplers(samplers));
}

fn describe(filtering: Filtering, Sampling { is_pixelated, wrap }: Sampling) -> SamplerDescriptor<'static> {
    let [address_mode_u, address_mode_v] = wrap.map(|wrap| match wrap {
        Wrap::Repeat => AddressMode::Repeat,
        Wrap::Clamp => AddressMode::ClampToEdge,
        Wrap::Mirror => AddressMode::MirrorRepeat,
    });
    let (min_filter, mipmap_filter) = match filtering {
        Filtering::Magnified => (FilterMode::Nearest, MipmapFilterMode::Nearest),
        Filtering::Bilinear => (FilterMode::Linear, MipmapFilterMode::Nearest),
        Filtering::Trilinear | Filtering::Anisotropic => (FilterMode::Linear, MipmapFilterMode::Linear),
    };
    SamplerDescriptor {
        address_mode_u,
        address_mode_v,
        // Pixel art is still blended from afar, where it would otherwise shimmer.
        mag_filter: if is_pixelated { FilterMode::Nearest } else { FilterMode::Linear },
        min_filter,
        mipmap_filter,
        // An anisotropic sampler must use linear filtering throughout, so pixel art cannot have one.
        anisotropy_clamp: if filtering == Filtering::Anisotropic && !is_pixelated { 8 } else { 1 },
        ..default()
    }
}
