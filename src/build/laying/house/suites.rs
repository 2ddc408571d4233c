//! What each kind of room is furnished with.

use crate::build::structure::PropKind::{self, *};

/// A prop and those that go with it. It stands with its back to a wall, unless it is for the middle of a room.
#[derive(Clone, Copy)]
pub struct Suite {
    pub main: PropKind,
    /// Each other prop, with its position and its yaw in degrees as seen from the main one.
    pub others: &'static [(PropKind, [f32; 3], f32)],
    pub is_central: bool,
}

const fn suite(main: PropKind, others: &'static [(PropKind, [f32; 3], f32)]) -> Suite {
    Suite { main, others, is_central: false }
}

const fn alone(main: PropKind) -> Suite {
    suite(main, &[])
}

const DINING: Suite = Suite {
    main: Table,
    others: &[
        (Chair, [-0.36, 0.0, 0.58], 175.0),
        (Chair, [0.38, 0.0, 0.62], 190.0),
        (Chair, [-0.36, 0.0, -0.6], 0.0),
        (Chair, [0.38, 0.0, -0.58], -6.0),
        (Plate, [-0.38, 0.76, 0.24], 0.0),
        (Plate, [0.4, 0.76, -0.24], 90.0),
        (Jug, [-0.5, 0.76, -0.18], 30.0),
        (Vase, [0.0, 0.76, 0.0], 0.0),
        (Bread, [0.44, 0.76, 0.2], 20.0),
    ],
    is_central: true,
};
const BREAKFAST: Suite = suite(
    Table,
    &[
        (Chair, [-0.88, 0.0, 0.0], 86.0),
        (Chair, [0.9, 0.0, 0.04], -96.0),
        (Plate, [-0.5, 0.76, 0.05], 0.0),
        (Bread, [0.42, 0.76, 0.14], 15.0),
        (Jug, [0.2, 0.76, -0.2], 40.0),
        (Candle, [-0.15, 0.76, -0.18], 0.0),
    ],
);
const TEA: Suite = suite(
    RoundTable,
    &[
        (Stool, [-0.66, 0.0, 0.15], 100.0),
        (FruitBowl, [0.1, 0.76, 0.1], 0.0),
        (Candle, [-0.18, 0.76, -0.2], 0.0),
        (Tankard, [-0.28, 0.76, 0.18], 0.0),
    ],
);
const MASTER_BED: Suite = suite(
    DoubleBed,
    &[
        (Nightstand, [-1.06, 0.0, -0.8], 0.0),
        (Candle, [-1.06, 0.56, -0.8], 0.0),
        (Nightstand, [1.06, 0.0, -0.8], 0.0),
        (Books, [1.06, 0.56, -0.8], 15.0),
    ],
);
const SINGLE_BED: Suite =
    suite(Bed, &[(Nightstand, [0.78, 0.0, -0.78], 0.0), (Candle, [0.78, 0.56, -0.78], 0.0)]);
const WRITING: Suite = suite(
    Desk,
    &[
        (Chair, [0.0, 0.0, 0.42], 172.0),
        (Books, [-0.36, 0.76, -0.05], 10.0),
        (Candle, [0.42, 0.76, -0.1], 0.0),
    ],
);
const READING: Suite =
    suite(Armchair, &[(Nightstand, [0.66, 0.0, -0.15], 0.0), (Vase, [0.66, 0.56, -0.15], 0.0)]);
const PANTRY: Suite = suite(Barrel, &[(Sack, [0.58, 0.0, 0.0], 20.0), (Tankard, [0.05, 0.85, 0.05], 0.0)]);

#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    /// The only room of a house.
    Everything,
    Kitchen,
    Parlour,
    Bedroom,
    Study,
    Store,
}

impl Use {
    /// Returns the use of a room, by its storey and its place counted from the hearth.
    pub fn of(level: u32, index: usize, storeys: u32, rooms: usize) -> Self {
        use Use::*;
        let uses: &[Self] = match (level, storeys) {
            (_, 1) if rooms == 1 => &[Everything],
            (_, 1) => &[Kitchen, Bedroom, Parlour, Store],
            (0, _) => &[Kitchen, Parlour, Store],
            _ => &[Bedroom, Study, Bedroom],
        };
        uses[(index + level.saturating_sub(1) as usize) % uses.len()]
    }

    /// Returns what the room would like, most wanted first. Of each list it takes the first suite that fits.
    pub fn wishes(self) -> &'static [&'static [Suite]] {
        match self {
            Self::Everything => {
                const {
                    &[
                        &[SINGLE_BED, alone(Bed)],
                        &[BREAKFAST, TEA],
                        &[alone(Dresser)],
                        &[alone(Chest)],
                        &[alone(Barrel)],
                        &[alone(PotPlant)],
                        &[alone(Shelf)],
                        &[alone(Picture)],
                        &[alone(PanRack)],
                    ]
                }
            }
            Self::Kitchen => {
                const {
                    &[
                        &[DINING, BREAKFAST, TEA],
                        &[alone(Dresser)],
                        &[alone(Stove)],
                        &[PANTRY, alone(Barrel)],
                        &[suite(Crate, &[(FruitBowl, [0.0, 0.6, 0.0], 0.0)])],
                        &[alone(PotPlant)],
                        &[alone(PanRack)],
                        &[alone(Shelf)],
                        &[alone(Picture)],
                    ]
                }
            }
            Self::Parlour => {
                const {
                    &[
                        &[READING, alone(Armchair)],
                        &[alone(Bookcase)],
                        &[TEA],
                        &[alone(Armchair)],
                        &[alone(Clock)],
                        &[alone(PotPlant)],
                        &[alone(Picture)],
                        &[alone(Picture)],
                    ]
                }
            }
            Self::Bedroom => {
                const {
                    &[
                        &[MASTER_BED, SINGLE_BED, alone(Bed)],
                        &[alone(Wardrobe)],
                        &[alone(Chest)],
                        &[READING, alone(Chair)],
                        &[alone(Bookcase)],
                        &[alone(PotPlant)],
                        &[alone(Picture)],
                        &[alone(Picture)],
                    ]
                }
            }
            Self::Study => {
                const {
                    &[
                        &[WRITING],
                        &[alone(Bookcase)],
                        &[alone(Bookcase)],
                        &[READING, alone(Armchair)],
                        &[alone(Chest)],
                        &[alone(Clock)],
                        &[alone(Picture)],
                    ]
                }
            }
            Self::Store => {
                const {
                    &[
                        &[PANTRY],
                        &[suite(Crate, &[(Sack, [0.0, 0.6, 0.0], 30.0)])],
                        &[PANTRY],
                        &[alone(Barrel)],
                        &[alone(Chest)],
                        &[alone(Shelf)],
                    ]
                }
            }
        }
    }
}
