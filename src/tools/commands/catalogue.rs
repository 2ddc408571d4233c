//! Everything that the player can choose to make, in pages of rows. The picker and the menu's search both show it.

use bevy::prelude::*;
use strum::VariantArray;

use crate::build::land::LandBrush;
use crate::build::laying::Wish;
use crate::build::structure::*;
use crate::build::{LampStyle, Material, Paint, Rgb, Shape};
use crate::common::names::{named_enum, title};
use crate::player::settings::{Brush, Settings};
use crate::tools::{DrawKind, DrawOptions, HouseStyle, ReadyPart, Tool, ToolOptions, TowerStyle};

pub const COLUMNS: usize = 16;
const COLORS: [(&str, u32); 14] = [
    ("White", 0xf6f1e6),
    ("Cream", 0xf2dfb4),
    ("Ochre", 0xe0a83c),
    ("Orange", 0xe4762e),
    ("Red", 0xc43c30),
    ("Rose", 0xee9fb0),
    ("Plum", 0x7c4478),
    ("Navy", 0x2c4470),
    ("Sky blue", 0x7cb4dc),
    ("Teal", 0x3c8c8c),
    ("Green", 0x5c9448),
    ("Brown", 0x7a5234),
    ("Grey", 0x94908c),
    ("Black", 0x2c2a2e),
];

named_enum! {
    #[derive(Default)]
    pub enum Page as "page" { #[default] Basics, Buildings, Nature, Indoors, Outdoors, ThisHouse }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Choice {
    Tool(Tool),
    Drawing(DrawKind),
    Style(Style),
    Prop(PropKind),
    Lamp(LampStyle),
    Part(ReadyPart),
    Shape(Shape),
    Land(LandBrush),
    Material(Material),
    /// A colour with its name. `None` means the material's own colour.
    Color(Option<(&'static str, Rgb)>),
    Makeover(Makeover),
}

/// One style of one of the things that the draw tool makes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    House(HouseStyle),
    Tower(TowerStyle),
    Wall(WallStyle),
    Path(PathStyle),
    Plant(PlantKind),
    Feature(Wish),
}

/// A change to the house that is aimed at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Makeover {
    Roof(HouseRoof),
    Walls(Walling),
    Covering(Material),
    Color(Role, &'static str, Rgb),
}

impl Style {
    pub fn set_in(self, options: DrawOptions) -> DrawOptions {
        match self {
            Self::House(house) => DrawOptions { kind: DrawKind::House, house, ..options },
            Self::Tower(tower) => DrawOptions { kind: DrawKind::Tower, tower, ..options },
            Self::Wall(wall) => DrawOptions { kind: DrawKind::Wall, wall, ..options },
            Self::Path(path) => DrawOptions { kind: DrawKind::Path, path, ..options },
            Self::Plant(plant) => DrawOptions { kind: DrawKind::Plant, plant, ..options },
            Self::Feature(feature) => DrawOptions { kind: DrawKind::Feature, feature, ..options },
        }
    }
}

impl Makeover {
    pub fn applied_to(self, structure: &Structure) -> Structure {
        let mut changed = structure.clone();
        match (self, &mut changed.form) {
            (Self::Roof(roof), Form::House(house)) => house.roof = roof,
            (Self::Walls(walling), Form::House(house)) => house.walling = walling,
            (Self::Covering(material), _) => changed.palette.set(Role::Roof, Some(material.into())),
            (Self::Color(role, _, color), _) => {
                changed.palette.set(role, Some(Paint { color: Some(color), ..structure.paint(role) }))
            }
            _ => {}
        }
        changed
    }
}

impl Choice {
    /// Returns its name, which no other choice has.
    pub fn name(self) -> String {
        match self {
            Self::Tool(tool) => format!("{} tool", title(tool)),
            Self::Drawing(kind) => title(kind),
            Self::Style(style) => match style.set_in(default()) {
                options if options.kind == DrawKind::Feature => options.feature_name(),
                options => format!(
                    "{}: {}",
                    title(options.kind),
                    options.style().unwrap_or_default().replace('-', " ")
                ),
            },
            Self::Prop(kind) => title(kind),
            Self::Lamp(style) => format!("Lamp: {}", style.to_string().replace('-', " ")),
            Self::Part(part) => format!("Part: {part}"),
            Self::Shape(shape) => title(shape),
            Self::Land(brush) => format!("Land: {brush}"),
            Self::Material(material) => title(material),
            Self::Color(color) => color.map_or("The material's own colour", |(name, _)| name).into(),
            Self::Makeover(Makeover::Roof(roof)) => format!("{} roof", title(roof)),
            Self::Makeover(Makeover::Walls(walling)) => format!("Walls: {walling}"),
            Self::Makeover(Makeover::Covering(material)) => format!("{} roof", title(material)),
            Self::Makeover(Makeover::Color(role, name, _)) => format!("{name} {role}"),
        }
    }

    /// Returns other words that a player may search for it by.
    pub fn synonyms(self) -> &'static str {
        match self {
            Self::Style(Style::Plant(
                PlantKind::Oak | PlantKind::Maple | PlantKind::Poplar | PlantKind::Pine,
            )) => "trees",
            Self::Style(Style::Plant(PlantKind::Boulder)) => "rocks",
            Self::Style(Style::Path(_)) => "road square bridge pier",
            Self::Style(Style::Tower(TowerStyle::Battlements) | Style::Wall(WallStyle::Battlements)) => {
                "castle"
            }
            Self::Drawing(DrawKind::Pond | DrawKind::Stream) => "water lake river waterfall",
            Self::Land(LandBrush::Raise) => "hill mountain cliff",
            Self::Prop(PropKind::Candle | PropKind::HangingLamp) | Self::Lamp(_) => "light",
            Self::Prop(kind) if matches!(kind.group(), PropGroup::Furniture | PropGroup::Storage) => {
                "furniture"
            }
            _ => "",
        }
    }

    pub fn is_chosen(self, tool: Tool, options: &ToolOptions, brush: Brush) -> bool {
        let (mut changed, mut painted) = (options.clone(), brush);
        match self {
            Self::Shape(shape) => brush.shape == shape,
            Self::Material(material) => brush.material == material,
            Self::Color(color) => brush.color == color.map(|(_, color)| color),
            Self::Makeover(_) => false,
            _ => self.apply(tool, &mut changed, &mut painted) == tool && changed == *options,
        }
    }

    /// Applies the choice, and returns the tool that uses it.
    pub fn apply(self, tool: Tool, options: &mut ToolOptions, brush: &mut Brush) -> Tool {
        let mut next = tool;
        match self {
            Self::Tool(own) => next = own,
            Self::Drawing(kind) => (next, options.draw.kind) = (Tool::Draw, kind),
            Self::Style(style) => (next, options.draw) = (Tool::Draw, style.set_in(options.draw)),
            Self::Prop(kind) => (next, options.props.kind) = (Tool::Props, kind),
            Self::Lamp(style) => (next, options.lamp.style, options.lamp.cones) = (Tool::Lamp, style, None),
            Self::Part(part) => (next, options.part) = (Tool::Parts, part),
            Self::Shape(shape) => {
                (next, brush.shape) = (if tool == Tool::Fill { tool } else { Tool::Build }, shape)
            }
            Self::Land(own) => (next, options.land.brush) = (Tool::Land, own),
            Self::Material(material) => brush.choose(material),
            Self::Color(color) => brush.color = color.map(|(_, color)| color),
            Self::Makeover(_) => {}
        }
        let uses_no_paint =
            matches!(tool, Tool::Draw | Tool::Select | Tool::Join | Tool::Land | Tool::Props | Tool::Hand);
        if uses_no_paint && matches!(self, Self::Material(_) | Self::Color(_)) { Tool::Paint } else { next }
    }

    /// Puts the choice at the head of the recent ones.
    pub fn remember(self, settings: &mut Settings) {
        let name = self.name();
        settings.recent.retain(|other| *other != name);
        settings.recent.insert(0, name);
        settings.recent.truncate(COLUMNS);
    }

    /// Returns all that can be chosen with no house aimed at, each once.
    pub fn all() -> Vec<Self> {
        let pages = Page::VARIANTS.iter().filter(|&&page| page != Page::ThisHouse);
        let mut all = Vec::new();
        for choice in pages.flat_map(|page| page.rows()).flat_map(|(_, choices)| choices) {
            all.extend((!all.contains(&choice)).then_some(choice));
        }
        all
    }

    pub fn recent(settings: &Settings) -> Vec<Self> {
        let all = Vec::from_iter(Self::all().into_iter().map(|choice| (choice.name(), choice)));
        let named = |name| all.iter().find(|(own, _)| own == name).map(|(_, choice)| *choice);
        settings.recent.iter().take(COLUMNS).filter_map(named).collect()
    }
}

/// A heading, and the choices beside it.
pub type Row = (&'static str, Vec<Choice>);

fn each<T: VariantArray + Copy>(choice: impl Fn(T) -> Choice) -> Vec<Choice> {
    T::VARIANTS.iter().copied().map(choice).collect()
}

fn styles<T: VariantArray + Copy>(style: impl Fn(T) -> Style) -> Vec<Choice> {
    each(|own| Choice::Style(style(own)))
}

fn props(group: PropGroup) -> Vec<Choice> {
    PropKind::VARIANTS.iter().copied().filter(|kind| kind.group() == group).map(Choice::Prop).collect()
}

fn features(is_wanted: impl Fn(FeatureKind) -> bool) -> Vec<Choice> {
    let wishes = FeatureKind::VARIANTS.iter().filter(|&&kind| is_wanted(kind)).flat_map(|&kind| {
        let families = Joinery::VARIANTS.iter().filter(move |_| kind.is_opening()).copied().map(Some);
        [None].into_iter().chain(families).map(move |family| Wish { kind, family })
    });
    wishes.map(|wish| Choice::Style(Style::Feature(wish))).collect()
}

impl Page {
    pub fn rows(self) -> Vec<Row> {
        let colors = COLORS.map(|(name, color)| (name, Rgb::hex(color)));
        let recolored =
            |role| colors.map(|(name, color)| Choice::Makeover(Makeover::Color(role, name, color))).into();
        match self {
            Self::Basics => {
                let (building, others): (Vec<_>, Vec<_>) =
                    Material::VARIANTS.iter().partition(|&&material| material >= Material::Stone);
                let mut materials = Vec::from_iter(building.into_iter().chain(others).map(Choice::Material));
                let more_materials = materials.split_off(COLUMNS);
                vec![
                    ("Tools", each(Choice::Tool)),
                    ("Make", [each(Choice::Drawing), each(Choice::Part)].concat()),
                    ("Shapes", each(Choice::Shape)),
                    ("Materials", materials),
                    ("", more_materials),
                    ("Colours", [None].into_iter().chain(colors.map(Some)).map(Choice::Color).collect()),
                ]
            }
            Self::Buildings => vec![
                ("Houses", styles(Style::House)),
                ("Towers", styles(Style::Tower)),
                ("Walls", styles(Style::Wall)),
                ("Paths", [styles(Style::Path), vec![Choice::Drawing(DrawKind::Stairs)]].concat()),
                ("Openings", features(FeatureKind::is_opening)),
                ("Additions", features(|kind| !kind.is_opening())),
            ],
            Self::Nature => vec![
                ("Land", each(Choice::Land)),
                ("Water", [DrawKind::Pond, DrawKind::Stream].map(Choice::Drawing).into()),
                ("Plants", styles(Style::Plant)),
            ],
            Self::Indoors => vec![
                ("Furniture", props(PropGroup::Furniture)),
                ("Storage", props(PropGroup::Storage)),
                ("Comforts", props(PropGroup::Decoration)),
                ("On a table", props(PropGroup::Tableware)),
            ],
            Self::Outdoors => vec![
                ("Street", props(PropGroup::Street)),
                ("Garden", props(PropGroup::Garden)),
                ("Waterside", props(PropGroup::Waterside)),
                ("Lamps", each(Choice::Lamp)),
            ],
            Self::ThisHouse => {
                let coverings = [Material::Tile, Material::Slate, Material::Shingle, Material::Thatch];
                vec![
                    ("Roof", each(|roof| Choice::Makeover(Makeover::Roof(roof)))),
                    ("Covering", coverings.map(|own| Choice::Makeover(Makeover::Covering(own))).into()),
                    ("Walls", each(|walling| Choice::Makeover(Makeover::Walls(walling)))),
                    ("Roof colour", recolored(Role::Roof)),
                    ("Wall colour", recolored(Role::Walls)),
                    ("Trim colour", recolored(Role::Trim)),
                ]
            }
        }
    }
}
