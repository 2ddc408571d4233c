//! Which version of the surface shader a mesh needs.
//!
//! Choices are compiled in instead of branched on: software renderers run both sides of a branch.

use bevy::prelude::*;
use bevy::render::render_resource::Face;
use bevy::shader::ShaderDefVal;
use strum::IntoStaticStr;

use crate::render::blocks::Class;
use crate::render::shaders::Program;
use crate::render::{Profile, daylight};
use crate::scene::{Graphics, Look, Quality, Relief, SceneSettings, Scenery, Season};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IntoStaticStr)]
#[strum(serialize_all = "SCREAMING_SNAKE_CASE")]
pub enum Kind {
    /// The visible sides of grid cubes, painted at their vertices.
    MergedBlocks,
    /// Rectangles of merged cube sides, painted by the surface's table.
    SlabBlocks,
    /// Copies of one shape, placed and painted by the surface's table.
    BatchedBlocks,
    /// Batched blocks without the detail that is too fine to see from far away.
    DistantBlocks,
    /// The visible faces of patterned blocks, in world space.
    BakedBlocks,
    /// Baked blocks seen from far away, which are lit per vertex.
    DistantBakedBlocks,
    /// The cards that stand in for far structures, painted and cut out by the surface's picture.
    Shells,
    /// One shape, painted by its `MeshTag`.
    SingleBlock,
    /// An imported mesh, tinted by its `MeshTag`.
    Model,
    /// A model with holes where its texture is transparent.
    CutOutModel,
    /// A model of small triangles and no texture, such as an animal.
    Figure,
    Land,
    /// Land seen from far away, which has simpler light below high quality.
    DistantLand,
    /// A plant, whose leaves are tinted by its `MeshTag`.
    Plant,
    /// A plant seen from far away, which is lit per vertex.
    DistantPlant,
    /// Small plants that sway, and shrink away with distance. `placement.wgsl` says what its vertices hold.
    Grass,
    Sea,
    /// Ponds and streams.
    InlandWater,
    Sky,
    /// A spotlight's cone in the air. Its `MeshTag` has the colour and the strength.
    Beam,
    /// Soft discs such as smoke. The top byte of their paint is their opacity.
    Puffs,
}

impl Kind {
    pub(super) fn when_near(self) -> Self {
        match self {
            Self::DistantBlocks => Self::BatchedBlocks,
            Self::DistantBakedBlocks => Self::BakedBlocks,
            Self::DistantPlant => Self::Plant,
            Self::DistantLand => Self::Land,
            _ => self,
        }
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
                | Self::Shells
                | Self::SingleBlock
        )
    }
}

/// The rendering settings that all surfaces share.
#[derive(Resource, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Style {
    look: Look,
    relief: Relief,
    pub quality: Quality,
    scenery: Scenery,
    season: Season,
    pub is_weathered: bool,
    pub is_fine: bool,
    pub has_probes: bool,
    /// Whether shaders are made for a GPU or for a software renderer, where each pixel is costly.
    pub profile: Profile,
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
            season: scene.shown_season(),
            is_weathered: scene.is_weathered(),
            is_fine: false,
            has_probes: true,
            profile: Profile::Gpu,
            is_night: daylight::night(scene) > 0.0,
        }
    }

    /// Whether surfaces in this style would still be drawn rightly with the other's lights, shadows and scenery.
    pub fn can_stand_in_for(self, other: Self) -> bool {
        (self.quality, self.scenery, self.is_fine) == (other.quality, other.scenery, other.is_fine)
    }

    /// Resets the settings that make no difference to this surface, since each distinct style is compiled separately.
    fn for_surface(self, kind: Kind, class: Class) -> Self {
        // Only the sky and its mirror images have stars.
        let shows_sky = kind == Kind::Sky || matches!(self.look, Look::Mirror | Look::Glass);
        let style = Self {
            is_night: self.is_night && shows_sky,
            relief: if is_detailed(self.look) { self.relief } else { Relief::None },
            is_weathered: self.is_weathered && class == Class::Patterned,
            season: match (kind.when_near(), self.season) {
                (Kind::Sky | Kind::Sea | Kind::Figure | Kind::Beam | Kind::Puffs, _) => Season::Summer,
                (Kind::Land | Kind::Plant | Kind::Grass, season) | (_, season @ Season::Winter) => season,
                _ => Season::Summer,
            },
            ..self
        };
        match kind {
            Kind::Sky => Self { look: Look::Realistic, relief: Relief::None, is_fine: false, ..style },
            _ => style,
        }
    }
}

impl FromWorld for Style {
    fn from_world(world: &mut World) -> Self {
        Self::of(world.resource(), world.resource())
    }
}

/// Returns whether a look has per-pixel detail, which would defeat the purpose of the simpler looks.
fn is_detailed(look: Look) -> bool {
    matches!(look, Look::Realistic | Look::Mirror | Look::Glass | Look::Phong)
}

/// All that decides where a surface's triangles are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Geometry {
    kind: Kind,
    is_at_origin: bool,
    pub culled_face: Option<Face>,
    /// Whether plants cast shadows without swaying. Software keeps its shadow maps, which would collect every pose.
    has_still_shadow: bool,
}

impl Geometry {
    pub fn is_model(self) -> bool {
        matches!(self.kind, Kind::Model | Kind::CutOutModel)
    }

    pub fn is_baked(self) -> bool {
        self.kind == Kind::BakedBlocks
    }

    pub fn shader_defs(self, is_shadow: bool) -> Vec<ShaderDefVal> {
        switched_on([
            ("STILL", is_shadow && self.has_still_shadow),
            (self.kind.into(), true),
            ("BLOCK", self.kind.is_block()),
            (Kind::Model.into(), matches!(self.kind, Kind::CutOutModel | Kind::Figure)),
            ("CUT_OUT", matches!(self.kind, Kind::CutOutModel | Kind::Shells)),
            ("AT_ORIGIN", self.is_at_origin),
        ])
    }
}

fn switched_on<const N: usize>(switches: [(&str, bool); N]) -> Vec<ShaderDefVal> {
    switches.into_iter().filter(|(_, on)| *on).map(|(name, _)| name.into()).collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variant {
    pub kind: Kind,
    pub class: Class,
    pub style: Style,
    pub is_at_origin: bool,
}

impl Variant {
    pub fn new(kind: Kind, class: Class, style: Style, is_at_origin: bool) -> Self {
        let variant = Self { kind, class, style: style.for_surface(kind, class), is_at_origin };
        // If the near kind uses the quick shader, the distant kind differs too little to be worth compiling.
        let near = Self { kind: kind.when_near(), ..variant };
        let keeps_detail = kind == Kind::DistantLand && (style.quality != Quality::Medium || style.is_fine);
        if near.is_quick() || keeps_detail { near } else { variant }
    }

    fn lights_vertices(self) -> bool {
        use Kind::*;
        let Style { look, relief, quality, is_fine, profile, .. } = self.style;
        let is_software = profile == Profile::Software;
        let suits = match self.kind {
            DistantBakedBlocks | DistantPlant => true,
            DistantBlocks => is_software,
            Grass | Figure => quality < Quality::High,
            Land | Plant | Sea | BakedBlocks => {
                is_software && quality == Quality::Low && relief == Relief::None
            }
            _ => false,
        };
        suits && look == Look::Realistic && !is_fine
    }

    /// Returns whether `quick.wgsl` can draw it. Shiny surfaces cannot use it, since they need more work per pixel.
    pub fn is_quick(self) -> bool {
        self.lights_vertices() && !matches!(self.kind, Kind::Sea | Kind::DistantBlocks)
    }

    /// The shader of its main pass.
    pub fn program(self) -> Program {
        match self.kind {
            Kind::Sky => Program::Skybox,
            Kind::Beam => Program::Beam,
            Kind::Puffs => Program::Puffs,
            _ if self.is_quick() => Program::Quick,
            _ => Program::Surface,
        }
    }

    pub fn geometry(self) -> Geometry {
        let kind = self.kind.when_near();
        // Quick plants cull back faces too, since leaves that face away are nearly all hidden by their clump.
        let is_closed = (kind.is_block() && kind != Kind::Shells)
            || kind == Kind::Land
            || (kind == Kind::Plant && self.is_quick());
        Geometry {
            kind,
            is_at_origin: self.is_at_origin,
            culled_face: is_closed.then_some(Face::Back),
            has_still_shadow: kind == Kind::Plant && self.style.profile == Profile::Software,
        }
    }

    /// Returns the shader defs that the main pass adds to those of the geometry.
    pub fn shader_defs(self) -> Vec<ShaderDefVal> {
        let kind = self.kind.when_near();
        let is_far = kind != self.kind || kind == Kind::Shells;
        let Style {
            look, relief, quality, scenery, season, is_weathered, is_fine, has_probes, is_night, ..
        } = self.style;
        let physical = matches!(look, Look::Realistic | Look::Mirror | Look::Glass);
        let detailed = is_detailed(look);
        let textured = detailed || (look == Look::Gouraud && !self.kind.is_block());
        let is_rough = matches!(kind, Kind::Land | Kind::Plant | Kind::Grass | Kind::Figure)
            || (self.class == Class::Patterned && look == Look::Realistic);
        let is_near_block = kind.is_block() && kind != Kind::SlabBlocks && !is_far;
        let has_own_reflection =
            matches!(kind, Kind::Sea | Kind::InlandWater) || (kind.is_block() && look == Look::Glass);
        let mirrors = physical && !is_rough && !has_own_reflection;
        let mirrors_blocks = mirrors
            && is_near_block
            && look == Look::Realistic
            && has_probes
            && (is_fine || quality == Quality::High);
        let gathers = is_fine
            && detailed
            && (is_near_block || matches!(self.kind, Kind::Land | Kind::Model | Kind::CutOutModel));
        let is_distant = matches!(self.kind, Kind::DistantBakedBlocks | Kind::DistantPlant | Kind::Shells);
        let mut defs = switched_on([
            (self.class.into(), true),
            ("VERTEX_LIGHT", self.lights_vertices()),
            ("QUICK", self.is_quick()),
            // On low quality, slabs begin too near the eye to do without their detail.
            ("DISTANT", is_far || (kind == Kind::SlabBlocks && quality > Quality::Low)),
            ("STARS", is_night),
            // Plants often skip the probes: their leaves overlap many times, and they are seldom indoors.
            (
                "PROBES",
                has_probes
                    && self.kind != Kind::Sea
                    && (kind != Kind::Plant
                        || (quality > Quality::Low && (!is_far || quality == Quality::Medium))),
            ),
            ("FEW_PROBES", quality == Quality::Low || (!is_fine && (is_far || kind == Kind::SlabBlocks))),
            ("LAMP_MAPS", has_probes),
            ("MIRRORS_WALLS", mirrors),
            ("MIRRORS_BLOCKS", mirrors_blocks),
            ("GATHERS", gathers),
            ("TRACED", mirrors_blocks || gathers),
            ("FINE", is_fine),
            ("PHYSICAL", physical),
            ("TEXTURED", textured),
            ("RELIEF_NORMAL", !is_distant && relief >= Relief::Normal),
            ("RELIEF_PARALLAX", relief == Relief::Parallax),
            (
                "MATTE",
                physical
                    && (((quality == Quality::Low || is_distant) && is_rough) || self.kind == Kind::Grass),
            ),
            ("WEATHERED", is_weathered),
            ("ONE_SHADOW_CASCADE", quality == Quality::Low && !matches!(kind, Kind::Sea | Kind::Plant)),
            ("SHADOW_CASCADES", quality > Quality::Low),
            ("LAMP_SHADOWS", quality > Quality::Low),
            ("STUDIO", scenery == Scenery::Studio),
        ]);
        // A slab's cubes have no vertices, and are so small on screen that a pixel stands in for one.
        let per_vertex = matches!(look, Look::Gouraud | Look::Flat);
        let look = if per_vertex && self.kind == Kind::SlabBlocks { Look::Phong } else { look };
        defs.push(format!("LOOK_{look}").to_uppercase().into());
        defs.push(format!("QUALITY_{quality}").to_uppercase().into());
        defs.push(season.to_string().to_uppercase().into());
        defs
    }
}
