//! `bake`: writes the generated assets that are too slow to make at start-up, or are needed outside the game.

use std::path::Path;

use super::Outcome;
use crate::files::write_atomically;
use crate::nature::view::flora;

pub fn run(assets: &Path) -> Outcome {
    for (name, text) in flora::grow_all() {
        write_atomically(&assets.join("models").join(name), |out| out.write_all(text.as_bytes()))?;
    }
    crate::ui::window::icon(256).save(assets.join("icon.png"))?;
    Ok(())
}
