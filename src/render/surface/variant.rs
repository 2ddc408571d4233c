//! Which version of the surface shader a mesh needs.
//!
//! Choices are compiled in instead of branched on: software renderers run both sides of a branch.

use bevy::prelude::*;
use bevy::render::render_resource::Face;
use bevy::shader::ShaderDefVal;
use strum::IntoStaticStr;

use crate::render::blocks::Class;
use crate::render::daylight;
use crate::render::shaders::Program;
use crate::scene::{Graphics, Look, Quality, Relief, SceneSettings, Scenery};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IntoStaticStr)]
#[strum(serialize_all = "SCREAMING_SNAKE_CASE")]
pub enum Kind {
    /// The visible sides of grid cubes, painted at their vertices.
    MergedBlocks,
    /// Rectangles of such sides, painted by the surface's table.
    SlabBlocks,
    /// Copies of one shape, placed and painted by the surface's table.
    BatchedBlocks,
    /// The same, with no detail that is too fine to see from far away.
    DistantBlocks,
    /// The faces that show of blocks with a pattern, in the world.
    BakedBlocks,
    /// The same from far away, with their light found for each vertex.
    DistantBakedBlocks,
    /// One shape, painted by its `MeshTag`.
    SingleBlock,
    /// An imported mesh, tinted by its `MeshTag`.
    Model,
    /// The same, with holes where its texture is clear.
    CutOutModel,
    /// A model of small triangles and no texture, such as an animal.
    Figure,
    Land,
    /// Its leaves are tinted by its `MeshTag`.
    Plant,
    /// Small plants that sway, and shrink away with distance. `placement.wgsl` says what its vertices hold.
    Grass,
    Sea,
    Sky,
    /// A spotlight's cone in the air. Its `MeshTag` has the colour and the strength.
    Beam,
    /// Soft discs, with their opacity in place of a layer.
    Puffs,
}

impl Kind {
    pub(super) fn program(self) -> Program {
        match self {
            Self::Sky => Program::Skybox,
            Self::Beam => Program::Beam,
            Self::Puffs => Program::Puffs,
            _ => Program::Surface,
        }
    }

    pub(super) fn culled_face(self) -> Option<Face> {
        (self.is_block() || self == Self::Land).then_some(Face::Back)
    }

    pub(super) fn is_baked(self) -> bool {
        matches!(self, Self::BakedBlocks | Self::DistantBakedBlocks)
    }

    fn is_block(self) -> bool {
        matches!(
            self,
            Self::MergedBlocks
                | Self::SlabBlocks
                | Self::BatchedBlocks
                | Self::DistantBlocks
                | Self::BakedBlocks
                | Self::DistantBakedBlocks
                | Self::SingleBlock
        )
    }
}

/// What all surfaces have in common at one time.
#[derive(Resource, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Style {
    look: Look,
    relief: Relief,
    pub quality: Quality,
    scenery: Scenery,
    pub is_weathered: bool,
    pub is_fine: bool,
    pub has_probes: bool,
    /// The adapter is a program, which pays dearly for each pixel.
    pub is_software: bool,
    is_night: bool,
}

impl Style {
    pub fn of(scene: &SceneSettings, graphics: &Graphics) -> Self {
        let relief = scene.relief.unwrap_or(graphics.quality.relief());
        Self {
            look: scene.look,
            relief,
            quality: graphics.quality,
            scenery: scene.scenery,
            is_weathered: scene.is_weathered(),
            is_fine: false,
            has_probes: true,
            is_software: false,
            is_night: daylight::night(scene) > 0.0,
        }
    }

    /// Only the sky and its mirror images have stars, so dusk need not compile every shader again.
    pub fn for_kind(self, kind: Kind) -> Self {
        let shows_sky = kind == Kind::Sky || matches!(self.look, Look::Mirror | Look::Glass);
        Self { is_night: self.is_night && shows_sky, ..self }
    }
}

impl FromWorld for Style {
    fn from_world(world: &mut World) -> Self {
        Self::of(world.resource(), world.resource())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variant {
    pub kind: Kind,
    pub class: Class,
    pub style: Style,
}

impl Variant {
    /// Other passes get only the kind, so that all looks share their compiled shaders.
    pub fn shader_defs(self, is_main_pass: bool) -> Vec<ShaderDefVal> {
        let mut defs = vec![<&str>::from(self.kind).into()];
        if self.kind.is_block() {
            defs.push("BLOCK".into());
        }
        if self.kind == Kind::DistantBlocks {
            defs.push(<&str>::from(Kind::BatchedBlocks).into());
        }
        if self.kind == Kind::DistantBakedBlocks {
            defs.extend([Kind::BakedBlocks, Kind::DistantBlocks].map(|kind| <&str>::from(kind).into()));
        }
        if matches!(self.kind, Kind::CutOutModel | Kind::Figure) {
            defs.push(<&str>::from(Kind::Model).into());
        }
        if !is_main_pass {
            return defs;
        }
        defs.push(<&str>::from(self.class).into());
        let Style {
            look,
            relief,
            quality,
            scenery,
            is_weathered,
            is_fine,
            has_probes,
            is_software,
            is_night,
        } = self.style;
        let physical = matches!(look, Look::Realistic | Look::Mirror | Look::Glass);
        // Per-pixel detail would undo what the other looks are for.
        let detailed = physical || look == Look::Phong;
        let textured = detailed || (look == Look::Gouraud && !self.kind.is_block());
        let is_rough = matches!(self.kind, Kind::Land | Kind::Plant | Kind::Grass | Kind::Figure)
            || (self.class == Class::Patterned && look == Look::Realistic);
        let is_near_block = self.kind.is_block()
            && !matches!(self.kind, Kind::SlabBlocks | Kind::DistantBlocks | Kind::DistantBakedBlocks);
        let mirrors =
            physical && !is_rough && self.kind != Kind::Sea && !(self.kind.is_block() && look == Look::Glass);
        let mirrors_blocks = mirrors
            && is_near_block
            && look == Look::Realistic
            && has_probes
            && (is_fine || quality == Quality::High);
        let gathers = is_fine
            && detailed
            && (is_near_block || matches!(self.kind, Kind::Land | Kind::Model | Kind::CutOutModel));
        let has_many_vertices = matches!(
            self.kind,
            Kind::Land
                | Kind::Plant
                | Kind::Grass
                | Kind::Figure
                | Kind::Sea
                | Kind::BakedBlocks
                | Kind::DistantBlocks
        );
        let is_distant = self.kind == Kind::DistantBakedBlocks;
        let lights_vertices = is_distant || (is_software && quality == Quality::Low && has_many_vertices);
        let switches = [
            ("VERTEX_LIGHT", lights_vertices && look == Look::Realistic && !is_fine),
            ("STARS", is_night),
            // A tree's leaves lie many deep, and it is seldom indoors.
            (
                "PROBES",
                has_probes && self.kind != Kind::Sea && (self.kind != Kind::Plant || quality > Quality::Low),
            ),
            ("LAMP_MAPS", has_probes),
            ("MIRRORS_WALLS", mirrors),
            ("MIRRORS_BLOCKS", mirrors_blocks),
            ("GATHERS", gathers),
            ("TRACED", mirrors_blocks || gathers),
            ("FINE", is_fine),
            ("PHYSICAL", physical),
            ("TEXTURED", textured),
            ("RELIEF_NORMAL", detailed && !is_distant && relief >= Relief::Normal),
            ("RELIEF_PARALLAX", detailed && relief == Relief::Parallax),
            (
                "MATTE",
                physical
                    && (((quality == Quality::Low || is_distant) && is_rough) || self.kind == Kind::Grass),
            ),
            ("WEATHERED", is_weathered && self.class == Class::Patterned),
            ("ONE_SHADOW_CASCADE", quality == Quality::Low && !matches!(self.kind, Kind::Sea | Kind::Plant)),
            ("SHADOW_CASCADES", quality > Quality::Low),
            ("LAMP_SHADOWS", quality > Quality::Low),
            ("STUDIO", scenery == Scenery::Studio),
        ];
        defs.extend(switches.into_iter().filter(|(_, on)| *on).map(|(name, _)| name.into()));
        // A slab's cubes have no vertices, and are so small on screen that a pixel stands in for one.
        let per_vertex = matches!(look, Look::Gouraud | Look::Flat);
        let look = if per_vertex && self.kind == Kind::SlabBlocks { Look::Phong } else { look };
        defs.push(format!("LOOK_{look}").to_uppercase().into());
        defs.push(format!("QUALITY_{quality}").to_uppercase().into());
        defs
    }
}
