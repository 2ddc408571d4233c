//! What the graphics adapter can do.

use bevy::light::cluster::GlobalClusterSettings;
use bevy::prelude::*;
use bevy::render::batching::gpu_preprocessing::{GpuPreprocessingMode, GpuPreprocessingSupport};
use bevy::render::renderer::{RenderAdapter, RenderDevice};
use bevy::render::{RenderApp, RenderStartup, init_gpu_resource};
use strum::VariantArray;
use wgpu::{AdapterInfo, DeviceType, Features, TextureFormat};

use super::{Profile, RenderError};
use crate::scene::{Graphics, Quality, Samples};

pub fn plugin(app: &mut App) {
    app.add_systems(PreStartup, describe);
    app.sub_app_mut(RenderApp)
        .add_systems(RenderStartup, batch_on_the_cpu.after(init_gpu_resource::<GpuPreprocessingSupport>));
}

/// Turns off GPU preprocessing. `PbrPlugin` is configured the same way, but the render phases read this resource.
fn batch_on_the_cpu(mut support: ResMut<GpuPreprocessingSupport>) {
    support.max_supported_mode = GpuPreprocessingMode::None;
}

#[derive(Resource, Clone, Debug)]
pub struct Adapter {
    pub name: String,
    /// The default quality for this adapter.
    pub quality: Quality,
    /// The MSAA sample counts that it supports, in rising order.
    pub samples: Vec<Samples>,
    /// The longest side of a texture that it supports, in pixels.
    pub largest_picture: u32,
}

impl Adapter {
    /// Returns an error if there is no adapter, where Bevy would panic, or if an unknown profile is forced.
    #[cfg(not(target_family = "wasm"))]
    pub fn check_present() -> Result<(), RenderError> {
        Profile::forced()?;
        let mut description = wgpu::InstanceDescriptor::new_without_display_handle();
        description.backends = wgpu::Backends::from_env().unwrap_or(wgpu::Backends::all());
        let instance = wgpu::Instance::new(description);
        let adapter = crate::platform::wait_for(instance.request_adapter(&default()));
        adapter.map(drop).map_err(|_| RenderError::NoAdapter)
    }

    /// Returns the graphics with no more MSAA than the adapter has.
    pub fn supported(&self, graphics: Graphics) -> Graphics {
        Graphics { msaa: self.at_most(graphics.msaa), ..graphics }
    }

    /// Returns the graphics for a photo or a film. Automatic quality never takes these below the adapter's default.
    pub fn for_photos(&self, graphics: Graphics) -> Graphics {
        let usual = Graphics::from(graphics.quality.max(self.quality));
        if graphics.is_auto { self.supported(Graphics { is_auto: true, ..usual }) } else { graphics }
    }

    /// Returns the highest supported sample count that is at most `wanted`.
    pub fn at_most(&self, wanted: Samples) -> Samples {
        self.samples.iter().copied().rfind(|&samples| samples <= wanted).unwrap_or(Samples::One)
    }
}

#[cfg(not(target_family = "wasm"))]
pub(super) fn identify(adapter: &RenderAdapter) -> AdapterInfo {
    adapter.get_info()
}

/// A browser tells only whether its adapter is software. A GPU is taken to be a laptop's, unless it is in a phone.
#[cfg(target_family = "wasm")]
pub(super) fn identify(adapter: &RenderAdapter) -> AdapterInfo {
    use crate::platform::page;
    let device_type = match (page::draws_in_software(), page::is_handheld()) {
        (true, _) => DeviceType::Cpu,
        (false, true) => DeviceType::Other,
        (false, false) => DeviceType::IntegratedGpu,
    };
    AdapterInfo { name: page::adapter_name(), device_type, ..adapter.get_info() }
}

fn describe(
    mut commands: Commands,
    adapter: Res<RenderAdapter>,
    device: Res<RenderDevice>,
    profile: Res<Profile>,
    mut clusters: ResMut<GlobalClusterSettings>,
) {
    let has = |samples: &Samples| {
        let drawn_to = [TextureFormat::Rgba16Float, TextureFormat::Depth32Float, TextureFormat::Rgb10a2Unorm];
        drawn_to.into_iter().all(|format| {
            let features =
                match device.features().contains(Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES) {
                    true => adapter.get_texture_format_features(format),
                    false => format.guaranteed_format_features(device.features()),
                };
            features.flags.sample_count_supported((*samples).into())
        })
    };
    let info = identify(&adapter);
    crate::platform::log::line(&format!(
        "adapter: {}, {}, {} {}; {} profile",
        info.name, info.backend, info.driver, info.driver_info, *profile
    ));
    commands.insert_resource(Adapter {
        name: info.name,
        quality: match info.device_type {
            DeviceType::DiscreteGpu => Quality::High,
            DeviceType::IntegratedGpu => Quality::Medium,
            _ => Quality::Low,
        },
        samples: Samples::VARIANTS.iter().copied().filter(has).collect(),
        largest_picture: device.limits().max_texture_dimension_2d,
    });
    // With at most 128 lamps, clustering is faster on the CPU, and gives the same order every time.
    clusters.gpu_clustering = None;
}
