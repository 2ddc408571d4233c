//! Where the player's files go.

use std::path::{Path, PathBuf};

use bevy::ecs::resource::Resource;
use directories::{ProjectDirs, UserDirs};

#[derive(Resource, Clone, Debug)]
pub struct Folders {
    pub config: PathBuf,
    pub data: PathBuf,
    pub photos: PathBuf,
}

impl Folders {
    /// In a browser, what is written under this folder is kept by the browser.
    pub const KEPT: &str = "browser";
    /// In a browser, what is written to this folder is downloaded.
    pub const DOWNLOADS: &str = "downloads";

    /// `SUNSET_BLOCKS_HOME` if it is set, else the platform's usual folders.
    pub fn locate() -> Self {
        if super::IS_BROWSER {
            return Self {
                config: Self::KEPT.into(),
                data: Self::KEPT.into(),
                photos: Self::DOWNLOADS.into(),
            };
        }
        if let Some(home) = std::env::var_os("SUNSET_BLOCKS_HOME").filter(|home| !home.is_empty()) {
            return Self::under(Path::new(&home));
        }
        let Some(project) = ProjectDirs::from("", "", "sunset-blocks") else {
            return Self::under(Path::new("sunset-blocks"));
        };
        let pictures = UserDirs::new().and_then(|user| Some(user.picture_dir()?.join("Sunset Blocks")));
        Self {
            config: project.config_dir().to_owned(),
            data: project.data_dir().to_owned(),
            photos: pictures.unwrap_or_else(|| project.data_dir().join("screenshots")),
        }
    }

    pub fn under(home: &Path) -> Self {
        let home = std::path::absolute(home).unwrap_or_else(|_| home.to_owned());
        Self { photos: home.join("screenshots"), config: home.clone(), data: home }
    }

    pub fn settings(&self) -> PathBuf {
        self.config.join("settings.json")
    }

    pub fn log(&self) -> PathBuf {
        self.data.join("log.txt")
    }

    pub fn builds(&self) -> PathBuf {
        self.data.join("builds")
    }

    pub fn trash(&self) -> PathBuf {
        self.data.join("deleted")
    }

    pub fn versions(&self) -> PathBuf {
        self.data.join("versions")
    }
}
