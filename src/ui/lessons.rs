//! The words of each hint, which follow what the player has in hand and where they stand.

use super::Game;
use crate::build::land::LandBrush;
use crate::game::modes::Focus;
use crate::player::controls::Action::{self, *};
use crate::player::settings::Hint;
use crate::tools::shared::hints::Framing;
use crate::tools::{DrawKind, Tool};

/// Things to build, each with its name and how to begin it.
pub const IDEAS: [(&str, &str); 4] = [
    ("A hamlet by a pond", "Draw a pond and three houses around it. Then draw a path from door to door."),
    ("A castle on a crag", "Raise a steep hill. Draw towers on its top, and join them with walls."),
    ("A lighthouse", "Draw a tower by the shore in the lighthouse style, and let the sun go down."),
    ("A bridge and a mill", "Draw a stream down a hill, a path across it, and a house on its bank."),
];

/// A key, and what it does.
type Line = (String, &'static str);

/// Returns a hint's heading and lines, or `None` for a tool that its own help explains.
pub fn words(hint: Hint, game: &Game) -> Option<(&'static str, Vec<Line>)> {
    let key = |action: Action, does| (game.key(action), does);
    let word = |word: &str, does| (word.to_owned(), does);
    let (tool, options) = (game.tools.tool.get(), &*game.tools.options);
    let draws = |kind| tool == Tool::Draw && options.draw.kind == kind;
    Some(match hint {
        Hint::Look if *game.focus == Focus::Waiting => {
            ("Look around", vec![word("Click", "then move the mouse")])
        }
        Hint::Look => ("Look around", vec![word("Mouse", "turns your head")]),
        Hint::Fly => ("Fly", vec![(game.keys(&[Up, Down]), "up and down")]),
        Hint::Place => (
            "Place a block",
            match tool {
                Tool::Build if game.tools.aim.0.is_none() => vec![word("Mouse", "look down at the grass")],
                Tool::Build => vec![key(Place, "puts it on the ghost"), word("Wheel", "changes its shape")],
                _ => vec![key(NextTool, "hold, and choose a shape")],
            },
        ),
        Hint::Draw => (
            "Draw a house",
            match tool {
                _ if draws(DrawKind::House) => vec![key(Place, "hold, and drag over the grass")],
                Tool::Build if options.draw.kind == DrawKind::House => {
                    vec![key(NextTool, "takes the draw tool")]
                }
                _ => vec![key(NextTool, "hold, and choose the house")],
            },
        ),
        Hint::Roof => (
            "Pull its roof up",
            match tool.info().shows_handles {
                true => {
                    vec![word("Aim", "at the house, then at its top dot"), key(Grab, "hold, and look up")]
                }
                false => vec![key(NextTool, "hold, and choose the house")],
            },
        ),
        Hint::Hill => (
            "Put it on a hill",
            match tool {
                Tool::Land if options.land.brush == LandBrush::Raise => {
                    vec![word("Aim", "at the foot of your house"), key(Place, "hold for two seconds")]
                }
                Tool::Land => vec![key(NextMode, "until the brush is Raise")],
                _ => vec![key(NextTool, "hold, and choose the mountain")],
            },
        ),
        Hint::Pond => (
            "Dig a pond",
            match draws(DrawKind::Pond) {
                true => vec![key(Place, "hold, and drag over flat grass")],
                false => vec![key(NextTool, "hold, and choose the pond")],
            },
        ),
        Hint::Photo => (
            "Take a photo",
            vec![match Framing::of(&game.build, &game.eye) {
                Framing::Indoors => key(Back, "step outside first"),
                Framing::FacingAway => word("Mouse", "turn to face your house"),
                Framing::TooClose => key(Back, "step back to see all of it"),
                Framing::Good => key(Screenshot, "saves what you see"),
            }],
        ),
        Hint::Link => ("Share it", vec![key(CopyLink, "copies a link to your build")]),
        Hint::Enter => (
            "Walk in",
            match game.tools.walking.on {
                true => vec![key(Forward, "through its door")],
                false => vec![key(Walk, "puts you on your feet")],
            },
        ),
        Hint::Ideas => ("What will you build?", vec![key(Pause, "then Levels and Ideas, for how")]),
        Hint::Flashlight => ("Light the way", vec![key(Flashlight, "the flashlight, on and off")]),
        Hint::Filter => (
            "Try a filter",
            vec![
                (game.keys(&[Fog, Grayscale, Edges]), "fog, grayscale and edges"),
                key(ClearFilters, "clears them"),
            ],
        ),
        Hint::Sun => ("Move the sun", vec![key(MoveSun, "hold, and move the mouse")]),
        Hint::Gravity => (
            "Knock it down",
            vec![word("Aim", "at a building"), key(Gravity, "brings it down, then puts it back")],
        ),
        Hint::Cart => (
            "Make a cart",
            vec![
                key(Place, "four wheels on some blocks"),
                word("Scroll", "to the seat; put it on top"),
                key(NextMaterial, "at the seat, to drive"),
            ],
        ),
        Hint::Fill | Hint::Select | Hint::Paint | Hint::Lamp | Hint::Join | Hint::Drag | Hint::Material => {
            return None;
        }
    })
}
